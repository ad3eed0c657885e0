"""A footing's plan and bars, as the outputs show them."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from slabengine.footings.body import FootingBody
from slabengine.footings.cells import sides_of
from slabengine.footings.mats import FootingSpan
from slabengine.footings.sections import needs_hooks
from slabengine.model import DIRECTIONS, Face
from slabengine.model.member_design import BarSource, MemberBars, MemberDesign
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

STRIP = 3.0  # times as long as it is wide
WIDEST_STRIP = 3.0
HOOK_BEND = 7  # diameters, between the axes of a bar and of its tail that turns back


def footing_design(
    body: FootingBody,
    spans: Sequence[FootingSpan] = (),
    dowels: Sequence[MemberBars] = (),
    source: BarSource = "designed",
) -> MemberDesign:
    footing = body.footing
    mats = [_bars(span, face, spans) for span in spans for face in span.mats]
    heaviest = sorted(dowels, key=lambda bars: (bars.count or 0) * bars.size.area)[-1:]
    thickness = float(body.thickness_at(body.cells.points).max())
    facts: list[tuple[Text, Quantity | str]] = [(Text("Kind of footing"), kind_of(body))]
    facts.append((Text("Weight, with the soil on it"), Quantity(body.weights.sum(), Dim.FORCE)))
    facts += [(Text("Piles"), Quantity(len(footing.piles)))] if footing.piles else []
    return MemberDesign(
        footing.plan,
        (*mats, *heaviest),
        source=source,
        size=tuple(round(float(side), 3) for side in (*body.sides, thickness)),
        cover=spans[0].cover if spans else None,
        facts=tuple(facts),
        notes=tuple(_notes(spans, dowels)),
    )


def kind_of(body: FootingBody) -> Text:
    long, short = sides_of(body.footing.plan)[1]
    if body.footing.piles:
        return Text("Pile cap")
    if len(body.columns) == 2:
        return Text("Combined footing")
    along_wall = not body.columns and long > 1.5 * short
    if (along_wall or long >= STRIP * short) and short < WIDEST_STRIP:
        return Text("Strip footing")
    return Text("Pad footing") if body.is_rigid else Text("Raft")


def _bars(span: FootingSpan, face: Face, spans: Sequence[FootingSpan]) -> MemberBars:
    """Centred on the plan, and cut to it less the cover."""
    body, axis, mat = span.body, span.axis, span.mats[face]
    across = body.sides[1 - axis] - 2 * body.cover - mat.size.diameter
    count = max(int(np.ceil(body.sides[1 - axis] / mat.spacing - 1e-6)), 2)
    pitch = min(mat.spacing, across / (count - 1))
    ends = np.empty((count, 2, 2))
    ends[..., axis] = body.bounds[:, axis]
    offsets = body.bounds[:, 1 - axis].mean() + pitch * (np.arange(count) - (count - 1) / 2)
    ends[..., 1 - axis] = offsets[:, None]
    inside = body.footing.plan.buffer(-body.cover, join_style="mitre")
    lines = shapely.get_parts(shapely.intersection(shapely.linestrings(ends), inside))
    lines = lines[shapely.length(lines) > 0]
    room = max(body.edge_thickness - 2 * span.inset, HOOK_BEND * mat.size.diameter)
    return MemberBars(
        face,
        mat.size,
        count,
        round(mat.spacing, 4),
        paths=tuple(tuple(map(tuple, np.round(line.coords, 4).tolist())) for line in lines),
        where=Text("along {direction}", direction=DIRECTIONS[axis]),
        length=round(float(body.sides[axis] - 2 * body.cover), 3),
        level=_level(span, face, spans),
        hook_room=round(room, 3) if face == "bottom" and _has_hooks(spans) else None,
    )


def _level(span: FootingSpan, face: Face, spans: Sequence[FootingSpan]) -> float | None:
    """Bars along x lie outermost. None where the face is not level."""
    footing = span.body.footing
    if any(layer.soffit > MM or face == "top" for layer in footing.layers):
        return None
    outer = spans[0].mats[face].size.diameter if span.axis and face in spans[0].mats else 0.0
    inset = span.cover + outer + span.mats[face].size.diameter / 2
    return round(-inset if face == "top" else footing.bottom - footing.top + inset, 4)


def _has_hooks(spans: Sequence[FootingSpan]) -> bool:
    if laid := [span.modelled.mats["bottom", span.axis] for span in spans if span.modelled]:
        return all(mat.hooked for mat in laid)
    return any(needs_hooks(span) or span.body.footing.piles for span in spans)


def _notes(spans: Sequence[FootingSpan], dowels: Sequence[MemberBars]) -> Iterator[Text]:
    if _has_hooks(spans):
        yield Text("The bottom bars of the footing end in standard hooks.")
    if dowels:
        yield Text(
            "Every bar of a column or wall runs into its footing, or is lapped with a dowel of "
            "its size, and ends in a hook on the bottom mat."
        )
