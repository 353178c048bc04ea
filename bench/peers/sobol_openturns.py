"""Sobol indices of the guide tolerance study in OpenTURNS: Sobol points, Saltelli's estimator, asymptotic intervals."""
import json
import sys

import openturns as ot

from tolerance_openturns import FORMULA, inspected


def main(base_size: int) -> None:
    ot.ResourceMap.SetAsString("SobolIndicesExperiment-SamplingMethod", "QMC")
    marginals = [inspected(0, 0.062), inspected(-0.142, -0.080), ot.Normal(1000, 50), ot.Normal(0.09, 0.005)]
    names = ["bore", "rod", "force", "friction"]
    design = ot.SobolIndicesExperiment(ot.ComposedDistribution(marginals), base_size).generate()
    paths = ot.SymbolicFunction(names, ["path"], FORMULA)(design)
    analysis = ot.SaltelliSensitivityAlgorithm(design, paths, base_size)
    analysis.setUseAsymptoticDistribution(True)
    intervals = [analysis.getFirstOrderIndicesInterval(), analysis.getTotalOrderIndicesInterval()]
    result = {
        "first": dict(zip(names, analysis.getFirstOrderIndices())),
        "total": dict(zip(names, analysis.getTotalOrderIndices())),
        "intervals": [[list(each.getLowerBound()), list(each.getUpperBound())] for each in intervals],
    }
    print(json.dumps(result))


if __name__ == "__main__":
    main(int(sys.argv[1]))
