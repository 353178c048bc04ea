import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { evaluate } from "mathjs";
import { expect, test } from "vitest";
import { loadStudy, StudyError } from "../../dist/index.js";
import { expectClose, ROOT, rowsOf, run, scratch } from "../support.js";

const settings = (numRuns) => ({ seed: 8, numRuns });
const pick = (...options) => fc.constantFrom(...options);
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? pick(part) : part))).map((all) => all.join(""));

/** Well-formed expressions, without brackets wherever precedence alone can decide. */
const { pure, length } = fc.letrec((tie) => {
  const mostly = (leaf, ...others) =>
    fc.oneof({ maxDepth: 4, depthIdentifier: "expression" }, leaf, ...others);
  const [pure, length, condition] = ["pure", "length", "condition"].map(tie);
  return {
    pure: mostly(
      pick("x", "z", "pi", "2", "0.37", "1.5e1"),
      joined(pure, pick(" + ", " - ", " * ", " / "), pure),
      joined("(", pure, pick(" + ", " - "), pure, ")"),
      joined(pick("-x", "z", "1.1"), "^", pick("2", "3", "-1", "x^-2", "z")),
      joined(pick("sin", "cos", "abs"), "(", pure, ")"),
      joined(pick("sqrt", "log", "log10", "tan"), "(1.1 + abs(", pure, "))"),
      joined("exp(sin(", pure, "))"),
      joined(pick("floor", "ceil", "round"), "(", pick("x", "z", "-x"), ")"),
      joined(pick("min", "max"), "(", pure, ", ", pure, ")"),
      joined("(", condition, " ? ", pure, " : ", pure, ")"),
      joined("((", length, ") / d)"),
    ),
    length: mostly(
      pick("d", "(3 mm)", "(0.2 in)", "(40 um)"),
      joined(length, pick(" + ", " - "), length),
      joined("(", pure, ") * (", length, ")"),
      joined("sqrt((", length, ")^2 + d^2)"),
    ),
    condition: mostly(
      joined(pick("x", "z"), pick(" < ", " <= ", " > ", " >= ", " == ", " != "), pick("x", "0.5", "-3")),
      joined("-2 < ", pick("x", "z"), " < 1"),
      joined(condition, pick(" and ", " or "), condition),
      joined("not (", condition, ")"),
    ),
  };
});

test("compiled expressions agree with mathjs's evaluation", async () => {
  const scope = { x: 1.7, z: -0.61, d: evaluate("12 mm") };
  let compared = 0;
  const property = fc.asyncProperty(
    fc.oneof(
      pure,
      length.map((text) => `(${text}) / (1 mm)`),
    ),
    async (text) => {
      const expected = evaluate(text, { ...scope });
      fc.pre(typeof expected === "number" && Math.abs(expected) < 1e6);
      // As variables, the names reach the generated loops; as parameters they would be worked out at load.
      const variables = {
        x: { values: [1.7, 2] },
        z: { values: [-0.61, 0] },
        d: { values: ["12 mm", "1 m"] },
      };
      const result = await run({ variables, derived: { y: text }, driver: "grid" });
      expectClose(rowsOf(result, "designs")[0].y, expected, 1e-9, 1e-9);
      compared++;
    },
  );
  await fc.assert(property, settings(200));
  expect(compared).toBe(200);
});

/** Whether `work` gave a result. Anything but a result or placed mistakes with mends fails the test. */
async function endsWell(work, isPlaced) {
  try {
    await work();
    return true;
  } catch (error) {
    if (!(error instanceof StudyError)) throw error;
    expect(error.mistakes.length).toBeGreaterThan(0);
    for (const mistake of error.mistakes) {
      expect(`${mistake.cause} ${mistake.mend}`).not.toMatch(/undefined|\[object|NaN/);
      if (isPlaced && mistake.file.endsWith(".yaml")) expect(mistake.line).toBeGreaterThan(0);
    }
    return false;
  }
}

const FRAGMENTS = [
  ..."x d T w u 1 0 2,5 1e9 mm degC K rpm % ° + - * / ^ ( ) , ? : < <= == and not . \" 'a' pi".split(" "),
  ..."max( sqrt( mean( sd( probability( quantile( upperLimit( 1/ __proto__".split(" "),
  " ",
];

test("any run of fragments ends in a result or a message", async () => {
  const inputs = {
    parameters: { d: "4 mm", T: "80 degC", w: "H7" },
    variables: { x: { values: [1, 2] } },
    uncertain: { u: { distribution: "uniform", min: 0, max: 1 } },
    innerSamples: 4,
    driver: "grid",
  };
  let results = 0;
  const property = fc.asyncProperty(
    fc.array(pick(...FRAGMENTS), { maxLength: 7 }),
    pick("", " "),
    async (parts, gap) => {
      results += Number(await endsWell(() => run({ ...inputs, derived: { y: parts.join(gap) } }), false));
    },
  );
  await fc.assert(property, settings(1500));
  // Refusing everything would end well too. A name or a number alone, a fifth of the fragments, is an expression.
  expect(results).toBeGreaterThan(30);
});

test("random studies end in a result or a message", async () => {
  const value = pick(0, 1, 2, 2, 3, 0.5, -1, 1e308, "3 mm", "a", "a + 1", "b");
  const name = pick("a", "b", "u", "y", "y", "z");
  const formula = pick(
    "a * b",
    "sqrt(u - b)",
    "mean(u * b)",
    "sd(u) + u",
    "probability(u > b)",
    "lowest(y)",
    "1 / (b - b)",
    "b > 1",
  );
  const study = fc.record({
    parameters: fc.record({ a: pick(0, 1, 2.5, "1 mm", "H7") }),
    variables: fc.record({
      b: fc.oneof(
        fc.record({ min: pick(0, -1), max: value }),
        fc.record({ values: fc.uniqueArray(value, { minLength: 1, maxLength: 2 }) }),
      ),
    }),
    uncertain: fc.record({
      u: fc.oneof(
        fc.record({ distribution: pick("normal", "lognormal"), mean: value, sd: value }),
        fc.record({ distribution: pick("uniform", "log-uniform"), min: pick(0, 0.1), max: value }),
      ),
    }),
    derived: fc.record({ y: formula, z: formula }),
    objectives: fc.array(fc.oneof(fc.record({ minimize: name }), fc.record({ target: name, value })), {
      maxLength: 2,
    }),
    constraints: fc.array(joined(name, pick(" < ", " >= "), value), { maxLength: 1 }),
    innerSamples: pick(8),
    driver: pick(
      { type: "grid", points: 3 },
      { type: "monte-carlo", samples: 20 },
      { type: "nelder-mead", maxEvaluations: 30 },
    ),
  });
  let results = 0;
  const property = fc.asyncProperty(study, async (data) => {
    results += Number(await endsWell(() => run(data), false));
  });
  await fc.assert(property, settings(500));
  expect(results).toBeGreaterThan(25);
});

test("damaged study files end in a study or in placed mistakes", async () => {
  const folder = join(ROOT, "studies");
  const texts = readdirSync(folder)
    .filter((name) => name.endsWith(".yaml"))
    .map((name) => readFileSync(join(folder, name), "utf8"))
    .filter((text) => !/file:|command:|\.mjs/.test(text));
  const insertion = pick(
    "",
    "",
    ..."\t\n ,:{}[]\"'#&*!|>?-%\0µ",
    ": ",
    "<<: ",
    "\n- ",
    "\n---\n",
    "null",
    "__proto__: ",
  );
  const edit = fc.tuple(fc.nat(9999), fc.nat(12), insertion);
  const file = join(scratch(), "study.yaml");
  let sound = 0;
  const property = fc.asyncProperty(
    pick(...texts),
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    async (original, edits) => {
      let text = original;
      for (const [seed, cut, inserted] of edits) {
        const at = (seed * 7919) % text.length;
        text = text.slice(0, at) + inserted + text.slice(at + cut);
      }
      writeFileSync(file, text);
      sound += Number(await endsWell(() => loadStudy(file), true));
    },
  );
  await fc.assert(property, settings(600));
  expect(sound).toBeGreaterThan(10);
  expect(sound).toBeLessThan(590);
});
