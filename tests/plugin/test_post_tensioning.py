"""Tendons from IfcTendon and back into it, and in every output."""

import io
import math
import zipfile
from functools import cache

import ifcopenshell
import ifcopenshell.guid
import ifcopenshell.validate
import numpy as np
import pytest
import shapely
from ifcopenshell.util.element import get_pset
from pytest import approx

from ifc_samples import Builder, Drawing
from ifcslab.errors import InputError
from ifcslab.language import Language
from ifcslab.results.places import PlaceNames
from ifcslab.revisions.alignment import Alignment
from ifcslab.revisions.tendons import tendon_changes
from ifcslab.run import open_models, read_models, run_check
from ifcslab.settings import load_settings
from ifcslab.viewer.scene import PageView
from ifcslab.viewer.tendons import tendon_view
from ifcslab.writing.outputs import write_outputs
from ifcslab.writing.tendons.elements import write_tendons
from slabengine.analysis.tendons.path import tendon_path
from slabengine.analysis.tendons.profile import profile

SETTINGS = {
    "code": "aci318-19",
    "method": "fem",
    "loads": {"superimposed_dead": "1 kPa", "live": "2 kPa"},
}
DESIGN = SETTINGS | {"post_tensioning": [{"design": True, "balance": 0.7}]}
SOFFIT, PLAIN = 2.8, Drawing()


def one_way(drawing=PLAIN):
    """8 m by 2.4 m and 200 thick, on two walls."""
    builder = Builder("one_way", drawing)
    storeys = builder.storeys(1, 3.0)
    builder.slab(storeys[1], shapely.box(0, 0, 8, 2.4), 0.2)
    for x in (0.1, 7.9):
        builder.wall(f"Wall {x}", storeys[0], (x, 0), (x, 2.4), 0.2, SOFFIT)
    return builder.finish()


def parabola(y, low=0.04, tail=0.0, sweep=0.0):
    x = np.linspace(-tail, 8 + tail, 21)
    sag = 4 * x * (8 - x) / 64
    return np.column_stack([x, y + sweep * sag, SOFFIT + 0.1 - (0.1 - low) * sag])


def add_tendon(ifc, axes, body="disk", metres=1.0, radius=0.008, name="Strand", **attributes):
    new, context = ifc.create_entity, ifc.by_type("IfcGeometricRepresentationContext")[0]

    def points(array):
        return [new("IfcCartesianPoint", each) for each in (array / metres).tolist()]

    def item(axis):
        if body == "disk":
            return new("IfcSweptDiskSolid", new("IfcPolyline", points(axis)), radius / metres)
        if body == "arc":
            corners = new("IfcCartesianPointList3D", (axis[[0, 10, 20]] / metres).tolist())
            curve = new("IfcIndexedPolyCurve", corners, [new("IfcArcIndex", (1, 2, 3))])
            return new("IfcSweptDiskSolid", curve, radius / metres)
        ring = [(0, math.cos(a), math.sin(a)) for a in np.arange(8) * math.pi / 4]
        corners = (axis[:, None] + radius * np.array(ring)).reshape(-1, 3)
        quads = [(i, i - i % 8 + (i + 1) % 8) for i in range(len(corners) - 8)]
        faces = [face for a, b in quads for face in ((a, b, b + 8), (a, b + 8, a + 8))]
        if ifc.schema != "IFC2X3":
            listed = new("IfcCartesianPointList3D", (corners / metres).tolist())
            return new("IfcTriangulatedFaceSet", listed, CoordIndex=(np.array(faces) + 1).tolist())
        own = points(corners)
        loops = [new("IfcPolyLoop", [own[i] for i in face]) for face in faces]
        shell = [new("IfcFace", [new("IfcFaceOuterBound", loop, True)]) for loop in loops]
        return new("IfcFacetedBrep", new("IfcClosedShell", shell))

    shape = new("IfcShapeRepresentation", context, "Body", "Any", [item(axis) for axis in axes])
    origin = new("IfcAxis2Placement3D", new("IfcCartesianPoint", (0.0, 0.0, 0.0)))
    return new(
        "IfcTendon", ifcopenshell.guid.new(), Name=name,
        ObjectPlacement=new("IfcLocalPlacement", None, origin),
        Representation=new("IfcProductDefinitionShape", None, None, [shape]), **attributes,
    )  # fmt: skip


def read(ifc, settings=SETTINGS):
    return read_models(open_models(ifc), load_settings(settings))


@pytest.mark.parametrize(
    ("schema", "unit", "metres", "body"),
    [
        ("IFC4", "m", 1.0, "disk"),
        ("IFC2X3", "ft", 0.3048, "disk"),
        ("IFC4", "mm", 0.001, "mesh"),
        ("IFC2X3", "m", 1.0, "mesh"),
        ("IFC4X3", "m", 1.0, "arc"),
    ],
)
def test_even_strands_are_read_as_one_group_with_their_drape(schema, unit, metres, body):
    ifc = one_way(Drawing(schema=schema, unit=unit))
    for y in (0.3, 0.9, 1.5, 2.1):
        axis = parabola(y, tail=0.3)
        add_tendon(ifc, [axis], body, metres, NominalDiameter=0.0152 / metres, PreStress=1.4e9)
    (floor,) = read(ifc).building.floors
    (tendon,) = floor.tendons
    assert (tendon.strands, len(tendon.elements)) == (4, 4)
    assert (tendon.width, tendon.length, tendon.area) == approx((2.4, 8, 4 * 140e-6), rel=1e-3)
    assert tendon.stressing.jacking == approx(1.4e6)
    path = tendon_path(floor, tendon)
    assert path.heights == approx(0.1 - 0.06 * path.stations * (8 - path.stations) / 16, abs=6e-4)
    assert path.turned[-1] == approx(8 * 0.06 / 8, rel=0.15)


def test_a_duct_has_the_strands_of_its_area_and_its_pieces_are_joined():
    ifc, axis = one_way(Drawing(unit="m")), parabola(1.2, low=0.06)
    add_tendon(ifc, [axis[8:], axis[8::-1]], radius=0.035, CrossSectionArea=494.0)  # in mm²
    (tendon,) = read(ifc).building.floors[0].tendons
    assert (tendon.strands, tendon.area, tendon.length) == approx((5, 494e-6, 8))
    assert tendon.stressing.depth == approx(0.07)


def test_tight_reversed_curves_and_other_shapes_are_no_kinks():
    ifc, x = one_way(Drawing(unit="m")), np.linspace(0, 8, 41)
    tight = profile(np.array([0, 1.2, 4.6, 8]), np.array([0.11, 0.165, 0.04, 0.1]), 0.1)(x)
    harped = np.add([(0, 1.8, 0.1), (3, 1.8, 0.04), (8, 1.8, 0.1)], (0, 0, SOFFIT))
    add_tendon(ifc, [np.column_stack([x, 0 * x + 0.6, SOFFIT + tight])])
    add_tendon(ifc, [harped])
    (floor,) = read(ifc).building.floors
    first, second = (tendon_path(floor, each) for each in floor.tendons)
    assert np.interp(x, first.stations, first.heights) == approx(tight, abs=2e-3)
    assert np.interp(5.5, second.stations, second.heights) == approx(0.07, abs=1e-3)


KINKED = parabola(1.2) + np.outer(np.arange(21) == 5, (0, 0, 0.11))


@pytest.mark.parametrize(
    ("axes", "options", "fault"),
    [
        ([parabola(1.2, low=0.015)], {}, "its cover is"),
        ([parabola(1.2, low=-0.1)], {}, "leaves the concrete"),
        ([parabola(1.2, tail=2.0)], {}, "outside the slab"),
        ([KINKED], {}, "kink"),
        ([parabola(1.2)], {"PreStress": 1.7e9}, "jacking limit"),
        ([parabola(1.2)], {"PreStress": 7.0}, "PreStress, 7.0, is not possible"),
        ([parabola(1.2, low=0.06)], {"radius": 0.03}, "no CrossSectionArea"),
        ([], {}, "no axis"),
    ],
)
def test_a_bad_tendon_stops_the_run_and_is_named(axes, options, fault):
    ifc = one_way(Drawing(unit="m"))
    element = add_tendon(ifc, axes, name="Bad one", **options)
    with pytest.raises(InputError, match=fault) as error:
        read(ifc)
    assert f'"Bad one" ({element.GlobalId})' in str(error.value)


def test_a_tendon_that_curves_in_plan_refuses_its_floor_and_a_stray_is_noted():
    ifc = one_way(Drawing(unit="m"))
    add_tendon(ifc, [parabola(1.0, sweep=0.4)], name="Swept")
    add_tendon(ifc, [parabola(30.0)], name="Stray")
    reading = read(ifc)
    assert "Swept" in reading.building.floors[0].refusal
    assert any("Stray" in note for note in reading.assumptions)


@cache
def designed(drawing=PLAIN):
    return run_check(one_way(drawing), DESIGN)


def ratios(run):
    """Of the checks that do not depend on how bars are rated."""
    kinds = "prestress_stress", "deflection", "camber", "tendon_stress", "tendon_anchorage"
    return {c.key: c.ratio for c in run.results.floors[0].checks if c.kind in kinds}


@pytest.mark.parametrize(
    "drawing", [Drawing(), Drawing(schema="IFC2X3", unit="ft", angle=30, origin=(500, -200, 10))]
)
def test_designed_tendons_read_back_the_same_and_are_replaced(drawing, tmp_path):
    first = designed(drawing)
    (path,) = write_outputs(first, tmp_path, "rebar")
    ifc, groups = ifcopenshell.open(path), len(first.results.floors[0].tendons)
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifc, log)
    assert log.statements == []
    second = run_check(path, SETTINGS)
    assert second.results.floors[0].status == first.results.floors[0].status == "pass"
    assert ratios(second) == approx(ratios(first), abs=2e-3)
    ids = {each.GlobalId for each in ifc.by_type("IfcTendon")}
    assert {e for t in second.results.floors[0].tendons for e in t.elements} == ids
    for run in (first, second):  # which designed them, and which read them
        write_tendons(ifc, run.outcome)
        assert {each.GlobalId for each in ifc.by_type("IfcTendon")} == ids
        assert len(ifc.by_type("IfcTendonAnchor")) == 2 * groups
    again = read(path, DESIGN | {"reinforcement": {"modelled_bars": "design"}})
    assert again.building.floors[0].tendons == ()


def test_a_tendon_that_is_moved_in_the_model_is_read_where_it_lies():
    ifc = one_way()
    write_tendons(ifc, designed().outcome)
    before = read(ifc).building.floors[0].tendons[0]
    place = ifc.by_type("IfcTendon")[0].ObjectPlacement.RelativePlacement.Location
    place.Coordinates = tuple(np.add(place.Coordinates, (0, 0, 20)).tolist())
    after = read(ifc).building.floors[0].tendons[0]
    assert np.subtract(after.heights, before.heights)[:, 1] == approx(0.02, abs=1e-4)


def test_tendons_reach_the_outputs(tmp_path):
    run = designed()
    tendon = run.results.floors[0].tendons[0]
    files = {
        p.suffix: p
        for p in write_outputs(run, tmp_path, "ifc,html,xlsx,dxf", Language())
        if "Walls" not in p.name
    }
    assert (
        f"{tendon.id} ({tendon.strands}) Δ={tendon.elongation_mm:.0f}" in files[".dxf"].read_text()
    )
    assert "Losses are means along each tendon" in files[".html"].read_text()
    assert b"Losses of prestress" in zipfile.ZipFile(io.BytesIO(files[".xlsx"].read_bytes())).read(
        "xl/workbook.xml"
    )
    ifc = ifcopenshell.open(files[".ifc"])
    assert get_pset(ifc.by_type("IfcSlab")[0], "IfcSlab_PostTensioning", "Source") == "designed"
    ((_, view),) = tendon_view(PageView("", (), ()), run.outcome.floors[0])
    lowest = min(lines.ends[:, 2].min() for lines in view.lines)
    assert lowest == approx(min(height for _, height in tendon.heights_m) - 0.2, abs=1e-3)


def test_diff_tells_what_became_of_each_tendon():
    old = designed().results.floors[0]
    first, *_ = old.tendons
    more = first.model_copy(update={"strands": 2 * first.strands, "force_kN": 2 * first.force_kN})
    new = old.model_copy(update={"tendons": [more]})
    assert not list(tendon_changes(old, old, Alignment(), PlaceNames([])))
    told = [c.text for c in tendon_changes(old, new, Alignment(), PlaceNames([]))]
    assert len(told) == len(old.tendons)
    assert sum(f"strands from {first.strands} to {more.strands}" in text for text in told) == 1
    assert sum("removed" in text for text in told) == len(told) - 1
