"""Columns that hinge under gravity, and the floors that take what they shed."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from slabengine.analysis.plate import analyse
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.serviceability import check_serviceability
from slabengine.codes import get_code
from slabengine.columns.column import StudiedColumn
from slabengine.columns.shedding import sags_after
from slabengine.model import Material
from slabengine.units import Quantity
from tests.engine.columns.frames import (
    bay,
    checks,
    solved,
    stacked,
    stated,
    storey,
    structure,
    unmet,
)
from tests.floors import grid_floor


def test_a_corner_column_under_a_roof_passes_with_its_elastic_moment():
    found = checks(structure(bay(span=6.0, thickness=0.22)))
    assert unmet(found) == {}
    assert found["axial_flexure"].values["Mux"].value > 50


def test_a_stub_leaves_its_moment_to_the_floor_and_does_not_fail():
    found = checks(structure(bay(span=7.0, side=0.3, height=0.6, thickness=0.25)))
    assert unmet(found) == {"redistribution": "conditional"}


def test_a_column_that_hinges_passes_where_the_least_steel_of_its_floor_is_a_reserve():
    """Half of a simple span of 5 m would have (1.2·8.56 + 1.6·2.5)·2.65·4.7²/8 = 104 kN·m. The
    slab's least steel, 540 mm²/m at 260 mm, gives 137."""
    solution = bay(span=5.0, side=0.3, height=0.6, thickness=0.3)
    check = checks(structure(solution, cage=stated(4, 14)))["redistribution"]
    assert check.status == "pass"
    assert 0.8 * 104 < check.demand < 104 and 137 < check.capacity < 1.15 * 137
    found = checks(structure(solution, "ntc-bc", cage=stated(4, 14)))  # 1.4.1 allows a tenth
    assert found["redistribution"].status == "conditional"


def test_a_stub_that_would_break_in_shear_before_it_hinges_does_not_pass():
    """Four bars of 25 mm give 982·420·0.2 = 82 kN·m, more than its elastic moment: it sheds
    nothing. Its ties and concrete take 0.75·(157·0.42·237.5/300 + 80) = 99 kN at most."""
    solution = bay(span=5.0, side=0.3, height=0.45, thickness=0.3)
    loaded = structure(solution, cage=stated(4, 25, 10, 300))
    elastic = StudiedColumn(storey(loaded)).forces
    assert np.abs(elastic.head).max() < 82 and np.abs(elastic.gravity_shear).max() > 140
    check = checks(loaded)["redistribution"]
    assert check.status == "conditional" and "its ties must" in check.remedy


def test_a_stub_whose_concrete_would_crush_before_it_hinges_does_not_pass():
    """1.2·500 kN and its floor are over 0.25·28·300² = 630 kN."""
    solution = bay(span=5.0, side=0.3, height=0.6, thickness=0.3)
    check = checks(structure(solution, load=500, cage=stated(4, 14)))["redistribution"]
    assert check.status == "conditional" and "crush" in check.remedy


def hinged_under_beams(fragile, slab=0.15, depth=0.6):
    floor = grid_floor((6,), (6,), slab, (0.3, 0.3), edge_beam=(0.3, depth), height=0.9)
    floor = replace(floor, service=replace(floor.service, fragile_partitions=fragile))
    return checks(structure(solved(stacked(floor, 1, 0.9)), cage=stated(4, 14)))["redistribution"]


def test_a_column_may_not_hinge_under_a_floor_with_no_deflection_to_spare():
    """With its beams' ends held, the panel is within 1 % of the limit under partitions."""
    assert hinged_under_beams(fragile=True).status == "conditional"


def test_the_beam_beside_a_column_that_hinges_takes_what_it_sheds():
    check = hinged_under_beams(False, slab=0.18, depth=0.75)
    # A simple span of 5.7 m: a triangle that peaks at 10.9·3 kN/m, and 6.4 kN/m of web and edge.
    assert check.demand == approx(32.7 * 5.7**2 / 12 + 6.4 * 5.7**2 / 8, rel=0.1)
    assert check.formula == "Mu + ΔM ≤ φMn"


def test_an_overhang_goes_down_with_the_span_that_cracks_beside_it():
    """Half as much moment again: 2·1.5³ = 6.75 for the span, although the overhang stays whole."""

    def panel(action, moment):
        values = {"Ma": Quantity(moment), "Mcr": Quantity(75.0)}
        return SimpleNamespace(demand=0.001, values=values, details={"action": action})

    found = sags_after([panel("cantilever", 20.0), panel("two_way", 60.0)], 0.5)
    assert found == approx([0.00675] * 2)


@pytest.mark.parametrize(
    "floor",
    [
        grid_floor((5,), (5,), 0.22, (0.3, 0.3), height=0.6),  # uncracked until it is pinned
        grid_floor((6,), (6,), 0.15, (0.3, 0.3), edge_beam=(0.3, 0.6), height=0.9),
    ],
)
def test_the_bound_on_deflection_holds_when_the_floor_is_analysed_on_pins(floor):
    """With the same bars. Steel columns take no moment."""

    def deflections(checks):
        return [check for check in checks if check.kind == "deflection"]

    code, held = get_code("aci318-19"), solved(stacked(floor, 1))[1].floors[0]
    pins = tuple(replace(each, material=Material.STEEL) for each in held.floor.columns)
    floor = replace(held.floor, columns=pins)
    actions = analyse(floor, held.layout, code, 1.0)
    pinned = AnalysedFloor(floor, code, held.layout, actions, actions, bars=held.bars)
    before, after = deflections(held.checks), deflections(check_serviceability(pinned).checks)
    share = after[-1].values["Ma"].value / before[-1].values["Ma"].value - 1
    for bound, check in zip(sags_after(before, share), after, strict=True):
        assert check.demand < bound < 2.5 * check.demand
