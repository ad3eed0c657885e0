"""The joints of the sample of a whole structure, as its settings change them."""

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


def test_the_settings_move_the_hinges_and_state_a_joints_vertical_ties(tmp_path):
    more = """
        [seismic]
        moved_hinges = true
        [[elements]]
        name = "Column A1"
        joint_vertical_ties = "10 mm @ 200 mm"
    """
    text = (SAMPLES / "frames.toml").read_text("utf-8").replace("aci318-19", "ntc-bc")
    settings = tmp_path / "frames.toml"
    settings.write_text(
        'method = "fem"\n' + text.replace('"ordinary"', '"special"') + more, "utf-8"
    )
    joints = [
        each
        for each in run_check(SAMPLES / "frames.ifc", settings).results.members
        if each.kind == "joint"
    ]
    assert all("moved_hinge" in {check.kind for check in each.checks} for each in joints)
    vertical = [c for each in joints for c in each.checks if c.kind == "joint_vertical"]
    assert {each.status for each in vertical} == {"fail"}
