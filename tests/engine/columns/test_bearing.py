"""A column's load through weaker concrete, against hand calculations."""

from functools import cache

from pytest import approx

from slabengine.codes import get_code
from slabengine.codes.rules.columns import FloorBearing
from slabengine.columns.checks import check_column
from slabengine.model import (
    Concrete,
    Steel,
)
from tests.engine.columns.frames import (
    checks,
    solved,
    stacked,
    stated,
    storey,
    structure,
)
from tests.floors import grid_floor


@cache
def on_weak_floor():
    floor = grid_floor(
        (5, 5), (5,), 0.2, (0.4, 0.4), concrete=Concrete(), column_concrete=Concrete(5e4)
    )
    return solved(stacked(floor, 2))


def test_bearing_through_a_weaker_floor():
    """A corner has the floor's 21 MPa alone: 0.52·(17.85·157.487 + 1055.6) kN."""
    loaded = structure(on_weak_floor(), load=3400, cage=stated(8, 20))
    check = checks(loaded, floor="2")["bearing"]
    assert (check.capacity, check.status) == (approx(2010.7, rel=1e-3), "conditional")


def test_a_long_column_with_its_end_at_an_edge_is_not_surrounded():
    """C.10.12.1(b): 1.4·21 MPa, although the slab lies 0.75 m all round its centre."""
    floor = grid_floor(
        (5, 5), (5,), 0.2, (0.3, 1.5), concrete=Concrete(), column_concrete=Concrete(5e4)
    )
    loaded = structure(solved(stacked(floor, 2)), "nsr10")
    assert checks(loaded, "C1-0", "2")["bearing"].values["fce"].value == approx(29_400)


def test_designed_bars_gain_the_dowels_that_bearing_needs():
    found = check_column(storey(structure(on_weak_floor(), load=1700), floor="2"))
    check = next(each for each in found.checks if each.kind == "bearing")
    own, dowels = (b.count * b.size.area for b in found.design.bars if b.role != "tie")
    needed = (check.demand / 0.52 - 17_850 * 0.16) / (420_000 - 17_850)
    assert own < needed <= own + dowels < 1.3 * needed and check.status == "pass"


def test_a_planted_column_has_no_dowels_and_only_the_steel_that_its_slab_develops():
    """ldc = 0.24·420·db/√21 = 22·db, in a slab of 200 mm less its cover."""
    loaded = structure(on_weak_floor(), load=1700)
    column = storey(loaded, floor="2")
    column.__dict__["below"] = None
    found = check_column(column)
    check = next(each for each in found.checks if each.kind == "bearing")
    (bars,) = (each for each in found.design.bars if each.role != "tie")
    share = (0.2 - column.floor.floor.cover) / (22 * bars.size.diameter)
    assert check.values["Ast"].value == approx(share * bars.count * bars.size.area, rel=0.02)
    assert check.status == "conditional"


def test_nsr10_has_its_own_strength_through_a_floor():
    """C.10.12.1: 1.2 and 1.4 times 21 MPa; inside, with h/c2 = 0.5, 0.5·50 + 0.7·21."""
    loaded = structure(on_weak_floor(), "nsr10")
    found = [checks(loaded, name, "2")["bearing"].values["fce"].value for name in ("C0-0", "C1-0")]
    assert found == approx([25_200, 29_400])
    inside = FloorBearing(0.16, 0.002, Concrete(5e4), Concrete(), Steel(), True, depth_ratio=0.5)
    assert get_code("nsr10").columns.joint_concrete(inside) == approx(39_700)
