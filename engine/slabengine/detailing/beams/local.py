"""The stirrups that a designed span needs once its bars are laid: where they stop, under the beams
that it carries, and at the supports of a deep beam."""

from collections.abc import Mapping, Sequence

from slabengine.checks.members.beams.deep import support_rules
from slabengine.checks.members.beams.hung import HungLoad, hanger_rules
from slabengine.checks.members.beams.stops import LongBar, rules_at_stops
from slabengine.detailing.beams.lengths import RowLayer
from slabengine.detailing.beams.spans import SpanBars
from slabengine.detailing.beams.stirrups import meeting_rules
from slabengine.model import FACES, Beam, Face

Hung = Mapping[Beam, Sequence[HungLoad]]


def with_local_stirrups(
    bars: SpanBars, layers: Sequence[RowLayer], start: float, hung: Hung
) -> SpanBars:
    """``start`` is the station of its first face, along the line of the layers."""
    if (web := bars.web) is None:
        return bars
    rules = [*hanger_rules(web, hung.get(bars.span.actions.beam, ())), *support_rules(web)]
    for face in FACES:
        rules += rules_at_stops(web, face, _long_bars(layers, face, start, bars.span.clear))
    zones, unmet = meeting_rules(web, bars.zones, rules)
    broken = dict.fromkeys((rule.title, rule.clause) for rule in unmet if rule.name != "hangers")
    return bars._replace(zones=zones, unmet=(*bars.unmet, *broken))


def _long_bars(layers: Sequence[RowLayer], face: Face, start: float, clear: float) -> list[LongBar]:
    bars = []
    for row, places, path, _ in layers:
        if row.face == face and row.start < start + clear and row.end > start:
            low, high = float(path[:, 0].min()) - start, float(path[:, 0].max()) - start
            bars += [LongBar(low, high, each.aside, each.inset, each.size) for each in places]
    return bars
