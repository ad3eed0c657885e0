"""A lintel's bars in space: those that are modelled, and the shapes of those that are designed."""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.members import LoadedMember
from slabengine.members.sizing import BarCount, bond_of
from slabengine.model.bars import XYZ, BarSize, bar_size
from slabengine.units import MM
from slabengine.walls.bars import HORIZONTAL
from slabengine.walls.lintels import WallLintel

LEVEL = 0.1  # the most slope of a level bar, and the most lean of a stirrup
STIRRUP_REACH = 0.6  # of the lintel's depth, that a stirrup's leg covers
HOOK = 12  # diameters past a bend
BAR_PITCH = 60 * MM
FROM_END = 50 * MM  # of a wall or an opening, to the nearest bar
Shapes = tuple[tuple[XYZ, ...], ...]


class LintelSteel(NamedTuple):
    """Bars along a lintel, each counted as far as it is developed."""

    bars: BarCount | None = None  # by their usual size
    area: float = 0.0
    depth: float = 0.0  # of their centre, from the far face
    slope: float = 0.0  # the mean sine of their angle


class ModelledLintel(NamedTuple):
    """What crosses an opening's span, and the upright legs within it."""

    top: LintelSteel
    bottom: LintelSteel
    diagonals: LintelSteel  # of the weaker direction
    stirrup: BarSize | None
    stirrup_area: float  # per length
    stirrup_gap: float


def modelled_lintel(lintel: WallLintel, cover: float) -> ModelledLintel | None:
    """None if no bar is modelled along it."""
    runs = _runs(lintel)
    first, last, low, high = runs[:, :4].T
    rise, plan = high - low, last - first
    spans = (first < lintel.first + 2 * FROM_END) & (last > lintel.last - 2 * FROM_END)
    if not spans.any():
        return None
    level, middle = np.abs(rise) <= LEVEL * plan, (low + high) / 2
    over = middle > lintel.depth / 2
    faces, span = lintel.fixed_faces, (lintel.first, lintel.last)
    sagging = faces if lintel.sway_shear else (sum(span) / 2,) * 2
    top = _steel(lintel, runs[spans & level & over], faces, cover)
    bottom = _steel(lintel, runs[spans & level & ~over], sagging, cover)
    ways = (_steel(lintel, runs[spans & ~level & (s * rise > 0)], faces, cover) for s in (1, -1))
    covered = np.ptp(runs[:, 2:4].clip(0, lintel.depth), axis=1) > STIRRUP_REACH * lintel.depth
    legs = runs[covered & (plan < LEVEL * np.abs(rise)) & (first > span[0]) & (last < span[1])]
    return ModelledLintel(
        top,
        bottom._replace(depth=lintel.depth - bottom.depth),
        min(ways, key=lambda each: each.area * each.slope),
        _usual(legs[:, 4]) if len(legs) else None,
        sum(bar_size(each).area for each in legs[:, 4].tolist()) / lintel.span,
        float(np.diff(np.sort([*span, *legs[:, 0]])).max()),
    )


def _runs(lintel: WallLintel) -> Floats:
    """By row, from its first end: both stations, both heights over the soffit, the diameter, and
    its bar's length past each end."""
    plane, rows = lintel.plane, set()
    soffit = plane.loaded.member.top - lintel.depth
    for loaded in plane.members:
        for run in loaded.given.over_openings if loaded.given else ():
            ends = []
            for (x, y, z), beyond in zip((run.start, run.end), run.beyond, strict=True):
                at = np.array(loaded.member.placement.to_world(x, y)) - plane.centre
                ends.append((at @ plane.along, z - soffit, beyond, at @ plane.across))
            (a, low, before, aside), (b, high, after, _) = np.round(sorted(ends), 3).tolist()
            if abs(aside) < plane.thickness / 2 and low + high > 0:
                rows.add((a, b, low, high, run.diameter, before, after, aside))
    return np.reshape(sorted(rows), (-1, 8))


def _usual(diameters: Floats) -> BarSize:
    return bar_size(Counter(sorted(diameters.tolist())).most_common(1)[0][0])


def _steel(lintel: WallLintel, runs: Floats, at: tuple[float, ...], cover: float) -> LintelSteel:
    """With its depth from the soffit. Each bar is developed outwards from two stations."""
    if not len(runs):
        return LintelSteel()
    areas, slopes = [], []
    for first, last, low, high, diameter, before, after, _ in runs.tolist():
        bar, angle = bar_size(diameter), math.atan2(abs(high - low), last - first)
        straight, hooked = anchorages(lintel, bar, cover)
        past = np.array([at[0] - first, last - at[1]]) / math.cos(angle)
        beyond = np.array([before, after])
        by_hook = np.where(beyond >= (HOOK - 1) * diameter, past / hooked, 0.0)
        areas.append(bar.area * np.maximum((past + beyond) / straight, by_hook).clip(0, 1).min())
        slopes.append(math.sin(angle))
    weights = np.maximum(areas, 1e-12)
    depth, slope = (np.average(x, weights=weights) for x in (runs[:, 2:4].mean(axis=1), slopes))
    bars = BarCount(_usual(runs[:, 4]), len(runs))
    return LintelSteel(bars, float(sum(areas)), float(depth), float(slope))


def anchorages(lintel: WallLintel, bar: BarSize, cover: float) -> tuple[float, float]:
    """The development lengths of a straight bar and of a hooked one."""
    loaded = lintel.plane.loaded
    bond = bond_of(bar, loaded.member.concrete, loaded.steel, cover + HORIZONTAL, 2 * BAR_PITCH)
    return float(loaded.code.bars.tension_length(bond)), float(loaded.code.bars.hook_length(bond))


def along_shapes(
    lintel: WallLintel, bars: BarCount, heights: tuple[float, float], past: float, cover: float
) -> Shapes:
    """From one height over the soffit to another, then level for a length `past` each face. A bar
    that meets the wall's end turns up or down there."""
    size, end = bars.size.diameter, lintel.plane.length / 2 - FROM_END
    ends: list[list[tuple[float, float]]] = []
    for face, side, height in zip((lintel.first, lintel.last), (-1, 1), heights, strict=True):
        tip = side * min(side * face + past, end)
        hook = math.copysign(HOOK * size, lintel.depth / 2 - height)
        ends.append([(face, height)] * (heights[0] != heights[1]) + [(tip, height)])
        ends[-1] += [(tip, height + hook)] * (side * face + past > end)
    reach = max(lintel.width / 2 - cover - HORIZONTAL - size / 2, 0.0)
    across = min(bars.number, math.floor(2 * reach / BAR_PITCH) + 1)
    offsets = np.linspace(-reach, reach, across).tolist() if across > 1 else [0.0]
    layers, path = math.ceil(bars.number / across), [*ends[0][::-1], *ends[1]]
    rises = ((np.arange(layers) - (layers - 1) / 2) * 2 * size).tolist()
    places = [(y, rise) for rise in rises for y in offsets][: bars.number]
    return tuple(tuple((x, y, z + rise) for x, z in path) for y, rise in places)


def stirrup_shapes(
    lintel: WallLintel, bar: BarSize, spacing: float, legs: int, cover: float
) -> Shapes:
    """Closed ones, or single legs in a thin wall."""
    inset = cover + bar.diameter / 2
    face, low, high = lintel.width / 2 - inset, inset, lintel.depth - inset
    loop = [(-face, high), (-face, low), (face, low), (face, high), (-face, high)]
    path = loop if legs == 2 else [(0.0, low), (0.0, high)]
    edge = min(FROM_END, lintel.span / 4)
    count = math.ceil(lintel.span / spacing - 1e-6) + 1
    stations = np.linspace(lintel.first + edge, lintel.last - edge, count).tolist()
    return tuple(tuple((x, y, z) for y, z in path) for x in stations)


def in_axes_of(loaded: LoadedMember, lintel: WallLintel, shapes: Shapes) -> Shapes:
    """From stations, offsets and heights over the soffit."""

    def placed(station: float, offset: float, height: float) -> XYZ:
        x, y = loaded.member.placement.to_local(*lintel.plane.at(station, offset).tolist())
        return round(x, 4), round(y, 4), round(height - lintel.depth, 4)

    return tuple(tuple(placed(*point) for point in shape) for shape in shapes)
