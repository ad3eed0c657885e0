"""Slabs that are not checked, judged each by itself. They load what holds them."""

from ifcslab.reading.entities.element import Element
from ifcslab.reading.entities.layers import why_no_concrete_layer
from ifcslab.reading.entities.materials import (
    CONCRETES,
    METAL_DECK,
    WOOD_FLOORING,
    MaterialFamily,
    plain,
)
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.kinds import Proportions
from ifcslab.reading.structure.piece import SlabPiece, is_narrower
from ifcslab.reading.structure.precast import is_precast
from ifcslab.reading.structure.rules import Rule, first_rule
from ifcslab.reading.structure.tolerances import exceeds
from slabengine.text import Text
from slabengine.units import Dim, Quantity

LANDING = Text("It is a stair landing, not a floor.")
NOT_CONCRETE = Text("It is not made of concrete.")
_PAINTS = (
    MaterialFamily.SCREED,
    MaterialFamily.SOFT,
    MaterialFamily.MASONRY,
)  # no thick slab is made of these alone


def too_thin(piece: SlabPiece) -> Text:
    thickness = Quantity(piece.thickness, Dim.SIZE)
    return Text("At {thickness} it is too thin to be a structural slab.", thickness=thickness)


def _is_timber(slab: Element) -> bool:
    woods = [layer.name for layer in slab.layers if layer.family == MaterialFamily.TIMBER]
    structural = not all(WOOD_FLOORING.search(plain(name)) for name in woods)
    cast = any(layer.family == MaterialFamily.CONCRETE for layer in slab.layers)
    return slab.family == MaterialFamily.TIMBER or (structural and not cast)


def _may_be_concrete(piece: SlabPiece) -> bool:
    slab = piece.element
    if is_precast(slab) and not slab.given.made_of:
        return True
    painted = not slab.layers[1:] and slab.family in _PAINTS
    painted = painted and piece.thickness >= tol.THICKEST_FINISH
    return not slab.given.made_of and (
        painted or slab.family in (*CONCRETES, MaterialFamily.UNKNOWN)
    )


UNCHECKED_SLAB_RULES: tuple[Rule[SlabPiece], ...] = (
    Rule(
        "too-thick",
        "load",
        Text("It is too thick to be a slab; the model's length unit may be wrong."),
        lambda piece: piece.thickness > tol.THICKEST_SLAB,
    ),
    Rule("named-landing", "load", LANDING, lambda piece: piece.is_landing),
    Rule(
        "steel-deck",
        "load",
        Text("It is a composite slab on steel deck, which is not checked."),
        lambda piece: METAL_DECK.search(piece.element.names),
    ),
    Rule(
        "timber-floor",
        "load",
        Text("It is made of timber, which is not checked."),
        lambda piece: _is_timber(piece.element),
    ),
    Rule("not-concrete", "load", NOT_CONCRETE, lambda piece: not _may_be_concrete(piece)),
    Rule(
        "too-thin",
        "load",
        too_thin,
        lambda piece: piece.greatest_thickness < tol.THINNEST_TOPPING,
    ),
    Rule(
        "steep-slab",
        "load",
        Text("It slopes at more than 25°: it is a pitched roof or a stair, not a floor."),
        lambda piece: exceeds(piece.solid.slope, tol.STEEPEST_FLOOR),
    ),
    Rule(
        "sloping-kerb",
        "load",
        Text("It is a narrow, sloping strip such as a kerb, not a floor."),
        lambda piece: piece.is_sloping and is_narrower(piece.plan, tol.NARROWEST_RAMP),
    ),
    Rule(
        "no-concrete-layer",
        "load",
        lambda piece: why_no_concrete_layer(piece.element),
        lambda piece: not is_precast(piece.element) and why_no_concrete_layer(piece.element),
        doubt="unknown-layer",
    ),
)


def why_unchecked(piece: SlabPiece) -> Rule[SlabPiece] | None:
    given = piece.element.given
    stated = given.role or given.made_of == "concrete" or given.precast
    return None if stated else first_rule(UNCHECKED_SLAB_RULES, piece)


def may_be_floor(slab: Element) -> bool:
    """Whether the rest of a model is worth reading for the sake of this slab, or plank."""
    if slab.body is None or slab.solid.area < tol.SMALLEST_OVERLAP:
        return False
    if slab.kind == "beam":
        return Proportions(slab).is_plank
    narrow = is_narrower(slab.plan, tol.NARROWEST_FLOOR)
    return not narrow and why_unchecked(SlabPiece(slab, slab.solid)) is None
