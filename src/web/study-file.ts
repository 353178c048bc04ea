// A study as the app holds, ships and stores it.

/** By file name: the content in base 64, since a workbook or a table in a code page is no text. */
export type Attachments = Record<string, string>;

export interface StudyFile {
  fileName: string;
  text: string;
  /** The tables that it names, and a shipped study's module. */
  attachments: Attachments;
}

/** The element in which `tribopt app STUDY` puts the study. */
export const OPENED_STUDY_ID = "opened-study";

export function toBase64(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length; start += 8192)
    pieces.push(String.fromCharCode(...bytes.subarray(start, start + 8192)));
  return btoa(pieces.join(""));
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes;
}

export function stemOf(fileName: string): string {
  return fileName.replace(/\.[^.]*$/, "");
}

export function baseNameOf(path: string): string {
  return path.replace(/^.*[/\\]/, "");
}

export function isSameStudy(a: StudyFile, b: StudyFile): boolean {
  const names = Object.keys({ ...a.attachments, ...b.attachments });
  return a.text === b.text && names.every((name) => a.attachments[name] === b.attachments[name]);
}
