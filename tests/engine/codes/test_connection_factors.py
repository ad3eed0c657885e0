"""Each factor and limit of the rules for connections where it governs, by hand."""

from dataclasses import replace

import pytest
from pytest import approx

from slabengine.codes import get_code
from slabengine.codes.rules.connections.requirements import System
from slabengine.codes.rules.connections.terms import CriticalSection, Tributary
from slabengine.model import Concrete, Prestress, Seismic, Steel
from slabengine.model.seismic import Joint, LateralSystem
from slabengine.units import KGF, KGF_CM2, MPA

C25, C100 = Concrete(25 * MPA), Concrete(100 * MPA)
K400, K900 = Concrete(400 * KGF_CM2), Concrete(900 * KGF_CM2)
SECTION = CriticalSection(b0=2.4, d=0.2, concrete=C25)
FLAT = System(flat=True, bays=(3, 3))


def rules(code):
    return get_code(code).connections


def limit(code, name, seismic, system=FLAT):
    (found,) = [each for each in rules(code).system_limits(seismic, system) if each.name == name]
    return found


@pytest.mark.parametrize(
    ("code", "reach"), [("aci318-19", 4), ("aci318-11", 10), ("nsr98", 10), ("ntc-bc", 10)]
)
def test_openings_count_within_so_many_thicknesses(code, reach):
    assert rules(code).opening_reach == reach


@pytest.mark.parametrize(("code", "concrete", "outer", "most"), [
    ("aci318-11", C100, 0.33 * 8.3 * MPA, 0.58 * 8.3 * MPA),  # 11.11.4.8, 11.1.2
    ("nsr98", C100, 8.3 / 3 * MPA, 0.6 * 8.3 * MPA),  # C.11.12.4.8
    ("e060", K900, 1.06 * 26.4 * KGF_CM2, 1.85 * 26.4 * KGF_CM2),
])  # fmt: skip
def test_shearheads_in_strong_concrete(code, concrete, outer, most):
    rule = rules(code).shearhead_rule(concrete)
    assert (rule.outer, rule.vn_max) == approx((outer, most))


def test_e060_limits_the_root_of_fc():
    strength = rules("e060").vc_two_way(replace(SECTION, concrete=K900))
    assert strength.stress / KGF_CM2 == approx(1.06 * 26.4)  # Anexo II, 11.1.2


@pytest.mark.parametrize(("x", "y", "vc"), [
    (3.5, 3.5, 0.29 * 5 + 0.3 * 3.5), (0.9, 2.1, 0.29 * 5 + 0.3 * 1.5),
    (4.0, 4.0, 5 / 3), (3.6, 1.0, 5 / 3), (0.8, 2.0, 5 / 3),
])  # fmt: skip
def test_nsr_returns_to_the_plain_formula_outside_the_range_of_fpc(x, y, vc):
    section = replace(SECTION, prestress=Prestress(x * MPA, y * MPA))  # C.11.12.2.2(c)
    assert rules("nsr98").concrete_strength(section).stress / MPA == approx(vc)


@pytest.mark.parametrize(("code", "kind", "expected"), [
    ("aci318-19", "studs", {"gap": 0.4, "least_stress": 0.17 * 5 * MPA}),  # 8.7.7, 22.6.8.3
    ("aci318-19", "stirrups", {"gap": 0.4, "thickest": 0.0125, "highest_fy": 420 * MPA}),
    ("aci318-19", "stirrups", {"efficiency": 1.0}),
    ("nsr98", "stirrups", {"gap": 0.4, "least_stress": MPA / 3}),
    ("cscr-mlp", "studs", {"highest_fy": 4200 * KGF_CM2}),
    ("ntc-bc", "stirrups", {"gap": 0.2, "highest_fy": 4200 * KGF_CM2, "efficiency": 0.85}),
])  # fmt: skip
def test_limits_on_shear_steel(code, kind, expected):
    rule = rules(code).steel_rule(kind, SECTION, 2 * MPA)
    assert {name: getattr(rule, name) for name in expected} == approx(expected)


def test_stirrups_need_a_depth_of_150_mm():
    found = [
        rules("aci318-19").steel_rule("stirrups", replace(SECTION, d=d), 0) for d in (0.14, 0.15)
    ]
    assert [rule is not None for rule in found] == [False, True]  # 22.6.7.1


def test_aci_counts_all_of_vc_at_a_square_support():
    assert (rules("aci318-19").concrete_share, SECTION.beta) == (1, 1)


@pytest.mark.parametrize(("gamma", "shear", "most"), [(0.9, 0.4, 1.0), (0.6, 0.45, 0.6)])
def test_the_raised_gamma_f_of_an_interior_column(gamma, shear, most):
    assert rules("aci318-19").raised_gamma_f(gamma, "interior", False, shear) == most


@pytest.mark.parametrize(("toward_edge", "strain"), [(True, 0.0051), (False, 0.0101)])
def test_the_strain_that_a_raised_gamma_f_needs(toward_edge, strain):
    assert rules("aci318-19").raised_strain(Steel(), toward_edge) == approx(strain)  # 8.4.2.2.4


def test_least_top_steel_starts_at_the_one_way_strength():
    """8.6.1.2: 0.75·0.17·5 = 0.6375 MPa."""
    needs = [rules("aci318-19").punching_minimum(SECTION, v * MPA, 1, 420e3) for v in (0.63, 0.64)]
    assert [need is not None for need in needs] == [False, True]


@pytest.mark.parametrize(("surface", "fc", "most"), [
    ("rough", 20, 4.0), ("rough", 120, 11.0), ("smooth", 20, 4.0),
])  # fmt: skip
def test_limits_on_shear_friction(surface, fc, most):
    joint = Joint("joint", (0, 0), (1, 0), surface)  # Table 22.9.4.4
    assert rules("aci318-19").friction_limit(joint, fc * MPA) / MPA == approx(most)


@pytest.mark.parametrize(("code", "fy"), [("aci318-19", 420 * MPA), ("ntc-bc", 4200 * KGF_CM2)])
def test_the_highest_fy_in_shear_friction(code, fy):
    assert rules(code).friction_fy(Steel(600 * MPA)) == approx(fy)


def test_the_drift_rules():
    """ACI 318-19 18.14.5, and CSCR-2010 8.11.1(b), 8.11.9.2 and [8-38]."""
    aci, cscr = rules("aci318-19"), rules("cscr-mlp")
    rule, unbonded = aci.drift_rule(None), aci.drift_rule(Prestress(MPA, MPA))
    assert (rule.factor, rule.phi, rule.dead, rule.live, rule.reach) == (1, 0.75, 1.2, 1, 4)
    assert (unbonded.limit(0.4), unbonded.limit(0.9)) == approx((0.02, 0.01))
    assert aci.drift_steel(C25) == approx(0.29 * 5 * MPA)
    assert cscr.drift_rule(None).factor == 1.5
    assert cscr.least_steel(K400) == approx((0.93 * 20 * KGF_CM2, 4))


@pytest.mark.parametrize(("system", "severe", "normal"), [
    ("frame", 0.0125, 0.020), ("dual", 0.0125, 0.018), ("wall", 0.010, 0.010),
    ("cantilever", 0.0125, 0.020), ("other", 0.0065, 0.010),
])  # fmt: skip
def test_cscr_table_7_2(system, severe, normal):
    for category, drift, most in (("A", 0.001, severe), ("D", 0.001, normal), (None, 0.03, normal)):
        seismic = Seismic(drift, system=LateralSystem(system), category=category)
        assert limit("cscr-mlp", "storey", seismic).capacity == most


@pytest.mark.parametrize(("joint", "limits"), [
    ("one_way", (0.010, 0.015, 0.015, 0.020)), ("straight", (0.003, 0.007, 0.007, 0.0125)),
])  # fmt: skip
def test_cscr_tables_8_2_and_8_3(joint, limits):
    found = [rules("cscr-mlp").coupling_limit(joint, ratio)[1] for ratio in (10, 11, 15, 16)]
    assert found == list(limits)


def test_cscr_integrity_steel_at_the_end_of_a_wall():
    slab = Tributary((6, 6), 7.0, 12.0, "interior", False, wall_end=True)  # 8.11.9.3
    area = rules("cscr-mlp").integrity_steel(slab, 420 * MPA).area
    assert area == approx(2 / 3 * 0.5 * 14 * 36 / (0.9 * 420e3))


def test_limits_on_buildings_with_flat_slabs():
    walls = Seismic(0.004, system=LateralSystem.WALL, height=30, storeys=4, wall_share=0.9)
    assert limit("cscr-mlp", "height", walls).capacity == 48  # 4.2.6
    assert limit("e060", "storeys", walls).capacity == 5  # 21.8.2
    assert limit("e060", "wall_share", walls).demand == 0.8
    assert limit("ntc-bc", "storey", walls, replace(FLAT, prestressed=True)).capacity == 0.006


@pytest.mark.parametrize(("height", "bays", "share", "factor", "most"), [
    (20, 3, 0.0, 3, 3), (21, 3, 0.0, 3, 2), (20, 2, 0.7, 3, 2), (40, 2, 0.75, 3, 3),
    # With walls of unknown share, only a Q over 2 and up to 3 is in doubt.
    (40, 2, None, 2, 2), (40, 2, None, 2.2, None), (40, 2, None, 3.5, 2),
])  # fmt: skip
def test_the_behaviour_factor_of_ntc_8_2(height, bays, share, factor, most):
    seismic = Seismic(
        system=LateralSystem.WALL, height=height, wall_share=share, behaviour_factor=factor
    )
    system = System(flat=True, bays=(bays, 4))
    assert limit("ntc-bc", "behaviour_factor", seismic, system).capacity == most


def test_ntc_factors():
    ntc = rules("ntc-bc")
    assert (ntc.phi(), ntc.phi(seismic=True)) == (0.8, 0.7)  # 2.5.9.3
    assert (ntc.negligible_moment, ntc.reinforced_span_share) == (0.2, 0.25)  # 2.5.9.2, 2.5.9.4
    assert ntc.seismic_band_shares(toward_edge=True)[1:] == (1.0, 0.6)  # 8.5
    assert ntc.seismic_band_shares(toward_edge=False)[1:] == (0.5, 0.6)
    assert ntc.thickest_bar(0.4)[1] == approx(0.02)  # 8.2(b)


@pytest.mark.parametrize(("weight", "halved"), [(2400, False), (1800, True)])
def test_ntc_prints_the_formula_that_it_uses(weight, halved):
    section = replace(SECTION, concrete=Concrete(25 * MPA, weight * KGF), beta=4.0)
    strength = rules("ntc-bc").vc_two_way(section)
    assert strength.values["γ"].value == 0.25
    assert ("0.5·√fc*" in strength.formula) == halved
