// The headers that sheets of tolerance stacks usually have, in English, German and Polish.

const TOLERANCE = ["tol", "tolerance", "toleranz", "tolerancja", "dev", "deviation"];

/** Such as "+Tol", "Tol +" and "Upper tolerance". */
function qualified(...marks: string[]): string[] {
  return marks.flatMap((mark) => [
    mark,
    ...TOLERANCE.flatMap((word) => [`${mark} ${word}`, `${word} ${mark}`]),
  ]);
}

/** Where a sheet has several columns that could be the name, the first of these counts. */
export const NAME_COLUMNS = {
  name: ["part name", "bezeichnung", "benennung", "nazwa"],
  part: ["component", "teil", "bauteil", "część"],
  feature: ["contributor", "label", "merkmal"],
  description: ["desc", "beschreibung", "opis"],
  item: ["element", "id"],
};

export const STACK_HEADERS = {
  ...NAME_COLUMNS,
  stack: ["chain"],
  nominal: [
    "nom",
    "nominal size",
    "nominal value",
    "nominal dimension",
    "nom dim",
    "basic size",
    "nennmaß",
    "nennmass",
    "wymiar nominalny",
  ],
  /** Each is the nominal size, or the name, as its cells show. */
  dimension: ["dim", "maß", "mass", "wymiar"],
  size: ["length", "value"],
  min: ["minimum", "lower limit", "lsl", "mindestmaß", "kleinstmaß"],
  max: ["maximum", "upper limit", "usl", "höchstmaß", "größtmaß"],
  upper: [...qualified("+", "plus", "upper"), "oberes abmaß", "odchyłka górna"],
  lower: [...qualified("-", "minus", "lower"), "unteres abmaß", "odchyłka dolna"],
  tolerance: [...qualified("±").slice(1), "tol", "toleranz", "tolerancja"],
  /** The tolerance, or the direction, likewise. */
  plusMinus: ["±"],
  class: ["fit", "iso", "iso class", "iso fit", "tolerance class", "tol class", "passung", "pasowanie"],
  direction: ["dir", "sign", "sense", "vector", "richtung", "wirkung", "vorzeichen", "kierunek"],
  factor: ["sensitivity", "sens", "coefficient", "coeff", "faktor"],
  quantity: ["qty", "count", "no off", "no. off", "pcs", "stück", "menge", "anzahl", "ilość"],
  unit: ["units", "einheit", "jednostka"],
  kind: ["type", "gd&t", "gdt", "tol type", "tolerance type"],
  cpk: [],
  shape: ["distribution", "dist", "verteilung"],
  meanShift: ["shift"],
  inspected: [],
  cost: ["kosten", "koszt"],
  finest: [],
  fixed: ["bought", "purchased"],
} satisfies Record<string, string[]>;

export type ColumnName = keyof typeof STACK_HEADERS;
