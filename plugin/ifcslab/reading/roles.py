"""What each element was taken to be, and why a slab is in no floor."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.guesses import guessed
from ifcslab.reading.entities.element import Element
from ifcslab.reading.entities.materials import LIGHT
from ifcslab.reading.geometry.plan import clusters, near_pairs
from ifcslab.reading.reading import ElementInfo, Skipped
from ifcslab.reading.structure.ground import SUSPENDED
from ifcslab.reading.structure.rules import STATED, Rule, deciding_rule
from ifcslab.reading.structure.unread import first_few
from slabengine.model import Floor, Upright
from slabengine.text import Text

_MEMBERS = ("column", "beam", "wall")


@dataclass(frozen=True)
class Outcome:
    """What became of an element: its part in a floor, and whether loads go down through it."""

    element: Element
    part: str | None  # slab, drop, beam or upstand
    bears: bool

    def is_(self, *kinds: str) -> bool:
        return self.element.body is not None and self.element.kind in kinds

    @property
    def is_judged(self) -> bool:
        """Whether an earlier rule gave it a role that agrees with its part in the building."""
        element = self.element
        if self.is_("wall", "column") and (self.bears or element.role == element.kind):
            return self.bears and element.role == element.kind
        return bool(element.rule) and self.part in (None, element.role)


OUTCOME_RULES: tuple[Rule[Outcome], ...] = (
    Rule(
        "in-line-with-column",
        "column",
        Text("It stands over or under a column that holds a floor."),
        lambda o: o.bears and o.is_("column"),
    ),
    Rule("suspended-slab", "slab", SUSPENDED, lambda o: o.part == "slab"),
    Rule(
        "drop-panel",
        "drop",
        Text("It is a deeper or solid patch of slab around a column."),
        lambda o: o.part == "drop",
    ),
    Rule(
        "floor-beam",
        "beam",
        Text("It touches a floor, or frames into a beam that does."),
        lambda o: o.part == "beam",
    ),
    Rule(
        "wall-as-beam",
        "beam",
        Text("It is concrete that stands on a floor, and spans with it as a beam."),
        lambda o: o.part == "upstand",
    ),
    Rule(
        "cannot-bear",
        "partition",
        Text("It is made of a material that does not bear."),
        lambda o: o.is_("wall") and o.element.family in LIGHT,
    ),
    Rule(
        "holds-no-floor",
        "partition",
        Text("It holds no floor that is checked."),
        lambda o: o.is_("wall", "column"),
    ),
    Rule(
        "no-body",
        "ignore",
        lambda o: o.element.reason or Text("It has no body that can be read."),
        lambda o: o.element.body is None,
    ),
    Rule(
        "repeated-slab",
        "ignore",
        lambda o: o.element.reason or Text("It repeats another slab, which is taken in its place."),
    ),
)
_NOT_READ: Rule[Outcome] = Rule(
    "not-read", "ignore", Text("It is not read, since no slab of the model can be checked.")
)
_OPENING: Rule[Element] = Rule("opening", "opening", Text("It is cut out of a slab."))
_LIGHT = Text("It is a light fitting, which the superimposed dead load must cover.")


def assign_roles(
    elements: Sequence[Element], floors: Sequence[Floor], uprights: Sequence[Upright]
) -> None:
    """Give each element its final role and rule, unless its earlier one still holds."""
    parts, bearing = _parts_of(floors), {upright.id for upright in uprights}
    for element in () if floors else _not_read(elements):
        _NOT_READ.give(element)
    for element in elements:
        outcome = Outcome(element, parts.get(element.id), element.id in bearing)
        if not outcome.is_judged:
            deciding_rule(OUTCOME_RULES, outcome).give(element, outcome)
        _explain(element)


def _not_read(elements: Sequence[Element]) -> list[Element]:
    """The elements whose bodies were never read, because the model has no slab worth checking."""
    others = [each for each in elements if each.kind not in ("slab", "roof")]
    return [] if any(each.body for each in others) else [x for x in others if not x.rule]


def _parts_of(floors: Sequence[Floor]) -> dict[str, str]:
    regions = list(chain.from_iterable(floor.regions for floor in floors))
    beams = [beam for floor in floors for beam in floor.beams]
    return {
        **{region.id: "drop" for region in regions},
        **{region.id: "slab" for region in regions if region.kind == "slab"},
        **{beam.id: "upstand" if beam.is_wall else "beam" for beam in beams},
    }


def _explain(element: Element) -> None:
    if element.given.role == element.role:
        element.judge(element.role, STATED, "settings")
    elif element.rule == "light-fitting":
        element.reason = element.reason or _LIGHT
    for opening in element.openings:
        _OPENING.give(opening)


def skipped_slabs(elements: Sequence[Element], floors: Sequence[Floor]) -> tuple[Skipped, ...]:
    in_floors = {name for floor in floors for name in floor.slab_ids}
    slabs = {
        element.id: element
        for element in elements
        if element.ifc_class.startswith("IfcSlab") or element.kind == "slab"
    }
    return tuple(Skipped(name, _why(slab)) for name, slab in slabs.items() if name not in in_floors)


def _why(slab: Element) -> Text:
    if slab.given.role not in (None, "slab", "drop"):
        return Text('The settings give it the role "{role}".', role=slab.given.role)
    return slab.reason or Text("It has no body that can be read.")


def general_assumptions(elements: Sequence[Element]) -> tuple[Text, ...]:
    notes = [
        Text(
            "Curtain walls, railings, ceilings, services and equipment are not read as loads: "
            "the superimposed dead load must cover them."
        )
    ]
    if members := [each for each in elements if each.ifc_class.startswith("IfcStructural")]:
        elements = members
        notes.append(
            Text(
                "The floors are read from the members of an analysis model, with slabs and beams "
                "below their surfaces and lines. Its loads, supports and releases are not read."
            )
        )
    notes += _unread_members(elements)
    if _files_lie_apart(elements):
        notes.append(
            Text(
                "The files do not overlap, so none loads or holds another. If they show one "
                "building, export them with the same origin."
            )
        )
    return tuple(notes)


def _unread_members(elements: Sequence[Element]) -> list[Text]:
    names = [x.name or x.id for x in elements if x.rule == "no-body" and x.kind in _MEMBERS]
    if not names:
        return []
    return [
        Text(
            "Columns, beams and walls with no body that can be read are left out: {names}.",
            names=first_few(names),
        )
    ]


def _files_lie_apart(elements: Sequence[Element]) -> bool:
    if not any(element.file for element in elements):
        return False
    plans: dict[int, list[BaseGeometry]] = defaultdict(list)
    for element in elements:
        plans[element.file] += [element.plan] if element.body else []
    boxes = [shapely.box(*shapely.total_bounds(group)) for group in plans.values() if group]
    return len(clusters(len(boxes), near_pairs(boxes, 1.0))) > 1


def infos_of(elements: Sequence[Element]) -> dict[str, ElementInfo]:
    everything = [each for element in elements for each in (element, *element.openings)]
    return {element.id: _info(element) for element in everything}


def _info(element: Element) -> ElementInfo:
    bounds = None
    if element.body:
        x0, y0, x1, y1 = element.plan.bounds
        bounds = x0, y0, element.low, x1, y1, element.high
    return ElementInfo(
        element.id,
        element.ifc_class,
        element.name,
        element.storey,
        element.material_name,
        element.role,
        bounds,
        element.reason,
        element.rule,
        element.plan if element.body else None,
        "fc" in guessed(element.notes),
    )
