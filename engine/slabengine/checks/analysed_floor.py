"""What the checks are given, and what they give back."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar, cast

if TYPE_CHECKING:
    from slabengine.analysis.actions import Actions, Floats
    from slabengine.bars.reinforcement import Reinforcement
    from slabengine.checks.check import Check
    from slabengine.codes.code import Code
    from slabengine.layout.parts import Layout
    from slabengine.model import Floor
    from slabengine.text import Text

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class AnalysedFloor:
    """An analysed floor under a code."""

    floor: Floor
    code: Code
    layout: Layout
    actions: Actions  # by the method of design
    plate: Actions  # by the plate model, which is always run; often the same object
    bars: Reinforcement | None = None  # None until they are designed or read
    # What several checks derive from the rest. Copies made by `replace` share it.
    cache: dict[tuple[object, ...], Any] = field(default_factory=dict, repr=False)

    def once(self, make: Callable[[AnalysedFloor], T]) -> T:
        """What ``make`` derives from anything but the bars, for the design and all the checks.

        It must not keep the subject: that cycle would keep the solved plate in memory.
        """
        parts = self.floor, self.code, self.layout, self.actions, self.plate
        key = (make, *map(id, parts))
        if key not in self.cache:
            self.cache[key] = make(self), parts  # kept, so that no other objects take their ids
        return cast(T, self.cache[key][0])


@dataclass(frozen=True)
class Findings:
    """Checks, with what they had to assume."""

    checks: tuple[Check, ...] = ()
    assumptions: tuple[Text, ...] = ()
    long_term_deflection: Floats | None = None  # at the plate's nodes, for the contours
