"""A floor's sections for one-way shear with their forces, from the plate or from its strips."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import shapely
from scipy import sparse
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.actions import Actions, Floats
from slabengine.analysis.plate.linework import Ints
from slabengine.analysis.plate.model import PlateModel
from slabengine.analysis.plate.shear_lines import ShearGeometry, ShearLine
from slabengine.analysis.plate.shear_loads import shear_lines
from slabengine.analysis.plate.shear_windows import Forces, Pieces, Windows
from slabengine.analysis.plate.tips import Tip
from slabengine.codes.code import Code
from slabengine.codes.rules.members.shear import SupportKind
from slabengine.errors import MissingRule
from slabengine.model import Beam, Floor, Wall

TIE = 1e-6  # between the squares of two distances


class SectionLocation(NamedTuple):
    """Where a section is."""

    shape: BaseGeometry
    supports: Sequence[str] = ()  # the ids of those that the sections of its name stand beside
    strips: Sequence[str] = ()  # of a section that strips make up
    shared: bool = False  # whether its force is the code's share of a frame's


@dataclass(frozen=True, eq=False)
class ShearSections:
    """Each field but `pieces` runs over the sections. The worst of each name is reported."""

    names: Sequence[str]
    forces: Forces
    pieces: Pieces
    shares: sparse.csr_array  # (section, piece): how much of the piece lies in the section
    middles: Floats
    support: Sequence[SupportKind]
    breadth: Floats  # of the unbroken slab that it lies in
    least: Floats  # the width that resists, however short the section
    neck: Floats  # the concrete's height at a step
    place: Callable[[int], SectionLocation]


_KNOWN: WeakKeyDictionary[PlateModel, ShearSections | None] = WeakKeyDictionary()
_GEOMETRIES: WeakKeyDictionary[PlateModel, ShearGeometry] = WeakKeyDictionary()


def plate_sections(plate: Actions, code: Code) -> ShearSections | None:
    """Along walls and beams, beside loads, at changes of section and across necks."""
    assert plate.model is not None
    if plate.model not in _KNOWN:
        geometry = _geometry(plate, code)
        _KNOWN[plate.model] = _sections(plate.model, geometry, shear_lines(geometry, code.loading))
    return _KNOWN[plate.model]


def tip_sections(plate: Actions, code: Code) -> ShearSections | None:
    """The stretches of the perimeters round the tips of walls, which are rated in two-way shear."""
    assert plate.model is not None
    geometry = _geometry(plate, code)
    return _sections(plate.model, geometry, list(geometry.round_tips()))


def named_tips(plate: Actions, code: Code) -> dict[str, Tip]:
    """The tips, by the names of their sections."""
    return _geometry(plate, code).tips


def _geometry(plate: Actions, code: Code) -> ShearGeometry:
    assert plate.model is not None
    if plate.model not in _GEOMETRIES:
        ends = [each.footprint for each in plate.connections if each.kind == "wall_end"]
        in_tension = {each.id for each in plate.reactions if each.dead + each.live < 0}
        punched = 0.0
        with suppress(MissingRule):  # the punching checks name it
            punched = code.connections.perimeter_distance(1.0)
        _GEOMETRIES[plate.model] = ShearGeometry(plate.model.floor, ends, in_tension, punched)
    return _GEOMETRIES[plate.model]


def _sections(
    model: PlateModel, geometry: ShearGeometry, lines: Sequence[ShearLine]
) -> ShearSections | None:
    if not lines:
        return None
    windows = Windows(lines, geometry.borders if len(geometry.zones) > 1 else None)
    middles, own = windows.middles, [lines[index] for index in windows.line.tolist()]
    members, nearest = geometry.members, nearest_members(model.floor, middles)
    names = [
        line.name or _side(members[index], middle)
        for line, index, middle in zip(own, nearest.tolist(), middles.tolist(), strict=True)
    ]
    beside = nearest_members(model.floor, windows.pieces.middles)
    supports = _members_by_name(names, windows.shares, beside)

    def place(section: int) -> SectionLocation:
        if own[section].name:
            return SectionLocation(windows.shape(section))
        found = [nearest[section], *supports[names[section]]]
        return SectionLocation(
            windows.shape(section), list(dict.fromkeys(members[i].id for i in found))
        )

    kinds = support_kinds(model.floor, nearest)
    sizes = np.array([(each.line.length, each.least, each.neck) for each in lines])
    breadth, least, neck = sizes[windows.line].T
    return ShearSections(
        names,
        windows.forces(model),
        windows.pieces,
        windows.shares,
        middles,
        ["column" if line.name else kind for line, kind in zip(own, kinds, strict=True)],
        breadth,
        least,
        neck,
        place,
    )


def _members_by_name(
    names: Sequence[str], shares: sparse.csr_array, beside: Ints
) -> dict[str, list[int]]:
    """The members, in order, beside which the pieces of the sections of each name lie."""
    numbers = {name: number for number, name in enumerate(dict.fromkeys(names))}
    name = np.array([numbers[each] for each in names]).repeat(np.diff(shares.indptr))
    met = np.zeros((len(numbers), beside.max(initial=0) + 1), dtype=bool)
    met[name, beside[shares.indices]] = True
    return {each: np.flatnonzero(met[number]).tolist() for each, number in numbers.items()}


def nearest_members(floor: Floor, points: Floats) -> Ints:
    """Indices into the floor's walls and then its beams; -1 with none.

    They are rectangles, so arithmetic finds them sooner than a tree, which only settles ties.
    """
    members: list[Wall | Beam] = [*floor.walls, *floor.beams]
    nearest = np.full(len(points), -1)
    (x, y), (least, second) = points.T.copy(), np.full((2, len(points)), np.inf)
    for index, member in enumerate(members):
        gap = _squared_gaps(member, x, y)
        nearest[gap < least] = index
        second, least = np.minimum(second, np.maximum(least, gap)), np.minimum(least, gap)
    if members and (tied := second - least < TIE).any():
        tree = shapely.STRtree([member.outline for member in members])
        nearest[tied] = tree.nearest(shapely.points(points[tied]))
    return nearest


def _squared_gaps(member: Wall | Beam, x: Floats, y: Floats) -> Floats:
    (x0, y0), (x1, y1), length = member.start, member.end, member.length
    if not length:
        return np.full(len(x), np.inf)
    cos, sin, x, y = (x1 - x0) / length, (y1 - y0) / length, x - (x0 + x1) / 2, y - (y0 + y1) / 2
    along = np.maximum(np.abs(x * cos + y * sin) - length / 2, 0.0)
    aside = np.maximum(np.abs(y * cos - x * sin) - member.width / 2, 0.0)
    return np.asarray(along * along + aside * aside)


def support_kinds(floor: Floor, members: Ints) -> list[SupportKind]:
    walls = len(floor.walls)
    return ["column" if i < 0 else "wall" if i < walls else "beam" for i in members.tolist()]


def _side(member: Wall | Beam, point: Sequence[float]) -> str:
    """The member's id, and the quarter of the compass that this side of it faces."""
    (x0, y0), (x1, y1) = member.start, member.end
    left = (x1 - x0) * (point[1] - y0) - (y1 - y0) * (point[0] - x0) > 0
    x, y = (y0 - y1, x1 - x0) if left else (y1 - y0, x0 - x1)
    axis, outward = ("x", x) if abs(x) > abs(y) - 1e-6 else ("y", y)
    return f"{member.id}:{'+' if outward > 0 else '-'}{axis}"
