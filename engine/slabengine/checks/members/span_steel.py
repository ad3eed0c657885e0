"""The steel that a span needs, for codes whose span/depth rule depends on it."""

from functools import cached_property

import numpy as np
import shapely

from slabengine.analysis.actions import BeamActions, Floats
from slabengine.analysis.torsion import BEAM_BAR, cover_of
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.table import cut_lines, cut_table
from slabengine.codes.rules.members import MemberProvisions, Section
from slabengine.codes.rules.members.base import Reals
from slabengine.codes.rules.members.sizes import SpanSteel
from slabengine.layout.parts import Panel
from slabengine.model import FACES, Direction, Face
from slabengine.units import MM

INSIDE = 0.1  # a section must reach this far into a panel to be one of its own


def _ratio(rules: MemberProvisions, section: Section, moment: Reals) -> Reals:
    concrete = section.width * section.depth + section.overhangs * section.flange_depth
    steel = np.minimum(rules.required_steel(section, moment), rules.ductile_steel(section))
    return steel / concrete


class PanelSteel:
    """The steel of a floor's panels."""

    def __init__(self, subject: AnalysedFloor) -> None:
        self._table, self._rules = cut_table(subject), subject.code.members

    @cached_property
    def _lines(self) -> shapely.STRtree:
        return shapely.STRtree(cut_lines(self._table.cuts))

    @cached_property
    def _ratios(self) -> dict[Face, Floats]:
        def of(face: Face) -> Floats:
            table, moments = self._table.sections[face], self._table.moments[face]
            return table.map(lambda s, m: _ratio(self._rules, s, m), table.sizes["depth"], moments)

        return {face: np.nan_to_num(of(face)) for face in FACES}

    def along(self, panel: Panel, direction: Direction) -> SpanSteel | None:
        """That of the most stressed strip; None where no design section crosses the panel."""
        asked = self._rules.thickness_by_steel or self._rules.secondary_share
        if not asked or not self._table.cuts:
            return None
        face: Face = "top" if panel.action == "cantilever" else "bottom"
        within = panel.outline.buffer(INSIDE if face == "top" else -INSIDE, join_style="mitre")
        crossing = sorted(self._lines.query(within, "intersects").tolist())
        rows = [row for row in crossing if self._table.cuts[row].direction == direction]
        if not rows:
            return None
        row = max(rows, key=self._ratios[face].__getitem__)
        ribs, floor = panel.region.ribs, self._table.floor
        flange = ribs.spacing / ribs.width if ribs and face == "bottom" else 1.0
        return SpanSteel(float(self._ratios[face][row]), floor.cover + floor.bar, flange)


def beam_span_steel(subject: AnalysedFloor, span: BeamActions) -> SpanSteel | None:
    """That of one span of a beam."""
    rules, floor, beam = subject.code.members, subject.floor, span.beam
    if not rules.thickness_by_steel:
        return None
    cantilever, region = not all(span.supported), floor.region_at(span.start)
    inset = cover_of(floor, beam) + rules.least_stirrup + BEAM_BAR / 2
    slab = min(region.ribs.topping if region.ribs else region.thickness, beam.depth)
    flanged = not cantilever and beam.top <= 0 and slab < beam.depth
    overhangs = max(span.flange_width - beam.width, 0.0) * flanged
    section = Section(
        beam.width, max(beam.depth - inset, MM), beam.depth, beam.concrete, floor.steel,
        "top" if cantilever else "bottom", "beam", overhangs, slab * flanged,
    )  # fmt: skip
    moment = float((span.hogging if cantilever else span.sagging).max())
    return SpanSteel(float(_ratio(rules, section, moment)), inset, 1 + overhangs / beam.width)
