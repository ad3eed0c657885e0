"""The ties of joints, eccentric joints and changes of size, against hand calculations."""

import math
from dataclasses import replace
from functools import cache

import pytest
from pytest import approx

from slabengine.codes import CODE_IDS, get_code
from slabengine.codes.rules.columns import JointShape
from slabengine.columns.checks import check_column
from slabengine.columns.design import design_of
from slabengine.columns.joint_ties import joint_hoops, vertical_ties
from slabengine.model import Building
from slabengine.model.member_design import GivenSet
from tests.engine.columns.frames import (
    bay,
    checks,
    frame,
    joints,
    solved,
    stacked,
    stated,
    storey,
    structure,
    unmet,
)
from tests.floors import C28, grid_floor


def hooped(tie, spacing, count=None, **more):
    """Twelve bars of 20 mm in four legs of 10 mm at 75, and these hoops in the joint."""
    hoops = GivenSet(tie / 1e3, count, spacing / 1e3)
    return replace(stated(12, 20, 10, 75, legs=4), joint_ties=hoops, **more)


def hoop_checks(loaded, name="C0-0"):
    return {each.key: each for each in joint_hoops(design_of(storey(loaded, name))).checks}


@cache
def crossing():
    """Beams of 400 cover all four faces of the middle column of 500."""
    beam = (0.4, 0.5)
    return solved(stacked(grid_floor((4, 4), (4, 4), 0.15, edge_beam=beam, inner_beam=beam)))


@cache
def stepped(upper):
    """Columns of 500 under smaller ones, with beams 600 deep."""
    floors = [
        replace(
            grid_floor((5,), (5,), 0.15, (side, side), edge_beam=(0.3, 0.6)),
            name=str(level),
            elevation=3.0 * level,
        )
        for level, side in ((1, 0.5), (2, upper))
    ]
    return solved(Building(tuple(floors)))


@pytest.mark.parametrize("code", ["ntc-bc", "aci318-19", "e060", "nsr10"])
def test_a_ductile_joint_is_confined_and_four_beams_halve_that(code):
    """Four legs of 10 mm on a core of 420: s = 314.2/(420·0.3·0.4172/15) = 89.6 mm."""
    loaded = structure(crossing(), code, cage=hooped(10, 100), ductility="special")
    corner, middle = (hoop_checks(loaded, name) for name in ("C0-0", "C1-1"))
    assert corner["joint_hoops:confinement"].capacity == approx(0.0896, rel=3e-3)
    assert middle["joint_hoops:confinement"].capacity == approx(0.1793, rel=3e-3)
    assert (unmet(corner), unmet(middle)) == ({"joint_hoops:confinement": "fail"}, {})


def test_modelled_hoops_count_only_their_own_cross_ties():
    """A bare hoop has two legs, for the column's four: half of 89.6 mm."""
    bare = ((-0.205, -0.205), (0.205, -0.205), (0.205, 0.205), (-0.205, 0.205), (-0.205, -0.205))
    cage = hooped(10, 75, count=6, joint_paths=(bare,))
    check = hoop_checks(structure(crossing(), cage=cage, ductility="special"))
    assert check["joint_hoops:confinement"].capacity == approx(0.0448 + 0.002, rel=3e-3)
    assert check["joint_hoops:confinement"].status == "fail"


@pytest.mark.parametrize("ductility", ["ordinary", "intermediate", "special"])
@pytest.mark.parametrize("code", CODE_IDS)
def test_designed_hoops_pass_when_stated(code, ductility):
    designed = design_of(storey(structure(frame(), code, ductility=ductility)))
    (hoops,) = joint_hoops(designed).bars
    assert hoops.spacing == designed.ties.end_spacing  # so the column's own can run through
    cage = replace(
        stated(0, 1), bars=(), joint_ties=GivenSet(hoops.size.diameter, None, hoops.spacing)
    )
    found = hoop_checks(structure(frame(), code, cage=cage, ductility=ductility))
    assert found and unmet(found) == {}


@pytest.mark.parametrize(
    ("code", "cage", "key", "capacity"),
    [
        ("aci318-19", hooped(10, 250), "widest", 0.2),
        ("ntc-bc", hooped(10, 100), "column", 0.075),
        ("ntc-bc", hooped(8, 75), "size", 0.008),
        ("ntc-bc", hooped(10, 75, count=1), "count", 1),
        ("aci318-11", hooped(6, 300), "area_x", 4 * 28.27e-6 * 420 / (0.35 * 0.5)),
    ],
)
def test_the_hoops_of_an_ordinary_joint(code, cage, key, capacity):
    check = hoop_checks(structure(frame(), code, cage=cage))[f"joint_hoops:{key}"]
    assert (check.capacity, check.status) == (approx(capacity, rel=0.02), "fail")


def test_a_model_with_no_hoops_in_a_joint_is_told_of_them_unless_it_needs_none():
    loaded = structure(crossing(), cage=hooped(10, 450, count=0))
    assert unmet(hoop_checks(loaded)) == {"joint_hoops:missing": "conditional"}
    assert hoop_checks(loaded, "C1-1") == {}


def test_a_flat_slab_has_a_joint_only_for_hoops_that_are_given():
    """Two sets between the mats of a 200 mm slab are at most 120 mm apart."""
    assert joints(structure(bay(), "ntc-bc")) == {}
    found = joints(structure(bay(), "ntc-bc", cage=hooped(10, 150)))["C0-0", "1"]
    assert found["joint_hoops:sets"].capacity == approx(0.12, abs=1e-5)


def test_a_roof_joint_has_vertical_ties_along_the_beams_that_end_in_it():
    def ties(name, floor="2", **given):
        loaded = structure(frame(), "ntc-bc", cage=hooped(10, 75, **given), ductility="special")
        return vertical_ties(design_of(storey(loaded, name, floor)))

    assert [bars.spacing for bars in ties("C0-0").bars] == [0.08, 0.08]  # within 89.6 mm
    assert [bars.where.values["axis"] for bars in ties("C1-0").bars] == ["y"]
    assert ties("C0-0", "1").bars == ()
    weak = ties("C0-0", joint_vertical_ties=GivenSet(0.01, None, 0.1)).checks
    assert [each.key for each in weak if each.status == "fail"] == ["joint_vertical:confinement"]


@pytest.mark.parametrize(
    ("beam", "offset", "width"),
    [
        (0.25, 0.0, 0.425),  # the mean of the beam and the column of 600
        (0.25, 0.175, 0.25),  # flush with it
        (0.6, 0.1, 0.4),  # as wide, and 100 mm aside
        (0.8, 0.1, 0.6),  # it covers the face
    ],
)
def test_an_eccentric_joint_counts_the_width_that_is_centred_on_its_beam(beam, offset, width):
    code, joint = get_code("ntc-bc"), JointShape(0.5, 0.6, beam, offset, (0, 0), True, True)
    strength = code.columns.joint_strength(code.members, C28, joint, "ordinary")
    assert strength.values["be"].value == approx(width)


def test_bars_are_bent_into_a_slightly_smaller_column_and_held_by_more_ties():
    """From 500 to 400 a corner bar moves 70.7 mm in 520. Each of a face's four bars pushes with
    about 50/523 of its force: 1.5·4·314·0.0956 = 180 mm², in one set of four legs of 78.5."""
    loaded = structure(stepped(0.4), "ntc-bc", cage=stated(12, 20, 10, 100, legs=4))
    assert checks(loaded)["offset_bend"].demand == approx(50 * math.sqrt(2) / 520, rel=1e-3)
    assert [(b.role, b.count) for b in check_column(storey(loaded)).design.bars][-1] == ("tie", 1)
    assert joints(loaded, "C0-0")["C0-0", "1"]["joint_shear:x"].values["h"].value == approx(0.4)
    # With the column's 75 mm needed anyway: 1/(1/75 + 1/520) = 65.5 mm.
    found = hoop_checks(structure(stepped(0.4), "ntc-bc", cage=hooped(10, 75)))
    assert unmet(found) == {"joint_hoops:bends": "fail"}
    assert found["joint_hoops:bends"].capacity == approx(0.0655, rel=2e-3)


def test_a_larger_step_takes_dowels_and_modelled_bars_that_are_bent_across_it_fail():
    loaded = structure(stepped(0.3), "ntc-bc", cage=stated(8, 16))
    assert "offset_bend" not in checks(loaded)
    bars, *_, dowels = check_column(storey(loaded, floor="2")).design.bars
    assert (dowels.role, dowels.count, dowels.length) == ("dowel", 8, approx(2 * bars.lap + 0.6))
    steep = structure(stepped(0.3), "ntc-bc", cage=replace(stated(8, 16), crank=0.27))
    assert unmet(checks(steep))["offset_bend"] == "fail"
