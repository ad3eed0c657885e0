"""The bar schedule with its bending dimensions, and the table of anchorages and laps."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from string import ascii_uppercase

import numpy as np

from ifcslab.writing.drawings import paper
from ifcslab.writing.drawings.drawn_floor import DrawnFloor
from ifcslab.writing.drawings.lettering import Lettering
from ifcslab.writing.drawings.paper import Bounds, Disc, View
from ifcslab.writing.drawings.tables import PADDING, Row, table
from slabengine.bars.groups import BarGroup
from slabengine.bars.lengths import bar_lengths
from slabengine.bars.rounding import up
from slabengine.bars.schedule import Item
from slabengine.codes.rules.bars import Bond
from slabengine.model.bars import BarSize
from slabengine.text import Text
from slabengine.units import CM, INCH

COLUMNS = (
    (Text("Mark"), 12.0),
    (Text("Bar"), 13.0),
    (Text("Count"), 15.0),
    (Text("Shape"), 24.0),
    (Text("Legs, outside to outside from the dot; bends"), 88.0),
    (Text("Cut length"), 33.0),
    (Text("Mass"), 17.0),
)
LENGTH_HEADINGS = (
    Text("Bar"), "ld", Text("ld, top"), "ldh", "ldc", Text("lap A"), Text("lap B"),
    Text("lap, comp."), Text("bend Ø"),
)  # fmt: skip
SHAPE = paper.NOTES._replace(weight=0.35)
ROUND = 12  # a tie of more points is a ring or a spiral
LONGEST_DRAWN = 45  # diameters: a longer leg is shortened in the sketch


def schedules(drawn: DrawnFloor) -> Iterator[View]:
    words = drawn.words
    step = INCH if words.units == "us" else CM
    lengths = [
        [size.name, *(words.size(up(each, step)) for each in own), words.size(_bend(drawn, size))]
        for size, *own in bar_lengths(drawn.bars)
    ]
    columns = [(head, 21.0) for head in LENGTH_HEADINGS]
    yield from table(Text("Development and lap lengths"), columns, lengths, words)
    yield from bar_schedule(Text("Bar schedule, for one floor"), drawn.items, words)


def bar_schedule(title: str, items: Sequence[Item], words: Lettering) -> Iterator[View]:
    """With a wider first column where marks are long."""
    longest = max((paper.text_width(item.mark) + 2 * PADDING + 1 for item in items), default=0.0)
    columns = [(COLUMNS[0][0], max(COLUMNS[0][1], longest)), *COLUMNS[1:]]
    rows = [*(_row(item, words) for item in items), *_totals(items, words)]
    return table(title, columns, rows, words)


def _bend(drawn: DrawnFloor, size: BarSize) -> float:
    """The inside diameter of a hook."""
    floor = drawn.floor
    fc = min(region.concrete.fc for region in floor.regions)
    bond = Bond(size.diameter, floor.steel.fy, fc, floor.cover + size.diameter / 2)
    return 2 * drawn.bars.crossings.rules.bend_radius(bond)


def _row(item: Item, words: Lettering) -> Row:
    longest, shortest = item.longest, item.shortest
    legs, bends = longest.bending
    least = shortest.bending.legs if len(shortest.bending.legs) == len(legs) else legs
    letters = ascii_uppercase * math.ceil(len(legs) / len(ascii_uppercase))
    sides = [
        f"{name}={_between(a, b, words)}" for name, a, b in zip(letters, least, legs, strict=False)
    ]
    bending = " ".join(sides) + ("; " + " ".join(f"{each}°" for each in bends) if bends else "")
    if longest.role == "tie" and len(longest.path) > ROUND:
        across = np.ptp(np.array(longest.path)[:, :2], axis=0).max() + longest.size.diameter
        is_ring = longest.path[0][2] == longest.path[-1][2]
        bending = f"Ø {words.size(float(across))}" + "; 135° 135°" * is_ring
    if item.varies:
        each = tuple(words.size(group.length) for group in item.groups)
        bending += ". " + words.say(Text("Cut in turn: {lengths}", lengths=" ".join(each)))
    return (
        item.mark,
        longest.size.name,
        str(item.count),
        partial(_sketch, longest),
        bending,
        _between(shortest.length, longest.length, words),
        words.mass(item.mass),
    )


def _between(least: float, most: float, words: Lettering) -> str:
    return "…".join(dict.fromkeys(map(words.size, (least, most))))


def _totals(items: Sequence[Item], words: Lettering) -> Iterator[Row]:
    masses: dict[str, float] = defaultdict(float)
    for item in sorted(items, key=lambda item: item.groups[0].size):
        masses[item.groups[0].size.name] += item.mass
    for name, mass in masses.items():
        yield "", name, "", "", Text("Total"), "", words.mass(mass)
    if len(masses) > 1:
        yield "", "", "", "", Text("Total"), "", words.mass(sum(masses.values()))


def _sketch(group: BarGroup, view: View, box: Bounds) -> None:
    """The bar in its own plane, with its long legs shortened and a dot where leg A starts."""
    steps = np.diff(group.path, axis=0)
    steps = steps[np.any(steps, axis=1)]
    lengths, legs = np.linalg.norm(steps, axis=1), group.bending.legs
    straight = lengths[lengths >= min(lengths[0], lengths[-1]) - 1e-6]
    if (straight[0] - straight[-1]) * (legs[0] - legs[-1]) < 0 or (
        math.isclose(legs[0], legs[-1], abs_tol=1e-3) and _second_is_reversed(straight, legs)
    ):
        steps, lengths = -steps[::-1], lengths[::-1]
    along = steps[lengths.argmax()] / lengths.max()
    aside = steps - np.outer(steps @ along, along)
    widest = aside[np.linalg.norm(aside, axis=1).argmax()]
    flat = np.column_stack([steps @ along, aside @ widest / max(np.linalg.norm(widest), 1e-9)])
    flat *= np.minimum(LONGEST_DRAWN * group.size.diameter / lengths, 1.0)[:, None]
    points = np.vstack([(0.0, 0.0), flat.cumsum(axis=0)])
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    room = np.array([box[2] - box[0], min(box[3] - box[1], 6.0)])
    points *= (room / np.maximum(np.ptp(points, axis=0), 1e-9)).min()
    path = (points + np.add(box[:2], box[2:]) / 2).tolist()
    view.line(SHAPE, *path)
    if len(legs) > 1:
        view.discs.append(Disc(path[0], 0.45, SHAPE._replace(tint=paper.BLACK.printed)))


def _second_is_reversed(straight: np.ndarray, legs: tuple[float, ...]) -> bool:
    """Where the end legs are equal, the next ones tell which end is which."""
    return len(legs) > 3 and (straight[1] - straight[-2]) * (legs[1] - legs[-2]) < 0
