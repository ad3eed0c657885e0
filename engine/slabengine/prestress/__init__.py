"""Post-tensioned floors: designing their tendons, and the checks that depend on them."""

from typing import TYPE_CHECKING

from slabengine.exports import lazy_exports

if TYPE_CHECKING:
    from slabengine.prestress.families import CHECKS, reinforce
    from slabengine.prestress.floor import post_tension

__all__ = ["CHECKS", "post_tension", "reinforce"]

_EXPORTS = {
    "slabengine.prestress.families": ("CHECKS", "reinforce"),
    "slabengine.prestress.floor": ("post_tension",),
}
__getattr__, __dir__ = lazy_exports(globals(), _EXPORTS)
