"""Stairs and pitched roofs, from a model to the results."""

import math
from dataclasses import dataclass
from functools import cache

import pytest
import shapely
from ifcopenshell import guid
from ifcopenshell.util.unit import calculate_unit_scale
from pytest import approx
from shapely import box

from ifc_samples import Builder, Prism
from ifc_samples.document import Drawing
from ifc_samples.solids import Loft
from ifcslab.run import open_models, read_models, run_check
from ifcslab.settings import load_settings
from ifcslab.writing.outputs import write_outputs
from slabengine.checks.check import Status
from slabengine.codes import get_code
from slabengine.members import LoadedBuilding
from slabengine.sloping.checks import check_sloping

SETTINGS = {
    "method": "fem",
    "analysis": {"mesh_size": "0.8 m"},
    "materials": {"fc": "28 MPa", "unit_weight": "24 kN/m3"},
    "loads": {"superimposed_dead": "1 kPa", "occupancies": {"stairs": "5 kPa"}},
}
PLAIN = Drawing()
RISER, TREAD = 0.1875, 0.25  # a slope of 3:4


@dataclass(frozen=True)
class Profile:
    """A side view in x and z, drawn out between two values of y."""

    side: shapely.Polygon
    y: tuple[float, float]

    @property
    def outline(self):
        return box(self.side.bounds[0], self.y[0], self.side.bounds[2], self.y[1])

    @property
    def bottom(self):
        return self.side.bounds[1]

    def triangles(self):
        lying = Loft(self.side, self.side, *self.y).triangles()
        return [[(x, y, z) for x, z, y in reversed(face)] for face in lying]


def flight(x, z, y, risers=8, waist=0.16, sense=1):
    """It starts at x and z, and ends with a whole tread."""
    steps = [(i * TREAD, (i + k) * RISER) for i in range(risers) for k in (0, 1)]
    run, rise, drop = risers * TREAD, risers * RISER, waist / 0.8
    side = [*steps, (run, rise), (run, rise - drop), (0, -drop)]
    return Profile(shapely.Polygon([(x + sense * a, z + b) for a, b in side]), y)


def house(drawing=PLAIN):
    """A floor at 3 m on two walls, from x = -4 to 0, and a slab on the ground."""
    builder = Builder("house", drawing)
    ground, upper = builder.storeys(1, 3.0)
    builder.slab(ground, box(-4, 0, 6, 3), 0.2, kind="BASESLAB")
    builder.slab(upper, box(-4, 0, 0, 3), 0.2)
    for x in (-3.9, -0.1):
        builder.wall("Wall", ground, (x, 0), (x, 3), 0.2, 2.8)
    return builder, ground, upper


def straight(waist=0.2, drawing=PLAIN, material="Concrete"):
    builder, ground, _ = house(drawing)
    steps = flight(4.0, 0.0, (1.0, 2.2), 16, waist, -1)
    builder.element("IfcStairFlight", "Flight", ground, [steps], material)
    return builder


def dog_leg(end_wall=True):
    builder, ground, _ = house()
    builder.element("IfcStairFlight", "Up", ground, [flight(0.0, 0.0, (0.3, 1.4))])
    builder.element("IfcStairFlight", "On", ground, [flight(2.0, 1.5, (1.6, 2.7), sense=-1)])
    landing = Prism(box(2.0, 0.3, 3.2, 2.7), 1.3, 1.5)
    builder.element("IfcSlab", "Landing", ground, [landing], PredefinedType="LANDING")
    if end_wall:
        builder.wall("End", ground, (3.3, 0), (3.3, 3), 0.2, 2.8)
    return builder


def gabled(gables):
    """Two planes in one element, on knee walls along y."""
    builder, _, upper = house()
    side = shapely.Polygon([(-4, 3.5), (-2, 5), (0, 3.5), (0, 3.7), (-2, 5.2), (-4, 3.7)])
    builder.element("IfcRoof", "Roof", upper, [Profile(side, (0, 3))])
    for x in (-3.9, -0.1):
        builder.wall("Knee", upper, (x, 0), (x, 3), 0.2, 0.5)
    for y in (0.1, 2.9) if gables else ():
        builder.wall("Gable", upper, (-4, y), (0, y), 0.2, 2.2)
    return builder


def members(builder, kind="stair"):
    reading = read_models(open_models(builder.finish()), load_settings(SETTINGS))
    structure = LoadedBuilding(reading.building, get_code("aci318-19"), {}, None)
    return list(check_sloping(kind, structure))


def moment(result):
    return next(check.demand for check in result.checks if check.key == "flexure:bottom")


@pytest.mark.parametrize("drawing", [Drawing(), Drawing(origin=(900.0, -300.0, 0.0), angle=0.6)])
def test_a_flight_is_read_with_its_waist_slope_and_span(drawing):
    (result,) = members(straight(drawing=drawing))
    assert result.member.thickness == approx(0.2, abs=1e-3)
    assert math.hypot(*result.member.slope) == approx(0.75, abs=1e-3)
    # D = 24·(0.2/0.8 + 0.1875/2) + 1 = 9.25 and L = 5, over 4 m and a width of 1.2 m.
    assert result.load == approx((9.25 * 4.8, 5 * 4.8), rel=2e-3)
    assert moment(result) == approx((1.2 * 9.25 + 1.6 * 5) * 4**2 / 8, rel=0.01)
    assert result.status == Status.PASS


def test_stone_on_the_steps_adds_to_a_flight_s_weight_and_not_to_its_waist():
    builder, ground, _ = house()
    stone = []
    for step in range(16):
        x, z = 4.0 - step * TREAD, (step + 1) * RISER
        stone.append(Prism(box(x - TREAD, 1.0, x, 2.2), z, z + 0.04))
        if step:
            stone.append(Prism(box(x, 1.0, x + 0.04, 2.2), z - RISER + 0.04, z + 0.04))
    bodies = [flight(4.0, 0.0, (1.0, 2.2), 16, 0.2, -1), *stone]
    builder.element("IfcStairFlight", "Flight", ground, bodies)
    (result,) = members(builder)
    assert result.member.thickness == approx(0.2, abs=1e-3)
    assert result.load[0] == approx(9.25 * 4.8 + 24 * 1.2 * 0.04 * (4 + 15 * RISER), rel=2e-3)
    assert result.status == Status.PASS


def test_stone_on_a_landing_is_no_part_of_its_thickness():
    builder, ground, _ = house()
    plan = box(2.0, 0.3, 3.2, 2.7)
    bodies = [Prism(plan, 1.3, 1.5), Prism(plan, 1.5, 1.54)]
    builder.element("IfcSlab", "Landing", ground, bodies, PredefinedType="LANDING")
    builder.element("IfcStairFlight", "Up", ground, [flight(0.0, 0.0, (0.3, 1.4))])
    (landing,) = (each for each in members(builder) if not any(each.member.slope))
    assert landing.member.thickness == approx(0.2)


def test_a_level_beam_that_a_roof_climbs_away_from_does_not_hold_it():
    def roof(with_beam):
        builder, _, upper = house()
        side = shapely.Polygon([(-4, 3.0), (0, 3.7), (0, 3.85), (-4, 3.15)])
        builder.element("IfcRoof", "Roof", upper, [Profile(side, (0, 3))])
        builder.wall("Knee", upper, (-0.1, 0), (-0.1, 3), 0.2, 0.68)
        if with_beam:
            builder.beam("Tie", upper, (-4, 1.5), (0, 1.5), 0.3, 0.4)
        return members(builder, "roof")[0]

    bare, tied = roof(False), roof(True)
    assert len(tied.member.seats) == len(bare.member.seats)
    assert moment(tied) == approx(moment(bare))


def test_a_thin_waist_fails_and_a_timber_flight_is_no_member():
    assert members(straight(0.08))[0].status == Status.FAIL
    assert members(straight(material="Oak timber")) == []


def test_flights_span_through_their_landing_to_its_wall():
    found = members(dog_leg())
    assert [each.status for each in found] == [Status.PASS] * 3
    # Flight: 1.2·(24·0.29375 + 1) + 8 = 17.66. Landing: 14.96·1.2/1.1 = 16.32 per width of flight.
    # R = (17.66·2·2.2 + 16.32·1.2·0.6)/3.2 = 27.95, and M = R²/(2·17.66).
    flights = [each for each in found if any(each.member.slope)]
    assert [moment(each) for each in flights] == approx([27.95**2 / 35.32] * 2, rel=0.05)


def test_a_landing_on_nothing_has_a_reason():
    for result in members(dog_leg(end_wall=False)):
        assert result.status == Status.NOT_CHECKED
        assert "cannot stand" in result.checks[0].note


def test_separate_treads_have_a_reason():
    builder, ground, _ = house()
    treads = [Prism(box(i / 4, 1, i / 4 + 0.25, 2), i / 5, i / 5 + 0.08) for i in range(8)]
    builder.element("IfcStair", "Treads", ground, treads)
    (result,) = members(builder)
    assert "no sloping slab" in result.checks[0].note and not result.listed_only


def test_each_plane_of_a_roof_is_a_member_and_leans_only_without_gables():
    leaning, spanning = members(gabled(False), "roof"), members(gabled(True), "roof")
    assert [each.member.thickness for each in leaning] == approx([0.16, 0.16])
    assert [each.status for each in leaning] == [Status.CONDITIONAL] * 2
    assert [each.status for each in spanning] == [Status.PASS] * 2


@cache
def whole_run():
    return run_check(dog_leg().finish(), SETTINGS)


def test_stairs_reach_the_results_and_the_outputs(tmp_path):
    run = whole_run()
    assert [each.status for each in run.results.members if each.kind == "stair"] == ["pass"] * 3
    write_outputs(run, tmp_path, ["json", "ifc", "csv"])
    assert "stair" in (tmp_path / "members.csv").read_text(encoding="utf-8-sig")


@pytest.mark.parametrize(("over_soffit", "status"), [(0.04, "conditional"), (-0.1, "pass")])
def test_bars_that_are_modelled_in_a_flight_are_not_ignored_in_silence(over_soffit, status):
    """Its soffit is at z = 2.75 − 0.75·x."""
    model = straight().finish()
    new, context = model.create_entity, model.by_type("IfcGeometricRepresentationContext")[0]
    unit = calculate_unit_scale(model)
    ends = [(x / unit, 1.5 / unit, (2.75 - 0.75 * x + over_soffit) / unit) for x in (0.2, 3.5)]
    axis = new("IfcPolyline", [new("IfcCartesianPoint", end) for end in ends])
    solid = new("IfcSweptDiskSolid", axis, 0.004 / unit)
    body = new("IfcShapeRepresentation", context, "Body", "AdvancedSweptSolid", [solid])
    shape = new("IfcProductDefinitionShape", None, None, [body])
    new("IfcReinforcingBar", guid.new(), Representation=shape)
    reading = read_models(open_models(model), load_settings(SETTINGS))
    structure = LoadedBuilding(reading.building, get_code("aci318-19"), {}, None)
    (result,) = check_sloping("stair", structure)
    assert result.status == status
