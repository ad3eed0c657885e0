"""Flexure of a beam: the steel it needs, and bars that fit its web."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from slabengine.checks.check import Check, ProvidedStrength, Status
from slabengine.checks.members.beams.places import LAYER_GAP
from slabengine.checks.members.beams.span import BeamSpan
from slabengine.checks.members.limits import largest_share, least_extra, rounded_up
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.members.base import steel_area
from slabengine.model import Face
from slabengine.model.bars import BarSize
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

TITLES = {"top": Text("Beam flexure, top bars"), "bottom": Text("Beam flexure, bottom bars")}
SMALLEST_BAR, LARGEST_BAR = 11.9 * MM, 33 * MM
MOST_LAYERS = 3
FINER_SIZES = 2  # below a beam's main bars, that may be mixed with them
TIE_BAND = 0.2  # the share of a deep beam's depth over which its tie may be spread
WIDEST_GAP = 250 * MM  # between bars, which keeps cracks fine in a wide beam


class BeamBars(NamedTuple):
    """Tension bars, and the compression steel that they need."""

    size: BarSize
    number: int
    layers: int
    section: Section  # at the depth of these bars
    required: float
    compression: float
    finer: tuple[BarSize, ...] = ()  # bars of one smaller size, besides the `number`

    @property
    def area(self) -> float:
        return self.number * self.size.area + sum(size.area for size in self.finer)

    @property
    def label(self) -> str:
        """Such as ``4 Ø25 + 1 Ø20``."""
        main = f"{self.number} {self.size.name}"
        return f"{main} + {len(self.finer)} {self.finer[0].name}" if self.finer else main


def largest_moment(span: BeamSpan, section: Section) -> float:
    """With tension steel alone."""
    if span.deep is None:
        return float(span.rules.largest_moment(section))
    return span.rules.deep_beam_steel_limit(section) / _tie(span, section, 1.0)


def _tie(span: BeamSpan, section: Section, moment: float) -> float:
    """The tie steel of a deep beam. A span shorter than its depth has a short lever arm. The part
    of the moment that is constant along it has that of a span as long as the depth."""
    moments = span.actions.hogging if section.face == "top" else span.actions.sagging
    through = moments.min() / moments.max() if span.continuous and moments.any() else 0.0
    clear = span.clear * (2 if span.cantilever else 1)
    parts = ((1 - through, clear), (through, max(clear, section.height)))
    return sum(
        span.rules.deep_beam_steel(section, share * moment, length, span.continuous)
        for share, length in parts
    )


def tie_steel(span: BeamSpan, section: Section, moment: float) -> float:
    """What a moment needs in a deep beam, before the least steel."""
    return max(float(span.rules.required_steel(section, moment)), _tie(span, section, moment))


def steel_for(span: BeamSpan, section: Section, moment: float) -> tuple[float, float]:
    """Tension and compression steel; infinite where the section cannot be made to work."""
    rules = span.rules
    required, most = float(rules.required_steel(section, moment)), rules.ductile_steel(section)
    if span.deep:
        required = max(required, _tie(span, section, moment))
        if required > rules.deep_beam_steel_limit(section):
            return math.inf, math.inf
    if required <= most:
        return max(required, float(rules.minimum_steel(section, required))), 0.0
    inset = section.height - span.section("top").depth
    tension, compression = rules.doubly_reinforced(section, moment, inset)
    # Beyond this a beam is too congested to count on.
    return (tension, compression) if compression <= most else (math.inf, math.inf)


def choose_bars(span: BeamSpan, face: Face, moment: float) -> BeamBars | None:
    """The smallest bars that fit in the fewest layers; or, where a whole number of those would
    pass the maximum steel, the next that stay within it, or else a mix of two sizes."""
    if (face, moment) not in span.chosen:
        span.chosen[face, moment] = _lightest_bars(span, face, moment)
    bars: BeamBars | None = span.chosen[face, moment]
    return bars


def _lightest_bars(span: BeamSpan, face: Face, moment: float) -> BeamBars | None:
    fitting = _fitting_bars(span, face, moment)
    first = next(fitting, None)
    if not first or not first.compression:
        return first
    if _needs_compression(span, first):
        return first
    others = list(fitting)
    within = (bars for bars in others if not bars.compression)
    rounded = (bars for bars in (first, *others) if not _needs_compression(span, bars))
    mixed = (mix for bars in rounded for mix in _mixed_bars(span, bars))
    return next(chain(within, mixed), first)


def _needs_compression(span: BeamSpan, bars: BeamBars) -> bool:
    """Whether the moment itself needs compression steel, at the depth of these bars."""
    return bool(bars.compression and bars.required > span.rules.ductile_steel(bars.section))


def _usable_sizes(span: BeamSpan) -> list[BarSize]:
    return [size for size in span.sizes if _least_bar(span) <= size.diameter <= LARGEST_BAR]


def _least_bar(span: BeamSpan) -> float:
    return max(SMALLEST_BAR, span.rules.least_beam_bar - 0.1 * MM)


def _mixed_bars(span: BeamSpan, bars: BeamBars) -> Iterator[BeamBars]:
    """These bars with some of a smaller size, between the required and the maximum steel. The two
    in the corners keep their size, and all are counted at the depth of the larger ones."""
    surplus = bars.area - float(span.rules.maximum_steel(bars.section))
    for size in [size for size in _usable_sizes(span) if size < bars.size][::-1][:FINER_SIZES]:
        count = math.ceil(surplus / (bars.size.area - size.area))
        mixed = bars._replace(number=bars.number - count, finer=(size,) * count, compression=0.0)
        if mixed.number >= 2 and mixed.area >= bars.required:
            yield mixed


def _fitting_bars(span: BeamSpan, face: Face, moment: float) -> Iterator[BeamBars]:
    """By layers, and then by size."""
    rules, room = span.rules, span.shape.width - 2 * span.inside_stirrups
    least, sizes = _least_bar(span), _usable_sizes(span)
    rough = steel_for(span, span.section(face, span.inside_stirrups + least / 2), moment)[0]
    for layers in range(1, _most_layers(span) + 1):
        for size in sizes:
            gap = rules.clear_spacing(size.diameter)
            across = max(int((room + gap + 1e-6) // (size.diameter + gap)), 1)
            if rough > layers * across * size.area:
                continue
            pitch = size.diameter + max(LAYER_GAP, size.diameter)
            inset = span.inside_stirrups + size.diameter / 2 + (layers - 1) * pitch / 2
            section = span.section(face, inset)
            required, compression = steel_for(span, section, moment)
            if required > layers * across * size.area:
                continue
            fewest = min(max(2, math.ceil(room / WIDEST_GAP) + 1), layers * across)
            count = max(math.ceil(required / size.area - 1e-9), fewest)
            surplus = count * size.area - max(required, float(rules.maximum_steel(section)))
            compression += max(surplus, 0.0) / rules.compression_share
            yield BeamBars(size, count, layers, section, required, compression)


def _most_layers(span: BeamSpan) -> int:
    band = TIE_BAND * min(span.shape.depth, span.clear) if span.deep else 0.0
    return max(MOST_LAYERS, int(band / (2 * LARGEST_BAR)))


def check_bending(span: BeamSpan, face: Face) -> tuple[Check, BeamBars | None]:
    """The ratio is the moment over the most that the section takes without compression steel."""
    actions, rules = span.actions, span.rules
    moments = actions.hogging if face == "top" else actions.sagging
    peak = int(np.argmax(moments))
    moment = float(moments[peak])
    bars = choose_bars(span, face, moment) if math.isfinite(moment) else None
    section = _rated_section(span, face, moment, bars)
    most = rules.deep_beam_steel_limit(section) if span.deep else rules.ductile_steel(section)
    capacity, values = largest_moment(span, section), rules.flexure_values(section)
    if span.deep:
        arm = capacity / (most * values["fy"].value)
        values = {"fy": values["fy"], "φz": Quantity(float(arm), Dim.SIZE)}
    check = Check.compare(
        kind="beam_flexure",
        title=TITLES[face],
        clause=rules.cite("beam_flexure", *["deep_beam"] * bool(span.deep)),
        demand=moment,
        capacity=capacity,
        dim=Dim.MOMENT,
        formula=("φMn = As·fy·φz" if span.deep else rules.flexure_formula) + ", As = As,max",
        values=values | {"As": steel_area(most)},
        combination=actions.combination,
        provided=strength_of(span, bars.section, bars.area)
        if bars and not bars.compression
        else None,
        details={"face": face, "d_m": section.depth, **_details(bars)},
        **span.fields("beam_flexure", actions.stations[peak], f":{face}"),
    )
    return _judged(span, face, check, bars), bars


def _rated_section(span: BeamSpan, face: Face, moment: float, bars: BeamBars | None) -> Section:
    """At the nominal depth, unless the depth of the chosen bars changes the verdict."""
    nominal = span.section(face)
    if bars is None:
        return nominal
    if moment > largest_moment(span, nominal):  # small bars lie deeper, and may be enough
        return nominal if bars.compression else bars.section
    # It may be too small at the depth of the bars that fit.
    return bars.section if _needs_compression(span, bars) else nominal


def strength_of(span: BeamSpan, section: Section, area: float) -> ProvidedStrength:
    """Of tension steel alone. Any beyond the maximum adds nothing."""
    rules = span.rules
    area = min(area, float(rules.maximum_steel(section)))
    capacity, values = float(rules.moment_capacity(section, area)), rules.flexure_values(section)
    if not span.deep or not area:
        return ProvidedStrength(capacity, rules.flexure_formula, values | {"As": steel_area(area)})
    capacity = min(capacity, area / _tie(span, section, 1.0))
    arm = Quantity(capacity / (area * values["fy"].value), Dim.SIZE)
    values = {"As": steel_area(area), "fy": values["fy"], "φz": arm}
    return ProvidedStrength(capacity, "φMn = As·fy·φz", values)


def _details(bars: BeamBars | None) -> dict[str, object]:
    if bars is None:
        return {}
    return {
        "bars": bars.label,
        "layers": bars.layers,
        "d_provided_m": bars.section.depth,
        "As_required_mm2": float(bars.required) / MM**2,
        "As_provided_mm2": bars.area / MM**2,
        "As_compression_mm2": float(bars.compression) / MM**2,
    }


def _judged(span: BeamSpan, face: Face, check: Check, bars: BeamBars | None) -> Check:
    if check.demand is None:
        return check
    if bars is None:
        moment = check.demand
        remedy = larger_beam(span, lambda deeper, k: bool(choose_bars(deeper, face, k * moment)))
        note = Text("No bars that fit the web can carry this moment.")
        if check.status == Status.PASS:
            check = _rated_by_bars(span, face, check, lambda found: found is not None)
        return replace(check, status=Status.FAIL, note=note, remedy=remedy)
    if bars.compression and check.status == Status.PASS:
        note = Text("The section is too small for whole bars that stay within the maximum steel.")
        rated = _rated_by_bars(span, face, check, lambda b: b is not None and not b.compression)
        check = replace(rated if rated.capacity else check, note=note)  # even two bars may pass it
    values = {**check.values, "As,req": steel_area(bars.required)}
    if not bars.compression:
        return replace(check, status=Status.PASS, values=values)
    remedy = Text(
        "Add {area} of compression bars at the other face, held by closed stirrups.",
        area=steel_area(bars.compression),
    )
    return replace(check, status=Status.CONDITIONAL, values=values, remedy=remedy)


def _rated_by_bars(
    span: BeamSpan, face: Face, check: Check, serve: Callable[[BeamBars | None], bool]
) -> Check:
    """The check, with the most moment for which there are bars that ``serve`` as its capacity."""
    moment, rules = check.demand or 0.0, span.rules
    share = largest_share(lambda k: serve(choose_bars(span, face, k * moment)))
    values = rules.flexure_values(span.section(face))
    return replace(check, capacity=share * moment, formula=rules.flexure_formula, values=values)


def larger_beam(span: BeamSpan, works: Callable[[BeamSpan, float], bool]) -> Text:
    """The remedy: the depth at which it ``works``, with its actions grown by a factor."""
    if span.actions.beam.is_wall:
        return Text("Thicken the wall, or add a support under it.")
    extra = least_extra(lambda extra: works(span.deeper(extra), span.growth(extra)))
    if extra is None or extra > span.shape.depth:
        return Text("No practical depth is enough: widen the beam, or add a support.")
    depth = rounded_up(span.shape.depth + extra)
    return Text("Make the beam about {depth} deep, or wider.", depth=depth)
