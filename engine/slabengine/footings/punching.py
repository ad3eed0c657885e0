"""Two-way shear round the columns, steps and piles of a footing."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.analysis.arrays import Floats
from slabengine.checks.check import Check
from slabengine.checks.connections.geometry.perimeter import Perimeter, segments_of
from slabengine.codes.rules.connections.terms import CriticalSection
from slabengine.codes.rules.members.base import size
from slabengine.footings.balance import FootingRestraint
from slabengine.footings.body import FootingBody
from slabengine.footings.cells import cells_of
from slabengine.footings.contact import BedContact
from slabengine.footings.ground import with_remedy
from slabengine.footings.punched_areas import PunchedArea, punched_areas
from slabengine.model.seismic import Position
from slabengine.text import Text
from slabengine.units import Dim, Quantity

NEAR_EDGE = 0.5  # of the overhang on the other side: the perimeter may open on such an edge
EDGE = 1e-3
POSITIONS: tuple[Position, ...] = ("interior", "edge", "corner")
REMEDY = Text("Make the footing thicker, or the column or its pedestal wider.")


@dataclass(frozen=True, eq=False)
class FootingPerimeter:
    """A critical section with its forces."""

    contact: BedContact
    restraint: FootingRestraint
    area: PunchedArea
    perimeter: Perimeter
    gain: float = 1.0  # on the strength, of a perimeter that lies near the face

    @cached_property
    def forces(self) -> tuple[Floats, Floats]:
        """By set, the shear, and the moments about the centroid along the perimeter's axes."""
        contact, body, zone = self.contact, self.contact.body, self.perimeter.zone
        if self.area.pile is not None:
            shear = np.abs(contact.reactions[:, self.area.pile])
            return shear, np.zeros((len(shear), 2))
        cells = cells_of(zone, math.inf, 6)
        points = [body.loaded.points, cells.points]
        downward = [contact.loads.forces * shapely.intersects_xy(zone, *body.loaded.points.T)]
        downward.append(np.outer(contact.loads.dead, body.weight_at(cells.points) * cells.areas))
        if body.footing.piles:
            points.append(body.bed.points)
            downward.append(-contact.reactions * _piles_inside(body, self.perimeter))
        else:
            downward[1] -= contact.pressure(cells.points) * cells.areas
        forces = np.hstack(downward)
        moments = forces @ (np.vstack(points) - self.perimeter.centroid)
        moments -= self.restraint.held(moments)
        return forces.sum(axis=1), moments @ self.perimeter.axes.T

    @cached_property
    def stresses(self) -> tuple[Floats, list[tuple[str, dict[str, Quantity]]]]:
        """By set, the highest stress, with its formula and values."""
        rules, perimeter = self.contact.body.code.connections, self.perimeter
        shears, moments = self.forces
        whole = {"Ac": Quantity(perimeter.area, Dim.AREA)}
        if raised := rules.effective_shear(perimeter, self.area, "support", shears, moments):
            worked = [
                (f"{raised.formula}; vu = β·Vu/Ac", {**whole, **raised.values(row)})
                for row in range(len(shears))
            ]
            return raised.forces / perimeter.area, worked
        small = np.abs(moments) <= rules.negligible_moment * perimeter.d * np.abs(shears)[:, None]
        moments = np.where(small, 0.0, moments)
        gammas = rules.moment_shares(perimeter, self.area.sides, "head").gammas
        stresses = np.abs(rules.shear_stresses(perimeter, shears, gammas * moments))
        row = int((stresses.max(axis=1) / self.phis).argmax())
        point = perimeter.points[stresses[row].argmax()]
        formula = rules.stress_formula(perimeter, point, moments[row], gammas)
        worst = f"{formula.symbol} = {formula.expression}", {**whole, **formula.values}
        return stresses.max(axis=1), [worst] * len(shears)

    @cached_property
    def phis(self) -> Floats:
        rules = self.contact.body.code.connections
        return np.where(self.contact.loads.seismic, rules.phi(True), rules.phi(False))

    @property
    def section(self) -> CriticalSection:
        perimeter, beta = self.perimeter, self.area.sides.max() / self.area.sides.min()
        return CriticalSection(
            perimeter.b0, perimeter.d, perimeter.concrete, float(beta), perimeter.position
        )

    @property
    def steel_needed(self) -> float:
        """Per width and each way, in a code whose strength depends on the bars."""
        rules = self.contact.body.code.connections
        demand = float((self.stresses[0] / self.phis).max()) / self.gain
        return rules.tension_steel_for(self.section, demand, False) * self.perimeter.d

    def check(self, steel: tuple[float, float]) -> Check:
        """With this steel per width in the bottom mat."""
        body, row = self.contact.body, int((self.stresses[0] / self.phis).argmax())
        section = replace(self.section, tension_steel=steel)
        strength = body.code.connections.unreinforced_strength(section)
        waived = 1.0 if body.footing.piles else body.code.footings.waived_size_effect(section.d)
        values = {**strength.values, "φ": Quantity(self.phis[row])}
        values |= {"λs": Quantity(1.0)} if waived < 1 else {}
        formula = strength.formula
        if self.gain != 1:
            formula += "; vRd = vn·2·d/a"
            values["a"] = size(2 * section.d / self.gain)
        capacity = self.phis[row] * strength.stress / waived * self.gain
        clause = f"{body.code.footings.cite('shear')}; {strength.clause}"
        return self.compared(row, capacity, clause, formula, values)

    def compared(
        self, row: int, capacity: float, clause: str, formula: str, values: dict[str, Quantity]
    ) -> Check:
        """The stress in one set against a design strength."""
        perimeter, on_pile = self.perimeter, self.area.pile is not None
        stress_formula, stress_values = self.stresses[1][row]
        shear = Quantity(float(self.forces[0][row]), Dim.FORCE)
        sizes = {"Vu": shear, "b0": size(perimeter.b0), "d": size(perimeter.d)}
        check = Check.compare(
            demand=self.stresses[0][row],
            capacity=capacity,
            kind="punching",
            key="punching:pile" if on_pile else "punching",
            title=Text("Punching round a pile") if on_pile else Text("Punching of the footing"),
            elements=(self.contact.body.footing.id,),
            clause=clause,
            dim=Dim.STRESS,
            formula=f"{stress_formula}; {formula}",
            values=sizes | stress_values | values,
            combination=self.contact.loads.names[row],
            at=tuple(self.area.centre.tolist()),
            shape=perimeter.line,
            details={"b0_m": perimeter.b0, "d_m": perimeter.d, "Vu_kN": shear.value},
        )
        return with_remedy(check, REMEDY)

    def at_face(self) -> Iterator[Check]:
        """In a code that limits the stress at the face of a column."""
        rules, perimeter = self.contact.body.code.connections, self.perimeter
        face = rules.face_section(perimeter, self.area, self.section)
        if face and self.area.pile is None:
            row = int(self.stresses[0].argmax())
            strength = face.strength
            check = self.compared(row, strength.stress, strength.clause, "", {})
            force = self.stresses[0][row] * perimeter.area
            values = {"VEd": Quantity(force, Dim.FORCE), "u0": size(face.length)}
            yield with_remedy(
                Check.compare(
                    demand=force / (face.length * perimeter.d),
                    capacity=strength.stress,
                    kind="punching_face",
                    key="punching_face",
                    title=Text("Crushing at the column's face"),
                    formula=f"vEd = VEd/(u0·d); {strength.formula}",
                    values=values | {"d": size(perimeter.d), **strength.values},
                    **{k: getattr(check, k) for k in ("elements", "clause", "dim", "combination")},
                ),
                REMEDY,
            )


def perimeters(
    contact: BedContact, restraint: FootingRestraint, inset: float, plain: bool = False
) -> list[FootingPerimeter]:
    """Every critical section that lies in the footing; d is the thickness less ``inset``."""
    body, found = contact.body, []
    for area in punched_areas(body, body.thickness - inset):
        d = _depth_round(body, area, inset)
        reaches = (
            [(d / 2, 1.0)] if plain else body.code.footings.perimeters(body.code.connections, d)
        )
        for reach, gain in reaches if d > 0 else ():
            for perimeter in _perimeters(body, area, reach, d):
                found.append(FootingPerimeter(contact, restraint, area, perimeter, gain))
    return found


def _depth_round(body: FootingBody, area: PunchedArea, inset: float) -> float:
    """The mean d on the perimeter at d/2."""
    d = body.thickness - inset
    for _ in range(3 if body.footing.layers else 0):
        ring = area.grown(np.full(2, max(d, EDGE) / 2), np.full(2, max(d, EDGE) / 2)).exterior
        points = shapely.line_interpolate_point(ring, np.linspace(0, 1, 24), normalized=True)
        thickness = body.thickness_at(shapely.get_coordinates(points))
        d = float(thickness[thickness > 0].mean()) - inset if thickness.any() else d
    return d


def _perimeters(body: FootingBody, area: PunchedArea, reach: float, d: float) -> list[Perimeter]:
    """The one at its reach all round, and any shorter that opens on near edges."""
    plan, rules = body.footing.plan, body.code.connections
    inner = plan.buffer(-EDGE, join_style="mitre")
    options = []
    for low, high in _openings(body, area, reach):
        zone = area.grown(low, high)
        if not rules.square_corners:
            zone = area.grown(low - reach, high - reach).buffer(reach, 4)
        options.append((zone.exterior & inner, zone))
    shortest = min(options, key=lambda option: option[0].length)
    chosen = options[:1] if shortest is options[0] else [options[0], shortest]
    found = (_perimeter(body, area, line, zone, reach, d) for line, zone in chosen)
    return [perimeter for perimeter in found if perimeter]


def _perimeter(
    body: FootingBody,
    area: PunchedArea,
    line: BaseGeometry,
    zone: BaseGeometry,
    reach: float,
    d: float,
) -> Perimeter | None:
    """None where it runs out on two opposite sides, so that only one-way shear is left."""
    plan, rules = body.footing.plan, body.code.connections
    inner = plan.buffer(-EDGE, join_style="mitre")
    ends = area.centre + np.stack([-area.axes, area.axes]) * (area.sides / 2 + reach)[:, None]
    zone_ends = (shapely.get_coordinates(zone) - area.centre) @ area.axes.T
    far = np.array([zone_ends.min(axis=0), zone_ends.max(axis=0)])[..., None] * area.axes
    missing = ~_inside(inner, ends) | ~_inside(inner, area.centre + far)
    if missing.all(axis=0).any() or line.length < EDGE:
        return None
    segments = segments_of(line)
    depths = np.full(len(segments), rules.design_depth(d))
    sides = np.ptp(segments.reshape(-1, 2) @ area.axes.T, axis=0)
    first, second = missing.any(axis=0).tolist()
    return Perimeter(
        segments,
        depths,
        np.ones(len(segments)),
        body.footing.concrete,
        zone & plan,
        POSITIONS[first + second],
        area.axes,
        np.maximum(sides, EDGE),
        (first, second),
    )


def _openings(
    body: FootingBody, area: PunchedArea, reach: float
) -> Iterator[tuple[Floats, Floats]]:
    """How far a perimeter may lie from the low and high sides: at its reach, or past an edge."""
    past = 2 * float(body.sides.max())
    choices: list[Sequence[tuple[float, float]]] = []
    for axis, side in zip(area.axes, area.sides, strict=True):
        rays = (
            shapely.LineString([area.centre, area.centre + way * past * axis]) for way in (-1, 1)
        )
        low, high = ((ray & body.footing.plan).length - side / 2 for ray in rays)
        choices.append([(reach, reach)])
        if min(low, high) < NEAR_EDGE * max(low, high):
            opened = max(min(low, high), 0.0) + 2 * reach
            choices[-1] = [(reach, reach), (opened, reach) if low < high else (reach, opened)]
    for along, across in product(*choices):
        low_sides, high_sides = np.array([along, across]).T
        yield low_sides, high_sides


def _inside(shape: BaseGeometry, points: Floats) -> Any:
    return shapely.intersects_xy(shape, points[..., 0], points[..., 1])


def _piles_inside(body: FootingBody, perimeter: Perimeter) -> Floats:
    """The share of each pile that lies inside: all from half a diameter in."""
    distance = shapely.distance(perimeter.line, shapely.points(body.bed.points))
    signed = np.where(_inside(perimeter.zone, body.bed.points), distance, -distance)
    return np.clip(0.5 + signed / body.bed.extents[:, 0], 0.0, 1.0)
