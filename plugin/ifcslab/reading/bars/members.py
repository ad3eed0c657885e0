"""The bars that are modelled in walls, footings and corbels, found by geometry alone."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely
from scipy.spatial import cKDTree
from shapely.geometry.base import BaseGeometry

from ifcslab.reading.bars.columns import DIGITS, FEWEST_BARS, LEAN, ONE_SET, OUTSIDE
from ifcslab.reading.bars.finding import Bar, FoundBars, corners_of
from ifcslab.reading.geometry.prisms import Points
from slabengine.model import Building, BuildingMember, Placement, WallPanel
from slabengine.model.building import Member, MemberPart
from slabengine.model.corbels import Corbel
from slabengine.model.footings import Footing
from slabengine.model.member_design import BarRun, GivenCage, GivenSet, LevelBar, VerticalLap
from slabengine.units import MM

CUTS = (0.5, 0.9, 0.1, 0.35, 0.65)  # of a wall's height; the first two say if it has bars
UNDER_SOFFIT = 0.2  # no cut is nearer to the floor over a wall
LEVEL = 0.1  # the most that a level bar rises, over its run
HOOK = 8  # diameters: a bar that goes on so far past a bend is hooked
LAPPED = 1.6  # diameters, between the centres of two vertical bars that count as one
LAP_REACH = 0.15  # in plan, between two bars that lap without touching
NEAR_LEVEL = 0.1
SHORTEST_UPRIGHT = 0.3
REACH = 0.3  # to each side of a bar, that it covers
ENOUGH = 0.5  # bars that cover this share of a wall or footing make it a verified one
SHORTEST_LEG = 40 * MM  # of a hoop in a wall
SHORTEST_MAT_BAR = 0.25
STARTER = 0.1  # a bar that rises this far over a footing is a column's or a wall's
MAIN_LAYER = 35 * MM  # under a corbel's highest bar, in which its main bars lie
AT_FACE = 0.25  # of a corbel's reach, where its bars are counted
IN_SUPPORT = 80 * MM  # a corbel's stirrup that goes less far into its support holds nothing


class StraightRuns(NamedTuple):
    """The straight lengths of some bars. Plans are in a member's axes."""

    starts: Points
    ends: Points
    diameters: Points
    beyond: Points  # (run, 2): the length of its bar before it and after it
    tops: Points  # the highest level of its bar
    ids: Points
    bottoms: Points  # the lowest level of its bar

    def only(self, keep: Any) -> "StraightRuns":
        return StraightRuns(*(each[keep] for each in self))

    @property
    def plan_lengths(self) -> Points:
        return np.asarray(np.hypot(*(self.ends - self.starts)[:, :2].T))

    @property
    def levels(self) -> Points:
        return np.asarray((self.starts[:, 2] + self.ends[:, 2]) / 2)

    @property
    def lines(self) -> Any:
        return np.asarray(shapely.linestrings(np.stack([self.starts, self.ends], axis=1)[..., :2]))

    def level_between(self, low: float, high: float, shortest: float) -> "StraightRuns":
        """Without repeats."""
        flat = np.abs(self.ends - self.starts)[:, 2] <= LEVEL * self.plan_lengths
        own = self.only(flat & (self.plan_lengths > shortest))
        own = own.only((own.levels > low) & (own.levels < high))
        places = np.hstack([own.starts + own.ends, np.abs(own.starts - own.ends)]).round(3)
        return own.only(np.sort(np.unique(places, axis=0, return_index=True)[1]))

    def level_bars(self) -> tuple[LevelBar, ...]:
        starts, ends = (each[:, :2].round(DIGITS).tolist() for each in (self.starts, self.ends))
        hooks = (self.beyond >= HOOK * self.diameters[:, None]).tolist()
        rows = zip(starts, ends, self.levels.tolist(), self.diameters.tolist(), hooks, strict=True)
        return tuple(
            LevelBar(tuple(start), tuple(end), round(level, DIGITS), diameter, tuple(hooked))
            for start, end, level, diameter, hooked in rows
        )

    @property
    def elements(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.ids.tolist()))


@dataclass(eq=False)
class NearbyBars:
    """Bars, by their boxes."""

    bars: Sequence[Bar]

    @cached_property
    def _boxes(self) -> Points:
        boxes = [(*bar.points.min(axis=0), *bar.points.max(axis=0)) for bar in self.bars]
        return np.reshape(boxes, (-1, 6))

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(np.asarray(shapely.box(*self._boxes[:, [0, 1, 3, 4]].T)))

    def runs_in(self, member: Member, outline: BaseGeometry) -> StraightRuns | None:
        """Of the bars whose boxes meet a member's."""
        near = np.sort(self._tree.query(outline))
        near = near[(self._boxes[near, 2] < member.top) & (self._boxes[near, 5] > member.bottom)]
        if not len(near):
            return None
        runs = [_runs_of(self.bars[row], member.placement) for row in near.tolist()]
        return StraightRuns(*map(np.concatenate, zip(*runs, strict=True)))


def _runs_of(bar: Bar, placement: Placement) -> StraightRuns:
    x, y, z = corners_of(bar.points).T
    points = np.column_stack([*placement.to_local(x, y), z])
    along = np.append(0.0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
    beyond = np.column_stack([along[:-1], along[-1] - along[1:]])
    diameters, tops, ids = (np.full(len(beyond), each) for each in (bar.diameter, z.max(), bar.id))
    bottoms = np.full(len(beyond), z.min())
    return StraightRuns(points[:-1], points[1:], diameters, beyond, tops, ids, bottoms)


def _in_axes(shape: BaseGeometry, placement: Placement) -> BaseGeometry:
    return shapely.transform(shape, lambda xy: np.column_stack(placement.to_local(*xy.T)))


def _covers(shapes: Any, plan: BaseGeometry) -> bool:
    """Whether bars lie near enough of a plan's points."""
    step = min(REACH, plan.area / plan.length)
    low, high = np.reshape(plan.bounds, (2, 2))
    x, y = np.meshgrid(*map(np.arange, low + step / 2, high, (step, step)))
    inside = shapely.contains_xy(plan, x, y)
    points = shapely.points(x[inside], y[inside])
    near = np.unique(shapely.STRtree(shapes).query(points, "dwithin", REACH)[0])
    return len(near) >= max(ENOUGH * len(points), 1)


def wall_cages(
    building: Building, found: FoundBars, walls: Sequence[tuple[BuildingMember, float]]
) -> Iterator[GivenCage]:
    """Of these storeys of walls, each with the depth of the floor at its head.

    A wall or footing whose bars are too few to be its whole cage has an empty, designed one.
    Those of the columns in it do not count for that.
    """
    nearby, panels = NearbyBars(found.may_be_in("WALL", "FOOTING")), defaultdict(list)
    if not nearby.bars:
        return
    for panel in building.wall_panels:
        panels[panel.id].append(panel)
    columns = [each for each in building.members if each.kind == "column"]
    for member, depth in walls:
        middle = member.bottom + member.height / 2
        drawn = [each for each in panels[member.id] if each.bottom < middle < each.top]
        outline = shapely.union_all([member.outline, *(each.outline for each in drawn)])
        runs = nearby.runs_in(member, outline)
        if not runs:
            continue
        if cage := _wall_cage(member, _in_axes(outline, member.placement), runs, depth, drawn):
            yield cage
            continue
        beside = [x.outline for x in columns if x.bottom < middle < x.top]
        web = _in_axes(outline - shapely.union_all(beside), member.placement)
        if len(_uprights(runs, middle, web).ids) >= FEWEST_BARS:
            yield GivenCage(member.id, source="designed", top=member.top)


def _wall_cage(
    member: BuildingMember,
    plan: BaseGeometry,
    runs: StraightRuns,
    depth: float,
    panels: Sequence[WallPanel],
) -> GivenCage | None:
    """The level with least steel counts, so that laps do not, and bars that stop short do not."""
    heights = _heights_over(member, runs, panels)
    highest = np.maximum(np.minimum(heights, member.height - depth) - UNDER_SOFFIT, heights / 2)
    levels = (member.bottom + np.minimum(share * heights, highest) for share in CUTS)
    cuts = [_uprights(runs, level, plan) for level in levels]
    if not any(_covers(shapely.points(cut.starts[:, :2]), plan) for cut in cuts[:2]):
        return None
    least = min(cuts, key=lambda cut: (cut.diameters @ cut.diameters).round(8))
    flat = runs.level_between(member.bottom, member.top - depth, SHORTEST_LEG)
    flat = flat.only(shapely.length(flat.lines & plan) > SHORTEST_LEG)
    positions = np.column_stack([least.starts[:, :2].round(DIGITS), least.diameters])
    inside = runs.only(shapely.contains_xy(plan, *(runs.starts + runs.ends)[:, :2].T / 2))
    return GivenCage(
        member.id,
        positions=tuple(sorted(map(tuple, positions.tolist()))),
        source="modelled",
        top=member.top,
        elements=inside.only(
            (inside.levels > member.bottom) & (inside.levels < member.top)
        ).elements,
        flat=flat.level_bars(),
        floor_depth=depth,
        over_openings=_over_openings(member, runs, panels),
        laps=tuple(_laps(member, runs, plan)),
    )


def _over_openings(
    member: BuildingMember, runs: StraightRuns, panels: Sequence[WallPanel]
) -> tuple[BarRun, ...]:
    """Those that lie within the wall's thickness, and pass over one of its openings."""
    keep, ends = np.zeros(len(runs.ids), bool), np.stack([runs.starts, runs.ends])
    for panel in (each for each in panels if each.openings):
        start, end = (np.array(member.placement.to_local(*xy)) for xy in (panel.start, panel.end))
        x, y = (end - start) / np.linalg.norm(end - start)
        stations, offsets = np.moveaxis((ends[..., :2] - start) @ [[x, -y], [y, x]], -1, 0)
        within = (np.abs(offsets).max(axis=0) < panel.width / 2) & (runs.levels < member.top)
        for first, last, _, high in panel.openings:
            over = (stations.max(axis=0) > first) & (stations.min(axis=0) < last)
            keep |= within & over & (runs.levels > high)
    own = runs.only(keep)
    starts, stops, beyond = (x.round(DIGITS).tolist() for x in (own.starts, own.ends, own.beyond))
    rows = zip(starts, stops, own.diameters.tolist(), beyond, strict=True)
    return tuple(dict.fromkeys(BarRun(tuple(a), tuple(b), d, tuple(c)) for a, b, d, c in rows))


def _laps(member: BuildingMember, runs: StraightRuns, plan: BaseGeometry) -> Iterator[VerticalLap]:
    """Of each bar that starts in the storey, with the bar from below that it overlaps most.

    One that lies wholly beside another, or starts alone over the foot, only adds to the rest.
    """
    rises = np.abs(runs.ends - runs.starts)[:, 2]
    upright = runs.only((runs.plan_lengths < LEAN * rises) & (rises > SHORTEST_LEG))
    lows, places = np.minimum(upright.starts, upright.ends)[:, 2], upright.starts[:, :2]
    own = (lows < upright.bottoms + NEAR_LEVEL) & (upright.tops > lows + SHORTEST_UPRIGHT)
    own &= (lows > member.bottom - NEAR_LEVEL) & (lows <= member.top - NEAR_LEVEL)
    rows = np.flatnonzero(own & shapely.contains_xy(plan, *places.T))
    for row, near in zip(
        rows, cKDTree(places).query_ball_point(places[rows], LAP_REACH), strict=True
    ):
        low, diameter, others = float(lows[row]), upright.diameters[row], upright.only(near)
        lower = others.only((others.bottoms < low - NEAR_LEVEL) & (others.tops > low - REACH))
        reach = float(lower.tops.max(initial=low))
        if reach < upright.tops[row] - NEAR_LEVEL and (
            len(lower.ids) or low < member.bottom + REACH
        ):
            smaller = min(diameter, lower.diameters[lower.tops >= reach].max(initial=0) or diameter)
            x, y = places[row].round(DIGITS).tolist()
            yield VerticalLap(
                (x, y), round(low, DIGITS), float(smaller), round(reach - low, DIGITS)
            )


def _heights_over(
    member: BuildingMember, runs: StraightRuns, panels: Sequence[WallPanel]
) -> Points:
    """Of a wall at each run. Cuts follow the slope of a gable."""
    to_world: Any = member.placement.to_world  # it works on arrays too
    points = np.column_stack(to_world(*runs.starts[:, :2].T))
    tops = [np.full(len(points), member.top), *(each.top_at(points) for each in panels)]
    return np.asarray(np.min(tops, axis=0) - member.bottom)


def _uprights(runs: StraightRuns, level: Points | float, plan: BaseGeometry) -> StraightRuns:
    """Those that pass a level in a plan, each starting there. Bars that touch count once."""
    rises = (runs.ends - runs.starts)[:, 2]
    passes = (runs.starts[:, 2] < level) != (runs.ends[:, 2] < level)
    passes &= runs.plan_lengths < LEAN * np.abs(rises)
    own, shares = runs.only(passes), (level - runs.starts[:, 2])[passes] / rises[passes]
    own = own._replace(starts=own.starts + (own.ends - own.starts) * shares[:, None])
    own = own.only(shapely.contains_xy(plan, *own.starts[:, :2].T))
    pairs = cKDTree(own.starts).query_pairs(
        LAPPED * own.diameters.max(initial=0.0), output_type="ndarray"
    )
    gaps = np.linalg.norm(np.diff(own.starts[pairs], axis=1)[:, 0], axis=1)
    touching = pairs[gaps < LAPPED * own.diameters[pairs].mean(axis=1)]
    return own.only(~np.isin(np.arange(len(own.ids)), touching[:, 1]))


def footing_cages(building: Building, found: FoundBars) -> Iterator[GivenCage]:
    nearby = NearbyBars(found.may_be_in("FOOTING"))
    for part in building.parts if nearby.bars else ():
        if not (isinstance(part, Footing) and part.loads) or part.left_out:
            continue
        runs = nearby.runs_in(part, part.outline)
        if runs and (cage := _footing_cage(part, runs)):
            yield cage


def _footing_cage(footing: Footing, runs: StraightRuns) -> GivenCage | None:
    """Bars that only pass through it, as a grade beam's do, do not make it a verified one."""
    plan = _in_axes(footing.outline, footing.placement)
    flat = runs.only(runs.tops < footing.top + STARTER)
    flat = flat.level_between(footing.bottom, footing.top, SHORTEST_MAT_BAR)
    within = shapely.length(flat.lines & plan)
    own = flat.lines[within > ENOUGH * flat.plan_lengths]
    if not _covers(own, plan):
        under = shapely.union_all([each.footprint for each in footing.loads]).buffer(OUTSIDE)
        return (
            None if shapely.covers(under, own).all() else GivenCage(footing.id, source="designed")
        )
    inside = runs.only(shapely.contains_xy(plan, *runs.starts[:, :2].T))
    bars = flat.only(within > SHORTEST_MAT_BAR).level_bars()
    return GivenCage(footing.id, source="modelled", elements=inside.elements, flat=bars)


def with_corbel_bars(parts: Sequence[MemberPart], found: FoundBars) -> tuple[MemberPart, ...]:
    """Stated bars go before modelled ones."""
    nearby = NearbyBars(found.may_be_in("CORBEL"))

    def read(part: MemberPart) -> MemberPart:
        if not (isinstance(part, Corbel) and nearby.bars) or part.bars or part.ties:
            return part
        runs = nearby.runs_in(part, part.outline)
        return _corbel_with(part, runs) if runs else part

    return tuple(map(read, parts))


def _corbel_with(corbel: Corbel, runs: StraightRuns) -> Corbel:
    """Its main bars are the highest that cross its root. Those that stop short of the load are
    not counted, nor are stirrups below two thirds of its effective depth."""
    flat = runs.level_between(corbel.bottom, corbel.top, SHORTEST_LEG)
    near, far = np.sort([flat.starts[:, 0], flat.ends[:, 0]], axis=0)
    station = AT_FACE * corbel.reach
    own = (near < station) & (far > station) & (far < corbel.reach + OUTSIDE)
    own &= np.abs(flat.starts[:, 1] + flat.ends[:, 1]) < corbel.width
    if not own.any():
        return corbel
    flat, near, far = flat.only(own), near[own], far[own]
    is_main = flat.levels > flat.levels.max() - MAIN_LAYER
    main = flat.only(is_main)
    inset = corbel.top - float(np.average(main.levels, weights=main.diameters**2))
    bent = main.beyond.min(axis=1) > 0
    reaching = far[is_main] + 4 * main.diameters * bent >= corbel.load_at
    sizes = np.unique(main.diameters)
    counts = [int(reaching[main.diameters == each].sum()) for each in sizes]
    lowest = corbel.top - inset - 2 * (corbel.depth - inset) / 3 - ONE_SET
    legs = flat.only(~is_main & (flat.levels > lowest) & (near < -IN_SUPPORT))
    behind = np.where(main.starts[:, 0] < main.ends[:, 0], *main.beyond.T)
    return replace(
        corbel,
        bars=tuple(map(GivenSet, sizes.tolist(), counts)),
        ties=GivenSet(float((legs if len(legs.ids) else main).diameters.min()), len(legs.ids) // 2),
        inset=round(inset, DIGITS),
        elements=runs.elements,
        embedment=round(max(-float(near[is_main].max()), 0.0), DIGITS),
        hooked=bool(np.all(behind >= HOOK * main.diameters)),
    )
