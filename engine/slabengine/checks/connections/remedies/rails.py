"""The design of stud rails and stirrups around a support."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely

from slabengine.analysis.actions import Floats
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.connections.geometry.loaded_area import loaded_area
from slabengine.checks.connections.geometry.perimeter import hull_of
from slabengine.checks.connections.locations.location import PunchingLocation
from slabengine.checks.connections.locations.stress import SectionStress, section_stress
from slabengine.checks.connections.remedies.arms import Arm, arrangements, fanned, rail_points
from slabengine.checks.connections.search import least_that_works
from slabengine.checks.connections.steel import PunchingReinforcement, Rail
from slabengine.codes.rules.connections.terms import ShearSteelRule
from slabengine.model import Floor
from slabengine.model.bars import BarSize, bar_size
from slabengine.model.seismic import ShearSteel
from slabengine.text import Text
from slabengine.units import INCH, MM, MPA, Dim, Quantity

STUD_FY = 350 * MPA  # ASTM A1044
STUDS = tuple(
    BarSize(size * INCH, math.pi * (size * INCH) ** 2 / 4, f"Ø{size * INCH / MM:.1f}")
    for size in (3 / 8, 1 / 2, 5 / 8, 3 / 4, 1)
)
STIRRUPS = (6.3 * MM, 16 * MM)  # the range of diameters
STEP = 5 * MM  # spacings are multiples of this
LEAST_SPACING = 50 * MM  # between lines, unless the code asks for less
FIRST_LINE = 0.45  # in d from the face: codes ask for 0.35 to 0.5
MOST_REACH = 0.4  # of the longest span
TURNS = {"interior": 2 * math.pi, "edge": math.pi, "corner": math.pi / 2}


class PeripheralLines(NamedTuple):
    """Lines of studs or legs around a support, and the section beyond them."""

    number: int
    rails: list[Floats]
    outer: SectionStress | None


@dataclass(frozen=True)
class ShearSteelDesign:
    """Shear reinforcement that works, with the numbers that show it."""

    steel: PunchingReinforcement
    clause: str
    capacity: float  # φ·vn at the support's own section
    formula: str
    values: dict[str, Quantity]
    description: Text
    outer: SectionStress | None = None


def design_rails(
    subject: AnalysedFloor,
    own: SectionStress,
    kind: ShearSteel,
    least_stress: float,
    least_reach: float,
) -> ShearSteelDesign | None:
    """The fewest rails, then the thinnest bars, that carry the section; None if none can."""
    location, rules, floor = own.location, subject.code.connections, subject.floor
    demand = own.demand / own.phi
    rule = rules.steel_rule(kind, own.critical, demand)
    if rule is None or demand > rule.vn_max or own.perimeter.ribbed:
        return None
    fy = design_yield(floor, kind, rule)
    strength = demand - rule.concrete if own.ratio > 1 or least_stress else 0.0
    needed = max(strength, least_stress, rule.least_stress)
    chosen = _choose(subject, own, kind, rule, needed / fy)
    if chosen is None:
        return None
    arms, size, spacing, width = chosen
    first = STEP * math.floor(FIRST_LINE * own.perimeter.d / STEP)
    if rules.least_stirrups():
        first = min(first, spacing)
    found = _fewest_lines(
        subject, location, arms, (first, spacing), least_reach, kind == "stirrups", rule.outer_gap
    )
    if found is None:
        return None
    lines, rails, outer = found
    steel = PunchingReinforcement(
        support=location.id,
        kind=kind,
        diameter=size.diameter,
        fy=fy,
        height=location.thickness - 2 * floor.cover,
        first=first,
        spacing=spacing,
        lines=lines,
        rails=tuple(Rail(tuple(map(tuple, rail.tolist()))) for rail in rails),
        outer_perimeter=outer.perimeter.line if outer else shapely.MultiLineString(),
    )
    return with_strength(own, steel, rule, size, width, outer)


def _fewest_lines(
    subject: AnalysedFloor,
    location: PunchingLocation,
    arms: Sequence[Arm],
    pitch: tuple[float, float],
    least_reach: float,
    paired: bool,
    outer_gap: float,
) -> PeripheralLines | None:
    """The fewest lines with which the section beyond them passes.

    ``pitch`` is the distance to the first line, and that between lines.
    """
    (first, spacing), spans = pitch, np.array(location.spans)
    share = subject.code.connections.reinforced_span_share
    reach = max(max(least_reach, share * np.abs(arm.way) @ spans) for arm in arms)
    fewest = max(math.ceil((reach - first) / spacing - 1e-9) + 1, 2)
    most = max(fewest, int(MOST_REACH * spans.max() / spacing))

    @cache
    def laid(lines: int) -> PeripheralLines:
        rails = rail_points(
            location, arms, first + spacing * np.arange(lines, dtype=np.float64), paired
        )
        outer = outer_section(subject, location, np.array([rail[-1] for rail in rails]), outer_gap)
        return PeripheralLines(lines, rails, outer)

    def ratio(lines: int) -> float:
        return outer.ratio if (outer := laid(lines).outer) else 0.0

    # A longer section may meet another edge and be weaker, so the search can step over the answer.
    lines = least_that_works(ratio, fewest, most)
    lines = lines or next((each for each in range(fewest, most) if ratio(each) <= 1), None)
    return laid(lines) if lines else None


def with_strength(
    own: SectionStress,
    steel: PunchingReinforcement,
    rule: ShearSteelRule,
    size: BarSize,
    width: float,
    outer: SectionStress | None,
) -> ShearSteelDesign:
    """The steel, with the strength that it gives the support's own section."""
    rules, fy, spacing = own.rules, steel.fy, steel.spacing
    vs = rule.efficiency * size.area * fy / (width * spacing)
    values = {
        "vc": Quantity(rule.concrete / rules.concrete_share, Dim.STRESS),
        "vs": Quantity(vs, Dim.STRESS),
        "vn,max": Quantity(rule.vn_max, Dim.STRESS),
        "k": Quantity(rule.efficiency),
        "Ab": Quantity(size.area, Dim.STEEL_AREA),
        "b/n": Quantity(width, Dim.SIZE),
        "fyt": Quantity(fy, Dim.STRESS),
        "s": Quantity(spacing, Dim.SIZE),
        "φ": Quantity(own.phi),
    }
    capacity = own.phi * min(rule.concrete + vs, rule.vn_max)
    share = "" if rules.concrete_share == 1 else f"{rules.concrete_share:g}·"
    formula = f"vu ≤ φ·min[{share}vc + vs, vn,max]; vs = k·Ab·fyt/((b/n)·s)"
    if own.ratio <= 1:  # the concrete is enough, and the steel is there for another clause
        capacity = max(capacity, own.capacity)
    return ShearSteelDesign(steel, rule.clause, capacity, formula, values, _describe(steel), outer)


def design_yield(floor: Floor, kind: ShearSteel, rule: ShearSteelRule) -> float:
    usual = (rule.stud_fy or STUD_FY) if kind == "studs" else floor.steel.fy
    return min((floor.connections.shear_steel_fy or usual) / rule.steel_factor, rule.highest_fy)


def outer_section(
    subject: AnalysedFloor, location: PunchingLocation, tips: Floats, gap: float = math.inf
) -> SectionStress | None:
    """The critical section beyond the outermost steel; None where no slab lies beyond it.

    Between ``tips`` that are over ``gap`` apart, only half of that gap beside each counts.
    """
    corners = np.concatenate([tips.reshape(-1, 2), shapely.get_coordinates(location.shape.outline)])
    hull = hull_of(corners)
    slab = min(
        location.around.plan.regions_near(hull.boundary), key=lambda region: region.thickness
    )
    distance = subject.code.connections.outer_distance(location.around.depth_of(slab.thickness))
    around = replace(
        location.around, counted_openings=location.perimeter.openings if location.perimeter else ()
    )
    if math.isfinite(gap):
        near = shapely.MultiPoint(tips.reshape(-1, 2)).buffer(math.hypot(distance, gap / 2) + MM)
        around = replace(around, effective=near)
    perimeter = around.perimeter(hull.buffer(distance, quad_segs=2), distance)
    if perimeter is None:
        return None
    return section_stress(subject, location, perimeter, loaded_area(hull), beyond_steel=True)


def _choose(
    subject: AnalysedFloor, own: SectionStress, kind: ShearSteel, rule: ShearSteelRule, ratio: float
) -> tuple[list[Arm], BarSize, float, float] | None:
    """Arms, bar and spacing for a steel ratio vs/fy, with the width that each rail serves."""
    sizes = _stirrup_sizes(subject, rule) if kind == "stirrups" else _stud_sizes(rule)
    sizes = tuple(size for size in sizes if size.diameter >= rule.thinnest)
    widest = STEP * math.floor(rule.spacing / STEP + 1e-9)
    options = []
    for arms in _layouts(own, kind, rule):
        width = width_per_rail(subject, own, arms)
        for size in sizes:
            spacing = rule.efficiency * size.area / (width * ratio) if ratio else widest
            spacing = min(STEP * math.floor(spacing / STEP + 1e-9), widest)
            if spacing >= 0.85 * widest:
                return arms, size, spacing, width
            if spacing >= LEAST_SPACING:
                options.append((arms, size, spacing, width))
    return max(options, key=lambda option: option[2], default=None)


def _layouts(own: SectionStress, kind: ShearSteel, rule: ShearSteelRule) -> Iterator[list[Arm]]:
    if not rule.radial:
        return arrangements(own, rule.gap, paired=kind == "stirrups")
    # Roughly where the last line will lie: the outer perimeter grows by the turn that it makes.
    turn = TURNS[own.least.position]
    outer = own.location.perimeter_distance + max(own.ratio - 1, 0.0) * own.least.b0 / turn
    reach = outer - own.rules.outer_distance(own.least.d) + rule.spacing
    return fanned(own, rule.gap, reach, rule.outer_gap)


def _stud_sizes(rule: ShearSteelRule) -> tuple[BarSize, ...]:
    return tuple(map(bar_size, rule.studs)) or STUDS


def _stirrup_sizes(subject: AnalysedFloor, rule: ShearSteelRule) -> tuple[BarSize, ...]:
    thickest = min(STIRRUPS[1], rule.thickest + 0.2 * MM)
    sold = subject.code.bars.sizes(subject.floor.bar)
    return tuple(size for size in sold if STIRRUPS[0] <= size.diameter <= thickest)


def width_per_rail(subject: AnalysedFloor, own: SectionStress, arms: Sequence[Arm]) -> float:
    rules, is_round = subject.code.connections, own.location.shape.round
    width = own.perimeter.b0 / sum(len(arm.starts) for arm in arms)
    widths = [rules.arm_width(arm.side, own.perimeter.d, is_round) for arm in arms]
    return max(
        (w / len(arm.starts) for w, arm in zip(widths, arms, strict=True) if w), default=width
    )


def _describe(steel: PunchingReinforcement) -> Text:
    values = {
        "rails": len(steel.rails),
        "size": Quantity(steel.diameter, Dim.SIZE),
        "lines": steel.lines,
        "spacing": Quantity(steel.spacing, Dim.SIZE),
        "first": Quantity(steel.first, Dim.SIZE),
        "reach": Quantity(steel.first + (steel.lines - 1) * steel.spacing, Dim.SIZE),
    }
    if steel.kind == "studs":
        return Text(
            "Add {rails} rails of {size} headed studs: {lines} lines at {spacing}, from {first} "
            "to {reach} off the support's face.",
            **values,
        )
    return Text(
        "Add closed stirrups of {size} with {rails} legs around the support: {lines} lines at "
        "{spacing}, from {first} to {reach} off its face.",
        **values,
    )
