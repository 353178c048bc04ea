/** Nodes and weights on [-1, 1]. */
export interface QuadratureRule {
  nodes: Float64Array;
  weights: Float64Array;
}

/** The Legendre polynomial of this degree at x, and its derivative. */
function legendre(degree: number, x: number): [value: number, slope: number] {
  let previous = 1;
  let value = x;
  for (let n = 2; n <= degree; n++) {
    const next = ((2 * n - 1) * x * value - (n - 1) * previous) / n;
    previous = value;
    value = next;
  }
  return [value, (degree * (x * value - previous)) / (x * x - 1)];
}

/** Exact for polynomials up to degree 2·points − 1. */
export function gaussLegendre(points: number): QuadratureRule {
  const nodes = new Float64Array(points);
  const weights = new Float64Array(points);
  for (let index = 0; index < points; index++) {
    // From this start, Newton's method reaches full precision in four steps.
    let node = -Math.cos((Math.PI * (index + 0.75)) / (points + 0.5));
    for (let step = 0; step < 5; step++) {
      const [value, slope] = legendre(points, node);
      node -= value / slope;
    }
    const [, slope] = legendre(points, node);
    nodes[index] = node;
    weights[index] = 2 / ((1 - node * node) * slope * slope);
  }
  return { nodes, weights };
}

type Integrand = (x: number) => number;

const PANEL = gaussLegendre(8);
const RELATIVE_TOLERANCE = 1e-9;
/** Bounds the work where rounding noise in the integrand keeps two estimates apart. */
const MOST_HALVINGS = 12;

function panel(integrand: Integrand, from: number, to: number): number {
  const middle = (from + to) / 2;
  const halfWidth = (to - from) / 2;
  let sum = 0;
  for (let index = 0; index < PANEL.nodes.length; index++) {
    sum += PANEL.weights[index] * integrand(middle + halfWidth * PANEL.nodes[index]);
  }
  return sum * halfWidth;
}

function refine(integrand: Integrand, from: number, to: number, whole: number, halvings: number): number {
  const middle = (from + to) / 2;
  const left = panel(integrand, from, middle);
  const right = panel(integrand, middle, to);
  const disagrees = Math.abs(left + right - whole) > RELATIVE_TOLERANCE * Math.abs(whole);
  if (!disagrees || halvings === MOST_HALVINGS) return left + right;
  return (
    refine(integrand, from, middle, left, halvings + 1) + refine(integrand, middle, to, right, halvings + 1)
  );
}

/** The integral of a smooth function of one sign. Panels are halved until each is good to 1e-9. */
export function integrate(integrand: Integrand, from: number, to: number): number {
  return refine(integrand, from, to, panel(integrand, from, to), 1);
}
