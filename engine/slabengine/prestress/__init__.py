"""Post-tensioned floors: designing their tendons, and the checks that depend on them."""

from slabengine.prestress.families import CHECKS, reinforce
from slabengine.prestress.floor import post_tension

__all__ = ["CHECKS", "post_tension", "reinforce"]
