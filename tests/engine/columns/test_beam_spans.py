"""Ductile beams along their spans, moved hinges, and the least shear of a frame."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from slabengine.bars.cages import StirrupZone
from slabengine.bars.groups import BarGroup
from slabengine.codes import get_code
from slabengine.columns.beams import ends_at, gravity_shears
from slabengine.columns.design import design_of
from slabengine.columns.isolated import added_shear, added_sway, sway_on_footing
from slabengine.earthquake import analyse_earthquake
from slabengine.earthquake.codes.table import TabulatedSpectrum
from slabengine.earthquake.options import EarthquakeOptions
from slabengine.model import Wall
from slabengine.model.bars import bar_size
from tests.engine.columns.frames import (
    frame,
    joints,
    solved,
    stacked,
    storey,
    structure,
    unmet,
)
from tests.engine.columns.test_ductile_frames import shaking
from tests.floors import grid_floor

WHOLE = (0.05, 10.45)  # the stations of a bar through both spans; the faces are at 0.5, 5 and 5.5
RUNNING = [("top", 20, *WHOLE), ("bottom", 20, *WHOLE)]


def modelled(pairs, spacing=0.1, hoop=0.01, legs=2, solution=None):
    """The frame with these pairs of bars (face, diameter, start, end) in its beams along x."""

    def pair(cage, face, diameter, start, end):
        up = {"top": -0.06, "bottom": -0.44, None: -0.25}[face]
        first, last, beside = cage.axes.to_floor(
            [(start, -0.09, up), (end, -0.09, up), (start, 0.09, up)]
        )
        path, size = (tuple(first), tuple(last)), bar_size(diameter / 1e3)
        return BarGroup("beam" if face else "side", size, path, tuple(beside - first), 2, face)

    def with_bars(result):
        zones = (StirrupZone(0.5, 10.0, bar_size(hoop), legs, spacing, 90),)
        cages = tuple(
            replace(
                c, groups=tuple(pair(c, *each) for each in pairs), zones=zones, source="modelled"
            )
            if len(c.spans) == 2
            else c
            for c in result.bars.cages
        )
        return replace(result, bars=replace(result.bars, cages=cages))

    building, outcome = solution or frame()
    return building, replace(outcome, floors=tuple(map(with_bars, outcome.floors)))


def along_x(loaded, name="C0-0"):
    """The checks of the first beam along x at a joint, and its end."""
    ends = ends_at(storey(loaded, name))
    number = next(n for n, (beam, _) in enumerate(ends, 1) if beam.axis == 0)
    found = joints(loaded, name)[name, "1"].items()
    own = {k.removesuffix(f":{number}"): c for k, c in found if k.endswith(f":{number}")}
    return own, ends[number - 1][1]


@pytest.fixture(autouse=True)
def every_check(monkeypatch):
    monkeypatch.setattr("slabengine.columns.joints.governing", list)
    monkeypatch.setattr("slabengine.columns.frame_beams.decisive", list)


def test_bars_that_run_through_with_close_hoops_meet_every_rule():
    assert unmet(along_x(structure(modelled(RUNNING), "ntc-bc", ductility="special"))[0]) == {}


@cache
def wide(width):
    beam = (width, 0.5)
    return solved(stacked(grid_floor((5, 5), (5,), 0.15, edge_beam=beam, inner_beam=beam)))


@pytest.mark.parametrize(
    ("code", "width", "legs", "apart"),
    [
        ("e060", 0.45, 2, {"legs": 0.36}),  # 450 − 2·40 − 10, over the 300 mm of 21.5.3.3
        ("e060", 0.45, 3, {}),
        ("nsr10", 0.45, 2, {}),  # C.21.5.3.3 is between the bars: 360 − 10 − 20 = 330
        ("nsr10", 0.5, 2, {"held": 0.38}),
        ("aci318-19", 0.5, 2, {"held": 0.38}),
        ("aci318-19", 0.5, 3, {}),
    ],
)
def test_a_wide_beam_needs_inner_legs(code, width, legs, apart):
    solution = modelled(RUNNING, legs=legs, solution=wide(width))
    found = along_x(structure(solution, code, ductility="special"))[0]
    own = {name: found.get(f"frame_beam_hoops:{name}") for name in ("legs", "held")}
    assert {name: check.demand for name, check in own.items() if check} == approx(apart)
    assert all(check.status == "fail" for check in own.values() if check)


@pytest.mark.parametrize(("hoop", "fails"), [(0.012, True), (0.0127, False)])
def test_e060_wants_hoops_of_half_an_inch_round_bars_over_an_inch(hoop, fails):
    """21.5.3.2."""
    solution = modelled([("top", 28, *WHOLE), RUNNING[1]], hoop=hoop)
    found = along_x(structure(solution, "e060", ductility="special"))[0]
    assert ("frame_beam_hoops:size" in unmet(found)) == fails


@pytest.mark.parametrize("end", [0, 1])
def test_the_shear_of_a_girder_stays_whole_up_to_its_first_load(end):
    """A dead 100 kN at 1.5 m from one face of 4.5 m: 1.2·66.7 kN before it, and 1.2·33.3 after."""
    loaded = storey(structure(frame(), ductility="special"))
    span = next(beam.actions for beam, _ in ends_at(loaded) if beam.axis == 0)
    x = np.linspace(0, 4.5, 19)
    moment = 100 * np.minimum(x * 2 / 3, (4.5 - x) / 3) - 50 + 7 * x
    girder = replace(span, stations=x, dead_moment=moment, live_moment=0 * x)
    found = gravity_shears(loaded, girder, end, np.array([1.25, 2.0]))
    assert found == approx([40, 40] if end else [80, 40])


def test_a_quarter_of_the_strength_at_the_face_runs_along_the_span():
    """Six bars of 28 mm at d = 436: 1552·(0.436 − 0.1087) = 507.9 kN·m. A quarter needs 729 mm²."""
    bars = [("top", 28, 4.0, 6.5)] * 2 + [("top", 28, 3.9, 6.6), ("top", 16, 0.05, 4.6)]
    loaded = structure(modelled([*bars, RUNNING[1]]), ductility="special")
    check = along_x(loaded)[0]["frame_beam_span:steel"]
    assert (check.demand, check.capacity) == approx((729e-6, 402e-6), rel=0.01)
    assert check.status == "fail"


@pytest.mark.parametrize(
    ("code", "ductility", "start", "spacing", "failed"),
    [
        ("ntc-bc", "special", 4.8, 0.1, {"place"}),  # in the joint
        ("ntc-bc", "special", 3.4, 0.1, {"place"}),  # 0.7 m from it, where 2·h is 1 m
        ("ntc-bc", "special", 2.5, 0.1, set()),
        ("ntc-bc", "special", 2.5, 0.105, {"hoops"}),
        ("e060", "special", 2.5, 0.105, set()),  # within d/4 and 150 mm
        ("nsr10", "intermediate", 3.4, 0.105, set()),
        ("nsr10", "intermediate", 4.08, 0.105, set()),  # 20 mm short of the joint
        ("nsr10", "intermediate", 4.8, 0.1, {"place"}),
    ],
)
def test_laps_keep_out_of_hinges_and_count_once(code, ductility, start, spacing, failed):
    bars = [RUNNING[0], ("bottom", 20, 0.05, start + 0.9), ("bottom", 20, start, 10.45)]
    loaded = structure(modelled(bars, spacing), code, ductility=ductility)
    found = {k: c for k, c in joints(loaded, "C1-0")["C1-0", "1"].items() if "BX0" in c.elements}
    assert {key.split(":")[1] for key in unmet(found) if "_laps" in key} == failed
    bottom = [end.provided[1] for beam, end in ends_at(storey(loaded, "C1-0")) if beam.axis == 0]
    assert bottom == approx([628.3e-6] * 2, rel=1e-3)


def moved(bars):
    return structure(modelled(bars), "ntc-bc", shaking(0.3), moved_hinges=True)


def test_a_moved_hinge_eases_the_joint_and_asks_more_of_the_face():
    """Two bars of 20 mm give 263.9·(0.44 − 0.0231) = 110 kN·m at the hinge."""
    loaded = moved(RUNNING)
    found, end = along_x(loaded)
    joint = joints(loaded, "C0-0")["C0-0", "1"]
    assert joint["joint_shear:x"].values["fs"].value == approx(420e3)
    assert joint["strong_column:x"].formula.startswith("1.2·")
    assert found["frame_beam_shear"].values["ln"].value == approx(4.5 - 2 * 0.44)
    force = end.required[1] * 420e3
    assert force * (0.44 - force / (2 * 19_040 * 0.3)) > 1.3 * 110
    assert {"frame_beam_steel:face", "moved_hinge:count"} <= set(unmet(found))


def test_a_beam_that_is_detailed_for_a_moved_hinge_passes():
    """Hooked bars at the face stop short of the hinge's section."""
    more = [(face, 25, 0.05, 0.93) for face in ("top", "bottom") for _ in range(4)]
    found = along_x(moved([*RUNNING, *more, *[(None, 10, 0.05, 1.3)] * 2]))[0]
    assert [key for key in unmet(found) if key.startswith(("moved", "frame_beam_steel:face"))] == []


def test_a_joint_takes_the_pull_of_the_intermediate_bars_that_are_modelled():
    """Four bars of 12 mm are 452 mm², of which each face has half."""
    _, end = along_x(moved([*RUNNING, *[(None, 12, 0.05, 1.6)] * 2]))
    assert end.pulled - end.steel == approx([226.2e-6] * 2, rel=1e-3)


def test_a_beam_outside_the_lateral_model_must_move_its_hinge_too():
    """Its joint is eased like the others. The face needs 1.3·2·110 kN·m of hogging strength."""
    earthquake = shaking(0.3)
    earthquake = replace(earthquake, model=replace(earthquake.model, beams=()))
    found, end = along_x(structure(modelled(RUNNING), "ntc-bc", earthquake, moved_hinges=True))
    force = end.required[0] * 420e3
    assert force * (0.44 - force / (2 * 19_040 * 0.3)) == approx(286, rel=0.01)
    assert {"frame_beam_steel:face", "moved_hinge:count"} <= set(unmet(found))


def test_hinges_stay_at_the_face_under_a_code_with_no_such_rule():
    loaded = structure(frame(), "e060", shaking(), moved_hinges=True)
    assert all(end.hinge is None for _, end in ends_at(storey(loaded)))


@cache
def walled():
    """A long wall takes nearly all of the shear along x, and none along y."""
    floor = grid_floor((5,), (4, 4), 0.15, (0.3, 0.3), edge_beam=(0.3, 0.5))
    solution = solved(stacked(replace(floor, walls=(Wall("W", (0.7, 4), (4.3, 4), 0.25, 3.0),))))
    spectrum = TabulatedSpectrum(spectrum=((0, 0.3), (9, 0.3)), detailing="special")
    options = EarthquakeOptions(spectrum, p_delta=False)
    return solution, analyse_earthquake(solution[0], get_code("ntc-bc"), options).actions


def test_a_frame_beside_a_wall_takes_a_quarter_of_the_shear_of_its_own_weight():
    solution, earthquake = walled()
    loaded = structure(solution, "ntc-bc", earthquake)
    line = [storey(loaded, name) for name in ("C0-0", "C1-0")]
    share = sum(c.axial.dead for c in line) / sum(each.axial.dead for each in loaded.members)
    quarter = share * np.abs(earthquake.response.storey_shears[:, 0, 0]).max() / 4
    factor = max(each.earthquake for each in loaded.code.loading.seismic)
    taken = sum(np.abs(design_of(c).column.forces.sway_shear[:, 0]).max() for c in line)
    assert taken == approx(factor * quarter, rel=1e-3)
    assert added_shear(line[0])[0] > 0 == added_shear(line[0])[1]
    # Sway to +x lifts the first column by V·h/ln, with half of the height over each column.
    added = added_sway(line[0])
    assert added.axial == approx(-added.shear[:, 0] * 3.0 / 4.7, rel=1e-3)
    assert not added_shear(storey(structure(solution, "nsr10", earthquake))).any()


def test_the_footings_of_that_frame_take_its_quarter_too():
    solution, earthquake = walled()
    loaded = structure(solution, "ntc-bc", earthquake)
    line = [storey(loaded, name) for name in ("C0-0", "C1-0")]
    share = sum(c.axial.dead for c in line) / sum(each.axial.dead for each in loaded.members)
    quarter = share * np.abs(earthquake.response.storey_shears[:, 0, 0]).max() / 4
    whole, bare = [sway_on_footing(c) for c in line], [c.sway for c in line]
    shears, moments = (
        [sum(np.abs(getattr(x, name)[:, 0]).max() for x in each) for each in (whole, bare)]
        for name in ("shear", "foot")
    )
    assert shears[0] == approx(quarter, rel=1e-3) and shears[1] < 0.9 * quarter
    assert moments[0] - moments[1] == approx((shears[0] - shears[1]) * 3.0 / 2, rel=1e-3)
