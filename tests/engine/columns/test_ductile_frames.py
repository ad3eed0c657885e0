"""Ductile frames and joints, against hand calculations."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from slabengine.codes import get_code
from slabengine.columns.beams import ends_at, gravity_shear
from slabengine.columns.design import design_of
from slabengine.columns.ductility import ductility_of
from slabengine.earthquake import analyse_earthquake
from slabengine.earthquake.codes.table import TabulatedSpectrum
from slabengine.earthquake.options import EarthquakeOptions
from tests.engine.columns.frames import bay, checks, frame, joints, stated, storey, structure, unmet


@cache
def shaking(acceleration=0.15, detailing="special"):
    spectrum = TabulatedSpectrum(
        spectrum=((0, acceleration), (9, acceleration)), detailing=detailing
    )
    options = EarthquakeOptions(spectrum, p_delta=False)
    return analyse_earthquake(frame()[0], get_code("aci318-19"), options).actions


def test_the_settings_come_before_the_analysis():
    cases = [
        structure(frame()),
        structure(frame(), behaviour_factor=3),
        structure(frame(), earthquake=shaking()),
        structure(frame(), earthquake=shaking(), ductility="intermediate"),
    ]
    found = [ductility_of(storey(each)) for each in cases]
    assert found == ["ordinary", "special", "special", "intermediate"]


@pytest.mark.parametrize(
    ("code", "ductility", "ratio"),
    [
        # A core of 420 mm in 500: Ag/Ach − 1 = 0.4172, and f'c/fyt = 1/15.
        ("aci318-19", "special", 0.3 * 0.4172 / 15),
        ("ntc-bc", "special", 0.3 * 0.4172 / 15),
        ("e060", "special", 0.3 * 0.4172 / 15),
        ("nsr10", "intermediate", 0.2 * 0.4172 / 15),
    ],
)
def test_hoops_confine_the_core(code, ductility, ratio):
    cage = stated(12, 20, 10, 150, legs=4)
    weak = checks(structure(frame(), code, cage=cage, ductility=ductility))
    widest = 4 * 78.54e-6 / (0.42 * ratio)
    check = weak["column_ties:confinement"]
    assert (check.capacity, check.status) == (approx(widest, rel=3e-3), "fail")
    loaded = structure(frame(), code, ductility=ductility)
    ties = design_of(storey(loaded)).ties
    assert min(ties.set.legs) * ties.set.layout.tie.area >= ratio * 0.42 * ties.end_spacing
    assert unmet(checks(loaded)) == {}


def test_a_small_column_fails_a_special_frame():
    found = checks(structure(bay(side=0.25, height=6.0), ductility="special"))
    assert found["column_size:ductile_side"].status == "fail"


def test_eurocode_says_that_it_has_no_rules_for_ductile_frames():
    found = checks(structure(frame(), "ec2", ductility="special"))
    assert unmet(found) == {"analysis:ductile": "not_checked"}


def test_capacity_shear_of_a_column():
    """Eight bars of 25 mm in 500 x 500, 62.5 mm to their centres, with no axial load: c = 85 mm,
    and Mn = 618.5·0.4375 + 412.3·0.25 − 200·0.0625 − 831·0.035 = 332 kN·m. 200 kN adds 36."""
    cage = stated(8, 25, 10, 100)
    check = checks(structure(frame(), "nsr10", cage=cage, ductility="intermediate"))["column_shear"]
    axial = storey(structure(frame(), "nsr10")).forces.axial.max()
    assert check.demand == approx(2 * (332 + 0.18 * axial) / 2.5, rel=0.03)


def test_the_analysis_caps_the_shear_of_an_intermediate_frame():
    loaded = storey(structure(frame(), earthquake=shaking(0.05, "intermediate")))
    forces = loaded.forces
    expected = np.abs(forces.shear + 2 * forces.sway_shear).max()
    assert design_of(loaded).shear.shear.max() == approx(expected, rel=0.03)


def test_sway_magnifies_the_earthquakes_moments():
    """Q = 0.3 gives δs = 1.43, within NTC's 1.5 and over ACI's 1.4."""
    unstable = replace(shaking(), stability=(0.3, 0.3))
    check = checks(structure(frame(), "ntc-bc", unstable))["stability:earthquake"]
    assert (check.demand, check.status) == (approx(1 / 0.7), "pass")
    loaded = structure(frame(), earthquake=unstable)
    assert checks(loaded)["stability:earthquake"].status == "fail"
    forces = storey(loaded).forces
    expected = np.abs(forces.foot + (1 / 0.7 - 1) * forces.sway_foot).max()
    assert np.abs(design_of(storey(loaded)).column.forces.foot).max() == approx(expected, rel=0.02)


def test_ntc_gives_every_flat_slab_column_the_factor_of_its_optional_procedure():
    assert design_of(storey(structure(bay(), "ntc-bc"))).column.frame is None
    options = EarthquakeOptions(TabulatedSpectrum(spectrum=((0, 0.4), (9, 0.4))), p_delta=False)
    earthquake = analyse_earthquake(bay()[0], get_code("ntc-bc"), options).actions
    loaded = structure(bay(), "ntc-bc", earthquake)
    check = checks(loaded)["axial_flexure"]
    sets = storey(loaded).forces
    assert "E" in check.combination
    assert check.values["FR"].value == approx(0.6)
    assert np.abs(sets.axial - sets.weight - check.values["Pu"].value).min() < 1e-6
    designed = design_of(storey(loaded))
    nominal = designed.column.nominal_surface(designed.layout)
    load = [check.values[name].value for name in ("Pu", "Mux", "Muy")]
    assert check.ratio == approx(nominal.ratio(load)[0] / 0.6, rel=1e-3)


def test_joint_shear_by_hand():
    """An edge joint along its two beams, which cover no face: 1.2·0.85·√28·500·500 N."""
    loaded = structure(frame(), ductility="special")
    check = joints(loaded)["C1-0", "1"]["joint_shear:x"]
    left, right = (end for beam, end in ends_at(storey(loaded, "C1-0")) if beam.axis == 0)
    assert check.capacity == approx(1.2 * 0.85 * math.sqrt(28) * 250)
    assert check.values["T"].value == approx(1.25 * 420e3 * (left.steel[0] + right.steel[1]))
    moment = check.values["T"].value * 0.42  # roughly d − a/2
    assert check.values["Vcol"].value == approx(moment / 3.0, rel=0.03)


def test_columns_are_designed_stronger_than_beams_and_weak_ones_fail():
    strong = joints(structure(frame(0.3), "nsr10", ductility="intermediate"))
    weak = joints(structure(frame(0.3), "nsr10", cage=stated(8, 12), ductility="intermediate"))
    assert strong["C1-0", "1"]["strong_column:x"].status == "pass"
    assert weak["C1-0", "1"]["strong_column:x"].status == "fail"
    assert not any(key.startswith("strong") for key in weak["C0-0", "2"])  # a light roof joint


def test_a_hook_needs_room_in_the_column():
    """420·db/(5.4·√28) = 14.7·db, against 300 less the cover and the hoop."""
    loaded = structure(frame(0.3), ductility="special")
    check = next(c for c in joints(loaded)["C0-0", "1"].values() if c.kind == "joint_anchorage")
    bar = max(end.bars[1] for _, end in ends_at(storey(loaded)))
    assert check.demand == approx(14.7 * bar, rel=1e-3)
    assert check.capacity == approx(0.26 - design_of(storey(loaded)).layout.tie.diameter)


def test_beams_are_told_what_a_ductile_frame_adds():
    loaded = structure(frame(), ductility="special")
    found = joints(loaded)["C0-0", "1"]
    hoops = found["frame_beam_hoops:1"]
    assert (hoops.capacity, hoops.status) == (approx(6 * 0.012), "conditional")
    # Half of a triangle of slab, 6.25 m² at 8.5 kPa, and 2.25 m of its web and its own top: 37 kN.
    beam = ends_at(storey(loaded))[0][0]
    assert 25 < gravity_shear(storey(loaded), beam.actions, beam.end) < 50


def test_an_ordinary_joint_is_checked_only_where_the_code_asks():
    assert joints(structure(frame(), "e060")) == {}
    found = joints(structure(frame(), "ntc-bc"))["C0-0", "1"]
    # 4.5·0.8·√(0.8·285.5)·40·50 kgf.
    assert [check.capacity for check in found.values()] == approx([1067.1], rel=1e-3)
