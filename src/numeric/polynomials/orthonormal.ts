import { GrowingQr } from "../linalg/growing-qr.js";
import { addInto, dot } from "../sums.js";

/** A distribution as weighted points. The weights add up to 1. */
export interface Quadrature {
  nodes: Float64Array;
  weights: Float64Array;
  /** The nodes so far out that a polynomial which has its weight there has not been integrated to its end. */
  isRemote?: (node: number) => boolean;
}

/** A new polynomial that is this small beside x times the last is only rounding: the distinct values are used up. */
const BREAKDOWN = 1e-7;
const MOST_REMOTE_WEIGHT = 1e-10;

/**
 * The polynomials of degree 0, 1, 2, … that are orthonormal under a distribution, each as its values at `points`.
 * They are Legendre's for a uniform distribution and Hermite's for a normal one. A distribution of n values has n.
 * This is Stieltjes's procedure with full reorthogonalisation (Gautschi, 2004, section 2.2.3).
 */
export function orthonormalPolynomials(
  { nodes, weights, isRemote }: Quadrature,
  points: Float64Array,
  highestDegree: number,
): Float64Array[] {
  const mean = dot(nodes, weights);
  // Each polynomial at the nodes is held times the root of the weights, so that a plain dot product integrates.
  const atNodes = new GrowingQr([weights.map(Math.sqrt)]);
  const atPoints = [new Float64Array(points.length).fill(1)];
  for (let degree = 1; degree <= highestDegree; degree++) {
    const onNodes = atNodes.basis[degree - 1].map((value, node) => value * (nodes[node] - mean));
    if (!atNodes.add(onNodes, BREAKDOWN ** 2)) break;
    const remote = atNodes.basis[degree].filter((_, node) => isRemote?.(node));
    if (dot(remote, remote) > MOST_REMOTE_WEIGHT) break;
    const shares = atNodes.upper[degree];
    const onPoints = atPoints[degree - 1].map((value, row) => value * (points[row] - mean));
    for (const [lower, column] of atPoints.entries()) addInto(onPoints, column, -shares[lower]);
    atPoints.push(onPoints.map((value) => value / shares[degree]));
  }
  return atPoints;
}
