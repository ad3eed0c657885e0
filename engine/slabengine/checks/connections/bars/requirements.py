"""The bars that a connection needs across its support."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.checklist import Checklist
from slabengine.checks.connections.bars.checks import topic_of
from slabengine.checks.connections.bars.crossing import BandRequirement, BarCrossing, column_side
from slabengine.checks.connections.bars.gathered import edge_band, gathered_top_steel
from slabengine.checks.connections.bars.seismic import concentrated_top_steel, seismic_column_strip
from slabengine.checks.connections.locations.location import PunchingLocation, area_loads
from slabengine.checks.connections.locations.stress import SectionStress, section_stress
from slabengine.checks.members.sections import panel_kind
from slabengine.codes.rules.connections.terms import SteelNeed, Tributary
from slabengine.model import DIRECTIONS, Face
from slabengine.model.seismic import Position
from slabengine.units import Dim, Quantity

NO_MOMENT = 1e-6  # kN·m: what is left of a moment that symmetry cancels


def bands_at(
    subject: AnalysedFloor,
    location: PunchingLocation,
    own: SectionStress | None,
    unchecked: Checklist,
) -> list[BandRequirement]:
    """Every band of bars at one support. Those whose rule the code lacks go to ``unchecked``.

    ``own`` is the section on which the punching verdict rests, where there is one.
    """
    if location.connection.kind == "planted" or not (
        location.framing.unframed_part.any() or location.flexible
    ):
        return []
    if not subject.layout.designs(location.connection.footprint):
        return []  # its bars run along the axes of its wing
    found: list[BandRequirement | None] = []
    with unchecked.attempt(topic_of("moment_transfer", location)):
        for direction in DIRECTIONS:
            crossing = BarCrossing(subject, location, direction)
            found += _across(crossing, own, unchecked) if crossing.faces else []
    return [_with_thickest_bar(subject, need) for need in found if need]


def _across(
    crossing: BarCrossing, own: SectionStress | None, unchecked: Checklist
) -> list[BandRequirement | None]:
    """The bands in one direction."""
    subject, location = crossing.subject, crossing.location
    assert location.perimeter is not None
    found: list[BandRequirement | None] = []
    with unchecked.attempt(topic_of("integrity", location)):
        found.append(_integrity(crossing, location.perimeter.position))
    if location.connection.kind == "column" and not location.framing.walls:
        with unchecked.attempt(topic_of("moment_transfer", location)):
            own = own or section_stress(subject, location, location.perimeter)
            found += _moment_transfer(crossing, own)
        with unchecked.attempt(topic_of("punching_minimum", location)):
            own = own or section_stress(subject, location, location.perimeter)
            found.append(_punching_minimum(crossing, own))
        with unchecked.attempt(topic_of("gathered", location)):
            found.append(gathered_top_steel(crossing))
    if location.flat and subject.floor.seismic.declared and not crossing.framed:
        with unchecked.attempt(topic_of("sway", location)):
            found += [*concentrated_top_steel(crossing), *seismic_column_strip(crossing)]
    return found


def transfer_bands(subject: AnalysedFloor, own: SectionStress) -> list[BandRequirement]:
    """The bands for γf·M alone."""
    crossings = (BarCrossing(subject, own.location, direction) for direction in DIRECTIONS)
    return [need for c in crossings if c.faces for need in _moment_transfer(c, own) if need]


def _with_thickest_bar(subject: AnalysedFloor, need: BandRequirement) -> BandRequirement:
    """The band with the code's limit on the size of its bars in an earthquake."""
    if not subject.floor.seismic.declared or not need.location.flat:
        return need
    rule = subject.code.connections.thickest_bar(column_side(need.location, need.band.direction))
    return replace(need, band=replace(need.band, thickest=rule[1])) if rule else need


def _by_flexure(crossing: BarCrossing, own: SectionStress, moments: np.ndarray) -> np.ndarray:
    """γf·M along the crossing's bars, case by case, from moments along the section's axes."""
    return np.asarray(((1 - own.gammas) * moments) @ own.perimeter.axes[:, crossing.axis])


def _band_moments(
    crossing: BarCrossing, own: SectionStress, at_edge: np.ndarray | None
) -> dict[Face, np.ndarray]:
    """By case: γf·M or, where the code puts it all on the bars, the hogging moment ``at_edge``."""
    loads = own.location.loads
    if at_edge is None:
        whole = _by_flexure(crossing, own, own.moments)
        sway = _by_flexure(crossing, own, loads.seismic_moments @ own.perimeter.axes.T)
        top, bottom = np.abs(whole), np.abs(sway) - np.abs(whole - sway)
    else:
        top, bottom = at_edge, -at_edge * loads.seismic
    faces: dict[Face, np.ndarray] = {"top": top * (top > NO_MOMENT)}
    return faces | {"bottom": bottom} if bottom.max() > NO_MOMENT else faces


def _moment_transfer(crossing: BarCrossing, own: SectionStress) -> Iterator[BandRequirement | None]:
    """Top bars for γf·M, and bottom bars where the earthquake reverses it."""
    subject, loads = crossing.subject, own.location.loads
    if (own.location.framing.unframed_part[crossing.axis] ** 2).sum() < 0.1:
        return  # a beam takes it
    at_edge = edge_band(crossing, own)
    hogging, offsets = at_edge or (None, crossing.wide)
    faces = _band_moments(crossing, own, hogging)
    rules, members = subject.code.connections, subject.code.members
    formula = f"γf·Msc ≤ φMn; {members.flexure_formula}"
    rule = SteelNeed(0.0, rules.cite("moment_transfer"), formula, {})
    for face, moments in faces.items():
        need = crossing.need("moment_transfer", face, rule, offsets)
        if need is None:
            continue
        case, most = int(moments.argmax()), float(members.ductile_steel(need.section))
        axis = int(np.abs(own.perimeter.axes[:, crossing.axis]).argmax())
        if own.raised[axis]:
            strain = rules.raised_strain(subject.floor.steel, own.perimeter.open_along[axis])
            most = min(most, float(members.steel_at_strain(need.section, strain)))
        area = min(float(members.required_steel(need.section, float(moments[case]))), most)
        gamma = 1.0 if at_edge else 1 - float(own.gammas[case, axis])
        msc = float(moments[case]) / gamma if gamma else 0.0
        values = {"Msc": Quantity(msc, Dim.MOMENT), "γf": Quantity(gamma)}
        yield replace(
            need,
            band=replace(need.band, area=area),
            values=values,
            moment=float(moments[case]),
            most=most,
            combination=loads.names[case],
            may_shed=rules.edge_redistribution if at_edge and not loads.seismic[case] else 0.0,
        )


def _punching_minimum(crossing: BarCrossing, own: SectionStress) -> BandRequirement | None:
    floor, rules = crossing.subject.floor, crossing.subject.code.connections
    if floor.prestress or crossing.framed:
        return None
    width = min(crossing.slab(face, crossing.wide)[1] for face in crossing.faces)
    rule = rules.punching_minimum(own.critical, own.direct, width, floor.steel.fy)
    return rule and crossing.need("punching_minimum", "top", rule, "wide")


def _one_way_on_beams(subject: AnalysedFloor, location: PunchingLocation) -> bool:
    """Whether a beam frames into the support, and every span of slab there is one-way, from one
    beam or wall to the next."""
    if not location.framing.beams:
        return False
    return {"one_way"} == {
        panel_kind(panel)
        for panel in subject.layout.panels
        if panel.action != "cantilever" and panel.outline.intersects(location.shape.outline)
    }


def _integrity(crossing: BarCrossing, position: Position) -> BandRequirement | None:
    location, subject = crossing.location, crossing.subject
    wall_end = location.connection.kind == "wall_end" and len(location.framing.walls) == 1
    flat = location.flexible or (
        location.flat and not crossing.framed and not _one_way_on_beams(subject, location)
    )
    if not wall_end and not (flat and location.concrete_column):
        return None
    dead, live = area_loads(subject, location)
    factored = subject.code.loading.factored(dead, live)
    slab = Tributary(location.spans, dead, factored, position, crossing.toward_edge, wall_end)
    rules = subject.code.connections
    rule = rules.integrity_steel(slab, subject.floor.steel.fy)
    need = rule and crossing.need(
        "integrity", "bottom", rule, "core", 0 if wall_end else rules.integrity_bars
    )
    if need is None or not rules.integrity_past_drop:
        return need
    stations = tuple(sorted((*need.band.stations, *crossing.drop_edges())))
    return replace(need, band=replace(need.band, stations=stations))
