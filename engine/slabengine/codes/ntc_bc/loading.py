"""NTC Baja California: loading, and the classes of concrete."""

from math import sqrt

from slabengine.codes.aci318_11.loading import Aci11Patterns
from slabengine.codes.rules.loading import Combination
from slabengine.model import Concrete
from slabengine.units import KGF, KGF_CM2

LIGHTEST = 1899.5 * KGF  # 1.5.1: of class 2
SPLITTING = 1.2  # 12.2: ft of lightweight concrete over √f'c, where it is not measured


def fc_star(fc: float) -> float:
    """NTC-BC 1.5.1.2, (1.20): the nominal strength fc*, in the unit of fc."""
    return 0.8 * fc


def concrete_class(concrete: Concrete) -> int:
    """NTC-BC 1.5.1: the stated class, or else class 1 above 2.2 t/m³."""
    return concrete.concrete_class or (1 if concrete.unit_weight > 2200.5 * KGF else 2)


def lightweight(concrete: Concrete) -> bool:
    """NTC-BC 12.1: under 1.9 t/m³."""
    return concrete.unit_weight < LIGHTEST


def root_share(concrete: Concrete) -> float:
    """NTC-BC 12.1: lightweight concrete has 0.5·ft* for √fc*, and ft* is taken as √fc*."""
    return 0.5 if lightweight(concrete) else 1.0


def high_strength(concrete: Concrete) -> bool:
    """NTC-BC 1.5.1: chapter 11 applies from 400 kg/cm²."""
    return concrete.fc / KGF_CM2 > 399.99


def ec(fc: float, high_strength: bool) -> float:
    """NTC-BC 1.5.1.4 and 11.3. The text gives both classes the same formula. In kgf/cm²."""
    return 10_611 * sqrt(fc) + 70_370 if high_strength else 14_800 * sqrt(fc)


def strain_factor(concrete: Concrete) -> float:
    """NTC-BC 12.1: Ec/EL, on the crushing strain of lightweight concrete of a tested modulus."""
    if not (lightweight(concrete) and concrete.modulus):
        return 1.0
    return ec(concrete.fc / KGF_CM2, high_strength(concrete)) * KGF_CM2 / concrete.modulus


class NtcLoading(Aci11Patterns):
    """The factors lie in a companion norm; these are Mexico City's of 2004, for group B."""

    gravity_clause = "NTC Criterios y Acciones"
    gravity = (Combination(1.4, 1.4),)
    seismic = (Combination(1.1, 1.1, 1.1), Combination(0.9, 0.0, 1.1))
    unsourced = frozenset({"gravity", "seismic"})

    def code_modulus(self, concrete: Concrete) -> float:
        return ec(concrete.fc / KGF_CM2, high_strength(concrete)) * KGF_CM2
