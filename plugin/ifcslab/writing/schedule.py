"""The bar schedule, and what the ``IfcSlab_Reinforcement`` sets say."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product

from ifcslab.writing.csv_text import csv_text
from slabengine.bars.groups import BarGroup
from slabengine.bars.rounding import spacing_label
from slabengine.bars.schedule import Item, schedule
from slabengine.model import DIRECTIONS, FACES, Direction, Face
from slabengine.results import BuildingResult, FloorResult
from slabengine.units import MM, MPA

HEADINGS = (
    "floor", "bars", "mark", "purpose", "face", "direction", "size", "diameter_mm", "shape",
    "spacing_mm", "count", "length_m", "total_length_m", "mass_kg", "floor_mass_kg",
    "floor_kg_per_m2", "axes_deg", "shortest_m", "legs_mm", "bends_deg", "beams",
)  # fmt: skip
ACROSS_WEB = ("beam", "side")  # bars that are given by their number
Properties = dict[str, tuple[str, str | float]]


def schedule_csv(outcome: BuildingResult, more: Iterable[Mapping[str, object]] = ()) -> str:
    """A row for each mark of each floor. Two columns repeat the totals of the floor's slab. The
    length and the legs of a run are those of its longest bar. ``more`` rows come by heading."""
    of_floors = (row for result in outcome.floors for row in _rows(result))
    return csv_text([HEADINGS, *of_floors, *(list(map(row.get, HEADINGS)) for row in more)])


def _rows(result: FloorResult) -> Iterator[Sequence[object]]:
    if (bars := result.bars) is None:
        return
    totals = round(bars.mass, 1), round(bars.mass_per_area, 2)
    cages = {id(group): cage for cage in bars.cages for group in cage.groups}
    for item in schedule(bars.all_groups):
        held = [cages[id(group)] for group in item.groups if id(group) in cages]
        given = held[0].source != "designed" if held else bars.verified or item.longest.modelled
        yield (
            result.floor.name,
            "verified" if given else "designed",
            item.mark,
            *_ordering(item),
            *totals,
            *_bending(item),
            " ".join(dict.fromkeys(cage.name for cage in held)),
        )


def _ordering(item: Item) -> Sequence[object]:
    """The cells from "purpose" to "mass_kg"."""
    bar, spacings = item.longest, {spacing / MM for spacing in item.spacings}
    return (
        bar.role,
        bar.face,
        bar.direction,
        bar.size.name,
        round(bar.size.diameter / MM, 2),
        bar.shape,
        round(spacings.pop()) if len(spacings) == 1 and bar.role not in ACROSS_WEB else None,
        item.count,
        round(bar.length, 3),
        round(item.length, 3),
        round(item.mass, 3),
    )


def _bending(item: Item) -> Sequence[object]:
    """The cells from "axes_deg" to "bends_deg"."""
    return (
        round(math.degrees(item.longest.angle), 2),
        round(item.shortest.length, 3) if item.varies else None,
        " ".join(f"{leg / MM:.0f}" for leg in item.bending.legs),
        " ".join(map(str, item.bending.bends)),
    )


def reinforcement_properties(result: FloorResult, slab_id: str) -> Properties:
    """Measure types and values in m, Pa and kg. Masses are those of the slab's whole floor."""
    bars, floor = result.bars, result.floor
    assert bars is not None
    properties: Properties = {
        "Mode": ("IfcLabel", bars.mode),
        "Source": ("IfcLabel", bars.source),
        "YieldStrength": ("IfcPressureMeasure", floor.steel.fy / MPA * 1e6),
        "Cover": ("IfcLengthMeasure", floor.cover),
        "FloorMass": ("IfcMassMeasure", round(bars.mass, 1)),
        "FloorMassPerArea": ("IfcAreaDensityMeasure", round(bars.mass_per_area, 2)),
        "Sizes": ("IfcLabel", ", ".join(bars.mass_by_size())[:255]),
        "XAxisDegrees": ("IfcReal", round(math.degrees(floor.placement.angle), 3)),
    }
    if wings := [f"{wing.name} {wing.degrees:g}°" for wing, _ in bars.wings]:
        properties["Wings"] = ("IfcLabel", ", ".join(wings))
    own = [group for group in bars.groups if group.element == slab_id] or bars.groups
    return properties | _bar_labels(own, bars.groups)


def _bar_labels(own: Sequence[BarGroup], whole_floor: Sequence[BarGroup]) -> Properties:
    """The mat and extra bars of each of a slab's layers, and its punching steel."""
    properties: Properties = {}
    for face, direction in product(FACES, DIRECTIONS):
        name, mine = f"{face.title()}{direction.upper()}", _layer(own, face, direction)
        usual = _usual(mine) or _usual(_layer(whole_floor, face, direction))
        properties[name] = ("IfcLabel", usual or "none")
        if extra := _extras(mine):
            properties[f"{name}Extra"] = ("IfcLabel", extra)
    if shear := _counted([group for group in own if group.face is None]):
        properties["Punching"] = ("IfcLabel", shear)
    return properties


def _layer(groups: Sequence[BarGroup], face: Face, direction: Direction) -> list[BarGroup]:
    return [group for group in groups if (group.face, group.direction) == (face, direction)]


def _usual(groups: Sequence[BarGroup]) -> str:
    """The size and spacing that most of the mat has."""
    masses: Counter[str] = Counter()
    for group in groups:
        if group.role in ("mat", "modelled"):
            spacing = f" @ {spacing_label(group.spacing, group.inches)}" if group.count > 1 else ""
            masses[group.size.name + spacing] += round(group.mass * (1000 if spacing else 1))
    return masses.most_common(1)[0][0] if masses else ""


def _extras(groups: Sequence[BarGroup]) -> str:
    return _counted([group for group in groups if group.role not in ("mat", "modelled")])


def _counted(groups: Sequence[BarGroup]) -> str:
    counts: Counter[str] = Counter()
    for group in sorted(groups, key=lambda group: group.size):
        counts[group.size.name + (f" {group.role}s" if group.face is None else "")] += group.count
    return ", ".join(f"{count} {name}" for name, count in counts.items())
