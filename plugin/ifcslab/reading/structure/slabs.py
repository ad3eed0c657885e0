"""Sorts slabs into pieces that may be floor, and finishes, copies and what is not checked."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ifcslab.reading.entities.element import Element
from ifcslab.reading.entities.materials import CEILING, CONCRETES, MaterialFamily
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import HAIRLINE, clusters, filled, share_in, unite
from ifcslab.reading.geometry.prisms import Solid, flatten
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.build_up import levelled, with_layers
from ifcslab.reading.structure.holes import cut_neighbours, share_holes, without_films
from ifcslab.reading.structure.piece import SlabPiece, is_narrower
from ifcslab.reading.structure.precast import as_units, is_made_of_units, is_precast, with_toppings
from ifcslab.reading.structure.rules import STATED, Rule, first_rule
from ifcslab.reading.structure.slab_rules import why_unchecked
from ifcslab.reading.structure.tolerances import at_least, exceeds
from slabengine.text import Text

_FINISHES = (
    MaterialFamily.SCREED,
    MaterialFamily.SOFT,
    MaterialFamily.BOARD,
    MaterialFamily.INSULATION,
    MaterialFamily.AIR,
)
_FINISH = Text("It is a finish: its weight loads the slab under it.")


@dataclass
class SortedSlabs:
    """Pieces that may be floor; those that are a layer on another; those that only weigh."""

    structure: list[SlabPiece] = field(default_factory=list)
    finishes: list[SlabPiece] = field(default_factory=list)
    unchecked: list[SlabPiece] = field(default_factory=list)
    ground: list[SlabPiece] = field(default_factory=list)


@dataclass
class Overlap:
    """A piece, and the surer slabs that share a part of its plan."""

    piece: SlabPiece
    hosts: list[SlabPiece]

    @cached_property
    def is_finish(self) -> bool:
        """Whether its material or its thickness alone makes it a finish."""
        family = self.piece.element.family
        thin = self.piece.thickness < tol.THINNEST_SLAB and family != MaterialFamily.CONCRETE
        return family in _FINISHES or thin

    @cached_property
    def lies(self) -> dict[str, list[SlabPiece]]:
        """The hosts that it lies "in", "on" and "under"."""
        found = defaultdict(list)
        for host in self.hosts:
            found[self._position(host)].append(host)
        return found

    def _position(self, host: SlabPiece) -> str:
        shared = self.piece.plan.intersection(host.plan)
        if not shared.area:
            return "apart"
        spot = shared.point_on_surface()
        low, high = self.piece.solid.levels_near(spot)
        soffit, top = host.solid.levels_near(spot)
        shift = max(abs(high - top), abs(low - soffit))
        if not self.is_finish and not at_least(shift, tol.TENTH * (top - soffit)):
            return "in"
        if at_least(low, soffit - tol.FLUSH):
            if not exceeds(high, top + tol.FLUSH):
                return "in"
            if not at_least(low - top, tol.BEAM_DEPTH if self.is_finish else tol.THICKEST_BED):
                return "on"
        return "under" if exceeds(min(high - soffit + tol.NEAR_LEVEL, top - low), 0) else "apart"

    def is_as_large_as(self, hosts: list[SlabPiece]) -> bool:
        """Whether it is large enough to be a copy. A smaller slab may be a drop or a solid head."""
        return self.piece.solid.area > tol.HALF * min(host.solid.area for host in hosts)

    def is_copy(self) -> bool:
        hosts = self.lies["in"]
        inside = bool(hosts) and _lies_inside(self.piece, hosts)
        return inside and (self.is_finish or self.is_as_large_as(hosts))

    def is_laid_on(self) -> bool:
        slight = self.is_finish or self.piece.thickness < tol.THINNEST_SLAB
        share = self.piece.share_on(self.lies["on"])
        return at_least(share, tol.HALF if slight else tol.NEARLY_ALL)

    def is_lining(self) -> bool:
        piece, hosts = self.piece, self.lies["under"]
        if not at_least(piece.share_on(hosts), tol.HALF):
            return False
        cast_with = piece.element.family == MaterialFamily.CONCRETE and not piece.element.layers[1:]
        second_skin = self.is_as_large_as(hosts) and not cast_with
        formwork = is_made_of_units(piece.element)
        return self.is_finish or second_skin or formwork or bool(why_unchecked(piece))

    def is_ceiling(self) -> bool:
        """Whether it is a ceiling: of no material, under other slabs, and either named as one or
        too large for a drop panel."""
        slab, hosts = self.piece.element, self.lies["under"]
        if slab.family != MaterialFamily.UNKNOWN or slab.load_bearing:
            return False
        cast = all(host.element.family in CONCRETES for host in hosts)
        large = cast and exceeds(self.piece.solid.area, tol.LARGEST_DROP)
        named = bool(CEILING.search(slab.names))
        return (named or large) and at_least(self.piece.share_on(hosts), tol.HALF)


STATED_SLAB_RULES: tuple[Rule[Element], ...] = (
    Rule("settings", "ground", STATED, lambda slab: slab.given.role == "ground"),
    Rule("settings", "footing", STATED, lambda slab: slab.given.role == "footing"),
    Rule("settings", "finish", STATED, lambda slab: slab.given.role == "finish"),
    Rule("covering", "finish", _FINISH, lambda slab: slab.kind == "finish"),
)
OVERLAP_RULES: tuple[Rule[Overlap], ...] = (
    Rule(
        "repeated-slab",
        "ignore",
        Text("It repeats another slab, which is taken in its place."),
        Overlap.is_copy,
    ),
    Rule("laid-on-slab", "finish", _FINISH, Overlap.is_laid_on),
    Rule("soffit-lining", "finish", _FINISH, Overlap.is_lining),
    Rule("ceiling", "finish", _FINISH, Overlap.is_ceiling),
)


def sort_slabs(elements: Sequence[Element]) -> SortedSlabs:
    """Judge each slab and covering by itself, then against those that it lies on."""
    found = SortedSlabs()
    candidates: list[SlabPiece] = []
    for element in elements:
        if rule := first_rule(STATED_SLAB_RULES, element):
            rule.give(element)
            (found.finishes if rule.role == "finish" else found.ground).extend(_pieces(element))
        else:
            candidates += _pieces(element)
    for piece in _without_layers(candidates, found):
        if unchecked := why_unchecked(piece):
            unchecked.give(piece.element, piece)
            found.unchecked.append(piece)
        elif is_made_of_units(piece.element):
            found.structure.append(with_layers(as_units(piece)))
        else:
            found.structure.append(levelled(without_films(with_layers(piece))))
    found.finishes = with_toppings(found.structure, found.finishes)
    return found


def _pieces(element: Element) -> Iterator[SlabPiece]:
    prisms = flatten(element.solid.prisms)
    links = Nearby(prisms).pairs(HAIRLINE, tol.JUST_INSIDE) if prisms[1:] else ()
    for group in clusters(len(prisms), links):
        yield SlabPiece(element, Solid(tuple(prisms[index] for index in group)))


def _without_layers(pieces: list[SlabPiece], found: SortedSlabs) -> list[SlabPiece]:
    """The pieces that are no copy of others, and no layer on or under them."""
    index = Nearby(pieces)
    ranked = Nearby(sorted(pieces, key=lambda each: _structural_rank(each, index), reverse=True))
    kept: dict[SlabPiece, None] = {}
    copies = []
    for piece in ranked.items:
        near = ranked.at(piece.plan, piece.low - tol.BEAM_DEPTH, piece.high + tol.NEAR_LEVEL, 0)
        stated = piece.element.given.role
        overlap = Overlap(piece, [host for host in near if host in kept and not stated])
        rule = first_rule(OVERLAP_RULES, overlap)
        if rule is None:
            found.finishes += _shed_finish(piece, overlap.lies["on"])
            kept[piece] = None
            continue
        rule.give(piece.element)
        if rule.role == "finish":
            found.finishes.append(piece)
        elif not overlap.is_finish:
            copies.append(piece)
    share_holes(list(kept), copies)
    cut_neighbours(list(kept))
    return list(kept)


def _is_topping(piece: SlabPiece, pieces: Nearby[SlabPiece]) -> bool:
    """Whether it is mostly a layer on thicker pieces, however small those are."""
    near = pieces.at(piece.plan, piece.low - tol.FLUSH, piece.high, reach=0)
    bases = [x for x in near if tol.FLUSH < piece.high - x.high < x.thickness - tol.FLUSH]
    bases = [base for base in bases if base.low < piece.low + tol.FLUSH]
    return at_least(piece.share_on(bases), tol.NEARLY_ALL)


def _structural_rank(piece: SlabPiece, pieces: Nearby[SlabPiece]) -> tuple:
    """Ranks slabs that lie on or in each other: the highest is the structural one."""
    slab, thickness = piece.element, piece.thickness
    return (
        slab.given.role is not None,
        thickness >= tol.THINNEST_SLAB and slab.family not in _FINISHES,
        thickness >= tol.THICKEST_FINISH and is_precast(slab),  # planks carry their topping
        thickness >= tol.THINNEST_HOST and slab.family in CONCRETES,
        bool(slab.load_bearing),
        not _is_topping(piece, pieces),
        round(math.log(piece.solid.area) * 2),
        -len(slab.layers),
        round(thickness, 2),
        -piece.low,
        piece.solid.area,
    )


def _shed_finish(piece: SlabPiece, hosts: list[SlabPiece]) -> list[SlabPiece]:
    """Cuts from a thin slab the part that lies on other slabs, and returns it as a finish.

    A narrow overlap, as at a step, is left alone.
    """
    if not hosts or piece.thickness >= tol.THICKEST_FINISH:
        return []
    if piece.share_on(hosts) < tol.HALF:  # those wholly under it are then its drops and bands
        hosts = [host for host in hosts if host.share_on([piece]) < tol.ALL_BUT_EDGES]
    under = unite([host.plan for host in hosts])
    if is_narrower(piece.plan.intersection(under), tol.WIDEST_LAP):
        return []
    finish = piece.within(under)
    piece.solid = piece.within(piece.plan.difference(under)).solid
    return [finish]


def _lies_inside(piece: SlabPiece, hosts: list[SlabPiece]) -> bool:
    """Whether other slabs cover its plan. If it is about as thick, their holes count as slab."""
    if not at_least(piece.thickness, tol.OVER_HALF * min(host.thickness for host in hosts)):
        return piece.share_on(hosts) >= tol.ALL
    plan = unite([host.plan for host in hosts])
    cuts = [opening.plan for host in hosts for opening in host.element.openings]
    whole = unite([filled(plan), *cuts])
    return share_in(piece.plan, plan) > tol.MOST and share_in(piece.plan, whole) >= tol.ALL
