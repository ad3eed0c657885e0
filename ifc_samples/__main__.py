"""Writes the samples: ``python -m ifc_samples [DIRECTORY]``."""

import sys
from collections.abc import Callable
from pathlib import Path

from ifc_samples import buildings, frames, precast, prestressed, published
from ifc_samples.builder import Builder

SAMPLES: tuple[Callable[[], Builder], ...] = (
    buildings.office,
    buildings.annex,
    buildings.drops_and_capitals,
    buildings.waffle,
    buildings.transfer,
    buildings.house,
    buildings.aligerado,
    frames.frames,
    precast.hollow_core,
    prestressed.post_tensioned,
    published.tacna,
    published.structurepoint_plate,
    published.structurepoint_drops,
)


def write_samples(directory: Path) -> list[Path]:
    directory.mkdir(parents=True, exist_ok=True)
    return [draw().write(directory / f"{draw.__name__}.ifc") for draw in SAMPLES]


if __name__ == "__main__":
    for path in write_samples(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent):
        print(path)
