"""Stated and modelled bars are counted as they are, and only where they are developed."""

from dataclasses import replace
from functools import cache

import pytest
from pytest import approx
from shapely import box

from slabengine.checks.members.materials import check_materials
from slabengine.model import Opening
from slabengine.model.bars import GivenBars, ModelledBars, StatedExtra, StatedMat
from slabengine.units import MM
from tests.floors import grid_floor, tacna_floor
from tests.reinforced import bar_checks, mats, reinforced, unmet, with_given

AREA = 113.1e-6  # of a 12 mm bar
LD = 0.3197  # 420·0.8·12 / (1.1·5.2915·26/12), in f'c 28 under 20 mm of cover
LOW, HIGH = -0.22 + 0.026, -0.026  # the levels of the outer layers


@cache
def plate(code="aci318-11"):
    return reinforced(grid_floor((6, 6), (5, 5), overhang=0.3), code)


def stated(*bars, extras=(), subject=None, **fields):
    return with_given(subject or plate(), GivenBars(mats=bars, extras=extras, **fields))


def modelled(*paths, subject=None, count=55, **fields):
    """Rows of 12 mm bars at 200 mm over the whole width, from their paths in (x, z)."""
    rows = [
        ModelledBars(
            str(i), 0.012, tuple((x, -0.4, z) for x, z in path), (0, 0.2, 0), count, **fields
        )
        for i, path in enumerate(paths)
    ]
    return with_given(subject or plate(), GivenBars(modelled=tuple(rows)))


def in_metre(subject, station, face="bottom", direction="x"):
    return subject.bars.in_band(direction, station, 2.03, 3.03, face)


def keyed(subject, prefix):
    return [check for check in bar_checks(subject) if check.key.startswith(prefix)]


def test_a_stated_mat_gives_its_area_per_width_at_its_real_depth():
    subject = stated(*mats(0.0127, 0.2), outer="y")
    steel = subject.bars.in_band("x", 3, 1.07, 2.41, "bottom")
    assert steel.area == approx(129.03e-6 * 1.34 / 0.2, rel=1e-3)
    assert steel.depth == approx(0.22 - 0.02 - 1.5 * 0.0127)
    assert (steel.label, steel.spacing) == ("#4 @ 200 mm", approx(0.2))
    assert in_metre(subject, 3, "top", "y").depth == approx(0.22 - 0.02 - 0.0127 / 2)


def test_the_flexure_ratio_is_demand_over_the_stated_bars_capacity():
    subject = stated(*mats(0.012, 0.15), outer="x")
    check = next(
        c
        for c in keyed(subject, "flexure")
        if c.details.get("strip_kind") == "column"
        and c.details["width_m"] > 2
        and (c.details["face"], c.details["direction"]) == ("bottom", "x")
    )
    # Per metre: As = 754 mm², a = 754·420/(0.85·28·1000) = 13.3 mm,
    # and φMn = 0.9·316.7·(0.194 − 0.00665).
    assert check.capacity == approx(53.40 * check.details["width_m"], rel=2e-3)


def test_extras_over_columns_mend_what_the_mat_fails():
    light = unmet(stated(*mats(0.012, 0.25)))
    assert any(key.startswith("flexure") and ":top" in key for key in light)
    extras = tuple(StatedExtra("top", d, 0.016, 0.15) for d in "xy")
    assert not [key for key in unmet(stated(*mats(0.012, 0.2), extras=extras)) if ":top" in key]


def test_counted_extras_go_to_the_named_columns_and_stay_in_the_slab():
    extra = StatedExtra("top", "x", 0.016, 0.2, count=8, length=3.0, columns=("C1-1", "C0-0"))
    groups = stated(extras=(extra,)).bars.groups
    assert [(g.count, g.spacing) for g in groups] == [(8, approx(0.2))] * 2
    reaches = sorted((min(p[0] for p in g.path), max(p[0] for p in g.path)) for g in groups)
    assert reaches == [approx((-0.524, 2.476)), approx((4.5, 7.5))]


def test_two_mats_add_up():
    subject = stated(StatedMat("bottom", "x", 0.012, 0.2), StatedMat("bottom", "x", 0.016, 0.4))
    steel = subject.bars.in_band("x", 3, 1, 3, "bottom")
    assert steel.area == approx(2 * (AREA / 0.2 + 201.06e-6 / 0.4), rel=1e-3)
    assert steel.label == "Ø12 @ 200 mm + Ø16 @ 400 mm"


def test_a_floor_with_no_top_bars_fails():
    found = bar_checks(stated(*mats(0.012, 0.15, faces=("bottom",))))
    top = [c for c in found if c.kind == "flexure" and c.details["face"] == "top"]
    assert top
    assert all(check.status == "fail" for check in top)


def test_a_straight_bar_counts_by_its_embedment():
    subject = modelled([(1, LOW), (5, LOW)])
    assert in_metre(subject, 3).area == approx(5 * AREA, rel=1e-3)
    assert in_metre(subject, 1.16).area == approx(5 * AREA * 0.16 / LD, rel=1e-3)
    assert in_metre(subject, 4.92).area == approx(5 * AREA * 0.08 / LD, rel=1e-3)
    assert in_metre(subject, 4.92).placed == approx(5 * AREA, rel=1e-3)
    assert in_metre(subject, 5.2).placed == in_metre(subject, 3, "top").placed == 0


def test_a_hook_shortens_the_length_but_a_stub_does_not():
    hooked = [(1, LOW + 0.16), (1, LOW), (5, LOW)]
    # ldh = 0.24·420·12/5.2915 = 228.6 mm, to the outside of the bend.
    assert in_metre(modelled(hooked), 1.16).area == approx(5 * AREA * 166 / 228.6, rel=1e-3)
    assert in_metre(modelled(hooked), 1.1).area == approx(5 * AREA * 0.106 / LD, rel=1e-3)
    stub = [(1, LOW + 0.04), (1, LOW), (5, LOW)]
    assert in_metre(modelled(stub), 1.16).area == approx(5 * AREA * 0.2 / LD, rel=1e-3)


def test_a_bar_drawn_twice_counts_once():
    subject = modelled([(1, LOW), (5, LOW)], [(1, LOW), (5, LOW)])
    assert in_metre(subject, 3).area == approx(5 * AREA, rel=1e-3)


def test_a_bent_up_bar_serves_both_faces():
    subject = modelled([(1, LOW), (4.4, LOW), (4.568, HIGH), (7, HIGH)])
    assert in_metre(subject, 4.3).area == approx(5 * AREA, rel=1e-3)
    assert in_metre(subject, 4.7, "top").area == approx(5 * AREA, rel=1e-3)
    assert in_metre(subject, 4.7).area == 0


def test_mesh_is_developed_by_its_cross_wires():
    subject = modelled([(1, LOW), (5, LOW)], welded=True)
    assert in_metre(subject, 1.2).area == approx(5 * AREA * 0.2 / 0.25, rel=1e-3)


def test_skew_bars_count_by_their_component():
    row = ModelledBars("a", 0.012, ((1, 0, LOW), (5, 3, LOW)), (0, 0.2, 0), 30)
    subject = with_given(plate(), GivenBars(modelled=(row,)))
    assert subject.bars.in_band("x", 3, 3, 5, "bottom").area == approx(10 * AREA * 0.8, rel=0.01)


def test_bars_drawn_across_an_opening_are_cut_at_it():
    floor, hole = plate().floor, box(3, 2, 4, 3.1)
    regions = (replace(floor.regions[0], outline=floor.outline.difference(hole)),)
    holed = reinforced(replace(floor, regions=regions, openings=(Opening("hole", hole),)))
    bars = modelled([(1, LOW), (5.5, LOW)], subject=holed).bars
    # They end 205 mm from the first section; nearer to the free edge they count by half.
    assert bars.in_band("x", 2.8, 2.1, 2.9, "bottom").area == approx(
        4 * AREA * 0.205 / LD, rel=0.01
    )
    assert bars.in_band("x", 2.95, 2.1, 2.9, "bottom").area == approx(4 * AREA / 2, rel=0.01)


@pytest.mark.parametrize(("overlap", "status"), [(0.42, "pass"), (0.35, "fail")])
def test_a_lap_must_be_of_its_class(overlap, status):
    subject = modelled([(-0.5, LOW), (3 + overlap / 2, LOW)], [(3 - overlap / 2, LOW), (12.5, LOW)])
    laps = keyed(subject, "lap")
    assert {(check.status, check.details["class"]) for check in laps} == {(status, "B")}
    assert laps[0].demand == approx(1.3 * LD, rel=1e-3)


def test_top_bars_that_stop_short_fail_the_extension_rule():
    def shortfalls(reach):
        subject = modelled(
            [(-0.5, HIGH), (2.5, HIGH)],
            [(5.75 - reach, HIGH), (6.25 + reach, HIGH)],
            [(9.5, HIGH), (12.5, HIGH)],
        )
        inner = [
            c
            for c in keyed(subject, "extension:X")
            if c.details["face"] == "top" and 3 < c.at[0] < 9
        ]
        return [check for check in inner if check.capacity == 0]

    assert shortfalls(0.28 * 5.5)
    assert not shortfalls(0.31 * 5.5)


def test_bottom_bars_must_enter_edge_supports():
    beams = reinforced(tacna_floor())

    def statuses(start):
        subject = modelled([(start, -0.174), (22.7, -0.174)], subject=beams, count=93)
        check = next(c for c in keyed(subject, "anchorage:BY0:bottom"))
        return check.status, round(check.capacity / MM)

    assert statuses(0.1) == ("fail", 100)
    assert statuses(0.0) == ("pass", 200)


def test_shrinkage_steel_counts_both_faces():
    (x, _) = keyed(stated(*mats(0.008, 0.3)), "shrinkage")
    assert x.status == "fail"
    assert x.ratio == approx(0.0018 * 0.22 / (2 * 50.27e-6 / 0.3), rel=0.06)
    assert {c.status for c in keyed(stated(*mats(0.008, 0.2)), "shrinkage")} == {"pass"}


def test_crowded_bars_and_thin_cover_fail():
    assert keyed(stated(*mats(0.016, 0.035)), "clear_spacing")[0].status == "fail"
    assert keyed(stated(*mats(0.016, 0.1)), "clear_spacing")[0].status == "pass"
    (cover,) = keyed(modelled([(1, LOW - 0.01), (5, LOW - 0.01)]), "modelled_cover")
    assert (cover.status, cover.capacity) == ("fail", approx(0.010))


def test_modelled_cover_is_held_to_the_code_whatever_the_floor_states():
    # The bars have 20 mm. ACI 318 asks for 19 mm indoors, and the check allows 2 mm less.
    bars = modelled([(1, LOW), (5, LOW)])
    for stated_cover in (0.012, 0.04):
        subject = replace(bars, floor=replace(bars.floor, cover=stated_cover))
        (cover,) = keyed(subject, "modelled_cover")
        assert (cover.status, cover.demand, cover.capacity) == ("pass", approx(0.017), approx(0.02))
        assert not check_materials(subject).checks
    thin = modelled([(1, LOW - 0.005), (5, LOW - 0.005)])
    thin = replace(thin, floor=replace(thin.floor, cover=0.012))
    assert keyed(thin, "modelled_cover")[0].status == "fail"
    assert not any("cover meet" in note for note in check_materials(thin).assumptions)


def test_corners_without_top_steel_fail():
    subject = stated(*mats(0.012, 0.15, faces=("bottom",)), subject=reinforced(tacna_floor()))
    assert [check.status for check in keyed(subject, "corner")] == ["fail"] * 4
