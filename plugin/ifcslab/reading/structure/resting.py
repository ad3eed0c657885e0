"""What each wall and column stands on."""

from collections.abc import Iterator, Sequence

from shapely.geometry.base import BaseGeometry

from ifcslab.reading.geometry.plan import TOUCH, filled, grown, polygons, share_in
from ifcslab.reading.geometry.runs import Interval, StraightRun, common, less, total
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.arches import arched
from ifcslab.reading.structure.candidate import FloorCandidate
from ifcslab.reading.structure.columns import ColumnSegment
from ifcslab.reading.structure.corbels import corbel_wall
from ifcslab.reading.structure.spandrels import shared_by_spandrels
from ifcslab.reading.structure.surroundings import Carrier, LoadShare, NearbyStructure
from ifcslab.reading.structure.tolerances import at_least, exceeds
from ifcslab.reading.structure.walls import WallSegment

_Stretches = tuple[FloorCandidate | Carrier, list[Interval]]  # on what, and along where


def wall_shares(wall: WallSegment, around: NearbyStructure) -> list[LoadShare]:
    """A bearing wall goes down on walls where it can; a partition loads the floors it meets."""
    floors = around.floors.at(wall.plan, wall.low - tol.JOINT, wall.high, reach=tol.NEAR_FLOOR)
    floors = sorted(floors, key=lambda floor: -floor.elevation)
    shares = [] if wall in around.bearing else list(_passed_through(wall, floors))
    left = 1.0 - sum(each.share for each in shares)
    sills = [] if wall in around.bearing else list(_under_sills(wall, floors, around))
    piers = next(filter(None, _foot_options(wall, floors, around)))
    foot = sills + _scaled(piers, 1.0 - sum(each.share for each in sills))
    if wall in around.bearing:
        return shared_by_spandrels(wall, arched(wall, foot, around), around)
    return shares + _scaled(foot, left)


def _scaled(shares: Sequence[LoadShare], factor: float) -> list[LoadShare]:
    return [each._replace(share=factor * each.share) for each in shares]


def _under_sills(
    wall: WallSegment, floors: Sequence[FloorCandidate], around: NearbyStructure
) -> Iterator[LoadShare]:
    """What a partition weighs under and over a wide window comes down through the sill."""
    for sill in wall.sills:
        under = [floor for floor in floors if _is_at_foot(floor, wall, wall.plan, bears=False)]
        yield from _scaled(_directly_under(wall, [sill], under, around), wall.volume_share(sill))


def _passed_through(wall: WallSegment, floors: Sequence[FloorCandidate]) -> Iterator[LoadShare]:
    """Loads each floor that a partition passes through with the part of it above that floor."""
    ceiling = wall.high
    for floor in floors:
        _, top = floor.solid.levels_near(wall.plan)
        over = _over(wall.run, floor)
        within = exceeds(top - wall.low, tol.CLEAR_OF_FLOOR)
        if within and exceeds(ceiling - top, tol.SLAB_DEPTH) and total(over) > wall.run.length / 2:
            yield from _spread(wall.run, [(floor, over)], (ceiling - top) / (wall.high - wall.low))
            ceiling = top


def _foot_options(
    wall: WallSegment, floors: Sequence[FloorCandidate], around: NearbyStructure
) -> Iterator[list[LoadShare]]:
    """The ways in which a wall's foot may be held, most direct first. The last is never empty."""
    run, bears = wall.run, wall in around.bearing
    under = [floor for floor in floors if _is_at_foot(floor, wall, wall.plan, bears)]
    yield _directly_under(wall, wall.piers, under, around)
    under.sort(key=lambda floor: floor.reach.distance(run.axis))
    near = [(floor, run.beside(floor.reach, tol.NEAR_FLOOR)) for floor in under]
    yield _shared(run, wall.piers, near)
    yield _across_opening(wall, under)
    if not bears:  # it hangs from a floor
        yield _hung_from(wall, floors)
    yield [LoadShare(1.0, around.floor_beneath(wall.plan, wall.low), run)]


def _hung_from(wall: WallSegment, floors: Sequence[FloorCandidate]) -> list[LoadShare]:
    highest = min(wall.high + tol.BEDDING, wall.low + tol.DOOR_HEIGHT)
    beside = [(x, wall.run.beside(x.reach)) for x in floors if x.low < highest]
    return _shared(wall.run, wall.piers, beside)


def _directly_under(
    wall: WallSegment,
    feet: list[Interval],
    floors: Sequence[FloorCandidate],
    around: NearbyStructure,
) -> list[LoadShare]:
    run = wall.run
    slabs: list[_Stretches] = [(floor, _over(run, floor)) for floor in floors]
    others: list[_Stretches] = [
        (loose, run.beside(loose.plan)) for loose in around.loose_under(wall.plan, wall.low)
    ]
    nearest = sorted(floors, key=lambda floor: floor.reach.distance(run.axis))
    others += [(floor, run.beside(floor.reach, tol.LOAD_SPREAD)) for floor in nearest]
    if wall not in around.bearing:
        return _shared(run, feet, [*slabs, *wall.under, *others])
    members = filter(lambda pair: pair[0] in around.bearing, wall.under)
    columns = list(_columns_under(run, floors))
    stiff = wall.under or (columns and wall.is_concrete)
    shortest = tol.SHORTEST_TRANSFER if stiff else tol.SHORTEST_BEARING
    return _shared(run, feet, [*members, *columns, *slabs, *others], shortest)


def _columns_under(run: StraightRun, floors: Sequence[FloorCandidate]) -> Iterator[_Stretches]:
    """A wall's load spreads into a column under it, through the floor's depth."""
    for floor in floors:
        for support in floor.columns:
            if support.outline.intersects(run.axis):
                over = run.beside(support.outline, 0)
                yield support.column, [(a - tol.LOAD_SPREAD, b + tol.LOAD_SPREAD) for a, b in over]


def _across_opening(wall: WallSegment, floors: Sequence[FloorCandidate]) -> list[LoadShare]:
    """A wall that spans an opening loads its edges."""
    for floor in floors:
        if filled(floor.plan).contains(wall.run.axis):
            seats = polygons(grown(wall.plan, tol.STAIR_GAP).intersection(floor.plan))
            return [LoadShare(1 / len(seats), floor, seat) for seat in seats]
    return []


def _over(run: StraightRun, floor: FloorCandidate) -> list[Interval]:
    """The stretches where a wall's middle is over a floor."""
    return run.beside(floor.reach, -tol.UNDER_HALF * run.width)


def _shared(
    run: StraightRun,
    feet: list[Interval],
    options: Sequence[_Stretches],
    shortest: float = tol.SHORTEST_BEARING,
) -> list[LoadShare]:
    """Gives each stretch of a wall's ``feet`` to the first of the ``options`` that lies under it.

    A floor takes only stretches longer than ``shortest``.
    """
    left, found = feet, []
    for on, stretches in options:
        is_floor = isinstance(on, FloorCandidate)
        least = min(shortest, run.length / 2) if is_floor else tol.SHORTEST_BEARING
        if parts := [(a, b) for a, b in common(left, stretches) if exceeds(b - a, least)]:
            found.append((on, parts))
            left = less(left, parts)
    return _spread(run, found, 1.0)


def _spread(run: StraightRun, found: Sequence[_Stretches], share: float) -> list[LoadShare]:
    length = sum(total(parts) for _, parts in found)
    return [
        LoadShare(share * (last - first) / length, on, run.part(first, last))
        for on, parts in found
        for first, last in parts
    ]


def column_shares(column: ColumnSegment, around: NearbyStructure) -> list[LoadShare]:
    foot = column.outline(column.low)
    return [LoadShare(1.0, column.under or next(_under_column(column, foot, around)), foot)]


def _under_column(
    column: ColumnSegment, foot: BaseGeometry, around: NearbyStructure
) -> Iterator[FloorCandidate | Carrier | None]:
    """What a column may stand on, most direct first."""
    low, bears = column.low, column in around.bearing
    floors = _floors_at_foot(column, foot, around)
    walls = _walls_under(foot, low, around)
    yield from _holding(walls, floors) if floors else walls
    yield from (corbel_wall(foot, floor) or floor for floor in floors)
    loose = around.loose_under(foot, low)
    if bears and loose and loose[0].dead:  # a grade beam hands it straight to a footing under it
        yield from _footings_under(foot, loose[0].low, around)
    yield from loose
    yield around.floor_beneath(foot, low)


def _floors_at_foot(
    column: ColumnSegment, foot: BaseGeometry, around: NearbyStructure
) -> list[FloorCandidate]:
    low, bears = column.low, column in around.bearing
    near = around.floors.at(foot, low - tol.JOINT, low + tol.JOINT, tol.LONGEST_CANTILEVER)
    return [x for x in near if x.reach.dwithin(foot, TOUCH) and _is_at_foot(x, column, foot, bears)]


def _holding(walls: list[WallSegment], floors: list[FloorCandidate]) -> list[WallSegment]:
    """Those that are supports of these floors."""
    supports = {support.wall for floor in floors for support in floor.walls}
    return [wall for wall in walls if wall in supports]


def _footings_under(foot: BaseGeometry, soffit: float, around: NearbyStructure) -> list[Carrier]:
    near = around.loose.at(foot, soffit - tol.JOINT, soffit + tol.SLAB_DEPTH, reach=0)
    footings = (each for each in near if each.element.role == "footing" and not each.dead)
    return [each for each in footings if share_in(foot, each.plan) > tol.HALF]


def _walls_under(foot: BaseGeometry, level: float, around: NearbyStructure) -> list[WallSegment]:
    near = around.walls.at(foot, level - tol.JOINT, level - tol.SLAB_DEPTH, reach=0)
    sturdy = [
        wall for wall in near if wall.can_bear and exceeds(level - wall.low, tol.SHORT_COLUMN)
    ]
    return [wall for wall in sturdy if share_in(foot, wall.plan) > tol.SOME]


def _is_at_foot(
    floor: FloorCandidate, member: WallSegment | ColumnSegment, plan: BaseGeometry, bears: bool
) -> bool:
    """Whether a column or wall starts on a floor, or within its depth."""
    soffit, top = floor.solid.levels_near(plan)
    depth = tol.JOINT if not bears or floor.beams else tol.BEAM_DEPTH
    starts = not at_least(soffit - member.low, depth)
    starts = starts and not at_least(member.low - top, tol.FINISH_DEPTH)
    holders = (*(each.wall for each in floor.walls), *(each.column for each in floor.columns))
    return starts and exceeds(member.high - top, tol.SAME_LEVEL) and member not in holders
