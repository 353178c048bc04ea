import { formatCount } from "../wording/format.js";

/** Code that must tell warnings apart reads the `code`, such as "not-converged", and never the text. */
export interface Warning {
  code: string;
  text: string;
}

export function coded(code: string, ...texts: string[]): Warning[] {
  return texts.map((text) => ({ code, text }));
}

/** A model's caution. `where` says how often it came. */
export function cautionWarning(text: string, where?: string): Warning {
  return { code: "caution", text: `Caution: ${text}${where ? ` (${where})` : ""}.` };
}

/** Says that a CSV file has only some of the rows. */
export function keptRowsWarning(file: string, which: string, count: number, evaluations: number): Warning[] {
  if (count >= evaluations) return [];
  const kept = `${which} ${formatCount(count)} of ${formatCount(evaluations)} rows`;
  return coded("rows-kept", `${file} is cut to the ${kept} (keep); the other results cover all of them.`);
}
