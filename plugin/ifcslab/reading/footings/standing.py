"""Follows loads to the ground, and finds by contact the footing that each comes down on."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ifcslab.reading.drafting.uprights import feet_of
from ifcslab.reading.footings.blocks import FootingBlock
from ifcslab.reading.geometry.plan import polygons
from ifcslab.reading.geometry.runs import StraightRun
from ifcslab.reading.structure.candidate import FloorCandidate
from ifcslab.reading.structure.columns import ColumnSegment
from ifcslab.reading.structure.load_paths import CarriedLoad, LoadPaths, own_load
from ifcslab.reading.structure.loose import LooseElement
from ifcslab.reading.structure.surroundings import Carrier

CONTACT = 0.15  # the widest gap under something that stands on a footing
WIDEST_GAP = 3.0  # under a column or wall whose pedestal or stem is not modelled
SUNK = 0.1  # how far it may reach through the footing's bottom
SLIVER = 0.002  # an area of contact that is a slip of the drawing
MOSTLY = 0.5
POINT = 0.1  # the half side of the seat of a load that has no area


class GroundSeat(NamedTuple):
    """One of the places where an element meets the ground."""

    carrier: Carrier
    number: int  # among its shares


@dataclass(eq=False)
class SeatedElement:
    """All that comes down on one footing through one element."""

    carrier: Carrier
    pieces: list[Polygon] = field(default_factory=list)
    carries: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    load: CarriedLoad = CarriedLoad()  # beside that of the uprights
    gap: float = 0.0


class FootingFinder:
    """Brings the loads of a building's elements onto its footings."""

    def __init__(self, paths: LoadPaths, blocks: Sequence[FootingBlock]) -> None:
        self._paths, self._blocks = paths, blocks
        self._plans = shapely.STRtree([block.plan for block in blocks])
        self._ends: dict[tuple[Carrier, bool], dict[GroundSeat, float]] = {}
        self._seats: dict[GroundSeat, list[tuple[SeatedElement, float]]] = {}
        self.standing: dict[FootingBlock, dict[str, SeatedElement]] = defaultdict(dict)
        uprights: dict[str, list[Carrier]] = defaultdict(list)
        for each in paths.carriers:
            if each in paths.bearing:
                uprights[each.element.id].append(each)
            elif not _is_ground(each):
                load = own_load(each)
                for seated, share in self._reached(each, paths.loads_no_upright(each)):
                    seated.load += load.part(share)
        for name, segments in uprights.items():
            for foot, whole in feet_of(segments):
                for seated, share in self._reached(foot, False):
                    seated.carries[name] += whole * share

    def _reached(self, source: Carrier, through: bool) -> Iterator[tuple[SeatedElement, float]]:
        for seat, share in self._ends_of(source, through).items():
            if seat not in self._seats:
                self._seats[seat] = self._seated(seat)
            yield from ((seated, share * part) for seated, part in self._seats[seat])

    def _ends_of(self, source: Carrier, through: bool) -> dict[GroundSeat, float]:
        """Where a load meets the ground. The takedown has what reaches a floor or, unless the
        load goes ``through`` it, a bearing member."""
        if (source, through) in self._ends:
            return self._ends[source, through]
        self._ends[source, through] = {}  # elements that rest on each other must not loop
        ends: dict[GroundSeat, float] = defaultdict(float)
        for number, (share, on, _) in enumerate(self._paths.shares_of(source)):
            if isinstance(on, FloorCandidate):
                continue
            if on is None or _is_ground(on):
                ends[GroundSeat(source, number)] += share
            elif through or on not in self._paths.bearing:
                for seat, part in self._ends_of(on, through).items():
                    ends[seat] += share * part
        self._ends[source, through] = ends
        return ends

    def _seated(self, seat: GroundSeat) -> list[tuple[SeatedElement, float]]:
        """The footings under a seat, by their shares. One that is mostly on footings is wholly."""
        carrier, footprint = seat.carrier, self._footprint(seat)
        left, found = footprint, []
        for block, gap in self._under(carrier, footprint):
            pieces = [piece for piece in polygons(left & block.plan) if piece.area > SLIVER]
            if pieces:
                left = left - block.plan
                seated = self.standing[block].setdefault(carrier.element.id, SeatedElement(carrier))
                seated.pieces += pieces
                seated.gap = max(seated.gap, gap)
                found.append((seated, sum(piece.area for piece in pieces)))
        held = sum(area for _, area in found)
        wholly = isinstance(carrier, ColumnSegment) or held > MOSTLY * footprint.area
        return [(seated, area / (held if wholly else footprint.area)) for seated, area in found]

    def _footprint(self, seat: GroundSeat) -> BaseGeometry:
        carrier, place = seat.carrier, self._paths.shares_of(seat.carrier)[seat.number].place
        if isinstance(carrier, ColumnSegment):
            return carrier.outline(carrier.low)
        plan = place.plan if isinstance(place, StraightRun) else place
        return plan if plan.area > SLIVER else plan.buffer(POINT, cap_style="square")

    def _under(self, carrier: Carrier, footprint: BaseGeometry) -> list[tuple[FootingBlock, float]]:
        """With the gap over each. First footings before slabs, then the fullest and broadest."""
        ranked = []
        for index in self._plans.query(footprint, "intersects"):
            block = self._blocks[index]
            gap = carrier.low - block.solid.levels_near(footprint)[1]
            covered = (footprint & block.plan).area / footprint.area
            bridged = carrier in self._paths.bearing and covered > MOSTLY
            widest = WIDEST_GAP if bridged and not block.is_slab else CONTACT + bridged * CONTACT
            if carrier.low >= block.low - SUNK and gap <= widest:
                rank = block.is_slab, -round(covered, 1), -block.breadth, int(index)
                ranked.append((rank, block, gap))
        return [(block, gap) for _, block, gap in sorted(ranked, key=lambda each: each[0])]


def _is_ground(each: Carrier) -> bool:
    return isinstance(each, LooseElement) and not each.dead
