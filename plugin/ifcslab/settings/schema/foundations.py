"""Settings for the ground and the footings."""

from typing import Annotated, ClassVar

from ifcslab.settings import fields as f
from ifcslab.settings.fields import SettingsTable, _Measured
from slabengine.text import Text

SoilPressure = Annotated[
    float, _Measured(Text("a soil's pressure"), "kPa", 10, 10_000, '"200 kPa"')
]
PileForce = Annotated[float, _Measured(Text("a pile's capacity"), "kN", 10, 100_000, '"600 kN"')]
Subgrade = Annotated[float, _Measured(Text("a subgrade modulus"), "kN/m3", 500, 5e6, '"30 MN/m3"')]
SoilDepth = Annotated[float, _Measured(Text("a depth of soil"), "m", 0, 15, '"1 m"')]
Increase = Annotated[float, _Measured(Text("a factor"), "", 1, 2, "1.33")]
Friction = Annotated[float, _Measured(Text("a factor"), "", 0.05, 1, "0.4")]
GroundCover = Annotated[float, _Measured(Text("a cover"), "mm", 20, 250, '"75 mm"')]


class FoundationSettings(SettingsTable):
    """``[foundations]``, or the ``foundation`` of an entry of ``[[elements]]``."""

    synonyms: ClassVar[dict[str, str]] = {
        "bearing_capacity": "allowable_pressure", "soil_pressure": "allowable_pressure",
        "qa": "allowable_pressure", "qadm": "allowable_pressure", "ks": "subgrade_modulus",
        "balasto": "subgrade_modulus", "overburden": "soil_depth", "mu": "friction",
        "friccion": "friction",
    }  # fmt: skip

    allowable_pressure: SoilPressure | None = None
    pile_capacity: PileForce | None = None
    pile_tension: f.Force | None = None
    seismic_increase: Increase | None = None
    subgrade_modulus: Subgrade | None = None
    soil_depth: SoilDepth | None = None
    soil_weight: f.AnyWeight | None = None
    surcharge: f.Pressure | None = None
    cover: GroundCover | None = None
    plain: bool | None = None
    pinned: bool | None = None
    tied: bool | None = None
    friction: Friction | None = None
    sliding_resistance: f.Force | None = None
    pile_shear: f.Force | None = None
