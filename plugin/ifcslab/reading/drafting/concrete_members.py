"""The concrete columns, walls and footings, each of which the results must account for."""

from collections.abc import Container, Sequence

from shapely.geometry.base import BaseGeometry

from ifcslab.reading.entities.element import Element
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.reading import ConcreteMember
from slabengine.model import Material
from slabengine.model.building import MemberKind
from slabengine.text import Text

KINDS: dict[str, MemberKind] = {"column": "column", "wall": "wall", "footing": "footing"}
UNREAD = ("no-body", "not-read")  # rules of the elements of which nothing is known
SHORTEST_PILE = 3.0
NEAR = 0.5  # in level: of a pile's head to the ground, and of a slab or footing to a column's foot
LOW = 0.5
THINNEST = 0.05  # of a bar with its cover


def is_sliver(section: BaseGeometry) -> bool:
    """Whether it is nowhere thick enough for a bar, as a joint's filler or what a cut left over."""
    return bool(section.buffer(-THINNEST / 2, quad_segs=1).is_empty)


def piles_among(elements: Sequence[Element], ground: float) -> set[str]:
    """The columns that run down from the ground, and end on no slab or footing."""
    solid = [each for each in elements if each.body]
    bases = Nearby([each for each in solid if each.kind in ("slab", "footing")])
    return {
        each.id
        for each in solid
        if each.kind == "column" and each.high < ground + NEAR
        if each.high - each.low >= SHORTEST_PILE
        if not bases.at(each.plan, each.low - NEAR, each.low + NEAR)
    }


def concrete_members(
    elements: Sequence[Element], piles: Container[str]
) -> dict[str, ConcreteMember]:
    return {
        each.id: ConcreteMember(kind, _reason(each, piles), _may_bear(each))
        for each in elements
        if (kind := _kind(each)) and (each.material == Material.CONCRETE or each.role == "footing")
    }


def _kind(element: Element) -> MemberKind | None:
    """By its role, by its shape, or else by its class."""
    by_class = (
        kind for name, kind in KINDS.items() if element.ifc_class.startswith(f"Ifc{name.title()}")
    )
    return "footing" if element.role == "footing" else KINDS.get(element.kind, next(by_class, None))


def _may_bear(element: Element) -> bool:
    return element.rule in UNREAD or element.role == "footing"


def _reason(element: Element, piles: Container[str]) -> Text:
    if element.id in piles:
        return Text("It runs down from the ground and ends on nothing, as a pile does.")
    if element.role == "footing":
        return Text("No column or wall was found to stand on it.")
    if element.role not in ("column", "wall", "partition") or not element.body:
        return element.reason or Text("It is not read as a column, wall or footing.")
    if is_sliver(element.plan):
        return Text("It is too thin to be a column or wall of reinforced concrete.")
    if element.role == "partition" and element.high - element.low >= LOW:
        return Text("Nothing that the model shows rests on it, so it is not checked.")
    return Text("It is short, or a length of a column or wall that is checked at its head.")
