import fc from "fast-check";
import { expect, it } from "vitest";
import { BUILT_IN_MODELS } from "../../src/models/index.js";
import { toSi } from "../../src/numeric/unit-scale.js";
import { parseUnit } from "../../src/study/units/unit.js";
import { between, logBetween, SEEDED } from "./rows.js";

/** Any value that the declaration allows, over twelve decades, in SI. */
function allowedValue(input) {
  if (input.kind === "choice") return fc.constantFrom(...input.options);
  const least = input.atLeast ?? input.above;
  const most = input.atMost ?? input.below;
  let value = fc.oneof(logBetween(1e-6, 1e6), logBetween(0.1, 100)).map((size) => (least ?? 0) + size);
  if (most !== undefined) value = between(least + 1e-6, input.atMost ?? most - 1e-6);
  if (input.whole) value = fc.integer({ min: input.atLeast ?? (least ?? -1) + 1, max: 120 });
  if (least === undefined)
    value = fc.oneof(
      value,
      value.map((each) => -each),
    );
  const unit = parseUnit(input.unit);
  const specials = [input.atLeast, input.default, least === undefined ? 0 : undefined, 1].filter(
    (each) => each !== undefined && each !== input.above && !(each < least) && !(each > most),
  );
  const options = [value, value, ...specials.map(fc.constant)];
  return fc.oneof(...options).map((shown) => toSi(shown, unit));
}

/** Sizes drawn one by one would hardly ever make a carriage that fits together and runs. */
function assembled(x) {
  const bushSpacing = x.bushSpacing + x.bushLength;
  const rodSpacing = x.rodSpacing + x.diameter + 2 * x.wallThickness;
  const rodLength = x.rodLength + x.stroke + bushSpacing + x.bushLength;
  return { ...x, bushSpacing, rodSpacing, rodLength, bushFriction: x.bushFriction / 1e4 };
}

it.each(BUILT_IN_MODELS)("$name gives numbers or a reason for any input in range", (model) => {
  const inputs = Object.entries(model.inputs).filter(([, input]) => input.kind !== "material");
  const anyRow = fc.record(Object.fromEntries(inputs.map(([name, input]) => [name, allowedValue(input)])));
  let valid = 0;
  const property = fc.property(fc.noBias(anyRow), (x) => {
    const result = model.evaluate(model.name === "carriage" ? assembled(x) : x, () => {});
    if (result.invalid?.includes("overflows")) {
      const exponents = Object.keys(x).filter((name) => name.endsWith("WearExponent"));
      expect(Math.max(...exponents.map((name) => x[name]))).toBeGreaterThan(10);
    }
    if (result.invalid) return;
    valid++;
    const lacking = Object.keys(model.outputs).filter((name) => Number.isNaN(result[name] ?? Number.NaN));
    expect(lacking).toEqual([]);
  });
  const numRuns = { "roller-screw-load": 6000, "bearing-life": 12_000 }[model.name] ?? 4000;
  fc.assert(property, { ...SEEDED, numRuns });
  expect(valid).toBeGreaterThan(300);
});
