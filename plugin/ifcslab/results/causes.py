"""Checks that do not pass, gathered by place on each floor, then by cause through the building."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely.geometry.base import BaseGeometry

from ifcslab.results.schema import XY, CheckRecord, FloorRecord
from slabengine.checks.check import Status

NEIGHBOURS = 1.0  # metres between parts of the slab that have one cause
MOST_APART = 3  # a fault in more separate places than this is one of the whole design
# Conditions that one note on the drawings meets, of bars or of the partitions' joints.
FLOOR_WIDE = {"anchorage", "crack_control", "deflection", "detailing", "flexure", "minimum_steel"}
BAR_LAYOUT = {"crack_control", "detailing"}
REFUSAL = "analysis:analysis"  # the key of the check that stands for a floor that is not analysed
SLAB_STRENGTH = {"flexure", "one_way_shear", "punching", "punching_wall"}
# Of kinds that are equally bad at one place, the first of these is the cause of the others.
ROOT_KINDS = ("punching", "flexure", "beam_flexure", "deflection")

SpotKey = tuple[str, str, str]  # the subject, the name, and what tells spots apart on one floor


@dataclass(frozen=True, eq=False)
class Spot:
    """The checks of one member, stretch of slab or floor-wide matter, on one floor."""

    floor: FloorRecord
    subject: str  # column, wall, support, beam, slab, floor, or the reason for no check
    name: str  # tells it from others of its subject: a beam's size, a stretch's first check
    checks: tuple[CheckRecord, ...]  # worst first

    @property
    def lead(self) -> CheckRecord:
        return self.checks[0]

    @cached_property
    def kind(self) -> str:
        """The kind that names its cause, whichever has the highest ratio."""
        if "question" in self.lead.details:
            return "question"
        worst = {c.kind for c in self.checks if c.urgency[:2] == self.lead.urgency[:2]}
        kinds = {"punching" if kind.startswith("punching") else kind for kind in worst}
        return next((kind for kind in ROOT_KINDS if kind in kinds), min(kinds))

    @property
    def elements(self) -> list[str]:
        """Those concerned. A slab is among them only where a check is about the slab."""
        slabs = set(self.floor.slabs)
        named = (
            element
            for check in self.checks
            for element in check.elements
            if element not in slabs or check.elements[0] in slabs
        )
        return list(dict.fromkeys(named)) or self.floor.slabs

    @property
    def marks(self) -> list[list[XY]]:
        """The perimeters, sections, panels and points of its checks."""
        return [path for check in self.checks for path in _paths(check)]


def causes_of(floors: Sequence[FloorRecord]) -> Iterator[tuple[str, list[Spot]]]:
    """The spots of each cause, with a name that lasts. Causes of two statuses may share one."""
    alike = defaultdict(list)
    for spot in (spot for floor in floors for spot in _spots(floor)):
        alike[spot.kind, spot.subject, spot.lead.status].append(spot)
    for (kind, subject, _), spots in alike.items():
        groups = _stacked(spots) if subject == "slab" else _by_name(spots)
        if len(groups) > MOST_APART:
            yield f"{kind}:{subject}:", spots
        else:
            yield from ((f"{kind}:{subject}:{group[0].name}", group) for group in groups)


def _by_name(spots: list[Spot]) -> list[list[Spot]]:
    named = defaultdict(list)
    for spot in spots:
        named[spot.name].append(spot)
    return list(named.values())


def _stacked(spots: list[Spot]) -> list[list[Spot]]:
    """Stretches of slab that lie over one another."""
    shapes = [shapely.GeometryCollection([_shape(c) for c in s.checks if _paths(c)]) for s in spots]
    return [[spots[index] for index in group] for group in _touching(shapes)]


def _spots(floor: FloorRecord) -> list[Spot]:
    unmet = [check for check in floor.checks if check.status != Status.PASS]
    leaders = _leaders(unmet)
    groups = _gathered(floor, [check for check in unmet if check.key not in leaders])
    group_of = {check.key: group for group, checks in groups.items() for check in checks}
    for check in (each for each in unmet if each.key in leaders):
        leader = leaders[check.key]
        groups[group_of.get(leaders.get(leader, leader), ("floor", "", check.key))].append(check)
    return [
        Spot(floor, subject, name, tuple(sorted(checks, key=lambda c: c.urgency, reverse=True)))
        for (subject, name, _), checks in groups.items()
    ]


def _leaders(unmet: list[CheckRecord]) -> dict[str, str]:
    """By key, the check that another follows from. Of two reasons, the later one here holds."""
    return (
        _judged_by_another(unmet)
        | _under_refusal(unmet)
        | _beside_weak_slab(unmet)
        | _in_failing_strips(unmet)
    )


def _judged_by_another(unmet: list[CheckRecord]) -> dict[str, str]:
    """An opening follows the check that it is judged by."""
    keys = {check.key for check in unmet}
    return {c.key: c.details["governing"] for c in unmet if c.details.get("governing") in keys}


def _under_refusal(unmet: list[CheckRecord]) -> dict[str, str]:
    """Doubts of a floor's input follow its refusal."""
    if not any(check.key == REFUSAL for check in unmet):
        return {}
    return {check.key: REFUSAL for check in unmet if check.kind == "input"}


def _beside_weak_slab(unmet: list[CheckRecord]) -> dict[str, str]:
    """Designed bars that do not fit follow the worst failure of the slab beside them."""
    placed = list(filter(_paths, unmet))
    weak = [c for c in placed if c.status == Status.FAIL and c.kind in SLAB_STRENGTH]
    tree, leaders = shapely.STRtree([_shape(check) for check in weak]), {}
    for check in placed:
        if check.status == Status.CONDITIONAL and check.kind == "flexure":
            near = [weak[i] for i in sorted(tree.query(_shape(check), "dwithin", NEIGHBOURS))]
            if near:
                leaders[check.key] = max(near, key=lambda each: each.urgency).key
    return leaders


def _in_failing_strips(unmet: list[CheckRecord]) -> dict[str, str]:
    """Conditions on the spacing and length of a strip's bars follow its failure at that face."""

    def side(check: CheckRecord) -> tuple[object, object]:
        return check.details.get("strip"), check.details.get("face")

    in_strips = sorted((c for c in unmet if all(side(c))), key=lambda c: c.urgency)
    failing = {side(c): c.key for c in in_strips if (c.kind, c.status) == ("flexure", Status.FAIL)}
    return {
        c.key: failing[side(c)]
        for c in in_strips
        if c.status == Status.CONDITIONAL and c.kind in BAR_LAYOUT and side(c) in failing
    }


def _gathered(floor: FloorRecord, checks: list[CheckRecord]) -> dict[SpotKey, list[CheckRecord]]:
    members, groups, in_slab = _members(floor), defaultdict(list), []
    for check in checks:
        if key := _spot_key(check, members):
            groups[key].append(check)
        else:
            in_slab.append(check)
    slab = min(floor.slabs, default=floor.name)
    shapes = [_shape(check) for check in in_slab]
    for group in _touching(shapes, lambda i, j: in_slab[i].status == in_slab[j].status):
        stretch = [in_slab[index] for index in group]
        groups["slab", f"{slab}:{min(check.key for check in stretch)}", ""] += stretch
    return groups


def _spot_key(check: CheckRecord, members: dict[str, tuple[str, str]]) -> SpotKey | None:
    """None for a check at a place in the slab, which goes with those beside it."""
    element = next(iter(check.elements), "")
    if check.status == Status.NOT_CHECKED:
        return reason_of(check), "", ""
    if check.status == Status.CONDITIONAL and check.kind in FLOOR_WIDE:
        return "floor", "", check.kind
    if check.kind == "uplift":  # a cause of its own, whatever else is wrong there
        return "support" if element in members else "floor", "", f"uplift:{element}"
    if element in members:
        return *members[element], element
    return None if _paths(check) else ("floor", check.key, "")


def reason_of(check: CheckRecord) -> str:
    """Why it is not checked, without its figures. Each question is a reason of its own."""
    return str(check.details.get("question") or getattr(check.note, "template", check.note))


def _members(floor: FloorRecord) -> dict[str, tuple[str, str]]:
    """The subject and name of each. Beams of one size are alike."""
    if not (inputs := floor.inputs):
        return {}
    return {
        **{b.global_id: ("beam", f"{b.width_m:.2f}x{b.depth_m:.2f}") for b in inputs.beams},
        **{wall.global_id: ("wall", "") for wall in inputs.walls},
        **{column.global_id: ("column", "") for column in inputs.columns},
    }


def _touching(
    shapes: Sequence[BaseGeometry], may_join: Callable[[int, int], bool] = lambda i, j: True
) -> list[list[int]]:
    """The indices of shapes that touch, directly or through others."""
    if not shapes:
        return []
    pairs = shapely.STRtree(shapes).query(shapes, "dwithin", NEIGHBOURS)
    pairs = pairs[:, [may_join(i, j) for i, j in pairs.T.tolist()]]
    links = coo_array((np.ones(pairs.shape[1]), tuple(pairs)), shape=(len(shapes),) * 2)
    count, labels = connected_components(links, directed=False)
    return [np.flatnonzero(labels == label).tolist() for label in range(count)]


def _paths(check: CheckRecord) -> list[list[XY]]:
    return check.outline_m or ([[check.location_m[:2]]] if check.location_m else [])


def _shape(check: CheckRecord) -> BaseGeometry:
    paths = _paths(check)
    if len(paths[0]) > 3 and paths[0][0] == paths[0][-1]:
        return shapely.Polygon(paths[0])
    return shapely.MultiPoint([point for path in paths for point in path]).convex_hull
