"""An elevation of each line of beams, with its bars drawn out over and under it, and sections."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from string import ascii_lowercase
from typing import NamedTuple

import numpy as np
import shapely

from ifcslab.writing.drawings import paper
from ifcslab.writing.drawings.drawn_floor import DrawnFloor
from ifcslab.writing.drawings.paper import CENTRE, CONCRETE, NOTES, Disc, Label, Pen, View
from ifcslab.writing.drawings.sheets import ROOM
from ifcslab.writing.drawings.views.details import caption, labeller_round
from slabengine.bars.arrays import Array
from slabengine.bars.cages import BeamCage, StirrupZone
from slabengine.bars.groups import BarGroup
from slabengine.model import XY
from slabengine.text import Text

SCALES = (50, 100, 200, 500)
SECTION_SCALE = 20
LONGITUDINAL = Pen("BEAM-BARS", paper.BLUE, 0.35)
STIRRUPS = Pen("BEAM-STIRRUPS", paper.RED)
TEXT = Pen("BEAM-TEXT")
TOGETHER = 0.04  # stirrups and ties that are closer are one set
STUB = 5.0  # of a support, under the beam
SECTION_ROOM = 34.0  # beside a section, for its bars' names


class _ElevationBars(NamedTuple):
    """The bars of one mark that start together."""

    mark: str
    group: BarGroup
    paths: Array  # (bar, point, along-aside-up)

    @property
    def start(self) -> float:
        return float(self.paths[0, :, 0].min())

    @property
    def end(self) -> float:
        return float(self.paths[0, :, 0].max())


def beam_elevations(drawn: DrawnFloor) -> Iterator[View]:
    """Lines of beams that are alike share one."""
    alike = defaultdict(list)
    for cage in drawn.bars.cages:
        alike[_likeness(drawn, cage)].append(cage)
    views = [_elevation(drawn, cages) for cages in alike.values()]
    yield from sorted(views, key=lambda view: view.scale)


def _likeness(drawn: DrawnFloor, cage: BeamCage) -> Hashable:
    sizes = np.round([cage.width, cage.depth, cage.axes.length, *np.ravel(cage.spans)], 3)
    bars = [
        (drawn.bar_marks[id(group)], group.count, round(cage.elevation(group)[..., 0].min(), 3))
        for group in cage.groups
    ]
    return tuple(sizes), tuple(sorted(bars))


def _longitudinal(drawn: DrawnFloor, cage: BeamCage) -> list[_ElevationBars]:
    together = defaultdict(list)
    for group in (group for group in cage.groups if group.role != "beam_stirrup"):
        paths = cage.elevation(group)
        key = drawn.bar_marks[id(group)], round(paths[..., 0].min(), 2), paths.shape[1]
        together[key].append((group, paths))
    return [
        _ElevationBars(key[0], own[0][0], np.vstack([paths for _, paths in own]))
        for key, own in together.items()
    ]


def _stirrups(drawn: DrawnFloor, cage: BeamCage) -> list[_ElevationBars]:
    own = [group for group in cage.groups if group.role == "beam_stirrup"]
    return [
        _ElevationBars(drawn.bar_marks[id(group)], group, cage.elevation(group)) for group in own
    ]


def _elevation(drawn: DrawnFloor, cages: Sequence[BeamCage]) -> View:
    cage, words = cages[0], drawn.words
    scales = [words.scale(each) for each in SCALES]
    scale = next((s for s in scales if cage.axes.length * 1000 / s < ROOM[0] - 60), scales[-1])
    names = ", ".join(words.say(each.name) for each in cages)
    view = View(f"{names}: {words.size(cage.width)}x{words.size(cage.depth)}", scale)
    unit, bars = 1000 / scale, _longitudinal(drawn, cage)
    stops = _outline(view, cage, bars)
    loops = _stirrups(drawn, cage)
    cuts = _cuts(cage, bars, loops)
    for station, name in cuts.items():
        view.line(NOTES, (station * unit, 0.5), (station * unit, 3.0))
        view.labels.append(Label(name, (station * unit, 5.0), align=CENTRE))
    _dimension(view, drawn, cage, stops, _supports(drawn, cage) if len(cages) == 1 else {})
    _, bottom, _, top = view.bounds()
    _draw_out(view, drawn, [each for each in bars if each.group.face == "top"], top + 1, 1)
    _draw_out(view, drawn, [each for each in bars if each.group.face != "top"], bottom - 1, -1)
    _sections(view, drawn, cage, bars, cuts)
    return caption(view, drawn, [_where(drawn, cages)])


def _dimension(
    view: View, drawn: DrawnFloor, cage: BeamCage, stops: list[float], supports: dict[float, str]
) -> None:
    """Under the beam: its zones of stirrups, its spans, and the names of its supports."""
    unit, words, loops = 1000 / view.scale, drawn.words, _stirrups(drawn, cage)
    labeller, y = labeller_round(view, 32.0), -cage.depth * unit - STUB
    sizes = [words.size(b - a) for a, b in pairwise(stops)]
    labeller.dimension([(at * unit, y - 16) for at in stops], sizes)
    for station, name in supports.items():
        labeller.place([name], [(station * unit, y - 20)], NOTES)
    for zone in cage.zones:
        start, end = zone.start * unit, zone.end * unit
        view.ticked(STIRRUPS, [(start, y - 5), (end, y - 5)])
        labeller.place(_zone_label(drawn, loops, zone), [((start + end) / 2, y - 5)], TEXT)


def _outline(view: View, cage: BeamCage, bars: Sequence[_ElevationBars]) -> list[float]:
    """The beam with its supports and its steel. Returns the stations of its ends and faces."""
    unit, length = 1000 / view.scale, cage.axes.length
    depth, stops = cage.depth * unit, [0.0, *(at for span in cage.spans for at in span), length]
    for start, end in zip(stops[::2], stops[1::2], strict=True):
        if end - start > 0.01:
            view.box(paper.SUPPORTS, start * unit, -depth - STUB, end * unit, -depth)
    view.box(CONCRETE, 0.0, -depth, length * unit, 0.0)
    for zone in cage.zones:
        for at in {zone.start, zone.end}:
            view.line(STIRRUPS, (at * unit, -0.6), (at * unit, 0.6 - depth))
    for each in bars:
        for path in {round(path[0, 2], 2): path for path in each.paths}.values():  # each level
            view.line(LONGITUDINAL, *(path[:, ::2] * unit).tolist())
    return sorted({round(at, 3) for at in stops})


def _supports(drawn: DrawnFloor, cage: BeamCage) -> dict[float, str]:
    """The names of the columns under it, by station."""
    axis = shapely.LineString([cage.axes.start, cage.axes.end])
    under = [each for each in drawn.floor.columns if each.outline.distance(axis) < cage.width / 2]
    return {axis.project(each.outline.centroid): drawn.member_marks[each.id] for each in under}


def _zone_label(drawn: DrawnFloor, loops: Sequence[_ElevationBars], zone: StirrupZone) -> list[str]:
    middle = zone.start + (zone.number - 1) // 2 * zone.spacing
    words, own = drawn.words, _stirrups_at(loops, middle)
    marks, inches = "+".join(each.mark for each in own), any(each.group.inches for each in own)
    spacing = f" @ {words.spacing(zone.spacing, inches)}" if zone.number > 1 else ""
    return [
        f"{marks}: {zone.number}{spacing}",
        f"{zone.size.name} x={words.size(zone.start)}",
    ]


def _draw_out(
    view: View, drawn: DrawnFloor, bars: list[_ElevationBars], y: float, way: int
) -> None:
    """Bars in rows that go up or down from ``y``, each with its label over it."""
    unit, size = 1000 / view.scale, drawn.words.size
    rows: list[list[tuple[_ElevationBars, Label]]] = []
    ends: list[float] = []
    for each in sorted(bars, key=lambda each: each.start):
        text = f"{each.mark}: {len(each.paths)} {each.group.size.name} L={size(each.group.length)}"
        text += f" x={size(each.start)}" if each.start >= 0 else f" x=-{size(-each.start)}"
        if each.group.role == "side":
            text = drawn.words.say(Text("{bars}, at the sides", bars=text))
        middle = (each.start + each.end) / 2 * unit
        half = max((each.end - each.start) * unit, paper.text_width(text)) / 2 + 1.5
        row = next((i for i, end in enumerate(ends) if end < middle - half), len(ends))
        if row == len(ends):
            rows.append([])
            ends.append(0.0)
        ends[row] = middle + half
        rows[row].append((each, Label(text, (middle, 0.0), TEXT, align=CENTRE)))
    for own in rows:
        height = max(np.ptp(each.paths[0, :, 2]) for each, _ in own) * unit + 5.5
        base = y if way > 0 else y - height
        for each, label in own:
            path = each.paths[0, :, ::2] * unit
            path[:, 1] += base + 0.5 - path[:, 1].min()
            level = path[np.abs(np.diff(path[:, 0])).argmax(), 1]
            view.line(LONGITUDINAL, *path.tolist())
            view.labels.append(label._replace(at=(label.at[0], float(level) + 2.2)))
        y += way * height


def _crossing(bars: Sequence[_ElevationBars], station: float) -> list[_ElevationBars]:
    return [each for each in bars if each.start < station < each.end]


def _cuts(
    cage: BeamCage, bars: Sequence[_ElevationBars], loops: Sequence[_ElevationBars]
) -> dict[float, str]:
    """Near the ends and at the middle of each span. Those through the same steel share a name."""
    names: dict[Hashable, str] = {}
    cuts = {}
    for start, end in cage.spans:
        for share in (0.08, 0.5, 0.92) if end - start > 2 else (0.5,):
            at = start + share * (end - start)
            steel = [(b.group.face or "", b.group.size, len(b.paths)) for b in _crossing(bars, at)]
            key = *sorted(steel), *sorted(each.mark for each in _stirrups_at(loops, at))
            repeats, letter = divmod(len(names), len(ascii_lowercase))
            cuts[at] = names.setdefault(key, ascii_lowercase[letter] * (repeats + 1))
    return cuts


def _sections(
    view: View,
    drawn: DrawnFloor,
    cage: BeamCage,
    bars: list[_ElevationBars],
    cuts: dict[float, str],
) -> None:
    """In rows under the elevation."""
    unit = 1000 / drawn.words.scale(SECTION_SCALE if cage.depth < 1.5 else 50)
    width, depth, (_, top, right, _) = cage.width * unit, cage.depth * unit, view.bounds()
    across = max(int(right / (width + SECTION_ROOM)), 3)
    first = {name: station for station, name in reversed(cuts.items())}
    scale, loops = drawn.words.scale_name(round(1000 / unit)), _stirrups(drawn, cage)
    for index, name in enumerate(dict.fromkeys(cuts.values())):
        row, column = divmod(index, across)
        x, y = column * (width + SECTION_ROOM), top - 8 - row * (max(depth, 12.0) + 10)
        view.write([f"{name}-{name} ({scale})"], (x, y + 4.5))
        view.box(CONCRETE, x, y - depth, x + width, y)
        origin = np.array([x + width / 2, y])
        for loop in _stirrups_at(loops, first[name]):
            path = loop.paths[0, :, 1:]
            view.line(STIRRUPS._replace(weight=paper.MEDIUM), *(path * unit + origin).tolist())
        _cut_bars(view, _crossing(bars, first[name]), origin, unit)
        _name_cut_bars(view, _crossing(bars, first[name]), (x + width + 2, y), max(depth, 12.0))


def _cut_bars(view: View, bars: Sequence[_ElevationBars], origin: Array, unit: float) -> None:
    for each in bars:
        main = np.abs(np.diff(each.paths[0, :, 0])).argmax()
        for at in (each.paths[:, main, 1:] * unit + origin).tolist():
            view.discs.append(Disc(at, each.group.size.diameter / 2 * unit, LONGITUDINAL))


def _name_cut_bars(view: View, bars: Sequence[_ElevationBars], corner: XY, depth: float) -> None:
    counts: dict[str | None, Counter[str]] = defaultdict(Counter)
    for each in bars:
        counts[each.group.face][each.group.size.name] += len(each.paths)
    for face, share in (("top", 0.15), (None, 0.5), ("bottom", 0.85)):
        if text := "+".join(f"{count} {size}" for size, count in counts[face].items()):
            view.labels.append(Label(text, (corner[0], corner[1] - share * depth), TEXT))


def _stirrups_at(loops: Sequence[_ElevationBars], station: float) -> list[_ElevationBars]:
    """The nearest stirrup, with the ties that lie against it."""
    gaps = [np.abs(each.paths[..., 0].mean(axis=1) - station).min() for each in loops]
    return [each for each, gap in zip(loops, gaps, strict=True) if gap < min(gaps) + TOGETHER]


def _where(drawn: DrawnFloor, cages: Sequence[BeamCage]) -> Text:
    place = partial(drawn.setting_out[0.0].point, words=drawn.words)
    runs = []
    for cage in cages:
        level = f" ({top})" if (top := drawn.words.offset(cage.axes.top)) else ""
        runs.append(f"{cage.name} {place(cage.axes.start)} → {place(cage.axes.end)}{level}")
    return Text(
        "x is from the left end. Centre line, from left to right (and level of the top): {runs}.",
        runs=tuple(runs),
    )
