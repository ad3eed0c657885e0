"""The second-order analysis of a column too slender for its code's magnified moments.

It is a pinned column of the effective length, with an even first-order moment and a lean. Each
axis is taken alone, with cracking, yielding and creep.
"""

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.columns import SecondOrder, Strut
from slabengine.columns.column import StudiedColumn
from slabengine.columns.layouts import BarLayout
from slabengine.interaction.curvature import end_moments, moment_curvature
from slabengine.units import Dim

CROOKED = 1 / 400  # of its effective length, by which it is out of line
LEAST_CM = 0.4
UNSTABLE = 100.0  # stands for the growth of the moment in a column that buckles
FORMULA = "M0 = max[Cm·M2 + Pu·l0/400, Pu·emin]; Mc = M0 + Pu·Δ"


def analysed(
    column: StudiedColumn, layout: BarLayout, axis: int, strut: Strut, by_code: SecondOrder
) -> SecondOrder:
    """In place of what the code's own method gives."""
    length, axial = by_code.slenderness * strut.radius, np.maximum(strut.axial, 1e-6)
    sways = length > strut.length * (1 + 1e-6)
    cm = np.maximum(0.6 + 0.4 * strut.end_ratio, 1.0 if sways else LEAST_CM)
    eccentricity, crooked = column.rules.least_eccentricity(strut.depth), axial * length * CROOKED
    first = np.column_stack([cm * strut.moment + crooked, axial * eccentricity])
    creep = column.rules.creep(column.concrete) * strut.sustained
    total, most = _bent(column, layout, axis, length, axial, creep, first)
    moment, largest = np.maximum(total[:, 0], strut.moment), total.max(axis=1)
    growth = np.maximum(largest / np.maximum(strut.moment + crooked, first[:, 1]), 1.0)
    values = {
        "Pu": (axial, Dim.FORCE),
        "M2": (strut.moment, Dim.MOMENT),
        "Cm": (cm, Dim.NONE),
        "l0": (length, Dim.LENGTH),
        "emin": (eccentricity, Dim.SIZE),
        "φef": (creep, Dim.NONE),
        "φK": (column.rules.stiffness_factor, Dim.NONE),
        "M0": (first.max(axis=1), Dim.MOMENT),
        "M0,max": (most, Dim.MOMENT),
        "Δ": ((largest - first.max(axis=1)) / axial, Dim.SIZE),
        "Mc": (largest, Dim.MOMENT),
    }
    return by_code._replace(
        moment=moment,
        least=np.maximum(total[:, 1], moment),
        growth=growth,
        formula=FORMULA,
        values=values,
        stability=(first.max(axis=1), most),
    )


def _bent(
    column: StudiedColumn,
    layout: BarLayout,
    axis: int,
    length: float,
    axial: Floats,
    creep: Floats,
    first: Floats,
) -> tuple[Floats, Floats]:
    """In its weaker sense: what first-order moments grow to, and the most that it stands."""
    factor, section = column.rules.stiffness_factor, column.section(layout)
    law, total, most = column.law(layout, False), first.copy(), np.full(len(axial), np.inf)
    for towards in (np.eye(2)[axis], -np.eye(2)[axis]):
        curves = moment_curvature(section, law, column.modulus, towards, axial / factor, creep)
        for row, (curvature, moment) in enumerate(zip(*curves, strict=True)):
            ends = end_moments(curvature, factor * moment, axial[row], length)
            grown = np.interp(first[row], np.maximum.accumulate(ends), factor * moment)
            stands = first[row] < ends.max()
            total[row] = np.maximum(total[row], np.where(stands, grown, UNSTABLE * first[row]))
            most[row] = min(most[row], max(ends.max(), 0.0))
    return total, most
