/** Markup that is safe to put in a page as it is. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | undefined | Content[];

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Replaces the characters that XML forbids and HTML does not show. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\r\t]|[\ufffe\uffff]/gu, "\ufffd");
}

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(markupOf).join("");
  if (content === false || content === undefined) return "";
  return printable(String(content)).replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

/** A template in which every value that is not itself markup stays text. */
export function html(parts: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(parts.map((part, index) => part + markupOf(contents[index])).join(""));
}

export function list(items: Content[]): Html {
  return html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>`;
}

/** A table whose rows start with their heading. It scrolls by itself where the page is too narrow. */
export function table(className: string, headers: string[], rows: Content[][]): Html {
  const body = rows.map(
    ([heading, ...cells]) =>
      html`<tr><th scope="row">${heading}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>`,
  );
  return html`<div class="scrolls"><table class="${className}">
<thead><tr>${headers.map((header) => html`<th scope="col">${header}</th>`)}</tr></thead>
<tbody>${body}</tbody></table></div>`;
}

/** A name that may wrap between its words. */
export function breakable(name: string): Html[] {
  return name.split(/(?<=[._])|(?<=\p{Ll})(?=\p{Lu})/u).map((word) => html`${word}<wbr>`);
}
