"""NSR-10: walls by C.11.9, C.14, C.21.4 and C.21.9; diaphragms by C.21.11; corbels by C.11.8."""

from slabengine.codes.aci318_11.walls import Aci11WallRules
from slabengine.codes.rules.members import Worked
from slabengine.codes.rules.provisions import numbered
from slabengine.codes.rules.walls import BoundaryRule, WallHinge
from slabengine.text import Text
from slabengine.units import MM


class Nsr10WallRules(
    Aci11WallRules,  # its text says the same
):
    """NSR-10 C.11.8, C.11.9, C.14, C.21.4, C.21.9 and C.21.11."""

    clauses = numbered(
        "NSR-10",
        strength="C.14.4",
        flanges="C.21.9.5",
        empirical="C.14.5",
        shear="C.11.9, C.21.9.4",
        ductile_shear="C.9.3.4(a)",
        web="C.11.9.9, C.14.3",
        ductile_web="C.21.9.2",
        boundary="C.21.9.6",
        coupling="C.21.9.7",
        openings="C.14.3.7",
        plain="C.22.5, C.22.6",
        diaphragm="C.21.11.9",
        diaphragm_thickness="C.21.11.6",
        chord="C.21.11.8",
        collector="C.21.11.7",
        corbel="C.11.8",
    )
    assumptions: tuple[Text, ...] = ()
    ductile = ("intermediate", "special")  # C.21.4.4

    def shear_factor(self, hinge: WallHinge) -> Worked | None:
        """NSR-10 C.9.3.4(a): in DMO as in DES."""
        if hinge.ductility not in self.ductile:
            return None
        return self.brittle_factor(hinge._replace(ductility="special"))

    def boundary_rule(self, ductility: str) -> BoundaryRule | None:
        """NSR-10 C.21.4.4.1 to C.21.4.4.3, and C.21.9.6."""
        if ductility != "intermediate":
            return super().boundary_rule(ductility)
        return BoundaryRule("NSR-10 C.21.4.4", 0.0035, (0.3, 0.22), 1 / 2, 8, 150 * MM, 0.06)


class Nsr10Walls(Nsr10WallRules):
    """All of this code's own."""
