"""Crack control in a span that is made of several beams."""

from shapely import box

from slabengine.model import AreaLoad, Beam, Floor, SlabRegion
from slabengine.pipeline import check_floor
from tests.floors import C28, column


def test_a_beam_that_only_sags_has_no_check_of_its_top():
    """Its haunches take all the hogging, which is no moment of its own top bars."""
    pieces = {"left": (0, 2.5, 0.6), "middle": (2.5, 5.5, 0.5), "right": (5.5, 8, 0.6)}
    beams = tuple(
        Beam(name, (first, 0), (last, 0), 0.3, depth, concrete=C28)
        for name, (first, last, depth) in pieces.items()
    )
    columns = tuple(column(f"C{x}", x, 0, (0.8, 0.8)) for x in (0, 8))
    slab = SlabRegion("slab", box(-0.4, -1, 8.4, 1), 0.15, C28)
    floor = Floor("haunched", (slab,), columns, beams=beams, loads=(AreaLoad(15.0, 5.0),))
    checks = check_floor(floor, "nsr10", "fem", mesh_size=0.8).checks
    found = {(c.elements[0], c.details["face"]) for c in checks if c.kind == "crack_control"}
    assert {("left", "top"), ("middle", "bottom"), ("right", "top")} <= found
    assert ("middle", "top") not in found
