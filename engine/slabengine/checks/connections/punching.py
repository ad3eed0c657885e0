"""The verdict at each support: its sections, the drift it stands, and the steel it then needs."""

from collections.abc import Iterator
from dataclasses import fields, replace
from typing import Any

from shapely import MultiPoint
from shapely.geometry.base import BaseGeometry

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.checklist import Checklist
from slabengine.checks.connections.drift import DRIFT, check_drift
from slabengine.checks.connections.locations.location import PunchingLocation
from slabengine.checks.connections.locations.stress import SectionStress, section_stress
from slabengine.checks.connections.remedies import raised, resize
from slabengine.checks.connections.remedies.given_rails import RatedRails, given_rails, rate_rails
from slabengine.checks.connections.remedies.rails import ShearSteelDesign, design_rails
from slabengine.checks.connections.remedies.shearheads import design_shearhead
from slabengine.checks.connections.steel import ReinforcedCheck
from slabengine.text import Text
from slabengine.units import MM, MPA, Dim, Quantity

SHEAR_STEEL = Text("Shear reinforcement against punching")
RAIL_REACH = 1.5  # depths from a stud: rails stand up to 2d apart, and begin d/2 off the face


def check_support(
    subject: AnalysedFloor, location: PunchingLocation, kind: str | None = None
) -> tuple[list[Check], SectionStress | None]:
    """Punching and drift at a support's own section, and the shear steel that either needs.

    It also gives the section on which the verdict rests, whose γf the bars must carry. ``kind``
    is for a group of columns, which is checked for punching alone.
    """
    assert location.perimeter is not None
    unchecked = Checklist()
    own, punching, drift = None, None, None
    topic = location.topic(kind or _kind(location), _title(location, kind))
    with unchecked.attempt(topic):
        own = section_stress(subject, location, location.perimeter)
        punching = own.check(topic.kind, topic.title, note=_note(location))
    if location.flat and kind is None and subject.floor.seismic.drift is not None:
        with unchecked.attempt(location.topic("drift", DRIFT)):
            drift = check_drift(
                subject, own or section_stress(subject, location, location.perimeter)
            )
    checks = list(filter(None, (punching, drift)))
    if own is not None and punching is not None:
        with unchecked.attempt(location.topic("punching_reinforcement", SHEAR_STEEL)):
            checks, own = _with_shear_steel(subject, own, checks, alone=kind is None)
    return [*checks, *unchecked], own


def _with_shear_steel(
    subject: AnalysedFloor, own: SectionStress, checks: list[Check], alone: bool
) -> tuple[list[Check], SectionStress]:
    """The checks of punching and drift with their remedies. One design serves every need."""
    punching, *drift = checks
    punches, drifts = punching.status == Status.FAIL, _any_fails(drift)
    always = _clause_of_least_stirrups(subject, own.location) if alone else None
    if not any((punches, drifts, always)):
        return checks, own
    design = _design(subject, own, drifts, always is not None)
    if design is None and punches and alone:
        checks, own, design = _with_raised_gamma_f(subject, own, checks, drifts, always is not None)
    checks = [_with_remedy(subject, own, check, design) for check in checks]
    if design is not None:
        return [*checks, *_reinforced(own, design, punching, always)], own
    if always or _any_fails(checks):
        checks += _without_design(subject, own, punching, drifts, always)
    return checks, own


def _any_fails(checks: list[Check]) -> bool:
    return any(check.status == Status.FAIL for check in checks)


def _clause_of_least_stirrups(subject: AnalysedFloor, location: PunchingLocation) -> str | None:
    """That which asks for stirrups here whatever the stress, if the code has one."""
    flat = location.flat or location.flexible
    return subject.code.connections.least_stirrups() if flat else None


def _with_raised_gamma_f(
    subject: AnalysedFloor, own: SectionStress, checks: list[Check], drifts: bool, stirrups: bool
) -> tuple[list[Check], SectionStress, ShearSteelDesign | None]:
    """Where shear steel alone is not enough: the same with γf raised, if that makes it pass."""
    higher = raised.raise_gamma_f(subject, own)
    if higher is None:
        return checks, own, None
    section, (punching, *others) = higher.section, checks
    design = _design(subject, section, drifts, stirrups) if section.ratio > 1 or drifts else None
    if section.ratio > 1 and design is None:
        return checks, own, None
    to_add = design is not None and design.steel.source == "designed"
    remedy = raised.describe(higher, design.description if to_add and design else None)
    details = {**punching.details, "ratio_with_raised_gamma_f": section.ratio}
    punching = replace(punching, status=Status.CONDITIONAL, remedy=remedy, details=details)
    return [punching, *others, raised.check_raised(subject, higher, remedy)], section, design


def _without_design(
    subject: AnalysedFloor, own: SectionStress, punching: Check, drifts: bool, always: str | None
) -> Iterator[Check]:
    """Where shear steel is needed and none works: what the given rails lack, or else that the
    stirrups are missing which the clause ``always`` asks for."""
    if rated := _rated(subject, own, drifts):
        yield from _shortfalls(own, rated, punching)
    elif always and punching.status == Status.PASS:
        yield _stirrups_left_out(punching, always)


def with_rails(
    subject: AnalysedFloor, own: SectionStress, punching: Check, stretch: BaseGeometry
) -> list[Check]:
    """A failed check as conditional on shear steel round a section, if that works and reaches the
    ``stretch`` that failed."""
    design = _design(subject, own, drifts=False, stirrups=False)
    if design is None:
        return [punching]
    points = MultiPoint([point for rail in design.steel.rails for point in rail.points])
    if not points.buffer(RAIL_REACH * own.perimeter.d).covers(stretch):
        return [punching]
    return [_with_remedy(subject, own, punching, design), *_reinforced(own, design, punching, None)]


def check_without_section(subject: AnalysedFloor, location: PunchingLocation) -> Check:
    """A support with no effective slab around it: sound only where beams or walls carry it."""
    carried = bool(location.framing.beams or location.framing.walls or location.framing.bands)
    check = Check(
        kind=_kind(location),
        key=f"{_kind(location)}:{location.key}",
        title=_title(location, None),
        status=Status.PASS if carried else Status.NOT_CHECKED,
        elements=location.elements,
        clause=subject.code.connections.cite("punching"),
        at=location.at,
        details={
            "position": "corner",
            "b0_m": 0.0,
            "d_m": location.depth,
            "Vu_kN": 0.0 if carried else float(location.loads.shears.max()),
        },
    )
    if carried:
        note = Text("No slab bears on this support: the load comes through beams or walls.")
        return replace(check, note=note)
    note = Text("Edges and openings leave no effective slab around this support.")
    remedy = Text("Move the openings, or carry the slab to the support on beams.")
    return replace(check, note=note, remedy=remedy)


def _kind(location: PunchingLocation) -> str:
    return "punching_wall" if location.connection.kind == "wall_end" else "punching"


def _title(location: PunchingLocation, kind: str | None) -> Text:
    if kind is not None:
        return Text("Punching around a group of columns")
    if location.connection.kind == "wall_end":
        return Text("Punching at the end of a wall")
    if location.connection.kind == "planted":
        return Text("Punching under a planted column")
    return Text("Punching at the column")


def _note(location: PunchingLocation) -> Text | None:
    if location.framing.beams:
        return Text("These forces are the slab's share; the beams are checked for theirs.")
    if location.framing.bands:
        return Text("Wide or shallow beams count as a thicker slab, which carries all the load.")
    return None


def _least(subject: AnalysedFloor, own: SectionStress, drifts: bool) -> tuple[float, float]:
    """The least stress that shear steel must carry, and its least reach in slab thicknesses."""
    rules, concrete = subject.code.connections, own.perimeter.concrete
    stress, reach = rules.least_steel(concrete)
    if drifts:
        stress = max(stress, rules.drift_steel(concrete))
        reach = max(reach, rules.drift_rule(subject.floor.prestress).reach)
    return stress, reach


def _rated(subject: AnalysedFloor, own: SectionStress, drifts: bool) -> RatedRails | None:
    """The support's stated or modelled rails, if it has any."""
    if (given := given_rails(subject.floor, own)) is None:
        return None
    stress, reach = _least(subject, own, drifts)
    return rate_rails(subject, own, given, stress, reach * own.location.thickness)


def _shortfalls(own: SectionStress, rated: RatedRails, punching: Check) -> Iterator[Check]:
    """Why given rails do not work."""
    key, location = punching.key.removeprefix("punching:"), own.location
    where: dict[str, Any] = {"kind": "punching_reinforcement", "elements": location.elements}
    where |= {"at": location.at, "shape": punching.shape, "combination": punching.combination}
    if rated.design is None:
        note = Text("The code gives this kind of shear reinforcement no strength in this slab.")
        key, clause = f"punching_reinforcement:{key}", punching.clause
        yield Check(
            key=key, title=SHEAR_STEEL, status=Status.FAIL, clause=clause, note=note, **where
        )
        return
    for name, title, formula, demand, capacity, dim in rated.broken:
        sides = zip(formula.split(" ≤ "), (demand, capacity), strict=True)
        values = {symbol: Quantity(value, dim) for symbol, value in sides}
        if name == "strength":
            formula, values = rated.design.formula, rated.design.values
        yield Check.compare(
            key=f"punching_reinforcement:{key}:{name}",
            title=title,
            clause=rated.design.clause,
            demand=demand,
            capacity=capacity,
            dim=dim,
            formula=formula,
            values=values,
            details=_details(rated.design),
            **where,
        )
    yield from _beyond(rated.design, key)


def _design(
    subject: AnalysedFloor, own: SectionStress, drifts: bool, stirrups: bool
) -> ShearSteelDesign | None:
    """Shear steel that works. A support that is given some gets no other."""
    if rated := _rated(subject, own, drifts):
        return rated.design if rated.works else None
    rules, location = subject.code.connections, own.location
    stress, reach = _least(subject, own, drifts)
    choice = subject.floor.connections.shear_steel
    if choice == "none":
        return None
    kinds = [choice] if choice in rules.shear_steel else rules.shear_steel
    for kind in kinds:
        if kind != "shearheads":
            design = design_rails(subject, own, kind, stress, reach * location.thickness)
        else:
            design = None if drifts or stirrups else design_shearhead(subject, own)
        if design is not None:
            return design
    return None


def _with_remedy(
    subject: AnalysedFloor, own: SectionStress, check: Check, design: ShearSteelDesign | None
) -> Check:
    if check.status != Status.FAIL:
        return check
    if design is not None:
        details = {**check.details, "reinforcement": _details(design)}
        if design.steel.source != "designed":
            note = Text("It passes with the shear reinforcement that is stated or modelled here.")
            return replace(check, status=Status.PASS, note=note, details=details)
        return replace(check, status=Status.CONDITIONAL, remedy=design.description, details=details)
    if check.kind == "drift":
        return replace(check, remedy=Text("Stiffen the lateral system, or thicken the slab here."))
    sizes = resize.working_sizes(subject, own)
    details = {
        "working_thickness_m": sizes.thickness,
        "working_drop_m": sizes.drop and list(sizes.drop),
        "working_support_m": sizes.support and list(sizes.support),
    }
    advised = resize.practical(sizes, own.location)
    remedy = resize.describe(advised, subject.code.connections.column_strip_openings)
    return replace(check, remedy=remedy, details={**check.details, **details})


def _reinforced(
    own: SectionStress, design: ShearSteelDesign, punching: Check, always: str | None
) -> Iterator[Check]:
    """The calculation of the shear steel, and of the section beyond it."""
    location, designed = own.location, design.steel.source == "designed"
    key = punching.key.removeprefix("punching:")
    inner = Check(
        kind="punching_reinforcement",
        key=f"punching_reinforcement:{key}",
        title=SHEAR_STEEL,
        status=Status.CONDITIONAL if designed else Status.PASS,
        elements=location.elements,
        clause=f"{always}; {design.clause}" if always else design.clause,
        demand=own.demand,
        capacity=design.capacity,
        dim=Dim.STRESS,
        formula=design.formula,
        values=design.values,
        combination=punching.combination,
        at=location.at,
        shape=punching.shape,
        remedy=design.description if designed else None,
        details=_details(design),
    )
    given = {field.name: getattr(inner, field.name) for field in fields(inner)}
    yield ReinforcedCheck(**given, reinforcement=design.steel)
    yield from _beyond(design, key)


def _beyond(design: ShearSteelDesign, key: str) -> Iterator[Check]:
    if design.outer is not None:
        outer = design.outer.check(
            "punching_outer", Text("Punching beyond the shear reinforcement")
        )
        yield replace(outer, key=f"punching_outer:{key}")


def _stirrups_left_out(punching: Check, clause: str) -> Check:
    return Check(
        kind="punching_reinforcement",
        key=f"punching_reinforcement:{punching.key.removeprefix('punching:')}",
        title=SHEAR_STEEL,
        status=Status.FAIL,
        elements=punching.elements,
        clause=clause,
        at=punching.at,
        shape=punching.shape,
        note=Text("The code asks for stirrups at every column of a flat slab, and none fit here."),
        remedy=Text("Allow stirrups in the settings, and make the slab solid around the column."),
    )


def _details(design: ShearSteelDesign) -> dict[str, object]:
    steel = design.steel
    return {
        "kind": steel.kind,
        "diameter_mm": steel.diameter / MM,
        "fy_MPa": steel.fy / MPA,
        "rails": len(steel.rails),
        "lines": steel.lines,
        "first_m": steel.first,
        "spacing_m": steel.spacing,
        "reach_m": steel.first + (steel.lines - 1) * steel.spacing,
        "outer_b0_m": steel.outer_perimeter.length,
    }
