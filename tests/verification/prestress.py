"""Post-tensioning: worked examples, closed forms, and a slab that is balanced for its weight."""

from dataclasses import replace

import numpy as np

from slabengine.analysis.tendons.losses import after_friction, stress_and_seat
from slabengine.analysis.tendons.path import tendon_path
from slabengine.codes import get_code
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.prestress import TendonSteel
from slabengine.model import Concrete, Serviceability, Steel, Strand, Stressing
from slabengine.model.loads import PRESTRESS
from slabengine.prestress.strength import TensionFace
from slabengine.units import CM, FOOT, INCH, KGF_CM2, KIP, MM, MPA, PSF, PSI
from tests.plates import analysed
from tests.tendons import BEAM_LIKE, strip_floor, study, through
from tests.verification.table import Row, Table

KSI, KIP_IN, KIP_FT = 1000 * PSI, KIP * INCH, KIP * FOOT
US_STRAND = Strand(0.153 * INCH**2, 0.5 * INCH, 270 * KSI, 243 * KSI, 28_500 * KSI)
FORCE, SPAN, WIDTH, THICKNESS = 1500.0, 9.0, 3.0, 0.24


def tables():
    return [
        Table(
            "Post-tensioned slab: CSI SAFE example PT-SL 001",
            "A simple span of 384 in, 36 by 10 in, with two unbonded strands. The inputs are "
            "CSI's, but for the drape and the stress at transfer, which are recalled. Its page "
            "of results was not seen, so the reference values are worked by hand from them.",
            _safe(),
            "By hand",
        ),
        Table(
            "Tendon friction and seating",
            "Example 4.3 of course SAB 4323, Universiti Teknologi Malaysia, as the tests of the "
            "program XC give it. It takes friction as linear; ours is exponential.",
            _friction(),
        ),
        Table(
            "Stress in tendons",
            "An unbonded slab worked by hand from NTC 9.5 and (9.10), and the bonded section of "
            "McCormac and Brown, Design of Reinforced Concrete, 9th edition, 19.3, at second hand.",
            [*_ntc(), *_bonded()],
            "Reference",
        ),
        Table(
            "Secondary moments and load balancing",
            "Strips of 9 m spans on knife edges, with 1500 kN in parabolas. The closed forms are "
            "those of the three-moment equation. The unequal spans are those of PCA's design aid "
            "for two-way post-tensioning, as recalled, worked with each span's own lift.",
            [*_secondary(), *_balanced()],
            "Closed form",
        ),
    ]


def _middle(sections, station):
    return min(sections, key=lambda each: abs(each.section.station - station))


def _safe():
    span, concrete = (
        384 * INCH,
        Concrete(4 * KSI, 150 * PSF / FOOT, poisson=0.0, modulus=3600 * KSI),
    )
    system = Stressing(strand=US_STRAND, long_term_loss=13.5 * KSI)
    floor = strip_floor(
        [span], 36 * INCH, 10 * INCH, through([span], 5 * INCH, INCH, 5 * INCH), concrete,
        live=100 * PSF, strands=2, force=2 * US_STRAND.area * 175.5 * KSI, stressing=system,
    )  # fmt: skip
    use = Serviceability(sustained_live_share=0.5)
    floor = replace(floor, steel=Steel(60 * KSI), cover=0.5 * INCH, bar=0.5 * INCH, service=use)
    found = study(floor)
    middle = _middle(found.sections, span / 2)
    face = TensionFace(found.subject, middle, "bottom")
    rows = [
        Row("Mu", 1428.5, face.demand / KIP_IN, "kip·in", 0.02),
        Row("fps", 199.62, face.fps(0.0).value / KSI, "ksi", 0.02),
        Row("Added bars", 2.204, face.bars_for(face.demand) / INCH**2, "in²", 0.02),
    ]
    stresses = {
        "transfer": (-0.735, 0.414),
        "service": (-1.519, 1.221),
        "sustained": (-1.135, 0.837),
    }
    for stage, (top, bottom) in stresses.items():
        rows.append(Row(f"Top, {stage}", top, -middle.compression(stage, "top") / KSI, "ksi", 0.02))
        rows.append(
            Row(f"Bottom, {stage}", bottom, middle.tension(stage, "bottom") / KSI, "ksi", 0.02)
        )
    return rows


def _friction():
    system = Stressing(strand=Strand(2850 * MM**2), friction=0.25, wobble=0.0017, seating=5 * MM)
    floor = strip_floor(
        [20], 1.0, 1.3, through([20], 0.658, 0.1, 0.658), strands=1, stressing=system
    )
    path = tendon_path(floor, floor.tendons[0])
    seated = stress_and_seat(path, 1239 * MPA).seated * floor.tendons[0].area
    published = {"at the jack": 3111.9, "at midspan": 3270.1, "at the far end": 3214.8}
    forces = np.interp([0, 10, 20], path.stations, seated)
    return [
        Row(f"Force {place}, after seating", value, float(ours), "kN", 0.02)
        for (place, value), ours in zip(published.items(), forces, strict=True)
    ]


def _ntc():
    code, jack = get_code("ntc-bc"), 14_250 * KGF_CM2
    fse = float(after_friction(jack, 0.07, 0.6, 0.003, 22.5)) - code.prestress.lump_sum_loss * jack
    section = Section(0.4, 0.17, 0.2, Concrete(350 * KGF_CM2), Steel())
    tendons = TendonSteel(0.987 * CM**2, 0.16, fse, Strand(), False, 7.5 / 0.2)
    fsp = code.prestress.fps(section, tendons, 0.0, code.members).value
    return [
        Row("NTC: fse", 9922, fse / KGF_CM2, "kgf/cm²", 0.02),
        Row("NTC: fsp", 11379, fsp / KGF_CM2, "kgf/cm²", 0.02),
    ]


def _bonded():
    strand = Strand(0.14 * INCH**2, 0.5 * INCH, 275 * KSI, 240 * KSI)
    floor = strip_floor(
        [SPAN], 12 * INCH, 24 * INCH, through([SPAN], 12 * INCH, 2.5 * INCH, 12 * INCH),
        Concrete(5 * KSI), strands=10, stressing=Stressing(True, strand),
    )  # fmt: skip
    found = study(floor)
    face = TensionFace(found.subject, _middle(found.sections, SPAN / 2), "bottom")
    return [
        Row("Bonded: fps", 233.9, face.fps(0.0).value / KSI, "ksi", 0.02),
        Row("Bonded: φMn", 449.2, face.resistance(0.0).moment / KIP_FT, "kip·ft", 0.02),
    ]


def secondary_moment(floor, station):
    """At the section nearest to a support, over the whole width; with that section's station."""
    sections = [each for each in study(floor).sections if each.tendons]
    at = _middle(sections, station - 0.05).section.station
    return sum(each.secondary for each in sections if abs(each.section.station - at) < 1e-6), at


def _secondary():
    # e is 0 at the anchors, 80 mm down at midspan and 70 mm up over supports. A drape a lifts
    # w = 8·P·a/L², which makes k·w·L² over a support, less P·e.
    two = strip_floor(
        [SPAN] * 2, WIDTH, THICKNESS, through([SPAN] * 2, 0.12, 0.04, 0.19, 0.04, 0.12), force=FORCE
    )
    heights = through([SPAN] * 3, 0.12, 0.04, 0.19, 0.04, 0.19, 0.04, 0.12)
    three = strip_floor([SPAN] * 3, WIDTH, THICKNESS, heights, force=FORCE)
    # 80 mm of eccentricity all along: the anchors' moments alone give 1.5·P·e.
    straight = strip_floor([SPAN] * 2, WIDTH, THICKNESS, ((0, 0.04), (18, 0.04)), force=FORCE)
    spans = [27 * FOOT, 30 * FOOT, 27 * FOOT]
    heights = through(spans, *(INCH * each for each in (4, 1.75, 7, 1, 7, 1.75, 4)))
    pca = strip_floor(spans, 25 * FOOT, 8 * INCH, heights, strands=20, force=532.4 * KIP)
    cases = (
        ("Two spans", two, SPAN, FORCE * (0.115 - 0.07)),
        ("Three spans", three, SPAN, FORCE * (0.4 * (0.115 + 0.15) - 0.07)),
        ("Two spans, straight and eccentric", straight, SPAN, 1.5 * FORCE * 0.08),
        ("Spans of 27, 30 and 27 ft", replace(pca, cover=0.75 * INCH), spans[0], 40.2 * KIP_FT),
    )
    rows = []
    for name, floor, support, expected in cases:
        moment, at = secondary_moment(floor, support)
        rows.append(Row(f"{name}: at the support", expected, moment * support / at, "kN·m", 0.03))
    reactions = [each.cases[PRESTRESS] for each in analysed(three).reactions]
    up, down = sum(r for r in reactions if r > 0), -sum(r for r in reactions if r < 0)
    return [
        *rows,
        Row("Three spans: secondary reactions down, against those up", up, down, "kN", 1e-6),
    ]


def _balanced():
    weight = THICKNESS * BEAM_LIKE.unit_weight * WIDTH
    heights = through([SPAN] * 2, 0.12, 0.04, 0.19, 0.04, 0.12)
    floor = strip_floor([SPAN] * 2, WIDTH, THICKNESS, heights, force=weight * SPAN**2 / (8 * 0.115))
    model = analysed(floor).model
    cases = model.patterns.by_case(model.solution.displacements[:, 0])
    sag = model.patterns.dead(model.solution.displacements[:, 0])
    left = float(np.abs(sag + cases[PRESTRESS]).max() / sag.max())
    return [Row("Balanced for its weight: share of its sag that is gone", 1.0, 1 - left, "", 0.005)]
