"""A weakened joint in the sample of a whole structure."""

import pytest

from ifcslab.run import run_check
from tests.samples.test_frames import SETTINGS, designed, with_status
from tests.shared import SAMPLES

pytestmark = pytest.mark.slow


def test_a_weakened_joint_fails_and_nothing_else_does():
    weak = [{"name": "Column B2", "storey": "Ground", "joint_ties": "6 mm @ 400 mm"}]
    run = run_check(SAMPLES / "frames.ifc", SETTINGS | {"elements": weak})
    (joint,) = (each for each in run.results.members if each.status != "pass")
    assert with_status(run, "fail") == {("joint", "Column B2")}
    assert {each.kind for each in joint.checks if each.status == "fail"} == {"joint_hoops"}
    assert run.results.floors == designed().results.floors
