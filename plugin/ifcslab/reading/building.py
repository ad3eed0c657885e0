"""From IFC files to a building: solids, then roles, then floors and what joins them."""

from collections.abc import Sequence
from dataclasses import replace

import ifcopenshell

from ifcslab.reading.corbels import corbels_of
from ifcslab.reading.doubtful import doubtful_readings
from ifcslab.reading.drafting.axes import axes_of
from ifcslab.reading.drafting.concrete_members import concrete_members, piles_among
from ifcslab.reading.drafting.floors import floor_names, floor_of, storey_of, with_hangers_noted
from ifcslab.reading.drafting.members import Storeys
from ifcslab.reading.drafting.shafts import shaft_doubts
from ifcslab.reading.drafting.sloping import sloping_slabs
from ifcslab.reading.drafting.under_no_floor import members_under_no_floor
from ifcslab.reading.drafting.uprights import uprights_of
from ifcslab.reading.drafting.wall_panels import wall_panels_of
from ifcslab.reading.entities.elements import collect
from ifcslab.reading.entities.sites import grids_of, levels_of, zero_of
from ifcslab.reading.footings import footings_of
from ifcslab.reading.reading import Reading
from ifcslab.reading.roles import assign_roles, general_assumptions, infos_of, skipped_slabs
from ifcslab.reading.structure.slab_rules import may_be_floor
from ifcslab.reading.structure.structure import Structure
from ifcslab.reading.structure.unread import unread_slabs
from ifcslab.settings import Settings
from slabengine.model import Building


def read_building(ifc_files: Sequence[ifcopenshell.file], settings: Settings) -> Reading:
    """Read files that share their coordinates as one building."""
    elements = collect(ifc_files, settings, may_be_floor)
    levels = levels_of(ifc_files)
    structure = Structure(elements, levels)
    candidates = structure.floors
    storeys = [storey_of(candidate, levels) for candidate in candidates]
    names = dict(zip(candidates, floor_names(candidates, storeys, levels), strict=True))
    placed = {candidate: (name, axes_of(candidate)) for candidate, name in names.items()}
    heights = Storeys(structure.slabs, structure.bearing_walls)
    floors = [floor_of(each, *placed[each], heights, structure.covers) for each in candidates]
    floors = with_hangers_noted(candidates, floors)
    uprights = uprights_of(structure.load_paths, placed, unread_slabs(elements, levels))
    assign_roles(elements, floors, uprights)
    building = Building(tuple(floors), tuple(uprights), wall_panels_of(structure.load_paths))
    piles = piles_among(elements, zero_of(levels))
    others = members_under_no_floor(structure.load_paths, heights, building.members, piles)
    members = (*building.members, *others)
    doubts = tuple(shaft_doubts(members, structure.load_paths.carriers, elements))
    footings = footings_of(elements, structure.load_paths, ifc_files)
    building = replace(building, parts=(*building.parts, *footings))
    corbels = corbels_of(structure.load_paths, candidates)
    building = replace(building, parts=(*building.parts, *corbels))
    sloping = sloping_slabs(candidates, structure.load_paths)
    building = replace(building, parts=(*building.parts, *sloping))
    return Reading(
        replace(building, under_no_floor=others, shaft_doubts=doubts),
        skipped_slabs(elements, floors),
        general_assumptions(elements) if floors else (),
        infos_of(elements),
        dict(zip(names.values(), storeys, strict=True)),
        grids_of(ifc_files),
        doubtful_readings(elements, names, uprights),
        concrete_members=concrete_members(elements, piles),
    )
