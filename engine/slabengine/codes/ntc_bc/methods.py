"""NTC Baja California: methods of analysis."""

from collections.abc import Mapping

from slabengine.codes.aci318_11.methods import Aci11HandMethods, Aci11Methods
from slabengine.codes.rules.methods import LateralBeam, Provision, Shares, SimpleFrame, SlabBay


class NtcMethods(Aci11HandMethods):
    """6.3 for slabs on their perimeter, and chapter 8 for flat slabs."""

    any_method = plate_clause = "NTC-BC 6.3.1.1"
    provisions: Mapping[str, Provision] = {
        "ddm": Provision("NTC-BC 6.3.1.1", follows="ACI 318-11 13.6"),
        "efm": Provision("NTC-BC 8.3.1", printed=True),
        "coefficients": Provision("NTC-BC 6.3.3", printed=True),
    }
    limit_clauses: Mapping[str, str] = {
        **Aci11Methods.limit_clauses,
        "ribs": "NTC-BC 6.3.6",
        "panel_edges": "NTC-BC 6.3.3",
        "panel_shape": "NTC-BC 6.3.3.1(a)",
        "panel_uniform_load": "NTC-BC 6.3.3.1(b)",
        "panel_balance": "NTC-BC 6.3.3.1(c)",
        "panel_live_to_dead": "NTC-BC 6.3.3.1(d)",
        "panel_line_load": "NTC-BC 6.3.4",
    }
    least_ribs = 6  # 6.3.6
    face_reach = 0.5  # 8.7: always at c/2
    panel_table = "ntc"  # Table 6.1
    panel_live_to_dead = (2.5, 1.5)  # 6.3.3.1(d)

    def provision(self, method: str, flat: bool) -> Provision:
        """Chapter 8 is for slabs without beams."""
        if method == "efm" and not flat:
            return Provision(self.any_method, follows="ACI 318-11 13.7")
        return super().provision(method, flat)

    def column_strip_shares(self, aspect: float, stiffness: float, torsion: float) -> Shares:
        """NTC-BC Table 8.1, for a span with no beam."""
        if stiffness > 0:
            return super().column_strip_shares(aspect, stiffness, torsion)
        return Shares(0.75, 0.6, 0.75)

    def sagging_share_at_columns(self, shares: Shares) -> float:
        """NTC-BC Table 8.1, note 1: as if it were negative."""
        return shares.interior

    def simple_frame(self, capitals: bool) -> SimpleFrame:
        """NTC-BC 8.3.2.1, or 8.3.2.2 with capitals and drops."""
        if capitals:
            return SimpleFrame("NTC-BC 8.3.2.2", 1.0, thickness_ratio=0.035, storeys=3)
        return SimpleFrame("NTC-BC 8.3.2.1", 0.5, thickness_ratio=0.05, storeys=1)

    def lateral_beam(self, bay: SlabBay) -> LateralBeam:
        """NTC-BC 8.3.3.1: c2 + 3·h; 8.3.3.2, with capitals and drops: 0.19·Bt - 0.12·c2."""
        if bay.capitals:
            frame = SimpleFrame("NTC-BC 8.3.3.2", 1.0, thickness_ratio=0.035, storeys=5)
            return LateralBeam(0.19 * bay.l2 - 0.12 * bay.c2, None, frame.clause, frame)
        width = bay.c2 + (1.5 if bay.at_edge else 3.0) * bay.thickness
        return LateralBeam(min(width, bay.l2), None, "NTC-BC 8.3.3.1")
