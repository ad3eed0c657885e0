"""Which way the units of each bay span: as stated or drawn, or else by their supports."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import shapely
from shapely import Polygon

from slabengine.analysis.precast.carriers import Bearers
from slabengine.analysis.precast.strips import SPECK, UnitStrip, strips_of
from slabengine.model import Floor, SlabRegion

NO_SPAN = 25.0  # metres: what a strip that cannot span counts as
CLEARLY_SHORTER = 1.5  # of two spans, one that is shorter by this factor is the one that is built
SLIGHT = 0.1  # the share of a bay that may lack bearings in a direction that is still plausible
SMALLEST_BAY = 2.0  # m²; the direction of a smaller one is never in doubt
RECTANGULAR = 0.9


class UnitBay(NamedTuple):
    """The part of a region between its supports."""

    region: SlabRegion
    outline: Polygon
    angle: float
    other: float | None = None  # a direction that is as plausible
    hangs: bool = False  # it has no bearing either way

    def turned(self) -> "UnitBay":
        return self if self.other is None else self._replace(angle=self.other, other=self.angle)


class _SpanTrial(NamedTuple):
    angle: float
    span: float  # the root of the mean square over the bay
    unheld: float  # the share of the bay that cannot span


def bays_of(floor: Floor, bearers: Bearers) -> list[UnitBay]:
    """A bay with no bearing runs as the nearest units do, from which it may hang."""
    bays = [bay for region in floor.regions for bay in _region_bays(region, bearers)]
    held = [bay for bay in bays if not bay.hangs]
    tree = shapely.STRtree([bay.outline for bay in held])
    return [
        bay._replace(angle=held[tree.nearest(bay.outline)].angle) if bay.hangs and held else bay
        for bay in bays
    ]


def _region_bays(region: SlabRegion, bearers: Bearers) -> Iterator[UnitBay]:
    """An element spans one way throughout, but for bays that are clearly shorter the other way."""
    assert region.precast is not None
    parts = [x for x in shapely.get_parts(region.outline - bearers.plan) if x.area > SPECK]
    if region.precast.angle is not None:
        yield from (UnitBay(region, part, region.precast.angle) for part in parts)
        return
    trials = [[_tried(part, region, angle, bearers) for angle in _axes(region)] for part in parts]
    way = _shorter_way(parts, trials)
    for part, both in zip(parts, trials, strict=True):
        yield _bay(region, part, both[way], both[1 - way])


def _shorter_way(parts: list[Polygon], trials: list[list[_SpanTrial]]) -> int:
    """Which of the two directions bends the bays less, taken together. Of equals, the first."""
    first, second = (
        sum(part.area * both[way].span ** 2 for part, both in zip(parts, trials, strict=True))
        for way in (0, 1)
    )
    return int(second < first * (1 - 1e-6))


def _bay(region: SlabRegion, outline: Polygon, chosen: _SpanTrial, other: _SpanTrial) -> UnitBay:
    """It spans the way ``chosen`` for its element, unless the other is clearly shorter."""
    if other.span * CLEARLY_SHORTER < chosen.span:
        chosen, other = other, chosen
    plausible = other.unheld < SLIGHT and other.span <= CLEARLY_SHORTER * chosen.span
    doubtful = plausible and outline.area > SMALLEST_BAY
    hangs = min(chosen.unheld, other.unheld) > 1 - SLIGHT and outline.area < SMALLEST_BAY
    return UnitBay(region, outline, chosen.angle, other.angle if doubtful else None, hangs)


def _axes(region: SlabRegion) -> tuple[float, float]:
    """Those of a rectangular element, or else the floor's."""
    box = shapely.oriented_envelope(region.outline)
    (x0, y0), (x1, y1) = shapely.get_coordinates(box)[:2].tolist()
    angle = (math.atan2(y1 - y0, x1 - x0) + math.pi / 4) % (math.pi / 2) - math.pi / 4
    if region.outline.area < RECTANGULAR * box.area or abs(angle) < math.radians(1):
        angle = 0.0
    return angle, angle + math.pi / 2


def _tried(bay: Polygon, region: SlabRegion, angle: float, bearers: Bearers) -> _SpanTrial:
    """With its holes filled, which say nothing of the direction."""
    strips = list(strips_of(Polygon(bay.exterior), 0, region, angle, bearers))
    whole = sum(strip.outline.area for strip in strips) or 1.0
    shares = [(strip.outline.area / whole, _effective_span(strip)) for strip in strips]
    span = math.sqrt(sum(share * span**2 for share, span in shares))
    return _SpanTrial(angle, span, sum(share for share, span in shares if span == NO_SPAN))


def _effective_span(strip: UnitStrip) -> float:
    if strip.state == "span" and not strip.far_fetched:
        return strip.span
    return 2 * strip.clear if strip.may_overhang else NO_SPAN
