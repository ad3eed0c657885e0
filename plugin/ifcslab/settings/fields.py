"""The kinds of value that settings hold, and the table that every section is built on."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Annotated, Any, ClassVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainSerializer,
    model_validator,
)
from pydantic_core import PydanticCustomError, core_schema

from ifcslab.settings.grades import class_strength
from ifcslab.settings.quantities import QuantityKind, bar_diameter, days
from slabengine.text import Text
from slabengine.units import MM


def fold(text: str) -> str:
    """Text as it is compared: without case, accents or extra spaces."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known word that was most likely meant."""
    folded = {fold(item): item for item in known}
    close = difflib.get_close_matches(fold(word), folded, n=1, cutoff=cutoff)
    return folded[close[0]] if close else None


def bare(word: str) -> str:
    """Only its letters and digits."""
    return re.sub(r"[\W_]", "", fold(word))


def choose(given: object, options: Iterable[str], hints: Mapping[str, str] | None = None) -> str:
    """The option that is meant, in any letter case and punctuation.

    ``hints`` are other words for the options, for the error to suggest the right one.
    """
    by_letters = {bare(option): option for option in options}
    if (letters := bare(str(given))) in by_letters:
        return by_letters[letters]
    close = (hints or {}).get(letters) or nearest(str(given), by_letters.values())
    choice = Text("choose one of {options}", options=", ".join(by_letters.values()))
    raise ValueError(
        Text('did you mean "{close}"? {choice}', close=close, choice=choice) if close else choice
    )


def one_of(options: Iterable[str], hints: Mapping[str, str] | None = None) -> BeforeValidator:
    return BeforeValidator(lambda given: choose(given, options, hints))


class _Measured(QuantityKind):
    """Makes a field read a quantity from text, and write it back as text."""

    def __get_pydantic_core_schema__(self, *_: Any) -> core_schema.CoreSchema:
        as_text = core_schema.plain_serializer_function_ser_schema(self.show)
        return core_schema.no_info_plain_validator_function(self.parse, serialization=as_text)


class _Strength(_Measured):
    """A stress, or a class such as C30/37."""

    def parse(self, given: object) -> float:
        return class_strength(given) or super().parse(given)


def _classes(given: object) -> object:
    """Classes of exposure: a list, or one text such as "XC4, XD1"."""
    names = re.split(r"\s*[,;+/]\s*|(?<=\d)\s+", given.strip()) if isinstance(given, str) else given
    if not (isinstance(names, list | tuple) and names and all(names)):
        raise ValueError(Text('expected a class of exposure, or a list such as ["F1", "C1"]'))
    return names


def _listed(given: object) -> object:
    return given if isinstance(given, list | tuple) else (given,)


def _names(given: object) -> object:
    names = given if isinstance(given, list | tuple) else (given,)
    if given == []:
        raise ValueError(Text("the list is empty; leave the key out to mean all"))
    return tuple(str(name) if isinstance(name, int) else name for name in names)


MANY = BeforeValidator(_listed)  # one table or value may stand for a list of one
Names = Annotated[tuple[str, ...], BeforeValidator(_names)]
Bar = Annotated[
    float, BeforeValidator(bar_diameter), PlainSerializer(lambda size: f"{size / MM:.4f} mm")
]
Strength = Annotated[
    float, _Strength(Text("a concrete strength"), "MPa", 9, 130, Text('"280 kgf/cm2" or "C30/37"'))
]
Exposure = Annotated[tuple[str, ...], BeforeValidator(_classes)]
Yield = Annotated[float, _Measured(Text("a steel's yield strength"), "MPa", 200, 830, '"420 MPa"')]
Modulus = Annotated[float, _Measured(Text("a concrete's modulus"), "GPa", 5, 70, '"25 GPa"')]
UnitWeight = Annotated[
    float, _Measured(Text("a concrete's weight"), "kN/m3", 10, 45, '"2400 kgf/m3"')
]
AnyWeight = Annotated[float, _Measured(Text("a unit weight"), "kN/m3", 0.1, 100, '"1800 kgf/m3"')]
Pressure = Annotated[
    float, _Measured(Text("a load per area"), "kPa", 0.05, 100, '"2 kPa"', or_zero=True)
]
LineForce = Annotated[float, _Measured(Text("a load per length"), "kN/m", 0, 2000, '"5 kN/m"')]
Force = Annotated[float, _Measured(Text("a force"), "kN", 0, 50_000, '"20 kN"')]
SIGNED_FORCE = _Measured(Text("a force"), "kN", -50_000, 50_000, '"20 kN"')
SignedForce = Annotated[float, SIGNED_FORCE]
MOMENT = _Measured(Text("a moment"), "kN*m", -20_000, 20_000, '"40 kN*m"')
Moment = Annotated[float, MOMENT]
SignedLineForce = Annotated[
    float, _Measured(Text("a force per length"), "kN/m", -1e4, 1e4, '"50 kN/m"')
]
Inertia = Annotated[float, _Measured(Text("a moment of inertia"), "cm4", 1, 1e6, '"870 cm4"')]
SectionModulus = Annotated[float, _Measured(Text("a section modulus"), "cm3", 1, 1e5, '"120 cm3"')]
PlateThickness = Annotated[float, _Measured(Text("a web's thickness"), "mm", 2, 60, '"6 mm"')]
Angle = Annotated[float, _Measured(Text("an angle in degrees"), "", 10, 90, "90")]
Behaviour = Annotated[float, _Measured(Text("a behaviour factor"), "", 1, 4, "2")]
Cover = Annotated[float, _Measured(Text("a cover"), "mm", 10, 120, '"20 mm"')]
Size = Annotated[float, _Measured(Text("a size"), "mm", 20, 5000, '"200 mm"')]
PipeSize = Annotated[float, _Measured(Text("a size"), "mm", 5, 1000, '"25 mm"')]
FoundStrength = Annotated[float, _Measured(Text("a tested strength"), "MPa", 1, 200, '"31.5 MPa"')]
Length = Annotated[float, _Measured(Text("a length"), "m", 0.05, 1000, '"3 m"')]
Coordinate = Annotated[float, _Measured(Text("a coordinate"), "m", -2e7, 2e7, '"12.5 m"')]
MeshSize = Annotated[float, _Measured(Text("a mesh size"), "m", 0.05, 3, '"0.5 m"')]
Precompression = Annotated[float, _Measured(Text("a precompression"), "MPa", 0.1, 10, '"1.2 MPa"')]
SteelPerWidth = Annotated[float, _Measured(Text("steel per width"), "mm2/m", 0, 3e4, '"500 mm2/m"')]
DRIFT = _Measured(Text("a drift ratio"), "", 0, 0.1, Text('0.012 or "1.2 %"'))
Drift = Annotated[float, DRIFT]
Share = Annotated[float, _Measured(Text("a share"), "", 0, 1, "0.3")]
Lightweight = Annotated[float, _Measured(Text("a lightweight factor"), "", 0.7, 1, "0.85")]
Age = Annotated[float, BeforeValidator(days), PlainSerializer(lambda age: f"{age:.12g} days")]
Point = tuple[Coordinate, Coordinate]


class SettingsTable(BaseModel):
    """A table of settings. Keys may come in any letter case, and an unknown one is an error."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
    synonyms: ClassVar[dict[str, str]] = {}  # what people try, to suggest the right key

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        keys = {bare(name): name for name in cls.model_fields}
        values: dict[str, Any] = {}
        for key, value in given.items():
            name = keys.get(bare(str(key)))
            if name is None:
                close = cls.synonyms.get(fold(str(key))) or nearest(str(key), keys.values())
                context = {"key": key, "close": close, "known": ", ".join(keys.values())}
                raise PydanticCustomError("unknown_key", "unknown key {key}", context)
            if name in values:
                raise ValueError(Text('the key "{name}" is given twice', name=name))
            values[name] = value
        return values

    def given(self, *names: str) -> dict[str, Any]:
        """The values that are set, of these keys or else of all."""
        values = {name: getattr(self, name) for name in names or type(self).model_fields}
        return {name: value for name, value in values.items() if value not in (None, ())}
