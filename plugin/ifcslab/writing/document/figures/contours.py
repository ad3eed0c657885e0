"""Filled contours of a value at the plate model's nodes, with its peak."""

import math

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from ifcslab.language import Language
from ifcslab.viewer import palette
from ifcslab.writing.document.figures import svg
from ifcslab.writing.document.figures.plans import draw_members
from ifcslab.writing.document.figures.svg import Sketch
from slabengine.analysis.actions import Floats, PlateField
from slabengine.model import Floor
from slabengine.units import UNIT_SYSTEMS, Dim, Quantity

# They darken steadily, so that they read in black and white.
COLOURS = ("#ffffff", "#fff3c4", "#fddf8e", "#fbbf62", "#f59545", "#e2673a", "#bd4234", "#86262d")
WIDTH, TALLEST = 84.0, 68.0
SCALED_TO = 98  # the percentile of the values that the colours span; peaks are sharp
SWATCH = 8.5


def contour_plan(
    floor: Floor, field: PlateField, values: Floats, dim: Dim, title: str, language: Language
) -> str:
    unit = UNIT_SYSTEMS[language.units][dim]
    values = np.nan_to_num(values)
    step = round_step(float(np.percentile(values, SCALED_TO)) / unit.size / len(COLOURS))
    sketch = Sketch(floor.outline.bounds, WIDTH, TALLEST, (2, 6, 2, 9))
    for band, colour in enumerate(COLOURS[1:], 1):
        sketch.shape(rings_above(field, values, band * step * unit.size), colour, "none")
    draw_members(sketch, floor, "none")
    sketch.text(f"{language.say(title)} [{unit.symbol}]", (WIDTH / 2, 2.2), 3)
    left, top = (WIDTH - SWATCH * len(COLOURS)) / 2, sketch.height - 6
    for band, colour in enumerate(COLOURS):
        x = left + band * SWATCH
        sketch.box((x, top, x + SWATCH, top + 2), colour, svg.GREY)
        sketch.text(f"{band * step:g}", (x, top + 4), 2.3)
    peak = int(values.argmax())
    if values[peak] > 0:
        words = language.say(Quantity(float(values[peak]), dim))
        _draw_peak(sketch, sketch.point(*field.nodes[peak]), words)
    return sketch.svg()


def _draw_peak(sketch: Sketch, at: tuple[float, float], words: str) -> None:
    half = svg.half_width(words) + 0.6
    choices = svg.around(at, half + 1.5, 3.2)
    x, y = sketch.clear_place(words, choices) or choices[0]
    sketch.lines([[at, (x, y)]], weight=svg.MEDIUM)
    sketch.box((x - half, y - 1.7, x + half, y + 1.7), "white", palette.INK)
    sketch.disc(at, 0.7, "white", palette.INK)
    sketch.text(words, (x, y))


def round_step(rough: float) -> float:
    """The next round number, and no less than a hundredth."""
    rough = max(rough, 0.01)
    power = 10.0 ** math.floor(math.log10(rough))
    return next(size * power for size in (1, 1.5, 2, 2.5, 4, 5, 10) if size * power >= rough)


def rings_above(field: PlateField, values: Floats, level: float) -> BaseGeometry:
    """Closed lines around the part of the mesh where the values reach a level."""
    above = values >= level
    triangles = field.triangles[above[field.triangles].any(axis=1)]
    edges = triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2)
    edges = np.where(above[edges[:, :1]], edges, edges[:, ::-1])  # each starts above, if it can
    edges = edges[above[edges[:, 0]]]
    crossed = ~above[edges[:, 1]]
    starts, ends = field.nodes[edges[:, 0]], field.nodes[edges[:, 1]]
    high, low = values[edges[crossed]].T
    share = ((high - level) / (high - low))[:, None]
    ends[crossed] = starts[crossed] + share * (ends[crossed] - starts[crossed])
    # A triangle has no crossed edge or two, and the contour joins those.
    inner = ends[crossed].reshape(-1, 2, 2)
    outer = np.stack([starts, ends], axis=1)[_unshared(edges, len(values))]
    lines = shapely.multilinestrings(np.concatenate([inner, outer]))
    assert isinstance(lines, BaseGeometry)
    return shapely.line_merge(lines)


def _unshared(edges: NDArray[np.int64], nodes: int) -> NDArray[np.bool_]:
    """Those on the mesh's boundary."""
    keys = edges.min(axis=1).astype(np.int64) * nodes + edges.max(axis=1)
    _, index, counts = np.unique(keys, return_inverse=True, return_counts=True)
    return np.asarray(counts[index] == 1)
