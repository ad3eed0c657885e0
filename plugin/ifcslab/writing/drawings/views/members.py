"""The sheets of one kind of member: its marks, where they stand, their details and their bars."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from shapely.geometry.base import BaseGeometry

from ifcslab.results.member_findings import joined
from ifcslab.results.member_words import SOURCES, kind_heading, member_name, qualifier
from ifcslab.results.places import PlaceNames
from ifcslab.results.schema import quantity
from ifcslab.writing.drawings.lettering import UNIT_NOTES, Lettering
from ifcslab.writing.drawings.paper import View
from ifcslab.writing.drawings.sheets import DrawingSet
from ifcslab.writing.drawings.stamps import Stamp
from ifcslab.writing.drawings.tables import TALLEST, Row, table
from ifcslab.writing.drawings.views.key_plans import KeyPlans, equal_storeys, key_plans
from ifcslab.writing.drawings.views.member_details import (
    KEY,
    Marked,
    elevation,
    hang_under,
    section,
)
from ifcslab.writing.drawings.views.schedules import bar_schedule
from ifcslab.writing.members.groups import MemberGroup
from slabengine.bars.schedule import Item
from slabengine.model.building import Member
from slabengine.model.member_design import MemberDesign
from slabengine.text import Text

COLUMNS = (
    (Text("Mark"), 13.0),
    (Text("Count"), 15.0),
    (Text("Where"), 58.0),
    (Text("Size"), 46.0),
    ("f'c", 22.0),
    (Text("Bars"), 105.0),
    (Text("Status"), 42.0),
)
SCALES = (10, 20, 25, 50, 100, 200, 500)
# Millimetres of paper: for a detail, of a few marks and of many; for the longest; for a plan.
DETAIL_ROOMS, LONGEST_ROOM, PLAN_ROOM = (200.0, 140.0), 420.0, 300.0
FEW = 6  # marks
MOST_STOREYS, STOREY_WIDTH = 24, 22.0  # in the table of a column's marks, storey by storey
MOST_NOTES = 16


class DrawnMark(NamedTuple):
    """The worst member of a mark, with its bars in space where those are known."""

    group: MemberGroup
    member: Member
    bars: Marked = ()


class MemberSchedule(NamedTuple):
    """All that the sheets of one kind show."""

    kind: str
    groups: Sequence[MemberGroup]
    marks: Sequence[DrawnMark]  # of the groups that have a design
    plans: KeyPlans
    items: Sequence[Item]  # the bars of all its members, by mark
    stamps: Sequence[Stamp]
    notes: Sequence[str]  # on its code, materials and ground
    words: Lettering


def member_set(schedule: MemberSchedule, number: str) -> DrawingSet:
    title, words = Text("Schedule: {kind}", kind=kind_heading(schedule.kind)), schedule.words
    places = PlaceNames(schedule.plans.grids)
    rows = (_row(group, places, words) for group in schedule.groups)
    plans = _plans(schedule.plans, words)
    setting_out = plans[: schedule.kind == "footing"]
    tables = [*table(title, COLUMNS, rows, words), *_by_storey(schedule, places)]
    details, is_few = list(_details(schedule)), len(schedule.groups) <= FEW
    views = [
        *setting_out,
        *(details + tables if is_few and not setting_out else tables + details),
        *bar_schedule(Text("Bar schedule, for all of them"), schedule.items, words),
        *plans[len(setting_out) :],
    ]
    return DrawingSet(title, number, views, schedule.stamps, list(_notes(schedule)), KEY, True)


def _plans(plans: KeyPlans, words: Lettering) -> list[View]:
    """Several are drawn smaller than one or two."""
    fitting = _scale(_extent(plans.whole), PLAN_ROOM, words)
    smallest = 100 if len(equal_storeys(plans)) <= 2 else 200
    return list(key_plans(plans, max(fitting, words.scale(smallest)), words))


def _row(group: MemberGroup, places: PlaceNames, words: Lettering) -> Row:
    record, say = group.record, words.say
    source = f" ({say(SOURCES[record.source])})" if record.source else ""
    return (
        record.mark,
        str(len(group.members)),
        "; ".join(filter(None, (group.storeys, say(group.crossings(places))))),
        record.size,
        say(quantity(record.fc_MPa, "MPa")) if record.fc_MPa else "",
        "; ".join(map(say, record.bars)) + source,
        joined(words.status(record.status), qualifier(group.lead)),
    )


def _by_storey(schedule: MemberSchedule, places: PlaceNames) -> Iterator[View]:
    """The marks of the columns at each crossing of the grid. Equal ones share a row."""
    marks, runs = schedule.plans.marks, defaultdict(list)
    storeys = list(dict.fromkeys(each.storey for each in marks))
    if schedule.kind != "column" or not 1 < len(storeys) <= MOST_STOREYS:
        return
    stacks: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for each in marks:
        if place := places.crossing(each.outline.centroid.coords[0]):
            stacks[place][each.storey].append(each.mark)
    for place, stack in sorted(stacks.items()):
        runs[tuple(" ".join(stack[storey]) or "-" for storey in storeys)].append(place)
    heads = [(Text("Where"), 70.0), *((storey, STOREY_WIDTH) for storey in storeys)]
    rows = ((", ".join(own), *run) for run, own in runs.items())
    yield from table(Text("Marks under each floor"), heads, rows, schedule.words)


def _notes(schedule: MemberSchedule) -> Iterator[str]:
    yield UNIT_NOTES[schedule.words.units]
    yield from schedule.notes
    if any(qualifier(group.lead) for group in schedule.groups):
        yield Text("Where the table says so, the bars are for gravity alone: not for earthquake.")
    if schedule.items:
        yield Text(
            "Each elevation is that of the most heavily used member of its mark. The bar schedule "
            "has the bars of all; its lengths are along their axes, with the hooks of ties."
        )
        yield Text(
            "A spacing in a table or under a plan is the widest allowed. On an elevation the bars "
            "are spread evenly, and may be closer."
        )
    designs = [mark.group.design for mark in schedule.marks if mark.group.design]
    yield from list(dict.fromkeys(note for each in designs for note in each.notes))[:MOST_NOTES]


def _extent(shape: BaseGeometry) -> float:
    left, bottom, right, top = shape.bounds
    return max(right - left, top - bottom)


def _scale(extent: float, room: float, words: Lettering) -> int:
    fitting = (scale for scale in SCALES if extent * 1000 / scale <= room)
    return words.scale(next(fitting, SCALES[-1]))


def _scales(extents: Sequence[float], words: Lettering) -> list[int]:
    """All alike, but for those that are too long for it."""
    usual = _scale(
        sorted(extents)[(len(extents) - 1) // 2], DETAIL_ROOMS[len(extents) > FEW], words
    )
    return [max(usual, _scale(each, LONGEST_ROOM, words)) for each in extents]


def _details(schedule: MemberSchedule) -> Iterator[View]:
    words, pairs = schedule.words, ((mark, mark.group.design) for mark in schedule.marks)
    drawn = [(mark, design) for mark, design in pairs if design and not design.outline.is_empty]
    if not drawn:
        return
    widths = [_extent(design.outline) for _, design in drawn]
    heights = [mark.member.top - mark.member.bottom for mark, _ in drawn]
    scales = _scales(list(map(max, widths, heights)), words), _scales(widths, words)
    for (mark, design), *own in zip(drawn, *scales, strict=True):
        yield from _detail(mark, design, own, words)


def _detail(
    mark: DrawnMark, design: MemberDesign, scales: Sequence[int], words: Lettering
) -> Iterator[View]:
    """Its section hangs under its elevation, if a sheet is high enough for both."""
    name, said = words.say(member_name(mark.group.lead)), list(mark.group.record.bars)
    if design.cover:
        said.append(Text("{role}: {bars}", role=Text("Cover"), bars=words.size(design.cover)))
    plan = section(View(name, scales[1]), mark.member, design, said, words)
    if not mark.bars:
        yield plan
        return
    upright = elevation(View(name, scales[0]), mark.member, design, mark.bars, words)
    if sum(each.bounds()[3] - each.bounds()[1] for each in (upright, plan)) > TALLEST:
        yield from (upright, plan)
        return
    heading = Text("In plan ({scale})", scale=words.scale_name(plan.scale))
    hang_under(upright, plan, words.say(heading))
    yield upright
