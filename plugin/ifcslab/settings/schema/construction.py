"""Settings for embedded pipes, diaphragms, sections under stated forces, and tests of concrete."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ifcslab.settings import fields as f
from ifcslab.settings.fields import MANY, SettingsTable
from ifcslab.settings.schema.callouts import Callout, Spaced
from ifcslab.settings.selectors import OnElements, OnFloors
from slabengine.codes.rules.construction import CORES
from slabengine.text import Text


class PipeSettings(OnFloors):
    """An entry of ``[[pipes]]``. With no ends, they may run anywhere in its floors."""

    diameter: f.PipeSize
    spacing: f.Size | None = None
    depth: f.Size | None = None  # of their centres, under the top of the slab
    start: f.Point | None = None
    end: f.Point | None = None

    @model_validator(mode="after")
    def _has_both_ends(self) -> Self:
        if (self.start is None) != (self.end is None) or (self.start and self.start == self.end):
            raise ValueError(Text("give both start and end, at different places, or neither"))
        return self


class MemberPipeSettings(SettingsTable):
    """``pipes`` of an element: equal ones that run along a column, wall or beam."""

    diameter: f.PipeSize
    count: Annotated[int, Field(strict=True, ge=1, le=100)] = 1  # in one section of a column
    spacing: f.Size | None = None
    cover: f.PipeSize | None = None  # left out, they lie in its middle


class DiaphragmSettings(SettingsTable):
    """``diaphragm`` of a slab: bars for the earthquake, which add to those for gravity."""

    chords: Callout | None = None
    collectors: Callout | None = None
    mesh: Spaced | None = None
    dowels: Spaced | None = None

    @model_validator(mode="after")
    def _has_numbers(self) -> Self:
        if any(each and each.spacing for each in (self.chords, self.collectors)):
            raise ValueError(Text('chords and collectors are counted, such as "4 x 16 mm"'))
        return self


class SectionSettings(OnElements):
    """An entry of ``[[sections]]``. Forces are factored, and act on the whole width."""

    label: str = ""
    thickness: f.Size
    width: f.Size = 1.0
    cover: f.Cover | None = None
    bars: Callout | None = None  # at each face
    ties: Spaced | None = None
    tie_legs: Annotated[int, Field(strict=True, ge=2, le=20)] | None = None
    axial: f.SignedForce = 0.0
    moment: f.Moment = 0.0
    shear: f.SignedForce = 0.0
    hinge: bool = False
    end_column: f.Size | None = None  # its depth, where no beam goes on past it
    plain: bool = False
    length: f.Length | None = None  # effective, of plain concrete

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.bars and self.bars.number and self.bars.spacing:
            raise ValueError(Text('expected bars such as "8 x 25 mm" or "12 mm @ 200 mm"'))
        if not (self.axial or self.moment or self.shear):
            raise ValueError(Text("give an axial force, a moment or a shear"))
        if (self.hinge or self.tie_legs) and not self.ties:
            raise ValueError(Text("hinge and tie_legs need ties"))
        return self

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        if self.plain == bool(self.bars) or (self.plain and self.ties):
            raise ValueError(Text("give bars, or plain = true with no bars or ties"))
        if (self.end_column and not self.hinge) or (self.length and not self.plain):
            raise ValueError(Text("end_column needs hinge, and length needs plain"))
        return self


class ConcreteTestSettings(OnElements):
    """An entry of ``[[concrete_tests]]``: results for the concrete of its elements."""

    label: str = ""
    cylinders: Annotated[tuple[f.FoundStrength, ...], MANY] = ()
    cores: Annotated[tuple[f.FoundStrength, ...], MANY] = ()

    @model_validator(mode="after")
    def _has_results(self) -> Self:
        if not (self.cylinders or self.cores) or len(self.cores) % CORES:
            raise ValueError(Text("give cylinders, or cores in threes"))
        return self
