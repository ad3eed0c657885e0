"""What lifts the floor off its supports or tips it over, and what holds it down."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from slabengine.analysis.actions import Actions, Overturning, SupportLoad
from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.linework import Ints
from slabengine.analysis.plate.model import PlateModel
from slabengine.analysis.plate.solve import add_up, pieces
from slabengine.analysis.plate.supports import Springs
from slabengine.analysis.touching import touching_groups
from slabengine.codes.rules.loading import LoadingProvisions
from slabengine.model import Column, Wall

LIFTED = 0.99  # a spring that keeps less of its stiffness has lifted
ON_LINE = 0.3  # a bearing no farther behind a line of supports has no lever arm


def support_loads(model: PlateModel) -> tuple[SupportLoad, ...]:
    """The least reactions of each support. Those that touch and are alike act as one."""
    members, springs = model.floor.supports, Springs.joined(model.springs)
    owner = _owners(model)
    forces = add_up(owner, springs.forces(model.solution.displacements)[:, 0], len(members))
    bearing = np.bincount(owner, springs.kept >= LIFTED, len(members))
    found = []
    for tied in (True, False):
        own = [i for i in np.unique(owner).tolist() if members[i].tied == tied]
        for group in touching_groups([members[i].outline for i in own]):
            indices = [own[each] for each in group]
            reaction = forces[indices].sum(axis=0)
            found.append(
                SupportLoad(
                    tuple(members[i] for i in indices),
                    dead=float(model.patterns.dead(reaction)),
                    live_uplift=max(float(model.patterns.worst_live(-reaction)), 0.0),
                    lifts_off=not bearing[indices].any(),
                    named=model.patterns.named(reaction),
                )
            )
    return tuple(found)


def weight_on(member: Column | Wall) -> float:
    """The dead load from above, and the storey below if it is tied to the slab."""
    if isinstance(member, Column):
        above, height, concrete = member.load_above, member.below.height, member.below.concrete
    else:
        above, height, concrete = member.load_above * member.length, member.height, member.concrete
    return above + member.tied * member.outline.area * height * concrete.unit_weight


def _owners(model: PlateModel) -> Ints:
    """For each spring, an index into the floor's supports."""
    return np.concatenate([model.columns.owner, model.walls.owner + len(model.floor.columns)])


def overturning(model: PlateModel) -> tuple[Overturning, ...]:
    """Moments about each outer line of supports, for the pieces of floor on loose bearings.

    Where some supports are tied, only a line counts that has a loose bearing in contact behind
    it: under a pattern of live load the model would let that bearing pull in their place.
    """
    mesh, loads = model.body.mesh, model.solution.loads
    springs, piece = Springs.joined(model.springs), pieces(mesh)
    points = np.concatenate([mesh.centres, loads.points])
    forces = np.concatenate([loads.pressures * mesh.areas[:, None], loads.forces])
    forces = np.column_stack([model.patterns.dead(forces), model.patterns.live(forces)])
    loaded_piece = piece[mesh.triangles[np.r_[: len(mesh.areas), loads.triangles], 0]]
    members, owner, tied = model.floor.supports, _owners(model), np.isinf(springs.hold_down)
    weights = np.array([weight_on(member) for member in members])[owner] / np.bincount(owner)[owner]
    hold_down = np.where(tied, weights, springs.hold_down)
    found: list[Overturning] = []
    for number in range(piece.max() + 1):
        own, on = piece[springs.nodes] == number, loaded_piece == number
        if tied[own].all():
            continue
        ids = tuple(dict.fromkeys(members[index].id for index in owner[own & tied].tolist()))
        resting = mesh.nodes[springs.nodes[own & ~tied & (springs.kept >= LIFTED)]]
        bearings = mesh.nodes[springs.nodes[own]]
        pulling = owner[own & tied]
        for edge, backward in _about_each_edge(bearings, hold_down[own], points[on], forces[on]):
            if not ids or not shapely.dwithin(edge.line, shapely.points(resting), ON_LINE).all():
                shares = np.bincount(pulling, backward[tied[own]] / np.bincount(owner)[pulling])
                arms = tuple((members[i], float(shares[i])) for i in np.flatnonzero(shares))
                found.append(replace(edge, tied=ids, arms=arms))
    return tuple(found)


def factored_moments(edge: Overturning, loading: LoadingProvisions) -> tuple[float, float]:
    """The moment that tips the floor over a line of supports, and the one that holds it."""
    restoring = edge.restoring + edge.restoring_from_above
    return loading.factored(edge.dead, edge.live), loading.stabilising_factor * restoring


def tipping(model: PlateModel, loading: LoadingProvisions) -> np.ndarray:
    """For each spring, whether its piece of floor has only loose bearings and tips off them."""
    mesh, nodes = model.body.mesh, Springs.joined(model.springs).nodes
    piece, tipped = pieces(mesh)[nodes], []
    for edge in overturning(model):
        demand, capacity = factored_moments(edge, loading)
        if not edge.tied and demand > capacity:
            tipped.append(piece[np.hypot(*(mesh.nodes[nodes] - edge.line.coords[0]).T).argmin()])
    return np.isin(piece, tipped)


def with_tied_supports_loaded(
    plate: Actions, loaded: Callable[[Column | Wall], Column | Wall]
) -> Actions:
    """The actions once tied supports are ``loaded`` from above, which changes no force."""

    def steadied(edge: Overturning) -> Overturning:
        more = sum((weight_on(loaded(each)) - weight_on(each)) * arm for each, arm in edge.arms)
        arms = tuple((loaded(each), arm) for each, arm in edge.arms)
        return replace(edge, restoring_from_above=edge.restoring_from_above + more, arms=arms)

    loads = (replace(x, members=tuple(map(loaded, x.members))) for x in plate.support_loads)
    edges = map(steadied, plate.overturning)
    return replace(plate, support_loads=tuple(loads), overturning=tuple(edges))


def _about_each_edge(
    bearings: Floats, hold_down: Floats, points: Floats, forces: Floats
) -> Iterator[tuple[Overturning, Floats]]:
    """The moments about each edge, and how far each bearing is behind it."""
    hull = shapely.orient_polygons(shapely.MultiPoint(bearings).convex_hull)
    corners = shapely.get_coordinates(hull)
    dead, live = forces.T
    for start, end in pairwise(corners):
        outward = (end - start)[::-1] * [1, -1] / np.hypot(*(end - start))
        arms, backward = (points - start) @ outward, (start - bearings) @ outward
        edge = Overturning(
            shapely.LineString([start, end]),
            dead=float(dead @ arms.clip(0)),
            live=float(live @ arms.clip(0)),
            restoring=float(dead @ (-arms).clip(0)),
            restoring_from_above=float(hold_down @ backward),
            lever=float(backward.max()),
        )
        yield edge, backward
