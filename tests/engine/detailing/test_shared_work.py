"""The quick ways of counting bars give what the plain ones do, and keep nothing alive."""

import gc
import weakref
from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

from slabengine.bars.concrete.host import HostFloor
from slabengine.bars.provided.at_sections import BarIndex
from slabengine.bars.provided.recount import Recount
from slabengine.checks.members.shear_sections import nearest_members
from slabengine.checks.members.surroundings import over_beams
from slabengine.detailing.required.strips import strip_cuts, strip_parts
from slabengine.model import FACES, Beam
from tests.floors import grid_floor
from tests.reinforced import bar_checks, reinforced


@pytest.fixture(scope="module")
def subject():
    return reinforced(grid_floor((6, 5), (6,), overhang=1.0))


def random_beams(seed):
    ends = np.random.default_rng(seed).uniform(0, 8, (6, 2, 2)).tolist()
    ends += [[[0, 2], [9, 2]], [[4, 0], [4, 6]]]
    return tuple(Beam(f"B{i}", tuple(a), tuple(b), 0.3, 0.5) for i, (a, b) in enumerate(ends))


@pytest.mark.parametrize("seed", range(3))
def test_a_recount_after_some_bars_change_equals_a_whole_count(subject, seed):
    host, sections = HostFloor(subject.floor, subject.code.bars), strip_parts(subject)
    runs, random = subject.bars.crossings.runs, np.random.default_rng(seed)
    recount = Recount(sections, host, runs)
    before = {face: steel.area.copy() for face, steel in recount.provided.items()}
    first = recount.provided
    shorter = replace(runs, end=runs.end - 0.15 * (random.random(len(runs)) < 0.02))
    changed = shorter[random.random(len(runs)) > 0.02]
    recount.update(changed)
    whole = BarIndex(changed, host).provided(sections)
    for face in FACES:
        assert np.array_equal(recount.provided[face], whole[face])
        assert np.array_equal(first[face].area, before[face])  # a design may go back to it
    assert 0 < np.mean([whole[face].area != before[face] for face in FACES]) < 1


@pytest.mark.parametrize("face", FACES)
def test_amounts_are_the_first_fields_of_all_that_is_provided(subject, face):
    index, sections = subject.bars.crossings, strip_parts(subject)
    amounts = index.amounts(sections, face)
    assert (amounts.area < amounts.placed).any()
    assert np.array_equal(amounts, index.provided(sections)[face][:4])


def test_the_nearest_member_is_as_near_as_any(subject):
    floor = replace(subject.floor, beams=random_beams(1))
    points = np.random.default_rng(2).uniform(-1, 9, (500, 2))
    gaps = shapely.distance(shapely.points(points)[:, None], [b.outline for b in floor.beams])
    assert gaps[np.arange(500), nearest_members(floor, points)] == approx(gaps.min(axis=1))


def test_the_width_over_beams_is_that_of_their_outlines(subject):
    floor, cuts = replace(subject.floor, beams=random_beams(3)), strip_cuts(subject)
    expected = [sum((cut.line & beam.outline).length for beam in floor.beams) for cut in cuts]
    assert over_beams(floor, cuts) == approx(expected)


def test_a_checked_flat_slab_frees_its_solved_plate_without_the_collector():
    gc.disable()
    try:
        checked = reinforced(grid_floor((5,), (5,)))
        assert bar_checks(checked)
        model = weakref.ref(checked.plate.model)
        del checked
        assert model() is None
    finally:
        gc.enable()
