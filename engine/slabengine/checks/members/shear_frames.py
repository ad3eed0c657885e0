"""Sections for one-way shear that are made of the strips' design sections.

A slab on columns is checked across its frame's whole width. Under a hand method, each strip that
spans to walls or beams is a section too.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
import shapely
from scipy import sparse

from slabengine.analysis.actions import Floats
from slabengine.analysis.plate.shear_lines import AT_SUPPORT
from slabengine.analysis.plate.shear_windows import Forces, Pieces
from slabengine.checks.members.shear_sections import (
    SectionLocation,
    ShearSections,
    nearest_members,
    support_kinds,
)
from slabengine.checks.members.table import CutTable
from slabengine.layout.parts import Span, Strip
from slabengine.model import FACES, Beam, Column, Direction, Wall
from slabengine.model.geometry import to_plan

ACROSS = 0.8  # a wall across less than this share of a frame's width acts as a column
PIECE = 1.0  # the longest stretch of a cut whose bars are counted at one point


class _StripSection(NamedTuple):
    name: str  # shared by the sections along one span or strip
    rows: list[int]
    shear: float
    span: Span | None  # None for a strip alone
    shared: bool = False


def strip_sections(table: CutTable, frames_only: bool) -> ShearSections | None:
    """The sections across frames and, unless ``frames_only``, those across single strips."""
    sections = [part for each in _sections(table, frames_only) for part in _shared_out(table, each)]
    if not sections:
        return None
    ends, owner = _segments(table, sections)
    pieces, part = Pieces(ends[:, 0], ends[:, 1]).divided(PIECE)
    middles = np.array([table.cuts[section.rows[0]].centre for section in sections])
    kinds = support_kinds(table.floor, nearest_members(table.floor, middles))
    return ShearSections(
        [section.name for section in sections],
        _forces(table, sections),
        pieces,
        sparse.csr_array((np.ones(len(part)), (owner[part], np.arange(len(part))))),
        middles,
        ["column" if s.span else kind for s, kind in zip(sections, kinds, strict=True)],
        np.array([s.span.width if s.span else np.inf for s in sections]),
        np.zeros(len(sections)),
        np.full(len(sections), np.inf),
        lambda index: _location(table, sections[index], ends[owner == index]),
    )


def _segments(table: CutTable, sections: list[_StripSection]) -> tuple[Floats, np.ndarray]:
    """The ends of every straight part of the sections, and the section that each belongs to."""
    cuts = [(index, table.cuts[row]) for index, each in enumerate(sections) for row in each.rows]
    parts = [
        (index, cut.direction == "y", cut.station, part.low, cut.station, part.high)
        for index, cut in cuts
        for part in cut.parts
    ]
    columns = np.array(parts)
    ends, in_y = columns[:, 2:].reshape(-1, 2, 2), columns[:, 1] > 0
    ends[in_y] = ends[in_y, :, ::-1]
    return ends, columns[:, 0].astype(int)


def _forces(table: CutTable, sections: list[_StripSection]) -> Forces:
    shear = np.array([section.shear for section in sections])
    rows = [row for section in sections for row in section.rows]
    owner = np.repeat(np.arange(len(sections)), [len(section.rows) for section in sections])
    hogging, sagging = (
        np.bincount(owner, table.moments[face][rows]).astype(float) for face in FACES
    )
    combinations = [table.rows[section.rows[0]].combination for section in sections]
    return Forces(shear, hogging, sagging, combinations)


def _location(table: CutTable, section: _StripSection, ends: Floats) -> SectionLocation:
    span = section.span
    supports = [end.id for end in (span.start, span.end) if end] if span else []
    strips = [table.strips[row].id for row in section.rows]
    shape: Any = shapely.multilinestrings(ends)
    return SectionLocation(shape, supports, strips, section.shared)


def _sections(table: CutTable, frames_only: bool) -> Iterator[_StripSection]:
    shear = table.shear.tolist()
    for (name, _, span), rows in _rows_by_section(table, frames_only).items():
        rows.sort(key=shear.__getitem__, reverse=True)
        if span is None or _crosses_frame(table, span, rows):
            yield _StripSection(name, rows, sum([shear[row] for row in rows]), span)


def _rows_by_section(
    table: CutTable, frames_only: bool
) -> dict[tuple[str, float, Span | None], list[int]]:
    """By its name and station, and its span if it crosses the frame."""
    spans, found = _flat_spans(table), defaultdict(list)
    for strip, rows in groupby(np.flatnonzero(table.for_shear).tolist(), table.strips.__getitem__):
        span, name = spans.get(strip), f"{strip.frame}:{strip.span}"
        ends = _ends_on_columns(span, strip.direction) if span else [(0.0, False)]
        (first, at_first), (last, at_last) = ends[0], ends[-1]
        for row in rows:
            station = table.cuts[row].station
            if at_first if abs(first - station) <= abs(last - station) else at_last:
                found[name, station, span].append(row)
            elif not frames_only:
                found[strip.id, station, None].append(row)
    return found


def _flat_spans(table: CutTable) -> dict[Strip, Span]:
    """The span of each strip, where some strip of that span works as a flat slab."""
    return {
        strip: span
        for frame in table.frames
        for span in frame.spans
        if any(table.slab.kind(strip) == "flat" for strip in span.strips)
        for strip in span.strips
    }


def _width(table: CutTable, rows: list[int]) -> float:
    return sum([table.cuts[row].width for row in rows])


def _crosses_frame(table: CutTable, span: Span, rows: list[int]) -> bool:
    """Whether holes and supports leave enough slab to count as a section across the frame.
    Where they do not, the plate model's sections across necks and beside walls check the shear."""
    depth = table.floor.mean_depth(table.cuts[rows[0]].parts[0].region.thickness)
    return _width(table, rows) >= min(AT_SUPPORT * depth, span.width / 2)


def _ends_on_columns(span: Span, direction: Direction) -> list[tuple[float, bool]]:
    """The station of each support, and whether it is a column, or a wall that acts as one."""

    def is_column(member: Column | Wall | Beam) -> bool:
        if not isinstance(member, Wall):
            return isinstance(member, Column)
        offsets = [to_plan(direction, *end)[1] for end in (member.start, member.end)]
        across = min(max(offsets), span.offsets[1]) - max(min(offsets), span.offsets[0])
        return across < ACROSS * span.width

    ends = [(end.station, is_column(end.member)) for end in (span.start, span.end) if end]
    return ends or [(0.0, False)]


def _shared_out(table: CutTable, section: _StripSection) -> list[_StripSection]:
    """A frame's section, split where the code gives the column strip a share of the shear."""
    share, span = table.code.members.column_strip_share, section.span
    if not share or span is None:
        return [section]
    column = [row for row in section.rows if table.strips[row].kind == "column"]
    middle = [row for row in section.rows if row not in column]
    if not column or not middle:
        return [section._replace(shared=True)]
    own = share * _part_of_shear_band(table, span, column, middle)
    return [
        _StripSection(f"{section.name}:column", column, own * section.shear, span, True),
        _StripSection(f"{section.name}:middle", middle, (1 - own) * section.shear, span, True),
    ]


def _part_of_shear_band(table: CutTable, span: Span, column: list[int], middle: list[int]) -> float:
    """The column strip's part of the band that takes its share of the shear.

    NTC 2.5.9(a) takes that band from 6.3.3.2: on each side a quarter of the span across, up to
    half of the span along. In a short span it is wider than the column strip.
    """
    below, above = (min((across or 0.0) / 4, span.length / 2) for across in span.neighbours)
    beside = sum(
        max(min(part.high, span.offset + above) - max(part.low, span.offset - below), 0.0)
        for row in middle
        for part in table.cuts[row].parts
    )
    width = _width(table, column)
    return width / (width + beside)
