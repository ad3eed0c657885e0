"""Settings for loads."""

import re
from collections.abc import Sequence
from typing import Annotated, ClassVar, Literal, NamedTuple, Self

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from ifcslab.errors import cause_of
from ifcslab.settings import fields as f
from ifcslab.settings.fields import MANY, SettingsTable
from ifcslab.settings.selectors import OnFloors, OnSpaces
from slabengine.codes.rules.loading import Combination
from slabengine.codes.rules.practice import ASCE_OCCUPANCIES, PracticeProvisions
from slabengine.model import DEAD, LIVE, LoadCase
from slabengine.model.loads import Use
from slabengine.text import Text

_CASE_NAME = r"[^\W\d_]\w{0,29}"
_TERM = re.compile(rf"(\d+[.,]?\d*|[.,]\d+|)\*?({_CASE_NAME})")
_SYMBOLS = {
    "d": "dead", "cm": "dead", "cp": "dead", "l": "live", "cv": "live", "ct": "live",
    "e": "earthquake", "cs": "earthquake",
}  # fmt: skip
_RESERVED = {*_SYMBOLS, *_SYMBOLS.values()}
_EXPECTED = Text(
    'expected factors on D, L, E and the cases of [loads.cases], such as "1.4D + 1.7L"'
)
LARGEST_FACTOR, LEAST_PERMANENT_FACTOR = 3.0, 0.5
CaseKind = Annotated[Literal["permanent", "variable"], f.one_of(("permanent", "variable"))]


def combination(text: object, cases: Sequence[LoadCase] = ()) -> Combination:
    """The factors of "1.2D + 1.6L + 0.5snow" or "0.9D ± E". A variable case left out has none."""
    factors = _factors(str(text), cases)
    if "dead" not in factors:
        raise ValueError(_EXPECTED)
    named = tuple((case, factors.get(case, 0.0)) for case in cases)
    found = Combination(
        factors["dead"], factors.get("live", 0.0), factors.get("earthquake", 0.0), named
    )
    for case in (DEAD, *cases):
        if case.permanent and case in cases and case not in factors:
            raise ValueError(
                Text('"{case}" is permanent, so every combination needs it', case=case.name)
            )
        if case.permanent and found.factor(case) < LEAST_PERMANENT_FACTOR:
            raise ValueError(Text("these load factors are implausible"))
    return found


def _factors(text: str, cases: Sequence[LoadCase]) -> dict[str | LoadCase, float]:
    """The factor of each term, by "dead", "live", "earthquake" or a named case."""
    factors: dict[str | LoadCase, float] = {}
    for written in re.split(r"\+/?-|[+±]", "".join(text.split())):
        term = _TERM.fullmatch(written)
        if term is None:
            raise ValueError(_EXPECTED)
        try:
            load = _SYMBOLS.get(f.fold(term[2])) or _find_case(term[2], cases)
        except ValueError as error:
            raise ValueError(
                Text("{expected}; {cause}", expected=_EXPECTED, cause=cause_of(error))
            ) from None
        if load in factors:
            raise ValueError(
                Text('{expected}; "{load}" is there twice', expected=_EXPECTED, load=term[2])
            )
        factors[load] = float(term[1].replace(",", ".") or 1)
    if max(factors.values()) > LARGEST_FACTOR:
        raise ValueError(Text("these load factors are implausible"))
    return factors


def _find_case(name: str, cases: Sequence[LoadCase]) -> LoadCase:
    """The named case that is meant, in any letter case."""
    for case in cases:
        if f.fold(case.name) == f.fold(name):
            return case
    close = f.nearest(name, [case.name for case in cases])
    if close:
        raise ValueError(
            Text(
                '[loads.cases] has no case "{name}" (did you mean "{close}"?)',
                name=name,
                close=close,
            )
        )
    raise ValueError(Text('[loads.cases] has no case "{name}"', name=name))


def _named_cases(kinds: dict[str, CaseKind]) -> tuple[LoadCase, ...]:
    return tuple(LoadCase(name, kind == "permanent") for name, kind in kinds.items())


def _combination_name(text: object, info: ValidationInfo) -> object:
    if "cases" not in info.data:  # they have an error of their own
        return text
    return combination(text, _named_cases(info.data["cases"])).name


class KnownOccupancy(NamedTuple):
    load: float
    use: Use | None  # None: of a name that only the settings know
    source: Literal["settings", "code", "asce"]
    sustained: float | None = None


class SurfaceLoadSettings(SettingsTable):
    """The loads spread over a floor, slab or space."""

    superimposed_dead: f.Pressure | None = None
    live: f.Pressure | None = None
    occupancy: str | None = None

    @model_validator(mode="after")
    def _one_live_load(self) -> Self:
        if self.live is not None and self.occupancy is not None:
            raise ValueError(Text("give live or occupancy, not both"))
        return self


class SpaceOverride(SurfaceLoadSettings, OnSpaces):
    """An entry of ``[[spaces]]``."""


class ExtraLoad(OnFloors):
    """A load beside those of the model. Places are in world coordinates."""

    name: str = ""
    dead: float = 0.0
    live: float = 0.0
    case: str | None = None  # of [loads.cases]; its load is ``value``
    value: float = 0.0

    @model_validator(mode="after")
    def _has_load(self) -> Self:
        if (self.case is None) == bool(self.value):
            raise ValueError(Text("give case and value together"))
        if not (self.dead or self.live or self.value):
            raise ValueError(Text("give a dead or a live load, or a case and its value"))
        return self

    def by_case(self, cases: Sequence[LoadCase]) -> dict[LoadCase, float]:
        """Its value in each load case, given the named cases of the settings."""
        named = {} if self.case is None else {_find_case(self.case, cases): self.value}
        return {DEAD: self.dead, LIVE: self.live, **named}


class ExtraArea(ExtraLoad):
    outline: Annotated[tuple[f.Point, ...], Field(min_length=2)] | None = None
    dead: f.Pressure = 0.0
    live: f.Pressure = 0.0
    value: f.Pressure = 0.0


class ExtraLine(ExtraLoad):
    start: f.Point
    end: f.Point
    dead: f.LineForce = 0.0
    live: f.LineForce = 0.0
    value: f.LineForce = 0.0


class ExtraPoint(ExtraLoad):
    at: f.Point
    size: f.Size | None = None  # the side of its bearing, to check punching
    dead: f.Force = 0.0
    live: f.Force = 0.0
    value: f.Force = 0.0


class LoadSettings(SurfaceLoadSettings):
    synonyms: ClassVar[dict[str, str]] = {
        "dead": "superimposed_dead", "sdl": "superimposed_dead", "finishes": "superimposed_dead",
        "dead_load": "superimposed_dead", "live_load": "live", "factors": "combinations",
        "reduce_live": "live_reduction", "reduction": "live_reduction", "use": "occupancy",
    }  # fmt: skip

    roof_live: f.Pressure | None = None
    roof_superimposed_dead: f.Pressure | None = None
    sustained_live_share: f.Share | None = None
    fragile_partitions: bool | None = None
    loading_age: f.Age | None = None
    partition_age: f.Age | None = None
    construction_load: f.Pressure | None = None
    occupancies: dict[str, f.Pressure] = Field(default_factory=dict)
    cases: dict[str, CaseKind] = Field(default_factory=dict)
    combinations: Annotated[
        tuple[Annotated[str, BeforeValidator(_combination_name)], ...], MANY
    ] = ()
    area: Annotated[tuple[ExtraArea, ...], MANY] = ()
    line: Annotated[tuple[ExtraLine, ...], MANY] = ()
    point: Annotated[tuple[ExtraPoint, ...], MANY] = ()
    live_reduction: bool | None = None

    @field_validator("cases")
    @classmethod
    def _usable_names(cls, cases: dict[str, CaseKind]) -> dict[str, CaseKind]:
        taken = set(_RESERVED)
        for name in cases:
            if not re.fullmatch(_CASE_NAME, name):
                raise ValueError(
                    Text(
                        '"{name}" cannot name a case: use a letter, then up to 29 letters, digits '
                        "or _",
                        name=name,
                    )
                )
            if f.fold(name) in taken:
                raise ValueError(Text('"{name}" already names a load', name=name))
            taken.add(f.fold(name))
        return cases

    @model_validator(mode="after")
    def _every_case_is_combined(self) -> Self:
        gravity = [each for each in self.stated_combinations if not each.earthquake]
        for case in (LIVE, *self.named_cases) if gravity else ():
            if not any(each.factor(case) for each in gravity):
                what = (
                    Text("live load (L)")
                    if case == LIVE
                    else Text('the case "{case}"', case=case.name)
                )
                raise ValueError(Text("no gravity combination has {what}", what=what))
        return self

    @model_validator(mode="after")
    def _every_load_has_a_case(self) -> Self:
        for entry in (*self.area, *self.line, *self.point):
            entry.by_case(self.named_cases)
        return self

    @property
    def named_cases(self) -> tuple[LoadCase, ...]:
        return _named_cases(self.cases)

    @property
    def stated_combinations(self) -> list[Combination]:
        return [combination(text, self.named_cases) for text in self.combinations]

    def occupancy_of(self, name: str, practice: PracticeProvisions) -> KnownOccupancy:
        """An occupancy by the settings, else by the code, else by ASCE 7."""
        built_in = {**ASCE_OCCUPANCIES, **practice.occupancies}
        chosen = f.choose(name, (*built_in, *self.occupancies))
        alike = [each for key, each in built_in.items() if f.bare(key) == f.bare(chosen)]
        use, sustained = (alike[-1].use, alike[-1].sustained) if alike else (None, None)
        if chosen in self.occupancies:
            return KnownOccupancy(self.occupancies[chosen], use, "settings", sustained)
        source: Literal["code", "asce"] = "code" if chosen in practice.occupancies else "asce"
        return KnownOccupancy(built_in[chosen].load, use, source, sustained)

    def occupancy_load(self, name: str) -> tuple[float, bool]:
        """The live load of an occupancy whatever the code, and whether the settings state it."""
        found = self.occupancy_of(name, PracticeProvisions())
        return found.load, found.source == "settings"
