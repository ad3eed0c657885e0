"""NSR-98: corbels by C.11.9, and the shear of walls by C.11.10."""

from slabengine.codes.aci318_19.walls import borrowed
from slabengine.codes.nsr10.walls import Nsr10WallRules
from slabengine.codes.rules.columns import ShearStrength
from slabengine.codes.rules.members import MemberProvisions
from slabengine.codes.rules.walls import WallWeb
from slabengine.units import MM


class Nsr98Walls(
    Nsr10WallRules,  # its successor
):
    """NSR-98 C.11.9 and C.11.10, and borrowed rules."""

    clauses = {  # noqa: RUF012
        **Nsr10WallRules.clauses,
        "shear": "NSR-98 C.11.10",
        "web": "NSR-98 C.11.10.9; NSR-10 C.14.3",
        "corbel": "NSR-98 C.11.9",
    }
    assumptions = (borrowed("NSR-10"),)
    phi_corbel = 0.85  # C.11.9.3.1
    web_cracking = 0.25  # C.11.10.6
    most_on_depth = 5 / 6  # C.11.10.3
    widest = 500 * MM  # C.11.10.9.2

    def shear_strength(
        self, members: MemberProvisions, web: WallWeb, ratio: float
    ) -> ShearStrength:
        """NSR-98 C.11.10.2 to C.11.10.9, for every wall."""
        return super().shear_strength(members, web._replace(ductility=None), ratio)
