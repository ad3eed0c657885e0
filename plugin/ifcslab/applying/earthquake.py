"""Our own lateral analysis, and its drifts and forces on the floors."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from ifcslab.applying import code_of
from ifcslab.applying.seismic import DRIFT_NOT_LISTED
from ifcslab.settings.schema import Settings
from slabengine.model import Building, Floor
from slabengine.text import Text

if TYPE_CHECKING:
    from slabengine.earthquake import EarthquakeResult

OWN_DRIFTS = Text(
    "Drifts, and seismic forces at connections and in beams, come from the lateral analysis, but "
    "for those that the settings state."
)


def earthquake_of(building: Building, settings: Settings) -> EarthquakeResult | None:
    """None without ``[lateral]``."""
    if settings.lateral is None:
        return None
    from slabengine.earthquake import analyse_earthquake  # slow to import

    options = settings.lateral.options(settings.seismic.system, settings.seismic.ductility)
    return analyse_earthquake(building, code_of(settings), options)


def shaken(building: Building, earthquake: EarthquakeResult | None) -> Building:
    """The building, with what the settings leave out of its floors' seismic input."""
    if earthquake is None:
        return building
    floors = zip(building.floors, earthquake.put_on(building).floors, strict=True)
    return replace(
        building, floors=tuple(old if new is old else _noted(new) for old, new in floors)
    )


def _noted(floor: Floor) -> Floor:
    doubts = tuple(doubt for doubt in floor.doubts if doubt != DRIFT_NOT_LISTED)
    return replace(floor, doubts=doubts, assumptions=(*floor.assumptions, OWN_DRIFTS))
