"""Draws the studs and stirrups on which punching checks rely."""

from collections.abc import Iterable, Iterator

import numpy as np

from slabengine.bars.groups import BarGroup
from slabengine.bars.placing.stirrups import closed_stirrup
from slabengine.checks.check import Check
from slabengine.checks.connections import PunchingReinforcement, punching_reinforcement
from slabengine.model import XY, Floor
from slabengine.model.bars import XYZ, bar_size
from slabengine.units import MM


def punching_groups(floor: Floor, checks: Iterable[Check]) -> list[BarGroup]:
    """The modelled studs and stirrups, and those on which checks rely. A shearhead is no bar."""
    designs = {design.support: design for design in punching_reinforcement(checks)}.values()
    drawn = [design for design in designs if design.diameter and design.source != "modelled"]
    modelled = [
        BarGroup(
            "stud" if len(bars.path) == 2 else "stirrup",
            bar_size(bars.diameter),
            bars.path,
            bars.step,
            bars.count,
            element=bars.id,
            modelled=True,
        )
        for bars in floor.given_steel.punching
    ]
    return [*modelled, *(group for design in drawn for group in _groups(floor, design))]


def _groups(floor: Floor, design: PunchingReinforcement) -> Iterator[BarGroup]:
    """A group for each rail of studs or row of stirrups, or for each one where they are uneven."""
    size, studs = bar_size(design.diameter), design.kind == "studs"
    for row in filter(None, _rows(floor, design)):
        for path, step, count in _evenly_spaced(row):
            yield BarGroup(
                "stud" if studs else "stirrup",
                size,
                path,
                step,
                count,
                hooks=(0, 0) if studs else (135, 135),
                element=floor.region_at(path[0][:2]).id,
            )


def _rows(floor: Floor, design: PunchingReinforcement) -> list[list[tuple[XYZ, ...]]]:
    """The path of each stud along each rail, or of each stirrup between a pair of rails."""
    rails = [rail.points for rail in design.rails]
    if design.kind == "studs":
        return [[_leg(floor, design, point) for point in rail] for rail in rails]
    return [
        [_stirrup(floor, design, *legs) for legs in zip(left, right, strict=False)]
        for left, right in zip(rails[::2], rails[1::2], strict=False)
    ]


def _evenly_spaced(paths: list[tuple[XYZ, ...]]) -> list[tuple[tuple[XYZ, ...], XYZ, int]]:
    """A first path, a step and a count: once if the spacing is even, else for each path."""
    steps = np.diff(np.array(paths), axis=0).reshape(-1, 3)
    if len(paths) > 1 and np.ptp(steps, axis=0).max() < 0.5 * MM:
        x, y, z = steps.mean(axis=0).tolist()
        return [(paths[0], (x, y, z), len(paths))]
    return [(path, (0.0, 0.0, 0.0), 1) for path in paths]


def _leg(
    floor: Floor, design: PunchingReinforcement, at: XY, inset: float = 0.0
) -> tuple[XYZ, XYZ]:
    """Top and bottom; shorter where the slab is thinner than at the support."""
    region = floor.region_at(at)
    top = region.top_at(*at) - floor.cover
    height = min(design.height, region.thickness - 2 * floor.cover)
    return (*at, top - inset), (*at, top - height + inset)


def _stirrup(floor: Floor, design: PunchingReinforcement, left: XY, right: XY) -> tuple[XYZ, ...]:
    """A closed loop whose two hooks point in from one top corner, and pass each other there."""
    bar = design.diameter
    (origin, foot), (other, _) = (
        np.array(_leg(floor, design, at, bar / 2)) for at in (left, right)
    )
    size = np.linalg.norm([other - origin, foot - origin], axis=1)
    over, down = (other - origin) / size[0], (foot - origin) / size[1]
    points = origin + closed_stirrup(size[0], size[1], bar) @ (over, down, np.cross(over, down))
    return tuple(map(tuple, points.tolist()))
