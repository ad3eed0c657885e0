"""All the checks of one storey of a wall: of each kind, that of its worst pier or lintel."""

from collections.abc import Iterator
from dataclasses import replace

import shapely

from slabengine.checks.check import Check, Status
from slabengine.errors import CannotAnalyse, MissingRule
from slabengine.members import LoadedMember, MemberFindings
from slabengine.members.sizing import for_member, unjudged
from slabengine.members.verdicts import unverified_bars
from slabengine.model.member_design import GivenCage, MemberBars
from slabengine.text import Text
from slabengine.walls import boundary, in_plane
from slabengine.walls.bars import GivenWallBars
from slabengine.walls.bending import bending_checks
from slabengine.walls.coupling import lintel_design
from slabengine.walls.design import DesignedPier
from slabengine.walls.junctions import junctions_of
from slabengine.walls.laps import lap_checks
from slabengine.walls.lintels import lintels_of
from slabengine.walls.modelled import bars_of_pier, cover_checks, gap_checks, modelled_hoops
from slabengine.walls.out_of_plane import clamping_check, strip_checks
from slabengine.walls.piers import NO_PIER, piers_of
from slabengine.walls.plain import plain_checks
from slabengine.walls.planes import WallPlane, walls_of
from slabengine.walls.showing import Confined, plain_design, wall_design
from slabengine.walls.strip import strip_of
from slabengine.walls.together import designed_pier, sections_of
from slabengine.walls.trimming import trimming_bars

BURIED = 1.5  # a wall that starts this far under the level zero is taken to be a basement's
AT_EDGE = 0.5  # beside a wall, where there is no slab if it is an outer one
EARTH = Text("Earth pressure is not known, and is not among the loads on walls.")


def check_wall(loaded: LoadedMember) -> MemberFindings:
    planes = walls_of(loaded.structure).planes_of(loaded)
    if not planes:
        raise CannotAnalyse(Text("The wall has no length."))
    checks, piers, others = list[Check](), list[tuple[DesignedPier, Confined]](), list[MemberBars]()
    for plane in planes:
        for pier in piers_of(plane):
            if plane.plain:
                own = list(plain_checks(pier))
            else:
                given = bars_of_pier(loaded, pier)
                designed = designed_pier(pier, given)
                own, confined = _pier_checks(designed, given)
                piers.append((designed, confined))
            if pier.is_nib and any(each.status == Status.FAIL for each in own):
                raise CannotAnalyse(NO_PIER)
            checks += _placed(loaded, plane, pier.middle, own)
        for lintel in lintels_of(plane):
            own, bars = lintel_design(loaded, lintel)
            checks += _placed(loaded, plane, (lintel.first + lintel.last) / 2, own)
            others += bars
        others += trimming_bars(loaded, plane)
        checks += _earth_pressure(loaded, plane)
    if piers and loaded.given and loaded.given.source == "designed":
        checks.append(unverified_bars(loaded.member))
    return MemberFindings(
        for_member(loaded.member.id, checks),
        tuple(dict.fromkeys(_assumptions(loaded, planes))),
        wall_design(loaded, piers, others) if piers else plain_design(loaded, planes, others),
    )


def _placed(
    loaded: LoadedMember, plane: WallPlane, station: float, checks: list[Check]
) -> list[Check]:
    at = loaded.member.placement.to_local(*plane.at(station).tolist())
    return [replace(check, at=at) for check in checks]


def _pier_checks(designed: DesignedPier, given: GivenWallBars) -> tuple[list[Check], Confined]:
    """Kept, since every element of a wall in pieces asks for them."""
    kept, key = (
        walls_of(designed.pier.plane.loaded.structure).kept,
        (designed.pier, given, "checks"),
    )
    if key not in kept:
        confining, confined = _boundary(designed, given)
        kept[key] = [*_strength_checks(designed, given), *confining], confined
    found: tuple[list[Check], Confined] = kept[key]
    return found


def _strength_checks(designed: DesignedPier, given: GivenWallBars) -> Iterator[Check]:
    pier, strip, horizontal, web, limits, factor, *_ = designed
    remedy = _remedy(given.vertical is not None)
    yield from bending_checks(strip, sections_of(designed), remedy)
    yield from strip_checks(strip, remedy)
    if not strip.clamped and strip.holds and not _floor_reports(pier.plane):
        yield clamping_check(strip_of(pier, strip.bars))
    yield in_plane.shear_check(pier, web, horizontal, factor, _remedy(given.horizontal is not None))
    if pier.sway:
        yield in_plane.sliding_check(pier, web, strip.bars)
    yield from in_plane.steel_checks(pier, strip.bars.web, horizontal, limits)
    if given.placed:
        yield from (*gap_checks(given, limits), *cover_checks(pier), *lap_checks(strip))
    yield from in_plane.thickness_checks(pier)


def _remedy(stated: bool) -> Text:
    if stated:
        return Text("Use more steel, a thicker or longer wall, or stronger concrete.")
    return Text("No permitted bars are enough: use a thicker or longer wall, or stronger concrete.")


def _floor_reports(plane: WallPlane) -> bool:
    """Whether the floor has failed already, for the moment that its slab asks of this wall."""
    elements = {each.member.id for each in plane.members}
    floors = (each.floor for each in (plane.loaded, plane.loaded.below) if each and each.floor)
    elements |= {plane.loaded.below.member.id} if plane.loaded.below else set()
    return any(
        check.kind == "wall_bending"
        and check.status == Status.FAIL
        and check.elements[0] in elements
        for floor in floors
        for check in floor.checks
    )


def _boundary(designed: DesignedPier, given: GivenWallBars) -> tuple[list[Check], Confined]:
    pier, bars = designed.pier, designed.bars
    try:
        rule = pier.code.walls.boundary_rule(pier.ductility) if pier.ductility else None
    except MissingRule as error:
        return [unjudged("boundary_element", boundary.TITLE, error.reason)], None
    if rule is None or (need := designed.need) is None:
        return [], None
    if not need.zone:
        return [need.check], None
    modelled = modelled_hoops(pier, need.zone) if given.placed else None
    hoops = modelled or boundary.hoops_for(pier, bars, rule, need.zone)
    checks = list(boundary.boundary_checks(pier, bars, rule, need, hoops))
    checks += [boundary.hoop_spacing_check(pier, bars, rule, hoops)] if modelled else []
    return checks, (hoops, need.zone)


def _earth_pressure(loaded: LoadedMember, plane: WallPlane) -> Iterator[Check]:
    """An outer wall that is mostly under the level zero probably holds the ground back."""
    member = loaded.member
    if member.bottom > -BURIED or member.top > -member.bottom or not loaded.floor:
        return
    reach, slab = plane.thickness / 2 + AT_EDGE, loaded.floor.floor.outline
    whole = shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(slab))))
    sides = (member.placement.to_local(*plane.at(0.0, side * reach)) for side in (-1, 1))
    if not all(shapely.contains_xy(whole, *xy) for xy in sides):
        yield Check(
            kind="earth_pressure",
            key="earth_pressure",
            title=Text("Earth pressure"),
            status=Status.CONDITIONAL,
            elements=(),
            note=EARTH,
            remedy=Text(
                "It seems to be a basement's outer wall. Design it for the pressure of the "
                "ground and of water as well."
            ),
        )


def _assumptions(loaded: LoadedMember, planes: list[WallPlane]) -> Iterator[Text]:
    yield from loaded.code.walls.assumptions
    yield Text("Walls are held from swaying at each floor, and carry no wind on their faces.")
    if loaded.sway and loaded.structure.earthquake:
        yield from filter(None, [loaded.structure.earthquake.wall_force_rule])
    if loaded.below is None or loaded.member.bottom < -BURIED:
        yield EARTH
    if any(len(plane.members) > 1 for plane in planes):
        yield Text("Walls in one plane that touch are checked as one, and share its verdict.")
    if any(junctions_of(pier) for plane in planes for pier in piers_of(plane)):
        yield Text("Walls that meet are taken as cast together, each a flange of the other.")
    yield from _of_given_bars(loaded.given)


def _of_given_bars(given: GivenCage | None) -> Iterator[Text]:
    if given and given.source == "modelled":
        yield Text(
            "Of a wall's modelled bars, these are not read, and must be as the drawings give them: "
            "the trimming bars of openings, cross-ties, the hoops round diagonal bars and the laps "
            "of horizontal bars. Starters that are not modelled are those of its footing."
        )
    elif given and any(each.count for each in given.bars):
        yield Text("Bars that a wall has by number are taken as spread evenly along its faces.")
