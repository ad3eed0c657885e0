"""Deflection of the slab, panel by panel."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.actions import CutActions, Floats
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.members.sections import panel_kind
from slabengine.checks.members.thickness import grid_thickness_checks, judged_panels
from slabengine.checks.serviceability.beams import SaggingBeam
from slabengine.checks.serviceability.chords import CLEAR, chords
from slabengine.checks.serviceability.cracked import SlabCuts, SpanSections
from slabengine.checks.serviceability.deflection import Sagging, Stiffness, deflection_check
from slabengine.checks.serviceability.excuses import ON_BEAMS, SHAPE, ThicknessTableScope, excused
from slabengine.checks.serviceability.sag import Sag, Surface
from slabengine.layout.parts import Panel, Strip
from slabengine.model import DIRECTIONS, FACES, XY, Beam, Direction, Material
from slabengine.model.geometry import across, to_plan
from slabengine.text import Text

TITLE = Text("Deflection of the slab")
LINES = np.array([0.03, 0.27, 0.5, 0.73, 0.97])  # across a panel, where its sag is measured
CONTINUOUS = 0.3  # for the hand formula, an end that takes this share of the midspan moment
MIN_OVERLAP = 0.1
MIDDLE = 1.0  # the width over which bars in compression are counted
MIDDLE_FIFTH = np.linspace(-0.1, 0.1, 9)  # of a span, about its middle
LONGER = 1.25  # a panel that sags over this multiple of its own span is not held at its corners


class _Measure(NamedTuple):
    """One way to measure a panel's sag, and why no table of thicknesses covers that, if so."""

    member: Sagging
    beyond: Text | None = None
    beams: tuple[str, ...] = ()  # those under it whose sag it shares


class PanelDeflections:
    """The panels of one floor, with the beams that carry them."""

    def __init__(
        self, subject: AnalysedFloor, surface: Surface, beams: list[tuple[SaggingBeam, Check]]
    ) -> None:
        self._subject, self._surface, self._tables = subject, surface, ThicknessTableScope(subject)
        self._cuts, self._panels = SlabCuts(subject), judged_panels(subject.layout)
        self._compression = _compression_ratios(subject, self._panels)
        self._beams = defaultdict(list)
        for beam, check in beams:
            self._beams[beam.actions.beam.id].append((beam, check))
        floor = subject.floor
        self._supports = shapely.STRtree(
            [column.bearing for column in floor.columns] + [wall.outline for wall in floor.walls]
        )
        self._strips = subject.plate.strips
        self._index = shapely.STRtree([each.strip.outline for each in self._strips])

    def checks(self) -> Iterator[Check]:
        local = self._local_sags()
        sunk = [panel for panel in self._panels if panel not in local or _sinks_with_beams(panel)]
        lowest = self._surface.within([panel.outline for panel in sunk], self._supports)
        whole = dict(zip(sunk, lowest, strict=True))
        for panel in self._panels:
            fields: dict[str, Any] = {
                "key": f"deflection:{panel.id}",
                "title": TITLE,
                "elements": (panel.region.id,),
                "shape": panel.outline,
                "details": {"panel": panel.id, "action": panel.action},
            }
            checks = [
                self._check(panel, measure, panel in local, fields)
                for measure in self._measures(panel, local.get(panel), whole.get(panel))
            ]
            yield max(checks, key=lambda check: check.badness)

    def _check(self, panel: Panel, measure: _Measure, spans: bool, fields: dict[str, Any]) -> Check:
        member = replace(measure.member, compression_ratio=self._compression[panel])
        if panel.winding:  # its other arms say nothing of the stiffness here
            bay = shapely.Point(member.sag.at).buffer(member.span / 2, cap_style="square")
            member = replace(member, stiffness=self._stiffness(panel, bay) or member.stiffness)
        check = deflection_check(self._subject, member, panel.region.thickness, **fields)
        if check.status != Status.FAIL:
            return check
        if measure.beams:
            remedy = Text("Deepen the beams under this panel, or add a support.")
            check = replace(check, remedy=remedy, elements=(*check.elements, *measure.beams))
        beyond = measure.beyond or self._tables.beyond_panel(panel)
        one_way = spans and panel_kind(panel) == "one_way"
        return excused(self._subject, check, self._minima.get(panel.id), beyond, one_way)

    def _measures(
        self, panel: Panel, local: Sag | None, whole: tuple[Sag, float] | None
    ) -> Iterator[_Measure]:
        """A panel's sag between its own walls or beams, and its whole sag against its long span."""
        own = self._stiffness(panel)
        if local:
            span = panel.clear_span(_local_direction(panel))
            cantilever = panel.action == "cantilever"
            yield _Measure(Sagging(local, span, own, panel.region.concrete, cantilever))
        if not panel.rectangular and (across_it := self._worst_chord(panel)):
            yield _Measure(Sagging(*across_it, own, panel.region.concrete))
        if whole:
            yield self._whole(panel, own, local, *whole)

    def _worst_chord(self, panel: Panel) -> tuple[Sag, float] | None:
        """The sag and length of the straight span within a panel that sags most for its length."""
        own = self._chords[shapely.contains_xy(panel.outline, *self._chords.mean(axis=1).T)]
        sags = self._surface.along(own.tolist(), [False] * len(own))
        lengths = np.linalg.norm(own[:, 1] - own[:, 0], axis=1) + 2 * CLEAR
        pairs = zip(sags, lengths.tolist(), strict=True)
        return max(pairs, key=lambda pair: pair[0].long_term / pair[1], default=None)

    @cached_property
    def _chords(self) -> Floats:
        return chords(self._subject.floor)

    def _whole(
        self, panel: Panel, own: Stiffness | None, local: Sag | None, sag: Sag, reach: float
    ) -> _Measure:
        """The whole deflection, beams' included. It is measured against the panel's span, or a
        longer one where the panel lies on longer beams or far from any support."""
        under, clear = self._beams_under(panel), panel.clear_span(panel.direction)
        own = _with_beams(own, [beam for beam, _ in under], local, sag)
        cantilever = panel.action == "cantilever"
        span = 2 * max(reach, clear) if cantilever else max(clear, math.sqrt(2) * reach)
        span = max([span, *(beam.member.span for beam, _ in under)])
        member = Sagging(sag, span, own, panel.region.concrete)
        longer = span > LONGER * (max(2 * clear, *panel.spans) if cantilever else clear)
        blamed = [
            beam.actions.beam.id
            for beam, check in under
            if check.status != Status.PASS or (longer and beam.member.span > LONGER * clear)
        ]
        if blamed:
            return _Measure(member, ON_BEAMS, tuple(dict.fromkeys(blamed)))
        return _Measure(member, SHAPE if longer else None)

    def _beams_under(self, panel: Panel) -> list[tuple[SaggingBeam, Check]]:
        members = (edge.member.id for edge in panel.edges if edge.member)
        spans = [each for member in members for each in self._beams.get(member, ())]
        if not spans:
            return []
        around = panel.outline.buffer(MIN_OVERLAP, quad_segs=1)
        return [each for each in spans if (each[0].line & around).length > 5 * MIN_OVERLAP]

    def _local_sags(self) -> dict[Panel, Sag]:
        """For cantilevers, and for panels that span between two walls or beams."""
        owners, lines = [], []
        for panel in self._panels:
            for line in _lines(panel):
                owners.append(panel)
                lines.append(line)
        sags = defaultdict(list)
        cantilevers = [panel.action == "cantilever" for panel in owners]
        for panel, sag in zip(owners, self._surface.along(lines, cantilevers), strict=True):
            sags[panel].append(sag)
        return {panel: max(own, key=lambda sag: sag.long_term) for panel, own in sags.items()}

    def _stiffness(self, panel: Panel, bay: shapely.Polygon | None = None) -> Stiffness | None:
        """The hand formula's stiffness of a panel, or of a bay of it: that of its strips along the
        span or, in a two-way panel, along the direction that cracks more."""
        spans = self._strip_spans(panel, panel.outline if bay is None else panel.outline & bay)
        ways = [way for way in _spanning_directions(panel) if way in spans]
        found = [Stiffness.of(self._subject, spans[way]) for way in ways or spans]
        softest = min(found, key=lambda stiffness: stiffness.total, default=None)
        return softest and replace(softest, spans=tuple(s for each in found for s in each.spans))

    def _strip_spans(
        self, panel: Panel, outline: BaseGeometry
    ) -> dict[Direction, list[tuple[float, SpanSections]]]:
        """By direction, the sections of each strip in a part of a panel, with its area there."""
        spans = defaultdict(list)
        x0, y0, x1, y1 = outline.bounds
        for index in sorted(self._index.query(outline, "intersects").tolist()):
            strip, rows = self._strips[index].strip, self._strips[index].cuts
            start, low, end, high = (x0, y0, x1, y1) if strip.direction == "x" else (y0, x0, y1, x1)
            width = min(high, strip.offsets[1]) - max(low, strip.offsets[0])
            if width > MIN_OVERLAP and (inside := [r for r in rows if start < r.cut.station < end]):
                root = panel.action == "cantilever" and strip.direction == panel.direction
                # A strip that only reaches into the panel counts for less.
                length = min(end, strip.stations[1]) - max(start, strip.stations[0])
                spans[strip.direction].append((width * length, self._span(strip, inside, root)))
        return spans

    def _span(self, strip: Strip, rows: list[CutActions], cantilever: bool) -> SpanSections:
        moments = [(row.dead_moment + row.live_moment) / row.cut.width for row in rows]
        places = range(len(rows))
        if cantilever:
            return SpanSections(
                self._cuts.at(strip, rows[min(places, key=moments.__getitem__)], "top")
            )
        middle = max(places, key=moments.__getitem__)
        ends = [
            min(side, key=moments.__getitem__)
            for side in (places[:middle], places[middle + 1 :])
            if side
        ]
        least = CONTINUOUS * abs(moments[middle])
        return SpanSections(
            self._cuts.at(strip, rows[middle], "bottom"),
            tuple(self._cuts.at(strip, rows[end], "top") for end in ends if -moments[end] > least),
        )

    @cached_property
    def _minima(self) -> dict[str, Check]:
        checks = grid_thickness_checks(self._subject)
        return {check.details["panel"]: check for check in checks if "panel" in check.details}


def _compression_ratios(subject: AnalysedFloor, panels: list[Panel]) -> dict[Panel, float]:
    """ρ' over the middle fifth of each panel: along its span, or the lesser of two."""
    if subject.bars is None or not panels:
        return dict.fromkeys(panels, 0.0)
    points = np.concatenate([_middle_fifth(panel) for panel in panels])
    steel = {face: subject.bars.layers_at(points, face, MIDDLE) for face in FACES}
    ratios = {}
    for panel, own in zip(panels, np.split(np.arange(len(points)), len(panels)), strict=True):
        pressed, pulled = FACES[::-1] if panel.action == "cantilever" else FACES
        ways = (0, 1) if panel.action == "two_way" else (DIRECTIONS.index(panel.direction),)
        ratios[panel] = min(
            float(np.mean(steel[pressed][way].placed[own]))
            / (float(np.max(steel[pulled][way].depth[own])) or panel.region.thickness)
            for way in ways
        )
    return ratios


def _middle_fifth(panel: Panel) -> Floats:
    """Points along a panel's span, so that a lap or a step at its very middle counts for little."""
    along = np.array(to_plan(panel.direction, panel.clear_span(panel.direction), 0.0))
    return shapely.get_coordinates(panel.outline.centroid) + MIDDLE_FIFTH[:, None] * along


def _sinks_with_beams(panel: Panel) -> bool:
    """Whether the whole sag of a panel between walls or beams is checked too."""
    return panel.action == "two_way" and not any(
        isinstance(edge.member, Beam) and edge.member.material != Material.CONCRETE
        for edge in panel.edges
    )


def _local_direction(panel: Panel) -> Direction:
    """That of a one-way span or cantilever, or else of the short span."""
    return across(panel.direction) if panel.action == "two_way" else panel.direction


def _lines(panel: Panel) -> Iterator[tuple[XY, XY]]:
    """Lines from support to support, or from root to tip; none where columns alone hold it."""
    direction = _local_direction(panel)
    first, last = panel.ends(direction)
    if panel.action == "cantilever":
        if not (first.member or last.member):
            return
    elif not (first.member and last.member):
        return
    axis, bounds = DIRECTIONS.index(direction), np.reshape(panel.outline.bounds, (2, 2))
    rays = np.tile(bounds, (len(LINES), 1, 1))
    rays[:, :, 1 - axis] = np.interp(LINES, (0, 1), bounds[:, 1 - axis])[:, None]
    for piece in shapely.get_parts(shapely.intersection(shapely.linestrings(rays), panel.outline)):
        if piece.length > panel.clear_span(direction) / 2:
            x0, y0, x1, y1 = piece.bounds
            yield ((x1, y1), (x0, y0)) if not first.member else ((x0, y0), (x1, y1))


def _with_beams(
    own: Stiffness | None, beams: list[SaggingBeam], local: Sag | None, whole: Sag
) -> Stiffness | None:
    """The slab's stiffness blended with its softest beam's, by their shares of the deflection."""
    stiffnesses = [beam.member.stiffness for beam in beams if beam.member.stiffness]
    elastic = whole.elastic_dead + whole.elastic_live
    if not (own and stiffnesses and elastic > 0):
        return own
    share = 1 - (local.elastic_dead + local.elastic_live) / elastic if local else 0.5
    softest = min(stiffnesses, key=lambda each: each.total)
    return own.on(softest, min(max(share, 0.0), 1.0))


def _spanning_directions(panel: Panel) -> tuple[Direction, ...]:
    ribs = panel.region.ribs
    if ribs and len(ribs.directions) == 1:
        return ribs.directions
    return DIRECTIONS if panel.action == "two_way" else (panel.direction,)
