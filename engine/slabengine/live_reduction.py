"""Live load reduced for area, panel by panel.

One load serves a panel, its beams and the punching at its columns, so it takes the least
reduction that any of them allows.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import shapely
from shapely import MultiPolygon, Polygon

from slabengine.codes.rules.practice import Carrier, Occupancy, PracticeProvisions
from slabengine.layout.parts import Panel, PanelEdge
from slabengine.layout.plan import polygons
from slabengine.model import AreaLoad, Floor, Load, Material
from slabengine.text import Text
from slabengine.units import Dim, Quantity

ONE_WAY_WIDTH = 1.5  # clear spans: the most width that counts, by ASCE 7 4.7.6 and E.020 10(h)
CORNERS = 4
SLIVER = 1e-3  # m²
TOUCH = 0.05
LEDGE = 0.3  # slab that reaches no farther past a beam's side is no cantilever
DIGITS = 3  # of a factor, so that equal panels have equal loads


class CarriedArea(NamedTuple):
    """The area that one kind of member carries. With none, the load is not reduced."""

    carrier: Carrier
    area: float
    determinate: bool = False  # a beam that may be simply supported, or be or carry a cantilever

    def influence(self, rules: PracticeProvisions) -> float:
        own = rules.determinate_influence if self.determinate else None
        return (own or rules.influence[self.carrier]) * self.area


def has_reducible_load(floor: Floor) -> bool:
    return any(isinstance(load, AreaLoad) and load.reducible for load in floor.loads)


def with_reduced_live(
    floor: Floor, panels: Sequence[Panel], rules: PracticeProvisions
) -> tuple[Floor, list[Text]]:
    """The floor with its reducible loads cut as far as the code allows, and what was done.

    It is the same object if nothing is reduced.
    """
    if not has_reducible_load(floor):
        return floor, []
    carried = _tributaries(panels, rules)
    loads: list[Load] = []
    notes = []
    for load in floor.loads:
        if isinstance(load, AreaLoad) and load.reducible:
            shares = _shares(load, floor, carried, rules)
            loads += _parts(load, floor, shares) if shares else [load]
            notes.append(_note(load, list(shares), rules))
        else:
            loads.append(load)
    return floor if tuple(loads) == floor.loads else replace(floor, loads=tuple(loads)), notes


def _tributaries(
    panels: Sequence[Panel], rules: PracticeProvisions
) -> dict[Panel, list[CarriedArea]]:
    """For each panel, what its slab, its beams and the slab around its columns carry."""
    around: dict[str, float] = defaultdict(float)
    punched = set()
    for panel in panels:
        for column in panel.columns:
            around[column.id] += _area(panel) / max(len(panel.columns), CORNERS)
            if any(edge.support not in ("wall", "beam") for edge in panel.edges):
                punched.add(column.id)
    return {
        panel: [
            CarriedArea("slab", _slab_area(panel)),
            *_on_beams(panel, panels),
            *(
                CarriedArea("slab", around[column.id] if rules.reduces_punching else 0.0)
                for column in panel.columns
                if column.id in punched
            ),
        ]
        for panel in panels
    }


def _area(panel: Panel) -> float:
    return min(panel.outline.area, panel.spans[0] * panel.spans[1])


def _slab_area(panel: Panel) -> float:
    """None for a cantilever, or for ribs that each span alone."""
    ribs = panel.region.ribs
    if panel.action == "cantilever" or (ribs and len(ribs.directions) == 1):
        return 0.0
    if panel.action == "one_way":
        span = panel.clear_span(panel.direction)
        return min(_area(panel), ONE_WAY_WIDTH * span**2)
    return _area(panel)


def _on_beams(panel: Panel, panels: Sequence[Panel]) -> Iterator[CarriedArea]:
    """A beam takes its share of the panel, and of the smallest neighbour if one lies beyond it."""
    one_way = panel.action == "one_way"
    edges = panel.ends(panel.direction) if one_way else panel.edges
    for edge in edges:
        if edge.support == "beam":
            beyond = _smallest_beside(panel, panels) if edge.continuous else 0.0
            determinate = not _framed(edge, panel) or _carries_cantilever(edge, panel, panels)
            yield CarriedArea("beam", _beam_share(panel) + beyond, determinate)


def _framed(edge: PanelEdge, panel: Panel) -> bool:
    """Whether a concrete beam runs between two of the panel's concrete columns."""
    beam = edge.member
    if beam is None or beam.material != Material.CONCRETE:
        return False
    columns = [each.bearing for each in panel.columns if each.material == Material.CONCRETE]
    return bool(shapely.dwithin(beam.outline, columns, TOUCH).sum() >= 2)


def _carries_cantilever(edge: PanelEdge, panel: Panel, panels: Sequence[Panel]) -> bool:
    assert edge.member
    return edge.overhang > edge.member.width / 2 + LEDGE or any(
        other.action == "cantilever"
        and any(each.member is edge.member for each in other.ends(other.direction))
        and other.outline.dwithin(panel.outline, TOUCH)
        for other in panels
    )


def _beam_share(panel: Panel) -> float:
    """Half of a one-way panel, or the triangle on the short side of a two-way one."""
    if panel.action == "one_way":
        return _area(panel) / 2
    return min(_area(panel), min(panel.spans) ** 2) / CORNERS


def _smallest_beside(panel: Panel, panels: Sequence[Panel]) -> float:
    near = shapely.dwithin(panel.outline, [other.outline for other in panels], TOUCH)
    return min(_beam_share(other) for other, beside in zip(panels, near, strict=True) if beside)


def _shares(
    load: AreaLoad,
    floor: Floor,
    carried: dict[Panel, list[CarriedArea]],
    rules: PracticeProvisions,
) -> dict[float, list[Polygon]]:
    """The panels under each factor below 1. Only the part of a panel that it loads counts."""
    assert load.reducible
    occupancy, zone = Occupancy(load.live, load.reducible), _zone(load, floor)
    shares = defaultdict(list)
    for panel, tributaries in carried.items():
        loaded = panel.outline.intersection(zone).area / panel.outline.area
        factor = max(
            rules.live_load_factor(occupancy, each.carrier, each.influence(rules) * loaded)
            if each.area * loaded > SLIVER
            else 1.0
            for each in tributaries
        )
        if (factor := round(factor, DIGITS)) < 1:
            shares[factor].append(panel.outline)
    return shares


def _zone(load: AreaLoad, floor: Floor) -> Polygon | MultiPolygon:
    return floor.outline if load.outline is None else _areas(load.outline & floor.outline)


def _areas(shape: shapely.geometry.base.BaseGeometry) -> MultiPolygon:
    return MultiPolygon([part for part in polygons(shape) if part.area > SLIVER])


def _parts(load: AreaLoad, floor: Floor, shares: dict[float, list[Polygon]]) -> list[AreaLoad]:
    """The load where each factor holds, and in full on the rest."""
    whole = replace(load, reducible=None)
    parts = [replace(whole, live=0.0)] if load.dead else []
    left = _zone(load, floor)
    for factor, outlines in sorted(shares.items(), reverse=True):
        panels = shapely.union_all(outlines)
        part, left = _areas(left & panels), _areas(left - panels)
        if not part.is_empty:
            parts.append(replace(whole, dead=0.0, live=factor * load.live, outline=part))
    if not left.is_empty:
        parts.append(replace(whole, dead=0.0, outline=left))
    return parts


def _note(load: AreaLoad, factors: list[float], rules: PracticeProvisions) -> Text:
    full = Quantity(load.live, Dim.PRESSURE)
    clause = rules.clauses.get("live_reduction")
    if clause is None:
        return Text(
            "The live load of {load} is not reduced: this code has no rule here.", load=full
        )
    source = rules.source("live_reduction")
    if not factors:
        return Text(
            "The live load of {load} is not reduced: its use, the areas or the punching at the "
            "columns do not allow it by {clause}.",
            load=full,
            clause=source,
        )
    return Text(
        "The live load of {load} is reduced by {clause} on the panels that are large enough, to "
        "no less than {least}. Columns and walls take their own reduction, and the floors under "
        "them none.",
        load=full,
        clause=source,
        least=Quantity(min(factors) * load.live, Dim.PRESSURE),
    )
