"""Settings for corbels: their loads and bars, and the sizes of those that the model lacks."""

from typing import Self

from pydantic import model_validator

from ifcslab.settings import fields as f
from ifcslab.settings.schema.callouts import Counted, Spaced
from ifcslab.settings.selectors import OnElements
from slabengine.text import Text


class CorbelSettings(OnElements):
    """An entry of ``[[corbels]]``, which selects the columns or walls that have them."""

    dead: f.Force | None = None
    live: f.Force | None = None
    tension: f.Force | None = None
    arm: f.Size | None = None
    width: f.Size | None = None
    depth: f.Size | None = None
    reach: f.Size | None = None
    tip_depth: f.Size | None = None
    bars: Counted | None = None
    ties: Spaced | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        sizes = self.given("width", "depth", "reach")
        if len(sizes) not in (0, 3) or (self.tip_depth and not sizes):
            raise ValueError(Text("give width, depth and reach together, or none of them"))
        if self.tip_depth and self.depth and self.tip_depth > self.depth:
            raise ValueError(Text("tip_depth must not exceed depth"))
        return self
