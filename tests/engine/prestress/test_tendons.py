"""Profiles, losses, bad tendons, and prestress as a load case of the plate."""

import math
from dataclasses import replace

import numpy as np
import pytest
from shapely import box

from slabengine.analysis.tendons.faults import tendon_fault
from slabengine.analysis.tendons.forces import stressed_tendons
from slabengine.analysis.tendons.profile import profile
from slabengine.building import check_building
from slabengine.codes import get_code
from slabengine.model import (
    AreaLoad,
    Building,
    LineLoad,
    Opening,
    Stressing,
    Tendon,
    Upright,
)
from slabengine.model.loads import PRESTRESS
from slabengine.pipeline import check_floor
from slabengine.units import MM, MPA
from tests.plates import ACI, analysed, moved
from tests.tendons import flat_plate, strip_floor, through

TWO_SPANS = through([9, 9], 0.12, 0.04, 0.19, 0.04, 0.12)


def two_spans(heights=TWO_SPANS, **tendon):
    return strip_floor([9, 9], 3.0, 0.24, heights, **tendon)


def stressed(**system):
    return stressed_tendons(two_spans(stressing=Stressing(**system)), ACI)[0]


def test_a_reversed_curve_is_level_at_its_turning_points_and_smooth_between():
    stations, levels = np.array(TWO_SPANS).T
    curve = profile(stations, levels, 0.1)
    assert curve(stations) == pytest.approx(levels)
    assert curve([4.5, 9, 13.5], 1) == pytest.approx(0, abs=1e-12)
    assert curve(curve.x[1:-1] - 1e-9, 1) == pytest.approx(curve(curve.x[1:-1] + 1e-9, 1), abs=1e-8)
    # It turns 0.9 m from the support, on the straight line from the low point to the high one.
    assert curve(8.1) == pytest.approx(0.19 - 0.15 * 0.9 / 4.5)
    assert curve(8.0, 2) > 0 > curve(8.2, 2)


def test_with_no_inflection_a_span_is_one_parabola():
    stations, levels = np.array(TWO_SPANS).T
    assert profile(stations, levels, 0.0)([1, 5, 8, 10, 17], 2) == pytest.approx(8 * 0.115 / 81)


def test_the_elongation_of_a_straight_tendon_with_wobble():
    system = Stressing(jacking=1400 * MPA, wobble=0.004)
    (found,) = stressed_tendons(two_spans(((0, 0.12), (18, 0.12)), stressing=system), ACI)
    mean = 1400 * (1 - math.exp(-0.004 * 18)) / (0.004 * 18)
    assert found.elongation == pytest.approx(mean * 18 / 195_000, rel=1e-4)
    assert found.losses["friction"] / MPA == pytest.approx(1400 - mean, rel=1e-3)
    assert found.losses["seating"] / MPA == pytest.approx(0.006 * 195_000 / 18, rel=1e-3)


def test_losses_add_up_and_the_jack_keeps_the_anchors_within_their_limit():
    found = stressed()
    assert found.jacking - sum(found.losses.values()) == pytest.approx(
        found.force / found.tendon.area
    )
    assert found.initial[[0, -1]].max() == pytest.approx(0.7 * 1860 * MPA, rel=1e-3)
    # Half of n·fpc, with fpc from 0.65·fpu and Eci = 4700·√26.25.
    fpc = 13 * 98.7 * 0.65 * 1860 / (3000 * 240)
    assert found.losses["shortening"] / MPA == pytest.approx(0.5 * 195_000 / 24_080 * fpc, rel=1e-3)


def test_stressing_from_the_end_mirrors_the_force_and_from_both_raises_it():
    start, end, both = (
        stressed(jacking=1400 * MPA, ends=ends, friction=0.25, seating=2 * MM)
        for ends in ("start", "end", "both")
    )
    assert start.effective[:90] == pytest.approx(end.effective[:-91:-1], rel=1e-4)
    assert both.force > start.force


def test_ntc_takes_a_fifth_of_the_jacks_force_besides_friction():
    (found,) = stressed_tendons(two_spans(), get_code("ntc-bc"))
    lost = sum(found.losses.values()) - found.losses["friction"]
    assert lost == pytest.approx(0.2 * found.jacking)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"end": (19, 1.5), "heights": ((0, 0.12), (19, 0.12))}, "outside the slab"),
        ({"width": 4.0}, "outside the slab"),
        ({"heights": through([9, 9], 0.12, 0.02, 0.19, 0.04, 0.12)}, "its cover is"),
        ({"heights": through([9, 9], 0.12, 0.04, 0.3, 0.04, 0.12)}, "leaves the concrete"),
        ({"heights": ((0, 0.12), (8.9, 0.04), (9, 0.19), (13.5, 0.04), (18, 0.12))}, "kink"),
        ({"heights": ((0, 0.12), (9, 0.04), (9, 0.19), (18, 0.12))}, "kink"),
        ({"heights": ((0, 0.12), (12, 0.12))}, "from 0 to its length"),
        ({"force": 2000.0}, "jacking limit"),
        ({"stressing": Stressing(jacking=1500 * MPA)}, "jacking limit"),
    ],
)
@pytest.mark.parametrize("inflection", [0.0, 0.1])
def test_a_tendon_that_cannot_be_built_is_named(change, words, inflection):
    floor = two_spans(inflection=inflection)
    assert tendon_fault(floor, floor.tendons[0], ACI) is None
    result = check_floor(replace(floor, tendons=(replace(floor.tendons[0], **change),)))
    (check,) = result.checks
    assert check.status == "not_checked"
    assert check.note.startswith("The tendon T cannot be built")
    assert words in check.note


@pytest.mark.parametrize(("side", "refused"), [(0.3, False), (1.0, True)])
def test_strands_sweep_round_a_small_hole_only(side, refused):
    floor, hole = two_spans(), box(4, 1, 4 + side, 1 + side)
    slab = replace(floor.regions[0], outline=floor.outline - hole)
    floor = replace(floor, regions=(slab,), openings=(Opening("O", hole),))
    assert bool(tendon_fault(floor, floor.tendons[0], ACI)) == refused


def test_a_band_acts_as_the_loads_that_its_curves_and_anchors_make():
    floor = flat_plate()
    band = replace(floor.tendons[1], force=2000.0)
    curve = profile(*np.array(band.heights).T, band.inflection)
    loads = [
        AreaLoad(0, -2000 * 2 * half, box(a - 0.6, 7, b - 0.6, 8))
        for a, b, half in zip(curve.x, curve.x[1:], curve.c[0], strict=False)
    ]
    loads += [LineLoad((x, 7), (x, 8), 0, -2000 * curve(0, 1)) for x in (-0.6, 15.6)]
    plate = analysed(replace(floor, loads=tuple(loads), tendons=(band,)), 0.45)
    sags = plate.model.solution.displacements[:, 0]
    by_loads = plate.model.patterns.live(sags)
    by_tendon = plate.model.patterns.by_case(sags)[PRESTRESS]
    assert np.abs(by_tendon - by_loads).max() < 0.03 * np.abs(by_loads).max()


def test_secondary_reactions_balance_and_turn_with_the_floor():
    floor = flat_plate()
    plain = analysed(floor)
    cos, sin = math.cos(0.5), math.sin(0.5)
    matrix = np.array([[cos, -sin], [sin, cos]])
    tendons = tuple(
        replace(each, start=tuple(matrix @ each.start), end=tuple(matrix @ each.end))
        for each in floor.tendons
    )
    turned = analysed(replace(moved(floor, matrix), tendons=tendons), 0.8)
    forces, others = ([r.cases[PRESTRESS] for r in each.reactions] for each in (plain, turned))
    assert sum(forces) == pytest.approx(0, abs=1e-5)
    assert others == pytest.approx(forces, abs=0.02 * max(forces))


def test_prestress_is_no_dead_load_but_reaches_the_ground_as_its_own_case():
    floor = two_spans(force=1500.0)
    found = check_building(Building((floor,), (Upright("W1", 10.0),)))
    (result,), weight = found.floors, floor.regions[0].self_weight * 54
    assert result.actions.dead_load == pytest.approx(weight)
    assert sum(each.dead for each in found.ground) == pytest.approx(weight + 10)
    middle = next(each for each in found.ground if each.id == "W1")
    assert middle.dead == pytest.approx(0.625 * weight + 10, rel=0.01)
    assert middle.cases[PRESTRESS] == pytest.approx(-2 * 1500 * (0.115 - 0.07) / 9, rel=0.01)


def test_secondary_effects_take_a_factor_of_one_in_every_combination():
    floor = flat_plate()
    plate = analysed(floor, code=get_code("e060"))
    column = next(each for each in plate.connections if each.id == "C1-1")
    secondary = dict(column.named_shears)[PRESTRESS]
    assert abs(secondary) > 10
    expected = 1.4 * column.dead_shear + 1.7 * column.live_shear + secondary
    assert column.forces[0].shear == pytest.approx(expected)


def test_single_tendons_act_as_the_group_that_they_make_up():
    group = two_spans(strands=3)
    singles = tuple(
        Tendon(f"T{y}", (0, y), (18, y), 1, TWO_SPANS, inflection=0.0) for y in (0.5, 1.5, 2.5)
    )
    first, second = (
        [each.cases[PRESTRESS] for each in analysed(floor).reactions]
        for floor in (group, replace(group, tendons=singles))
    )
    assert second == pytest.approx(first, rel=1e-3)
