"""Live and superimposed dead load: by building, roof, floor, slab and space, in rising rank."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import ifcopenshell
import shapely
from shapely import MultiPolygon, Polygon

from ifcslab.applying.scope import Scope, identity, none_together, require_names
from ifcslab.guesses import GUESSES
from ifcslab.reading.reading import Space
from ifcslab.settings.schema import Settings
from ifcslab.settings.schema.loads import KnownOccupancy, SurfaceLoadSettings
from slabengine.codes.rules.practice import Defaults, PracticeProvisions
from slabengine.model import AreaLoad, Floor
from slabengine.model.loads import Use
from slabengine.text import Text
from slabengine.units import Dim, Quantity

SLIVER = 1e-3  # m²

Shape = Polygon | MultiPolygon


class SurfacePressure(NamedTuple):
    """A pressure that replaces those of lower rank inside its outline, or everywhere."""

    pressure: float
    outline: Shape | None = None
    assumption: Text | None = None
    use: Use | None = None  # of a live load that may be reduced for area
    sustained: float | None = None  # the share of a live load that stays, by its occupancy


class _RoofLoads(SurfaceLoadSettings):
    """Those that ``[loads]`` gives to roofs."""


def polygons(shape: shapely.geometry.base.BaseGeometry) -> Shape:
    """The part of a shape that has an area."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    kept = [part for part in parts if isinstance(part, Polygon) and part.area > SLIVER]
    return kept[0] if len(kept) == 1 else MultiPolygon(kept)


def spaces_by_floor(scope: Scope, ifc_files: Sequence[ifcopenshell.file]) -> dict[str, list[Space]]:
    """The spaces on each floor, read only if the settings speak of any."""
    if not scope.settings.spaces:
        return {}
    from ifcslab.reading.spaces import spaces_on

    found = {floor.name: list(spaces_on(floor, ifc_files)) for floor in scope.floors}
    spaces = [(space, scope.storey(floor)) for floor in scope.floors for space in found[floor.name]]
    known = {
        "global_id": [space.global_id for space, _ in spaces],
        "name": [name for space, _ in spaces for name in (space.long_name, space.name)],
        "storey": [storey for _, storey in spaces],
    }
    for number, entry in enumerate(scope.settings.spaces, 1):
        label = f"spaces[{number}], among the spaces on suspended floors,"
        require_names(label, entry, known)
        if not any(entry.fits(s.global_id, s.name, s.long_name, storey) for s, storey in spaces):
            raise none_together(label, entry, Text("space"))
    return found


def with_surface_loads(floor: Floor, scope: Scope, spaces: Sequence[Space]) -> Floor:
    settings = scope.settings
    loads, defaults = settings.loads, settings.practice.defaults
    ranked: list[tuple[SurfaceLoadSettings, Shape | None]] = [(loads, None)]
    if floor.service.roof:
        roof = {"live": loads.roof_live, "superimposed_dead": loads.roof_superimposed_dead}
        ranked.append((_RoofLoads.model_construct(None, **roof), None))
    ranked += [(entry, None) for entry in settings.floors if scope.selects(entry, floor)]
    ranked += [*_on_slabs(floor, scope), *_in_spaces(floor, scope, spaces)]

    dead = [_default_dead(floor, defaults)]
    dead += [
        SurfacePressure(s.superimposed_dead, at)
        for s, at in ranked
        if s.superimposed_dead is not None
    ]
    guess = GUESSES["live"].assumption(Quantity(defaults.live, Dim.PRESSURE))
    stated = scope.stated(floor)
    reduce = bool(stated.get("live_reduction"))
    live = [SurfacePressure(defaults.live, None, guess)]
    live += [
        _live(s, at, settings, reduce)
        for s, at in ranked
        if s.live is not None or s.occupancy is not None
    ]
    dead, live = _uppermost(dead, floor), _uppermost(live, floor)
    if "sustained_live_share" not in stated:
        floor = _with_sustained_share(floor, live)
    return replace(
        floor,
        loads=(*_as_loads(dead, live), *floor.loads),
        assumptions=(
            *(layer.assumption for layer in (*live, *dead) if layer.assumption),
            *floor.assumptions,
        ),
    )


def _with_sustained_share(floor: Floor, live: list[SurfacePressure]) -> Floor:
    """The largest share among the floor's occupancies."""
    usual = floor.service.sustained_live_share
    shares = (usual if layer.sustained is None else layer.sustained for layer in live)
    share = max(shares, default=usual)
    return replace(floor, service=replace(floor.service, sustained_live_share=share))


def _default_dead(floor: Floor, defaults: Defaults) -> SurfacePressure:
    laid = [load for load in floor.loads if isinstance(load, AreaLoad)]
    # A finish that weighs less than the allowance that it would replace does not replace it.
    spared = defaults.superimposed_dead - defaults.dead_beside_finishes
    finishes = [load.outline for load in laid if load.outline and load.dead >= spared]
    finished = finishes and shapely.union_all(finishes).area > 0.75 * floor.outline.area
    pressure = defaults.dead_beside_finishes if finished else defaults.superimposed_dead
    note = GUESSES["superimposed_dead"].assumption(Quantity(pressure, Dim.PRESSURE))
    return SurfacePressure(pressure, None, note)


def _live(
    surface: SurfaceLoadSettings, outline: Shape | None, settings: Settings, reduce: bool
) -> SurfacePressure:
    if surface.occupancy is None:
        use: Use | None = "roof" if isinstance(surface, _RoofLoads) else None
        found, note = KnownOccupancy(surface.live or 0.0, use, "settings"), None
    else:
        found = settings.loads.occupancy_of(surface.occupancy, settings.practice)
        note = _occupancy_note(surface.occupancy, found, settings.practice)
    if not (reduce and found.load):
        return SurfacePressure(found.load, outline, note, None, found.sustained)
    if found.use is None:
        note = Text(
            "For its reduction, the live load of {load} is taken not to be of assembly, parking, "
            "storage or a roof. If it is, give it by its occupancy.",
            load=Quantity(found.load, Dim.PRESSURE),
        )
    return SurfacePressure(found.load, outline, note, found.use or "ordinary", found.sustained)


def _occupancy_note(name: str, found: KnownOccupancy, practice: PracticeProvisions) -> Text | None:
    load = Quantity(found.load, Dim.PRESSURE)
    if found.source == "code":
        return Text(
            "The live load of the occupancy {occupancy} is {load}, by {clause}. State another "
            "under [loads.occupancies].",
            occupancy=name,
            load=load,
            clause=practice.source("occupancy"),
        )
    if found.source == "asce":
        return Text(
            "The live load of the occupancy {occupancy} is assumed to be {load}, as in ASCE 7. "
            "State your own code's under [loads.occupancies].",
            occupancy=name,
            load=load,
        )
    return None


def _on_slabs(floor: Floor, scope: Scope) -> Iterable[tuple[SurfaceLoadSettings, Shape]]:
    elements = scope.reading.elements
    for entry in scope.settings.elements:
        if entry.given(*SurfaceLoadSettings.model_fields):
            chosen = {
                s for s in floor.slab_ids if s in elements and entry.fits(*identity(elements[s]))
            }
            outlines = [region.outline for region in floor.regions if region.id in chosen]
            yield entry, polygons(shapely.union_all(outlines))


def _in_spaces(
    floor: Floor, scope: Scope, spaces: Sequence[Space]
) -> Iterable[tuple[SurfaceLoadSettings, Shape]]:
    storey = scope.storey(floor)
    for entry in scope.settings.spaces:
        chosen = [s.outline for s in spaces if entry.fits(s.global_id, s.name, s.long_name, storey)]
        yield entry, polygons(shapely.union_all(chosen))


def _uppermost(layers: list[SurfacePressure], floor: Floor) -> list[SurfacePressure]:
    """The pressures cut so that none overlap: where two do, the later one holds."""
    shown: list[SurfacePressure] = []
    left = floor.outline
    for layer in reversed(layers):
        if layer.outline is None:
            return [*shown, layer._replace(outline=left if shown else None)]
        if (part := polygons(left.intersection(layer.outline))).area:
            left = polygons(left.difference(part))
            if left.is_empty and not shown:
                return [layer._replace(outline=None)]
            shown.append(layer._replace(outline=part))
        if left.is_empty:
            break
    return shown


def _as_loads(dead: list[SurfacePressure], live: list[SurfacePressure]) -> list[AreaLoad]:
    """One load for what covers the whole floor, and one for each part."""
    whole = AreaLoad(source="settings")
    parts = []
    for pressure, outline, *_ in dead:
        if outline is None:
            whole = replace(whole, dead=pressure)
        elif pressure:
            parts.append(AreaLoad(pressure, 0.0, outline, "settings"))
    for pressure, outline, _, use, _ in live:
        if outline is None:
            whole = replace(whole, live=pressure, reducible=use)
        elif pressure:
            parts.append(AreaLoad(0.0, pressure, outline, "settings", reducible=use))
    return [whole, *parts]
