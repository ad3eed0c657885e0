"""The files that an earlier run left in the output folder."""

from collections.abc import Sequence
from pathlib import Path

from ifcslab.writing import file_names
from ifcslab.writing.lateral.exports import LATERAL_TABLES
from ifcslab.writing.tables import BAR_SCHEDULE, TABLES

_PATTERNS = (
    file_names.RESULTS,
    file_names.CHECKED_MODEL.format("*"),
    file_names.LATERAL_MODEL,
    file_names.REPORT,
    file_names.CALCULATIONS,
    file_names.WORKBOOK,
    file_names.ISSUES,
    *map(file_names.TABLE.format, (*TABLES, *LATERAL_TABLES, BAR_SCHEDULE)),
    file_names.PLAN.format(f"{file_names.PLAN_PREFIX}-*"),
)


def older_outputs(directory: Path, written: Sequence[Path]) -> list[Path]:
    """The outputs there that this run did not write, such as the bars of a floor that has none."""
    found = (path for pattern in _PATTERNS for path in sorted(directory.glob(pattern)))
    return [path for path in found if path not in written]
