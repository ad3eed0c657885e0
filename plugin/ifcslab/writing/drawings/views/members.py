"""The schedule of one kind of member: a table of its marks, their sections, and where they are."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from ifcslab.results.member_findings import joined
from ifcslab.results.member_words import SOURCES, kind_heading, member_name, qualifier
from ifcslab.results.places import PlaceNames
from ifcslab.results.schema import GridRecord, quantity
from ifcslab.writing.drawings import paper
from ifcslab.writing.drawings.lettering import UNIT_NOTES, Lettering
from ifcslab.writing.drawings.paper import Disc, Label, Pen, View
from ifcslab.writing.drawings.sheets import DrawingSet
from ifcslab.writing.drawings.stamps import Stamp
from ifcslab.writing.drawings.tables import Row, table
from ifcslab.writing.members.groups import MemberGroup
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
SCALES = (20, 25, 50, 100, 200, 500)
SECTION_ROOM, PLAN_ROOM = 150.0, 300.0  # millimetres of paper
CAPTION = 75.0
SMALLEST_BAR = 0.3  # its radius on paper
OFFSET = 5.0  # of a dimension from the concrete
MOST_NOTES = 16
OUTLINE = Pen("MEMBERS", weight=0.35)
BARS = Pen("MEMBER_BARS", paper.BLUE, paper.MEDIUM, tint=paper.BLUE.printed)
TIES = Pen("MEMBER_TIES", paper.RED, paper.MEDIUM)
AXES = Pen("GRID", paper.GREY, dashes=(6.0, 1.0, 1.0, 1.0))


class MemberSchedule(NamedTuple):
    """All that the sheets of one kind show."""

    kind: str
    groups: Sequence[MemberGroup]
    plans: Sequence[tuple[str, str, BaseGeometry]]  # each member's storey, mark and outline
    whole: BaseGeometry  # the box around all members, of any kind
    grids: Sequence[GridRecord]
    stamps: Sequence[Stamp]
    code_title: str
    words: Lettering


def member_set(schedule: MemberSchedule, number: str) -> DrawingSet:
    title = Text("Schedule: {kind}", kind=kind_heading(schedule.kind))
    places = PlaceNames(schedule.grids)
    rows = (_row(group, places, schedule.words) for group in schedule.groups)
    views = [*_sections(schedule), *table(title, COLUMNS, rows, schedule.words), *_plans(schedule)]
    return DrawingSet(title, number, views, schedule.stamps, list(_notes(schedule)))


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


def _notes(schedule: MemberSchedule) -> Iterator[str]:
    yield Text("Checked to {code}.", code=schedule.code_title)
    yield UNIT_NOTES[schedule.words.units]
    if any(qualifier(group.lead) for group in schedule.groups):
        yield Text("Where the table says so, the bars are for gravity alone: not for earthquake.")
    designs = [group.design for group in schedule.groups if group.design]
    yield from list(dict.fromkeys(note for each in designs for note in each.notes))[:MOST_NOTES]


def _extent(shape: BaseGeometry) -> float:
    left, bottom, right, top = shape.bounds
    return max(right - left, top - bottom)


def _scale(extent: float, room: float, words: Lettering) -> int:
    fitting = (scale for scale in SCALES if extent * 1000 / scale <= room)
    return words.scale(next(fitting, SCALES[-1]))


def _sections(schedule: MemberSchedule) -> Iterator[View]:
    """All at one scale, but for those too long for it, which follow at theirs."""
    words = schedule.words
    drawn = [(g, g.design) for g in schedule.groups if g.design and not g.design.outline.is_empty]
    sizes = sorted(_extent(design.outline) for _, design in drawn)
    usual = _scale(sizes[len(sizes) // 2], SECTION_ROOM, words) if sizes else 0
    scales = [max(usual, _scale(_extent(each.outline), PLAN_ROOM, words)) for _, each in drawn]
    for scale, (group, design) in sorted(zip(scales, drawn, strict=True), key=lambda x: x[0]):
        yield _section(group, design, scale, words)


def _section(group: MemberGroup, design: MemberDesign, scale: int, words: Lettering) -> View:
    view, factor = View(words.say(member_name(group.lead)), scale), 1000 / scale
    view.shapes(OUTLINE, [design.outline])
    for bars in design.bars:
        view.shapes(TIES, [shapely.LineString(path) for path in bars.paths if path[1:]])
        radius = max(bars.size.diameter / 2 * factor, SMALLEST_BAR)
        view.discs += [Disc((x * factor, y * factor), radius, BARS) for x, y in bars.points]
    left, bottom, right, top = (each * factor for each in design.outline.bounds)
    view.ticked(paper.DIMENSIONS, [(left, top + OFFSET), (right, top + OFFSET)])
    view.ticked(paper.DIMENSIONS, [(left - OFFSET, bottom), (left - OFFSET, top)])
    for size, at, angle in (
        (right - left, ((left + right) / 2, top + OFFSET + paper.LETTER), 0.0),
        (top - bottom, (left - OFFSET - paper.LETTER, (bottom + top) / 2), 90.0),
    ):
        figure = words.size(size / factor)
        view.labels.append(Label(figure, at, paper.DIMENSIONS, angle=angle, align=paper.CENTRE))
    said = list(group.record.bars)
    if design.cover:
        said.append(Text("{role}: {bars}", role=Text("Cover"), bars=words.size(design.cover)))
    lines = [line for each in said for line in words.wrapped(each, max(CAPTION, right - left))]
    view.write(lines, (left - OFFSET, bottom - OFFSET / 2))
    return view


def _plans(schedule: MemberSchedule) -> Iterator[View]:
    """A key plan of each storey. Storeys with the same marks in the same places share one."""
    storeys = defaultdict(list)
    for storey, mark, outline in schedule.plans:
        storeys[storey].append((mark, outline))
    if not storeys:
        return
    equal = defaultdict(list)
    for storey, members in storeys.items():
        places = ((mark, *(round(x, 2) for x in outline.bounds)) for mark, outline in members)
        equal[frozenset(places)].append(storey)
    whole = schedule.whole
    scale = max(_scale(_extent(whole), PLAN_ROOM, schedule.words), schedule.words.scale(100))
    for names in equal.values():
        title = Text("Key plan: {storeys}", storeys=", ".join(filter(None, names)) or "-")
        view = View(schedule.words.say(title), scale)
        _draw_plan(view, storeys[names[0]], schedule.grids, whole)
        yield view


def _draw_plan(
    view: View,
    members: Sequence[tuple[str, BaseGeometry]],
    grids: Sequence[GridRecord],
    whole: BaseGeometry,
) -> None:
    factor, (x0, y0, _, _) = 1000 / view.scale, whole.bounds
    frame = whole.buffer(2 * OFFSET / factor, join_style="mitre")
    for grid in grids:
        line = affinity.translate(shapely.LineString([grid.start_m, grid.end_m]) & frame, -x0, -y0)
        if line.length:
            view.shapes(AXES, [line])
            x, y = min(shapely.get_coordinates(line).tolist(), key=sum)
            view.labels.append(Label(grid.name, (x * factor, y * factor), AXES, align=paper.RIGHT))
    for mark, world in members:
        outline = affinity.translate(world, -x0, -y0)
        view.shapes(paper.SUPPORTS, [outline])
        middle = outline.representative_point()
        aside = min(2 * outline.area / outline.length * factor, OFFSET) + 1
        view.labels.append(Label(mark, (middle.x * factor + aside, middle.y * factor + aside + 1)))
