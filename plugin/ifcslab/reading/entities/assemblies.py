"""An element that is drawn as its parts, such as the layers of a slab."""

from collections.abc import Sequence

from ifcslab.reading.entities.element import Element
from ifcslab.reading.entities.materials import CONCRETES, MaterialFamily
from ifcslab.reading.geometry.prisms import Solid


def are_layers(parts: Sequence[Element], whole: Solid) -> bool:
    """Whether the parts fill the whole, some being concrete and some not."""
    is_mixed = len({part.family in CONCRETES for part in parts}) == 2
    return is_mixed and sum(part.solid.volume for part in parts) > 0.8 * whole.volume


def assemble(element: Element, parts: list[Element]) -> list[Element]:
    """Make an element of its parts. A slab is only the concrete ones: the others are returned."""
    core = [part for part in parts if part.family in CONCRETES] or parts
    main = max(core, key=lambda part: part.solid.volume)
    finishes = []
    if element.kind == "slab":
        finishes = [part for part in parts if part not in core]
        parts = core
        element.layers = main.layers or element.layers
    _take_material(element, main)
    element.body = Solid(tuple(prism for part in parts for prism in part.solid.prisms))
    return finishes


def _take_material(element: Element, part: Element) -> None:
    """The material of its main part, unless the settings state one."""
    is_known = part.family not in (MaterialFamily.UNKNOWN, MaterialFamily.AIR)
    if is_known and not element.given.made_of:
        element.family = part.family
    if part.family in CONCRETES and not element.given.fc:
        element.concrete, element.notes = part.concrete, part.notes
