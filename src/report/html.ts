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

/** A row that starts with its heading. */
export function headedRow(heading: Content, cells: Html[]): Html {
  return html`<tr><th scope="row">${heading}</th>${cells}</tr>`;
}

/** It scrolls by itself where the page is too narrow. Each of `groups` is the rows of one body. */
export function table(className: string, headers: Content[], ...groups: Content[]): Html {
  const head = headers.map((header) => (header ? html`<th scope="col">${header}</th>` : html`<td></td>`));
  return html`<div class="scrolls"><table class="${className}">
<thead><tr>${head}</tr></thead>${groups.map((rows) => rows && html`<tbody>${rows}</tbody>`)}</table></div>`;
}

export function textRows(rows: string[][]): Html[] {
  return rows.map(([heading, ...cells]) =>
    headedRow(
      heading,
      cells.map((cell) => html`<td>${cell}</td>`),
    ),
  );
}

/** A name that may wrap between its words. */
export function breakable(name: string): Html[] {
  return name.split(/(?<=[._])|(?<=\p{Ll})(?=\p{Lu})/u).map((word) => html`${word}<wbr>`);
}
