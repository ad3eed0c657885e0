"""Each seismic code's spectrum, base shear, scaling and drift, by hand."""

from dataclasses import replace

import pytest
from pytest import approx

from slabengine.earthquake import SEISMIC_CODES
from slabengine.earthquake.rules import (
    EXTREME,
    IRREGULAR,
    Bracing,
    Regularity,
    height_exponent,
    torsion_amplifier,
)
from slabengine.model.seismic import LateralSystem
from tests.plugin.earthquake.pavilion import (
    HEIGHT,
    LIVE_LOAD,
    WEIGHT,
    WIDTH,
    K,
    checks_of,
    period,
    shaken,
    storey,
)

FRAME = Bracing(LateralSystem.FRAME, height=30, storeys=10, period=2.0, sway_period=2.0)
WALLS = replace(FRAME, system=LateralSystem.WALL, wall_share=0.9)
REGULAR = Regularity()
NSR10 = {"aa": 0.25, "av": 0.25, "soil": "D"}  # Fa 1.3, Fv 1.9: Aa·Fa = 0.325, Av·Fv = 0.475
LIMA = {"zone": 4, "soil": "S2"}


def code(name, **site):
    return SEISMIC_CODES[name](**site)


@pytest.mark.parametrize(
    ("name", "site", "expected"),
    [
        # 2.5 × 0.325; 1.2 × 0.475/1; 1.2 × 0.475 × 4.56/6², and all × 1.25.
        ("nsr10", NSR10 | {"group": "III"}, {0.05: 1.015625, 1.0: 0.7125, 6.0: 0.09025}),
        # Z·U·S = 0.45 × 1.3 × 1.05 = 0.61425, with C = 2.5, 2.5 × 0.6/1, 2.5 × 0.6 × 2/4².
        ("e030-2018", LIMA | {"category": "B"}, {0.05: 1.535625, 1: 0.921375, 4: 0.11517188}),
        # Z·U·S = 0.495, with C = 1 + 7.5 × 0.06/0.6, 2.5, 1.5.
        ("e030-2026", LIMA, {0.06: 0.86625, 0.5: 1.2375, 1.0: 0.7425}),
        # Halfway through S2: S = 1.05, TP = 0.5 and TL = 2.25.
        ("e030-2026", LIMA | {"vs30": 450}, {1.0: 0.4725 * 1.25, 3.0: 0.4725 * 0.3125}),
        # T0 = 0.12 s: 0.4 + 0.6 × 0.5; SDS; 0.6/2; 0.6 × 4/5².
        ("asce7-16", {"sds": 1, "sd1": 0.6, "tl": 4}, {0.06: 0.7, 0.3: 1, 2: 0.3, 5: 0.096}),
        ("table", {"spectrum": ((0.1, 0.2), (1.1, 0.1))}, {0: 0.2, 0.6: 0.15, 9: 0.1}),
    ],
)
def test_spectra(name, site, expected):
    assert {t: code(name, **site).acceleration(t) for t in expected} == approx(expected)


def test_nsr10_lets_only_higher_modes_fall_below_the_plateau():
    t0 = 0.1 * 0.475 / 0.325
    assert code("nsr10", **NSR10).acceleration(t0 / 2, fundamental=False) == approx(0.8125 * 0.7)


def test_nsr10_base_shear_and_reduction():
    nsr10 = code("nsr10", **NSR10)
    capped = 1.2 * 0.047 * 30**0.9  # Cu = 1.75 − 0.57 is under 1.2
    assert nsr10.static_coefficient(FRAME, 7) == approx(0.57 / capped / 7)
    assert nsr10.static_period(WALLS) == approx(1.2 * 0.049 * 30**0.75)
    both = Regularity({"torsional_irregularity": EXTREME, "soft_storey": IRREGULAR})
    assert nsr10.reduction(FRAME, both) == approx(7 * 0.8 * 0.9 * 0.75)
    assert (nsr10.least_share(REGULAR), nsr10.least_share(both)) == (0.8, 0.9)
    assert nsr10.reduction(replace(WALLS, bearing_walls=True), REGULAR) == 5
    assert not nsr10.slab_bends([FRAME, WALLS]) and nsr10.slab_bends([FRAME, FRAME])


def test_nsr10_limits_on_slab_column_systems():
    slabs = replace(FRAME, system=LateralSystem.SLAB_COLUMN, flat=True)
    cali, bogota = code("nsr10", **NSR10), code("nsr10", aa=0.15, av=0.2, soil="D")
    assert cali.tallest(slabs)[0] == cali.tallest(replace(WALLS, flat=True))[0] == 0
    assert (bogota.tallest(slabs), bogota.basic_reduction(slabs)) == (
        (15, "NSR-10 Table A.3-3"),
        2.5,
    )
    assert bogota.tallest(replace(WALLS, flat=True))[0] == 18


def test_e030_keeps_the_least_c_over_r_out_of_drifts():
    e030 = code("e030-2018", **LIMA)
    tall = replace(FRAME, sway_period=3 / 0.85)  # C = 2.5 × 0.6 × 2/9, and C/R = 0.0417
    assert e030.static_coefficient(tall, 8) == approx(0.4725 * 0.11)
    assert e030.drift_coefficient(tall, REGULAR, 8, modal=False) == approx(0.4725 / 24)
    both = Regularity({"torsional_irregularity": IRREGULAR, "mass_irregularity": IRREGULAR})
    assert e030.reduction(WALLS, both) == approx(6 * 0.75 * 0.9)
    assert e030.inelastic_factor(WALLS, both, 4.05) == approx(0.85 * 4.05)


def test_e030_restricts_irregularity_by_use_and_zone():
    def forbids(grade, **site):
        return code("e030-2026", soil="S1", **site).forbids("soft_storey", grade, FRAME)

    assert forbids(IRREGULAR, zone=2, category="A") and not forbids(IRREGULAR, zone=4)
    assert forbids(EXTREME, zone=2) and not forbids(EXTREME, zone=1)


def test_asce7_least_base_shears():
    tall = replace(FRAME, height=120, period=5.0)  # Cu·Ta = 4.85 s
    assert code("asce7-16", sds=1, sd1=0.5).static_coefficient(tall, 8) == approx(0.044)
    near = code("asce7-16", sds=1, sd1=0.5, s1=0.8)
    assert near.static_coefficient(tall, 8) == approx(0.5 * 0.8 / 8)
    assert near.drift_coefficient(tall, REGULAR, 8, modal=True) == approx(0.05)
    assert (near.category, near.tallest(WALLS)[0]) == ("E", approx(48.768))
    assert near.stability_limit(FRAME) == approx(0.5 / 5.5)


def test_common_rules():
    assert [height_exponent(t) for t in (0.3, 1.5, 3)] == [1, 1.5, 2]
    assert [torsion_amplifier(x, 1) for x in (1.1, 1.5, 3)] == approx([1, 1.5625, 3])


HEAVY = 60.0  # kPa, which takes the period beyond every plateau
W = WEIGHT + WIDTH**2 * (HEAVY - 3)
T = period(W)  # 1.04 s


def heavy(**site):
    result = shaken([storey(1, dead=HEAVY)], system="frame", p_delta=False, **site)
    return result.blocks[0].shears[0], checks_of(result, "drift")[0]


def test_nsr10_scales_forces_and_drifts():
    shear, drift = heavy(**NSR10, group="II", redundancy=1)
    static = 0.8125 * 1.1 * W  # Cu·Ta = 0.196 s is on the plateau
    assert (shear.static, shear.modal) == approx((static / 7, 0.57 * 1.1 / T * W / 7))
    assert shear.design == approx(0.8 * static / 7)
    assert (drift.demand, drift.capacity) == approx((0.8 * static / 1.1 / K / HEIGHT, 0.01))
    assert drift.status == "conditional"  # one storey


def test_nsr10_relieves_cracked_sections():
    _, cracked = heavy(**NSR10, stiffness="cracked", factors={"column": 1})
    assert cracked.demand == approx(0.7 * 0.8 * 0.8125 * W / K / HEIGHT)


@pytest.mark.parametrize(("name", "zus"), [("e030-2018", 0.4725), ("e030-2026", 0.495)])
@pytest.mark.parametrize("method", ["modal", "static"])
def test_e030_base_shear_and_drift(name, zus, method):
    shear, drift = heavy(code=name, **LIMA, method=method, plan_factor=0.9)
    weight, r = W + 0.25 * LIVE_LOAD, 8 * 0.9
    modal = zus * 2.5 * 0.6 / period(weight) * weight / r
    static = modal / 0.85
    assert shear.design == approx(0.9 * static if method == "modal" else static)
    unscaled = modal if method == "modal" else static
    assert (drift.demand, drift.capacity) == approx((0.85 * r * unscaled / K / HEIGHT, 0.007))
    assert drift.status == "fail"


def test_asce7_scales_forces_and_not_drifts():
    shear, drift = heavy(sds=1, sd1=0.5, risk_category=3)
    assert (shear.design, shear.force_factor) == approx((1.25 * W / 8, 1.3))  # four columns
    elastic = 0.5 / T * 1.25 / 8 * W / K / HEIGHT
    assert (drift.demand, drift.capacity) == approx((5.5 / 1.25 * elastic, 0.015 / 1.3))


def test_a_table():
    spectrum = [[0, 0.3], [2, 0.1]]
    shear, drift = heavy(spectrum=spectrum, drift_factor=3, drift_limit=0.02)
    assert shear.design == approx((0.3 - 0.1 * T) * W)
    assert (drift.demand, drift.capacity) == approx((3 * shear.design / K / HEIGHT, 0.02))
    assert heavy(spectrum=spectrum)[1].status == "not_checked"  # ACI 318 has no limit


def test_the_static_method_is_refused_where_a_code_does_not_permit_it():
    floors = [storey(number) for number in range(1, 9)]  # 32 m
    for zone, status in ((1, "pass"), (4, "fail")):
        result = shaken(floors, zone=zone, soil="S1", method="static", slab_bending=True)
        assert checks_of(result, "lateral_method")[0].status == status
