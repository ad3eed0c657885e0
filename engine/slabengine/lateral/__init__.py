"""The whole building under sideways loads: its model, modes and linear responses."""

from slabengine.lateral.analysis import LateralModel
from slabengine.lateral.idealising import lateral_model
from slabengine.lateral.modes import Modes, cqc
from slabengine.lateral.options import GRAVITY, LateralOptions, StiffnessFactors
from slabengine.lateral.response import Response

__all__ = [
    "GRAVITY", "LateralModel", "LateralOptions", "Modes", "Response", "StiffnessFactors", "cqc",
    "lateral_model",
]  # fmt: skip
