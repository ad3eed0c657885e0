"""ACI 318-11: walls, diaphragms and corbels, as recalled."""

import numpy as np

from slabengine.codes.aci318_19.walls import Aci19WallRules, alpha_c, recalled, web_values
from slabengine.codes.rules.columns import ShearStrength
from slabengine.codes.rules.members import MemberProvisions, Worked
from slabengine.codes.rules.members.base import Reals, root
from slabengine.codes.rules.provisions import numbered
from slabengine.codes.rules.walls import BoundaryRule, WallHinge, WallWeb, WebLimits
from slabengine.text import Text
from slabengine.units import MM, Dim


def vc_wall(web: WallWeb, cracking: float) -> Reals:
    """ACI 318-11 11.9.6, (11-27) and (11-28), as a stress on h·d. The roots are of MPa."""
    strength, axial = web.concrete.lightweight_factor * root(web.concrete.fc), web.axial / web.area
    arm = web.moment / np.maximum(web.shear, 1e-9) - web.length / 2
    bent = 0.05 * strength + web.length * (0.1 * strength + 0.2 * axial) / np.maximum(arm, 1e-9)
    vc = np.minimum(cracking * strength + axial / 4, np.where(arm > 0, bent, np.inf))
    simple = np.where(axial >= 0, strength / 6, 0.0)  # 11.9.5
    return np.maximum(vc, simple)


class Aci11WallRules(Aci19WallRules):
    """ACI 318-11 11.8, 11.9, 14, 21.9 and 21.11."""

    clauses = numbered(
        "ACI 318-11",
        strength="14.4",
        flanges="21.9.5",
        empirical="14.5",
        shear="11.9, 21.9.4",
        ductile_shear="9.3.4(a)",
        web="11.9.9, 14.3",
        ductile_web="21.9.2",
        boundary="21.9.6",
        coupling="21.9.7",
        openings="14.3.7",
        plain="22.5, 22.6",
        diaphragm="21.11.9",
        diaphragm_thickness="21.11.6",
        chord="21.11.8",
        collector="21.11.7",
        corbel="11.8",
    )
    assumptions: tuple[Text, ...] = (recalled("ACI 318-11"),)
    web_cracking = 0.27  # 11.9.6
    most_on_depth = 0.83  # 11.9.3

    def shear_strength(
        self, members: MemberProvisions, web: WallWeb, ratio: float
    ) -> ShearStrength:
        """ACI 318-11 11.9.3 to 11.9.9; a ductile wall by 21.9.4."""
        if web.ductility in self.ductile:
            return super().shear_strength(members, web, ratio)
        force, vc = members.phi_shear * 0.8 * web.area, vc_wall(web, self.web_cracking)
        most = self.most_on_depth * root(web.concrete.fc)
        vn = np.minimum(vc + ratio * members.stirrup_fy(web.steel), most)
        values = web_values(members, web, ratio)
        values |= {"vc": (vc, Dim.STRESS), "Mu": (web.moment, Dim.MOMENT)}
        formula = (
            f"φVn = φ·h·0.8·lw·min[vc + ρt·fy, {self.most_on_depth:.3g}·√f'c]; "
            f"vc = min[{self.web_cracking}·√f'c + Nu/(4·lw·h), "
            "0.05·√f'c + lw·(0.1·√f'c + 0.2·Nu/(lw·h))/(Mu/Vu − lw/2)] ≥ √f'c/6 (Nu ≥ 0)"
        )
        return ShearStrength(force * vn, force * vc, formula, values)

    def shear_coefficient(self, web: WallWeb) -> Reals:
        """ACI 318-11 21.9.4.1."""
        return np.full(np.shape(web.axial), alpha_c(web.aspect))

    def shear_factor(self, hinge: WallHinge) -> Worked | None:
        """ACI 318-11 9.3.4(a)."""
        return self.brittle_factor(hinge)

    def web_limits(
        self, members: MemberProvisions, web: WallWeb, needed: float, bar: float
    ) -> WebLimits:
        """ACI 318-11 11.9.8, 11.9.9.3 and 11.9.9.5: closer bars from half of φVc."""
        limits = super().web_limits(members, web, needed, bar)
        if not self.works_in_shear(members, web):
            return limits
        return limits._replace(
            vertical_spacing=min(limits.vertical_spacing, web.length / 3),
            horizontal_spacing=min(limits.horizontal_spacing, web.length / 5),
        )

    def needs_two_curtains(self, web: WallWeb, level: float) -> bool:
        """ACI 318-11 21.9.2.2."""
        return level > 0.17

    def boundary_rule(self, ductility: str) -> BoundaryRule | None:
        """ACI 318-11 21.9.6.2 to 21.9.6.4."""
        if ductility not in self.ductile:
            return None
        return BoundaryRule(self.cite("boundary"), 0.007, (0.2, 0.15), 1 / 3, 6, 150 * MM, 0.09)


class Aci11Walls(Aci11WallRules):
    """All of this code's own."""
