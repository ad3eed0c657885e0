"""A beam's envelopes with the earthquake's combinations in them."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from slabengine.analysis.actions import BeamActions, Floats
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.codes.rules.loading import Combination
from slabengine.model.loads import by_case
from slabengine.model.seismic import BeamSway

PARALLEL = math.cos(math.radians(10))
BEYOND = 0.3  # the faces of a support may lie this far apart in the two models
RELIEF = 0.5  # the share of an envelope of gravity that is counted on against the earthquake


def with_sway(subject: AnalysedFloor, actions: BeamActions) -> BeamActions:
    """The earthquake acts both ways, on the gravity of all spans loaded."""
    if actions.beam.is_wall or not subject.floor.seismic.beams:
        return actions
    moment, shear = sway_along(actions, subject.floor.seismic.beams)
    if not (moment.any() or shear.any()):
        return actions
    own = (actions.hogging + actions.sagging + actions.shear) > 0  # elsewhere, another section's
    found = actions
    for case in subject.code.loading.seismic:
        share = _gravity_share(subject, actions, case)
        hogs, sags = _gravity_moments(actions, case, share)
        hogging, sagging = (own * (each + case.earthquake * moment) for each in (hogs, sags))
        governs = max(hogging.max(), sagging.max()) > max(found.hogging.max(), found.sagging.max())
        found = replace(
            found,
            hogging=np.maximum(found.hogging, hogging),
            sagging=np.maximum(found.sagging, sagging),
            shear=np.maximum(found.shear, own * (share * actions.shear + case.earthquake * shear)),
            combination=case.name if governs else found.combination,
        )
    return found


def sway_along(actions: BeamActions, sways: Sequence[BeamSway]) -> tuple[Floats, Floats]:
    """The magnitudes of the earthquake's moment and shear at a span's stations."""
    start, step = np.array(actions.start), np.subtract(actions.end, actions.start)
    along = step / max(math.hypot(*step), 1e-9)
    moment, shear = np.zeros((2, len(actions.stations)))
    for sway in sways:
        arms = np.array([sway.start, sway.end]) - start
        (first, last), aside = arms @ along, arms @ (along[::-1] * (-1, 1))
        in_line = abs(last - first) > PARALLEL * math.dist(sway.start, sway.end)
        if in_line and np.abs(aside).min() < actions.beam.width:
            shares = (actions.stations - first) / (last - first)
            within = np.abs(shares - 0.5) < 0.5 + BEYOND / abs(last - first)
            moment = np.maximum(moment, within * np.abs(np.interp(shares, (0, 1), sway.moments)))
            shear = np.maximum(shear, within * sway.shear)
    return moment, shear


def _gravity_share(subject: AnalysedFloor, actions: BeamActions, case: Combination) -> float:
    """The gravity of a seismic combination, over that of the envelopes."""
    dead, live = subject.plate.dead_load, subject.plate.live_load
    if actions.dead_moment is not None and actions.live_moment is not None:
        dead, live = (float(np.abs(m).max()) for m in (actions.dead_moment, actions.live_moment))
    whole = subject.code.loading.factored(dead, live)
    return case.of(dead, live) / whole if whole > 0 else 1.0


def _gravity_moments(
    actions: BeamActions, case: Combination, share: float
) -> tuple[Floats, Floats]:
    """Hogging and sagging, each negative where it relieves. Hand methods give only envelopes."""
    if actions.dead_moment is None or actions.live_moment is None:
        hogging, sagging = share * actions.hogging, share * actions.sagging
        return hogging - RELIEF * sagging, sagging - RELIEF * hogging
    cases = by_case(actions.dead_moment, actions.live_moment, actions.named_moments)  # type: ignore[arg-type]
    moment = np.sum([case.factor(each) * value for each, value in cases.items()], axis=0)
    return -moment, moment
