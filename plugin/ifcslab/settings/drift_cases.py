"""Which load cases of an exported table count, and what makes their drifts inelastic."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase

from ifcslab.errors import InputError
from ifcslab.settings.fields import bare, fold
from slabengine.text import Text

_STEP = re.compile(r" (max|min)$")  # older exports put it after the case's name
_SHAPES = re.compile(r"linmod(eigen|ritz)|buckling")  # these have no scale
_LISTED = 8


@dataclass(frozen=True)
class ExportedCase:
    """As a row of an ETABS table names it. A table of one's own may have neither."""

    name: str = ""
    kind: str = ""  # such as LinRespSpec, NonDirHist or Combination

    def is_named(self, pattern: str) -> bool:
        names, pattern = (fold(self.name), _STEP.sub("", fold(self.name))), fold(pattern)
        return pattern in names or any(fnmatchcase(name, pattern) for name in names)

    @property
    def is_shape(self) -> bool:
        modal = not self.kind and re.fullmatch(r"modal( \d+)?", fold(self.name))
        return bool(modal or _SHAPES.fullmatch(bare(self.kind)))

    @property
    def is_linear(self) -> bool:
        """A type that is not known counts as linear."""
        return bool(self.kind) and not bare(self.kind).startswith(("non", "nolin", "comb"))


def chosen_cases(
    cases: Sequence[ExportedCase], patterns: Sequence[str], table: str
) -> set[ExportedCase]:
    """Those that the settings name, or else all but mode shapes. Rows with no case always count."""
    for pattern in patterns:
        if not any(case.name and case.is_named(pattern) for case in cases):
            known = (
                Text("its cases are {cases}", cases=listed(cases))
                if listed(cases)
                else Text("it names no cases")
            )
            raise InputError(
                Text(
                    'seismic.cases: {table} has no case "{pattern}"; {known}.',
                    table=table,
                    pattern=pattern,
                    known=known,
                )
            )
    if not patterns:
        return {case for case in cases if not case.is_shape}
    return {case for case in cases if not case.name or any(map(case.is_named, patterns))}


def listed(cases: Sequence[ExportedCase]) -> str:
    names = list(dict.fromkeys(case.name for case in cases if case.name))
    return ", ".join(names[:_LISTED] + ["…"] * bool(names[_LISTED:]))


def factor_demanded(cases: Sequence[ExportedCase], table: str) -> InputError:
    which = f" ({listed(cases)})" if listed(cases) else ""
    return InputError(
        Text(
            "The drifts in {table}{which} come from an elastic analysis, and the checks need "
            "inelastic ones. Under [seismic], set drift_factor to your code's ratio of the two, "
            "such as Cd/Ie or 0.75·R, or to 1 if the cases include it. Choose the earthquake's "
            'cases with cases = ["..."].',
            table=table,
            which=which,
        )
    )
