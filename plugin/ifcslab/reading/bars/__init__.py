"""Finds the bars that are modelled in each floor and in the other members, to be verified."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal

import ifcopenshell

from ifcslab.reading.bars.columns import column_cages, concrete_uprights
from ifcslab.reading.bars.finding import FoundBars, find_bars
from ifcslab.reading.bars.footings import with_dowels
from ifcslab.reading.bars.members import footing_cages, wall_cages, with_corbel_bars
from ifcslab.reading.bars.sloping import with_sloping_bars
from ifcslab.reading.reading import Reading
from slabengine.model import Building, Floor
from slabengine.model.bars import GivenBars
from slabengine.text import Text

Mode = Literal["auto", "design", "verify"]
ENOUGH = 0.5  # bars under this share of a floor make it a verified one
NEARLY_ALL = 0.9


def with_modelled_bars(
    reading: Reading,
    ifc_files: Sequence[ifcopenshell.file],
    mode: Mode | Mapping[str, Mode] = "auto",
) -> Reading:
    """The floors with their modelled bars. A floor that has stated bars keeps those.

    ``mode``, for all floors or by name: ``auto`` verifies a floor that its bars cover, ``verify``
    takes whatever bars there are, and ``design`` ignores them.
    """
    floors = reading.building.floors
    not_designed = [floor for floor in floors if _mode_of(floor, mode) != "design"]
    if floors and not not_designed:
        return reading
    open_to_bars = {floor.name for floor in not_designed if floor.given_bars is None}
    found = find_bars(ifc_files)
    building = _with_cages(reading.building, found, not_designed)
    floors = tuple(
        _with_bars(_with_steel(floor, found), found, _mode_of(floor, mode))
        if floor.name in open_to_bars
        else floor
        for floor in floors
    )
    notes = (*reading.assumptions, *(_unread_notes(found) if open_to_bars else ()))
    return replace(reading, building=replace(building, floors=floors), assumptions=notes)


def _mode_of(floor: Floor, mode: Mode | Mapping[str, Mode]) -> Mode:
    return mode if isinstance(mode, str) else mode.get(floor.name, "auto")


def _unread_notes(found: FoundBars) -> Iterator[Text]:
    if found.unread:
        yield Text.plural(
            "{count} reinforcing element has no axis or diameter that can be read, and "
            "is not counted.",
            "{count} reinforcing elements have no axis or diameter that can be read, and "
            "are not counted.",
            count=found.unread,
        )


def _with_cages(building: Building, found: FoundBars, floors: Sequence[Floor]) -> Building:
    """Columns and walls follow the floor that they hold."""
    if not found.any:
        return building
    uprights = concrete_uprights(building, floors)
    columns, walls = ([x for x in uprights if x[0].kind == kind] for kind in ("column", "wall"))
    cages = (
        *column_cages(found, columns),
        *wall_cages(building, found, walls),
        *footing_cages(building, found),
        *building.cages,
    )
    parts = with_dowels(with_corbel_bars(building.parts, found), found)
    return replace(building, cages=cages, parts=with_sloping_bars(parts, found))


def _with_steel(floor: Floor, found: FoundBars) -> Floor:
    """With the bars of its beams and its punching reinforcement, however much its slab has."""
    in_beams, punching = found.in_beams(floor), found.against_punching(floor)
    if not in_beams and not punching:
        return floor
    return replace(
        floor, given_steel=replace(floor.given_steel, in_beams=in_beams, punching=punching)
    )


def _with_bars(floor: Floor, found: FoundBars, mode: Mode) -> Floor:
    bars, covered = found.in_slab(floor)
    if not bars:
        if mode == "auto":
            return floor
        doubt = Text(
            "The floor is to be verified, but no bars are modelled in its slab. Model them, or "
            "state them in the settings."
        )
        return replace(floor, doubts=(*floor.doubts, doubt))
    percent = round(100 * covered)
    if mode == "auto" and covered < ENOUGH:
        note = Text(
            "Bars are modelled in only {percent} % of the slab, so they were ignored and the floor "
            'was designed. Set modelled_bars = "verify" to check it with them.',
            percent=percent,
        )
        return replace(floor, assumptions=(*floor.assumptions, note))
    notes = floor.assumptions
    if covered < NEARLY_ALL:
        notes += (
            Text(
                "Bars are modelled in {percent} % of the slab; the rest is taken to have none.",
                percent=percent,
            ),
        )
    return replace(floor, given_bars=GivenBars(modelled=bars), assumptions=notes)
