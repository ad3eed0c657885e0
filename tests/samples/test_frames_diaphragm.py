"""A weakened diaphragm in the sample of a whole structure."""

import pytest

from ifcslab.run import run_check
from tests.samples.test_frames import SETTINGS, designed, with_status
from tests.shared import SAMPLES


@pytest.mark.slow
def test_a_weakened_diaphragm_fails_alone_and_no_floor_changes():
    weak = [
        {"name": "Slab Level 1", "diaphragm": {"dowels": "6 mm @ 600 mm"}},
        {"name": "Slab Level 2", "diaphragm": {"chords": "2 x 6 mm"}},
        {"name": "Slab Level 3", "diaphragm": {"chords": "2 x 12 mm", "dowels": "8 mm @ 300 mm"}},
    ]
    run = run_check(SAMPLES / "frames.ifc", SETTINGS | {"elements": weak})
    assert with_status(run, "fail") == {("diaphragm", f"Slab Level {level}") for level in (1, 2)}
    assert run.results.floors == designed().results.floors
