"""The joist floor against an office's hand calculation, for one joist, in kgf, m and cm².

wu = 0.4·(1.4·(300 + 100) + 1.7·200) = 360 kgf/m; ln = 3.9 m; wu·ln² = 5475.6 kgf·m; d = 17.05 cm.
"""

import tomllib

import pytest
from pytest import approx
from shapely import box

from ifc_samples import Builder
from ifcslab.run import run_check
from slabengine.units import KGF
from tests.samples.runs import sample_run
from tests.shared import SAMPLES

JOISTS = {"topping": "5 cm", "width": "10 cm", "spacing": "40 cm", "directions": "x"}


def checks(kind, floor=None):
    floor = floor or sample_run("aligerado").results.floors[0]
    return {
        check.key.removeprefix(f"{kind}:"): check for check in floor.checks if check.kind == kind
    }


def test_it_passes():
    assert sample_run("aligerado").results.floors[0].status == "pass"


@pytest.mark.parametrize(
    ("place", "moment", "steel", "bars"),
    [
        ("X1.1b:start:top", 228.2, 0.484, 1),  # 1/24; 4/3 of 0.363
        ("X1.1b:span:bottom", 391.1, 0.613, 1),  # 1/14; b = 40, a = 0.361
        ("X1.1b:end:top", 547.6, 1.009, 2),  # 1/10; b = 10, 0.907, but 1.2·Mcr = 604.8
        ("X1.2b:start:top", 497.8, 1.009, 2),  # 1/11
        ("X1.2b:span:bottom", 342.2, 0.536, 1),  # 1/16; a = 0.315
    ],
)
def test_flexure_of_a_joist(place, moment, steel, bars):
    check = checks("flexure")[place]
    joists = check.details["width_m"] / 0.4
    assert check.demand / joists / KGF == approx(moment, rel=0.005)
    assert check.details["As_required_mm2"] / joists / 100 == approx(steel, rel=0.01)
    assert check.details["As_provided_mm2"] / joists / 100 == approx(0.71 * bars, rel=0.05)
    assert "Each joist" in str(check.note)


def test_shear_of_a_joist():
    along = [c for c in checks("one_way_shear").values() if c.details["direction"] == "x"]
    worst = max(along, key=lambda check: check.ratio)
    joists = worst.details["width_m"] / 0.1
    assert worst.capacity / joists / KGF == approx(1224, rel=0.002)  # 0.85·1.1·0.53·√210·170.5
    assert worst.demand / joists / KGF == approx(746, rel=0.05)  # 360·(1.15·3.9/2 − 0.17)
    assert "8.11.8" in worst.clause


def test_thickness_and_service_go_by_the_span_of_the_joists():
    thickness = checks("thickness")
    least = [thickness[panel].details["h_min_mm"] for panel in ("P1", "P2")]
    assert least == approx([4100 / 18.5, 4100 / 21])
    assert checks("deflection")["P1"].details["limit_mm"] == approx(3900 / 240)
    assert checks("crack_control")["X1.1b:top"].status == "pass"


def test_the_topping_has_temperature_steel():
    assert checks("ribs")["1:topping_flexure"].details["As_required_mm2_per_m"] == approx(90)
    # Ø6 at 250 mm is 4 m of 0.222 kg/m in each m², and laps and hooks add a little.
    floor = sample_run("aligerado").results.floors[0]
    assert 1.0 <= floor.reinforcement.mass_kg_by_size["Ø6"] / (0.888 * floor.area_m2) < 1.15


def heavier(live):
    settings = tomllib.loads((SAMPLES / "aligerado.toml").read_text(encoding="utf-8"))
    settings["loads"] = {"superimposed_dead": "250 kgf/m2", "live": f"{live} kgf/m2"}
    return run_check(SAMPLES / "aligerado.ifc", settings).results.floors[0]


def test_joists_that_fail_in_shear_are_widened():
    # wu = 0.4·(1.4·550 + 1.7·600) = 716; 1.15·716·3.9/2 = 1606 falls to 1224 at 0.53 m
    shear = checks("one_way_shear", heavier(600)).values()
    worst = max(shear, key=lambda check: check.ratio)
    assert worst.status == "conditional"
    assert "Widen the joists to 250 mm for 0.6 m" in str(worst.remedy)


def two_rooms(tmp_path, **ribs):
    """Two slabs called aligerado, on walls. Only the first has its ribs stated."""
    builder = Builder("rooms")
    ground, first = builder.storeys(1, 2.8)
    builder.slab(first, box(-0.1, 0, 3, 3), 0.2, name="Losa aligerada A")
    builder.slab(first, box(3, 0, 6.1, 3), 0.2, name="ALIG. e=20")
    for x in (0, 3, 6):
        builder.wall(f"Muro {x}", ground, (x, 0), (x, 3), 0.2, 2.6)
    entry = {"name": "Losa aligerada A", "ribs": JOISTS | ribs}
    return run_check(builder.write(tmp_path / "rooms.ifc"), {"code": "e060", "elements": [entry]})


def test_a_slab_left_unstated_is_not_passed_as_solid(tmp_path):
    run = two_rooms(tmp_path)
    (floor,) = run.reading.building.floors
    assert any("say that it is ribbed" in str(doubt) for doubt in floor.doubts)
    assert run.results.floors[0].status != "pass"
    assert min(region.self_weight for region in floor.regions) == approx(300 * KGF)


def test_a_stated_weight_of_blocks_holds(tmp_path):
    (floor,) = two_rooms(tmp_path, filler_weight="0 kgf/m2").reading.building.floors
    # (0.05 + 0.15/4)·2400
    assert min(region.self_weight for region in floor.regions) == approx(210 * KGF)
