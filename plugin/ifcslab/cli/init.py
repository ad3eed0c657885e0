"""``ifcslab init``."""

from pathlib import Path
from typing import Annotated

import typer

from ifcslab.cli import options
from ifcslab.errors import InputError
from ifcslab.printing import printable
from ifcslab.writing.atomic import write_files
from slabengine.text import Text

Target = Annotated[
    Path | None,
    typer.Option(
        "-o", "--output", metavar="FILE", help=Text("- prints it [default: <stem>.toml].")
    ),
]

HELP = Text("Write a commented settings file that lists what was found and guessed.")


def init(
    models: options.Models,
    output: Target = None,
    code: options.Code = None,
    lang: options.Lang = None,
    units: options.Units = None,
    force: Annotated[
        bool, typer.Option("--force", help=Text("Replace the file if it exists."))
    ] = False,
) -> None:
    target = output or Path()
    if target.is_dir():
        target /= f"{models[0].stem}.toml"
    if target.exists() and not force:
        raise InputError(
            Text(
                "{target} exists already. Name another with -o, or replace it with --force.",
                target=str(target),
            )
        )

    from ifcslab.run import open_models, read_models
    from ifcslab.writing.settings_file import settings_template

    settings = options.settings_of(code=code, lang=lang, units=units)
    language, files = settings.language, open_models(models)
    reading = read_models(files, settings)
    text = settings_template(reading, files, settings, language)
    if str(target) == "-":
        print(text, end="")
        return
    write_files(target.parent, [(target.name, text.encode())], keep=models)
    done = Text("Wrote {file}. Edit it, then pass it to check with -c.", file=str(target))
    print(printable(language.say(done)))
