"""Writes MODEL.inputs.csv and MODEL.outputs.csv over wide ranges: generate.py FOLDER ROWS. Needs NumPy and SciPy.

It shares no code with tribopt, and takes the long way where tribopt takes a short one: root finding for the contact
angle, quadrature for every integral, and a scan of the whole path of contact. Lengths are in mm, stresses in MPa.
"""
import csv
import sys
from math import acos, asin, atan, atan2, ceil, cos, degrees, exp, hypot, inf, log, log10, pi, radians, sin, sqrt, tan
from types import SimpleNamespace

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
# The steel rod of a bush, in MPa, 1/K, W/(m*K) and kg/mm^3.
ROD_MODULUS, ROD_EXPANSION, ROD_CONDUCTIVITY, ROD_DENSITY = 210000, 11.5e-6, 46, 7850e-9
X, Y, Z = np.eye(3)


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


def by_name(row):
    """A row's cells as attributes, named by their headers without the units."""
    return SimpleNamespace(**{header.split(" ")[0]: cell for header, cell in row.items()})


def sometimes(share, value):
    return value if rng.random() < share else 0


def signed(low, high):
    return pick(-1, 1) * draw(low, high)


def rising_root(function):
    """Of a function that is negative just above 0 and crosses zero once. By its logarithm, as it may be tiny."""
    return exp(root(lambda power: function(exp(power)), -50, 7))


class Bush:
    """A bush on a steel rod. `sink` is how far the rod has moved past first touch, at the loaded edge."""

    def __init__(self, x, tilt=0):
        self.x, self.radius, self.tilt = x, x.diameter / 2, tilt
        self.gap = self.clearance(rise=0)
        require(self.gap > 0 and x.allowedWear <= x.wallThickness)

    def clearance(self, rise):
        x, inner, outer = self.x, self.radius, self.radius + self.x.wallThickness
        housing, warmth = x.housingExpansion * (x.temperature - 20), x.temperature - 20 + rise
        growth, nu = x.bushExpansion * warmth - housing + x.swelling, x.bushPoisson
        # A ring in plane strain moves by A r + B / r. It is held outside, and free of stress at the bore.
        a, b = np.linalg.solve([[outer, 1 / outer], [1, -(1 - 2 * nu) / inner**2]], [0, (1 + nu) * growth])
        return x.radialClearance + a * inner + b / inner - inner * (ROD_EXPANSION * warmth - housing)

    def rise(self, force, speed):
        x = self.x
        bore, length, wall, stroke = [value / 1000 for value in (x.diameter, x.bushLength, x.wallThickness, x.stroke)]
        resistance_of_wall = wall / (pi * bore * length * x.bushConductivity) + 1 / (400 * bore * length)
        cooling = 1 / resistance_of_wall + pi * bore * (0.021 * ROD_CONDUCTIVITY + 15 * stroke)
        return x.bushFriction * force * speed / cooling

    def angle(self, sink):
        return atan2(sqrt(sink * (2 * self.gap + sink)), self.gap) if sink > 0 else 0

    def around(self, sink, function):
        """The integral of a function of the angle over the arc of contact."""
        return 2 * self.radius * integral(function, 0, self.angle(sink))

    def along(self, sink, function):
        """The integral of a function of the local sink over the length in contact."""
        if self.tilt == 0:
            return self.x.bushLength * function(sink)
        return integral(lambda z: function(sink - self.tilt * z), 0, min(self.x.bushLength, sink / self.tilt))

    def overlap(self, sink):
        return self.around(sink, lambda phi: (sink * cos(phi) - 2 * self.gap * sin(phi / 2) ** 2) * cos(phi))

    def sink_at(self, volume):
        return rising_root(lambda sink: self.along(sink, self.overlap) - volume) if volume > 0 else 0

    def compliance(self, sink):
        x, width, nu = self.x, self.radius * self.angle(sink), self.x.bushPoisson
        bush, rod, housing = [
            3 * pi / 8 * width * (1 - poisson**2) / modulus
            for modulus, poisson in ((x.bushModulus, nu), (ROD_MODULUS, 0.3), (x.housingModulus, x.housingPoisson))
        ]
        thin = x.wallThickness * (1 + nu) / (x.bushModulus * (1 - nu))
        thin *= 1 - 2 * nu + 0.6 * nu**2 * x.wallThickness / width
        wall = 1 / hypot(1 / thin, 1 / bush)
        return wall + rod + housing * (1 - wall / bush)

    def when_new(self, force):
        """The volume squeezed aside, and the peak pressure."""
        if force == 0:
            return 0, 0
        level = rising_root(lambda sink: self.x.bushLength * self.overlap(sink) / self.compliance(sink) - force)
        compliance = self.compliance(level)
        return force * compliance, self.sink_at(force * compliance) / compliance

    def worn_volume(self, force):
        return self.x.bushWearFactor * force * self.x.distance * 1000

    def depth(self, force):
        return self.sink_at(self.worn_volume(force))

    def path(self, volume, force):
        """In km, until this volume is worn away."""
        return volume / (self.x.bushWearFactor * force * 1000)


def draw_bush():
    """The inputs that bushing and carriage share. One bush in five is of a metal."""
    is_metal, wall = rng.random() < 0.2, draw(0.5, 8)
    return {
        "diameter [mm]": draw(6, 100), "bushLength [mm]": draw(6, 120), "wallThickness [mm]": wall,
        "radialClearance [mm]": draw(0.004, 0.4), "bushModulus [MPa]": draw(6e4, 1.2e5) if is_metal else draw(400, 15000),
        "bushPoisson": draw(0.25, 0.35 if is_metal else 0.48),
        "bushExpansion [1/K]": 1.8e-5 if is_metal else draw(2e-5, 1.5e-4),
        "bushWearFactor [mm^3/(N*m)]": draw(1e-8, 1e-5), "bushFriction": draw(0.03, 0.4),
        "bushConductivity [W/(m*K)]": draw(20, 120) if is_metal else draw(0.15, 1),
        "housingModulus [MPa]": pick(45000, 70000, 210000), "housingPoisson": pick(0.27, 0.3, 0.33),
        "housingExpansion [1/K]": pick(1.15e-5, 2.3e-5), "temperature [degC]": whole(-50, 110),
        "swelling": 0 if is_metal else sometimes(0.5, draw(0.0005, 0.02)),
        "allowedWear [mm]": float(f"{wall * draw(0.003, 0.9):.3g}"),
    }


def bushing_outputs(row):
    x = by_name(row)
    bush = Bush(x, x.tilt / 1000)
    rise = bush.rise(x.force, x.speed)
    require(bush.clearance(rise) > 0 and rise < 300)
    squeezed, pressure = bush.when_new(x.force)
    new = bush.sink_at(squeezed)
    require(bush.tilt * x.bushLength <= 2 * bush.gap + new)
    worn = new + x.allowedWear
    path = bush.path(bush.along(worn, bush.overlap) - squeezed, x.meanForce)
    # Once it has bedded in, the pressure goes as the cosine of the angle.
    worn_pressure = x.force / bush.along(worn, lambda sink: bush.around(sink, lambda phi: cos(phi) ** 2))
    normal_force = worn_pressure * bush.along(worn, lambda sink: bush.around(sink, cos))
    depths = bush.depth(x.meanForce), bush.depth(x.reverseForce)
    mean_pressure = x.force / (x.diameter * x.bushLength)
    return {
        "runningClearance [mm]": bush.clearance(rise), "meanPressure [MPa]": mean_pressure,
        "contactPressure [MPa]": pressure, "deflection [um]": new * 1000, "frictionPath [km]": path,
        "wornHalfAngle [deg]": degrees(bush.angle(worn)), "wornPressure [MPa]": worn_pressure,
        "frictionForce [N]": x.bushFriction * normal_force, "pv [MPa*m/s]": mean_pressure * x.speed,
        "life [h]": path / (3.6 * x.speed), "wear [mm]": bush.sink_at(squeezed + bush.worn_volume(x.meanForce)) - new,
        "play [mm]": 2 * bush.gap + sum(depths), "restClearance [mm]": bush.gap,
        "surfaceTemperature [degC]": x.temperature + rise, "wearDepth [mm]": max(depths),
    }


def bushing():
    x = draw_bush()
    # Loads are drawn as pressures, or most bushes that neither seize nor bind would be barely loaded.
    force, mean, reverse = [float(f'{x["diameter [mm]"] * x["bushLength [mm]"] * draw(0.02, 60):.3g}') for _ in range(3)]
    x |= {
        "force [N]": sometimes(0.93, force), "meanForce [N]": mean,
        "reverseForce [N]": sometimes(0.6, reverse), "tilt [mrad]": sometimes(0.65, draw(0.01, 10)),
        "speed [m/s]": draw(0.002, 2), "distance [km]": draw(0.001, 1e4), "stroke [mm]": sometimes(0.6, draw(2, 2000)),
    }
    outputs = bushing_outputs(x)
    # Wear may go far past the wall, which is a caution, but a rod that sinks by its own diameter means nothing.
    require(outputs["wearDepth [mm]"] < x["diameter [mm]"])
    return x, outputs


def rod_shape(x, places, loads, weight):
    """A rod's deflections and slopes at two point loads, by three beam elements, which are exact at their nodes."""
    if x.rodSupport == "full":
        return np.zeros(2), np.zeros(2)
    stiffness, forces = np.zeros((8, 8)), np.zeros(8)
    for element, h in enumerate(np.diff([0, *places, x.rodLength])):
        own = slice(2 * element, 2 * element + 4)
        scale = np.array([1, h, 1, h])
        unit = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
        stiffness[own, own] += ROD_MODULUS * pi * x.diameter**4 / 64 / h**3 * unit * np.outer(scale, scale)
        forces[own] += weight * h / 12 * np.array([6, h, 6, -h])
    forces[[2, 4]] += loads
    free = [2, 3, 4, 5] if x.rodSupport == "clamped" else [1, 2, 3, 4, 5, 7]
    shape_at_nodes = np.zeros(8)
    shape_at_nodes[free] = np.linalg.solve(stiffness[np.ix_(free, free)], forces[free])
    return shape_at_nodes[[2, 4]], shape_at_nodes[[3, 5]]


def wrench(point, force):
    """A force and its moment about the origin, as one vector."""
    return np.concatenate([force, np.cross(point, force)])


class Carriage:
    """A rigid table on six supports: four bushes in z, and then the fixed rod's two in y. Those come first in z, too."""

    def __init__(self, x):
        self.x = x
        bushes = [(i * x.bushSpacing / 2, j * x.rodSpacing / 2, 0) for j in (-1, 1) for i in (-1, 1)]
        supports = [wrench(bush, Z) for bush in bushes] + [wrench(bush, Y) for bush in bushes[:2]]
        drive = wrench((0, x.driveY, x.driveZ), X)
        self.rods = [wrench(bush, X) for bush in bushes[::2]]
        # One support in z is redundant. Equally stiff bushes take the loads of least squares, which this inverse gives.
        self.inverse = np.linalg.pinv(np.transpose([*supports, drive]))
        # By virtual work, the tool follows each support as far as that support resists a unit force on the tool.
        # The model measures travel at the origin, so for this the table is held in x there, and not at the drive.
        self.tool = (x.toolX, x.toolY, x.toolZ)
        held = np.linalg.pinv(np.transpose([*supports, wrench((0, 0, 0), X)]))
        self.follows = np.array([(held @ wrench(self.tool, axis))[:6] for axis in (X, Y, Z)])

    def balance(self, applied, direction, friction):
        """The forces of the six supports and of the drive on the table, where all bushes together rub so much."""
        def reactions(floating):
            rubbing = -direction * ((friction - floating) * self.rods[0] + floating * self.rods[1])
            return -self.inverse @ (applied + rubbing)

        # How the rods share the friction only turns the table about z, and so leaves the floating rod's loads alone.
        return reactions(self.friction(reactions(0))[2:].sum())

    def loads(self, reactions):
        return np.hypot(reactions[:4], [*reactions[4:6], 0, 0])

    def friction(self, reactions):
        return 4 / pi * self.x.bushFriction * self.loads(reactions)

    def jamming(self):
        """The friction that a unit of friction causes, through the drive's push, on a table with no other load."""
        return self.friction(self.balance(np.zeros(6), 1, 1)).sum()

    def moving(self, applied, direction):
        def excess(friction):
            return self.friction(self.balance(applied, direction, friction)).sum() - friction

        # Small steps up from no friction, so as not to pass the least root.
        low, high = 0, excess(0) / 20
        if high < 1e-12:
            return self.balance(applied, direction, 0)
        while excess(high) > 0:
            low, high = high, high * 1.05
        return self.balance(applied, direction, root(excess, low, high))

    def bending(self, reactions, offset, gravity):
        """The tool's displacement and the greatest tilt in a bush, with the table this far from the middle."""
        x = self.x
        places = x.rodLength / 2 + offset + np.array([-0.5, 0.5]) * x.bushSpacing
        weight = ROD_DENSITY * pi * x.diameter**2 / 4 * gravity
        # The fixed and the floating rod in z, and then both in y.
        planes = zip([*(-reactions[:6].reshape(3, 2)), np.zeros(2)], weight[[2, 2, 1, 1]])
        deflections, slopes = np.array([rod_shape(x, places, *plane) for plane in planes]).transpose(1, 0, 2)
        tilts = slopes - np.diff(deflections) / x.bushSpacing
        return np.linalg.norm(self.follows @ deflections[:3].ravel()), np.hypot(tilts[:2], tilts[2:]).max()


def carriage_outputs(row):
    x = by_name(row)
    table, bush = Carriage(x), Bush(x)
    require(x.stroke + x.bushSpacing + x.bushLength <= x.rodLength and table.jamming() <= 0.95)
    stroke, gravity = x.stroke / 1000, -9.80665 * {"floor": Z, "wall": Y, "vertical": X}[x.mounting]
    top = min(x.speed, sqrt(x.acceleration * stroke))
    ramp = top**2 / (2 * x.acceleration)
    speed = stroke / (2 * top / x.acceleration + (stroke - 2 * ramp) / top)

    phases, shares = [], []
    for direction in (1, -1):
        for gain, length in ((1, ramp), (0, stroke - 2 * ramp), (-1, ramp)):
            on_mass = x.mass * (gravity - direction * gain * x.acceleration * X)
            applied = wrench((x.massX, x.massY, x.massZ), on_mass) + wrench(table.tool, (x.forceX, x.forceY, x.forceZ))
            phases.append(table.moving(applied, direction))
            shares.append(length / (2 * stroke))
    phases, shares = np.array(phases), np.array(shares)
    loads = np.array([table.loads(phase) for phase in phases])
    greatest, mean = loads.max(), (shares @ loads).max()
    require(mean > 1e-3)

    rise = bush.rise(mean, speed)
    offsets = np.linspace(-x.stroke / 2, x.stroke / 2, 5)
    sag, tilt = np.max([table.bending(phase, offset, gravity) for phase in phases for offset in offsets], axis=0)
    require(0 < bush.clearance(rise) and tilt * x.bushLength <= 2 * bush.clearance(rise) and rise < 300)
    # A side that only rounding error loads is not worn. The depth, as a 2/3 power, would magnify that error.
    sides = [shares @ np.maximum(side * phases[:, :6], 0) for side in (1, -1)]
    gaps = [2 * bush.gap + sum(bush.depth(force) for force in pair if force > 1e-12 * mean) for pair in zip(*sides)]
    play = np.abs(table.follows) @ gaps
    path, area = bush.path(bush.along(x.allowedWear, bush.overlap), mean), x.diameter * x.bushLength
    return {
        "bushForce [N]": greatest, "meanForce [N]": mean, "driveForce [N]": np.abs(phases[:, 6]).max(),
        "jamming": table.jamming(), "meanPressure [MPa]": greatest / area,
        "contactPressure [MPa]": bush.when_new(greatest)[1], "pv [MPa*m/s]": mean / area * speed,
        "surfaceTemperature [degC]": x.temperature + rise, "runningClearance [mm]": bush.clearance(rise),
        "wearDepth [mm]": bush.depth(mean), "frictionPath [km]": path, "life [h]": path / (3.6 * speed),
        "playX [mm]": play[0], "playY [mm]": play[1], "playZ [mm]": play[2], "play [mm]": play.max(),
        "sag [mm]": sag, "tilt [mrad]": tilt * 1000,
    }


def carriage():
    spacing, stroke, bush = draw(30, 500), draw(5, 1500), draw_bush()
    require(bush["bushLength [mm]"] < spacing)
    # Some tables have every offset, and some none, where loads vanish or are equal.
    offsets, tooled = pick(0, 0.6, 0.6, 1, 1), pick(0, 0.7, 1)
    x = {
        "mounting": pick("floor", "wall", "vertical"), "rodSupport": pick("pinned", "clamped", "full"),
        "rodLength [mm]": ceil((stroke + spacing + bush["bushLength [mm]"]) * draw(1.001, 2.5)),
        "rodSpacing [mm]": draw(40, 800), "bushSpacing [mm]": spacing, "mass [kg]": draw(0.1, 300),
        **{f"{point}{axis} [mm]": sometimes(offsets, signed(5, 400)) for point in ("mass", "tool") for axis in "XYZ"},
        **{f"force{axis} [N]": sometimes(tooled, signed(5, 5000)) for axis in "XYZ"},
        **{f"drive{axis} [mm]": sometimes(offsets, signed(5, 400)) for axis in "YZ"},
        "stroke [mm]": stroke, "speed [m/s]": draw(0.01, 3), "acceleration [m/s^2]": draw(0.1, 50),
        "distance [km]": draw(0.1, 20000),
    } | bush
    require(x["diameter [mm]"] + 2 * x["wallThickness [mm]"] < x["rodSpacing [mm]"])
    # Tables close to jamming are rare by chance, so a quarter of the rows are given the friction for it.
    if rng.random() < 0.25:
        wanted = pick(0.8, 0.9, 0.94, 0.949)
        friction = root(lambda f: Carriage(by_name(x | {"bushFriction": f})).jamming() - wanted, 0.03, 0.5)
        x["bushFriction"] = float(f"{friction:.4g}")
    outputs = carriage_outputs(x)
    require(outputs["wearDepth [mm]"] < x["diameter [mm]"])
    # With the tool on the x axis, the play along it is exactly 0, which the inverse misses by its rounding.
    return x, {name: 0 if abs(value) < 1e-13 else value for name, value in outputs.items()}


def press_fit_outputs(row):
    x = by_name(row)
    bore, seat, outside = x.diameter / 2, x.diameter / 2 + x.wallThickness, x.housingDiameter / 2

    def stress(modulus, nu, radius, hoop=False):
        """In a ring with free ends that moves by A r + B / r, per unit of A and of B."""
        return np.array([modulus / (1 - nu), (1 if hoop else -1) * modulus / (1 + nu) / radius**2])

    def pressed(interference):
        """The bush's A and B. Bore and outside are free; at the seat, the stresses agree and the rings just meet."""
        move, none = np.array([seat, 1 / seat]), np.zeros(2)
        conditions = [
            [*stress(*bush, bore), *none], [*none, *stress(*housing, outside)],
            [*stress(*bush, seat), *-stress(*housing, seat)], [*-move, *move],
        ]
        return np.linalg.solve(conditions, [0, 0, 0, interference / 2])[:2] if interference > 0 else none

    def pressure(interference):
        return abs(stress(*bush, seat) @ pressed(interference))

    bush, housing = (x.bushModulus, x.bushPoisson), (x.housingModulus, x.housingPoisson)
    thermal = 2 * seat * (x.bushExpansion - x.housingExpansion) * (x.temperature - 20)
    relaxed = pressure(x.interference * (1 - x.bushRelaxation) + thermal)
    return {
        "boreClosure [mm]": 2 * abs(pressed(x.interference) @ [bore, 1 / bore]),
        "fitPressure [MPa]": pressure(x.interference + thermal),
        "hoopStress [MPa]": abs(stress(*bush, bore, hoop=True) @ pressed(x.interference + thermal)),
        "pushOutForce [N]": x.fitFriction * relaxed * 2 * pi * seat * x.bushLength,
    }


def press_fit():
    is_metal, diameter, wall = rng.random() < 0.25, draw(3, 200), draw(0.5, 15)
    seat = diameter + 2 * wall
    x = {
        "diameter [mm]": diameter, "wallThickness [mm]": wall, "bushLength [mm]": draw(3, 200),
        "interference [mm]": sometimes(0.85, float(f"{seat * draw(0.0003, 0.003 if is_metal else 0.02):.3g}")),
        "housingDiameter [mm]": ceil(seat * draw(1.03, 20)),
        "bushModulus [MPa]": draw(6e4, 1.2e5) if is_metal else draw(400, 15000), "bushPoisson": draw(0.25, 0.48),
        "bushExpansion [1/K]": 1.8e-5 if is_metal else draw(2e-5, 1.5e-4),
        "bushRelaxation": 0 if is_metal else draw(0.1, 0.9), "housingModulus [MPa]": pick(3000, 70000, 210000),
        "housingPoisson": pick(0.27, 0.3, 0.33), "housingExpansion [1/K]": pick(1.15e-5, 2.3e-5),
        "temperature [degC]": whole(-60, 130), "fitFriction": draw(0.03, 0.5),
    }
    return x, press_fit_outputs(x)


def write(path, rows):
    with open(path, "w", newline="") as file:
        writer = csv.DictWriter(file, rows[0], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def shown(value):
    return "Infinity" if value == inf else f"{value:.9g}"


if __name__ == "__main__":
    folder, count = sys.argv[1], int(sys.argv[2])
    # All draw from one stream, so a new model goes last, where it leaves the others' rows as they are.
    for model in (
        guide, journal, roller_screw, thread_friction, line_film, gear_film, bearing_film, oil,
        bushing, press_fit, carriage,
    ):
        rows = []
        while len(rows) < count:
            try:
                rows.append(model())
            except Impossible:
                pass
        stem = f"{folder}/{model.__name__.replace('_', '-')}"
        write(f"{stem}.inputs.csv", [inputs for inputs, _ in rows])
        write(f"{stem}.outputs.csv", [{name: shown(value) for name, value in outputs.items()} for _, outputs in rows])
