"""The rows of the seismic table, with the model's storeys and inelastic drifts."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ifcslab.errors import InputError
from ifcslab.settings.drift_cases import factor_demanded, listed
from ifcslab.settings.fields import DRIFT, fold
from ifcslab.settings.schema.connections import SeismicSettings
from ifcslab.settings.seismic_table import Row, read_seismic_table
from slabengine.text import Text


def table_rows(stated: SeismicSettings) -> tuple[list[Row], tuple[Text, ...]]:
    """The rows, and what was assumed in reading them."""
    if stated.file is None:
        return [], ()
    rows, unused = read_seismic_table(stated.file, stated.cases, stated.sheet)
    rows = _renamed(rows, stated.storey_map, stated.file.name)
    drifts = [row for row in rows if "drift" in row.numbers]
    if stated.drift_factor is None and (elastic := [row.case for row in drifts if row.elastic]):
        raise factor_demanded(elastic, stated.file.name)
    notes = tuple(_notes(drifts, stated.drift_factor, unused))
    return [_inelastic(row, stated.drift_factor or 1.0) for row in rows], notes


def _renamed(rows: Sequence[Row], names: Mapping[str, str], table: str) -> list[Row]:
    """Rows whose storey is mapped to no name are left out."""
    storeys = {fold(row.storey): row.storey for row in rows}
    if unknown := [name for name in names if fold(name) not in storeys]:
        raise InputError(
            Text(
                'seismic.storey_map: {table} has no storey "{name}"; it has {known}.',
                table=table,
                name=unknown[0],
                known=", ".join(storeys.values()),
            )
        )
    folded = {fold(name): new for name, new in names.items()}
    renamed = (replace(row, storey=folded.get(fold(row.storey), row.storey)) for row in rows)
    return [row for row in renamed if row.storey]


def _inelastic(row: Row, factor: float) -> Row:
    if "drift" not in row.numbers:
        return row
    if (drift := factor * row.numbers["drift"]) > DRIFT.high:
        raise InputError(
            Text(
                "{label} times the drift_factor of {factor:g}, gives a drift of {drift:.3g}, "
                "which is implausible. Does its case include the factor already?",
                label=row.label,
                factor=factor,
                drift=drift,
            )
        )
    return replace(row, numbers=row.numbers | {"drift": drift})


def _notes(drifts: Sequence[Row], factor: float | None, unused: tuple[str, ...]) -> Iterator[Text]:
    if cases := listed([row.case for row in drifts]):
        yield Text("A storey's drift is the largest of these cases: {cases}.", cases=cases)
    if factor and drifts:
        yield Text("The table's drifts are multiplied by {factor}.", factor=f"{factor:g}")
    elif cases:
        yield Text("The table's drifts are taken as inelastic. If they are not, set drift_factor.")
    if unused:
        yield Text("These columns of the seismic table were not used: {names}.", names=unused)
