"""What follows from the code: defaults, occupancies, exposure, units."""

import json
import re
import tomllib
from itertools import product

import pytest
from pytest import approx
from shapely import box

from ifc_samples import Builder, Drawing, rectangle
from ifcslab import InputError, Language, run_check, write_outputs
from ifcslab.cli import main
from ifcslab.run import open_models, read_models
from ifcslab.settings import load_settings
from ifcslab.writing.settings_file import settings_template
from slabengine.codes import CODE_IDS
from slabengine.codes.rules.practice import ASCE_OCCUPANCIES
from slabengine.units import KGF, KGF_CM2, MM, MPA, PSF
from tests.plugin.small import small_building

NOT_ROUND = re.compile(r"214\.1|4283|254\.9|\b153 kgf|\b102 kgf|244\.7|2447")


@pytest.fixture(scope="module")
def files():
    return open_models(small_building(floors=2).finish())


@pytest.fixture
def floors(files):
    return lambda **settings: read_models(files, load_settings(settings)).building.floors


@pytest.mark.parametrize("code", ["e060", "cscr-mlp", "ntc-bc"])
def test_defaults_in_kgf_are_round(files, floors, code):
    floor, settings = floors(code=code)[0], load_settings(code=code)
    strengths = floor.regions[0].concrete.fc, floor.steel.fy
    assert strengths == approx((210 * KGF_CM2, 4200 * KGF_CM2))
    text = settings_template(read_models(files, settings), files, settings, settings.language)
    assert '# fc = "210 kgf/cm²"' in text and '# fy = "4200 kgf/cm²"' in text
    assert not NOT_ROUND.search(text)


@pytest.mark.parametrize("code", CODE_IDS)
def test_init_suggests_settings_that_load_and_keep_the_defaults(files, code):
    settings = load_settings(code=code, units="us", lang="es")
    text = settings_template(read_models(files, settings), files, settings, settings.language)
    head = text.partition("[seismic]")[0]
    stated = load_settings(tomllib.loads(re.sub(r"(?m)^# ", "", head)))
    usual = settings.practice.defaults
    assert stated.language == Language("es", "us")
    assert (stated.materials.fc, stated.materials.fy) == approx((usual.fc, usual.fy))
    assert (stated.loads.live, stated.reinforcement.bar) == approx((usual.live, usual.bar))


@pytest.mark.parametrize("code", CODE_IDS)
def test_every_code_knows_the_common_occupancies(code):
    for name in ASCE_OCCUPANCIES:
        settings = load_settings({"code": code, "loads": {"occupancy": name}})
        assert settings.loads.occupancy_of(name, settings.practice).load > 0


def test_an_occupancy_is_the_settings_then_the_codes_then_asce_7s(floors):
    def live(name, **more):
        floor = floors(code="ntc-bc", loads={"occupancy": name, **more})[0]
        return floor.loads[0].live, " ".join(floor.assumptions)

    load, notes = live("Office")
    assert load == approx(250 * KGF) and "NTC-DF 2004 Table 6.1 (assumed" in notes
    load, notes = live("heavy storage")
    assert load == approx(250 * PSF) and "as in ASCE 7" in notes
    load, notes = live("office", occupancies={"office": "3 kPa"})
    assert load == approx(3) and "occupancy" not in notes


def test_names_are_judged_by_the_code_that_the_flag_chooses():
    stated = {"loads": {"occupancy": "balcony"}, "materials": {"exposure": "b1"}}
    settings = load_settings(stated, code="ntc-bc")
    assert settings.exposure_classes(settings.materials.exposure) == ("B1",)
    for source in (stated, settings):
        with pytest.raises(InputError, match='unknown occupancy "balcony"'):
            load_settings(source, code="aci318-11")


def test_only_stated_live_loads_may_be_reduced_and_only_on_request(floors):
    def uses(**settings):
        return [floor.loads[0].reducible for floor in floors(**settings)]

    assert uses(loads={"occupancy": "office"}) == [None, None]
    assert uses(loads={"live_reduction": True}) == [None, None]
    asked = {"live_reduction": True, "occupancy": "parking", "roof_live": "1 kPa"}
    assert uses(loads=asked) == ["parking", "roof"]
    assert uses(loads=asked, floors={"storey": "Level 1", "live_reduction": False})[0] is None


def test_exposure_raises_what_is_assumed_and_nothing_that_is_stated(floors):
    assumed = floors(code="ntc-bc", materials={"exposure": "B2"})[0]
    assert assumed.regions[0].concrete.fc == approx(250 * KGF_CM2)
    assert assumed.cover == approx(40 * MM)  # 0.75 × 5 cm, to the next 5 mm
    assert "f'c is raised" in " ".join(assumed.assumptions)
    stated = floors(
        code="ntc-bc",
        materials={"exposure": "B2", "fc": "210 kgf/cm2"},
        reinforcement={"cover": "2 cm"},
    )[0]
    assert (stated.regions[0].concrete.fc, stated.cover) == approx((210 * KGF_CM2, 20 * MM))


def test_the_models_strength_is_not_raised():
    model = small_building().finish()
    for material in model.by_type("IfcMaterial"):
        material.Name = "Concrete C25/30"
    settings = load_settings({"code": "ntc-bc", "materials": {"exposure": "C"}})
    floor = read_models(open_models(model), settings).building.floors[0]
    assert floor.regions[0].concrete.fc == 25 * MPA


def test_an_occupancy_sets_the_sustained_share_unless_that_is_stated(floors):
    def shares(**loads):
        store = {"name": "Depósito", "occupancy": "light_storage"}
        found = floors(code="cscr-mlp", loads={"occupancy": "parking", **loads}, spaces=store)
        return [floor.service.sustained_live_share for floor in found]

    assert shares() == [0.8, 0.4]  # Table 8-1
    assert shares(sustained_live_share=0.2) == [0.2, 0.2]


def test_an_elements_exposure_replaces_its_floors_and_that_the_buildings(floors):
    lower, upper = floors(
        materials={"exposure": "C0"},
        floors={"storey": "Level 2", "exposure": "F1, C1"},
        elements={"name": "C00", "exposure": ["C2"]},
    )
    assert [each.regions[0].concrete.exposure for each in (lower, upper)] == [("C0",), ("F1", "C1")]
    assert (lower.cover, upper.cover) == approx((20 * MM, 40 * MM))
    assert {column.below.concrete.exposure for column in upper.columns} == {("F1", "C1"), ("C2",)}


@pytest.mark.parametrize(("text", "mpa"), [("C30/37", 30), ("c 25/30", 25), ("C100/115", 100)])
def test_a_strength_class(text, mpa):
    settings = load_settings({"materials": {"fc": text}, "elements": {"name": "a", "fc": text}})
    assert settings.materials.fc == settings.elements[0].fc == mpa * MPA


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"materials": {"fc": "C30/35"}}, 'did you mean "C30/37"?'),
        ({"materials": {"fc": "C30"}}, 'did you mean "C30/37"?'),
        ({"materials": {"fc": "LC30/33"}}, "state its unit_weight"),
        ({"materials": {"exposure": "XC2"}}, 'no exposure "XC2"; did you mean "C2"?'),
        ({"materials": {"exposure": []}}, "expected a class of exposure"),
        ({"materials": {"exposure": 3}}, "expected a class of exposure"),
        ({"exposure": "C1"}, "it belongs under [materials]"),
        ({"floors": {"exposure": "wether"}}, 'did you mean "weather"?'),
        ({"loads": {"occupancy": "ofice"}}, 'did you mean "office"?'),
        ({"loads": {"reduction": True}}, 'did you mean "live_reduction"?'),
        ({"lang": "Español"}, 'did you mean "es"?'),
        ({"language": "es"}, 'did you mean "lang"?'),
        ({"units": "imperial"}, 'did you mean "us"?'),
    ],
)
def test_a_bad_value_is_told_with_the_right_one(settings, message):
    with pytest.raises(InputError, match=re.escape(message)):
        load_settings(settings)


def test_the_flag_wins_over_the_setting_and_that_over_the_code():
    assert load_settings().language == Language("en", "si")
    assert load_settings(code="ntc-bc").language == Language("en", "kgf")
    stated = {"code": "ntc-bc", "lang": "ES", "units": "si"}
    assert load_settings(stated).language == Language("es", "si")
    assert load_settings(stated, lang="en", units="us").language == Language("en", "us")


def test_the_api_and_the_commands_speak_as_the_settings_do(tmp_path, capsys):
    model = small_building().finish()
    run = run_check(model, {"code": "ntc-bc", "lang": "es", "method": "fem"})
    write_outputs(run, tmp_path, ["json", "html"])
    page = (tmp_path / "report.html").read_text("utf-8")
    assert 'lang="es"' in page and "210 kgf/cm²" in page and not NOT_ROUND.search(page)
    stored = json.loads((tmp_path / "results.json").read_bytes())
    assert stored["floors"][0]["inputs"]["fy_MPa"] == approx(411.879, abs=1e-3)
    assert "kgf" not in " ".join(stored["assumptions"]).partition("live load is")[2][:40]

    model.write(tmp_path / "m.ifc")
    (tmp_path / "s.toml").write_text('code = "ntc-bc"\nmethod = "fem"\nunits = "us"\n')
    line = f"check {tmp_path}/m.ifc -c {tmp_path}/s.toml -o {tmp_path}/o --outputs json -j 1"
    for flags, unit in (("", " psf"), (" --units si", " kPa")):
        with pytest.raises(SystemExit):
            main((line + flags).split())
        assert unit in capsys.readouterr().out


def test_a_reduced_floor_still_brings_its_whole_load_to_the_ground():
    builder = Builder("hall", Drawing())
    storeys = builder.storeys(1, 4.0)
    builder.slab(storeys[1], box(-0.3, -0.3, 28.3, 28.3), 0.45)
    for i, j in product(range(3), repeat=2):
        builder.column(f"C{i}{j}", storeys, rectangle((14.0 * i, 14.0 * j), 0.6))
    loads = {"live": "2 kPa", "live_reduction": True}
    run = run_check(builder.finish(), {"loads": loads, "analysis": {"mesh_size": "2.5 m"}})
    # A corner column carries 49 m² of each panel of 196 m²: 0.25 + 4.57/7 = 0.903.
    whole, floor = 2 * 28.6**2, run.outcome.floors[0]
    designed = sum(each.live for each in floor.plate.reactions)
    assert designed == approx(whole - 2 * 0.097 * 28**2, rel=2e-3)
    assert sum(each.live for each in run.outcome.ground) == approx(whole, rel=1e-3)
    assert "taken not to be of assembly" in " ".join(run.results.assumptions)
