/** The peak pressure between two cylinders; `curvature` is the sum of theirs, a concave one counting as negative. */
export function hertzPressure(lineLoad: number, curvature: number, modulus: number): number {
  return Math.sqrt((lineLoad * modulus * curvature) / Math.PI);
}

/** Half the width of the strip in which they touch. */
export function hertzHalfWidth(lineLoad: number, curvature: number, modulus: number): number {
  return Math.sqrt((4 * lineLoad) / (Math.PI * modulus * curvature));
}
