"""``ifcslab diff``."""

from pathlib import Path
from typing import Annotated

import typer

from ifcslab.cli import options
from ifcslab.writing.atomic import write_files
from ifcslab.writing.outputs import BCF_VERSIONS
from slabengine.text import Text

HELP = Text("Tell what is newly failing, mended, worse or better between two runs, and why.")


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD.json", help=Text("The earlier results."))],
    new: Annotated[Path, typer.Argument(metavar="NEW.json", help=Text("The later results."))],
    bcf: Annotated[
        Path | None, typer.Option("--bcf", metavar="FILE", help=Text("Write the changes as BCF."))
    ] = None,
    json: Annotated[
        Path | None, typer.Option("--json", metavar="FILE", help=Text("Write JSON; - prints it."))
    ] = None,
    everything: Annotated[bool, typer.Option("--all", help=Text("List every change."))] = False,
    lang: options.Lang = None,
    units: options.Units = None,
    bcf_version: options.BcfVersion = BCF_VERSIONS[0],
    strict: Annotated[
        bool, typer.Option("--strict", help=Text("Exit with 1 if a check is newly failing."))
    ] = False,
    settings: options.SettingsFile = None,
) -> None:
    from ifcslab.results import load_results
    from ifcslab.revisions import Trend, compare
    from ifcslab.revisions.messages import diff_topics, print_diff
    from ifcslab.writing.bcf import bcf_archive

    bcf_version = options.bcf_version_of(bcf_version)
    before, after = load_results(old), load_results(new)
    language = options.settings_of(settings, lang=lang, units=units).language_under(after.code)
    found = compare(before, after)
    inputs = [path / "results.json" if path.is_dir() else path for path in (old, new)]
    if bcf:
        archive = bcf_archive(list(diff_topics(found, after, language)), after, bcf_version)
        write_files(bcf.parent, [(bcf.name, archive)], keep=inputs)
    if json == Path("-"):
        print(found.to_json(), end="")
    else:
        if json:
            write_files(json.parent, [(json.name, found.to_json().encode())], keep=inputs)
        print_diff(found, language, everything)
    if strict and found.checks(Trend.NEWLY_FAILING):
        raise typer.Exit(1)
