"""Whether a wall that reaches a floor is a bearing wall, or a partition."""

from typing import Any

from ifcslab.reading.entities.materials import MaterialFamily
from ifcslab.reading.structure.rules import STATED, Rule
from ifcslab.reading.structure.tolerances import (
    MASSIVE_WALL,
    STOUT_WALL,
    THICK_MASONRY,
    THICK_WALL,
    THINNEST_BEARING_MASONRY,
)
from ifcslab.reading.structure.wall_evidence import WallEvidence
from slabengine.text import Text

WallRule = Rule[WallEvidence]
_MARKED = Text("It reaches the floor, and is marked as bearing.")
_DENIED = Text("It is marked as not bearing, while other walls are marked as bearing.")
_CONCRETE = Text("It is a concrete wall that reaches the floor.")
_CONFINED = Text("It is masonry under a collar beam of its own width.")
_FACADE = Text("It is a facade under the edge of the slab.")
_AMONG_COLUMNS = Text("It stands where columns hold the floor.")
_AMONG_CONCRETE = Text("It is an inner wall of masonry, in a storey of concrete walls.")
_THIN = Text("It is too thin to be taken as bearing.")
_THICK_STACK: WallRule = Rule(
    "thick-stack",
    "wall",
    Text("It is one of a stack of thick walls down to the ground, which outweighs its mark."),
    lambda w: (
        w.marked_not_bearing
        and w.at_least(THICK_MASONRY)
        and w.grounded
        and w.stacked
        and not w.in_frame
    ),
)

CONCRETE_WALL_RULES: tuple[WallRule, ...] = (
    Rule("settings", "wall", STATED, lambda w: w.wall.element.given.role),
    Rule("marked-bearing", "wall", _MARKED, lambda w: w.marked_bearing),
    _THICK_STACK,
    Rule(
        "concrete-marked-not-bearing",
        "partition",
        _DENIED,
        lambda w: w.marked_not_bearing and w.at_least(STOUT_WALL),
        doubt="concrete-partitions",
    ),
    Rule("marked-not-bearing", "partition", _DENIED, lambda w: w.marked_not_bearing),
    Rule(
        "between-concrete-walls",
        "wall",
        _CONCRETE,
        lambda w: w.planted_among_columns and w.spans_between_walls(),
        doubt="bearing-against-mark",
    ),
    Rule(
        "planted-among-columns",
        "partition",
        Text("It is marked as not bearing, and stands on a slab where columns hold the floor."),
        lambda w: w.planted_among_columns,
        doubt="concrete-partitions",
    ),
    Rule(
        "concrete-wall",
        "wall",
        _CONCRETE,
        lambda w: w.at_least(THICK_WALL) or (w.at_least(STOUT_WALL) and (w.grounded or w.stacked)),
    ),
    Rule("thin-concrete-wall", "partition", _THIN, doubt="concrete-partitions"),
)

# For every wall that is not concrete. Where none applies, one of the two next tables decides.
MASONRY_RULES: tuple[WallRule, ...] = (
    Rule(
        "light-wall",
        "partition",
        Text("It is made of timber or of a light material."),
        lambda w: w.wall.is_light,
    ),
    Rule(
        "confined-masonry-in-frame",
        "wall",
        _CONFINED,
        lambda w: w.confined and w.storey.has_stout_columns and not w.marked_bearing,
        doubt="thin-bearing-walls",
    ),
    Rule("confined-masonry", "wall", _CONFINED, lambda w: w.confined),
    Rule(
        "infill",
        "partition",
        Text("It is infill under a beam that columns or concrete walls hold."),
        WallEvidence.is_infill,
    ),
    Rule("marked-bearing", "wall", _MARKED, lambda w: w.marked_bearing and w.at_least(THICK_WALL)),
    Rule("lining", "partition", Text("It lines a thicker wall."), WallEvidence.is_lining),
    Rule(
        "marked-bearing",
        "wall",
        _MARKED,
        lambda w: w.marked_bearing and w.at_least(STOUT_WALL) and (w.grounded or not w.in_frame),
    ),
    _THICK_STACK,
    Rule(
        "facade-marked-not-bearing",
        "wall",
        _FACADE,
        lambda w: w.marked_not_bearing and w.at_least(MASSIVE_WALL) and w.facade and not w.in_frame,
        doubt="bearing-against-mark",
    ),
    Rule(
        "thick-marked-not-bearing",
        "partition",
        _DENIED,
        lambda w: (
            w.marked_not_bearing
            and not w.in_frame
            and (
                (w.at_least(THICK_MASONRY) and w.grounded) or (w.at_least(STOUT_WALL) and w.facade)
            )
        ),
        doubt="thick-partitions",
    ),
    Rule("marked-not-bearing", "partition", _DENIED, lambda w: w.marked_not_bearing),
)

# Where columns are the structure.
FRAME_RULES: tuple[WallRule, ...] = (
    Rule("among-columns", "partition", _AMONG_COLUMNS, lambda w: not w.grounded),
    Rule(
        "in-place-of-column",
        "wall",
        Text("It is a thick wall that stands where the grid lacks a column."),
        lambda w: w.at_least(THICK_MASONRY) and w.replaces_column(),
    ),
    Rule(
        "beyond-columns",
        "wall",
        Text("It is a thick wall under slab that reaches far beyond the columns."),
        lambda w: w.at_least(MASSIVE_WALL) and not w.within_grid,
    ),
    Rule(
        "thick-among-columns",
        "partition",
        _AMONG_COLUMNS,
        lambda w: (
            w.at_least(MASSIVE_WALL)
            or (w.at_least(THICK_MASONRY) and w.wall.element.family == MaterialFamily.UNKNOWN)
            or (w.at_least(STOUT_WALL) and not w.within_grid)
        ),
        doubt="thick-partitions",
    ),
    Rule("among-columns", "partition", _AMONG_COLUMNS),
)

# Where walls are.
WALL_BUILDING_RULES: tuple[WallRule, ...] = (
    Rule(
        "marked-bearing",
        "wall",
        _MARKED,
        lambda w: w.marked_bearing and w.at_least(THINNEST_BEARING_MASONRY),
    ),
    Rule(
        "massive-wall",
        "wall",
        Text("It is too thick to be a partition."),
        lambda w: (
            w.at_least(MASSIVE_WALL) and (w.grounded or w.facade or not w.is_among_concrete())
        ),
    ),
    Rule("facade", "wall", _FACADE, lambda w: w.facade and w.at_least(STOUT_WALL)),
    Rule(
        "slight-among-thick-walls",
        "partition",
        Text("It is about half as thick as the walls that bear around it, or less."),
        lambda w: not w.marked_bearing and w.is_slight_among_others(),
    ),
    Rule(
        "thick-among-concrete",
        "partition",
        _AMONG_CONCRETE,
        lambda w: w.at_least(THICK_MASONRY) and w.grounded and w.is_among_concrete(),
        doubt="thick-partitions",
    ),
    Rule("among-concrete", "partition", _AMONG_CONCRETE, WallEvidence.is_among_concrete),
    Rule(
        "thick-wall",
        "wall",
        Text("It is a thick wall that goes down to the ground."),
        lambda w: w.at_least(THICK_MASONRY) and w.grounded,
    ),
    Rule(
        "stacked-wall",
        "wall",
        Text("It is one of a stack of walls that goes down to the ground."),
        lambda w: w.at_least(STOUT_WALL) and w.grounded and w.stacked,
    ),
    Rule(
        "slender-wall",
        "wall",
        Text("It is slender, but is a facade or goes down to the ground."),
        lambda w: (
            (w.at_least(STOUT_WALL) and w.grounded)
            or (w.at_least(THINNEST_BEARING_MASONRY) and w.facade)
        ),
        doubt="thin-bearing-walls",
    ),
    Rule(
        "slender-partition",
        "partition",
        Text("It is slender, or stands on a floor with no wall under it."),
        lambda w: (
            w.at_least(STOUT_WALL)
            or (w.grounded and (w.marked_bearing or w.at_least(THINNEST_BEARING_MASONRY)))
        ),
        doubt="thin-partitions",
    ),
    Rule("thin-partition", "partition", _THIN),
)

# These are decided by the wall's place in the whole, and overrule the tables.
CARRIES: Rule[Any] = Rule(
    "under-bearing-member", "wall", Text("A bearing wall or column stands on it.")
)
ONLY_SUPPORT: Rule[Any] = Rule(
    "only-support", "wall", Text("Part of the floor has no other way to stand.")
)
LIKE_BEARING: Rule[Any] = Rule(
    "like-bearing-walls",
    "wall",
    Text("It is one of a stack of walls that are as thick as all those that hold the floor."),
    doubt="thin-bearing-walls",
)
OUTER_LEAF: Rule[Any] = Rule(
    "outer-leaf", "partition", Text("It stands beside the slab, next to a wall that is under it.")
)
HANGS: Rule[Any] = Rule(
    "wall-ends-in-air", "partition", Text("It stands on nothing, like a parapet or a fascia.")
)
STOPS_SHORT: Rule[Any] = Rule("wall-stops-short", "partition", Text("It ends short of the floor."))


def masonry_rules(wall: WallEvidence) -> tuple[WallRule, ...]:
    return MASONRY_RULES + (FRAME_RULES if wall.in_frame else WALL_BUILDING_RULES)
