"""Columns, walls, footings and the other members, once the floors are checked."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from slabengine.checks.check import Check, Status
from slabengine.codes.code import Code
from slabengine.columns.checks import check_column
from slabengine.columns.joints import check_joints
from slabengine.construction.beams import check_girders
from slabengine.construction.concrete import check_concrete, check_high_strength, check_material
from slabengine.construction.plain_bars import with_hooked_ends
from slabengine.exports import on_demand
from slabengine.members import EarthquakeActions, LoadedBuilding, LoadedMember, MemberFindings
from slabengine.members.verdicts import attempted, not_checked, stopped
from slabengine.model import Building, BuildingMember, Material
from slabengine.model.building import Member, MemberKind
from slabengine.model.loads import totals
from slabengine.pipeline import one_thread
from slabengine.results import BuildingResult, MemberResult
from slabengine.text import Text
from slabengine.units import Dim, Quantity

IN_DOUBT = ("input", "question")  # kinds of a floor's checks
SWAYED = (
    "column",
    "wall",
    "joint",
    "diaphragm",
    "footing",
    "connection",
)  # kinds that an earthquake loads
# Families of checks of each storey of a concrete column or wall, by name.
MEMBER_CHECKS: dict[MemberKind, dict[str, Callable[[LoadedMember], MemberFindings]]] = {
    "column": {"column": check_column, "material": check_material, "concrete": check_high_strength},
    "wall": {
        "wall": on_demand("slabengine.walls:check_wall"),
        "material": check_material,
        "concrete": check_high_strength,
    },
}
_check_sloping = on_demand("slabengine.sloping.checks:check_sloping")
# The other kinds, in this order. Each finds its own members, and sees the results before it.
PART_CHECKS: dict[MemberKind, Callable[[LoadedBuilding], Iterable[MemberResult]]] = {
    "corbel": on_demand("slabengine.corbels:check_corbels"),
    "diaphragm": on_demand("slabengine.diaphragms:check_diaphragms"),
    "footing": on_demand("slabengine.footings:check_footings"),
    "stair": partial(_check_sloping, "stair"),
    "roof": partial(_check_sloping, "roof"),
    "beam": check_girders,
    "pipe": on_demand("slabengine.construction.pipes:check_pipes"),
    "section": on_demand("slabengine.construction.sections:check_sections"),
    "concrete": check_concrete,
    "connection": on_demand("slabengine.construction.connections:check_connections"),
}
# These are checked only in a building that has such parts, so that most runs never load them.
OF_PARTS = ("corbel", "footing", "stair", "roof", "pipe", "section", "connection")
# What workers have checked of a kind: all or none of it, but any of the columns, with their joints.
CheckedElsewhere = Callable[[MemberKind], list[MemberResult]]


@one_thread()
def with_members(
    outcome: BuildingResult,
    building: Building,
    code: Code,
    earthquake: EarthquakeActions | None = None,
    elsewhere: CheckedElsewhere = lambda kind: [],
) -> BuildingResult:
    """A building's checked floors, with the results of all its other members."""
    floors = {result.floor.name: result for result in outcome.floors}
    structure = LoadedBuilding(building, code, floors, earthquake)
    results, uprights = structure.results, partial(_uprights, structure, elsewhere("column"))
    results[:] = _guarded("loads", building.members, uprights)
    for kind in PART_CHECKS:
        results += elsewhere(kind) or _of_kind(kind, structure)
    results += [_left_out(part) for part in building.parts if part.kind not in PART_CHECKS]
    if earthquake and earthquake.model.doubts:
        results = [_on_doubted_model(each) for each in results]
    return replace(outcome, members=tuple(with_hooked_ends(each, code.bars) for each in results))


def _of_kind(kind: MemberKind, structure: LoadedBuilding) -> list[MemberResult]:
    parts = [part for part in structure.building.parts if part.kind == kind]
    if (kind in OF_PARTS and not parts) or (kind == "diaphragm" and not structure.earthquake):
        return []
    blamed = parts or structure.building.members[:1]
    return _guarded(kind, blamed, partial(PART_CHECKS[kind], structure))


def _on_doubted_model(result: MemberResult) -> MemberResult:
    """A doubt of the lateral model is a condition of each member that takes forces from it."""
    if result.gravity_only or result.member.kind not in SWAYED:
        return result
    condition = Check(
        kind="drift",
        key="drift:lateral",
        title=Text("Lateral analysis"),
        status=Status.CONDITIONAL,
        elements=(result.member.id,),
        remedy=Text(
            "The seismic forces come from a lateral model that is in doubt. Resolve the doubt "
            "among the lateral checks."
        ),
    )
    return replace(result, checks=(*result.checks, condition))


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


def _uprights(structure: LoadedBuilding, done: Sequence[MemberResult]) -> list[MemberResult]:
    """Each column and wall, then each joint. Those that are ``done`` are not checked again."""
    listed = [each for each in structure.members if _is_listed(each.member)]
    places = [_place(each.member) for each in listed]
    known = {_place(each.member): each for each in done if each.member.kind != "joint"}
    others = [each for each, place in zip(listed, places, strict=True) if place not in known]
    checked = iter(_with_joints(structure, others))
    results = [known.get(place) or next(checked) for place in places]
    joints = [*checked, *(each for each in done if each.member.kind == "joint")]
    joints = _in_order_of(places, joints)
    return [*_with_merged_walls(list(_as_read(results, structure))), *joints]


def _in_order_of(places: Sequence[Hashable], joints: list[MemberResult]) -> list[MemberResult]:
    rows = {place: row for row, place in enumerate(places)}
    return sorted(joints, key=lambda joint: rows.get(_place(joint.member), 0))


def _with_joints(structure: LoadedBuilding, members: Sequence[LoadedMember]) -> list[MemberResult]:
    """The results of some columns and walls, then those of the joints at their heads."""
    structure.results[:] = map(check_member, members)
    blamed = structure.building.members[:1]
    return [*structure.results, *_guarded("joint", blamed, partial(check_joints, structure))]


def _place(member: Member) -> Hashable:
    """Tells one storey of an element from the others. The joint at its head has the same."""
    return member.id, member.floor, member.top, member.outline.bounds


def _as_read(results: Iterable[MemberResult], structure: LoadedBuilding) -> Iterator[MemberResult]:
    note = Text(
        "Under a floor with an open question or a doubt of its input, a member has the forces "
        "of that floor as it was read."
    )
    floors = structure.floors.items()
    in_doubt = {name for name, floor in floors if any(c.kind in IN_DOUBT for c in floor.checks)}
    for result in results:
        noted = result.member.floor in in_doubt and not result.listed_only
        yield replace(result, assumptions=(note, *result.assumptions)) if noted else result


def check_member(loaded: LoadedMember) -> MemberResult:
    """Run the checks of a member's kind. One that stops leaves the others."""
    member, load = loaded.member, totals(loaded.axial.cases)[:2]
    if member.material != Material.CONCRETE:
        return _listed(member, load)
    families = MEMBER_CHECKS[member.kind]
    found = [attempted(member, name, partial(check, loaded)) for name, check in families.items()]
    checks = [check for each in found for check in each.checks]
    doubts = enumerate(_doubts(loaded), 1)
    checks[:0] = [not_checked(member, doubt, "input", str(number)) for number, doubt in doubts]
    assumptions = (*_assumptions(loaded), *(note for each in found for note in each.assumptions))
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


def _doubts(loaded: LoadedMember) -> Iterator[Text]:
    if loaded.floor and loaded.floor.plate is None:
        yield Text("The floor that it holds could not be analysed, so its load is not known.")
    else:
        yield from loaded.axial.doubts
    if loaded.sway and loaded.structure.earthquake:
        yield from loaded.structure.earthquake.doubts
    if _has_other_bars(loaded):
        yield Text(
            "Short walls that touch are checked as one column, with the bars of the longest. "
            "State the same bars for all of them."
        )


def _has_other_bars(loaded: LoadedMember) -> bool:
    """Whether another wall of its pier has stated bars that the pier is not checked with."""
    own, given = loaded.given, loaded.structure.given
    others = filter(None, (given(replace(loaded.member, id=x)) for x in loaded.member.merged))
    return any(
        each.source == "stated" and (not own or (each.bars, each.ties) != (own.bars, own.ties))
        for each in others
    )


def _assumptions(loaded: LoadedMember) -> Iterator[Text]:
    if not loaded.floor:
        yield Text(
            "A column or wall that holds no checked floor carries the weight of what the model "
            "rests on it, with no moment from that."
        )
    elif loaded.below is None:
        yield Text("The lowest storey of a column or wall is taken to be fixed at its foot.")
    if loaded.live_reduced:
        yield Text(
            "The live load on columns and walls is reduced for their area by {clause}.",
            clause=loaded.code.practice.source("live_reduction"),
        )


def _listed(member: BuildingMember, load: tuple[float, float]) -> MemberResult:
    dead, live = (Quantity(force, Dim.FORCE) for force in load)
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
