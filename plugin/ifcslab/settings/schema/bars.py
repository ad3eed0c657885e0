"""Settings for reinforcement."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ifcslab.settings import fields as f
from ifcslab.settings.fields import MANY, SettingsTable, one_of
from ifcslab.settings.schema.callouts import BarCallout as BarCallout
from ifcslab.settings.schema.callouts import Callout, Counted, Spaced
from ifcslab.settings.schema.materials import Axis
from ifcslab.settings.selectors import OnFloors
from slabengine.text import Text


class StatedBars(OnFloors):
    bars: Callout
    face: Annotated[str, one_of(("top", "bottom", "both"))]
    direction: Annotated[str, one_of(("x", "y", "both"))] = "both"


class MatSettings(StatedBars):
    welded: bool = False

    @model_validator(mode="after")
    def _is_spaced(self) -> Self:
        if self.bars.number or not self.bars.spacing:
            raise ValueError(Text('a mat has a spacing and no count, such as "#4 @ 200 mm"'))
        return self


class Extra(StatedBars):
    face: Annotated[str, one_of(("top", "bottom", "both"))] = "top"
    columns: f.Names = ()  # GlobalIds or names; none: every column
    width: f.Length | None = None
    length: f.Length | None = None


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
