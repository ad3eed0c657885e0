"""Plans of the slab's bars. Each set is one bar, a line across its range, and a label."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ifcslab.writing.drawings import paper
from ifcslab.writing.drawings.drawn_floor import DrawnFloor, Layer
from ifcslab.writing.drawings.labelling import Labeller
from ifcslab.writing.drawings.paper import Disc, Pen, View
from ifcslab.writing.drawings.views.base_plan import BasePlan, has_room, plan_parts
from slabengine.bars.arrays import Array
from slabengine.bars.groups import BarGroup
from slabengine.bars.schedule import BarSet
from slabengine.layout.turning import turned_points
from slabengine.model import DIRECTIONS, XY, Direction, Face
from slabengine.text import Text

TITLES: dict[tuple[Face, Direction | None], Text] = {
    ("bottom", None): Text("Bottom bars"),
    ("bottom", "x"): Text("Bottom bars in x"),
    ("bottom", "y"): Text("Bottom bars in y"),
    ("top", None): Text("Top bars"),
    ("top", "x"): Text("Top bars in x"),
    ("top", "y"): Text("Top bars in y"),
}
SHARED_PLAN = 3  # both directions share a plan that has room for this many times their labels
CROWD, CROWD_REACH = 7, 45.0  # and nowhere so many sets within so many mm of one
SKEW = 0.02  # the slope in plan from which a modelled bar is drawn askew
APART = 9.0  # mm between drawn bars that leaves room for their labels
HOOK = 1.6
# By its bend, the mark at a bar's end: points inwards and aside, in hooks.
ENDS = {0: [(0.4, -0.5)], 90: [(0.0, 1.5)], 180: [(0.0, 1.0), (1.0, 1.0)]}
ALONG = (0.5, 0.35, 0.65, 0.2, 0.8, 0.42, 0.58, 0.28, 0.72, 0.1, 0.9, 0.0, 1.0)  # best first
MOST_TRIED = 15  # bars of a set, to choose the one that is drawn


def bar_pen(layer: Layer, mat: bool) -> Pen:
    ink = paper.RED if layer[0] == "top" else paper.BLUE
    return Pen("-".join(layer).upper(), ink if mat else paper.GREEN, paper.THICK)


def bar_plans(drawn: DrawnFloor) -> Iterator[View]:
    """A plan of each face or, where that would be crowded, of each layer."""
    parts = plan_parts(drawn)
    for face in ("bottom", "top"):
        layers = [layer for layer, sets in drawn.sets.items() if layer[0] == face and sets]
        shared = len(layers) > 1 and _can_share(drawn, layers, parts[0].scale)
        for own in [layers] if shared else [[layer] for layer in layers]:
            title = TITLES[own[0][0], None if shared else own[0][1]]
            yield from (_plan(BasePlan(drawn, part, title), own) for part in parts)


def _can_share(drawn: DrawnFloor, layers: Sequence[Layer], scale: int) -> bool:
    shown = [bars.shown for layer in layers for bars in drawn.sets[layer]]
    if not has_room(drawn, SHARED_PLAN * len(shown), scale):
        return False
    middles = np.array([turned_points(g.polylines().mean(axis=(0, 1)), -g.angle) for g in shown])
    apart = np.linalg.norm(middles[:, None] - middles, axis=2) * 1000 / scale
    return bool((apart < CROWD_REACH).sum(axis=1).max() < CROWD)


class _SingleBar(NamedTuple):
    """As much of one bar as a plan shows, in the axes of its wing."""

    group: BarGroup
    offset: float
    start: float
    end: float


class _ShownBar(NamedTuple):
    """The bar that stands for a set, in the axes of its wing."""

    bars: BarSet
    layer: Layer
    offset: float
    start: float
    end: float
    crossing: float  # the station of the range line


class _Lanes:
    """Parallel lines that are drawn already, so that the next can keep clear of them."""

    def __init__(self, apart: float) -> None:
        self.apart, self._lines = apart, np.empty((0, 3))

    def choose(self, offsets: Sequence[float], start: float, end: float) -> int:
        """The first of the offsets that is clear, or else the clearest."""
        lines = self._lines
        beside = lines[(lines[:, 1] < end + self.apart) & (lines[:, 2] > start - self.apart), 0]
        clear = np.abs(np.subtract.outer(offsets, beside)).min(axis=1, initial=self.apart)
        best = int(clear.argmax())
        self._lines = np.vstack([lines, (offsets[best], start, end)])
        return best


def _plan(plan: BasePlan, layers: Sequence[Layer]) -> View:
    lanes: dict[tuple[float, int], _Lanes] = defaultdict(lambda: _Lanes(APART / plan.unit))
    sets = [(bars, layer, each) for layer in layers for bars, each in _within(plan, layer)]
    sets.sort(key=lambda each: each[0].count)  # those with least choice choose first
    shown = [_draw_set(plan, *each, lanes) for each in sets]
    labeller = plan.labeller()
    for bar in sorted(shown, key=lambda bar: bar.end - bar.start):
        _label(plan, labeller, bar)
    plan.name_columns(labeller)
    return plan.view


def _ends(group: BarGroup, axis: int) -> tuple[float, float]:
    stations = [point[axis] for point in group.path]
    return min(stations), max(stations)


def _skew(group: BarGroup, axis: int) -> tuple[float, float]:
    """The slope in plan of a bar's longest leg, and the station at which its offset is given."""
    start, end = max(pairwise(group.path), key=lambda leg: abs(leg[1][axis] - leg[0][axis]))
    slope = (end[1 - axis] - start[1 - axis]) / ((end[axis] - start[axis]) or math.inf)
    return (slope if abs(slope) > SKEW else 0.0), start[axis]


def _within(plan: BasePlan, layer: Layer) -> Iterator[tuple[BarSet, list[_SingleBar]]]:
    """The sets that reach into the plan's part, each with its bars there."""
    axis = DIRECTIONS.index(layer[1])
    for angle, of_wing in groupby(plan.drawn.sets[layer], key=lambda bars: bars.shown.angle):
        sets = list(of_wing)
        groups = [(row, group) for row, bars in enumerate(sets) for group in bars.groups]
        owners = np.repeat(np.arange(len(groups)), [group.count for _, group in groups])
        offsets = np.concatenate([np.linspace(*bars.offsets, bars.count) for bars in sets])
        ends = np.array([_ends(group, axis) for _, group in groups])[owners]
        if plan.part.total > 1:
            kept, ends = _cut_to_part(plan, angle, axis, offsets, ends)
            owners, offsets = owners[kept], offsets[kept]
        found = defaultdict(list)
        for owner, *place in zip(owners.tolist(), offsets.tolist(), *ends.T.tolist(), strict=True):
            row, group = groups[owner]
            found[row].append(_SingleBar(group, *place))
        yield from ((sets[row], each) for row, each in found.items())


def _cut_to_part(
    plan: BasePlan, angle: float, axis: int, offsets: Array, ends: Array
) -> tuple[Array, Array]:
    """Which bars touch the part, and the ends of as much of them as it shows."""
    points = np.stack(np.broadcast_arrays(ends, offsets[:, None]), axis=-1)
    lines = shapely.linestrings(turned_points(points[..., :: -1 if axis else 1], -angle))
    kept = np.flatnonzero(shapely.intersects(lines, plan.core) & (shapely.length(lines) > 0))
    cut = shapely.clip_by_rect(np.asarray(lines)[kept], *plan.shown.bounds)
    bounds = shapely.bounds(shapely.transform(cut, lambda xy: turned_points(xy, angle)))
    return kept, bounds[:, axis::2]


def _draw_set(
    plan: BasePlan,
    bars: BarSet,
    layer: Layer,
    each: list[_SingleBar],
    lanes: dict[tuple[float, int], _Lanes],
) -> _ShownBar:
    axis, angle = DIRECTIONS.index(layer[1]), bars.shown.angle
    first, last = each[0].offset, each[-1].offset
    tried = each[:: math.ceil(len(each) / MOST_TRIED)]
    tried.sort(key=lambda bar: abs(bar.offset - (first + last) / 2))
    chosen = lanes[angle, axis].choose([bar.offset for bar in tried], tried[0].start, tried[0].end)
    group, offset, start, end = tried[chosen]
    pen = bar_pen(layer, group.role in ("mat", "modelled"))
    path = _hooked(group, axis, (start, end), HOOK / plan.unit)
    slope, pivot = _skew(group, axis)
    path = [(at, offset + aside + slope * (at - pivot)) for at, aside in path]
    plan.view.line(pen, *(plan.at(angle, axis, *point) for point in path))
    crossing = (start + end) / 2
    if bars.count > 1:
        low, high = max(bar.start for bar in each), min(bar.end for bar in each)
        low, high = (low, high) if low < high else (start, end)
        stations = [low + (high - low) * share for share in (0.15, 0.85, 0.25, 0.75, 0.06, 0.94)]
        crossing = stations[lanes[angle, 1 - axis].choose(stations, first, last)]
        _range_line(plan, pen, [plan.at(angle, axis, crossing, at) for at in (first, offset, last)])
    return _ShownBar(bars, layer, offset, start, end, crossing)


def _range_line(plan: BasePlan, pen: Pen, points: Sequence[XY]) -> None:
    """From the first bar to the last, with a ring on the one that is drawn."""
    first, shown, last = points
    way = paper.angle_of(first, last)
    ends = [[paper.moved(at, way, 0.0, side) for side in (1.2, -1.2)] for at in (first, last)]
    plan.view.line(pen._replace(weight=paper.THIN), *ends[0], first, last, *ends[1])
    plan.view.discs.append(Disc(shown, 0.7, pen._replace(weight=paper.MEDIUM)))


def _hooked(group: BarGroup, axis: int, shown: XY, hook: float) -> list[XY]:
    """Stations and offsets of a bar, with its hooks folded into the plan."""
    hooks = group.hooks if group.path[0][axis] < group.path[-1][axis] else group.hooks[::-1]
    halves = []
    for at, end, bend, inwards in zip(shown, _ends(group, axis), hooks, (1, -1), strict=True):
        half = [(at, 0.0)]
        if math.isclose(at, end, abs_tol=1e-4):  # and not cut short by a match line
            half += [(at + inwards * x * hook, y * hook) for x, y in ENDS.get(bend, ENDS[180])]
        halves.append(half)
    return halves[0][::-1] + halves[1]


def set_label(drawn: DrawnFloor, bars: BarSet, axis: int) -> tuple[str, str]:
    """What the bars are; and where they start, and where the first and the last of them lie."""
    words, grid = drawn.words, drawn.setting_out[bars.shown.angle]
    outer = bars.groups[0], bars.groups[-1]
    spacing = f" @ {words.spacing(bars.spacing, bars.shown.inches)}" if bars.count > 1 else ""
    lengths = "…".join(dict.fromkeys(words.size(group.length) for group in outer))
    along = grid.place(axis, [_ends(group, axis)[0] for group in outer], words)
    slope, pivot = _skew(bars.shown, axis)
    offsets = [each + slope * (_ends(bars.shown, axis)[0] - pivot) for each in bars.offsets]
    skew = f" {math.degrees(math.atan(slope)) * (-1 if axis else 1):+.0f}°" if slope else ""
    return (
        f"{bars.mark}: {bars.count} {bars.shown.size.name}{spacing} L={lengths}",
        f"{along} | {grid.place(1 - axis, offsets, words)}{skew}",
    )


def _label(plan: BasePlan, labeller: Labeller, bar: _ShownBar) -> None:
    """Astride its bar, so that it can belong to no other."""
    axis, angle = DIRECTIONS.index(bar.layer[1]), bar.bars.shown.angle
    lines = set_label(plan.drawn, bar.bars, axis)
    half = min(max(map(paper.text_width, lines)) / 2 / plan.unit, (bar.end - bar.start) / 4)
    low, high = bar.start + half, bar.end - half
    spots = [plan.at(angle, axis, low + (high - low) * share, bar.offset) for share in ALONG]
    pen = bar_pen(bar.layer, bar.bars.shown.role in ("mat", "modelled"))
    target = labeller.first_free([plan.at(angle, axis, bar.crossing, bar.offset), *spots])
    text = Pen(f"{pen.layer}-TEXT")
    labeller.place(lines, spots, text, math.degrees(angle) + 90 * axis, target)
