import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { carriage } from "../../dist/index.js";
import { solveCycle } from "../../src/models/carriage/statics.js";
import { expectClose, run } from "../support.js";
import { between, calculate, cautioning, reasonFor, SEEDED } from "./rows.js";

const GRAVITY = 9.80665;
const BUSH = {
  diameter: 0.02,
  bushLength: 0.03,
  wallThickness: 0.002,
  radialClearance: 1e-4,
  temperature: 293.15,
  swelling: 0,
  allowedWear: 2e-4,
  distance: 1e5,
  cooling: 1e3,
  bushModulus: 3e9,
  bushPoisson: 0.4,
  bushExpansion: 8e-5,
  bushWearFactor: 1e-15,
  baseModulus: 210e9,
  basePoisson: 0.3,
  baseExpansion: 1e-5,
  housingModulus: 70e9,
  housingPoisson: 0.33,
};
const each = (names, value) => Object.fromEntries(names.split(" ").map((name) => [name, value]));

/** In SI. None of them jams. */
const anyCarriage = fc
  .record({
    ...each("massX massY massZ toolX toolY toolZ", between(-0.3, 0.3)),
    ...each("forceX forceY forceZ", between(-300, 300)),
    ...each("driveY driveZ", between(-0.2, 0.2)),
    mounting: fc.constantFrom("floor", "wall", "vertical"),
    rodSupport: fc.constantFrom("pinned", "clamped"),
    bushSpacing: between(0.04, 0.3),
    rodSpacing: between(0.04, 0.6),
    mass: between(0, 50),
    stroke: between(0.01, 0.5),
    speed: between(0.01, 2),
    acceleration: between(0, 20),
    bushFriction: between(0, 0.4),
  })
  .map((x) => ({ ...BUSH, ...x, rodLength: 0.9 }))
  .filter((x) => !solveCycle(x).invalid);

const evaluate = (x) => carriage.evaluate(x, () => {});
const holds = (...parts) => fc.assert(fc.property(...parts), { ...SEEDED, numRuns: 300 });
const cross = (r, f) => [r[1] * f[2] - r[2] * f[1], r[2] * f[0] - r[0] * f[2], r[0] * f[1] - r[1] * f[0]];

/** Every force on the table in one phase, each with its place. */
function freeBody(x, steady, { direction, ramp, coupleY, coupleZ, driveForce }) {
  const gravity = { floor: [0, 0, -GRAVITY], wall: [0, -GRAVITY, 0], vertical: [-GRAVITY, 0, 0] }[x.mounting];
  gravity[0] -= direction * ramp * x.acceleration;
  const bushes = [0, 1, 2, 3].map((bush) => {
    const end = bush % 2 ? 1 : -1;
    const y = bush < 2 ? steady.fixedY + end * coupleY : 0;
    const z = (bush < 2 ? steady.fixedZ : steady.floatingZ) + end * coupleZ;
    const friction = -direction * (4 / Math.PI) * x.bushFriction * Math.hypot(y, z);
    const place = [((bush % 2) - 0.5) * x.bushSpacing, (bush < 2 ? -0.5 : 0.5) * x.rodSpacing, 0];
    return { place, force: [friction, y, z] };
  });
  return [
    ...bushes,
    { place: [x.massX, x.massY, x.massZ], force: gravity.map((part) => part * x.mass) },
    { place: [x.toolX, x.toolY, x.toolZ], force: [x.forceX, x.forceY, x.forceZ] },
    { place: [0, x.driveY, x.driveZ], force: [driveForce, 0, 0] },
  ];
}

function expectSame(a, b) {
  for (const name of Object.keys(carriage.outputs))
    if (a[name] !== b[name]) expectClose(a[name], b[name], 1e-7, 1e-12);
}

describe("for any carriage", () => {
  it("forces and moments balance in every phase, and the phases fill the cycle", () => {
    holds(anyCarriage, (x) => {
      const { steady, phases } = solveCycle(x);
      expectClose(
        phases.reduce((sum, { share }) => sum + share, 0),
        1,
      );
      for (const phase of phases) {
        const body = freeBody(x, steady, phase);
        const size = Math.max(...body.flatMap(({ force }) => force.map(Math.abs)));
        const wrenches = body.map(({ place, force }) => [...force, ...cross(place, force)]);
        for (const part of [0, 1, 2, 3, 4, 5])
          expectClose(
            wrenches.reduce((sum, wrench) => sum + wrench[part], 0),
            0,
            0,
            1e-9 * size,
          );
      }
    });
  });

  it("loads mirrored along the rods give the same results", () => {
    holds(
      anyCarriage.filter((x) => x.mounting !== "vertical"),
      (x) => {
        expectSame(evaluate(x), evaluate({ ...x, massX: -x.massX, toolX: -x.toolX, forceX: -x.forceX }));
      },
    );
  });

  it("loads mirrored in the rods' plane give the same results", () => {
    holds(
      anyCarriage.filter((x) => x.mounting !== "floor"),
      (x) => {
        const mirrored = { massZ: -x.massZ, toolZ: -x.toolZ, forceZ: -x.forceZ, driveZ: -x.driveZ };
        expectSame(evaluate(x), evaluate({ ...x, ...mirrored }));
      },
    );
  });

  it("no load gives no wear", () => {
    holds(anyCarriage, (x) => {
      const unloaded = { ...x, ...each("mass forceX forceY forceZ", 0) };
      const y = evaluate(unloaded);
      expect(y).toMatchObject({ bushForce: 0, driveForce: 0, wearDepth: 0, frictionPath: Infinity });
      expect(y.play).toBe(evaluate({ ...unloaded, distance: 0 }).play);
    });
  });

  it("the drive force grows without bound as jamming nears 1", () => {
    const lifted = anyCarriage.map((x) => ({
      ...x,
      ...each("forceX forceY forceZ massY massZ", 0),
      mounting: "vertical",
      mass: 10,
      acceleration: 0,
    }));
    holds(lifted, (x) => {
      const friction = (4 / Math.PI) * (x.bushFriction + 0.05);
      const byHeight = (friction * Math.abs(x.driveZ / 4)) / x.bushSpacing;
      fc.pre(byHeight < 0.4);
      const driveAt = (jamming) => {
        const offset =
          (Math.sqrt((jamming - byHeight) ** 2 - byHeight ** 2) * x.bushSpacing) / (2 * friction);
        const driveY = offset + (byHeight - 0.5) * x.rodSpacing;
        const near = {
          ...x,
          bushFriction: x.bushFriction + 0.05,
          driveZ: x.driveZ / 4,
          driveY,
          speed: 0,
          massY: -x.rodSpacing / 2,
        };
        const y = evaluate(near);
        if (jamming < 1) expectClose(y.jamming, jamming);
        return y.driveForce ?? y.invalid;
      };
      for (const rest of [1e-2, 1e-4, 1e-6]) expect(driveAt(1 - rest)).toBeGreaterThan(5 / rest);
      expect(driveAt(1.000001)).toContain("jams");
    });
  });
});

const PART = {
  mass: "10 kg",
  bushSpacing: "120 mm",
  rodSpacing: "100 mm",
  rodLength: "500 mm",
  stroke: "300 mm",
  speed: "0.2 m/s",
  distance: "100 km",
  diameter: "16 mm",
  bushLength: "20 mm",
  wallThickness: "2 mm",
  radialClearance: "0.06 mm",
};

it("jams by the makers' rule, with the drive twice the bush spacing from the fixed rod", async () => {
  const rule = { ...PART, bushFriction: (0.25 * Math.PI) / 4, speed: "0 m/s" };
  expectClose((await calculate("carriage", { ...rule, driveY: "70 mm" })).jamming, 0.5);
  expect(await reasonFor("carriage", { ...rule, driveY: "190.001 mm" })).toContain("jams");
  expect(await reasonFor("carriage", { ...rule, driveY: "-290.001 mm" })).toContain("jams");
});

it("bends a pinned, weightless rod by 0.3295 mm under 100 N", async () => {
  // Upright rods have no weight across them, and this force falls on the fixed one alone.
  const level = { mounting: "vertical", mass: "0 kg", forceY: "100 N", bushFriction: 0, stroke: "1e-6 mm" };
  expect((await calculate("carriage", { ...PART, ...level })).sag).toBeCloseTo(0.3295, 4);
});

it("without an acceleration only cruises, and with one may not reach its speed", async () => {
  const cruising = await calculate("carriage", { ...PART, driveY: "0 mm" });
  expectClose(cruising.bushForce, (10 * GRAVITY) / 4);
  expectClose(cruising.driveForce, (4 / Math.PI) * 0.21 * 10 * GRAVITY);
  expectClose(cruising.pv, ((10 * GRAVITY) / 4 / (16 * 20)) * 0.2);
  const short = await calculate("carriage", { ...PART, acceleration: "0.1 m/s^2" });
  expectClose(short.topSpeed, Math.sqrt(0.03));
  expectClose(short.pv, ((10 * GRAVITY) / 4 / (16 * 20)) * (Math.sqrt(0.03) / 2));
});

it.each([
  [{ stroke: "361 mm" }, "too short"],
  [{ bushSpacing: "19 mm" }, "overlap"],
  [{ rodSpacing: "19 mm" }, "overlap"],
  [{ temperature: "80 degC", radialClearance: "0.01 mm" }, "seizes"],
])("is invalid with %j", async (changes, fragment) => {
  expect(await reasonFor("carriage", { ...PART, ...changes })).toContain(fragment);
});

it.each([
  [{ rodLength: "1500 mm", diameter: "10 mm", stroke: "1300 mm" }, "binding", "bind"],
  [{ bush: "bronze-solid-lubricant", speed: "0.6 m/s", acceleration: "5 m/s^2" }, "speed", "speed limit"],
])("with %j fails its limit %s", async (changes, name, fragment) => {
  const parameters = { ...PART, ...changes };
  const { summary } = await run({ model: "carriage", parameters, driver: "grid" });
  expect(summary.limits.filter(({ grade }) => grade !== "met")).toMatchObject([{ name, grade: "failed" }]);
  expect((await calculate("carriage", parameters)).cautions).toEqual(cautioning(fragment));
});
