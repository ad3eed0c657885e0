"""Precast floors: the checks of the units, their bearings and their toppings.

The PCI figures are recalled, and were not checked against its manuals. They are regression values
that agree with a hand calculation, and not published ones.
"""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from shapely import box

from slabengine.checks.precast.section import PretensionedUnit
from slabengine.checks.precast.supplier import allowed_load
from slabengine.codes import CODE_IDS, get_code
from slabengine.model import (
    AreaLoad,
    Concrete,
    Steel,
)
from slabengine.model.precast import Precast, Pretensioning, UnitSection
from slabengine.pipeline import check_floor
from slabengine.units import FOOT, INCH, KGF_CM2, KIP, MPA, PSF
from tests.engine.precast.floors import KSI, PCI, PCI_CONCRETE, PLAIN, PLANKS, WU, of_kind, on_walls


def test_the_pci_plank_has_its_strength():
    unit = PretensionedUnit(PCI, PCI_CONCRETE, Steel(), get_code("aci318-11"))
    strength = unit.strength(np.array([5.0]))
    assert strength.fps.value / KSI == approx(257.6, rel=2e-3)
    assert strength.moment[0] / (KIP * INCH) == approx(920, rel=3e-3)


def test_the_pci_plank_with_a_topping_has_its_section():
    topped = replace(PCI, topping=2 * INCH, topping_concrete=Concrete(3 * KSI))
    section = PretensionedUnit(topped, PCI_CONCRETE, Steel(), get_code("aci318-19")).composite
    assert section.centroid / INCH == approx(5.24, rel=3e-3)
    assert section.inertia / INCH**4 == approx(2307, rel=3e-3)


def test_a_10dt24_has_the_stresses_of_its_section():
    """P/A + P·e/S, with A 449 in², yb 17.77 in and I 22,469 in⁴, for 200 kip at 4 in."""
    shape = UnitSection(449 * INCH**2, 22_469 * INCH**4, 17.77 * INCH, 7.5 * INCH, 2 * INCH)
    tee = Precast(
        "double_tee", 24 * INCH, 0, 10 * FOOT, section=shape, strands=Pretensioning(8, 4 * INCH)
    )
    unit = PretensionedUnit(tee, PCI_CONCRETE, Steel(), get_code("aci318-19"))
    assert unit.prestress(200 * KIP, 0.0) / KSI == approx(200 / 449 + 200 * 13.77 * 17.77 / 22_469)


def test_strands_have_no_force_at_the_end_and_fse_at_the_transfer_length():
    unit = PretensionedUnit(PCI, PCI_CONCRETE, Steel(), get_code("aci318-19"))
    strength = unit.strength(np.array([0.0, 25 * INCH]))
    assert strength.force / KIP == approx([0.0, 0.612 * 0.7 * 270 * 0.85])
    assert strength.phi == approx([0.75, 0.75])


@pytest.mark.parametrize(("live", "status"), [(50, "pass"), (70, "fail")])
def test_the_pci_plank_on_a_span_of_30_ft(live, status):
    """Mu = (1.2·D + 1.6·L)·3·30²/8 is 681 kip·in, and 957 under the heavier loads."""
    loads = (AreaLoad((20 if status == "pass" else 50) * PSF, live * PSF),)
    floor = on_walls(PCI, 30 * FOOT + 0.1, loads=loads, concrete=PCI_CONCRETE)
    result = check_floor(floor)
    (flexure,) = (check for check in result.checks if check.key == "precast_flexure:U1")
    wu = 1.2 * (53.5 + loads[0].dead / PSF) + 1.6 * live
    assert flexure.demand / (KIP * INCH) == approx(wu * 3 * 900 / 8 * 12 / 1000, rel=1e-3)
    assert flexure.status == status
    # P·e·l²/(8·E·I), with P 98.3 kip and e 2.89 in
    camber = 98.3 * 2.89 * 360**2 / (8 * 4700 * (5 * KSI / MPA) ** 0.5 * MPA / KSI * 1224.5)
    if status == "pass":
        found = of_kind(result, "precast_deflection")[0].details["camber_mm"]
        assert found == approx(camber * 25.4, rel=5e-3)


def test_web_shear_at_the_end_of_a_short_plank():
    """At h/2 + 25 mm the strands have 126.6/635 of 437.3 kN: fpc 0.877 MPa."""
    floor = on_walls(PCI, 3.0, loads=(AreaLoad(0, 30),), concrete=PCI_CONCRETE)
    (shear,) = of_kind(check_floor(floor), "precast_shear")
    v_cw = (0.29 * 34.47**0.5 + 0.3 * 0.877) * 266.7 * 177.8 / 1000
    assert shear.capacity == approx(0.75 * v_cw, rel=2e-3)


def test_a_slab_cast_on_planks_has_the_shear_between_them_checked():
    """One way between walls 4 m apart: w·(1.9 − d) at d from a face, over d."""
    planks = Precast("lattice", 0.05, 1.2, topping=0.15)
    plain = on_walls(span=4.0)
    floor = replace(plain, regions=(replace(plain.regions[0], precast=None, planks=planks),))
    (check,) = of_kind(check_floor(floor, method="fem", mesh_size=0.6), "interface_shear")
    d, load = 0.2 - floor.cover - floor.bar, 1.2 * (1 + 0.2 * PLAIN.unit_weight) + 3.2
    assert check.demand == approx(load * (1.9 - d) / d, rel=0.08)
    assert (check.status, check.capacity) == ("conditional", approx(0.75 * 0.55 * MPA))


@pytest.mark.parametrize(
    ("seat", "single", "status"),
    [
        (0.06, True, "pass"),
        (0.04, True, "fail"),
        (0.04, False, "conditional"),
        (0, True, "conditional"),
    ],
)
def test_bearing_length(seat, single, status):
    units = replace(PLANKS, plan=box(0.1 - seat, 0, 5.9 + seat, 6), single=single)
    checks = of_kind(check_floor(on_walls(units)), "precast_bearing")
    assert [(check.demand, check.status) for check in checks] == [(approx(0.05), status)] * 2


@pytest.mark.parametrize(
    ("code", "rough", "ties", "stress"),
    [
        ("aci318-19", True, 0.0, 0.75 * 0.55 * MPA),
        ("aci318-19", True, 0.002, 0.75 * (1.8 + 0.6 * 0.002 * 420) * MPA),
        ("aci318-19", False, 0.0, 0.0),
        ("ntc-bc", True, 0.0, 0.8 * 3 * KGF_CM2),
        ("ntc-bc", False, 0.001, 0.8 * 6 * KGF_CM2),
        ("ntc-bc", True, 0.001, 0.8 * 25 * KGF_CM2),
    ],
)
def test_strength_under_a_topping(code, rough, ties, stress):
    assert get_code(code).precast.interface_stress(PLANKS, rough, ties, Steel()).value == approx(
        stress
    )


@pytest.mark.parametrize(
    ("surface", "status"),
    [({}, "conditional"), ({"rough": True}, "pass"), ({"rough": False, "ties": 0.0}, "fail")],
)
def test_a_surface_that_is_not_stated_is_a_condition(surface, status):
    result = check_floor(on_walls(replace(PLANKS, topping=0.05, **surface)))
    (check,) = of_kind(result, "interface_shear")
    assert check.demand == approx((WU + 1.2 * 0.05 * 23.536) * 2.9 / 0.2, rel=1e-3)
    assert check.status == status


@pytest.mark.parametrize(
    ("topping", "span", "status"),
    [(0.04, 5.0, "pass"), (0.05, 7.0, "fail"), (0, 5.0, "conditional")],
)
def test_the_topping_of_the_ntc(topping, span, status):
    result = check_floor(on_walls(replace(PLANKS, topping=topping), span), "ntc-bc")
    assert of_kind(result, "precast_topping")[0].status == status


def test_a_load_table():
    table = ((5.0, 9.0), (7.0, 2.0))
    assert allowed_load(table, 6.0) == approx((9 * 25 + 2 * 49) / 2 / 36)
    for span, status in ((6.0, "pass"), (7.0, "fail"), (7.5, "fail")):
        assert check_floor(on_walls(replace(PLANKS, load_table=table), span)).status == status


@pytest.mark.parametrize("code", CODE_IDS)
def test_every_code_answers_or_says_that_it_cannot(code):
    units = replace(PCI, topping=0.06, rough=True)
    result = check_floor(on_walls(units, concrete=PCI_CONCRETE), code)
    assert not of_kind(result, "fault") and not of_kind(result, "analysis")
    assert of_kind(result, "precast_bearing")[0].status == "pass"
    assert of_kind(result, "precast_flexure")[0].status in ("pass", "not_checked")
