"""The guide tolerance study as a careful NumPy script: the same statistics, in blocks that fit the cache.

It does less than tribopt: its rank correlations use the first 100,000 samples only, and it writes no samples.
"""
import json
import sys

import numpy as np

BLOCK = 8192
RANKED = 100_000
LEVELS = [0.001, 0.01, 0.05, 0.5, 0.95, 0.99, 0.999]
MODULUS = 1 / ((1 - 0.4**2) / 6500 + (1 - 0.3**2) / 210000)


def inspected(rng: np.random.Generator, lower: float, upper: float, count: int) -> np.ndarray:
    """Normal between the limits, which lie at 3 sd; parts outside them are drawn again."""
    z = rng.standard_normal(count)
    outside = np.flatnonzero(np.abs(z) > 3)
    while outside.size:
        z[outside] = rng.standard_normal(outside.size)
        outside = outside[np.abs(z[outside]) > 3]
    return (lower + upper) / 2 + z * ((upper - lower) / 6)


def friction_path(force: np.ndarray, friction: np.ndarray, clearance: np.ndarray) -> np.ndarray:
    """In km, for a 40 mm rod and the model's defaults; N, mm and MPa within."""
    sine_squared = force / (100 * np.pi * MODULUS) / clearance
    cosine = np.sqrt(1 - sine_squared)
    stress = friction * (MODULUS / 40) * clearance * (1 + cosine) * np.sqrt(sine_squared) / cosine
    excess = np.maximum(stress - 0.05, 0)
    bush = 1.1e10 * (0.05 / excess) ** 1.9
    base = 2.2e12 * (0.1 / np.maximum(stress - 0.1, 0)) ** 2.1
    growth = stress * (0.0019 * 0.5) * (0.2 * bush / base - 1) / (clearance * excess)
    path = bush * (0.5e-6 / -0.9) * ((1 + growth) ** -0.9 - 1) / growth
    return np.where((excess > 0) & (growth > -1), path, np.inf)


def ranks(values: np.ndarray) -> np.ndarray:
    result = np.empty(values.size)
    result[np.argsort(values)] = np.arange(values.size)
    return result


def main(total: int) -> None:
    rng = np.random.default_rng(1)
    paths = np.empty(total)
    first_inputs = []
    for start in range(0, total, BLOCK):
        count = min(BLOCK, total - start)
        bore = inspected(rng, 0, 0.062, count)
        rod = inspected(rng, -0.142, -0.080, count)
        force = rng.normal(1000, 50, count)
        friction = rng.normal(0.09, 0.005, count)
        paths[start : start + count] = friction_path(force, friction, (bore - rod) / 2)
        if start < RANKED:
            first_inputs.append(np.stack([bore, rod, force, friction]))

    inputs = np.concatenate(first_inputs, axis=1)
    path_ranks = ranks(paths[: inputs.shape[1]])
    result = {
        "spearman": [np.corrcoef(ranks(column), path_ranks)[0, 1] for column in inputs],
        "mean": paths.mean(),
        "sd": paths.std(ddof=1),
        "min": paths.min(),
        "max": paths.max(),
        "yield": np.count_nonzero(paths >= 600) / total,
        "quantiles": np.quantile(paths, LEVELS, overwrite_input=True).tolist(),
    }
    print(json.dumps(result))


if __name__ == "__main__":
    with np.errstate(divide="ignore", invalid="ignore"):
        main(int(float(sys.argv[1])))
