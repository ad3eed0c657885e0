"""The design codes. A new one is a package with a ``code.CODE``, and a line here."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from slabengine.codes.code import Code

_PACKAGES = {
    "aci318-19": "aci318_19",
    "aci318-11": "aci318_11",
    "e060": "e060",
    "nsr98": "nsr98",
    "cscr-mlp": "cscr_mlp",
    "ntc-bc": "ntc_bc",
    "nsr10": "nsr10",
}
CODE_IDS = tuple(_PACKAGES)
DEFAULT_CODE = "aci318-19"


def get_code(code_id: str) -> Code:
    """The code with this id, loaded on first use."""
    if code_id not in _PACKAGES:
        raise ValueError(f"Unknown code {code_id!r}; the codes are {', '.join(CODE_IDS)}.")
    code: Code = import_module(f"{__name__}.{_PACKAGES[code_id]}.code").CODE
    return code
