"""A designed column in the shape that the outputs show."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from slabengine.columns.design import DesignedColumn
from slabengine.columns.isolated import added_shear
from slabengine.columns.offsets import offset_bars, size_change
from slabengine.model import XY, Placement
from slabengine.model.member_design import InteractionDiagram, MemberBars, MemberDesign
from slabengine.text import Text
from slabengine.units import Dim, Quantity

NEAR_PLANE = math.cos(math.radians(20))  # loads this near the governing one's plane are drawn
MOST_POINTS = 20


def column_design(designed: DesignedColumn, lap: float, dowels: list[MemberBars]) -> MemberDesign:
    column, layout = designed.column, designed.layout
    given = column.loaded.given
    facts = (
        (Text("Steel ratio"), f"{100 * layout.area / column.shape.area:.2f} %"),
        (Text("Clear height"), Quantity(column.clear, Dim.LENGTH)),
    )
    return MemberDesign(
        column.loaded.member.section,
        (
            *_longitudinal(designed, lap),
            *tie_bars(designed),
            *offset_bars(designed, lap),
            *dowels,
        ),
        (_diagram(designed),),
        given.source if given and (given.bars or given.positions) else "designed",
        tuple(round(side, 3) for side in column.shape.size),
        round(layout.cover, 3),
        (*facts, *_added(designed)),
        tuple(_notes(designed)),
    )


def _added(designed: DesignedColumn) -> Iterator[tuple[Text, Quantity]]:
    frame, loaded = designed.column.frame, designed.column.loaded
    if frame and frame.isolated_share and (shear := float(added_shear(loaded).max())):
        yield Text("Shear added for its frame's least share"), Quantity(shear, Dim.FORCE)


def tie_bars(designed: DesignedColumn) -> Iterator[MemberBars]:
    ties, size = designed.ties, designed.layout.tie
    paths = tuple(_placed(designed, path) for path in ties.set.paths)
    yield MemberBars("spiral" if ties.spiral else "tie", size, spacing=ties.spacing, paths=paths)
    if ties.zone:
        yield MemberBars("tie", size, spacing=ties.end_spacing, paths=paths, zone=ties.zone)


def _placed(designed: DesignedColumn, points: Any) -> tuple[XY, ...]:
    return _in_axes(designed.column.head.axes, tuple(points))


@lru_cache(maxsize=1024)
def _in_axes(axes: Placement, points: tuple[XY, ...]) -> tuple[XY, ...]:
    return tuple(axes.to_world(x, y) for x, y in points)


def _longitudinal(designed: DesignedColumn, lap: float) -> Iterator[MemberBars]:
    for size, own in designed.layout.by_size:
        yield MemberBars("longitudinal", size, len(own), points=_placed(designed, own), lap=lap)


def _diagram(designed: DesignedColumn) -> InteractionDiagram:
    """In the plane of the governing load."""
    column, layout, ties, bending, _ = designed
    demands, found = bending.demands, bending.strength
    loads = demands.loads[np.argsort(-found.ratio.round(9), kind="stable")]
    moments = np.hypot(loads[:, 1], loads[:, 2])
    way = loads[0, 1:] / moments[0] if moments[0] > 1e-6 else np.array([1.0, 0.0])
    shown = np.abs(loads[:, 1:]) @ np.abs(way) >= NEAR_PLANE * moments - 1e-6
    points = _pairs(np.array([moments, loads[:, 0]]).T[shown])
    angle = math.degrees(math.atan2(abs(way[1]), abs(way[0])))
    return InteractionDiagram(
        Text("Bending at {angle:.0f}° to the section's x axis", angle=angle),
        _pairs(column.surface(layout, ties.spiral).curve(way)),
        tuple(dict.fromkeys(points))[:MOST_POINTS],
        _pairs(column.nominal_surface(layout).curve(way)),
    )


def _pairs(rows: np.ndarray) -> tuple[XY, ...]:
    return tuple(zip(*rows.round(2).T.tolist(), strict=True))


def _notes(designed: DesignedColumn) -> Iterator[Text]:
    column = designed.column
    yield Text("Ties end in 135° hooks, and run on through the joint at their closer spacing.")
    if change := size_change(column.loaded):
        yield (
            Text("Bend the bars inside the floor, at no more than 1 in 6, to meet those above.")
            if change.bent
            else Text("Stop the bars that do not run straight on. Dowels lap with those above.")
        )
    if designed.ties.spiral:
        yield Text("The spiral is continuous, with two and a half extra turns at each end.")
    if not column.shape.convex:
        yield Text("Each leg of the section has a closed hoop; none turns round an inside corner.")
    if column.frame and column.frame.columns.central_laps:
        yield Text(
            "Lap the bars in the middle half of the height, inside ties at the closer spacing."
        )
    if column.frame and column.loaded.below is None:
        yield Text("Carry the closer ties down into the foundation.")
