"""A floor as the engine's floor, in its own axes."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.reading import floor_doubts
from ifcslab.reading.drafting.axes import FloorAxes, snapped, snapped_shape
from ifcslab.reading.drafting.members import Storeys, beams_of, column_of, walls_of
from ifcslab.reading.drafting.openings import openings_of
from ifcslab.reading.drafting.precast import with_units
from ifcslab.reading.drafting.regions import regions_of
from ifcslab.reading.entities.element import Element
from ifcslab.reading.entities.materials import RIBBED, MaterialFamily
from ifcslab.reading.entities.sites import Level, zero_of
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import polygons, share_in, unite
from ifcslab.reading.geometry.prisms import Solid
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.candidate import FloorCandidate
from ifcslab.reading.structure.piece import SlabPiece
from slabengine.model import AreaLoad, Floor, LineLoad, Load, Material, Serviceability, SlabRegion
from slabengine.text import Text

_AT_STOREY = 0.4  # a floor this near to a storey's level takes its name
_FARTHEST_OVERHANG = 8.0  # beyond the hull of the supports
_FARTHEST_CENTRE = 1.0  # of a slab, from the one or two columns that it balances on
_LARGEST_BALCONY = 25.0  # m²
_HANGS_OVER, _HANGS_UNDER = 0.3, 0.5  # a balcony may hang from a floor within these steps
_FIRST_COVERS, _MOST_COVERS = 3, 60  # the slabs above a floor that are tried alone, and together
_WIDEST_BAND = 1.5  # of solid slab, in a ribbed one
_LIGHT = (Material.STEEL, Material.OTHER)
_DEEP_LAYERS = (
    MaterialFamily.SCREED,
    MaterialFamily.INSULATION,
    MaterialFamily.MASONRY,
    MaterialFamily.TIMBER,
    MaterialFamily.AIR,
)


def storey_of(candidate: FloorCandidate, levels: Sequence[Level]) -> str:
    """The storey at the floor's level, or else the one that holds its slab."""
    own = candidate.main.element.storey
    near = [level for level in levels if abs(level.z - candidate.elevation) < _AT_STOREY]
    if not near or any(level.name == own for level in near):
        return own
    return min(near, key=lambda level: abs(level.z - candidate.elevation)).name


def floor_names(
    candidates: Sequence[FloorCandidate], storeys: Sequence[str], levels: Sequence[Level]
) -> list[str]:
    """Its storey's name, with its height if it is off that level, and a number if needed."""
    zero = zero_of(levels)
    heights = [round(candidate.elevation - zero, 2) + 0.0 for candidate in candidates]
    own = {level.name: level.z - zero for level in levels}
    usual: dict[str, float] = {}
    for storey, height in sorted(
        zip(storeys, heights, strict=True), key=lambda pair: abs(pair[1] - own.get(pair[0], 0.0))
    ):
        usual.setdefault(storey, height)
    names, seen = [], Counter[str]()
    for storey, height in zip(storeys, heights, strict=True):
        plain = storey.strip() and usual[storey] == height
        name = storey if plain else f"{storey} {height:+.2f}".strip()
        seen[name] += 1
        while (unique := name if seen[name] == 1 else f"{name} ({seen[name]})") in names:
            seen[name] += 1
        names.append(unique)
    return names


def floor_of(
    candidate: FloorCandidate, name: str, axes: FloorAxes, storeys: Storeys, covers: Nearby[Solid]
) -> Floor:
    """``covers`` holds the slabs and roofs of the building.

    Where the geometry cannot be resolved, the floor is only its slabs' outlines, and a refusal.
    """
    with candidate.guarded():
        return _drafted(candidate, name, axes, storeys, covers)
    regions = tuple(
        SlabRegion(piece.element.id, outline, piece.thickness)
        for piece in candidate.pieces
        for outline in polygons(axes.shape(piece.plan))
    )
    return Floor(
        name,
        regions,
        elevation=candidate.elevation,
        placement=axes.placement,
        refusal=candidate.refusal,
    )


def with_hangers_noted(
    candidates: Sequence[FloorCandidate], floors: Sequence[Floor]
) -> list[Floor]:
    """Puts a floor in doubt where a small slab that lacks supports may hang from it."""
    drafted, index = dict(zip(candidates, floors, strict=True)), Nearby(candidates)
    for candidate, floor in zip(candidates, floors, strict=True):
        if floor.refusal and candidate.plan.area < _LARGEST_BALCONY:
            doubt = floor_doubts.hanging_slab(floor.name)
            for host in index.at(
                candidate.plan, candidate.low - _HANGS_OVER, candidate.high + _HANGS_UNDER
            ):
                if not (other := drafted[host]).refusal:
                    drafted[host] = replace(other, doubts=(*other.doubts, doubt))
    return list(drafted.values())


def _drafted(
    candidate: FloorCandidate, name: str, axes: FloorAxes, storeys: Storeys, covers: Nearby[Solid]
) -> Floor:
    regions = with_units(regions_of(candidate, axes), candidate, axes)
    columns = sorted(
        (column_of(p, axes, storeys) for p in candidate.columns), key=lambda c: snapped(c.centre)
    )
    _take_lone_wall_as_concrete(candidate)
    _doubt_unknown_slabs(candidate)
    walls = walls_of(candidate, axes, storeys)
    floor = Floor(
        name,
        tuple(regions),
        tuple(columns),
        tuple(walls),
        elevation=candidate.elevation,
        placement=axes.placement,
    )
    beams = beams_of(candidate, axes, floor)
    supports = [column.outline for column in columns] + [wall.outline for wall in walls]
    hull = shapely.GeometryCollection(supports).convex_hull
    continued = sum(column.above is not None for column in columns) > len(columns) / 2
    doubts = [*candidate.doubts, *_missing_ribs(candidate, regions), *_unmeasured_layers(candidate)]
    doubts += [doubt for piece in candidate.pieces for doubt in piece.element.doubts]
    return replace(
        floor,
        beams=tuple(beams),
        openings=tuple(openings_of(candidate, axes, regions, hull)),
        loads=tuple(_local(load, axes) for load in candidate.loads),
        service=Serviceability(
            fragile_partitions=candidate.carries_partitions,
            roof=not continued and not _is_covered(candidate, covers),
        ),
        assumptions=tuple(dict.fromkeys([*_material_notes(candidate), *candidate.assumptions])),
        refusal=candidate.refusal or _missing_supports(floor, hull),
        doubts=tuple(dict.fromkeys(doubts)),
    )


def _take_lone_wall_as_concrete(candidate: FloorCandidate) -> None:
    """A floor's only support, if a wall of no material, is concrete: nothing else could hold it."""
    walls = {support.wall for support in candidate.walls}
    if len(walls) == 1 and not candidate.columns and not candidate.on_other_floors:
        element = walls.pop().element
        if element.family == MaterialFamily.UNKNOWN and not element.given.made_of:
            element.family = MaterialFamily.CONCRETE
            candidate.assumptions.append(
                Text(
                    "The only wall that holds this floor has no material, and is taken as concrete."
                )
            )


def _doubt_unknown_slabs(candidate: FloorCandidate) -> None:
    """A slab of no material is taken as concrete. On steel or timber, that is doubtful."""
    if candidate.main.element.family == MaterialFamily.UNKNOWN and not _on_heavy_supports(
        candidate
    ):
        for piece in candidate.pieces:
            if piece.element.family == MaterialFamily.UNKNOWN:
                piece.element.doubted |= {"unknown-slab"}


def _on_heavy_supports(candidate: FloorCandidate) -> bool:
    """Whether it rests mainly on concrete or masonry."""
    frame = _frame_of(candidate)
    walls = [each.run for each in candidate.walls if each.wall.element.material not in _LIGHT]
    if not frame:
        return bool(walls)
    walled = sum(run.length for run in walls) > tol.SOME * candidate.plan.length
    return walled or sum(each.material not in _LIGHT for each in frame) > len(frame) / 2


def _frame_of(candidate: FloorCandidate) -> list[Element]:
    """Its columns and beams."""
    columns = [support.column.element for support in candidate.columns]
    return columns + [beam.element for beam in candidate.beams]


def _missing_supports(floor: Floor, supports: BaseGeometry) -> Text | None:
    """A slab that reaches this far beyond all its supports was exported without some of them."""
    few = not floor.walls and len(floor.columns) < 3
    tips = few and not supports.dwithin(floor.outline.centroid, _FARTHEST_CENTRE)
    if tips or share_in(floor.outline, supports.buffer(_FARTHEST_OVERHANG)) < tol.NEARLY_ALL:
        return Text(
            "The model lacks the columns or walls that hold this floor. Add the file that has "
            'them, or give the slab the role "ground" if it lies on the ground.'
        )
    return None


def _missing_ribs(candidate: FloorCandidate, regions: Sequence[SlabRegion]) -> list[Text]:
    """Slabs whose name or layers say that they are ribbed, and in which no rib was found.

    Beside ribbed slabs, a drop or a narrow band of that name is one of their solid parts.
    """
    ribbed = {region.id for region in regions if region.ribs}
    solid_panels = {region.id for region in regions if _is_panel(region)} - ribbed
    return [
        floor_doubts.DRAWN_SOLID
        for piece in candidate.pieces
        if _is_called_ribbed(piece) and (not ribbed or piece.element.id in solid_panels)
    ]


def _is_panel(region: SlabRegion) -> bool:
    """Neither a drop nor a narrow band."""
    return region.kind == "slab" and not region.outline.buffer(-_WIDEST_BAND / 2).is_empty


def _is_called_ribbed(piece: SlabPiece) -> bool:
    """By its name or layers, unless it is precast or its role is stated."""
    if piece.element.given.role or piece.units:
        return False
    return bool(piece.filled or RIBBED.search(piece.element.core_names))


def _unmeasured_layers(candidate: FloorCandidate) -> list[Text]:
    """Slabs of several materials, with nothing to tell how much of their depth is concrete."""
    return [
        floor_doubts.unmeasured_layers(slab.name or slab.id)
        for slab in (piece.element for piece in candidate.pieces)
        if not slab.given.role and not slab.given.made_of and _lacks_depths(slab)
    ]


def _lacks_depths(slab: Element) -> bool:
    if len(slab.layers) < 2 or any(layer.thickness for layer in slab.layers):
        return False
    return any(layer.family in _DEEP_LAYERS for layer in slab.layers)


def _is_covered(candidate: FloorCandidate, covers: Nearby[Solid]) -> bool:
    """Whether slabs or roofs lie over half of a floor, which is then no roof itself."""
    plan, level = candidate.plan, candidate.elevation
    above = covers.at(plan, level + tol.CLEAR_OF_FLOOR, math.inf, reach=0)
    above = sorted((s for s in above if s.low > level - tol.BEDDING), key=lambda s: s.low)
    plans = [solid.plan for solid in above[:_MOST_COVERS]]
    if any(share_in(plan, cover) > tol.HALF for cover in plans[:_FIRST_COVERS]):
        return True
    return bool(plans) and share_in(plan, unite(plans)) > tol.HALF


def _material_notes(candidate: FloorCandidate) -> list[Text]:
    slabs, frame = [piece.element for piece in candidate.pieces], _frame_of(candidate)
    members = frame + [support.wall.element for support in candidate.walls]
    notes: list[Text] = []
    for element in slabs + [each for each in members if each.material == Material.CONCRETE]:
        notes += element.notes
    if _has_unknown_material(slabs, frame):
        notes.append(Text("Slabs, beams and columns of no known material are taken as concrete."))
    if any(each.family == MaterialFamily.PRECAST for each in members):
        notes.append(Text("Precast beams, columns and walls are taken as cast with the slab."))
    return notes


def _has_unknown_material(slabs: list[Element], frame: list[Element]) -> bool:
    if any(each.family == MaterialFamily.UNKNOWN and not each.given.made_of for each in frame):
        return True
    return any(
        slab.family not in (MaterialFamily.CONCRETE, MaterialFamily.PRECAST) for slab in slabs
    )


def _local(load: Load, axes: FloorAxes) -> Load:
    to_local = axes.placement.to_local
    if isinstance(load, LineLoad):
        return replace(load, start=snapped(to_local(*load.start)), end=snapped(to_local(*load.end)))
    if isinstance(load, AreaLoad):
        return replace(load, outline=load.outline and snapped_shape(axes.shape(load.outline)))
    footprint = load.footprint and snapped_shape(axes.shape(load.footprint))
    return replace(load, at=snapped(to_local(*load.at)), footprint=footprint)
