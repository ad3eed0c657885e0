"""Tells by geometry which bars are a slab's own: they need no host, and no name."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import ifcopenshell
import numpy as np
import shapely

from ifcslab.reading.bars.axes import BarAxisReader
from ifcslab.reading.entities.bodies import MALFORMED
from ifcslab.reading.entities.placements import NotPlain
from ifcslab.reading.geometry.prisms import Points
from slabengine.bars.arrays import Array
from slabengine.bars.concrete.sections import support_outlines
from slabengine.bars.placing.modelled import STEEPEST
from slabengine.model import Floor, Material
from slabengine.model.bars import ModelledBars
from slabengine.units import MM

WRITTEN = "ifcslab"  # begins the ObjectType of the bars that this program writes
NOT_FLEXURAL = {"LIGATURE", "SHEAR", "PUNCHING", "STUD", "RING", "SPACEBAR"}
AGAINST_PUNCHING = {"PUNCHING", "STUD"}
IN_SHEAR = {"LIGATURE", "SHEAR"}  # against punching, where they stand in the slab alone
# The members that this program writes bars for, with the roles of those bars.
ROLES_BY_HOST = {
    "BEAM": ("beam", "side", "beam_stirrup"),
    "COLUMN": ("column", "tie"),
    "WALL": ("wall", "wall_tie"),
    "FOOTING": ("footing", "dowel"),
    "CORBEL": ("corbel", "corbel_tie"),
}
HOSTS = {f"{WRITTEN} {role}": host for host, roles in ROLES_BY_HOST.items() for role in roles}
SHORTEST = 0.19
FLAT_SHARE = 0.35  # of a slab bar, that lies flat; a starter has less
SAME_POINT = 0.2 * MM
CELL = 1.0
OVER_SUPPORT = 0.5  # past the end of a beam


class Bar(NamedTuple):
    """One bar, in world metres."""

    id: str
    points: Points
    diameter: float
    mesh: bool
    written: bool
    purpose: str = ""  # one of NOT_FLEXURAL; or its host, if this program wrote it


class FoundBars:
    """The bars of a building."""

    def __init__(self, bars: Sequence[Bar], unread: int) -> None:
        self.unread, self.any = unread, bool(bars)
        self._all = bars
        self._bars, self._main = _flat([bar for bar in bars if not bar.purpose])
        extents = [(bar.points.min(axis=0), bar.points.max(axis=0)) for bar in bars]
        self._extents = np.array(extents).reshape(-1, 2, 3)

    def may_be_in(self, *hosts: str) -> list[Bar]:
        """All but the bars that this program wrote for another kind of member."""
        return [bar for bar in self._all if bar.purpose in hosts or not bar.written]

    def in_slab(self, floor: Floor) -> tuple[tuple[ModelledBars, ...], float]:
        """A floor's slab bars, in its own axes, and the share of its plan that they cover."""
        if not self._bars:
            return (), 0.0
        main = _to_floor(floor, self._main)
        chosen = self._of_slab(floor, main)
        return tuple(_repeats(floor, [self._bars[i] for i in chosen])), _covered(
            floor, main[chosen]
        )

    def _of_slab(self, floor: Floor, main: Points) -> Array:
        chosen = np.flatnonzero(_inside(floor, main))
        written = np.array([self._bars[i].written for i in chosen], dtype=bool)
        return np.asarray(chosen[written | ~_in_supports(floor, main[chosen])])

    def against_punching(self, floor: Floor) -> tuple[ModelledBars, ...]:
        """The studs and stirrups that stand in a floor's slab."""
        middles = _to_floor(floor, self._extents.mean(axis=1))[:, None].repeat(2, axis=1)
        purposes = np.array([bar.purpose for bar in self._all], dtype=str)
        sure, maybe = (np.isin(purposes, list(each)) for each in (AGAINST_PUNCHING, IN_SHEAR))
        chosen = np.flatnonzero(sure | maybe)
        if not len(chosen):
            return ()
        chosen = chosen[_inside(floor, middles[chosen])]
        chosen = chosen[sure[chosen] | ~_in_supports(floor, middles[chosen])]
        return tuple(_repeats(floor, [self._all[i] for i in chosen.tolist()]))

    def in_beams(self, floor: Floor) -> tuple[ModelledBars, ...]:
        """The bars whose middles lie within a floor's concrete beams or over their supports, and
        that are not its slab's."""
        beams = [b for b in floor.beams if b.material == Material.CONCRETE and not b.is_wall]
        x, y, z = _to_floor(floor, self._extents.mean(axis=1)).T
        height, inside = np.ptp(self._extents[:, :, 2], axis=1), np.zeros(len(z), dtype=bool)
        for beam in beams:
            tops = [floor.region_at(at).top_at(*at) + beam.top for at in (beam.start, beam.end)]
            level = (z < max(tops)) & (z > min(tops) - beam.depth)
            level &= height < beam.depth + np.ptp(tops) + OVER_SUPPORT
            plan = beam.outline.buffer(OVER_SUPPORT, join_style="mitre")
            inside[level] |= shapely.intersects_xy(plan, x[level], y[level])
        if not inside.any():
            return ()
        slab = {id(self._bars[i]) for i in self._of_slab(floor, _to_floor(floor, self._main))}
        own = (self._all[i] for i in np.flatnonzero(inside).tolist())
        return tuple(_repeats(floor, [b for b in own if id(b) not in slab and _may_be_a_beams(b)]))


def _may_be_a_beams(bar: Bar) -> bool:
    if bar.written:
        return bar.purpose == "BEAM"
    return not bar.mesh and bar.purpose not in AGAINST_PUNCHING


def find_bars(ifc_files: Sequence[ifcopenshell.file]) -> FoundBars:
    """Every bar and wire but the spacers. An element that is in two files counts once."""
    bars: list[Bar] = []
    unread, seen = 0, set[str]()
    for ifc in ifc_files:
        elements = [*ifc.by_type("IfcReinforcingBar"), *ifc.by_type("IfcReinforcingMesh")]
        elements = [element for element in elements if element[0] not in seen]
        if not elements:
            continue
        seen.update(element[0] for element in elements)
        reader = BarAxisReader(ifc)
        for element in elements:
            if (purpose := _purpose(element, ifc.schema)) != "SPACEBAR":
                try:
                    bars += _bars_of(element, reader, purpose)
                except (NotPlain, RecursionError, *MALFORMED):
                    unread += 1
    return FoundBars(bars, unread)


def _purpose(element: ifcopenshell.entity_instance, schema: str) -> str:
    """As `Bar` has it."""
    if element.ObjectType in HOSTS:
        return HOSTS[element.ObjectType]
    labels = [element.ObjectType]
    if element.is_a() == "IfcReinforcingBar":
        labels.append(getattr(element, "BarRole" if schema == "IFC2X3" else "PredefinedType"))
    return next((label for label in labels if label in NOT_FLEXURAL), "")


def _bars_of(
    element: ifcopenshell.entity_instance, reader: BarAxisReader, purpose: str
) -> list[Bar]:
    is_mesh = element.is_a() != "IfcReinforcingBar"
    written = (element.ObjectType or "").startswith(WRITTEN)
    drawn = reader.of(element)
    return [
        Bar(element[0], axis, size, is_mesh, written, purpose)
        for axis, size in drawn
        if len(axis) > 1
    ]


def _flat(bars: Sequence[Bar]) -> tuple[list[Bar], Points]:
    """The bars that are mainly flat, with each one's longest flat segment as (bar, end, xyz)."""
    if not bars:
        return [], np.zeros((0, 2, 3))
    points = np.concatenate([bar.points for bar in bars])
    owner = np.repeat(np.arange(len(bars)), [len(bar.points) for bar in bars])
    first = np.flatnonzero(owner[:-1] == owner[1:])
    step, owner = points[first + 1] - points[first], owner[first]
    plan = np.hypot(step[:, 0], step[:, 1])
    flat = np.where(np.abs(step[:, 2]) <= STEEPEST * plan, plan, 0.0)
    order = np.lexsort((flat, owner))
    longest = order[np.flatnonzero(np.diff(owner, append=len(bars)))]
    length = np.bincount(owner, np.linalg.norm(step, axis=1))
    kept = (flat[longest] >= SHORTEST) & (np.bincount(owner, flat) >= FLAT_SHARE * length)
    ends = first[longest[kept]]
    return [bars[i] for i in np.flatnonzero(kept).tolist()], np.stack(
        [points[ends], points[ends + 1]], 1
    )


def _to_floor(floor: Floor, points: Points) -> Points:
    cos, sin = math.cos(floor.placement.angle), math.sin(floor.placement.angle)
    turn = np.array([[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]])
    return (points - (*floor.placement.origin, floor.elevation)) @ turn


def _inside(floor: Floor, main: Points) -> Array:
    """Whether each segment lies within the slab's concrete, at its middle or a quarter point."""
    found = np.zeros(len(main), dtype=bool)
    for share in (0.5, 0.25, 0.75):
        x, y, z = (main[:, 0] + share * (main[:, 1] - main[:, 0])).T
        for region in floor.regions:
            sunk = region.top_at(0.0, 0.0) + region.slope[0] * x + region.slope[1] * y - z
            level = ~found & (sunk > 0) & (sunk < region.thickness * math.hypot(1, *region.slope))
            found[level] = shapely.intersects_xy(region.outline, x[level], y[level])
    return found


def _in_supports(floor: Floor, main: Points) -> Array:
    """Whether each segment runs within beams, walls and columns, and so is theirs."""
    supports = shapely.union_all(support_outlines(floor))
    shapely.prepare(supports)
    shares = np.linspace(0.1, 0.9, 5)[:, None, None]
    points = main[:, 0] + shares * (main[:, 1] - main[:, 0])
    return np.asarray(shapely.intersects_xy(supports, points[..., 0], points[..., 1]).all(axis=0))


def _covered(floor: Floor, main: Points) -> float:
    """The share of the slab's squares through which a bar passes."""
    if not len(main):
        return 0.0
    cell = min(CELL, math.sqrt(floor.outline.area) / 4)
    x0, y0, x1, y1 = floor.outline.bounds
    xs, ys = np.arange(x0, x1 + cell, cell), np.arange(y0, y1 + cell, cell)
    lines = shapely.segmentize(shapely.linestrings(main[:, :, :2]), cell / 2)
    passed = np.histogramdd(shapely.get_coordinates(lines), bins=(xs, ys))[0] > 0
    slab = shapely.contains_xy(floor.outline, xs[:-1, None] + cell / 2, ys[None, :-1] + cell / 2)
    return float(passed[slab].mean()) if slab.any() else 1.0


def _repeats(floor: Floor, bars: Sequence[Bar]) -> Iterator[ModelledBars]:
    """Consecutive bars of one element that are equal and evenly spaced, as one."""
    first = 0
    while first < len(bars):
        bar, last = bars[first], first
        step = np.zeros(3)
        for other in map(bars.__getitem__, range(first + 1, len(bars))):
            if (other.id, other.diameter, len(other.points)) != (
                bar.id,
                bar.diameter,
                len(bar.points),
            ):
                break
            shift, nth = other.points - bar.points, last + 1 - first
            if np.abs(shift - (shift[0] if nth == 1 else nth * step)).max() > SAME_POINT:
                break
            step, last = shift[0] / nth, last + 1
        ends = _to_floor(floor, np.array([bar.points[0], bar.points[0] + step]))
        x, y, z = (ends[1] - ends[0]).round(7).tolist()
        path = tuple(map(tuple, corners_of(_to_floor(floor, bar.points)).round(6).tolist()))
        yield ModelledBars(bar.id, bar.diameter, path, (x, y, z), last - first + 1, bar.mesh)
        first = last + 1


def corners_of(points: Points) -> Points:
    """A path without repeated points, or points in the middle of a straight."""
    if len(points) == 2:
        return points
    points = points[np.append(True, np.abs(np.diff(points, axis=0)).max(axis=1) > SAME_POINT)]
    if len(points) < 3:
        return points
    steps = np.diff(points, axis=0)
    steps /= np.linalg.norm(steps, axis=1, keepdims=True)
    turns = np.abs(np.diff(steps, axis=0)).max(axis=1, initial=0.0) > 1e-4
    return points[np.concatenate([[True], turns, [True]])]
