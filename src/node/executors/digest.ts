import { createHash } from "node:crypto";

/**
 * A digest of plain data, maps and typed arrays. It is not taken from v8.serialize, which may write equal values
 * differently.
 */
export function digestOf(data: unknown): string {
  const hash = createHash("sha256");
  let text = "";
  function add(value: unknown): void {
    if (typeof value === "string") text += `${JSON.stringify(value)},`;
    else if (typeof value !== "object" || value === null) text += `${Object.is(value, -0) ? "-0" : value},`;
    else if (ArrayBuffer.isView(value)) {
      hash.update(`${text}<${value.byteLength}>`).update(value as Uint8Array);
      text = "";
    } else {
      text += "[";
      const items = Symbol.iterator in value ? (value as Iterable<unknown>) : Object.entries(value);
      for (const item of items) add(item);
      text += "]";
    }
  }
  add(data);
  return hash.update(text).digest("hex").slice(0, 32);
}
