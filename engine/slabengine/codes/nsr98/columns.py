"""NSR-98: columns. Only the splices follow its own text; the rest is borrowed."""

from slabengine.codes.aci318_19.columns import borrowed
from slabengine.codes.e060.columns import phi_axial
from slabengine.codes.nsr10.columns import Nsr10ColumnRules
from slabengine.codes.nsr98.bars import PLAIN
from slabengine.codes.rules.bars import BarProvisions, Bond
from slabengine.codes.rules.members.base import Reals
from slabengine.interaction import FailureState


class Nsr98Columns(
    Nsr10ColumnRules,  # its successor, but for the strength factors that go with 1.4D + 1.7L
):
    """NSR-98 C.12.17, and borrowed rules."""

    clauses = {  # noqa: RUF012
        **Nsr10ColumnRules.clauses,
        "strength": "NSR-10 C.10.3; E.060 9.3.2.2",
        "splice": "NSR-98 C.12.17",
    }
    assumptions = (borrowed("NSR-10, E.060 9.3.2.2"),)
    lap_credits = (0.83, 0.75)  # C.12.17.2.4, C.12.17.2.5

    def phi(self, state: FailureState) -> Reals:
        return phi_axial(state)

    def joint_hook(self, bars: BarProvisions, bond: Bond) -> float:
        """Its successor's, which has no plain bars: they get the factor of NSR-98 C.12.4.1."""
        return super().joint_hook(bars, bond) * (PLAIN if bars.surface == "plain" else 1.0)
