"""The hand formula in a panel with several arms."""

from dataclasses import replace

from pytest import approx
from shapely import Polygon, box

from slabengine.model import AreaLoad, Floor, SlabRegion
from slabengine.pipeline import check_floor
from tests.floors import C28
from tests.plates import wall


def test_the_hand_formula_takes_the_stiffness_of_the_arm_that_sags():
    corners = [(0, 0), (14, 0), (14, 4), (4, 4), (4, 14), (0, 14)]
    sides = zip(corners, corners[1:] + corners[:1], strict=True)
    walls = tuple(replace(wall(f"W{i}", a, b), hinged=True) for i, (a, b) in enumerate(sides))
    slab = SlabRegion("slab", Polygon(corners).buffer(0.1, join_style="mitre"), 0.2, C28)
    floor = Floor("L", (slab,), walls=walls, loads=(AreaLoad(12.0, 0.0, box(5, 0, 14, 4)),))
    checks = [c for c in check_floor(floor, method="fem").checks if c.kind == "deflection"]
    check = max(checks, key=lambda each: each.ratio)
    # Ma is near 16.7·4²/8 = 33 kN·m/m against Mcr = 21.9, so Ie is little over Icr; the other arm,
    # at 9 kN·m/m, does not crack.
    assert check.at[0] > 5
    cracked = check.values["Icr"].value / check.values["Ig"].value
    bischoff = cracked / (1 - (2 / 3 * 21.9 / 30) ** 2 * (1 - cracked))
    assert check.details["Ie_over_Ig"] == approx(bischoff, rel=0.3)
