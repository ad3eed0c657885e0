"""A column's load through weaker concrete, against hand calculations."""

from dataclasses import replace
from functools import cache

from pytest import approx

from slabengine.codes import get_code
from slabengine.codes.rules.columns import FloorBearing
from slabengine.columns.bearing import end_bearings
from slabengine.columns.checks import check_column
from slabengine.columns.design import design_of
from slabengine.model import (
    BuildingMember,
    Concrete,
    Steel,
    Upright,
    Wall,
)
from tests.engine.columns.frames import (
    bay,
    checks,
    frame,
    joints,
    solved,
    stacked,
    stated,
    storey,
    structure,
)
from tests.floors import C28, column, grid_floor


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
    designed = design_of(storey(structure(on_weak_floor(), load=1700), floor="2"))
    foot, load = end_bearings(designed)[0], designed.column.most_axial
    own, dowels = designed.layout.area, foot.dowels.count * foot.dowels.size.area
    needed = (load / 0.52 - 17_850 * 0.16) / (420_000 - 17_850)
    assert own < needed <= own + dowels < 1.3 * needed and foot.strength.value > load
    assert foot.dowels in check_column(designed.column.loaded).design.bars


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


def with_concretes(solution, column, beams):
    """The forces stay as they were."""

    def changed(result):
        floor = result.floor
        columns = (replace(c, below=replace(c.below, concrete=column)) for c in floor.columns)
        recast = tuple(replace(beam, concrete=beams) for beam in floor.beams)
        return replace(result, floor=replace(floor, columns=tuple(columns), beams=recast))

    building, outcome = solution
    return building, replace(outcome, floors=tuple(map(changed, outcome.floors)))


def test_a_weaker_beam_under_a_slab_as_strong_as_the_column_governs():
    """0.52·(0.85·17·(250 − 2.513) + 420·2.513) kN. At the roof, 480 mm develop 489 of a bar."""
    weak = with_concretes(frame(), C28, Concrete(17e3))
    loaded = structure(weak, cage=stated(8, 20))
    column = storey(loaded, "C1-0", "2")
    found = {each.at_head: each.strength.value for each in end_bearings(design_of(column))}
    share = (0.5 - column.floor.floor.cover) / 0.489
    roof = 0.52 * (14.45 * 250 + (420 - 14.45) * 2.513 * share)
    assert found == approx({False: 2408.5, True: roof}, rel=1e-3)
    assert checks(loaded, "C1-0", "2")["bearing"].values["fce"].value == 17e3
    assert not any("bearing" in key for key in checks(structure(frame()), "C1-0", "2"))


def on_member(piece):
    building, outcome = bay()
    under = BuildingMember("under", "", 0.0, (piece,), carries=Upright("under", 0.0))
    solution = replace(building, under_no_floor=(under,)), outcome
    return checks(structure(solution, load=1100, cage=stated(8, 20)))["bearing"]


def test_a_column_on_a_thinner_wall_bears_on_what_is_under_it():
    """400 x 200 of 21 MPa, with two of its eight bars: 0.65·(17.85·80 + 420·0.628) kN."""
    check = on_member(Wall("under", (-2, 0), (2, 0), 0.2))
    assert (check.capacity, check.status) == (approx(1099.7, rel=1e-3), "conditional")


def test_a_wider_pedestal_of_weaker_concrete_spreads_the_load():
    """√(A2/A1) = 600/400: 0.65·(1.5·17.85·160 + 420·2.513) kN."""
    check = on_member(column("under", 0, 0, (0.6, 0.6), 1.0, Concrete()))
    assert (check.capacity, check.status) == (approx(3470.7, rel=1e-3), "pass")


def test_a_joint_has_the_concrete_of_its_floor():
    """Under columns of 50 MPa, it is no stronger than under those of the floor's 28."""
    usual, strong = (
        joints(structure(each, ductility="special"), "C0-0")["C0-0", "1"]
        for each in (frame(), with_concretes(frame(), Concrete(5e4), C28))
    )
    for found in (usual, strong):
        (check,) = (each for each in found.values() if each.kind == "joint_shear")
        assert check.capacity == approx(0.85 * 1.0 * 28**0.5 * 500 * 500 / 1e3)
