"""The ends of the units: their bearing length, the headers at openings, and missing bearings."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from slabengine.analysis.precast.carriers import Bearers, UnitBearing
from slabengine.analysis.precast.directions import SLIGHT
from slabengine.analysis.precast.statics import CarriedUnits
from slabengine.analysis.precast.strips import UnitStrip, strips_of
from slabengine.checks.check import Check, Status
from slabengine.checks.members.limits import rounded_up
from slabengine.checks.precast.groups import LoadedUnit, UnitGroup, plan_of
from slabengine.codes.code import Code
from slabengine.model import Floor
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

BEARING = Text("Bearing length of the units")
SMALL_HOLE = 160 * MM  # one that fits in a core, or between stems or joists
GLANCING = 0.25  # units that touch a member over less width than this do not rely on it
SLIVER = 0.1  # m²
NOT_DRAWN = 5 * MM


def bearing_checks(group: UnitGroup, code: Code) -> Iterator[Check]:
    """The shortest bearing on each beam and wall that the units cross."""
    ends: dict[str, list[tuple[LoadedUnit, int, UnitBearing]]] = {}
    for unit in () if group.cantilever else group.loaded:
        for end, bearing in enumerate(unit.strip.bearings):
            if bearing and bearing.across:
                ends.setdefault(bearing.on.id, []).append((unit, end, bearing))
    for own in ends.values():
        if found := _typical(own):
            yield _bearing_check(group, *found, code)


def _typical(
    ends: list[tuple[LoadedUnit, int, UnitBearing]],
) -> tuple[LoadedUnit, int, UnitBearing] | None:
    """The shortest bearing, but for a little at a corner or a notch."""
    width = 0.0
    for each in sorted(ends, key=lambda each: (round(each[2].drawn, 4), -each[0].strip.clear)):
        if (width := width + each[0].strip.width) > GLANCING:
            return each
    return None


def _bearing_check(
    group: UnitGroup, unit: LoadedUnit, end: int, bearing: UnitBearing, code: Code
) -> Check:
    units = unit.strip.units
    least = code.precast.least_bearing(units, group.longest.strip.clear)
    length = round(bearing.drawn, 4) if units.bearing is None else units.bearing
    fields = group.fields("precast_bearing", f":{bearing.on.id}", unit.place(end * unit.strip.span))
    fields["details"] |= {"support": bearing.on.id}
    check = Check.compare(
        title=BEARING,
        clause=least.clause,
        demand=least.value,
        capacity=length,
        dim=Dim.SIZE,
        formula=f"{least.formula}; amin ≤ a",
        values={**least.values, "a": Quantity(length, Dim.SIZE)},
        **fields,
    )
    if check.status != Status.FAIL:
        return check
    needed = rounded_up(least.value)
    if units.bearing is None and length < NOT_DRAWN:
        remedy = Text(
            "The model shows no seat. Bear the units {length} on a ledge or angle, or cast them "
            "that far into the support, with steel that hangs their load from it.",
            length=needed,
        )
        return replace(check, status=Status.CONDITIONAL, capacity=None, remedy=remedy)
    if units.bearing is None and bearing.room < least.value:
        remedy = Text("Widen the support, so that each unit bears {length}.", length=needed)
        return replace(check, remedy=remedy)
    real = units.single or units.bearing is not None  # a floor drawn as one slab shows no ends
    remedy = Text("Lengthen the units, so that they bear {length}.", length=needed)
    return replace(check, status=Status.FAIL if real else Status.CONDITIONAL, remedy=remedy)


def opening_checks(carried: CarriedUnits, floor: Floor, code: Code) -> Iterator[Check]:
    """One for each header."""
    for number, (header, forces) in enumerate(carried.headers, 1):
        line, cases = header.line, dict(zip(floor.load_cases, forces.tolist(), strict=False))
        load, combination = max(
            (sum(each.factor(case) * force for case, force in cases.items()), each.name)
            for each in code.loading.gravity
        )
        width, force = Quantity(header.width, Dim.LENGTH), Quantity(load, Dim.FORCE)
        remedy = Text(
            "An opening cuts the units over {width}. Hang them from a header that carries a "
            "factored {load} in all to the units beside it, whose loads include that.",
            width=width,
            load=force,
        )
        if header.width <= SMALL_HOLE:
            remedy = Text("Keep this hole in a core or between ribs, clear of webs and strands.")
        holes = [x.id for x in floor.openings if x.outline.dwithin(line.centroid, SMALL_HOLE)]
        slabs = [strip.region.id for strip in header.strips]
        yield Check(
            kind="precast_opening",
            key=f"precast_opening:{(holes or slabs)[0]}:{number}",
            title=Text("Opening that cuts precast units"),
            status=Status.CONDITIONAL,
            elements=tuple(dict.fromkeys((*holes[:1], *slabs))),
            demand=load,
            dim=Dim.FORCE,
            values={"b": width, "Pu": force},
            combination=combination,
            at=(line.centroid.x, line.centroid.y),
            shape=line,
            remedy=remedy,
        )


def unheld_checks(strips: Sequence[UnitStrip], bearers: Bearers) -> Iterator[Check]:
    """One for each part of the floor that units cannot span as it is modelled. It fails, unless
    their direction is only a guess and they could span it the other way."""
    unheld = [strip for strip in strips if strip.state == "unheld"]
    too_long = [x for x in strips if x.state in ("span", "trimmed") and x.far_fetched]
    for name, faulty in (("bearing", unheld), ("span", too_long)):
        for number, (part, own) in enumerate(_parts(faulty), 1):
            status = Status.NOT_CHECKED if _may_turn(own, strips, bearers) else Status.FAIL
            yield _unheld_check(f"precast_span:{name}:{number}", status, part, own or faulty)


def _parts(strips: Sequence[UnitStrip]) -> Iterator[tuple[shapely.Polygon, list[UnitStrip]]]:
    """Each connected part of their plan but for slivers, with the strips that lie in it."""
    if not strips:
        return
    for part in shapely.get_parts(plan_of(strips)):
        if part.area > SLIVER:
            yield part, [x for x in strips if part.intersects(x.outline.point_on_surface())]


def _unheld_check(
    key: str, status: Status, part: shapely.Polygon, strips: Sequence[UnitStrip]
) -> Check:
    inside = part.point_on_surface()
    return Check(
        kind="precast_span",
        key=key,
        title=Text("Supports of the precast units"),
        status=status,
        elements=tuple(dict.fromkeys(strip.region.id for strip in strips)),
        at=(inside.x, inside.y),
        shape=part,
        note=_why_unheld(strips, part.area),
        remedy=Text(
            "Add the beam or wall that the model lacks, or state the units' span in the settings."
        ),
        details={"area_m2": part.area},
    )


def _may_turn(own: Sequence[UnitStrip], strips: Sequence[UnitStrip], bearers: Bearers) -> bool:
    if not own:
        return True
    if any(strip.units.angle is not None for strip in own):
        return False
    first, bays, part = own[0], {strip.bay for strip in own}, plan_of(own)
    whole = plan_of([strip for strip in strips if strip.bay in bays])
    spanned = sum(
        (strip.outline & part).area
        for bay in shapely.get_parts(whole)
        for strip in strips_of(bay, 0, first.region, first.angle + math.pi / 2, bearers)
        if strip.state == "span" and not strip.far_fetched
    )
    return bool(spanned > (1 - SLIGHT) * part.area)


def _why_unheld(strips: Sequence[UnitStrip], area: float) -> Text:
    longest = max(strips, key=lambda strip: strip.span)
    if longest.state == "unheld":
        return Text(
            "Over {area} the units have no beam or wall to bear on at one end or both. Their "
            "load is taken to the nearest supports.",
            area=Quantity(area, Dim.AREA),
        )
    return Text(
        "Over {area} the units would span up to {span}, which is beyond any unit {depth} deep.",
        area=Quantity(area, Dim.AREA),
        span=Quantity(longest.span, Dim.LENGTH),
        depth=Quantity(longest.units.depth, Dim.SIZE),
    )
