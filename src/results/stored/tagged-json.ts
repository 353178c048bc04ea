export type NumberArray = Float64Array | Int32Array;

/** Where a typed array lies among the bytes that follow the JSON. */
export interface ArrayPlace {
  type: "f64" | "i32";
  start: number;
  length: number;
}

type Tagged =
  { $: "number"; text: string } | { $: "map"; entries: [unknown, unknown][] } | ({ $: "array" } & ArrayPlace);

/** JSON on one line that also holds NaN, infinities and maps; and typed arrays, if `place` takes them away. */
export function toTaggedJson(value: unknown, place?: (array: NumberArray) => ArrayPlace): string {
  return JSON.stringify(value, (_key, entry: unknown) => {
    if (typeof entry === "number")
      return Number.isFinite(entry) ? entry : { $: "number", text: String(entry) };
    if (entry instanceof Map) return { $: "map", entries: [...entry] };
    const isArray = entry instanceof Float64Array || entry instanceof Int32Array;
    return isArray && place ? { $: "array", ...place(entry) } : entry;
  });
}

export function fromTaggedJson(text: string, fetch?: (place: ArrayPlace) => NumberArray): unknown {
  return JSON.parse(text, (_key, entry: Tagged | null) => {
    if (entry?.$ === "number") return Number(entry.text);
    if (entry?.$ === "map") return new Map(entry.entries);
    return entry?.$ === "array" && fetch ? fetch(entry) : entry;
  });
}
