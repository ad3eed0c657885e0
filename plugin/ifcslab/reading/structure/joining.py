"""Joins slab pieces into candidates: one for each connected suspended floor."""

from collections.abc import Sequence

from ifcslab.reading.entities.element import Element
from ifcslab.reading.geometry.nearby import Nearby
from ifcslab.reading.geometry.plan import clusters, grown, polygons, share_in
from ifcslab.reading.geometry.prisms import Plane
from ifcslab.reading.geometry.runs import StraightRun, enclosing_run
from ifcslab.reading.structure import tolerances as tol
from ifcslab.reading.structure.candidate import FloorCandidate, SupportOnOtherFloor
from ifcslab.reading.structure.contact import LineMember
from ifcslab.reading.structure.floor_rules import NO_FLOOR_RULES, FloorEvidence
from ifcslab.reading.structure.ground import Terrain
from ifcslab.reading.structure.links import Link, hang_balconies, links_of
from ifcslab.reading.structure.piece import SlabPiece
from ifcslab.reading.structure.precast import BESIDE_CAST, fill_in, leans_on_cast
from ifcslab.reading.structure.rules import Rule, first_rule
from ifcslab.reading.structure.slab_rules import LANDING
from ifcslab.reading.structure.slabs import SortedSlabs
from ifcslab.reading.structure.tolerances import exceeds
from slabengine.text import Text

_PITCHED_ROOF: Rule[SlabPiece] = Rule(
    "roof-on-slab",
    "load",
    Text("It is a pitched roof or a ramp that rests on a slab, and loads it."),
)


def find_floors(
    slabs: SortedSlabs, members: Nearby[LineMember], terrain: Terrain, stairs: Nearby[Element]
) -> list[FloorCandidate]:
    """The floors, lowest first. What proves not to be floor moves to other lists of ``slabs``."""
    pieces = _without_pitched_roofs(slabs)
    links = links_of(pieces, members)
    links += hang_balconies(pieces, links, members, terrain)
    pieces = _without_leaning_units(pieces, links, members, slabs)
    links = _of_one_kind(links, pieces)
    ramps = {piece for link in links for piece in link if piece.is_sloping}
    suspended = _suspended(pieces, links, ramps, terrain, slabs)
    if not set(suspended) <= set(pieces):  # some were cut at the edge of the ground
        links = _of_one_kind(links_of(suspended, members), suspended)
    floors = []
    for floor in _joined(suspended, links):
        if ramps.issuperset(floor.pieces) and not terrain.split(floor)[0]:
            slabs.ground += floor.pieces
        elif _is_floor(FloorEvidence(floor, members, terrain, stairs)):
            floors.append(floor)
        else:
            slabs.unchecked += floor.pieces
    _seat_ramps_on_ground(floors, ramps, Nearby(slabs.ground))
    return sorted(floors, key=lambda each: (round(each.elevation, 3), -round(each.plan.area, 1)))


def _without_pitched_roofs(slabs: SortedSlabs) -> list[SlabPiece]:
    """A sloping slab whose eaves rest on the floor that it covers is a load on that floor."""
    flat = Nearby([piece for piece in slabs.structure if not piece.is_sloping])
    pieces = []
    for piece in slabs.structure:
        sloping = piece.is_sloping and not piece.element.given.role
        eaves = piece.low - tol.SLAB_DEPTH, piece.low + tol.SLAB_DEPTH
        under = flat.at(piece.plan, *eaves, reach=0) if sloping else []
        if any(share_in(piece.plan, floor.plan) > tol.OVER_HALF for floor in under):
            _PITCHED_ROOF.give(piece.element)
            slabs.unchecked.append(piece)
        else:
            pieces.append(piece)
    return pieces


def _without_leaning_units(
    pieces: list[SlabPiece], links: list[Link], members: Nearby[LineMember], slabs: SortedSlabs
) -> list[SlabPiece]:
    """Precast units that may rest on a cast slab are a load on it."""
    if not any(piece.units for piece in pieces):
        return pieces
    for group in _groups(pieces, links):
        fill_in(group)
    leaning = _leaning_units(pieces, links, members)
    for piece in leaning:
        BESIDE_CAST.give(piece.element)
        piece.element.doubted -= {"hung-balcony"}
    slabs.unchecked += leaning
    return [piece for piece in pieces if piece not in leaning]


def _leaning_units(
    pieces: list[SlabPiece], links: list[Link], members: Nearby[LineMember]
) -> list[SlabPiece]:
    """Units that are linked lean on a cast slab together, or not at all."""
    cast = Nearby([piece for piece in pieces if not piece.units])
    groups = _groups([piece for piece in pieces if piece.units], links)
    return [piece for units in groups if leans_on_cast(units, cast, members) for piece in units]


def _of_one_kind(links: list[Link], pieces: list[SlabPiece]) -> list[Link]:
    """The links among these pieces, but for those between precast units and cast slabs."""
    kept = set(pieces)
    return [(a, b) for a, b in links if {a, b} <= kept and bool(a.units) == bool(b.units)]


def _suspended(
    pieces: list[SlabPiece],
    links: list[Link],
    ramps: set[SlabPiece],
    terrain: Terrain,
    slabs: SortedSlabs,
) -> list[SlabPiece]:
    """The level pieces that span, and then the ramps. The others go to the ground's list."""
    suspended = []
    for group in _groups([piece for piece in pieces if piece not in ramps], links):
        spanning, ground = terrain.split(FloorCandidate(group))
        suspended += spanning
        slabs.ground += ground
    return suspended + [piece for piece in pieces if piece in ramps]


def _is_floor(evidence: FloorEvidence) -> bool:
    rule = None if evidence.floor.is_stated else first_rule(NO_FLOOR_RULES, evidence)
    if rule is None:
        return True
    for piece in evidence.floor.pieces:
        rule.give(piece.element, evidence)
        if rule.reason is LANDING:
            piece.element.predefined = "LANDING"
    return False


def _groups(pieces: list[SlabPiece], links: Sequence[Link]) -> list[list[SlabPiece]]:
    place = {piece: index for index, piece in enumerate(pieces)}
    pairs = [(place[a], place[b]) for a, b in links if a in place and b in place]
    return [[pieces[index] for index in group] for group in clusters(len(pieces), pairs)]


def _joined(pieces: list[SlabPiece], links: list[Link]) -> list[FloorCandidate]:
    """Joins level pieces first, and never one over another: a floor has a single plan."""
    index = Nearby(pieces)
    groups = {piece: [piece] for piece in pieces}
    broken: list[Link] = []
    links = [link for link in links if groups.keys() >= set(link)]
    for a, b in sorted(links, key=lambda link: round(abs(link[0].high - link[1].high), 2)):
        small, large = sorted((groups[a], groups[b]), key=len)
        if small is large:
            continue
        if lie_over_each_other(small, large, index):
            broken.append((a, b))
        else:
            large += small
            groups |= dict.fromkeys(small, large)
    floors = {id(group): FloorCandidate(group) for group in groups.values()}
    for link in broken:
        level, ramp = sorted(link, key=lambda piece: (piece.solid.slope, -piece.solid.area))
        _seat_ramp(floors[id(groups[ramp])], ramp, level, floors[id(groups[level])])
    return list(floors.values())


def lie_over_each_other(
    first: list[SlabPiece], second: list[SlabPiece], index: Nearby[SlabPiece]
) -> bool:
    """Whether two groups of the indexed pieces share a part of the plan at different levels."""
    tops = [piece.high for piece in (*first, *second)]
    spread = max(tops) - min(tops)
    return exceeds(spread, tol.DEEPEST_BUILD_UP) and any(
        other in second and _lies_over(piece, other)
        for piece in first
        for other in index.at(piece.plan, piece.low - spread, piece.high + spread, reach=0)
    )


def _lies_over(first: SlabPiece, second: SlabPiece) -> bool:
    shared = first.plan.intersection(second.plan)
    if shared.area < tol.SMALLEST_OVERLAP:
        return False
    spot = shared.point_on_surface()
    (low, high), (soffit, top) = first.solid.levels_near(spot), second.solid.levels_near(spot)
    return exceeds(max(low - top, soffit - high), tol.DEEPEST_BUILD_UP)


def _seat_ramps_on_ground(
    floors: list[FloorCandidate], ramps: set[SlabPiece], ground: Nearby[SlabPiece]
) -> None:
    for floor in floors:
        floor.on_other_floors = [each for each in floor.on_other_floors if each.on in floors]
        for ramp in (piece for piece in floor.pieces if piece in ramps):
            for foot in ground.at(ramp.plan, ramp.low - tol.NEAR_LEVEL, ramp.low + tol.AT_EDGE):
                _seat_ramp(floor, ramp, foot, None)


def _seat_ramp(
    floor: FloorCandidate, ramp: SlabPiece, bearer: SlabPiece, owner: FloorCandidate | None
) -> None:
    """Rests the end of a ramp on a slab that is no part of its floor."""
    reach = ramp.plan.distance(bearer.plan) + tol.RAMP_BEARING / 2
    level = ramp.solid.between(Plane(bearer.low), Plane(bearer.high + tol.SAME_LEVEL))
    for part in polygons(ramp.plan.intersection(grown(bearer.plan, reach))):
        low, high = ramp.solid.levels_near(part)
        zone = level.intersection(part)
        run = enclosing_run(part if zone.is_empty else zone)
        step = max(low - bearer.high, bearer.low - high) if zone.is_empty else 0.0
        if exceeds(run.length, tol.AT_EDGE) and step < tol.DEEPEST_STEP:
            line = StraightRun(run.start, run.end, tol.RAMP_BEARING)
            floor.rest_on(SupportOnOtherFloor(bearer.element, line, owner))
