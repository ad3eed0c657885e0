"""E.060's Anexo II prints each formula in kgf and cm, as it is used in Peru."""

import numpy as np

from slabengine.codes.rules.members.base import Reals
from slabengine.units import KGF_CM2, MPA

GRADE_420 = 4200 * KGF_CM2  # Anexo II takes this for 420 MPa
ROUND_OFF = 0.995  # 412 MPa and 20.6 MPa are 4200 and 210 kgf/cm² too


def root_fc(fc: Reals) -> Reals:
    """E.060 11.1.2 and 12.1.2: √f'c as it counts in shear and in bond. In kgf/cm²."""
    return np.minimum(np.sqrt(fc), 26.4)


def nominal_fy(fy: float) -> float:
    """The grade by which a table in MPa is entered: 4200 kgf/cm² is its 420 MPa. In kPa."""
    return max(fy, 420 * MPA) if fy >= ROUND_OFF * GRADE_420 else fy
