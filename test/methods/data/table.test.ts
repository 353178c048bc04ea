import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { evalTable, tableFile, tableMistakes } from "../../study/tables/support.js";
import { expectClose, mistakesIn, rowsOf, run, scratch, tribopt } from "../../support.js";

const table = (content) => ({ type: "table", file: tableFile(content) });

const MIXED = `note,force [N],radialClearance [mm],bush,contact
=1+1,500,0.05,dk6,one-point
"a ""b"", c",500,-0.01,dk6,one-point
'-x,lots,0.05,dk6,one-point
007,500,0.05,dk7,one-point
,500,0.05,dk6,two-point
,5 mm,0.05,dk6,one-point
,0.001,0.05,DK6,One-Point
,750,0.05,dk6,one-point
`;

test("a bad row is marked and explained, and the others are computed", async () => {
  const { rows } = await evalTable(MIXED, { diameter: "40 mm" });
  const reasons = [
    /^$/,
    /interfere/,
    /line 4: force: "lots"/,
    /dk7.*dk6/,
    /two-point/,
    /a force/,
    /^$/,
    /^$/,
  ];
  for (const [row, reason] of reasons.entries()) expect(rows[row].invalid).toMatch(reason);
  const paths = rows.map((row) => row["frictionPath [km]"]);
  expect(paths.slice(1, 7)).toEqual(["", "", "", "", "", "Infinity"]);
  expectClose(Number(paths[0]), 4026, 0.003);
  expectClose(Number(paths[7]), 2078, 0.003);
  expect(rows[6].cautions).toMatch(/infinite/);
  expect(rows.slice(0, 4).map(({ note }) => note)).toEqual(["'=1+1", 'a "b", c', "'-x", "007"]);
});

test("what eval prints reads back unchanged", async () => {
  const { csv } = await evalTable(MIXED, { diameter: "40 mm" });
  expect((await evalTable(csv, { diameter: "40 mm" })).csv).toBe(csv);
});

test("samples.csv reads back as the same rows", async () => {
  const study = {
    model: "guide",
    parameters: { force: "1 kN", diameter: "40 mm" },
    uncertain: { gap: { distribution: "normal", mean: "4 thou", sd: "3 thou" } },
    derived: { radialClearance: "gap / 2" },
    outputs: ["radialClearance", "frictionPath"],
  };
  const out = scratch();
  const drawn = await run(
    { ...study, driver: { type: "monte-carlo", samples: 1000 } },
    { out, report: false },
  );
  const again = await run({ ...study, driver: { type: "table", file: join(out, "samples.csv") } });
  const [before, after] = [rowsOf(drawn, "samples"), rowsOf(again, "designs")];
  expect(Object.keys(after[0])).toEqual(Object.keys(before[0]));
  expect(after.map(({ gap, invalid }) => [gap, invalid])).toEqual(
    before.map(({ gap, invalid }) => [gap, invalid]),
  );
  for (const [row, { frictionPath }] of before.entries())
    expectClose(after[row].frictionPath, frictionPath, 1e-12);
});

test("a column named after a result is kept beside it", async () => {
  const { rows } = await evalTable("force [N],frictionPath [m]\n500,7\n", {
    diameter: "40 mm",
    radialClearance: "50 um",
  });
  expect(rows[0]["given frictionPath [m]"]).toBe("7");
  expectClose(Number(rows[0]["frictionPath [km]"]), 4026, 0.003);
});

test("a header close to an input that is not given earns a warning", async () => {
  const inputs = { diameter: "40 mm", radialClearance: "50 um" };
  const { warnings } = await evalTable("force [N],frction,date\n500,0.2,today\n", inputs);
  expect(warnings).toEqual([expect.stringMatching(/"frction".*Did you mean "friction"/)]);
});

test("eval refuses an input that is missing, or given twice", async () => {
  const content = "force [N],diameter [mm]\n500,40\n";
  expect((await tableMistakes(content))[0].cause).toMatch(/needs "radialClearance"/);
  expect((await tableMistakes(content, { force: "1 N", radialClearance: "1 mm" }))[0].cause).toMatch(/twice/);
});

test("columns supply undeclared names, and override declared ones with all that follows", async () => {
  const result = await run({
    parameters: { width: "1 m", double: "2 * width", kind: "plain" },
    derived: { area: 'double * height * (kind == "half" ? 0.5 : 1)' },
    units: { area: "m^2" },
    driver: table("width [cm],height [m],kind\n50,3,plain\n200,4,half\n"),
  });
  expect(rowsOf(result, "designs")).toMatchObject([
    { width: 0.5, height: 3, area: 3 },
    { width: 2, kind: "half", area: 8 },
  ]);
});

test("a column reaches one of several models by its qualified name", async () => {
  const result = await run({
    models: { a: { use: "guide", with: { force: "1 N" } }, b: { use: "guide" } },
    parameters: { force: "750 N", diameter: "40 mm", radialClearance: "0.05 mm" },
    driver: table("a.force [N]\n500\n"),
  });
  const [row] = rowsOf(result, "designs");
  expectClose(row["a.frictionPath"], 4026, 0.003);
  expectClose(row["b.frictionPath"], 2078, 0.003);
});

describe("a qualified column, beside a step without it", () => {
  const FIT = { diameter: "40 mm", radialClearance: "0.05 mm" };
  const studyWith = (given, driver, more = {}) => ({
    models: { a: { use: "guide", with: given } },
    parameters: FIT,
    outputs: ["a.frictionPath"],
    driver,
    ...more,
  });
  const pathsIn = (result, name) => rowsOf(result, name).map((row) => row["a.frictionPath"]);

  // The paths are those of Chernets 2021: 4026 km at 500 N, and 2078 km at 750 N.
  test.each([
    ["a value under with", { force: "0.75 kN" }, {}],
    ["a formula under with", { force: "load / 2" }, { variables: { load: { values: ["1500 N"] } } }],
    ["the study's name", {}, { parameters: { ...FIT, force: "750 N" } }],
  ])("replaces %s in its own step only", async (_, given, more) => {
    const result = await run(studyWith(given, ["grid", table("a.force [N]\n500\n")], more));
    expectClose(pathsIn(result, "designs.1")[0], 2078, 0.003);
    expectClose(pathsIn(result, "designs")[0], 4026, 0.003);
  });

  test("replaces a word", async () => {
    const other = {
      modulus: "6500 MPa",
      poisson: 0.4,
      wearResistance: 1e9,
      wearExponent: 2,
      wearThreshold: "0.05 MPa",
    };
    const [given, more] = [{ force: "750 N", bush: "other" }, { materials: { other } }];
    const result = await run(studyWith(given, ["grid", table("a.bush\ndk6\n")], more));
    expect(pathsIn(result, "designs.1")).toEqual(
      pathsIn(await run(studyWith(given, "grid", more)), "designs"),
    );
    expectClose(pathsIn(result, "designs")[0], 2078, 0.003);
  });

  test("gives way to the plain column of another table, and not to the default", async () => {
    const steps = [table("a.bushLength [mm]\n50\n"), table("bushLength [mm]\n70\n")];
    const result = await run(studyWith({ force: "750 N" }, steps));
    const alone = await run(studyWith({ force: "750 N", bushLength: "70 mm" }, "grid"));
    expect(pathsIn(result, "designs")).toEqual(pathsIn(alone, "designs"));
  });

  test("holds in the samples behind a statistic", async () => {
    const result = await run(
      studyWith({ force: "load" }, ["grid", table("a.force [N]\n500\n")], {
        uncertain: { load: { distribution: "uniform", min: "749 N", max: "751 N" } },
        derived: { typical: "mean(a.frictionPath)" },
        outputs: ["typical"],
      }),
    );
    expectClose(rowsOf(result, "designs.1")[0].typical, 2078, 0.003);
    expectClose(rowsOf(result, "designs")[0].typical, 4026, 0.003);
  });

  test("is refused with advice that can be followed", async () => {
    const forces = table("a.force [N]\n500\n");
    expect(await mistakesIn(studyWith({}, ["grid", forces]))).toMatchObject([
      { mend: expect.stringContaining('under its model\'s "with"') },
    ]);
    expect(await mistakesIn(studyWith({ force: "5 mm" }, ["grid", forces]))).toMatchObject([
      { cause: expect.stringMatching(/force: guide needs a force, not a length/) },
    ]);
    const goal = { objectives: [{ maximize: "a.frictionPath" }] };
    expect(await mistakesIn(studyWith({ force: "750 N" }, [forces, "local"], goal))).toMatchObject([
      { mend: expect.stringContaining("name the column after that variable") },
    ]);
  });
});

test("--set outranks a column, and says so", async () => {
  const result = await run({ derived: { y: "x + z" }, driver: table("x,z\n1,2\n") }, { set: { x: 10 } });
  expect(rowsOf(result, "designs")).toMatchObject([{ "given x": "1", y: 12 }]);
  expect(result.summary.warnings.join()).toContain("--set fixes x");
});

test("with an objective the rows are ranked, keep their extra cells, and later steps run at the best", async () => {
  const result = await run({
    variables: { x: { min: 0, max: 9 } },
    derived: { y: "(x - 2)^2" },
    objectives: [{ minimize: "y" }],
    constraints: ["x >= 2.5"],
    driver: [table("tag,x\nfar,7\nlow,2\nbest,3\n"), table("w\n0\n")],
    outputs: ["y"],
    parameters: { w: 1 },
  });
  expect(rowsOf(result, "designs.1").map(({ tag }) => tag)).toEqual(["best", "far", "low"]);
  expect(rowsOf(result, "designs")).toMatchObject([{ x: 3, y: 1 }]);
});

test("a name that only a table gives is refused in another step", async () => {
  const [{ cause }] = await mistakesIn({ derived: { y: "2 * x" }, driver: [table("x\n1\n"), "grid"] });
  expect(cause).toMatch(/grid has no value for x/);
});

test("a long table keeps its order, its faults and its first rows across tasks", async () => {
  const lines = Array.from({ length: 70_000 }, (_, row) => `r${row},${row === 66_000 ? "?" : row}`);
  const result = await run({
    derived: { y: "2 * x" },
    keep: 68_000,
    driver: table(`id,x\n${lines.join("\n")}`),
  });
  const rows = rowsOf(result, "designs");
  expect(rows).toHaveLength(68_000);
  expect(rows[67_999]).toMatchObject({ id: "r67999", y: 135_998 });
  expect(rows[66_000].invalid).toMatch(/^line 66002/);
  expect(result.summary.evaluations).toBe(70_000);
});

test("the command reads paths from the study's folder, and exits by what it found", () => {
  const folder = scratch({
    "in/study.yaml": "derived: { y: 2 * x }\ndriver: { type: table, file: rows.csv }\n",
    "in/rows.csv": "x\n4\n",
    "bad.csv": "force [N],diameter [mm],radialClearance [mm]\n500,40,-1\n",
  });
  expect(tribopt(["run", "in/study.yaml", "--no-report"], folder).status).toBe(0);
  expect(readFileSync(join(folder, "results/study/designs.csv"), "utf8")).toContain("4,8,true");
  expect(tribopt(["eval", "guide", "--table", "bad.csv"], folder)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("interfere"),
  });
  expect(tribopt(["eval", "guide", "--table", "none.csv"], folder)).toMatchObject({
    status: 2,
    stderr: "none.csv: there is no such file\n",
  });
});
