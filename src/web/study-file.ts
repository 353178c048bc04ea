// A study as the app holds and ships it.

/** By path. In the store a file's content is a key, and elsewhere a Blob, which is never changed. */
export type Files<Content = Blob> = Map<string, Content>;

export interface StudyFile<Content = Blob> {
  fileName: string;
  text: string;
  /** The tables that it names, and a shipped study's module. */
  attachments: Files<Content>;
}

/** A study within the app's file. Its attachments are in base 64, since a workbook is no text. */
export interface PackedStudy extends Omit<StudyFile, "attachments"> {
  attachments: Record<string, string>;
}

/** The element in which `tribopt app STUDY` puts the study. */
export const OPENED_STUDY_ID = "opened-study";

function fromBase64(text: string): Blob {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return new Blob([bytes]);
}

/** Studies that are unpacked with the same `blobs` share a Blob where they have the same content. */
export function unpack({ fileName, text, attachments }: PackedStudy, blobs: Files = new Map()): StudyFile {
  const unpacked: Files = new Map();
  for (const [path, content] of Object.entries(attachments)) {
    const blob = blobs.get(content) ?? fromBase64(content);
    blobs.set(content, blob);
    unpacked.set(path, blob);
  }
  return { fileName, text, attachments: unpacked };
}

export function stemOf(fileName: string): string {
  return fileName.replace(/\.[^.]*$/, "");
}

export function isSameStudy<Content>(a: StudyFile<Content>, b: StudyFile<Content>): boolean {
  const paths = [...a.attachments.keys(), ...b.attachments.keys()];
  return a.text === b.text && paths.every((path) => a.attachments.get(path) === b.attachments.get(path));
}
