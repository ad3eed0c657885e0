"""The DXF files of a run, drawn by its workers where it has any."""

import re
from collections.abc import Iterator
from functools import partial

from ifcslab.run import Run
from ifcslab.settings.schema.project import ProjectSettings
from ifcslab.writing import file_names
from ifcslab.writing.atomic import File
from ifcslab.writing.drawings.lettering import Lettering
from ifcslab.writing.drawings.sets import PlannedSet, planned_sets
from ifcslab.writing.drawings.sheets import sheets_of_set
from ifcslab.writing.outputs import Request, distinct

LONGEST_STEM = 60


def dxf_files(run: Run, request: Request) -> Iterator[File]:
    """A file for each floor that has bars. Equal floors are drawn once, and get the same one."""
    sets, language = planned_sets(run, request.language), request.language
    titles = (f"{file_names.PLAN_PREFIX} {name}" for each in sets.values() for name in each.names)
    stems = distinct(re.sub(r"[^\w.]+", "-", title)[:LONGEST_STEM].strip("-.") for title in titles)
    draw = partial(_file, run.settings.project, Lettering(language.code, language.units))
    drawn = (request.executor.map if request.executor else map)(draw, sets, sets.values())
    files = (file for file, each in zip(drawn, sets.values(), strict=True) for _ in each.names)
    return zip([file_names.PLAN.format(stem) for stem in stems], files, strict=True)


def _file(project: ProjectSettings, words: Lettering, number: str, planned: PlannedSet) -> bytes:
    from ifcslab.writing.drawings.cad import sheets_dxf  # slow to import: only where it draws

    return sheets_dxf(sheets_of_set(planned.draw(number), project, words))
