import re

import pytest

from ifcslab import InputError
from ifcslab.applying import code_of
from ifcslab.language import Language
from ifcslab.run import open_models, read_models, run_check
from ifcslab.settings import load_settings
from ifcslab.writing.settings_file import settings_template
from slabengine.model import AreaLoad, LineLoad, PointLoad
from tests.plugin.settings.test_load import EXAMPLES
from tests.plugin.small import AREA, small_building


@pytest.fixture(scope="module")
def files():
    return open_models(small_building(floors=2).finish())


@pytest.fixture
def floors(files):
    return lambda **settings: read_models(files, load_settings(settings)).building.floors


def total(floor, case):
    loads = [load for load in floor.loads if isinstance(load, AreaLoad)]
    return sum(getattr(load, case) * (load.outline or floor.outline).area for load in loads)


def test_each_default_is_an_assumption_until_it_is_stated(floors):
    assumed = " ".join(floors()[0].assumptions)
    stated = floors(
        materials={"fy": "500 MPa"},
        loads={"live": "3 kPa", "superimposed_dead": 0},
        reinforcement={"cover": "25 mm", "bar": "#5"},
    )[0]
    for key in ("live", "superimposed_dead", "fy", "cover", "bar"):
        assert f"State {key} under" in assumed
        assert f"State {key} under" not in " ".join(stated.assumptions)
    assert (stated.steel.fy, stated.cover, stated.bar) == pytest.approx((500e3, 0.025, 0.015875))
    assert (total(stated, "dead"), total(stated, "live")) == pytest.approx((0, 3 * AREA))


def test_a_roof_takes_the_floors_live_load_unless_it_has_its_own(floors):
    assert total(floors(loads={"live": "5 kPa"})[1], "live") == pytest.approx(5 * AREA)
    lower, roof = floors(loads={"live": "5 kPa", "roof_live": "1 kPa"})
    assert (total(lower, "live"), total(roof, "live")) == pytest.approx((5 * AREA, AREA))
    assert (lower.service.roof, roof.service.roof) == (False, True)


def test_a_space_replaces_the_live_load_of_its_storey(floors):
    lower, upper = floors(
        loads={"live": "2 kPa", "occupancies": {"archive": "7 kPa"}},
        floors=[{"storey": "level 1", "live": "3 kPa"}],
        spaces=[{"name": "deposito", "occupancy": "archive"}],
    )
    assert total(lower, "live") == pytest.approx(7 * 20 + 3 * (AREA - 20))
    assert total(upper, "live") == pytest.approx(2 * AREA)


def test_a_slab_can_have_its_own_loads(floors):
    lower, upper = floors(elements=[{"name": "Slab", "storey": "Level 2", "occupancy": "retail"}])
    assert total(upper, "live") == pytest.approx(4.788 * AREA, rel=1e-4)
    assert total(lower, "live") == pytest.approx(2.5 * AREA)
    assert any("retail" in text for text in upper.assumptions)


def test_extra_loads_are_placed_in_world_coordinates():
    files = open_models(small_building(origin=(1000, 2000, 0), angle=90).finish())
    loads = {
        "live": 0,
        "area": {"outline": [["999 m", "2001 m"], ["997 m", "2004 m"]], "live": "4 kPa"},
        "line": {"start": ["999 m", "2001 m"], "end": ["999 m", "2007 m"], "dead": "5 kN/m"},
        "point": {"at": ["998 m", "2008 m"], "live": "20 kN", "size": "30 cm"},
    }
    (floor,) = read_models(files, load_settings({"loads": loads})).building.floors
    (line,) = (load for load in floor.loads if isinstance(load, LineLoad))
    (point,) = (load for load in floor.loads if isinstance(load, PointLoad))
    assert total(floor, "live") == pytest.approx(4 * 6)
    assert floor.placement.to_world(*line.end) == pytest.approx((999, 2007))
    assert floor.placement.to_world(*point.at) == pytest.approx((998, 2008))
    assert (line.dead, point.live, point.footprint.area) == pytest.approx((5, 20, 0.09))


def test_stated_bars_reach_their_floor_and_columns(floors):
    lower, upper = floors(
        reinforcement={
            "mats": {"storey": "Level 1", "face": "bottom", "bars": "#4 @ 20 cm"},
            "extras": {"storey": "Level 1", "columns": "C1*", "direction": "x", "bars": "6 #5"},
        }
    )
    assert upper.given_bars is None
    mats = [(m.face, m.direction, m.diameter, m.spacing) for m in lower.given_bars.mats]
    assert mats == [("bottom", direction, 0.0127, 0.2) for direction in "xy"]
    (extra,) = lower.given_bars.extras
    assert (extra.face, extra.direction, extra.count, len(extra.columns)) == ("top", "x", 6, 2)


def test_drifts_go_to_the_floors_below_and_above_each_storey(floors, tmp_path):
    table = tmp_path / "seismic.csv"
    table.write_text("storey,column,drift,mx (kN*m)\nLevel 1,,0.01,\nLevel 2,C10,0.02,-40\n")
    lower, upper = (floor.seismic for floor in floors(seismic={"file": table}))
    assert (lower.drift_below, lower.drift_above, lower.forces) == (0.01, 0.02, ())
    assert (upper.drift_below, upper.drift_above) == (0.02, None)
    assert [forces.moment_x for forces in upper.forces] == [40]
    assert (upper.storeys, upper.height) == (2, pytest.approx(6, abs=0.2))


def test_a_storey_with_no_drift_keeps_its_floors_from_passing(floors):
    assert all(floor.doubts for floor in floors(seismic={"drifts": {"Level 1": 0.01}}))
    lower, upper = floors(seismic={"drifts": {"Level 1": 0.01}, "drift_ratio": 0.005})
    assert (lower.doubts, upper.doubts, lower.seismic.drift_above) == ((), (), 0.005)


def test_stated_combinations_replace_those_of_the_code():
    code = code_of(load_settings({"loads": {"combinations": ["1,5 CM + 1,8 CV", "0.9D +/- E"]}}))
    assert code.loading.factored(10, 1) == pytest.approx(16.8)
    assert [combination.name for combination in code.loading.seismic] == ["0.9D ± 1E"]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"floors": {"storey": "Levle 1", "live": "2 kPa"}}, 'did you mean "Level 1"'),
        ({"floors": {"storey": ["Level 1", "Attic"], "roof": True}}, 'no storey "Attic"'),
        ({"floors": {"elevation": "4 m", "roof": True}}, "no suspended floor fits"),
        ({"elements": {"global_id": "0" * 22, "role": "wall"}}, "no GlobalId"),
        ({"elements": {"name": "C00", "ifc_class": "IfcBeam", "fc": "30 MPa"}}, "no element fits"),
        ({"elements": {"name": "Slab", "position": "edge"}}, "position is for a column"),
        ({"spaces": {"name": "Gym", "live": "5 kPa"}}, 'no name "Gym"'),
        ({"loads": {"point": {"at": ["50 m", "0 m"], "dead": "1 kN"}}}, "lies on no slab"),
        ({"reinforcement": {"extras": {"columns": "D4", "bars": "4 #4"}}}, 'no column "D4"'),
        ({"seismic": {"drifts": {"Ground": 0.01}}}, "top of its storey"),
    ],
)
def test_an_entry_that_matches_nothing_is_an_error(floors, settings, cause):
    with pytest.raises(InputError, match="matches nothing") as error:
        floors(**settings)
    assert cause in str(error.value)


@pytest.mark.parametrize("example", EXAMPLES)
def test_documented_settings_change_the_building(example, files, tmp_path):
    (tmp_path / "settings.toml").write_text(example, "utf-8")
    (tmp_path / "drifts.csv").write_text("storey,drift\nLevel 1,0.01\nLevel 2,0.01\n")
    settings = load_settings(tmp_path / "settings.toml")
    if settings.lateral:  # it leaves the building as it was read, and adds an analysis
        assert run_check(files[0].ifc, settings, method="fem").results.lateral.modes
    else:
        assert read_models(files, settings).building != read_models(files, load_settings()).building


@pytest.mark.parametrize("units", ["si", "kgf", "us"])
def test_the_template_changes_nothing_and_each_of_its_lines_can_be_stated(units, tmp_path):
    files = open_models(small_building(slab_name='Losa "1"\n[x]').finish())
    reading = read_models(files, load_settings())
    text, path = (
        settings_template(reading, files, load_settings(), Language("en", units)),
        tmp_path / "s",
    )
    path.write_text(text, "utf-8")
    assert read_models(files, load_settings(path)) == reading
    path.write_text(re.sub("^# ", "", text, flags=re.M), "utf-8")
    (floor,) = read_models(files, load_settings(path)).building.floors
    assert len(floor.columns) == 6
    assert total(floor, "dead") == pytest.approx(1.5 * AREA, rel=1e-3)
