"""The slab thickness, drop panel or column size with which a section would pass unreinforced.

The floor is not analysed again. A wider support draws more moment and a thicker slab gives it less,
which `_moment_factor` estimates, so these are sizes to try.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.connections.geometry.loaded_area import LoadedArea, loaded_area
from slabengine.checks.connections.locations.location import PunchingLocation, area_loads
from slabengine.checks.connections.locations.stress import SectionStress, section_stress
from slabengine.checks.connections.search import least_that_works
from slabengine.checks.members.heads import slab_around
from slabengine.model import XY
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

THICKNESS_STEP = 10 * MM
PLAN_STEP = 50 * MM
MOST_THICKNESS = 3.0  # in present thicknesses
LEAST_DROP = 1.3  # likewise: enough for every code here
DROP_SPAN_SHARE = 1 / 3
DROP_FORCE_FACTOR = 1.2  # on a support's forces, for a new drop's weight and stiffness
SUPPORT_SPAN_SHARE = 1 / 4  # the most that a support grows by
PRACTICAL = 2.001  # no advice more than doubles a thickness or a support's side


class WorkingSizes(NamedTuple):
    """Sizes with each of which the section would pass; None where no sensible size is enough."""

    thickness: float | None
    drop: tuple[float, float, float] | None  # sides in plan, and overall thickness
    support: XY | None
    clear_of_openings: float | None  # how far the openings must move away
    at_edge: bool = False


def working_sizes(subject: AnalysedFloor, own: SectionStress) -> WorkingSizes:
    location, thickness = own.location, None
    if location.slab.kind != "drop":
        thickness = _least_thickness(subject, location, location.thickness, whole_slab=True)
    at_edge = location.flat and not location.framing.beams and own.perimeter.position != "interior"
    drop, support = _drop(subject, location), _support(subject, location)
    return WorkingSizes(thickness, drop, support, _clearance(subject, own), at_edge)


def practical(sizes: WorkingSizes, location: PunchingLocation) -> WorkingSizes:
    """Those of the sizes that are worth advising."""
    thickest, widest = PRACTICAL * location.thickness, PRACTICAL * location.shape.sides.min()
    return sizes._replace(
        thickness=sizes.thickness if sizes.thickness and sizes.thickness <= thickest else None,
        drop=sizes.drop if sizes.drop and sizes.drop[2] <= thickest else None,
        support=sizes.support if sizes.support and min(sizes.support) <= widest else None,
    )


def describe(sizes: WorkingSizes, strips_count: bool) -> Text:
    """The sizes as advice, for a code in which openings in column strips count or do not."""
    ways = []
    if sizes.clear_of_openings:
        distance = Quantity(sizes.clear_of_openings, Dim.LENGTH)
        ways.append(
            Text("no opening within {distance} or in its column strips", distance=distance)
            if strips_count
            else Text("no opening within {distance} of the support", distance=distance)
        )
    if sizes.thickness:
        ways.append(Text("a slab {size} thick", size=Quantity(sizes.thickness, Dim.SIZE)))
    if sizes.drop:
        a, b = (Quantity(side, Dim.LENGTH) for side in sizes.drop[:2])
        size = Quantity(sizes.drop[2], Dim.SIZE)
        ways.append(Text("a drop panel of {a} by {b}, {size} thick overall", a=a, b=b, size=size))
    if sizes.support:
        a, b = (Quantity(side, Dim.SIZE) for side in sizes.support)
        ways.append(Text("a support of {a} by {b}", a=a, b=b))
    if sizes.at_edge:
        ways.append(Text("a slab that runs on past the column or has an edge beam"))
    if not ways:
        return Text(
            "No practical size of slab or support is enough: add a beam or a support, or see "
            "whether one is missing from the model."
        )
    return Text("Shear reinforcement is not enough here. Try instead: {ways}.", ways=tuple(ways))


def _least(ratio: Callable[[float], float], low: float, high: float, step: float) -> float | None:
    """The least multiple of a step in a range whose ratio is at most one."""
    first = math.ceil(low / step - 1e-6)
    last = max(int(high / step + 1e-6), first)
    steps = least_that_works(lambda n: ratio(n * step), first, last)
    return None if steps is None else steps * step


def _ratio(
    subject: AnalysedFloor,
    location: PunchingLocation,
    growth: float = 1.0,
    head: LoadedArea | None = None,
) -> float:
    """That of the section around the location's support, or else of that around a head.

    The gravity moments about its own section are the present ones times ``growth``.
    """
    own, loads = location.section(location.shape, location.depth), location.loads
    perimeter = location.section(head, location.depth) if head else own
    if own is None or perimeter is None or location.perimeter is None:
        return math.inf
    present, moved = (
        loads.across(each)[1] - loads.seismic_moments for each in (location.perimeter, own)
    )
    location = replace(
        location, loads=replace(loads, moments=loads.moments + growth * present - moved)
    )
    return section_stress(subject, location, perimeter, head).ratio


def _moment_factor(
    location: PunchingLocation, wider: float = 0.0, deeper: float = 0.0, head: float = 0.0
) -> float:
    """The factor on a column's moment if it is wider, its slab deeper, or its head wider.

    The slab is a beam of Hwang and Moehle's effective width, c + l/6 at an edge and twice that
    elsewhere. The column takes its share, by stiffness, of that beam's fixed-end moment.
    """
    column = location.concrete_column
    if column is None or location.perimeter is None:
        return 1.0
    side, span = float(location.shape.sides.mean()), max(location.spans)
    sides = 2 if location.perimeter.position == "interior" else 1
    storeys = sum(1 / each.height for each in (column.below, column.above) if each)

    def moment(side: float, thickness: float, held: float) -> float:
        width = sides * (held + span / 6)
        return width / (1 + sides * width * thickness**3 / span / (storeys * side**4))

    new = side + wider
    changed = moment(new, location.thickness + deeper, max(new, head))
    return changed / moment(side, location.thickness, side)


def _least_thickness(
    subject: AnalysedFloor,
    location: PunchingLocation,
    low: float,
    whole_slab: bool,
    factor: float = 1.0,
) -> float | None:
    """The least thickness that passes. If the whole slab grows, so does its weight."""
    whole, combine, depth_of = (
        location.connection,
        subject.code.loading.factored,
        location.around.depth_of,
    )
    load, growth = combine(whole.dead_shear, whole.live_shear), 0.0
    if whole_slab and whole.kind != "planted":
        growth = (
            location.slab.self_weight / location.slab.thickness / area_loads(subject, location)[0]
        )

    def ratio(thickness: float) -> float:
        extra = thickness - location.thickness
        heavier = combine((1 + growth * extra) * whole.dead_shear, whole.live_shear)
        around = replace(location.around, depth_of=lambda present: depth_of(present + extra))
        loads = location.loads.scaled(heavier / load if load > 0 else 1.0)
        share = _moment_factor(location, deeper=extra) if whole_slab else factor
        return _ratio(subject, replace(location, around=around, loads=loads), share)

    return _least(ratio, low, MOST_THICKNESS * location.thickness, THICKNESS_STEP)


def _support(subject: AnalysedFloor, location: PunchingLocation) -> XY | None:
    sides = location.shape.sides

    def ratio(short: float) -> float:
        outline = location.shape.outline.buffer(
            max(short - sides.min(), MM) / 2, join_style="mitre"
        )
        wider = replace(location, shape=loaded_area(outline, location.shape.round))
        return _ratio(subject, wider, _moment_factor(location, wider=short - sides.min()))

    most = sides.min() + SUPPORT_SPAN_SHARE * max(location.spans)
    short = _least(ratio, sides.min(), most, PLAN_STEP)
    if short is None:
        return None
    a, b = sides + short - sides.min()
    return float(a), float(b)


def _drop(subject: AnalysedFloor, location: PunchingLocation) -> tuple[float, float, float] | None:
    """A new drop panel, or the present one made deeper."""
    has_drop = location.slab.kind == "drop"
    least = location.thickness * (1.0 if has_drop else LEAST_DROP)
    factor = 1.0
    if not has_drop:
        factor = _moment_factor(location, head=DROP_SPAN_SHARE * max(location.spans))
        location = replace(location, loads=location.loads.scaled(DROP_FORCE_FACTOR))
    thickness = _least_thickness(subject, location, least, whole_slab=False, factor=factor)
    if thickness is None or location.connection.kind == "wall_end":
        return None
    slab, floor = slab_around(subject.floor, location.slab).thickness, subject.floor
    if floor.mean_depth(thickness) > subject.code.members.deepest_drop * floor.mean_depth(slab):
        return None
    if has_drop:
        x0, y0, x1, y1 = location.slab.outline.bounds
        return x1 - x0, y1 - y0, thickness
    smallest = np.maximum(
        np.array(location.spans) * DROP_SPAN_SHARE, location.shape.sides + 2 * thickness
    )
    smallest = np.ceil(smallest / PLAN_STEP - 1e-6) * PLAN_STEP

    def ratio(extra: float) -> float:
        centre, half = location.shape.centre, (smallest + extra) / 2
        return _ratio(
            subject, location, factor, loaded_area(shapely.box(*(centre - half), *(centre + half)))
        )

    extra = _least(ratio, 0.0, DROP_SPAN_SHARE * min(location.spans), 2 * PLAN_STEP)
    if extra is None:
        return None
    return float(smallest[0] + extra), float(smallest[1] + extra), thickness


def _clearance(subject: AnalysedFloor, own: SectionStress) -> float | None:
    """How far openings must be from the support, if the section passes without them."""
    location = own.location
    if not own.perimeter.ineffective_length:
        return None
    perimeter = location.around.critical(
        location.shape, location.depth, with_openings=False, longer_sections=True
    )
    if perimeter is None or section_stress(subject, location, perimeter).ratio > 1:
        return None
    return subject.code.connections.opening_distance(location.thickness, location.depth)
