"""Settings for the connections of precast beams, columns and walls."""

from typing import Annotated

from ifcslab.settings import fields as f
from ifcslab.settings.fields import _Measured
from ifcslab.settings.selectors import OnElements
from slabengine.text import Text

Distance = Annotated[float, _Measured(Text("a length"), "m", 0, 10, '"0.9 m"')]
MomentStrength = Annotated[float, _Measured(Text("a moment"), "kN*m", 0, 200_000, '"250 kN*m"')]


class PrecastConnectionSettings(OnElements):
    """An entry of ``[[precast_connections]]``. Strengths are design ones."""

    lateral: bool | None = None
    emulative: bool | None = None
    distance: Distance | None = None
    shear: f.Force | None = None
    moment: MomentStrength | None = None
    sagging: MomentStrength | None = None
    compression: f.Force | None = None
    tension: f.Force | None = None
    fc: f.Strength | None = None
    fy: f.Yield | None = None
