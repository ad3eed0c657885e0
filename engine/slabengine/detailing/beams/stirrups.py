"""A span's stirrups by zone: for its shear, and closer wherever a rule asks for more."""

import math
from collections.abc import Iterable, Sequence

from slabengine.bars.cages import StirrupZone
from slabengine.bars.rounding import down
from slabengine.checks.members.beams.span import BeamSpan
from slabengine.checks.members.beams.stirrup_needs import StirrupRule, best_option, sets_of
from slabengine.checks.members.beams.web import Stirrups, Web
from slabengine.codes.rules.beams import StirrupNeed
from slabengine.units import MM

FIRST_STIRRUP = 50 * MM  # from the face of a support
END_ZONE = 0.25  # of the clear span
WIDER = 1.25  # a middle zone is worth having at this many times the spacing at the ends
MARGIN = 1.01  # on what a rule asks for, so that rounded bars still meet it
SHORTEST_ZONE = 3  # stirrups: fewer are not left over beside a closer zone


def even_zone(span: BeamSpan, stirrups: Stirrups) -> StirrupZone:
    return _centred(stirrups, *_room(span))


def zones_for_shear(web: Web, stirrups: Stirrups) -> list[StirrupZone]:
    """The check's spacing near the supports, and a wider one between if the shear allows."""
    span, (size, legs, spacing, _), (start, end) = web.span, stirrups, _room(web.span)
    first, steps = min(FIRST_STIRRUP, spacing / 2), math.ceil(END_ZONE * span.clear / spacing)
    low, high = start + first + steps * spacing, end - first - steps * spacing
    if low < high:
        middle = web.between(low, high)
        wider = min(size.area / middle.per_leg(legs, span.closed), middle.widest(span.closed))
        wider = down(wider - MM / 2, web.rounding.spacing)
        if wider >= WIDER * spacing and high - low > 2 * wider:
            return [
                StirrupZone(start + first, low, size, legs, spacing, steps + 1),
                _centred(stirrups._replace(spacing=wider), low, high, 1),
                StirrupZone(high, end - first, size, legs, spacing, steps + 1),
            ]
    return [even_zone(span, stirrups)]


def meeting_rules(
    web: Web, zones: list[StirrupZone], rules: Iterable[StirrupRule]
) -> tuple[list[StirrupZone], list[StirrupRule]]:
    """The zones with the least steel added for each rule, and the rules that none can meet."""
    unmet = []
    for rule in rules:
        if best_option(rule, sets_of(zones), web.span.clear).ratio * MARGIN <= 1:
            continue
        options = list(filter(None, (_closer(web, zones, need) for need in rule.options)))
        zones = min(options, key=_steel, default=zones)
        if best_option(rule, sets_of(zones), web.span.clear).ratio > 1:
            unmet.append(rule)
    return zones, unmet


def _steel(zones: Sequence[StirrupZone]) -> float:
    return sum(zone.number * zone.legs * zone.size.area for zone in zones)


def _closer(web: Web, zones: list[StirrupZone], need: StirrupNeed) -> list[StirrupZone] | None:
    """The stretch laid again, between the stirrups just outside it."""
    sets, (start, end) = sets_of(zones), _room(web.span)
    before = sets.station[sets.station <= need.start].tolist()
    after = sets.station[sets.station >= need.end].tolist()
    low = before[-1] if len(before) >= SHORTEST_ZONE else -math.inf
    high = after[0] if len(after) >= SHORTEST_ZONE else math.inf
    within = [z for z in zones if z.start - z.spacing < high - MM and z.end + z.spacing > low + MM]
    if (stirrups := _enough(web, within, need)) is None:
        return None
    half = stirrups.spacing / 2
    new = _centred(stirrups, max(low, start - half), min(high, end + half), 1)
    return [*_part(zones, -math.inf, low), new, *_part(zones, high, math.inf)]


def _enough(web: Web, zones: Sequence[StirrupZone], need: StirrupNeed) -> Stirrups | None:
    """No lighter and no further apart than any that they replace."""
    span, legs, least = web.span, zones[0].legs, max(zone.size for zone in zones)
    widest = min(need.spacing, *(zone.spacing for zone in zones))
    for size in (size for size in span.stirrup_sizes if size >= least):
        by_area = legs * size.area / max(MARGIN * need.area, 1e-12)
        spacing = min(down(min(by_area, widest) + 1e-9, web.rounding.stirrups), widest)
        if spacing >= min(span.rules.closest_stirrups, *(zone.spacing for zone in zones)) - 1e-9:
            return Stirrups(size, legs, spacing, web.rounding.inches)
    return None


def _part(zones: Sequence[StirrupZone], low: float, high: float) -> list[StirrupZone]:
    """Those of their stirrups that lie between two stations."""
    parts = []
    for zone in zones:
        every = (zone.start + i * zone.spacing for i in range(zone.number))
        if kept := [at for at in every if low - MM <= at <= high + MM]:
            parts.append(zone._replace(start=kept[0], end=kept[-1], number=len(kept)))
    return parts


def _room(span: BeamSpan) -> tuple[float, float]:
    """The stations between which it has stirrups: its faces, or a cover short of a free end."""
    first, last = (0.0 if held else span.cover for held in span.actions.supported)
    return first, span.clear - last


def _centred(stirrups: Stirrups, start: float, end: float, fewer: int = 0) -> StirrupZone:
    """As many as leave at most half a spacing at each end; or a whole one, with one ``fewer``."""
    number = max(math.ceil((end - start) / stirrups.spacing - 1e-9) - fewer, 1)
    half, middle = (number - 1) * stirrups.spacing / 2, (start + end) / 2
    size, legs, spacing, _ = stirrups
    return StirrupZone(middle - half, middle + half, size, legs, spacing, number)
