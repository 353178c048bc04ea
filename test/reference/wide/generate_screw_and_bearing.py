"""Writes the wide rows of bearing-life and of the roller screw as made: generate_screw_and_bearing.py FOLDER ROWS.

Like generate.py, it shares no code with tribopt. Lengths are in mm, loads in kN, speeds in rpm.
"""
import sys
from fractions import Fraction
from math import sqrt

from scipy.stats import weibull_min

sys.dont_write_bytecode = True
from generate import Impossible, draw, pick, require, roller_screw, shown, whole, write

# The life's exponent; A, B below and from a viscosity ratio of 0.4; and the three exponents of the life factor.
ELEMENTS = {
    "ball": (3, 2.5671, 2.2649, 1.9987, 0.83, 1 / 3, -9.3),
    "roller": (10 / 3, 1.5859, 1.3993, 1.2348, 1, 0.4, -9.185),
}


def bearing_life():
    rating = draw(0.5, 5000)
    x = {
        "element": pick(*ELEMENTS), "dynamicRating [kN]": rating, "fatigueLimit [kN]": round(rating * draw(0.01, 0.2), 5),
        "load [kN]": round(rating * draw(0.005, 0.5), 5), "speed [rpm]": pick(draw(2, 50000), draw(2, 50000), 1000),
        "pitchDiameter [mm]": draw(8, 1500), "kinematicViscosity [cSt]": draw(1, 500),
        "contamination": pick(0, 1, draw(0.05, 1), draw(0.05, 1), draw(0.05, 1)),
        "survival": pick(0.1, 0.5, 0.9, 0.97, 0.9995, 0.99999),
    }
    element, _, limit, load, speed, diameter, viscosity, cleanliness, survival = x.values()
    p, a, thin, thick, inner, reserve, outer = ELEMENTS[element]
    rated = 45000 / speed**0.83 / sqrt(diameter) if speed < 1000 else 4500 / sqrt(speed * diameter)
    kappa = viscosity / rated
    require(kappa >= 0.1)
    b, c = (thin, 0.054381) if kappa < 0.4 else (thick, 0.19087) if kappa < 1 else (thick, 0.071739)
    bracket = 1 - (a - b / min(kappa, 4) ** c) ** inner * (cleanliness * limit / load) ** reserve
    factor = min(50, 0.1 * bracket**outer) if bracket > 0 else 50
    basic = (rating / load) ** p * 1e6 / (60 * speed)
    lives = weibull_min(1.5, loc=0.05, scale=0.95 / weibull_min(1.5).isf(0.9))
    return x, {
        "ratedViscosity [cSt]": rated, "viscosityRatio": kappa, "basicLife [h]": basic, "lifeFactor": factor,
        "life [h]": lives.isf(survival) * factor * basic,
    }


def roller_screw_as_made():
    x, nominal = roller_screw()
    ideal, grips = nominal["idealKpf [mm/rev]"], nominal["frictionParameter"] < 1
    is_bearing = abs(ideal) < 1e-9
    # Bearings and drives without grip are rare, so most of the others are dropped.
    require(is_bearing or not grips or whole(1, 5) == 1)
    screw, roller, nut = (pick(0, whole(-200, 200), whole(-10, 10)) for _ in range(3))
    x.update({"screwDeviation [um]": screw, "rollerDeviation [um]": roller, "nutDeviation [um]": nut})
    k, z2, d1 = x["diameterRatio"], x["rollerStarts"], Fraction(x["screwDiameter [mm]"])
    d2 = d1 / k
    on_nut = x["support"] == "nut"
    m, starts, dw, error = (k + 2, (k + 2) * z2, d1, screw) if on_nut else (k, -k * z2, d1 + 2 * d2, nut)
    made_w, made_2 = dw + Fraction(error, 1000), d2 + Fraction(roller, 1000)
    change = made_w / (made_w + m * made_2) - dw / (dw + m * d2)
    gain = x["pitch [mm]"] * (starts - x["workingStarts"]) * float(change) if grips else 0
    y = {name: nominal[name] + gain for name in ("kpf [mm/rev]", "idealKpf [mm/rev]", "overrunKpf [mm/rev]")}
    kpf, _, overrun = y.values()
    y["travelError"] = 0 if is_bearing else (kpf - ideal) / ideal
    y["drift"] = 0 if is_bearing else (overrun - kpf) / ideal
    return x, y


if __name__ == "__main__":
    folder, count = sys.argv[1], int(sys.argv[2])
    for name, model in (("bearing-life", bearing_life), ("roller-screw.as-made", roller_screw_as_made)):
        rows = []
        while len(rows) < count:
            try:
                rows.append(model())
            except Impossible:
                pass
        write(f"{folder}/{name}.inputs.csv", [inputs for inputs, _ in rows])
        write(f"{folder}/{name}.outputs.csv", [{key: shown(value) for key, value in y.items()} for _, y in rows])
