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
from slabengine.model import Material
from slabengine.model.footings import Dowel, FootingLoad
from slabengine.model.member_design import MemberBars
from slabengine.text import Text
from slabengine.units import Dim, Quantity

MOST_DOWELS = 0.04  # of a member's area, since they are lapped with its bars
DOWEL_SPACING = 0.1  # the closest, round a member's outline
FEWEST_DOWELS = 4
THIN_BAR = 0.0165
FRUSTUM = 2.0  # its sides spread this much for each unit of depth


@dataclass(frozen=True, eq=False)
class FootingSeat:
    """The joint under one column or wall."""

    loads: FootingForces
    load: FootingLoad
    forces: Floats  # axial, by set
    room: float  # for dowels, down to the mat
    pull: float  # the most tension across it, with that of bending
    modelled: bool = False  # its footing's bars are, so that its dowels must be too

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

    def least_steel(self, diameter: float) -> float:
        """In dowels of up to this size."""
        column, wall, thin = self.body.code.footings.least_dowels
        in_wall = thin if diameter <= THIN_BAR else wall
        return self.area * (in_wall if self.load.kind == "wall" else column)

    @cached_property
    def dowels(self) -> MemberBars | None:
        """The thinnest that fit round its outline."""
        if not self.has_dowels:
            return None
        code, footprint = self.body.code, self.load.footprint
        needed = min(max(self.least_steel(SMALLEST_BAR), *self.working), MOST_DOWELS * self.area)
        most = max(footprint.length / DOWEL_SPACING - FEWEST_DOWELS, FEWEST_DOWELS)
        sizes = [
            x for x in code.bars.sizes(code.practice.defaults.bar) if x.diameter > SMALLEST_BAR
        ]
        bar = next((size for size in sizes if needed / size.area <= most), sizes[-1])
        count = max(2 * math.ceil(needed / bar.area / 2), FEWEST_DOWELS)
        where = Text("at least, under each column or wall")
        return MemberBars("dowel", bar, count, where=where)

    @property
    def dowel_area(self) -> float:
        """Of the designed ones."""
        return (self.dowels.count or 0) * self.dowels.size.area if self.dowels else 0.0

    @cached_property
    def given(self) -> list[Dowel]:
        """The modelled dowels that stand in it."""
        dowels = self.body.footing.dowels if self.modelled and self.has_dowels else ()
        return [each for each in dowels if shapely.intersects_xy(self.load.footprint, *each.at)]

    def checks(self) -> Iterator[Check]:
        """With designed dowels."""
        yield self.bearing(self.dowel_area)
        if self.dowels and any(self.working):
            yield self._development(self.dowels)

    def bearing(self, steel: float) -> Check:
        """With this area of dowels."""
        code = self.body.code
        rule = code.members.bearing_strength(self.body.footing.concrete, self.area)
        values = {
            "B1": Quantity(rule.value, Dim.FORCE),
            "m": Quantity(self.widening),
            **rule.values,
        }
        capacity, formula = min(self.concrete), "BR = m·B1"
        if self.has_dowels:
            fy = code.members.design_fy(self.body.steel)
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
        bond, (pressed, pulled) = body.bond(db), self.working
        # Half of them are at the face in tension. An earthquake may make them yield.
        used = 2 * pulled / self.dowel_area
        used = 1.0 if self.loads.seismic.any() else min(used, 1.0)
        hook = max(used * rules.hook_length(bond), rules.shortest_hook(bond))
        lengths = {
            "ldc": float(rules.compression_length(bond)) * bool(pressed),
            "ldh": float(hook) * bool(pulled),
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
        return self.unless_pinned(check, Text("Make the footing thicker, or put a pedestal on it."))

    def unless_pinned(self, check: Check, remedy: Text) -> Check:
        """Dowels that only fix a foot under gravity may fall short, on a condition."""
        only_fixity = not (self.working[0] or self.forces.min() < 0 or self.loads.seismic.any())
        if check.status == Status.FAIL and only_fixity:
            if not self.body.footing.foundations.pinned:  # else the moment is that of its ties
                remedy = Text("Design that member with a pinned foot, and state pinned = true.")
            return replace(check, status=Status.CONDITIONAL, remedy=remedy)
        return with_remedy(check, remedy)


def seats(loads: FootingForces, inset: float, modelled: bool = False) -> list[FootingSeat]:
    """Of the columns and walls that bear. ``inset`` reaches the top of the bottom mat."""
    body, found = loads.body, []
    each = zip(body.footing.loads, body.footprints, loads.by_load.T, body.spans, strict=True)
    for load, cells, forces, span in each:
        if load in body.bearing:
            room = float(body.thickness_at(cells.points).max()) - inset
            bent = np.maximum(-loads.forces[:, span], 0.0).sum(axis=1)
            pull = np.where(loads.seismic | (load.kind == "column"), bent, -forces).max(initial=0.0)
            found.append(FootingSeat(loads, load, forces, room, float(pull), modelled))
    return found
