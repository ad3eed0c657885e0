"""What every record of results.json is made of."""

from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict

from slabengine.checks.check import NO_CAPACITY
from slabengine.units import SI, Quantity

XY = tuple[float, float]
XYZ = tuple[float, float, float]
Ring = list[XY]  # closed without repeating its first point
Area = list[Ring]  # an outline, then its holes
# A demand that meets no capacity has no ratio, and no capacity is less than none.
Ratio = Annotated[float, AfterValidator(lambda ratio: ratio if ratio < NO_CAPACITY else None)]
Capacity = Annotated[float, AfterValidator(lambda capacity: max(0.0, capacity))]

_DIMS = {unit.symbol: dim for dim, unit in SI.items()}


def quantity(value: float, unit: str) -> Quantity:
    """A number of the results, ready to be shown in any system of units."""
    return Quantity(value * SI[_DIMS[unit]].size, _DIMS[unit])


class Record(BaseModel):
    """Keys that a later version adds to the same format are ignored."""

    model_config = ConfigDict(frozen=True, defer_build=True, populate_by_name=True)
