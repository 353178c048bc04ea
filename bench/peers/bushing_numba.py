"""The bushing tolerance study as a plain Numba script: Newton's method for each sample, on all cores.

A POM bush in a steel housing on a steel rod, at 20 degC and without tilt. Lengths are in mm, stresses in MPa.
It does less than tribopt: it gives no rank correlations or intervals, checks no limits, and writes no samples.
"""
import json
import math
import sys

import numpy as np
from numba import njit, prange

RADIUS, LENGTH, WALL = 10.0, 25.0, 2.0
MODULUS, POISSON = 2620.0, 0.35
DISTANCE = 100e3  # in m, as the wear factor is in mm^3/(N*m)
LEVELS = [0.01, 0.5, 0.99]
# Newton's method doubles the digits in each step, so a step this small leaves an error near 1e-12.
LAST_STEP = 1e-6

# The compliance of a half-space, per radian of half-angle.
HALF_BUSH = 3 * math.pi / 8 * RADIUS * (1 - POISSON**2) / MODULUS
HALF_STEEL = 3 * math.pi / 8 * RADIUS * (1 - 0.3**2) / 210000
# That of a thin layer is CONFINED + FLOW / half-angle.
LAYER = WALL * (1 + POISSON) / (MODULUS * (1 - POISSON))
CONFINED = LAYER * (1 - 2 * POISSON)
FLOW = LAYER * 0.6 * POISSON**2 * WALL / RADIUS


@njit(cache=True)
def overlap(angle):
    """G = angle / cos(angle) - sin(angle), and its slope."""
    sine, cosine = math.sin(angle), math.cos(angle)
    return angle / cosine - sine, sine * (angle + sine * cosine) / cosine**2


@njit(cache=True)
def rough_angle(area):
    """Nearly the root of G = area. G starts as 2/3 of the angle's cube, and has a pole at a right angle."""
    return (1 / (2 / (3 * area) + (2 / math.pi) ** 3)) ** (1 / 3)


@njit(cache=True)
def compliance(angle):
    """How far wall, rod and housing give way under unit pressure, and its slope."""
    half = HALF_BUSH * angle
    thin = CONFINED + FLOW / angle
    wall = thin * half / math.sqrt(thin**2 + half**2)
    wall_slope = wall**3 * (HALF_BUSH / half**3 - FLOW / (angle**2 * thin**3))
    share = 1 - HALF_STEEL / HALF_BUSH
    return share * wall + 2 * HALF_STEEL * angle, share * wall_slope + 2 * HALF_STEEL


@njit(cache=True)
def contact_pressure(force, clearance):
    load = force / (LENGTH * RADIUS * clearance)
    angle = rough_angle(load * CONFINED)
    for _ in range(50):
        area, area_slope = overlap(angle)
        give, give_slope = compliance(angle)
        step = (area - load * give) / (area_slope - load * give_slope)
        angle -= step
        if abs(step) < LAST_STEP:
            break
    return clearance * (1 / math.cos(angle) - 1) / compliance(angle)[0]


@njit(cache=True)
def wear_depth(volume, clearance):
    wanted = volume / (LENGTH * RADIUS * clearance)
    angle = rough_angle(wanted)
    for _ in range(50):
        area, slope = overlap(angle)
        step = (area - wanted) / slope
        angle -= step
        if abs(step) < LAST_STEP:
            break
    return clearance * (1 / math.cos(angle) - 1)


@njit(parallel=True, cache=True)
def evaluate(clearance, force, wear_factor):
    pressure, play = np.empty(force.size), np.empty(force.size)
    for i in prange(force.size):
        pressure[i] = contact_pressure(force[i], clearance[i])
        play[i] = 2 * clearance[i] + wear_depth(wear_factor[i] * force[i] * DISTANCE, clearance[i])
    return pressure, play


def lognormal(rng: np.random.Generator, mean: float, sd: float, count: int) -> np.ndarray:
    """The mean and sd are those of the value, not of its logarithm."""
    variance = math.log1p((sd / mean) ** 2)
    return rng.lognormal(math.log(mean) - variance / 2, math.sqrt(variance), count)


def statistics(values: np.ndarray) -> dict:
    return {
        "mean": values.mean(),
        "sd": values.std(ddof=1),
        "quantiles": np.quantile(values, LEVELS, overwrite_input=True).tolist(),
    }


def main(count: int) -> None:
    rng = np.random.default_rng(1)
    clearance = rng.normal(0.05, 0.006, count)
    force = rng.normal(200, 20, count)
    wear_factor = lognormal(rng, 1.31e-6, 0.4e-6, count)
    pressure, play = evaluate(clearance, force, wear_factor)
    print(json.dumps({"contactPressure": statistics(pressure), "play": statistics(play)}))


if __name__ == "__main__":
    main(int(float(sys.argv[1])))
