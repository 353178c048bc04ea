const UNIT = { min: -1, max: 1 };
const SCATTER = { distribution: "normal", mean: 0.2, sd: 0.1 };
const SEARCH = { variables: { x: UNIT, y: UNIT }, objectives: [{ minimize: "f" }] };
const SAMPLING = { uncertain: { x: SCATTER, y: SCATTER } };

/** A small study of f(x, y) for each driver; a test gives it a model. */
export const DRIVER_STUDIES = {
  grid: { ...SEARCH, driver: { type: "grid", points: 6 } },
  "nelder-mead": { ...SEARCH, driver: { type: "nelder-mead", starts: 2, maxEvaluations: 40 } },
  "differential-evolution": {
    ...SEARCH,
    driver: { type: "differential-evolution", population: 8, maxEvaluations: 40 },
  },
  sqp: { ...SEARCH, driver: { type: "sqp", starts: 2, maxEvaluations: 40 } },
  bayesian: { ...SEARCH, driver: { type: "bayesian", maxEvaluations: 16, batch: 2 } },
  nsga2: {
    ...SEARCH,
    objectives: [{ minimize: "f" }, { maximize: "x" }],
    driver: { type: "nsga2", population: 8, maxEvaluations: 40 },
  },
  "monte-carlo": { ...SAMPLING, constraints: ["f <= 0.1"], driver: { type: "monte-carlo", samples: 40 } },
  reliability: {
    ...SAMPLING,
    constraints: ["f <= 0.1"],
    driver: { type: "reliability", maxEvaluations: 40 },
  },
  sobol: { ...SAMPLING, driver: { type: "sobol", samples: 16 } },
  "polynomial-chaos": { ...SAMPLING, driver: { type: "polynomial-chaos", samples: 20 } },
  morris: { ...SAMPLING, driver: { type: "morris", trajectories: 8 } },
  stack: { ...SAMPLING, constraints: ["f <= 0.1"], driver: "stack" },
  "calibrate, and then samples of the fit": {
    variables: { y: { min: 0, max: 1 } },
    parameters: { x: 0.5 },
    outputs: ["f"],
    driver: [
      { type: "calibrate", file: "measured.csv", starts: 1 },
      { type: "monte-carlo", samples: 10 },
    ],
  },
  allocate: {
    stacks: {
      gap: {
        rows: [
          { name: "a", nominal: "1.3 mm", tolerance: "0.1 mm" },
          { name: "b", nominal: "1 mm", class: "h12", direction: -1 },
        ],
      },
    },
    derived: { x: "gap / (1 mm)", y: 0.2 },
    constraints: ["f <= 0.5"],
    driver: ["allocate", { type: "monte-carlo", samples: 10 }],
  },
  local: { ...SAMPLING, driver: "local" },
  table: { driver: { type: "table", file: "points.csv" } },
  calibrate: {
    variables: { y: { min: 0, max: 1 } },
    driver: { type: "calibrate", file: "measured.csv", starts: 1 },
  },
  "a search on statistics, and then samples": {
    variables: { x: { values: [0, 0.2, 0.4] } },
    uncertain: { y: SCATTER },
    derived: { average: "mean(f)" },
    objectives: [{ minimize: "average" }],
    outputs: ["f"],
    innerSamples: 8,
    driver: ["grid", { type: "monte-carlo", samples: 10 }],
  },
};

export const TABLES = {
  "points.csv": `x,y\n${Array.from({ length: 30 }, (_, row) => `${row / 10},${row % 4}\n`).join("")}`,
  "measured.csv": "x,f\n0,0.26\n0.5,0.39\n1,1.06\n",
};
