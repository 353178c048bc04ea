import { Parser } from "saxen";
import { type Part, unpackText } from "../zip.js";

/** The value of one of an element's attributes. */
export type Attribute = (name: string) => string | undefined;

/** Elements and attributes go by their names without a prefix, which differs from writer to writer. */
export interface XmlVisitor {
  open?(element: string, attribute: Attribute): void;
  /** `text` is that of an element without children; or of a string (`si`, `is`), gathered from its runs. */
  close?(element: string, text: string): void;
}

const withoutPrefix = (name: string): string => name.slice(name.indexOf(":") + 1);

export function isTrue(value: string | undefined): boolean {
  return value === "1" || value === "true";
}

/** Throws if the part is not well-formed. */
export async function walkXml(part: Part, visitor: XmlVisitor): Promise<void> {
  const parser = new Parser();
  let text = "";
  let runs = "";
  // Japanese Excel keeps phonetic guides beside a string's runs.
  let isInGuide = false;
  parser.on("openTag", (tag, attributes, decode) => {
    const element = withoutPrefix(tag);
    text = "";
    if (element === "rPh") isInGuide = true;
    visitor.open?.(element, (name) => {
      const all = attributes();
      if (all[name] !== undefined) return decode(all[name]);
      for (const key in all)
        if (key.endsWith(`:${name}`) && !key.startsWith("xmlns:")) return decode(all[key]);
      return undefined;
    });
  });
  parser.on("text", (piece, decode) => {
    text += decode(piece);
  });
  parser.on("cdata", (piece) => {
    text += piece;
  });
  parser.on("closeTag", (tag) => {
    const element = withoutPrefix(tag);
    if (element === "rPh") isInGuide = false;
    if (element === "t" && !isInGuide) runs += text;
    if (element === "si" || element === "is") [text, runs] = [cleanText(runs), ""];
    visitor.close?.(element, text);
  });
  await unpackText(part, (piece) => parser.write(piece));
  parser.end();
}

/** A character that XML cannot hold is written as `_x000D_` (ECMA-376 part 1, 22.9.2.19). */
export function cleanText(text: string): string {
  const character = (_: string, code: string): string => String.fromCharCode(Number.parseInt(code, 16));
  return text
    .replace(/_x([\da-f]{4})_/gi, character)
    .replace(/\r\n?/g, "\n")
    .trim();
}
