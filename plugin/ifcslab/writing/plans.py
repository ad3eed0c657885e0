"""The DXF files of a run, drawn by its workers where it has any."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from itertools import tee
from typing import TYPE_CHECKING

from ifcslab.writing import file_names
from ifcslab.writing.drawings.lettering import Lettering
from ifcslab.writing.drawings.sets import PlannedSet, planned_sets
from ifcslab.writing.drawings.sheets import sheets_of_set
from ifcslab.writing.outputs import Request, distinct

if TYPE_CHECKING:
    from ifcslab.run import Run
    from ifcslab.settings.schema.project import ProjectSettings
    from ifcslab.writing.atomic import File

LONGEST_STEM = 60


def dxf_files(run: Run, request: Request) -> Iterator[File]:
    """A file for each floor that has bars. Equal floors are drawn once, and get the same one."""
    language = request.language
    draw = partial(_file, run.settings.project, Lettering(language.code, language.units))
    sent, kept = tee(planned_sets(run, language))  # each goes to a worker as soon as it is planned
    drawn = (request.executor.map if request.executor else map)(draw, sent)
    names = [planned.names for _, planned in kept]
    titles = (f"{file_names.PLAN_PREFIX} {name}" for own in names for name in own)
    stems = distinct(re.sub(r"[^\w.]+", "-", title)[:LONGEST_STEM].strip("-.") for title in titles)
    files = (file for file, own in zip(drawn, names, strict=True) for _ in own)
    return zip([file_names.PLAN.format(stem) for stem in stems], files, strict=True)


def _file(project: ProjectSettings, words: Lettering, numbered: tuple[str, PlannedSet]) -> bytes:
    from ifcslab.writing.drawings.cad import sheets_dxf  # slow to import: only where it draws

    number, planned = numbered
    return sheets_dxf(sheets_of_set(planned.draw(number), project, words))
