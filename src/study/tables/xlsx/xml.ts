import { Parser } from "saxen";
import { type Part, unpack } from "../zip.js";

/** The value of one of an element's attributes. */
export type Attribute = (name: string) => string | undefined;

/** Elements and attributes go by their names without a prefix, which differs from writer to writer. */
export interface XmlVisitor {
  open?(element: string, attribute: Attribute): void;
  /** `text` is that of an element without children. */
  close?(element: string, text: string): void;
}

const withoutPrefix = (name: string): string => name.slice(name.indexOf(":") + 1);

export function isTrue(value: string | undefined): boolean {
  return value === "1" || value === "true";
}

/** Throws if the part is not well-formed. */
export function walkXml(part: Part, visitor: XmlVisitor): void {
  const parser = new Parser();
  let text = "";
  parser.on("openTag", (element, attributes, decode) => {
    text = "";
    visitor.open?.(withoutPrefix(element), (name) => {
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
  parser.on("closeTag", (element) => visitor.close?.(withoutPrefix(element), text));
  const decoder = new TextDecoder();
  unpack(part, (piece) => parser.write(decoder.decode(piece, { stream: true })));
  parser.end();
}

/** Gathers a string from its runs, without the phonetic guides that Japanese Excel keeps beside them. */
export class RichText {
  private text = "";
  private beforeGuide = "";

  open(element: string): void {
    if (element === "rPh") this.beforeGuide = this.text;
  }

  close(element: string, text: string): void {
    if (element === "t") this.text += text;
    if (element === "rPh") this.text = this.beforeGuide;
  }

  take(): string {
    const { text } = this;
    this.text = "";
    return cleanText(text);
  }
}

/** A character that XML cannot hold is written as `_x000D_` (ECMA-376 part 1, 22.9.2.19). */
export function cleanText(text: string): string {
  const character = (_: string, code: string): string => String.fromCharCode(Number.parseInt(code, 16));
  return text
    .replace(/_x([\da-f]{4})_/gi, character)
    .replace(/\r\n?/g, "\n")
    .trim();
}
