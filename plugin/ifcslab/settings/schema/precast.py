"""Settings for precast units."""

from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from ifcslab.settings import fields as f
from ifcslab.settings.fields import SettingsTable, _Measured, one_of
from ifcslab.settings.schema.tendons import StrandArea, StrandSize, StrandStress
from slabengine.model import DIRECTIONS, Direction
from slabengine.model.precast import UNIT_KINDS, UnitKind
from slabengine.text import Text

KIND_NAMES = {
    "plank": "hollow_core", "alveolar": "hollow_core", "tt": "double_tee", "doblet": "double_tee",
    "viguetaybovedilla": "joist_block", "beamandblock": "joist_block", "prelosa": "lattice",
}  # fmt: skip
SectionArea = Annotated[float, _Measured(Text("a section's area"), "cm2", 20, 30_000, '"1400 cm2"')]
UnitInertia = Annotated[
    float, _Measured(Text("a moment of inertia"), "cm4", 50, 5e7, '"65000 cm4"')
]
Topping = Annotated[float, _Measured(Text("a topping"), "mm", 0, 400, '"50 mm"')]
Jacking = Annotated[float, _Measured(Text("a share of fpu"), "", 0.4, 0.8, "0.7")]
Losses = Annotated[float, _Measured(Text("a share of the jacking stress"), "", 0.05, 0.45, "0.2")]
TieShare = Annotated[float, _Measured(Text("a share of the surface"), "", 0, 0.02, "0.001")]


class UnitSectionSettings(SettingsTable):
    """The gross section of one unit."""

    area: SectionArea
    inertia: UnitInertia
    centroid: f.Size
    web: f.Size
    flange: f.Size | None = None
    depth: f.Size | None = None


class StrandSettings(SettingsTable):
    """The strands of one unit."""

    count: Annotated[int, Field(ge=1, le=100, strict=True)]
    height: f.Size
    area: StrandArea | None = None
    diameter: StrandSize | None = None
    fpu: StrandStress | None = None
    jacking: Jacking | None = None
    losses: Losses | None = None
    fci: f.Strength | None = None

    @model_validator(mode="after")
    def _one_size(self) -> Self:
        if (self.area is None) != (self.diameter is None):
            raise ValueError(Text("give both the area and the diameter of a strand, or neither"))
        return self


class PrecastSettings(SettingsTable):
    """The ``precast`` of an entry of ``[[elements]]``."""

    synonyms: ClassVar[dict[str, str]] = {"direction": "span", "type": "kind", "spacing": "width"}

    kind: Annotated[UnitKind, one_of(UNIT_KINDS, KIND_NAMES)] | None = None
    span: Annotated[Direction, one_of(DIRECTIONS)] | None = None
    width: f.Size | None = None
    depth: f.Size | None = None
    weight: f.Pressure | None = None
    bearing: f.Size | None = None
    topping: Topping | None = None
    topping_fc: f.Strength | None = None
    composite: bool | None = None
    rough: bool | None = None
    ties: TieShare | None = None
    contact: f.Size | None = None
    section: UnitSectionSettings | None = None
    strands: StrandSettings | None = None
    load_table: tuple[tuple[f.Length, f.Pressure], ...] = ()

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.strands and not self.section:
            raise ValueError(Text("strands need the section of the unit"))
        if self.section and not self.width:
            raise ValueError(Text("a section needs the width of the unit"))
        if (
            self.width
            and max(self.section.web if self.section else 0, self.contact or 0) > self.width
        ):
            raise ValueError(Text("neither web nor contact may exceed the width of the unit"))
        if len(dict(self.load_table)) < len(self.load_table):
            raise ValueError(Text("the load table gives a span twice"))
        return self
