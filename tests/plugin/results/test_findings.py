import pytest

from ifcslab.results import CheckRecord, Results
from ifcslab.results.findings import findings_of
from ifcslab.results.places import PlaceNames
from ifcslab.results.schema import GridRecord
from ifcslab.run import run_check
from slabengine.text import Text
from tests.plugin.small import small_building

GRID = [
    GridRecord(name="3", start_m=(0, 12), end_m=(20, 12)),
    GridRecord(name="2", start_m=(0, 6), end_m=(20, 6)),
    GridRecord(name="A", start_m=(0, 0), end_m=(0, 20)),
    GridRecord(name="B", start_m=(6, 0), end_m=(6, 20)),
]


@pytest.mark.parametrize(
    ("grid", "point", "name"),
    [
        (GRID, (6.1, 12), "at B/3"),
        (GRID, (2, 7), "near A/2"),
        (GRID, (60, 12), "at x = 60 m, y = 12 m"),
        (GRID[:2], (1, 6), "at x = 1 m, y = 6 m"),
        ([], (-0.01, 2.26), "at x = 0 m, y = 2.3 m"),
    ],
)
def test_a_place_is_named_by_two_axes_that_cross_near_it(grid, point, name):
    assert PlaceNames(grid).name(point) == name


@pytest.fixture(scope="module")
def floor():
    return run_check(small_building().finish()).results.floors[0]


def check(key, element, status="fail", ratio=2.0, outline=(), **fields):
    return CheckRecord(
        kind=key.split(":")[0], key=key, title=key.split(":")[0], elements=[element], clause="",
        demand=ratio, capacity=1, unit="", ratio=ratio, status=status, outline_m=outline, **fields,
    )  # fmt: skip


def grouped(floor, *checks):
    floor = floor.model_copy(update={"checks": list(checks)})
    return findings_of(Results(code="aci318-19", assumptions=[], skipped=[], floors=[floor]))


def keys(findings):
    return [[check.key for check in finding.checks] for finding in findings]


def test_columns_with_one_cause_are_one_finding_and_an_uplift_is_another(floor):
    one, other = (column.global_id for column in floor.inputs.columns[:2])
    found = grouped(
        floor,
        check("moment_transfer:1", one, "conditional"),
        check("punching:2", other, ratio=1.1),
        check("punching:1", one),
        check("integrity:1", one, "pass"),
        check("uplift:3", one, ratio=1.5),
    )
    assert keys(found) == [["punching:1", "punching:2", "moment_transfer:1"], ["uplift:3"]]
    assert [finding.number for finding in found] == [1, 2]
    assert found[0].elements == [one, other]


def test_strength_comes_before_service_and_service_before_detailing(floor):
    one, two, three = (column.global_id for column in floor.inputs.columns[:3])
    found = grouped(
        floor,
        check("anchorage:1", floor.slabs[0], ratio=30),
        check("deflection:1", floor.slabs[0], ratio=20, outline=[[(3, 2), (3, 4)]]),
        check("punching:1", one, "conditional", 1.6),
        check("punching:2", two, ratio=1.1),
        check("uplift:3", three, ratio=999),
    )
    assert keys(found) == [
        ["uplift:3"], ["punching:2"], ["punching:1"], ["deflection:1"], ["anchorage:1"],
    ]  # fmt: skip


def test_a_stretch_of_slab_is_one_finding_with_those_over_it(floor):
    here, there = [[(3, 2), (3, 4)]], [[(9, 2), (9, 4)]]
    floors = [
        floor.model_copy(update={"name": name, "checks": [check(key, "s", outline=outline)]})
        for name, key, outline in (
            ("1", "flexure:a", here), ("2", "flexure:b", here), ("3", "flexure:c", there),
        )
    ]  # fmt: skip
    found = findings_of(Results(code="aci318-19", assumptions=[], skipped=[], floors=floors))
    assert [[floor.name for floor in finding.floors] for finding in found] == [["1", "2"], ["3"]]


def test_a_fault_in_many_separate_places_is_one_finding(floor):
    cuts = [check(f"flexure:{x}", "s", outline=[[(x, 2), (x, 4)]]) for x in (0, 3, 6, 9)]
    assert [len(grouped(floor, *cuts[:count])) for count in (3, 4)] == [3, 1]


def test_sections_join_the_panel_that_they_touch_and_no_other(floor):
    slab, panel = floor.slabs[0], [[(0, 0), (6, 0), (6, 6), (0, 6), (0, 0)]]
    found = grouped(
        floor,
        check("deflection:P1", slab, ratio=3, outline=panel),
        check("flexure:inside", slab, outline=[[(3, 2), (3, 4)]]),
        check("flexure:beside", slab, ratio=1.5, outline=[[(6.5, 2), (6.5, 4)]]),
        check("flexure:far", slab, outline=[[(12, 2), (12, 4)]]),
    )
    assert keys(found) == [["flexure:inside", "flexure:beside", "deflection:P1"], ["flexure:far"]]


def test_an_opening_joins_the_check_that_it_is_judged_by(floor):
    opening = check("opening:1", "hole", "conditional", details={"governing": "flexure:1"})
    cuts = [check(f"flexure:{n}", floor.slabs[0], "conditional") for n in (1, 2)]
    assert keys(grouped(floor, opening, *cuts)) == [["flexure:1", "flexure:2", "opening:1"]]


def test_checks_that_lack_the_same_input_are_one_finding(floor):
    lacking = [
        check(f"drift:{n}", column.global_id, "not_checked", None, note=Text("Supply the drift."))
        for n, column in enumerate(floor.inputs.columns)
    ]
    other = check("input:1", floor.slabs[0], "not_checked", None, note=Text("Supply the load."))
    assert sorted(map(len, keys(grouped(floor, *lacking, other)))) == [1, 6]


def test_a_key_stays_when_another_check_becomes_the_worst(floor):
    column = floor.inputs.columns[0].global_id
    before, after = (
        grouped(floor, check("punching:1", column), check("drift:1", column, ratio=ratio))[0]
        for ratio in (1.5, 3.0)
    )
    assert before.lead.key != after.lead.key and before.key == after.key


def test_a_detailing_rule_that_is_met_does_not_govern(floor):
    checks = [check("integrity:1", "c", "pass", 1.0), check("punching:1", "c", "pass", 0.6)]
    assert floor.model_copy(update={"checks": checks}).governing.kind == "punching"


def test_bars_that_do_not_fit_where_the_slab_fails_are_part_of_that_failure(floor):
    slab = floor.slabs[0]
    found = grouped(
        floor,
        check("one_way_shear:1", slab, outline=[[(3, 2), (3, 4)]]),
        check("flexure:near", slab, "conditional", 1.1, [[(3.2, 2), (3.2, 4)]]),
        check("flexure:far", slab, "conditional", 1.1, [[(6, 2), (6, 4)]]),
    )
    assert keys(found) == [["one_way_shear:1", "flexure:near"], ["flexure:far"]]


def test_doubts_about_a_floor_that_is_not_analysed_join_its_refusal(floor):
    doubt, refusal = (
        check(key, floor.slabs[0], "not_checked", None, note=key)
        for key in ("input:1", "analysis:analysis")
    )
    assert keys(grouped(floor, doubt, refusal)) == [["analysis:analysis", "input:1"]]


def test_conditions_on_the_bars_of_a_strip_that_fails_in_flexure_join_that_failure(floor):
    def in_strip(key, status, face, x):
        details = {"strip": "X1", "face": face}
        return check(key, floor.slabs[0], status, 1.1, [[(x, 2), (x, 4)]], details=details)

    found = grouped(
        floor,
        in_strip("flexure:1", "fail", "top", 3),
        in_strip("crack_control:top", "conditional", "top", 3),
        in_strip("detailing:top", "conditional", "top", 4.5),
        in_strip("crack_control:bottom", "conditional", "bottom", 3),
    )
    assert keys(found) == [
        ["flexure:1", "crack_control:top", "detailing:top"],
        ["crack_control:bottom"],
    ]
