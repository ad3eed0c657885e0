"""Finds the columns that reach a floor, and decides which of them hold it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import median

from shapely import Polygon

from ifcslab.reading import floor_doubts
from ifcslab.reading.entities.element import Element
from ifcslab.reading.entities.materials import CONCRETES, MaterialFamily
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import HAIRLINE, TOUCH, grown, share_in
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.candidate import ColumnSupport, FloorCandidate, Patch
from ifcslab.reading.structure.columns import ColumnSegment
from ifcslab.reading.structure.heads import with_head
from ifcslab.reading.structure.rules import STATED, Rule, deciding_rule
from ifcslab.reading.structure.tolerances import at_least, exceeds
from slabengine.text import Text
from slabengine.units import Dim, Quantity

_SOUND = (*CONCRETES, MaterialFamily.STEEL, MaterialFamily.UNKNOWN)
_CASINGS = (
    MaterialFamily.BOARD,
    MaterialFamily.GLASS,
    MaterialFamily.INSULATION,
    MaterialFamily.SHEET,
    MaterialFamily.SOFT,
    MaterialFamily.AIR,
)


@dataclass
class ColumnGroup:
    """The columns that reach one floor."""

    floor: FloorCandidate
    supports: list[ColumnSupport]
    elements: Sequence[Element]  # of the whole building

    @cached_property
    def sound(self) -> list[ColumnSupport]:
        """The concrete and steel columns, if they are the majority; else none."""
        sound = [each for each in self.supports if each.column.element.family in _SOUND]
        return sound if len(sound) > len(self.supports) / 2 else []

    @cached_property
    def usual_area(self) -> float:
        return median(each.outline.area for each in self.sound)

    @cached_property
    def marks(self) -> set[bool | None]:
        return {each.column.element.load_bearing for each in self.sound}


@dataclass(frozen=True)
class ColumnEvidence:
    """A column that reaches a floor, among the others that do."""

    support: ColumnSupport
    group: ColumnGroup

    @property
    def element(self) -> Element:
        return self.support.column.element

    @property
    def may_be_dummy(self) -> bool:
        vouched = self.element.given.made_of or self.element.load_bearing
        return bool(self.group.sound) and not vouched

    def is_casing(self) -> bool:
        return self.may_be_dummy and self.element.family in _CASINGS

    def is_weak_and_denied(self) -> bool:
        weak = self.may_be_dummy and self.element.family not in _SOUND
        return weak and self.element.load_bearing is False and True in self.group.marks

    def is_tie(self) -> bool:
        """Whether it is a slender concrete tie column that stops short of the floor."""
        support = self.support
        if not self.may_be_dummy or self.element.family not in (*CONCRETES, MaterialFamily.UNKNOWN):
            return False
        if at_least(support.outline.area, min(tol.SMALLEST_COLUMN, self.group.usual_area / 2)):
            return False
        beams = (x.low for x in self.group.floor.beams if x.plan.intersects(support.outline))
        return exceeds(min([support.soffit, *beams]) - support.column.high, tol.SAME_LEVEL)

    def ends_in_air(self) -> bool:
        """Whether it ends just under the floor with nothing below, while most columns
        go on down."""
        column, others = self.support.column, self.group.supports
        foot = column.base
        if exceeds(self.support.soffit - foot, tol.JOINT):
            return False
        deeper = sum(exceeds(foot - other.column.base, tol.CLEAR_OF_FLOOR) for other in others)
        return deeper > len(others) / 2 and not any(
            each.low < foot - tol.JUST_INSIDE and each.plan.intersects(column.plan)
            for each in self.group.elements
            if each.high > foot - tol.SHORT_COLUMN
        )

    def is_denied(self) -> bool:
        """Whether it is marked as not bearing. If all the columns are, the mark is only
        a default."""
        marks = {each.column.element.load_bearing for each in self.group.supports}
        return self.element.load_bearing is False and marks != {False}


_IN_AIR: Rule[ColumnEvidence] = Rule(
    "column-ends-in-air",
    "column",
    Text("It reaches the floor and is taken to hold it, though nothing is under its foot."),
    ColumnEvidence.ends_in_air,
    doubt="column-in-air",
)
COLUMN_RULES: tuple[Rule[ColumnEvidence], ...] = (
    Rule("settings", "column", STATED, lambda e: e.element.given.role),
    Rule(
        "empty-casing",
        "partition",
        Text("It is made of a material that does not bear, among columns that do."),
        ColumnEvidence.is_casing,
    ),
    Rule(
        "weak-column-marked-not-bearing",
        "partition",
        Text("It is of masonry or timber and marked as not bearing, among columns that bear."),
        ColumnEvidence.is_weak_and_denied,
    ),
    Rule(
        "partition-tie",
        "partition",
        Text("It is slight and stops short of the floor, like the tie of a partition."),
        ColumnEvidence.is_tie,
        doubt="slight-column",
    ),
    _IN_AIR,
    Rule(
        "column-marked-not-bearing",
        "column",
        Text("It reaches the floor and is taken to hold it, though it is marked as not bearing."),
        ColumnEvidence.is_denied,
        doubt="column-marked-not-bearing",
    ),
    Rule("column-under-floor", "column", Text("It reaches a floor from below, and holds it.")),
)


def find_columns(
    floor: FloorCandidate,
    columns: Nearby[ColumnSegment],
    floors: Nearby[FloorCandidate],
    elements: Sequence[Element],
) -> None:
    """Give a floor the columns that hold its slab or its beams from below."""
    group = ColumnGroup(floor, _reaching(floor, columns, floors), elements)
    for support in group.supports:
        element = support.column.element
        rule = deciding_rule(COLUMN_RULES, ColumnEvidence(support, group))
        rule.give(element)
        if rule.role == "column":
            floor.columns.append(support)
        if rule is _IN_AIR:
            floor.doubts.append(floor_doubts.column_in_air(element.name or element.id))
    if len(floor.columns) < len(group.supports):
        floor.assumptions.append(
            Text(
                "Columns of a material that does not bear, and slight ones that stop short of "
                "the floor, are not taken to hold it."
            )
        )


def _reaching(
    floor: FloorCandidate, columns: Nearby[ColumnSegment], floors: Nearby[FloorCandidate]
) -> list[ColumnSupport]:
    lowest = min([floor.low, *(beam.low for beam in floor.beams)]) - tol.SHORT_COLUMN - tol.JOINT
    near = columns.at(floor.reach, lowest, floor.high, reach=2 * TOUCH)
    found: dict[ColumnSegment | None, ColumnSupport] = {}
    for column in sorted(near, key=lambda column: column.low):
        if column.under in found or column.element.given.role not in (None, "column"):
            continue
        support = _support(floor, column)
        if support and not _is_across_joint(floor, support, floors):
            found[column] = support
    return list(found.values())


def _is_across_joint(
    floor: FloorCandidate, support: ColumnSupport, floors: Nearby[FloorCandidate]
) -> bool:
    """Whether a column stands clear of this floor, and under another at the same level."""
    if floor.reach.dwithin(support.column.plan, HAIRLINE):
        return False
    levels = support.soffit + tol.JUST_INSIDE, support.top - tol.JUST_INSIDE
    others = floors.at(support.outline, *levels, reach=0)
    return any(share_in(support.outline, other.plan) > tol.FIFTH for other in others)


def _patches_over(floor: FloorCandidate, column: ColumnSegment, outline: Polygon) -> list[Patch]:
    """The slab and beams at a column's head; none if they meet it only at a corner."""
    head = column.plan
    if head.area >= tol.RAKE * outline.area:
        head = column.head(floor.low - tol.SLAB_DEPTH, floor.high)
    around = grown(head, 2 * TOUCH)
    laps = floor.reach.contains(around) or around.intersection(floor.reach).area > tol.POINT_CONTACT
    return floor.patches_near(head, 2 * TOUCH) if laps else []


def _support(floor: FloorCandidate, column: ColumnSegment) -> ColumnSupport | None:
    outline = column.outline(floor.low - tol.SLAB_DEPTH)
    patches = _patches_over(floor, column, outline)
    if not patches:
        return None
    x, y = outline.centroid.coords[0]
    bottoms = [patch.bottom.at(x, y) for patch in patches]
    soffit, top = floor.solid.levels_near(outline)
    if floor.plan.distance(outline) > tol.NEAR_FLOOR:  # under a beam, away from the slab
        soffit, top = max(bottoms), max(patch.top.at(x, y) for patch in patches)
    extras = [e for e in column.extras if e.high > soffit - tol.SHORT_COLUMN and e.low < soffit]
    if not _reaches(floor, column, min(bottoms), extras):
        return None
    neck = column.outline(min(*bottoms, column.high) - tol.NEAR_LEVEL)
    return with_head(floor, ColumnSupport(column, neck, soffit, top), extras)


def _reaches(
    floor: FloorCandidate, column: ColumnSegment, underside: float, extras: Sequence[Element]
) -> bool:
    """Whether a column rises to a level from well below it. A gap is noted on the floor."""
    gap = min([underside, *(extra.low for extra in extras)]) - column.high
    from_below = at_least(underside - column.low, tol.SLAB_DEPTH)
    from_below = from_below and at_least(underside - column.base, tol.BEAM_DEPTH)
    if exceeds(gap, tol.SHORT_COLUMN) or not from_below:
        return False
    if exceeds(gap, tol.NEAR_LEVEL):
        floor.assumptions.append(
            Text(
                "Columns that end up to {gap} under the floor are taken to hold it.",
                gap=Quantity(tol.SHORT_COLUMN, Dim.SIZE),
            )
        )
    return True
