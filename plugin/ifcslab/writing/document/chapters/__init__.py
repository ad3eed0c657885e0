"""The report's chapters, in order. A new one is a function that yields blocks, and a line here."""

from collections.abc import Callable

from ifcslab.writing.document.blocks import Blocks
from ifcslab.writing.document.chapters import (
    basis,
    drawings,
    floor_tables,
    floors,
    notation,
    precast,
    summary,
)
from ifcslab.writing.document.dossier import Dossier, ReportedFloor
from ifcslab.writing.lateral.chapter import lateral_chapter
from ifcslab.writing.members.chapter import MembersChapter
from ifcslab.writing.tendons.chapter import tendon_blocks


def tendons(floor: ReportedFloor) -> Blocks:
    return tendon_blocks(floor.name, floor.sheet.floor, floor.sheet.result, floor.dossier.language)


# The sections of each floor's chapter.
FLOOR_SECTIONS: tuple[Callable[[ReportedFloor], Blocks], ...] = (
    floors.description,
    floors.loads,
    precast.units,
    tendons,
    floors.contours,
    floor_tables.strips,
    floor_tables.punching,
    floor_tables.beams,
    floor_tables.reactions,
    floors.governing_checks,
)


def each_floor(dossier: Dossier) -> Blocks:
    for floor in dossier.floors:
        for section in FLOOR_SECTIONS:
            yield from section(floor)


def earthquake(dossier: Dossier) -> Blocks:
    return lateral_chapter(dossier.results, dossier.language)


def members(dossier: Dossier) -> Blocks:
    return MembersChapter(dossier.run, dossier.language).blocks()


CHAPTERS: tuple[Callable[[Dossier], Blocks], ...] = (
    summary.summary,
    basis.basis,
    earthquake,
    each_floor,
    members,
    notation.notation,
    drawings.drawings,
)


def chapters(dossier: Dossier) -> Blocks:
    for chapter in CHAPTERS:
        yield from chapter(dossier)
