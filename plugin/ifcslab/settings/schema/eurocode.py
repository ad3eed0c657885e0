"""The table ``[ec2]``: nationally determined values, the climate, and the fire period."""

import re
from typing import Annotated, ClassVar

from pydantic import BeforeValidator

from ifcslab.settings.fields import SettingsTable, Share, choose, one_of
from ifcslab.settings.fields import _Measured as Measured
from slabengine.text import Text

FIRE_PERIODS = (30, 60, 90, 120, 180, 240)
STRUCTURAL_CLASSES = range(1, 7)


def _fire_period(given: object) -> int:
    found = re.fullmatch(r"(?:REI|RE|R)?\s*(\d{1,3})\s*(?:min)?", str(given).strip(), re.I)
    if found is None or int(found[1]) not in FIRE_PERIODS:
        periods = tuple(f'"REI {period}"' for period in FIRE_PERIODS)
        raise ValueError(Text("choose one of {options}", options=", ".join(periods)))
    return int(found[1])


def _structural_class(given: object) -> int:
    return int(choose(f"S{given}" if isinstance(given, int) else given, _CLASS_NAMES)[1])


_CLASS_NAMES = tuple(f"S{number}" for number in STRUCTURAL_CLASSES)
LoadFactor = Annotated[float, Measured("a partial factor", "", 1, 2, "1.35")]
MaterialFactor = Annotated[float, Measured("a partial factor", "", 1, 2, "1.5")]
Reduction = Annotated[float, Measured("a factor", "", 0.8, 1, "0.85")]
Beta = Annotated[float, Measured("a factor", "", 1, 2, "1.15")]


class EurocodeSettings(SettingsTable):
    """Each key is a field of the code's `Parameters`; ``None`` leaves the recommended value."""

    synonyms: ClassVar[dict[str, str]] = {
        "fire": "fire_resistance", "rei": "fire_resistance", "rh": "humidity",
        "w_max": "crack_width", "wmax": "crack_width", "delta_c_dev": "cover_deviation",
    }  # fmt: skip

    gamma_g: LoadFactor | None = None
    gamma_q: LoadFactor | None = None
    combination: Annotated[str, one_of(("6.10", "6.10ab"))] | None = None
    xi: Reduction | None = None
    psi_0: Share | None = None
    psi_2: Share | None = None
    gamma_c: MaterialFactor | None = None
    gamma_s: MaterialFactor | None = None
    alpha_cc: Reduction | None = None
    alpha_ct: Reduction | None = None
    structural_class: Annotated[int, BeforeValidator(_structural_class)] | None = None
    cover_deviation: Annotated[float, Measured("a size", "mm", 0, 20, '"10 mm"')] | None = None
    c_rd_c: Annotated[float, Measured("a factor", "", 0.1, 0.2, "0.18")] | None = None
    v_min: Annotated[float, Measured("a factor", "", 0.02, 0.06, "0.035")] | None = None
    cot_theta_max: Annotated[float, Measured("a factor", "", 1, 3, "2.5")] | None = None
    beta: Annotated[str, one_of(("calculated", "simplified"))] | None = None
    beta_interior: Beta | None = None
    beta_edge: Beta | None = None
    beta_corner: Beta | None = None
    v_rd_max: Annotated[float, Measured("a factor", "", 0.3, 0.5, "0.4")] | None = None
    k_max: Annotated[float, Measured("a factor", "", 1, 2, "1.5")] | None = None
    k_out: Annotated[float, Measured("a factor", "", 0.5, 2, "1.5")] | None = None
    crack_width: Annotated[float, Measured("a size", "mm", 0.05, 0.5, '"0.3 mm"')] | None = None
    crack_k3: Annotated[float, Measured("a factor", "", 0, 4, "3.4")] | None = None
    crack_k4: Annotated[float, Measured("a factor", "", 0.2, 0.8, "0.425")] | None = None
    humidity: Annotated[float, Measured("a share", "", 0.2, 1, '"50 %"')] | None = None
    cement: Annotated[str, one_of(("S", "N", "R"))] | None = None
    fire_resistance: Annotated[int, BeforeValidator(_fire_period)] | None = None
