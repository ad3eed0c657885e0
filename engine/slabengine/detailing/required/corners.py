"""Steel at the outer corners of panels on walls or stiff beams, which try to lift."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from slabengine.analysis.sections import slab_inertia, stiffness_ratio
from slabengine.bars.arrays import Array
from slabengine.bars.concrete.sections import SectionMaker, SectionParts
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.sections import edge_beams
from slabengine.layout.cuts import MIN_WIDTH
from slabengine.layout.parts import DesignSection, Interval, Panel, PanelEdge
from slabengine.model import Beam, Direction

REACH = 1 / 5  # of the longer span
LEAST_OVERHANG = 0.5  # slab that runs further past its support is no discontinuous edge


class Corner(NamedTuple):
    """A square that needs this steel per width at both faces, in both directions."""

    panel: Panel
    name: str
    sides: tuple[Interval, Interval]  # in x and y, each from the support's face inwards
    steel: float

    def cut(self, bands: SectionMaker, direction: Direction) -> DesignSection:
        """The square's inner side. A ledge that an opening leaves there is no slab to bend."""
        along, beside = self.sides if direction == "x" else self.sides[::-1]
        low, high = sorted(beside)
        cut = bands.cut(direction, along[1], (low, high))
        before = bands.cut(direction, sum(along) / 2, (low, high))
        return cut if min(cut.width, before.width) >= MIN_WIDTH else replace(cut, parts=())


def corners(subject: AnalysedFloor, sections: SectionParts, bottom: Array) -> Iterator[Corner]:
    """``bottom`` is the steel that strength requires at each of the sections."""
    if not subject.code.bars.corner_steel:
        return
    middle = (sections.low + sections.high) / 2
    x, y = np.where(sections.axis == 0, (sections.station, middle), (middle, sections.station))
    per_width = (bottom / sections.widths)[sections.cut]
    for panel in subject.layout.panels:
        if panel.action != "two_way" or not panel.rectangular or panel.region.ribs:
            continue
        if not subject.layout.designs(panel.outline):
            continue
        x0, y0, x1, y1 = panel.outline.bounds
        size = REACH * max(panel.clear)
        sides = [
            _side(subject, panel, edge, line, sense * size, span)
            for edge, line, sense, span in zip(
                panel.edges,
                (x0, x1, y0, y1),
                (1, -1, 1, -1),
                np.repeat(panel.spans, 2),
                strict=True,
            )
        ]
        for i, j in product((0, 1), (2, 3)):
            if (along := sides[i]) and (across := sides[j]):
                inside = (x > x0) & (x < x1) & (y > y0) & (y < y1)
                steel = float(per_width[inside].max(initial=0.0))
                yield Corner(panel, f"{panel.id}:{i}{j - 2}", (along, across), steel)


def _side(
    subject: AnalysedFloor, panel: Panel, edge: PanelEdge, line: float, reach: float, span: float
) -> Interval | None:
    """The side of the corner square along one edge, if that edge is discontinuous and has αf over
    1."""
    member = edge.member
    if member is None or edge.continuous or edge.overhang > LEAST_OVERHANG:
        return None
    if isinstance(member, Beam):
        modulus = subject.code.loading.modulus
        beam = edge_beams(subject).rigidity(member)
        slab = modulus(panel.region.concrete) * slab_inertia(panel.region, "x")
        if stiffness_ratio(beam, slab, (span + member.width) / 2) <= 1:
            return None
    face = line + float(np.sign(reach)) * member.width / 2
    return face, face + reach
