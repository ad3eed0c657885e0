"""The laps and lintels of a wall with a door: written, read back, weakened and left out."""

import math
from dataclasses import replace
from functools import cache
from itertools import pairwise

import pytest
from pytest import approx
from shapely import box

from ifc_samples.builder import Builder
from ifc_samples.document import Drawing
from ifc_samples.solids import Prism
from ifcslab.applying import code_of
from ifcslab.reading.bars import with_modelled_bars
from ifcslab.run import run_check
from ifcslab.writing.rebar import write_bars
from slabengine.members import LoadedBuilding
from slabengine.walls import check_wall

SETTINGS = {"method": "fem", "analysis": {"mesh_size": "1.2 m"}}
SHAKEN = {"lateral": {"spectrum": [[0, 2.6], [9, 2.6]], "detailing": "special", "drift_factor": 1}}


def house(angle=0):
    """Two storeys. The front wall of 250 mm has a door of 1 m, under a lintel of 0.9 m."""
    builder = Builder("House", Drawing(unit="m", angle=angle))
    storeys = builder.storeys(2, 3.0)
    for low, high in pairwise(storeys):
        builder.slab(high, box(-0.3, -0.2, 5.3, 3.2), 0.2)
        foot, parts = low.elevation, ((0, 2, 0.0), (2, 3, 2.1), (3, 5, 0.0))
        solids = [Prism(box(a, -0.125, b, 0.125), foot + z, foot + 2.8) for a, b, z in parts]
        builder.element("IfcWall", "Front", low, solids)
        builder.wall("Back", low, (1.5, 3), (3.5, 3), 0.25, 2.8)
    return builder.finish()


@cache
def written(shaken=False, angle=0):
    """The run that designs its bars, and the building with those bars as they are read."""
    model = house(angle)
    run = run_check(model, SETTINGS | (SHAKEN if shaken else {}))
    write_bars(model, run.outcome, run)
    return run, with_modelled_bars(run.reading, [model]).building


def front(storey, shaken=False, angle=0, **changes):
    """Its checks, with each field of its modelled cage passed through a function."""
    run, building = written(shaken, angle)
    cages = [
        replace(cage, **{name: tuple(f(getattr(cage, name))) for name, f in changes.items()})
        for cage in building.cages
    ]
    floors = {each.floor.name: each for each in run.outcome.floors}
    actions = run.earthquake.actions if shaken else None
    building = replace(building, cages=tuple(cages))
    structure = LoadedBuilding(building, code_of(run.settings), floors, actions)
    walls = [x for x in structure.members if run.reading.elements[x.member.id].name == "Front"]
    found = check_wall(sorted(walls, key=lambda each: each.member.top)[storey])
    assert found.design.source == "modelled"
    return {each.key: each for each in found.checks}


def raised(checks):
    return {key: each.status for key, each in checks.items() if each.status != "pass"}


@pytest.mark.parametrize("storey", [0, 1])
def test_written_laps_and_lintels_pass_when_read_back(storey):
    found = front(storey, angle=35)
    assert raised(found) == {} and ("splice" in found) == bool(storey)
    assert {"lintel_flexure", "lintel_shear"} <= set(found)


def test_a_lintel_with_no_modelled_bars_is_a_condition():
    found = front(0, angle=35, over_openings=lambda runs: ())
    assert raised(found) == {"detailing:lintel": "conditional"}


def test_a_lintel_has_only_the_bars_that_are_modelled():
    """One bar of 6 mm, 50 mm over the soffit: 0.9·420·28.3 mm² on an arm of 0.6·1 m, which counts
    half with no top bars. With no stirrups, the concrete counts half."""

    def one_bar(runs):
        low = [x for x in runs if math.dist(x.start, x.end) > 1.5 and x.start[2] == x.end[2]]
        return [min(low, key=lambda each: each.start[2])._replace(diameter=0.006)] if low else []

    found = front(0, angle=35, over_openings=one_bar)
    assert found["lintel_flexure"].capacity == approx(0.9 * 420e3 * 28.27e-6 * 0.6 / 2, rel=0.01)
    assert found["lintel_shear"].values["φVs"].value == 0


def test_the_diagonals_of_a_coupling_beam_are_verified():
    whole = front(0, shaken=True)["coupling_beam"]
    members = written(True)[0].outcome.members
    designed = next(c for x in members for c in x.checks if c.key == "coupling_beam")
    assert whole.values["Avd"].value == approx(designed.values["Avd"].value)
    assert whole.values["sin α"].value == approx(designed.values["sin α"].value, rel=0.01)

    def one_way(runs):
        return [x for x in runs if (x.end[0] - x.start[0]) * (x.end[2] - x.start[2]) < 0.1]

    crossed = front(0, shaken=True, over_openings=one_way)["coupling_beam"]
    assert (crossed.status, crossed.capacity) == ("fail", 0.0)


@pytest.mark.parametrize(
    ("length", "key", "status"), [(0.2, "splice", "fail"), (0.0, "splice:modelled", "conditional")]
)
def test_short_laps_fail_and_butted_bars_are_a_condition(length, key, status):
    """No lap is shorter than 300 mm."""
    found = front(1, angle=35, laps=lambda laps: (x._replace(length=length) for x in laps))
    assert raised(found) == {key: status}


def test_a_few_short_laps_are_a_condition():
    def every_third(laps):
        return (x if row % 3 else x._replace(length=0.2) for row, x in enumerate(laps))

    assert raised(front(1, angle=35, laps=every_third)) == {"splice": "conditional"}
