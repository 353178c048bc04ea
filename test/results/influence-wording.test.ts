import { expect, test } from "vitest";
import { shareSentences } from "../../src/findings/sensitivity/shares.js";
import { reportOf, sectionOf } from "../report/support.js";
import { run } from "../support.js";

const LONG_TAIL = `
uncertain:
  a: { distribution: lognormal, mean: 1, sd: 10 }
  b: { distribution: normal, mean: 1, sd: 0.001 }
derived: { y: a * b }
driver: monte-carlo
`;

async function wordingOf(study) {
  const { summary } = await run(study);
  return shareSentences(summary.steps[0].sensitivity).join(" ");
}

function sixInputs(samples) {
  const uncertain = Object.fromEntries(
    [..."abcdfh"].map((name) => [name, { distribution: "uniform", min: 0, max: 1 }]),
  );
  return {
    uncertain,
    derived: { y: "a + b + h + (c + d) / 2 + f / 4" },
    driver: { type: "monte-carlo", samples },
  };
}

test("with 100 samples, no input that explains 28 % is passed over", async () => {
  const wording = await wordingOf(sixInputs(100));
  expect(wording).toContain("Unresolved in y");
  for (const name of "abh")
    expect(wording).toMatch(new RegExp(`\\b${name} (\\(up to|(explains )?\\d+ % \\()`));
});

test("with enough samples, nothing is unresolved", async () => {
  expect(await wordingOf(sixInputs(20_000))).not.toMatch(/Unresolved|\(/);
});

test.each([1, 2, 4])("a long tail is not said to have no cause, with seed %i", async (seed) => {
  expect(await wordingOf(`${LONG_TAIL}seed: ${seed}`)).toMatch(
    /the share of a .* cannot be estimated .* a ranks first/,
  );
});

test("a share that a long tail leaves uncertain comes with an interval that holds the truth", async () => {
  expect(await wordingOf(`${LONG_TAIL}seed: 3`)).toMatch(/^a explains \d+ % \(\d+ % to 100 %\)/);
});

test("the report says the same", async () => {
  const { page } = await reportOf(LONG_TAIL);
  expect(sectionOf(page, "answer")).toContain(await wordingOf(LONG_TAIL));
});
