"""A layer's regular mat, and the places between its bars where extra ones fit."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from slabengine.bars.arrays import Array
from slabengine.bars.concrete.layers import BarLayer
from slabengine.bars.placing.lines import Lines
from slabengine.bars.rounding import rounding_for
from slabengine.codes.code import Code
from slabengine.layout.parts import Interval
from slabengine.layout.topping import across_ribs
from slabengine.model.bars import BarSize
from slabengine.units import MM

WIDEST, CLOSEST = 12, 4  # of a mat, in steps of its spacing: 25 mm or an inch
LEAST_PITCH = 50 * MM  # of any two bars
IN_CORE = 2 * MM
LARGEST_BAR = 26 * MM
SIZE_STEP = 1.35  # in area, from each size that is used to the next
BARS_IN_DEPTH = 8  # a slab is at least this many of its largest bar thick
# The order in which the places from one mat bar to the next are filled, by how many there are.
_RANKS = {2: (0, 1), 3: (0, 1, 2), 4: (0, 2, 1, 2)}


@dataclass(frozen=True, eq=False)
class Mat:
    """Lines of rank 0 are the mat's own."""

    layer: BarLayer
    lines: Lines
    rank: Array
    size: BarSize
    spacing: float
    pitch: float  # between neighbouring lines
    sizes: tuple[BarSize, ...]  # for extra bars, smallest first
    most: float  # steel per width, beyond which no trim bars are added
    over_joists: bool = False  # its lines lie over one-way joists, and not all across the topping

    @property
    def per_width(self) -> float:
        return self.size.area / self.spacing

    @property
    def fullest(self) -> float:
        """The steel per width with the largest extra bar in every place."""
        return self.per_width + self.sizes[-1].area * (1 / self.pitch - 1 / self.spacing)


def choose_mat(
    layer: BarLayer,
    code: Code,
    per_width: float,
    widest: float,
    most: float,
    thickest: float,
    cores: Sequence[Interval] = (),
) -> Mat:
    """A mat with this steel per width and no wider spacing, of the floor's own bar if it fits.

    A smaller bar is taken where that one would put more than ``most`` steel in a thin topping.
    Two of its lines pass through each of the ``cores``, however narrow.
    """
    widest = min(widest, WIDEST * rounding_for(code.bars, layer.floor.bar).spacing)
    first = _smallest_size(layer, code, most * widest)
    if code.bars.bars_by_joist and across_ribs(layer.slab, layer.direction):
        enough = (s for s in code.bars.sizes(layer.floor.bar) if s.area >= per_width * widest)
        first = min(first, next(enough, first))
    sizes = _usable_sizes(layer, code, first, thickest)
    if layer.ribs:
        return _in_ribs(layer, code, per_width, sizes, most)
    return _in_solid_slab(layer, code, per_width, sizes, widest, most, cores)


def _in_solid_slab(
    layer: BarLayer,
    code: Code,
    per_width: float,
    sizes: list[BarSize],
    widest: float,
    most: float,
    cores: Sequence[Interval],
) -> Mat:
    """The smallest bar that need not lie too close, with up to three places between each two."""
    step = rounding_for(code.bars, layer.floor.bar).spacing
    size = next((size for size in sizes if size.area / per_width >= CLOSEST * step), sizes[-1])
    spacing = min(size.area / per_width, widest)
    closest = {each: _least_pitch(code, each) for each in sizes}
    steps = max((spacing + 1e-9) // step, np.ceil(2 * closest[size] / step - 1e-6))
    spacing = float(steps * step)
    ranks = _RANKS[min(int(spacing / closest[size] + 1e-6), 4)]
    pitch = spacing / len(ranks)
    own = layer.mat_lines(spacing)
    own = np.concatenate([[own[0] - spacing], own])
    offsets = (own[:, None] + pitch * np.arange(len(ranks))).ravel()
    for low, high in cores:
        pair = np.argsort(np.abs(offsets - (low + high) / 2))[:2]
        offsets[pair] = np.clip(offsets[pair], low + IN_CORE, high - IN_CORE)
    extras = tuple(each for each in sizes if each >= size and closest[each] <= pitch + 1e-6)
    lines, rank = Lines(layer.reach, offsets), np.tile(ranks, len(own))
    return Mat(layer, lines, rank, size, spacing, pitch, extras, most)


def over_joists(layer: BarLayer, code: Code, thickest: float, most: float) -> Mat:
    """Top bars: one over every joist, with room for another to either side of it."""
    ribs = layer.slab.ribs
    assert ribs
    first = _smallest_size(layer, code, most * ribs.spacing)
    sizes = _usable_sizes(layer, code, first, thickest)
    pitch = _least_pitch(code, sizes[-1])
    centres = layer.rib_lines()
    lines = Lines(layer.reach, (centres[:, None] + pitch * np.array([-1, 0, 1])).ravel())
    rank = np.tile([2, 0, 1], len(centres))
    return Mat(layer, lines, rank, first, ribs.spacing, ribs.spacing / 3, tuple(sizes), most, True)


def _least_pitch(code: Code, size: BarSize) -> float:
    return max(LEAST_PITCH, size.diameter + code.members.clear_spacing(size.diameter))


def _smallest_size(layer: BarLayer, code: Code, in_topping: float) -> BarSize:
    """The floor's own bar, or a smaller one if that has too large an area."""
    floor = layer.floor
    own = code.bars.nearest_size(floor.bar)
    topping = layer.face == "top" and any(floor.regions[index].ribs for index in layer.regions)
    largest_area = in_topping if topping else np.inf
    on_sale = code.bars.sizes(floor.bar)
    light = [size for size in (*on_sale, own) if size <= own and size.area <= largest_area]
    return max(light, default=on_sale[0])


def _usable_sizes(layer: BarLayer, code: Code, first: BarSize, thickest: float) -> list[BarSize]:
    """From ``first`` up: sizes that are easy to tell apart, and fit the slab and its cover."""
    floor, concrete, cover = layer.floor, layer.slab.concrete, code.least_cover
    limit = max(min(LARGEST_BAR, thickest, layer.slab.thickness / BARS_IN_DEPTH), first.diameter)
    covered = max(floor.cover, cover(concrete, first.diameter, False)) + MM / 2
    sizes = [first]
    for size in code.bars.sizes(floor.bar):
        fits = cover(concrete, size.diameter, False) <= covered and size.diameter <= limit
        if fits and size.area > SIZE_STEP * sizes[-1].area:
            sizes.append(size)
    return sizes


def _in_ribs(
    layer: BarLayer, code: Code, per_width: float, sizes: list[BarSize], most: float
) -> Mat:
    """One bar along every rib, and room for a second beside it, or against it in a narrow rib."""
    ribs = layer.ribs
    assert ribs
    room = ribs.width - 2 * layer.floor.cover
    sizes = [size for size in sizes if 2 * size.diameter <= room] or sizes[:1]
    size = next((s for s in sizes if s.area >= per_width * ribs.spacing), sizes[-1])
    apart = [s for s in sizes if 2 * s.diameter + code.members.clear_spacing(s.diameter) <= room]
    sizes = apart if size in apart else sizes
    pitch = room - sizes[-1].diameter if sizes is apart else sizes[-1].diameter
    centres = layer.rib_lines()
    offsets = (centres[:, None] + pitch * np.array([-0.5, 0.5])).ravel()
    extras = tuple(each for each in sizes if each >= size)
    rank = np.tile([0, 1], len(centres))
    lines = Lines(layer.reach, offsets)
    return Mat(layer, lines, rank, size, ribs.spacing, max(pitch, ribs.width / 2), extras, most)
