"""A footing's mats: designed or verified for flexure, one-way shear and anchorage."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.codes.rules.members import Section, ShearState
from slabengine.footings.body import FootingBody
from slabengine.footings.contact import BedContact
from slabengine.footings.cuts import FootingCuts, bending_cuts, shear_cuts
from slabengine.footings.modelled import ModelledMat, ModelledMats
from slabengine.model import Face
from slabengine.model.bars import BarSize, bar_size
from slabengine.model.member_design import GivenSet
from slabengine.units import MM

SMALLEST_BAR, THINNEST_BAR = 11.5 * MM, 9 * MM
SPACING_STEP = 25 * MM
SPACINGS = (150 * MM, 100 * MM, 75 * MM)  # the closest that design uses, by preference
WIDEST_SPACING = 300 * MM
LEAST_DEPTH = 10 * MM  # stands for d at a feather edge
SHEAR_STEPS = 24
SLIGHT_HOGGING = 0.05  # of the strength of plain concrete, between columns


class FootingMat(NamedTuple):
    """Evenly spaced bars in one direction, at one face."""

    size: BarSize
    spacing: float
    stated: bool = False
    for_shear: bool = False  # shear needs more steel than flexure does
    modelled: ModelledMat | None = None  # the spacing is then that at its weakest face

    @property
    def steel(self) -> float:
        """Per width."""
        return self.size.area / self.spacing

    def steel_at(self, cuts: FootingCuts) -> Floats | float:
        """Per width, at each section."""
        return self.modelled.steel(cuts) if self.modelled else self.steel


@dataclass(frozen=True, eq=False)
class FootingSpan:
    """The footing as it bends along one axis. Both layers of a mat have their mean depth."""

    contact: BedContact
    axis: int
    bar: float  # the diameter that d is worked out with
    given: tuple[GivenSet, ...] = ()
    least: float = 0.0  # bottom steel per width, for punching
    modelled: ModelledMats | None = None

    @property
    def body(self) -> FootingBody:
        return self.contact.body

    @property
    def inset(self) -> float:
        return (self.modelled and self.modelled.rise("bottom")) or self.body.cover + self.bar

    @property
    def cover(self) -> float:
        return self.modelled.cover if self.modelled else self.body.cover

    @property
    def end_cover(self) -> float:
        """Beyond the ends of the bottom bars."""
        laid = self.modelled and self.modelled.mats["bottom", self.axis]
        return laid.end_cover if laid else self.body.cover

    @cached_property
    def bending(self) -> dict[Face, FootingCuts]:
        """By face, with the moments that put it in tension. The top only if it needs bars."""
        cuts = bending_cuts(self.contact, self.axis)
        bottom, top = cuts["bottom"], cuts["top"]._replace(moment=-cuts["top"].moment)
        found: dict[Face, FootingCuts] = {"bottom": bottom._replace(moment=bottom.moment.clip(0))}
        bare_top = self.modelled and self.modelled.rise("top") is None
        spanning = (self.body.columns[1:] and not bare_top) or self.body.footing.piles
        share = SLIGHT_HOGGING if spanning else 1.0
        if (top.moment > share * self.plain_moment(top)).any():
            found["top"] = top.only(top.moment > 0)
        return found

    @cached_property
    def shear(self) -> FootingCuts:
        return shear_cuts(self.contact, self.axis, self.inset)

    @cached_property
    def crowding(self) -> float:
        """2·β/(β + 1): how much closer the short bars of a long pad lie in its central band."""
        body = self.body
        beta = body.sides[1 - self.axis] / body.sides[self.axis]
        is_pad = len(body.columns) == 1 and body.is_rigid
        return float(2 * beta / (beta + 1)) if is_pad and beta > 1.001 else 1.0

    def section(self, cuts: FootingCuts, face: Face = "bottom") -> Section:
        depth = cuts.height - self.inset
        if self.modelled and (rise := self.modelled.rise_along(face, self.axis)):
            depth = np.minimum(cuts.height, rise) if face == "top" else cuts.height - rise
        depth = np.maximum(depth, LEAST_DEPTH)
        concrete, steel = self.body.footing.concrete, self.body.steel
        return Section(cuts.width, depth, cuts.height, concrete, steel, face, "one_way")

    def plain_moment(self, cuts: FootingCuts) -> Floats:
        """What the concrete takes with no bars."""
        rules = self.body.code.footings
        stress = rules.plain_stresses(self.body.footing.concrete, 1.0, 0.0).bending.value
        return np.asarray(stress * cuts.width * (cuts.height - rules.plain_allowance) ** 2 / 6)

    def required(self, cuts: FootingCuts, face: Face) -> tuple[Floats, Floats]:
        """The steel for strength, and the least steel, over each section's width."""
        members, section = self.body.code.members, self.section(cuts, face)
        strength = members.required_steel(section, cuts.moment * self.crowding)
        shrinkage = members.shrinkage_ratio(section.steel, section.height) * section.gross_area
        on_ground = self.body.code.footings.ground_shrinkage * shrinkage
        return strength, np.maximum(members.minimum_steel(section, strength), on_ground)

    def flexural_steel(self, cuts: FootingCuts, face: Face) -> Floats:
        """Over each section's width. Modelled short bars of a long pad may be closer at its
        middle, and then count as if all were, up to `crowding` times their whole area."""
        mat = self.mats[face]
        steel = mat.steel_at(cuts)
        if mat.modelled and self.crowding > 1:
            steel = np.minimum(self.crowding * steel, mat.modelled.central_steel(cuts))
        return np.asarray(steel * cuts.width)

    def shear_state(self, cuts: FootingCuts, steel: Floats | float) -> ShearState:
        """``steel`` is per width."""
        span = np.abs(cuts.moment) / np.maximum(cuts.shear * self.section(cuts).depth, 1e-9)
        breadth = self.body.sides[1 - self.axis]
        return ShearState(steel * cuts.width, span, breadth=breadth)

    def shear_strength(self, cuts: FootingCuts, steel: Floats | float) -> Floats:
        section = self.section(cuts)
        strength = self.body.code.members.concrete_shear(section, self.shear_state(cuts, steel))
        return np.asarray(strength / self.waived(section.depth))

    def waived(self, d: Floats) -> Floats | float:
        return 1.0 if self.body.footing.piles else self.body.code.footings.waived_size_effect(d)

    def in_tension(self, face: Face) -> FootingCuts:
        """The sections for shear whose bars are at this face."""
        hogging = (self.shear.moment < 0) & ("top" in self.bending)
        return self.shear.only(hogging == (face == "top"))

    @cached_property
    def widest(self) -> float:
        return float(np.min(self.body.code.members.solid_spacing(self._whole)))

    @cached_property
    def mats(self) -> dict[Face, FootingMat]:
        if self.modelled:
            return {face: self._laid(self.modelled.mats[face, self.axis]) for face in self._faces}
        return {
            face: self._stated() if self.given and face == "bottom" else self._designed(face)
            for face in self.bending
        }

    @cached_property
    def anchored(self) -> FootingCuts:
        """The sections at faces whose bottom bars are needed, and so must be developed."""
        cuts = self.bending["bottom"]
        return cuts.only(np.isfinite(cuts.overhang) & (cuts.moment > self.plain_moment(cuts)))

    @property
    def straight_room(self) -> Floats:
        """For each of `anchored`, up to the edge. In a cap the bars are a tie, whose force lasts
        to the outer piles."""
        body, overhang = self.body, self.anchored.overhang
        if not body.footing.piles:
            return overhang
        to_edges = np.abs(body.bed.points[:, [self.axis]] - body.bounds[:, self.axis])
        return np.minimum(overhang, (to_edges + body.bed.extents / 2).min())

    def lengths(self, mat: FootingMat) -> tuple[Floats, Floats]:
        """Straight and with a hook, for each of `anchored`. Excess steel shortens a hook."""
        body, cuts, db = self.body, self.anchored, mat.size.diameter
        bond = body.bond(db, mat.spacing)._replace(cover=self.cover + db / 2)
        used = np.minimum(self.required(cuts, "bottom")[0] / (mat.steel * cuts.width), 1.0)
        rules = body.code.bars
        hooked = np.maximum(used * rules.hook_length(bond), rules.shortest_hook(bond))
        return np.full(len(used), rules.tension_length(bond)), hooked

    @property
    def _whole(self) -> Section:
        return self.section(self.bending["bottom"])

    @property
    def _faces(self) -> list[Face]:
        """Those that need bars, and a top that has modelled ones."""
        has_top = self.modelled and len(self.modelled.mats["top", self.axis].rises)
        return ["bottom", "top"] if has_top else list(self.bending)

    def _laid(self, mat: ModelledMat) -> FootingMat:
        cuts = self.bending["bottom"]
        at_faces = cuts.only(np.isfinite(cuts.overhang))
        steel = mat.steel(at_faces).min() if len(at_faces.at) else np.median(mat.steel(cuts))
        spacing = min(mat.size.area / float(steel), self.body.sides[1 - self.axis])
        return FootingMat(mat.size, spacing, True, modelled=mat)

    def _stated(self) -> FootingMat:
        """Several sets count as the thickest bar, at the spacing that gives their steel."""
        width = self.body.sides[1 - self.axis]
        size = bar_size(max(each.diameter for each in self.given))
        spacings = [each.spacing or width / (each.count or 1) for each in self.given]
        areas = [bar_size(each.diameter).area for each in self.given]
        return FootingMat(size, size.area / float(np.sum(np.divide(areas, spacings))), True)

    def _designed(self, face: Face) -> FootingMat:
        cuts, members = self.bending[face], self.body.code.members
        most = members.ductile_steel(self.section(cuts, face)) / cuts.width
        needed = np.minimum(np.maximum(*self.required(cuts, face)) / cuts.width, most)
        flexure = max(float(needed.max()), self.least if face == "bottom" else 0.0)
        sheared = self.in_tension(face)
        enough = (
            steel
            for steel in np.geomspace(flexure, max(most.max(), flexure), SHEAR_STEPS).tolist()
            if (sheared.shear <= self.shear_strength(sheared, steel)).all()
        )
        steel = next(enough, flexure)
        options = list(self._options(steel))
        fitting = (mat for mat in options if face == "top" or self._fits(mat))
        return next(fitting, options[0])._replace(for_shear=steel > 1.001 * flexure)

    def _options(self, steel: float) -> Iterator[FootingMat]:
        """Mats with this steel per width, best first; then those of thin bars, whose hooks are
        shorter; and last the heaviest that there is."""
        code, widest = self.body.code, min(self.widest, WIDEST_SPACING)
        every = code.bars.sizes(code.practice.defaults.bar)
        usual = [each for each in every if each.diameter > SMALLEST_BAR]
        thin = [each for each in every if THINNEST_BAR < each.diameter <= SMALLEST_BAR]
        for sizes, closest in product((usual, thin), SPACINGS):
            for size in sizes:
                steps = math.floor(min(size.area / steel, widest) / SPACING_STEP + 1e-9)
                if steps * SPACING_STEP >= closest - 1e-9:
                    yield FootingMat(size, steps * SPACING_STEP)
        yield FootingMat(usual[-1], SPACINGS[-1])

    def _fits(self, mat: FootingMat) -> bool:
        room = self.anchored.overhang - self.body.cover
        return not len(room) or bool((np.minimum(*self.lengths(mat)) <= room + 1e-9).all())
