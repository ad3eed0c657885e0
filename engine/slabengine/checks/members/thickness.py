"""Minimum thickness of panels, the size of drops and heads, and passing by deflection instead."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import shapely

from slabengine.analysis import sections
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.members.heads import TOUCH, ColumnHead, has_solid_heads
from slabengine.checks.members.limits import limit_check, rounded_up, worst_limits
from slabengine.checks.members.loads import mean_service_load
from slabengine.checks.members.sections import bar_inset, edge_beams
from slabengine.checks.members.span_steel import PanelSteel
from slabengine.checks.members.table import cut_table
from slabengine.checks.wings import in_every_grid
from slabengine.codes.rules.members import Worked
from slabengine.codes.rules.members.base import size
from slabengine.codes.rules.members.sizes import (
    Ends,
    OneWaySpan,
    PanelSide,
    ThinCentre,
    TwoWayPanel,
)
from slabengine.layout.parts import Layout, Panel, PanelEdge
from slabengine.layout.turning import turned
from slabengine.model import DIRECTIONS, Direction, Material, Wall
from slabengine.model.geometry import across
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

WAIVABLE = ("thickness", "beam_depth")
WALL = 10.0  # the αf that stands for a wall
SAME_PANEL = 0.5  # a panel that reaches no farther beyond those of a wing is the wing's
MOST_DEPTH = 2.0  # no remedy asks for more than this multiple of a member's depth
THICKEST = 350 * MM  # nor for a thicker slab than this, unless that is within
THICKENING = 1.25  # this multiple of the present one
TOO_THICK = Text(
    "No usual depth mends this. Check first whether a support is missing from the model here; "
    "if not, add a wall, column or beam."
)


def buildable(needed: float, thickness: float) -> bool:
    """Whether thickening a slab this much is a remedy that someone would build."""
    return needed <= max(min(THICKEST, MOST_DEPTH * thickness), THICKENING * thickness)


def span_ends(continuous: Iterable[bool], cantilever: bool) -> Ends:
    if cantilever:
        return "cantilever"
    kinds: tuple[Ends, ...] = ("simple", "one_continuous", "continuous")
    return kinds[sum(continuous)]


def thickness_check(
    worked: Worked, thickness: float, remedy: Text, kind: str = "thickness", **fields: Any
) -> Check:
    """A check of minimum thickness. `settle_thickness` may pass it by calculated deflection."""
    check = Check.compare(
        kind=kind,
        clause=worked.clause,
        demand=worked.value,
        capacity=thickness,
        dim=Dim.SIZE,
        formula=worked.formula,
        values={**worked.values, "h": size(thickness)},
        **fields,
    )
    details = {**check.details, "h_min_mm": worked.value / MM, "h_mm": thickness / MM}
    return replace(check, details=details, remedy=remedy if check.status == Status.FAIL else None)


def judged_panels(layout: Layout) -> list[Panel]:
    """A layout's panels, without those that a wing checks along its own axes."""
    theirs = [turned(p.outline, -wing.angle) for wing in layout.wings for p in wing.layout.panels]
    if not theirs:
        return list(layout.panels)
    covered = shapely.union_all(shapely.buffer(theirs, SAME_PANEL, join_style="mitre"))
    return [panel for panel in layout.panels if not covered.covers(panel.outline)]


def panel_thickness_checks(subject: AnalysedFloor) -> list[Check]:
    """A panel for which the code has no minimum gets no check: its deflection decides."""
    return in_every_grid(subject, grid_thickness_checks)


def grid_thickness_checks(subject: AnalysedFloor) -> Iterator[Check]:
    """Those of the panels along a subject's own axes."""
    panels = _Panels(subject)
    for panel in judged_panels(subject.layout):
        yield from panels.checks(panel)


class _Panels:
    def __init__(self, subject: AnalysedFloor) -> None:
        self.floor, self.rules = subject.floor, subject.code.members
        self.heads = cut_table(subject).slab.heads
        self.beams = edge_beams(subject)
        self.bars = subject.once(PanelSteel)

    def checks(self, panel: Panel) -> Iterator[Check]:
        thickness, inside = panel.region.thickness, panel.outline.representative_point()
        place: dict[str, Any] = {
            "elements": (panel.region.id,),
            "at": (inside.x, inside.y),
            "shape": panel.outline,
        }
        if self._works_two_ways(panel):
            shape = self._two_way(panel)
            worked = self.rules.two_way_thickness(shape)
            limits = list(self.rules.panel_limits(shape, thickness))
            if not shape.on_stiff_lines and (centre := self._thin_centre(panel)):
                limits += self.rules.centre_limits(centre)
            yield from (limit_check(limit, "thickness", panel.id, **place) for limit in limits)
        else:
            worked = self.rules.one_way_thickness(self._one_way(panel))
        if worked:
            least = rounded_up(worked.value)
            remedy = Text("Make the slab {thickness} thick here.", thickness=least)
            yield thickness_check(
                worked,
                thickness,
                remedy if buildable(worked.value, thickness) else TOO_THICK,
                key=f"thickness:{panel.id}",
                title=Text("Minimum thickness of the slab"),
                details={"panel": panel.id, "action": panel.action},
                **place,
            )

    def _thin_centre(self, panel: Panel) -> ThinCentre | None:
        """The solid slab at a panel's middle, if thicker slab lies all round it in the panel."""
        if len(self.floor.regions) == 1:
            return None
        middle = panel.outline.centroid
        region = self.floor.region_at((middle.x, middle.y))
        if region.ribs or not panel.outline.contains_properly(region.outline):
            return None
        near = self.floor.region_index.query(region.outline, "dwithin", TOUCH)
        others = [self.floor.regions[index] for index in near]
        around = [each.thickness for each in others if each is not region and each.kind == "slab"]
        if not around or min(around) <= region.thickness + TOUCH:
            return None
        from_lines = region.outline.distance(panel.outline.exterior)
        return ThinCentre(region.thickness, max(around), from_lines, min(panel.spans))

    def _works_two_ways(self, panel: Panel) -> bool:
        ribs = panel.region.ribs
        if ribs and len(ribs.directions) == 1:
            return False
        all_round = all(edge.member for edge in panel.edges) and panel.action == "one_way"
        return panel.action == "two_way" or (all_round and self.rules.elongated_as_two_way)

    def _one_way(self, panel: Panel) -> OneWaySpan:
        """The span is the clear one plus the thickness, and no more than between centres."""
        region, direction = panel.region, panel.direction
        if region.ribs and len(region.ribs.directions) == 1 and panel.action == "two_way":
            direction = region.ribs.directions[0]
        cantilever, clear = panel.action == "cantilever", panel.clear_span(direction)
        centres = panel.spans[DIRECTIONS.index(direction)]
        return OneWaySpan(
            clear if cantilever else min(clear + region.thickness, centres),
            span_ends((edge.continuous for edge in panel.ends(direction)), cantilever),
            solid_slab=region.ribs is None,
            concrete=region.concrete,
            steel=self.floor.steel,
            fragile=self.floor.service.fragile_partitions,
            bars=self.bars.along(panel, direction),
        )

    def _two_way(self, panel: Panel) -> TwoWayPanel:
        region, clear = panel.region, panel.clear
        long = int(clear[1] > clear[0])
        heads = [self.heads.get(column.id) for column in panel.columns]
        return TwoWayPanel(
            long=clear[long],
            short=clear[1 - long],
            span=panel.spans[long],
            sides=tuple(
                self._side(panel, edge, direction)
                for direction in DIRECTIONS
                for edge in panel.ends(direction)
            ),
            concrete=region.concrete,
            steel=self.floor.steel,
            drops=bool(heads) and all(head is not None and head.full_drop for head in heads),
            load=mean_service_load(self.floor, region, panel.outline)
            if self.rules.thickness_by_load
            else 0.0,
            inset=bar_inset(self.floor),
            ribbed=region.ribs is not None,
            hollowness=region.thickness / sections.equivalent_thickness(region, "x"),
            solid_heads=has_solid_heads(self.floor, panel),
            thickness=region.thickness,
            fragile=self.floor.service.fragile_partitions,
            bars=(
                self.bars.along(panel, DIRECTIONS[long]),
                self.bars.along(panel, DIRECTIONS[1 - long]),
            ),
        )

    def _side(self, panel: Panel, edge: PanelEdge, direction: Direction) -> PanelSide:
        """``edge`` is where a span in ``direction`` ends."""
        member, along = edge.member, across(direction)
        length = panel.spans[DIRECTIONS.index(along)]
        if member is None:
            return PanelSide(length, None, edge.continuous)
        monolithic = member.material == Material.CONCRETE
        if isinstance(member, Wall):
            return PanelSide(length, WALL, edge.continuous, monolithic)
        stiffness = self.beams.stiffness(panel, edge, member, direction)
        return PanelSide(length, stiffness, edge.continuous, monolithic)


def head_checks(subject: AnalysedFloor, heads: Mapping[str, ColumnHead]) -> Iterator[Check]:
    """A thickening too small for a drop panel is a shear cap, and is judged as one."""
    rules = subject.code.members
    for name, head in heads.items():
        place: dict[str, Any] = {
            "elements": tuple(dict.fromkeys((head.region.id, name))),
            "at": head.column.centre,
            "shape": head.column.bearing if head.region.ribs else head.region.outline,
        }
        if head.slab.ribs:
            limits = [limit for view in head.views for limit in rules.solid_head_limits(view)]
            yield from (limit_check(limit, "ribs", name, **place) for limit in worst_limits(limits))
        if head.full_drop:
            yield from (limit_check(limit, "drop_panel", name, **place) for limit in head.limits)
        elif head.projects:
            note = Text(
                "This thickening is smaller than a drop panel, so it counts against punching "
                "alone, and not in flexure or for the slab's minimum thickness."
            )
            (limit,) = worst_limits([rules.cap_limit(view) for view in head.views])
            yield limit_check(limit, "drop_panel", name, note=note, **place)


def settle_thickness(checks: Iterable[Check]) -> tuple[Check, ...]:
    """A member under the minimum thickness is judged by its calculated deflections: it passes
    where they do, and fails by no more than they do."""
    checks = tuple(checks)
    ratios: dict[tuple[str, str], float] = {}
    for check in checks:
        if check.kind == "deflection" and (member := _member(check)):
            ratios[member] = max(_deciding_ratio(check), ratios.get(member, 0.0))
    return tuple(_settled(check, ratios) for check in checks)


def _deciding_ratio(deflection: Check) -> float:
    """Infinite where a deflection neither passes nor fails by its ratio."""
    ratio = deflection.ratio or 0.0
    within = ratio <= 1 + 1e-9
    return ratio if deflection.status == (Status.PASS if within else Status.FAIL) else math.inf


def _member(check: Check) -> tuple[str, str] | None:
    if "panel" in check.details:
        return check.details.get("wing", ""), check.details["panel"]
    return ("beam", check.details["beam"]) if "beam" in check.details else None


def _settled(check: Check, ratios: Mapping[tuple[str, str], float]) -> Check:
    member = _member(check) if check.kind in WAIVABLE and check.status == Status.FAIL else None
    ratio = ratios.get(member, math.inf) if member else math.inf
    if check.demand is None or ratio >= (check.ratio or 0.0):
        return check
    rated = replace(
        check,
        demand=ratio,
        capacity=1.0,
        dim=Dim.NONE,
        formula=f"Δ/Δlim ≤ 1; {check.formula}",
        values={**check.values, "hmin": size(check.demand), "Δ/Δlim": Quantity(ratio)},
        details={**check.details, "by_deflection": True},
    )
    if ratio > 1 + 1e-9:
        note = Text(
            "It is under the minimum of {least}, and fails by its calculated deflection.",
            least=size(check.demand),
        )
        return replace(rated, note=note)
    note = Text(
        "It is under the minimum of {least}, and passes by its calculated deflection.",
        least=size(check.demand),
    )
    return replace(rated, status=Status.PASS, note=note, remedy=None)
