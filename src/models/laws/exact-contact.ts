// Chernets 2021, eq. 1, with R1 = R2 = R, multiplied by E*·R²/N, for the pressure q = p·R/N:
//
//   (1/π)·∫ cot((α−θ)/2)·q′(θ) dθ = local·q + uniform·∫q dα + cosine·cos α + E*·ε/N,      ∫ q·cos α dα = 1.
//
// With b = tan(α0/2) and x = tan(α/2)/b, q = √(1−x²)·Σ aₖ·U₂ₖ(x), and the left side is
// (1 + b²x²)/b · Σ aₖ·(2k+1)·U₂ₖ(x). For a given b this is linear in the aₖ and in E*·ε/N.
import { type Contact, contactModulus } from "./contact.js";

/** The equation's coefficients c2, c3 and c4, times E*·R. They depend on the two materials alone. */
export interface ElasticPair {
  /** E*. */
  modulus: number;
  local: number;
  uniform: number;
  cosine: number;
}

export function elasticPair(
  boreModulus: number,
  borePoisson: number,
  shaftModulus: number,
  shaftPoisson: number,
): ElasticPair {
  const modulus = contactModulus(boreModulus, borePoisson, shaftModulus, shaftPoisson);
  // E* over 2G, of each body.
  const bore = (modulus * (1 + borePoisson)) / boreModulus;
  const shaft = (modulus * (1 + shaftPoisson)) / shaftModulus;
  return {
    modulus,
    local: (1 - 2 * shaftPoisson) * shaft - (1 - 2 * borePoisson) * bore,
    uniform: ((1 - borePoisson) * bore) / Math.PI,
    cosine: ((3 - 4 * borePoisson) * bore + shaft) / Math.PI,
  };
}

/** Within 1e-5 of a solution with 48 terms. */
const TERMS = 8;
/** The aₖ, then E*·ε/N. */
const UNKNOWNS = TERMS + 1;
const WIDTH = UNKNOWNS + 1;

/** Collocation is at the positive zeros of U₂ₙ: x = cos θ, where √(1−x²)·U₂ₖ(x) = sin((2k+1)·θ). */
const POINT_ANGLES = Float64Array.from(
  { length: TERMS },
  (_, point) => (Math.PI * (TERMS - point)) / (2 * TERMS + 1),
);
const POINTS = POINT_ANGLES.map(Math.cos);
const PRESSURE_TERMS = new Float64Array(TERMS * TERMS);
const SINGULAR_TERMS = new Float64Array(TERMS * TERMS);
for (const [point, angle] of POINT_ANGLES.entries()) {
  for (let term = 0; term < TERMS; term++) {
    const sine = Math.sin((2 * term + 1) * angle);
    PRESSURE_TERMS[point * TERMS + term] = sine;
    SINGULAR_TERMS[point * TERMS + term] = ((2 * term + 1) * sine) / Math.sin(angle);
  }
}

// Reused by every call, since a study makes millions.
const system = new Float64Array(UNKNOWNS * WIDTH);
const solution = new Float64Array(UNKNOWNS);
const termIntegrals = new Float64Array(TERMS);

/** A row a collocation point, and a last one for the balance of forces. */
function fillSystem(b: number, pair: ElasticPair): void {
  // With t = tan(α0/4), term k gives ∫q dα = 2π·t·(−t²)ᵏ, and ∫q·cos α dα = (2k+1)·cos(α0/2) times that.
  const secant = Math.sqrt(1 + b * b);
  const t = b / (1 + secant);
  const balance = TERMS * WIDTH;
  for (let term = 0; term < TERMS; term++) {
    termIntegrals[term] = term === 0 ? 2 * Math.PI * t : -t * t * termIntegrals[term - 1];
    system[balance + term] = ((2 * term + 1) * termIntegrals[term]) / secant;
  }
  system[balance + TERMS] = 0;
  system[balance + UNKNOWNS] = 1;

  const { local, uniform, cosine } = pair;
  for (let point = 0; point < TERMS; point++) {
    const stretch = 1 + b * b * POINTS[point] * POINTS[point];
    const singular = stretch / b;
    const row = point * WIDTH;
    for (let term = 0; term < TERMS; term++) {
      const cell = point * TERMS + term;
      system[row + term] =
        singular * SINGULAR_TERMS[cell] - local * PRESSURE_TERMS[cell] - uniform * termIntegrals[term];
    }
    system[row + TERMS] = -1;
    system[row + UNKNOWNS] = cosine * (2 / stretch - 1);
  }
}

/** Gaussian elimination with partial pivoting. Each row of `matrix` ends with its right-hand side. */
function solveLinear(matrix: Float64Array, result: Float64Array): void {
  const size = result.length;
  const width = size + 1;
  const end = size * width;
  for (let column = 0; column < size; column++) {
    const top = column * width;
    let pivot = top;
    for (let row = top + width; row < end; row += width) {
      if (Math.abs(matrix[row + column]) > Math.abs(matrix[pivot + column])) pivot = row;
    }
    for (let index = column; pivot !== top && index < width; index++) {
      const held = matrix[top + index];
      matrix[top + index] = matrix[pivot + index];
      matrix[pivot + index] = held;
    }
    const reciprocal = 1 / matrix[top + column];
    for (let row = top + width; row < end; row += width) {
      const factor = matrix[row + column] * reciprocal;
      for (let index = column + 1; index < width; index++)
        matrix[row + index] -= factor * matrix[top + index];
    }
  }
  for (let unknown = size - 1; unknown >= 0; unknown--) {
    const row = unknown * width;
    let rest = matrix[row + size];
    for (let index = unknown + 1; index < size; index++) rest -= matrix[row + index] * result[index];
    result[unknown] = rest / matrix[row + unknown];
  }
}

const MOST_STEPS = 40;

/**
 * Finds b = tan(α0/2) for E*·ε/N, and leaves its aₖ in `solution`; NaN if there is none. The secant method runs on
 * 1/b², in which π·E*·ε/N is nearly a straight line of slope 1 (exactly so for one-point contact).
 */
function solveHalfAngle(relativeClearance: number, pair: ElasticPair): number {
  let guess = Math.PI * relativeClearance + 1.2;
  let lastGuess = 0;
  let lastMiss = 0;
  for (let step = 0; step < MOST_STEPS; step++) {
    const b = 1 / Math.sqrt(guess);
    fillSystem(b, pair);
    solveLinear(system, solution);
    const miss = Math.PI * (solution[TERMS] - relativeClearance);
    if (Math.abs(miss) <= 1e-10 * guess) return b;
    const slope = step === 0 ? 1 : (miss - lastMiss) / (guess - lastGuess);
    lastGuess = guess;
    lastMiss = miss;
    guess = Math.max(guess - miss / slope, guess / 4);
  }
  return Number.NaN;
}

export const NO_EXACT_CONTACT = "the contact equation has no solution for this load, clearance and materials";

/** A shaft in a bore by the full contact equation. It holds down to zero clearance. */
export function exactContact(
  lineLoad: number,
  radius: number,
  clearance: number,
  pair: ElasticPair,
): Contact | undefined {
  const b = solveHalfAngle((clearance * pair.modulus) / lineLoad, pair);
  if (Number.isNaN(b)) return undefined;
  // U₂ₖ(0) = (−1)ᵏ.
  let peak = 0;
  for (let term = TERMS - 1; term >= 0; term--) peak = solution[term] - peak;
  return { halfAngle: 2 * Math.atan(b), peakPressure: (peak * lineLoad) / radius };
}

/** The pressure against the angle from the line of the load, for the contact that `exactContact` finds. */
export function exactPressure(
  lineLoad: number,
  radius: number,
  clearance: number,
  pair: ElasticPair,
): (angle: number) => number {
  const b = solveHalfAngle((clearance * pair.modulus) / lineLoad, pair);
  const coefficients = solution.slice(0, TERMS);
  return (angle) => {
    const theta = Math.acos(Math.min(1, Math.abs(Math.tan(angle / 2)) / b));
    const sum = coefficients.reduce((total, a, term) => total + a * Math.sin((2 * term + 1) * theta), 0);
    return (sum * lineLoad) / radius;
  };
}
