"""Evaluations that SciPy's SLSQP takes to come within 1e-5 of an optimum, from each start; null where it never does."""

import json
import re
import sys
import warnings

import numpy as np
from scipy.optimize import minimize

warnings.simplefilter("ignore")
FUNCTIONS = {"sqrt": np.sqrt, "sin": np.sin, "exp": np.exp, "pi": np.pi}
# SLSQP ends a little outside its constraints, so this much of a violation is forgiven.
FORGIVEN = 1e-6


def compiled(text, names):
    return eval(f"lambda {', '.join(names)}: {text.replace('^', '**')}", dict(FUNCTIONS))


def margin_texts(constraint):
    parts = re.split("(<=|>=)", constraint)
    for left, sign, right in zip(parts[0::2], parts[1::2], parts[2::2]):
        yield f"({right}) - ({left})" if sign == "<=" else f"({left}) - ({right})"


def count_from(start, study, optimum):
    """Counts distinct designs, as tribopt does, differences included."""
    names = list(study["variables"])
    cost = compiled(study["derived"]["f"], names)
    margins = compiled(f"[{', '.join(t for each in study['constraints'] for t in margin_texts(each))}]", names)
    designs, reached = set(), []

    def counted(function):
        def call(x):
            designs.add(x.tobytes())
            if cost(*x) <= optimum + 1e-5 * abs(optimum) and min(margins(*x)) >= -FORGIVEN:
                reached.append(len(designs))
            return function(*x)

        return call

    bounds = [(each["min"], each["max"]) for each in study["variables"].values()]
    constraints = {"type": "ineq", "fun": counted(margins)}
    options = {"ftol": 1e-12, "maxiter": 300}
    minimize(counted(cost), start, method="SLSQP", bounds=bounds, constraints=constraints, options=options)
    return reached[0] if reached else None


with open(sys.argv[1]) as file:
    problems = json.load(file)
print(json.dumps([[count_from(start, each["study"], each["optimum"]) for start in each["starts"]] for each in problems]))
