"""Shear and torsion of a stated section of beam."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from slabengine.checks.check import Check
from slabengine.codes.rules.members import MemberLimit, Worked
from slabengine.codes.rules.members.base import size
from slabengine.construction.stated_beams.section import BeamUnderForces, area_of
from slabengine.model.bars import bar_size
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

SPACING = Text("Spacing of the beam's stirrups")
AROUND = 300 * MM  # the widest spacing of the bars for torsion


def shear(beam: BeamUnderForces) -> Iterator[Check]:
    """With the stirrups that torsion leaves: it takes as much from each leg as from the outer."""
    part, rules, (section, concrete, widest, _) = beam.part, beam.web_rules, beam.web
    spare = max(beam.stirrups - (part.stirrups.legs or 2) * beam.for_torsion, 0.0)
    by_stirrups = spare / rules.stirrups_for(section, 1.0)
    strength, most = concrete.value + by_stirrups, rules.largest_shear(section, concrete.value)
    forces = {"φVc": concrete.value, "φVs": by_stirrups, "Vmax": most}
    parts, formula = [concrete], "φVn = min(φVc + φVs, Vmax)"
    if bent := part.bent:
        area = (bent.count or 0) * bar_size(bent.diameter).area
        own, limit = beam.code.beams.bent_bars(rules, section, area, part.bent_angle, bent.spacing)
        if min(strength + own.value, limit) > strength:
            strength, most = strength + own.value, min(most, limit)
            forces |= {"Vb": own.value, "Vmax": most}
            parts, formula = [concrete, own], "φVn = min(φVc + φVs + Vb, Vmax)"
    values = {symbol: value for each in parts for symbol, value in each.values.items()}
    yield beam.compare(
        "beam_shear",
        title=Text("Beam shear"),
        clause="; ".join(dict.fromkeys((rules.cite("beam_shear"), *(x.clause for x in parts)))),
        demand=abs(part.shear),
        capacity=min(strength, most),
        dim=Dim.FORCE,
        formula="; ".join(filter(None, (formula, *(each.formula for each in parts)))),
        values=values
        | {symbol: Quantity(force, Dim.FORCE) for symbol, force in forces.items()}
        | {"Av/s": Quantity(spare, Dim.STEEL_PER_WIDTH)},
    )
    clause, spacing = concrete.clause if part.tendons else rules.cite("beam_shear"), _spacing(beam)
    least = rules.minimum_stirrups(section)
    for each in (
        MemberLimit(
            "least", Text("Stirrups of the beam"), clause, "(Av/s)min ≤ Av/s", least,
            beam.stirrups, Dim.STEEL_PER_WIDTH,
        ),
        MemberLimit("spacing", SPACING, clause, "s ≤ s,max", spacing, widest, at_least=False),
    ):  # fmt: skip
        yield beam.limit("beam_shear", each)
    yield from _leg_spacing(beam)


def _leg_spacing(beam: BeamUnderForces) -> Iterator[Check]:
    """Across a solid web, under a code that limits it."""
    part, widest = beam.part, beam.rules.leg_spacing(beam.web.spacing)
    if not part.wall and np.isfinite(widest):
        apart = (part.width - 2 * beam.inside) / max((part.stirrups.legs or 2) - 1, 1)
        limit = MemberLimit(
            "legs", Text("Spacing of stirrup legs across the beam"), beam.rules.cite("beam_shear"),
            "s ≤ s,max", apart, widest + MM, at_least=False,
        )  # fmt: skip
        yield beam.limit("beam_shear", limit)


def _spacing(beam: BeamUnderForces) -> float:
    return beam.part.stirrups.spacing or np.inf


def torsion(beam: BeamUnderForces) -> Iterator[Check]:
    part, rules = beam.part, beam.rules
    if not (part.torque or part.torque_before):
        return
    clauses = beam.code.beams.clauses
    topics = ["stressed_torsion"] * (beam.gain != 1) + ["stages"] * bool(part.torque_before)
    clause = "; ".join((rules.cite("torsion"), *(clauses[t] for t in topics if t in clauses)))
    moments = {"Tu": beam.torque, "φTth": beam.threshold}
    values = {symbol: Quantity(moment, Dim.MOMENT) for symbol, moment in moments.items()}
    details = {"redistributed": beam.torque < abs(part.torque) + abs(part.torque_before)}
    fields: dict[str, Any] = {
        "title": Text("Beam torsion"),
        "details": details | {"Tu_kNm": beam.torque},
    }
    if not beam.twisted:
        yield beam.compare(
            "beam_torsion", clause=clause, demand=beam.torque, capacity=beam.threshold,
            dim=Dim.MOMENT, formula="Tu < φTth", values=values, **fields,
        )  # fmt: skip
        return
    found, (section, concrete, *_) = _stress(beam), beam.web
    values |= {
        "Vu": Quantity(abs(part.shear), Dim.FORCE),
        "φVc": Quantity(concrete.value, Dim.FORCE),
    }
    yield beam.compare(
        "beam_torsion",
        clause="; ".join(filter(None, (clause, found.clause))),
        demand=found.value,
        capacity=beam.web_rules.torsion_stress_limit(section, concrete.value),
        dim=Dim.STRESS,
        formula=found.formula,
        values={**concrete.values, **values, **found.values},
        **fields,
    )
    yield from (beam.limit("beam_torsion", each) for each in _torsion_steel(beam, clause))


def _stress(beam: BeamUnderForces) -> Worked:
    rules, section, tube, part = beam.web_rules, beam.web.section, beam.tube, beam.part
    forces = abs(part.shear), beam.torque
    if part.wall and beam.hollow:
        return beam.code.beams.hollow_stress(rules.reduced(section), tube, part.wall, *forces)
    values = {"Aoh": Quantity(tube.core_area, Dim.AREA), "ph": size(tube.core_perimeter)}
    found = rules.torsion_stress(section, tube, *forces)
    return Worked(found, "", rules.torsion_formula, values | rules.torsion_values(tube))


def _torsion_steel(beam: BeamUnderForces, clause: str) -> Iterator[MemberLimit]:
    """Flexure has what the face in tension is left with."""
    part, leg = beam.part, bar_size(beam.part.stirrups.diameter).area / _spacing(beam)
    yield MemberLimit(
        "stirrups", Text("Stirrups of the beam"), clause, "At/s ≤ Ab/s", beam.for_torsion, leg,
        Dim.STEEL_PER_WIDTH,
    )  # fmt: skip
    widest = beam.rules.torsion_spacing(beam.tube)
    yield MemberLimit(
        "spacing", SPACING, clause, "s ≤ s,max", _spacing(beam), widest, at_least=False
    )
    yield MemberLimit(
        "bars", Text("Longitudinal bars for the beam's torsion"), clause,
        "(Al − As,side)/2 ≤ min(As, As′)", beam.chord_steel,
        min(beam.tension, area_of(part.opposite)), Dim.STEEL_AREA,
    )  # fmt: skip
    yield MemberLimit(
        "around", Text("Spacing of the bars round the stirrups"), clause, "s ≤ 300 mm",
        _widest_gap(beam), AROUND, at_least=False,
    )  # fmt: skip
    yield MemberLimit(
        "corners", Text("Bars in the corners of the stirrups"), clause, "4 ≤ n", 4,
        min(len(part.bars), 2) + min(len(part.opposite), 2), Dim.NONE,
    )  # fmt: skip
    thinnest = min((*part.bars, *part.opposite, *part.side), default=0.0)
    yield MemberLimit(
        "size", Text("Size of the bars for torsion"), clause, "db,min ≤ db",
        beam.rules.least_beam_bar, thinnest + MM / 10,
    )  # fmt: skip
    if part.wall and beam.hollow:
        yield MemberLimit(
            "wall", Text("Wall inside the stirrups"), beam.code.beams.cite("hollow"),
            "0.5·Aoh/ph ≤ t − cc − db/2", beam.code.beams.inside_stirrups(beam.tube),
            part.wall - part.cover - part.stirrups.diameter / 2,
        )  # fmt: skip


def _widest_gap(beam: BeamUnderForces) -> float:
    """Between bars, up each side and across each face."""
    part, edge = beam.part, beam.part.depth / 2 - beam.inside
    bars = [bar for row in beam.rows.values() for bar in row]
    lines = [
        [-edge, edge, *(height for place, height in bars if sense * place.aside > 0)]
        for sense in (-1, 1)
    ]
    for places in (beam.places, beam.layers(part.opposite)):
        lines.append([place.aside for place in places if place.inset == places[0].inset])
    return max(float(np.diff(sorted(line)).max(initial=0.0)) for line in lines)
