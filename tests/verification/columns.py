"""Columns: interaction, slenderness, and the values worked from NTC's text."""

from math import pi

import numpy as np
from shapely import box

from slabengine.codes import get_code
from slabengine.codes.rules.columns import JointShape, Strut
from slabengine.columns.joints import bar_pull
from slabengine.interaction import InteractionSurface, ReinforcedSection, SectionLaw
from slabengine.model import Concrete, Steel
from slabengine.units import CM, FOOT, INCH, KGF_CM2, KIP, TF
from tests.verification.table import Row, Table

KSI, KIP_FT = KIP / INCH**2, KIP * FOOT
WITHIN = 0.01
POINTS = ((957.4, 261.33), (649.1, 338.54), (416.8, 385.81), (190.7, 318.61), (0, 237.73))


def tables():
    return [
        Table(
            "Columns to ACI 318",
            "StructurePoint's tied, braced and sway columns, and Pincheira's biaxial one, as third "
            "parties transcribe them. Concrete that the bars displace is deducted.",
            [*_tied(), *_biaxial(), *_braced(), *_sway()],
        ),
        Table(
            "A column and a joint to NTC",
            "A 40 cm column with eight bars of 25 mm, and a 60 cm joint with four beams of 50 by "
            "70 cm; f'c 280 and fy 4200 kgf/cm². The reference values are worked from the text.",
            [*_ntc_column(), *_ntc_joint()],
            "By hand",
        ),
    ]


def in_inches(width, depth, bars):
    outline = box(0, 0, width * INCH, depth * INCH)
    return ReinforcedSection(outline, tuple((x * INCH, y * INCH, a * INCH**2) for x, y, a in bars))


def us_law(fc, beta1):
    return SectionLaw(0.85 * fc * KSI, beta1, 60 * KSI, 29_000 * KSI)


def tied_column():
    """16 in square, with four bars of 1 in² along each of two faces."""
    bars = [(x, y, 1.0) for x in (2.5, 13.5) for y in np.linspace(2.5, 13.5, 4)]
    return InteractionSurface(in_inches(16, 16, bars), us_law(5, 0.8))


def _tied():
    surface = tied_column()
    yield Row("Tied, 16 in: P0", 1534, surface.squash / KIP, "kip", WITHIN)
    for axial, moment in POINTS:
        ours = surface.moment(axial * KIP, (1, 0))[0] / KIP_FT
        yield Row(f"Tied: Mn at Pn {axial:g} kip", moment, ours, "kip·ft", WITHIN)


def _biaxial():
    """The source's Mnx turns about x, so it compresses a face across y."""
    bars = [(x, y, 0.79) for x in (2.5, 13.5) for y in (2.5, 7.5, 12.5, 17.5)]
    bars += [(8, 2.5, 0.79), (8, 17.5, 0.79)]
    surface = InteractionSurface(in_inches(16, 20, bars), us_law(6, 0.75))
    share = surface.moment(426 * KIP, (201, 321))[0] / KIP_FT / np.hypot(201, 321)
    yield Row("Biaxial, 16 by 20 in: Mnx at Pn 426 kip", 321, 321 * share, "kip·ft", WITHIN)


def _braced():
    side, pu = 17 * INCH, np.array([525 * KIP])
    strut = Strut(
        pu, np.array([0.4]), np.array([105 * KIP_FT]), np.zeros(1), 0.959 * 120 * INCH, None,
        side, side**2, side**4 / 12, 8 * INCH**2, 360 * INCH**4, 3122 * KSI, us_law(3, 0.85),
    )  # fmt: skip
    found = get_code("aci318-19").columns.second_order(strut)
    yield Row("Braced, 17 in: Pc", 7871, found.values["Pc"][0][0] / KIP, "kip", WITHIN)
    least = found.values["M2,min"][0][0] / KIP_FT
    yield Row("Braced: M2,min (ours takes 15 mm for 0.6 in)", 48.56, least, "kip·ft", WITHIN)
    yield Row("Braced: Mc", 105, found.moment[0] / KIP_FT, "kip·ft", WITHIN)


def _sway():
    magnifier = get_code("aci318-19").columns.sway_magnifier(2031 * KIP, 49_977 * KIP)
    yield Row("Sway: δs", 1.057, magnifier, "", WITHIN)
    yield Row("Sway: M2", 107.1, 50.2 + magnifier * 53.8, "kip·ft", WITHIN)


def _ntc_column():
    code, concrete, steel = get_code("ntc-bc"), Concrete(280 * KGF_CM2), Steel(4200 * KGF_CM2)
    places = [(x, y) for x in (5, 20, 35) for y in (5, 20, 35) if (x, y) != (20, 20)]
    bars = tuple((x * CM, y * CM, pi * 0.025**2 / 4) for x, y in places)
    section = ReinforcedSection(box(0, 0, 40 * CM, 40 * CM), bars)
    tied, confined = (
        InteractionSurface(section, code.columns.law(code.members, concrete, steel, spiral))
        for spiral in (False, True)
    )
    yield Row("PR0", 323.5, tied.max_axial / TF, "tf", WITHIN)
    yield Row("MR at 100 tf, FR 0.7", 22.77, tied.moment(100 * TF, (1, 0))[0] / TF, "tf·m", WITHIN)
    ours = confined.moment(100 * TF, (1, 0))[0] / TF
    yield Row("MR at 100 tf, FR 0.8", 26.39, ours, "tf·m", WITHIN)


def _ntc_joint():
    code = get_code("ntc-bc")
    rules = code.columns.ductile_frame("special").joints
    beam, slab = np.array([25.35, 15.21]) * CM**2, np.array([5.68, 0.0]) * CM**2
    pull = bar_pull(rules, beam, slab, 4200 * KGF_CM2).sum()
    yield Row("Joint: Vu, with 30 tf in the column", 212.8, pull / TF - 30, "tf", WITHIN)
    joint = JointShape(60 * CM, 60 * CM, 50 * CM, 0.0, (2, 2), True, True)
    found = code.columns.joint_strength(code.members, Concrete(280 * KGF_CM2), joint, "special")
    yield Row("Joint: VR", 217.3, found.value / TF, "tf", WITHIN)
