"""``ifcslab openings``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ifcslab.cli import options
from ifcslab.writing.atomic import write_files
from ifcslab.writing.outputs import BCF_VERSIONS
from slabengine.text import Text

if TYPE_CHECKING:
    from ifcslab.openings.schema import Openings

Sizes = Annotated[
    list[str] | None,
    typer.Option(
        "--size", metavar="SIZE", help=Text("Map a hole: 600x400mm, d150mm [default: 300x300mm].")
    ),
]
Places = Annotated[
    list[str] | None,
    typer.Option("--at", metavar="X,Y[,SIZE]", help=Text("Propose a hole, in the model's metres.")),
]
Proposed = Annotated[
    list[Path] | None,
    typer.Option("--proposed", metavar="FILE", help=Text("An IFC with voids, ducts or pipes.")),
]
Floors = Annotated[
    list[str] | None,
    typer.Option(
        "--floor", metavar="NAME", help=Text("Only this floor, by name or number from 1.")
    ),
]

HELP = Text("Map where a hole may go in each floor, and answer proposed openings.")


def openings(
    models: options.Models,
    settings: options.SettingsFile = None,
    size: Sizes = None,
    at: Places = None,
    proposed: Proposed = None,
    floor: Floors = None,
    clearance: Annotated[
        str, typer.Option(metavar="LENGTH", help=Text("Around ducts and pipes."))
    ] = "25mm",
    code: options.Code = None,
    method: options.Method = None,
    output: options.Folder = None,
    lang: options.Lang = None,
    units: options.Units = None,
    bcf_version: options.BcfVersion = BCF_VERSIONS[0],
    jobs: options.Jobs = None,
    strict: Annotated[
        bool, typer.Option("--strict", help=Text("Exit with 1 unless the proposals may be cut."))
    ] = False,
) -> None:
    bcf_version = options.bcf_version_of(bcf_version)
    folder = options.folder_of(output, models)

    from ifcslab.openings.messages import opening_topics, print_openings
    from ifcslab.openings.page import openings_html
    from ifcslab.openings.records import openings_of
    from ifcslab.openings.study import study_openings
    from ifcslab.terminal.progress import showing_progress
    from ifcslab.writing.bcf import bcf_archive

    stated = options.settings_of(settings, code=code, method=method, lang=lang, units=units)
    language = stated.language
    with showing_progress(language, False) as progress:
        study = study_openings(
            models, stated, sizes=size or (), at=at or (), proposed=proposed or (),
            floors=floor or (), clearance=clearance, jobs=jobs, progress=progress,
        )  # fmt: skip
        found, results = openings_of(study), study.run.results
        files = [
            ("openings.html", openings_html(study, found, language).encode(errors="replace")),
            ("openings.json", found.to_json().encode()),
        ]
        if at or proposed:
            topics = list(opening_topics(found, results, language))
            files.append(("openings.bcf", bcf_archive(topics, results, bcf_version)))
        written = write_files(folder, files, keep=[*models, *(proposed or ())])
    print_openings(found, results, language, written)
    if strict and not _may_be_cut(found):
        raise typer.Exit(1)


def _may_be_cut(found: "Openings") -> bool:
    """Whether there are floors, every proposal was read, and none needs the engineer."""
    from ifcslab.openings.proposals import UNREADABLE
    from slabengine.cutting import Verdict

    refused = any(answer.verdict == Verdict.ENGINEER for answer in found.proposals)
    unread = any(each.reason == UNREADABLE for each in found.unanswered)
    return bool(found.floors) and not (refused or unread)
