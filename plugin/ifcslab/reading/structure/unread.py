"""What cannot be read puts the floors near it in doubt; a slab, also the members under it."""

import math
from collections.abc import Sequence

from ifcslab.reading import floor_doubts
from ifcslab.reading.entities.element import Element
from ifcslab.reading.entities.sites import Level
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.candidate import FloorCandidate
from slabengine.text import Text

_NAMED = 5  # elements in one sentence


def is_unread(element: Element) -> bool:
    """Whether it may be structure, and has no body although nothing says that it needs none."""
    structural = element.kind in ("slab", "beam", "wall", "column")
    return structural and element.body is None and not element.rule and not element.reason


def note_unread(
    floors: Sequence[FloorCandidate], elements: Sequence[Element], levels: Sequence[Level]
) -> None:
    """Notes each member with no body on the floors of its storey; with no storey, on all."""
    unread = list(filter(is_unread, elements))
    for floor in floors if unread else ():
        names = [each.name or each.id for each in unread if _may_touch(each, floor, levels)]
        if names:
            floor.doubts.append(floor_doubts.unread(first_few(names)))


def unread_slabs(elements: Sequence[Element], levels: Sequence[Level]) -> dict[float, Text]:
    """By the level of each slab with no body, the doubt of the columns and walls under it."""
    heights = {level.name: level.z for level in levels}
    return {
        heights.get(each.storey, math.inf): Text(
            "A slab over it cannot be read ({name}), so its load is not known. Export that slab "
            'again, or give it the role "ignore".',
            name=each.name or each.id,
        )
        for each in elements
        if each.kind == "slab" and is_unread(each)
    }


def first_few(names: Sequence[str]) -> tuple[str, ...]:
    return (*names[:_NAMED], "…") if names[_NAMED:] else tuple(names)


def _may_touch(element: Element, floor: FloorCandidate, levels: Sequence[Level]) -> bool:
    own = next((level.z for level in levels if level.name == element.storey), None)
    peers = [piece.element for piece in floor.pieces] + [beam.element for beam in floor.beams]
    if own is None or element.storey in {peer.storey for peer in peers}:
        return True
    head = _next_level(own, levels) if element.kind in ("wall", "column") else own
    return own - tol.CLEAR_OF_FLOOR < floor.elevation < head + tol.CLEAR_OF_FLOOR


def _next_level(own: float, levels: Sequence[Level]) -> float:
    higher = (level.z for level in levels if level.z > own + tol.LOWEST_STOREY)
    return min(higher, default=own + tol.HIGHEST_STOREY)
