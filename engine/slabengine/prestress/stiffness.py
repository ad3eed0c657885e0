"""The plate with the stiffness that cracking leaves it under the whole service load."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.crack_law import LEAST_STIFFNESS
from slabengine.analysis.plate.model import PlateModel
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.members.sections import bar_inset
from slabengine.checks.members.table import cut_table
from slabengine.checks.serviceability.cracked import SlabCuts, beam_critical
from slabengine.codes.rules.cracked import cracked_section
from slabengine.model import DIRECTIONS, FACES, Face
from slabengine.model.loads import PRESTRESS
from slabengine.prestress.sections import Trace, traces_of
from slabengine.prestress.stages import StressedSection
from slabengine.prestress.strength import TensionFace

UNCRACKED = 0.999
PAST_FACE = 0.3  # a span's last section stands for the slab this far beyond it


def cracked_model(subject: AnalysedFloor, sections: Sequence[StressedSection]) -> PlateModel:
    """Each section lends its Ie/Ig to the plate around it. With no crack, it is as it was."""
    model = subject.plate.model
    assert model is not None
    body, cuts = model.body, SlabCuts(subject)
    kept = np.ones((len(body.beam), 2))  # in x and in y
    for _, group in groupby(sections, key=lambda each: each.section.member):
        member = list(group)
        stations = np.array([each.section.station for each in member])
        gaps = np.diff(
            stations, prepend=stations[0] - 2 * PAST_FACE, append=stations[-1] + 2 * PAST_FACE
        )
        for each, before, after in zip(member, gaps / 2, gaps[1:] / 2, strict=False):
            of_beam = each.section.beam is not None
            axes = slice(None) if of_beam else DIRECTIONS.index(each.section.direction)
            for trace, share in _shares(subject, cuts, each):
                if share < UNCRACKED:
                    own = _around(body.mesh.centres, trace, before, after)
                    own &= ((body.beam >= 0) == of_beam) & (body.joint < 0)
                    kept[own, axes] = np.minimum(kept[own, axes], share)
    if kept.min() >= UNCRACKED:
        return model
    scale = np.sqrt(np.column_stack([kept, np.sqrt(kept.prod(axis=1))]))
    return model.with_body(
        replace(body, rigidity=body.rigidity * scale[:, None] * scale[..., None])
    )


def _around(points: Floats, trace: Trace, before: float, after: float) -> np.ndarray:
    (x, y), arms = trace.normal, points - trace.middle
    along, across = arms @ (x, y), arms @ (-y, x)
    return np.asarray((along >= -before) & (along <= after) & (np.abs(across) <= trace.width / 2))


def _shares(
    subject: AnalysedFloor, cuts: SlabCuts, each: StressedSection
) -> Iterator[tuple[Trace, float]]:
    """Ie/Ig of a section with tendons, or of each strip of one without."""
    section, rules = each.section, subject.code.service
    if each.tendons:
        share = min(_with_tendons(subject, each, face) for face in FACES)
        yield from ((trace, share) for trace in section.traces)
    elif section.beam:
        span, station = subject.plate.beams[section.beam[0]], section.beam[1]
        assert span.dead_moment is not None
        span = replace(span, dead_moment=span.dead_moment + each.secondary)
        face: Face = "bottom" if each.stages["sustained"].most > 0 else "top"
        yield section.traces[0], beam_critical(subject, span, station, face).stiffness(rules, 1.0)
    else:
        table = cut_table(subject)
        for strip, row in ((table.strips[row], table.rows[row]) for row in section.rows):
            row = replace(row, dead_moment=row.dead_moment + dict(row.named_moments)[PRESTRESS])
            face = "bottom" if row.dead_moment + row.live_moment > 0 else "top"
            share = cuts.at(strip, row, face).stiffness(rules, 1.0)
            cut = row.cut
            yield from ((t, share) for t in traces_of(cut.direction, cut.station, cut.parts))


def _with_tendons(subject: AnalysedFloor, each: StressedSection, face: Face) -> float:
    """It is whole up to the modulus of rupture. Beyond, only its bonded steel counts."""
    code, section = subject.code, each.section
    rupture = code.service.rupture_modulus(section.concrete)
    if each.tension("service", face) <= rupture:
        return 1.0
    bent = TensionFace(subject, each, face)
    tendons = each.steel(face, bar_inset(subject.floor))
    area = bent.needed + tendons.area * tendons.bonded * (tendons.depth / bent.shape.depth) ** 2
    modular = subject.floor.steel.modulus / code.loading.modulus(section.concrete)
    cracked = cracked_section(bent.shape, modular * area + 1e-9, bent.shape.depth).inertia
    load = (each.tension("service", face) + each.precompression) / (rupture + each.precompression)
    effective = code.service.effective_inertia(section.inertia, cracked, load)
    return max(effective / section.inertia, LEAST_STIFFNESS)
