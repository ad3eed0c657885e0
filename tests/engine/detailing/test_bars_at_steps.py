"""Where two levels meet, the design's bars neither fall short nor overfill a section."""

from dataclasses import replace

import pytest
from shapely import box

from slabengine.checks.members import check_members
from slabengine.model import LineLoad
from tests.engine.detailing.test_design import split
from tests.engine.detailing.test_own_bars import one_way
from tests.floors import C28
from tests.reinforced import reinforced


def faults(subject):
    checks = check_members(subject).checks
    return [c.key for c in checks if c.kind in ("flexure", "one_way_shear") and c.status != "pass"]


@pytest.mark.parametrize(("length", "wall"), [(1.4, 0.2), (1.8, 0.3)])
def test_a_raised_balcony_hangs_on_the_top_bars_of_the_floor(length, wall):
    floor, root = one_way(wall, live=5.0), 4 + wall / 2
    outline = box(root, 0.3, root + length, 2.8)
    balcony = replace(floor.regions[0], id="balcony", outline=outline, thickness=0.25, top=0.06)
    subject = reinforced(replace(floor, regions=(*floor.regions, balcony)))
    assert faults(subject) == []
    moment = (1.2 * (0.25 * C28.unit_weight + 1.5) + 1.6 * 5) * length**2 / 2 * 2.5
    steel = subject.bars.in_band("x", root + 0.002, 0.3, 2.8, "top")
    assert steel.depth < 0.19 - 0.02  # the floor's bars, in the depth that the two share
    assert 0.9 * steel.area * 420e3 * 0.97 * steel.depth > moment


def test_bars_for_shear_do_not_overfill_the_thinner_slab_beside_them():
    floor = split(one_way(thickness=0.25, hinged=True), box(-1, -1, 2, 4), top=-0.06, thickness=0.2)
    near = replace(floor.walls[1], start=(2.9, -0.15), end=(2.9, 3.15))
    load = LineLoad((2.0, -0.15), (2.0, 3.15), 120.0, 0.0)
    subject = reinforced(replace(floor, walls=(floor.walls[0], near), loads=(load,)))
    assert faults(subject) == []
    steel = subject.bars.in_band("x", 1.9, 0, 3, "bottom")
    tension_controlled = 0.85 * 0.85 * 28 / 420 * 0.003 / (0.003 + 0.0051)
    assert steel.area < tension_controlled * 3 * steel.depth
