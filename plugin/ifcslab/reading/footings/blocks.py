"""Which elements are footings, which of them make one body, and which are piles."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import ifcopenshell
import shapely

from ifcslab.reading.entities.bodies import Bodies
from ifcslab.reading.entities.element import Element
from ifcslab.reading.geometry.plan import clusters, near_pairs, share_in
from ifcslab.reading.geometry.prisms import Shaped, Solid
from slabengine.model import Material
from slabengine.text import Text

THINNEST_RAFT = 0.25  # of a slab on the ground that columns or walls stand on
THICKEST_BLINDING = 0.15
SAME_LEVEL = 0.06
PILE_HEAD = 0.3  # how far under its cap a pile may end
SLENDER = 3.0  # a pile is at least this many times as long as it is wide
WITHIN = 0.8  # of a step's plan, that lies on the footing under it
SHORTEST_SEAM = 3.5  # between two pieces of one raft
PILE = Text("It is a pile, whose load is given with its cap.")
BLINDING = Text("It is a thin layer under a footing.")


@dataclass(eq=False)
class FootingBlock(Shaped):
    """Elements that work as one footing, the largest first."""

    elements: list[Element]
    piles: list[Solid] = field(default_factory=list)

    @property
    def element(self) -> Element:
        return self.elements[0]

    @cached_property
    def solid(self) -> Solid:  # type: ignore[override]
        return Solid(tuple(prism for each in self.elements for prism in each.solid.prisms))

    @property
    def is_slab(self) -> bool:
        """Whether it is a slab on the ground, which is a raft only if it carries the building."""
        return self.element.role == "ground"

    @cached_property
    def breadth(self) -> float:
        return self.plan.area / self.plan.length


def footing_blocks(
    elements: Sequence[Element], ifc_files: Sequence[ifcopenshell.file]
) -> tuple[list[FootingBlock], dict[Element, Text]]:
    """The bodies that may be footings; and the elements that are no such body, with the reason."""
    found = [x for x in elements if x.body and (x.role == "footing" or _may_be_raft(x))]
    left_out = _piles_and_blinding(found)
    blocks = _gathered([each for each in found if each not in left_out])
    if blocks:
        _give_piles(blocks, [*pile_solids(ifc_files), *_drawn_piles(elements, left_out)])
    return blocks, left_out


def _piles_and_blinding(found: Sequence[Element]) -> dict[Element, Text]:
    left_out: dict[Element, Text] = {}
    for pair in near_pairs([each.plan for each in found], 0.0):
        under, over = sorted((found[index] for index in pair), key=lambda each: each.low)
        if under.role == "footing" and (reason := _lies_under(under, over)):
            left_out[under] = reason
    return left_out


def _gathered(found: Sequence[Element]) -> list[FootingBlock]:
    pairs = near_pairs([each.plan for each in found], SAME_LEVEL)
    groups = clusters(len(found), [(a, b) for a, b in pairs if _are_one(found[a], found[b])])
    return [
        FootingBlock(sorted((found[index] for index in group), key=lambda x: -x.solid.area))
        for group in groups
    ]


def _drawn_piles(elements: Sequence[Element], left_out: dict[Element, Text]) -> list[Solid]:
    """Footings and columns that may be piles."""
    footings = [each.solid for each, reason in left_out.items() if reason is PILE]
    columns = [x.solid for x in elements if x.body and x.kind == "column"]
    return [*footings, *filter(_is_slender, columns)]


def _may_be_raft(element: Element) -> bool:
    if element.role != "ground" or element.given.role or element.material != Material.CONCRETE:
        return False
    return element.solid.volume / element.solid.area >= THINNEST_RAFT - 1e-3


def _is_slender(solid: Solid) -> bool:
    return solid.high - solid.low >= SLENDER * math.sqrt(solid.area)


def _holds(cap: Shaped, pile: Solid) -> bool:
    reaches = cap.low - PILE_HEAD <= pile.high <= cap.high + SAME_LEVEL
    return reaches and pile.low < cap.low - PILE_HEAD and cap.plan.contains(pile.plan.centroid)


def _lies_under(under: Element, over: Element) -> Text | None:
    if (
        _is_slender(under.solid)
        and _holds(over, under.solid)
        and over.solid.area > under.solid.area
    ):
        return PILE
    thin = under.high - under.low <= THICKEST_BLINDING + 1e-3
    touches = abs(under.high - over.low) <= SAME_LEVEL
    return BLINDING if thin and touches and share_in(under.plan, over.plan) > 0.5 else None


def _are_one(first: Element, second: Element) -> bool:
    """A step or pedestal on a footing, or two pieces of a raft."""
    small, large = sorted((first, second), key=lambda each: each.solid.area)
    if small.role != large.role or small.low > large.high + SAME_LEVEL or small.high < large.low:
        return False
    if share_in(small.plan, large.plan) >= WITHIN:
        return True
    seam = small.plan.boundary & large.plan.buffer(SAME_LEVEL)
    wide = not shapely.buffer(small.plan, -SHORTEST_SEAM / 4).is_empty
    return wide and seam.length >= SHORTEST_SEAM and abs(small.high - large.high) <= SAME_LEVEL


def pile_solids(ifc_files: Sequence[ifcopenshell.file]) -> Iterator[Solid]:
    for ifc in ifc_files:
        if piles := ifc.by_type("IfcPile"):
            yield from filter(None, map(Bodies(ifc).solid, piles))


def _give_piles(blocks: list[FootingBlock], piles: list[Solid]) -> None:
    """Each to the lowest block that it holds; a pile that is drawn twice counts once."""
    plans = shapely.STRtree([block.plan for block in blocks])
    for pile in piles:
        caps = [blocks[index] for index in plans.query(pile.plan) if _holds(blocks[index], pile)]
        cap = min(caps, key=lambda block: block.low, default=None)
        if cap and not any(other.plan.contains(pile.plan.centroid) for other in cap.piles):
            cap.piles.append(pile)
