"""What the plate hands to its supports, and what planted columns hand to it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from slabengine.analysis.actions import Connection, ConnectionForces, Reaction
from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.body import planted_loads
from slabengine.analysis.plate.linework import as_lines, as_points
from slabengine.analysis.plate.patterns import Patterns
from slabengine.analysis.plate.solve import Solution, add_up
from slabengine.analysis.plate.supports import Springs
from slabengine.analysis.plate.wall_ends import WallEnd
from slabengine.codes.rules.loading import Combination
from slabengine.model import DEAD, XY, AreaLoad, Floor, Placement, PointLoad
from slabengine.model.building import members_under

OVERSAIL = 1e-3  # the share of a footprint beside its support that is more than rounding
NEGLIGIBLE = 1e-12  # an effect that counts as adverse, and outweighs none
# Patterns are chosen to make the most of these mixes of shear and the two moments (per metre).
_AIMS = np.array([(1, 2 * x, 2 * y) for x in (0, -1, 1) for y in (0, -1, 1)], dtype=float)
_AIMS = np.concatenate([_AIMS, [(0, 1, 0), (0, -1, 0), (0, 0, 1), (0, 0, -1)]])


def reactions(
    floor: Floor, solution: Solution, patterns: Patterns, columns: Springs, walls: Springs
) -> Iterator[Reaction]:
    """One for each element; the pieces of a bent wall add up, and so do its short piers."""
    members = members_under(replace(floor, placement=Placement()))
    rows = {member.id: row for row, member in enumerate(members)}
    springs = Springs.joined((columns, walls))
    owner = np.concatenate([columns.owner, walls.owner + len(floor.columns)])
    row_of = np.array([rows[support.id] for support in floor.supports], int)[owner]
    centres = shapely.get_coordinates(shapely.centroid([member.outline for member in members]))
    forces = springs.forces(solution.displacements)
    forces[:, 1:] += (solution.mesh.nodes[springs.nodes] - centres[row_of])[..., None] * forces[
        :, :1
    ]
    totals = add_up(row_of, forces.reshape(len(forces), -1), len(rows)).reshape(len(rows), 3, -1)
    for member, effects in zip(members, totals, strict=True):
        cases = {case: values.tolist() for case, values in patterns.by_case(effects).items()}
        moments = tuple((case, (x, y)) for case, (_, x, y) in cases.items())
        reaction = Reaction(member.id, member.kind, 0.0, 0.0, moments=moments)
        yield reaction.with_cases({case: force for case, (force, _, _) in cases.items()})


def column_connections(
    floor: Floor, solution: Solution, patterns: Patterns, springs: Springs
) -> Iterator[Connection]:
    """Each column's reaction and moments, about the centroid of its bearing."""
    mesh, body = solution.mesh, solution.body
    taken = springs.forces(solution.displacements)
    webs, heads = np.flatnonzero(body.beam >= 0), np.flatnonzero(body.joint >= 0)
    joint_at = np.full(len(mesh.nodes), -1)
    joint_at[mesh.triangles[heads]] = body.joint[heads, None]
    web, corner = np.nonzero(joint_at[mesh.triangles[webs]] >= 0)
    landing = mesh.triangles[webs[web], corner]
    from_beams = -solution.forces.reshape(len(body.beam), 3, 3, -1)[webs[web], corner]
    for index, node, forces in zip(springs.owner, springs.nodes, taken, strict=True):
        column = floor.columns[index]
        centre = shapely.get_coordinates(column.bearing.centroid)[0]
        effects = _about(centre, mesh.nodes[[node]], forces[None])
        pressure = _pressure(floor, column.centre)
        own = joint_at[landing] == index
        cases = _cases(effects, patterns)
        slab = effects - _about(centre, mesh.nodes[landing[own]], from_beams[own])
        dead, live = patterns.dead(effects).tolist(), patterns.live(effects).tolist()
        yield Connection(
            column.id,
            "column",
            column.bearing,
            _forces(effects, cases, pressure),
            column,
            _forces(slab, cases, pressure) if own.any() else None,
            dead[0],
            live[0],
            (dead[1], dead[2]),
            (live[1], live[2]),
            patterns.named(effects[0]),
            tuple((case, (x, y)) for case, (x, y) in patterns.named(effects[1:])),
        )


def wall_connections(
    floor: Floor, solution: Solution, patterns: Patterns, springs: Springs, ends: list[WallEnd]
) -> Iterator[Connection]:
    """The reaction under each end's footprint, varying linearly between the nodes.

    A free end hands on its moment too. At a corner that is plain hogging across each wall.
    """
    if not ends:
        return
    # The mesh may have moved a tip beyond its footprint, so the nodes go back onto the axis.
    axes = np.array([wall.axis for wall in floor.walls], dtype=object)[springs.owner]
    stations = shapely.line_locate_point(axes, as_points(solution.mesh.nodes[springs.nodes]))
    points = shapely.get_coordinates(shapely.line_interpolate_point(axes, stations))
    sides = as_lines(points.reshape(-1, 2, 2))
    forces = springs.forces(solution.displacements).reshape(len(sides), 2, 3, -1)
    tree = shapely.STRtree(sides)
    count: Counter[str] = Counter()
    for end in ends:
        near = tree.query(end.footprint, "intersects")
        parts = shapely.intersection(sides[near], end.footprint)
        share = shapely.length(parts) / shapely.length(sides[near])
        middle = shapely.line_locate_point(sides[near], shapely.centroid(parts), normalized=True)
        weights = 2 * share[:, None] * np.column_stack([1 - middle, middle])
        effects = np.einsum("ij,ijuk->uk", weights, forces[near])
        effects[1:] *= not end.corner
        count[end.wall.id] += 1
        if patterns.largest(effects[0]) > 0:
            pressure = _pressure(floor, (end.tip[0], end.tip[1]))
            yield Connection(
                f"{end.wall.id}:{count[end.wall.id]}",
                "wall_end",
                end.footprint,
                _forces(effects, _cases(effects, patterns), pressure),
                end.wall,
                dead_shear=float(patterns.dead(effects[0])),
                live_shear=float(patterns.live(effects[0])),
                named_shears=patterns.named(effects[0]),
            )


def planted_connections(floor: Floor, patterns: Patterns) -> Iterator[Connection]:
    """Each planted column's load. One that stands on a beam gives the slab none of it.

    What stands straight over a support goes down into it, and crosses no perimeter.
    """
    supports = shapely.STRtree(
        [c.bearing for c in floor.columns] + [w.outline for w in floor.walls]
    )
    beams = shapely.STRtree([beam.outline for beam in floor.beams])
    for number, load in enumerate(planted_loads(floor), start=1):
        assert load.footprint is not None
        under = shapely.union_all(supports.geometries[supports.query(load.footprint)])
        share = (load.footprint - under).area / load.footprint.area
        if share < OVERSAIL:
            continue
        part = load.with_cases(load.cases, share)
        on_beam = len(beams.query(load.footprint.centroid, "intersects")) > 0
        forces = tuple(
            ConnectionForces(each.name, _planted_shear(part, each), 0.0, 0.0)
            for each in patterns.combinations
        )
        yield Connection(
            load.source or f"planted {number}",
            "planted",
            load.footprint,
            forces,
            None,
            tuple(replace(each, shear=0.0) for each in forces) if on_beam else None,
            part.dead,
            part.live,
            named_shears=part.named,
        )


def _planted_shear(load: PointLoad, combination: Combination) -> float:
    """The factored load. Of several variable cases, one that pulls up may be absent."""
    variable = [force for case, force in load.cases.items() if not case.permanent]
    return sum(
        combination.factor(case) * force
        for case, force in load.cases.items()
        if case.permanent or force > 0 or max(variable) <= 0
    )


def _about(centre: Floats, points: Floats, forces: Floats) -> Floats:
    """The resultant of nodal forces, as (shear and two moments, case)."""
    total = forces.sum(axis=0)
    total[1:] += (points - centre).T @ forces[:, 0]
    return total


def _pressure(floor: Floor, at: XY) -> Floats:
    """The load of each permanent case on the slab at a point, which is there in every pattern."""
    pressures = {case: 0.0 for case in floor.load_cases if case.permanent}
    pressures[DEAD] = floor.region_at(at).self_weight
    for load in floor.loads:
        if isinstance(load, AreaLoad) and (
            not load.outline or shapely.contains_xy(load.outline, *at)
        ):
            for case in pressures:
                pressures[case] += load.cases.get(case, 0.0)
    return np.array(list(pressures.values()))


def _cases(effects: Floats, patterns: Patterns) -> list[tuple[str, Floats]]:
    """The names and load factors of the cases that can govern a connection."""
    shares = _pattern_shares(effects, patterns) if patterns.varied else []
    names, count = patterns.names, len(patterns.combinations)
    cases = []
    for index, combination in enumerate(patterns.combinations):
        cases.append((names[index], patterns.factors(combination)))
        if combination.lumped().live:
            name = names[index + count]
            cases += [(name, patterns.factors(combination, share)) for share in shares]
    return cases


def _pattern_shares(effects: Floats, patterns: Patterns) -> list[Floats]:
    """The patterns, other than the full load, that make the most of shear and moments."""
    # A panel too far away to matter is left loaded, so that like patterns are one.
    aims = _AIMS @ effects
    aims[np.abs(aims) < 1e-3 * np.abs(aims[:, patterns.permanent :]).max()] = NEGLIGIBLE
    chosen = dict.fromkeys(map(tuple, patterns.shares(aims).tolist()))
    return [np.array(each) for each in chosen if min(each) < 1]


def _forces(
    effects: Floats, cases: list[tuple[str, Floats]], pressure: Floats
) -> tuple[ConnectionForces, ...]:
    forces = []
    for name, factors in cases:
        shear, moment_x, moment_y = (effects @ factors).tolist()
        forces.append(
            ConnectionForces(
                name, shear, moment_x, moment_y, float(factors[: len(pressure)] @ pressure)
            )
        )
    return tuple(forces)
