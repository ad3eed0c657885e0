"""A mark's section or plan, and its elevation with every bar."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from ifcslab.writing.drawings import paper
from ifcslab.writing.drawings.lettering import Lettering
from ifcslab.writing.drawings.paper import LETTER, Disc, Label, Pen, View
from slabengine.analysis.arrays import Floats
from slabengine.bars.groups import BarGroup
from slabengine.model import XY
from slabengine.model.building import Member
from slabengine.model.corbels import Corbel
from slabengine.model.footings import Footing
from slabengine.model.member_design import MemberDesign
from slabengine.text import Text
from slabengine.units import MM

CAPTION = 75.0
SMALLEST_BAR = 0.3  # its radius on paper
OFFSET = 6.0  # of a dimension from the concrete
STUB = 0.45  # of a column, wall or pile, that is drawn beside a footing or corbel
SUBHEADING = 2.5
CALLOUTS = 2.4 * LETTER  # the least distance between two
OUTLINE = Pen("MEMBERS", weight=0.35)
BEYOND = Pen("MEMBERS_BEYOND", paper.GREY, paper.MEDIUM, dashes=(2.0, 1.0))
BARS = Pen("MEMBER_BARS", paper.BLUE, 0.35, tint=paper.BLUE.printed)
TIES = Pen("MEMBER_TIES", paper.RED, paper.MEDIUM)
STARTERS = Pen("MEMBER_STARTERS", paper.GREEN, paper.MEDIUM)
PENS = {"tie": TIES, "wall_tie": TIES, "corbel_tie": TIES, "dowel": STARTERS}
MAIN = BARS._replace(tint="")
MAT = MAIN._replace(weight=paper.THIN)
# Any other bar that has a path in plan is a tie.
PLAN_PENS = {"main": MAIN, "chord": MAIN, "collector": MAIN, "bottom": MAT}
KEY = (
    (MAIN, Text("Main bars")),
    (TIES, Text("Ties, and horizontal bars of walls")),
    (STARTERS, Text("Starter bars")),
)
Marked = Sequence[tuple[str, BarGroup]]


def chain(view: View, points: Sequence[XY], words: Lettering) -> None:
    """Dimensions between points on a line of paper. A figure that would not fit is left out."""
    view.ticked(paper.DIMENSIONS, points)
    for start, end in pairwise(points):
        length, angle = float(np.hypot(*np.subtract(end, start))), paper.angle_of(start, end)
        figure, turned = words.size(length * view.scale / 1000), paper.readable(angle)
        if paper.text_width(figure) < length - 1 or len(points) == 2:
            at = paper.moved(paper.moved(start, angle, length / 2), turned, 0.0, LETTER)
            view.labels.append(
                Label(figure, at, paper.DIMENSIONS, angle=turned, align=paper.CENTRE)
            )


def section(
    view: View, member: Member, design: MemberDesign, said: Sequence[str], words: Lettering
) -> View:
    """In plan, with what is ``said`` of its bars under it."""
    design = _lying(design) if member.kind == "wall" else design
    view.shapes(OUTLINE, [design.outline])
    _draw_bars_in_plan(view, design)
    left, bottom, right, top = (each * (1000 / view.scale) for each in design.outline.bounds)
    chains = [([left, right], [bottom, top])]
    if isinstance(member, Footing):
        _draw_loads_and_piles(view, member)
        if standing := _standing_bounds(view, member, design):
            x0, y0, x1, y1 = standing
            chains.insert(0, ([left, x0, x1, right], [bottom, y0, y1, top]))
    _dimension_plan(view, chains, words)
    lines = [line for each in said for line in words.wrapped(each, max(CAPTION, right - left))]
    view.write(lines, (left - OFFSET, bottom - OFFSET / 2))
    return view


def _draw_bars_in_plan(view: View, design: MemberDesign) -> None:
    factor = 1000 / view.scale
    for bars in design.bars:
        pen = PLAN_PENS.get(bars.role, TIES)
        view.shapes(pen, [shapely.LineString(path) for path in bars.paths if path[1:]])
        radius = max(bars.size.diameter / 2 * factor, SMALLEST_BAR)
        view.discs += [Disc((x * factor, y * factor), radius, BARS) for x, y in bars.points]


def _draw_loads_and_piles(view: View, footing: Footing) -> None:
    view.shapes(paper.SUPPORTS, [load.footprint for load in footing.loads])
    view.shapes(BEYOND, [shapely.Point(x.centre).buffer(x.diameter / 2) for x in footing.piles])


def _standing_bounds(view: View, footing: Footing, design: MemberDesign) -> list[float] | None:
    """On paper, those of all that stands on a footing, if it is clear of the footing's edges."""
    if not footing.loads:
        return None
    bounds = shapely.total_bounds([load.footprint for load in footing.loads])
    if not design.outline.buffer(-MM).contains(shapely.box(*bounds)):
        return None
    return list((bounds * (1000 / view.scale)).tolist())


def _dimension_plan(
    view: View, chains: Sequence[tuple[list[float], list[float]]], words: Lettering
) -> None:
    """Over a plan and to its left, from the nearest chain out. Each runs from edge to edge."""
    for at, (across, up) in enumerate(chains, 1):
        chain(view, [(x, up[-1] + at * OFFSET) for x in across], words)
        chain(view, [(across[0] - at * OFFSET, y) for y in up], words)


def _lying(design: MemberDesign) -> MemberDesign:
    """A wall, turned to lie as in its elevation."""
    x, y = _longest_leg(design)[0].tolist()

    def turned(points: Sequence[XY]) -> tuple[XY, ...]:
        return tuple((a * x + b * y, b * x - a * y) for a, b in points)

    bars = tuple(
        replace(each, points=turned(each.points), paths=tuple(map(turned, each.paths)))
        for each in design.bars
    )
    outline = affinity.affine_transform(design.outline, (x, y, -y, x, 0.0, 0.0))
    return replace(design, outline=outline, bars=bars)


def hang_under(upper: View, lower: View, heading: str) -> None:
    """Draws one view, with a heading, into another, so that they stay together on a sheet."""
    (left, bottom, _, _), (start, _, _, top) = upper.bounds(), lower.bounds()
    dx = 0.0 if lower.scale == upper.scale and abs(left - start) < CAPTION else left - start
    dy = upper.write([heading], (left, bottom - OFFSET), height=SUBHEADING) - top - 1
    upper.strokes += [
        each._replace(points=[(x + dx, y + dy) for x, y in each.points]) for each in lower.strokes
    ]
    upper.discs += [x._replace(centre=(x.centre[0] + dx, x.centre[1] + dy)) for x in lower.discs]
    upper.labels += [x._replace(at=(x.at[0] + dx, x.at[1] + dy)) for x in lower.labels]


def elevation(
    view: View, member: Member, design: MemberDesign, bars: Marked, words: Lettering
) -> View:
    """Of a wall's longest leg; of any other member, along its x axis. z = 0 is its top."""
    along, plan = np.array([1.0, 0.0]), design.outline
    if member.kind == "wall":
        along, plan = _longest_leg(design)
        bars = [
            (mark, each) for mark, each in bars if shapely.intersects_xy(plan, *each.path[0][:2])
        ]
    concrete, factor = _profile(member, plan, along), 1000 / view.scale
    view.shapes(BEYOND, list(_beside(member)))
    view.shapes(OUTLINE, [concrete])
    lines = [_seen(group, along) * factor for _, group in bars]
    _draw_bars(view, [group for _, group in bars], lines)
    left, bottom, right, top = (each * factor for each in concrete.bounds)
    highest = max([top, *(float(each[..., 1].max()) for each in lines)])
    side, under = (each - OFFSET for each in view.bounds()[:2])
    chain(view, [(left, under), (right, under)], words)
    if zones := _zones(bars, factor):
        chain(view, [(side, y) for y in zones], words)
        side -= OFFSET
    chain(view, [(side, y) for y in dict.fromkeys((bottom, top, highest))], words)
    _call_out(view, bars, lines, (right + 2 * OFFSET, bottom, highest), words)
    return view


def _longest_leg(design: MemberDesign) -> tuple[Floats, BaseGeometry]:
    """Its direction, and the piers that lie in its plane."""
    rings = shapely.get_rings(shapely.get_parts(design.outline.simplify(MM)))
    sides = [pair for ring in rings for pair in pairwise(shapely.get_coordinates(ring))]
    start, end = max(sides, key=lambda side: round(float(np.hypot(*(side[1] - side[0]))), 3))
    along = (end - start) / np.hypot(*(end - start))
    reach = along * design.outline.length
    strip = shapely.LineString([start - reach, end + reach]).buffer(design.size[-1] + MM)
    return along, design.outline & strip


def _profile(member: Member, plan: BaseGeometry, along: Floats) -> BaseGeometry:
    depth = member.top - member.bottom
    if isinstance(member, Corbel):
        tip = [(member.reach, 0.0), (member.reach, -member.tip_depth)]
        return shapely.Polygon([(0.0, 0.0), *tip, (0.0, -depth)])
    if isinstance(member, Footing) and member.layers:
        hulls = []
        for layer in member.layers:
            xy = shapely.get_coordinates(layer.plan)
            levels = np.append(layer.height + xy @ layer.slope, np.full(len(xy), layer.soffit))
            points = np.column_stack([np.tile(xy[:, 0], 2), levels - depth])
            hulls.append(shapely.MultiPoint(points).convex_hull)
        return shapely.union_all(hulls, grid_size=MM)
    stations = (shapely.get_coordinates(part) @ along for part in shapely.get_parts(plan))
    return shapely.union_all([shapely.box(x.min(), -depth, x.max(), 0.0) for x in stations])


def _beside(member: Member) -> Iterator[BaseGeometry]:
    """Stubs of what stands on a footing, and of its piles; or of a corbel's column."""
    depth = member.top - member.bottom
    if isinstance(member, Corbel):
        yield shapely.LineString([(0.0, STUB / 3), (0.0, -depth - STUB / 3)])
    if isinstance(member, Footing):
        pieces = (piece.bounds for load in member.loads for piece in load.pieces)
        yield shapely.union_all([shapely.box(a, 0.0, c, STUB) for a, _, c, _ in pieces])
        for x, radius in {(pile.centre[0], pile.diameter / 2) for pile in member.piles}:
            yield shapely.box(x - radius, -depth - STUB, x + radius, -depth)


def _seen(group: BarGroup, along: Floats) -> Floats:
    """(bar, point, [station, level]), without the bars that others hide."""
    axes = group.polylines()
    flat = np.stack([axes[..., :2] @ along, axes[..., 2]], axis=-1)
    distinct = set(map(tuple, flat.round(3).reshape(len(flat), -1).tolist()))
    return np.array(sorted(distinct)).reshape(len(distinct), -1, 2)


def _pen(group: BarGroup) -> Pen:
    return TIES if group.role == "wall" and group.step[2] else PENS.get(group.role, MAIN)


def _draw_bars(view: View, groups: Sequence[BarGroup], lines: Sequence[Floats]) -> None:
    drawn = set()
    for group, own in zip(groups, lines, strict=True):
        radius = max(group.size.diameter / 2 * 1000 / view.scale, SMALLEST_BAR)
        for line in own.tolist():
            points = tuple(map(tuple, line))
            if points in drawn:
                continue
            drawn.add(points)
            if len(set(points)) > 1:
                view.line(_pen(group), *points)
            end_on = group.role == "footing" and max(points)[0] - min(points)[0] < radius
            if end_on or len(set(points)) == 1:
                view.discs.append(Disc(min(points, key=lambda at: at[1]), radius, BARS))


def _zones(bars: Marked, factor: float) -> list[float]:
    """The levels between which a column's ties are closer, at its foot and at its head."""
    ties = sorted(
        {
            (each.path[0][2], each.step[2] * (each.count - 1))
            for _, each in bars
            if each.role == "tie"
        }
    )
    ends = [level for low, rise in (ties[:1] + ties[-1:]) for level in (low, low + rise)]
    return [factor * level for level in ends] if len(ties) > 1 else []


def _call_out(
    view: View,
    bars: Marked,
    lines: Sequence[Floats],
    place: tuple[float, float, float],
    words: Lettering,
) -> None:
    """A label for each mark, and for each zone of its ties, in a column at ``place``."""
    alike = defaultdict(list)
    for (mark, group), own in zip(bars, lines, strict=True):
        alike[mark, round(group.path[0][2], 2) if group.role == "tie" else 0].append((group, own))
    x, low, high = place
    found = []
    for number, ((mark, _), same) in enumerate(alike.items()):
        share = (number + 1) / (len(alike) + 1)
        found.append((_touched(same, share), _callout(mark, [each for each, _ in same], words)))
    y = high + CALLOUTS
    for at, text in sorted(found, key=lambda each: -each[0][1]):
        y = min(max(at[1] + LETTER, low), y - CALLOUTS)
        view.line(paper.NOTES, at, (x - OFFSET, y), (x - 1, y))
        view.discs.append(Disc(at, SMALLEST_BAR, paper.NOTES._replace(tint=paper.BLACK.printed)))
        view.labels.append(Label(text, (x, y)))


def _touched(own: Sequence[tuple[BarGroup, Floats]], share: float) -> XY:
    """On the longest length of one of its bars, towards the right."""
    group, lines = max(own, key=lambda each: each[1][..., 0].max())
    stacked = int(len(lines) * (0.5 if group.role == "tie" else share))
    line = lines[stacked] if group.step[2] else lines[lines[..., 0].max(axis=1).argmax()]
    start, end = max(pairwise(line), key=lambda ends: np.hypot(*(ends[1] - ends[0])))
    if abs(end[1] - start[1]) <= abs(end[0] - start[0]):
        start, end, share = *sorted((start, end), key=lambda at: at[0]), 0.85
    x, y = (start + share * (end - start)).tolist()
    return x, y


def _callout(mark: str, groups: Sequence[BarGroup], words: Lettering) -> str:
    first, count = max(groups, key=lambda each: each.count), sum(each.count for each in groups)
    spaced = first.count > 2 and first.role not in ("dowel", "corbel")
    spacing = f" @ {words.size(first.spacing)}" if spaced else ""
    alike = spaced and len(groups) > 1 and all(each.count == first.count for each in groups)
    number = f"{len(groups)}x{first.count}" if alike else count  # two faces, or both ways
    return f"{mark}: {number} {first.size.name}{spacing}"
