import json
import pickle
from pathlib import Path

import ifcopenshell
import pytest

import ifcslab
from ifcslab import InputError
from ifcslab.language import Language
from ifcslab.results import load_results, quantity
from ifcslab.run import run_check
from ifcslab.writing.outputs import write_outputs
from slabengine.units import KGF, PSF
from tests.plugin.small import AREA, small_building

FORMAT_1 = Path(__file__).parent / "format1"


@pytest.fixture(scope="module")
def results():
    model = small_building(floors=2, origin=(1000, 2000, 50), angle=90).finish()
    return ifcslab.check(model, {"loads": {"superimposed_dead": "1 kPa"}})


def test_the_json_holds_the_public_names_in_si(results):
    data = json.loads(results.to_json())
    lower, upper = data["floors"]
    assert (data["format"], data["code"], len(data["skipped"])) == (1, "aci318-19", 1)
    assert (lower["elevation_m"], upper["elevation_m"]) == (53, 56)
    assert lower["area_m2"] == pytest.approx(AREA)
    assert lower["live_load_kN"] == pytest.approx(2.5 * AREA)
    assert sum(s["dead_kN"] for s in lower["supports"]) == pytest.approx(lower["dead_load_kN"])
    assert {"negative_start_kNm", "positive_kNm", "negative_end_kNm"} <= set(
        lower["frames"][0]["spans"][0]
    )
    punching = next(check for check in lower["checks"] if check["kind"] == "punching")
    assert (punching["unit"], 0.5 < punching["capacity"] < 2) == ("MPa", True)
    assert punching["ratio"] == pytest.approx(punching["demand"] / punching["capacity"])
    assert {"position", "b0_m", "d_m", "Vu_kN"} <= set(punching["details"])


def test_places_are_in_world_coordinates(results):
    floor = results.floors[0]
    column = next(
        c for c in floor.inputs.columns if results.elements[c.global_id].name.startswith("C21")
    )
    check = next(c for c in floor.checks if c.kind == "punching" and column.global_id in c.elements)
    assert column.centre_m == pytest.approx((995, 2010))
    assert check.location_m == pytest.approx((995, 2010, 53))


def test_results_read_back_equal_and_can_still_be_shown_in_other_units(results, tmp_path):
    (tmp_path / "results.json").write_text(results.to_json(), "utf-8")
    loaded = load_results(tmp_path)
    assert loaded == results == pickle.loads(pickle.dumps(results))
    us = Language(units="us")
    assert any("52.21 psf" in us.say(text) for text in loaded.assumptions)
    assert us.say(quantity(25.4, "mm")) == "1 in"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{", "not valid JSON"),
        ("[]", "states no format"),
        ('{"format": 2}', "has format 2"),
        ('{"format": 1, "code": "e060", "assumptions": [], "skipped": []}', "damaged at floors"),
        ('{"format": 1, "sentences": {"a": {"template": "{b}", "values": {}}}}', "at sentences"),
    ],
)
def test_an_unusable_results_file_is_refused(tmp_path, text, cause):
    (tmp_path / "r.json").write_text(text)
    with pytest.raises(InputError, match=cause):
        load_results(tmp_path / "r.json")


def test_files_of_format_1_still_open(tmp_path):
    """These files were written by the first release. Never write them again."""
    old = load_results(FORMAT_1 / "results.json")
    run = run_check(FORMAT_1 / "small.checked.ifc", FORMAT_1 / "small.toml")
    assert run.results.floors[0].slabs == old.floors[0].slabs
    # Its occupancy "office" has E.020's 250 kgf/m²; the stored run had ASCE 7's 50 psf.
    live = old.floors[0].live_load_kN * 250 * KGF / (50 * PSF)
    assert run.results.floors[0].live_load_kN == pytest.approx(live)
    copy = ifcopenshell.open(write_outputs(run, tmp_path, "ifc")[0])
    for slab in copy.by_type("IfcSlab"):
        names = [rel.RelatingPropertyDefinition.Name for rel in slab.IsDefinedBy]
        assert names.count("IfcSlab_Check") == 1
