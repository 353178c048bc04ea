/** JSON has no infinity, so it is spelt as a string. */
export function toJson(value: unknown): string {
  const spell = (_key: string, entry: unknown): unknown =>
    entry === Infinity || entry === -Infinity ? String(entry) : entry;
  return `${JSON.stringify(value, spell, 2)}\n`;
}
