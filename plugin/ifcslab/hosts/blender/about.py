"""The version, codes, outputs, units and catalogues of the ifcslab that built this extension."""

import json
from functools import cache
from pathlib import Path
from typing import Any

Json = dict[str, Any]


@cache
def about() -> Json:
    """``ifcslab.hosts.packing`` writes the file."""
    facts: Json = json.loads(Path(__file__).with_name("about.json").read_bytes())
    return facts
