"""Elements with no body, or with next to none, from the model to the outputs."""

from shapely import box

from ifc_samples import Builder, Prism, rectangle
from ifcslab.revisions import compare
from ifcslab.run import run_check
from ifcslab.viewer.building import scene_of
from ifcslab.writing.outputs import write_outputs

QUICK = {"method": "fem", "analysis": {"mesh_size": "1 m"}}


def hut():
    """A slab on two columns and a wall, each on a footing."""
    builder = Builder("hut")
    ground, upper = builder.storeys(1, 3.0)
    builder.slab(upper, box(-0.2, -0.2, 3.1, 3.2), 0.2)
    for y in (0, 3):
        builder.column("Column", [ground, upper], rectangle((0, y), 0.4))
        builder.footing("Pad", ground, rectangle((0, y), 1.4), 0.4)
    builder.wall("Wall", ground, (3, -0.2), (3, 3.2), 0.2, 2.8)
    builder.footing("Strip", ground, box(2.5, -0.4, 3.5, 3.4), 0.4, kind="STRIP_FOOTING")
    return builder, ground


def test_members_with_no_body_are_in_the_schedules_of_their_kinds(tmp_path):
    builder, ground = hut()
    for kind in ("IfcColumn", "IfcWall", "IfcFooting"):
        unread = builder.element(kind, "Unread", ground, [Prism(rectangle((1, 1), 0.3), 0, 1)])
        unread.Representation = None
    run = run_check(builder.finish(), QUICK)
    write_outputs(run, tmp_path, "json,html,bcf,csv,dxf,rebar")
    unchecked = [each for each in run.results.members if each.status == "not_checked"]
    assert sorted(each.kind for each in unchecked) == ["column", "footing", "wall"]
    for each in unchecked:
        sheet = (tmp_path / f"bars-{each.kind.title()}s.dxf").read_text(encoding="utf-8")
        assert f"\n{each.mark}\n" in sheet
    scene_of(run)
    compare(run.results, run.results)


def test_the_design_that_a_member_loses_is_no_cause_of_that():
    builder, _ = hut()
    ifc = builder.finish()
    before = run_check(ifc, QUICK).results
    ifc.by_type("IfcWall")[0].Representation = None
    changes = compare(before, run_check(ifc, QUICK).results).to_json()
    assert "Footing F-" in changes and "Bars: from" not in changes and "Size: from" not in changes


def test_no_member_passes_under_a_slab_with_no_body():
    builder, ground = hut()
    for storey in (ground, builder.storey("Level 2", 6.0)):
        slab = builder.slab(storey, box(-0.2, -0.2, 3.1, 3.2), 0.2, name=storey.name)
        slab.pieces[0][0].Representation = None
    ifc, soil = builder.finish(), {"foundations": {"allowable_pressure": "200 kPa"}}
    members = run_check(ifc, QUICK | soil).results.members
    assert len(members) == 6 and {each.status for each in members} == {"not_checked"}
    assert all(any("(Level 2)" in (c.note or "") for c in each.checks) for each in members)
    ignored = {"elements": [{"name": "Level 2", "role": "ignore"}]}
    members = run_check(ifc, QUICK | soil | ignored).results.members
    assert "not_checked" not in {each.status for each in members}


def test_a_sliver_is_no_column_and_a_post_is_judged_by_its_strength():
    builder, ground = hut()
    strip = [Prism(rectangle((6, 0), 0.002, 0.25), 0, 3)]
    post = [Prism(rectangle((8, 0), 0.25), 0, 3)]
    names = {}
    for name, solids in (("Strip", strip), ("Post", post)):
        names[builder.element("IfcColumn", name, ground, solids).GlobalId] = name
    builder.beam("Lintel", ground, (5.8, 0), (8.2, 0), 0.2, 0.3, offset=3.3)
    members = run_check(builder.finish(), QUICK).results.members
    found = {names.get(each.global_id): each for each in members}
    assert found["Strip"].listed_only and "too thin" in found["Strip"].checks[0].note
    # It carries under 10 kN of about 700, although its magnifier is over 0.7 of the limit.
    assert max(c.ratio for c in found["Post"].checks if c.key == "slenderness:growth") > 0.7
    assert found["Post"].status == "pass" and found["Post"].max_ratio < 0.1
