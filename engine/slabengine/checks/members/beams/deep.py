"""The bands in which a deep beam's bars lie, and the steel beside its supports."""

from collections.abc import Iterator
from typing import NamedTuple

from slabengine.analysis.plate.beams import STUB
from slabengine.checks.members.beams.bending import tie_steel
from slabengine.checks.members.beams.span import BeamSpan
from slabengine.checks.members.beams.stirrup_needs import StirrupRule
from slabengine.checks.members.beams.web import Web
from slabengine.codes.rules.beams import DeepSupport, StirrupNeed, WebBand
from slabengine.codes.rules.members.base import size, steel_area
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

EVEN_LAYERS = 150 * MM  # layers no further apart than this are spread evenly over a band
AT_SUPPORT = Text("Stirrups at the support of the deep beam")
TIE_BAND = Text("Band of the deep beam's bottom bars")
TITLES = {
    "upper": Text("Upper band of the deep beam's top steel"),
    "lower": Text("Lower band of the deep beam's top steel"),
    "support": Text("Horizontal bars at the support of the deep beam"),
    "web": Text("Anchorage of the deep beam's horizontal bars"),
}


class BandAtEnd(NamedTuple):
    """A band whose steel is developed at the face of one support."""

    band: WebBand
    end: int
    topic: str


def is_deep_span(span: BeamSpan) -> bool:
    """Whether it is deep between two supports, and longer than a stub."""
    return bool(span.deep) and not span.cantilever and span.clear >= STUB


def tie_band(span: BeamSpan) -> float:
    """The height over which its bottom bars are spread; 0 where they need not be."""
    rules = span.subject.code.beams
    return rules.tie_band(span.clear, span.shape.depth) if is_deep_span(span) else 0.0


def hogging_steel(span: BeamSpan, end: int) -> float:
    """That calculated for the moment at a continuous end."""
    if not span.actions.continuous[end]:
        return 0.0
    return tie_steel(span, span.section("top"), float(span.actions.hogging[-end]))


def web_bands(web: Web, above_tie: float) -> Iterator[BandAtEnd]:
    """``above_tie`` is the height of the highest bottom bar."""
    span, rules = web.span, web.span.subject.code.beams
    if not (span.deep and tie_band(span)):
        return
    depth, above_tie = span.shape.depth, above_tie + MM
    top = depth - span.inside_stirrups
    own = rules.deep_web_share * span.deep.horizontal * span.shape.width * (top - above_tie)
    for end in (0, 1):
        if steel := hogging_steel(span, end):
            bands = rules.hogging_bands(span.clear, depth, steel)
            yield from (BandAtEnd(band, end, "deep_top") for band in bands if band.area > 0)
        else:
            formula = f"{rules.deep_web_share:g}·Avh,req ≤ Avh"
            under_top = depth - 2 * span.inside_stirrups
            yield BandAtEnd(WebBand("web", above_tie, under_top, own, formula), end, "deep_web")
        if mesh := rules.support_mesh(span.rules, _support(web, end, above_tie)):
            yield BandAtEnd(mesh[1], end, "deep_support")


def support_rules(web: Web) -> Iterator[StirrupRule]:
    """The stirrups beside each support."""
    span, rules = web.span, web.span.subject.code.beams
    for end in (0, 1) if tie_band(span) else ():
        if mesh := rules.support_mesh(span.rules, _support(web, end, 0.0)):
            need = mesh[0]
            if end:
                need = need._replace(start=span.clear - need.end, end=span.clear - need.start)
            clause = rules.cite("deep_support")
            yield StirrupRule("support_stirrups", AT_SUPPORT, clause, end * span.clear, (need,))


def band_notes(web: Web) -> Iterator[Text]:
    """What the code asks of a deep span whose bars are not laid out, at its worse end."""
    if not (height := tie_band(web.span)):
        return
    yield Text("Spread the bottom bars evenly over {height}.", height=size(height))
    bands = sorted((each.band for each in web_bands(web, height)), key=lambda band: band.area)
    yield from map(band_note, {band.name: band for band in bands if band.name != "web"}.values())
    if needs := [rule.options[0] for rule in support_rules(web)]:
        need = max(needs, key=lambda need: need.area)
        yield Text(
            "Give it {area} of vertical bars within {length} of each support.",
            area=Quantity(need.area, Dim.STEEL_PER_WIDTH),
            length=size(need.end - need.start),
        )


def band_note(band: WebBand) -> Text:
    return Text(
        "Anchor {area} of horizontal bars between {low} and {high} over the soffit.",
        area=steel_area(band.area),
        low=size(band.low),
        high=size(band.high),
    )


def end_reaction(span: BeamSpan, end: int) -> float:
    """The shear at a face, with the code's factor at the outer supports of a deep beam."""
    outer = span.deep and not span.actions.continuous[end]
    factor = span.subject.code.beams.deep_end_reaction if outer else 1.0
    return factor * float(span.actions.shear[-end])


def _support(web: Web, end: int, above_tie: float) -> DeepSupport:
    span, seat = web.span, web.span.seats[end]
    assert span.deep
    stirrups = StirrupNeed(web.for_shear, 0.0, span.clear, "", span.deep.vertical_spacing)
    direct, horizontal = seat.direct and not seat.rises, span.deep.horizontal * span.shape.width
    return DeepSupport(
        web.section, span.clear, end_reaction(span, end), direct, stirrups, horizontal, above_tie
    )
