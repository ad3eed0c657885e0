"""Footings: a textbook's pad, one worked from the NTC, and a beam on springs."""

import math

from slabengine.units import CM, FOOT, INCH, KGF_CM2, KIP, MM, TF
from tests.engine.footings import cases
from tests.verification.table import Row, Table

WITHIN = 0.01


def textbook():
    flexure = cases.wight()["flexure:bottom:x"]
    square_inches = (MM / INCH) ** 2
    steel, least = (
        flexure.details[key] * square_inches for key in ("As_strength_mm2", "As_min_mm2")
    )
    rows = [
        Row("Mu", 954, flexure.demand / (KIP * FOOT), "kip·ft", WITHIN),
        Row("As", 7.76, steel, "in²", WITHIN),
        Row("As,min", 7.72, least, "in²", WITHIN),
    ]
    source = "Wight, example 15-2, as a third party transcribes it: 134 in square, 32 in thick."
    return Table("A square footing, to ACI 318", source, rows)


def mexican():
    checks = cases.ntc()
    punching, shear, flexure = (
        checks[k] for k in ("punching", "one_way_shear:x", "flexure:bottom:x")
    )
    rows = [
        Row("Punching stress", 9.717, punching.demand / KGF_CM2, "kgf/cm²", WITHIN),
        Row("Its limit", 11.97, punching.capacity / KGF_CM2, "kgf/cm²", WITHIN),
        Row("One-way shear", 37.8, shear.demand / TF, "tf", WITHIN),
        Row("Its limit", 62.86, shear.capacity / TF, "tf", WITHIN),
        Row("Mu", 33.08, flexure.demand / TF, "tf·m", WITHIN),
        Row("As", 28.34, flexure.details["As_min_mm2"] * (MM / CM) ** 2, "cm²", WITHIN),
    ]
    source = "Worked from the text of the NTC: 250 x 250 x 50 cm, under 150 tf."
    return Table("A square footing, to the NTC", source, rows, "By hand")


def on_springs():
    """The load is spread over a length c, and the moment is taken at its edge."""
    load, side, modulus, thickness = 600.0, 0.4, 30_000.0, 0.4
    strip = cases.footing(cases.box(24, 1), thickness, cases.column(load), subgrade_modulus=modulus)
    checks = cases.checks_of(strip, factored=True)
    lam = (modulus / (4 * cases.CONCRETE.modulus * thickness**3 / 12)) ** 0.25
    line, half = load / side, lam * side / 2
    pressure = line * (1 - math.exp(-half) * math.cos(half))
    moment = line / (4 * lam**2) * math.exp(-2 * half) * math.sin(2 * half)
    hogging = load / (4 * lam) * math.exp(-math.pi / 2)
    rows = [
        Row("Net pressure", pressure, checks["soil_pressure"].demand - 24 * thickness, "kPa", 0.03),
        Row("Sagging at the face", moment, checks["flexure:bottom:x"].demand, "kN·m", 0.03),
        Row("Hogging", hogging, checks["flexure:top:x"].demand, "kN·m", 0.03),
    ]
    source = (
        "Hetényi's endless beam, 1 m by 0.4 m on 30 MN/m³, under 600 kN. Ours is a thick plate "
        "24 m long."
    )
    return Table("A strip footing on springs", source, rows, "Closed form")


def tables():
    return [textbook(), mexican(), on_springs()]
