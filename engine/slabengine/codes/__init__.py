"""The design codes. A new one is a package with a ``code.CODE``, and a line here."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from slabengine.codes.code import Code

_PACKAGES = {
    "aci318-19": "aci318_19",
    "aci318-11": "aci318_11",
    "e060": "e060",
    "nsr98": "nsr98",
    "cscr-mlp": "cscr_mlp",
    "ntc-bc": "ntc_bc",
    "ec2": "ec2",
    "nsr10": "nsr10",
}
CODE_IDS = tuple(_PACKAGES)
DEFAULT_CODE = "aci318-19"


def get_code(code_id: str, **parameters: Any) -> Code:
    """The code with this id, loaded on first use, with any values that it leaves to be chosen."""
    if code_id not in _PACKAGES:
        raise ValueError(f"Unknown code {code_id!r}; the codes are {', '.join(CODE_IDS)}.")
    module = import_module(f"{__name__}.{_PACKAGES[code_id]}.code")
    if parameters and not hasattr(module, "with_parameters"):
        raise ValueError(f"The code {code_id!r} has no parameters.")
    code: Code = module.with_parameters(**parameters) if parameters else module.CODE
    return code
