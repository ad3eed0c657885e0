"""The floor under its dead, sustained and total service load, cracked as each leaves it."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from slabengine.analysis.actions import Floats
from slabengine.analysis.plate.crack_law import CrackLaw
from slabengine.analysis.plate.cracking import crack
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.serviceability.plate_sections import crack_sections
from slabengine.checks.serviceability.sag import Surface

_law = lru_cache(maxsize=16)(CrackLaw)


class Deflected(NamedTuple):
    surface: Surface
    sustained: Floats  # at the nodes, without creep
    total: Floats
    settled: bool  # whether the iteration came to rest


def deflect(subject: AnalysedFloor) -> Deflected:
    """A pattern of live load acts on the stiffness that the full load leaves."""
    model, share = subject.plate.model, subject.floor.service.sustained_live_share
    assert model is not None
    sections = crack_sections(subject, model, rupture_share(subject))
    stages, cracked = crack(
        model, sections, _law(subject.code.service.effective_inertia), (0.0, share, 1.0)
    )
    elastic = model.solution.displacements
    columns = [
        model.patterns.dead(elastic),
        model.patterns.live(elastic),
        *(s.displacements for s in stages),
    ]
    displacements = np.stack(columns, axis=2)
    pattern = np.zeros((len(elastic), len(columns)))
    if model.patterns.varied:
        gross = model.patterns.added_by_pattern(elastic[:, 0])
        pattern = np.column_stack([0 * gross, gross, 0 * gross, share * cracked, cracked])
    sustained, total = (displacements[:, 0] + pattern).T[-2:]
    surface = Surface(model.body.mesh, displacements, pattern)
    return Deflected(surface, sustained, total, all(stage.settled for stage in stages))


def rupture_share(subject: AnalysedFloor) -> float:
    """What the age at loading, and the code's rule for bars of a high grade, leave of fr."""
    floor = subject.floor
    flat = any(
        panel.action == "two_way" and not all(edge.member for edge in panel.edges)
        for panel in subject.layout.panels
    )
    by_grade = subject.code.service.flat_slab_rupture_share(floor.steel) if flat else 1.0
    return by_grade * subject.code.service.tensile_share(floor.service.loading_age)
