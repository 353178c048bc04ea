export function addInto(sums: Float64Array, terms: Float64Array, factor = 1): void {
  for (let index = 0; index < sums.length; index++) sums[index] += factor * terms[index];
}

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += values[index];
  return sum;
}

/** In two running sums, so that an addition need not wait for the one before it. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  const count = a.length;
  let even = count % 2 === 1 ? a[count - 1] * b[count - 1] : 0;
  let odd = 0;
  for (let index = 1; index < count; index += 2) {
    even += a[index - 1] * b[index - 1];
    odd += a[index] * b[index];
  }
  return even + odd;
}

export function norm(vector: ArrayLike<number>): number {
  return Math.sqrt(dot(vector, vector));
}

export function squaredDistance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += (a[index] - b[index]) ** 2;
  return sum;
}

export function difference(a: Float64Array, b: Float64Array): Float64Array {
  const result = a.slice();
  addInto(result, b, -1);
  return result;
}

export function shifted(values: Float64Array, origin: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let index = 0; index < values.length; index++) result[index] = values[index] - origin;
  return result;
}

export function gather(column: Float64Array, indexes: ArrayLike<number>): Float64Array {
  const gathered = new Float64Array(indexes.length);
  for (let row = 0; row < indexes.length; row++) gathered[row] = column[indexes[row]];
  return gathered;
}

export function concatenate(parts: Float64Array[]): Float64Array {
  const joined = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  let filled = 0;
  for (const part of parts) {
    joined.set(part, filled);
    filled += part.length;
  }
  return joined;
}
