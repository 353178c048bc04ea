// A costly smooth function of a positive number, as polynomials on short pieces. A piece is fitted when it is first
// used, and depends on nothing but its place, so the order of the calls changes no result.

const TERMS = 6;
/** A double's sign, exponent and first five binary digits number its piece: 32 pieces to a factor of two. */
const PIECE_SHIFT = 15;
const FIRST_PIECE = (1023 - 64) << 5;
const PIECES = 128 << 5;
/** Each piece holds its start, and then its coefficients. */
const STRIDE = TERMS + 1;

const DOUBLE = new DataView(new ArrayBuffer(8));

function startOf(piece: number): number {
  DOUBLE.setInt32(0, (FIRST_PIECE + piece) << PIECE_SHIFT);
  DOUBLE.setInt32(4, 0);
  return DOUBLE.getFloat64(0);
}

/** Good to 1e-13 for a function that is near a power law. Beyond 2^±64 the function itself is called. */
export class Interpolant {
  private readonly pieces = new Float64Array(PIECES * STRIDE);

  constructor(private readonly exact: (x: number) => number) {}

  at(x: number): number {
    DOUBLE.setFloat64(0, x, true);
    const piece = (DOUBLE.getInt32(4, true) >> PIECE_SHIFT) - FIRST_PIECE;
    if (piece < 0 || piece >= PIECES) return this.exact(x);
    const { pieces } = this;
    const first = piece * STRIDE;
    if (pieces[first] === 0) this.fit(piece);
    // Estrin's scheme, whose three pairs the processor works on at once.
    const t = x - pieces[first];
    const low = pieces[first + 1] + t * pieces[first + 2];
    const middle = pieces[first + 3] + t * pieces[first + 4];
    const high = pieces[first + 5] + t * pieces[first + 6];
    return low + t * t * (middle + t * t * high);
  }

  /** Newton's divided differences at Chebyshev's points, multiplied out in powers of the distance from the start. */
  private fit(piece: number): void {
    const start = startOf(piece);
    const width = startOf(piece + 1) - start;
    const nodes = Array.from(
      { length: TERMS },
      (_, i) => width * Math.sin((Math.PI * (i + 0.5)) / (2 * TERMS)) ** 2,
    );
    const terms = nodes.map((node) => this.exact(start + node));
    for (let order = 1; order < TERMS; order++) {
      for (let i = TERMS - 1; i >= order; i--)
        terms[i] = (terms[i] - terms[i - 1]) / (nodes[i] - nodes[i - order]);
    }
    for (let node = TERMS - 2; node >= 0; node--) {
      for (let i = node; i < TERMS - 1; i++) terms[i] -= nodes[node] * terms[i + 1];
    }
    this.pieces.set([start, ...terms], piece * STRIDE);
  }
}
