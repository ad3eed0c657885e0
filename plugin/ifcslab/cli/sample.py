"""``ifcslab sample``."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ifcslab.cli import options
from ifcslab.errors import InputError
from ifcslab.writing.atomic import require_folder, write_files

SAMPLE = Path(__file__).parents[1] / "sample"


class SampleName(StrEnum):
    OFFICE = "office"
    ALIGERADO = "aligerado"
    HOLLOW_CORE = "hollow_core"
    POST_TENSIONED = "post_tensioned"
    FRAMES = "frames"


Name = Annotated[
    SampleName,
    typer.Argument(
        help="Flat slabs under ACI 318, a joist floor under E.060, hollow-core planks, a "
        "post-tensioned plate, or frames on footings."
    ),
]


def sample(building: Name = SampleName.OFFICE, output: options.Here = Path()) -> None:
    """Write a sample building and its settings, to try the other commands on."""
    require_folder(output)
    names = (f"{building}.ifc", f"{building}.toml")
    files = [(name, (SAMPLE / name).read_bytes()) for name in names]
    for name, content in files:
        if (output / name).is_file() and (output / name).read_bytes() != content:
            raise InputError(f"{output / name} exists. Choose another place with -o.")
    model, settings = write_files(output, files)
    print(f'Wrote {model} and {settings}. Try: ifcslab check "{model}" -c "{settings}"')
