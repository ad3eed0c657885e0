"""Where the columns and walls of NSR-10 and E.060 depart from the ACI 318 that they borrow."""

import numpy as np
import pytest
from pytest import approx

from slabengine.codes import get_code
from slabengine.codes.rules.walls import WallHinge, WallWeb
from slabengine.columns.ductility import frame_of
from slabengine.model import Concrete, Steel
from slabengine.model.seismic import LateralSystem
from slabengine.units import MPA
from tests.engine.columns.frames import bay, frame, joints, stated, storey, structure

NSR10, E060 = get_code("nsr10"), get_code("e060")
C25, STEEL = Concrete(25 * MPA), Steel(420 * MPA)


def test_nsr10_lets_a_column_use_less_of_its_squash_load():
    """C.10.3.6 has 0.75 with ties and 0.80 with a spiral, for ACI's 0.80 and 0.85."""
    laws = [NSR10.columns.law(NSR10.members, C25, STEEL, spiral) for spiral in (False, True)]
    assert [law.axial_cap for law in laws] == [0.75, 0.80]


@pytest.mark.parametrize("ductility", ["intermediate", "special"])
def test_nsr10_takes_a_brittle_wall_with_a_lower_factor(ductility):
    """C.9.3.4(a): φ = 0.60 for 0.75."""
    hinge = WallHinge(ductility, 3.0, 2.0, 5, True, 5.0)
    assert NSR10.walls.shear_factor(hinge).value == approx(0.75 / 0.60)
    assert NSR10.walls.shear_factor(hinge._replace(ductility="ordinary")) is None


@pytest.mark.parametrize(("shear", "spacings"), [(80, (0.45, 0.45)), (150, (0.4, 0.24))])
@pytest.mark.parametrize("code", [NSR10, get_code("aci318-11")], ids=lambda code: code.id)
def test_a_walls_bars_close_from_half_of_its_strength(code, shear, spacings):
    """11.9.8: φVc = 0.75·0.27·5000·0.24·0.96 = 233 kN. Past half of it, lw/3 and lw/5."""
    web = WallWeb(1.2, 0.24, 2.5, C25, STEEL, np.zeros(1), np.full(1, shear), np.zeros(1))
    limits = code.walls.web_limits(code.members, web, 0.0, 0.012)
    assert (limits.vertical_spacing, limits.horizontal_spacing) == approx(spacings)


def size_checks(code, ductility):
    found = joints(structure(frame(), code, cage=stated(8, 25), ductility=ductility))["C0-0", "1"]
    return {key: check for key, check in found.items() if key.startswith("frame_beam")}


def test_nsr10_cites_the_limits_of_a_dmo_beam():
    clauses = NSR10.columns.ductile_frame("intermediate").clauses
    assert "C.21.3.4.2" in clauses["beam_size"]  # its offset
    assert "C.21.3.4.3" in clauses["beam_steel"]  # ρ ≤ 0.025


def test_e060_measures_a_beams_span_in_whole_depths(monkeypatch):
    """21.5.1.2: four times the 500 mm of the beam, where NSR-10 has four times d."""
    monkeypatch.setattr("slabengine.columns.joints.governing", list)
    own, other = (
        next(check for key, check in size_checks(code, "special").items() if ":span" in key)
        for code in ("e060", "nsr10")
    )
    assert own.demand == approx(2.0) and other.demand < 1.85


def test_e060_confines_the_columns_of_a_flat_slab():
    """21.8.3 asks for 21.4.5, and takes nothing from a special frame."""

    def hoops(**seismic):
        rules = frame_of(storey(structure(bay(), "e060", **seismic)))
        return rules and rules.clauses["hoops"]

    assert hoops() is None
    assert hoops(system=LateralSystem.WALL) == "E.060 21.4.5.3"
    assert hoops(ductility="special") == "E.060 21.6.4"
