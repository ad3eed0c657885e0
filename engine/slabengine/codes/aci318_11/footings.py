"""ACI 318-11 chapters 15 and 22: footings and plain concrete."""

from slabengine.codes.rules.footings import FootingProvisions, PlainStresses
from slabengine.codes.rules.loading import Combination
from slabengine.codes.rules.members.base import Worked, root, stress
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Concrete
from slabengine.text import Text
from slabengine.units import MM, Quantity

RECALLED = Text(
    "The rules of ACI 318 for footings and plain concrete are recalled, or taken from NSR-10, "
    "which follows it. Confirm them against the code."
)


class Aci11FootingRules(FootingProvisions):
    """ACI 318-11 15 and 22, with the service combinations of ASCE 7."""

    clauses = numbered(
        "ACI 318-11",
        soil="15.2.2",
        flexure="15.4",
        shear="15.5",
        anchorage="15.6",
        depth="15.7",
        bearing="15.8",
        plain="22.5",
        plain_depth="22.7.4",
        plain_on_piles="22.7.3",
    )
    assumptions: tuple[Text, ...] = (RECALLED,)
    with_earthquake: tuple[Combination, ...] = (
        Combination(1.0, 0.0, 0.7),
        Combination(1.0, 0.75, 0.525),
        Combination(0.6, 0.0, 0.7),
    )
    cover = 75 * MM  # 7.7.1(a)
    least_depths = (150 * MM, 300 * MM)  # 15.7
    least_dowels = (0.005, 0.0015, 0.0012)  # 15.8.2.1, 15.8.2.2, 14.3.2
    phi_dowels = 0.65  # 9.3.2.4
    widest_bearing = 2.0  # 10.14.1
    plain_allowance = 50 * MM  # 22.4.7
    least_plain = 200 * MM  # 22.7.4
    phi_plain = 0.60  # 9.3.5

    def plain_stresses(self, concrete: Concrete, beta: float, slenderness: float) -> PlainStresses:
        """ACI 318-11 22.5.1, 22.5.2 and 22.5.4."""
        phi, light, clause = self.phi_plain, concrete.lightweight_factor, self.cite("plain")
        unit = phi * light * root(concrete.fc)
        strength = {"φ": Quantity(phi), "f'c": stress(concrete.fc)}
        values = strength | {"λ": Quantity(light)}
        return PlainStresses(
            Worked(0.42 * unit, clause, "φ·0.42·λ·√f'c", values),
            Worked(0.11 * unit, clause, "φ·0.11·λ·√f'c", values),
            Worked(
                min(0.11 * (1 + 2 / beta), 0.22) * unit,
                clause,
                "φ·min[0.11·(1 + 2/β), 0.22]·λ·√f'c",
                values | {"β": Quantity(beta)},
            ),
            Worked(
                phi * 0.60 * concrete.fc * (1 - (slenderness / 32) ** 2),
                clause,
                "φ·0.6·f'c·(1 − (s/32)^2)",
                strength | {"s": Quantity(slenderness)},
            ),
        )


class Aci11Footings(Aci11FootingRules):
    """Footings under ACI 318-11."""


class BorrowedFootings(Aci11FootingRules):
    """For a code whose own rules for footings are not implemented."""

    assumptions = (
        Text(
            "The checks of footings that cite ACI 318-11 borrow its rules, since this code's own "
            "are not implemented."
        ),
        RECALLED,
    )
