"""The bars that each span holds: at its faces and sides, and its stirrups by zone."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from slabengine.bars.cages import StirrupZone
from slabengine.checks.members.beams.bending import SMALLEST_BAR, BeamBars, choose_bars
from slabengine.checks.members.beams.deep import (
    EVEN_LAYERS,
    TIE_BAND,
    TITLES,
    BandAtEnd,
    tie_band,
    web_bands,
)
from slabengine.checks.members.beams.places import (
    BarPlace,
    beam_bond,
    places_of,
    side_places,
)
from slabengine.checks.members.beams.span import BeamSpan
from slabengine.checks.members.beams.stops import BAR_SIZE, longest_at_inflection
from slabengine.checks.members.beams.web import Stirrups, Web, steel_in_shear
from slabengine.codes.rules.members import Section
from slabengine.detailing.beams.stirrups import even_zone, zones_for_shear
from slabengine.model import Face
from slabengine.model.bars import BarSize, StatedBeamBars, bar_size
from slabengine.text import Text
from slabengine.units import MM

SIDE_PITCH = 75 * MM  # the least between rows of side bars
SIDE_GAP = 300 * MM  # and the most, for torsion
MOST_ADDED = 3  # bottom bars, so that theirs is not too long a development


class SpanBars(NamedTuple):
    """Stations run from the face of the span's first support."""

    span: BeamSpan
    faces: dict[Face, list[BarPlace]]
    side: list[BarPlace]  # their insets are from the top
    zones: list[StirrupZone]
    whole: bool  # every bar is needed all along, and anchored in full
    web: Web | None = None  # of designed bars
    unmet: tuple[tuple[Text, str], ...] = ()  # the title and clause of rules that no bars meet


def span_bars(span: BeamSpan, cracks: Mapping[str, float]) -> SpanBars | None:
    """Those that its checks name; None where no bars or stirrups work. ``cracks`` are the ratios of
    the checks of crack control that ask for more, by key."""
    if span.given:
        return _stated(span, span.given.stated) if span.given.stated else None
    hogging, sagging = float(span.actions.hogging.max()), float(span.actions.sagging.max())
    if not (math.isfinite(hogging) and math.isfinite(sagging)):
        return None
    top, bottom = choose_bars(span, "top", hogging), choose_bars(span, "bottom", sagging)
    if top is None or bottom is None:
        return None
    return _designed(span, top, bottom, cracks)


def _designed(
    span: BeamSpan, top: BeamBars, bottom: BeamBars, cracks: Mapping[str, float]
) -> SpanBars | None:
    """These bars for bending in their places, with stirrups and side bars."""
    pairs: dict[Face, tuple[BeamBars, BeamBars]] = {"top": (top, bottom), "bottom": (bottom, top)}
    web = Web(span, {face: steel_in_shear(span, face, own) for face, (own, _) in pairs.items()})
    if (stirrups := web.designed()) is None:
        return None
    faces = {
        face: _places(span, _sizes(own, other, cracks.get(f"crack_control:{span.key}:{face}", 1)))
        for face, (own, other) in pairs.items()
    }
    whole = bool(top.compression or bottom.compression or span.deep)
    bars = SpanBars(span, faces, [], zones_for_shear(web, stirrups), whole, web)
    return _with_sides(_in_band(bars) if span.deep else _short_to_develop(bars), web)


def _sizes(own: BeamBars, other: BeamBars, for_cracks: float) -> list[BarSize]:
    more = math.ceil((max(other.compression, own.area * for_cracks) - own.area) / own.size.area)
    return [own.size] * (own.number + more) + list(own.finer)


def _places(span: BeamSpan, sizes: Sequence[BarSize]) -> list[BarPlace]:
    return places_of(span.subject.code, sizes, span.shape.width, span.inside_stirrups)


def _with_bottom(bars: SpanBars, places: list[BarPlace]) -> SpanBars:
    return bars._replace(faces={**bars.faces, "bottom": places})


def _breaking(bars: SpanBars, title: Text, topic: str) -> SpanBars:
    return bars._replace(unmet=(*bars.unmet, (title, bars.span.subject.code.beams.cite(topic))))


def _short_to_develop(bars: SpanBars) -> SpanBars:
    """With more bottom bars, where their moment builds up faster than they develop."""
    span, places = bars.span, bars.faces["bottom"]
    if "bar_size" not in span.subject.code.beams.clauses or not span.continuous:
        return bars
    sizes, most = [place.size for place in places], span.rules.maximum_steel(span.section("bottom"))
    for _ in range(MOST_ADDED + 1):
        if _develops(span, places):
            return _with_bottom(bars, places)
        sizes.append(sizes[-1])
        if sum(size.area for size in sizes) > most:
            break
        places = _places(span, sizes)
    return _breaking(bars, BAR_SIZE, "bar_size")


def _develops(span: BeamSpan, places: Sequence[BarPlace]) -> bool:
    (size, aside, inset), subject = places[0], span.subject
    apart = (math.hypot(each.aside - aside, each.inset - inset) for each in places[1:])
    held = (np.array([each]) for each in (size.diameter, inset, inset, min(apart, default=1.0)))
    bond = beam_bond(subject.floor, subject.code, span.actions.beam, *held)
    area, mean = sum(p.size.area for p in places), sum(p.inset for p in places) / len(places)
    longest = longest_at_inflection(span, area, mean, size.diameter)
    return bool(subject.code.bars.tension_length(bond)[0] <= longest)


def _in_band(bars: SpanBars) -> SpanBars:
    """A deep beam's bottom bars, spread over the height that the code gives them."""
    span, places = bars.span, bars.faces["bottom"]
    if not (band := tie_band(span)):
        return bars
    first, last = places[0].inset, places[-1].inset
    if last > max(band, first) + MM:
        return _breaking(bars, TIE_BAND, "deep_tie")
    layers = math.ceil((band - first) / EVEN_LAYERS)
    if layers <= len({place.inset for place in places}) and band - last <= EVEN_LAYERS:
        return bars
    layers = max(layers, len({place.inset for place in places}))
    row = _places(span, [places[0].size] * max(math.ceil(len(places) / layers), 2))
    pitch = (band - first) / layers
    spread = [p._replace(inset=p.inset + i * pitch) for i in range(layers) for p in row]
    return _with_bottom(bars, spread)


def _stated(span: BeamSpan, stated: StatedBeamBars) -> SpanBars:
    inside, code, shape = span.cover + stated.stirrup, span.subject.code, span.shape
    top, bottom, side = (list(map(bar_size, d)) for d in (stated.top, stated.bottom, stated.side))
    faces: dict[Face, list[BarPlace]] = {
        "top": places_of(code, top, shape.width, inside),
        "bottom": places_of(code, bottom, shape.width, inside),
    }
    zones = [even_zone(span, Stirrups(bar_size(stated.stirrup), stated.legs, stated.spacing))]
    return SpanBars(span, faces, side_places(side, 2, shape, inside), zones, True)


def _with_sides(bars: SpanBars, web: Web) -> SpanBars:
    """With side bars: the lightest that also fill each band of a deep beam."""
    span, side = bars.span, _side_bars(web)
    bands = list(web_bands(web, max(place.inset for place in bars.faces["bottom"])))
    if not (short := _short_band(bars, side, bands)):
        return bars._replace(side=side)
    most = max(int((span.shape.depth - 2 * span.inside_stirrups) / SIDE_PITCH) - 1, len(side) // 2)
    options = [
        [size] * 2 * rows
        for size in span.sizes
        if side[0].size <= size
        for rows in range(len(side) // 2, most + 1)
    ]
    for sizes in sorted(options, key=lambda sizes: len(sizes) * sizes[0].area):
        more = side_places(sizes, 2, span.shape, span.inside_stirrups)
        if not _short_band(bars, more, bands):
            return bars._replace(side=more)
    return _breaking(bars._replace(side=side), TITLES[short.band.name], short.topic)


def _short_band(
    bars: SpanBars, side: Sequence[BarPlace], bands: Sequence[BandAtEnd]
) -> BandAtEnd | None:
    """The first that these bars do not fill."""
    depth = bars.span.shape.depth
    heights = [(depth - p.inset, p.size.area) for p in (*bars.faces["top"], *side)]
    for each in bands:
        if sum(a for at, a in heights if each.band.low <= at <= each.band.high) < each.band.area:
            return each
    return None


def _side_bars(web: Web) -> list[BarPlace]:
    """The longitudinal steel for torsion, that of a deep web, and the code's own side bars."""
    span, deep, area = web.span, web.span.deep, web.torsion_bars
    height, widest = span.shape.depth - 2 * span.inside_stirrups, SIDE_GAP
    if deep:
        area = max(area, deep.horizontal * span.shape.width * height)
        widest = min(widest, deep.horizontal_spacing)
    shape, floor = span.shape, span.subject.floor
    section = Section(shape.width, height, shape.depth, span.actions.beam.concrete, floor.steel)
    if (skin := span.subject.code.construction.side_steel(section)) and height > skin.spacing:
        widest = min(widest, skin.spacing) if area else skin.spacing
        area = max(area, skin.ratio * shape.width * shape.depth, math.pi * skin.diameter**2 / 2)
    if not area:
        return []
    fewest, most = max(math.ceil(height / widest) - 1, 1), max(int(height / SIDE_PITCH) - 1, 1)

    def rows_of(size: BarSize) -> int:
        return max(math.ceil(area / size.area / 2), fewest)

    least = max(min(SMALLEST_BAR, floor.bar - MM / 10), skin.diameter if skin else 0.0)
    sizes = [size for size in span.sizes if size.diameter >= least]
    size = next((size for size in sizes if rows_of(size) <= max(most, fewest)), sizes[-1])
    return side_places([size] * 2 * rows_of(size), 2, span.shape, span.inside_stirrups)
