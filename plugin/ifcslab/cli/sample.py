"""``ifcslab sample``."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ifcslab.cli import options
from ifcslab.errors import InputError
from ifcslab.writing.atomic import require_folder, write_files
from slabengine.text import Text

SAMPLE = Path(__file__).parents[1] / "sample"


class SampleName(StrEnum):
    OFFICE = "office"
    ANNEX = "annex"
    ALIGERADO = "aligerado"
    HOLLOW_CORE = "hollow_core"
    POST_TENSIONED = "post_tensioned"
    FRAMES = "frames"


Name = Annotated[
    SampleName,
    typer.Argument(
        help=Text(
            "Flat slabs under ACI 318, a joist floor under E.060, hollow-core planks, a "
            "post-tensioned plate, or frames on footings."
        )
    ),
]

HELP = Text("Write a sample building and its settings, to try the other commands on.")


def sample(
    building: Name = SampleName.OFFICE, output: options.Here = Path(), lang: options.Lang = None
) -> None:
    say = options.language_of(lang).say
    require_folder(output)
    names = (f"{building}.ifc", f"{building}.toml")
    files = [(name, (SAMPLE / name).read_bytes()) for name in names]
    for name, content in files:
        if (output / name).is_file() and (output / name).read_bytes() != content:
            raise InputError(
                Text("{file} exists. Choose another place with -o.", file=str(output / name))
            )
    model, settings = write_files(output, files)
    print(
        say(
            Text(
                'Wrote {model} and {settings}. Try: ifcslab check "{model}" -c "{settings}"',
                model=str(model),
                settings=str(settings),
            )
        )
    )
