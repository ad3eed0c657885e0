"""Pipes and conduits that run along inside a slab, and those in other members."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np
import shapely

from slabengine.bars.arrays import Array
from slabengine.codes.rules.construction import PipeInSlab
from slabengine.construction.limits import worst_limit_checks
from slabengine.construction.member_pipes import member_findings
from slabengine.members import LoadedBuilding, MemberFindings
from slabengine.members.verdicts import checked_part
from slabengine.model import FACES, XY, Floor, SlabRegion
from slabengine.model.construction import EmbeddedPipes, PipeRun, PipesInMember
from slabengine.results import FloorResult, MemberResult
from slabengine.text import Text

STEP = 1.0  # between the places at which steel is counted
CLEAR_OF_EDGE = 0.3
BAND = 1.0
NOT_WEAKENED = Text("Pipes within the code's limits are taken not to weaken the slab.")


def check_pipes(structure: LoadedBuilding) -> Iterator[MemberResult]:
    for part in structure.building.parts:
        if isinstance(part, EmbeddedPipes) and part.floor in structure.floors:
            yield checked_part(part, partial(_findings, part, structure), gravity_only=False)
        elif isinstance(part, PipesInMember) and part.floor in ("", *structure.floors):
            yield checked_part(part, partial(member_findings, part, structure), gravity_only=False)


def _findings(part: EmbeddedPipes, structure: LoadedBuilding) -> MemberFindings:
    result, rules = structure.floors[part.floor], structure.code.construction
    cases = (
        (limit, {"elements": tuple(filter(None, (part.id, run.id))), "at": at})
        for run in part.runs
        for pipe, at in _in_slab(run, result)
        for limit in rules.pipe_limits(pipe)
    )
    checks = worst_limit_checks("embedded_pipe", cases)
    return MemberFindings(tuple(checks), (NOT_WEAKENED, *rules.assumptions))


def _in_slab(run: PipeRun, result: FloorResult) -> Iterator[tuple[PipeInSlab, XY]]:
    """The pipe at places along it, or all over the floor."""
    floor = result.floor
    places, across = _places(run, floor)
    steel = np.min([_steel(result, places, each) for each in across], axis=0)
    for (x, y), area in zip(places.tolist(), steel.tolist(), strict=True):
        region = floor.region_at((x, y))
        thickness = solid_depth(region)
        depth = thickness / 2 if run.depth is None else run.depth
        pipe = PipeInSlab(
            run.diameter,
            run.spacing or math.inf,
            thickness,
            min(depth, thickness - depth) - run.diameter / 2,
            floor.cover + 2 * floor.bar,
            area / thickness if result.slab_bars else None,
            region.concrete,
        )
        yield pipe, (x, y)


def solid_depth(region: SlabRegion) -> float:
    """The concrete that a pipe can lie in: over ribs, their topping."""
    return region.ribs.topping if region.ribs else region.thickness


def _places(run: PipeRun, floor: Floor) -> tuple[Array, Array]:
    """Points, and the directions in which steel must cross the pipe there."""
    inner = floor.outline.buffer(-CLEAR_OF_EDGE)
    if run.line:
        start, end = np.array(run.line)
        length = math.dist(start, end)
        count = math.ceil(length / STEP)
        points = start + (np.arange(count)[:, None] + 0.5) / count * (end - start)
        inside = shapely.intersects_xy(inner, points)
        (dx, dy), kept = (end - start) / length, points[inside] if inside.any() else points
        return kept, np.array([[-dy, dx]])
    x0, y0, x1, y1 = floor.outline.bounds
    points = np.mgrid[x0 + STEP / 2 : x1 : STEP, y0 + STEP / 2 : y1 : STEP].reshape(2, -1).T
    own = shapely.get_coordinates([region.outline.point_on_surface() for region in floor.regions])
    return np.vstack([points[shapely.intersects_xy(inner, points)], own]), np.eye(2)


def _steel(result: FloorResult, places: Array, along: Array) -> Array:
    """Per width, at both faces together."""
    if (bars := result.slab_bars) is None:
        return np.zeros(len(places))
    return np.asarray(sum(bars.steel_at(places, along, face, BAND).placed for face in FACES))
