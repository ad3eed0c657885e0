"""The loads, cover and bars that the settings give to stairs and pitched roofs."""

from dataclasses import replace

from ifcslab.reading.structure.tolerances import ROOF_LIVE
from ifcslab.settings.schema import Settings
from slabengine.model import Building
from slabengine.model.sloping import SlopingSlab
from slabengine.text import Text
from slabengine.units import Dim, Quantity


def with_sloping_loads(building: Building, settings: Settings) -> Building:
    parts = (_loaded(x, settings) if isinstance(x, SlopingSlab) else x for x in building.parts)
    return replace(building, parts=tuple(parts))


def _loaded(slab: SlopingSlab, settings: Settings) -> SlopingSlab:
    loads, usual = settings.loads, settings.practice.defaults
    if slab.kind == "roof":
        finishes, live = loads.roof_superimposed_dead, loads.roof_live
        live = ROOF_LIVE if live is None else live
    else:
        finishes, live = (
            loads.superimposed_dead,
            loads.occupancy_of("stairs", settings.practice).load,
        )
    finishes = usual.dead_beside_finishes if finishes is None else finishes
    return replace(
        slab,
        finishes=finishes,
        live=live,
        cover=settings.reinforcement.cover or usual.cover,
        bar=settings.reinforcement.bar or usual.bar,
        assumptions=(*slab.assumptions, _note(slab, finishes, live)),
    )


def _note(slab: SlopingSlab, finishes: float, live: float) -> Text:
    values = {"dead": Quantity(finishes, Dim.PRESSURE), "live": Quantity(live, Dim.PRESSURE)}
    if slab.kind == "roof":
        return Text(
            "Pitched roofs are checked for finishes of {dead} on their slope, and a live load of "
            "{live} on plan. State roof_superimposed_dead and roof_live under [loads].",
            **values,
        )
    return Text(
        "Stairs are checked for finishes of {dead} and a live load of {live}, both on plan. State "
        "superimposed_dead under [loads], and stairs under [loads.occupancies].",
        **values,
    )
