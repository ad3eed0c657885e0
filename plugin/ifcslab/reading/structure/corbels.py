"""Columns that stand on a corbel of a wall, and so load the wall and not the slab."""

from shapely import Point
from shapely.geometry.base import BaseGeometry

from ifcslab.reading.geometry.plan import TOUCH, share_in
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.beams import BeamSegment
from ifcslab.reading.structure.candidate import FloorCandidate, WallSupport
from ifcslab.reading.structure.tolerances import exceeds
from ifcslab.reading.structure.walls import WallSegment
from slabengine.model import Material


def corbel_wall(foot: BaseGeometry, floor: FloorCandidate) -> WallSegment | None:
    """The wall whose corbel is under a column's foot, if one is."""
    found = corbel_under(foot, floor)
    return found[1].wall if found else None


def corbel_under(
    foot: BaseGeometry, floor: FloorCandidate
) -> tuple[BeamSegment, WallSupport] | None:
    """The stub under a column's foot, and the wall that it springs from."""
    if any(share_in(foot, support.run.plan) > tol.SOME for support in floor.walls):
        return None
    stubs = [x for x in floor.beams if _is_stub(x) and x.plan.contains(foot.centroid)]
    walls = (
        (stub, support)
        for stub in stubs
        for support in floor.walls
        if _springs_from(stub, support.run.plan, foot, floor)
        if not stub.run.is_parallel(support.run)
    )
    return next(walls, None)


def _is_stub(beam: BeamSegment) -> bool:
    short = not exceeds(beam.run.length, tol.CORBEL_ASPECT * (beam.high - beam.low))
    return short and beam.element.material == Material.CONCRETE


def _springs_from(
    stub: BeamSegment, wall: BaseGeometry, foot: BaseGeometry, floor: FloorCandidate
) -> bool:
    """Whether a stub has one end at a wall and the other free, with the load within its depth
    of the wall (ACI 318-19 16.5.1.1)."""
    root, tip = sorted((Point(stub.run.start), Point(stub.run.end)), key=wall.distance)
    _, top = floor.solid.levels_near(foot)
    if not wall.dwithin(root, tol.BESIDE) or exceeds(wall.distance(foot.centroid), top - stub.low):
        return False
    others = [
        *(beam.plan for beam in floor.beams if beam is not stub),
        *(support.run.plan for support in floor.walls),
        *(support.outline for support in floor.columns),
    ]
    return not any(other.dwithin(tip, TOUCH) for other in others)
