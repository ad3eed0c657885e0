"""Changes to a floor's slab, loads and settings."""

import math
from collections import defaultdict
from collections.abc import Iterator

import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.language import BAR_MODES
from ifcslab.results import FloorRecord, quantity
from ifcslab.results.places import PlaceNames
from ifcslab.results.schema import FloorInputs, LoadRecord, RegionRecord
from ifcslab.revisions.alignment import Alignment, plan_of, polygon
from ifcslab.revisions.pairing import paired, picked
from ifcslab.revisions.schema import ModelChange
from ifcslab.revisions.tendons import tendon_changes
from slabengine.text import Text
from slabengine.units import Dim, Quantity

SLIVER = 0.02  # metres, half the width of a difference between outlines that is not told
LEAST_AREA = 0.1
SAME_LOAD = 0.03  # a load that comes down from above changes a little with every change there
SAME_PLACE = 0.5
WHOLE_FLOOR = 0.7  # a change over this share of a floor is told with no place
Value = tuple[str, Text, Quantity | str]  # the kind of change, a name and a value
LocalLoad = tuple[LoadRecord, BaseGeometry]  # with its place in the newer run
LOADS = {"area": Text("Area load"), "line": Text("Line load"), "point": Text("Point load")}


def floor_changes(
    old: FloorRecord, new: FloorRecord, alignment: Alignment, places: PlaceNames
) -> Iterator[ModelChange]:
    if old.inputs and new.inputs:
        yield from _outline(old, new, alignment, places)
        yield from _regions(old.inputs, new.inputs, alignment, places)
        yield from _local_loads(old.inputs, new.inputs, alignment, places)
    yield from tendon_changes(old, new, alignment, places)
    if abs(rise := new.elevation_m - old.elevation_m - alignment.rise) > SLIVER:
        text = Text(
            "The floor's level changed by {rise}.", rise=Quantity(round(rise, 2), Dim.LENGTH)
        )
        yield ModelChange(kind="level", text=text)
    for kind, text in _unlike(_settings(old), _settings(new)):
        yield ModelChange(kind=kind, text=text)


def _unlike(olds: list[Value], news: list[Value]) -> Iterator[tuple[str, Text]]:
    before = {name: value for _, name, value in olds}
    for kind, name, new in news:
        old = before.get(name, new)
        if isinstance(old, Quantity) and isinstance(new, Quantity):
            same = math.isclose(old.value, new.value, rel_tol=1e-3)
        else:
            same = old == new
        if not same:
            yield kind, Text("{name}: from {old} to {new}.", name=name, old=old, new=new)


def _settings(floor: FloorRecord) -> list[Value]:
    values: list[Value] = [("method", Text("Method"), floor.method or "-")]
    if inputs := floor.inputs:
        values += _input_values(inputs)
    if bars := floor.reinforcement:
        values.append(("bars", Text("Bars"), BAR_MODES[bars.mode]))
        if bars.mode == "verified":
            values.append(("bars", Text("Mass of the given bars"), f"{bars.mass_kg:.0f} kg"))
    return values


def _input_values(inputs: FloorInputs) -> list[Value]:
    even = [load for load in inputs.loads if load.kind == "area" and not load.points_m]
    drift = "-" if inputs.drift_ratio is None else Quantity(inputs.drift_ratio)
    return [
        ("load", Text("Superimposed dead load"), quantity(sum(e.dead for e in even), "kPa")),
        ("load", Text("Live load"), quantity(sum(e.live for e in even), "kPa")),
        ("material", Text("Yield strength of the bars"), quantity(inputs.fy_MPa, "MPa")),
        ("cover", Text("Cover"), Quantity(inputs.cover_m, Dim.SIZE)),
        ("bars", Text("Bar diameter"), Quantity(inputs.bar_m, Dim.SIZE)),
        ("drift", Text("Drift ratio"), drift),
    ]


def _slab(region: RegionRecord) -> list[Value]:
    ribs = region.ribs
    sizes = ribs and (ribs.width_m, ribs.spacing_m, ribs.topping_m)
    return [
        ("thickness", Text("Slab thickness"), Quantity(round(region.thickness_m, 3), Dim.SIZE)),
        ("material", Text("Concrete strength of the slab"), quantity(region.fc_MPa, "MPa")),
        ("material", Text("Unit weight of the slab"), quantity(region.unit_weight_kN_m3, "kN/m³")),
        (
            "ribs",
            Text("Width, spacing and topping of the ribs"),
            Text("{sizes}", sizes=tuple(Quantity(s, Dim.SIZE) for s in sizes)) if sizes else "-",
        ),
    ]


def _regions(
    old: FloorInputs, new: FloorInputs, alignment: Alignment, places: PlaceNames
) -> Iterator[ModelChange]:
    """Changes of thickness, concrete or ribs, each told once for all the slab that has it."""
    news = [_area(region) for region in new.regions]
    found = _unlike_parts(old, new, news, alignment)
    for (kind, text), entries in found.items():
        ids = list(dict.fromkeys(name for name, _ in entries))
        changed = shapely.union_all([part for _, part in entries])
        if changed.area > WHOLE_FLOOR * sum(shapely.area(news)):
            yield ModelChange(kind=kind, text=text, elements=ids)
            continue
        for part in _substantial(changed):
            told = Text("{change} Over {area}, {place}.", change=text, **_extent(part, places))
            yield _change(kind, told, part, ids)


def _unlike_parts(
    old: FloorInputs, new: FloorInputs, news: list[BaseGeometry], alignment: Alignment
) -> dict[tuple[str, Text], list[tuple[str, BaseGeometry]]]:
    """By difference, the id and plan of each part of the new regions (``news``) that has it."""
    olds = [alignment.shape(_area(region)) for region in old.regions]
    found: dict[tuple[str, Text], list[tuple[str, BaseGeometry]]] = defaultdict(list)
    for j, i in shapely.STRtree(olds).query(news, "intersects").T.tolist() if news else ():
        if parts := _substantial(olds[i] & news[j]):
            for difference in _unlike(_slab(old.regions[i]), _slab(new.regions[j])):
                found[difference] += [(new.regions[j].global_id, part) for part in parts]
    return found


def _outline(
    old: FloorRecord, new: FloorRecord, alignment: Alignment, places: PlaceNames
) -> Iterator[ModelChange]:
    """Slab that was added or removed, other than by an opening."""
    assert old.inputs and new.inputs
    before, after = alignment.shape(plan_of(old)), plan_of(new)
    holes = [alignment.shape(polygon(opening.outline_m)) for opening in old.inputs.openings]
    cut = shapely.union_all(holes + [polygon(o.outline_m) for o in new.inputs.openings])
    for part in _substantial(after - before - cut):
        yield _change(
            "slab_added", Text("Slab added {place}: {area}.", **_extent(part, places)), part
        )
    for part in _substantial(before - after - cut):
        text = Text("Slab removed {place}: {area}.", **_extent(part, places))
        yield _change("slab_removed", text, part)


def _local_loads(
    old: FloorInputs, new: FloorInputs, alignment: Alignment, places: PlaceNames
) -> Iterator[ModelChange]:
    olds = [(load, alignment.shape(_hull(load))) for load in old.loads if load.points_m]
    news = [(load, _hull(load)) for load in new.loads if load.points_m]
    for i, j in paired(_load_costs(olds, news), len(olds), len(news)):
        before, after = picked(olds, i), picked(news, j)
        load, shape = after or before or olds[0]
        if not math.isclose(_total(before), _total(after), rel_tol=SAME_LOAD):
            text = Text(
                "{what} {place}: from {old} to {new}, dead and live together.",
                what=LOADS[load.kind],
                place=places.name(shape.centroid.coords[0]),
                old=quantity(_total(before), load.unit),
                new=quantity(_total(after), load.unit),
            )
            yield _change("load", text, shape)


def _load_costs(olds: list[LocalLoad], news: list[LocalLoad]) -> list[tuple[float, int, int]]:
    """For loads of one kind in about one place, how much they differ."""
    tree = shapely.STRtree([shape for _, shape in news])
    return [
        (gap + abs(load.dead - news[j][0].dead) + abs(load.live - news[j][0].live), i, j)
        for i, (load, shape) in enumerate(olds)
        for j in tree.query(shape, "dwithin", SAME_PLACE).tolist()
        if news[j][0].kind == load.kind
        if (gap := shape.hausdorff_distance(news[j][1])) < SAME_PLACE
    ]


def _total(load: LocalLoad | None) -> float:
    return load[0].dead + load[0].live if load else 0.0


def _change(
    kind: str, text: Text, shape: BaseGeometry, ids: list[str] | None = None
) -> ModelChange:
    points = shapely.get_coordinates(shape.convex_hull).round(3).tolist()
    return ModelChange(kind=kind, text=text, elements=ids or [], points_m=points)


def _extent(shape: BaseGeometry, places: PlaceNames) -> dict[str, Text | Quantity]:
    inside = shape.representative_point()
    return {"area": quantity(round(shape.area, 1), "m²"), "place": places.name(inside.coords[0])}


def _substantial(shape: BaseGeometry) -> list[BaseGeometry]:
    solid = shape.buffer(-SLIVER, join_style="mitre").buffer(SLIVER, join_style="mitre")
    return [part for part in shapely.get_parts(solid) if part.area > LEAST_AREA]


def _area(region: RegionRecord) -> BaseGeometry:
    outer, *holes = map(polygon, region.outline_m or [[]])
    return outer - shapely.union_all(holes) if holes else outer


def _hull(load: LoadRecord) -> BaseGeometry:
    return shapely.MultiPoint(load.points_m).convex_hull
