"""Columns too slender for magnified moments, against the secant formula and OpenSees."""

import math

import numpy as np
import pytest
from pytest import approx
from shapely import box

from slabengine.codes import CODE_IDS, get_code
from slabengine.columns.design import design_of
from slabengine.earthquake import analyse_earthquake
from slabengine.earthquake.codes.table import TabulatedSpectrum
from slabengine.earthquake.options import EarthquakeOptions
from slabengine.interaction import ReinforcedSection, SectionLaw
from slabengine.interaction.curvature import end_moments, moment_curvature
from tests.engine.columns.frames import bay, checks, stated, structure, unmet
from tests.engine.columns.test_columns import by_key, post

# 200 mm square, with four bars of 200 mm² at 60 mm from its axes.
BARS = tuple((x, y, 2e-4) for x in (-0.06, 0.06) for y in (-0.06, 0.06))
SECTION = ReinforcedSection(box(-0.1, -0.1, 0.1, 0.1), BARS)
LAW = SectionLaw(24e3, 0.85, 420e3, 200e6)
THIN = box(0, 0, 0.2, 0.2)


def at_mid_height(axial, moment, length, creep):
    loads, way = (np.array([axial]), np.array([creep])), np.array([1.0, 0.0])
    (curvatures,), (moments,) = moment_curvature(SECTION, LAW, 25e6, way, *loads)
    ends = end_moments(curvatures, moments, axial, length)
    return np.interp(moment, np.maximum.accumulate(ends), moments), ends.max()


def test_an_uncracked_column_follows_the_secant_formula():
    """Under 100 kN: 940.8·(2u − u²) + 320·u = 100 gives u = ε/0.002 = 0.04634.

    EI = 24e6·(1 − u)·(1.3333e-4 − 2.88e-6) + 200e6·2.88e-6 = 3562 kN·m².
    """
    expected = 0.5 / math.cos(12.0 / 2 * math.sqrt(100 / 3562))
    assert at_mid_height(100.0, 0.5, 12.0, 0.0)[0] == approx(expected, rel=5e-3)


def test_past_eulers_load_it_stands_no_moment():
    """π²·3562/100 kN is (18.75 m)²."""
    assert at_mid_height(100.0, 0.0, 18.3, 0.0)[1] > 0.01
    assert at_mid_height(100.0, 0.0, 19.2, 0.0)[1] < 1e-6


def by_opensees(axial, moment, length, creep):
    """Sixteen fibre elements that turn with their chords, loaded in proportion."""
    ops = pytest.importorskip("opensees.openseespy", reason="OpenSees is not installed")
    model, count = ops.Model(ndm=2, ndf=3), 16
    for node in range(count + 1):
        model.node(node + 1, 0.0, length * node / count)
    model.fix(1, 1, 1, 0)
    model.fix(count + 1, 1, 0, 0)
    model.uniaxialMaterial("Concrete01", 1, -24e3, -0.002 * (1 + creep), -24e3, -0.1)
    model.uniaxialMaterial("Steel01", 2, 420e3, 200e6, 1e-6)
    model.section("Fiber", 1)
    for y in np.linspace(-0.0975, 0.0975, 40).tolist():
        model.fiber(y, 0.0, 0.001 - 2e-4 * (abs(abs(y) - 0.06) < 0.003), 1, section=1)
    for y in (-0.06, 0.06):
        model.fiber(y, 0.0, 4e-4, 2, section=1)
    model.geomTransf("Corotational", 1)
    for each in range(1, count + 1):
        model.element("forceBeamColumn", each, each, each + 1, 3, 1, 1)
    model.pattern("Plain", 1, "Linear")
    model.load(count + 1, 0.0, -axial, moment, pattern=1)
    model.load(1, 0.0, 0.0, -moment, pattern=1)
    model.test("NormDispIncr", 1e-9, 50)
    model.algorithm("Newton")
    model.integrator("LoadControl", 0.025)
    model.analysis("Static")
    assert model.analyze(40) == 0
    return moment + axial * abs(model.nodeDisp(count // 2 + 1, 1))


@pytest.mark.slow
@pytest.mark.parametrize(
    "case", [(100.0, 4.0, 7.0, 0.0), (60.0, 6.0, 7.0, 2.0), (110.0, 2.5, 7.0, 2.0)]
)
def test_a_cracked_column_with_creep_agrees_with_opensees(case):
    assert at_mid_height(*case)[0] == approx(by_opensees(*case), rel=0.015)


@pytest.mark.parametrize("code", CODE_IDS)
def test_a_very_slender_column_gets_a_verdict(code):
    """k·lu/r = 0.8745·9.5/0.0577 = 144. Euler's load with no creep or cracks is 480 kN."""
    light, heavy = (by_key(post(THIN, dead, 9.5, code, stated(4, 20))) for dead in (5, 400))
    assert "not_checked" not in {*unmet(light).values(), *unmet(heavy).values()}
    barred = {"slenderness:ratio"} if code == "e060" else set()  # 10.11.5
    assert {key for key in unmet(light) if key.startswith(("slenderness", "axial"))} == barred
    assert unmet(heavy)["slenderness:analysis_x"] == "fail"


def test_design_adds_the_steel_that_keeps_it_standing():
    light, heavy = (design_of(post(box(0, 0, 0.3, 0.3), d, 11.0, "ntc-bc")) for d in (50, 200))
    assert light.layout.area < heavy.layout.area and heavy.ratio <= 1
    weak = by_key(post(box(0, 0, 0.3, 0.3), 200, 11.0, "ntc-bc", stated(4, 18)))
    assert unmet(weak)["slenderness:analysis_x"] == "fail"


@pytest.mark.parametrize(
    ("code", "limit", "clause"),
    [("aci318-19", 1 - 1 / 1.4, "ACI"), ("nsr10", 1 - 1 / 1.4, "NSR-10"), ("e060", 0.6, "E.060")],
)
def test_a_storeys_stability_is_held_to_its_own_codes_limit(code, limit, clause):
    check = checks(structure(bay(), code))["stability"]
    assert check.capacity == approx(limit) and check.clause.startswith(clause)


@pytest.mark.parametrize("p_delta", [False, True])
def test_ntc_wants_a_second_order_analysis_of_a_slender_column_that_sways(p_delta):
    """1.4.2.2(b): k·lu/r is 1.17·7.6/0.0866 = 103 or more, with ψ = 1 at the foot. Braced, 60."""
    solution = bay(side=0.3, height=8.0, span=9.0, thickness=0.4)
    spectrum = TabulatedSpectrum(spectrum=((0, 0.02), (9, 0.02)))
    options = EarthquakeOptions(spectrum, p_delta=p_delta)
    earthquake = analyse_earthquake(solution[0], get_code("ntc-bc"), options).actions
    found = unmet(checks(structure(solution, "ntc-bc", earthquake)))
    assert found.get("stability:slenderness") == (None if p_delta else "not_checked")
