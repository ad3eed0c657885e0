from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from shapely import box

from slabengine.analysis.frame.members import column_stiffness, torsional_stiffness
from slabengine.analysis.frame.solver import solve
from slabengine.analysis.frame.stiffness import FrameMember
from slabengine.analysis.hand.forces import FrameJoint
from slabengine.analysis.hand.statics import simply_supported
from slabengine.errors import CannotAnalyse
from slabengine.model import Capital, Material, Seismic
from tests.floors import grid_floor
from tests.hand_floors import C24, forces_on, frame_of, run, strip_of, walled_floor
from tests.verification.stiffness import with_drops


def pinned(spans, live=2.5, **changes):
    """Thin steel columns, so that a frame is a continuous beam. 7 kPa dead, 6 m wide."""
    floor = grid_floor(
        spans, thickness=0.25, size=(0.1, 0.1), dead=1.0, live=live, concrete=C24, **changes
    )
    columns = tuple(replace(column, material=Material.STEEL) for column in floor.columns)
    return replace(floor, columns=columns)


def centre_line(floor):
    spans = frame_of(run(floor, "efm")[0].actions, "X2").details["spans"]
    return [span["centre_line_kNm"] for span in spans]


def test_unequal_spans_follow_the_three_moment_equation():
    # M = w·(a³ + b³) / (8·(a + b))
    expected = 12.4 * 6 * (7**3 + 4**3) / (8 * 11)
    (_, left), (right, _) = centre_line(pinned((7, 4)))
    assert (left, right) == approx((expected, expected), rel=5e-3)


def test_patterns_carry_three_quarters_of_a_large_live_load():
    # The middle of three equal spans: 0.025·w·l² with all loaded, 0.075·w·l² with it alone.
    dead, live = 1.2 * 7 * 6, 1.6 * 8 * 6
    heavy = frame_of(run(pinned((6, 6, 6), live=8), "efm")[0].actions, "X2").spans[1]
    assert heavy.positive == approx((0.025 * dead + 0.075 * 0.75 * live) * 36, rel=0.01)
    light = frame_of(run(pinned((6, 6, 6), live=5), "efm")[0].actions, "X2").spans[1]
    assert light.positive == approx(0.025 * (dead + 1.6 * 5 * 6) * 36, rel=0.015)


def test_a_cantilever_relieves_the_first_interior_support():
    # Two spans: M = w·l²/8 - Mc/2.
    tip = 12.4 * 6 * 2**2 / 2
    (outer, inner), _ = centre_line(pinned((6, 6), overhang=1.95))
    assert (outer, inner) == approx((tip, 12.4 * 6 * 36 / 8 - tip / 2), rel=5e-3)


def test_a_frame_on_springs_agrees_with_pynite():
    from Pynite import FEModel3D

    rng = np.random.default_rng(3)
    ends = np.cumsum([0, *rng.uniform(3, 8, 4)])
    inertias, loads, springs = rng.uniform(1, 3, 4), rng.uniform(10, 40, 4), rng.uniform(0, 5, 5)
    model = FEModel3D()
    model.add_material("m", 1.0, 1.0, 0.2, 0.0)
    for i, x in enumerate(ends):
        model.add_node(f"N{i}", x, 0, 0)
        model.def_support(f"N{i}", True, True, True, True, True, False)
        model.def_support_spring(f"N{i}", "RZ", springs[i])
    for i in range(4):
        model.add_section(f"S{i}", 1.0, 1.0, inertias[i], 1.0)
        model.add_member(f"M{i}", f"N{i}", f"N{i + 1}", "m", f"S{i}")
        model.add_member_dist_load(f"M{i}", "FY", -loads[i], -loads[i])
    model.analyze_linear()

    stations = [np.linspace(ends[i], ends[i + 1], 61) for i in range(4)]
    members = [
        FrameMember(x, np.full(60, 1 / inertia))
        for x, inertia in zip(stations, inertias, strict=True)
    ]
    free = [
        simply_supported(x, np.outer([w, 0], x - x[0]), (x[0], x[-1]))
        for x, w in zip(stations, loads, strict=True)
    ]
    joints = [FrameJoint(None, i - 1 if i else None, i if i < 4 else None) for i in range(5)]
    for i, diagram in enumerate(solve(members, free, joints, springs, np.ones((1, 4, 2)))):
        theirs = [
            -model.members[f"M{i}"].moment("Mz", x - ends[i]) for x in stations[i][[0, 20, 59]]
        ]
        assert diagram.moment[0, [0, 20, 59]] == approx(theirs, abs=0.1)


def test_stiffness_of_columns_and_torsional_members():
    assert column_stiffness(6.0, 3.0, 0.0, 0.0) == approx(4 * 6 / 3)
    flared = column_stiffness(6.0, 3.0, 0.1, 0.1, capital=(0.4, 60.0))
    assert column_stiffness(6.0, 3.0, 0.1, 0.1) < flared < column_stiffness(6.0, 3.0, 0.5, 0.1)
    assert torsional_stiffness(25e6, 0.002, 6.0, 0.6) == approx(9 * 25e6 * 0.002 / (6 * 0.729))


def test_unbalanced_moments_are_the_difference_at_the_joint():
    actions = run(grid_floor((7, 5, 7), thickness=0.25), "efm")[0].actions
    first, second, _ = (s["centre_line_kNm"] for s in frame_of(actions, "X2").details["spans"])
    largest = max((forces.moment_x for forces in forces_on(actions, "C1-1")), key=abs)
    assert largest == approx(second[0] - first[1])
    assert largest < 0  # the longer span lies on the -x side


@pytest.mark.parametrize(("code", "distance"), [("aci318-11", 0.175 * 6), ("ntc-bc", 1.3)])
def test_the_negative_section_of_a_long_column(code, distance):
    actions = run(grid_floor(size=(2.6, 0.4)), "efm", code)[0].actions
    assert frame_of(actions, "X2").details["spans"][1]["ln_m"] == approx(6 - 2 * distance)


def test_at_an_exterior_capital_the_section_is_halfway_along_it():
    floor = grid_floor(size=(0.4, 0.4), overhang=0.25)
    columns = [
        replace(c, capital=Capital(c.outline.buffer(0.25, join_style="mitre"), 0.4))
        for c in floor.columns
    ]
    actions = run(replace(floor, columns=tuple(columns)), "efm")[0].actions
    assert frame_of(actions, "X2").details["spans"][0]["ln_m"] == approx(6 - 0.325 - 0.45)


def test_ntc_table_8_1():
    actions = run(grid_floor(thickness=0.25), "efm", "ntc-bc")[0].actions
    span, cuts = frame_of(actions, "X2").spans[0], strip_of(actions, "X2.1c").cuts
    assert cuts[0].hogging == approx(0.75 * span.negative_start)
    assert cuts[-1].hogging == approx(0.75 * span.negative_end)
    assert max(cut.sagging for cut in cuts) == approx(0.60 * span.positive)


@pytest.mark.parametrize(("storeys", "own_frame"), [(1, True), (2, False), (None, False)])
def test_ntc_8_3_2_1_halves_the_columns_of_a_single_storey(storeys, own_frame):
    floor = grid_floor(thickness=0.3, concrete=replace(C24, modulus=25e6))
    columns = tuple(replace(column, above=None) for column in floor.columns)
    floor = replace(floor, columns=columns, seismic=Seismic(storeys=storeys))
    choice, _ = run(floor, "efm", "ntc-bc")
    support = frame_of(choice.actions, "X2").details["supports"][0]
    assert (support["Kt_kNm"] is None) == own_frame
    assert all(limit.met for limit in choice.comparisons[0].limits) == own_frame
    if own_frame:  # k = 5.22 for H/Hc = 3/2.7, by Table 3.2.3.7 of the Tacna thesis
        assert support["Kec_kNm"] == approx(0.5 * 5.22 * 25e6 * 0.5**4 / 12 / 3, rel=0.02)


def test_a_floor_on_walls_has_no_frames():
    with pytest.raises(CannotAnalyse, match="lies in frames on columns"):
        run(walled_floor((4, 4), (5,)), "efm")


def test_an_opening_softens_the_slab_beam():
    floor = grid_floor()
    holed = replace(floor.regions[0], outline=floor.outline - box(6.5, 7.5, 8, 9))
    stiffness = [
        frame_of(run(each, "efm")[0].actions, "X2").details["spans"][1]["Ksb_kNm"]
        for each in (floor, replace(floor, regions=(holed,)))
    ]
    assert stiffness[1][0] < 0.9 * stiffness[0][0] < stiffness[1][1]


def test_ntc_8_3_2_2_gives_capitals_rigid_joints_and_whole_columns():
    floor = grid_floor(thickness=0.21, size=(0.4, 0.4), overhang=0.8)
    columns = [
        replace(c, capital=Capital(c.outline.buffer(0.3, join_style="mitre"), 0.3))
        for c in floor.columns
    ]
    floor = replace(floor, columns=tuple(columns), seismic=Seismic(storeys=3))
    choice, _ = run(with_drops(floor, 2.0, 0.08), "efm", "ntc-bc")
    assert [limit.statement for limit in choice.comparisons[0].limits if not limit.met] == []
    details = frame_of(choice.actions, "X2").details
    assert details["supports"][1]["Kec_kNm"] == approx(sum(details["supports"][1]["Kc_kNm"]))
    # Rigid ends of a twelfth of the span alone give a carry-over of 0.62.
    assert details["spans"][1]["carry_over"][0] > 0.62
    assert details["lateral_beams"][1]["effective_width_m"] == approx(0.19 * 6 - 0.12 * 1.0)


def test_ntc_8_3_3_2_gives_no_equivalent_beam_over_five_storeys():
    floor = grid_floor(thickness=0.21, size=(0.4, 0.4), overhang=0.8, seismic=Seismic(storeys=6))
    columns = [
        replace(c, capital=Capital(c.outline.buffer(0.3, join_style="mitre"), 0.3))
        for c in floor.columns
    ]
    choice, _ = run(with_drops(replace(floor, columns=tuple(columns)), 2.0, 0.08), "fem", "ntc-bc")
    assert "lateral_beams" not in frame_of(choice.actions, "X2").details
    assert any("8.3.3.2" in note and "at most 5" in note for note in choice.actions.assumptions)
