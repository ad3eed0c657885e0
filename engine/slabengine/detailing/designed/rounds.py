"""Designs a floor's bars: a mat in each layer, then extra bars until every need is met.

Each round counts the bars by the same rule that verifies given ones, at their real depths, so a
finished design passes wherever bars can make it pass.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from slabengine.bars.arrays import Array, total
from slabengine.bars.assembly import assemble
from slabengine.bars.concrete.host import HostFloor
from slabengine.bars.concrete.layers import BarLayer, build_layers, outer_direction, serving
from slabengine.bars.placing.laying import PlacedBars, lay
from slabengine.bars.placing.lines import Bars
from slabengine.bars.provided.at_sections import BarIndex, BarRuns, Provided
from slabengine.bars.provided.recount import Recount
from slabengine.bars.reinforcement import Reinforcement
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Status
from slabengine.checks.serviceability.cracked import SlabCuts
from slabengine.checks.serviceability.cracking import cracks_by_cut
from slabengine.detailing.checks.view import BarsAtSections
from slabengine.detailing.designed.assumptions import design_assumptions
from slabengine.detailing.designed.bands import Pieces
from slabengine.detailing.designed.choosing import BarChooser
from slabengine.detailing.designed.faults import crowding, overfilled, served, undeveloped
from slabengine.detailing.designed.layer_mats import LayerMats
from slabengine.detailing.designed.running_on import NoStops, broken_stops
from slabengine.detailing.required.floor import MARGIN, FloorRequirements, SteelTargets
from slabengine.detailing.required.local import LocalRequirement
from slabengine.errors import MissingRule
from slabengine.model import FACES, Face
from slabengine.units import MM

ROUNDS = 8
SPARING_ROUNDS = 2  # in which overfilled sections are relieved before any bars are added
CRACK_ROUNDS = 2
STOP_ROUNDS = 4
CRACK_MARGIN = 1.05  # more steel also shortens its lever arm
LEAST_SHARE = 0.4  # bars developed to less than this share of fy are not worth adding
NEAR_MISS = 0.25  # of the developed steel that a section needs
RUN_ON = 0.6  # the extra length of bars that must develop at a section beside their own
RUN_ON_ROUNDS = 3
THINNED = (1.0, 0.95, 0.9, 0.8)  # shares of its own need to which a crowding band is held

_State = tuple[
    dict[Face, Array],
    dict[Face, Array],
    dict[Face, SteelTargets],
    dict[Face, Provided],
    list[PlacedBars],
]


def design(subject: AnalysedFloor, others: Sequence[LocalRequirement] = ()) -> Reinforcement:
    """The bars for an analysed floor, and for these other needs."""
    return _Design(subject, others).finish()


class _Design:
    """One floor's design, from round to round. Arrays are by face, over the demand's sections."""

    def __init__(self, subject: AnalysedFloor, others: Sequence[LocalRequirement]) -> None:
        self.code, self.floor, self.rules = subject.code, subject.floor, subject.code.bars
        self.outer, self.host = outer_direction(subject.layout), HostFloor(self.floor, self.rules)
        self.demand = FloorRequirements(subject, self.outer, others)
        self.sections, self.needs = self.demand.sections, self.demand.at_first()
        layers = build_layers(self.floor, subject.layout.zone)
        served = {
            f: rows[self.sections.slab_row] for f, rows in serving(layers, self.host.slabs).items()
        }
        served["bottom"][self.sections.flanges(self.host.slabs)] = -1
        part_widths = self.sections.high - self.sections.low
        self.widths = {
            f: total(self.sections.cut, part_widths * (served[f] >= 0), len(self.sections))
            for f in FACES
        }
        self.choosers = [
            self._choosers(layer, {face: served[face] == index for face in FACES})
            for index, layer in enumerate(layers)
        ]
        self.provided: dict[Face, Provided] = {}  # by the last round's bars
        self.laid: list[PlacedBars] = []
        self.recount: Recount | None = None
        self.too_short: tuple[BarIndex, dict[Face, Array]] | None = None  # of the last bars tested
        self.asked_less = False
        self.most = {face: np.full(len(self.sections), np.inf) for face in FACES}  # extra area
        self.mat: dict[Face, Array] = {}  # the area that the mats bring
        self.extra: dict[Face, Array] = {}  # the area of extra bars that is asked for
        # The columns' cores that lack bars though every place between the mat's is taken.
        self.bare = {face: np.zeros(len(self.sections), dtype=bool) for face in FACES}
        for face, needs in self.needs.items():
            self.mat[face], trim = np.zeros((2, len(self.sections)))
            for chooser in (each[face] for each in self.choosers if face in each):
                mat = chooser.mat
                self.mat[face] += mat.per_width * chooser.width
                room = np.maximum((mat.most - mat.per_width) * chooser.width // mat.size.area, 1)
                bars = np.minimum(np.ceil(needs.replaces / mat.spacing), room)
                trim += bars * mat.size.area * chooser.share
            self.extra[face] = np.maximum(needs.area - self.mat[face], trim)

    def finish(self) -> Reinforcement:
        bars, taken = self._settle()
        for _ in range(RUN_ON_ROUNDS):
            changed = [self._run_on(face, taken[face]) for face in FACES]
            if not any(changed):
                break
            bars, taken = self._settle()
        if self.demand.subject.layout.zone is None:  # shear is judged on all the wings' bars
            for face in FACES:
                bars, taken = self._thinned(face, bars, taken)
        bars, taken = self._half_lapped(bars, taken)
        for _ in range(CRACK_ROUNDS):
            if not self._close_cracks(bars, taken):
                break
            bars, taken = self._settle()
        bars = self._past_shear(bars)
        required, notes = self.demand.required, design_assumptions(self.demand, self.laid)
        return assemble(
            "designed", self.laid, bars.crossings, self.sections, self.provided, required, notes
        )

    def _past_shear(self, bars: Reinforcement) -> Reinforcement:
        """Bars that stop in tension under too much shear run on, as long as that overfills no
        section and weakens none."""
        zones = NoStops.from_rows([])
        for _ in range(STOP_ROUNDS if self.code.beams.in_slabs else 0):
            broken = broken_stops(BarsAtSections(self.demand.subject, bars))
            if not len(broken):
                break
            zones, before = NoStops.joined([zones, broken]), self._state()
            had = served(self.demand, bars, self.provided), ~self._overfilled()
            for chooser in self._every_chooser():
                chooser.keep_ends_out_of(zones)
            longer, _ = self._settle()
            has = served(self.demand, longer, self.provided), ~self._overfilled()
            if (np.concatenate(had) & ~np.concatenate(has)).any():
                self.most, self.extra, self.needs, self.provided, self.laid = before
                break
            bars = longer
        return bars

    def _overfilled(self) -> Array:
        """The sections that have more than their maximum steel, though they need less."""
        return np.asarray(np.any([overfilled(self.needs[f], self.provided[f]) for f in FACES], 0))

    def _settle(self) -> tuple[Reinforcement, dict[Face, Array]]:
        """Bars that meet the needs, not yet cut and bent; and the area of the extra ones."""
        for turn in range(ROUNDS):
            taken = {face: np.zeros(len(self.sections)) for face in FACES}
            self._lay([self._choose(each, taken) for each in self.choosers])
            crossings, provided = self._count()
            if self._spare_none() and turn < SPARING_ROUNDS:
                continue
            changed = [self._ask_more(face, provided[face], taken[face]) for face in FACES]
            if not self.asked_less:
                changed += [self._ask_less(face, provided[face], taken[face]) for face in FACES]
                self.asked_less = True
            if not any(changed) and not self._lengthen(crossings, provided, taken):
                break
        bars = assemble(
            "designed", (), crossings, self.sections, provided, self.demand.required, ()
        )
        return bars, taken

    def _count(self) -> tuple[BarIndex, dict[Face, Provided]]:
        """The steel that the laid bars provide, and the needs at their real depths."""
        runs = BarRuns.joined([layer.runs for layer in self.laid])
        if self.recount is None:
            self.recount = Recount(self.sections, self.host, runs)
        else:
            self.recount.update(runs)
        self.provided = self.recount.provided
        self.needs = self.demand.given(self.provided)
        return self.recount.index, self.provided

    def _lay(self, chosen: list[tuple[BarLayer, Bars, float]]) -> None:
        """A layer that has not changed since the last round keeps its hooks."""
        spacing = {chooser.mat.layer: chooser.mat.spacing for chooser in self._every_chooser()}
        before = {(id(each.bars), each.clear): each for each in self.laid}
        self.laid = [
            before.get((id(each.bars), each.clear)) or replace(each, spacing=spacing[each.layer])
            for each in lay(chosen, self.outer, self.host, with_legs=True)
        ]

    def _every_chooser(self) -> list[BarChooser]:
        return [chooser for each in self.choosers for chooser in each.values()]

    def _spare_none(self) -> bool:
        """Keep the spare bars of bands away from overfilled sections. False if none is new."""
        changed = False
        for face in FACES:
            full = overfilled(self.needs[face], self.provided[face])
            for each in (each for each in self.choosers if face in each):
                own = each[each[face].mat.layer.face]
                changed |= bool((full & ~own.full).any())
                own.full |= full
        return changed

    def _half_lapped(
        self, bars: Reinforcement, taken: dict[Face, Array]
    ) -> tuple[Reinforcement, dict[Face, Array]]:
        """Where mats that lap at a change of level or thickness overfill a section, only every
        other bar runs on into the lap, as long as no section is the weaker for it."""
        full = self._overfilled()
        planes = {(c.mat.layer.face, c.mat.layer.regions) for c in self._every_chooser()}
        if len(planes) <= len(FACES) or not full.any():
            return bars, taken
        had, before = served(self.demand, bars, self.provided), self._state()
        for chooser in self._every_chooser():
            chooser.half_lapped = full & (chooser.width == 0) & (not chooser.mat.layer.ribs)
        halved = self._settle()
        weaker = had & ~served(self.demand, halved[0], self.provided)
        if self._overfilled().sum() < full.sum() and not weaker.any():
            return halved
        self.most, self.extra, self.needs, self.provided, self.laid = before
        for chooser in self._every_chooser():
            chooser.half_lapped = np.zeros_like(full)
        return bars, taken

    def _state(self) -> _State:
        return dict(self.most), dict(self.extra), self.needs, self.provided, self.laid

    def _run_on(self, face: Face, taken: Array) -> bool:
        """Lengthen the bars round sections that have too little developed steel; if they are long
        already, add to those that cross a step. False if nothing changes."""
        needs, provided = self.needs[face], self.provided[face]
        rows, more = undeveloped(self.demand, needs, provided)
        choosers = [each[face] for each in self.choosers if face in each]
        if any((chooser.run_on[rows] == 0).any() for chooser in choosers):
            for chooser in choosers:
                chooser.run_on[rows] = RUN_ON
            return True
        wanting = (more > 0) & (provided.area + more < needs.maximum)
        self.extra[face] = np.where(
            wanting, np.maximum(self.extra[face], taken) + more, self.extra[face]
        )
        return bool(wanting.any())

    def _thinned(
        self, face: Face, bars: Reinforcement, taken: dict[Face, Array]
    ) -> tuple[Reinforcement, dict[Face, Array]]:
        """Fewer bars in the bands that overfill a section beside them, as long as no section is the
        weaker for it. Crowded bars bond worse, so adding to them can go on without end."""
        had = None
        for share in THINNED:
            rows = crowding(self.demand, self.needs[face], self.provided[face])
            if not taken[face][rows].any():
                break
            had = served(self.demand, bars, self.provided) if had is None else had
            before = self._state()
            own = np.maximum(share * self.needs[face].area - self.mat[face], 0)
            self.most[face] = np.where(rows, own, self.most[face])
            thinner = self._settle()
            same = thinner[0].crossings is bars.crossings
            if not same and (had & ~served(self.demand, thinner[0], self.provided)).any():
                self.most, self.extra, self.needs, self.provided, self.laid = before
                break
            bars, taken = thinner
        return bars, taken

    def _close_cracks(self, bars: Reinforcement, taken: dict[Face, Array]) -> bool:
        """Lower the stress in service of bars that fail crack control, by adding to them. False
        if none fail, or none can have more."""
        subject, changed = replace(self.demand.subject, bars=bars), False
        rows = {cut: row for row, cut in enumerate(bars.cuts)}
        with suppress(MissingRule):  # the check names the rule
            for cut, face, check in cracks_by_cut(subject, SlabCuts(subject)):
                if check.status == Status.PASS or cut not in rows:
                    continue
                row, area = rows[cut], bars.across(cut, face).area
                wanted = area * (check.ratio or 1.0) * CRACK_MARGIN
                if wanted < self.needs[face].maximum[row]:
                    has = max(taken[face][row], area - self.mat[face][row])
                    self.extra[face][row] = max(self.extra[face][row], has + wanted - area)
                    changed = True
        return changed

    def _choosers(self, layer: BarLayer, served: dict[Face, Array]) -> dict[Face, BarChooser]:
        """For each face that the layer serves: its own, and the underside of a topping."""
        cuts = {face: np.unique(self.sections.cut[parts]) for face, parts in served.items()}
        strips = {face: own[own < self.demand.strips.stop] for face, own in cuts.items()}
        per_width = self.needs[layer.face].area / self.sections.widths
        peak = per_width[cuts[layer.face]].max(initial=0.0)
        mat = LayerMats(self.demand, self.needs).mat(layer, strips, peak)
        return {
            face: BarChooser(mat, self.demand, np.flatnonzero(parts), self.widths[face])
            for face, parts in served.items()
            if parts.any() or face == layer.face
        }

    def _choose(
        self, choosers: dict[Face, BarChooser], taken: dict[Face, Array]
    ) -> tuple[BarLayer, Bars, float]:
        """One layer's bars, for `lay`. The extra bars' area is added to ``taken``."""
        pieces: list[Pieces] = []
        for face, chooser in choosers.items():
            needs, places = self.needs[face], self.demand.places
            sets = places.top_set if face == "top" else places.bottom_set
            room, useful = needs.maximum - self.mat[face], self._useful(face)
            extras, area = chooser.extras(
                np.minimum(self.extra[face], self.most[face]),
                useful,
                room,
                sets.astype(int),
                self.bare[face],
            )
            pieces.append(extras)
            taken[face] += area
        layer = chooser.mat.layer
        bars = choosers[layer.face].with_mat(pieces, self.needs[layer.face].area > 0)
        return layer, bars, chooser.mat.pitch

    def _useful(self, face: Face) -> Array:
        """The most extra steel for which it is worth going to larger bars."""
        needs = self.needs[face]
        return np.minimum(2 * needs.area, needs.maximum) - self.mat[face]

    def _ask_more(self, face: Face, provided: Provided, taken: Array) -> bool:
        """Raise the extra steel of sections that fall short. False if none can take more."""
        needs, mat, extra = self.needs[face], self.mat[face], self.extra[face]
        share = np.where(provided.placed > 0, provided.area / (provided.placed + 1e-12), 1.0)
        for_strength = MARGIN * needs.developed / np.maximum(share, 1e-3)
        # Where a narrow support anchors so little of each bar, more of them are no remedy.
        hopeless = for_strength > np.maximum(needs.developed / LEAST_SHARE, 2 * mat)
        for_strength = np.where(hopeless, needs.developed, for_strength)
        bar = self.rules.nearest_size(self.floor.bar).area
        short = np.maximum.reduce(
            [
                np.maximum(for_strength, MARGIN * needs.placed) - provided.placed,
                (needs.count - provided.count) * bar,
                (provided.spacing > needs.spacing + MM) * bar,
            ]
        )
        wanting = (short > 0) & (provided.area < needs.maximum) & (extra < self.most[face])
        has = np.maximum.reduce([extra, taken, provided.placed - mat])
        # Top bars laid for other sections may stop short of the code's extension, so a section gets
        # its own; and half a bar more, since a bar at the edge of a strip counts by half.
        own = (needs.placed - mat + bar / 2) * (face == "top") * (needs.placed > mat)
        lengthen = (own > np.maximum(extra, taken) + 1e-12) & (provided.area < needs.maximum)
        # The ends of other sections' bars lower the developed share. If little lacks, add it.
        lacking = MARGIN * needs.developed - provided.area
        nearly = hopeless & (lacking > 0) & (lacking < NEAR_MISS * needs.developed)
        nearly &= (taken < needs.developed) & (provided.placed > 2 * (mat + taken))
        nearly &= provided.embedment > LEAST_SHARE * provided.needed
        own = np.maximum(own * lengthen, (taken + lacking) * nearly)
        lengthen |= nearly
        self.extra[face] = np.maximum(np.where(wanting, has + short, extra), own)
        room = (extra <= taken + 1e-12) | (extra < self._useful(face))
        bare = (provided.count < needs.count) & (extra > taken + 1e-12) & ~self.bare[face]
        self.bare[face] |= bare
        return bool((((wanting | lengthen) & room) | bare).any())

    def _ask_less(self, face: Face, provided: Provided, taken: Array) -> bool:
        """Where the first round exceeds the maximum steel, count the bars laid for other sections,
        and ask only for the rest."""
        needs, others = self.needs[face], provided.placed - taken
        over = (provided.area > needs.maximum) & (taken > 0)
        self.mat[face] = np.where(over, others, self.mat[face])
        self.extra[face] = np.where(over, np.maximum(needs.area - others, 0), self.extra[face])
        return bool(over.any())

    def _lengthen(
        self, crossings: BarIndex, provided: dict[Face, Provided], taken: dict[Face, Array]
    ) -> bool:
        """Give a section more bars of its own where those that cross it stop too soon; false if
        none can have more."""
        changed = False
        if self.too_short is None or self.too_short[0] is not crossings:
            self.too_short = crossings, self.demand.too_short(crossings, provided, self.needs)
        for face, short in self.too_short[1].items():
            extra = self.extra[face]
            wanting = (short > 0) & (extra <= taken[face] + 1e-12)
            wanting &= provided[face].area < self.needs[face].maximum
            self.extra[face] = np.where(wanting, taken[face] + short, extra)
            changed |= bool(wanting.any())
        return changed
