"""``ifcslab check``."""

from typing import Annotated

import typer

from ifcslab.cli import options
from ifcslab.writing.outputs import (
    BARS,
    BCF_VERSIONS,
    ON_REQUEST,
    WRITERS,
    choose_outputs,
    write_outputs,
)
from slabengine.text import Text

Outputs = Annotated[
    str | None,
    typer.Option(
        metavar="LIST",
        help=f"Any of {','.join(WRITERS)}, or all [default: all but {','.join(ON_REQUEST)}], and "
        f"{BARS} for bars in the IFC.",
    ),
]


def check(
    models: options.Models,
    settings: options.SettingsFile = None,
    code: options.Code = None,
    method: options.Method = None,
    output: options.Folder = None,
    outputs: Outputs = None,
    lang: options.Lang = None,
    units: options.Units = None,
    bcf_version: options.BcfVersion = BCF_VERSIONS[0],
    jobs: options.Jobs = None,
    no_cache: options.NoCache = False,
    strict: Annotated[
        bool,
        typer.Option(
            "--strict", help="Exit with 1 unless there are floors, and all pass or are accepted."
        ),
    ] = False,
    strict_all: Annotated[
        bool,
        typer.Option(
            "--strict-all", help="The same, with the other members and the lateral checks."
        ),
    ] = False,
    quiet: Annotated[bool, typer.Option("-q", "--quiet", help="Print only errors.")] = False,
) -> None:
    """Check every concrete floor of a model, and write the results."""
    chosen = choose_outputs(outputs)
    bcf_version = options.bcf_version_of(bcf_version)
    folder = options.folder_of(output, models)

    from ifcslab.run import checking
    from ifcslab.settings import load_settings
    from ifcslab.terminal.progress import showing_progress
    from ifcslab.terminal.summary import print_summary
    from ifcslab.writing.leftovers import older_outputs

    stated = load_settings(settings, code=code, method=method, lang=lang, units=units)
    language = stated.language
    with (
        showing_progress(language, quiet) as progress,
        checking(
            models,
            stated,
            jobs=jobs,
            cache=not no_cache,
            progress=progress,
        ) as (run, workers),
    ):
        progress(Text("Writing the results"), 0, 0)
        written = write_outputs(run, folder, chosen, language, bcf_version, workers)
    if not quiet:
        print_summary(run.results, language, written, older_outputs(folder, written))
    if (strict and not run.results.closed) or (strict_all and not run.results.closed_all):
        raise typer.Exit(1)
