"""Lays out the bars that the engineer states: mats, and extra bars over columns."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from slabengine.bars.arrays import Array
from slabengine.bars.concrete.host import HostFloor
from slabengine.bars.concrete.layers import BarLayer, Stretches, build_layers, outer_direction
from slabengine.bars.concrete.sections import SectionMaker, seen
from slabengine.bars.groups import Role
from slabengine.bars.placing.laying import PlacedBars, bond_in, lay
from slabengine.bars.placing.lines import ROLES, Bars, Lines
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.layout.parts import Interval, Span
from slabengine.model import Column, Direction
from slabengine.model.bars import GivenBars, StatedExtra, StatedMat, bar_size
from slabengine.model.geometry import to_plan

EXTENSION = 1 / 3  # of the longer clear span, for extra bars of no stated length
AT_COLUMN = 0.2  # extra bars lie in the concrete that comes this near to a column's centre
NO_SPAN = 1.0  # their reach from a column that is in no frame


def lay_stated(subject: AnalysedFloor, given: GivenBars, host: HostFloor) -> list[PlacedBars]:
    """The stated bars in every layer."""
    if not given.mats and not given.extras:
        return []
    placed, bands = [], SectionMaker(subject.floor)
    for layer in build_layers(subject.floor, subject.layout.zone):
        bars = _in_layer(subject, given, layer, bands)
        pitch = 1 / sum(1 / spacing for spacing in np.unique(bars.spread)) if len(bars) else 0.0
        placed.append((layer, bars, pitch))
    return lay(placed, given.outer or outer_direction(subject.layout), host)


def _in_layer(
    subject: AnalysedFloor, given: GivenBars, layer: BarLayer, bands: SectionMaker
) -> Bars:
    key = layer.face, layer.direction
    mats = [mat for mat in given.mats if (mat.face, mat.direction) == key]
    sets = [_mat(subject, layer, mat, i / len(mats)) for i, mat in enumerate(mats)]
    for extra in given.extras:
        if (extra.face, extra.direction) == key:
            sets += _extras(subject, layer, extra, bands)
    return Bars.joined(sets)


def _mat(subject: AnalysedFloor, layer: BarLayer, mat: StatedMat, phase: float) -> Bars:
    """``phase`` sets a second mat between the bars of the first."""
    offsets, spread, share = layer.mat_lines(mat.spacing) + phase * mat.spacing, mat.spacing, 1.0
    if layer.ribs:
        spread = layer.ribs.spacing
        count = max(round(spread / mat.spacing), 1)
        room = max(layer.ribs.width - 2 * layer.floor.cover - mat.diameter, 0.0)
        across_rib = room * (np.arange(count) - (count - 1) / 2) / max(count - 1, 1)
        offsets = (layer.rib_lines()[:, None] + across_rib).ravel()
        share = min(spread / mat.spacing / count, 1.0)
    lines = Lines(layer.reach, offsets)
    lap = float(subject.code.bars.lap_length(bond_in(layer, mat.diameter, mat.spacing)))
    bars = _bars(lines, lines.over(layer.home, np.arange(len(offsets)), lap), mat.diameter, "mat")
    same = np.ones(len(bars))
    return replace(bars, area=bars.area * share, spread=spread * same, welded=mat.welded * same)


def _extras(
    subject: AnalysedFloor, layer: BarLayer, extra: StatedExtra, bands: SectionMaker
) -> Iterator[Bars]:
    floor = subject.floor
    regions = [floor.regions[index] for index in layer.regions]
    for column in floor.columns:
        if extra.columns and column.id not in extra.columns:
            continue
        in_layer = any(floor.region_at(column.centre) is region for region in regions)
        if not in_layer or not subject.layout.designs(column.outline):
            continue
        station, offset = to_plan(layer.direction, *column.centre)
        reach, strip = _surroundings(subject, column, layer.direction)
        if extra.length:
            reach = extra.length / 2
        offsets, spacing = _offsets(extra, offset, strip, bands, layer, station)
        lines = Lines(layer.reach, offsets)
        every = np.arange(len(offsets))
        _, stretch = lines.overlaps(every, station - AT_COLUMN, station + AT_COLUMN)
        start, end = np.full((2, len(stretch)), [[station - reach], [station + reach]])
        if extra.length:  # at an edge, the length that does not fit goes into the span
            low, high = lines.concrete.start[stretch], lines.concrete.end[stretch]
            shift = np.maximum(low - start, 0) - np.maximum(end - high, 0)
            start, end = start + shift, end + shift
        bars = _bars(lines, Stretches(stretch, start, end), extra.diameter, "extra")
        yield replace(bars, spread=np.full(len(bars), spacing))


def _offsets(
    extra: StatedExtra,
    centre: float,
    strip: Interval,
    bands: SectionMaker,
    layer: BarLayer,
    station: float,
) -> tuple[Array, float]:
    """The lines of extra bars and their spacing. At an edge they move in, to stay in the slab."""
    width = extra.width
    if width is None and extra.count and extra.spacing:
        width = extra.count * extra.spacing
    low, high = strip if width is None else (centre - width / 2, centre + width / 2)
    size = high - low
    parts = bands.cut(layer.direction, station, (low - size, high + size)).parts
    if parts and width is not None:
        shift = max(parts[0].low - low, 0.0) - max(high - parts[-1].high, 0.0)
        low, high = low + shift, high + shift
    count = extra.count or max(int(size / (extra.spacing or size) + 0.5), 1)
    spacing = extra.spacing or size / count
    return (low + high) / 2 + spacing * (np.arange(count) - (count - 1) / 2), spacing


def _spans_at(subject: AnalysedFloor, column: Column, direction: Direction) -> list[Span]:
    return [
        span
        for frame in subject.layout.frames
        if frame.direction == direction
        for span in frame.spans
        if any(support and support.member is column for support in (span.start, span.end))
    ]


def _surroundings(
    subject: AnalysedFloor, column: Column, direction: Direction
) -> tuple[float, Interval]:
    """How far a column's top bars reach from its centre, and the offsets of its column strip."""
    start, low, end, high = seen(column.bearing, direction).bounds
    spans = _spans_at(subject, column, direction)
    reaches = [span.clear * (1.0 if span.cantilever else EXTENSION) for span in spans]
    strips = [strip.offsets for span in spans for strip in span.strips if strip.kind == "column"]
    widest = max(strips or [(low - NO_SPAN, high + NO_SPAN)], key=lambda pair: pair[1] - pair[0])
    return (end - start) / 2 + max(reaches, default=NO_SPAN), widest


def _bars(lines: Lines, pieces: Stretches, diameter: float, role: Role) -> Bars:
    same = np.ones(len(pieces))
    return lines.bars(
        pieces, diameter * same, bar_size(diameter).area * same, ROLES.index(role) * same
    )
