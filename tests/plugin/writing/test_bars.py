"""Bars in the IFC and in the schedule; and the round trip through a file."""

import csv
import io
import math
from functools import cache

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.placement
import ifcopenshell.util.unit
import ifcopenshell.validate
import numpy as np
import pytest
from pytest import approx

from ifcslab.reading.bars.axes import BarAxisReader
from ifcslab.run import run_check
from ifcslab.writing.members.cages import member_schedule
from ifcslab.writing.outputs import write_outputs
from ifcslab.writing.rebar import remove_written_bars, write_bars
from ifcslab.writing.schedule import reinforcement_properties, schedule_csv
from tests.plugin.small import AREA, small_building
from tests.reinforced import BAR_KINDS
from tests.shared import SAMPLES, real_model

QUICK = ("house", "waffle", "drops_and_capitals")
DRAWINGS = {
    "IFC4 m": {},
    "IFC2X3 ft": {"schema": "IFC2X3", "unit": "ft"},
    "IFC4X3 mm, turned": {
        "schema": "IFC4X3",
        "unit": "mm",
        "angle": 30,
        "origin": (9e4, 1e5, 2540),
    },
}


@cache
def small(drawing="IFC4 m"):
    text = small_building(**DRAWINGS[drawing]).finish().to_string()
    return text, run_check(ifcopenshell.file.from_string(text), method="fem").outcome


def with_bars(drawing="IFC4 m"):
    text, outcome = small(drawing)
    ifc = ifcopenshell.file.from_string(text)
    write_bars(ifc, outcome)
    return ifcopenshell.file.from_string(ifc.to_string())


def rows_of(outcome):
    return list(csv.DictReader(io.StringIO(schedule_csv(outcome))))


def mass_in(ifc):
    """From the swept solids alone."""
    metres, volume = ifcopenshell.util.unit.calculate_unit_scale(ifc), 0.0
    for bar in ifc.by_type("IfcReinforcingBar"):
        for item in bar.Representation.Representations[0].Items:
            (solid,) = item.MappingSource.MappedRepresentation.Items
            points = np.array([point.Coordinates for point in solid.Directrix.Points])
            volume += (
                np.linalg.norm(np.diff(points, axis=0), axis=1).sum() * math.pi * solid.Radius**2
            )
    return 7850 * volume * metres**3


def not_passing(floor):
    return [c for c in floor.checks if c.kind in BAR_KINDS and c.status != "pass"]


@pytest.mark.parametrize("drawing", DRAWINGS)
def test_written_bars_are_valid_weigh_what_the_schedule_says_and_verify(drawing):
    ifc, (_, outcome) = with_bars(drawing), small(drawing)
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifc, logger)
    assert logger.statements == []
    rows = rows_of(outcome)
    assert sum(float(row["mass_kg"]) for row in rows) == approx(mass_in(ifc), rel=1e-3)
    assert float(rows[0]["floor_kg_per_m2"]) == approx(mass_in(ifc) / AREA, rel=2e-3)
    assert sum(int(row["count"]) for row in rows) == len(ifc.by_type("IfcMappedItem"))
    assert len(ifc.by_type("IfcSweptDiskSolid")) < len(ifc.by_type("IfcMappedItem")) / 4
    (floor,) = run_check(ifc, method="fem").outcome.floors
    assert (floor.bars.mode, not_passing(floor)) == ("verified", [])
    assert floor.bars.mass == approx(outcome.floors[0].bars.mass, rel=1e-4)


@pytest.mark.parametrize("drawing", DRAWINGS)
def test_ifcopenshell_draws_the_bars_where_their_axes_are(drawing):
    ifc = with_bars(drawing)
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    bar = min(
        (b for b in ifc.by_type("IfcReinforcingBar") if "hook" in b.Description),
        key=lambda b: len(b.Representation.Representations[0].Items),
    )
    shape = ifcopenshell.geom.create_shape(settings, bar)
    solid = np.reshape(shape.geometry.verts, (-1, 3))
    axes = np.concatenate([points for points, _ in BarAxisReader(ifc).of(bar)])
    assert solid.min(axis=0) == approx(axes.min(axis=0), abs=0.008)
    assert solid.max(axis=0) == approx(axes.max(axis=0), abs=0.008)


def test_stirrups_can_be_drawn_from_the_file():
    ifc = small_building().finish()
    settings = {"loads": {"live": "6 kPa"}, "punching": {"shear_steel": "stirrups"}}
    write_bars(ifc, run_check(ifc, settings, method="fem").outcome)
    stirrup = next(b for b in ifc.by_type("IfcReinforcingBar") if b.PredefinedType == "PUNCHING")
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), stirrup)
    assert np.ptp(shape.geometry.verts[2::3]) == approx(0.22 - 2 * 0.02, abs=0.01)


def test_writing_again_replaces_the_bars_and_removing_them_leaves_the_model():
    ifc, (text, outcome) = with_bars(), small()
    count, ids = len(list(ifc)), {bar.GlobalId for bar in ifc.by_type("IfcReinforcingBar")}
    write_bars(ifc, outcome)
    assert (len(list(ifc)), {bar.GlobalId for bar in ifc.by_type("IfcReinforcingBar")}) == (
        count,
        ids,
    )
    verified, sizes = run_check(ifc, method="fem").outcome, set()
    for _ in range(2):  # modelled bars stay as they are
        write_bars(ifc, verified)
        sizes.add(len(list(ifc)))
    assert {bar.GlobalId for bar in ifc.by_type("IfcReinforcingBar")} == ids
    assert len(sizes) == 1
    remove_written_bars(ifc)
    assert sorted(map(str, ifc)) == sorted(map(str, ifcopenshell.file.from_string(text)))


def thin_out_top_bars(ifc, floor, column):
    """Remove every third top bar that passes within 1.5 m of a column; returns how many went."""
    centre = np.array(floor.placement.to_world(*column.centre))
    axes, near = BarAxisReader(ifc), []
    for bar in ifc.by_type("IfcReinforcingBar"):
        body = bar.Representation.Representations[0]
        for item, (points, _) in zip(body.Items, axes.of(bar), strict=True):
            away = np.abs(np.clip(centre, points[:, :2].min(0), points[:, :2].max(0)) - centre)
            level = abs(points[:, 2].max() - floor.elevation) < 0.5
            if bar.Description.startswith("top") and level and away.min() == 0 and away.max() < 1.5:
                near.append(
                    (
                        bar.Description[:5],
                        (points[:, :2].mean(0) - centre)[away.argmax()],
                        body,
                        item,
                    )
                )
    gone = sorted(near, key=lambda each: each[:2])[1::3]
    for *_, body, item in gone:
        body.Items = [other for other in body.Items if other != item]
    return len(gone)


def round_trip(path, settings, directory, method="fem"):
    designed = run_check(path, settings, method=method)
    (written,) = write_outputs(designed, directory, "rebar")
    ifc = ifcopenshell.open(written)
    verified = run_check(ifc, settings, method=method).outcome
    for before, after in zip(designed.outcome.floors, verified.floors, strict=True):
        if before.slab_bars:
            assert (before.bars.mode, after.bars.mode) == ("designed", "verified")
        else:  # a precast floor has bars in its beams alone
            assert {cage.source for cage in after.bars.cages} == {"modelled"}
        assert after.status.severity <= before.status.severity
        assert not [check.key for check in not_passing(after) if check.status != "conditional"]
    scheduled = sum(float(row["mass_kg"]) for row in rows_of(designed.outcome))
    scheduled += sum(row["mass_kg"] for row in member_schedule(designed))
    assert scheduled == approx(mass_in(ifc), rel=0.025)  # numbered bars have rounded areas
    return ifc, verified


@pytest.mark.parametrize(
    "sample",
    [
        pytest.param(path.stem, marks=() if path.stem in QUICK else pytest.mark.slow)
        for path in sorted(SAMPLES.glob("*.ifc"))
    ],
)
def test_the_round_trip_of_each_sample(sample, tmp_path):
    method = "auto" if sample == "tacna" else "fem"  # there it is a hand method
    round_trip(SAMPLES / f"{sample}.ifc", SAMPLES / f"{sample}.toml", tmp_path, method)


def test_a_third_of_the_top_bars_at_a_column_are_missed_there_and_nowhere_far(tmp_path):
    settings = SAMPLES / "structurepoint_plate.toml"
    ifc, verified = round_trip(SAMPLES / "structurepoint_plate.ifc", settings, tmp_path)
    floor = verified.floors[0].floor
    column = min(floor.columns, key=lambda c: c.outline.distance(floor.outline.centroid))
    assert thin_out_top_bars(ifc, floor, column) > 4
    thinned, *others = run_check(ifc, settings, method="fem").outcome.floors
    failing = [check for check in thinned.checks if check.status == "fail"]
    assert "flexure" in {check.kind for check in failing}
    assert max(math.dist(check.at, column.centre) for check in failing) < 3.5
    assert not any(other.status == "fail" for other in others)


@pytest.mark.slow
@pytest.mark.real_model
def test_the_round_trip_of_cn_frame10(tmp_path):
    _, verified = round_trip(real_model("cn_frame10"), None, tmp_path)
    assert len(verified.floors) >= 9


def test_the_property_set_names_the_mats():
    (result,) = small()[1].floors
    properties = reinforcement_properties(result, result.floor.slab_ids[0])
    assert properties["Mode"] == ("IfcLabel", "designed")
    assert properties["BottomY"][1].startswith("Ø12 @ ")
    assert properties["FloorMass"] == ("IfcMassMeasure", approx(mass_in(with_bars()), rel=1e-3))
