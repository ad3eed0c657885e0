"""Precast slabs as units: their kind, their envelope and voids, and the topping cast on them."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ifcslab.reading.entities.element import Element
from ifcslab.reading.entities.materials import PLANKS, PRECAST, MaterialFamily
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import closed, grown, share_in, unite
from ifcslab.reading.geometry.prisms import Prism, Solid
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.contact import LineMember
from ifcslab.reading.structure.piece import DrawnUnits, SlabPiece, is_narrower
from ifcslab.reading.structure.rules import Rule
from ifcslab.reading.structure.tolerances import mm
from slabengine.model.precast import UnitKind
from slabengine.text import Text

DOUBLE_TEE = re.compile(
    r"double ?(tee|t\b)|doble ?te?\b|duplo t\b|\btt\d*\b|\d+ ?dt ?\d+|\bpi platte"
)
JOIST_BLOCK = re.compile(
    r"viguetas? ?(y|e|/|&|\+|con)? ?bovedilla|viguetas? (pre|semi)|(beam|joist) (and|&) block"
    r"|poutrelles? ?(et)? ?(hourdis|entrevous)|combinatievloer|broodjesvloer"
)
LATTICE = re.compile(r"lattice|filigr|pre ?losa|pre ?dal(le|\b)|breedplaat|elementdecke|half ?slab")
_NAMED: tuple[tuple[re.Pattern[str], UnitKind], ...] = (
    (DOUBLE_TEE, "double_tee"),
    (JOIST_BLOCK, "joist_block"),
    (PLANKS, "hollow_core"),
    (LATTICE, "lattice"),
)
_VOIDED = 0.9  # a body that fills less of its envelope has its voids drawn
_THICKEST_TOPPING = 0.15
_WIDEST_JOINT = 0.25  # half the widest beam or gap that a topping runs over, between units
_WIDEST_INFILL, _LARGEST_INFILL = 1.3, 12.0  # m and m², of concrete that is cast among units

_TOPPING: Rule[SlabPiece] = Rule(
    "topping", "finish", Text("It is the topping of precast units, and is checked with them.")
)
BESIDE_CAST: Rule[SlabPiece] = Rule(
    "precast-floor",
    "load",
    Text("It is precast and rests on a cast slab, which it loads. It is not checked."),
)


def is_precast(slab: Element) -> bool:
    """Planks with a thick topping of cast concrete make a solid slab; hollow ones never do."""
    named = named_kind(slab) in ("hollow_core", "double_tee", "joist_block")
    thin = _has_precast(slab) and mm(_cast_depth(slab)) < tol.CAST_ON_PLANKS
    return bool(slab.given.precast or named or thin)


def _has_precast(slab: Element) -> bool:
    matters = (slab.family, *(layer.family for layer in slab.layers))
    return MaterialFamily.PRECAST in matters or bool(PRECAST.search(slab.names))


def _cast_depth(slab: Element) -> float:
    return sum(layer.thickness for layer in slab.layers if layer.family == MaterialFamily.CONCRETE)


def cast_on_planks(slab: Element) -> float:
    """The depth of the layer that makes planks a solid slab; zero for any other slab."""
    layered = _has_precast(slab) and not is_precast(slab) and not slab.given.made_of
    return _cast_depth(slab) if layered else 0.0


def is_made_of_units(slab: Element) -> bool:
    """A stated role, material or ribs make it a cast slab, unless ``precast`` is stated too."""
    given = slab.given
    return bool(given.precast) or (
        is_precast(slab) and not (given.role or given.made_of or given.ribs)
    )


def named_kind(slab: Element) -> UnitKind | None:
    return next((kind for pattern, kind in _NAMED if pattern.search(slab.core_names)), None)


def as_units(piece: SlabPiece) -> SlabPiece:
    """The piece as its envelope, with what its body and layers tell of the units."""
    solid, depth = _envelope(piece.solid)
    fill = piece.solid.volume / solid.volume
    voided = fill < _VOIDED
    cored = sum(prism.plan.area for prism in piece.solid.prisms) > (1 + tol.SOME) * solid.area
    by_shape: UnitKind = "solid" if not voided else "hollow_core" if cored else "double_tee"
    kind = named_kind(piece.element) or by_shape
    topping = _topping_layer(piece.element)
    drawn = DrawnUnits(kind, piece.solid, fill * depth if voided else None, topping)
    return replace(piece, solid=solid, units=drawn)


def _envelope(solid: Solid) -> tuple[Solid, float]:
    """One prism from the top face down to the lowest concrete, and its depth."""
    highest = [prism for prism in solid.prisms if prism.high > solid.high - tol.FLUSH]
    top = max(highest, key=lambda prism: prism.plan.area).top
    depth = round(max(top.at(*p.centre) - p.bottom.at(*p.centre) for p in solid.prisms), 4)
    whole = Prism(solid.prisms[0].plan, top.raised(-depth), top)
    return Solid(tuple(whole.within(solid.plan))), depth


def _topping_layer(slab: Element) -> float:
    """The cast concrete among its layers, beside the thickest layer or a precast one."""
    layers = [layer for layer in slab.layers if layer.thickness]
    cast = [layer.thickness for layer in layers if layer.family == MaterialFamily.CONCRETE]
    deepest = max((layer.thickness for layer in layers), default=0.0)
    planks = any(layer.family == MaterialFamily.PRECAST for layer in layers)
    return sum(depth for depth in cast if planks or depth < deepest)


def with_toppings(structure: list[SlabPiece], finishes: list[SlabPiece]) -> list[SlabPiece]:
    """Makes a layer of concrete that covers units a part of them. Gives the other finishes."""
    index, left = Nearby([piece for piece in structure if piece.units]), []
    for finish in finishes:
        under = _topped_by(finish, index)
        for piece in under:
            structure[structure.index(piece)] = _topped(piece, finish)
        if under:
            _TOPPING.give(finish.element)
            index = Nearby([piece for piece in index.items if piece not in under])
        else:
            left.append(finish)
    return left


def _topped(piece: SlabPiece, topping: SlabPiece) -> SlabPiece:
    assert piece.units is not None
    rise, prisms = topping.high - piece.high, piece.solid.prisms
    layer = (Prism(each.plan, each.top, each.top.raised(rise)) for each in prisms)
    units = piece.units._replace(
        body=Solid((*piece.units.body.prisms, *layer)),
        topping=piece.units.topping + rise,
        topped_by=topping.element,
    )
    whole = (Prism(each.plan, each.bottom, each.top.raised(rise)) for each in prisms)
    return replace(piece, solid=Solid(tuple(whole)), units=units)


def _may_be_topping(finish: SlabPiece) -> bool:
    """A thin, level slab of concrete alone, whose role is not stated."""
    slab = finish.element
    cast = slab.family == MaterialFamily.CONCRETE and not slab.layers[1:] and not slab.given.role
    return cast and not finish.is_sloping and finish.thickness <= _THICKEST_TOPPING


def _topped_by(finish: SlabPiece, units: Nearby[SlabPiece]) -> list[SlabPiece]:
    """The bare units that a finish covers, if it lies on next to nothing else."""
    if not _may_be_topping(finish):
        return []
    near = units.at(finish.plan, finish.low - tol.FLUSH, finish.low + tol.FLUSH, reach=0)
    under = [piece for piece in near if _lies_on(finish, piece)]
    if not under:
        return []
    plan = closed(unite([piece.plan for piece in under]), _WIDEST_JOINT)
    return under if plan and share_in(finish.plan, plan) > tol.NEARLY_ALL else []


def _lies_on(finish: SlabPiece, piece: SlabPiece) -> bool:
    touches = abs(piece.high - finish.low) <= tol.FLUSH and not piece.over
    return touches and share_in(piece.plan, finish.plan) > tol.NEARLY_ALL


def fill_in(group: Sequence[SlabPiece]) -> None:
    """Makes units of the strips and small bays that are cast among many units."""
    units = sum(piece.solid.area for piece in group if piece.units)
    cast = [piece for piece in group if not piece.units]
    small = [
        piece
        for piece in cast
        if piece.solid.area < _LARGEST_INFILL or is_narrower(piece.plan, _WIDEST_INFILL)
    ]
    if len(small) == len(cast) and sum(piece.solid.area for piece in cast) < tol.HALF * units:
        for piece in cast:
            piece.units = DrawnUnits("solid", piece.solid)


def leans_on_cast(
    units: Sequence[SlabPiece], cast: Nearby[SlabPiece], members: Nearby[LineMember]
) -> bool:
    """Whether units may rest on a cast slab: they are few and near it, as a balcony is, or they
    meet it over no beam or wall."""
    plan = unite([piece.plan for piece in units])
    low, high = min(piece.low for piece in units), max(piece.high for piece in units)
    near = cast.at(plan, low - tol.BESIDE, high + tol.BESIDE, tol.WIDEST_THERMAL_BREAK)
    if not near or plan.area < tol.LARGEST_LOOSE_SLAB:
        return bool(near)
    joint = grown(plan, tol.BESIDE).intersection(unite([piece.plan for piece in near]))
    under = members.at(joint, low - tol.BESIDE, high) if joint.area else []
    bare = joint.difference(unite([grown(member.plan, tol.CLOSE) for member in under]))
    return bare.area > tol.BESIDE * tol.AT_EDGE
