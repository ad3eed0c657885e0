"""The bars in tension over a support."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from slabengine.analysis.actions import Connection
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.model import FACES, Face

_FACES = np.array([[(-1, 0), (1, 0)], [(0, -1), (0, 1)]])  # by layer and side


class TensionLayers(NamedTuple):
    """The two layers of bars on the face in tension at a support."""

    inset: float  # from that face to their mean
    areas: tuple[float, float] | None = None  # per width


def tension_face(connection: Connection) -> Face:
    return "bottom" if connection.kind == "planted" else "top"


def tension_bars(
    subject: AnalysedFloor, connections: Sequence[Connection], allowance: float
) -> list[TensionLayers]:
    """At each connection: the top bars, or the bottom ones under a planted column."""
    floor, bars = subject.floor, subject.bars
    nominal = floor.cover + floor.bar
    if bars is None or not connections:
        return [TensionLayers(nominal + allowance)] * len(connections)
    found = [TensionLayers(nominal)] * len(connections)
    for face in FACES:
        chosen = [i for i, c in enumerate(connections) if tension_face(c) == face]
        outlines = [connections[i].footprint for i in chosen]
        centres = shapely.get_coordinates(shapely.centroid(outlines))
        thickness = np.array([floor.region_at((x, y)).thickness for x, y in centres.tolist()])
        band = np.sqrt(shapely.area(outlines)) + 3 * thickness
        first, second = bars.layers_at(centres, face, band)
        insets = (first.inset + second.inset) / 2
        counted = counted_steel(subject, outlines, (thickness - insets).tolist(), face)
        areas = counted or zip(first.area.tolist(), second.area.tolist(), strict=True)
        for i, inset, both in zip(chosen, insets.tolist(), areas, strict=True):
            found[i] = TensionLayers(inset, both)
    return found


def counted_steel(
    subject: AnalysedFloor, outlines: Sequence[shapely.Polygon], depths: Sequence[float], face: Face
) -> list[tuple[float, float]] | None:
    """Per width in each layer, over the width that the code counts around each loaded area; None
    in a code that counts none. Bars count as far as they are developed at its faces: at the mean
    of the two, or at the inner one beside an edge."""
    reaches = [subject.code.connections.tension_steel_reach(depth) for depth in depths]
    if subject.bars is None or not reaches or reaches[0] is None:
        return None
    low, high = np.hsplit(shapely.bounds(outlines), 2)
    centres, halves = (low + high)[:, None, None] / 2, (high - low)[:, None, None] / 2
    reach = np.array(reaches, dtype=float)[:, None, None]
    points = (centres + _FACES * halves).reshape(-1, 2)
    bands = np.broadcast_to(2 * (halves[:, 0, 0, ::-1, None] + reach), (len(outlines), 2, 2))
    layers = subject.bars.layers_at(points, face, bands.ravel())
    areas = np.stack([layer.area.reshape(-1, 2, 2)[:, i] for i, layer in enumerate(layers)], axis=1)
    beyond = centres + _FACES * (halves + reach[..., None])
    onward = shapely.intersects_xy(subject.floor.outline, beyond[..., 0], beyond[..., 1])
    return [(x, y) for x, y in np.where(onward.all(axis=2), areas.mean(2), areas.max(2)).tolist()]
