"""Columns, walls, footings and the other members, once the floors are checked."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from slabengine.codes.code import Code
from slabengine.columns.checks import check_column
from slabengine.columns.joints import check_joints
from slabengine.construction.beams import check_girders
from slabengine.construction.concrete import check_concrete, check_high_strength, check_material
from slabengine.exports import on_demand
from slabengine.members import EarthquakeActions, LoadedBuilding, LoadedMember, MemberFindings
from slabengine.members.doubts import as_read, load_assumptions, load_doubts, on_doubted_model
from slabengine.members.plain_bars import check_plain_bars
from slabengine.members.shafts import with_shaft_doubts
from slabengine.members.verdicts import attempted, not_checked, stopped
from slabengine.model import Building, BuildingMember, Material
from slabengine.model.building import Member, MemberKind
from slabengine.model.loads import totals
from slabengine.pipeline import one_thread
from slabengine.results import BuildingResult, MemberResult
from slabengine.text import Text
from slabengine.units import Dim, Quantity

OF_MATERIALS = {
    "material": check_material,
    "concrete": check_high_strength,
    "hooks": check_plain_bars,
}
# Families of checks of each storey of a concrete column or wall, by name.
MEMBER_CHECKS: dict[MemberKind, dict[str, Callable[[LoadedMember], MemberFindings]]] = {
    "column": {"column": check_column, **OF_MATERIALS},
    "wall": {"wall": on_demand("slabengine.walls:check_wall"), **OF_MATERIALS},
}
PartCheck = Callable[[LoadedBuilding], Iterable[MemberResult]]


def _if_any(kind: MemberKind, path: str, *arguments: object) -> PartCheck:
    """Checks that are imported, and run, only for a building that has parts of this kind."""

    def check(structure: LoadedBuilding) -> Iterable[MemberResult]:
        found = any(part.kind == kind for part in structure.building.parts)
        return on_demand(path)(*arguments, structure) if found else ()

    return check


def _check_diaphragms(structure: LoadedBuilding) -> Iterable[MemberResult]:
    check: PartCheck = on_demand("slabengine.diaphragms:check_diaphragms")
    return check(structure) if structure.earthquake else ()


# The other kinds, in this order. Each finds its own members, and sees the results before it.
PART_CHECKS: dict[MemberKind, PartCheck] = {
    "corbel": _if_any("corbel", "slabengine.corbels:check_corbels"),
    "diaphragm": _check_diaphragms,
    "footing": _if_any("footing", "slabengine.footings:check_footings"),
    "stair": _if_any("stair", "slabengine.sloping.checks:check_sloping", "stair"),
    "roof": _if_any("roof", "slabengine.sloping.checks:check_sloping", "roof"),
    "beam": check_girders,
    "pipe": _if_any("pipe", "slabengine.construction.pipes:check_pipes"),
    "section": _if_any("section", "slabengine.construction.sections:check_sections"),
    "concrete": check_concrete,
    "connection": _if_any("connection", "slabengine.construction.connections:check_connections"),
}
# What workers have checked of a kind: all or none of it, but any of the columns, with their joints.
CheckedElsewhere = Callable[[MemberKind], list[MemberResult]]


def with_members(
    outcome: BuildingResult,
    building: Building,
    code: Code,
    earthquake: EarthquakeActions | None = None,
) -> BuildingResult:
    """A building's checked floors, with the results of all its other members."""
    floors = {result.floor.name: result for result in outcome.floors}
    structure = LoadedBuilding(building, code, floors, earthquake)
    return replace(outcome, members=check_structure(structure))


@one_thread()
def check_structure(
    structure: LoadedBuilding, elsewhere: CheckedElsewhere = lambda kind: []
) -> tuple[MemberResult, ...]:
    """All the members. The walls are checked before the workers' columns are waited for."""
    building, earthquake, results = structure.building, structure.earthquake, structure.results
    uprights = partial(_uprights, structure, _walls(structure), elsewhere("column"))
    results += _guarded("loads", building.members, uprights)
    for kind in PART_CHECKS:
        results += elsewhere(kind) or _of_kind(kind, structure)
    results += [_left_out(part) for part in building.parts if part.kind not in PART_CHECKS]
    if earthquake and earthquake.model.doubts:
        results = [on_doubted_model(each) for each in results]
    return tuple(with_shaft_doubts(results, building.shaft_doubts))


def _of_kind(kind: MemberKind, structure: LoadedBuilding) -> list[MemberResult]:
    parts = [part for part in structure.building.parts if part.kind == kind]
    blamed = parts or structure.building.members[:1]
    return _guarded(kind, blamed, partial(PART_CHECKS[kind], structure))


def _guarded(
    step: str, members: Sequence[Member], check: Callable[[], Iterable[MemberResult]]
) -> list[MemberResult]:
    """The results of a family. If it stops as a whole, these members say so."""
    try:
        return list(check())
    except Exception as error:
        if not members:
            raise
        first = stopped(members[0], step, error)
        return [MemberResult(each, (replace(first, elements=(each.id,)),)) for each in members]


def _walls(structure: LoadedBuilding) -> dict[LoadedMember, MemberResult]:
    with suppress(Exception):  # ``_uprights`` meets the same fault, which is then reported
        listed = (each for each in structure.members if _is_listed(each.member))
        return {each: check_member(each) for each in listed if each.member.kind == "wall"}
    return {}


def _uprights(
    structure: LoadedBuilding,
    walls: Mapping[LoadedMember, MemberResult],
    done: Sequence[MemberResult],
) -> list[MemberResult]:
    """Each column and wall, then each joint. Those that are ``done`` are not checked again."""
    listed = [each for each in structure.members if _is_listed(each.member)]
    known = {_place(each.member): each for each in done if each.member.kind != "joint"}
    results = [walls.get(x) or known.get(_place(x.member)) or check_member(x) for x in listed]
    checked_here = [each for each in results if _place(each.member) not in known]
    joints = _joints(structure, checked_here, done)
    return [*_with_merged_walls(list(as_read(results, structure))), *joints]


def _joints(
    structure: LoadedBuilding, columns: Sequence[MemberResult], done: Sequence[MemberResult]
) -> list[MemberResult]:
    """Those over these columns and those that are ``done``, in the order of the members."""
    blamed = structure.building.members[:1]
    joints = _guarded("joint", blamed, partial(check_joints, structure, columns))
    joints += [each for each in done if each.member.kind == "joint"]
    rows = {_place(each.member): row for row, each in enumerate(structure.members)}
    return sorted(joints, key=lambda joint: rows.get(_place(joint.member), 0))


def _place(member: Member) -> Hashable:
    """Tells one storey of an element from the others. The joint at its head has the same."""
    return member.id, member.floor, member.top, member.outline.bounds


def check_member(loaded: LoadedMember) -> MemberResult:
    """Run the checks of a member's kind. One that stops leaves the others."""
    member, load = loaded.member, totals(loaded.axial.cases)[:2]
    if member.material != Material.CONCRETE:
        return _listed(member, load)
    families = MEMBER_CHECKS[member.kind]
    found = [attempted(member, name, partial(check, loaded)) for name, check in families.items()]
    checks = [check for each in found for check in each.checks]
    doubts = enumerate(load_doubts(loaded), 1)
    checks[:0] = [not_checked(member, doubt, "input", str(number)) for number, doubt in doubts]
    assumptions = (*load_assumptions(loaded), *(x for each in found for x in each.assumptions))
    return MemberResult(
        member,
        tuple(checks) or _left_out(member).checks,
        tuple(dict.fromkeys(assumptions)),
        next((each.design for each in reversed(found) if each.design), None),
        load,
        gravity_only=loaded.sway is None,
    )


def _is_listed(member: BuildingMember) -> bool:
    """A floor that rests on another does so by a wall of no material, which is no member."""
    return member.material != Material.OTHER or member.kind == "column"


def _listed(member: BuildingMember, load: tuple[float, float]) -> MemberResult:
    dead, live = (Quantity(round(force, 2) + 0.0, Dim.FORCE) for force in load)
    reason = Text(
        "It is not of concrete, and is not checked. It carries {dead} dead and {live} live.",
        dead=dead,
        live=live,
    )
    checks = (not_checked(member, reason, "material"),)
    return MemberResult(member, checks, load=load, listed_only=True)


def _left_out(member: Member) -> MemberResult:
    return MemberResult(member, (not_checked(member, Text("There are no checks of its kind.")),))


def _with_merged_walls(results: list[MemberResult]) -> list[MemberResult]:
    """Short walls that touch are checked as one column, whose verdict is that of each.

    An element that also holds the floor elsewhere has the checks of all its parts.
    """
    found = list(results)
    rows = {(each.member.id, each.member.floor): row for row, each in enumerate(results)}
    for pier in results:
        assert isinstance(pier.member, BuildingMember)
        for wall in pier.member.merged:
            checks = tuple(replace(check, elements=(wall,)) for check in pier.checks)
            row = rows.setdefault((wall, pier.member.floor), len(found))
            if row == len(found):
                found.append(replace(pier, member=replace(pier.member, id=wall), checks=checks))
            else:
                more = (replace(check, key=f"{check.key}:{pier.member.id}") for check in checks)
                found[row] = replace(found[row], checks=(*found[row].checks, *more))
    return found
