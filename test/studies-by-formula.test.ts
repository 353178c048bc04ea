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

test("slide: pv, the cold clearance and the worn volume", () => {
  const { best } = summaryOf("slide");
  expect(best).toMatchObject({
    bush: "pa66-ptfe",
    diameter: 25,
    bushLength: 20,
    boreClass: "F8",
    rodClass: "h9",
  });
  const lever = 1 + 80 / 130;
  const speed = (2 * 0.2 * 20) / 60;
  expectClose(best["front.pv@hot"], ((200 * lever) / (25 * 20)) * speed);

  // 25 F8 is +20 to +53 µm and h9 0 to −52 µm. At 5 °C the bush shrinks more than its housing, and the rod less.
  const wall = (14.5 ** 2 - 12.5 ** 2) / (12.5 ** 2 + 0.2 * 14.5 ** 2);
  const clearance = (0.0365 + 0.026) / 2 + 15 * 12.5 * (1.4 * 58e-6 * wall - 11.5e-6);
  expectClose(best["front.runningClearance@cold"], clearance, 1e-6);

  // The lognormal's median. The gauge reads at the loaded edge, which lies half the tilt's drop deeper than the middle.
  const wearFactor = 2.62e-7 / Math.sqrt(1 + 0.3 ** 2);
  const volume = wearFactor * (0.7 * 80 + 0.3 * 200) * lever * speed * 0.2 * 365.25 * 86400;
  const wear = best["front.play@cold"] - 2 * clearance - (0.0625 / 130) * 10;
  expectClose(wornOverlap(clearance, wear) * 12.5 * 20, volume, 0.05);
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
