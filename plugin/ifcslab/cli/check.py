"""``ifcslab check``."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ifcslab.cli import options
from ifcslab.cli.speaking import print_error
from ifcslab.cli.watching import stamps_of, wait_for_save
from ifcslab.errors import InputError, cause_of
from ifcslab.language import ENGLISH, Language
from ifcslab.printing import printable
from ifcslab.writing.outputs import (
    BARS,
    BCF_VERSIONS,
    ON_REQUEST,
    WRITERS,
    choose_outputs,
    write_outputs,
)
from slabengine.text import Text

if TYPE_CHECKING:
    from ifcslab.results import Results
    from ifcslab.settings import Settings

Outputs = Annotated[
    str | None,
    typer.Option(
        metavar="LIST",
        help=Text(
            "Any of {writers}, or all [default: all but {on_request}], and {bars} for bars in the "
            "IFC.",
            writers=",".join(WRITERS),
            on_request=",".join(ON_REQUEST),
            bars=BARS,
        ),
    ),
]

HELP = Text("Check every concrete floor of a model, and write the results.")


def check(
    context: typer.Context,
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
            "--strict",
            help=Text("Exit with 1 unless there are floors, and all pass or are accepted."),
        ),
    ] = False,
    strict_all: Annotated[
        bool,
        typer.Option(
            "--strict-all", help=Text("The same, with the other members and the lateral checks.")
        ),
    ] = False,
    quiet: Annotated[bool, typer.Option("-q", "--quiet", help=Text("Print only errors."))] = False,
    watch: Annotated[
        bool,
        typer.Option(
            "--watch", help=Text("Check again at each save of the model or the settings.")
        ),
    ] = False,
) -> None:
    chosen = choose_outputs(outputs)
    bcf_version = options.bcf_version_of(bcf_version)
    folder = options.folder_of(output, models)

    from ifcslab.run import checking
    from ifcslab.terminal.progress import showing_progress
    from ifcslab.terminal.summary import print_summary
    from ifcslab.writing.leftovers import older_outputs

    load = partial(options.settings_of, settings, code=code, method=method, lang=lang, units=units)

    def check_once(stated: Settings, earlier: Results | None = None) -> Results:
        language = stated.language
        with (
            showing_progress(language, quiet) as progress,
            checking(models, stated, jobs=jobs, cache=not no_cache, progress=progress) as checked,
        ):
            run, workers = checked
            progress(Text("Writing the results"), 0, 0)
            written = write_outputs(run, folder, chosen, language, bcf_version, workers)
        if not quiet and earlier:
            _print_changes(earlier, run.results, stated)
        elif not quiet:
            print_summary(run.results, language, written, older_outputs(folder, written))
        return run.results

    if watch:
        with suppress(KeyboardInterrupt):
            _watch(
                [*models, *filter(None, [settings])],
                load,
                check_once,
                quiet,
                context.obj or ENGLISH,
            )
        return
    results = check_once(load())
    if (strict and not results.closed) or (strict_all and not results.closed_all):
        raise typer.Exit(1)


def _watch(
    files: list[Path],
    load: Callable[[], Settings],
    check_once: Callable[[Settings, Results | None], Results],
    quiet: bool,
    language: Language,
) -> None:
    """Check at every save. Unusable input is told, and the last good results are kept."""
    results = None
    while True:
        stamps = stamps_of(files)  # before reading, so that a save during the run is not missed
        try:
            stated = load()
            language = stated.language
            stamps |= stamps_of(filter(None, [stated.seismic.file]))
            results = check_once(stated, results)
        except InputError as error:
            print_error(cause_of(error), language)
        if not quiet:
            print(language.say(Text("Waiting for a save. Ctrl-C stops.")), flush=True)
        wait_for_save(stamps)


def _print_changes(earlier: Results, results: Results, stated: Settings) -> None:
    from ifcslab.revisions import compare
    from ifcslab.revisions.messages import print_diff

    print()
    print_diff(compare(earlier, results), stated.language)
    print(printable(stated.language.say(results.verdict)))
