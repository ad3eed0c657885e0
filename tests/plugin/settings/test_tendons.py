"""Tendons in the settings, and in the results."""

import math

import pytest

from ifcslab import InputError, run_check
from ifcslab.run import open_models, read_models
from ifcslab.settings import load_settings
from tests.plugin.small import small_building

HEIGHTS = [
    ["0 m", "110 mm"],
    ["2.5 m", "50 mm"],
    ["5 m", "180 mm"],
    ["7.5 m", "50 mm"],
    ["10 m", "110 mm"],
]


def group(degrees=0.0, **keys):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    start, end = ([f"{x * cos - 2.5 * sin} m", f"{x * sin + 2.5 * cos} m"] for x in (0, 10))
    return {"start": start, "end": end, "width": "5 m", "strands": 12, "heights": HEIGHTS} | keys


def checked(degrees):
    model = small_building(angle=degrees).finish()
    settings = {"tendons": [group(degrees, force="1300 kN")], "method": "fem"}
    return run_check(model, settings).results.floors[0]


@pytest.fixture(scope="module")
def files():
    return open_models(small_building(floors=2).finish())


def test_the_results_hold_the_tendons_and_their_reactions_however_the_model_is_turned():
    plain, turned = checked(0.0), checked(30.0)
    (tendon,) = plain.tendons
    assert (tendon.id, tendon.strands, tendon.force_kN) == ("tendons[1]", 12, 1300)
    assert tendon.path_m[0] == pytest.approx((0, 2.5, 3 - 0.11))
    assert max(z for _, _, z in tendon.path_m) == pytest.approx(3 - 0.04)
    assert tendon.elongation_mm == pytest.approx(
        tendon.jacking_kN / 12 / 98.7 / 195 * 1e4, rel=0.04
    )
    reactions, others = (
        sorted(s.secondary_kN for s in floor.supports) for floor in (plain, turned)
    )
    assert sum(reactions) == pytest.approx(0, abs=1e-4)
    assert max(reactions) > 1
    assert others == pytest.approx(reactions, abs=0.01 * max(reactions))
    assert sum(each.dead_kN for each in plain.supports) == pytest.approx(plain.dead_load_kN)
    assert turned.status == plain.status
    assert "prestress_stress" in {check.kind for check in plain.checks}


def test_an_entry_overrides_the_system_of_the_floors_that_it_selects(files):
    settings = {
        "post_tensioning": [
            {"bonded": True, "fpu": "1770 MPa"},
            {"storey": "Level 2", "design": True},
        ],
        "tendons": [group(storey="Level 1", friction=0.15)],
    }
    first, second = read_models(files, load_settings(settings)).building.floors
    system = first.tendons[0].stressing
    assert (system.bonded, system.mu, system.strand.fpy) == (True, 0.15, pytest.approx(1593e3))
    assert (first.tendon_design, second.tendons) == (None, ())
    assert second.tendon_design.stressing.bonded


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"start": ["0 m", "40 m"], "end": ["10 m", "40 m"]}, "outside the slab"),
        ({"heights": [["0 m", "110 mm"], ["5 m", "15 mm"], ["10 m", "110 mm"]]}, "cover"),
        ({"heights": [HEIGHTS[0], ["4.9 m", "50 mm"], *HEIGHTS[2:]]}, "kink"),
        ({"jacking": "1600 MPa"}, "jacking limit"),
    ],
)
def test_bad_input_names_its_entry(files, keys, words):
    with pytest.raises(InputError, match=rf"tendons\[2\].*{words}"):
        read_models(files, load_settings({"tendons": [group(), group(**keys)]}))
