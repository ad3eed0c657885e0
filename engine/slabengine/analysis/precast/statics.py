"""The reactions, moments and shears of the strips, each of which is statically determinate."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from shapely import Point

from slabengine.analysis.arrays import Floats
from slabengine.analysis.precast.carriers import BearerLoads, Bearers
from slabengine.analysis.precast.directions import UnitBay
from slabengine.analysis.precast.free_ends import UnitHeader, back_spans, settle_free_ends
from slabengine.analysis.precast.loading import FloorLoader, StripIndex, share_out
from slabengine.analysis.precast.strips import UnitStrip, strips_of
from slabengine.model import Floor, LineLoad

STATIONS = 41
CELL = 1.0  # floor that cannot span goes to its nearest supports in pieces of this length
TINY = 1e-9


class StripEffects(NamedTuple):
    """Per width, with the columns of a ``StripForce``."""

    stations: Floats  # from the first reaction
    moments: Floats  # (station, column)
    shears: Floats
    total: Floats  # the whole load


@dataclass(frozen=True, eq=False)
class CarriedUnits:
    """The loaded strips of a floor, and what they hand on."""

    strips: Sequence[UnitStrip]
    headers: Sequence[tuple[UnitHeader, Floats]]  # each with its load
    loads: tuple[LineLoad, ...]  # on the axes of beams and walls, and on columns


def carry(floor: Floor, bearers: Bearers, bays: Sequence[UnitBay]) -> CarriedUnits:
    """Take all the load on a floor, and its own weight, to its beams, walls and columns."""
    strips = [
        strip
        for number, bay in enumerate(bays)
        for strip in strips_of(bay.outline, number, bay.region, bay.angle, bearers)
    ]
    index, out = StripIndex(strips), BearerLoads(floor.load_cases)
    headers = settle_free_ends(index, bearers)
    FloorLoader(floor, bearers, index, out).load()
    loaded = [(header, _hang(header, out)) for header in headers]
    for strip in strips:
        if strip.state in ("span", "trimmed"):
            for end, reaction in enumerate(_reactions(strip)):
                _bear(strip, end, reaction, out)
        elif strip.state == "cantilever":
            _overhang(strip, index, bearers, out)
        else:
            _to_nearest(strip, bearers, out)
    return CarriedUnits(strips, loaded, tuple(out.loads()))


def _table(strip: UnitStrip) -> tuple[Floats, Floats, Floats]:
    """Where each force starts and ends, from the first reaction, and the forces."""
    low, high, forces = (np.array(column) for column in zip(*strip.forces, strict=True))
    return low - strip.ends[0], high - strip.ends[0], forces


def _reactions(strip: UnitStrip) -> tuple[Floats, Floats]:
    low, high, forces = _table(strip)
    last = (low + high) / 2 / strip.span @ forces
    return forces.sum(axis=0) - last, last


def _bear(strip: UnitStrip, end: int, forces: Floats, out: BearerLoads) -> None:
    if bearing := strip.bearings[end]:
        edges = [strip.point(strip.ends[end], side) for side in (-1, 1)]
        out.add(bearing.on, np.array(edges), forces)


def _hang(header: UnitHeader, out: BearerLoads) -> Floats:
    """Hand a header's load to its seats, by the lever rule."""
    strips = [strip for strip in header.strips if strip.state == "trimmed"]
    forces = np.array([_reactions(strip)[header.end] for strip in strips])
    shares = np.ones((1, len(strips)))
    if len(header.seats) == 2:
        low, high = (seat.at @ strips[0].across for seat in header.seats)
        far = (np.array([strip.offset for strip in strips]) - low) / (high - low)
        shares = np.array([1 - far, far])
    for seat, own in zip(header.seats, shares @ forces, strict=True):
        own[-1] = 0.0  # to the units beside it, this is all load from outside
        if seat.member:
            out.add(seat.member, seat.at, own)
        else:
            share_out(seat.strips, seat.at, own)
    return np.asarray(forces.sum(axis=0))


def _overhang(strip: UnitStrip, index: StripIndex, bearers: Bearers, out: BearerLoads) -> None:
    """Its load goes to its support, and its moment is a couple on the span behind it."""
    root = 0 if strip.bearings[0] else 1
    low, high, forces = _table(strip)
    _bear(strip, root, forces.sum(axis=0), out)
    moment = np.abs((low + high) / 2 - root * strip.span) @ forces
    behind = back_spans(strip, index)
    for back in behind:
        couple = moment / back.span / len(behind)
        _bear(strip, root, couple, out)
        if back.bearings[root]:
            _bear(back, root, -couple, out)
        else:
            at = back.point(back.ends[root])
            out.add(bearers.nearest(Point(at)), at, -couple)


def _to_nearest(strip: UnitStrip, bearers: Bearers, out: BearerLoads) -> None:
    for low, high, forces in strip.forces:
        count = max(math.ceil((high - low) / CELL), 1)
        edges = np.linspace(low, high, count + 1)
        for first, last in pairwise(edges):
            corners = np.array([strip.point(first, -1), strip.point(last, 1)])
            out.add(bearers.nearest(Point(corners.mean(axis=0))), corners, forces / count)


def effects_of(strip: UnitStrip) -> StripEffects:
    """Of a simple span, or of a cantilever. Sagging is positive."""
    low, high, forces = _table(strip)
    stations = np.unique(np.concatenate([np.linspace(0, strip.span, STATIONS), low[low == high]]))
    behind = ((stations[:, None] - low) / (high - low + TINY)).clip(0, 1)
    levers = behind * (stations[:, None] - low - behind * (high - low) / 2)
    total, first = forces.sum(axis=0), _reactions(strip)[0]
    fixing = np.zeros_like(total)
    if strip.state == "cantilever":
        held = strip.bearings[0] is not None
        first, fixing = held * total, held * (low + high) / 2 @ forces
    moments = np.outer(stations, first) - levers @ forces - fixing
    shears = first - behind @ forces
    return StripEffects(stations, moments / strip.width, shears / strip.width, total / strip.width)
