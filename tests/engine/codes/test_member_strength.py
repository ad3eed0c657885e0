"""Each code's flexure, shear and torsion, worked by hand in the code's own units."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from slabengine.codes import CODE_IDS, get_code
from slabengine.codes.aci318_19.shear import deep_lever_arm
from slabengine.codes.rules.members import Section, ShearState
from slabengine.codes.rules.members.shear import Tube
from slabengine.model import Concrete, Steel
from slabengine.units import CM, FOOT, INCH, KGF, KGF_CM2, KIP, MM, MPA, PSI, TF

ACI19, ACI11, E060, NSR, CSCR, NTC = (get_code(name).members for name in CODE_IDS[:6])
C28, S420 = Concrete(28 * MPA), Steel(420 * MPA)
C250, S4200 = Concrete(250 * KGF_CM2), Steel(4200 * KGF_CM2)
BEAM = Section(0.3, 0.54, 0.6, C28, S420, kind="beam")
SLAB = Section(1.0, 0.17, 0.2, C28, S420)
MX_BEAM = Section(0.3, 0.55, 0.6, C250, S4200, kind="beam")  # fc* 200, fc'' 170, √fc* 14.142
MX_SLAB = Section(1.0, 0.17, 0.2, C250, S4200)
TUBE = Tube(0.18, 1.8, 0.21 * 0.51, 1.44)  # 300 × 600, stirrups 45 mm in
NO_STEEL = ShearState(0.0)


def close(value):
    return approx(value, rel=2e-3)


@pytest.mark.parametrize(("moment", "area"), [(24.39, 0.96), (29.27, 1.16), (49.25, 1.98)])
def test_structurepoint_column_strip_steel(moment, area):
    strip = Section(84 * INCH, 5.75 * INCH, 7 * INCH, Concrete(4000 * PSI), Steel(60_000 * PSI))
    assert ACI19.required_steel(strip, moment * KIP * FOOT) == approx(area * INCH**2, rel=0.01)
    assert ACI19.minimum_steel(strip, 0.0) == close(1.058 * INCH**2)


def test_rectangular_strength():
    # a = 1500·420/(0.85·28·300) = 88.2 mm; 0.9·630 kN·(540 − 44.1) = 281.2 kN·m
    assert ACI19.moment_capacity(BEAM, 1500 * MM**2) == close(281.2)
    assert ACI19.moment_capacity(BEAM, 0.0) == 0


def test_block_below_the_flange():
    # Wings 0.85·28·500·60 = 714 kN of 1680; a = 966/(23.8·0.3) = 135.3 mm
    # 0.9·[714·0.510 + 966·(0.540 − 0.0676)] = 738.4 kN·m
    tee = replace(BEAM, overhangs=0.5, flange_depth=0.06)
    assert ACI19.moment_capacity(tee, 4000 * MM**2) == close(738.4)
    assert ACI19.required_steel(tee, 738.4) == close(4000 * MM**2)


@pytest.mark.parametrize(("fc", "beta"), [(21, 0.85), (35, 0.80), (49, 0.70), (70, 0.65)])
def test_beta1(fc, beta):
    assert ACI19.beta1(Concrete(fc * MPA)) == close(beta)


@pytest.mark.parametrize(
    ("rules", "ratio"),
    [
        (ACI19, 0.01784),  # 0.85·0.85·(28/420)·3/(3 + 5.1)
        (CSCR, 0.01784),
        (ACI11, 0.02064),  # ... 3/7
        (E060, 0.02125),  # 0.75·0.85·0.85·(28/420)·600/1020
        (NSR, 0.02125),
    ],
)
def test_maximum_steel(rules, ratio):
    assert rules.maximum_steel(BEAM) == close(ratio * 0.3 * 0.54)


def test_aci318_11_lowers_phi_short_of_a_strain_of_0_005():
    # a = 0.85·(3/7)·540 = 196.7 mm, T = 1404.5 kN; φ = 0.65 + 0.25·1.9/2.9 = 0.8138
    assert ACI11.moment_capacity(BEAM, 1.0) == close(0.8138 * 1404.5 * (0.54 - 0.09836))


def test_compression_steel():
    # c = 200 mm; at 60 mm the strain is 0.0021, so f's = 420; less the concrete, 396.2 MPa
    moment, tension = ACI19.compression_couple(BEAM, 0.06)
    assert (moment, tension) == (close(0.9 * 396_200 * 0.48), close(396.2 / 420))


@pytest.mark.parametrize("code", CODE_IDS)
def test_required_steel_inverts_strength_and_works_on_arrays(code):
    rules, rng = get_code(code).members, random.Random(1)
    for _ in range(40):
        depth = rng.uniform(0.08, 0.9)
        section = Section(
            rng.uniform(0.15, 2), depth, depth + 0.04, Concrete(rng.uniform(20, 60) * MPA), S420,
            rng.choice(["top", "bottom"]), "beam", rng.choice([0, 0.8]), 0.05,
        )  # fmt: skip
        moment = rng.uniform(0.01, 1) * rules.largest_moment(section)
        area = rules.required_steel(section, moment)
        assert rules.moment_capacity(section, area) == approx(moment)
        many = replace(section, depth=np.full(2, depth))
        assert rules.required_steel(many, np.array([moment, 1e9])) == approx([area, math.inf])


def test_minimum_steel():
    assert ACI19.minimum_steel(BEAM, 1.0) == close(540 * MM**2)  # 1.4/420·300·540
    assert ACI19.minimum_steel(BEAM, 300 * MM**2) == close(400 * MM**2)  # a third more
    strong = replace(BEAM, concrete=Concrete(49 * MPA))
    assert ACI19.minimum_steel(strong, 1.0) == close(675 * MM**2)  # 0.25·7/420
    assert E060.minimum_steel(MX_BEAM, 1.0) == close(4.348 * CM**2)  # 0.7·15.81/4200·30·55
    assert E060.minimum_steel(SLAB, 0.0) == close(360 * MM**2)
    assert E060.minimum_steel(SLAB, 0.0, opposite=200 * MM**2) == close(240 * MM**2)


@pytest.mark.parametrize(
    ("fy", "ratio"), [(280, 0.002), (412, 0.0018), (500, 0.001512), (600, 0.0014)]
)
def test_shrinkage_steel_by_grade(fy, ratio):
    assert ACI11.shrinkage_ratio(Steel(fy * MPA), 0.2) == close(ratio)
    assert ACI19.shrinkage_ratio(Steel(fy * MPA), 0.2) == 0.0018


def test_spacing():
    one_way, thick = replace(SLAB, kind="one_way", height=0.12), replace(SLAB, height=0.3)
    assert [r.maximum_spacing(SLAB) for r in (ACI19, E060, NSR, NTC)] == approx(
        [0.4, 0.4, 0.4, 0.5]
    )
    assert [r.maximum_spacing(thick) for r in (ACI19, E060, NSR)] == approx([0.45, 0.4, 0.5])
    assert [r.maximum_spacing(one_way) for r in (ACI19, NTC)] == approx([0.36, 0.42])
    assert [r.shrinkage_spacing(0.08) for r in (ACI19, E060, NTC)] == approx([0.4, 0.24, 0.28])


def test_flange_widths():
    assert ACI19.flange_overhang(6.0, 0.3, 0.15, 2) == approx(0.75)
    assert ACI19.flange_overhang(6.0, 0.3, 0.15, 1) == approx(0.5)
    assert ACI11.flange_overhang(6.0, 0.3, 0.15, 2) == approx(0.6)  # (6/4 − 0.3)/2
    assert NTC.flange_overhang(6.0, 0.3, 0.05, 1) == approx(0.4)  # 8·t


def test_ntc_flexure():
    # (2.5): q = 10·4200/(170·30·55) = 0.1497; 0.9·10·4200·55·(1 − 0.0749) = 19.23 t·m
    assert NTC.moment_capacity(MX_BEAM, 10 * CM**2) == close(19.23 * TF)
    # (2.3): 0.75·(170/4200)·(6000·0.85/10200)·30·55
    assert NTC.maximum_steel(MX_BEAM) == close(25.04 * CM**2)
    assert NTC.beta1(Concrete(437.5 * KGF_CM2)) == close(0.80)  # fc* 350


def test_ntc_takes_2_cm_off_small_sizes():
    # Top: 0.9·5·4200·(15 − 0.618); bottom: 17 cm
    assert NTC.moment_capacity(replace(MX_SLAB, face="top"), 5 * CM**2) == close(2.718 * TF)
    assert NTC.moment_capacity(MX_SLAB, 5 * CM**2) == close(3.096 * TF)
    assert NTC.reduced(replace(MX_BEAM, width=0.2)).width == approx(0.18)
    assert NTC.reduced(replace(MX_BEAM, face="top")) == replace(MX_BEAM, face="top")
    assert NTC.reduced(replace(MX_SLAB, width=0.36, ribs=3, rib_width=0.12)).width == approx(0.30)


def test_ntc_minimum_steel():
    volume = 660 * 20 / (4200 * 120) * 100  # (5.3): 2.619 cm² a metre
    assert NTC.minimum_steel(replace(MX_SLAB, kind="supported"), 1.0) == close(volume * CM**2)
    assert NTC.minimum_steel(MX_SLAB, 1.0) == close(4.480 * CM**2)  # (2.2)
    assert NTC.minimum_steel(MX_SLAB, 3 * CM**2) == close(3.99 * CM**2)
    assert NTC.minimum_steel(MX_SLAB, 1 * CM**2) == close(volume * CM**2)
    assert NTC.minimum_steel(MX_BEAM, 0.0) == close(4.348 * CM**2)  # 6.1.1


def test_aci318_19_shear_has_size_effect_and_steel_ratio():
    # 0.75·0.66·0.005^⅓·√28·1000·170 = 76.1 kN
    assert ACI19.concrete_shear(SLAB, ShearState(850 * MM**2)) == close(76.14)
    thick = replace(SLAB, depth=0.5, height=0.55)  # λs = √(2/3)
    assert ACI19.concrete_shear(thick, ShearState(2500 * MM**2)) == close(182.85)
    assert ACI19.concrete_shear(BEAM, ShearState(0.0, stirrups=True)) == close(109.3)
    assert ACI19.concrete_shear(SLAB, ShearState(850 * MM**2, joists=True)) == close(83.75)


def test_shear_of_the_older_codes():
    assert ACI11.concrete_shear(SLAB, NO_STEEL) == close(114.7)  # 0.75·0.17·5.292·170
    assert NSR.concrete_shear(SLAB, NO_STEEL) == close(127.4)  # 0.85·5.292/6·170
    assert E060.concrete_shear(MX_SLAB, NO_STEEL) == close(12_109 * KGF)  # 0.85·0.53·15.81·1700


def test_cscr_shear_depends_on_the_support():
    thick = replace(MX_SLAB, depth=0.4, height=0.45)  # λs = √(2/2.6) = 0.877
    at_beam = 0.75 * 0.53 * 0.8771 * 15.811 * 4000 * KGF
    assert CSCR.concrete_shear(thick, ShearState(0.0, support="beam")) == close(at_beam)
    assert CSCR.concrete_shear(thick, ShearState(0.0, support="wall")) == close(0.75 * at_beam)
    state = ShearState(0.002)
    assert CSCR.concrete_shear(thick, state) == ACI19.concrete_shear(thick, state)


@pytest.mark.parametrize(
    ("section", "state", "factor"),
    [
        (MX_BEAM, ShearState(8.25 * CM**2), 0.3),  # (2.19), p = 0.005
        (MX_BEAM, ShearState(33 * CM**2), 0.5),  # (2.20)
        (MX_BEAM, ShearState(8.25 * CM**2, clear_span=2.7), 0.4),  # L/h = 4.5
        (MX_BEAM, ShearState(8.25 * CM**2, clear_span=2.0), 0.5),
        (replace(MX_BEAM, height=0.9), ShearState(33 * CM**2), 0.46),  # (2.18): 0.92
        (MX_SLAB, ShearState(8.5 * CM**2, shear_span=1.9), 0.5),  # 2.5.1.2
        (MX_SLAB, ShearState(8.5 * CM**2, shear_span=2.1), 0.3),
        (replace(MX_SLAB, kind="supported"), NO_STEEL, 0.5),  # 6.3.3.6
    ],
)
def test_ntc_shear(section, state, factor):
    web = section.width * section.depth / CM**2
    assert NTC.concrete_shear(section, state) == close(0.8 * factor * 14.142 * web * KGF)


def test_stirrups():
    assert ACI19.stirrups_for(BEAM, 100.0) == close(587.9 * MM**2)  # 100/(0.75·420·0.54)
    assert ACI19.minimum_stirrups(BEAM) == close(250 * MM**2)  # 0.35·300/420
    assert ACI19.largest_shear(BEAM, 109.3) == close(533.6)  # + 0.75·0.66·5.292·162
    assert NSR.largest_shear(BEAM, 0.0) == close(485.8)  # 0.85·(2/3)·5.292·162
    assert ACI19.stirrup_spacing(BEAM, 320, 109.3) == approx(0.27)  # φVs ≤ 212.2
    assert ACI19.stirrup_spacing(BEAM, 323, 109.3) == approx(0.135)


def test_ntc_stirrups():
    assert NTC.stirrups_for(MX_BEAM, 10 * TF) == close(0.05411 * CM)  # (2.23)
    assert NTC.minimum_stirrups(MX_BEAM) == close(0.0303 * CM)  # (2.22)
    assert NTC.largest_shear(MX_BEAM, 0.0) == close(46.67 * TF)  # 2.5·0.8·1650·14.142
    assert NTC.stirrup_spacing(MX_BEAM, 27.9 * TF, 0.0) == approx(0.275)  # limit 28.0 t
    assert NTC.stirrup_spacing(MX_BEAM, 28.1 * TF, 0.0) == approx(0.1375)


def test_aci_torsion():
    # Acp²/pcp = 18·10⁶ mm³
    assert ACI19.threshold_torque(C28, TUBE) == close(5.929)
    assert ACI19.cracking_torque(C28, TUBE) == close(23.57)
    assert NSR.threshold_torque(C28, TUBE) == close(6.747)  # 0.85/12
    # v = 0.926, t = 20·10⁶·1440/(1.7·107100²) = 1.477 MPa; limit 0.75·0.83·√28
    assert ACI19.torsion_stress(BEAM, TUBE, 150, 20) == close(1.743 * MPA)
    assert ACI19.torsion_stress_limit(BEAM, 109.3) == close(3.294 * MPA)
    stirrups = ACI19.torsion_stirrups(S420, TUBE, 20)
    assert stirrups == close(0.3487 * MM)  # 20·10⁶/(0.75·1.7·107100·420)
    assert ACI19.torsion_longitudinal(BEAM, TUBE, stirrups) == close(502.2 * MM**2)
    # The least: 0.42·√28·180000/420 − 0.125·1440
    assert ACI19.torsion_longitudinal(BEAM, TUBE, 0.1 * MM) == close(772.5 * MM**2)
    assert ACI19.torsion_spacing(TUBE) == approx(0.18)


def test_ntc_torsion():
    assert NTC.threshold_torque(C250, TUBE) == close(0.5498 * TF)  # (2.35): 0.27·0.8·14.142·18000
    assert NTC.cracking_torque(C250, TUBE) == close(2.036 * TF)  # (2.38)
    # (2.42): 0.8·(7000/1650 + 28.28)
    assert NTC.torsion_stress_limit(MX_BEAM, 7 * TF) == close(26.02 * KGF_CM2)
    assert NTC.torsion_stirrups(S4200, TUBE, 2 * TF) == close(0.03269 * CM)  # (2.44)
    # (2.47): 1.3·14.142·1800/4200 − 0.02·144
    assert NTC.torsion_longitudinal(MX_BEAM, TUBE, 0.02 * CM) == close(4.999 * CM**2)


def test_deep_beams():
    assert ACI19.deep_beam(BEAM, 2.41, False) is None
    assert ACI19.deep_beam(BEAM, 2.4, False).largest_shear == close(533.6)
    assert NSR.deep_beam(BEAM, 2.71, False) is None
    deep = NSR.deep_beam(BEAM, 1.62, False)  # ln/d = 3
    assert deep.largest_shear == close(0.85 * 5.2915 * 13 / 18 * 162)  # (C.11-34)
    assert deep.shares == approx((4 / 12, 8 / 12))  # (C.11-37)
    assert (deep.critical, deep.vertical_spacing, deep.horizontal_spacing) == approx(
        (0.243, 0.108, 0.18)
    )
    assert NSR.deep_beam(BEAM, 0.54, False).largest_shear == close(485.8)  # (2/3)·√f'c


def test_ntc_deep_beams():
    assert NTC.deep_beam(MX_BEAM, 1.3, continuous=False) is None
    deep = NTC.deep_beam(MX_BEAM, 1.1, continuous=True)
    assert deep.largest_shear == close(37.33 * TF)  # 2.5.7.4
    assert deep.shares == approx((0.249, 0.747))  # (2.25), (2.26)
    assert deep.vertical == close(660 / (4200 * 130))
    # (2.15): z = (0.4 + 0.2·1.5)·60 = 42 cm
    assert NTC.deep_beam_steel(MX_BEAM, 10 * TF, 0.9, False) == close(6.299 * CM**2)
    assert deep_lever_arm(0.9, 0.6, True) == approx(0.36)
    assert deep_lever_arm(0.5, 0.6, False) == approx(0.3)
