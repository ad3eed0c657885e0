"""Eurocode 2's formulas against structuralcodes, and by hand where it has none."""

from math import atan, degrees

import numpy as np
import pytest
from pytest import approx

from slabengine.codes import get_code
from slabengine.codes.ec2 import durability, flexure, materials, service, shear
from slabengine.codes.ec2.parameters import RECOMMENDED, Parameters
from slabengine.codes.ec2.sizes import basic_span_over_depth
from slabengine.codes.rules.bars import Bond
from slabengine.codes.rules.members import Section, ShearState
from slabengine.codes.rules.members.shear import Tube
from slabengine.codes.rules.members.sizes import HeatedMember, OneWaySpan, SpanSteel
from slabengine.model import Concrete, Steel
from slabengine.model.seismic import Joint
from slabengine.units import MM, MPA

peer = pytest.importorskip("structuralcodes.codes.ec2_2004")
EC2 = get_code("ec2")
C30, B500 = Concrete(30 * MPA), Steel(500 * MPA)
BEAM = Section(0.3, 0.55, 0.6, C30, B500, kind="beam")
TUBE = Tube(0.18, 1.8, 0.222 * 0.522, 2 * (0.222 + 0.522), 0.3, 0.6)  # cover 35, links of 8
each_class = pytest.mark.parametrize("fck", [12, 25, 30, 50, 55, 70, 90])


@each_class
def test_materials(fck):
    national, tensile = Parameters(alpha_cc=0.85, gamma_c=1.4), peer.fctm(fck)
    assert materials.fctm(fck) == approx(tensile)
    assert materials.ecm(fck) == approx(peer.Ecm(peer.fcm(fck)))
    assert materials.epsilon_cu3(fck) == approx(peer.eps_cu3(fck))
    assert materials.fcd(fck, national) == approx(peer.fcd(fck, 0.85, 1.4))
    assert materials.fctd(fck, national) == approx(peer.fctd(peer.fctk_5(tensile), 1, 1.4))


@each_class
@pytest.mark.parametrize(
    ("h0", "rh", "t0", "cement"), [(120, 50, 7, "R"), (250, 80, 28, "N"), (600, 65, 90, "S")]
)
def test_creep_and_shrinkage(fck, h0, rh, t0, cement):
    fcm, share = fck + 8, rh / 100
    phi_rh = peer.phi_RH(h0, fcm, rh, peer.alpha_1(fcm), peer.alpha_2(fcm))
    age = peer.t0_adj(t0, peer.alpha_cement(cement))
    phi = peer.phi_0(phi_rh, peer.beta_fcm(fcm), peer.beta_t0(age))
    assert materials.phi_0(fck, h0, share, t0, cement) == approx(phi)
    by_then = peer.beta_c(t0, t0 + 60, peer.beta_H(h0, fcm, rh, peer.alpha_3(fcm)))
    assert materials.beta_c(fck, h0, share, 60) == approx(by_then)
    basic = peer.eps_cd_0(peer.alpha_ds1(cement), peer.alpha_ds2(cement), fcm, peer.beta_RH(rh))
    final = peer.eps_cs(peer.eps_cd(1, peer.k_h(h0), basic), peer.eps_ca_inf(fck))
    assert materials.epsilon_cs(fck, h0, share, cement) == approx(final)
    assert materials.beta_ds(h0, 60) == approx(peer.beta_ds(67, 7, h0))
    assert materials.beta_cc(t0, cement) == approx(
        peer.beta_cc(t0, peer.s_time_development(cement))
    )


@each_class
@pytest.mark.parametrize(("d", "rho"), [(120, 0.001), (200, 0.008), (550, 0.03)])
def test_shear_without_links(fck, d, rho):
    section = Section(1.0, d * MM, d * MM + 0.04, Concrete(fck * MPA), B500)
    theirs = peer.VRdc(fck, d, rho * 1000 * d, 1000, 0, 1, fck / 1.5) / 1000
    assert EC2.members.concrete_shear(section, ShearState(rho * d * MM)) == approx(theirs)


@pytest.mark.parametrize("force", [200, 600, 700, 780])
def test_links_take_the_flattest_struts_that_do_not_crush(force):
    cot = shear.cot_theta(30, force * 1000 / (300 * 495), RECOMMENDED)
    theta = degrees(atan(1 / cot)) + 1e-7
    crushing = peer.VRdmax(300, 495, 30, theta, 0, 1, 20) / 1000
    assert (cot, True) == (2.5, crushing > force) or crushing == approx(force)
    links = peer.Asw_s_required(force * 1000, 495, theta, 500 / 1.15)
    assert EC2.members.stirrups_for(BEAM, force) / MM == approx(links)
    assert EC2.members.largest_shear(BEAM, 0) == approx(
        peer.VRdmax(300, 495, 30, 45, 0, 1, 20) / 1e3
    )
    assert EC2.members.concrete_shear(BEAM, ShearState(0.002, stirrups=True)) == 0


def test_shear_and_torsion_share_one_angle():
    # tef = 2·53 = 106 mm, more than A/u = 100; Ak = 194 x 494; ν·fcd = 10.56 MPa.
    area, stress = 0.194 * 0.494, 400 / (0.3 * 0.495) + 40 / (2 * 0.194 * 0.494 * 0.106)
    rules = EC2.members.for_web(BEAM, TUBE, 400, 40)
    cot = rules.struts
    assert 1 < cot < 2.5
    assert 10_560 / (cot + 1 / cot) == approx(stress)
    assert rules.stirrups_for(BEAM, 400) == approx(400 / (0.495 * 434_783 * cot))
    leg = rules.torsion_stirrups(B500, TUBE, 40)
    assert leg == approx(40 / (2 * area * 434_783 * cot))
    bars = 40 * 1.376 * cot / (2 * area * 434_783)
    assert rules.torsion_longitudinal(BEAM, TUBE, leg) == approx(bars)
    assert EC2.members.struts is None


@pytest.mark.parametrize(("sigma", "rho"), [(120, 0.005), (300, 0.02)])
def test_crack_width(sigma, rho):
    strain = peer.eps_sm_eps_cm(sigma, 6.1, rho, 0.4, 2.9, 200e3)
    assert service.strain_difference(sigma, 2.9, rho, 6.1, 200e3) == approx(strain)
    assert service.sr_max(30, 12, rho, RECOMMENDED) == approx(
        peer.sr_max_close(30, 12, rho, 0.8, 0.5)
    )
    assert service.hc_ef(250, 250 - sigma / 8, 50) == approx(peer.hc_eff(250, 250 - sigma / 8, 50))
    least = peer.As_min(0.1, 500, peer.fctm(30), float(peer.k(2 * sigma)), 0.4)
    assert flexure.as_min_cracking(30, 500, 2 * sigma * MM, 0.1) == approx(least)
    for name in set(durability.CLASSES) - {"XD3"}:  # the peer has none for that
        assert durability.w_max((name,), RECOMMENDED) == approx(peer.w_max(name, "qp") * MM)


def test_flexure():
    # 25.8 kN·m on d = 125 mm, C30, fyk 460: a = 10.79 mm, and As = 20·10.79·1000/400 = 539 mm².
    slab = Section(1.0, 0.125, 0.15, C30, Steel(460 * MPA))
    assert EC2.members.required_steel(slab, 25.8) / MM**2 == approx(539, rel=0.002)
    assert EC2.members.largest_moment(slab) == approx(0.36 * 0.82 * 20_000 * 0.125**2)
    assert EC2.members.minimum_steel(slab, 0.0) == approx(0.26 * 2.8965 / 460 * 0.125, rel=1e-4)


def test_span_over_depth():
    # Table 7.4N, for C30: 14 at 1.5 % of steel, and 20 at 0.5 %.
    assert [int(basic_span_over_depth(30, rho) + 0.4) for rho in (0.015, 0.005)] == [14, 20]
    span = OneWaySpan(8.0, "continuous", False, C30, B500, True, SpanSteel(0.015, 0.05, 4.0))
    assert EC2.members.one_way_thickness(span).value == approx(8 / (1.5 * 14 * 0.8 * 7 / 8) + 0.05)


def test_anchorage_and_laps():
    # fbd = 2.25·0.7·2.896/1.5 = 3.04 MPa, so lb,rqd = 35.74·Ø; cd = 30 mm gives α2 = 0.869.
    bond, required = Bond(0.016, 500 * MPA, 30 * MPA, 0.038, 0.2), 35.74 * 0.016
    assert EC2.bars.tension_length(bond) == approx(0.869 * required, rel=0.001)
    poor = bond._replace(below=np.array([0.2, 0.3]), fc=np.full(2, 30 * MPA))
    assert EC2.bars.tension_length(poor) == approx(0.869 * required / np.array([1, 0.7]), rel=0.001)
    assert EC2.bars.hook_length(bond) == approx(0.7 * required, rel=0.001)
    assert EC2.bars.lap_length(bond) == approx(1.5 * 0.869 * required, rel=0.001)


def test_a_rough_joint():
    # 0.4·1.352 + 0.7·0.005·435 = 2.063 MPa
    joint = Joint("joint", (0, 0), (1, 0), surface="rough")
    strength = EC2.connections.friction_strength(joint, 0.001 * 434_783, 0.2, C30)
    assert strength.stress == approx(2063, rel=0.001)


@pytest.mark.parametrize(
    ("exposure", "fck", "slab", "cover"),
    [("XC1", 25, True, 22), ("XC3", 30, False, 35), ("XC3", 35, True, 25), ("XD3", 35, False, 55)],
)
def test_cover(exposure, fck, slab, cover):
    assert durability.nominal_cover(exposure, fck, 0.012, slab, RECOMMENDED) == approx(cover * MM)


def test_combinations_and_reductions():
    assert [each.name for each in EC2.loading.gravity] == ["1.35D + 1.5L"]
    split = get_code("ec2", combination="6.10ab").loading.gravity
    assert [each.name for each in split] == ["1.35D + 1.05L", "1.1475D + 1.5L"]
    factor, uses = EC2.practice.live_load_factor, EC2.practice.occupancies
    assert factor(uses["B"], "beam", 50) == approx(0.7)
    assert factor(uses["C3"], "slab", 500) == approx(0.6)
    assert factor(uses["A"], "column", 300, 5) == approx(0.82)
    assert factor(uses["E1"], "beam", 500) == factor(uses["B"], "slab", 15) == 1


@pytest.mark.parametrize(
    ("member", "sizes"),
    [
        (HeatedMember("flat", 0.2, 0.03), {"h": 200, "a": 25}),
        (HeatedMember("one_way", 0.2, 0.03), {"h": 100, "a": 30}),
        (HeatedMember("supported", 0.2, 0.03, aspect=1.8), {"h": 100, "a": 20}),
        (HeatedMember("beam", 0.5, 0.04, web=0.25), {"b": 150, "a": 42.5}),
    ],
)
def test_fire_tables_at_ninety_minutes(member, sizes):
    limits = get_code("ec2", fire_resistance=90).members.fire_limits(member)
    assert {limit.name: limit.demand / MM for limit in limits} == approx(sizes)


def test_the_bars_of_a_beam_are_shifted_for_its_flattest_struts():
    """0.9·550·2.5/2 = 619 mm, and ten diameters."""
    assert EC2.bars.beam_cut_off(20 * MM, 0.55) == approx(0.61875 + 0.2)
    assert EC2.bars.cut_off(20 * MM, 0.55) == approx(0.55 + 0.2)
