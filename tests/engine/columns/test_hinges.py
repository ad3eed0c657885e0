"""Columns that hinge under gravity, and the floors that take what they shed."""

from dataclasses import replace

import numpy as np
from pytest import approx

from slabengine.columns.column import StudiedColumn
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


def hinged_under_beams(fragile):
    floor = grid_floor((6,), (6,), 0.15, (0.3, 0.3), edge_beam=(0.3, 0.6), height=0.9)
    floor = replace(floor, service=replace(floor.service, fragile_partitions=fragile))
    return checks(structure(solved(stacked(floor, 1, 0.9)), cage=stated(4, 14)))["redistribution"]


def test_a_column_may_not_hinge_under_a_floor_with_no_deflection_to_spare():
    """With its beams' ends held, the panel is within 1 % of the limit under partitions."""
    assert hinged_under_beams(fragile=True).status == "conditional"


def test_the_beam_beside_a_column_that_hinges_takes_what_it_sheds():
    check = hinged_under_beams(fragile=False)
    # A simple span of 5.7 m: a triangle that peaks at 10·3 kN/m, and 5.3 kN/m of web and edge.
    assert check.demand == approx(30 * 5.7**2 / 12 + 5.3 * 5.7**2 / 8, rel=0.1)
    assert check.formula == "Mu + ΔM ≤ φMn"
