"""Putting the settings on the floors that were read from a model."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import ifcopenshell

from ifcslab.applying import places
from ifcslab.applying.bars import stated_bars
from ifcslab.applying.cages import with_member_steel
from ifcslab.applying.construction import with_construction
from ifcslab.applying.corbels import with_stated_corbels
from ifcslab.applying.exposure import assumed_cover, with_exposure
from ifcslab.applying.footings import with_foundations
from ifcslab.applying.given_steel import stated_steel
from ifcslab.applying.joists import with_joist_weights
from ifcslab.applying.modelled_tendons import with_modelled_tendons
from ifcslab.applying.precast_connections import with_precast_connections
from ifcslab.applying.scope import USE_KEYS, Scope, identity
from ifcslab.applying.seismic import Lateral
from ifcslab.applying.sloping import with_sloping_loads
from ifcslab.applying.surface import spaces_by_floor, with_surface_loads
from ifcslab.applying.tendons import with_tendons
from ifcslab.errors import InputError
from ifcslab.guesses import GUESSES
from ifcslab.reading.reading import Reading
from ifcslab.settings.schema import Settings
from slabengine.codes import get_code
from slabengine.codes.code import Code
from slabengine.codes.rules.loading import Combination
from slabengine.model import Floor, Prestress
from slabengine.model.bars import INCH_SIZES, bar_size
from slabengine.model.seismic import Joint, Shearhead
from slabengine.text import Text
from slabengine.units import Dim, Quantity

__all__ = ["apply_settings", "bar_modes", "code_of"]


def code_of(settings: Settings) -> Code:
    """The design code, with the settings' own parameters, kind of bar and load combinations."""
    code = get_code(settings.code, **settings.code_parameters)
    if surface := settings.materials.bar_surface:
        code = replace(code, bars=code.bars.with_surface(surface))
    stated = settings.loads.stated_combinations
    gravity, seismic = ([c for c in stated if bool(c.earthquake) == e] for e in (False, True))
    if settings.lateral and not seismic:
        seismic = _with_vertical(code, settings.lateral.seismic_code().vertical_share())
    if not (gravity or seismic):
        return code
    return replace(code, loading=code.loading.with_factors(gravity, seismic))


def _with_vertical(code: Code, share: float) -> list[Combination]:
    """The seismic combinations with a share of D added, or taken away where D relieves."""
    return [
        replace(each, dead=round(each.dead + (share if each.dead >= 1 else -share), 4))
        for each in (code.loading.seismic if share else ())
    ]


def bar_modes(reading: Reading, settings: Settings) -> dict[str, Any]:
    """What to do with the modelled bars of each floor: auto, design or verify."""
    scope = Scope(reading, settings)
    return {floor.name: scope.stated(floor).get("modelled_bars", "auto") for floor in scope.floors}


def apply_settings(
    reading: Reading, ifc_files: Sequence[ifcopenshell.file], settings: Settings
) -> Reading:
    """The floors with their loads, steel, stated bars and seismic input.

    Raises ``InputError`` for an entry that matches nothing.
    """
    scope = Scope(reading, settings)
    scope.require_elements()
    scope.each(settings.floors, "floors")
    spaces, lateral = spaces_by_floor(scope, ifc_files), Lateral(scope, ifc_files)
    extras, joints, bars = places.extra_loads(scope), places.joints(scope), stated_bars(scope)

    code, steel, floors = code_of(settings), stated_steel(scope), []
    for floor in scope.floors:
        stated = scope.stated(floor)
        floor = _with_use(floor, stated, settings)
        floor = replace(floor, soft_joints=settings.analysis.soft_joints)
        floor = with_joist_weights(floor, scope)
        floor = with_surface_loads(floor, scope, spaces.get(floor.name, ()))
        floor = replace(floor, loads=(*floor.loads, *extras[floor.name]))
        floor = replace(floor, given_bars=bars.get(floor.name), given_steel=steel[floor.name])
        floor = with_exposure(floor, scope, stated)
        floor = _with_steel(floor, stated, code)
        floor = _with_connections(floor, stated, joints[floor.name])
        floors.append(lateral.put_on(_with_positions(floor, scope)))
    floors = with_tendons(floors, scope, code)
    floors, strays = with_modelled_tendons(floors, scope, ifc_files, code)
    building = replace(reading.building, floors=tuple(floors))
    building = with_precast_connections(with_stated_corbels(building, scope), scope, code)
    building = with_construction(with_sloping_loads(building, settings), scope, ifc_files)
    return replace(
        reading,
        building=with_member_steel(with_foundations(building, scope), scope, code),
        assumptions=(*reading.assumptions, *lateral.notes, *strays),
    )


def _picked(stated: Mapping[str, Any], *keys: str) -> dict[str, Any]:
    return {key: stated[key] for key in keys if key in stated}


def _with_use(floor: Floor, stated: Mapping[str, Any], settings: Settings) -> Floor:
    values = _picked(stated, "roof", *USE_KEYS)
    values.setdefault("construction_load", settings.practice.defaults.construction_load)
    if "partition_age" in values:  # to say when partitions are built is to say that there are some
        values.setdefault("fragile_partitions", True)
    floor = replace(floor, service=replace(floor.service, **values))
    if "partition_age" in values and values["partition_age"] < floor.service.loading_age:
        raise InputError(
            Text(
                'Settings: partition_age is less than the loading_age of "{floor}", which is '
                "{loading_age:g} days.",
                floor=floor.name,
                loading_age=floor.service.loading_age,
            )
        )
    guessed_roof = floor.service.roof and "roof" not in stated
    if guessed_roof and settings.loads.given("roof_live", "roof_superimposed_dead"):
        note = Text("{floor} has the loads of a roof: no floor lies over it.", floor=floor.name)
        return replace(floor, assumptions=(*floor.assumptions, note))
    return floor


def _with_steel(floor: Floor, stated: Mapping[str, Any], code: Code) -> Floor:
    steel = replace(floor.steel, fy=stated.get("fy", code.practice.defaults.fy))
    bar = stated.get("bar", code.practice.defaults.bar)
    floor = replace(
        floor,
        steel=steel,
        bar=bar,
        cover=stated.get("cover") or assumed_cover(floor, code, bar, beam=False),
        beam_cover=stated.get("beam_cover") or assumed_cover(floor, code, bar, beam=True),
    )
    thinnest = min(region.thickness for region in floor.regions)
    if "cover" in stated and floor.mean_depth(thinnest) <= 0:
        raise InputError(
            Text(
                'Settings: the cover and bar leave no depth in the slab of "{floor}".',
                floor=floor.name,
            )
        )
    defaults = {
        "fy": GUESSES["fy"].assumption(Quantity(steel.fy, Dim.STRESS)),
        "cover": Text(
            "The slab's cover is assumed to be {cover}. State cover under [reinforcement].",
            cover=Quantity(floor.cover, Dim.SIZE),
        ),
    }
    if floor.given_bars is None:
        name = bar_size(floor.bar).name
        defaults["bar"] = Text(
            "Design starts from bars of {bar}. State bar under [reinforcement].",
            bar=name if name in INCH_SIZES else Quantity(floor.bar, Dim.SIZE),
        )
    if floor.beams:
        defaults["beam_cover"] = Text(
            "The beams' cover is assumed to be {cover}. State beam_cover under [reinforcement].",
            cover=Quantity(floor.beam_cover, Dim.SIZE),
        )
    notes = (note for key, note in defaults.items() if key not in stated)
    return replace(floor, assumptions=(*floor.assumptions, *notes))


def _with_connections(floor: Floor, stated: Mapping[str, Any], joints: list[Joint]) -> Floor:
    options = _picked(stated, "shear_steel", "shear_steel_fy", "adjust_gamma_f")
    if "shearhead" in stated:
        options["shearhead"] = Shearhead(**stated["shearhead"].given())
    floor = replace(floor, connections=replace(floor.connections, joints=tuple(joints), **options))
    if tendons := stated.get("prestress"):
        along_y = tendons.precompression_y or tendons.precompression
        return replace(
            floor, prestress=Prestress(tendons.precompression, along_y, tendons.unbonded)
        )
    return floor


def _with_positions(floor: Floor, scope: Scope) -> Floor:
    elements = scope.reading.elements
    positions = tuple(
        (column.id, position)
        for column in floor.columns
        if column.id in elements
        and (position := scope.settings.for_element(*identity(elements[column.id])).position)
    )
    return (
        replace(floor, connections=replace(floor.connections, positions=positions))
        if positions
        else floor
    )
