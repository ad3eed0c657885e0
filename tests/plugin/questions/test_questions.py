"""Doubtful readings are tried, asked about where they matter, and settled by each answer."""

import tomllib

import pytest
from shapely import box

import slabengine.building
from ifc_samples import rectangle
from ifcslab.openings.study import study_openings
from ifcslab.questions.answers import toml_entry
from ifcslab.run import run_check
from ifcslab.writing.psets.content import property_sets
from tests.drawn import Plate
from tests.shared import shared_file

BASE = """method = "fem"
[analysis]
mesh_size = "1 m"
[loads]
superimposed_dead = "1 kPa"
live = "2 kPa\""""
CORNERS = [(0, 0), (0, 3), (4, 0), (4, 3)]


def checked(ifc, answer=""):
    """With an answer appended to a file that does not end its last line."""
    return run_check(ifc, tomllib.loads(BASE + answer))


def bay(thickness=0.2, floors=1, **slab):
    plate = Plate(floors, slabs=False, columns=CORNERS)
    for level in plate.levels[1:]:
        plate.slab(level, box(-0.2, -0.2, 4.2, 3.2), thickness, **slab)
    return plate


def marked(plate, at):
    """A column that is marked as not bearing."""
    column = plate.add("IfcColumn", rectangle(at, 0.4), 0.0, 2.8)
    plate.properties(column, "Pset_ColumnCommon", {"LoadBearing": False})
    return column


def middle_column_in_doubt():
    """Without it, a 200 mm slab spans 9 m."""
    plate = Plate(slabs=False, columns=[(0, 0), (0, 2), (9, 0), (9, 2)])
    plate.slab(plate.first, box(-0.2, -0.2, 9.2, 2.2), 0.2)
    column, ifc = marked(plate, (4.5, 1)), plate.finish()
    return ifc, column.GlobalId, checked(ifc)


def partition_in_doubt():
    """A 120 mm slab spans 5.6 m between walls, unless the thin wall between them holds it."""
    plate = Plate(slabs=False, columns=())
    plate.slab(plate.first, box(0, 0, 6, 4), 0.12)
    for x in (0.1, 5.9):
        plate.wall("End", plate.ground, (x, 0), (x, 4), 0.2, 2.88)
    plate.wall("Thin", plate.ground, (3, 0), (3, 4), 0.1, 2.88, load_bearing=None)
    ifc = plate.finish()
    return ifc, checked(ifc)


def statuses_after(ifc, question):
    runs = [checked(ifc, answer.settings) for answer in question.answers]
    assert [run.questions for run in runs] == [()] * len(runs)
    return [run.results.status for run in runs]


def test_a_pass_that_needs_a_doubtful_column_is_a_question():
    ifc, column, run = middle_column_in_doubt()
    (question,), (floor,) = run.results.questions, run.results.floors
    assert (question.elements, question.floors) == ([column], [floor.name])
    assert floor.status == "not_checked" and not run.results.closed
    said = [answer.status for answer in question.answers]
    assert said[0] in ("pass", "conditional") and said[1] == "fail"
    assert statuses_after(ifc, question) == said


def test_a_failure_that_a_doubtful_wall_would_mend_is_a_question():
    ifc, run = partition_in_doubt()
    (question,), (floor,) = run.results.questions, run.results.floors
    said = [answer.status for answer in question.answers]
    assert said[0] == "fail" != said[1]
    assert statuses_after(ifc, question) == said
    withheld = [check for check in floor.checks if check.details.get("status_as_read") == "fail"]
    assert max(check.overload for check in withheld) > 1
    assert floor.status == "not_checked" and all(check.remedy is None for check in withheld)
    assert property_sets(run)[floor.slabs[0]]["IfcSlab_Check"]["Status"][1] == "not_checked"
    waiting = [f for f in run.results.grouped_findings if f.status == "not_checked"]
    assert [finding.question for finding in waiting] == [question.id]


def test_a_reading_that_changes_no_verdict_is_an_assumption_and_costs_one_floor(monkeypatch):
    plate = bay(floors=2)
    column = marked(plate, (2, 1.5))
    solved, check_prepared = [], slabengine.building.check_prepared

    def counted(floor, *rest):
        solved.append(floor.elevation)
        return check_prepared(floor, *rest)

    monkeypatch.setattr(slabengine.building, "check_prepared", counted)
    results = checked(plate.finish()).results
    assert not results.questions
    assert sum(column.GlobalId in text for text in results.assumptions) == 1
    assert sorted(solved) == [3.0, 3.0, 6.0]


def readings_tried(ifc):
    steps = []
    run = run_check(ifc, tomllib.loads(BASE), progress=lambda step, *_: steps.append(step))
    return run, steps.count("Trying other readings")


def test_a_floor_that_fails_far_from_the_doubt_is_not_read_again():
    plate = Plate(slabs=False, columns=[(x, y) for x in (0, 9, 13, 17, 21, 25) for y in (0, 2)])
    plate.slab(plate.first, box(-0.2, -0.2, 25.2, 2.2), 0.16)
    marked(plate, (23, 1))
    run, passes = readings_tried(plate.finish())
    assert (len(run.reading.doubtful), passes, run.results.status) == (1, 0, "fail")


def test_doubts_at_different_floors_are_tried_in_one_pass_and_told_apart():
    plate = bay()
    marked(plate, (2, 1.5))
    plate.slab(plate.first, box(20, 0, 26, 4), 0.12)
    for x in (20.1, 25.9):
        plate.wall("End", plate.ground, (x, 0), (x, 4), 0.2, 2.88)
    wall = plate.wall("Thin", plate.ground, (23, 0), (23, 4), 0.1, 2.88, load_bearing=None)
    run, passes = readings_tried(plate.finish())
    assert (len(run.reading.doubtful), passes) == (2, 1)
    assert [(q.elements, len(q.floors)) for q in run.questions] == [((wall.GlobalId,), 1)]


def test_a_floor_that_another_material_would_take_away_is_a_question():
    plate = Plate(slabs=False, columns=())
    plate.slab(plate.first, box(-0.2, -0.2, 4.2, 4.2), 0.25, material=None)
    for at in ((0, 0), (4, 0), (0, 4), (4, 4)):
        plate.add("IfcColumn", rectangle(at, 0.3), 0.0, 2.75, material="Steel")
    ifc = plate.finish()
    (question,) = checked(ifc).questions
    assert question.answers[1].gives == "no floor to check"
    after = [checked(ifc, answer.settings).results for answer in question.answers]
    assert [(len(each.floors), each.questions) for each in after] == [(1, []), (0, [])]


def test_a_column_that_ends_in_the_air_is_asked_about_once():
    plate = bay()
    plate.add("IfcColumn", rectangle((2, 1.5), 0.4), 1.7, 2.8)
    ifc = plate.finish()
    (question,) = checked(ifc).questions
    assert statuses_after(ifc, question) == [answer.status for answer in question.answers]
    assert question.answers[0].status != "not_checked"


def test_an_unreadable_wall_asks_whether_it_may_be_left_out():
    plate = bay()
    wall = plate.wall("Lost", plate.ground, (1, 1), (3, 1), 0.2, 2.8)
    wall.Representation = None
    ifc = plate.finish()
    (question,) = checked(ifc).questions
    assert question.elements == (wall.GlobalId,)
    assert statuses_after(ifc, question) == [question.answers[0].status] != ["not_checked"]


def test_a_slab_that_is_called_ribbed_asks_whether_it_is_solid():
    ifc = bay(name="Waffle slab").finish()
    (question,) = checked(ifc).questions
    assert statuses_after(ifc, question) == [question.answers[0].status] != ["not_checked"]


def test_a_corner_with_nothing_under_it_asks_for_its_support_and_still_fails():
    plate = Plate(slabs=False, columns=CORNERS)
    plate.slab(plate.first, box(-0.2, -0.2, 7.7, 3.2), 0.14)
    ifc = plate.finish()
    results = checked(ifc).results
    (question,) = results.questions
    assert question.text.startswith("Is a support missing") and "Level 1" in question.text
    (finding,) = (f for f in results.findings() if "may be missing" in (f[1].note or ""))
    assert results.status == finding[1].status == "fail"
    as_it_is, propped = (checked(ifc, answer.settings).results for answer in question.answers)
    assert (as_it_is.questions, propped.questions) == ([], [])
    assert as_it_is.floors[0].max_ratio == results.floors[0].max_ratio
    (added,) = (s for s in propped.floors[0].supports if s.global_id.startswith("supports[1]"))
    assert added.dead_kN > 0 and propped.floors[0].max_ratio < results.floors[0].max_ratio


def test_the_column_that_is_offered_goes_down_through_the_floors_below():
    plate = Plate(2, slabs=False, columns=CORNERS)
    for level, thickness in zip(plate.levels[1:], (0.4, 0.14), strict=True):
        plate.slab(level, box(-0.2, -0.2, 7.7, 3.2), thickness)
    ifc = plate.finish()
    (question,) = checked(ifc).results.questions
    assert question.floors == ["Level 2"]
    propped = checked(ifc, question.answers[-1].settings).results
    assert propped.questions == []
    for floor in propped.floors:
        assert sum(s.global_id.startswith("supports[") for s in floor.supports) == 1


def test_a_partition_under_a_sagging_edge_is_offered_as_its_support():
    plate = Plate(slabs=False, columns=CORNERS)
    plate.slab(plate.first, box(-0.2, -0.2, 7.7, 3.2), 0.14)
    wall = plate.wall(
        "Screen", plate.ground, (7.5, 0), (7.5, 3), 0.1, 2.86, material="Gypsum", load_bearing=False
    )
    ifc = plate.finish()
    (question,) = checked(ifc).questions
    after = checked(ifc, question.answers[1].settings)
    assert wall.GlobalId in question.elements and not after.questions
    assert [each.id for each in after.outcome.floors[0].floor.walls] == [wall.GlobalId]


def test_a_doubtful_column_above_puts_the_floor_that_it_stands_on_in_question():
    """If it bears, it brings a heavy roof's load to the middle of a thin slab."""
    plate = Plate(2, slabs=False, columns=CORNERS)
    for level, thickness in zip(plate.levels[1:], (0.16, 0.4), strict=True):
        plate.slab(level, box(-0.2, -0.2, 4.2, 3.2), thickness)
    column = plate.add("IfcColumn", rectangle((2, 1.5), 0.3), 3.0, 5.6)
    plate.properties(column, "Pset_ColumnCommon", {"LoadBearing": False})
    heavy = '\n[[floors]]\nelevation = "6 m"\nsuperimposed_dead = "30 kPa"\n'
    (question,) = checked(plate.finish(), heavy).questions
    assert "Level 1" in question.floors
    assert question.answers[0].status.severity > question.answers[1].status.severity


def test_a_floor_that_another_material_would_bring_is_a_question():
    plate = Plate(slabs=False, columns=CORNERS)
    slab = plate.add("IfcSlab", box(-0.2, -0.2, 4.2, 3.2), 2.75, 3.0, material=None)
    plate.layers(slab, ("Screed", 0.05), ("Hatch 27", 0.15), ("Insulation", 0.05))
    ifc = plate.finish()
    run = checked(ifc)
    (question,) = run.questions
    assert not run.results.floors and question.answers[0].gives == "no floor to check"
    assert statuses_after(ifc, question)[1] == question.answers[1].status


def test_a_large_floor_that_would_appear_is_asked_about_without_checking_it():
    plate = Plate(slabs=False, columns=[(x, y) for x in (0, 10, 20) for y in (0, 10, 20)])
    slab = plate.add("IfcSlab", box(-0.5, -0.5, 20.5, 20.5), 2.75, 3.0, material=None)
    plate.layers(slab, ("Screed", 0.05), ("Hatch 27", 0.15), ("Insulation", 0.05))
    (question,) = checked(plate.finish()).questions
    assert question.answers[1].gives == "441 m² more of floor to check"


def test_no_hole_is_vouched_for_in_a_floor_in_question():
    ifc, run = partition_in_doubt()
    study = study_openings(ifc, tomllib.loads(BASE))
    assert study.run.questions == run.questions
    assert [zone.verdict for zone in study.floors[0].maps[0].zones] == ["engineer"]


@pytest.mark.parametrize("text", ['a"\n[[accepted]]', "back\\slash\t\x00\x7f", "ñ 层 😀 # “x”"])
def test_model_text_stays_text_in_the_settings(text):
    toml = toml_entry("elements", {"global_id": [text]})
    assert tomllib.loads("code = 1" + toml) == {"code": 1, "elements": [{"global_id": [text]}]}


def test_the_column_that_is_marked_as_not_bearing():
    case = "cases/reading/column_not_bearing"
    (question,) = run_check(shared_file(f"{case}.ifc"), shared_file(f"{case}.toml")).questions
    assert question.answers[0].status == "pass"
    assert question.answers[1].status == "fail"
