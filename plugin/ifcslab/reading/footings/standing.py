"""Follows loads to the ground, and finds by contact the footing that each comes down on."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ifcslab.reading.drafting.uprights import feet_of
from ifcslab.reading.footings.blocks import FootingBlock
from ifcslab.reading.footings.grade_beams import is_ground, lever_shares, plan_of
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import polygons, share_in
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
BROAD = 0.75  # the area over the perimeter, of a pad of 3 m
UNDER_SLAB = 0.6  # from the foot of a wall on a slab on the ground, to a grade beam that takes it
POINT = 0.1  # the half side of the seat of a load that has no area


@dataclass(eq=False)
class SeatedElement:
    """All that comes down on one footing through one element."""

    carrier: Carrier
    pieces: list[Polygon] = field(default_factory=list)
    carries: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    load: CarriedLoad = CarriedLoad()  # beside that of the uprights
    gap: float = 0.0
    idle: bool = False  # nothing but grade beams rests on it, unless it holds a floor


Shares = dict[SeatedElement, float]


class FootingFinder:
    """Brings the loads of a building's elements onto its grade beams and footings."""

    def __init__(
        self, paths: LoadPaths, blocks: Sequence[FootingBlock], beams: Sequence[LooseElement]
    ) -> None:
        self._paths, self._blocks, self._beams = paths, blocks, Nearby(beams)
        self._plans = shapely.STRtree([block.plan for block in blocks])
        self._footings = {x: block for block in blocks if not block.is_slab for x in block.elements}
        self._reached: dict[tuple[Carrier, int, bool], Shares] = {}
        self.standing: dict[FootingBlock, dict[str, SeatedElement]] = defaultdict(dict)
        self.on_beams: dict[object, dict[str, SeatedElement]] = {each: {} for each in beams}
        over = (x for x in paths.carriers if x not in self.on_beams and not is_ground(x))
        self._loaded = {share.on for each in over for share in paths.shares_of(each)}
        uprights: dict[str, list[Carrier]] = defaultdict(list)
        for each in paths.carriers:
            if each in paths.bearing:
                uprights[each.element.id].append(each)
            elif not is_ground(each):
                load = own_load(each)
                for seated, share in self._all_of(each, paths.loads_no_upright(each)).items():
                    seated.load += load.part(share)
        for name, segments in uprights.items():
            for foot, whole in feet_of(segments):
                for seated, share in self._all_of(foot, False).items():
                    seated.carries[name] += whole * share

    def _all_of(self, source: Carrier, through: bool) -> Shares:
        """Where a load comes down. The takedown has what reaches a floor or, unless the load goes
        ``through`` it, a bearing member."""
        shares = enumerate(self._paths.shares_of(source))
        return _summed((x.share, self._part_of(source, number, through)) for number, x in shares)

    def _part_of(self, source: Carrier, number: int, through: bool) -> Shares:
        """The same for one of its shares."""
        on = self._paths.shares_of(source)[number].on
        key = source, number, through or on is None or is_ground(on)
        if key in self._reached or isinstance(on, FloorCandidate):
            return self._reached.get(key, {})
        self._reached[key] = {}  # elements that rest on each other must not loop
        if isinstance(source, LooseElement) and on and (block := self._footings.get(on.element)):
            self._reached[key] = self._framed(source, self._footprint(source, number), block)
        elif on is None or is_ground(on):
            self._reached[key] = self._seated(source, self._footprint(source, number))
        elif isinstance(on, LooseElement) and on in self.on_beams:
            self._reached[key] = self._on_beam(source, self._footprint(source, number), on, through)
        elif through or on not in self._paths.bearing:
            self._reached[key] = self._all_of(on, through)
        return self._reached[key]

    def _on_beam(
        self, carrier: Carrier, footprint: BaseGeometry, beam: LooseElement, through: bool
    ) -> Shares:
        """The load paths share all of a beam's load as they do its weight. What its bearings take
        of this load differs from that, and the difference is in no takedown."""
        seated = self.on_beams[beam].setdefault(carrier.element.id, SeatedElement(carrier))
        seated.pieces += [each for each in polygons(footprint) if each not in seated.pieces]
        bearings = self._paths.shares_of(beam)
        pairs = enumerate(zip(lever_shares(beam, bearings, footprint), bearings, strict=True))
        moved = [(new - old.share, self._part_of(beam, row, True)) for row, (new, old) in pairs]
        return _summed([(1.0, {seated: 1.0}), (1.0, self._all_of(beam, through)), *moved])

    def _framed(self, carrier: Carrier, footprint: BaseGeometry, block: FootingBlock) -> Shares:
        """A beam or stair on a footing. One that ends against its side bears on its edge."""
        if share_in(footprint, block.plan) < MOSTLY:
            footprint = footprint.buffer(CONTACT, join_style="mitre")
        if not (pieces := polygons(footprint & block.plan)):
            return {}
        seated = self.standing[block].setdefault(carrier.element.id, SeatedElement(carrier))
        seated.pieces += pieces
        return {seated: 1.0}

    def _seated(self, carrier: Carrier, footprint: BaseGeometry) -> Shares:
        """On the footings under it, and wholly if it is mostly on them. Else a grade beam under
        a slab on the ground takes the rest."""
        left, found = footprint, {}
        for block, gap in self._under(carrier, footprint):
            pieces = [piece for piece in polygons(left & block.plan) if piece.area > SLIVER]
            if pieces:
                left = left - block.plan
                seated = self.standing[block].setdefault(carrier.element.id, SeatedElement(carrier))
                seated.pieces += pieces
                seated.gap = max(seated.gap, gap)
                seated.idle = carrier not in self._loaded
                found[seated] = sum(piece.area for piece in pieces)
        held = sum(found.values())
        if held and (isinstance(carrier, ColumnSegment) or held > MOSTLY * footprint.area):
            return _summed([(1 / held, found)])
        return _summed([(1 / footprint.area, found), *self._over_beams(carrier, footprint, left)])

    def _over_beams(
        self, carrier: Carrier, footprint: BaseGeometry, left: BaseGeometry
    ) -> Iterator[tuple[float, Shares]]:
        """For what is ``left`` of a wall's or column's footprint."""
        near = self._beams.at(left, carrier.low - UNDER_SLAB, carrier.low, reach=0)
        for beam in () if isinstance(carrier, LooseElement) else near:
            strip = beam.plan.buffer(CONTACT, join_style="mitre")
            over, left = left & strip, left - strip
            if over.area > SLIVER:
                yield over.area / footprint.area, self._on_beam(carrier, over, beam, True)

    def _footprint(self, carrier: Carrier, number: int) -> BaseGeometry:
        if isinstance(carrier, ColumnSegment):
            return carrier.outline(carrier.low)
        plan = plan_of(self._paths.shares_of(carrier)[number].place)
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
        found = [(block, gap) for _, block, gap in sorted(ranked, key=lambda each: each[0])]
        return [(x, gap) for x, gap in found if not any(_hides(y, x, footprint) for y, _ in found)]


def _hides(upper: FootingBlock, lower: FootingBlock, footprint: BaseGeometry) -> bool:
    """Whether a footing takes a load, and not a deeper one. A narrow strip over a pad does not."""
    apart = upper.low > lower.high + CONTACT and not upper.is_slab
    broad = upper.breadth > MOSTLY * min(lower.breadth, BROAD)
    return apart and broad and share_in(footprint, upper.plan) > MOSTLY


def _summed(parts: Iterable[tuple[float, Shares]]) -> Shares:
    """Each times its factor."""
    total: Shares = defaultdict(float)
    for factor, shares in parts:
        for seated, share in shares.items():
            total[seated] += factor * share
    return total
