"""E.060: where the bars of beams stop, and how they and their stirrups are anchored."""

from collections.abc import Sequence

from slabengine.codes.nsr98.beams import Nsr98BeamBars, Nsr98Beams
from slabengine.codes.rules.beams import AT_POINT, BarStop, StirrupNeed
from slabengine.codes.rules.members import MemberProvisions, Section
from slabengine.codes.rules.provisions import numbered
from slabengine.units import MM


class E060Beams(Nsr98BeamBars):
    """E.060 12.10.5 to 12.14, which read as NSR-98's but for these. It has no stirrups of mesh."""

    clauses = numbered(
        "E.060",
        stop="12.10.5",
        into_support="12.11.1, 12.11.2",
        bar_size="12.11.3",
        deep_tie="12.11.4",
        inflection="12.12.3",
        stirrups="12.13",
        lap_gap="12.14.2.3",
    ) | {"mesh": Nsr98Beams.clauses["mesh"]}
    support_shares = (1 / 3, 1 / 3)  # 12.11.1

    def stirrups_at_stop(self, members: MemberProvisions, stop: BarStop) -> Sequence[StirrupNeed]:
        """E.060 12.10.5: only shear to spare will do. If the web has none, no spacing does."""
        if not stop.cut:
            return ()
        formula = f"Vu ≤ {self.shear_share(stop.excess, stop.diameter):.3g}·φVn"
        impossible = StirrupNeed(0.0, -AT_POINT, AT_POINT, formula, spacing=0.0)
        return self.spare_shear(members, stop) or (impossible,)

    def is_tall(self, section: Section) -> bool:
        """E.060 12.13.4: by its effective depth."""
        return bool(section.depth >= 450 * MM)
