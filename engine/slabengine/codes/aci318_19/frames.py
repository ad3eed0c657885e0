"""ACI 318-19 chapter 18: intermediate and special moment frames, as recalled."""

from slabengine.codes.rules.frames import (
    CapacityShear,
    DuctileBeams,
    DuctileColumns,
    DuctileFrame,
    DuctileJoints,
    DuctileMaterials,
    SpacingLimits,
)
from slabengine.codes.rules.provisions import numbered
from slabengine.units import MM, MPA

OVERSTRENGTH = 3.0  # Ω0 of frames; no concrete system has more

INTERMEDIATE = DuctileFrame(
    clauses=numbered(
        "ACI 318-19",
        size="18.4.3",
        steel="10.6.1.1",
        hoops="18.4.3.3",
        shear="18.4.3.1",
        splice="10.7.5",
        beam_size="18.4.2",
        beam_steel="18.4.2.2",
        beam_span="18.4.2.1, 18.4.2.2",
        beam_hoops="18.4.2.4, 18.4.2.5",
        beam_shear="18.4.2.3",
        joint_shear="18.4.4.7",
        joint_hoops="18.4.4.4",
        anchorage="18.4.4.3",
    ),
    columns=DuctileColumns(least_zone=450 * MM, ends=SpacingLimits(1 / 2, 8, most=200 * MM)),
    beams=DuctileBeams(
        bottom_share=1 / 3,
        hoops=SpacingLimits(1 / 4, 8, 24, 300 * MM),
        span_share=1 / 5,
        least_throughout=False,
    ),
    shear=CapacityShear(column_earthquake=OVERSTRENGTH, beam_earthquake=2.0),
    joints=DuctileJoints(steel=1.0, hooks=True, confined=True),
)
SPECIAL = DuctileFrame(
    clauses=numbered(
        "ACI 318-19",
        size="18.7.2",
        concrete="19.2.1.1",
        bars="20.2.2.4",
        steel="18.7.4.1",
        hoops="18.7.5",
        shear="18.7.6",
        splice="18.7.4.4",
        beam_size="18.6.2",
        beam_steel="18.6.3",
        beam_span="18.6.3.1, 18.6.3.2",
        beam_laps="18.6.3.3",
        beam_hoops="18.6.4",
        beam_shear="18.6.5",
        strong_column="18.7.3",
        joint_shear="18.8.4",
        joint_hoops="18.8.3",
        anchorage="18.8.2",
    ),
    materials=DuctileMaterials(
        least_fc=20.5 * MPA,  # 3000 psi, and 210 kgf/cm²
        most_lightweight_fc=35 * MPA,
        most_fy=552 * MPA,  # 80 ksi
    ),
    columns=DuctileColumns(
        least_side=300 * MM,
        aspects=((1e3, 0.4),),
        most_steel=0.06,
        least_round_bars=6,
        least_zone=450 * MM,
        ends=SpacingLimits(1 / 4, 6),
        middle=SpacingLimits(bars=6, most=150 * MM),
        by_legs=((200 * MM, 150 * MM), (350 * MM, 100 * MM)),
        leg_spacing=350 * MM,
        confinement=(0.3, 0.09),
        spiral=0.12,
        high_axial=0.3,
        central_laps=True,
    ),
    beams=DuctileBeams(
        least_width=250 * MM,
        width_share=0.3,
        either_width=True,
        least_span=4,
        overhang=(1.0, 0.75, 1e3),
        most_steel=0.025,
        bottom_share=1 / 2,
        hoops=SpacingLimits(1 / 4, 6, most=150 * MM),
        held_spacing=350 * MM,
        span_share=1 / 4,
        lap_depths=2,
        lap_hoops=SpacingLimits(1 / 4, most=100 * MM),
    ),
    shear=CapacityShear(steel=1.25, by_beams=True, drops_concrete=True),
    joints=DuctileJoints(
        strong_column=1.2,
        steel=1.25,
        beam_bars=20,
        hooks=True,
        confined=True,
        eased_spacing=150 * MM,
    ),
)
FRAMES = {"intermediate": INTERMEDIATE, "special": SPECIAL}
