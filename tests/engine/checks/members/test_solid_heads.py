"""The solid heads of a waffle count as drop panels for its minimum thickness."""

from dataclasses import replace

import pytest

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.thickness import panel_thickness_checks
from slabengine.layout.build import build_layout
from slabengine.model import Ribs
from tests.engine.detailing.test_design import around_columns, split
from tests.floors import grid_floor
from tests.plates import ACI, analysed


@pytest.mark.parametrize(("reach", "ratio"), [(1.05, 33), (0.9, 30)])
def test_heads_that_reach_a_sixth_of_the_span_are_drop_panels(reach, ratio):
    floor = grid_floor((6,), (6,), 0.3)
    floor = split(floor, around_columns(floor, reach), kind="drop")
    ribbed = replace(floor.regions[0], ribs=Ribs(0.07, 0.14, 0.8))
    floor = replace(floor, regions=(ribbed, *floor.regions[1:]))
    actions = analysed(floor)
    subject = AnalysedFloor(floor, ACI, build_layout(floor), actions, actions)
    (check,) = (c for c in panel_thickness_checks(subject) if c.details.get("action") == "two_way")
    assert check.values["hmin,solid"].value == pytest.approx(5.5 / ratio, rel=0.005)
