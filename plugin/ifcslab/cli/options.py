"""Arguments that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from ifcslab.language import LANGUAGES, UNITS
from ifcslab.writing.atomic import require_folder
from ifcslab.writing.outputs import BCF_VERSIONS
from slabengine.codes import CODE_IDS

Models = Annotated[
    list[Path],
    typer.Argument(metavar="MODEL", help="An .ifc or .ifczip file, or several of one building."),
]
SettingsFile = Annotated[
    Path | None,
    typer.Option("-c", "--settings", "--config", metavar="FILE", help="Settings (TOML)."),
]
Code = Annotated[str | None, typer.Option("--code", metavar="ID", help=f"{', '.join(CODE_IDS)}.")]
Method = Annotated[
    str | None, typer.Option("--method", metavar="NAME", help="auto, fem, ddm, efm, coefficients.")
]
Lang = Annotated[
    str | None,
    typer.Option("--lang", metavar="|".join(LANGUAGES), help="Language [default: en]."),
]
Units = Annotated[
    str | None,
    typer.Option("--units", metavar="|".join(UNITS), help="Units to show [default: the code's]."),
]
Folder = Annotated[
    Path | None,
    typer.Option("-o", "--output", metavar="DIR", help="Where to write [default: <stem>-results]."),
]
Here = Annotated[Path, typer.Option("-o", "--output", metavar="DIR", help="Where to write.")]
BcfVersion = Annotated[
    str, typer.Option("--bcf-version", metavar="|".join(BCF_VERSIONS), help="Of the BCF file.")
]
Jobs = Annotated[
    int | None,
    typer.Option("-j", "--jobs", min=1, metavar="N", help="Processes [default: as many as help]."),
]
NoCache = Annotated[
    bool,
    typer.Option("--no-cache", envvar="IFCSLAB_NO_CACHE", help="Solve unchanged floors again."),
]


def folder_of(output: Path | None, models: list[Path]) -> Path:
    folder = output or Path(f"{models[0].stem}-results")
    require_folder(folder)
    return folder


def bcf_version_of(version: str) -> str:
    from ifcslab.settings.load import option

    return option("BCF version", "3.0" if version == "3" else version, BCF_VERSIONS)
