"""The given bars of a deep beam: its tie, its bands, and its supports."""

from collections.abc import Iterator

import numpy as np

from slabengine.checks.members.beams import deep
from slabengine.checks.members.beams.bending import tie_steel
from slabengine.checks.members.beams.span import BeamSpan
from slabengine.codes.rules.members import MemberLimit
from slabengine.codes.rules.members.base import size
from slabengine.construction.beam_bars.view import Case, GivenDetail, case
from slabengine.text import Text
from slabengine.units import MM, Dim

TIE = Text("Bottom bars at the supports of the deep beam")


def tie(detail: GivenDetail) -> Iterator[Case]:
    """All the steel for the largest moment runs to the supports, and is anchored there."""
    span, share = detail.span, detail.rules.deep_tie_share
    if not (share and deep.is_deep_span(span) and span.actions.sagging.max() > 0):
        return
    needed = tie_steel(span, span.section("bottom"), float(span.actions.sagging.max()))
    insets, band = detail.given.insets("bottom"), deep.tie_band(span)
    first = insets.min(initial=span.shape.depth)
    within = insets <= (max(band, first + 10 * MM) if band else span.shape.depth / 2)
    for at in (0.0, span.clear):
        formula = "As,req ≤ As" if share == 1 else f"{share:g}·As,req ≤ As"
        area = detail.developed(at)[within].sum()
        yield detail.compare("deep_tie", at, TIE, formula, share * needed, area)
    if band:
        runs = detail.given.runs
        whole = within & (runs.start <= 0) & (runs.end >= span.clear)
        at, steel = span.clear / 2, runs.area[whole].sum()
        yield detail.compare(
            "deep_tie", at, deep.TIE_BAND, "As,req ≤ As", needed, steel, name="band"
        )
        if band - first > deep.EVEN_LAYERS:
            yield detail.compare(
                "deep_tie", at, Text("Spread of the deep beam's bottom bars"), "s ≤ s,max",
                np.diff(np.sort([first, *insets[within], band])).max(), deep.EVEN_LAYERS + MM,
                name="spread", dim=Dim.SIZE, otherwise="conditional",
                remedy=Text("Spread the bottom bars evenly over {height}.", height=size(band)),
            )  # fmt: skip


def top_steel(detail: GivenDetail) -> Iterator[Case]:
    """How far the steel for each support's moment runs into the span."""
    span, runs = detail.span, detail.given.runs
    for end in (0, 1) if deep.tie_band(span) else ():
        steel = deep.hogging_steel(span, end)
        above = detail.given.insets("bottom") > deep.tie_band(span) + span.inside_stirrups
        above &= ~detail.given.in_layers("bottom", np.ones(len(runs), dtype=bool))
        for share, reach in detail.rules.hogging_reach(span.clear, span.shape.depth):
            stations = np.abs(end * span.clear - np.linspace(0, reach, 9))[:, None]
            areas = ((runs.start <= stations) & (stations <= runs.end) & above) @ runs.area
            if steel:
                yield detail.compare(
                    "deep_top", stations[areas.argmin(), 0],
                    Text("Length of the deep beam's top bars"), f"{share:g}·As,req ≤ As",
                    share * steel, areas.min(),
                )  # fmt: skip


def bands(detail: GivenDetail) -> Iterator[Case]:
    """The steel that is developed in each band, at the face of a support."""
    span, heights = detail.span, detail.given.insets("bottom")
    if not deep.tie_band(span):
        return
    own = [bar.inset for bar in detail.bars["bottom"] if bar.start <= span.clear / 2 <= bar.end]
    for band, end, topic in deep.web_bands(detail.web, max(own, default=0.0)):
        at, within = end * span.clear, (band.low - MM / 2 <= heights) & (heights <= band.high + MM)
        remedy = deep.band_note(band)
        yield detail.compare(
            topic, at, deep.TITLES[band.name], band.formula, band.area,
            detail.developed(at)[within].sum(), name=band.name, remedy=remedy,
        )  # fmt: skip


def bearing(span: BeamSpan) -> Iterator[Case]:
    """Under the soffit, over the length of the support or the beam's depth."""
    for end, seat in enumerate(span.seats if deep.tie_band(span) else ()):
        if seat.direct and not span.actions.beam.is_wall:
            length = min(2 * seat.half, span.shape.depth) / (1 + span.actions.continuous[end])
            found = span.rules.bearing_strength(
                span.actions.beam.concrete, span.shape.width * length
            )
            limit = MemberLimit(
                "bearing", Text("Bearing of the deep beam"),
                f"{span.subject.code.beams.cite('deep_support')}; {found.clause}",
                f"Ru ≤ PR; {found.formula}", deep.end_reaction(span, end), found.value, Dim.FORCE,
                remedy=Text("Lengthen the support under the beam, or widen the beam."),
            )  # fmt: skip
            limit, fields = case(span, limit, end * span.clear)
            yield limit, fields | {"values": {**fields["values"], **found.values}}
