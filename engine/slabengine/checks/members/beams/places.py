"""Where a beam's longitudinal bars lie in its section, and what holds them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from slabengine.analysis.actions import BeamActions
from slabengine.analysis.sections import BeamSection
from slabengine.bars.arrays import Array
from slabengine.bars.cages import BeamAxes
from slabengine.codes.code import Code
from slabengine.codes.rules.bars import Bond
from slabengine.model import Beam, Floor
from slabengine.model.bars import BarSize
from slabengine.units import MM

LAYER_GAP = 25 * MM


class BarPlace(NamedTuple):
    """One bar."""

    size: BarSize
    aside: float  # from the middle of the web
    inset: float  # from its face


def span_axes(floor: Floor, actions: BeamActions, shape: BeamSection) -> BeamAxes:
    """From the face of a span's first support, along the top of its web."""
    (x0, y0), (x1, y1) = actions.start, actions.end
    region = floor.region_at(((x0 + x1) / 2, (y0 + y1) / 2))
    top, axes = region.top_at(x0, y0), BeamAxes(actions.start, actions.end)
    return axes._replace(top=top + shape.top, grade=(region.top_at(x1, y1) - top) / axes.length)


def places_of(code: Code, sizes: Sequence[BarSize], width: float, inside: float) -> list[BarPlace]:
    """The bars of one face in full layers, the two in the corners first. ``inside`` is the
    distance from a face to the inside of the stirrups."""
    if not sizes:
        return []
    sizes = sorted(sizes, reverse=True)
    diameter, room = sizes[0].diameter, width - 2 * inside
    gap = code.members.clear_spacing(diameter)
    across = max(int((room + gap + 1e-6) // (diameter + gap)), 1)
    places = []
    for layer, first in enumerate(range(0, len(sizes), across)):
        own = sizes[first : first + across]
        half = (room - diameter) / 2 * (len(own) > 1)
        asides = np.linspace(-half, half, len(own)).tolist()
        asides.insert(1, asides.pop())
        inset = inside + diameter / 2 + layer * (diameter + max(LAYER_GAP, diameter))
        places += [BarPlace(size, aside, inset) for size, aside in zip(own, asides, strict=True)]
    return places


def side_places(
    sizes: Sequence[BarSize], across: int, shape: BeamSection, inside: float
) -> list[BarPlace]:
    """Bars in rows of so many, evenly spread between the top and bottom bars."""
    rows = -(-len(sizes) // across)
    half = (shape.width / 2 - inside - max(sizes).diameter / 2) * (across > 1) if sizes else 0.0
    asides, pitch = (
        np.linspace(-half, half, across).tolist(),
        (shape.depth - 2 * inside) / (rows + 1),
    )
    return [
        BarPlace(size, asides[i % across], inside + (i // across + 1) * pitch)
        for i, size in enumerate(sizes)
    ]


def beam_bond(
    floor: Floor, code: Code, beam: Beam, diameter: Array, cover: Array, below: Array, pitch: Array
) -> Bond:
    """Bars that are nearer than the code allows are taken to be lapped, and no nearer."""
    closest = diameter + np.array([code.members.clear_spacing(each) for each in diameter.tolist()])
    concrete, spacing = beam.concrete, np.maximum(pitch, closest)
    return Bond(
        diameter, floor.steel.fy, concrete.fc, cover, spacing, below, concrete.lightweight_factor,
        seismic=floor.seismic.declared,
    )  # fmt: skip
