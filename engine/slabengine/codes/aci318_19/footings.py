"""ACI 318-19 chapters 13 and 14: footings and plain concrete."""

from slabengine.codes.aci318_11.footings import Aci11FootingRules
from slabengine.codes.aci318_19.shear import lambda_s
from slabengine.codes.rules.members.base import Reals
from slabengine.codes.rules.provisions import numbered


class Aci19Footings(Aci11FootingRules):
    """The rules of 2011 under new numbers."""

    clauses = numbered(
        "ACI 318-19",
        soil="13.3.1.1",
        flexure="13.2.7.1",
        shear="13.2.6.2, 13.2.7.2",
        anchorage="13.2.8",
        depth="13.3.1.2, 13.4.6.1",
        bearing="16.3",
        plain="14.5",
        plain_depth="14.3.2.1",
        plain_on_piles="14.1.5",
    )

    def waived_size_effect(self, d: Reals) -> Reals:
        """ACI 318-19 13.2.6.2: footings on soil need not take it."""
        return lambda_s(d)
