"""A wall's designed piers in the shape that the outputs show."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from slabengine.members import LoadedMember
from slabengine.members.plain import JOINTS
from slabengine.members.sizing import BarCurtains, bond_of, built_length
from slabengine.model import XY
from slabengine.model.bars import BarSize
from slabengine.model.member_design import InteractionDiagram, MemberBars, MemberDesign
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity
from slabengine.walls.bars import HORIZONTAL, PITCH, in_plane, sizes_for
from slabengine.walls.design import DesignedPier
from slabengine.walls.junctions import junctions_of
from slabengine.walls.piers import LoadedPier, piers_of
from slabengine.walls.planes import WallPlane

MOST_POINTS = 20
UNTIED = 0.01  # a greater ratio of vertical bars needs ties
END_TIES = 200 * MM
FACES = {1: Text("in the middle"), 2: Text("each face")}
PLAIN = Text("Plain concrete. Dowels hold the slab on the wall, and let it turn.")
Confined = tuple[BarCurtains, float] | None  # hoops, and the length at each end that has them


def wall_design(
    loaded: LoadedMember,
    piers: Sequence[tuple[DesignedPier, Confined]],
    others: Sequence[MemberBars],
) -> MemberDesign:
    """Of the whole straight walls that a member is a part of, with the bars of their openings."""
    designs = [designed for designed, _ in piers]
    outline = shapely.union_all([_outline(loaded, each.pier) for each in designs], grid_size=MM)
    bars = [bars for designed, hoops in piers for bars in _bars(loaded, designed, hoops)]
    governing = max(designs, key=lambda each: round(each.ratio, 6))
    planes = dict.fromkeys(each.pier.plane for each in designs)
    facts = (
        (Text("Clear height"), Quantity(governing.pier.clear, Dim.LENGTH)),
        (Text("Piers"), str(len(designs))),
    )
    return MemberDesign(
        outline,
        (*_merged(bars), *_at_openings(others)),
        (_diagram(governing),),
        loaded.given.source if loaded.given else "designed",
        (round(sum(plane.length for plane in planes), 3), round(governing.pier.plane.thickness, 3)),
        round(governing.bars.cover, 3),
        facts,
        tuple(dict.fromkeys(note for each in piers for note in _notes(*each))),
    )


def plain_design(
    loaded: LoadedMember, planes: Sequence[WallPlane], others: Sequence[MemberBars]
) -> MemberDesign:
    piers = (pier for plane in planes for pier in piers_of(plane))
    return MemberDesign(
        shapely.union_all([_outline(loaded, pier) for pier in piers], grid_size=MM),
        _at_openings(others),
        size=(round(sum(plane.length for plane in planes), 3), round(planes[0].thickness, 3)),
        notes=(PLAIN, JOINTS, *_opening_notes(planes)),
    )


def _at_openings(bars: Sequence[MemberBars]) -> tuple[MemberBars, ...]:
    return tuple(_merged(sorted(bars, key=lambda each: each.role == "trim")))


def _opening_notes(planes: Sequence[WallPlane]) -> Iterator[Text]:
    if any(plane.openings for plane in planes):
        yield Text(
            "Run the trimming bars equally past the corners of each opening ({clause}).",
            clause=planes[0].loaded.code.walls.cite("openings"),
        )


def _placed(loaded: LoadedMember, designed: DesignedPier, places: Sequence[XY]) -> tuple[XY, ...]:
    """Places along and across a pier, from its middle, in the member's axes."""
    pier, to_local = designed.pier, loaded.member.placement.to_local
    points = (to_local(*pier.plane.at(pier.middle + x, y).tolist()) for x, y in places)
    return tuple((round(x, 4), round(y, 4)) for x, y in points)


def _loop(first: float, last: float, half: float) -> list[XY]:
    return [(first, -half), (last, -half), (last, half), (first, half), (first, -half)]


def _outline(loaded: LoadedMember, pier: LoadedPier) -> shapely.Polygon:
    corners = pier.corners(pier.plane.thickness).tolist()
    return shapely.Polygon(np.round([loaded.member.placement.to_local(*xy) for xy in corners], 4))


def _lap(designed: DesignedPier, size: BarSize, spacing: float) -> float:
    pier = designed.pier
    bond = bond_of(size, pier.concrete, pier.steel, designed.bars.cover + HORIZONTAL, spacing)
    return built_length(float(pier.code.bars.lap_length(bond)))


def _bars(loaded: LoadedMember, designed: DesignedPier, confined: Confined) -> Iterator[MemberBars]:
    pier, bars, mat = designed.pier, designed.bars, designed.horizontal
    offsets = [offset for offset, _ in bars.across(pier.plane.thickness)]
    web, stations = bars.web, bars.web_stations(pier.length)
    points = _placed(loaded, designed, [(x, y) for x in stations for y in offsets])
    where, lap = FACES[web.curtains], _lap(designed, web.size, web.spacing)
    yield MemberBars(
        "vertical", web.size, None, round(web.spacing, 3), points, where=where, lap=lap
    )
    edge, face = (
        pier.length / 2 - bars.cover,
        pier.plane.thickness / 2 - bars.cover - HORIZONTAL / 2,
    )
    path = _loop(-edge, edge, face) if web.curtains == 2 else [(-edge, 0.0), (edge, 0.0)]
    paths = (_placed(loaded, designed, path),)
    yield MemberBars("horizontal", mat.size, None, round(mat.spacing, 3), paths=paths, where=where)
    if ends := bars.ends:
        places = [
            (s * x, y) for s in (-1, 1) for x in bars.end_stations(pier.length) for y in offsets
        ]
        yield MemberBars(
            "boundary",
            ends.size,
            ends.rows * ends.curtains,
            points=_placed(loaded, designed, places),
            zone=round(bars.end_zone, 2),
            lap=_lap(designed, ends.size, PITCH),
        )
    if web.curtains == 2 and (ends or confined):
        yield _end_ties(loaded, designed, confined, (edge, face))


def _end_ties(
    loaded: LoadedMember, designed: DesignedPier, confined: Confined, corner: XY
) -> MemberBars:
    """From the `corner` of the horizontal bars inwards, at each end."""
    tie = BarCurtains(sizes_for(loaded, HORIZONTAL, HORIZONTAL)[0], END_TIES)
    (hoops, zone), (edge, face) = confined or (tie, 0.0), corner
    zone = max(zone, designed.bars.end_zone)
    loops = (_loop(s * edge, s * (designed.pier.length / 2 - zone), face) for s in (-1, 1))
    paths = tuple(_placed(loaded, designed, loop) for loop in loops)
    return MemberBars("tie", hoops.size, None, hoops.spacing, paths=paths, zone=round(zone, 2))


def _merged(bars: Sequence[MemberBars]) -> list[MemberBars]:
    """Equal bars of several piers as one entry."""
    merged: dict[MemberBars, MemberBars] = {}
    for each in bars:
        kind = replace(each, points=(), paths=(), shapes=())
        so_far = merged.get(kind, kind)
        merged[kind] = replace(
            kind,
            points=so_far.points + each.points,
            paths=so_far.paths + each.paths,
            shapes=so_far.shapes + each.shapes,
        )
    return list(merged.values())


def _diagram(designed: DesignedPier) -> InteractionDiagram:
    forces, strength = designed.pier.forces, in_plane(designed.pier, designed.bars)
    order = np.argsort(-strength.radial(forces.axial, forces.moment).ratio.round(9), kind="stable")
    rows = np.column_stack([forces.moment, forces.axial])[order].round(2).tolist()
    return InteractionDiagram(
        Text(
            "In the plane of the pier of {length}",
            length=Quantity(designed.pier.length, Dim.LENGTH),
        ),
        strength.curve(),
        tuple(dict.fromkeys((moment, force) for moment, force in rows))[:MOST_POINTS],
        strength.curve(nominal=True),
    )


def _notes(designed: DesignedPier, confined: Confined) -> Iterator[Text]:
    pier = designed.pier
    yield Text("Horizontal bars end in hooks or U-bars round the last vertical bars.")
    if junctions_of(pier):
        yield Text("Where walls meet, anchor the horizontal bars of each at the other's far face.")
    if designed.bars.web.area > UNTIED * pier.plane.thickness:
        yield Text("The vertical bars exceed 1 % of the section: hold them with cross-ties.")
    yield from _opening_notes([pier.plane])
    if pier.sway:
        yield Text("Clean the construction joints, and roughen them to 6 mm.")
    if confined:
        yield Text(
            "Tie every row of bars in the boundary elements, and run their hoops 300 mm into "
            "the foundation."
        )
