"""The model's IfcTendon elements, put on the floors that they lie in."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import ifcopenshell
import numpy as np
import shapely
from pydantic import ValidationError

from ifcslab.applying import tendon_axes
from ifcslab.applying.scope import Scope
from ifcslab.applying.tendons import stated_system, stressing_of
from ifcslab.errors import InputError
from ifcslab.reading.geometry.prisms import Points
from ifcslab.reading.tendons import STRESSING_SET, DrawnAxis, DrawnTendon, find_tendons
from ifcslab.settings.schema.tendons import ModelledStressing
from slabengine.analysis.tendons.faults import concrete_plan, tendon_fault
from slabengine.analysis.tendons.forces import USUAL_JACKING
from slabengine.codes.code import Code
from slabengine.model import Floor, Strand, Stressing, Tendon
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

STRAND_AREAS = {9.5: 54.8, 11.1: 74.2, 12.7: 98.7, 12.9: 100.0, 15.2: 140.0, 15.7: 150.0}  # mm, mm²
SHEATHED = 20 * MM  # the most that one strand measures in its sheath
NEAR = 0.3  # above or below a floor's concrete, within which a tendon is meant to be in it
STEEPEST = 0.5
SHARES = np.linspace(0.02, 0.98, 25)
ENDS = {(True, False): "start", (False, True): "end", (True, True): "both"}


def with_modelled_tendons(
    floors: Sequence[Floor], scope: Scope, ifc_files: Sequence[ifcopenshell.file], code: Code
) -> tuple[list[Floor], list[Text]]:
    """The floors with their modelled tendons, and a note of those that lie in none."""
    if not (drawn := find_tendons(ifc_files)):
        return list(floors), []
    hosts = [_TendonHost(floor, scope, code) for floor in floors]
    own, strays = defaultdict(list), []
    for each in drawn:
        for axis in each.axes:
            share, index = max(((h.share(axis), i) for i, h in enumerate(hosts)), default=(0, 0))
            if share:
                own[index].append((each, axis))
            else:
                strays.append(each)
    notes = [
        Text.plural(
            "{count} tendon lies in no checked floor, and is not counted: {tendon}.",
            "{count} tendons lie in no checked floor, and are not counted, such as {tendon}.",
            count=len({each.global_id for each in strays}),
            tendon=first.label,
        )
        for first in strays[:1]
    ]
    return [host.with_tendons(own[index]) for index, host in enumerate(hosts)], notes


class _TendonHost:
    """A floor, which takes the tendons that are drawn in it."""

    def __init__(self, floor: Floor, scope: Scope, code: Code) -> None:
        self.floor, self.code, self.stated = floor, code, stated_system(floor, scope)
        self.redesigns = (
            floor.tendon_design and scope.stated(floor).get("modelled_bars") == "design"
        )

    @cached_property
    def concrete(self) -> shapely.geometry.base.BaseGeometry:
        return concrete_plan(self.floor)

    def _local(self, axis: DrawnAxis) -> Points:
        """Without repeated points."""
        points = axis.points[
            np.append(True, np.abs(np.diff(axis.points, axis=0)).max(axis=1) > 1e-5)
        ]
        plan = [self.floor.placement.to_local(x, y) for x, y, _ in points.tolist()]
        return np.column_stack([plan, points[:, 2] - self.floor.elevation])

    def share(self, axis: DrawnAxis) -> float:
        """Of an axis that lies in the floor, and a little for what is only near it."""
        floor, run = self.floor, axis.points[-1] - axis.points[0]
        if abs(run[2]) >= STEEPEST * math.hypot(*run[:2]):
            return 0.0
        line = shapely.LineString(self._local(axis))
        points = shapely.line_interpolate_point(line, SHARES, normalized=True)
        found = 0.0
        for x, y, z in shapely.get_coordinates(
            points[shapely.intersects(points, self.concrete)], include_z=True
        ):
            region = floor.region_at((x, y))
            top, at = region.top_at(x, y), shapely.Point(x, y)
            levels = [(top - region.thickness, top)]
            levels += [
                (top + b.top - b.depth, top + b.top) for b in floor.beams if b.outline.covers(at)
            ]
            outside = min(max(low - z, z - high) for low, high in levels)
            found += 1.0 if outside <= 0 else 0.1 if outside <= NEAR else 0.0
        return found / len(SHARES)

    def with_tendons(self, drawn: Sequence[tuple[DrawnTendon, DrawnAxis]]) -> Floor:
        floor = self.floor
        if floor.tendons and any(not each.mark for each, _ in drawn):
            note = Text("The tendons of the settings take the place of those in the model.")
            return replace(floor, assumptions=(*floor.assumptions, note))
        drawn = [pair for pair in drawn if not (pair[0].mark and self.redesigns)]
        if not drawn or floor.tendons or floor.refusal or any(r.precast for r in floor.regions):
            return floor
        return self._built(drawn)

    def _built(self, drawn: Sequence[tuple[DrawnTendon, DrawnAxis]]) -> Floor:
        """The floor with these tendons; refused, if one of them curves in plan."""
        floor = self.floor
        for each, axis in drawn:
            if (sweep := tendon_axes.sweep(axis.points)) > tendon_axes.STRAIGHT:
                return replace(floor, refusal=_curved(each, sweep))
        elements = {each.global_id: each for each, _ in drawn}
        tendons = list(self._groups([self._tendon(each, axis) for each, axis in drawn]))
        for tendon in tendons:
            if fault := tendon_fault(floor, tendon, self.code):
                raise self._error(elements[tendon.elements[0]], fault)
        notes = (*floor.assumptions, *_notes(list(elements.values()), self.stated))
        return replace(floor, tendons=tuple(tendons), assumptions=notes)

    def _groups(self, tendons: Sequence[Tendon]) -> Iterator[Tendon]:
        """An element that this program wrote is a group of its own, and keeps its mark."""
        by_mark = defaultdict(list)
        for tendon in tendons:
            by_mark[tendon.id and tendon.elements].append(tendon)
        groups = [g for own in by_mark.values() for g in tendon_axes.grouped(own, self.concrete)]
        taken = set()
        for number, group in enumerate(groups, 1):
            mark = group.id if group.id and group.id not in taken else f"M{number}"
            taken.add(mark)
            yield replace(group, id=mark)

    def _error(self, drawn: DrawnTendon, fault: Text) -> InputError:
        return InputError(
            Text(
                '{tendon} cannot be built in "{floor}": {fault}.',
                tendon=drawn.label,
                floor=self.floor.name,
                fault=fault,
            )
        )

    def _tendon(self, drawn: DrawnTendon, axis: DrawnAxis) -> Tendon:
        points = tendon_axes.without_tails(self._local(axis), self.concrete)
        if np.diff(tendon_axes.stations_of(points)).min() <= 0:
            raise self._error(drawn, Text("it turns back on itself"))
        own = self._properties(drawn)
        strands, stressing = self._steel(drawn, axis, own.values())
        (x0, y0), (x1, y1) = points[[0, -1], :2].round(6).tolist()
        tendon = Tendon(
            drawn.mark,
            (x0, y0),
            (x1, y1),
            strands,
            (),
            (own.width or 0.0) if len(drawn.axes) == 1 else 0.0,
            own.force and own.force / len(drawn.axes),
            stressing=stressing,
            elements=(drawn.global_id,),
        )
        return self._profiled(drawn, tendon, points, own)

    def _properties(self, drawn: DrawnTendon) -> ModelledStressing:
        known = {k: v for k, v in drawn.properties.items() if k in ModelledStressing.model_fields}
        if isinstance(known.get("stations"), str):
            known["stations"] = known["stations"].split(";")
        try:
            return ModelledStressing.model_validate({"width": "0 m"} | known)
        except ValidationError as error:
            name = f"{STRESSING_SET}.{error.errors()[0]['loc'][0]}"
            value = str(error.errors()[0]["input"])
            fault = Text("its {attribute}, {value}, is not possible", attribute=name, value=value)
            raise self._error(drawn, fault) from error

    def _profiled(
        self, drawn: DrawnTendon, tendon: Tendon, points: Points, own: ModelledStressing
    ) -> Tendon:
        """By the stations that its properties give, while those still describe what is drawn."""
        floor, stations = self.floor, np.array(own.stations)
        if len(stations) > 1 and np.diff(stations).min() > 0 and own.inflection is not None:
            found = replace(tendon, inflection=own.inflection)
            found = tendon_axes.with_heights(floor, found, points, own.stations)
            whole = np.abs(stations[[0, -1]] - (0, tendon.length)).max() < tendon_axes.EVEN
            if whole and tendon_axes.departure(floor, found, points) < tendon_axes.SAME_LEVEL:
                return found
        if fitted := tendon_axes.fitted(floor, tendon, points):
            return fitted
        raise self._error(drawn, Text("it has a kink, which no smooth profile follows"))

    def _steel(
        self, drawn: DrawnTendon, axis: DrawnAxis, own: Mapping[str, Any]
    ) -> tuple[int, Stressing]:
        """The strands of one axis. Settings come before the model."""
        values = _strand_of(drawn) | _stressing_attributes(drawn, axis) | dict(own)
        values |= self.stated
        strand = stressing_of(values).strand
        if drawn.area is None and max(axis.depth, drawn.diameter or 0.0) > SHEATHED:
            raise self._error(
                drawn, Text("it is thicker than a strand, and has no CrossSectionArea")
            )
        area = _area_of_axis(drawn, strand)
        strands = max(round(area / strand.area), 1)
        values["strand_area"] = round(area / strands, 10)
        if drawn.most_force and (most := drawn.most_force / (drawn.area or area)):
            usual = values.get("jacking", USUAL_JACKING * strand.fpu)
            if most < usual and "jacking" not in self.stated:
                values["jacking"] = most
        if axis.depth > stressing_of(values).depth + MM / 10:
            values.setdefault("duct", round(axis.depth, 4))
        return strands, stressing_of(values)


def _stressing_attributes(drawn: DrawnTendon, axis: DrawnAxis) -> dict[str, Any]:
    """What the element and its anchors tell, under the keys of the settings."""
    jacked = drawn.is_jacked_at(axis.points[0]), drawn.is_jacked_at(axis.points[-1])
    attributes = {
        "jacking": drawn.jacking,
        "friction": drawn.friction,
        "seating": drawn.seating,
        "stressed_from": ENDS.get(jacked),
    }
    return {key: value for key, value in attributes.items() if value}


def _area_of_axis(drawn: DrawnTendon, strand: Strand) -> float:
    """An element's area may be that of each of its axes, or of all: the lesser is taken."""
    area, count = drawn.area or strand.area, len(drawn.axes)
    divides = round(area / strand.area) % count == 0 and area > strand.area * 1.5
    return area / count if divides and not drawn.mark else area


def _strand_of(drawn: DrawnTendon) -> dict[str, Any]:
    """The standard strand of its nominal diameter, or else the one whose area it has."""
    for size, area in STRAND_AREAS.items():
        if abs((drawn.diameter or 0.0) / MM - size) < 0.11:
            return {"strand_diameter": size * MM, "strand_area": area * MM**2}
    if drawn.area and drawn.area < 0.95 * Strand().area:  # too thin to count for integrity
        return {"strand_diameter": Strand().diameter * math.sqrt(drawn.area / Strand().area)}
    return {}


def _curved(drawn: DrawnTendon, sweep: float) -> Text:
    return Text(
        "{tendon} curves by {sweep} in plan, and only straight tendons are analysed. State the "
        "floor's tendons under [[tendons]].",
        tendon=drawn.label,
        sweep=Quantity(round(sweep, 3), Dim.SIZE),
    )


def _notes(drawn: Sequence[DrawnTendon], stated: Mapping[str, Any]) -> Iterator[Text]:
    yield Text("The tendons are those of the model, and are verified as they are drawn.")
    if any(each.area is None for each in drawn):
        yield Text("A modelled tendon with no CrossSectionArea is taken as one strand.")
    if "bonded" not in stated and any("bonded" not in each.properties for each in drawn):
        yield Text(
            "The model does not say whether its tendons are bonded, and they are taken as "
            "unbonded. State bonded under [post_tensioning]."
        )
