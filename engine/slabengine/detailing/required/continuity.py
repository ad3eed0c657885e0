"""The codes' rules on how far a slab's bars must run, whatever the moments there."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate

import numpy as np

from slabengine.analysis.actions import StripActions
from slabengine.bars.arrays import Array, ranges, starts
from slabengine.bars.concrete.sections import SectionParts
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.codes.rules.bars import Extension
from slabengine.detailing.required.span_ends import ExtensionRule, span_end_reaches
from slabengine.detailing.required.strips import section_maker, strip_parts
from slabengine.layout.parts import DesignSection, Span, Strip
from slabengine.model import Face
from slabengine.units import MM

NEXT_CUT = 1.01  # cuts further apart than this have an opening between them
WHOLE_SPAN = 0.5  # bars that reach this share of the span from each support are continuous
FlatSpans = dict[Strip, tuple[Span, tuple[float, float]]]


class Continuity:
    """The rules on bar extensions, applied to every span.

    ``reaches`` lists the applied rules. The arrays ``reach``, ``cut``, ``top`` and ``anchored``
    have a row for each pair of a rule and a design section that its bars must cross.
    """

    def __init__(self, subject: AnalysedFloor) -> None:
        flat = _flat_spans(subject)
        self.reaches = [*_flat_slab_rules(subject, flat), *span_end_reaches(subject, flat.keys())]
        self._floor, self._bands = subject.floor, section_maker(subject)
        self._cuts, self._widths = strip_parts(subject).cuts, strip_parts(subject).widths
        table = [
            (
                r.source.start,
                r.source.stop,
                r.cuts.start,
                r.cuts.stop,
                r.rule.of == "top",
                r.rule.face == "top",
            )
            for r in self.reaches
        ]
        first, last, start, stop, of_top, top = np.array(table, dtype=int).reshape(-1, 6).T
        self._owner, self._source = ranges(first, last)
        self._of_top = of_top[self._owner] > 0
        self._shares = np.array([reach.rule.share for reach in self.reaches])
        self.reach, self.cut = ranges(start, stop)
        self.top = top[self.reach] > 0
        self.anchored = np.array([reach.anchored for reach in self.reaches], bool)[self.reach]
        self._of_placed = np.array([reach.of_placed for reach in self.reaches], bool)[self._owner]

    @cached_property
    def top_limits(self) -> tuple[Array, SectionParts]:
        """The pairs of those `limits` that are for top bars, and their sections."""
        pairs = [pair for pair in self.limits if self.top[pair]]
        cuts = [self.limits[pair] for pair in pairs]
        return np.array(pairs, dtype=int), SectionParts(cuts, self._floor)

    def areas(self, required: dict[Face, Array], top_placed: Array) -> Array:
        """The steel that must cross the section of each pair.

        It is the rule's share of the peak required steel or, for some rules, of the top steel that
        is placed. A section narrower than that at the peak needs proportionally less.
        """
        need = np.where(
            self._of_top, required["top"][self._source], required["bottom"][self._source]
        )
        need = np.where(
            self._of_placed & (need > 0), np.maximum(top_placed[self._source], need), need
        )
        order = np.lexsort((-need, self._owner))
        peak = order[starts(self._owner[order])]
        narrowing = self._widths[self.cut] / self._widths[self._source[peak]][self.reach]
        return (self._shares * need[peak])[self.reach] * np.minimum(narrowing, 1.0)

    @cached_property
    def limits(self) -> dict[int, DesignSection]:
        """Extra sections at the stations where bars may first stop, keyed by the pair of the last
        design section before. There is none where the strip's section changes on the way."""
        cuts, bands, found = self._cuts, self._bands, {}
        ends = accumulate(len(reach.cuts) for reach in self.reaches)
        for reach, end in zip(self.reaches, ends, strict=True):
            if reach.limit is None or not reach.cuts:
                continue
            row = reach.cuts[-1 if reach.sense > 0 else 0]
            pair = end - (reach.cuts.stop - row)
            last, beyond = cuts[row], cuts[(row + reach.sense) % len(cuts)]
            past, apart = (
                reach.sense * (beyond.station - reach.limit),
                beyond.station - last.station,
            )
            if last.parts == beyond.parts and past >= -MM and abs(apart) <= NEXT_CUT:
                there = bands.cut(
                    last.direction, reach.limit, (last.parts[0].low, last.parts[-1].high)
                )
                if there.width > last.width - MM:
                    found[pair] = DesignSection(
                        last.direction, reach.limit, last.parts, last.zone, for_shear=False
                    )
        return found


def _flat_slab_rules(subject: AnalysedFloor, spans: FlatSpans) -> Iterator[ExtensionRule]:
    """The code's minimum extensions, in spans between columns that have no beam."""
    first = 0
    for actions in subject.actions.strips:
        strip, own = actions.strip, range(first, first + len(actions.cuts))
        first = own.stop
        if strip in spans and own:
            yield from _in_strip(subject, actions, own, *spans[strip])


def _in_strip(
    subject: AnalysedFloor,
    actions: StripActions,
    own: range,
    span: Span,
    longer: tuple[float, float],
) -> Iterator[ExtensionRule]:
    strip, cuts = actions.strip, [each.cut for each in actions.cuts]
    bars = subject.code.bars
    seismic = bars.seismic_extensions if subject.floor.seismic.declared else ()
    rules = [rule for rule in (*bars.extensions, *seismic) if rule.strip == strip.kind]
    yield from (ExtensionRule(rule, strip, own, own) for rule in rules if rule.reach >= WHOLE_SPAN)
    partial = [rule for rule in rules if rule.reach < WHOLE_SPAN]
    for end in (0, 1):
        yield from _from_support(subject, partial, strip, span, longer, own, cuts, end)


def _flat_spans(subject: AnalysedFloor) -> FlatSpans:
    """Each strip's span, with the longer clear span at each of its supports."""
    found: FlatSpans = {}
    columns = {column.id for column in subject.floor.columns}
    for frame in subject.layout.frames:
        bays = frame.bays
        for i, span in enumerate(bays):
            if span.beam is None and any(e and e.id in columns for e in (span.start, span.end)):
                before, after = bays[max(i - 1, 0)], bays[min(i + 1, len(bays) - 1)]
                longer = max(span.clear, before.clear), max(span.clear, after.clear)
                found |= dict.fromkeys(span.strips, (span, longer))
    return found


def _from_support(
    subject: AnalysedFloor,
    rules: Sequence[Extension],
    strip: Strip,
    span: Span,
    longer: tuple[float, float],
    own: range,
    cuts: Sequence[DesignSection],
    end: int,
) -> Iterator[ExtensionRule]:
    if not rules:
        return
    sense, face, clear = -1 if end else 1, span.faces[end], span.clear
    distances = [sense * (cut.station - face) for cut in cuts[::sense]]
    region = max((part.region for part in cuts[-end].parts), key=lambda each: each.thickness)

    def within(distance: float) -> range:
        count = bisect_right(distances, distance - MM)
        return own[len(own) - count :] if end else own[:count]

    for rule in rules:
        share = rule.reach_with_drops if region.kind == "drop" else None
        least = rule.least_depths * subject.floor.mean_depth(region.thickness)
        reach = min(max((share or rule.reach) * longer[end], least), clear / 2)
        if source := within(min(reach, clear / 8)):
            yield ExtensionRule(rule, strip, source, within(reach), face + sense * reach, sense)
