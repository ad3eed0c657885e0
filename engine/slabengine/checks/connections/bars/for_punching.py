"""The flexural steel that design adds over a support, where punching strength grows with it."""

from collections.abc import Iterator, Sequence

import numpy as np

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.connections.bars.crossing import BarCrossing
from slabengine.checks.connections.locations.groups import around_heads
from slabengine.checks.connections.locations.location import PunchingLocation
from slabengine.checks.connections.locations.stress import SectionStress
from slabengine.checks.connections.locations.tension_steel import tension_face
from slabengine.checks.connections.steel import SteelBand
from slabengine.codes.rules.members import Section
from slabengine.model import DIRECTIONS

FULLEST = 0.85  # of the ductile steel, which leaves room for whole bars


def bands_for_punching(
    subject: AnalysedFloor, own: SectionStress, locations: Sequence[PunchingLocation]
) -> Iterator[SteelBand]:
    """For a support's own section, and for those around its heads."""
    location = own.location
    if subject.code.connections.tension_steel_reach(own.least.d) is None:
        return
    if subject.layout.designs(location.connection.footprint) and not subject.floor.prestress:
        for section in (own, *around_heads(subject, location, locations)):
            yield from _bands(subject, section)


def _bands(subject: AnalysedFloor, section: SectionStress) -> Iterator[SteelBand]:
    floor, rules, location = subject.floor, subject.code.connections, section.location
    d, critical = section.least.d, section.critical
    shear_steel = section.place == "support" and floor.connections.shear_steel != "none"
    ratio = rules.tension_steel_for(critical, section.demand / section.phi, shear_steel)
    reach = rules.tension_steel_reach(d)
    if not ratio or reach is None or section.least.ribbed:
        return
    slab = Section(1.0, d, d + floor.cover + floor.bar, critical.concrete, floor.steel)
    per_width = min(ratio * d, FULLEST * float(subject.code.members.ductile_steel(slab)))
    bounds = np.reshape(section.loaded.outline.bounds, (2, 2)).tolist()
    for axis, direction in enumerate(DIRECTIONS):
        crossing = BarCrossing(subject, location, direction)
        across = bounds[0][1 - axis] - reach, bounds[1][1 - axis] + reach
        stations = tuple(bounds[face > location.at[axis]][axis] for face in crossing.faces)
        found = [crossing.slab(station, across) for station in stations]
        offsets, width = max(found, key=lambda each: each[1], default=(across, 0.0))
        if width > 0:
            yield SteelBand(
                location.id, "punching_ratio", tension_face(location.connection), direction,
                stations, offsets, per_width * width, rules.cite("punching"),
            )  # fmt: skip
