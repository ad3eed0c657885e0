"""The tendons that cross sections."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.analysis.tendons.forces import StressedTendon
from slabengine.prestress.sections import Trace
from slabengine.units import MM

GRAZING = 0.2  # the cosine to a section's normal, under which a tendon runs along the section


class TendonsAcross(NamedTuple):
    """Of one group, by section. Areas and forces are their components along the normal."""

    tendon: StressedTendon
    strands: Floats
    area: Floats
    initial: Floats
    effective: Floats
    moment: Floats  # of the effective force about the top
    rise: Floats  # its vertical component, going along the normal
    in_beam: np.ndarray


def tendons_across(
    sections: Sequence[Sequence[Trace]], tendons: Sequence[StressedTendon], as_laid: bool = False
) -> Iterator[TendonsAcross]:
    """Each group by the share of its width that a section cuts.

    That is the width over which it acts or, ``as_laid``, that of its strands.
    """
    owner = np.repeat(np.arange(len(sections)), [len(each) for each in sections])
    rows = [(*t.middle, *t.normal, t.width) for each in sections for t in each]
    table = np.reshape(rows, (-1, 5))
    for each in tendons:
        path, tendon = each.path, each.tendon
        share, at, cosine = _shares(table, each, max(tendon.width, MM) if as_laid else each.spread)
        area = share * tendon.area * np.abs(cosine)
        initial, effective, depth, slope, in_beam = (
            np.interp(at, path.stations, values)
            for values in (
                each.initial,
                each.effective,
                path.depths,
                path.slopes,
                path.host.in_beam,
            )
        )
        sums = (
            share * tendon.strands,
            area,
            area * initial,
            area * effective,
            area * effective * depth,
            share * tendon.area * effective * slope * np.sign(cosine),
            share * (in_beam > 0.5),
        )
        *found, in_beams = (np.bincount(owner, x, len(sections)).astype(float) for x in sums)
        yield TendonsAcross._make((each, *found, in_beams > 0))


def _shares(table: Floats, each: StressedTendon, width: float) -> tuple[Floats, Floats, Floats]:
    """For each trace: the share of a group that it cuts, at which station, and at what cosine."""
    along = np.array(each.tendon.along)
    left = along[::-1] * (-1, 1)
    arms, normals = table[:, :2] - each.tendon.start, table[:, 2:4]
    cosine, offset = normals @ along, arms @ left
    crosses = np.abs(cosine) > GRAZING
    half = table[:, 4] / 2 * np.abs(cosine)
    low, high = (np.clip(offset + sign * half, -width / 2, width / 2) for sign in (-1, 1))
    skew = -(normals @ left) / np.where(crosses, cosine, 1.0)
    at = arms @ along + ((low + high) / 2 - offset) * skew
    crosses &= (at >= -MM) & (at <= each.tendon.length + MM)
    return (high - low) / width * crosses, at, cosine
