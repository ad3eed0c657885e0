"""The values that a national annex or the project chooses. The defaults are the recommended."""

from dataclasses import dataclass, fields
from typing import Literal

from slabengine.codes.rules.provisions import Provisions
from slabengine.units import MM

Cement = Literal["S", "N", "R"]


@dataclass(frozen=True)
class Parameters:
    """Clauses are those of EN 1992-1-1, unless another part is named."""

    gamma_g: float = 1.35  # EN 1990 Table A1.2(B)
    gamma_q: float = 1.5
    combination: Literal["6.10", "6.10ab"] = "6.10"
    xi: float = 0.85
    psi_0: float = 0.7  # EN 1990 Table A1.1, in (6.10a)
    psi_2: float = 0.3  # beside the earthquake
    gamma_c: float = 1.5  # 2.4.2.4
    gamma_s: float = 1.15
    alpha_cc: float = 1.0  # 3.1.6
    alpha_ct: float = 1.0
    structural_class: int = 4  # 4.4.1.2, before the allowances for slabs and for strength
    cover_deviation: float = 10 * MM  # 4.4.1.3
    c_rd_c: float = 0.18  # 6.2.2 and 6.4.4, before it is divided by γc
    v_min: float = 0.035
    cot_theta_max: float = 2.5  # 6.2.3
    beta: Literal["calculated", "simplified"] = "calculated"  # 6.4.3
    beta_interior: float = 1.15
    beta_edge: float = 1.4
    beta_corner: float = 1.5
    v_rd_max: float = 0.4  # 6.4.5(3), on ν·fcd
    k_max: float = 1.5  # 6.4.5(1)
    k_out: float = 1.5  # 6.4.5(4)
    crack_width: float | None = None  # 7.3.1; None: by the class of exposure
    crack_k3: float = 3.4  # 7.3.4
    crack_k4: float = 0.425
    humidity: float = 0.5  # relative, for creep and shrinkage: indoors
    cement: Cement = "N"
    fire_resistance: int | None = None  # minutes; None: fire is not checked

    def changed(self) -> tuple[str, ...]:
        """The names of those that differ from the defaults."""
        return tuple(f.name for f in fields(self) if getattr(self, f.name) != f.default)


RECOMMENDED = Parameters()


class WithParameters(Provisions):
    """Rules that follow a set of parameters."""

    def __init__(self, national: Parameters = RECOMMENDED) -> None:
        self.national = national
