"""Pipes and conduits that are cast into a column, wall or beam."""

from collections.abc import Iterator

import shapely

from slabengine.codes.rules.construction import PipeInSlab
from slabengine.codes.rules.members import MemberLimit
from slabengine.construction.limits import worst_limit_checks
from slabengine.members import LoadedBuilding, MemberFindings, MemberResult
from slabengine.model.construction import MemberPipe, PipesInMember
from slabengine.text import Text

JOINT = 0.05  # by which two lengths of one pipe may overlap
NOT_WEAKENED = Text("Pipes within the code's limits are taken not to weaken their member.")
AS_SOLID = Text(
    "A pipe through a beam is taken not to weaken it if it keeps within the middle third."
)


def member_findings(part: PipesInMember, structure: LoadedBuilding) -> MemberFindings:
    rules, host = structure.code.construction, _host(part, structure)
    cases = (
        (limit, {"elements": tuple(filter(None, (part.id, pipe.id))), "at": pipe.at})
        for pipe in part.pipes
        for limit in _limits(part, pipe, host, structure)
    )
    checks = worst_limit_checks("embedded_pipe", cases)
    pierced = [AS_SOLID] * any(pipe.through for pipe in part.pipes)
    return MemberFindings(tuple(checks), (NOT_WEAKENED, *pierced, *rules.assumptions))


def _host(part: PipesInMember, structure: LoadedBuilding) -> MemberResult | None:
    """Its column or wall as that was checked: a short wall is a column."""
    own = (x for x in structure.results if (x.member.id, x.member.floor) == (part.id, part.floor))
    return next((each for each in own if each.member.kind in ("column", "wall")), None)


def _limits(
    part: PipesInMember, pipe: MemberPipe, host: MemberResult | None, structure: LoadedBuilding
) -> Iterator[MemberLimit]:
    rules, kind = structure.code.construction, host.member.kind if host else part.host
    if pipe.through:
        yield _hole_limit(pipe)
    elif kind == "column":
        beside = (each for each in part.pipes if _is_beside(each, pipe))
        taken = sum(each.area for each in beside) / part.outline.area
        yield from rules.column_pipe_limits(taken, pipe.cover, part.concrete)
    else:
        steel = _wall_steel(host, pipe) if host else _stirrups(part, structure)
        sizes = pipe.diameter, pipe.spacing, pipe.thickness, pipe.cover
        yield from rules.pipe_limits(PipeInSlab(*sizes, None, steel, part.concrete))
    if pipe.upright and (kind == "column" or _is_in_boundary(host, pipe)):
        yield from rules.upright_pipe_limits()


def _hole_limit(pipe: MemberPipe) -> MemberLimit:
    """The codes give no size for a pipe that only passes through: it must not weaken the beam."""
    return MemberLimit(
        "through",
        Text("Concrete beside a pipe through the beam"),
        "",
        "c ≥ h/3",
        pipe.thickness / 3,
        max(pipe.cover, 0.0),
        otherwise="conditional",
        remedy=Text(
            "The beam is checked as solid. Design it for the hole, with stirrups at both sides, "
            "or move the pipe."
        ),
    )


def _is_beside(other: MemberPipe, pipe: MemberPipe) -> bool:
    """Just over a pipe's lower end: the most crowded level of a column is at one of those."""
    return other.low <= min(pipe.low + JOINT, pipe.level) <= other.high


def _wall_steel(host: MemberResult, pipe: MemberPipe) -> float | None:
    """The ratio across the pipe; the lesser of both, for one that may run either way."""
    ways = {True: ("horizontal",), False: ("vertical",), None: ("horizontal", "vertical")}
    keys = [f"wall_steel:{way}" for way in ways[pipe.upright]]
    return min((x.values["ρ"].value for x in host.checks if x.key in keys), default=None)


def _stirrups(part: PipesInMember, structure: LoadedBuilding) -> float | None:
    """Av/(bw·s) of a beam, where it is least."""
    result = structure.floors.get(part.floor)
    cages = (x for x in result.bars.cages if part.id in x.beams) if result and result.bars else ()
    ratios = (
        zone.legs * zone.size.area / (zone.spacing * cage.width)
        for cage in cages
        for zone in cage.zones
        if zone.spacing
    )
    return min(ratios, default=None)


def _is_in_boundary(host: MemberResult | None, pipe: MemberPipe) -> bool:
    """Inside the hoops of an end that must be confined."""
    if not (host and host.design and pipe.at):
        return False
    if all(each.key != "boundary_element:hoops" for each in host.checks):
        return False
    hoops = (path for each in host.design.bars if each.role == "tie" for path in each.paths)
    return any(shapely.MultiPoint(x).convex_hull.covers(shapely.Point(pipe.at)) for x in hoops)
