"""The tendons' part in the transfer of moment by flexure over a column."""

from dataclasses import replace

import numpy as np

from slabengine.checks.check import Check, Status
from slabengine.checks.members.sections import bar_inset
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.members.base import size, steel_area, stress
from slabengine.prestress.columns import ColumnLine
from slabengine.prestress.crossing import tendons_across
from slabengine.units import Dim, Quantity

FORMULA = "γf·Msc ≤ φMn; φMn = φ·[P·(dp − a/2) + As·fy·(d − a/2)]"


def with_tendons_in_band(line: ColumnLine, check: Check) -> Check:
    """The check of a column's band of top bars, with the tendons there at their effective force.

    Designed bars that are enough alone keep their own check.
    """
    subject, values = line.subject, check.values
    designed = subject.bars is None or subject.bars.designed
    if check.demand is None or (designed and check.status == Status.PASS):
        return check
    members, own = subject.code.members, line.sides[0].stressed
    assert own.tendons is not None
    concrete, steel, d = own.section.concrete, subject.floor.steel, values["d"].value
    section = Section(values["b"].value, d, line.thickness, concrete, steel)
    force, below_top = _weaker_face(line)
    fy, bars = members.design_fy(steel), values["As"].value
    force = min(force, max(members.ductile_steel(section) - bars, 0.0) * fy)
    dp = min(line.thickness, d + bar_inset(subject.floor)) - below_top
    arm = float(members.stress_block(section, force + bars * fy)[1])
    phi = subject.code.prestress.phi_flexure(section, own.tendons.bonded) or members.phi_flexure
    capacity = float(phi * (force * (dp - arm) + bars * fy * (d - arm)))
    passes, short = capacity >= check.demand, check.status if designed else Status.FAIL
    return replace(
        check,
        status=Status.PASS if passes else short,
        capacity=capacity,
        formula=FORMULA,
        values={name: values[name] for name in ("Msc", "γf", "d")}
        | {"φ": Quantity(phi), "P": Quantity(float(force), Dim.FORCE), "dp": size(dp)}
        | {"a": size(2 * arm), "As": steel_area(bars), "fy": stress(fy)},
        remedy=None if passes else check.remedy,
        provided=None,
    )


def _weaker_face(line: ColumnLine) -> tuple[float, float]:
    """The force of the tendons in the band, and its depth below the top."""
    offsets = line.offsets(line.subject.code.connections.transfer_reach * line.thickness)
    traces = [[line.trace(side.stressed.section.station, offsets)] for side in line.sides]
    groups = tendons_across(traces, line.tendons, as_laid=True)
    forces, moments = np.sum([(each.effective, each.moment) for each in groups], axis=0)
    weaker = int((forces * line.thickness - moments).argmin())
    return float(forces[weaker]), float(moments[weaker] / max(forces[weaker], 1e-9))
