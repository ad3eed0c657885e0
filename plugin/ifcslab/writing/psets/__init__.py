"""The checked model: a copy of each input with the results as property sets."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import ifcopenshell
import numpy as np

from ifcslab.reading.files import ModelFile, global_id_of
from ifcslab.reading.files.identities import rename
from ifcslab.reading.files.maps import move_products
from ifcslab.writing import file_names
from ifcslab.writing.outputs import BARS, Request, distinct
from ifcslab.writing.psets.content import PropertySets, property_sets
from ifcslab.writing.psets.entities import apply_sets
from ifcslab.writing.psets.splice import with_sets

if TYPE_CHECKING:
    from ifcslab.run import Run
    from ifcslab.writing.atomic import File

__all__ = ["PropertySets", "apply_sets", "checked_models", "property_sets", "write_psets"]


def checked_models(run: Run, request: Request) -> Iterator[File]:
    sets = property_sets(run)
    for stem, file in zip(distinct(file.stem for file in run.files), run.files, strict=True):
        model = _with_bars(file, run) if BARS in request.outputs else file
        yield file_names.CHECKED_MODEL.format(stem), with_sets(model, sets).encode()


def write_psets(ifc: ifcopenshell.file, run: Run) -> None:
    """Put a run's sets on an open model, in place of any earlier ones."""
    own = [file for file in run.files if file.given is ifc or len(run.files) == 1]
    apply_sets(ifc, property_sets(run), own[0].aliases if own else None)


def _with_bars(file: ModelFile, run: Run) -> ModelFile:
    from ifcslab.writing.rebar import write_bars
    from ifcslab.writing.tendons.elements import write_tendons

    copy = ifcopenshell.file.from_string(file.text())
    rename(copy, file.aliases)
    last = copy.get_max_id()
    write_bars(copy, run.outcome, run)
    write_tendons(copy, run.outcome)
    rename(copy, {number: global_id_of(alias) for number, alias in file.aliases.items()})
    if file.move is not None:
        bars = [bar for bar in copy.by_type("IfcReinforcingElement") if bar.id() > last]
        move_products(copy, bars, np.linalg.inv(file.move).astype(np.float64))
    return ModelFile(copy, aliases=file.aliases)
