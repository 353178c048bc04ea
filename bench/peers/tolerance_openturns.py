"""The guide tolerance study in OpenTURNS, with its compiled symbolic function.

Its arguments are the number of samples, and how many it draws at a time. It ranks only the first such block.
"""
import json
import math
import sys

import openturns as ot

LEVELS = [0.001, 0.01, 0.05, 0.5, 0.95, 0.99, 0.999]
MODULUS = 1 / ((1 - 0.4**2) / 6500 + (1 - 0.3**2) / 210000)

FORMULA = f"""
var clearance := (bore - rod) / 2;
var sine2 := force / ({100 * math.pi * MODULUS} * clearance);
var cosine := sqrt(1 - sine2);
var stress := friction * {MODULUS / 40} * clearance * (1 + cosine) * sqrt(sine2) / cosine;
var bush := 1.1e10 * (0.05 / (stress - 0.05))^1.9;
var rodWear := if(stress > 0.1, 0.2 * bush / (2.2e12 * (0.1 / (stress - 0.1))^2.1), 0);
var growth := stress * 0.00095 * (rodWear - 1) / (clearance * (stress - 0.05));
path := bush * 0.5e-6 * ((1 + growth)^(-0.9) - 1) / (-0.9 * growth);
"""


def inspected(lower: float, upper: float) -> ot.TruncatedNormal:
    return ot.TruncatedNormal((lower + upper) / 2, (upper - lower) / 6, lower, upper)


def main(total: int, block: int) -> None:
    marginals = [inspected(0, 0.062), inspected(-0.142, -0.080), ot.Normal(1000, 50), ot.Normal(0.09, 0.005)]
    inputs = ot.ComposedDistribution(marginals)
    model = ot.SymbolicFunction(["bore", "rod", "force", "friction"], ["path"], FORMULA)
    first = inputs.getSample(block)
    paths = model(first)
    first.stack(paths)
    for _ in range(1, total // block):
        paths.add(model(inputs.getSample(block)))

    correlations = first.computeSpearmanCorrelation()
    result = {
        "spearman": [correlations[4, index] for index in range(4)],
        "mean": paths.computeMean()[0],
        "sd": paths.computeStandardDeviation()[0],
        "yield": paths.computeEmpiricalCDF([600], True),
        "quantiles": [point[0] for point in paths.computeQuantilePerComponent(LEVELS)],
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]))
