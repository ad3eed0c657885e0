"""The limits on ribs, and the strength of the topping between them."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.checks.check import Check, Status
from slabengine.checks.members.cross_ribs import cross_rib_checks
from slabengine.checks.members.limits import (
    MOST_EXTRA,
    at_least,
    least_extra,
    limit_check,
    rounded_up,
    worst_limits,
)
from slabengine.checks.members.loads import heaviest_load
from slabengine.checks.members.sections import SlabSections, panel_kind
from slabengine.codes.rules.members import MemberProvisions, Section
from slabengine.codes.rules.members.base import size
from slabengine.codes.rules.members.sizes import TOPPING, RibbedPanel
from slabengine.layout.parts import Panel
from slabengine.model import DIRECTIONS, Material, Ribs, SlabRegion
from slabengine.model.geometry import across
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

UNLIMITED = 100.0  # stands for the span across the ribs, where their number has no limit


def _ribbed(panel: Panel, ribs: Ribs) -> RibbedPanel:
    """A panel as the code's limits on ribs see it. Those on the number of ribs in a span do not
    apply to a cantilever."""
    spans = dict(zip(DIRECTIONS, panel.spans, strict=True))
    counted = ribs.directions if panel.action == "two_way" else ()
    if panel.action == "one_way" and panel.direction in ribs.directions:
        counted = (panel.direction,)
    return RibbedPanel(
        ribs,
        panel.region.thickness,
        span=max(panel.clear_span(direction) for direction in ribs.directions),
        across=min((spans[across(direction)] for direction in counted), default=UNLIMITED),
        flat=panel_kind(panel) == "flat",
    )


def within_joist_limits(slab: SlabSections) -> bool:
    """Whether all of a floor's ribs count as joists."""
    panels = [_ribbed(panel, panel.region.ribs) for panel in slab.panels if panel.region.ribs]
    return all(limit.met for panel in panels for limit in slab.rules.joist_limits(panel))


def check_ribs(subject: AnalysedFloor) -> Iterator[Check]:
    """For each ribbed slab, every limit at the panel where it is nearest to being broken."""
    alike: dict[tuple[str, Ribs, float], SlabRegion] = {}
    for region in subject.floor.regions:
        if region.ribs:
            alike.setdefault((region.id, region.ribs, region.thickness), region)
    for number, ((_, ribs, _), region) in enumerate(alike.items(), start=1):
        yield from _check_slab(subject, number, region, ribs)
    yield from _beside_walls(subject)


def _check_slab(
    subject: AnalysedFloor, number: int, region: SlabRegion, ribs: Ribs
) -> Iterator[Check]:
    rules = subject.code.members
    panels = [
        _ribbed(panel, ribs)
        for panel in subject.layout.panels
        if (panel.region.id, panel.region.ribs) == (region.id, ribs)
    ] or [RibbedPanel(ribs, region.thickness, 0.0, UNLIMITED, flat=False)]
    inside = region.outline.representative_point()
    place = {"elements": (region.id,), "at": (inside.x, inside.y), "shape": region.outline}
    sizes = {"s": ribs.spacing, "bw": ribs.width, "h": region.thickness, "hf": ribs.topping}
    for limit in worst_limits([limit for panel in panels for limit in rules.rib_limits(panel)]):
        own = {
            name: size(x) for name, x in sizes.items() if re.search(rf"\b{name}\b", limit.formula)
        }
        yield limit_check(limit, "ribs", str(number), values=own, **place)
    span = max(panel.span for panel in panels)
    for name, check in (
        *_topping(subject, region, ribs),
        *cross_rib_checks(subject, region, span),
    ):
        yield replace(check, key=f"ribs:{number}:{name}", **place)  # type: ignore[arg-type]


def _topping(subject: AnalysedFloor, region: SlabRegion, ribs: Ribs) -> Iterator[tuple[str, Check]]:
    """A fixed-ended slab between two ribs, with a mesh at its middle."""
    floor, rules, loading = subject.floor, subject.code.members, subject.code.loading
    pressure = heaviest_load(subject, region, ribs.topping * region.concrete.unit_weight)
    clear, point_load = ribs.spacing - ribs.width, loading.factored(0.0, rules.topping_load)
    # Yield lines around a point load share P/2π between the two faces (NTC 6.3.5).
    moment = pressure * clear**2 / 12 + point_load / (4 * math.pi)

    def section(extra: float = 0.0) -> Section:
        thickness = ribs.topping + extra
        return Section(
            1.0, thickness / 2, thickness, region.concrete, floor.steel, kind="supported"
        )

    mesh = min(rules.design_steel(section(), moment), rules.ductile_steel(section()))
    check = Check.compare(
        kind="ribs",
        key="",
        title=Text("Flexure of the topping"),
        elements=(),
        clause=rules.cite("topping", "flexure", "shrinkage"),
        demand=moment,
        capacity=rules.largest_moment(section()),
        dim=Dim.MOMENT_PER_WIDTH,
        formula=f"Mu ≤ φMn; Mu = wu·ln²/12{' + Pu/(4·π)' if point_load else ''}; "
        f"{rules.flexure_formula}, As = As,max",
        values={
            "wu": Quantity(pressure, Dim.PRESSURE),
            "ln": size(clear),
            **({"Pu": Quantity(point_load, Dim.FORCE)} if point_load else {}),
            **rules.flexure_values(section()),
            "As": Quantity(float(rules.ductile_steel(section())), Dim.STEEL_AREA),
        },
        note=Text(
            "The topping needs a mesh of {area} each way, at its middle.",
            area=Quantity(float(mesh), Dim.STEEL_PER_WIDTH),
        ),
        details={"As_required_mm2_per_m": float(mesh) / MM**2},
    )
    extra = least_extra(lambda extra: rules.largest_moment(section(extra)) >= moment)
    yield "topping_flexure", _thicker(check, ribs.topping, extra)
    if point_load:
        yield "topping_punching", _topping_punching(rules, region, ribs, point_load)


def _topping_punching(
    rules: MemberProvisions, region: SlabRegion, ribs: Ribs, load: float
) -> Check:
    def strength(extra: float) -> float:
        return rules.topping_punching(region.concrete, (ribs.topping + extra) / 2).value

    worked = rules.topping_punching(region.concrete, ribs.topping / 2)
    check = Check.compare(
        kind="ribs",
        key="",
        title=Text("Point load on the topping"),
        elements=(),
        clause=worked.clause,
        demand=load,
        capacity=worked.value,
        dim=Dim.FORCE,
        formula=worked.formula,
        values=worked.values,
    )
    return _thicker(check, ribs.topping, least_extra(lambda extra: strength(extra) >= load))


def _thicker(check: Check, topping: float, extra: float | None) -> Check:
    if check.status != Status.FAIL:
        return check
    return replace(check, remedy=at_least(TOPPING, rounded_up(topping + (extra or MOST_EXTRA))))


def _beside_walls(subject: AnalysedFloor) -> Iterator[Check]:
    """The concrete walls that hold up a ribbed flat slab."""
    panels = [p for p in subject.layout.panels if p.region.ribs and panel_kind(p) == "flat"]
    for wall in subject.floor.walls:
        near = [panel.region for panel in panels if panel.outline.intersects(wall.outline)]
        if wall.material != Material.CONCRETE or not near:
            continue
        region = min(near, key=lambda region: region.outline.distance(wall.outline))
        solid = region.outline.distance(wall.outline)
        middle = wall.axis.centroid
        for limit in subject.code.members.solid_at_walls(region.thickness, solid):
            key = f"{wall.id}:{middle.x:.1f},{middle.y:.1f}"
            elements = (region.id, wall.id)
            yield limit_check(
                limit, "ribs", key, elements=elements, at=(middle.x, middle.y), shape=wall.outline
            )
