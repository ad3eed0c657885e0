"""Settings for columns and walls that the model lacks."""

from typing import Annotated, Self

from pydantic import model_validator

from ifcslab.settings import fields as f
from ifcslab.settings.fields import one_of
from ifcslab.settings.selectors import OnFloors
from slabengine.text import Text


class StatedSupport(OnFloors):
    """An entry of ``[[supports]]``: a square column, or a straight wall, under its floors."""

    at: f.Point | None = None
    start: f.Point | None = None
    end: f.Point | None = None
    size: f.Size  # a column's side, or a wall's thickness
    height: f.Length = 3.0
    made_of: Annotated[str, one_of(("concrete", "steel", "masonry"))] = "concrete"

    @model_validator(mode="after")
    def _is_column_or_wall(self) -> Self:
        if set(self.given("at", "start", "end")) not in ({"at"}, {"start", "end"}):
            raise ValueError(Text("give at for a column, or start and end for a wall"))
        if self.start is not None and self.start == self.end:
            raise ValueError(Text("a wall's start and end must differ"))
        return self
