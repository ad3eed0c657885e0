"""Stairs and pitched roofs as members, joined into the assemblies that work together."""

import logging
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ifcslab.reading.drafting.sloping_seats import GAP, SlabSurroundings
from ifcslab.reading.drafting.sloping_shapes import SlopingShape, is_concrete, sloping_shapes
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import UNRESOLVED, edges
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.candidate import FloorCandidate
from ifcslab.reading.structure.load_paths import LoadPaths
from ifcslab.reading.structure.loose import LooseElement
from ifcslab.reading.structure.surroundings import NearbyStructure
from slabengine.model import Placement
from slabengine.model.bars import XYZ
from slabengine.model.building import MemberKind
from slabengine.model.sloping import SlabSeat, SlopingSlab, StandingLoad
from slabengine.text import Text

SAME_PITCH = 0.02
DORMER = 0.4  # of a roof's plan: a smaller one beside it loads it, and does not hold it
UNREAD = Text("Its geometry could not be resolved.")
CARRIES_FLOOR = Text("It carries a column or wall that holds a floor, whose load it is not given.")
ON_COLUMNS = Text(
    "It may need the columns that touch it, and slabs that slope are not checked on columns."
)
FREE_HEAD = Text("The model shows no floor, landing or beam that holds the head of its flight.")
ON_FILL = Text("It does not stand as a suspended slab, but it is a ramp and may lie on fill.")
TAKEN_AS_CONCRETE = Text("A stair of no stated material is taken to be of concrete.")


def sloping_slabs(floors: Sequence[FloorCandidate], paths: LoadPaths) -> tuple[SlopingSlab, ...]:
    loose = (each for each in paths.carriers if isinstance(each, LooseElement) and each.dead)
    shapes = [shape for each in loose for shape in _shapes(each)]
    read = [shape for shape in shapes if not shape.refusal]
    refused = [_part(shape) for shape in shapes if shape.refusal]
    return (*refused, *_with_supports(read, floors, paths))


def _with_supports(
    shapes: Sequence[SlopingShape], floors: Sequence[FloorCandidate], paths: LoadPaths
) -> list[SlopingSlab]:
    """If the geometry around one cannot be resolved, all are refused."""
    if not shapes:
        return []
    around = NearbyStructure(floors, paths.carriers, paths.bearing)
    try:
        return list(_held_slabs(shapes, [SlabSurroundings(x, around, paths) for x in shapes]))
    except UNRESOLVED:
        logging.getLogger(__name__).exception("The stairs and roofs could not be read.")
        return [replace(_part(shape), refusal=UNREAD) for shape in shapes]


def _shapes(loose: LooseElement) -> list[SlopingShape]:
    try:
        return list(sloping_shapes(loose))
    except UNRESOLVED:
        logging.getLogger(__name__).exception("%s could not be read.", loose.element.id)
        kind: MemberKind = "stair" if loose.is_stair else "roof"
        return [SlopingShape(loose.element, loose.solid, kind, refusal=UNREAD)]


def _part(shape: SlopingShape) -> SlopingSlab:
    element, concrete = shape.element, is_concrete(shape.element)
    return SlopingSlab(
        id=element.id,
        kind=shape.kind,
        outline=shape.plan,
        bottom=round(shape.low, 4),
        top=round(shape.high, 4),
        concrete=element.concrete,
        name=shape.name,
        facets=() if shape.refusal else shape.facets,
        thickness=shape.thickness,
        unit_weight=element.unit_weight,
        assumptions=element.notes if concrete else (*element.notes, TAKEN_AS_CONCRETE),
        refusal=shape.refusal or next(iter(element.doubts), None),
        surely_concrete=concrete,
    )


def _held_slabs(
    shapes: Sequence[SlopingShape], places: Sequence[SlabSurroundings]
) -> Iterator[SlopingSlab]:
    parts = [_held(shape, place) for shape, place in zip(shapes, places, strict=True)]
    joined = sparse.lil_matrix((len(shapes), len(shapes)))
    for first, second in Nearby(shapes).pairs(2 * GAP, GAP):
        one, other = shapes[first], shapes[second]
        lines = [*places[first].touching(other), *places[second].touching(one)]
        if not lines or one.kind != other.kind:
            continue
        if one.kind == "stair" or _in_one_plane(one, other):
            joined[first, second] = 1
            continue
        for own, beside in ((first, second), (second, first)):
            parts[own] = _leaning(parts[own], shapes[beside], lines)
    count, labels = connected_components(joined, directed=False)
    for label in range(count):
        rows: list[int] = np.flatnonzero(labels == label).tolist()
        lowest = min(rows, key=lambda row: shapes[row].low)
        if shapes[lowest].kind == "stair":
            parts[lowest] = _with_foot(parts[lowest], places[lowest])
            highest = max(rows, key=lambda row: shapes[row].high)
            parts[highest] = _with_head(parts[highest])
        axes = _axes([parts[row] for row in rows])
        yield from (replace(parts[row], assembly=label, placement=axes) for row in rows)


def _held(shape: SlopingShape, place: SlabSurroundings) -> SlopingSlab:
    part, standing = _part(shape), list(place.standing())
    is_ramp = shape.kind == "stair" and tol.RAMP_SLOPE < shape.solid.slope < tol.ROOF_SLOPE
    return replace(
        part,
        seats=tuple(place.seats),
        standing=tuple(load for load, _ in standing),
        refusal=CARRIES_FLOOR if any(holds for _, holds in standing) else part.refusal,
        other_support=ON_COLUMNS if place.on_columns() else ON_FILL if is_ramp else None,
    )


def _with_foot(part: SlopingSlab, place: SlabSurroundings) -> SlopingSlab:
    levels = (z for seat in part.seats if seat.kind == "sure" for _, _, z in seat.points)
    if min(levels, default=math.inf) < part.bottom + tol.FINISH_DEPTH:
        return part
    return replace(part, seats=(*part.seats, *place.foot_on_ground()))


def _with_head(part: SlopingSlab) -> SlopingSlab:
    """A flight that arrives at nothing is held by something that the model lacks."""
    levels = (z for seat in part.seats if seat.kind == "sure" for _, _, z in seat.points)
    arrives = max(levels, default=-math.inf) > part.top - tol.BEAM_DEPTH
    return part if arrives or not any(part.slope) else replace(part, other_support=FREE_HEAD)


def _in_one_plane(one: SlopingShape, other: SlopingShape) -> bool:
    x, y = other.plan.centroid.coords[0]
    level = abs(one.plane.at(x, y) - other.plane.at(x, y)) < tol.BEDDING
    return level and math.dist(one.plane[1:], other.plane[1:]) < SAME_PITCH


def _leaning(
    part: SlopingSlab, other: SlopingShape, lines: Sequence[tuple[XYZ, ...]]
) -> SlopingSlab:
    """A roof leans on another along a ridge, hip or valley, but carries half of a dormer's."""
    if other.solid.area > DORMER * part.outline.area:
        folds = (SlabSeat(other.element.id, line, "fold") for line in lines)
        return replace(part, seats=(*part.seats, *folds))
    dead, live = other.solid.volume * other.element.unit_weight, other.solid.area * tol.ROOF_LIVE
    load = StandingLoad(tuple(point for line in lines for point in line), dead / 2, live / 2)
    return replace(part, standing=(*part.standing, load))


def _axes(parts: Sequence[SlopingSlab]) -> Placement:
    """With x up the slope of the largest part that has one, or else along the longest edge."""
    lead = max(parts, key=lambda part: (any(part.slope), round(part.outline.area, 3)))
    sides = np.diff(edges(lead.outline), axis=1)[:, 0]
    x, y = lead.slope if any(lead.slope) else sides[np.hypot(*sides.T).argmax()]
    centre = lead.outline.centroid
    return Placement((centre.x, centre.y), math.atan2(y, x))
