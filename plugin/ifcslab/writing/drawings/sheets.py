"""Lays views out on sheets, each with its frame, notes, stamp and title block."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ifcslab.settings.schema.project import ProjectSettings
from ifcslab.version import __version__
from ifcslab.writing.drawings import paper
from ifcslab.writing.drawings.lettering import Lettering
from ifcslab.writing.drawings.packing import SheetSpace
from ifcslab.writing.drawings.paper import HEADING, LETTER, NOTES, Pen, Sheet, View
from ifcslab.writing.drawings.stamps import Stamp
from slabengine.model import XY
from slabengine.text import Text

A1, ARCH_D = (841.0, 594.0), (914.4, 609.6)
BORDER, GAP = 10.0, 10.0
PANEL = 140.0  # the width of the notes and the title block, down the right side
INSET = 3.0
NOTE_LETTERS = (2.5, 2.0, 1.6)
TITLE_ROOM = 14.0  # over each view
FIELD = 14.0  # the height of a row of the title block
ROOM = (A1[0] - 2 * BORDER - PANEL - 2 * GAP, A1[1] - 2 * BORDER - 2 * GAP - TITLE_ROOM)
FRAME = Pen("FRAME", weight=0.35)


@dataclass(frozen=True)
class DrawingSet:
    """Sheets that share a title, notes and a stamp, and go into one DXF file."""

    title: str
    number: str  # its sheets are this and .1, .2...
    views: Iterable[View]  # each within ROOM; a new scale starts a new sheet
    stamps: Sequence[Stamp]
    notes: Sequence[str] = ()
    key: Sequence[tuple[Pen, str]] = ()  # a sheet explains the pens that it uses
    mixed: bool = False  # views of any scales share a sheet, and fill it row by row


class _FilledSheet(NamedTuple):
    scale: int
    views: list[tuple[View, XY]]


def paper_size(words: Lettering) -> XY:
    return ARCH_D if words.units == "us" else A1


def sheets_of_set(drawings: DrawingSet, project: ProjectSettings, words: Lettering) -> list[Sheet]:
    size, sheets = paper_size(words), []
    pages = (_packed if drawings.mixed else _pages)(drawings.views, size, words)
    for index, (scale, views) in enumerate(pages, 1):
        number, frame = f"{drawings.number}.{index}", View("")
        left, top = size[0] - BORDER - PANEL, size[1] - BORDER
        frame.box(FRAME, BORDER, BORDER, size[0] - BORDER, top)
        frame.line(FRAME, (left, BORDER), (left, top))
        sheet = f"{number} ({index}/{len(pages)})"
        shown = [view for view, _ in views]
        fields = _fields(drawings.title, sheet, _scale_of(shown, words), project)
        if len(pages) > 1:
            titles = dict.fromkeys(view.title for view in shown)
            fields.insert(3, [(Text("On this sheet"), "; ".join(titles))])
        y = _title_block(frame, fields, left, words)
        for stamp in reversed(drawings.stamps):
            y = _stamp(frame, stamp, (left, y), words)
        used = {stroke.pen for view, _ in views for stroke in view.strokes}
        key = [each for each in drawings.key if each[0] in used]
        room = top - y - (len(key) + 6) * (LETTER * paper.LINE_HEIGHT + 1)
        y = _notes(frame, drawings.notes, (left + INSET, top - INSET), room, words)
        _key(frame, key, (left + INSET, y), words)
        sheets.append(Sheet(number, size, scale, [*views, (frame, (0.0, 0.0))]))
    return sheets


def _pages(views: Iterable[View], size: XY, words: Lettering) -> list[_FilledSheet]:
    """Views go down the sheet in columns, from its left."""
    pages: list[_FilledSheet] = []
    top, end = size[1] - BORDER - GAP, size[0] - BORDER - PANEL - GAP
    x = y = right = 0.0
    for view in views:
        left, low, wide, high = _titled(view, words)
        width, height = wide - left, high - low
        if y - height < BORDER + INSET or x + width > end:
            x, y = right + GAP, top
        if not pages or x + width > end or view.scale not in (0, pages[-1].scale):
            pages.append(_FilledSheet(view.scale, []))
            x, y, right = BORDER + GAP, top, 0.0
        pages[-1].views.append((view, (x - left, y - high)))
        y, right = y - height - GAP, max(right, x + width)
    return pages


def _packed(views: Iterable[View], size: XY, words: Lettering) -> list[_FilledSheet]:
    """A view may fill a gap on the last sheet. Each sheet has the scale of its first view."""
    pages: list[tuple[SheetSpace, list[tuple[View, XY]]]] = []
    width, height = size[0] - 2 * (BORDER + GAP) - PANEL, size[1] - 2 * BORDER - GAP - INSET
    for view in views:
        left, low, wide, high = _titled(view, words)
        while not (pages and (corner := pages[-1][0].place(wide - left, high - low))):
            pages.append((SheetSpace(width, height, GAP), []))
        x, y = BORDER + GAP + corner[0], size[1] - BORDER - GAP - corner[1]
        pages[-1][1].append((view, (x - left, y - high)))
    return [
        _FilledSheet(next((view.scale for view, _ in placed if view.scale), 0), placed)
        for _, placed in pages
    ]


def _titled(view: View, words: Lettering) -> paper.Bounds:
    """Writes its title and scale over it. Returns its bounds with them."""
    left, bottom, right, top = view.bounds()
    scale = f"  ({words.scale_name(view.scale)})" if view.scale else ""
    room = max(right - left, PANEL) - paper.text_width(scale, HEADING)
    lines = words.wrapped(view.title, room, HEADING, most=2 if top - bottom > ROOM[1] / 2 else 9)
    lines[-1] += scale
    top += len(lines) * HEADING * paper.LINE_HEIGHT + 2
    view.write(lines, (left, top), NOTES, HEADING)
    return left, bottom, max(right, *(left + paper.text_width(n, HEADING) for n in lines)), top


def _scale_of(views: Iterable[View], words: Lettering) -> str:
    scales = {view.scale for view in views} - {0}
    if len(scales) > 1:
        return Text("As shown")
    return words.scale_name(scales.pop()) if scales else "-"


def _fields(
    title: str, sheet: str, scale: str, project: ProjectSettings
) -> list[list[tuple[str, str]]]:
    """The rows of the title block."""
    return [
        [(Text("Project"), project.name)],
        [(Text("Client"), project.client), (Text("Project number"), project.number)],
        [(Text("Drawing"), title)],
        [(Text("Engineer"), project.engineer), (Text("Signature"), "")],
        [(Text("Date"), project.date), (Text("Revision"), project.revision)],
        [(Text("Scale"), scale), (Text("Sheet"), sheet)],
    ]


def _title_block(
    frame: View, rows: Sequence[Sequence[tuple[str, str]]], left: float, words: Lettering
) -> float:
    """Returns the y of its top."""
    frame.write([f"ifcslab {__version__}"], (left, BORDER - 1))
    for index, row in enumerate(reversed(rows), 1):
        top, width = BORDER + index * FIELD, PANEL / len(row)
        for column, (head, value) in enumerate(row):
            x, room = left + column * width, width - 2 * INSET
            frame.box(FRAME, x, top - FIELD, x + width, top)
            y = frame.write([words.say(head)], (x + INSET, top - 1), NOTES._replace(ink=paper.GREY))
            height = HEADING if paper.text_width(words.say(value), HEADING) <= room else 1.8
            frame.write(words.wrapped(value, room, height, most=3), (x + INSET, y), NOTES, height)
    return BORDER + len(rows) * FIELD


def _stamp(frame: View, stamp: Stamp, corner: XY, words: Lettering) -> float:
    """A box that stands on a corner. Returns the y of its top."""
    pen, room, large = Pen("NOTES", stamp.ink, 0.7), PANEL - 4 * INSET, 6.0
    heading = words.wrapped(stamp.heading, room, large)
    lines = [line for each in stamp.reasons for line in words.wrapped(each, room, most=5)]
    left, bottom = corner[0] + INSET, corner[1] + INSET
    top = bottom + (len(heading) * large + len(lines) * LETTER) * paper.LINE_HEIGHT + 2 * INSET
    frame.box(pen, left, bottom, left + PANEL - 2 * INSET, top)
    y = frame.write(heading, (left + INSET, top - INSET), pen, large)
    frame.write(lines, (left + INSET, y))
    return top


def _notes(frame: View, notes: Sequence[str], at: XY, room: float, words: Lettering) -> float:
    """In the largest letters that keep them within the room. Returns the y under them."""
    x, indent = at[0], 7.0
    for height in NOTE_LETTERS:
        wrapped = [words.wrapped(each, PANEL - 2 * INSET - indent, height, 12) for each in notes]
        if sum(len(lines) * height * paper.LINE_HEIGHT + 1 for lines in wrapped) < room:
            break
    y = frame.write([words.say(Text("Notes"))], at, NOTES, HEADING) if notes else at[1]
    for number, lines in enumerate(wrapped, 1):
        frame.write([f"{number}."], (x, y), NOTES, height)
        y = frame.write(lines, (x + indent, y), NOTES, height) - 1
    return y - INSET


def _key(frame: View, key: Sequence[tuple[Pen, str]], at: XY, words: Lettering) -> None:
    x, sample = at[0], 16.0
    y = frame.write([words.say(Text("Key"))], at, NOTES, HEADING) if key else at[1]
    for pen, meaning in key:
        frame.line(pen._replace(layer="NOTES"), (x, y - 1.6), (x + sample - INSET, y - 1.6))
        y = frame.write(words.wrapped(meaning, PANEL - 2 * INSET - sample), (x + sample, y)) - 1.0
