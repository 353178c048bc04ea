/** How many of the ascending values lie below `value`. */
export function countBelow(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Ranks counted from 0. Equal values share their mean rank. */
export function ranksOf(values: Float64Array): number[] {
  const sorted = values.slice().sort();
  const sharedRanks = new Float64Array(sorted.length);
  for (let first = 0; first < sorted.length; ) {
    let last = first;
    while (sorted[last + 1] === sorted[first]) last++;
    sharedRanks[first] = (first + last) / 2;
    first = last + 1;
  }
  return Array.from(values, (value) => sharedRanks[countBelow(sorted, value)]);
}
