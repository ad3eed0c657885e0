"""Settings for materials and single elements."""

from typing import Annotated, ClassVar, Literal, Self, get_args

from pydantic import Field, model_validator

from ifcslab.settings import fields as f
from ifcslab.settings.fields import MANY, SettingsTable, one_of
from ifcslab.settings.schema.callouts import CountedOrSpaced, Spaced
from ifcslab.settings.schema.construction import DiaphragmSettings, MemberPipeSettings
from ifcslab.settings.schema.foundations import FoundationSettings
from ifcslab.settings.schema.loads import SurfaceLoadSettings
from ifcslab.settings.schema.precast import PrecastSettings
from ifcslab.settings.selectors import OnElements
from slabengine.codes.rules.bars import BarSurface
from slabengine.model import DIRECTIONS, Direction
from slabengine.text import Text

ROLES = (
    "slab", "drop", "column", "beam", "wall", "partition", "finish", "ground", "footing", "ignore",
    "load",
)  # fmt: skip
Axis = Annotated[Direction, one_of(DIRECTIONS)]


class ConcreteSettings(SettingsTable):
    synonyms: ClassVar[dict[str, str]] = {
        "density": "unit_weight", "fck": "fc", "ec": "modulus", "exposure_class": "exposure",
        "environment": "exposure",
    }  # fmt: skip

    fc: f.Strength | None = None
    modulus: f.Modulus | None = None
    lightweight_factor: f.Lightweight | None = None
    concrete_class: Literal[1, 2] | None = None
    exposure: f.Exposure | None = None


class Materials(ConcreteSettings):
    fy: f.Yield | None = None
    bar_surface: Annotated[BarSurface, one_of(get_args(BarSurface))] | None = None
    unit_weight: f.UnitWeight | None = None


class RibSettings(SettingsTable):
    topping: f.Size
    width: f.Size
    spacing: f.Size
    directions: Annotated[tuple[Axis, ...], MANY] = DIRECTIONS
    filler_weight: f.Pressure = 0.0

    @model_validator(mode="after")
    def _has_voids(self) -> Self:
        if self.width >= self.spacing:
            raise ValueError(Text("the spacing runs centre to centre, so it must exceed the width"))
        if sorted(self.directions) not in (["x"], ["y"], ["x", "y"]):
            raise ValueError(Text('directions is "x", "y" or ["x", "y"]'))
        return self


class ElementValues(ConcreteSettings, SurfaceLoadSettings):
    """What the settings say of one element."""

    role: Annotated[str, one_of(ROLES)] | None = None
    made_of: Annotated[str, one_of(("concrete", "steel", "masonry", "other"))] | None = None
    unit_weight: f.AnyWeight | None = None
    ribs: RibSettings | None = None
    bars: CountedOrSpaced | None = None
    ties: Spaced | None = None
    tie_legs: Annotated[int, Field(strict=True, ge=2, le=20)] | None = None  # each way
    joint_ties: Spaced | None = None  # of a column, in the floor at its head
    joint_vertical_ties: Spaced | None = None
    diaphragm: DiaphragmSettings | None = None
    plain: bool | None = None  # of a wall that has no bars
    pipes: MemberPipeSettings | None = None
    precast: PrecastSettings | None = None
    foundation: FoundationSettings | None = None
    position: (
        Annotated[Literal["interior", "edge", "corner"], one_of(("interior", "edge", "corner"))]
        | None
    ) = None


class ElementOverride(ElementValues, OnElements):
    """An entry of ``[[elements]]``."""
