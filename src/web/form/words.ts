/** Keys whose own words say too little. */
const LABELS: Record<string, string> = {
  min: "From",
  max: "To",
  sd: "Standard deviation",
  mode: "Most likely",
  class: "ISO class",
  upper: "Upper deviation",
  lower: "Lower deviation",
  pv: "pv",
  file: "Table",
  with: "Given to this model alone",
  maxEvaluations: "Most evaluations",
};

/** `radialClearance` is "Radial clearance", and `viscosity40` "Viscosity 40". */
export function inWords(name: string): string {
  const words = name
    .replace(/(?<=\p{Ll})\p{Lu}(?!\p{Lu})/gu, (capital) => ` ${capital.toLowerCase()}`)
    .replace(/(?<=\p{L}{2})(?=\d)|[-_]/gu, " ");
  return words.length > 2 ? words[0].toUpperCase() + words.slice(1) : words;
}

export function labelOfKey(key: string): string {
  return Object.hasOwn(LABELS, key) ? LABELS[key] : inWords(key);
}

/** `stem1`, or the next that is free. */
export function freeName(stem: string, taken: string[]): string {
  let number = taken.length + 1;
  while (taken.includes(`${stem}${number}`)) number++;
  return `${stem}${number}`;
}
