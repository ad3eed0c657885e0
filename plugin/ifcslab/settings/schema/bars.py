"""Settings for reinforcement."""

import re
from typing import Annotated, Any, NamedTuple, Self

from pydantic import Field, PlainSerializer, PlainValidator, model_validator

from ifcslab.settings import fields as f
from ifcslab.settings.fields import MANY, SettingsTable, one_of
from ifcslab.settings.quantities import QuantityKind, bar_diameter, tidy
from ifcslab.settings.schema.materials import Axis
from ifcslab.settings.selectors import OnFloors
from slabengine.text import Text
from slabengine.units import MM

_SPACING = QuantityKind("a bar spacing", "mm", 25, 1500, '"200 mm"')
_COUNT = re.compile(r"([1-9]\d?) ?(?:[x×] ?|(?=[#Øø⌀∅φϕΦ]|n[o°]))(.*)", re.I)


class BarCallout(NamedTuple):
    """What "#4 @ 200 mm", "6 #5" or "6 x 16 mm @ 100 mm" says."""

    diameter: float
    spacing: float | None
    number: int | None

    def __str__(self) -> str:
        number = f"{self.number} x " if self.number else ""
        spacing = f" @ {_SPACING.show(self.spacing)}" if self.spacing else ""
        return f"{number}{self.diameter / MM:.4f} mm{spacing}"


def _bars(given: Any) -> BarCallout:
    size, *spacing = re.split(r"@|\bat\b|\bcada\b|\bc/", tidy(str(given)), maxsplit=1, flags=re.I)
    counted = _COUNT.fullmatch(size.strip())
    if not (spacing or counted):
        raise ValueError('expected bars such as "#4 @ 200 mm" or "6 #5"')
    return BarCallout(
        bar_diameter(counted[2] if counted else size),
        _SPACING.parse(spacing[0]) if spacing else None,
        int(counted[1]) if counted else None,
    )


class StatedBars(OnFloors):
    bars: Annotated[BarCallout, PlainValidator(_bars), PlainSerializer(str)]
    face: Annotated[str, one_of(("top", "bottom", "both"))]
    direction: Annotated[str, one_of(("x", "y", "both"))] = "both"


class MatSettings(StatedBars):
    welded: bool = False

    @model_validator(mode="after")
    def _is_spaced(self) -> Self:
        if self.bars.number or not self.bars.spacing:
            raise ValueError('a mat has a spacing and no count, such as "#4 @ 200 mm"')
        return self


class Extra(StatedBars):
    face: Annotated[str, one_of(("top", "bottom", "both"))] = "top"
    columns: f.Names = ()  # GlobalIds or names; none: every column
    width: f.Length | None = None
    length: f.Length | None = None


def _counted(given: Any) -> tuple[BarCallout, ...]:
    bars = tuple(map(_bars, str(given).split("+"))) if given else ()
    if any(each.spacing or not each.number for each in bars):
        raise ValueError(Text('expected a number of bars, such as "3 #5" or "2 #6 + 1 #5"'))
    return bars


def _spaced(given: Any) -> BarCallout:
    bars = _bars(given)
    if bars.number or not bars.spacing:
        raise ValueError(Text('expected a size and a spacing, such as "10 mm @ 150 mm"'))
    return bars


def _summed(bars: tuple[BarCallout, ...]) -> str:
    return " + ".join(map(str, bars))


Counted = Annotated[tuple[BarCallout, ...], PlainValidator(_counted), PlainSerializer(_summed)]
Spaced = Annotated[BarCallout, PlainValidator(_spaced), PlainSerializer(str)]


class BeamSteelSettings(OnFloors):
    beams: f.Names = ()  # GlobalIds or names; none: every concrete beam
    top: Counted
    bottom: Counted
    side: Counted = ()
    stirrups: Spaced
    legs: Annotated[int, Field(strict=True, ge=1, le=12)] = 2


class PunchingSteelSettings(OnFloors):
    columns: f.Names = ()  # GlobalIds or names; none: every column
    kind: Annotated[str, one_of(("studs", "stirrups"))] = "studs"
    bars: Spaced
    lines: Annotated[int, Field(strict=True, ge=1, le=50)]
    rails: Annotated[int, Field(strict=True, ge=2, le=12)] = 2  # on each side
    first: f.Size | None = None

    @model_validator(mode="after")
    def _has_pairs(self) -> Self:
        if self.kind == "stirrups" and self.rails % 2:
            raise ValueError(Text("closed stirrups have an even number of legs on each side"))
        return self


class Detailing(SettingsTable):
    """What may be set for the building or for a floor."""

    cover: f.Cover | None = None
    beam_cover: f.Cover | None = None
    bar: f.Bar | None = None
    outer: Axis | None = None
    modelled_bars: Annotated[str, one_of(("auto", "design", "verify"))] | None = None


class ReinforcementSettings(Detailing):
    mats: Annotated[tuple[MatSettings, ...], MANY] = ()
    extras: Annotated[tuple[Extra, ...], MANY] = ()
    beams: Annotated[tuple[BeamSteelSettings, ...], MANY] = ()
    punching: Annotated[tuple[PunchingSteelSettings, ...], MANY] = ()
