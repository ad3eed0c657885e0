"""NSR-10: columns by C.7 and C.10, and frames of classes DMO and DES by C.21."""

from dataclasses import replace
from math import inf

from slabengine.codes.aci318_11 import columns as aci11
from slabengine.codes.rules.columns import FloorBearing
from slabengine.codes.rules.frames import (
    DuctileColumns,
    DuctileJoints,
    SpacingLimits,
    StandardHoops,
)
from slabengine.codes.rules.provisions import numbered
from slabengine.text import Text
from slabengine.units import MM, MPA

NUMBERS = aci11.NUMBERS | {"joint_shear": aci11.SPECIAL_NUMBERS["joint_shear"]}


def in_title_c(numbers: dict[str, str]) -> dict[str, str]:
    return numbered("NSR-10", **{topic: f"C.{number}" for topic, number in numbers.items()})


MATERIALS = replace(aci11.SPECIAL.materials, most_fy=inf)
DMO = replace(
    aci11.INTERMEDIATE,
    clauses=numbered(
        "NSR-10",
        size="C.21.3.5.1",
        concrete="C.21.1.4",
        steel="C.21.3.5.2",
        hoops="C.21.3.5.4 to C.21.3.5.11",
        shear="C.21.3.3",
        splice="C.21.3.5.3",
        beam_size="C.21.3.4.1, C.21.3.4.2",
        beam_steel="C.21.3.4.3, C.21.3.4.4",
        beam_span="C.21.3.4.3, C.21.3.4.4",
        beam_laps="C.21.3.4.5",
        beam_hoops="C.21.3.4.6, C.21.3.4.8",
        beam_shear="C.21.3.3",
        strong_column="C.21.3.6",
    ),
    columns=DuctileColumns(
        least_side=250 * MM,
        least_zone=500 * MM,
        ends=SpacingLimits(1 / 3, 8, 16, 150 * MM),
        middle_factor=2.0,
        leg_spacing=350 * MM,
        confinement=(0.2, 0.06),
        standard_hoops=StandardHoops(100 * MM, 200 * MM, 35 * MPA, 420 * MPA),
        spiral=0.08,
        central_laps=True,
    ),
    beams=replace(
        aci11.INTERMEDIATE.beams,
        least_width=200 * MM,
        most_offset=0.25,
        most_steel=0.025,
        least_throughout=True,
        least_bar=12 * MM,
        least_hoops=((inf, 9.5 * MM),),
        lap_depths=0,
    ),
    joints=DuctileJoints(strong_column=1.2),
    materials=MATERIALS,
)
DES = replace(
    aci11.SPECIAL,
    clauses=in_title_c(aci11.SPECIAL_NUMBERS),
    materials=MATERIALS,
    columns=replace(
        aci11.SPECIAL.columns, aspects=((300 * MM, 0.35), (500 * MM, 0.25), (1e3, 0.2))
    ),
)


class Nsr10ColumnRules(aci11.Aci11ColumnRules):
    """NSR-10 C.10 and C.21, which follow ACI 318's numbers."""

    clauses = {**aci11.Aci11ColumnRules.clauses, **in_title_c(NUMBERS)}  # noqa: RUF012
    tied_cap = 0.75  # C.10.3.6.2
    spiral_cap = 0.80  # C.10.3.6.1
    most_steel = 0.04  # C.10.9.1
    frames = {"intermediate": DMO, "special": DES}  # noqa: RUF012

    def clear_spacing(self, bar: float) -> float:
        """NSR-10 C.7.6.3."""
        return max(40 * MM, 1.5 * bar)

    def joint_concrete(self, at: FloorBearing) -> float | None:
        """NSR-10 C.10.12.1, (C.10-22) to (C.10-24)."""
        column, floor, factor = at.column.fc, at.floor.fc, 1.2 if at.corner else 1.4
        if column <= factor * floor:
            return None
        if not at.surrounded:
            return factor * floor
        ratio = max(at.depth_ratio, 1 / 3)
        return min(0.25 / ratio * column + (1.4 - 0.35 / ratio) * floor, column)


class Nsr10Columns(Nsr10ColumnRules):
    """From its text, but for the amendments that are only pictures in it."""

    assumptions = (
        Text(
            "C.21.3.3, C.21.5.1.3, C.21.5.3.2 and C.21.7.4.1 are assumed to follow ACI 318-11, "
            "and were not checked against the amendments of NSR-10: confirm them."
        ),
    )
