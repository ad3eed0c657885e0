"""Beams for the tests of their bars: one span worked by hand, and frames that are designed.

The span is 6 m long and 300 × 550, with f'c 28 and fy 420 MPa, and d = 490 mm.
"""

from dataclasses import replace
from functools import cache

import numpy as np
from pytest import approx

from slabengine.analysis.plate import analyse
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.beams.survey import beam_spans
from slabengine.codes import get_code
from slabengine.construction.beam_bars import detailing_cases
from slabengine.construction.beam_bars.view import GivenDetail
from slabengine.construction.limits import worst_limit_checks
from slabengine.layout.build import build_layout
from slabengine.model import Beam
from slabengine.model.bars import GivenSteel, ModelledBars
from slabengine.pipeline import check_floor
from slabengine.units import MM
from tests.floors import C28, grid_floor

X = np.linspace(0, 6, 61)
LOW, HIGH = -0.49, -0.06


def close(value):
    return approx(value, rel=3e-3)


@cache
def solved():
    floor, code = grid_floor((4,), (4,), 0.16, (0.4, 0.4), edge_beam=(0.3, 0.55)), get_code("nsr98")
    layout = build_layout(floor)
    actions = analyse(floor, layout, code, 1.0)
    return AnalysedFloor(floor, code, layout, actions, actions)


def one_span(code, steel, times=1.0, length=6.0, depth=0.55, **actions):
    """A simple span with Mu = 150 kN·m and Vu = 100 kN, so many times; and no flange."""
    subject = solved()
    span = subject.actions.beams[0]
    beam = replace(span.beam, start=(0, 20), end=(length, 20), depth=depth)
    forces = {
        "hogging": 0 * X, "torsion": 0 * X, "sagging": times * 150 * X * (6 - X) / 9 * length / 6,
        "shear": times * np.abs(100 - X * 100 / 3), "continuous": (False, False),
    }  # fmt: skip
    place = {"beam": beam, "start": beam.start, "end": beam.end, "stations": X * length / 6}
    found = replace(subject.actions, beams=(replace(span, **place, **forces | actions),))
    floor = replace(subject.floor, given_steel=steel)
    return AnalysedFloor(floor, get_code(code), subject.layout, found, found)


def bars(mm, start, end, z=LOW, asides=(-0.09, 0.09), hooks=False):
    def path(y):
        straight = (start, 20 + y, z), (end, 20 + y, z)
        return (
            ((start, 20 + y, z + 0.42), *straight, (end, 20 + y, z + 0.42)) if hooks else straight
        )

    return [ModelledBars("", mm * MM, path(y)) for y in asides]


def stirrups(
    mm, spacing, corners=((-1, -0.045), (-1, -0.505), (1, -0.505), (1, -0.045), (-1, -0.045))
):
    path = tuple((0.02, 20 + 0.105 * side, z) for side, z in corners)
    return [ModelledBars("", mm * MM, path, (spacing, 0, 0), int(5.98 / spacing) + 1)]


def details(subject):
    (span,) = beam_spans(subject)
    cases = detailing_cases(GivenDetail(span, span.given))
    return {check.key.split(":")[-1]: check for check in worst_limit_checks("beam_bars", cases)}


def modelled(code, *groups, **more):
    return one_span(code, GivenSteel(in_beams=tuple(b for group in groups for b in group)), **more)


@cache
def designed(code, spans, section, live):
    """A frame whose long bays have a beam across, which rests on the girders."""
    floor = grid_floor(
        spans, (5,), 0.15, (0.45, 0.45), edge_beam=section, inner_beam=section, live=live
    )
    middle = spans[0] / 2
    across = (Beam("S", (middle, 0), (middle, 5), 0.25, 0.4, concrete=C28),) * (middle > 2)
    return check_floor(replace(floor, beams=floor.beams + across), code, "fem", 0.8), get_code(code)


GIRDERS, DEEP = ("ntc-bc", (7, 6), (0.3, 0.6), 8), ("ntc-bc", (8, 2.5, 2.5), (0.25, 1.5), 15)
