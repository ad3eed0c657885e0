"""NTC Baja California 6.4 and 13: footings and plain concrete, in kgf/cm²."""

from slabengine.codes.aci318_11.footings import Aci11FootingRules
from slabengine.codes.ntc_bc.loading import concrete_class, fc_star, root_share
from slabengine.codes.rules.footings import PlainStresses
from slabengine.codes.rules.members.base import Worked, root, stress
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Concrete
from slabengine.text import Text
from slabengine.units import CM, KGF_CM2, Quantity


class NtcFootings(Aci11FootingRules):
    """The text has no rule for the soil or for dowels, so those are borrowed."""

    clauses = dict(Aci11FootingRules.clauses) | numbered(
        "NTC-BC",
        flexure="6.4.1",
        shear="6.4.2",
        anchorage="6.4.3",
        depth="6.4.5",
        plain="13.4",
        plain_on_piles="13.1",
    )
    assumptions = (
        Text(
            "The NTC for concrete has no rule for the soil or for dowels: those of ACI 318-11 are "
            "borrowed, with its cover against the ground."
        ),
    )
    ground_shrinkage = 1.5  # 5.7
    least_depths = (15 * CM, 30 * CM)  # 6.4.5
    depth_at_edge = True  # 6.4.5
    phi_dowels = 0.7  # 1.7(e)
    widest_bearing = 2.0  # 2.4
    plain_allowance = 5 * CM  # 13.3
    least_plain = 0.0
    phi_plain = 0.65  # 13.4

    def plain_stresses(self, concrete: Concrete, beta: float, slenderness: float) -> PlainStresses:
        """NTC-BC (13.2) to (13.6). Compression by bending, (13.1), is ten times the tension."""
        fr, nominal, clause = self.phi_plain, fc_star(concrete.fc), self.cite("plain")
        unit = fr * root_share(concrete) * root(nominal, KGF_CM2)
        term = f"{'0.5·' if root_share(concrete) < 1 else ''}FR·√fc* (kgf/cm²)"
        values = {"FR": Quantity(fr), "fc*": stress(nominal)}
        tension = 1.7 if concrete_class(concrete) == 1 else 1.2
        return PlainStresses(
            Worked(tension * unit, clause, f"{tension:g}·{term}", values),
            Worked(0.2 * unit, clause, f"0.2·{term}", values),
            Worked(
                min(0.5 + 1 / beta, 1.0) * unit,
                clause,
                f"min[0.5 + γ, 1]·{term}",
                values | {"γ": Quantity(1 / beta)},
            ),
            Worked(
                0.7 * fr * nominal * (1 - (slenderness / 32) ** 2),
                clause,
                "0.7·FR·fc*·(1 − (s/32)^2)",
                values | {"s": Quantity(slenderness)},
            ),
        )
