/** Such as "20,000". */
export function formatCount(count: number): string {
  // Not toLocaleString, whose first call takes 20 ms.
  return count >= 1e15 ? count.toPrecision(2) : String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Such as "1 row" or "20,000 rows". */
export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Such as "a, b and c". */
export function listed(words: string[]): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} and ${words.at(-1)}`;
}

/** Such as "a, b and 7 more". `count` is that of all, of which `words` may be only the first. */
export function someOf(words: string[], most = 5, count = words.length): string {
  const shown = count > most + 1 ? words.slice(0, most) : words;
  return listed(shown.length < count ? [...shown, `${formatCount(count - shown.length)} more`] : shown);
}

/** Such as "line 4" or "lines 4, 7 and 9". */
export function listedLines(lines: number[]): string {
  return `${lines.length === 1 ? "line" : "lines"} ${someOf(lines.map(String), 8)}`;
}
