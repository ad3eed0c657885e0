"""Embedded pipes, hangers, side bars, stated sections, tests of concrete and notes for the site."""

from dataclasses import replace
from functools import cache

import pytest
from pytest import approx
from shapely import box

from ifc_samples import Builder, Prism, Round, rectangle
from ifcslab.errors import InputError
from ifcslab.run import check_reading, open_models, read_models, run_check
from ifcslab.settings import load_settings
from ifcslab.writing.outputs import write_outputs
from slabengine.checks.check import Status
from slabengine.codes import get_code
from slabengine.construction.beams import check_girders
from slabengine.construction.concrete import check_high_strength
from slabengine.member_checks import with_members
from slabengine.members import LoadedBuilding
from slabengine.model import Concrete
from slabengine.units import KGF_CM2

BASE = {
    "code": "ntc-bc",
    "method": "fem",
    "analysis": {"mesh_size": "0.7 m"},
    "materials": {"fc": "280 kgf/cm2", "fy": "4200 kgf/cm2"},
}
SHELL = {"name": "Slab", "thickness": "200 mm", "bars": "12 mm @ 200 mm", "cover": "24 mm"}


def bay(pipes=()):
    """A beam across the middle rests on two girders. Pipes are (y, depth, diameter), along x."""
    builder = Builder("bay")
    ground, level = builder.storeys(1, 3.0)
    builder.slab(level, box(-0.2, -0.2, 6.2, 5.2), 0.18, name="Slab")
    for x, y in ((0, 0), (6, 0), (0, 5), (6, 5)):
        builder.column("Column", [ground, level], rectangle((x, y), 0.4))
    for y in (0, 5):
        builder.beam("Girder", level, (0, y), (6, y), 0.3, 0.8)
    for x in (0, 3, 6):
        builder.beam("Beam", level, (x, 0), (x, 5), 0.25, 0.4)
    for y, depth, diameter in pipes:
        pipe = builder.element(
            "IfcPipeSegment", "Pipe", level, [Prism(Round((0, 0), diameter), 0, 4)]
        )
        new = builder.document.new
        lying = new("IfcAxis2Placement3D", builder.document.point((1.0, y, 3.0 - depth)))
        lying.Axis, lying.RefDirection = (
            new("IfcDirection", d) for d in ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0))
        )
        pipe.ObjectPlacement = new("IfcLocalPlacement", None, lying)
        pipe.Representation.Representations[0].Items[0].SweptArea.Position = None
    return builder.finish()


@cache
def checked():
    return run_check(bay(), BASE)


def members(kind, settings, model=None):
    """Of one kind, on the floor that is already solved."""
    stated, run = load_settings(BASE | settings), checked()
    building = read_models(open_models(model) if model else run.files, stated).building
    parts = replace(run.reading.building, parts=building.parts)
    outcome = with_members(run.outcome, parts, get_code(stated.code))
    return [each for each in outcome.members if each.member.kind == kind]


def by_name(result):
    return {check.key.split(":")[-1]: check for check in result.checks}


def test_stated_pipes_are_held_to_a_third_of_the_slab_and_three_diameters():
    entries = [{"diameter": d, "spacing": "200 mm"} for d in ("60 mm", "70 mm")]
    sound, thick = map(by_name, members("pipe", {"pipes": entries}))
    assert (sound["size"].ratio, sound["spacing"].ratio) == approx((1.0, 0.9))
    assert sound["cover"].capacity == approx(0.06)
    assert {sound[name].status for name in ("size", "spacing", "cover", "mats")} == {Status.PASS}
    assert thick["size"].status == thick["spacing"].status == Status.FAIL
    # 5.7 alone gives 660/(4200·118) = 0.00133, and two mats give more.
    assert 0.00133 < sound["steel"].capacity < 0.01


def test_modelled_pipes_are_found_only_inside_the_slab():
    model = bay([(2.0, 0.09, 0.05), (2.12, 0.09, 0.05), (3.0, 0.04, 0.05), (4.0, 0.4, 0.2)])
    (result,) = members("pipe", {}, model)
    found = by_name(result)
    assert len(result.member.runs) == 3
    assert (found["spacing"].capacity, found["cover"].capacity) == approx((0.12, 0.015))
    assert found["spacing"].status == found["cover"].status == Status.FAIL
    assert found["size"].status == Status.PASS


def test_a_code_with_no_rules_for_pipes_says_so():
    (result,) = members("pipe", {"code": "ec2", "pipes": [{"diameter": "25 mm"}]})
    assert result.status == Status.NOT_CHECKED


def test_hangers_take_the_beams_shear_times_its_share_of_the_depth():
    run = checked()
    beams = [each for each in run.outcome.members if each.member.kind == "beam"]
    girders = [each for each in beams if each.member.top - each.member.bottom > 0.5]
    floor = run.outcome.floors[0]
    spans = [span for span in floor.actions.beams if span.beam.depth < 0.5]
    middle = min(spans, key=lambda span: abs(floor.floor.placement.to_world(*span.start)[0] - 3))
    assert len(girders) == 2
    for girder in girders:
        (check,) = (check for check in girder.checks if check.kind == "hangers")
        assert check.demand == approx(middle.shear[0] * 0.4 / 0.8, rel=0.05)
        assert check.capacity == approx(0.8 * 4200 * KGF_CM2 * check.values["Ah"].value)
        assert check.status == Status.PASS
    assert members("beam", {"code": "aci318-19"}) == []


def test_a_girder_over_75_cm_gets_the_side_bars_of_volume_change():
    for cage in checked().outcome.floors[0].bars.cages:
        sides = [group for group in cage.groups if group.role == "side"]
        if cage.depth > 0.75:  # 660/(4200·130)·30·80 = 2.90 cm²
            assert sum(group.count * group.size.area for group in sides) >= 2.90e-4


def test_a_shell_section_has_the_strength_of_a_hand_calculation():
    # In tension, 2·565.5 mm² at 4200 kgf/cm² give 0.9·465.8 = 419.2 kN.
    aci = {"code": "aci318-19"}
    entries = [SHELL | {"axial": "-400 kN"}, SHELL | {"axial": "-450 kN"}]
    sound, weak = (each.checks[0] for each in members("section", aci | {"sections": entries}))
    assert sound.capacity == approx(419.2, rel=2e-3)
    assert (sound.status, weak.status) == (Status.PASS, Status.FAIL)


def test_a_shell_in_compression_takes_the_least_eccentricity():
    (result,) = members("section", {"sections": [SHELL | {"axial": "1000 kN"}]})
    assert result.checks[0].values["Mu"].value == approx(1000 * 0.02, rel=0.01)  # NTC 2.3.1
    assert "6.7.3" in result.checks[0].clause


def test_a_hinge_needs_the_hoops_of_a_ductile_frame():
    beam = {"name": "Girder", "thickness": "500 mm", "width": "300 mm", "cover": "40 mm"}
    beam |= {"bars": "3 x 20 mm", "moment": "100 kN*m", "shear": "80 kN", "hinge": True}
    entries = [beam | {"ties": f"10 mm @ {spacing} mm"} for spacing in (100, 150)]
    found = members("section", {"sections": entries})
    assert [each.status for each in found] == [Status.PASS] * 2 + [Status.FAIL] * 2
    assert by_name(found[-1])["hoops"].capacity == approx(0.44 / 4)


@pytest.mark.parametrize(
    ("cylinders", "cores", "status"),
    [
        ((290, 246, 305), (), Status.PASS),  # 246 ≥ 280 − 35, and the mean is 280.3
        ((300, 244, 310), (), Status.FAIL),
        ((310, 280, 270, 285), (), Status.FAIL),  # the last three average 278.3
        ((270, 265), (), Status.PASS),  # 267.5 ≥ 280 − 13
        ((300,), (), Status.NOT_CHECKED),
        ((300, 244, 310), (211, 250, 255), Status.CONDITIONAL),  # 0.75·280 = 210; 0.85·280 = 238
        ((), (209, 260, 260), Status.FAIL),
    ],
)
def test_concrete_is_accepted_by_its_cylinders_or_cores(cylinders, cores, status):
    entry = {"name": "Slab", "cylinders": cylinders, "cores": cores}
    entry |= {key: [f"{x} kgf/cm2" for x in entry[key]] for key in ("cylinders", "cores")}
    (result,) = members("concrete", {"concrete_tests": [entry]})
    assert result.status == status


def test_nsr10_allows_a_strong_concrete_a_tenth():
    rules = get_code("nsr10").construction
    least = [next(rules.cylinder_limits(Concrete(fc), [fc])).demand for fc in (28_000, 50_000)]
    assert least == approx([24_500, 45_000])


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"pipes": [{"diameter": "25 mm", "start": ["0 m", "0 m"]}]}, "both start and end"),
        (
            {"pipes": [{"diameter": "25 mm", "start": ["9 m", "0 m"], "end": ["9 m", "4 m"]}]},
            "outside",
        ),
        ({"sections": [SHELL]}, "give an axial force"),
        ({"sections": [SHELL | {"moment": "1 kN*m", "hinge": True}]}, "need ties"),
        ({"sections": [SHELL | {"moment": "1 kN*m", "name": "Dome"}]}, "Dome"),
        ({"concrete_tests": [{"name": "Slab", "cores": ["20 MPa"]}]}, "in threes"),
        ({"concrete_tests": [{"cylinders": ["20 MPa"]}]}, "must select"),
    ],
)
def test_a_bad_entry_names_its_cause(settings, cause):
    with pytest.raises(InputError, match=cause):
        members("pipe", settings)


def test_all_of_it_reaches_the_outputs_and_leaves_the_floor_alone(tmp_path):
    settings = load_settings(
        BASE
        | {"pipes": [{"diameter": "80 mm"}], "sections": [SHELL | {"moment": "20 kN*m"}]}
        | {"concrete_tests": [{"name": "Slab", "cylinders": ["20 MPa"] * 3}]}
    )
    files = checked().files
    run = check_reading(files, settings, read_models(files, settings))
    assert run.results.status == checked().results.status
    assert {"beam", "pipe", "section", "concrete"} <= {each.kind for each in run.results.members}
    write_outputs(run, tmp_path, ["json", "ifc", "csv", "dxf"])
    sheets = "".join(path.read_text(encoding="utf-8") for path in tmp_path.rglob("*.dxf"))
    assert "14.3.10" in sheets and "2.2.3" in sheets


def test_a_column_over_550_is_refused_in_a_very_ductile_structure():
    def statuses(fc, factor):
        seismic = {"seismic": {"behaviour_factor": factor}}
        column = {"elements": [{"name": "Column", "fc": f"{fc} kgf/cm2"}]}
        run = checked()
        floor = read_models(run.files, load_settings(BASE | seismic | column)).building.floors[0]
        solved = {floor.name: replace(run.outcome.floors[0], floor=floor)}
        building = replace(run.reading.building, floors=(floor,))
        loaded = LoadedBuilding(building, get_code("ntc-bc"), solved, None).members[0]
        return [check.status for check in check_high_strength(loaded).checks]

    assert statuses(600, 4) == [Status.FAIL]
    # A fifth of its concrete's strength is over 80 tf, and it carries under 15.
    assert statuses(550, 4) == statuses(600, 2) == []


def test_a_long_thin_upstand_needs_an_analysis_of_buckling():
    result = checked().outcome.floors[0]
    span = max(result.actions.beams, key=lambda each: each.beam.depth)

    def found(width):  # its clear span is 5.6 m, which is 35 times 160 mm
        upstand = replace(span, beam=replace(span.beam, width=width, top=0.6))
        floors = {"": replace(result, actions=replace(result.actions, beams=(upstand,)))}
        structure = LoadedBuilding(checked().reading.building, get_code("ntc-bc"), floors, None)
        return [each.status for each in check_girders(structure)]

    assert (found(0.15), found(0.17)) == ([Status.NOT_CHECKED], [])
