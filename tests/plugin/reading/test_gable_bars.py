"""The modelled bars of a wall whose top slopes."""

import ifcopenshell.guid
import ifcopenshell.util.unit
import numpy as np
import pytest
import shapely
from pytest import approx

from ifcslab.run import run_check
from tests.plugin.reading.test_sloping import SETTINGS, Profile, house

SIDE = shapely.Polygon([(-4, 3), (0, 3), (0, 4), (-2, 5.5), (-4, 4)])
ROOF = shapely.Polygon([(-4, 4), (-2, 5.5), (0, 4), (0, 4.2), (-2, 5.7), (-4, 4.2)])


def gable(highest_upright=6.0, highest_level=6.0):
    """With bars that stop 50 mm under its top, or at these levels."""
    builder, _, upper = house()
    builder.element("IfcRoof", "Roof", upper, [Profile(ROOF, (0, 3))])
    for name, y in (("Gable", 0.0), ("Other", 2.8)):
        wall = builder.element("IfcWall", name, upper, [Profile(SIDE, (y, y + 0.2))])
        builder.properties(wall, "Pset_WallCommon", {"LoadBearing": True})
    bars = [
        ((x, y, 3), (x, y, min(5.45 - 0.75 * abs(x + 2), highest_upright)))
        for x in np.linspace(-3.95, -0.05, 17)
        for y in (0.045, 0.155)
    ]
    for z in np.arange(3.1, min(5.4, highest_level), 0.2):
        half = min(1.97, (5.45 - z) / 0.75)
        bars += [((-2 - half, y, z), (-2 + half, y, z)) for y in (0.033, 0.167)]
    model = builder.finish()
    new, context = model.create_entity, model.by_type("IfcGeometricRepresentationContext")[0]
    scale = 1 / ifcopenshell.util.unit.calculate_unit_scale(model)
    for ends in (np.array(bars) * scale).tolist():
        axis = new("IfcPolyline", [new("IfcCartesianPoint", end) for end in ends])
        solid = new("IfcSweptDiskSolid", axis, 0.006 * scale)
        body = new("IfcShapeRepresentation", context, "Body", "AdvancedSweptSolid", [solid])
        shape = new("IfcProductDefinitionShape", None, None, [body])
        new("IfcReinforcingBar", ifcopenshell.guid.new(), Representation=shape)
    run = run_check(model, SETTINGS)
    return next(x for x in run.outcome.members if run.reading.elements[x.member.id].name == "Gable")


def widest_gap(wall):
    return next(each.demand for each in wall.checks if each.key == "wall_steel:spacing")


def test_bars_that_follow_a_gable_s_slope_leave_no_gap():
    wall = gable()
    assert (wall.status, wall.design.source) == ("pass", "modelled")
    assert widest_gap(wall) < 0.26


@pytest.mark.parametrize("short", ["highest_upright", "highest_level"])
def test_a_gable_whose_bars_stop_at_its_eaves_fails(short):
    wall = gable(**{short: 4.0})
    assert wall.status == "fail" and widest_gap(wall) > 1.0
    if short == "highest_level":
        assert widest_gap(wall) == approx(5.5 - 3.9)
