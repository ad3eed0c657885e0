"""The engine's units: metres and kilonewtons, so stresses are in kPa.

Multiply by a constant to enter them (``28 * MPA``) and divide to leave (``fc / KGF_CM2``).
"""

from enum import StrEnum
from typing import NamedTuple

MM = 1e-3
CM = 1e-2
INCH = 0.0254
FOOT = 0.3048
KGF = 9.80665e-3
TF = 1000 * KGF
KIP = 4.4482216152605
MPA = 1000.0
KGF_CM2 = KGF / CM**2
PSI = KIP / 1000 / INCH**2
PSF = KIP / 1000 / FOOT**2

NO_CAPACITY = 999.0  # the ratio of a demand that meets no capacity at all


class Dim(StrEnum):
    """What a number measures, which decides the unit it is shown in."""

    NONE = "none"
    LENGTH = "length"  # spans and plan distances
    SIZE = "size"  # thicknesses, spacings, deflections
    AREA = "area"
    STEEL_AREA = "steel_area"
    STEEL_PER_WIDTH = "steel_per_width"
    INERTIA = "inertia"
    FORCE = "force"
    MOMENT = "moment"
    MOMENT_PER_WIDTH = "moment_per_width"
    LINE_LOAD = "line_load"
    PRESSURE = "pressure"
    STRESS = "stress"
    UNIT_WEIGHT = "unit_weight"


class Unit(NamedTuple):
    """A unit for display, and its size in engine units."""

    symbol: str
    size: float


UnitSystem = dict[Dim, Unit]

_UNITS = {
    Dim.NONE: (("", 1.0), ("", 1.0), ("", 1.0)),
    Dim.LENGTH: (("m", 1.0), ("m", 1.0), ("ft", FOOT)),
    Dim.SIZE: (("mm", MM), ("cm", CM), ("in", INCH)),
    Dim.AREA: (("m²", 1.0), ("m²", 1.0), ("ft²", FOOT**2)),
    Dim.STEEL_AREA: (("mm²", MM**2), ("cm²", CM**2), ("in²", INCH**2)),
    Dim.STEEL_PER_WIDTH: (("mm²/m", MM**2), ("cm²/m", CM**2), ("in²/ft", INCH**2 / FOOT)),
    Dim.INERTIA: (("cm⁴", CM**4), ("cm⁴", CM**4), ("in⁴", INCH**4)),
    Dim.FORCE: (("kN", 1.0), ("tf", TF), ("kip", KIP)),
    Dim.MOMENT: (("kN·m", 1.0), ("tf·m", TF), ("kip·ft", KIP * FOOT)),
    Dim.MOMENT_PER_WIDTH: (("kN·m/m", 1.0), ("tf·m/m", TF), ("kip·ft/ft", KIP)),
    Dim.LINE_LOAD: (("kN/m", 1.0), ("kgf/m", KGF), ("kip/ft", KIP / FOOT)),
    Dim.PRESSURE: (("kPa", 1.0), ("kgf/m²", KGF), ("psf", PSF)),
    Dim.STRESS: (("MPa", MPA), ("kgf/cm²", KGF_CM2), ("psi", PSI)),
    Dim.UNIT_WEIGHT: (("kN/m³", 1.0), ("kgf/m³", KGF), ("pcf", PSF / FOOT)),
}
UNIT_SYSTEMS: dict[str, UnitSystem] = {
    name: {dim: Unit(*units[index]) for dim, units in _UNITS.items()}
    for index, name in enumerate(("si", "kgf", "us"))
}
SI = UNIT_SYSTEMS["si"]


class Quantity(NamedTuple):
    """A value in engine units that knows what it measures."""

    value: float
    dim: Dim = Dim.NONE

    def show(self, units: UnitSystem = SI) -> str:
        """The value to about four figures, with its unit."""
        unit = units[self.dim]
        number = self.value / unit.size
        digits = f"{number:.0f}" if abs(number) >= 1000 else f"{number:.4g}"
        return f"{digits} {unit.symbol}".rstrip()
