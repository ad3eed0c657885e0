"""The bars and checks of a lintel or a coupling beam."""

import math
from dataclasses import replace
from typing import NamedTuple

from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members import Section, ShearState
from slabengine.codes.rules.members.base import size, steel_area, stress
from slabengine.codes.rules.walls import DiagonalRule
from slabengine.errors import MissingRule
from slabengine.members import LoadedMember
from slabengine.members.sizing import (
    SMALLEST,
    BarCount,
    bars_for,
    built_length,
    curtains_of,
    judged,
    unjudged,
)
from slabengine.model.member_design import BarRole, MemberBars
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity
from slabengine.walls.bars import HORIZONTAL, USUAL, fits_two, given_bars, sizes_for
from slabengine.walls.lintel_bars import (
    BAR_PITCH,
    LintelSteel,
    ModelledLintel,
    along_shapes,
    anchorages,
    in_axes_of,
    modelled_lintel,
    stirrup_shapes,
)
from slabengine.walls.lintels import SHORT, WallLintel

DIAGONAL_WIDTH = 199.5 * MM  # two crossing cages fit in no thinner beam
LEVER = 0.6  # of its span: the most that the arm of a deep lintel is
SHEAR = Text("Shear in the lintel")
DIAGONALS = Text("Diagonal bars of the coupling beam")
DEEPEN = Text("Make the lintel deeper or the wall thicker, or narrow the opening.")
MORE_BARS = Text("Give the lintel more bars, and anchor them in the wall at both sides.")
UNMODELLED = Check(
    kind="detailing",
    key="detailing:lintel",
    title=Text("Modelled bars"),
    status=Status.CONDITIONAL,
    elements=(),
    note=Text("The wall's bars are modelled, but none of a lintel's. Those are designed."),
    remedy=Text("Build it with the designed bars, or model all of its bars."),
)


class LintelDesign(NamedTuple):
    checks: list[Check]
    bars: list[MemberBars]


def lintel_design(loaded: LoadedMember, lintel: WallLintel) -> LintelDesign:
    """With its bars in the axes of one of its wall's elements."""
    cover = given_bars(loaded, lintel.plane.thickness).cover
    verified = bool(loaded.given and loaded.given.source == "modelled")
    given = modelled_lintel(lintel, cover) if verified else None
    checks, bars = _design(lintel, cover, given)
    placed = [replace(each, shapes=in_axes_of(loaded, lintel, each.shapes)) for each in bars]
    return LintelDesign(checks + [UNMODELLED] * bool(verified and bars and not given), placed)


def _design(lintel: WallLintel, cover: float, given: ModelledLintel | None) -> LintelDesign:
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
            return _with_diagonals(lintel, rule, cover, given)
    if lintel.is_beam:
        return LintelDesign([], [])
    return _verified_beam(lintel, given) if given else _designed_beam(lintel, cover)


def _where(lintel: WallLintel) -> Text:
    return Text("over the opening of {span}", span=Quantity(round(lintel.span, 2), Dim.LENGTH))


def _sizes(lintel: WallLintel) -> dict[str, Quantity]:
    return {"ln": Quantity(lintel.span, Dim.LENGTH), "h": size(lintel.depth)}


def _shown(lintel: WallLintel, role: BarRole, steel: LintelSteel) -> list[MemberBars]:
    return [MemberBars(role, *steel.bars, where=_where(lintel))] if steel.bars else []


def _designed_diagonals(
    lintel: WallLintel, rule: DiagonalRule, cover: float, stress: float
) -> tuple[LintelSteel, list[MemberBars]]:
    """For bars at this design `stress`."""
    loaded, width = lintel.plane.loaded, lintel.width
    inset = cover + HORIZONTAL + max(width / 5, BAR_PITCH) / 2 + USUAL
    angle = math.atan2(max(lintel.depth - 2 * inset, MM), lintel.span)
    sizes = sizes_for(loaded, USUAL, min(width / 8, 32 * MM))
    needed = lintel.shear / (2 * stress * math.sin(angle))
    bars = bars_for(needed, sizes, 4, 2 * max(2, math.floor(width / 0.1)))
    bars = BarCount(bars.size, bars.number + bars.number % 2)
    past = rule.anchorage * anchorages(lintel, bars.size, cover)[0]
    length, high = built_length(lintel.span / math.cos(angle) + 2 * past), lintel.depth - inset
    ways = () if lintel.is_beam else ((inset, high), (high, inset))
    shapes = tuple(x for way in ways for x in along_shapes(lintel, bars, way, past, cover))
    hoop, spacing = sizes_for(loaded, HORIZONTAL, HORIZONTAL)[0], min(6 * bars.size.diameter, 0.1)
    return LintelSteel(bars, bars.area, slope=math.sin(angle)), [
        MemberBars("diagonal", *bars, where=_where(lintel), length=length, shapes=shapes),
        MemberBars(
            "tie", hoop, spacing=math.floor(spacing * 100) / 100, where=Text("round each diagonal")
        ),
    ]


def _with_diagonals(
    lintel: WallLintel, rule: DiagonalRule, cover: float, given: ModelledLintel | None
) -> LintelDesign:
    loaded, width = lintel.plane.loaded, lintel.width
    fy, most = loaded.code.members.design_fy(loaded.steel), rule.most * width * lintel.depth
    if given:
        steel, drawn = given.diagonals, _shown(lintel, "diagonal", given.diagonals)
    else:
        steel, drawn = _designed_diagonals(lintel, rule, cover, rule.phi * fy)
    values = _sizes(lintel) | {"φ": Quantity(rule.phi), "Avd": steel_area(steel.area)}
    values |= {"fy": stress(fy), "sin α": Quantity(steel.slope), "Vmax": Quantity(most, Dim.FORCE)}
    remedy = Text("Make the coupling beam wider or deeper, or analyse the walls as uncoupled.")
    strength = judged(
        "coupling_beam",
        DIAGONALS,
        lintel.shear,
        min(2 * rule.phi * fy * steel.slope * steel.area, most),
        Dim.FORCE,
        MORE_BARS if given and lintel.shear <= most else remedy,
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
    return LintelDesign([strength, room], drawn)


def _section(lintel: WallLintel, depth: float) -> Section:
    loaded, sizes = lintel.plane.loaded, (lintel.width, depth, lintel.depth)
    return Section(*sizes, loaded.member.concrete, loaded.steel, kind="beam")


def _deep_moment(lintel: WallLintel) -> float:
    """The most that a unit of steel gives."""
    rules = lintel.plane.loaded.code.members
    return rules.phi_flexure * rules.design_fy(lintel.plane.loaded.steel) * LEVER * lintel.span


def _moment(lintel: WallLintel, steel: LintelSteel) -> float:
    if not steel.area:
        return 0.0
    rules, section = lintel.plane.loaded.code.members, _section(lintel, steel.depth)
    return min(float(rules.moment_capacity(section, steel.area)), _deep_moment(lintel) * steel.area)


def _designed_beam(lintel: WallLintel, cover: float) -> LintelDesign:
    """Equal bars at its top and bottom, and stirrups."""
    loaded, rules = lintel.plane.loaded, lintel.plane.loaded.code.members
    inset, legs = cover + HORIZONTAL + BAR_PITCH / 2, 1 + fits_two(lintel.width, cover)
    section, (count, diameter) = (
        _section(lintel, lintel.depth - inset),
        loaded.code.walls.opening_bars,
    )
    needed = float(rules.required_steel(section, lintel.moment))
    least = count * math.pi * diameter**2 / 4 * legs / 2
    needed = max(needed, lintel.moment / _deep_moment(lintel), least)
    most = 2 * max(legs, math.floor(lintel.width / 0.1))
    bars = bars_for(needed, sizes_for(loaded, 16 * MM, 25 * MM), legs, most)
    concrete = float(rules.concrete_shear(section, ShearState(bars.area, stirrups=True)))
    needed = rules.stirrups_for(section, max(lintel.shear - concrete, 0.0))
    needed, widest = (
        max(needed, rules.minimum_stirrups(section)),
        _widest(lintel, section, concrete),
    )
    mats = [m for m in curtains_of(sizes_for(loaded, SMALLEST, USUAL), legs) if m.spacing <= widest]
    mat = next((each for each in mats if each.area >= needed), mats[-1])
    steel, where = LintelSteel(bars, bars.area, section.depth), _where(lintel)
    past = built_length(anchorages(lintel, bars.size, cover)[0])
    heights: dict[BarRole, float] = {"top": lintel.depth - inset, "bottom": inset}
    drawn = [
        MemberBars(role, *bars, where=where, shapes=along_shapes(lintel, bars, (z, z), past, cover))
        for role, z in heights.items()
    ]
    shapes = stirrup_shapes(lintel, *mat, cover)
    drawn.append(MemberBars("tie", mat.size, spacing=mat.spacing, where=where, shapes=shapes))
    flexure = _flexure(lintel, steel, _moment(lintel, steel), DEEPEN)
    return LintelDesign([flexure, _shear(lintel, section, concrete, mat.area, DEEPEN)], drawn)


def _verified_beam(lintel: WallLintel, given: ModelledLintel) -> LintelDesign:
    """Under gravity, its bottom bars may take what its top bars lack. Stirrups that are too few or
    too far apart do not count, and leave it half of its concrete's strength."""
    rules, faces = lintel.plane.loaded.code.members, (given.top, given.bottom)
    top, bottom = (_moment(lintel, each) for each in faces)
    weaker, capacity = faces[top > bottom], min(top, bottom)
    if not lintel.sway_shear and lintel.fixity == "cantilever":
        weaker, capacity = given.top, top
    elif not lintel.sway_shear:
        weaker, capacity = given.bottom, min((top + bottom) / 2, bottom)
    steel = max(faces, key=lambda each: each.area)
    section = _section(lintel, steel.depth if steel.area else lintel.depth / 2)
    concrete = float(rules.concrete_shear(section, ShearState(steel.area, stirrups=True)))
    stirrups, close = (
        given.stirrup_area,
        given.stirrup_gap <= _widest(lintel, section, concrete) + MM,
    )
    if not close or stirrups < rules.minimum_stirrups(section):
        stirrups, concrete = 0.0, float(rules.concrete_shear(section, ShearState(steel.area))) / 2
    drawn = [*_shown(lintel, "top", given.top), *_shown(lintel, "bottom", given.bottom)]
    if given.stirrup:
        spacing = round(given.stirrup_gap, 3)
        drawn.append(MemberBars("tie", given.stirrup, spacing=spacing, where=_where(lintel)))
    flexure = _flexure(lintel, weaker, capacity, MORE_BARS)
    if capacity < _moment(lintel, weaker):
        shared = {"φMn−": Quantity(top, Dim.MOMENT), "φMn+": Quantity(bottom, Dim.MOMENT)}
        formula = f"Mu ≤ (φMn− + φMn+)/2; {flexure.formula}"
        flexure = replace(flexure, formula=formula, values={**flexure.values, **shared})
    return LintelDesign([flexure, _shear(lintel, section, concrete, stirrups, MORE_BARS)], drawn)


def _widest(lintel: WallLintel, section: Section, concrete: float) -> float:
    """The spacing of its stirrups."""
    rules = lintel.plane.loaded.code.members
    return max(rules.stirrup_spacing(section, lintel.shear, concrete), 0.1)


def _shear(
    lintel: WallLintel, section: Section, concrete: float, stirrups: float, remedy: Text
) -> Check:
    rules = lintel.plane.loaded.code.members
    by_steel, most = (
        stirrups / rules.stirrups_for(section, 1.0),
        rules.largest_shear(section, concrete),
    )
    values = _sizes(lintel) | {"bw": size(lintel.width), "d": size(section.depth)}
    forces = {"φVc": concrete, "φVs": by_steel, "Vmax": most}
    values |= {name: Quantity(float(force), Dim.FORCE) for name, force in forces.items()}
    return judged(
        "lintel_shear",
        SHEAR,
        lintel.shear,
        min(concrete + by_steel, most),
        Dim.FORCE,
        remedy if lintel.shear <= most else DEEPEN,
        clause=rules.cite("shear"),
        formula="φVn = min[φVc + φVs, Vmax]",
        values=values,
        combination=lintel.combination,
    )


def _flexure(lintel: WallLintel, steel: LintelSteel, capacity: float, remedy: Text) -> Check:
    rules = lintel.plane.loaded.code.members
    values = rules.flexure_values(_section(lintel, steel.depth or lintel.depth)) | _sizes(lintel)
    return judged(
        "lintel_flexure",
        Text("Bending of the lintel"),
        lintel.moment,
        capacity,
        Dim.MOMENT,
        remedy,
        clause=rules.cite("flexure"),
        formula=f"{rules.flexure_formula}; z ≤ {LEVER}·ln",
        values=values | {"As": steel_area(steel.area), "wu": Quantity(lintel.load, Dim.LINE_LOAD)},
        combination=lintel.combination,
    )
