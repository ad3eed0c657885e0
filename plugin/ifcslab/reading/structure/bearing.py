"""Gives floors their walls, from the top down, and keeps the set of walls that bear."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from ifcslab.reading import floor_doubts
from ifcslab.reading.entities.element import Element
from ifcslab.reading.geometry.plan import share_in
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.candidate import FloorCandidate, WallSupport
from ifcslab.reading.structure.columns import ColumnSegment
from ifcslab.reading.structure.rules import deciding_rule
from ifcslab.reading.structure.spans import unsupported_area
from ifcslab.reading.structure.tolerances import at_least
from ifcslab.reading.structure.wall_contact import (
    lintels_of,
    outer_leaves,
    reach_of,
    supports_from,
    usual_gap,
    without_overlaps,
)
from ifcslab.reading.structure.wall_evidence import StoreyUnder, WallEvidence, WallStacks
from ifcslab.reading.structure.wall_rules import (
    CARRIES,
    CONCRETE_WALL_RULES,
    HANGS,
    LIKE_BEARING,
    ONLY_SUPPORT,
    OUTER_LEAF,
    STOPS_SHORT,
    WallRule,
    masonry_rules,
)
from ifcslab.reading.structure.walls import WallSegment
from slabengine.text import Text

_Rulings = dict[WallSupport, WallRule]
_CONFINED = Text("Masonry under a collar beam of its own width is taken to hold the floor.")
_UNMARKED = Text("Thick, stacked and facade walls that reach the floor are taken to hold it.")
_ASSUMPTIONS = {
    "in-place-of-column": Text(
        "Thick walls that stand where the grid lacks a column are taken as bearing."
    ),
    "only-support": Text(
        "Walls that are not known to be bearing are taken to hold the floor where it has no "
        "other way to stand."
    ),
    "thick-stack": Text(
        "Thick walls that are stacked down to the ground are taken to hold the floor, though "
        "they are marked as not bearing."
    ),
    **dict.fromkeys(("confined-masonry", "confined-masonry-in-frame"), _CONFINED),
    **dict.fromkeys(("massive-wall", "thick-wall", "stacked-wall", "slender-wall"), _UNMARKED),
    **dict.fromkeys(("facade", "facade-marked-not-bearing", "beyond-columns"), _UNMARKED),
}


class BearingWalls:
    """``bearing`` holds each wall that bears, with the rule that says so."""

    def __init__(self, stacks: WallStacks) -> None:
        self._stacks = stacks
        self.bearing: dict[WallSegment, WallRule] = {}
        self._partitions: dict[WallSegment, WallRule] = {}

    def find_walls(self, floor: FloorCandidate) -> None:
        """Give a floor its walls. Those of the floors above it must be known."""
        standing = self._standing_under(floor)
        reaching = [x for wall in standing for x in supports_from(floor, wall, usual_gap(wall))]
        storey = StoreyUnder(floor, reaching)
        rulings = self._by_rules(storey)
        not_reaching = set(standing) - {support.wall for support in reaching}
        rulings |= self._short_walls(storey, [wall for wall in standing if wall in not_reaching])
        self._add_fallback_walls(storey, rulings)
        rulings |= dict.fromkeys(self._like_bearing(floor, rulings), LIKE_BEARING)
        rulings |= dict.fromkeys(outer_leaves(floor, _holding(rulings)), OUTER_LEAF)
        floor.walls = without_overlaps(_holding(rulings))
        self._record(floor, rulings)
        for wall, _, top in floor.walls:
            # A wall may hold a lower floor too, part way up its height.
            wall.slab_on_top = max(wall.slab_on_top, min(top - wall.high, floor.main.thickness))
        for wall in dict.fromkeys(support.wall for support in floor.walls):
            floor.beams += lintels_of(floor, wall)

    def carry(self, column: ColumnSegment) -> None:
        """A wall bears if a bearing column stands on it."""
        if column.under:
            return
        foot, level = column.outline(column.low), column.low - tol.BEAM_DEPTH
        for wall in self._stacks.walls.at(foot, level, level, reach=0):
            sturdy = wall.can_bear and not self._stacks.is_plain_partition(wall)
            if sturdy and share_in(foot, wall.plan) > tol.SOME:
                self._add(wall, CARRIES)

    def judge(self) -> None:
        """Give each wall the surest rule of its segments; one that bears anywhere is bearing."""
        rules: dict[Element, list[WallRule]] = defaultdict(list)
        for wall, rule in (*self.bearing.items(), *self._partitions.items()):
            rules[wall.element].append(rule)
        for element, found in rules.items():
            max(found, key=_rule_rank).give(element)

    def _standing_under(self, floor: FloorCandidate) -> list[WallSegment]:
        """The walls near the underside of a floor that could hold it."""
        low = floor.low - tol.DOOR_HEIGHT
        near = self._stacks.walls.at(floor.reach, low, floor.high, reach_of(floor))
        standing = []
        for wall in (wall for wall in near if wall.can_bear):
            if not self._stacks.hangs(wall, floor):
                standing.append(wall)
            elif supports_from(floor, wall, usual_gap(wall)):
                tall = at_least(floor.low - wall.base, tol.LOWEST_STOREY)
                doubt = "walls-in-air" if tall and self._looks_bearing(wall) else ""
                self._partitions.setdefault(wall, replace(HANGS, doubt=doubt))
        return standing

    def _looks_bearing(self, wall: WallSegment) -> bool:
        thick = wall.thickness >= tol.THICK_MASONRY and not wall.is_light
        return thick and not self._stacks.is_denied(wall)

    def _by_rules(self, storey: StoreyUnder) -> _Rulings:
        """Concrete walls are judged first: with the columns, they make the frame."""
        evidence = {each: WallEvidence(each, storey, self._stacks) for each in storey.reaching}
        first = [x for x in evidence if x.wall.is_concrete or x.wall.element.given.role]
        rulings = {
            x: self._or_carrying(x, deciding_rule(CONCRETE_WALL_RULES, evidence[x])) for x in first
        }
        storey.strong = _holding(rulings)
        for support, wall in evidence.items():
            if support not in rulings:
                rulings[support] = self._or_carrying(
                    support, deciding_rule(masonry_rules(wall), wall)
                )
        return _piers_alike(rulings)

    def _or_carrying(self, support: WallSupport, rule: WallRule) -> WallRule:
        return max(rule, self.bearing.get(support.wall, rule), key=_rule_rank)

    def _short_walls(self, storey: StoreyUnder, walls: list[WallSegment]) -> _Rulings:
        """The stout walls that end a little under a floor, as if a ring beam were not drawn."""
        rulings: _Rulings = {}
        for wall in walls:
            if wall.thickness >= tol.STOUT_WALL and not wall.is_light:
                doubt = "short-walls" if self._looks_bearing(wall) and not storey.is_framed else ""
                supports = supports_from(storey.floor, wall, tol.SHORT_WALL)
                rulings |= dict.fromkeys(supports, replace(STOPS_SHORT, doubt=doubt))
        return rulings

    def _add_fallback_walls(self, storey: StoreyUnder, rulings: _Rulings) -> None:
        """Takes more walls as bearing, likeliest first, while a part of the floor is
        unsupported."""
        floor = storey.floor
        _confirm_needed(floor, rulings)
        for group in self._fallback_groups(storey, rulings):
            spare = [support for support in group if rulings[support].role != "wall"]
            for support in _needed(floor, _holding(rulings), spare):
                rulings[support] = self._as_only_support(floor, support.wall)

    def _fallback_groups(
        self, storey: StoreyUnder, rulings: _Rulings
    ) -> Iterator[list[WallSupport]]:
        """Candidate bearing walls, most likely first, for unsupported parts of a floor."""
        grounded = [each for each in storey.stout if each.wall in self._stacks.grounded]
        yield [each for each in grounded if not self._stacks.is_denied(each.wall)]
        yield grounded
        yield storey.stout
        yield [each for each, rule in rulings.items() if rule.name == STOPS_SHORT.name]
        yield [each for each in storey.reaching if not each.wall.is_light]
        yield storey.reaching

    def _like_bearing(self, floor: FloorCandidate, rulings: _Rulings) -> list[WallSupport]:
        """Where thin walls alone hold a floor, their twins in a grounded stack do too."""
        stacks, holding = self._stacks, _holding(rulings)
        if floor.columns or not holding:
            return []
        thickest = max(support.wall.thickness for support in holding)
        return [
            support
            for support, rule in rulings.items()
            if rule.name == "thin-partition"
            and at_least(support.wall.thickness, thickest)
            and support.wall in stacks.grounded
            and support.wall in stacks.stacked
        ]

    def _as_only_support(self, floor: FloorCandidate, wall: WallSegment) -> WallRule:
        """The rule for a wall that bears because nothing else can.

        It is doubtful if the floor has columns and the wall looks like a partition, since the model
        may just lack a column there.
        """
        if not floor.columns or not self._stacks.is_plain_partition(wall):
            return ONLY_SUPPORT
        if wall.thickness >= tol.THINNEST_BEARING_MASONRY:
            return replace(ONLY_SUPPORT, doubt="bearing-against-mark")
        floor.doubts.append(floor_doubts.THIN_BEARING_WALLS)
        return replace(ONLY_SUPPORT, doubt="thin-bearing-walls")

    def _record(self, floor: FloorCandidate, rulings: _Rulings) -> None:
        holding = {support.wall for support in floor.walls}
        for support, rule in rulings.items():
            if rule.role != "wall":
                self._partitions.setdefault(support.wall, rule)
            elif support.wall in holding:
                self._add(support.wall, rule)
                floor.assumptions += filter(None, [_ASSUMPTIONS.get(rule.name)])
        if any(rule.role != "wall" and rule is not OUTER_LEAF for rule in rulings.values()):
            floor.assumptions.append(
                Text("Walls under the floor that may be partitions are not taken to hold it.")
            )

    def _add(self, wall: WallSegment, rule: WallRule) -> None:
        """Marks a wall as bearing, and the walls that it stands on too, with the same doubt."""
        pending, carries = [(wall, rule)], replace(CARRIES, doubt=rule.doubt)
        while pending:
            wall, rule = pending.pop()
            if wall not in self.bearing or _rule_rank(rule) > _rule_rank(self.bearing[wall]):
                self.bearing[wall] = rule
                pending += [
                    (lower, carries) for lower, _ in wall.under if self._can_carry(lower, wall)
                ]

    def _can_carry(self, lower: WallSegment, upper: WallSegment) -> bool:
        too_weak = upper.is_concrete and self._stacks.is_plain_partition(lower)
        return lower.can_bear and not too_weak


def _holding(rulings: _Rulings) -> list[WallSupport]:
    return [support for support, rule in rulings.items() if rule.role == "wall"]


def _confirm_needed(floor: FloorCandidate, rulings: _Rulings) -> None:
    """Removes the doubt from each stout bearing wall that the floor cannot stand without."""
    sure = [support for support in _holding(rulings) if not rulings[support].doubt]
    likely = [support for support in _holding(rulings) if rulings[support].doubt]
    for support in _needed(floor, sure, likely):
        if support.wall.thickness >= tol.STOUT_WALL:
            rulings[support] = ONLY_SUPPORT


def _piers_alike(rulings: _Rulings) -> _Rulings:
    """Gives each doubtful pier of a wall with openings the rule of the surest pier in line."""
    piers: dict[Element, list[WallSupport]] = defaultdict(list)
    for support in rulings:
        piers[support.wall.element].append(support)

    def surest(pier: WallSupport) -> WallRule:
        in_line = (x for x in piers[pier.wall.element] if x.run.is_parallel(pier.run))
        return max((rulings[each] for each in in_line), key=_rule_rank)

    return {pier: surest(pier) if rule.doubt else rule for pier, rule in rulings.items()}


def _rule_rank(rule: WallRule) -> tuple[bool, bool, bool]:
    """Ranks rules, highest first: surely bearing, doubtfully bearing, a doubtful partition, a sure
    partition."""
    bears = rule.role == "wall"
    return bears, bears != bool(rule.doubt), rule.name != CARRIES.name


def _needed(
    floor: FloorCandidate, holding: list[WallSupport], spare: list[WallSupport]
) -> list[WallSupport]:
    """The ``spare`` walls near a part of the floor that the other supports leave unsupported."""
    unsupported = unsupported_area(floor, holding) if spare else None
    if unsupported is None or unsupported.area <= tol.SMALLEST_PART:
        return []
    walls = {
        each.wall for each in spare if each.run.axis.distance(unsupported) < tol.FALLBACK_REACH
    }
    return [support for support in spare if support.wall in walls]
