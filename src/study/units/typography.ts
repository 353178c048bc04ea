const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const PLAIN = "0123456789-";

/** Replaces what word processors and keyboards put into numbers and formulas by its plain form. */
export function plainTypography(text: string): string {
  return text
    .replace(/\p{Cf}/gu, "")
    .replace(/[！-～㎀-㏟]/g, (wide) => wide.normalize("NFKC"))
    .replace(/\s+/g, " ")
    .replace(/[−–—‐‑‒]/g, "-")
    .replace(/[·⋅∙•×]/g, "*")
    .replace(/[÷∕⁄]/g, "/")
    .replace(/[“”„]/g, '"')
    .replace(/[‘’]/g, "'")
    .replace(
      /[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+/g,
      (run) => `^${[...run].map((mark) => PLAIN[SUPERSCRIPTS.indexOf(mark)]).join("")}`,
    )
    .replace(/[°º˚] ?([CF])\b/g, "°$1")
    .replace(/\bdeg(?:rees?)? ([CF])\b/g, "deg$1")
    .replace(/[º˚]/g, "°")
    .replaceAll("℃", "°C")
    .replaceAll("℉", "°F")
    .replace(/[≤⩽≦]/g, "<=")
    .replace(/[≥⩾≧]/g, ">=")
    .replaceAll("≠", "!=")
    .trim();
}
