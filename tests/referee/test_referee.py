"""One floor of each family, and proof that the referee is right and can object."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from shapely import LineString, box

from slabengine.codes import get_code
from tests.referee import laws, ratios, tendons
from tests.referee.engine import checked
from tests.referee.generator import FAMILIES, plan_of
from tests.referee.mindlin import Plate
from tests.referee.plans import Plan, Slab, Tendon, Wall
from tests.referee.trial import breaches, tendon_breaches, tendon_faults
from tests.shared import ROOT

ACI = get_code("aci318-19")


@pytest.mark.parametrize("seed", range(len(FAMILIES)))
def test_no_wrong_pass_and_the_laws_hold(seed):
    assert breaches(seed) == []


def test_the_referees_plate_meets_statics():
    walls = tuple(Wall(LineString([(x, 0), (x, 2)]), 0.2, masonry=True) for x in (0, 4))
    plate = Plate(Plan("span", (Slab(box(0, 0, 4, 2), 0.25),), 1.0, 2.0, 0.2, walls=walls))
    load = 1.2 * (24 * 0.25 + 1) + 1.6 * 2
    across = np.column_stack([np.full(20, 1.05), np.arange(0.05, 2, 0.1)])
    moment, _, _, shear, _ = plate.stresses(across).mean(axis=1)
    assert (moment, shear) == pytest.approx((load * 1.05 * 2.95 / 2, load * 0.95), rel=2e-3)


def test_the_referee_objects_to_shear_that_is_understated_or_left_out():
    plan = plan_of(0)
    result = checked(plan, ACI)
    shear = [check for check in result.checks if check.kind == "one_way_shear"]
    others = tuple(check for check in result.checks if check.kind != "one_way_shear")
    halved = tuple(replace(check, demand=check.demand / 2) for check in shear)
    assert list(laws.no_wrong_pass(plan, replace(result, checks=others + halved), ACI))
    assert list(laws.reactions_are_carried(plan, replace(result, checks=others), ACI))


@pytest.mark.parametrize(("edge", "b0"), [(0.6, 2 * (0.6 + 0.3)), (1.2, 4 * 0.6)])
def test_the_referees_perimeter_runs_out_to_the_edges_where_that_is_shorter(edge, b0):
    plan = Plan("corner", (Slab(box(-edge, -edge, 5, 5), 0.2),), 0, 0, 0.2)
    section = ratios._least_section(plan, box(-0.3, -0.3, 0.3, 0.3))
    assert (section.exterior & plan.outline).length == pytest.approx(b0)


def test_the_referee_shares_no_code_with_the_engine():
    script = (
        "import sys; sys.modules['slabengine'] = None\n"
        "import tests.referee.generator, tests.referee.ratios, tests.referee.tendons"
    )
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)


@pytest.mark.parametrize("seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, 2))])
def test_no_wrong_pass_with_tendons(seed):
    assert tendon_breaches(seed) == []


def test_the_referees_equivalent_loads_give_a_simple_span_its_primary_moment():
    walls = tuple(Wall(LineString([(x, 0), (x, 1)]), 0.2, masonry=True) for x in (0, 6))
    tendon = Tendon(0, 0.5, 1.0, 3, 300.0, ((0, 0.12), (3, 0.04), (6, 0.09)))
    plan = Plan("span", (Slab(box(0, 0, 6, 1), 0.2),), 0, 0, 0.2, walls=walls, tendons=(tendon,))
    across = np.column_stack([np.full(10, 3.0), np.arange(0.05, 1, 0.1)])
    moment = tendons.BalancedPlate(plan).stresses(across)[0].mean()
    assert moment == pytest.approx(-300 * (0.1 - 0.04), rel=0.01)


def test_the_referee_objects_to_tendons_that_are_overstated():
    plan = tendons.plan_of(0)
    weaker = tuple(replace(each, force=0.7 * each.force) for each in plan.tendons)
    assert list(tendon_faults(tendons.Referee(replace(plan, tendons=weaker)), checked(plan, ACI)))
