/**
 * The points of a stratified design are not independent, so their scatter says little about its error. Each design
 * is therefore dealt out to this many separately randomised slices, whose disagreement does: row r is in slice r mod 8.
 */
export const SLICES = 8;

/** How many of the first `rowCount` rows are in a slice. */
export function rowsInSlice(slice: number, rowCount: number): number {
  return Math.ceil((rowCount - slice) / SLICES) + 0;
}
