"""Evaluations that SciPy's optimisers take to reach an accuracy, for each seed; null where they never do."""

import json
import sys
import warnings

import numpy as np
from scipy.optimize import NonlinearConstraint, differential_evolution, minimize, rosen

SEEDS, BUDGET = int(sys.argv[1]), 50_000
warnings.simplefilter("ignore")


class Stop(Exception):
    pass


def count_until(target, objective, solve, is_feasible=lambda x: True):
    """Counts distinct designs, as tribopt does, also those of which only the constraints are computed."""
    designs = set()
    reached = []

    def counted(function):
        def call(x):
            designs.add(x.tobytes())
            if objective(x) <= target and is_feasible(x):
                reached.append(len(designs))
            if reached or len(designs) >= BUDGET:
                raise Stop
            return function(x)

        return call

    try:
        solve(counted)
    except Stop:
        pass
    return reached[0] if reached else None


def simplex(size):
    start = np.resize([-1.2, 1.0], size)
    options = {"adaptive": True, "xatol": 1e-12, "fatol": 1e-14, "maxfev": BUDGET, "maxiter": BUDGET}
    solve = lambda counted: minimize(counted(rosen), start, method="Nelder-Mead", options=options)
    return [count_until(1e-8, rosen, solve)]


def evolution(target, objective, bounds, margins=None, **options):
    def run(seed):
        def solve(counted):
            constraints = NonlinearConstraint(counted(margins), 0, np.inf) if margins else ()
            # With its default tolerance it would stop short of the accuracy.
            differential_evolution(
                counted(objective), bounds, constraints=constraints, seed=seed, tol=1e-10, **options
            )

        return count_until(target, objective, solve, lambda x: not margins or min(margins(x)) >= 0)

    return [run(seed) for seed in range(1, SEEDS + 1)]


def rastrigin(x):
    return float(np.sum(10 + (x - 1.3) ** 2 - 10 * np.cos(2 * np.pi * (x - 1.3))))


def vessel_cost(x):
    shell, head, r, l = x[0] / 16, x[1] / 16, x[2], x[3]
    return 0.6224 * shell * r * l + 1.7781 * head * r**2 + 3.1661 * shell**2 * l + 19.84 * shell**2 * r


def vessel_margins(x):
    shell, head, r, l = x[0] / 16, x[1] / 16, x[2], x[3]
    return [shell - 0.0193 * r, head - 0.00954 * r, np.pi * r**2 * (l + 4 / 3 * r) / 1296000 - 1]


vessel_bounds = [(1, 99), (1, 99), (10, 200), (10, 200)]
counts = {f"rosenbrock{size}": simplex(size) for size in (2, 5, 10)}
counts["rastrigin5"] = evolution(1e-8, rastrigin, [(-5.12, 5.12)] * 5)
counts["pressureVessel"] = evolution(
    6059.714335 * (1 + 1e-5), vessel_cost, vessel_bounds, vessel_margins, integrality=[1, 1, 0, 0]
)
print(json.dumps(counts))
