import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { numberAxis, quantityAxis } from "../../src/findings/charting/axis.js";
import { binsOf } from "../../src/findings/scatter/charts.js";
import { scratch } from "../support.js";
import { reportOf, reportOfFile, shipped, textOf, WITH_MARKUP } from "./support.js";

const LINEAR = `
uncertain:
  a: { distribution: uniform, min: 0 mm, max: 1 mm }
  b: { distribution: uniform, min: 0 mm, max: 1 mm }
derived: { y: 3 * a + b }
`;

/** The position of each mark that stands for a design. */
function placesIn(svg) {
  const marks = [...svg.matchAll(/<path data-design="(\d+)" transform="translate\(([\d.]+),([\d.]+)\)"/g)];
  return marks.map(([, id, x, y]) => ({ id: Number(id), x: Number(x), y: Number(y) }));
}

describe("axes", () => {
  test("values over decades get a log axis, but not values spread evenly from almost 0", () => {
    expect(numberAxis("x", [1, 10, 100, 1000]).isLog).toBe(true);
    expect(numberAxis("x", [0.0001, 0.25, 0.5, 0.75, 1]).isLog).toBe(false);
    expect(numberAxis("x", [0, 10, 100, 1000]).isLog).toBe(false);
  });

  test("an infinity lies beyond the finite values and within the plot, and NaN nowhere", () => {
    const { place, ends } = numberAxis("x", [1, 2, Infinity, -Infinity, Number.NaN]);
    const places = [ends[0], place(-Infinity), 1, 2, place(Infinity), ends[1]];
    expect(places.every((each, index) => index === 0 || each > places[index - 1])).toBe(true);
    expect(place(Number.NaN)).toBeNull();
  });

  test.each([
    [[1e9, 1e9 + 1]],
    [[192.53, 192.53]],
    [[0, 0]],
    [[1e-30, 1e30]],
    [[-1.5e308, 1.5e308]],
    [[0, 5e-324]],
  ])("%j has a few distinct labels", (values) => {
    const { labelExpr } = numberAxis("x", values).encoding("x").axis;
    const labels = JSON.parse(labelExpr.slice(0, labelExpr.indexOf("]") + 1));
    expect(new Set(labels).size).toBe(labels.length);
    expect(labels.length).toBeGreaterThan(1);
    expect(labels.length).toBeLessThan(12);
  });

  test("values in SI are placed in the unit shown", () => {
    const problem = {
      quantities: [
        {
          name: "t",
          type: "number",
          unit: { text: "degC", factor: 1, offset: 273.15 },
          definition: { kind: "constant", value: 300 },
        },
      ],
    };
    const axis = quantityAxis(problem, 0, [293.15, 353.15]);
    expect(axis.place(353.15)).toBe(80);
    expect(axis.encoding("x").title).toBe("t [degC]");
  });
});

test("a histogram from quantiles has the distribution's own shares, and an edge on the limit", () => {
  // The triangular density 2x, whose share below x is x².
  const quantiles = Array.from({ length: 1001 }, (_, step) => Math.sqrt(step / 1000));
  const bins = binsOf(quantiles, 10, [0, 1], 0.33);
  expect(bins.some(({ from }) => from === 0.33)).toBe(true);
  for (const { from, to, share } of bins)
    expect(share).toBeCloseTo(Math.min(1, to) ** 2 - Math.max(0, from) ** 2, 3);
});

describe("charts are chosen by what ran", () => {
  test("three objectives on a grid: fronts with the knee, parallel coordinates and maps", async () => {
    const { chartNames, chart } = await reportOfFile(shipped("guide-sizing"));
    expect(chartNames).toEqual(
      expect.arrayContaining(["parallel", "map-frictionPath", "front-frictionPath-diameter"]),
    );
    const text = textOf(chart("front-frictionPath-diameter"));
    for (const part of ["frictionPath [km]", "diameter [mm]", "knee", "dominated", "infeasible"])
      expect(text).toContain(part);
  });

  test("one variable: a curve, with the limit in the axis's unit and the infeasible stretch shaded", async () => {
    const { chart } = await reportOf(`
variables: { x: { min: 1 in, max: 2 in } }
derived: { y: 2 * x }
units: { x: mm, y: mm }
constraints: [y <= 3 in]
driver: { type: grid, points: 5 }`);
    const svg = chart("curve-y");
    expect(textOf(svg)).toMatch(/Shaded: infeasible\..*76\.2 mm/);
    // The middle design meets the limit exactly, so the dashed line passes through it.
    const middle = placesIn(svg).sort((a, b) => a.x - b.x)[2];
    const limit = svg.match(/<line transform="translate\([\d.]+,([\d.]+)\)"[^>]*stroke-dasharray/)[1];
    expect(Number(limit)).toBeCloseTo(middle.y, 1);
  });

  test("infinite and invalid designs are drawn as such", async () => {
    const { chart } = await reportOf(`
model: guide
parameters: { diameter: 40 mm }
variables:
  force: { min: 50 N, max: 2000 N }
  radialClearance: { values: [-0.01 mm, 0.02 mm] }
outputs: [frictionPath]
driver: { type: grid }`);
    for (const name of ["map-frictionPath", "curve-frictionPath"]) {
      for (const part of ["∞", "log scale", "invalid"]) expect(textOf(chart(name))).toContain(part);
    }
  });

  test("samples: histogram and cumulative curve with the failing share, and ranked bars", async () => {
    const study = `${LINEAR}constraints: [y <= 2 mm]\ndriver: { type: monte-carlo, samples: 4096, sampling: sobol }`;
    const { chartNames, chart } = await reportOf(study);
    expect(chartNames).toEqual(["cumulative-y", "histogram-y", "spearman-y"]);
    // y is symmetric about 2 mm.
    const failing = textOf(chart("histogram-y")).match(/([\d.]+) % of all samples fail y <= 2 mm/)[1];
    expect(Math.abs(failing - 50)).toBeLessThan(0.5);
  });

  test("sobol, morris and local: indices, μ* against σ, and a tornado", async () => {
    const steps = "[{ type: sobol, samples: 4096 }, { type: morris }, { type: local }]";
    const { chartNames, chart } = await reportOf(`${LINEAR}driver: ${steps}`);
    expect(chartNames).toEqual(
      expect.arrayContaining(["1-sobol-y", "2-morris-y", "2-mu-star-y", "3-tornado-y"]),
    );
    // The shares of the variance are 9/10 and 1/10.
    const labels = textOf(chart("1-sobol-y"))
      .match(/\b0\.\d{3}\b/g)
      .map(Number);
    expect(labels.map((label) => Number(label.toFixed(1)))).toEqual([0.9, 0.9, 0.1, 0.1]);
    expect(textOf(chart("2-morris-y"))).toMatch(/μ\*.*\[mm\].*σ.*\[mm\]/);
  });

  test("a search converges, and a calibration compares measured with fitted", async () => {
    const search =
      "variables: { x: { min: -1, max: 2 } }\nderived: { y: x^2 }\nobjectives: [{ minimize: y }]";
    expect((await reportOf(`${search}\ndriver: { type: nelder-mead }`)).chartNames).toEqual(["convergence"]);
    const { chartNames } = await reportOfFile(shipped("guide-calibration"));
    expect(chartNames).toEqual(["fit-frictionPath", "residuals-frictionPath"]);
  });

  test("a table: the output against each input, and the rows' own labels", async () => {
    const folder = scratch({
      "rows.csv": "part,x [mm]\nfirst,1\nsecond,2\n",
      "study.yaml":
        "variables: { x: { min: 0 mm, max: 3 mm } }\nderived: { y: 2 * x }\ndriver: { type: table, file: rows.csv }",
    });
    const { chartNames, page } = await reportOfFile(join(folder, "study.yaml"));
    expect(chartNames).toEqual(["designs-x"]);
    expect(textOf(page)).toContain("first 1 2 second 2 4");
  });

  test("the roller screw: KPF against starts and the region of grip, for both supports", async () => {
    const { chartNames } = await reportOfFile(shipped("roller-screw-threads"));
    expect(chartNames).toEqual(expect.arrayContaining(["kpf-nut", "kpf-screw", "grip-nut", "grip-screw"]));
  });
});

test("markup in a listed value stays text in the SVG", async () => {
  const svg = (await reportOf(WITH_MARKUP)).chart("map-y");
  expect(svg).not.toContain("<i>");
  expect(textOf(svg)).toContain("<i>&lt;</text>");
});

test("names that differ only in case, or not in ASCII, get files of their own", async () => {
  const { chartNames } = await reportOf(`
variables: { x: { min: 1, max: 2 } }
derived: { h: x, H: 2 * x, σ: 3 * x, τ: 4 * x }
driver: { type: grid, points: 2 }`);
  expect(new Set(chartNames.map((name) => name.toLowerCase())).size).toBe(4);
});
