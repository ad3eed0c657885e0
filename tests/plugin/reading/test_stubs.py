"""Short columns in the ground, under the grade beam of a wall that holds a floor."""

from shapely import box

from ifc_samples import Builder, Prism, rectangle
from ifcslab.run import run_check


def test_a_stub_has_neither_the_moment_of_the_whole_wall_nor_a_pass_without_its_load():
    builder = Builder("stubs")
    ground, upper = builder.storeys(1, 3.0)
    builder.slab(upper, box(-0.1, 0, 4.1, 4), 0.2)
    builder.slab(upper, box(4.1, 0, 5.6, 2), 0.2)  # it loads one end of a wall
    for x in (0, 4):
        builder.wall("Wall", ground, (x, 0), (x, 4), 0.2, 2.8)
        builder.beam("Grade beam", ground, (x, -0.2), (x, 4.2), 0.3, 0.5)
        for y in (0.1, 3.9):
            builder.element(
                "IfcColumn", "Stub", ground, [Prism(rectangle((x, y), 0.3), -2.5, -0.5)]
            )
    results = run_check(
        builder.finish(), {"method": "fem", "analysis": {"mesh_size": "1 m"}}
    ).results
    stubs = [each for each in results.members if each.kind == "column"]
    assert [each.status for each in stubs] == ["not_checked"] * 4
    for stub in stubs:
        assert "not given that load" in stub.checks[0].note
        assert next(c.ratio for c in stub.checks if c.kind == "axial_flexure") < 0.05
