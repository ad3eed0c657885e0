"""The drawing sheets, each on a page of its own size."""

from functools import partial

from ifcslab.settings.schema.project import ProjectSettings
from ifcslab.writing.document.blocks import Blocks, Facts, Figure, SectionTitle
from ifcslab.writing.document.dossier import Dossier
from ifcslab.writing.drawings.lettering import Lettering
from ifcslab.writing.drawings.sets import PlannedSet, planned_sets
from ifcslab.writing.drawings.sheets import paper_size, sheets_of_set
from ifcslab.writing.drawings.svg import sheet_svg
from slabengine.text import Text


def drawings(dossier: Dossier) -> Blocks:
    words = Lettering(dossier.language.code, dossier.language.units)
    sets = dict(planned_sets(dossier.run, words))
    if sets:
        yield SectionTitle(Text("Drawings"), 1)
        yield Facts([(number, ", ".join(each.names)) for number, each in sets.items()])
    for number, planned in sets.items():
        draw = partial(_pages, planned, number, dossier.run.settings.project, words)
        yield Figure(number, draw, paper_size(words))


def _pages(
    planned: PlannedSet, number: str, project: ProjectSettings, words: Lettering
) -> list[str]:
    return list(map(sheet_svg, sheets_of_set(planned.draw(number), project, words)))
