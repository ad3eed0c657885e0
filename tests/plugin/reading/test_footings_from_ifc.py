"""Footings that are read from a model: what stands on them, their settings, and earthquakes."""

from functools import cache
from itertools import product

import pytest
from pytest import approx

from ifc_samples.builder import Builder
from ifc_samples.document import Drawing
from ifc_samples.solids import Prism, rectangle
from ifcslab.errors import InputError
from ifcslab.results.member_findings import member_findings_of
from ifcslab.run import open_models, read_models, run_check
from ifcslab.settings import load_settings
from slabengine.checks.check import Status

CORNERS = list(product((0.0, 5.0), repeat=2))
SETTINGS = {"method": "fem", "analysis": {"mesh_size": "0.9 m"}}
WEIGHT = 23.536
# A torque of 0.05·7 m·V adds 0.35·2.5/12.5 = 7 % to the shear of each column, each way.
BOTH_WAYS = (1.07**2 + 0.37**2) ** 0.5


def table(drawing=Drawing()):
    """A slab on four columns, with nothing under them yet."""
    builder = Builder("Footings", drawing)
    ground, level = builder.storeys(1, 3.0)
    builder.slab(level, rectangle((2.5, 2.5), 7.0), 0.25)
    for corner in CORNERS:
        builder.column("C", [ground, level], rectangle(corner, 0.4), short=0.25)
    return builder, ground


def mixed(drawing=Drawing()):
    """A pad, a pad with a pedestal, a pile cap, and a pad that is drawn as a slab."""
    builder, ground = table(drawing)
    pad, deep, cap, slab = CORNERS
    builder.footing("Pad", ground, rectangle(pad, 1.8, 1.4), 0.4)
    builder.footing("Deep", ground, rectangle(deep, 1.6), 0.4, offset=-0.8)
    builder.footing("Pedestal", ground, rectangle(deep, 0.6), 0.8)
    builder.footing("Cap", ground, rectangle(cap, 1.8), 0.6, kind="PILE_CAP")
    for x, y in product((-0.55, 0.55), repeat=2):
        builder.pile("Pile", ground, rectangle((cap[0] + x, cap[1] + y), 0.3), 8.0, offset=-0.55)
    builder.slab(ground, rectangle(slab, 1.5), 0.4, name="Slab", kind="BASESLAB")
    return builder.finish()


def footings(run):
    names = run.reading.elements
    members = (each for each in run.outcome.members if each.member.kind == "footing")
    return {names[each.member.id].name: each for each in members}


def check(result, key):
    return next(each for each in result.checks if each.key == key)


@cache
def usual():
    return run_check(mixed(), SETTINGS | {"foundations": {"pinned": True}})


def test_each_column_comes_down_on_its_footing():
    found, ground = footings(usual()), usual().outcome.ground[0]
    load = ground.dead + ground.live
    assert set(found) == {"Pad", "Deep", "Pedestal", "Cap", "Slab"}
    expected = {
        "Pad": load / 2.52 + 0.4 * WEIGHT,
        "Deep": (load + 0.36 * 0.8 * WEIGHT) / 2.56 + 0.4 * WEIGHT,
        "Slab": load / 2.25 + 0.4 * WEIGHT,
    }
    for name, pressure in expected.items():
        assert check(found[name], "soil_pressure").demand == approx(pressure, rel=0.01)
    pile = (load + 1.8**2 * 0.6 * WEIGHT) / 4
    assert check(found["Cap"], "pile_load:compression").demand == approx(pile, rel=0.01)
    punching = check(found["Deep"], "punching").details
    assert punching["b0_m"] == approx(4 * (0.6 + punching["d_m"]))


def test_the_pressure_that_is_needed_is_one_finding():
    findings = usual().results.grouped_findings
    assert [finding.kind for finding in findings].count("soil_pressure") == 1


def test_turning_the_building_changes_nothing():
    straight, turned = (
        footings(run_check(mixed(drawing), SETTINGS))
        for drawing in (Drawing(), Drawing(angle=0.6, origin=(900.0, -400.0, 0.0)))
    )
    for name, result in straight.items():
        ratios = [sorted(c.ratio or c.demand for c in x.checks) for x in (result, turned[name])]
        assert ratios[1] == approx(ratios[0], rel=0.02)
    pinned = check(footings(usual())["Pad"], "soil_pressure").demand
    assert check(straight["Pad"], "soil_pressure").demand > 1.05 * pinned


def test_settings_reach_all_footings_or_one():
    entry = {"name": "Pad", "foundation": {"allowable_pressure": "50 kPa"}, "bars": "6 mm @ 40 cm"}
    stated = {"allowable_pressure": "3 kgf/cm2", "pile_capacity": "30 tf"}
    found = footings(run_check(mixed(), SETTINGS | {"foundations": stated, "elements": [entry]}))
    failed = {each.kind for each in found.pop("Pad").checks if each.status == Status.FAIL}
    assert failed >= {"soil_pressure", "flexure", "minimum_steel"}
    assert {each.status for each in found.values()} == {Status.PASS}
    with pytest.raises(InputError, match="allowable_pressure"):
        load_settings({"foundations": {"allowable_pressure": "2 kPa"}})


def test_a_thick_slab_on_the_ground_is_a_raft_unless_footings_lie_under_it():
    def parts(with_pads):
        builder, ground = table()
        builder.slab(ground, rectangle((2.5, 2.5), 9.0), 0.3)
        for corner in CORNERS if with_pads else ():
            builder.footing("Pad", ground, rectangle(corner, 1.5), 0.4, offset=-1.0)
        reading = read_models(open_models(builder.finish()), load_settings(None))
        return [(len(part.loads), part.buried) for part in reading.building.parts]

    assert parts(False) == [(4, 0.0)]
    assert parts(True) == [(1, 1.0)] * 4


def test_a_grade_beam_ties_a_footing_at_a_boundary_and_blinding_is_listed():
    builder, ground = table()
    for x, y in CORNERS:
        builder.footing(f"Pad {x:g} {y:g}", ground, rectangle((x or 0.6, y), 1.6), 0.5)
    builder.element("IfcFooting", "Blinding", ground, [Prism(rectangle((5, 5), 1.8), -0.6, -0.5)])
    builder.beam("Strap", ground, (0.2, 0.0), (4.8, 0.0), 0.3, 0.5, offset=0.5)
    found = footings(run_check(builder.finish(), SETTINGS))
    assert "grade beams" in check(found["Pad 0 0"], "ties").note
    assert check(found["Pad 0 0"], "overturning").status == Status.PASS
    assert "boundary" in check(found["Pad 0 5"], "soil_pressure").note
    assert found["Blinding"].listed_only


@pytest.mark.parametrize(("near", "far"), [(0.6, 0.3), (0.3, 0.6)])
def test_a_grade_beam_has_the_section_that_is_next_to_the_footing(near, far):
    builder, ground = table()
    for x, y in CORNERS:
        builder.footing(f"Pad {x:g} {y:g}", ground, rectangle((x, y), 1.0), 0.5)
    stretches = (rectangle((1.5, 0), 2.6, 0.4), near), (rectangle((3.8, 0), 2.0, 0.4), far)
    builder.element("IfcBeam", "Strap", ground, [Prism(plan, 0.0, top) for plan, top in stretches])
    reading = read_models(open_models(builder.finish()), load_settings(SETTINGS))
    (pad,) = (x for x in reading.building.parts if reading.elements[x.id].name == "Pad 0 0")
    assert [(beam.width, beam.depth) for beam in pad.beams] == [(0.4, near)]


def test_a_column_on_a_grade_beam_loads_its_own_footing_and_no_other():
    builder, ground = table()
    for x, y in CORNERS:
        builder.footing(f"Pad {x:g} {y:g}", ground, rectangle((x, y), 1.6), 0.4, offset=-0.4)
    for y in (0.0, 5.0):
        builder.beam("Tie", ground, (-0.2, y), (5.2, y), 0.4, 0.4)
    run = run_check(builder.finish(), SETTINGS)
    seats = [seat for each in run.reading.building.uprights for seat in each.seats]
    assert len(seats) == 4 and not any(seat.member for seat in seats)
    live = sum(reaction.live for reaction in run.outcome.floors[0].plate.reactions)
    pads = [each for name, each in footings(run).items() if name != "Tie"]
    assert [each.load[1] for each in pads] == approx([live / 4] * 4, rel=0.01)
    assert footings(run)["Tie"].load == (0.0, 0.0)


def test_dowels_that_bending_pulls_on_must_be_developed():
    def keys(pinned, thickness=0.24):
        builder = Builder("Footings", Drawing())
        ground, level = builder.storeys(1, 3.0)
        builder.slab(level, rectangle((2.5, 2.5), 5.4), 0.25)
        for corner in CORNERS:
            builder.column("C", [ground, level], rectangle(corner, 0.4), short=0.25)
            builder.footing("Pad", ground, rectangle(corner, 1.5), thickness)
        run = run_check(builder.finish(), SETTINGS | {"foundations": {"pinned": pinned}})
        return {each.key: each.status for each in footings(run)["Pad"].checks}

    # The shortest hook, of 150 mm, fits over the designed mat in 250 − 75 − 2·12 mm, not in 240.
    assert keys(False, 0.25)["anchorage:dowels"] == Status.PASS
    assert keys(False)["anchorage:dowels"] == Status.CONDITIONAL
    assert "anchorage:dowels" not in keys(True)


def shaken(builder, method, **stated):
    lateral = {"code": "nsr10", "method": method, "aa": 0.25, "av": 0.25, "soil": "D", "r0": 3}
    settings = {"code": "nsr10", "lateral": lateral, "foundations": {"pinned": True, **stated}}
    return run_check(builder.finish(), SETTINGS | settings)


@pytest.mark.parametrize("method", ["static", "modal"])
def test_an_earthquake_tips_a_raft_by_its_base_shear_times_its_height(method):
    builder, ground = table()
    builder.slab(ground, rectangle((2.5, 2.5), 7.0), 0.8, name="Raft")
    run = shaken(builder, method)
    (raft,) = footings(run).values()
    tipping = check(raft, "overturning")
    assert not raft.gravity_only
    assert tipping.combination.startswith("0.6D ± 0.7E")
    assert tipping.values["N"].value == approx(0.6 * (raft.load[0] + 49 * 0.8 * WEIGHT), rel=0.01)
    moment = 0.7 * run.results.lateral.base_shear_x_kN * (3.0 + 0.8)
    assert tipping.values["M"].value == approx(moment, rel=0.06)  # torsion adds a little


def on_raft(**stated):
    builder, ground = table()
    builder.slab(ground, rectangle((2.5, 2.5), 7.0), 0.8, name="Raft")
    run = shaken(builder, "static", **stated)
    (raft,) = footings(run).values()
    return run, raft


def test_a_raft_needs_the_friction_that_its_base_shear_asks():
    """0.7·V, with 30 % across it, on 0.6·D."""
    run, raft = on_raft()
    shear = 0.7 * run.results.lateral.base_shear_x_kN * BOTH_WAYS
    needed = shear / (0.6 * (raft.load[0] + 49 * 0.8 * WEIGHT))
    sliding = check(raft, "sliding")
    assert sliding.status == Status.CONDITIONAL
    assert sliding.details["friction_needed"] == approx(needed, rel=0.015)
    assert check(on_raft(friction=1.1 * needed)[1], "sliding").status == Status.PASS
    assert check(on_raft(friction=0.9 * needed)[1], "sliding").status == Status.FAIL
    keyed = on_raft(friction=0.9 * needed, sliding_resistance=f"{0.2 * shear} kN")[1]
    assert check(keyed, "sliding").status == Status.PASS


def test_piles_share_the_shear_of_their_cap():
    builder, ground = table()
    builder.footing("Cap", ground, rectangle((2.5, 2.5), 7.0), 0.9, kind="PILE_CAP")
    for at in product((-0.3, 2.5, 5.3), repeat=2):
        builder.pile("Pile", ground, rectangle(at, 0.4), 8.0, offset=-0.85)
    run = shaken(builder, "static", pile_shear="5 kN")
    shear = check(footings(run)["Cap"], "pile_load:shear")
    each = 0.7 * run.results.lateral.base_shear_x_kN * BOTH_WAYS / 9
    assert (shear.status, shear.demand) == (Status.FAIL, approx(each, rel=0.015))


def test_a_lower_wall_hands_its_footing_the_earthquake_of_both_columns_on_it():
    builder, _ = table()
    under = builder.storey("Under", -0.8)
    for y in (0.0, 5.0):
        builder.wall("Stem", under, (-0.2, y), (5.2, y), 0.4, 0.8)
        builder.footing(f"Strip {y}", under, rectangle((2.5, y), 7.0, 2.0), 0.5)
    run = shaken(builder, "static")
    strip = footings(run)["Strip 0.0"]
    assert not strip.gravity_only
    least = 0.7 * run.results.lateral.base_shear_x_kN / 2
    assert least < check(strip, "sliding").values["H"].value < 1.25 * least


def test_an_earthquake_overturns_small_pads():
    builder, ground = table()
    for corner in CORNERS:
        builder.footing("Pad", ground, rectangle(corner, 1.0), 0.4)
    assert check(footings(shaken(builder, "static"))["Pad"], "overturning").status == Status.FAIL


def test_a_doubt_of_the_lateral_model_is_one_finding_of_all_members():
    """A floor of 13 by 3 m is over four times as long as it is wide."""
    builder = Builder("Long", Drawing())
    ground, level = builder.storeys(1, 3.0)
    builder.slab(level, rectangle((6.5, 1.5), 13.0, 3.0), 0.25)
    for at in product((0.5, 6.5, 12.5), (0.3, 2.7)):
        builder.column("C", [ground, level], rectangle(at, 0.5), short=0.25)
        builder.footing("Pad", ground, rectangle(at, 2.0), 0.5)
    run = shaken(builder, "static")
    (finding,) = (x for x in member_findings_of(run.results) if x.lead.kind == "drift")
    kinds = [spot.member.kind for spot in finding.spots]
    assert (finding.status, kinds.count("column"), kinds.count("footing")) == ("conditional", 6, 6)
    assert all(each.status != Status.PASS for each in run.outcome.members)
    assert any("does not know occupancies" in note for note in run.results.lateral.assumptions)


def test_each_condition_of_the_footings_is_a_finding_of_its_own():
    """With no soil stated, the pads need a pressure and a friction."""
    builder, ground = table()
    for corner in CORNERS:
        builder.footing("Pad", ground, rectangle(corner, 2.5), 0.6)
    findings = member_findings_of(shaken(builder, "static").results)
    found = {x.lead.kind: len(x.spots) for x in findings if x.member.kind == "footing"}
    assert found == {"soil_pressure": 4, "sliding": 4}


def test_the_pad_that_needs_the_most_of_the_soil_leads_its_finding():
    builder, ground = table()
    for corner, side in zip(CORNERS, (2.5, 2.5, 1.5, 2.5), strict=True):
        builder.footing(f"Pad {side}", ground, rectangle(corner, side), 0.6)
    results = run_check(builder.finish(), SETTINGS).results
    (soil,) = (x for x in member_findings_of(results) if x.lead.kind == "soil_pressure")
    assert results.elements[soil.member.global_id].name == "Pad 1.5"


def test_a_pad_under_a_pedestal_that_carries_nothing_has_no_verdict():
    builder, ground = table()
    builder.footing("Pad", ground, rectangle((12, 0), 1.5), 0.4)
    builder.element("IfcColumn", "Pedestal", ground, [Prism(rectangle((12, 0), 0.4), 0.0, 1.5)])
    run = run_check(builder.finish(), SETTINGS | {"foundations": {"allowable_pressure": "1 MPa"}})
    assert footings(run)["Pad"].status == Status.NOT_CHECKED


def test_a_column_stands_on_its_own_pad_and_not_on_a_wider_one_under_that():
    builder, ground = table()
    builder.footing("Pad", ground, rectangle((0, 0), 2.0), 0.5)
    builder.footing("Pit", ground, rectangle((1.2, 1.2), 3.0), 0.4, offset=-0.9)
    reading = read_models(open_models(builder.finish()), load_settings(SETTINGS))
    loads = {reading.elements[x.id].name: len(x.loads) for x in reading.building.parts}
    assert loads == {"Pad": 1, "Pit": 0}
