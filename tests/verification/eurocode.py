"""Eurocode 2 against worked examples, structuralcodes and laboratory tests."""

import csv
from dataclasses import replace
from math import pi
from unittest.mock import patch

import numpy as np
from shapely import box

from slabengine.checks.connections.face import check_face
from slabengine.checks.connections.geometry.loaded_area import loaded_area
from slabengine.checks.connections.locations.finding import find_locations
from slabengine.checks.connections.punching import check_support
from slabengine.codes import get_code
from slabengine.codes.ec2 import materials
from slabengine.codes.ec2.long_term import curvatures
from slabengine.codes.ec2.parameters import RECOMMENDED
from slabengine.codes.ec2.service import sr_max, strain_difference
from slabengine.codes.rules.connections.terms import CriticalSection
from slabengine.codes.rules.cracked import LoadedSection, cracked_section
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.service import TensionBars, TensionZone
from slabengine.model import AreaLoad, Concrete, Floor, Serviceability, SlabRegion, Steel
from slabengine.model.bars import GivenBars, StatedMat
from slabengine.pipeline import check_floor
from slabengine.units import MM, MPA
from tests.connections import circle, connection, floor_around, only, rectangle, subject_with
from tests.floors import column
from tests.plates import one_way_slab
from tests.shared import shared_file
from tests.verification.table import Row, Table

B500 = Steel(500 * MPA)
LIMIT = 0.02


def from_forces(floor, forces, rho, **parameters):
    """The checks at a floor's one column, by kind, with this ratio of top steel each way."""
    subject = subject_with(floor, connection(floor.columns[0], *forces))
    subject = replace(subject, code=get_code("ec2", **parameters))
    (location,) = find_locations(subject)
    location = replace(location, tension_steel=tuple(each * location.depth for each in rho))
    checks, own = check_support(subject, location)
    return {check.kind: check for check in (*checks, *check_face(own))}


def on_one_column(side, d, fck, rho, shear, **parameters):
    """The same through the whole calculation: a slab whose load gives this shear, with mats."""
    concrete, bar, cover, half = Concrete(fck * MPA, 25.0), 0.016, 0.03, 2.5
    thickness = d + cover + bar
    live = (shear / (2 * half) ** 2 - 1.35 * 25 * thickness) / 1.5
    spacings = (pi * bar**2 / 4 / (each * d) for each in rho)
    mats = tuple(StatedMat("top", way, bar, s) for way, s in zip("xy", spacings, strict=True))
    floor = Floor(
        "floor",
        (SlabRegion("slab", box(-half, -half, half, half), thickness, concrete),),
        (column("C", 0, 0, (side, side), concrete=concrete),),
        loads=(AreaLoad(0.0, live),),
        steel=B500,
        cover=cover,
        bar=bar,
        given_bars=GivenBars(mats, outer="x"),
    )
    code = get_code("ec2", beta="simplified", **parameters)
    return {check.kind: check for check in check_floor(floor, code, "fem", 0.6).checks}


def _stresses(name, checks, u1, v_ed, v_rd_c):
    punching = checks["punching"]
    return [
        (f"{name}: u1", u1, punching.details["b0_m"] / MM, "mm"),
        (f"{name}: vEd", v_ed, punching.demand / MPA, "MPa"),
        (f"{name}: vRd,c", v_rd_c, punching.capacity / MPA, "MPa"),
    ]


def punching():
    def floor(c1, c2, d, fck):
        return floor_around(rectangle(c1, c2), d=d, concrete=Concrete(fck * MPA), steel=B500)

    # SAFE prints k·M, with k = 0.45 along the short side and 0.8 along the long one.
    forces = (1112.197, 20.576 / 0.45, 41.593 / 0.8)
    safe = from_forces(floor(0.3, 0.9, 0.218, 30), forces, (0.004955,) * 2)
    simple = {"beta": "simplified", "k_max": 2.0}
    jrc_floor = floor(0.5, 0.5, 0.164, 25)
    jrc_floor = replace(  # 200 mm thick, as shear steel needs
        jrc_floor, regions=(replace(jrc_floor.regions[0], thickness=0.2),), cover=0.024
    )
    jrc = from_forces(jrc_floor, (705,), (0.0083,) * 2, **simple)
    centre = from_forces(
        floor(0.4, 0.4, 0.25, 30), (1204.8,), (0.0085, 0.0048), **simple, v_rd_max=0.5
    )
    whole_jrc = on_one_column(0.5, 0.164, 25, (0.0083,) * 2, 705)
    whole_centre = on_one_column(0.4, 0.25, 30, (0.0085, 0.0048), 1204.8)
    steel, outer = jrc["punching_reinforcement"], jrc["punching_outer"]
    put = {symbol: quantity.value for symbol, quantity in steel.values.items()}
    per_line = (steel.demand - 0.75 * put["vc"]) * 4.061 * 0.123 / (put["k"] * put["fyt"])
    figures = [
        *_stresses("SAFE", safe, 5139.5, 1.099, 0.5777),
        ("SAFE: β", 1.1075, safe["punching"].values["β"].value, ""),
        ("SAFE: ratio", 1.90, safe["punching"].ratio, ""),
        *_stresses("JRC", jrc, 4061, 1.22, 0.66),
        ("JRC: vEd at the face", 2.47, jrc["punching_face"].demand / MPA, "MPa"),
        ("JRC: vRd,max", 3.6, jrc["punching_face"].capacity / MPA, "MPa"),
        ("JRC: Asw needed at sr = 123 mm", 830, per_line / MM**2, "mm²"),
        ("JRC: uout needed", 7490, outer.details["b0_m"] * outer.ratio / MM, "mm"),
        *_stresses("JRC, whole floor", whole_jrc, 4061, 1.22, 0.66),
        *_stresses("Concrete Centre", centre, 4741, 1.17, 0.61),
        ("Concrete Centre: vRd,max", 5.28, centre["punching_face"].capacity / MPA, "MPa"),
        *_stresses("Concrete Centre, whole floor", whole_centre, 4741, 1.17, 0.61),
    ]
    return Table(
        "Eurocode 2: punching",
        "CSI's SAFE verification EC2 RC-PN-001, column B2 of JRC report EUR 26566, and the "
        "Concrete Centre's worked example 3.4.10, all seen in transcriptions. Ours come from their "
        "forces. A whole floor is a slab on one column, analysed, with mats that give the "
        "example's ρl. The last two examples take the simplified β, and kmax = 2.",
        [Row(*figure, tolerance=LIMIT) for figure in figures],
    )


def simple_span(phi, shrinkage, beta):
    """The example's 5 m span, by integrating the code's curvatures along it. In mm."""
    shape, area, modulus = Section(1.0, 0.17, 0.2, Concrete(25 * MPA), B500), 905e-6, 31e6
    cracked = cracked_section(shape, area * 200e6 / modulus, 0.17)
    section = LoadedSection(
        0, 0, 0.2**3 / 12, 2600 * 0.2**2 / 6, cracked, area, 0.17, shape, modulus, 0.2, 0.1
    )
    x = (np.arange(1000) + 0.5) / 1000 * 2.5
    curvature = sum(curvatures(section, 6.9 * x * (5 - x) / 2, phi, shrinkage, beta))
    return float(np.mean(curvature * x)) * 2.5 / MM


def whole_span(shrinkage):
    """The same slab through the whole calculation, with the example's φ, εcs and fct."""
    concrete = Concrete(25.51 * MPA, 25.0, poisson=0.0, modulus=31e6)  # fctm = 2.6 MPa
    mats = (StatedMat("bottom", "x", 0.012, 0.125), StatedMat("bottom", "y", 0.012, 0.3))
    floor = one_way_slab(
        5.0, 0.2, 1.9, 0.0, 4.0, concrete, given_bars=GivenBars(mats, outer="x"), cover=0.024,
        steel=B500, service=Serviceability(fragile_partitions=False),
    )  # fmt: skip
    with (
        patch.object(materials, "phi_0", return_value=2.5),
        patch.object(materials, "epsilon_cs", return_value=shrinkage),
    ):
        return only(check_floor(floor, "ec2", "fem").checks, "deflection").demand / MM


def service():
    rho, tensile = 3 * pi * 8**2 / (400 * 86), materials.fctm(25)
    strain = strain_difference(175.74, tensile, rho, 200e3 / materials.ecm(25), 200e3)
    # The example's hc,ef of 86 mm is (h − x)/3.
    zone = TensionZone(Concrete(25 * MPA), 0.35, 0.35 - 3 * 0.086, 3 * pi * 0.008**2 / 0.4)
    bars = TensionBars(175.74 * MPA, 0.157, 0.016, 0.043, 1.0, zone=zone)
    width = get_code("ec2").service.crack_criterion(bars, B500).value
    figures = [
        ("Crack: sr,max", 274.1, sr_max(35, 16, rho, RECOMMENDED), "mm"),
        ("Crack: εsm − εcm", 0.5535, 1000 * strain, "‰"),
        ("Crack: wk", 0.152, width / MM, "mm"),
        ("Creep: φ0", 1.493, materials.phi_0(35, 1217, 0.7, 28, "N"), ""),
        ("ζ, brief load", 5.28, simple_span(0.0, 0.0, 1.0), "mm"),
        ("ζ, with creep", 14.17, simple_span(2.5, 0.0, 0.5), "mm"),
        ("ζ, with creep and shrinkage", 20.30, simple_span(2.5, 0.0005, 0.5), "mm"),
    ]
    return Table(
        "Eurocode 2: cracks and deflection",
        "The crack and creep examples are verification tests of the program XC. The deflections, "
        "of a 5 m simple span 200 mm thick with φ = 2.5 and εcs = 0.0005, are a separate "
        "calculation and not a published one. A whole floor is that slab on two walls, as a "
        "cracked plate, with φ and εcs put in. The mesh places the end of the cracked length, "
        "so other meshes give up to 2.6 % more than the reference.",
        [
            *(Row(*figure, tolerance=LIMIT) for figure in figures),
            Row("ζ, with creep, whole floor", 14.17, whole_span(0.0), "mm", LIMIT),
            Row("ζ, with creep and shrinkage, whole floor", 20.30, whole_span(0.0005), "mm", LIMIT),
        ],
        reference="Reference",
    )


def laboratory():
    from structuralcodes.codes.ec2_2004 import VRdc

    rules, ours, peer = get_code("ec2", gamma_c=1.0).connections, [], []
    with shared_file("data/punching-tests-siburg.csv").open(encoding="utf-8") as file:
        for test in csv.DictReader(file):
            c1, d, fc = (float(test[name]) for name in ("c1", "d", "fcm,cyl"))
            c2, round_ = float(test["c2"]) if test["Stütze"] == "r" else c1, test["Stütze"] == "k"
            rho, load = float(test["rho_l"]) / 100, 1000 * float(test["V_test"])
            shape = loaded_area(circle(c1 * MM) if round_ else rectangle(c1 * MM, c2 * MM))
            u1 = shape.ring(rules.perimeter_distance(d * MM), rules.square_corners).length
            steel = (rho * d * MM,) * 2
            section = CriticalSection(u1, d * MM, Concrete(fc * MPA), tension_steel=steel)
            ours.append(load / (rules.unreinforced_strength(section).stress * u1 * d * MM))
            exact = (pi * c1 if round_ else 2 * (c1 + c2)) + 4 * pi * d
            peer.append(
                1000 * load / VRdc(min(fc, 90), d, rho * exact * d, exact, 0, 1, 1, gamma_c=1)
            )

    def statistics(ratios):
        mean = float(np.mean(ratios))
        below = (int(np.sum(np.less(ratios, limit))) for limit in (1, 1 / 1.5))
        return mean, float(np.std(ratios)) / mean, float(np.quantile(ratios, 0.05)), *below

    labels = (
        "Mean", "Coefficient of variation", "5 % fractile", "Tests below 1.0",
        "Tests below 1/1.5",
    )  # fmt: skip
    limits = (0.01, 0.01, 0.01, 0.06, 0.01)
    rows = zip(labels, statistics(peer), statistics(ours), limits, strict=True)
    return Table(
        "Eurocode 2: laboratory punching tests",
        f"Measured load over vRd,c·u1·d, with γc = 1 and the measured strength as fck, for the "
        f"{len(ours)} tests compiled by C. Siburg (RWTH Aachen, 2014). The limit at the face is "
        "not applied. The reference is vRd,c of structuralcodes on the exact perimeter.",
        [Row(label, theirs, own, tolerance=limit) for label, theirs, own, limit in rows],
        reference="Reference",
    )


def tables():
    return [punching(), service(), laboratory()]
