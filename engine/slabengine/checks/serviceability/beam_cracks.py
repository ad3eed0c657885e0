"""Control of cracks in beams, with the bars that they are given or that their strength needs."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.members.beams.bending import choose_bars
from slabengine.checks.members.beams.span import BeamSpan
from slabengine.checks.members.beams.survey import beam_spans
from slabengine.checks.serviceability.cracked import beam_critical
from slabengine.checks.serviceability.cracking import MAY_CRACK, in_exposure
from slabengine.checks.serviceability.deflection import service_combination
from slabengine.codes.rules.cracked import cracked_section
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.members.base import size, steel_area, stress
from slabengine.codes.rules.service import TensionBars, TensionZone
from slabengine.model import FACES, Face
from slabengine.model.bars import bar_size
from slabengine.text import Text
from slabengine.units import Dim, Quantity

TITLES = {
    "top": Text("Crack control, top bars of the beam"),
    "bottom": Text("Crack control, bottom bars of the beam"),
}


def beam_crack_checks(subject: AnalysedFloor) -> Iterator[Check]:
    """At the peak moment of each face of each span, where the code asks and the beam may crack."""
    if not subject.code.service.cracks_in_beams:
        return
    for span in beam_spans(replace(subject, actions=subject.plate)):
        if not span.deep and not span.actions.beam.is_wall:
            yield from filter(None, (_check(span, face) for face in FACES))


class _CrackBars(NamedTuple):
    section: Section
    area: float
    diameter: float
    outer_inset: float
    in_layer: int
    label: str


def _bars(span: BeamSpan, face: Face, moment: float) -> _CrackBars | None:
    if given := span.given:
        steel = given.at_peak(face)
        if not steel.area:
            return None
        own = given.in_layers(face, ~np.isnan(given.shares[given.peak(face)]))
        insets = given.insets(face)[own]
        outer = float(insets.min()), int((insets < insets.min() + steel.diameter).sum())
        section = span.section(face, steel.inset)
        return _CrackBars(section, steel.area, steel.diameter, *outer, steel.label)
    if (bars := choose_bars(span, face, moment)) is None:
        return None
    diameter, in_layer = bars.size.diameter, -(-(bars.number + len(bars.finer)) // bars.layers)
    inset = span.inside_stirrups + diameter / 2
    return _CrackBars(bars.section, bars.area, diameter, inset, in_layer, bars.label)


def _check(span: BeamSpan, face: Face) -> Check | None:
    subject, actions = span.subject, span.actions
    moments = actions.hogging if face == "top" else actions.sagging
    peak, load = int(moments.argmax()), service_combination(subject)
    if moments[peak] <= 0:  # any tension at this face is in another beam of the span
        return None
    loaded = beam_critical(subject, actions, peak, face)
    if loaded.dead + loaded.live < MAY_CRACK * loaded.cracking:
        return None
    if (bars := _bars(span, face, float(moments[peak]))) is None:
        return None  # it fails in flexure
    section, steel, diameter = bars.section, subject.floor.steel, bars.diameter
    depth, height, moment = section.depth, section.height, load.of(loaded.dead, loaded.live)
    axis = cracked_section(section, bars.area * steel.modulus / loaded.modulus, depth).axis
    inset, in_layer = bars.outer_inset, bars.in_layer
    layer = TensionBars(
        stress=moment / (bars.area * (depth - axis / 3)),
        spacing=max(section.width - 2 * inset, diameter) / max(in_layer - 1, 1),
        diameter=diameter,
        inset=inset,
        gradient=(height - axis) / (depth - axis),
        exposure=section.concrete.exposure,
        zone=TensionZone(section.concrete, height, axis, bars.area / section.width),
        around=2 * (height - depth) * section.width * bar_size(diameter).area / bars.area,
    )
    if (criterion := subject.code.service.crack_criterion(layer, steel)) is None:
        return None
    check = Check.compare(
        kind="crack_control",
        title=TITLES[face],
        clause=subject.code.service.crack_clause,
        demand=criterion.value,
        capacity=criterion.limit,
        dim=criterion.dim,
        formula=f"{criterion.formula}; fs = Ma/(As·(d − kd/3))",
        values={
            "Ma": Quantity(moment, Dim.MOMENT),
            "As": steel_area(bars.area),
            "d": size(depth),
            "kd": size(axis),
            "fs": stress(layer.stress),
            "s": size(layer.spacing),
            "dc": size(inset),
            "db": size(diameter),
            **criterion.values,
        },
        combination=load.name,
        details={"face": face, "bars": bars.label},
        **span.fields("crack_control", float(actions.stations[peak]), f":{face}"),
    )
    if check.status != Status.FAIL:
        return in_exposure(check, subject.code.service, layer.exposure)
    remedy = Text(
        "Give this face {area} of bars no thicker than these, evenly spread.",
        area=steel_area(bars.area * criterion.ratio),
    )
    if criterion.limit <= 0:  # at this stress, no spacing is close enough
        remedy = Text("Give this face more bars, to lower their stress.")
    return replace(check, status=Status.FAIL if span.given else Status.CONDITIONAL, remedy=remedy)
