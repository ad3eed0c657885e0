"""The units of a floor's precast regions: as stated, else as drawn, else as usual."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ifcslab.errors import InputError
from ifcslab.reading.drafting.axes import FloorAxes
from ifcslab.reading.geometry.runs import StraightRun, enclosing_run
from ifcslab.reading.structure.candidate import FloorCandidate
from ifcslab.reading.structure.finishes import loaded_area
from ifcslab.reading.structure.piece import SlabPiece
from ifcslab.reading.structure.precast import cast_on_planks
from ifcslab.settings.schema.precast import PrecastSettings, StrandSettings
from slabengine.model import Concrete, SlabRegion, Strand
from slabengine.model.precast import UNIT_NAMES, Precast, Pretensioning, UnitKind, UnitSection
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

# Usual values, on the heavy side, for what neither the model nor the settings give.
_WIDTH = {"hollow_core": 1.2, "double_tee": 2.4, "joist_block": 0.7, "lattice": 2.4, "solid": 1.2}
_SOLID_SHARE = {"hollow_core": 0.65, "joist_block": 0.5, "lattice": 1.0, "solid": 1.0}
_TEE_FLANGE, _TEE_STEMS = 50 * MM, 0.12  # its depth; their share of the width
_JOIST_TOPPING, _JOIST_WIDTH, _LATTICE_PLANK = 50 * MM, 100 * MM, 50 * MM
_WIDEST_PLANK, _WIDEST_UNIT = 1.3, 3.7  # drawn solid, and with voids
_SLENDER_PLANK = 1.5
_LOW_RELAXATION = 0.9
_ASKEW = 0.1  # radians
_AS_STATED = ("width", "contact", "composite", "rough", "ties", "bearing", "load_table")
_NOTHING = PrecastSettings.model_construct()


def with_units(
    regions: Sequence[SlabRegion], candidate: FloorCandidate, axes: FloorAxes
) -> list[SlabRegion]:
    """The regions with their units. The floor is told what was assumed of them."""
    pieces: dict[str, list[SlabPiece]] = {}
    for piece in candidate.pieces:
        if piece.units:
            pieces.setdefault(piece.element.id, []).append(piece)
    cast = {piece.element.id: cast_on_planks(piece.element) for piece in candidate.pieces}
    found = []
    for region in regions:
        if own := pieces.get(region.id):
            piece = max(own, key=lambda each: (axes.shape(each.plan) & region.outline).area)
            units = _units(piece, axes)
            candidate.assumptions += _notes(piece, units)
            region = replace(region, precast=units, kind="slab", ribs=None)
        elif 0 < (layer := cast.get(region.id, 0.0)) < region.thickness:
            depth, concrete = region.thickness - layer, region.concrete
            weight = depth * concrete.unit_weight
            planks = Precast("lattice", depth, weight, topping=layer, topping_concrete=concrete)
            region = replace(region, planks=planks)
        found.append(region)
    return found


def _units(piece: SlabPiece, axes: FloorAxes) -> Precast:
    assert piece.units is not None
    element, drawn = piece.element, piece.units
    stated = element.given.precast or _NOTHING
    kind = stated.kind or drawn.kind
    depth, topping = _depths(piece, kind, stated)
    plan = axes.shape(piece.plan)
    run = _single_unit(piece, enclosing_run(plan), kind)
    units = Precast(
        kind,
        depth,
        stated.weight or _solid_depth(piece, kind, depth) * element.concrete.unit_weight,
        round(run.width, 2) if run else _WIDTH[kind],
        _angle(stated, run),
        topping,
        _topping_concrete(piece, stated),
        contact=_JOIST_WIDTH if kind == "joist_block" else None,
        plan=loaded_area(plan),
        single=run is not None,
        section=UnitSection(**stated.section.given()) if stated.section else None,
        strands=_strands(stated.strands) if stated.strands else None,
    )
    units = replace(units, **stated.given(*_AS_STATED))
    _require_fitting(units, element.name or element.id)
    return units


def _single_unit(piece: SlabPiece, run: StraightRun, kind: UnitKind) -> StraightRun | None:
    """The run of its plan, if that has the shape of one unit."""
    assert piece.units is not None
    stated = piece.element.given.precast or _NOTHING
    if kind == "joist_block" or (kind == "solid" and stated.kind is None):
        return None
    widest = _WIDEST_PLANK if piece.units.solid_depth is None else _WIDEST_UNIT
    return run if run.width <= widest and run.length >= _SLENDER_PLANK * run.width else None


def _angle(stated: PrecastSettings, run: StraightRun | None) -> float | None:
    """From just under zero to under a half turn, so that parallel units agree."""
    if stated.span:
        return 0.0 if stated.span == "x" else math.pi / 2
    if run is None:
        return None
    angle = math.atan2(run.end[1] - run.start[1], run.end[0] - run.start[0])
    return round((angle + _ASKEW) % math.pi - _ASKEW, 5) + 0.0


def _topping_concrete(piece: SlabPiece, stated: PrecastSettings) -> Concrete:
    """That of its own element; else no stronger than ordinary concrete."""
    own = piece.units.topped_by if piece.units else None
    concrete = (own or piece.element).concrete
    usual = concrete.fc if own else min(concrete.fc, Concrete().fc)
    return replace(concrete, fc=stated.topping_fc or usual, modulus=None)


def _depths(piece: SlabPiece, kind: UnitKind, stated: PrecastSettings) -> tuple[float, float]:
    """Of the units and of their topping. That of joists and of lattice planks is always a part of
    what is drawn; one that is stated for other units lies on it."""
    assert piece.units is not None
    whole, drawn = piece.thickness - piece.over - piece.under, piece.units.topping
    plank = stated.depth or (_LATTICE_PLANK if whole > 2 * _LATTICE_PLANK else whole)
    usual = {"joist_block": _JOIST_TOPPING, "lattice": whole - plank}
    topping = stated.topping if stated.topping is not None else drawn or usual.get(kind, 0.0)
    within = kind in usual and plank < whole  # a bare plank has its stated topping on it
    depth = stated.depth or whole - (topping if within else drawn)
    return round(depth, 4), round(max(topping, 0.0), 4)


def _solid_depth(piece: SlabPiece, kind: UnitKind, depth: float) -> float:
    """The depth of a solid slab that weighs as much as the units."""
    assert piece.units is not None
    stated = piece.element.given.precast or _NOTHING
    if stated.section and stated.width and kind in ("hollow_core", "double_tee"):
        return stated.section.area / stated.width
    if piece.units.solid_depth is not None:
        return piece.units.solid_depth
    if kind == "double_tee":
        return _TEE_FLANGE + _TEE_STEMS * (depth - _TEE_FLANGE)
    return _SOLID_SHARE[kind] * depth


def _strands(stated: StrandSettings) -> Pretensioning:
    sizes = stated.given("area", "diameter", "fpu")
    if stated.fpu:
        sizes["fpy"] = _LOW_RELAXATION * stated.fpu
    system = stated.given("jacking", "losses", "fci")
    return Pretensioning(stated.count, stated.height, Strand(**sizes), **system)


def _require_fitting(units: Precast, name: str) -> None:
    section = units.section
    depth = section.depth if section and section.depth else units.depth
    if fault := _fault_of(units, depth):
        raise InputError(
            Text(
                'Settings: the precast units of "{name}", {depth} deep, cannot be built: {fault}.',
                name=name,
                depth=Quantity(depth, Dim.SIZE),
                fault=fault,
            )
        )


def _fault_of(units: Precast, depth: float) -> Text | None:
    """Why units whose section is so deep cannot be built."""
    if units.depth <= 0:
        return Text("the topping leaves no depth for the units")
    if (section := units.section) is None:
        return None
    if not (section.centroid < depth and section.area <= 1.01 * units.width * depth):
        return Text("the section does not fit in its width and depth")
    if section.inertia > section.area * section.centroid * (depth - section.centroid):
        return Text("no section of that area and depth has so much inertia")
    if units.strands and units.strands.height >= section.centroid:
        return Text("the strands' height is not under the section's centroid")
    return None


def _notes(piece: SlabPiece, units: Precast) -> Iterator[Text]:
    stated = piece.element.given.precast or _NOTHING
    yield Text(
        "{kind}, {depth} deep, weigh {weight} without a topping: {source}.",
        kind=UNIT_NAMES[units.kind],
        depth=Quantity(units.depth, Dim.SIZE),
        weight=Quantity(round(units.weight, 2), Dim.PRESSURE),
        source=_source(piece, units.kind, stated),
    )
    if not units.topping:
        yield Text("The precast units have no topping. State any as topping under precast.")
    else:
        yield Text(
            "The units have a topping of {depth} and {fc}, which weighs {weight}.",
            depth=Quantity(units.topping, Dim.SIZE),
            fc=Quantity(units.topping_concrete.fc, Dim.STRESS),
            weight=Quantity(round(units.self_weight - units.weight, 2), Dim.PRESSURE),
        )
    if units.kind == "joist_block" and not (stated.width and stated.contact):
        yield Text(
            "The joists are taken as {width} wide, at {spacing}.",
            width=Quantity(units.contact or 0.0, Dim.SIZE),
            spacing=Quantity(units.width, Dim.SIZE),
        )
    if strands := units.strands:
        yield Text(
            "The units' strands are of {fpu}, jacked to {jacking} of that, and lose {losses} % "
            "in all. They are straight and bonded from end to end.",
            fpu=Quantity(strands.strand.fpu, Dim.STRESS),
            jacking=strands.jacking,
            losses=round(100 * strands.losses),
        )


def _source(piece: SlabPiece, kind: UnitKind, stated: PrecastSettings) -> Text:
    assert piece.units is not None
    if stated.weight:
        return Text("as stated")
    if stated.section and kind in ("hollow_core", "double_tee"):
        return Text("from the stated section, without the grout in the joints")
    if piece.units.solid_depth is not None:
        return Text("from their bodies in the model, voids deducted")
    if _SOLID_SHARE.get(kind) == 1.0:
        return Text("as solid concrete")
    return Text("a usual value, since the model shows no voids; state weight under precast")
