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
  const atNodes = [weights.map(Math.sqrt)];
  const atPoints = [new Float64Array(points.length).fill(1)];
  for (let degree = 1; degree <= highestDegree; degree++) {
    const onNodes = atNodes[degree - 1].map((value, node) => value * (nodes[node] - mean));
    const onPoints = atPoints[degree - 1].map((value, row) => value * (points[row] - mean));
    const lengthBefore = Math.sqrt(dot(onNodes, onNodes));
    for (let pass = 0; pass < 2; pass++) {
      for (let lower = degree - 1; lower >= 0; lower--) {
        const share = dot(onNodes, atNodes[lower]);
        addInto(onNodes, atNodes[lower], -share);
        addInto(onPoints, atPoints[lower], -share);
      }
    }
    const length = Math.sqrt(dot(onNodes, onNodes));
    if (!(length > BREAKDOWN * lengthBefore)) break;
    const next = onNodes.map((value) => value / length);
    const remote = next.filter((_, node) => isRemote?.(node));
    if (dot(remote, remote) > MOST_REMOTE_WEIGHT) break;
    atNodes.push(next);
    atPoints.push(onPoints.map((value) => value / length));
  }
  return atPoints;
}
