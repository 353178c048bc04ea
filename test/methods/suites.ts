// The drivers of each conformance suite. suites.test.ts holds these lists to the registry.

/** Each driver for a budget, and how near to the optimum of a range of 1 it must come with 2000 evaluations. */
export const SEARCHES = {
  grid: { accuracy: 0.03, with: (budget) => ({ points: Math.max(2, Math.floor(Math.sqrt(budget))) }) },
  "monte-carlo": { accuracy: 0.06, with: (samples) => ({ samples }) },
  "nelder-mead": { accuracy: 1e-5, with: (maxEvaluations) => ({ maxEvaluations }) },
  sqp: { accuracy: 1e-5, with: (maxEvaluations) => ({ maxEvaluations }) },
  // It is made for tens of evaluations, and thinks before each. The test of interruption needs more than 50.
  bayesian: {
    accuracy: 2e-3,
    with: (budget) => ({ maxEvaluations: budget > 4000 ? budget : Math.min(budget, 30) }),
  },
  nsga2: { accuracy: 5e-3, with: (maxEvaluations) => ({ maxEvaluations }) },
  "differential-evolution": { accuracy: 1e-5, with: (maxEvaluations) => ({ maxEvaluations }) },
};

const sampled = (sampling) => (size) => ({ type: "monte-carlo", samples: size, sampling });
/** Each makes a driver of about `size` evaluations, for two inputs. */
export const ANALYSES = {
  random: sampled("random"),
  "latin-hypercube": sampled("latin-hypercube"),
  "sobol points": sampled("sobol"),
  sobol: (size) => ({ type: "sobol", samples: size / 4 }),
  // It is made for tens of runs.
  "polynomial-chaos": (size) => ({ type: "polynomial-chaos", samples: Math.min(size, 40) }),
  morris: (size) => ({ type: "morris", trajectories: Math.floor(size / 3) }),
  stack: () => ({ type: "stack" }),
  local: () => ({ type: "local" }),
};
/** These neither search nor rank inputs by sampling, and each has a test file of its own. */
export const WITH_OWN_SUITE = ["table", "calibrate", "reliability", "allocate"];
