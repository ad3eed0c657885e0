"""Where a beam's given bars lie in its section, and how they are bent."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from slabengine.bars.bends import tightest_bend
from slabengine.checks.members.beams.given import is_stirrup
from slabengine.checks.members.beams.stops import LONGEST_LAP, SAME_SECTION, LongBar
from slabengine.checks.members.materials import COVER_TOLERANCE
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.members.base import size
from slabengine.construction.beam_bars.view import Case, GivenDetail
from slabengine.detailing.checks.ends import BEND_SLACK, BENDS, WIDER_BEND
from slabengine.members.sizing import bond_of
from slabengine.model import FACES, Face
from slabengine.model.bars import bar_size
from slabengine.text import Text
from slabengine.units import MM, Dim

IN_CONTACT = 3 * MM  # two bars with less between them are a bundle or a lap


def _working(detail: GivenDetail, face: Face) -> tuple[float, list[LongBar]]:
    """The station where a face is fullest, and its bars there, a lap as one."""
    span, given = detail.span, detail.given
    at = float(given.stations[given.peak(face)]) if face == "top" else span.clear / 2
    lapped = {lap.second for lap in detail.laps[face] if lap.covers(at)}
    bars = (bar for bar in detail.bars[face] if bar not in lapped and not bar.turned_back)
    return at, [bar for bar in bars if bar.start <= at <= bar.end]


def clear_spacing(detail: GivenDetail) -> Iterator[Case]:
    """Between the bars of a layer. Two in contact count as one."""
    for face in FACES:
        at, bars = _working(detail, face)
        for a, b in combinations(bars, 2):
            thicker = max(a.size, b.size).diameter
            clear = abs(a.aside - b.aside) - (a.size.diameter + b.size.diameter) / 2
            level = abs(a.inset - b.inset) < thicker / 2
            if level and clear > IN_CONTACT and not _may_lap(a, b):
                yield detail.compare(
                    "clear_spacing", at, Text("Clear spacing of the beam's bars"), "smin ≤ s",
                    detail.code.members.clear_spacing(thicker), clear + MM, dim=Dim.SIZE,
                    clause=detail.code.bars.cite("clear_spacing"), otherwise="fail",
                )  # fmt: skip


def _may_lap(a: LongBar, b: LongBar) -> bool:
    """Whether one takes over from the other, so that the two can be tied together."""
    first, second = sorted((a, b))
    staggered = min(second.start - first.start, second.end - first.end) > SAME_SECTION
    return staggered and first.end - second.start < LONGEST_LAP * max(a.size, b.size).diameter


def cover(detail: GivenDetail) -> Iterator[Case]:
    """The bars leave room for the thinnest stirrups, and for the least cover of the code."""
    span, sets, concrete = detail.span, detail.given.stirrups, detail.span.actions.beam.concrete
    stirrup = span.stirrup_sizes[0].diameter
    stirrup = stirrup if sets is None else float(sets.diameter.min(initial=stirrup))
    to_stirrup = detail.code.least_cover(concrete, stirrup, True)
    for face in FACES:
        at, bars = _working(detail, face)
        for bar in bars:
            to_bar = detail.code.least_cover(concrete, bar.size.diameter, True)
            least = max(to_stirrup, to_bar - stirrup)
            beside = span.shape.width / 2 - abs(bar.aside) if face == "bottom" else np.inf
            clear = min(bar.inset, beside) - bar.size.diameter / 2 - stirrup
            yield detail.compare(
                "cover", at, Text("Cover of the beam's modelled bars"), "cc,min − Δ ≤ c",
                least - COVER_TOLERANCE, max(clear, 0.0), dim=Dim.SIZE,
                clause=detail.code.bars.cite("cover"), otherwise="fail",
                remedy=Text("Give the stirrups {cover} of cover.", cover=size(least)),
            )  # fmt: skip


def bends(detail: GivenDetail) -> Iterator[Case]:
    """Of the longitudinal bars whose bends are drawn as arcs."""
    span = detail.span
    for bars in detail.given.modelled if "bend" in detail.rules.clauses else ():
        radius = tightest_bend(bars.path, bars.diameter)
        if radius is not None and not is_stirrup(np.array(bars.path)):
            held = span.actions.beam.concrete, span.subject.floor.steel, span.cover, np.inf
            least = detail.code.bars.bend_radius(bond_of(bar_size(bars.diameter), *held))
            yield detail.compare(
                "bend", 0.0, BENDS, "rmin ≤ r", least, radius + BEND_SLACK, dim=Dim.SIZE,
                otherwise="conditional", remedy=WIDER_BEND,
            )  # fmt: skip


def side_bars(detail: GivenDetail) -> Iterator[Case]:
    """At midspan, under a code that asks for them whatever the forces."""
    span, given, shape = detail.span, detail.given, detail.span.shape
    beam, steel = span.actions.beam, span.subject.floor.steel
    skin = detail.code.construction.side_steel(
        Section(shape.width, shape.depth, shape.depth, beam.concrete, steel)
    )
    if not skin or "side_bars" not in detail.rules.clauses:
        return
    at, runs = span.clear / 2, given.runs
    there = (runs.start <= at) & (at <= runs.end)
    side = there & ~given.in_layers("top", there) & ~given.in_layers("bottom", there)
    side &= runs.diameter > skin.diameter - MM / 10
    inside = span.inside_stirrups
    corners = [-inside - skin.diameter, inside + skin.diameter - shape.depth]
    for sense in (-1, 1):
        own = there & (sense * runs.offset >= 0) & (runs.diameter > skin.diameter - MM / 10)
        yield detail.compare(
            "side_bars", at, Text("Spacing of the beam's side bars"), "s ≤ s,max",
            np.diff(np.sort([*runs.z[own], *corners])).max(), skin.spacing, dim=Dim.SIZE,
            at_least=False,
        )  # fmt: skip
    if skin.ratio:
        yield detail.compare(
            "side_bars", at, Text("Side bars of the beam"), "As,min ≤ As",
            skin.ratio * shape.width * shape.depth, runs.area[side].sum(), name="side_steel",
        )  # fmt: skip
