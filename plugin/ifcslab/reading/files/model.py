"""Opening a model."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

import ifcopenshell

from ifcslab.encoding import decode
from ifcslab.errors import InputError
from ifcslab.reading.entities.units import project_units, states_length_unit
from ifcslab.reading.files import damage
from ifcslab.reading.files.attributes import refuse_wrong_values
from ifcslab.reading.files.limits import refuse_past_limits, refuse_unparsable
from ifcslab.reading.files.references import references_in
from ifcslab.reading.files.step import narrow_escapes, read_step
from ifcslab.reading.geometry.prisms import Points
from slabengine.text import Text

_PASSED_IN = "that was passed in"
_LABEL = re.compile(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.I)
# Labels, and the schemas that hold the same building elements; the one that fits best is taken.
_SCHEMAS = (
    (r"IFC2X([23].*|_.*)?", ("IFC2X3",)),
    (r"IFC4(_?(ADD|TC|RC).*)?|IFC2X4.*", ("IFC4",)),
    (r"IFC4X[12].*", ("IFC4", "IFC4X3_ADD2")),
    (r"IFC4X3.*", ("IFC4X3_ADD2",)),
)


@dataclass(frozen=True, eq=False)
class ModelFile:
    """An open model. Nothing changes ``ifc``: outputs are made from ``text()``."""

    ifc: ifcopenshell.file
    path: Path | None = None  # None for a model that was passed in open
    notes: tuple[Text, ...] = ()  # what had to be assumed to read it
    damaged: frozenset[str] = frozenset()  # GlobalIds of elements that may be misread
    intact: bool = True  # the parser had no complaint
    source: str | None = field(default=None, repr=False)
    aliases: Mapping[int, str] = field(default_factory=dict)  # ids in ``ifc`` that are no GlobalId
    move: Points | None = None  # from the world of its text to that of ``ifc``, in metres
    given: ifcopenshell.file | None = None  # the model as opened, if ``ifc`` is a changed copy

    @property
    def name(self) -> str:
        return _readable(self.path) if self.path else "model.ifc"

    @property
    def stem(self) -> str:
        """As the file system spells it."""
        return self.path.stem if self.path else "model"

    def text(self) -> str:
        """The whole file in ASCII, with each entity as its author wrote it."""
        return self.source or narrow_escapes(self.ifc.to_string())


ModelSource: TypeAlias = str | os.PathLike[str] | ifcopenshell.file | ModelFile


def open_model(model: ModelSource) -> ModelFile:
    """Open an .ifc or .ifczip file, or wrap an open one. Raises ``InputError`` with the cause."""
    if isinstance(model, ModelFile):
        return model
    if isinstance(model, ifcopenshell.file):
        refuse_wrong_values(model, _PASSED_IN)
        refuse_past_limits(model, references_in(model.to_string()), _PASSED_IN)
        return ModelFile(model, notes=_unit_notes(model, "model.ifc"))
    if not isinstance(model, str | os.PathLike):
        raise InputError(
            Text(
                "A model is a path or an ifcopenshell.file, not {name}.", name=type(model).__name__
            )
        )
    path = Path(model)
    text, encoding, as_on_disk = read_step(path)
    label = _LABEL.search(text)
    if label is None:
        raise InputError(
            Text("The model {path} is not a valid IFC file: it has no FILE_SCHEMA.", path=str(path))
        )
    references = references_in(text)
    refuse_unparsable(references, path)
    as_on_disk &= os.fsencode(path) == str(path).encode("utf-8", "replace")  # as the parser asks
    attempts = []
    for schema in _schemas_for(label[1], path):
        relabelled = text[: label.start(1)] + schema + text[label.end(1) :]
        attempts.append(
            (
                *_parse(relabelled, path, as_on_disk and schema == label[1]),
                relabelled,
            )
        )
    ifc, log, text = min(attempts, key=lambda attempt: len(attempt[1]))
    _refuse_unusable(ifc, log, path)
    refuse_wrong_values(ifc, path)
    refuse_past_limits(ifc, references, path)
    broken = damage.broken_instances(log)
    notes = _notes(_readable(path), encoding, label[1], ifc.schema_identifier, len(broken))
    notes += _unit_notes(ifc, _readable(path))
    return ModelFile(ifc, path, notes, damage.damaged_elements(ifc, broken), not log, text)


def _readable(path: Path) -> str:
    """A file's name, even if the locale cannot decode it."""
    return decode(path.name.encode("utf-8", "surrogateescape"))[0]


def _schemas_for(label: str, path: Path) -> tuple[str, ...]:
    for pattern, schemas in _SCHEMAS:
        if re.fullmatch(pattern, label.strip(), re.I):
            return schemas
    if not label.upper().startswith("IFC"):
        raise InputError(
            Text(
                "The model {path} is a STEP file of schema {label}, not an IFC file.",
                path=str(path),
                label=label,
            )
        )
    raise InputError(
        Text(
            "The model {path} has the schema {label}, which cannot be read safely. Export it as "
            "IFC2X3, IFC4 or IFC4X3.",
            path=str(path),
            label=label,
        )
    )


def _parse(text: str, path: Path, as_on_disk: bool) -> tuple[ifcopenshell.file, str]:
    """The model, and the parser's complaints, which it only logs."""
    ifcopenshell.get_log()
    try:
        # Reading from disk takes little more than half the time.
        ifc = ifcopenshell.open(path, ".ifc") if as_on_disk else ifcopenshell.file.from_string(text)
    except (ifcopenshell.Error, OSError, RuntimeError) as error:
        raise _syntax_error(path, ifcopenshell.get_log() or str(error)) from None
    log = ifcopenshell.get_log()
    if not ifc.good():
        raise _syntax_error(path, log)
    return ifc, log


def _syntax_error(path: Path, log: str) -> InputError:
    first = re.sub(r"^(\[.*?\] )+", "", log.strip().partition("\n")[0])[:200]
    return InputError(
        Text(
            "The model {path} is damaged: its IFC syntax is not valid ({first}).",
            path=str(path),
            first=first,
        )
    )


def _refuse_unusable(ifc: ifcopenshell.file, log: str, path: Path) -> None:
    unknown = damage.unknown_entities(log)
    if garbled := [name for name in unknown if not re.fullmatch(r"IFC\w+", name, re.I)]:
        raise _syntax_error(path, f"near {garbled[0]}")
    if lost := [n for n in unknown if re.match("IFC(SLAB|COLUMN|BEAM|WALL|OPENING)", n, re.I)]:
        raise InputError(
            Text(
                "The model {path} holds {lost}, which its schema {schema_identifier} lacks, so "
                "those elements would be lost. Export it again.",
                path=str(path),
                lost=", ".join(lost),
                schema_identifier=ifc.schema_identifier,
            )
        )
    if not ifc.get_max_id():
        raise InputError(Text("The model {path} is empty: it holds no IFC entity.", path=str(path)))


def _notes(name: str, encoding: str, label: str, schema: str, broken: int) -> tuple[Text, ...]:
    notes = []
    if encoding == "windows-1252":
        notes.append(
            Text("The text in {file} is not Unicode; it was read as Windows-1252.", file=name)
        )
    if label.strip().upper() != schema:
        notes.append(
            Text(
                "{file} is labelled {label}; it was read, and its copy is labelled, as {schema}.",
                file=name,
                label=label,
                schema=schema,
            )
        )
    if broken:
        notes.append(
            Text.plural(
                "{file} is damaged: {count} of its entities refers to a missing one or is "
                "defined twice. What is missing was left out.",
                "{file} is damaged: {count} of its entities refer to missing ones or are "
                "defined twice. What is missing was left out.",
                file=name,
                count=broken,
            )
        )
    return tuple(notes)


def _unit_notes(ifc: ifcopenshell.file, name: str) -> tuple[Text, ...]:
    if states_length_unit(ifc):
        return ()
    if size := project_units(ifc).get("LENGTHUNIT"):
        return (
            Text(
                "The project in {file} has no length unit. The only one in the file, of {size} m, "
                "is taken; check the sizes.",
                file=name,
                size=f"{size:g}",
            ),
        )
    return (Text("{file} states no length unit; metres are taken. Check the sizes.", file=name),)
