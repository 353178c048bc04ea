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

/** The indexes of the values in ascending order, by a radix sort of their bytes: several times faster than `sort`. */
function ascendingOrder(values: Float64Array): Uint32Array {
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  let order = new Uint32Array(values.length).map((_, index) => index);
  let next = new Uint32Array(values.length);
  for (let byte = 0; byte < 8; byte++) {
    const starts = new Uint32Array(257);
    for (let at = byte; at < bytes.length; at += 8) starts[bytes[at] + 1]++;
    for (let digit = 1; digit < 256; digit++) starts[digit] += starts[digit - 1];
    for (let at = 0; at < order.length; at++) next[starts[bytes[8 * order[at] + byte]]++] = order[at];
    [order, next] = [next, order];
  }
  // The sign is the highest bit, so the negative values have come last, and in descending order.
  let positives = order.length;
  while (positives > 0 && bytes[8 * order[positives - 1] + 7] >= 128) positives--;
  next.set(order.subarray(positives).reverse());
  next.set(order.subarray(0, positives), order.length - positives);
  return next;
}

/** Ranks counted from 0. Equal values share their mean rank. */
export function ranksOf(values: Float64Array): number[] {
  const order = ascendingOrder(values);
  const ranks = new Array<number>(values.length).fill(0);
  for (let first = 0; first < order.length; ) {
    let last = first;
    while (last + 1 < order.length && values[order[last + 1]] === values[order[first]]) last++;
    for (let at = first; at <= last; at++) ranks[order[at]] = (first + last) / 2;
    first = last + 1;
  }
  return ranks;
}
