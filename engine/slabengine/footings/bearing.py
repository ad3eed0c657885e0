"""Bearing under a column or wall, and the dowels across the joint."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from slabengine.analysis.arrays import Floats
from slabengine.checks.check import Check, Status
from slabengine.codes.rules.members.base import size, steel_area, stress
from slabengine.footings.body import FootingBody
from slabengine.footings.forces import FootingForces
from slabengine.footings.ground import with_remedy
from slabengine.footings.mats import SMALLEST_BAR
from slabengine.members.sizing import bond_of
from slabengine.model import Material
from slabengine.model.footings import FootingLoad
from slabengine.model.member_design import MemberBars
from slabengine.text import Text
from slabengine.units import Dim, Quantity

MOST_DOWELS = 0.04  # of a member's area, since they are lapped with its bars
DOWEL_SPACING = 0.1  # the closest, round a member's outline
FEWEST_DOWELS = 4
FRUSTUM = 2.0  # its sides spread this much for each unit of depth


@dataclass(frozen=True, eq=False)
class FootingSeat:
    """The joint under one column or wall."""

    loads: FootingForces
    load: FootingLoad
    forces: Floats  # axial, by set
    room: float  # for dowels, down to the mat
    pull: float  # the most tension across it; under a column, that of bending too

    @property
    def body(self) -> FootingBody:
        return self.loads.body

    @property
    def area(self) -> float:
        return self.load.footprint.area

    @property
    def has_dowels(self) -> bool:
        return self.load.material == Material.CONCRETE and self.load.kind != "other"

    @cached_property
    def widening(self) -> float:
        """√(A2/A1): how much the footprint can grow about its centre, within the footing."""
        footprint, body = self.load.footprint, self.body
        centre = np.array(footprint.centroid.coords[0])
        radius = np.abs(shapely.get_coordinates(footprint) - centre).max()
        most = min(body.code.footings.widest_bearing, 1 + FRUSTUM * body.thickness / radius)
        for scale in np.linspace(most, 1.0, 11).tolist():
            grown = shapely.transform(footprint, lambda xy, by=scale: centre + (xy - centre) * by)  # type: ignore[misc]
            if body.footing.plan.contains(grown):
                return float(scale)
        return 1.0

    @cached_property
    def concrete(self) -> tuple[float, float]:
        """The design strengths in bearing of the footing, and of a concrete member on it."""
        members = self.body.code.members
        below = members.bearing_strength(self.body.footing.concrete, self.area).value
        above = members.bearing_strength(self.load.concrete, self.area).value
        return below * self.widening, above if self.has_dowels else math.inf

    @cached_property
    def working(self) -> tuple[float, float]:
        """The dowels for compression that the concrete leaves, and for tension."""
        code = self.body.code
        fy = code.members.design_fy(self.body.steel)
        excess = max(self.forces.max() - min(self.concrete), 0.0)
        pull = self.pull / (code.members.phi_flexure * fy)
        return excess / (code.footings.phi_dowels * fy), pull

    @cached_property
    def dowels(self) -> MemberBars | None:
        """The thinnest that fit round its outline."""
        if not self.has_dowels:
            return None
        code, footprint = self.body.code, self.load.footprint
        least = code.footings.least_dowels[self.load.kind == "wall"] * self.area
        needed = min(max(least, *self.working), MOST_DOWELS * self.area)
        most = max(footprint.length / DOWEL_SPACING - FEWEST_DOWELS, FEWEST_DOWELS)
        sizes = [
            x for x in code.bars.sizes(code.practice.defaults.bar) if x.diameter > SMALLEST_BAR
        ]
        bar = next((size for size in sizes if needed / size.area <= most), sizes[-1])
        count = max(2 * math.ceil(needed / bar.area / 2), FEWEST_DOWELS)
        where = Text("at least, under each column or wall")
        return MemberBars("dowel", bar, count, where=where)

    def checks(self) -> Iterator[Check]:
        yield self._bearing()
        if self.dowels and any(self.working):
            yield self._development(self.dowels)

    def _bearing(self) -> Check:
        code, dowels = self.body.code, self.dowels
        rule = code.members.bearing_strength(self.body.footing.concrete, self.area)
        values = {
            "B1": Quantity(rule.value, Dim.FORCE),
            "m": Quantity(self.widening),
            **rule.values,
        }
        capacity, formula = min(self.concrete), "BR = m·B1"
        if dowels:
            steel, fy = (
                (dowels.count or 0) * dowels.size.area,
                code.members.design_fy(self.body.steel),
            )
            capacity += code.footings.phi_dowels * steel * fy
            formula = "BR = min[m·B1, B2] + φs·As·fy"
            values |= {"B2": Quantity(self.concrete[1], Dim.FORCE), "As": steel_area(steel)}
            values |= {"φs": Quantity(code.footings.phi_dowels), "fy": stress(fy)}
        check = Check.compare(
            demand=max(self.forces.max(), 0.0),
            capacity=capacity,
            kind="bearing",
            key="bearing",
            title=Text("Bearing on the footing"),
            elements=(self.body.footing.id, self.load.id),
            clause=f"{code.footings.cite('bearing')}; {rule.clause}",
            dim=Dim.FORCE,
            formula=formula,
            values=values,
            combination=self.loads.names[int(self.forces.argmax())],
            at=self.load.footprint.centroid.coords[0][:2],
        )
        if check.status == Status.FAIL and self.load.material == Material.STEEL:
            area = Quantity(self.area * self.widening * (check.ratio or 0.0), Dim.AREA)
            remedy = Text("The column needs a base plate of up to {area}.", area=area)
            return replace(check, status=Status.CONDITIONAL, remedy=remedy)
        return with_remedy(check, Text("Use stronger concrete, or a wider column or wall."))

    def _development(self, dowels: MemberBars) -> Check:
        """Of dowels that carry load: straight in compression, and hooked in tension."""
        body, rules, db = self.body, self.body.code.bars, dowels.size.diameter
        bond = bond_of(dowels.size, body.footing.concrete, body.steel, body.cover, math.inf)
        pressed, pulled = self.working
        lengths = {
            "ldc": float(rules.compression_length(bond)) * bool(pressed),
            "ldh": float(rules.hook_length(bond)) * bool(pulled),
        }
        symbol = max(lengths, key=lengths.__getitem__)
        check = Check.compare(
            demand=lengths[symbol],
            capacity=self.room + self.load.pedestal,
            kind="anchorage",
            key="anchorage:dowels",
            title=Text("Anchorage of the dowels"),
            elements=(body.footing.id, self.load.id),
            clause=body.code.footings.cite("bearing"),
            dim=Dim.SIZE,
            formula=f"{symbol} ≤ l",
            values={
                symbol: size(lengths[symbol]),
                "l": size(self.room + self.load.pedestal),
                "db": size(db),
            },
        )
        only_fixity = not (pressed or self.forces.min() < 0 or self.loads.seismic.any())
        if check.status == Status.FAIL and only_fixity:
            remedy = Text("Design that member with a pinned foot, and state pinned = true.")
            return replace(check, status=Status.CONDITIONAL, remedy=remedy)
        return with_remedy(check, Text("Make the footing thicker, or put a pedestal on it."))


def seats(loads: FootingForces, inset: float) -> list[FootingSeat]:
    """Of the columns and walls that bear. ``inset`` reaches the top of the bottom mat."""
    body, found = loads.body, []
    each = zip(body.footing.loads, body.footprints, loads.by_load.T, body.spans, strict=True)
    for load, cells, forces, span in each:
        if load in body.bearing:
            room = float(body.thickness_at(cells.points).max()) - inset
            parts = loads.forces[:, span] if load.kind == "column" else forces[:, None]
            pull = float(np.maximum(-parts, 0.0).sum(axis=1).max())
            found.append(FootingSeat(loads, load, forces, room, pull))
    return found
