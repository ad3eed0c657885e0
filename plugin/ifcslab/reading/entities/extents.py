"""Limits on the size of a body, checked before any plan geometry is made of it."""

from collections.abc import Sequence

import numpy as np
import shapely
from ifcopenshell import entity_instance

from ifcslab.errors import InputError
from ifcslab.reading.geometry.prisms import Prism, Solid
from slabengine.text import Text

MAX_OUTLINE_VERTICES = 2_000
MAX_BODY_VERTICES = 200_000
MAX_STACKED = 200  # solids over one point of the plan
FARTHEST = 1e11  # from the origin: map coordinates in millimetres that are read as metres
_PROBES = 30  # points at which solids are counted
_SMOOTH = 0.001  # a vertex this near to the line between its neighbours is no corner


def within_limits(prisms: Sequence[Prism], entity: entity_instance, may_drop: bool) -> Solid | None:
    """The solid, or none if it is empty or absurdly far away.

    One that is too intricate is dropped if it ``may_drop``, and is otherwise refused.
    """
    if not _has_sound_levels(prisms, entity):
        return None
    plans = [prism.plan for prism in prisms]
    points = shapely.get_coordinates(plans)
    if not (np.abs(points) < FARTHEST).all():
        return None
    is_small = len(points) <= MAX_OUTLINE_VERTICES and len(plans) <= MAX_STACKED
    if is_small or not (excess := _excess(plans, len(points))):
        return Solid(tuple(prisms))
    if may_drop:
        return None
    raise InputError(
        Text(
            'The shape of {ifc_class} #{number} "{name}" is too intricate: {excess}. Simplify it, '
            'or give it the role "ignore" in the settings.',
            ifc_class=entity.is_a(),
            number=entity.id(),
            name=entity[2] or entity[0],
            excess=excess,
        )
    )


def _has_sound_levels(prisms: Sequence[Prism], entity: entity_instance) -> bool:
    """Only an opening may have no height."""
    if not prisms or not all(abs(p.low) + abs(p.high) < FARTHEST for p in prisms):
        return False
    return any(prism.high > prism.low for prism in prisms) or entity.is_a("IfcOpeningElement")


def _excess(plans: Sequence[shapely.Polygon], vertices: int) -> str | None:
    if vertices > MAX_BODY_VERTICES:
        return Text(
            "it has {vertices:,} vertices, and the limit is {limit:,}",
            vertices=vertices,
            limit=MAX_BODY_VERTICES,
        )
    probes = shapely.point_on_surface(plans[:: len(plans) // _PROBES + 1])
    over = shapely.STRtree(plans).query(probes, "intersects")[0]
    if (stacked := int(np.bincount(over).max(initial=0))) > MAX_STACKED:
        return Text(
            "{stacked:,} of its solids lie over one point, and the limit is {limit}",
            stacked=stacked,
            limit=MAX_STACKED,
        )
    for ring in shapely.get_rings(plans):
        count = int(shapely.get_num_coordinates(ring)) - 1
        if count > MAX_OUTLINE_VERTICES and _corners(ring) > MAX_OUTLINE_VERTICES:
            return Text(
                "an outline has {count:,} vertices, and the limit is {limit:,}",
                count=count,
                limit=MAX_OUTLINE_VERTICES,
            )
    return None


def _corners(ring: shapely.LinearRing) -> int:
    """The number of corners of a ring. The vertices of a finely drawn curve do not count."""
    points = shapely.get_coordinates(ring)
    chords, sides = points[2:] - points[:-2], points[1:-1] - points[:-2]
    twice_areas = np.abs(chords[:, 0] * sides[:, 1] - chords[:, 1] * sides[:, 0])
    return int((twice_areas > _SMOOTH * np.hypot(*chords.T)).sum())
