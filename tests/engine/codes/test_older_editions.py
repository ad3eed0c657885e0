"""The lesser equations of ACI 318-11, E.060 and NSR-98, worked by hand in their own units."""

import pytest
from pytest import approx

from slabengine.codes import get_code
from slabengine.codes.rules.connections.terms import CriticalSection
from slabengine.codes.rules.members import Section
from slabengine.model import Concrete, Steel
from slabengine.units import KGF, KGF_CM2, MM, MPA

ACI, E060, NSR = (get_code(name) for name in ("aci318-11", "e060", "nsr98"))
C25, C225 = Concrete(25 * MPA), Concrete(225 * KGF_CM2)


@pytest.mark.parametrize(
    ("code", "concrete", "unit", "expected"),
    [(ACI, C25, MPA, (1.65, 2.9)), (E060, C225, KGF_CM2, (15.9, 27.75))],
)
def test_stresses_with_a_shearhead(code, concrete, unit, expected):
    # 0.33·5 and 0.58·5; 1.06·15 and 1.85·15
    rule = code.connections.shearhead_rule(concrete)
    assert (rule.outer / unit, rule.vn_max / unit) == approx(expected)


def test_aci318_11_punching_has_no_size_effect():
    strength = ACI.connections.vc_two_way(CriticalSection(4.0, 0.5, C25))
    assert strength.stress == approx(0.33 * 5 * MPA)
    assert "λs" not in strength.formula and "λs" not in strength.values


def test_aci318_11_strains_for_a_raised_gamma_f():
    assert [ACI.connections.raised_strain(Steel(), edge) for edge in (True, False)] == [0.004, 0.01]


def test_aci318_11_drift_limit():
    rule = ACI.connections.drift_rule(None)  # 0.035 − 0.05·0.4
    assert (rule.limit(0.4), rule.limit(0.9)) == approx((0.015, 0.005))


def test_e060_limit_on_shear_friction():
    limits = [E060.connections.friction_limit(None, fc * KGF_CM2) / KGF_CM2 for fc in (210, 350)]
    assert limits == approx([42, 55])


def test_moduli_of_light_concrete():
    light = Concrete(25 * MPA, 1600 * KGF)  # 0.043·1600^1.5·5 = 13 760 MPa
    # 0.136·1600^1.5·√254.9 kgf/cm²
    assert E060.loading.modulus(light) == approx(138_972 * KGF_CM2, rel=1e-4)
    assert NSR.loading.modulus(light) == approx(13_760 * 39 / 47 * MPA)


def test_cover():
    def covers(code):
        return [code.members.least_cover(C25, 0.012, beam) / MM for beam in (False, True)]

    assert (covers(E060), covers(NSR)) == (approx([20, 40]), approx([20, 30]))


def test_the_tie_of_a_deep_beam():
    # z = 0.4·1500 + 0.2·3000 = 1200 mm; As = 600·10⁶/(0.75·420·1200)
    beam = Section(0.3, 1.4, 1.5, C25, Steel(420 * MPA), kind="beam")
    assert ACI.members.deep_beam_steel(beam, 600, 3.0, False) == approx(1587 * MM**2, rel=1e-3)
