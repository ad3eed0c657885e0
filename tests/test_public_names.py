"""docs/python.md lists just what the two packages export."""

import re
import subprocess
import sys

import pytest

import ifcslab
import slabengine
from tests.shared import ROOT

PAGE = (ROOT / "docs" / "python.md").read_text("utf-8")
both = pytest.mark.parametrize("package", [ifcslab, slabengine], ids=lambda each: each.__name__)


@both
def test_the_page_lists_what_is_exported(package):
    table = PAGE.split(f"### {package.__name__}\n")[1].split("\n#")[0]
    first_cells = " ".join(re.findall(r"^\| (`.*?) \|", table, re.M))
    assert sorted(re.findall(r"`(\w+)`", first_cells)) == sorted(package.__all__)


@both
def test_each_exported_name_can_be_imported(package):
    assert [name for name in package.__all__ if not hasattr(package, name)] == []
    assert set(package.__all__) <= set(dir(package))
    assert not hasattr(package, "no_such_name")


def test_importing_the_packages_loads_no_heavy_library():
    script = "import sys, ifcslab.cli, slabengine; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert {"numpy", "shapely", "pydantic", "ifcopenshell"}.isdisjoint(loaded)
