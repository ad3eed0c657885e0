"""The same floor, and anything that belongs to it, in axes that are turned about its origin."""

import math
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.model.floor import Floor
from slabengine.model.geometry import Placement
from slabengine.model.seismic import SeismicForces

T = TypeVar("T")
# Fields that hold a point or a vector in plan, or a sequence of them. Shapes go by their type.
IN_PLAN = frozenset(
    {"at", "start", "end", "slope", "origin", "path", "step", "dead_moments", "live_moments"}
)
DIGITS = 9  # what is square in the turned axes is so exactly


def turned_points(points: Any, angle: float) -> np.ndarray:
    """Points or vectors as axes turned anticlockwise by ``angle`` see them. Any z is kept."""
    cos, sin = math.cos(angle), math.sin(angle)
    found = np.array(points, dtype=float)
    found[..., :2] = (found[..., :2] @ [[cos, -sin], [sin, cos]]).round(DIGITS)
    return found


def turned(thing: T, angle: float) -> T:
    """A shape, a dataclass or a tuple of them, as axes turned by ``angle`` see it."""
    found: Any = thing
    if isinstance(thing, BaseGeometry):
        found = shapely.transform(thing, lambda xy: turned_points(xy, angle))
    elif type(thing) is tuple:
        found = tuple(turned(each, angle) for each in found)
    elif is_dataclass(thing) and not isinstance(thing, type):
        own = {each.name: getattr(thing, each.name) for each in fields(thing) if each.init}
        found = replace(thing, **{name: _field(name, value, angle) for name, value in own.items()})
    return found


def turned_floor(floor: Floor, angle: float) -> Floor:
    """The floor in other axes, at the same place in the world."""
    placement = Placement(floor.placement.origin, floor.placement.angle + angle)
    floor, forces = turned(floor, angle), tuple(_sway(f, angle) for f in floor.seismic.forces)
    return replace(floor, placement=placement, seismic=replace(floor.seismic, forces=forces))


def _field(name: str, value: Any, angle: float) -> Any:
    if name not in IN_PLAN or not value:
        return turned(value, angle)
    points = turned_points(value, angle)
    return tuple(points.tolist()) if points.ndim == 1 else tuple(map(tuple, points.tolist()))


def _sway(forces: SeismicForces, angle: float) -> SeismicForces:
    """The moments in x and y come from separate earthquakes, so they combine by their squares."""
    x, y, cos, sin = forces.moment_x, forces.moment_y, math.cos(angle), math.sin(angle)
    return replace(
        forces, moment_x=math.hypot(x * cos, y * sin), moment_y=math.hypot(x * sin, y * cos)
    )
