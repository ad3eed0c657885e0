"""The strength of any reinforced section under axial load and bending about both axes."""

from slabengine.interaction.section import FailureState, ReinforcedSection, SectionLaw
from slabengine.interaction.surface import InteractionSurface, interaction_surface

__all__ = [
    "FailureState",
    "InteractionSurface",
    "ReinforcedSection",
    "SectionLaw",
    "interaction_surface",
]
