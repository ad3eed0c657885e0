"""Flexure of the strips: one check for each strip, face and zone in which the moment peaks."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from slabengine.analysis.actions import Floats
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import ROUND_OFF, Check, ProvidedStrength, Status
from slabengine.checks.members.limits import deepened, least_extra, limit_check, thicker_slab
from slabengine.checks.members.loads import growth_with_depth
from slabengine.checks.members.sections import bar_inset
from slabengine.checks.members.steel import SlabSteel
from slabengine.checks.members.surroundings import Neighbours
from slabengine.checks.members.table import cut_place, cut_places
from slabengine.checks.wings import in_wings
from slabengine.codes.rules.members import MemberLimit, Section
from slabengine.codes.rules.members.base import steel_area
from slabengine.layout.parts import Zone
from slabengine.model import FACES, Face
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

TITLES = {"top": Text("Slab flexure, top bars"), "bottom": Text("Slab flexure, bottom bars")}
MOST_SPREAD = 1.25  # so that no more than a fifth of a moment is redistributed
CRUSHING = 0.003
DUCTILE_AXIS = 0.375  # of d: no code's maximum steel has a shallower neutral axis
BALANCED_SHARE = 0.75  # the least that a code counts of the compression steel
_TINY = 1e-12


def check_flexure(subject: AnalysedFloor, steel: SlabSteel) -> Iterator[Check]:
    """Along the axes of each wing, and along the floor's own."""
    yield from in_wings(subject, lambda wing: check_flexure(wing, SlabSteel(wing)))
    for face in FACES:
        yield from _FlexureAtFace(subject, steel, face).checks(_zones(steel, face))


def _zones(steel: SlabSteel, face: Face) -> dict[tuple[int, Zone], list[int]]:
    """The rows that need bars, by strip and by the zone of the nearest peak."""
    table, bent = steel.table, steel.table.bent[face]
    if steel.verified and face == "top":
        bent = bent & ~table.may_crack
    peaks: dict[int, list[int]] = defaultdict(list)
    strip_of = table.strip_index.tolist()
    for row in np.flatnonzero(table.peaks[face]).tolist():
        peaks[strip_of[row]].append(row)
    zones = defaultdict(list)
    for row in np.flatnonzero(bent).tolist():
        own = peaks[strip_of[row]] or [row]
        nearest = own[0] if len(own) == 1 else min(own, key=lambda peak: abs(peak - row))
        zones[strip_of[row], table.cuts[nearest].zone].append(row)
    return zones


class _FlexureAtFace:
    """One face of every cut."""

    def __init__(self, subject: AnalysedFloor, steel: SlabSteel, face: Face) -> None:
        self.subject, self.steel, self.face = subject, steel, face
        self.table, self.rules, self.needs = steel.table, subject.code.members, steel.needs[face]
        self.sections = sections = self.table.sections[face]
        self.moment = self.table.moments[face]
        self.real_depth = sections.depths(steel.shifts[face])
        strength = sections.map(self.rules.moment_capacity, self.real_depth, steel.area[face])
        if steel.verified:
            self.depth, self.capacity = self.real_depth, strength
        else:
            self.depth = sections.sizes["depth"]
            self.capacity = sections.map(self.rules.largest_moment, self.depth)
        self.ratio = np.nan_to_num(self.moment / np.maximum(self.capacity, _TINY), nan=np.inf)
        self.strength = strength
        self.bar_ratio = self.moment / np.maximum(strength, _TINY)
        self.required = sections.map(self.rules.required_steel, self.depth, self.moment)
        minimum = sections.map(self.rules.minimum_steel, self.depth, self.required)
        self.minimum = self.table.slab_share * minimum
        self.most = sections.map(self.rules.maximum_steel, self.real_depth)
        self.counted = (
            steel.area[face]
            if steel.verified
            else sections.map(self.rules.ductile_steel, self.depth)
        )
        peaks = self.table.peaks[face]
        self.limit = self.most + self._balanced_by_other_face()
        self.broken = {
            "minimum": self.needs.minimum > steel.placed[face] * (1 + ROUND_OFF),
            "spacing": (steel.spacing[face] > self.needs.spacing + MM) & (steel.placed[face] > 0),
            "maximum": peaks & (steel.area[face] > self.limit * (1 + ROUND_OFF)),
        }

    def _balanced_by_other_face(self) -> Floats:
        """The tension steel that bars in compression balance, which adds to the maximum."""
        other: Face = "top" if self.face == "bottom" else "bottom"
        inset = bar_inset(self.table.floor) - self.steel.shifts[other]
        strain = CRUSHING * (1 - inset / (DUCTILE_AXIS * self.real_depth))
        steel = self.table.floor.steel
        return np.asarray(
            self.steel.area[other]
            * np.clip(strain * steel.modulus / steel.fy, 0, 1)
            * BALANCED_SHARE
        )

    def checks(self, zones: dict[tuple[int, Zone], list[int]]) -> Iterator[Check]:
        ratio = self.ratio.tolist()
        worst = [max(rows, key=ratio.__getitem__) for rows in zones.values()]
        places = cut_places([self.table.cuts[row] for row in worst])
        amiss = np.any([self.bar_ratio > 1, *self.broken.values()], axis=0)
        amiss_rows = set(np.flatnonzero(amiss).tolist())
        for ((_, zone), rows), row, place in zip(zones.items(), worst, places, strict=True):
            check = self._strength(zone, row, place)
            if check.status == Status.PASS and amiss_rows.isdisjoint(rows):
                yield check
            else:
                yield from self._with_faults(check, zone, rows, row)

    def _with_faults(self, check: Check, zone: Zone, rows: list[int], row: int) -> Iterator[Check]:
        """A zone's check of strength, with its remedy or with the limits that its bars break."""
        key = check.key.removeprefix("flexure:")
        if check.status == Status.FAIL:
            if self.steel.verified and not self.steel.placed[self.face][row]:
                check = replace(check, note=Text("No bars cross this section at this face."))
            yield self._spread(check, rows) or replace(check, remedy=self._remedy(row))
            return
        weakest = max(rows, key=self.bar_ratio.__getitem__)
        if check.status == Status.PASS and self.bar_ratio[weakest] > 1 + 1e-6:
            check = self._short_of_bars(check, weakest)
        yield check
        for name, broken in self.broken.items():
            at = next((row for row in rows if broken[row]), None)
            if at is not None:
                place = cut_place([self.table.cuts[at]])
                details = {"strip": self.table.strips[at].id, "face": self.face, "zone": zone}
                yield limit_check(self._limit(name, at), "flexure", key, details=details, **place)

    def _strength(self, zone: Zone, row: int, place: dict[str, Any]) -> Check:
        section = self.sections.one(row, self.depth)
        area = steel_area(
            min(self.counted[row], self.most[row]) if self.steel.verified else self.counted[row]
        )
        return Check.compare(
            kind="flexure",
            key=f"flexure:{self.table.strips[row].id}:{zone}:{self.face}",
            title=TITLES[self.face],
            clause=self._clause,
            demand=self.moment[row],
            capacity=self.capacity[row],
            dim=Dim.MOMENT,
            formula=self.rules.flexure_formula + ("" if self.steel.verified else ", As = As,max"),
            values=self.rules.flexure_values(section) | {"As": area} | self._required(row),
            combination=self.table.rows[row].combination,
            details=self._details(zone, row),
            provided=self._provided(row),
            note=self._per_joist(section, row),
            **place,
        )

    @cached_property
    def _clause(self) -> str:
        return self.rules.cite("flexure", *["maximum_steel"] * (not self.steel.verified))

    def _per_joist(self, section: Section, row: int) -> Text | None:
        """One-way joists are designed and drawn one at a time."""
        if section.kind != "joist" or not math.isfinite(self.required[row]):
            return None
        if abs(section.ribs * section.rib_width - section.width) > MM:  # partly solid
            return None
        return Text(
            "Each joist takes {moment}, and needs {area} of bars at this face.",
            moment=Quantity(float(self.moment[row] / section.ribs), Dim.MOMENT),
            area=steel_area(max(self.required[row], self.minimum[row]) / section.ribs),
        )

    def _provided(self, row: int) -> ProvidedStrength | None:
        if self.steel.verified or self.steel.bars is None:
            return None
        area = steel_area(min(self.steel.area[self.face][row], self.most[row]))
        values = self.rules.flexure_values(self.sections.one(row, self.real_depth)) | {"As": area}
        values["As,req"] = steel_area(max(self.needs.required[row], self.needs.minimum[row]))
        return ProvidedStrength(float(self.strength[row]), self.rules.flexure_formula, values)

    def _required(self, row: int) -> dict[str, Any]:
        if not math.isfinite(self.required[row]):
            return {}
        return {"As,req": steel_area(self.required[row]), "As,min": steel_area(self.minimum[row])}

    def _details(self, zone: Zone, row: int) -> dict[str, Any]:
        strip, cut = self.table.strips[row], self.table.cuts[row]
        details: dict[str, Any] = {
            "mode": "verified" if self.steel.verified else "designed",
            "strip": strip.id,
            "strip_kind": strip.kind,
            "frame": strip.frame,
            "span": strip.span,
            "direction": strip.direction,
            "zone": zone,
            "face": self.face,
            "width_m": cut.width,
            "d_m": float(self.depth[row]),
            "As_max_mm2": float(self.most[row]) / MM**2,
        }
        if math.isfinite(self.required[row]):
            details["As_required_mm2"] = float(max(self.required[row], self.minimum[row])) / MM**2
            details["As_strength_mm2"] = float(self.required[row]) / MM**2
            details["As_min_mm2"] = float(self.minimum[row]) / MM**2
        if self.steel.bars:
            bars = self.steel.bars.across(cut, self.face)
            details["bars"] = bars.label
            details["As_provided_mm2"] = float(bars.area) / MM**2
            details["d_provided_m"] = float(self.real_depth[row])
        return details

    def _remedy(self, row: int) -> Text:
        """More steel where that is enough, and else a thicker slab."""
        section, moment = self.sections.one(row, self.real_depth), self.moment[row]
        if moment <= self.rules.largest_moment(section):
            return Text(
                "Provide {area} of fully anchored bars across this section, which is {width} wide.",
                area=steel_area(self.rules.design_steel(section, moment)),
                width=Quantity(self.table.cuts[row].width, Dim.LENGTH),
            )
        section = replace(section, depth=min(section.depth, self.depth[row]))
        growth = growth_with_depth(self.subject, self.table.cuts[row].centre)
        extra = least_extra(
            lambda extra: (
                self.rules.largest_moment(deepened(section, extra)) >= moment * (1 + growth * extra)
            )
        )
        if extra is not None and extra > section.height:
            return Text(
                "No practical thickness is enough here: add a beam or support, or see whether one "
                "is missing from the model."
            )
        return thicker_slab(section.height, extra)

    @cached_property
    def _neighbours(self) -> Neighbours:
        return Neighbours(self.table.cuts, range(len(self.table.cuts)))

    def _spread(self, check: Check, rows: list[int]) -> Check | None:
        """A narrow strip that is slightly overstressed may redistribute the excess to the slab
        beside it."""
        worst = max(rows, key=self.ratio.__getitem__)
        if self.steel.verified or self.ratio[worst] > MOST_SPREAD:
            return None
        pools = {
            row: [row, *self._neighbours.helping([self.table.cuts[row]])]
            for row in rows
            if self.ratio[row] > 1
        }
        if any(self.moment[pool].sum() > self.capacity[pool].sum() for pool in pools.values()):
            return None
        pool = pools[worst]
        share = self.moment[pool].sum() / self.capacity[pool].sum()
        remedy = Text(
            "Spread {area} of bars over this strip and the slab beside it, {width} in all.",
            area=steel_area(share * self.counted[pool].sum()),
            width=Quantity(sum(self.table.cuts[row].width for row in pool), Dim.LENGTH),
        )
        note = Text(
            "The strip is overloaded alone. With the slab beside it the ratio is {ratio:.2f}.",
            ratio=float(share),
        )
        return replace(check, status=Status.CONDITIONAL, note=note, remedy=remedy)

    def _short_of_bars(self, check: Check, row: int) -> Check:
        """The section is large enough at the mean depth, but the bars that were laid are not."""
        section, moment = self.sections.one(row, self.real_depth), float(self.moment[row])
        status, area = Status.FAIL, self.rules.ductile_steel(section)
        note = Text("No compliant bars exist at the depth that their size and layer leave.")
        if moment <= self.rules.largest_moment(section):
            status, area = Status.CONDITIONAL, self.steel.area[self.face][row]
            note = Text("The section has too little room to place and anchor the bars it needs.")
        return replace(
            check,
            status=status,
            demand=moment,
            capacity=float(self.rules.moment_capacity(section, area)),
            formula=self.rules.flexure_formula,
            values=self.rules.flexure_values(section) | {"As": steel_area(area)},
            combination=self.table.rows[row].combination,
            details=self._details(check.details["zone"], row),
            note=note,
            remedy=self._remedy(row),
            **cut_place([self.table.cuts[row]]),
        )

    def _limit(self, name: str, row: int) -> MemberLimit:
        """A limit on the bars. A design that misses one can still be mended."""
        steel, face, cite = self.steel, self.face, self.rules.cite
        if name == "minimum":
            limit = MemberLimit(
                name, Text("Minimum steel in the slab"), cite("minimum_steel"), "As ≥ As,min",
                self.needs.minimum[row], steel.placed[face][row], Dim.STEEL_AREA,
            )  # fmt: skip
        elif name == "maximum":
            most = steel_area(self.limit[row])
            remedy = Text("Keep the bars across this section within {most}.", most=most)
            if not steel.verified:
                remedy = Text(
                    "This section is too small for the bars that must cross it: it may have "
                    "{most}. Deepen it, or add bars at the other face.",
                    most=most,
                )
            limit = MemberLimit(
                name, Text("Maximum steel in the slab"), cite("maximum_steel"), "As ≤ As,max",
                steel.area[face][row], self.limit[row], Dim.STEEL_AREA,
                remedy=remedy,
            )  # fmt: skip
        else:
            limit = MemberLimit(
                name, Text("Spacing of the slab's bars"), cite("spacing"), "s ≤ smax",
                steel.spacing[face][row], self.needs.spacing[row], at_least=False,
            )  # fmt: skip
        return limit if steel.verified else limit._replace(otherwise="conditional")
