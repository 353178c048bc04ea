// One answer of each study of a real part, against a short calculation. studies.test.ts keeps the committed results current.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectClose, ROOT } from "./support.js";

function summaryOf(name) {
  const summary = JSON.parse(readFileSync(join(ROOT, "results", name, "summary.json"), "utf8"));
  expect(summary.verdict.grade).toBe("met");
  return summary;
}

/** The worn volume over radius and length, in mm, of a rigid rod that has sunk by `wear` into a bore. */
function wornOverlap(clearance, wear) {
  const angle = Math.acos(clearance / (clearance + wear));
  return clearance * (angle / Math.cos(angle) - Math.sin(angle));
}

/** What a unit strain of a bush with a Poisson's ratio of 0.4 and a wall of 2 mm takes from its bore's radius. */
const closureOf = (radius) =>
  (1.4 * radius * ((radius + 2) ** 2 - radius ** 2)) / (radius ** 2 + 0.2 * (radius + 2) ** 2);
/** The median of the studies' lognormal wear factor, for pa66-ptfe. */
const WEAR_FACTOR = 2.62e-7 / Math.sqrt(1 + 0.3 ** 2);

test("slide: pv, the cold clearance and the worn volume", () => {
  const { best } = summaryOf("slide");
  expect(best).toMatchObject({
    bush: "pa66-ptfe",
    diameter: 25,
    bushLength: 30,
    boreClass: "D10",
    rodClass: "h9",
  });
  const lever = 1 + 80 / 120;
  const speed = (2 * 0.2 * 20) / 60;
  expectClose(best["front.pv@hot"], ((200 * lever) / (25 * 30)) * speed);

  // 25 D10 is +65 to +149 µm and h9 0 to −52 µm. At 5 °C the bush shrinks more than its housing, and the rod less.
  const clearance = (0.107 + 0.026) / 2 + (15 * 58e-6 - 0.003) * closureOf(12.5) - 15 * 12.5 * 11.5e-6;
  const cooling =
    1 / (2e-3 / (Math.PI * 750e-6 * 0.24) + 1 / (400 * 750e-6)) + Math.PI * 0.025 * (0.021 * 46 + 3);
  const rise = (0.2 * 80 * lever * speed) / cooling;
  expectClose(
    best["front.runningClearance@cold"],
    clearance - rise * (81e-6 * closureOf(12.5) + 12.5 * 11.5e-6),
    1e-6,
  );

  // The loaded edge lies half the tilt's drop deeper than the middle.
  const volume = WEAR_FACTOR * (0.7 * 80 + 0.3 * 200) * lever * speed * 0.2 * 365.25 * 86400;
  const wear = best["front.play@cold"] - 2 * clearance - (0.133 / 120) * 15;
  expectClose(wornOverlap(clearance, wear) * 12.5 * 30, volume, 0.05);
});

test("linear-guide: the drive force, the jamming and the play across the rods", () => {
  const { best } = summaryOf("linear-guide");
  expect(best).toMatchObject({
    bush: "pa66-ptfe",
    diameter: 20,
    bushLength: 20,
    boreClass: "D10",
    rodClass: "h7",
  });
  // No bush lifts, and the drive is central, so the friction is that of the weight.
  const friction = ((4 / Math.PI) * 0.2) / Math.sqrt(1.01);
  expectClose(best["driveForce@hot"], 20 * (3 + friction * 9.80665), 1e-6);
  const byHeight = (friction * 25) / 150;
  expectClose(
    best["jamming@hot"],
    byHeight + Math.hypot(byHeight, (2 * friction * 140 * (0.5 - byHeight)) / 150),
  );

  // Nothing loads the bushes in y, so they do not wear there. Rear and front share the weight by the levers of its centre.
  const clearance = (0.107 + 0.0105) / 2 + (15 * 58e-6 - 0.003) * closureOf(10) - 15 * 10 * 11.5e-6;
  const meanWear = (best["play@cold"] - 2 * clearance * (1 + 160 / 140)) / (160 / 140);
  const distance = 2 * 0.3 * 20 * 0.2 * 365.25 * 1440;
  const meanLoad = ((0.7 * 12 + 0.3 * 20) * 9.80665) / 4;
  expectClose(wornOverlap(clearance, meanWear) * 10 * 20, WEAR_FACTOR * meanLoad * distance, 0.02);
});

test("pivot-bush: the holding force in the cold is that of a ring in a rigid housing", () => {
  const { best } = summaryOf("pivot-bush");
  expect(best).toMatchObject({ outerOversize: 0.25, boreOversize: 0.3, shaftClass: "f7" });
  // 30 H7 is 0 to +21 µm. Half of the interference relaxes, and 40 K take their part of the rest.
  const interference = (0.25 - 0.0105) / 2 - 30 * 73.5e-6 * 40;
  const pressure = (2620 * interference) / (30 * ((900 + 625) / (900 - 625) - 0.35));
  expectClose(best["seat.pushOutForce@cold"], 0.15 * pressure * Math.PI * 30 * 30, 0.01);
});

test("roller-screw-drive: the ideal torque lies between the two, and the load drives the screw", () => {
  const { best } = summaryOf("roller-screw-drive");
  const ideal = (8000 * best["drive.kpf"] * 1e-3) / (2 * Math.PI);
  expect(best["drive.driveTorque"]).toBeGreaterThan(ideal);
  expect(-best["drive.loweringTorque"]).toBeGreaterThan(0);
  expect(-best["drive.loweringTorque"]).toBeLessThan(ideal);
  expect(best.needsBrake).toBe(true);
});

test("roller-screw-drive: the pressure is that of round contacts on a linear shear lag", () => {
  const { best } = summaryOf("roller-screw-drive");
  expect(best).toMatchObject({ screwDiameter: 16, diameterRatio: 3, rollers: 11 });
  const [threads, modulus, sine] = [40, 210e3 / (2 * 0.91), Math.SQRT1_2];
  const force = 8000 / (threads * 11 * sine);
  const radius = 2 / (sine * (3 / 8 + 3 / 8 + 1 / 8));
  const approach = Math.cbrt((9 * force ** 2) / (16 * radius * modulus ** 2));
  const threadStiffness = (1.5 * (8000 / threads)) / ((2 * approach) / sine);
  const stretch = (1 / 8 ** 2 + 1 / ((1.25 ** 2 - 1) * (40 / 3) ** 2)) / (Math.PI * 210e3);
  const lag = threads * Math.sqrt(threadStiffness * stretch);
  const firstForce = (force * lag) / Math.tanh(lag);
  const pressure = Math.cbrt((6 * firstForce * modulus ** 2) / (Math.PI ** 3 * radius ** 2));
  expectClose(best["threads.screwPressure"], pressure, 0.03);
});

test("roller-screw-drive: the life sets the size, and the travel falls short of that at small leads", () => {
  const { best } = summaryOf("roller-screw-drive");
  const lifeAt = (diameter) => 1e6 * ((25 * (diameter / 15) ** 1.8) / 8) ** 3;
  expect(lifeAt(14)).toBeLessThan(3e7);
  expectClose(best["threads.ratedLife"], lifeAt(16));
  // P·k·(z − (k + 2))/(2k + 2), with k = 3 and z = 6.
  expectClose(best["drive.kpf"] / (1 + best["drive.travelError"]), 3 / 8, 1e-3);
});

test("bushing-calibration: the life follows from the worn volume, at both ends of the interval", () => {
  const { fitted, predicted } = summaryOf("bushing-calibration").calibration;
  const hoursAt = (wearFactor) => (wornOverlap(0.05, 0.2) * 10 * 25) / (wearFactor * 150 * 0.1 * 3600);
  expectClose(predicted.life.value, hoursAt(fitted.bushWearFactor.value), 0.01);
  expectClose(predicted.life.low, hoursAt(fitted.bushWearFactor.high), 0.01);
  expectClose(predicted.life.high, hoursAt(fitted.bushWearFactor.low), 0.01);
});
