import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { contactModulus, DEGREE, onePointContact } from "../../src/models/laws/contact.js";
import { elasticPair, exactContact, exactPressure } from "../../src/models/laws/exact-contact.js";
import { expectClose } from "../support.js";
import { between, logBetween, SEEDED } from "./rows.js";

const RADIUS = 0.02;
const CLEARANCE = 50e-6;
const STEEL = elasticPair(210e9, 0.3, 210e9, 0.3);
const DK6_ON_STEEL = elasticPair(6500e6, 0.4, 210e9, 0.3);

const anyPair = fc
  .tuple(logBetween(1e8, 1e12), between(-0.9, 0.5), logBetween(1e8, 1e12), between(-0.9, 0.5))
  .map((constants) => elasticPair(...constants));

/** The load at which one-point contact has this half-angle. */
const loadFor = (degrees, pair) => Math.PI * pair.modulus * CLEARANCE * Math.sin((degrees * DEGREE) / 2) ** 2;

/** R·∫p·cos α dα, by the midpoint rule in u, where α = α0·sin u takes away the square roots at the ends. */
function carriedLoad(pressureAt, halfAngle) {
  const points = 400;
  let sum = 0;
  for (let index = 0; index < points; index++) {
    const u = Math.PI * ((index + 0.5) / points - 0.5);
    const angle = halfAngle * Math.sin(u);
    sum += pressureAt(angle) * Math.cos(angle) * halfAngle * Math.cos(u);
  }
  return (RADIUS * sum * Math.PI) / points;
}

describe("exact contact", () => {
  it.each([0, 0.3, 0.45])("meets Persson's closed form from 1° to 84° at ν = %s", (poisson) => {
    const pair = elasticPair(70e9, poisson, 70e9, poisson);
    for (let degrees = 1; degrees <= 84; degrees++) {
      const b2 = Math.tan((degrees * DEGREE) / 2) ** 2;
      const ratio = (2 - Math.log(1 + b2) - 2 * b2 * b2) / (Math.PI * b2 * (1 + b2));
      const load = (70e9 * CLEARANCE) / ((1 - poisson * poisson) * ratio);
      const { halfAngle, peakPressure } = exactContact(load, RADIUS, CLEARANCE, pair);
      expectClose(halfAngle / DEGREE, degrees, 1e-6);
      // Persson's pressure at the middle of the contact.
      const [b, secant] = [Math.sqrt(b2), Math.sqrt(1 + b2)];
      const peak = (2 * b) / (Math.PI * secant) + Math.log(secant + b) / (Math.PI * b2 * (1 + b2));
      expectClose(peakPressure, (peak * load) / RADIUS, 1e-5);
    }
  });

  it("tends to 84.83° as the clearance vanishes", () => {
    expect(exactContact(1e6, RADIUS, 1e-15, STEEL).halfAngle / DEGREE).toBeCloseTo(84.83, 2);
  });

  it.each([STEEL, DK6_ON_STEEL])("meets Hertz at small angles", (pair) => {
    const load = loadFor(0.05, pair);
    const curvature = CLEARANCE / RADIUS ** 2;
    const { halfAngle, peakPressure } = exactContact(load, RADIUS, CLEARANCE, pair);
    expectClose(peakPressure, Math.sqrt((load * pair.modulus * curvature) / Math.PI), 2e-4);
    expectClose(halfAngle * RADIUS, Math.sqrt((4 * load) / (Math.PI * pair.modulus * curvature)), 2e-4);
  });

  it("has a pressure that peaks in the middle and integrates to the load, for any materials", () => {
    const property = fc.property(anyPair, logBetween(1e-8, 1e6), (pair, relativeLoad) => {
      const load = relativeLoad * pair.modulus * CLEARANCE;
      const { halfAngle, peakPressure } = exactContact(load, RADIUS, CLEARANCE, pair);
      const pressureAt = exactPressure(load, RADIUS, CLEARANCE, pair);
      expectClose(carriedLoad(pressureAt, halfAngle), load, 1e-8);
      expectClose(pressureAt(0), peakPressure);
      for (const share of [0.1, 0.5, 0.9, 0.99]) {
        expect(pressureAt(share * halfAngle)).toBeGreaterThan(0);
        expect(pressureAt(share * halfAngle)).toBeLessThan(peakPressure);
      }
    });
    fc.assert(property, { ...SEEDED, numRuns: 300 });
  });
});

describe("one-point contact", () => {
  it("has a pressure that integrates to the load", () => {
    const property = fc.property(anyPair, between(0.1, 79.9), (pair, degrees) => {
      const load = loadFor(degrees, pair);
      const { halfAngle, peakPressure } = onePointContact(load, RADIUS, CLEARANCE, pair.modulus);
      const pressureAt = (angle) =>
        peakPressure * Math.sqrt(1 - (Math.tan(angle / 2) / Math.tan(halfAngle / 2)) ** 2);
      expectClose(carriedLoad(pressureAt, halfAngle), load, 1e-8);
    });
    fc.assert(property, SEEDED);
  });

  it.each([
    [20, 2.5, 0.05],
    [30, 6.5, 0.05],
    [45, 14, 0.5],
  ])("at %s° is %s %% low for DK6", (degrees, percent, rounding) => {
    const load = loadFor(degrees, DK6_ON_STEEL);
    const rough = onePointContact(load, RADIUS, CLEARANCE, DK6_ON_STEEL.modulus).peakPressure;
    const exact = exactContact(load, RADIUS, CLEARANCE, DK6_ON_STEEL).peakPressure;
    expectClose(100 * (1 - rough / exact), percent, 0, rounding);
  });

  it("ends at 80°", () => {
    const modulus = contactModulus(210e9, 0.3, 210e9, 0.3);
    expect(onePointContact(loadFor(79.99, STEEL), RADIUS, CLEARANCE, modulus)).toBeDefined();
    expect(onePointContact(loadFor(80.01, STEEL), RADIUS, CLEARANCE, modulus)).toBeUndefined();
  });
});
