"""Elements that recur under one GlobalId, as when several files hold the same slab."""

from collections import defaultdict
from collections.abc import Sequence

from ifcslab.reading.entities.element import Element
from ifcslab.reading.entities.openings import cut
from ifcslab.reading.geometry.prisms import Solid


def without_copies(elements: Sequence[Element]) -> list[Element]:
    by_id: dict[str, list[Element]] = defaultdict(list)
    for element in elements:
        known = by_id[element.id]
        if element.body:
            known[:] = [each for each in known if each.body]
            _add_or_merge(element, known)
        elif not known:
            known.append(element)
    return [element for known in by_id.values() for element in known]


def _add_or_merge(element: Element, known: list[Element]) -> None:
    """A copy in the same place only hands on its openings. One elsewhere is kept."""
    same = [each for each in known if same_place(each.solid, element.solid)]
    if not same:
        known.append(element)
        return
    for opening in element.openings:
        if all(opening.id != own.id for own in same[0].openings):
            cut(same[0], opening)


def same_place(first: Solid, second: Solid) -> bool:
    """Whether two bodies overlap so much that they may be copies of one element."""
    return (
        first.low < second.high
        and second.low < first.high
        and (first.plan.intersection(second.plan).area > 0.5 * min(first.area, second.area))
    )
