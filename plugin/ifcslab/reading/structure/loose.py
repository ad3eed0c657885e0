"""What is neither floor, wall nor column: stairs, roofs, loose beams, and the ground."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from shapely.geometry.base import BaseGeometry

from ifcslab.reading.entities.element import Element
from ifcslab.reading.entities.materials import CONCRETES, MaterialFamily
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import share_in, unite
from ifcslab.reading.geometry.prisms import Shaped, Solid
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.candidate import FloorCandidate
from ifcslab.reading.structure.finishes import lay_finishes
from ifcslab.reading.structure.piece import SlabPiece
from ifcslab.reading.structure.rules import REPEAT, STATED, Rule, deciding_rule
from ifcslab.reading.structure.slabs import SortedSlabs
from ifcslab.reading.structure.tolerances import exceeds, mm
from slabengine.model import Material
from slabengine.text import Text

_HEAVY = (*CONCRETES, MaterialFamily.MASONRY, MaterialFamily.STEEL)


@dataclass(eq=False)
class LooseElement(Shaped):
    """A stair, roof, loose beam or unchecked slab, with its loads. One with no load is ground."""

    element: Element
    solid: Solid
    dead: float = 0.0
    live: float = 0.0
    doubt: Text | None = None
    is_stair: bool = False


@dataclass(frozen=True)
class LooseEvidence:
    """An element, or a piece of one, among the floors."""

    element: Element
    solid: Solid
    floors: Nearby[FloorCandidate]

    def stands_on_floor(self) -> bool:
        """Whether what looks like a footing or a slab on the ground is on top of a floor."""
        solid = self.solid
        near = self.floors.at(solid.plan, solid.low - tol.HEADROOM, solid.high, reach=0)
        under = [floor for floor in near if share_in(solid.plan, floor.plan) > tol.HALF]
        rises = (mm(solid.low - floor.solid.levels_near(solid.plan)[1]) for floor in under)
        on_top = any(-tol.NEAR_LEVEL < rise < tol.HEADROOM for rise in rises)
        return on_top and not self.element.given.role

    def strengthened_floors(self) -> list[FloorCandidate]:
        """The floors that have a concrete beam with this steel along it."""
        solid = self.solid
        if self.element.family != MaterialFamily.STEEL:
            return []
        near = self.floors.at(solid.plan, solid.low, solid.high + tol.JOINT, tol.AT_EDGE)
        return [x for x in near if share_in(solid.plan, _concrete_beams_at(x, solid)) > tol.HALF]


def _concrete_beams_at(floor: FloorCandidate, solid: Solid) -> BaseGeometry:
    """The plan of a floor's concrete beams that a solid lies in, or right under."""
    beams = [beam for beam in floor.beams if beam.element.material == Material.CONCRETE]
    top, bottom = solid.high + tol.NEAR_LEVEL, solid.low + tol.NEAR_LEVEL
    return unite([beam.plan for beam in beams if beam.low < top and bottom < beam.high])


_PLATFORM: Rule[LooseEvidence] = Rule(
    "platform",
    "load",
    Text("It is a platform on a floor, and loads it."),
    LooseEvidence.stands_on_floor,
)
_STEEL_STRIP: Rule[LooseEvidence] = Rule(
    "steel-strip",
    "load",
    Text("It is steel in or under a concrete beam. It weighs, but its strength is not counted."),
    LooseEvidence.strengthened_floors,
)
_UNWEIGHED: Rule[LooseEvidence] = Rule(
    "unweighed-proxy", "ignore", Text("It is of no material that is known to be heavy.")
)
LOOSE_RULES: dict[str, tuple[Rule[LooseEvidence], ...]] = {  # by kind
    "beam": (
        _STEEL_STRIP,
        Rule("loose-beam", "load", Text("It is a beam of no floor, and loads what holds it.")),
    ),
    "other": (
        Rule("settings", "load", STATED, lambda e: e.element.given.role == "load"),
        Rule(
            "heavy-proxy",
            "load",
            Text("It is heavy, and loads what holds it."),
            lambda e: e.element.family in _HEAVY or e.element.given.unit_weight,
        ),
        _UNWEIGHED,
    ),
    "footing": (
        Rule("settings", "footing", STATED, lambda e: e.element.given.role),
        _PLATFORM,
        Rule("footing", "footing", Text("It is a footing, not a suspended floor.")),
    ),
    "roof": (Rule("roof", "load", Text("It is a roof, and loads what holds it.")),),
    "stair": (Rule("stair", "load", Text("It is a stair or a ramp, and loads what holds it.")),),
}


def loose_elements(
    kinds: Mapping[str, Sequence[Element]],
    slabs: SortedSlabs,
    floors: Sequence[FloorCandidate],
    covers: Nearby[Solid],
) -> list[LooseElement]:
    """The ground, and all that only weighs. Finishes on floors go straight onto those."""
    index = Nearby(floors)
    raised = _platforms(slabs.ground, index)
    ground = [LooseElement(x.element, x.solid) for x in slabs.ground if x not in raised]
    pieces = (*slabs.unchecked, *raised, *lay_finishes(slabs.finishes, floors))
    unchecked = [
        _loaded(x.element, x.units.body if x.units else x.solid, _is_covered(x, covers))
        for x in pieces
    ]
    return [*ground, *_others(kinds, index), *unchecked]


def _platforms(ground: Sequence[SlabPiece], floors: Nearby[FloorCandidate]) -> list[SlabPiece]:
    raised = [x for x in ground if _PLATFORM.applies(LooseEvidence(x.element, x.solid, floors))]
    for piece in raised:
        _PLATFORM.give(piece.element)
    return raised


def _others(
    kinds: Mapping[str, Sequence[Element]], floors: Nearby[FloorCandidate]
) -> Iterator[LooseElement]:
    """The elements other than slabs that are in no floor, and that no rule has judged."""
    in_floors = {beam.element for floor in floors.items for beam in floor.beams}
    for kind in ("stair", "roof"):
        _leave_out_repeats(kinds[kind])
    for kind, rules in LOOSE_RULES.items():
        for element in kinds[kind]:
            if element not in in_floors and not element.reason:
                yield from _by_rule(rules, LooseEvidence(element, element.solid, floors))


def _leave_out_repeats(elements: Sequence[Element]) -> None:
    """Of two that fill one space, the one that is more surely structural is kept."""
    ranked = Nearby(sorted(elements, key=lambda each: each.evidence, reverse=True))
    for first, second in ranked.pairs(0.0, 0.0):
        if _coincide(ranked.items[first].solid, ranked.items[second].solid):
            REPEAT.give(ranked.items[second])


def _coincide(one: Solid, other: Solid) -> bool:
    if exceeds(max(abs(one.low - other.low), abs(one.high - other.high)), tol.SAME_LEVEL):
        return False
    shared = one.plan.intersection(other.plan).area / max(one.area, other.area)
    less, more = sorted((one.volume, other.volume))
    return shared > tol.ALL_BUT_EDGES and less > tol.NEARLY_ALL * more


def _is_covered(piece: SlabPiece, covers: Nearby[Solid]) -> bool:
    return bool(covers.at(piece.plan.point_on_surface(), piece.high + tol.LOWEST_STOREY, math.inf))


def _by_rule(rules: Sequence[Rule[LooseEvidence]], evidence: LooseEvidence) -> list[LooseElement]:
    element, rule = evidence.element, deciding_rule(rules, evidence)
    rule.give(element)
    if rule is _UNWEIGHED:
        _note_unweighed(element, evidence.floors)
        return []
    for floor in evidence.strengthened_floors() if rule is _STEEL_STRIP else ():
        floor.assumptions.append(
            Text(
                "Steel strips in or under concrete beams weigh, but their strength is not counted."
            )
        )
    if rule.role == "footing":
        return [LooseElement(element, element.solid)]
    return [_loaded(element, element.solid, covered=False)]


def _loaded(element: Element, solid: Solid, covered: bool) -> LooseElement:
    """An element, or a piece of an unchecked slab, with its weight and an allowance for its use."""
    loose = LooseElement(element, solid, solid.volume * element.unit_weight)
    loose.is_stair = _is_stair(element)
    if loose.is_stair:
        loose.live = tol.STAIR_LIVE * solid.area
    elif element.kind in ("slab", "roof") and element.role != "finish":
        is_floor = covered and not _is_roof(element, solid)
        loose.live = solid.area * (tol.STAIR_LIVE if is_floor else tol.ROOF_LIVE)
        if is_floor and exceeds(solid.area, tol.LARGEST_LOOSE_SLAB):
            loose.doubt = Text(
                "It carries a slab that is not checked ({name}), whose load is only estimated.",
                name=element.name or element.id,
            )
    return loose


def _is_stair(element: Element) -> bool:
    return element.kind == "stair" or element.predefined == "LANDING"


def _is_roof(element: Element, solid: Solid) -> bool:
    named = element.kind == "roof" or element.predefined == "ROOF"
    return named or exceeds(solid.slope, tol.ROOF_SLOPE)


def _note_unweighed(proxy: Element, floors: Nearby[FloorCandidate]) -> None:
    """Tell the floor under a bulky proxy that it has no known weight."""
    if exceeds(proxy.solid.volume, tol.BULKY):
        levels = proxy.low - tol.FINISH_DEPTH, proxy.low + tol.NEAR_LEVEL
        for floor in floors.at(proxy.plan, *levels, reach=0):
            floor.assumptions.append(
                Text(
                    "Proxies on the floor that are not of concrete, masonry or steel are not "
                    "weighed. Give a unit_weight to any that is heavy."
                )
            )
