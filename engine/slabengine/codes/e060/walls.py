"""E.060: walls by 11.10, 14 and 21.9; diaphragms by 21.11; corbels by 11.9."""

from collections.abc import Iterator

import numpy as np

from slabengine.codes.aci318_19.walls import SHEAR_RATIO, Aci19WallRules, alpha_c, rho_vertical
from slabengine.codes.rules.members import MemberLimit, MemberProvisions, Worked
from slabengine.codes.rules.members.base import Reals, root
from slabengine.codes.rules.provisions import numbered
from slabengine.codes.rules.walls import BoundaryRule, WallHinge, WallWeb, WebLimits
from slabengine.text import Text
from slabengine.units import MM, MPA, Quantity

DRIFT_SHARE = 0.75  # of R, that E.030 takes for the inelastic drift


class E060Walls(Aci19WallRules):
    """E.060 11.9, 11.10, 14, 21.9 and 21.11."""

    clauses = numbered(
        "E.060",
        strength="14.4, 21.9.6",
        flanges="21.9.6.3",
        empirical="14.5",
        shear="11.10",
        ductile_shear="21.9.5.3",
        web="11.10.7, 11.10.10",
        ductile_web="21.9.4, 21.9.5.2",
        boundary="21.9.7",
        coupling="21.9.9",
        openings="14.10.3",
        diaphragm="21.11.7",
        diaphragm_thickness="21.11.4",
        chord="21.11.8",
        collector="21.11.5",
        corbel="11.9",
    ) | {"plain": "ACI 318-11 22.5, 22.6"}
    assumptions = ()
    phi_corbel = 0.85  # 11.9.3.1
    phi_empirical = 0.70  # 14.5.2
    most_shear = 0.83  # 11.10.4
    confined_collector = 0.25  # 21.11.5.3
    ductile = ("ordinary", "intermediate", "special")  # 21.9.1

    def thickness_limits(
        self, thickness: float, clear: float, span: float, ductility: str | None
    ) -> Iterator[MemberLimit]:
        """E.060 21.9.3.2."""
        if ductility is None:
            return
        clause, title = "E.060 21.9.3.2", Text("Least thickness of the wall")
        least = max(100 * MM, clear / 25)
        yield MemberLimit("least", title, clause, "max[100 mm, lu/25] ≤ h", least, thickness)
        remedy = Text("Thicken the wall, or design the building as one of limited ductility.")
        title = Text("Thickness of a ductile wall")
        limit = MemberLimit("ductile", title, clause, "150 mm ≤ h", 150 * MM, thickness)
        yield limit._replace(otherwise="conditional", remedy=remedy)

    def flange_width(self, height: float, above: float) -> float:
        """E.060 21.9.6.3."""
        return 0.10 * height

    def shear_coefficient(self, web: WallWeb) -> Reals:
        """E.060 11.10.5 and 11.10.6."""
        return alpha_c(web.aspect) * np.clip(1 + 0.29 * web.axial / web.area / MPA, 0.0, 1.0)

    def shear_factor(self, hinge: WallHinge) -> Worked | None:
        """E.060 21.9.5.3, (21-5)."""
        if not hinge.near_base:
            return None
        reduction = max(hinge.drift_factor / DRIFT_SHARE, 1.0)
        values = {"Mn/Mu": Quantity(hinge.overstrength), "R": Quantity(reduction)}
        factor = min(max(hinge.overstrength, 1.0), reduction)
        return Worked(factor, self.cite("ductile_shear"), "Vu = min[Mn/Mu, R]·Ve", values)

    def web_limits(
        self, members: MemberProvisions, web: WallWeb, needed: float, bar: float
    ) -> WebLimits:
        """E.060 11.10.7, 11.10.10, 21.9.4.3 and 21.9.5.2, with 21.10.2.2 for thin walls."""
        level = float(np.max(web.shear)) / (root(web.concrete.fc) * web.area)
        vertical, horizontal = 0.0015, 0.002
        if level > 0.085:
            vertical, horizontal = rho_vertical(web.aspect, needed), SHEAR_RATIO
        spacing, curtains = min(3 * web.thickness, 400 * MM), 1 + (web.thickness > 200.5 * MM)
        if web.ductility is None:
            return WebLimits(vertical, horizontal, spacing, spacing, curtains, self.cite("web"))
        if web.aspect <= 2:
            vertical = max(vertical, horizontal, needed)
        two = web.thickness > 199.5 * MM or (level > 0.17 and web.thickness > 149.5 * MM)
        clause = self.cite("web", "ductile_web")
        return WebLimits(vertical, horizontal, spacing, spacing, 1 + two, clause)

    def boundary_rule(self, ductility: str) -> BoundaryRule | None:
        """E.060 21.9.7.2 to 21.9.7.6."""
        rule = BoundaryRule(self.cite("boundary"), 0.005, (0.2, 0.15), 1, 10, 250 * MM, 0.0)
        return rule._replace(least_width=150 * MM)
