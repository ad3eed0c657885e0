import json
import pickle
import subprocess
import sys
from dataclasses import astuple, replace
from itertools import cycle

import numpy as np
import pytest
from pytest import approx

from slabengine.analysis.choice import HAND_METHODS
from slabengine.codes import CODE_IDS
from slabengine.errors import CannotAnalyse
from slabengine.model import Prestress, Ribs
from slabengine.pipeline import check_floor
from tests.floors import grid_floor, structurepoint_floor, tacna_floor
from tests.hand_floors import frame_of, run
from tests.verification import frame_building


def test_the_names_of_the_methods_load_none_of_them():
    script = "import sys, slabengine.analysis.choice; print('numpy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"


def test_fem_does_no_hand_work():
    choice, plate = run(grid_floor(), "fem")
    assert choice.actions is plate
    assert choice.comparisons == ()


def test_an_unknown_method_lists_the_known_ones():
    with pytest.raises(ValueError, match="auto, fem, ddm, efm, coefficients"):
        run(grid_floor(), "yield lines")


@pytest.mark.parametrize(
    ("code", "method", "clause"),
    [
        ("aci318-19", "fem", "ACI 318-19 8.2.1"),
        ("cscr-mlp", "fem", "CSCR-2010 8.11.3.1(c)"),
        ("aci318-11", "ddm", "ACI 318-11 13.6"),
        ("e060", "ddm", "E.060 13.6"),
        ("nsr98", "ddm", "NSR-98 C.13.6"),
        ("ntc-bc", "efm", "NTC-BC 8.3.1"),
    ],
)
def test_auto_designs_by_a_method_that_the_code_prints(code, method, clause):
    choice, _ = run(structurepoint_floor(), "auto", code)
    assert choice.actions.method == method
    assert clause in choice.reason
    assert [each.applies for each in choice.comparisons] == [True, True, False]
    assert all(len(each.frames) == 8 for each in choice.comparisons[:2])


def test_aci_318_19_cites_the_edition_that_printed_the_method():
    notes = run(grid_floor(), "ddm", "aci318-19")[0].actions.assumptions
    assert any("ACI 318-19 8.2.1" in note and "ACI 318-14 8.10" in note for note in notes)


def test_a_large_difference_is_flagged_and_keeps_auto_off_that_method():
    # Slender columns give the edge far less than the 0.26·Mo of Direct Design.
    floor = grid_floor(thickness=0.3, size=(0.2, 0.2), height=5.0)
    choice, _ = run(floor, "auto")
    direct = choice.comparisons[0]
    assert direct.applies and direct.frames[1].spans[0].flagged
    assert choice.actions.method != "ddm"
    assert any("differs much" in note for note in run(floor, "ddm")[0].actions.assumptions)


def test_a_prestressed_slab_is_for_the_plate_model():
    floor = replace(grid_floor(), prestress=Prestress(1500.0, 1500.0))
    with pytest.raises(CannotAnalyse, match="prestressed"):
        run(floor, "efm")


@pytest.mark.parametrize(
    ("code", "inner", "edge", "cracking"),
    [
        ("cscr-mlp", 2 * 0.6 + 6 / 3, (2 * 0.6 + 6 / 3) / 2, 0.33),
        ("nsr98", 0.4 + 3 * 0.22, 0.4 + 1.5 * 0.22, None),
        ("ntc-bc", 0.4 + 3 * 0.22, 0.4 + 1.5 * 0.22, None),
    ],
)
def test_effective_widths_for_the_lateral_model(code, inner, edge, cracking):
    actions = run(grid_floor(size=(0.6, 0.4)), "fem", code)[0].actions
    outer, middle = (frame_of(actions, name).details["lateral_beams"][0] for name in ("X1", "X2"))
    assert (middle["effective_width_m"], outer["effective_width_m"]) == approx((inner, edge))
    assert middle["Ieq_m4"] == approx(cracking and cracking * inner * 0.22**3 / 12)


@pytest.mark.parametrize("method", HAND_METHODS)
@pytest.mark.parametrize("seed", range(2))
def test_turning_and_mirroring_a_floor_turns_and_mirrors_its_moments(method, seed):
    xs, ys = np.random.default_rng(seed).uniform(5, 6.5, (2, 3)).round(1).tolist()
    beams = {"edge_beam": (0.4, 0.7), "inner_beam": (0.4, 0.7), "thickness": 0.18, "live": 6}
    one, turned = (run(grid_floor(*s, **beams), method)[0] for s in ((xs, ys), (ys, xs[::-1])))
    spans = zip(
        frame_of(one.actions, "X2").spans, frame_of(turned.actions, "Y2").spans[::-1], strict=True
    )
    for a, b in spans:
        assert astuple(a) == approx(
            (b.negative_end, b.positive, b.negative_start, b.static), rel=0.01
        )


@pytest.mark.parametrize(("code", "method"), list(zip(CODE_IDS, cycle(HAND_METHODS))))
def test_every_method_gives_all_that_the_plate_model_gives(method, code):
    choice, plate = run(tacna_floor(), method, code)
    actions = choice.actions
    assert actions.method == method
    assert sum(each.dead for each in actions.reactions) == approx(plate.dead_load, rel=1e-6)
    assert sum(each.live for each in actions.reactions) == approx(plate.live_load, rel=1e-6)
    for ours, theirs in zip(actions.reactions, plate.reactions, strict=True):
        assert ours.dead == approx(theirs.dead, rel=0.15)
    for part in ("strips", "beams", "connections", "frames"):
        assert len(getattr(actions, part)) == len(getattr(plate, part))
    values = [astuple(replace(c, cut=None))[1:4] for strip in actions.strips for c in strip.cuts]
    assert np.isfinite(values).all() and np.min(values) >= 0
    details = [choice.comparisons[0].details, *(frame.details for frame in actions.frames)]
    assert json.loads(json.dumps(details, allow_nan=False)) == details
    assert pickle.loads(pickle.dumps(choice)).reason == choice.reason


@pytest.mark.real_model
@pytest.mark.parametrize("method", ["fem", *HAND_METHODS])
def test_a_real_frame_building_runs_by_every_method(method):
    floors = frame_building.floors()
    result = check_floor(floors[8], method=method)  # the top one, which carries the roof
    assert result.method == method, [check.note for check in result.checks]
    kinds = {check.kind for check in result.checks}
    assert kinds >= {"flexure", "one_way_shear", "beam_flexure", "beam_shear"}


def test_too_few_ribs_are_beams_and_no_slab():
    floor = grid_floor(thickness=0.5)
    ribbed = replace(floor.regions[0], ribs=Ribs(topping=0.08, width=0.2, spacing=1.2))
    floor = replace(floor, regions=(ribbed,))
    assert run(floor, "efm", "nsr98")[0].actions.method == "efm"
    with pytest.raises(CannotAnalyse, match=r"ribs across a panel: 5, .*6\.3\.6"):
        run(floor, "efm", "ntc-bc")


@pytest.mark.provokes_fault
def test_a_fault_in_a_cross_check_leaves_the_plate_model(monkeypatch):
    monkeypatch.setattr("slabengine.analysis.direct.analyse", lambda study: 1 / 0)
    choice, plate = run(grid_floor(), "auto", "aci318-19")
    assert choice.actions is plate
    assert "a fault in the program" in choice.reason
