"""Arguments that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ifcslab.cli.speaking import environment_lang
from ifcslab.language import LANGUAGES, UNITS, Language
from ifcslab.writing.atomic import require_folder
from ifcslab.writing.outputs import BCF_VERSIONS
from slabengine.codes import CODE_IDS
from slabengine.text import Text

if TYPE_CHECKING:
    from ifcslab.settings import Settings

Models = Annotated[
    list[Path],
    typer.Argument(
        metavar="MODEL", help=Text("An .ifc or .ifczip file, or several of one building.")
    ),
]
SettingsFile = Annotated[
    Path | None,
    typer.Option("-c", "--settings", "--config", metavar="FILE", help=Text("Settings (TOML).")),
]
Code = Annotated[str | None, typer.Option("--code", metavar="ID", help=f"{', '.join(CODE_IDS)}.")]
Method = Annotated[
    str | None, typer.Option("--method", metavar="NAME", help="auto, fem, ddm, efm, coefficients.")
]
Lang = Annotated[
    str | None,
    typer.Option(
        "--lang",
        metavar="|".join(LANGUAGES),
        show_default=False,
        help=Text("Language [default: en]."),
    ),
]
Units = Annotated[
    str | None,
    typer.Option(
        "--units", metavar="|".join(UNITS), help=Text("Units to show [default: the code's].")
    ),
]
Folder = Annotated[
    Path | None,
    typer.Option(
        "-o", "--output", metavar="DIR", help=Text("Where to write [default: <stem>-results].")
    ),
]
Here = Annotated[Path, typer.Option("-o", "--output", metavar="DIR", help=Text("Where to write."))]
BcfVersion = Annotated[
    str,
    typer.Option("--bcf-version", metavar="|".join(BCF_VERSIONS), help=Text("Of the BCF file.")),
]
Jobs = Annotated[
    int | None,
    typer.Option(
        "-j", "--jobs", min=1, metavar="N", help=Text("Processes [default: as many as help].")
    ),
]
NoCache = Annotated[
    bool,
    typer.Option(
        "--no-cache", envvar="IFCSLAB_NO_CACHE", help=Text("Solve unchanged floors again.")
    ),
]


def settings_of(file: Path | None = None, **flags: str | None) -> "Settings":
    """The settings of a run. IFCSLAB_LANG counts where neither they nor a flag name a language."""
    from ifcslab.settings import load_settings

    settings = load_settings(file, **flags)
    usual = environment_lang()
    return load_settings(settings, lang=usual) if usual and not settings.lang else settings


def language_of(lang: str | None) -> Language:
    """For a command that takes no settings."""
    return settings_of(lang=lang).language if lang else Language(environment_lang() or "en")


def folder_of(output: Path | None, models: list[Path]) -> Path:
    folder = output or Path(f"{models[0].stem}-results")
    require_folder(folder)
    return folder


def bcf_version_of(version: str) -> str:
    from ifcslab.settings.load import option

    return option(Text("BCF version"), "3.0" if version == "3" else version, BCF_VERSIONS)
