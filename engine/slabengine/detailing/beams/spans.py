"""The bars that each span holds: at its faces and sides, and its stirrups by zone."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from slabengine.bars.cages import StirrupZone
from slabengine.bars.rounding import down
from slabengine.checks.members.beams.bending import SMALLEST_BAR, BeamBars, choose_bars
from slabengine.checks.members.beams.places import BarPlace, places_of, side_places
from slabengine.checks.members.beams.span import BeamSpan
from slabengine.checks.members.beams.web import Stirrups, Web, steel_in_shear
from slabengine.codes.rules.members import Section
from slabengine.model import Face
from slabengine.model.bars import BarSize, StatedBeamBars, bar_size
from slabengine.units import MM

FIRST_STIRRUP = 50 * MM  # from the face of a support
END_ZONE = 0.25  # of the clear span
WIDER = 1.25  # a middle zone is worth having at this many times the spacing at the ends
SIDE_PITCH = 75 * MM  # the least between rows of side bars
SIDE_GAP = 300 * MM  # and the most, for torsion


class SpanBars(NamedTuple):
    """Stations run from the face of the span's first support."""

    span: BeamSpan
    faces: dict[Face, list[BarPlace]]
    side: list[BarPlace]  # their insets are from the top
    zones: list[StirrupZone]
    whole: bool  # every bar is needed all along, and anchored in full


def span_bars(span: BeamSpan, cracks: Mapping[str, float]) -> SpanBars | None:
    """Those that its checks name; None where no bars or stirrups work. ``cracks`` are the ratios of
    the checks of crack control that ask for more, by key."""
    if span.given:
        return _stated(span, span.given.stated) if span.given.stated else None
    moments = {"top": span.actions.hogging.max(), "bottom": span.actions.sagging.max()}
    if not all(map(math.isfinite, moments.values())):
        return None
    top, bottom = (choose_bars(span, face, float(moments[face])) for face in ("top", "bottom"))
    if top is None or bottom is None:
        return None
    pairs: dict[Face, tuple[BeamBars, BeamBars]] = {"top": (top, bottom), "bottom": (bottom, top)}
    web = Web(span, {face: steel_in_shear(span, face, own) for face, (own, _) in pairs.items()})
    if (stirrups := web.designed()) is None:
        return None
    faces = {}
    for face, (own, other) in pairs.items():
        area = max(other.compression, own.area * cracks.get(f"crack_control:{span.key}:{face}", 1))
        more = math.ceil((area - own.area) / own.size.area)
        sizes = [own.size] * (own.number + more) + list(own.finer)
        faces[face] = places_of(span.subject.code, sizes, span.shape.width, span.inside_stirrups)
    whole = bool(top.compression or bottom.compression or span.deep)
    return SpanBars(span, faces, _side_bars(web), _zones(web, stirrups), whole)


def _stated(span: BeamSpan, stated: StatedBeamBars) -> SpanBars:
    inside, code, shape = span.cover + stated.stirrup, span.subject.code, span.shape
    top, bottom, side = (list(map(bar_size, d)) for d in (stated.top, stated.bottom, stated.side))
    faces: dict[Face, list[BarPlace]] = {
        "top": places_of(code, top, shape.width, inside),
        "bottom": places_of(code, bottom, shape.width, inside),
    }
    zones = [
        _centred(Stirrups(bar_size(stated.stirrup), stated.legs, stated.spacing), *_room(span))
    ]
    return SpanBars(span, faces, side_places(side, 2, shape, inside), zones, True)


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


def _zones(web: Web, stirrups: Stirrups) -> list[StirrupZone]:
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
    return [_centred(stirrups, start, end)]
