"""NTC Baja California: ductile frames by chapter 7, and the columns of flat slabs by 8.2."""

from dataclasses import replace
from math import inf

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
from slabengine.units import CM, KGF_CM2

DUCTILE = DuctileFrame(
    clauses=numbered(
        "NTC-BC",
        size="7.3.1",
        concrete="7.1.5",
        bars="7.1.5(b)",
        isolated="7.1.4(b)",
        steel="7.3.3",
        hoops="7.3.4",
        shear="7.3.5",
        splice="7.3.3(c)",
        beam_size="7.2.1",
        beam_steel="7.2.2",
        beam_span="7.2.2",
        beam_laps="7.2.2(c)",
        beam_hoops="7.2.3",
        beam_shear="7.2.4",
        strong_column="7.3.2.1",
        joint_shear="7.4.4",
        joint_hoops="7.4.2",
        joint_vertical="7.4.3",
        anchorage="7.4.5",
    ),
    materials=DuctileMaterials(least_fc=200 * KGF_CM2, least_fy=4200 * KGF_CM2),
    isolated_share=0.25,
    tall_frames=(4.0, 1.5),
    columns=DuctileColumns(
        least_side=30 * CM,
        aspects=((1e3, 0.4),),
        most_height=15,
        most_stress=0.5,
        most_steel=0.04,
        least_hoop=0.95 * CM,
        least_zone=60 * CM,
        ends=SpacingLimits(1 / 4, 6),
        by_legs=((20 * CM, 15 * CM), (20.01 * CM, 10 * CM)),
        leg_spacing=25 * CM,
        confinement=(0.3, 0.09),
        spiral=0.12,
        central_laps=True,
        ground_storey=True,
        counts_as_spiral=True,
    ),
    beams=DuctileBeams(
        least_width=25 * CM,
        width_share=1 / 3,
        least_span=4,
        most_span=30,
        most_offset=0.1,
        overhang=(0.0, 0.0, 0.0),
        most_steel=0.025,
        bottom_share=1 / 2,
        hoops=SpacingLimits(1 / 4, 8, 24, 30 * CM),
        span_share=1 / 4,
        least_bar=1.27 * CM,
        lap_depths=2,
        lap_hoops=SpacingLimits(1 / 4, most=10 * CM),
    ),
    shear=CapacityShear(
        steel=1.25, column_total=0.8 / 0.5, drops_concrete=True, without_concrete=2.0
    ),
    joints=DuctileJoints(
        strong_column=1.5,
        roof_stress=inf,
        steel=1.25,
        flanges=(6, 8),
        beam_bars=20,
        column_bars=(20, 15),
        hooks=True,
        confined=True,
        vertical=True,
    ),
)
FLAT_SLAB = replace(
    DUCTILE,
    clauses={topic: f"{clause}, 8.2" for topic, clause in DUCTILE.clauses.items()},
    columns=replace(DUCTILE.columns, seismic_flexure=0.8 / 0.6),
    shear=replace(DUCTILE.shear, hinges=False),
    joints=DuctileJoints(column_bars=(15, 15), confined=True),
    isolated_share=0.0,
)
MOVED_HINGES = replace(
    DUCTILE,
    clauses={
        **DUCTILE.clauses,
        **numbered(
            "NTC-BC",
            moved_hinges="7.5.1, 7.5.2",
            strong_column="7.5.3",
            anchorage="7.4.5, 7.5.4",
        ),
    },
    beams=replace(DUCTILE.beams, moved_hinges=True),
    joints=replace(DUCTILE.joints, strong_column=1.2, steel=1.0, beam_bars=16),
)
