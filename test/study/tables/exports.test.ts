// Tables as solvers, loggers and people save them.
import { describe, expect, test } from "vitest";
import writeWorkbook from "write-excel-file/node";
import { loadToRun } from "../../../src/node/run-identity.js";
import { readReadings } from "../../../src/study/tables/censored.js";
import {
  apparentType,
  columnUnit,
  readNumbers,
  refuseFaults,
} from "../../../src/study/tables/column-values.js";
import { readTable } from "../../../src/study/tables/read-table.js";
import { mistakesIn, rowsOf, run, tribopt } from "../../support.js";
import { tableFile } from "./support.js";

const read = (content, names = ["x"], keys = {}) => readTable(Buffer.from(content), "t.csv", keys, names);
const columnOf = (table, name) => table.columns.find((each) => each.name === name);

/** In SI. */
function numbersOf(table, name = "x", reader = readNumbers) {
  const column = columnOf(table, name);
  const { values, faults } = reader(table, column, columnUnit(table, column));
  refuseFaults(table, column, faults);
  return [...values];
}

async function measurements(content, column, keys = {}) {
  const x = { distribution: "measured", file: tableFile(content), column, ...keys };
  const { problem } = await loadToRun({ uncertain: { x }, outputs: ["x"], driver: "monte-carlo" });
  return problem.quantities.find(({ name }) => name === "x").definition.measurements;
}

describe("header", () => {
  const second = { header: "none", columns: { x: 2 } };

  test.each([
    ["x,y\n7,8\nt,x\n0,10\n1,30\n", { header: 3 }],
    ["x;y\n\nt\tx\ns\t-\n0\t10\n1\t30\n", { header: 3 }],
    ["x  y\n# t  x\n0  10\n1  30\n", { header: 2 }],
    ["note\n# x\n10\n30\n", { header: 2 }],
    [`${"x,y\n".repeat(1500)}t,x\n0,10\n1,30\n`, { header: 1501 }],
    ["0,10\n1,30\n", second],
    ["0.5, 10, a\n1.5, 30, b\n", second],
    ["# rig 2\n0,5;10\n\nMax;30\n", second],
    ["0,5 10\n1,5 30\n", second],
    ["100 10  7\n200 30  8\n", second],
    ["Test 1   10\nTest 2   30\n", second],
    ["10,0\n30\n", { header: "none", columns: { x: 1 } }],
    ["sep=;\n10,0\n30,0\n", { header: "none", columns: { x: 1 } }],
  ])("case %#", async (text, keys) => {
    expect(numbersOf(await read(text, ["x"], keys))).toEqual([10, 30]);
  });

  test("counts a sheet's rows", async () => {
    const workbook = await writeWorkbook([["x", 5], [], ["t", "x"], [0, 10]]).toBuffer();
    expect(numbersOf(await read(workbook, ["x"], { header: 3 }))).toEqual([10]);
    await expect(read(workbook, ["x"], { header: 2 })).rejects.toThrow("line 2 is empty");
    expect(numbersOf(await read(await writeWorkbook([[0, 10]]).toBuffer(), ["x"], second))).toEqual([10]);
  });

  test("a measured input takes a position", async () => {
    expect(await measurements("0;1,5\n1;2,5\n", 2, { header: "none", unit: "kN" })).toEqual([1500, 2500]);
    expect(await measurements("0;1,5\n1;2,5\n", 2, { header: "none" })).toEqual([1.5, 2.5]);
    await expect(measurements("0;1,5\n", 3, { header: "none" })).rejects.toThrow(/no column "3".* 1 to 2/);
  });

  test.each([
    [{ header: 1e9 }, "the table ends before line 1000000000"],
    [{ header: 2 }, "line 2 is empty"],
    [{ header: "none" }, "nothing says which column is which"],
    [{ header: "none", columns: { x: 2, y: 3 } }, /no column "3".* from 1 to 2/],
    [{ header: "none", columns: { x: 1 } }, "the comma may separate columns or decimals"],
  ])("%j is refused", async (keys, cause) => {
    await expect(read("40,02\n\n40,03\n", ["x"], keys)).rejects.toThrow(cause);
  });

  test("eval takes it as a flag", async () => {
    const words = ["eval", "guide", "radialClearance=50um", "--table", tableFile("500;40\n"), "--header"];
    const columns = ["--column", "force=1 [N]", "--column", "diameter=2 [mm]"];
    expect((await tribopt([...words, "none", ...columns])).stdout).toMatch(
      /^force \[N\],diameter \[mm\].*\n500,40,/s,
    );
    expect((await tribopt([...words, "0"])).stderr).toMatch(/--header: it must be the number of a line/);
  });

  test.each([0, 1.5, "first"])("%s is no line", async (header) => {
    await expect(measurements("x\n1\n", "x", { header })).rejects.toThrow(/number of a line/);
  });
});

describe("units above the header", () => {
  test("a Workbench export in metres fails a limit in millimetres", async () => {
    const points = [0.003, 0.0024, 0.002, 0.00171429, 0.0015].map(
      (sag, row) => `DP ${row},${row + 4},${sag}`,
    );
    const title = "# \n# 03/04/2025 10:11:12\n# ,P1 - web [mm],P2 - Sag Maximum [m]\n# \nName,P1,P2\n";
    const result = await run({
      model: { table: tableFile(title + points.join("\n")), inputs: { P1: "mm" }, outputs: { P2: "mm" } },
      parameters: { P1: "6 mm" },
      constraints: ["P2 <= 0.5 mm"],
      driver: "grid",
    });
    const [row] = rowsOf(result, "designs");
    expect(row.P2).toBeCloseTo(2, 2);
    expect(row.feasible).toBe(false);
  });

  test.each([
    "# ,P1 - web [mm],P2 - Sag (tip) Maximum [um]\nName,P1,P2",
    "#P2 - Sag [um]\nName,P1,P2",
    "% P1 (mm), P2 (um)\nName,P1,P2",
    "# P1 [mm] P2 [um]\nName,P1,P2",
    "# P1 is in mm and P2 is in um.\nName,P1,P2",
    "# Units: P1 = mm; P2 = um\nName,P1,P2",
    "# P2: sag at the tip [um]\nName,P1,P2",
    "# P2 is given in um at the tip\nName,P1,P2",
    "# P2 / um\nName,P1,P2",
    "P2 [kN],4,P2 [um]\nName,P1,P2",
    "Units,mm,um\nName,P1,P2",
    ",,[um]\nName,P1,P2",
    ",web [mm],sag [um]\nName,P1,P2",
    "# units: - mm um\nName,P1,P2",
    "Name,P1,P2\n# - mm um",
  ])("%j", async (top) => {
    const table = await read(`${top}\nDP 0,4,3\n`, ["P2"]);
    expect(numbersOf(table, "P2")).toEqual([3e-6]);
    expect(table.warnings).toEqual([]);
  });

  test.each([
    ["# x [m]\nt,x [mm]\n0,3\n", {}, 0.003, '"x" is in mm, and line 1 says m'],
    ["# x [m]\nt,x\n0,3\n", { columns: { x: { unit: "mm" } } }, 0.003, "line 1 says m"],
    ["# All lengths in m\nt,x\n0,3\n", {}, 3, "Line 1 of t.csv has the unit m"],
    ["% Length unit,mm\n% t,x\n0,3\n", {}, 3, "has the unit mm"],
  ])("%j is named in a warning", async (text, keys, value, warning) => {
    const table = await read(text, ["x"], keys);
    expect(numbersOf(table)).toEqual([value]);
    expect(table.warnings).toEqual([expect.stringContaining(warning)]);
  });

  test.each([
    ["# x [m]\n# x [mm]\nt,x\n0,3\n", "is in m, and line 2 says mm"],
    ["# x - sag [mtr]\nt,x\n0,3\n", "mtr"],
  ])("%j is refused", async (text, cause) => {
    await expect(read(text).then(numbersOf)).rejects.toThrow(cause);
  });
});

const DAKOTA = `%eval_id  interface gap            x              response_fn_10 response_fn_11 
1        NO_ID     0.02           10             1.5            7              
2        NO_ID     0.03           30.00000000000 2.25418807e-07 8              
`;

test.each([
  ["COMSOL", "% Model,bush.mph\n% Version,COMSOL 6.2\n% x (m),force (N)\n10,100\n30,100\n"],
  [
    "COMSOL's text",
    "% Model:    bush.mph\n% x (m)      force (N)\n10           100\n% end\n30           100\n",
  ],
  ["one column behind %", "% Model,bush.mph\n% x (m)\n10\n30\n"],
  ["one column behind #", "# rig 2\n# x\n10\n30\n"],
  ["a mark without a space", "#x;y\n10;1\n30;1\n"],
  ["a mark in a cell of its own", "#\tx\ty\n10\t1\n30\t1\n"],
  ["a column called #", "#\tx\n1\t10\n2\t30\n"],
  ["a share beside its quantity", "% x,x\n1,10\n2,30\n"],
  ["units behind a mark", "# x,t\n# m,s\n10,0\n30,1\n"],
  ["Dakota", DAKOTA],
  ["a word that fills its width", "id   kind     x\n1    short    10\n2    verylong 30\n"],
  ["parts of a quantity", "# Time \tx(f) \tx \tx(s)\n1\t2\t10\t3\n1\t2\t30\t3\n"],
  ["a remark in brackets", "x (filtered),x [m]\n1,10\n2,30\n"],
  ["trailing marks", "t;x\n,5;10,\n1,5;30.\n"],
  ["a trailing comma in one column", "x, m\n10,\n30,0\n"],
])("%s is read as saved", async (_, text) => {
  const table = await read(text);
  expect(numbersOf(table)).toEqual([10, 30]);
  expect(table.warnings).toEqual([]);
});

test("a logger's numbers need no digit on one side of the mark", async () => {
  expect(numbersOf(await read("t;x\n0;16,\n1;,5\n2;-,25\n3;-7,\n"))).toEqual([16, 0.5, -0.25, -7]);
});

test("a part of a quantity is read by its whole header, and is not taken for the quantity", async () => {
  const parts = "Cd(f),Cd(r)\n0.2,0.11\n";
  expect(await measurements(parts, "Cd(r)")).toEqual([0.11]);
  expect(await measurements("Cd,Cd(f)\n0.31,0.2\n", "Cd(f)")).toEqual([0.2]);
  await expect(read(parts, ["Cd"])).rejects.toThrow("both Cd");
});

describe("rows that look like data", () => {
  test.each([
    "case;material;x\nidle;pom;20\nhot;pom;30\n\ncold;pom;\n",
    "case;material;y\nidle;pom;20\nhot;pom;30\n\ncold;pom;-5\n",
    "case;x\nidle;20\nhot;30\n\ncold;-40 (est.)\n",
    "case;x\nidle;20\nhot;30\n\ncold;tbd\n",
    "case;x\n1;20\n2;30\n\ncold;-40\n",
    "case;x\nidle;20\nhot;30\nMin;-40\nMax;30\n",
    "case;x\nidle;20\nhot;30\n\nMax;30\nMin;-40\n",
    "case;x\n1;20\n2;30\nMin;-40\nMax;30\n",
    "case;x\nidle;20\nhot;30\nMin load;20\nMax load;45\n",
    "case;material;x\nidle;pom;20\nhot;pom;30\nMax;pa6;30\n",
  ])("%j keeps them all", async (text) => {
    const table = await read(text, ["case", "material", "x"]);
    expect(table.leftOut).toEqual([]);
  });

  test.each([
    ["Min;20\nMax;30", [20, 30]],
    ["Min;19\nMax;30\nStd dev;7,07", [20, 30]],
    ["Mean;25\nMin;-40\nMax;30", [20, 30, -40, 30]],
  ])("of %j, the true summaries are left out", async (rows, values) => {
    expect(numbersOf(await read(`case;x\nidle;20\nhot;30\n${rows}\n`))).toEqual(values);
  });
});

describe("censored cells", () => {
  test.each([
    "x [mm]\n<0.006\n2\n\n>1000\n",
    "x, mm\n< 0,006\n2\n≥ 1000\n",
    "x\n<=0.006 mm\n<2 mm\n≥ 1 m\n",
    "Test 4\nid;x\n;mm\na;<0,006\nb;2\n\nc d;> 1000\n",
    "t x[mm]\n0 < 0.006\n1 2\n2 > 1000\n",
    "x [mm]    note\n< 0.006   m\n2         ok\n>1000     ok\n",
  ])("%j has three values", async (text) => {
    const table = await read(text);
    expect(apparentType(columnOf(table, "x"))).toBe("number");
    expect(numbersOf(table, "x", readReadings)).toEqual([6e-6, 0.002, 1]);
    expect(() => numbersOf(table)).toThrow(
      /censored .* only by calibrate and by a measured input with a fit/,
    );
  });

  test("in a workbook too, and they show the decimal mark", async () => {
    const workbook = await writeWorkbook([["x"], ["<2"], [3], [], [">4"]]).toBuffer();
    expect(numbersOf(await read(workbook), "x", readReadings)).toEqual([2, 3, 4]);
    expect(numbersOf(await read("x\ty\n1,250\t<0,5\n"))).toEqual([1.25]);
  });
});

describe("Windows-1250", () => {
  // 0xf8 is ř there, and ø in Windows-1252.
  const saved = (text) => tableFile(Buffer.from(text.replaceAll("ř", "\xf8"), "latin1"));
  const right = { encoding: "windows-1250" };
  const rows = (text, keys) => ({
    parameters: { převod: 1 },
    derived: { y: "převod * x" },
    driver: { type: "table", file: saved(text), ...keys },
  });

  test("in a header", async () => {
    const text = "x,Převod\n2,3\n";
    expect((await mistakesIn(rows(text)))[0].cause).toMatch(/not UTF-8/);
    expect(rowsOf(await run(rows(text, right)), "designs")[0].y).toBe(6);
    const { summary } = await run(rows(text, { encoding: "windows-1252" }));
    expect(summary.warnings.join()).toMatch(/"Pøevod" .* If it is "převod", .* not windows-1252/);
  });

  test("in a word", async () => {
    const words = (keys) => ({
      ...rows("x,kind\n2,Převod\n", keys),
      derived: { y: 'kind == "Převod" ? x : 0' },
    });
    expect((await mistakesIn(words()))[0].cause).toMatch(/not UTF-8/);
    expect(rowsOf(await run(words(right)), "designs")[0].y).toBe(2);
  });

  test.each(["case", "stav"])("in the name of a case, under %s", async (header) => {
    const file = saved(`${header},x\nPřevod,2\nklid,3\n`);
    const cases = (keys) => ({ cases: { file, ...keys }, derived: { y: "2 * x" }, driver: "grid" });
    expect((await mistakesIn(cases()))[0].cause).toMatch(/not UTF-8/);
    const { problem } = await loadToRun(cases(right));
    expect(problem.quantities.map(({ name }) => name)).toContain("y@Převod");
  });

  test("a table of runs that is UTF-8 after all says so", async () => {
    const table = tableFile("převod,y\n1,2\n2,4\n3,6\n");
    const model = { table, inputs: { převod: "" }, outputs: { y: "" }, ...right };
    const [{ mend }] = await mistakesIn({ model, parameters: { převod: 2 }, driver: "grid" });
    expect(mend).toContain("seems to be UTF-8");
  });
});
