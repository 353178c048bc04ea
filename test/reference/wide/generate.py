"""Writes MODEL.inputs.csv and MODEL.outputs.csv over wide ranges: generate.py FOLDER ROWS. Needs NumPy and SciPy.

It shares no code with tribopt, and takes the long way where tribopt takes a short one: root finding for the contact
angle, quadrature for every integral, and a scan of the whole path of contact. Lengths are in mm, stresses in MPa.
"""
import csv
import sys
from math import acos, asin, atan, atan2, cos, degrees, exp, hypot, inf, log, log10, pi, radians, sin, sqrt, tan

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import beta

rng = np.random.default_rng(286)
# E, nu, B, m, tau0
MATERIALS = {
    "dk6": (6500, 0.4, 1.1e10, 1.9, 0.05),
    "dk6-printed": (6500, 0.4, 1.2e11, 1.9, 0.05),
    "steel-45": (210000, 0.3, 2.2e12, 2.1, 0.1),
    "steel-45-tempered": (210000, 0.3, 1.2e9, 0.25, 0.1),
    "steel-40hn-tempered": (210000, 0.3, 1.4e9, 0.17, 0.1),
}
FORMULAS = {
    "grubin": (1.95, 0.73, 0.73, -0.091),
    "dowson-higginson": (1.6, 0.6, 0.7, -0.13),
    "krzeminski-freda": (1.63, 0.61, 0.7, -0.12),
    "dowson": (2.65, 0.54, 0.7, -0.13),
}


class Impossible(Exception):
    pass


def require(condition):
    if not condition:
        raise Impossible


def draw(low, high):
    """Log-uniform, to three digits, and now and then an end of the range."""
    if rng.random() < 0.15:
        return pick(low, high)
    return float(f"{exp(rng.uniform(log(low), log(high))):.3g}")


def pick(*options):
    return options[rng.integers(len(options))]


def whole(low, high):
    return int(rng.integers(low, high + 1))


def integral(function, low, high):
    return quad(function, low, high, epsabs=0, epsrel=1e-10, limit=400)[0]


def root(function, low, high):
    require(function(low) * function(high) < 0)
    return brentq(function, low, high, xtol=1e-15, rtol=1e-14)


def reduced_modulus(one, two):
    return 1 / ((1 - one[1] ** 2) / one[0] + (1 - two[1] ** 2) / two[0])


def resistance(material, stress):
    _, _, b, m, threshold = material
    return b * (threshold / (stress - threshold)) ** m if stress > threshold else inf


def shape(angle):
    return cos(angle / 4) ** 2 * tan(angle / 2)


def one_point(load, radius, clearance, modulus):
    angle = root(lambda a: 4 * pi * modulus * cos(a / 4) ** 2 * clearance * sin(a / 4) ** 2 - load, 0, radians(80))
    return angle, modulus / radius * clearance * shape(angle)


def exact(load, radius, clearance, bore, shaft, terms=48):
    (g1, k1), (g2, k2) = [(e / (2 * (1 + nu)) * radius, 3 - 4 * nu) for e, nu, *_ in (bore, shaft)]
    c1 = ((1 + k1) / g1 + (1 + k2) / g2) / (8 * pi)
    c2 = ((1 - k1) / g1 - (1 - k2) / g2) / 4
    c3 = (1 + k1) / g1 / (8 * pi)
    c4 = (k1 / g1 + 1 / g2) / (2 * pi)
    order = 2 * np.arange(terms) + 1
    theta = (np.arange(terms)[:, None] + 0.5) * pi / (2 * terms)
    fine = (np.arange(400)[:, None] + 0.5) * pi / 400

    def solve(angle):
        b = tan(angle / 2)
        x, y = b * np.cos(theta), b * np.cos(fine)
        weighted = np.sin(order * fine) * np.sin(fine) * 2 * b / (1 + y**2) * pi / 400
        plain, cosine = weighted.sum(0), (weighted * np.cos(2 * np.arctan(y))).sum(0)
        basis = np.sin(order * theta)
        matrix = c1 * pi * (1 + x**2) / b * order * basis / np.sin(theta) - c2 * basis - c3 * plain
        matrix -= c4 * np.cos(2 * np.arctan(x)) * cosine
        a = np.linalg.solve(matrix, np.full(terms, clearance / radius**2))
        return radius * a @ cosine, a @ np.sin(order * pi / 2)

    angle = root(lambda a: 1 / solve(a)[0] - 1 / load, 1e-4, radians(110))
    return angle, solve(angle)[1]


def guide():
    bush_name, base_name = pick(
        ("dk6", "steel-45"), ("dk6-printed", "steel-45"), ("steel-45", "dk6"), ("steel-40hn-tempered", "steel-45-tempered")
    )
    x = {
        "force [N]": draw(200, 30000), "bushLength [mm]": draw(20, 150), "baseLength [mm]": draw(200, 2000),
        "diameter [mm]": draw(10, 120), "radialClearance [mm]": draw(0.002, 0.3), "friction": draw(0.03, 0.3),
        "allowedWear [mm]": draw(0.05, 1), "bush": bush_name, "base": base_name, "contact": pick("one-point", "exact"),
        "wearRateIndex": pick(0, 0.0019, 0.004), "angleGrowthIndex": pick(0, 0.005),
    }
    force, length, base_length, diameter, gap, f, depth, _, _, contact, rate, growth = x.values()
    bush, base = MATERIALS[bush_name], MATERIALS[base_name]
    if contact == "exact":
        angle, p0 = exact(force / length, diameter / 2, gap, bush, base)
    else:
        angle, p0 = one_point(force / length, diameter / 2, gap, reduced_modulus(bush, base))
    both = f * p0 > max(bush[4], base[4])
    relative = length / base_length * resistance(bush, f * p0) / resistance(base, f * p0) if both else 0
    worn = root(lambda a: sin(a / 4) ** 2 * (gap + growth * depth * (relative - 1)) - sin(angle / 4) ** 2 * gap, 0, pi)

    def pressure(h):
        return p0 * (1 + rate * (relative - 1) * h / gap * shape(worn) / shape(angle))

    require(pressure(depth) > 0)
    wears = f * min(p0, pressure(depth)) > bush[4]
    path = integral(lambda h: resistance(bush, f * pressure(h)), 0, depth) if wears else inf
    return x, {
        "halfAngle [deg]": degrees(angle), "contactPressure [MPa]": p0, "frictionPath [km]": path / 1e6,
        "baseWear [mm]": relative * depth, "wornHalfAngle [deg]": degrees(worn), "wornPressure [MPa]": pressure(depth),
    }


def journal():
    x = {
        "lineLoad [N/mm]": draw(1, 20000), "diameter [mm]": draw(12, 300), "radialClearance [mm]": draw(0.005, 20),
        "friction": draw(0.02, 0.3), "speed [m/s]": draw(0.1, 10), "allowedWear [mm]": draw(0.01, 5.5),
        "shaft": pick("steel-45-tempered", "steel-45"), "sleeve": pick("steel-40hn-tempered", "dk6"),
    }
    load, diameter, gap, f, speed, depth, shaft, sleeve = x.values()
    shaft, sleeve, r2 = MATERIALS[shaft], MATERIALS[sleeve], diameter / 2
    modulus = reduced_modulus(shaft, sleeve)
    angle, p0 = one_point(load, r2, gap, modulus)

    def hertz(h, ratio):
        return sqrt(load * modulus * (1 / (r2 - h) - 1 / (r2 + gap + ratio * h)) / pi)

    def life(pressure, half_angle):
        ends = [0, *(depth * np.logspace(-9, 0, 10))]
        path = sum(integral(lambda h: resistance(shaft, f * pressure(h)), a, b) for a, b in zip(ends, ends[1:]))
        return pi / (speed * 1000 * half_angle) * path / 3600

    require(f * min(p0, hertz(0, 0)) > shaft[4])
    r, rh = [resistance(shaft, f * p) / resistance(sleeve, f * p) for p in (p0, hertz(0, 0))]
    worn = one_point(load, r2, gap + depth * (1 + r), modulus)[0]
    c = 7.5 * sqrt(angle / worn) / (r2 * sqrt(gap))
    hertz_angle = asin(min(1, sqrt(4 * load / (pi * modulus * (1 / r2 - 1 / (r2 + gap)))) / r2))
    return x, {
        "halfAngle [deg]": degrees(angle), "contactPressure [MPa]": p0, "wornHalfAngle [deg]": degrees(worn),
        "wornPressure [MPa]": p0 * (1 + c * depth * (1 + r)), "sleeveWear [mm]": r * depth,
        "life [h]": life(lambda h: p0 * (1 + c * h * (1 + r)), angle), "hertzHalfAngle [deg]": degrees(hertz_angle),
        "hertzPressure [MPa]": hertz(0, 0), "hertzWornPressure [MPa]": hertz(depth, rh),
        "hertzLife [h]": life(lambda h: hertz(h, rh), hertz_angle),
    }


def roller_screw():
    x = {
        "support": pick("nut", "screw"), "workingStarts": whole(-12, 12), "rollerStarts": pick(-2, -1, 1, 2, 3),
        "diameterRatio": whole(1, 6), "screwDiameter [mm]": draw(8, 60), "pitch [mm]": draw(0.5, 1),
        "flankAngle [deg]": pick(30, 45, 55), "friction": draw(0.04, 0.3), "frictionBasis": pick("plain", "reduced"),
    }
    support, z, z2, k, diameter, pitch, flank, f, basis = x.values()
    r1, c, flank, nut = diameter / 2, pitch / (2 * pi), radians(flank), support == "nut"
    r2 = r1 / k
    r3, a = r1 + 2 * r2, r1 + r2
    z1, z3, rw, s = (z, (k + 2) * z2, r1, 1) if nut else (-k * z2, z, r3, -1)
    gamma, profile = atan(hypot(tan(flank), c * z / rw)), atan2(tan(flank), c * z / rw)
    psi = asin(c * (z - z2) / (a * tan(gamma)))
    span = r3 * cos(psi) - r1 * sin(profile) if nut else r3 * sin(profile) - r1 * cos(psi)
    cot = r2 * c * (z3 - z1) / (a * tan(gamma) * span)
    kappa = atan2(1, cot)
    f = f / cos(flank) if basis == "reduced" else f
    steep = tan(gamma) / f
    used = steep * cos(gamma) * abs(cot)

    def travel(delta):
        return 2 * pi * rw * tan(gamma) * sin(delta) * sin(kappa + s * profile) / cos(kappa - delta)

    kpf, overrun, slip, efficiency = 0, 0, 1, 0
    if used < 1:
        q = sqrt(1 - (steep**2 - 1) * cos(gamma) ** 2 * cot**2)
        delta, assisted = [atan2(1, cot * (1 + sign * steep * q) / (1 - used**2)) for sign in (1, -1)]
        kpf, overrun, slip = travel(delta), travel(assisted), 1 - (1 + cot**2) / (1 + cot / tan(delta))
        m = hypot(cos(delta), sin(delta) / cos(gamma))
        efficiency = tan(gamma) * sin(delta) / cos(kappa - delta) * (m * cos(gamma) - f * tan(gamma) * sin(delta))
        efficiency /= m * sin(gamma) * sin(kappa) + f * cos(kappa - delta)
    is_bearing = abs(travel(kappa)) < 1e-9
    return x, {
        "kpf [mm/rev]": kpf, "idealKpf [mm/rev]": travel(kappa), "overrunKpf [mm/rev]": overrun, "slip": slip,
        "frictionParameter": used, "meshEfficiency": 0 if is_bearing else efficiency,
        "contactAngle [deg]": degrees(kappa), "normalAngle [deg]": degrees(gamma),
    }


def thread_friction():
    x = {
        "force [N]": draw(1, 3000), "screwDiameter [mm]": draw(6, 80), "rollerDiameter [mm]": draw(3, 30),
        "threadDepth [mm]": draw(0.2, 2.5), "flankAngle [deg]": pick(15, 30, 45, 60), "pitch [mm]": draw(0.5, 5),
        "starts": whole(1, 6), "shearStrength [MPa]": draw(2, 300), "molecularFriction": draw(0.01, 0.2),
        "hysteresisLoss": draw(0.01, 0.3), "bearingExponent": draw(1.05, 5), "roughnessIndex": draw(0.001, 1),
        "slipAngle [deg]": pick(0, 15, 40), "modulus [GPa]": pick(110, 210), "poisson": pick(0.3, 0.35),
    }
    force, screw, roller, depth, flank, pitch, starts, tau0, b, loss, a, index, slip, modulus, nu = x.values()
    flank, theta, k = radians(flank), (1 - nu**2) / (modulus * 1000), a * (a - 1) * beta(2.5, a - 1)
    normal = force / (cos(flank) * cos(atan(starts * pitch / (pi * screw))))
    q, n = normal * cos(flank) / depth, 2 * a + 1
    low, high = (screw - depth) / 2, (screw + depth) / 2

    def strip(r):
        own, other = r / sin(flank), ((screw + roller) / 2 - r) / sin(flank)
        width = sqrt(8 * q * theta / pi * own * other / (own + other))
        return own, asin(width / own), 2 * q / (pi * width)

    def total(shear, arm=lambda r: 1):
        def across(r):
            own, edge, peak = strip(r)
            scale = peak / (sin(edge) * cos(edge))
            return 2 * own * integral(lambda phi: shear(scale * sqrt(sin(edge) ** 2 - sin(phi) ** 2)), 0, edge)

        return integral(lambda r: across(r) * arm(r), low, high) / (cos(flank) * cos(radians(slip)))

    def molecular(stress):
        return tau0 / 2 * (5 * stress * theta / (k * sqrt(index))) ** (2 * a / n) + b * stress

    def deformation(stress):
        return 0.0398 * loss * (theta * index**a) ** (1 / n) * (5 * stress / k) ** ((2 * a + 2) / n)

    return x, {
        "molecularPart": total(molecular) / normal, "deformationPart": total(deformation) / normal,
        "frictionTorque [N*m]": total(lambda s: molecular(s) + deformation(s), lambda r: r / 1000),
        "contactPressure [MPa]": max(strip(r)[2] for r in np.linspace(low, high, 21)),
    }


def lubricated():
    """Common inputs; the film in um and the pressure at a radius, mean speed and line load; and the common outputs."""
    x = {
        "viscosity [Pa*s]": draw(0.002, 1), "pressureViscosity [1/GPa]": draw(8, 35), "roughness1 [um]": draw(0.02, 1),
        "roughness2 [um]": draw(0.02, 1), "modulus2 [GPa]": pick(110, 210, 320), "poisson2": pick(0.26, 0.35),
        "requiredLambda": pick(1, 3, 4), "formula": pick(*FORMULAS), "speedBasis": pick("mean", "sum"),
    }
    viscosity, alpha, rough1, rough2, modulus2, poisson2, wanted, formula, basis = x.values()
    e = 2e9 * reduced_modulus((210, 0.3), (modulus2, poisson2))
    c, ex, ey, ez = FORMULAS[formula]

    def film(radius, speed, load, eta=viscosity):
        rho, u = radius / 1000, speed * (2 if basis == "sum" else 1)
        return 1e6 * rho * c * (alpha * 1e-9 * e) ** ex * (eta * u / (e * rho)) ** ey * (load * 1000 / (e * rho)) ** ez

    def outputs(radius, speed, load):
        def ratio(eta):
            return np.min(film(radius, speed, load, eta)) / hypot(rough1, rough2)

        return {
            "filmThickness [um]": np.min(film(radius, speed, load)), "lambda": ratio(viscosity),
            "requiredViscosity [Pa*s]": exp(root(lambda v: ratio(exp(v)) - wanted, -30, 30)),
            "contactPressure [MPa]": np.max(np.sqrt(load * e / 1e6 / (2 * pi * radius))),
        }

    return x, film, outputs


def line_film():
    common, _, outputs = lubricated()
    convex = draw(1, 100)
    radii = pick((convex, draw(1, 1000)), (convex, -draw(101, 1000)), (-draw(101, 1000), convex))
    x = {
        "radius1 [mm]": radii[0], "radius2 [mm]": radii[1], "speed1 [m/s]": draw(0.2, 30),
        "speed2 [m/s]": pick(0, -0.1, draw(0.1, 30)), "lineLoad [N/mm]": draw(5, 3000),
    }
    r1, r2, v1, v2, load = x.values()
    return x | common, outputs(r1 * r2 / (r1 + r2), (v1 + v2) / 2, load)


def gear_film():
    common, film, outputs = lubricated()
    x = {
        "module [mm]": pick(1, 2.5, 6, 12), "pinionTeeth": whole(12, 90), "gearTeeth": whole(12, 150),
        "pressureAngle [deg]": pick(14.5, 17.5, 20, 25, 30), "faceWidth [mm]": draw(10, 150),
        "torque [N*m]": draw(5, 3000), "speed [rpm]": draw(20, 6000),
    }
    m, z1, z2, angle, width, torque, rpm = x.values()
    angle, omega = radians(angle), rpm * pi / 30
    base1, base2 = m * z1 / 2 * cos(angle), m * z2 / 2 * cos(angle)
    line, pitch = (base1 + base2) * tan(angle), 2 * pi * base1 / z1
    start = line - base2 * tan(acos(base2 / (m * z2 / 2 + m)))
    end = base1 * tan(acos(base1 / (m * z1 / 2 + m)))
    require(0 < start and end < line)

    def state(s):
        pairs = sum((start <= s + k * pitch) & (s + k * pitch <= end) for k in range(-4, 5))
        speed = omega * (s + z1 / z2 * (line - s)) / 2000
        return s * (line - s) / line, speed, torque * 1000 / base1 / width / pairs

    jumps = [edge + k * pitch + side * 1e-10 for edge in (start, end) for k in range(-4, 5) for side in (-1, 1)]
    path = np.array([s for s in [*np.linspace(start, end, 2001), *jumps] if start <= s <= end])
    own = {"pitchFilm [um]": film(*state(base1 * tan(angle))), "contactRatio": (end - start) / pitch}
    return x | common, outputs(*state(path)) | own


def bearing_film():
    common, film, outputs = lubricated()
    x = {
        "pitchDiameter [mm]": draw(30, 400), "rollerDiameter [mm]": draw(4, 40), "rollerLength [mm]": draw(4, 60),
        "rollerCount": whole(6, 30), "radialLoad [N]": draw(200, 200000), "speed [rpm]": draw(10, 12000),
        "loadFactor": pick(4.08, 4.6, 5),
    }
    pitch, roller, length, count, radial, rpm, factor = x.values()
    require(pitch * sin(pi / count) > roller)
    inner, outer, omega = (pitch - roller) / 2, (pitch + roller) / 2, rpm * pi / 30
    cage, load = omega * inner / (inner + outer), factor * radial / count / length
    own = {"outerFilm [um]": film(1 / (2 / roller - 1 / outer), cage * outer / 1000, load)}
    return x | common, outputs(1 / (2 / roller + 1 / inner), (omega - cage) * inner / 1000, load) | own


def oil():
    thick = draw(2, 1500)
    x = {
        "viscosity40 [cSt]": thick, "viscosity100 [cSt]": round(draw(0.45, 0.9) * thick**0.65, 2),
        "density [kg/m^3]": draw(780, 1050), "temperature [degC]": whole(-30, 200),
    }
    _, thin, density, celsius = x.values()

    def z(nu):
        return nu + 0.7 + exp(-1.47 - 1.84 * nu - 0.51 * nu**2)

    line = np.polyfit(np.log10([313.15, 373.15]), [log10(log10(z(nu))) for nu in (thick, thin)], 1)
    wanted = 10 ** 10 ** np.polyval(line, log10(celsius + 273.15))
    nu = root(lambda value: z(value) - wanted, 0, wanted)
    return x, {
        "kinematicViscosity [cSt]": nu, "viscosity [Pa*s]": nu * density / 1e6,
        "pressureViscosity [1/GPa]": 112.2 * (nu / 1e6) ** 0.163,
    }


def write(path, rows):
    with open(path, "w", newline="") as file:
        writer = csv.DictWriter(file, rows[0], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def shown(value):
    return "Infinity" if value == inf else f"{value:.9g}"


if __name__ == "__main__":
    folder, count = sys.argv[1], int(sys.argv[2])
    for model in (guide, journal, roller_screw, thread_friction, line_film, gear_film, bearing_film, oil):
        rows = []
        while len(rows) < count:
            try:
                rows.append(model())
            except Impossible:
                pass
        stem = f"{folder}/{model.__name__.replace('_', '-')}"
        write(f"{stem}.inputs.csv", [inputs for inputs, _ in rows])
        write(f"{stem}.outputs.csv", [{name: shown(value) for name, value in outputs.items()} for _, outputs in rows])
