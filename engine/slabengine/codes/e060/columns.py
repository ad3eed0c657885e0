"""E.060: columns by chapters 7, 9 and 10, and frames by 21.4 to 21.7."""

from math import inf

import numpy as np

from slabengine.codes.aci318_11.columns import Aci11ColumnRules
from slabengine.codes.rules.bars import BarProvisions, Bond
from slabengine.codes.rules.columns import ColumnWeb
from slabengine.codes.rules.frames import (
    CapacityShear,
    DuctileBeams,
    DuctileColumns,
    DuctileFrame,
    DuctileJoints,
    DuctileMaterials,
    SpacingLimits,
)
from slabengine.codes.rules.members import MemberProvisions
from slabengine.codes.rules.members.base import Reals
from slabengine.codes.rules.provisions import numbered
from slabengine.interaction import FailureState
from slabengine.units import KGF_CM2, MM, MPA

WITH_WALLS = DuctileFrame(
    clauses=numbered(
        "E.060",
        size="21.4.5",
        concrete="21.3.2",
        bars="21.3.3",
        steel="21.4.5.1",
        hoops="21.4.5.3",
        shear="21.4.3",
        splice="12.17",
        beam_size="21.4.4",
        beam_steel="21.4.4.3",
        beam_span="21.4.4.1, 21.4.4.3",
        beam_laps="21.4.4.2",
        joint_hoops="21.4.5.5",
        beam_hoops="21.4.4.4, 21.4.4.5",
        beam_shear="21.4.3",
    ),
    materials=DuctileMaterials(
        least_fc=20.5 * MPA,  # 210 kgf/cm²
        most_fc=55 * MPA,
        most_lightweight_fc=35 * MPA,
        most_fy=420 * MPA,
    ),
    columns=DuctileColumns(
        least_zone=500 * MM,
        ends=SpacingLimits(1 / 2, 8, most=100 * MM),
        middle=SpacingLimits(most=300 * MM),
    ),
    beams=DuctileBeams(
        bottom_share=1 / 3,
        hoops=SpacingLimits(1 / 4, 10, 24, 300 * MM, floor=150 * MM),
        least_hoops=((16.1 * MM, 8 * MM), (25.5 * MM, 9.5 * MM), (inf, 12.7 * MM)),
        span_share=1 / 4,
        lap_depths=2,
    ),
    shear=CapacityShear(column_earthquake=2.5, beam_earthquake=2.5),
    joints=DuctileJoints(hoop_spacing=150 * MM),
)
FRAMES_ALONE = DuctileFrame(
    clauses=numbered(
        "E.060",
        size="21.6.1",
        concrete="21.3.2",
        bars="21.3.3",
        steel="21.6.3.1",
        hoops="21.6.4",
        shear="21.6.5",
        splice="21.6.3.2",
        beam_size="21.5.1",
        beam_steel="21.5.2",
        beam_span="21.5.2.1, 21.5.2.2",
        beam_laps="21.5.2.3",
        joint_hoops="21.7.3",
        beam_hoops="21.5.3",
        beam_shear="21.5.4",
        strong_column="21.6.2",
        joint_shear="21.7.4",
        anchorage="21.7.2",
    ),
    materials=WITH_WALLS.materials,
    columns=DuctileColumns(
        least_side=250 * MM,
        aspects=((1e3, 0.25),),
        least_zone=500 * MM,
        ends=SpacingLimits(1 / 3, 6, most=100 * MM),
        middle=SpacingLimits(bars=10, most=250 * MM),
        leg_spacing=350 * MM,
        confinement=(0.3, 0.09),
        spiral=0.12,
        central_laps=True,
    ),
    beams=DuctileBeams(
        least_width=250 * MM,
        width_share=0.25,
        least_span=4,
        span_by_height=True,
        overhang=(1e3, 1e3, 0.75),
        most_steel=0.025,
        bottom_share=1 / 2,
        hoops=SpacingLimits(1 / 4, 8, 24, 300 * MM),
        least_hoops=((25.5 * MM, 9.5 * MM), (inf, 12.7 * MM)),
        leg_spacing=300 * MM,
        span_share=1 / 4,
        lap_depths=2,
        lap_hoops=SpacingLimits(1 / 4, most=150 * MM),
    ),
    shear=CapacityShear(moment=1.25, by_beams=True),
    joints=DuctileJoints(
        strong_column=1.2,
        steel=1.25,
        beam_bars=20,
        hooks=True,
        confined=True,
        eased_spacing=150 * MM,
    ),
)


def phi_axial(state: FailureState) -> Reals:
    """E.060 9.3.2.2: up to 0.9 as φPn falls from the lesser of 0.1·f'c·Ag and φPb to zero."""
    least = 0.75 if state.confined else 0.70
    start = np.maximum(np.minimum(0.1 * state.gross, least * state.balanced), 1e-9)
    return np.maximum(0.9 / (1 + (0.9 - least) * np.maximum(state.axial, 0.0) / start), least)


class E060Columns(Aci11ColumnRules):
    """E.060 10 and 21."""

    clauses = numbered(
        "E.060",
        strength="10.3",
        slenderness="10.12",
        most_slender="10.11.5",
        growth="10.12.3",
        sway="10.13",
        stability="10.13.6(b)",
        second_order="10.10.1",
        offset="7.8.1",
        joint_hoops="11.11.2",
        steel="10.9.1",
        bar_count="10.9.2",
        bar_spacing="7.6.3",
        cover="7.7.1",
        ties="7.10.5",
        spiral="10.9.3",
        shear="11.3.1.2",
        splice="12.17",
        bearing="10.15",
        dual="21.1",
    )
    short_column_shear = None
    most_growth = inf
    bars_very_slender = True  # 10.11.5
    most_index = 0.6  # 10.13.6(b)
    braced_index = 0.06  # 10.11.4.2
    inelastic_index = True  # 10.11.4.2
    least_cm = 0.4  # 10.12.3.1
    relieving_walls = 0.6  # 21.1, 21.2.4
    dual_shares = (0.25, 0.8)  # 21.1
    most_steel = 0.06  # 10.9.1
    frames = {"intermediate": WITH_WALLS, "special": FRAMES_ALONE}  # noqa: RUF012
    concrete_formula = (
        "vc = vc0·(1 + Nu/(140·Ag)), Nu ≥ 0; vc = vc0·(1 + Nu/(35·Ag)), Nu < 0 [kgf/cm²]"
    )

    def phi(self, state: FailureState) -> Reals:
        return phi_axial(state)

    def clear_spacing(self, bar: float) -> float:
        """E.060 7.6.3."""
        return max(40 * MM, 1.5 * bar)

    def least_tie(self, bar: float) -> float:
        """E.060 7.10.5.1 and 21.4.5.3."""
        return 8 * MM if bar < 16.1 * MM else 9.5 * MM if bar < 25.5 * MM else 12.7 * MM

    def concrete_stress(self, members: MemberProvisions, web: ColumnWeb, unloaded: float) -> Reals:
        """E.060 11.3.1.2 and 11.3.2.3."""
        axial = web.axial / web.section.gross_area / KGF_CM2
        return unloaded * np.maximum(1 + axial / np.where(axial > 0, 140, 35), 0.0)

    def flat_slab_frame(self, ductility: str) -> DuctileFrame | None:
        """E.060 21.8.3: the rules of 21.4 at least."""
        return None if ductility == "special" else WITH_WALLS

    def joint_hook(self, bars: BarProvisions, bond: Bond) -> float:
        """E.060 21.7.5.1."""
        return float(bars.hook_length(bond))
