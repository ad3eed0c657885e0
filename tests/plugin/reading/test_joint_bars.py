"""The hoops and bent bars that are modelled in the floor at a column's head."""

import numpy as np
import pytest
from pytest import approx

from ifcslab.reading.bars.columns import column_cages
from ifcslab.reading.bars.finding import Bar, FoundBars
from tests.engine.columns.frames import stacked
from tests.floors import grid_floor

CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])


def cage(tie_levels, step, more=()):
    """Of a column under beams 600 deep, whose bars step in by `step` each way over 400 mm."""
    building = stacked(grid_floor((5,), (5,), 0.15, edge_beam=(0.3, 0.6)))
    path = ((0.19, 0.0), (0.19, 2.5), (0.19 - step, 2.9), (0.19 - step, 3.8))
    paths = [(0.02, [(*(reach * at), z) for reach, z in path]) for at in CORNERS[:4]]
    paths += [(0.01, [(*(0.205 * at), z) for at in CORNERS]) for z in tie_levels]
    paths += more
    bars = [
        Bar(str(number), np.array(points), diameter, mesh=False, written=False)
        for number, (diameter, points) in enumerate(paths)
    ]
    (found,) = column_cages(FoundBars(bars, 0), [(building.members[0], 0.6)])
    return found


def test_the_hoops_of_a_joint_are_counted_and_their_widest_gap_is_measured():
    under = np.arange(0.05, 2.4, 0.1)
    assert cage([*under, 2.45, 2.7, 2.9], 0.0).joint_ties[:3] == (0.01, 3, 0.25)
    assert cage(under, 0.0).joint_ties.count == 0


def test_the_hoops_of_a_joint_have_their_own_size_and_cross_ties():
    under = np.arange(0.05, 2.4, 0.1)
    across = [(0.01, [(0, -0.205, z), (0, 0.205, z)]) for z in (*under, 2.5)]
    hoops = [(0.012, [(*(0.205 * at), z) for at in CORNERS]) for z in (2.5, 2.7)]
    found = cage(under, 0.0, across + hoops)
    assert (len(found.tie_paths), len(found.joint_paths)) == (2, 1)
    found = cage(under, 0.0, hoops)
    assert (found.ties.diameter, found.joint_ties.diameter) == (0.01, 0.012)


def test_the_slope_of_bent_bars_is_measured():
    assert cage([], 0.0).crank == 0
    assert cage([], 0.1).crank == approx(0.1 * 2**0.5 / 0.4, abs=1e-3)


@pytest.mark.parametrize(
    ("tops", "sources"),
    [
        ((3.0,) * 4, ["modelled"]),
        ((3.0,) * 2, ["designed"]),
        ((2.1,) * 4, ["designed"]),  # they stop 0.75 m under the slab
        ((1.2,) * 4, []),  # starters
    ],
)
def test_bars_that_are_too_few_or_too_short_are_no_cage(tops, sources):
    member = stacked(grid_floor((5,), (5,), 0.15)).members[0]
    bars = [
        Bar(str(at), np.array([(*0.19 * at, 0), (*0.19 * at, top)]), 0.02, False, False)
        for at, top in zip(CORNERS, tops, strict=False)
    ]
    found = column_cages(FoundBars(bars, 0), [(member, 0.15)])
    assert [each.source for each in found] == sources
