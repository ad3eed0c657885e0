"""EN 1992-1-1 4.4.1, 7.3.1 and Annex E: what each class of exposure asks."""

from typing import NamedTuple

from slabengine.codes.ec2.parameters import Parameters
from slabengine.units import MM


class ExposureClass(NamedTuple):
    """Strengths in MPa and sizes in mm."""

    cover: float  # Table 4.4N: cmin,dur in structural class S4
    strong: float  # Table 4.3N: the fck from which the structural class is one lower
    least_fck: float  # Table E.1N
    w_max: float  # Table 7.1N


CLASSES = {
    "X0": ExposureClass(10, 30, 12, 0.4),
    "XC1": ExposureClass(15, 30, 20, 0.4),
    "XC2": ExposureClass(25, 35, 25, 0.3),
    "XC3": ExposureClass(25, 35, 30, 0.3),
    "XC4": ExposureClass(30, 40, 30, 0.3),
    "XD1": ExposureClass(35, 40, 30, 0.3),
    "XD2": ExposureClass(40, 40, 30, 0.3),
    "XD3": ExposureClass(45, 45, 35, 0.3),
    "XS1": ExposureClass(35, 40, 30, 0.3),
    "XS2": ExposureClass(40, 45, 35, 0.3),
    "XS3": ExposureClass(45, 45, 35, 0.3),
}


def nominal_cover(exposure: str, fck: float, bar: float, slab: bool, national: Parameters) -> float:
    """EN 1992-1-1 (4.1) and (4.2). Each structural class is worth 5 mm. fck in MPa; sizes in m."""
    row = CLASSES[exposure]
    structural = max(national.structural_class - slab - (fck >= row.strong), 1)
    durable = (row.cover + 5 * (structural - 4)) * MM
    return round(max(bar, durable, 10 * MM) + national.cover_deviation, 6)


def w_max(exposure: tuple[str, ...], national: Parameters) -> float:
    """EN 1992-1-1 Table 7.1: under the quasi-permanent load; XC1 where none is stated. In m."""
    return national.crack_width or min(CLASSES[name].w_max for name in exposure or ("XC1",)) * MM
