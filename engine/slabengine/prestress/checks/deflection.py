"""Deflection and camber: only the load that the tendons do not balance deflects, and creeps."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import scipy
import shapely

from slabengine.analysis.arrays import Floats
from slabengine.analysis.plate.beams import STUB
from slabengine.analysis.plate.element import area_coordinates, point_loads
from slabengine.analysis.plate.model import PlateModel
from slabengine.analysis.plate.solve import Solution
from slabengine.analysis.tendons.forces import early_concrete
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.members.thickness import judged_panels
from slabengine.codes.rules.members.base import size
from slabengine.codes.rules.service import AgeingMember, Criterion, Deflections, LongTerm
from slabengine.layout.parts import Panel
from slabengine.model import DIRECTIONS, Concrete, Material
from slabengine.prestress.checks.stresses import FEWER_TENDONS, MORE_TENDONS
from slabengine.prestress.stages import INITIAL, WEIGHT
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

SHARES = np.linspace(0.0, 1.0, 13)  # of a panel or beam, at which it is read
TRANSFER, PERMANENT = 0, 1
WATCHED = 6  # points of each span, in the design of tendons


class SaggingSpan(NamedTuple):
    """A panel or a span of a beam, read at some points. Downward is positive."""

    key: str
    span: float
    cantilever: bool
    concrete: Concrete
    thickness: float
    points: Floats
    values: Floats  # by point: at transfer, under dead load and prestress, and under live load
    by_tendons: Floats  # by point, for each part of the prestress
    fields: dict[str, Any]


def at_transfer(subject: AnalysedFloor, stages: Solution) -> Floats:
    """The displacements under the floor's weight and the initial prestress, in young concrete."""
    floor, loading = subject.floor, subject.code.loading
    concrete = floor.regions[0].concrete
    fci = min(tendon.stressing.transfer_strength(concrete) for tendon in floor.tendons)
    softer = loading.modulus(concrete) / loading.modulus(early_concrete(concrete, fci))
    return np.asarray(softer * stages.displacements[..., [WEIGHT, INITIAL]].sum(axis=-1))


class DeflectedFloor:
    """``prestress`` is the plate's displacements under the effective prestress, in any parts."""

    def __init__(
        self,
        subject: AnalysedFloor,
        model: PlateModel,
        prestress: Floats,
        early: Floats | None = None,
    ) -> None:
        self.subject, self.mesh, self.patterns = subject, model.body.mesh, model.patterns
        plate = model.solution.displacements
        self._early = plate.shape[-1]  # its column
        self._columns = np.dstack([plate, 0 * plate[..., 0] if early is None else early, prestress])

    def _read(self, effects: Floats) -> tuple[Floats, Floats]:
        """From the columns of the plate, of transfer and of prestress, to those of a span."""
        plate, tendons = effects[:, : self._early], effects[:, self._early + 1 :]
        permanent = self.patterns.dead(plate) + tendons.sum(axis=1)
        live = self.patterns.worst_live(plate).clip(0)
        return np.column_stack([effects[:, self._early], permanent, live]), tendons

    def _at(self, points: Floats) -> Floats:
        flat = points.reshape(-1, 2)
        triangles = self.mesh.locate(flat)
        corners = self.mesh.corners[triangles]
        shares = area_coordinates(corners, flat).clip(0)
        inside = np.einsum("pc,pck->pk", shares / shares.sum(axis=1, keepdims=True), corners)
        nodal = self._columns[self.mesh.triangles[triangles]].reshape(len(flat), 9, -1)
        values = np.einsum("pu,puk->pk", point_loads(corners, inside), nodal)
        return values.reshape(*points.shape[:-1], -1)

    def _below_chords(self, points: Floats) -> Floats:
        """Along lines, given as (line, point, xy)."""
        effects, far = self._at(points), SHARES[:, None]
        return np.asarray(effects - effects[:, :1] * (1 - far) - effects[:, -1:] * far)

    def long_term(self) -> Floats:
        """The whole deflection at the nodes."""
        region = self.subject.floor.regions[0]
        _, permanent, live = self._read(self._columns[:, 0])[0].T
        sustained = permanent + self.subject.floor.service.sustained_live_share * live
        return np.asarray(
            permanent + live + self._creep(region.concrete, region.thickness)[0] * sustained
        )

    def spans(self) -> Iterator[SaggingSpan]:
        for panel in judged_panels(self.subject.layout):
            yield from self._panel(panel)
        yield from self._beams()

    def _panel(self, panel: Panel) -> Iterator[SaggingSpan]:
        """A one-way span between beams or walls is measured from them, and any other as a whole."""
        axis, bounds = DIRECTIONS.index(panel.direction), np.reshape(panel.outline.bounds, (2, 2))
        lines = np.stack(np.meshgrid(SHARES, SHARES), axis=-1)[..., :: -1 if axis else 1]
        points = bounds[0] + lines * (bounds[1] - bounds[0])
        slab = (panel.outline & self.subject.floor.outline).buffer(MM)
        inside = shapely.intersects_xy(slab, points[..., 0], points[..., 1])
        held = panel.action == "one_way" and all(e.member for e in panel.ends(panel.direction))
        effects = self._below_chords(points) if held and panel.rectangular else self._at(points)
        fields = {
            "title": Text("Deflection of the slab"),
            "elements": (panel.region.id,),
            "shape": panel.outline,
            "details": {"panel": panel.id, "action": panel.action},
        }
        if inside.any():
            yield SaggingSpan(
                panel.id, panel.clear_span(panel.direction), panel.action == "cantilever",
                panel.region.concrete, panel.region.thickness, points[inside],
                *self._read(effects[inside]), fields,
            )  # fmt: skip

    def _beams(self) -> Iterator[SaggingSpan]:
        count = Counter[str]()
        for span in self.subject.plate.beams:
            beam, length = span.beam, math.dist(span.start, span.end)
            if beam.material != Material.CONCRETE or beam.is_wall or length < STUB:
                continue
            count[beam.id] += 1
            points = span.start + np.outer(SHARES, np.subtract(span.end, span.start))
            effects = self._below_chords(points[None])[0]
            if free := not all(span.supported):
                effects = self._at(points)
                effects -= effects[0 if span.supported[0] else -1]
            fields = {
                "title": Text("Deflection of the beam"),
                "elements": (beam.id,),
                "shape": shapely.LineString([span.start, span.end]),
                "details": {"beam": beam.id},
            }
            key, values = f"{beam.id}:{count[beam.id]}", self._read(effects)
            yield SaggingSpan(key, length, free, beam.concrete, beam.depth, points, *values, fields)

    def _creep(self, concrete: Concrete, thickness: float) -> LongTerm:
        member = AgeingMember(concrete, 0.0, thickness, ())
        return self.subject.code.service.long_term(member, self.subject.floor.service)

    def _worst(self, span: SaggingSpan, dead: float, sustained: float, live: float) -> Criterion:
        creep, rules = self._creep(span.concrete, span.thickness), self.subject.code.service
        parts = (
            dead,
            live,
            creep.factor * sustained,
            creep.before_partitions * sustained,
            sustained,
        )
        found = Deflections(*(max(float(part), 0.0) for part in parts))
        criteria = rules.deflection_criteria(
            found, span.span, self.subject.floor.service, span.cantilever
        )
        return max(criteria, key=lambda criterion: criterion.ratio)

    def _lowest(self, span: SaggingSpan) -> tuple[np.ndarray, Floats]:
        """The points, from the one that sinks most in the long term, and their sustained sags."""
        _, permanent, live = span.values.T
        sustained = permanent + self.subject.floor.service.sustained_live_share * live
        factor = self._creep(span.concrete, span.thickness).factor
        return np.argsort(-(live + factor * sustained.clip(0)).round(9), kind="stable"), sustained

    def sag(self, span: SaggingSpan) -> Check:
        rows, sustained = self._lowest(span)
        _, permanent, live = span.values[rows[0]]
        check = self._check(span, "deflection", rows[0], permanent, sustained[rows[0]], live)
        return check if check.status == Status.PASS else replace(check, remedy=MORE_TENDONS)

    def room_to_sink(self, span: SaggingSpan, share: float) -> tuple[list[int], Floats, float]:
        """A span's lowest points, how far each may yet sink within a share of its limit, and
        that limit. A point that fails by live load alone is left out, as no lift helps it."""
        rows, sustained = self._lowest(span)

        def excess(more: float, row: int) -> float:
            _, permanent, live = span.values[row]
            return self._worst(span, permanent + more, sustained[row] + more, live).ratio - share

        far = span.span
        helped = [
            row for row in rows[:WATCHED].tolist() if excess(-far, row) < 0 < excess(far, row)
        ]
        room = [scipy.optimize.brentq(excess, -far, far, (row,), xtol=1e-6) for row in helped]
        return helped, np.array(room), self._worst(span, 0.0, 0.0, 0.0).limit

    def camber(self, span: SaggingSpan) -> Iterator[Check]:
        """The rise at transfer, and its creep with no live load, within the limits on a sag."""
        transfer, permanent, _ = -span.values.T
        row = int(np.maximum(transfer, permanent).argmax())
        if (rise := max(transfer[row], permanent[row])) > MM / 10:
            check = self._check(span, "camber", row, rise, permanent[row], 0.0)
            check = replace(check, title=Text("Camber"), combination="1D + 1PT")
            yield check if check.status == Status.PASS else replace(check, remedy=FEWER_TENDONS)

    def _check(
        self, span: SaggingSpan, kind: str, row: int, dead: float, sustained: float, live: float
    ) -> Check:
        worst, creep = (
            self._worst(span, dead, sustained, live),
            self._creep(span.concrete, span.thickness),
        )
        sustained, (x, y) = max(sustained, 0.0), span.points[row].tolist()
        details = span.fields["details"] | {
            "span_m": span.span,
            "transfer_mm": float(span.values[row, TRANSFER]) / MM,
            "dead_mm": float(span.values[row, PERMANENT]) / MM,
            "live_mm": float(live) / MM,
            "long_term_mm": float(creep.factor * sustained) / MM,
            "total_mm": float(dead + live + creep.factor * sustained) / MM,
            "limit_mm": worst.limit / MM,
        }
        return Check.compare(
            kind=kind,
            key=f"{kind}:{span.key}",
            clause=self.subject.code.prestress.cite("deflection"),
            demand=worst.value,
            capacity=worst.limit,
            dim=Dim.SIZE,
            formula=f"{worst.formula}; λt = λ − λ0",
            values={
                "l": Quantity(span.span, Dim.LENGTH),
                "ΔD": size(max(dead, 0.0)),
                "Δsus": size(sustained),
                "ΔL": size(live),
                "λ": Quantity(creep.factor),
                "λ0": Quantity(creep.before_partitions),
            },
            combination="1D + 1L + 1PT",
            at=(x, y),
            **span.fields | {"details": details},
        )
