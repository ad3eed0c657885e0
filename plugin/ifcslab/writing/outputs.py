"""The outputs of a run. A new one is a function that yields files, and a line in ``WRITERS``."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from ifcslab.errors import InputError
from ifcslab.language import Language
from ifcslab.writing import file_names
from ifcslab.writing.atomic import File, write_files
from slabengine.text import Text

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from ifcslab.run import Run

# "module:function" in this package, imported when used. Each takes (run, request).
WRITERS = {
    "json": "outputs:json_files",
    "ifc": "psets:checked_models",
    "html": "report:html_files",
    "bcf": "bcf.issues:bcf_files",
    "csv": "tables:csv_files",
    "dxf": "plans:dxf_files",
    "analysis": "outputs:analysis_files",
    "pdf": "document.pdf:pdf_files",
    "xlsx": "document.workbook:xlsx_files",
}
ON_REQUEST = ("pdf", "xlsx")  # written when they are named, or with "all"
BCF_VERSIONS = ("2.1", "3.0")
BARS = "rebar"  # no file of its own: the bars go into the checked model


@dataclass(frozen=True)
class Request:
    """What a writer needs to know beside the run."""

    outputs: tuple[str, ...]
    language: Language = Language()
    bcf_version: str = BCF_VERSIONS[0]
    executor: Executor | None = None


def choose_outputs(outputs: str | Sequence[str] | None) -> tuple[str, ...]:
    """The outputs in a list such as "json,ifc". "all" is all but the bars; ``None``, the usual."""
    if outputs is None:
        return tuple(name for name in WRITERS if name not in ON_REQUEST)
    names = re.findall(r"[^,;\s]+", outputs) if isinstance(outputs, str) else outputs
    chosen = {name.lower() for name in names}
    known = (*WRITERS, BARS)
    if not chosen or not chosen <= {*known, "all"}:
        unknown = min(chosen - {*known, "all"}, default="")
        raise InputError(
            Text(
                'Unknown output "{unknown}"; the outputs are {known}.',
                unknown=unknown,
                known=", ".join(known),
            )
        )
    if "all" in chosen:
        chosen.update(WRITERS)
    if BARS in chosen:
        chosen.add("ifc")
    return tuple(name for name in known if name in chosen)


def write_outputs(
    run: Run,
    directory: str | os.PathLike[str],
    outputs: str | Sequence[str] | None = None,
    language: Language | None = None,
    bcf_version: str = BCF_VERSIONS[0],
    executor: Executor | None = None,
) -> list[Path]:
    """Write all of the chosen outputs or, after any error, none. Returns the files."""
    language = language or run.settings.language
    request = Request(choose_outputs(outputs), language, bcf_version, executor)
    inputs = [path for path in (*(f.path for f in run.files), run.settings.seismic.file) if path]
    return write_files(Path(directory), _files(run, request), keep=inputs)


def _files(run: Run, request: Request) -> Iterator[File]:
    """The drawings are started first, so that workers make them while this process writes."""
    names = [name for name in request.outputs if name in WRITERS]
    started = {}
    for name in sorted(names, key=lambda each: each != "dxf"):
        module, function = WRITERS[name].split(":")
        started[name] = getattr(import_module(f"{__package__}.{module}"), function)(run, request)
    for name in names:
        yield from started[name]


def distinct(stems: Iterable[str]) -> list[str]:
    """File names that differ even where letter case does not count."""
    taken: dict[str, str] = {}
    for stem in stems:
        name, number = stem, 1
        while name.casefold() in taken:
            number += 1
            name = f"{stem}-{number}"
        taken[name.casefold()] = name
    return list(taken.values())


def json_files(run: Run, request: Request) -> Iterator[File]:
    yield file_names.RESULTS, run.results.to_bytes()


def analysis_files(run: Run, request: Request) -> Iterator[File]:
    """None without a lateral model."""
    if run.earthquake and run.earthquake.model:
        from ifcslab.writing.lateral.analysis_model import AnalysisWriter

        yield file_names.LATERAL_MODEL, AnalysisWriter(run, run.earthquake.model).written()
