"""What a scene holds. Nothing here needs OpenGL."""

import math

import numpy as np
import pytest
import shapely

from ifc_samples import Drawing
from ifc_samples.buildings import house
from ifcslab import InputError
from ifcslab.reading.files import open_model
from ifcslab.run import run_check
from ifcslab.viewer import palette
from ifcslab.viewer.building import scene_of
from ifcslab.viewer.cameras import corners, frame
from ifcslab.viewer.shapes import prism, sharp_edges, weld
from ifcslab.viewer.stored import has_results, stored_scene
from ifcslab.viewer.views import required_steel
from ifcslab.writing.psets import write_psets
from slabengine.checks.check import Status, worst
from slabengine.checks.members.sections import SlabSections
from slabengine.codes import get_code
from tests.samples.runs import element_id, sample_run


def test_a_page_for_the_building_and_each_floor_with_every_view(office):
    assert [page.name for page in office.pages] == ["Building", "Level 1", "Level 2", "Level 3"]
    families = {name.split("-")[0] for name in office.pages[2].views}
    assert families == {
        *("status", "utilisation", "moment", "deflection"),
        *("steel", "strips", "perimeters", "bars", "roles"),
    }


def test_no_page_looks_better_than_its_floor(office):
    for page in office.pages:
        of_floors = (b for b in page.bodies if b.role not in ("column", "wall", "footing"))
        assert worst(b.verdict.status for b in of_floors if b.verdict.status) == page.status


def test_only_the_panels_at_the_failing_column_are_red(office):
    page = office.pages[2]
    column = page.axes.to_local(np.array([18.5, 6.0, 0.0]))[:2]
    red = [body for body in page.bodies if body.slab and body.verdict.status is Status.FAIL]
    assert 0 < len(red) < sum(body.slab for body in page.bodies) / 2
    for body in red:
        plan = shapely.multipoints(body.mesh.vertices[:, :2]).convex_hull
        assert plan.distance(shapely.Point(column)) < 1.5


def test_a_column_leads_with_its_failure(office):
    column = element_id(sample_run("office"), "Column D2", "Level 1")
    note = next(body for body in office.pages[0].bodies if body.id == column).verdict.notes[0]
    assert note.status is Status.FAIL
    assert "ACI 318-19" in note.said(office.language)[1]


def test_choosing_a_floor_and_a_view(office):
    assert office.choose(None) == (0, "status")
    assert office.choose("level 3", "steel-bottom") == (3, "steel-bottom-x")
    assert office.choose("1", "utilization") == (1, "utilisation")
    assert office.choose(None, "moment") == (2, "moment-x")  # the worst floor
    with pytest.raises(InputError, match="Did you mean 'Level"):
        office.choose("Levle 2")
    with pytest.raises(InputError, match="The views are: status"):
        office.choose("1", "stress")


def test_required_steel_by_hand():
    # d = 250 - 20 - 12 = 218. 1,000 mm²/m: a = 1000·420/(0.85·30·1000) = 16.47 mm,
    # φMn = 0.9·1000·420·(218 - 8.235) = 79.29 kN·m/m.
    result = sample_run("office").outcome.floors[0]
    sections = SlabSections(result.floor, result.layout, get_code("aci318-19"))
    areas = required_steel(sections, np.zeros(3, int), "x", "top", np.array([0.0, 79.29, 500.0]))
    assert areas == pytest.approx([0.0, 1000e-6, math.inf], rel=0.002)


@pytest.mark.parametrize(
    ("status", "ratio", "label"),
    [
        (Status.PASS, 1.0, "0.85 to 1"),
        (Status.CONDITIONAL, 1.01, "1 to 1.2"),
        (Status.FAIL, 0.4, "over 1.2"),
        (Status.FAIL, None, "over 1.2"),
        (Status.NOT_CHECKED, 0.4, "not all checked"),
        (None, None, "no check of its own"),
    ],
)
def test_a_low_ratio_never_hides_a_bad_status(status, ratio, label):
    assert dict(palette.RATIO_LEGEND)[palette.ratio_colour(status, ratio)] == label


def test_a_box_shows_its_twelve_edges():
    box = prism(shapely.box(0, 0, 2, 1), 0.0, 3.0)
    assert len(sharp_edges(weld(box, np.zeros(len(box.vertices), int))[0])) == 12


def test_a_framing_camera_just_sees_the_box():
    # Square on to a 2 m cube, 90° takes in the near face from 1 m away.
    camera = frame(corners((-1, -1, -1), (1, 1, 1)), 1.5, azimuth=0, elevation=0, field_of_view=90)
    assert camera.position == pytest.approx((2, 0, 0))


def test_survey_coordinates_stay_out_of_the_drawing_and_stored_results_match():
    ifc = house(Drawing(origin=(4e5, 8e6, 500.0), angle=30)).finish()
    run = run_check(ifc)
    fresh = scene_of(run)
    assert not has_results(ifc)
    write_psets(ifc, run)
    stored = stored_scene([open_model(ifc)])
    assert max(np.abs(page.extent).max() for page in (*fresh.pages, *stored.pages)) < 20
    assert [(p.name, p.status) for p in stored.pages] == [(p.name, p.status) for p in fresh.pages]
    fresh_slabs, stored_slabs = (
        {body.id: body.verdict.status for body in scene.pages[0].bodies if body.slab}
        for scene in (fresh, stored)
    )
    assert stored_slabs == fresh_slabs
    for stated in ifc.by_type("IfcPropertySingleValue"):  # as by a column of several floors
        if stated.Name == "FloorStatus":
            stated.NominalValue = ifc.createIfcLabel("fail")
    assert {page.status for page in stored_scene([open_model(ifc)]).pages} == {Status.FAIL}
