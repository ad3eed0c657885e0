"""Whether bars can be anchored in the supports at the slab's edges."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from slabengine.bars.arrays import starts
from slabengine.bars.concrete.sections import TOUCH
from slabengine.bars.provided.at_sections import Provided
from slabengine.checks.check import Check, Status, worst
from slabengine.checks.members.limits import rounded_up
from slabengine.checks.members.table import cut_lines
from slabengine.detailing.checks.view import BarsAtSections
from slabengine.detailing.required.span_ends import AT_FACE, CONTINUOUS
from slabengine.layout.parts import DesignSection
from slabengine.model import FACES, XY, Beam, Column, Face, Material, Wall
from slabengine.model.geometry import to_plan
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

LEAST_BORNE = 0.5  # of a cut; with less on a wall or beam it is a free edge, and flexure tests it


class _Edge(NamedTuple):
    """The cut at the face of a support beyond which the slab ends."""

    row: int
    strip: range
    support: Column | Wall | Beam
    gap: float  # from the cut to the support's face
    sense: int  # towards the support


def check_anchorage(detailed: BarsAtSections) -> Iterator[Check]:
    """For each support at an edge, each face and each direction: the worst of its strips."""
    weakest: dict[tuple[str, Face, str], tuple[float, float, float, _Edge]] = {}
    for edge in _edges(detailed):
        for face in FACES:
            if lengths := (_top if face == "top" else _bottom)(detailed, edge):
                key = edge.support.id, face, detailed.cuts[edge.row].direction
                found = (lengths[0] / max(lengths[1], MM), *lengths, edge)
                weakest[key] = max(weakest.get(key, found), found, key=lambda each: each[0])
    for (_, face, _), (_, demand, capacity, edge) in weakest.items():
        check = _check(detailed, edge, face, demand, capacity)
        if face == "bottom" and detailed.rules.hooked_past_centre:
            check = _needing_hooks(check, detailed.rows[face][edge.row], demand)
        yield check


def _needing_hooks(check: Check, steel: Provided, length: float) -> Check:
    """Where the code wants bottom bars to end in a hook beyond the support's centre."""
    if check.status == Status.PASS and steel.with_hook > steel.straight:
        return check
    remedy = Text(
        "Run the bottom bars {length} into the support, and end them in a hook.",
        length=rounded_up(length),
    )
    return replace(check, status=worst((check.status, Status.CONDITIONAL)), remedy=remedy)


def _ends_at_edges(detailed: BarsAtSections) -> list[tuple[int, range, int]]:
    """The ends of strips beyond which the slab stops: the row, the strip's rows, the sense."""
    floor, ends, first = detailed.subject.floor, [], 0
    for actions in detailed.subject.actions.strips:
        own = range(first, first + len(actions.cuts))
        first = own.stop
        ends += [(own[0], own, -1), (own[-1], own, 1)] if own else []
    beyond = []
    for row, _, sense in ends:
        cut = detailed.cuts[row]
        offset = to_plan(cut.direction, *cut.centre)[1]
        beyond.append(to_plan(cut.direction, cut.station + sense * CONTINUOUS, offset))
    at_edge = ~shapely.intersects_xy(floor.outline, np.array(beyond))
    return [end for end, edge in zip(ends, at_edge, strict=True) if edge]


def _edges(detailed: BarsAtSections) -> Iterator[_Edge]:
    floor = detailed.subject.floor
    supports: list[Column | Wall | Beam] = [*floor.columns, *floor.walls, *floor.beams]
    outlines = [each.bearing if isinstance(each, Column) else each.outline for each in supports]
    tree, ends = shapely.STRtree(outlines), _ends_at_edges(detailed)
    if not ends:
        return
    beyond = [_past(detailed.cuts[row], sense) for row, _, sense in ends]
    lines = np.asarray(shapely.linestrings(beyond))
    end, met = tree.query(lines, "intersects")
    borne = shapely.length(shapely.intersection(tree.geometries[met], lines[end]))
    order = np.lexsort((met, -borne, end))
    widest = order[starts(end[order])]
    end, met, borne = end[widest], met[widest], borne[widest]
    cuts = cut_lines([detailed.cuts[ends[i][0]] for i in end])
    gaps = np.minimum(shapely.distance(tree.geometries[met], cuts), AT_FACE)
    enough = borne >= LEAST_BORNE * shapely.length(lines[end])
    for i, index, gap, bears in zip(end, met, gaps.tolist(), enough, strict=True):
        if bears or isinstance(supports[index], Column):
            row, own, sense = ends[i]
            yield _Edge(row, own, supports[index], gap, sense)


def _past(cut: DesignSection, sense: int) -> list[XY]:
    """The ends of a line just past a cut, and just short of its sides."""
    offsets = cut.parts[0].low + AT_FACE, cut.parts[-1].high - AT_FACE
    return [to_plan(cut.direction, cut.station + sense * AT_FACE, end) for end in offsets]


def _top(detailed: BarsAtSections, edge: _Edge) -> tuple[float, float] | None:
    """The embedment that top bars need, reduced for excess steel where the code allows, and the
    embedment that they have. None if there is nothing to check."""
    steel, required = detailed.rows["top"][edge.row], detailed.bars.required["top"][edge.row]
    if required <= 0 or steel.placed <= 0:  # missing bars fail in flexure
        return None
    if edge.support.material != Material.CONCRETE and not isinstance(edge.support, Column):
        return None  # the edge is free to turn
    needed = max(steel.needed * min(required / steel.placed, 1.0), steel.shortest)
    has = max(steel.embedment - edge.gap, 0.0)
    if needed > has and _at_face(detailed, edge).anchored >= required:
        return None  # the fully anchored bars are enough by themselves
    return needed, has


def _at_face(detailed: BarsAtSections, edge: _Edge) -> Provided:
    """The top bars at the support's own face, which may lie a little beyond the cut."""
    if edge.gap <= TOUCH:
        return detailed.rows["top"][edge.row]
    cut = detailed.cuts[edge.row]
    station, offsets = cut.station + edge.sense * edge.gap, (cut.parts[0].low, cut.parts[-1].high)
    return detailed.bars.across(detailed.bars.band(cut.direction, station, *offsets), "top")


def _anchored_in_wall(detailed: BarsAtSections, edge: _Edge) -> bool:
    """Whether the code wants the bottom bars developed here, and not just run in."""
    support = edge.support
    in_wall = isinstance(support, Wall) and support.material == Material.CONCRETE
    return in_wall and detailed.rules.anchored_in_walls and not detailed.subject.floor.prestress


def _bottom(detailed: BarsAtSections, edge: _Edge) -> tuple[float, float] | None:
    """How far bottom bars must run into the support, and how far they do."""
    support, cut = edge.support, detailed.cuts[edge.row]
    if not detailed.bars.required["bottom"][edge.strip.start : edge.strip.stop].any():
        return None
    if isinstance(support, Beam) and support.material != Material.CONCRETE:
        return None  # the slab lies on it, and nothing is cast into it
    start, end = support.outline.bounds[cut.direction == "y" :: 2]
    width = end - start if isinstance(support, Column) else support.width
    steel = detailed.rows["bottom"][edge.row]
    if _anchored_in_wall(detailed, edge) and steel.placed > 0:
        share = min(detailed.bars.required["bottom"][edge.row] / steel.placed, 1.0)
        return max(steel.needed * share, steel.shortest), max(steel.embedment - edge.gap, 0.0)
    has = (steel.straight if detailed.rules.hooked_past_centre else steel.with_hook) - edge.gap
    return detailed.rules.support_embedment(width), max(has, 0.0)


def _check(
    detailed: BarsAtSections, edge: _Edge, face: Face, demand: float, capacity: float
) -> Check:
    cut, steel = detailed.cuts[edge.row], detailed.rows[face][edge.row]
    required = float(detailed.bars.required[face][edge.row])
    clauses, values = detailed.rules.clauses, {"db": Quantity(steel.diameter, Dim.SIZE)}
    if face == "top":
        title, formula = Text("Anchorage of top bars at an edge"), "max(ld·As,req/As, lmin) ≤ la"
        clause = "; ".join(clauses[topic] for topic in ("top_anchorage", "development", "hook"))
        values |= {
            "ld": Quantity(steel.needed, Dim.SIZE),
            "lmin": Quantity(steel.shortest, Dim.SIZE),
            "As,req": Quantity(required, Dim.STEEL_AREA),
            "As": Quantity(steel.placed, Dim.STEEL_AREA),
        }
        remedy = Text(
            "Anchor the top bars {length} beyond the support's face: use smaller bars, headed "
            "bars, or loops that lap with the support's own bars.",
            length=rounded_up(demand),
        )
    else:
        title, formula = Text("Anchorage of bottom bars at an edge"), "lmin ≤ la"
        clause = clauses["bottom_anchorage"]
        values["lmin"] = Quantity(demand, Dim.SIZE)
        remedy = Text(
            "Run the bottom bars {length} into the support, straight or hooked.",
            length=rounded_up(demand),
        )
        if _anchored_in_wall(detailed, edge):
            clause = "; ".join(clauses[each] for each in ("wall_anchorage", "development", "hook"))
            remedy = Text(
                "Anchor the bottom bars {length} beyond the wall's face: use smaller bars, hooks, "
                "or loops that lap with the wall's own bars.",
                length=rounded_up(demand),
            )
    return detailed.compare(
        cut,
        remedy,
        edge.support.id,
        mendable=(face == "top" or _anchored_in_wall(detailed, edge)) and steel.area >= required,
        kind="anchorage",
        key=f"anchorage:{edge.support.id}:{face}:{cut.direction}",
        title=title,
        clause=clause,
        demand=demand,
        capacity=capacity,
        dim=Dim.SIZE,
        formula=formula,
        values=values | {"la": Quantity(capacity, Dim.SIZE)},
        details={"face": face, "direction": cut.direction, "bars": steel.label},
    )
