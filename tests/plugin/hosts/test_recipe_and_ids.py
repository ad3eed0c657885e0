"""The recipe under the real ifcpatch, and the IDS under the real ifctester."""

import os
import subprocess
import sys

import ifcopenshell
import ifcopenshell.api.pset
import ifcopenshell.guid
import ifcpatch
import ifctester.ids
import pytest
from ifcopenshell.util.element import get_pset

from ifc_samples import Drawing, rectangle
from ifc_samples.buildings import house
from ifcslab.cli import main
from ifcslab.hosts import EXTENSION_NAME, IDS_FILE, RECIPE_FILE
from tests.plugin.small import small_building
from tests.shared import SAMPLES


@pytest.fixture
def patch(monkeypatch):
    monkeypatch.setenv("IFCPATCH_RECIPE_DIR", str(RECIPE_FILE.parent))
    return lambda ifc, *arguments: ifcpatch.execute(
        {"file": ifc, "recipe": RECIPE_FILE.stem, "arguments": arguments}
    )


def audit(ifc):
    """Whether the model passes, and the names of the slabs that do not."""
    audited = ifctester.ids.open(str(IDS_FILE), validate=True)
    audited.validate(ifc)
    failed = {slab.Name for rule in audited.specifications for slab in rule.failed_entities}
    return all(rule.status for rule in audited.specifications), failed


def test_what_addon_writes_works_from_the_command_line(tmp_path):
    with pytest.raises(SystemExit) as ended:
        main(["addon", "-o", str(tmp_path)])
    assert ended.value.code == 0
    assert {p.name for p in tmp_path.iterdir()} == {EXTENSION_NAME, IDS_FILE.name, RECIPE_FILE.name}
    small_building().write(tmp_path / "in.ifc")
    (tmp_path / "heavy.toml").write_text('[loads]\nlive = "60 kPa"\n')
    recipe = ["-r", "CheckSlabs", "-a", "heavy.toml"]
    subprocess.run(
        [sys.executable, "-m", "ifcpatch", "-i", "in.ifc", "-o", "out.ifc", *recipe],
        cwd=tmp_path,
        env=os.environ | {"IFCPATCH_RECIPE_DIR": str(tmp_path)},
        check=True,
    )
    assert audit(ifcopenshell.open(tmp_path / "out.ifc")) == (False, {"Slab"})


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_a_sound_house_passes_the_audit_once_it_is_checked(patch, schema):
    ifc = house(Drawing(schema=schema)).finish()
    ifc.createIfcSlabType(ifcopenshell.guid.new(), Name="A type is no slab", PredefinedType="FLOOR")
    assert audit(ifc) == (False, {"Slab Ground", "Slab Level 1", "Slab Level 2"})
    assert audit(patch(ifc, str(SAMPLES / "house.toml"))) == (True, set())


def test_a_suspended_slab_that_was_not_checked_fails_the_audit(patch):
    builder = house()
    loft = builder.storey("Loft", 9.0)
    builder.slab(loft, rectangle((4, 3), 5.0), 0.2, name="Held by nothing")
    assert audit(patch(builder.finish(), str(SAMPLES / "house.toml"))) == (
        False,
        {"Held by nothing"},
    )


def test_a_passing_slab_on_a_failing_floor_fails_the_audit(patch):
    ifc = patch(house().finish(), str(SAMPLES / "house.toml"))
    slab = next(slab for slab in ifc.by_type("IfcSlab") if slab.Name == "Slab Level 1")
    stored = ifc.by_id(get_pset(slab, "IfcSlab_Check")["id"])
    ifcopenshell.api.pset.edit_pset(ifc, stored, properties={"FloorStatus": "fail"})
    assert audit(ifc) == (False, {"Slab Level 1"})


def test_the_recipe_takes_a_code(patch):
    ifc = patch(house().finish(), "", "e060")
    assert {get_pset(slab, "IfcSlab_Check", "Code") for slab in ifc.by_type("IfcSlab")} == {"e060"}
