"""The floor as it would sag if nothing cracked, which needs no bars."""

import numpy as np

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.serviceability.sag import Surface
from slabengine.checks.serviceability.stages import Deflected


def uncracked(subject: AnalysedFloor) -> Deflected:
    """With all spans loaded."""
    model, share = subject.plate.model, subject.floor.service.sustained_live_share
    assert model is not None
    elastic = model.solution.displacements
    dead, live = model.patterns.dead(elastic), model.patterns.live(elastic)
    displacements = np.stack([dead, live, dead, dead + share * live, dead + live], axis=2)
    at_nodes = displacements[:, 0]
    surface = Surface(model.body.mesh, displacements, np.zeros_like(at_nodes))
    return Deflected(surface, at_nodes[:, -2], at_nodes[:, -1], settled=True)
