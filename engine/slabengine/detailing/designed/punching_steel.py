"""Draws the studs and stirrups on which punching checks rely."""

from collections.abc import Iterable, Iterator

import numpy as np

from slabengine.bars.arrays import Array
from slabengine.bars.concrete.sections import regions_at
from slabengine.bars.groups import BarGroup
from slabengine.bars.placing.stirrups import closed_stirrup
from slabengine.checks.check import Check
from slabengine.checks.connections import PunchingReinforcement, punching_reinforcement
from slabengine.model import Floor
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
    for row in _rows(floor, design):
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


def _rows(floor: Floor, design: PunchingReinforcement) -> list[Array]:
    """For each rail of studs, or pair of rails of stirrups, the paths: (bar, point, xyz)."""
    studs, rails = design.kind == "studs", [rail.points for rail in design.rails]
    if not any(rails):
        return []
    legs = _legs(floor, design, np.array([point for rail in rails for point in rail]))
    rows = np.split(legs, np.cumsum([len(rail) for rail in rails[:-1]], dtype=int))
    if studs:
        return [row for row in rows if len(row)]
    pairs = zip(rows[::2], rows[1::2], strict=False)
    return [_stirrups(a, b, design.diameter) for a, b in pairs if len(a) and len(b)]


def _evenly_spaced(paths: Array) -> list[tuple[tuple[XYZ, ...], XYZ, int]]:
    """A first path, a step and a count: once if the spacing is even, else for each path."""
    steps = np.diff(paths, axis=0).reshape(-1, 3)
    if len(paths) > 1 and np.ptp(steps, axis=0).max() < 0.5 * MM:
        x, y, z = steps.mean(axis=0).tolist()
        return [(tuple(map(tuple, paths[0].tolist())), (x, y, z), len(paths))]
    return [(tuple(map(tuple, path)), (0.0, 0.0, 0.0), 1) for path in paths.tolist()]


def _legs(floor: Floor, design: PunchingReinforcement, points: Array) -> Array:
    """The top and the bottom of each; shorter where the slab is thinner than at the support."""
    inset, legs = 0.0 if design.kind == "studs" else design.diameter / 2, []
    for (x, y), index in zip(points.tolist(), regions_at(floor, *points.T), strict=True):
        region = floor.regions[index]
        top = region.top_at(x, y) - floor.cover
        height = min(design.height, region.thickness - 2 * floor.cover)
        legs.append([(x, y, top - inset), (x, y, top - height + inset)])
    return np.array(legs)


def _stirrups(left: Array, right: Array, bar: float) -> Array:
    """Closed loops whose two hooks point in from one top corner, and pass each other there."""
    count = min(len(left), len(right))
    origin = left[:count, :1]
    sides = np.concatenate([right[:count, :1], left[:count, 1:]], axis=1) - origin
    sizes = np.linalg.norm(sides, axis=2)
    over, down = (sides / sizes[:, :, None]).swapaxes(0, 1)
    alike = [(width, height) for width, height in sizes.round(9).tolist()]
    shapes = {size: closed_stirrup(*size, bar) for size in set(alike)}
    axes = np.stack([over, down, np.cross(over, down)], axis=1)
    return np.asarray(origin + np.array([shapes[size] for size in alike]) @ axes)
