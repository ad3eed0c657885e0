"""The bars and checks of a lintel or a coupling beam."""

import math
from typing import NamedTuple

from slabengine.checks.check import Check
from slabengine.codes.rules.members import Section, ShearState
from slabengine.codes.rules.members.base import size, steel_area, stress
from slabengine.codes.rules.walls import DiagonalRule
from slabengine.errors import MissingRule
from slabengine.members.sizing import (
    SMALLEST,
    BarCount,
    bars_for,
    bond_of,
    built_length,
    curtains_of,
    judged,
    unjudged,
)
from slabengine.model.member_design import MemberBars
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity
from slabengine.walls.bars import HORIZONTAL, USUAL, fits_two, sizes_for
from slabengine.walls.lintels import SHORT, WallLintel

DIAGONAL_WIDTH = 199.5 * MM  # two crossing cages fit in no thinner beam
BAR_PITCH = 60 * MM
LEVER = 0.6  # of its span: the most that the arm of a deep lintel is
SHEAR = Text("Shear in the lintel")
DIAGONALS = Text("Diagonal bars of the coupling beam")
DEEPEN = Text("Make the lintel deeper or the wall thicker, or narrow the opening.")


class LintelDesign(NamedTuple):
    checks: list[Check]
    bars: list[MemberBars]


def lintel_design(lintel: WallLintel, cover: float) -> LintelDesign:
    loaded = lintel.plane.loaded
    code, earthquake = loaded.code, loaded.structure.earthquake
    if earthquake and lintel.sway_shear and lintel.span <= SHORT * lintel.depth:
        try:
            rule = code.walls.diagonal_rule(
                code.members, loaded.member.concrete, earthquake.ductility
            )
        except MissingRule as error:
            return LintelDesign([unjudged("coupling_beam", DIAGONALS, error.reason)], [])
        if rule and lintel.sway_shear > rule.needed_over * lintel.width * lintel.depth:
            return _with_diagonals(lintel, rule, cover)
    return LintelDesign([], []) if lintel.is_beam else _as_beam(lintel, cover)


def _where(lintel: WallLintel) -> Text:
    return Text("over the opening of {span}", span=Quantity(round(lintel.span, 2), Dim.LENGTH))


def _sizes(lintel: WallLintel) -> dict[str, Quantity]:
    return {"ln": Quantity(lintel.span, Dim.LENGTH), "h": size(lintel.depth)}


def _with_diagonals(lintel: WallLintel, rule: DiagonalRule, cover: float) -> LintelDesign:
    loaded, width = lintel.plane.loaded, lintel.width
    inset = cover + HORIZONTAL + max(width / 5, BAR_PITCH) / 2 + USUAL
    angle = math.atan2(max(lintel.depth - 2 * inset, MM), lintel.span)
    fy = loaded.code.members.design_fy(loaded.steel)
    per_area = 2 * rule.phi * fy * math.sin(angle)
    sizes = sizes_for(loaded, USUAL, min(width / 8, 32 * MM))
    bars = bars_for(lintel.shear / per_area, sizes, 4, 2 * max(2, math.floor(width / 0.1)))
    bars = BarCount(bars.size, bars.number + bars.number % 2)
    most = rule.most * width * lintel.depth
    values = _sizes(lintel) | {"φ": Quantity(rule.phi), "Avd": steel_area(bars.area)}
    values |= {
        "fy": stress(fy),
        "sin α": Quantity(math.sin(angle)),
        "Vmax": Quantity(most, Dim.FORCE),
    }
    remedy = Text("Make the coupling beam wider or deeper, or analyse the walls as uncoupled.")
    strength = judged(
        "coupling_beam",
        DIAGONALS,
        lintel.shear,
        min(per_area * bars.area, most),
        Dim.FORCE,
        remedy,
        clause=rule.clause,
        formula="φVn = min[2·φ·Avd·fy·sin α, Vmax]",
        values=values,
        combination=lintel.combination,
    )
    room = judged(
        "coupling_beam:width",
        Text("Room for the diagonal bars"),
        DIAGONAL_WIDTH,
        width,
        Dim.SIZE,
        remedy,
        clause=rule.clause,
        formula="bmin ≤ bw",
        values={"bw": size(width)},
    )
    bond = bond_of(
        bars.size, loaded.member.concrete, loaded.steel, cover + HORIZONTAL, 2 * BAR_PITCH
    )
    anchorage = rule.anchorage * float(loaded.code.bars.tension_length(bond))
    length = built_length(lintel.span / math.cos(angle) + 2 * anchorage)
    hoop, spacing = sizes_for(loaded, HORIZONTAL, HORIZONTAL)[0], min(6 * bars.size.diameter, 0.1)
    drawn = [
        MemberBars("diagonal", bars.size, bars.number, where=_where(lintel), length=length),
        MemberBars(
            "tie", hoop, spacing=math.floor(spacing * 100) / 100, where=Text("round each diagonal")
        ),
    ]
    return LintelDesign([strength, room], drawn)


def _as_beam(lintel: WallLintel, cover: float) -> LintelDesign:
    """Equal bars at its top and bottom, and stirrups."""
    loaded, rules = lintel.plane.loaded, lintel.plane.loaded.code.members
    inset = cover + HORIZONTAL + BAR_PITCH / 2
    sizes = lintel.width, lintel.depth - inset, lintel.depth
    section = Section(*sizes, loaded.member.concrete, loaded.steel, kind="beam")
    legs = 1 + fits_two(lintel.width, cover)
    flexure, bars = _flexure(lintel, section, legs)
    concrete = float(rules.concrete_shear(section, ShearState(bars.area, stirrups=True)))
    needed = rules.stirrups_for(section, max(lintel.shear - concrete, 0.0))
    needed = max(needed, rules.minimum_stirrups(section))
    widest = max(rules.stirrup_spacing(section, lintel.shear, concrete), 0.1)
    mats = [m for m in curtains_of(sizes_for(loaded, SMALLEST, USUAL), legs) if m.spacing <= widest]
    mat = next((each for each in mats if each.area >= needed), mats[-1])
    by_steel = mat.area / rules.stirrups_for(section, 1.0)
    most = rules.largest_shear(section, concrete)
    values = _sizes(lintel) | {"bw": size(lintel.width), "d": size(section.depth)}
    forces = {"φVc": concrete, "φVs": by_steel, "Vmax": most}
    values |= {name: Quantity(float(force), Dim.FORCE) for name, force in forces.items()}
    shear = judged(
        "lintel_shear",
        SHEAR,
        lintel.shear,
        min(concrete + by_steel, most),
        Dim.FORCE,
        DEEPEN,
        clause=rules.cite("shear"),
        formula="φVn = min[φVc + φVs, Vmax]",
        values=values,
        combination=lintel.combination,
    )
    drawn = [MemberBars(role, *bars, where=_where(lintel)) for role in ("top", "bottom")]
    drawn.append(MemberBars("tie", mat.size, spacing=mat.spacing, where=_where(lintel)))
    return LintelDesign([flexure, shear], drawn)


def _flexure(lintel: WallLintel, section: Section, legs: int) -> tuple[Check, BarCount]:
    loaded, rules = lintel.plane.loaded, lintel.plane.loaded.code.members
    deep = rules.phi_flexure * rules.design_fy(loaded.steel) * LEVER * lintel.span
    needed = max(float(rules.required_steel(section, lintel.moment)), lintel.moment / deep)
    count, diameter = loaded.code.walls.opening_bars
    needed = max(needed, count * math.pi * diameter**2 / 4 * legs / 2)
    most = 2 * max(legs, math.floor(lintel.width / 0.1))
    bars = bars_for(needed, sizes_for(loaded, 16 * MM, 25 * MM), legs, most)
    values = rules.flexure_values(section) | _sizes(lintel) | {"As": steel_area(bars.area)}
    check = judged(
        "lintel_flexure",
        Text("Bending of the lintel"),
        lintel.moment,
        min(float(rules.moment_capacity(section, bars.area)), deep * bars.area),
        Dim.MOMENT,
        DEEPEN,
        clause=rules.cite("flexure"),
        formula=f"{rules.flexure_formula}; z ≤ {LEVER}·ln",
        values=values | {"wu": Quantity(lintel.load, Dim.LINE_LOAD)},
        combination=lintel.combination,
    )
    return check, bars
