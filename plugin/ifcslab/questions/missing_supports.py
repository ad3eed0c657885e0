"""A far-fetched deflection at a free edge asks first whether a support is missing."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import shapely
from shapely import Point

from ifcslab.applying.places import world_outline
from ifcslab.applying.scope import Scope
from ifcslab.applying.supports import CLEAR_HEIGHT
from ifcslab.questions.answers import (
    FloorVerdict,
    metres,
    question_id,
    selector_of,
    toml_entry,
    toml_of,
)
from ifcslab.reading.reading import Override, Reading
from ifcslab.results.questions import Question, TriedAnswer
from ifcslab.settings import Settings
from slabengine.checks.check import Check, Status
from slabengine.model import XY, Floor
from slabengine.results import FloorResult
from slabengine.text import Text
from slabengine.units import Dim, Quantity

FAR_FETCHED = 4.0  # a ratio of deflection that nobody would have designed
AT_EDGE = 1.0  # metres from the slab's edge
UNSUPPORTED = 2.5  # metres from every column and wall
SAME_PLACE = 2.0  # metres between places on floors over one another
LEFT_OUT_NEAR, LEFT_OUT_GAP = 3.0, 0.5  # metres from the place, and under the soffit
COLUMN_SIZE = 0.4  # of the column that an answer offers
_FIRST = Text("A support may be missing here.")


@dataclass(frozen=True)
class FreeEdge:
    """An unsupported edge that deflects so much that a support is probably missing."""

    result: FloorResult
    check: Check
    at: XY  # in the floor's axes

    @property
    def world(self) -> XY:
        return self.result.floor.placement.to_world(*self.at)


def free_edges(
    results: Sequence[FloorResult], reading: Reading, settings: Settings
) -> Iterator[FreeEdge]:
    """The worst of each floor, unless the settings say that its supports are complete."""
    scope = Scope(reading, settings)
    for result in results:
        found = [FreeEdge(result, c, c.at) for c in result.checks if c.at and _is_far_fetched(c)]
        found = [edge for edge in found if _is_free(edge.at, result.floor)]
        if found and not scope.stated(result.floor).get("supports_complete"):
            yield max(found, key=lambda edge: edge.check.ratio or 0.0)


def _is_far_fetched(check: Check) -> bool:
    sags = check.kind == "deflection" and check.status == Status.FAIL
    return sags and (check.ratio or 0.0) >= FAR_FETCHED


def _is_free(at: XY, floor: Floor) -> bool:
    at_edge = floor.outline.boundary.dwithin(Point(at), AT_EDGE)
    return at_edge and _gap(at, floor) >= UNSUPPORTED


def _gap(at: XY, floor: Floor) -> float:
    return min((support.outline.distance(Point(at)) for support in floor.supports), default=0.0)


def with_warning(edge: FreeEdge) -> FloorResult:
    """The floor's result, with a warning on that check. It still fails, as it is modelled."""
    check = edge.check
    note = Text("{first} {second}", first=_FIRST, second=check.note) if check.note else _FIRST
    remedy = Text("Look for a column or wall that the model lacks before changing the slab.")
    warned = replace(check, note=note, remedy=remedy)
    return replace(
        edge.result, checks=tuple(warned if c is check else c for c in edge.result.checks)
    )


def support_questions(edges: Sequence[FreeEdge], reading: Reading) -> list[Question]:
    """One for each place in plan, the worst first."""
    stacks: list[list[FreeEdge]] = []
    for edge in sorted(edges, key=lambda edge: -(edge.check.ratio or 0.0)):
        near = (stack for stack in stacks if math.dist(stack[0].world, edge.world) < SAME_PLACE)
        if stack := next(near, None):
            stack.append(edge)
        else:
            stacks.append([edge])
    return [_question(stack, reading) for stack in stacks]


def _question(stack: Sequence[FreeEdge], reading: Reading) -> Question:
    worst, floors = stack[0], [edge.result.floor for edge in stack]
    complete = "".join(
        toml_entry("floors", selector_of(floor) | {"supports_complete": True}) for floor in floors
    )
    verdict = FloorVerdict(Status.FAIL, worst.check)
    answers = [
        TriedAnswer(
            label=Text("No support is missing."),
            settings=complete,
            gives=verdict.words,
            status=verdict.status,
        )
    ]
    if left_out := [each for edge in stack for each in _left_out(edge, reading)]:
        label = Text("The walls or columns that were left out there hold it.")
        answers.append(TriedAnswer(label=label, settings=toml_of(left_out) + complete))
    label = Text("A column stands there; correct its place and size.")
    answers.append(TriedAnswer(label=label, settings=_columns(stack, reading) + complete))
    slabs = [edge.result.floor.region_at(edge.at).id for edge in stack]
    text = Text(
        "Is a support missing under {floor} near ({x}, {y}) m? The edge there is {gap} from any "
        "column or wall, and sags {ratio} times its limit.",
        floor=floors[0].name,
        x=f"{worst.world[0]:.1f}",
        y=f"{worst.world[1]:.1f}",
        gap=Quantity(_gap(worst.at, floors[0]), Dim.LENGTH),
        ratio=f"{worst.check.ratio:.1f}",
    )
    return Question(
        id=question_id("missing-support", [" ".join(selector_of(f).values()) for f in floors]),
        text=text,
        floors=tuple(floor.name for floor in floors),
        elements=tuple(dict.fromkeys([*slabs, *(x for o in left_out for x in o.global_ids)])),
        answers=tuple(answers),
    )


def _left_out(edge: FreeEdge, reading: Reading) -> Iterator[Override]:
    """The walls and columns under the floor near that place which are not taken to hold it."""
    floor, place = edge.result.floor, Point(edge.world)
    soffit = floor.elevation - floor.region_at(edge.at).thickness
    for ifc_class, role in (("IfcColumn", "column"), ("IfcWall", "wall")):
        ids = tuple(
            info.global_id
            for info in reading.elements.values()
            if info.role == "partition" and info.rule != "settings"
            if info.ifc_class.startswith(ifc_class) and info.bounds and info.plan
            if info.bounds[2] < soffit - 2 * LEFT_OUT_GAP and info.bounds[5] > soffit - LEFT_OUT_GAP
            if info.plan.dwithin(place, LEFT_OUT_NEAR)
        )
        if ids:
            yield Override(ids, {"role": role})


def _floors_below(stack: Sequence[FreeEdge], reading: Reading) -> list[Floor]:
    """The other floors that a line of columns passes on its way down to a support or the ground."""
    own = {edge.result.floor.name for edge in stack}
    top, found = max(edge.result.floor.elevation for edge in stack), []
    for floor in sorted(reading.building.floors, key=lambda each: -each.elevation):
        at = floor.placement.to_local(*stack[0].world)
        under = floor.elevation < top - CLEAR_HEIGHT and floor.outline.dwithin(Point(at), AT_EDGE)
        if under and floor.name not in own:
            if _gap(at, floor) < AT_EDGE:
                break
            found.append(floor)
    return found


def _columns(stack: Sequence[FreeEdge], reading: Reading) -> str:
    """A line of columns, as near the worst place as it fits under all the slabs."""
    below, (x, y) = _floors_below(stack, reading), stack[0].world
    floors = [*(edge.result.floor for edge in stack), *below]
    under_all = shapely.intersection_all([world_outline(floor) for floor in floors])
    room = under_all.buffer(-COLUMN_SIZE / 2, join_style="mitre")
    nearest = None if room.is_empty else shapely.shortest_line(room, Point(x, y))
    if nearest is not None and nearest.length < SAME_PLACE:
        places = [nearest.coords[0]] * len(floors)
    else:
        floors, places = floors[: len(stack)], [edge.world for edge in stack]
    return "".join(
        toml_entry(
            "supports",
            selector_of(floor) | {"at": [metres(x), metres(y)], "size": metres(COLUMN_SIZE)},
        )
        for floor, (x, y) in zip(floors, places, strict=True)
    )
