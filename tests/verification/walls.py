"""Walls and corbels beside published examples, and beside values worked from the codes' texts."""

import numpy as np

from slabengine.codes import get_code
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.walls import WallWeb
from slabengine.corbels.strength import CorbelSection
from slabengine.model import Concrete, Steel
from slabengine.units import FOOT, INCH, KGF_CM2, KIP, MM, MPA, PSI, TF
from slabengine.walls.section import plane_strength
from tests.verification.table import Row, Table

KSI = 1000 * PSI
GRADE_60 = Steel(60 * KSI, 29_000 * KSI)


def etabs_wall():
    code = get_code("aci318-11")  # whose strength factors are those of 318-14
    law = code.columns.law(code.members, Concrete(4 * KSI), GRADE_60)
    bars = zip((-28, -14, 0, 14, 28), (2, 0.4, 0.4, 0.4, 2), strict=True)
    bars = tuple((x * INCH, area * INCH**2) for x, area in bars)
    found = plane_strength(60 * INCH, 12 * INCH, bars, law).radial(735 * KIP, 1504 * KIP * FOOT)
    return [
        Row("ETABS Wall-001: demand over capacity", 1.007, found.ratio[0], "", 0.01),
        Row("ETABS Wall-001: c", 29.45, found.depth[0] / INCH, "in", 0.01),
        Row("ETABS Wall-001: φ", 0.722, found.phi[0], "", 0.01),
    ]


def wall_shear(code_id):
    """4 m by 25 cm and 6 m high, with 220 tf at its top: φVc, and the two ratios of steel."""
    code, materials = get_code(code_id), (Concrete(280 * KGF_CM2), Steel(4200 * KGF_CM2))
    forces = (np.array([each * TF]) for each in (120, 220, 220 * (6 - 2)))
    web = WallWeb(4.0, 0.25, 1.5, *materials, *forces, ductility="ordinary")
    alone, more = (code.walls.shear_strength(code.members, web, r).total[0] for r in (0, 0.001))
    needed = 0.001 * (220 * TF - alone) / (more - alone)
    return alone, needed, code.walls.web_limits(code.members, web, needed, 12 * MM).vertical


def corbels():
    sizes = 15 * INCH, 20 * INCH, 22 * INCH
    section = Section(*sizes, Concrete(5 * KSI), GRADE_60, kind="beam")
    aci = CorbelSection(get_code("aci318-19"), section, 4 * INCH, 80 * KIP, 40 * KIP)
    section = Section(0.35, 0.4, 0.45, Concrete(28 * MPA), Steel(420 * MPA), kind="beam")
    nsr = CorbelSection(get_code("nsr98"), section, 0.2, 350.0, 70.0)
    return [
        Row("ACI corbel: An", 0.889, aci.tension_steel / INCH**2, "in²", 0.01),
        Row("ACI corbel: Avf", 1.270, aci.friction_steel / INCH**2, "in²", 0.01),
        Row(
            "ACI corbel: Af, corrected to φ = 0.75", 0.449, aci.flexure_steel / INCH**2, "in²", 0.01
        ),
        Row("ACI corbel: Asc", 1.735, aci.main_steel / INCH**2, "in²", 0.01),
        Row("ACI corbel: Ah", 0.423, aci.stirrups / INCH**2, "in²", 0.01),
        Row("NSR-98 corbel: As", 728.7, nsr.main_steel / MM**2, "mm²", 0.01),
        Row("NSR-98 corbel: Ah", 266.3, nsr.stirrups / MM**2, "mm²", 0.01),
    ]


def tables():
    nsr, ntc = wall_shear("nsr98"), wall_shear("ntc-bc")
    rows = [
        *etabs_wall(),
        Row("NSR-98 wall: φVc", 1091, nsr[0], "kN", 0.01),
        Row("NSR-98 wall: ρh", 0.00381, nsr[1], "", 0.01),
        Row("NSR-98 wall: ρn", 0.00315, nsr[2], "", 0.01),
        Row("NTC wall: VcR", 101.8, ntc[0] / TF, "tf", 0.01),
        Row("NTC wall: pm", 0.00352, ntc[1], "", 0.01),
        Row("NTC wall: pn", 0.00352, ntc[2], "", 0.01),
        *corbels(),
    ]
    source = (
        "The ETABS wall (12 x 60 in, 735 kip and 1504 kip·ft) is from its verification manual, "
        "with c and φ recomputed; the ACI corbel (15 x 22 in, 80 and 40 kip) is from a published "
        "calculation sheet. The others are worked from the codes' texts: a wall of 4 m by 25 cm "
        "and 6 m high under 220 tf and 120 tf, and a corbel of 350 x 450 mm under 350 and 70 kN."
    )
    return [Table("Walls and corbels", source, rows, "Reference")]
