"""The bars along the sides of a wall's openings."""

from collections.abc import Iterator

from slabengine.members import LoadedMember
from slabengine.members.sizing import bond_of, built_length, sizes_between
from slabengine.model import XY
from slabengine.model.member_design import MemberBars
from slabengine.text import Text
from slabengine.units import MM
from slabengine.walls.bars import HORIZONTAL, PITCH, fits_two, given_bars
from slabengine.walls.legs import NEAR
from slabengine.walls.planes import WallPlane

PAST_CORNER = 600 * MM  # at the least


def trimming_bars(loaded: LoadedMember, plane: WallPlane) -> Iterator[MemberBars]:
    """At the jambs, and at each head and sill that has wall beyond it. They add to the wall's own
    bars, between whose rows they lie, and count in no strength."""
    if not plane.openings:
        return
    member, code, cover = loaded.member, loaded.code, given_bars(loaded, plane.thickness).cover
    count, diameter = code.walls.opening_bars
    like = loaded.floor.floor.bar if loaded.floor else code.practice.defaults.bar
    size = sizes_between(code, like, diameter + 0.5 * MM, diameter)[0]
    bond = bond_of(size, member.concrete, loaded.steel, cover + HORIZONTAL, PITCH / 2)
    past = max(float(code.bars.tension_length(bond)), PAST_CORNER)
    inset = cover + HORIZONTAL + size.diameter / 2
    face = plane.thickness / 2 - inset
    offsets = (-face, face) if fits_two(plane.thickness, cover) else (0.0,)
    places = [
        (inset + (i // len(offsets) + 0.5) * PITCH, offsets[i % len(offsets)]) for i in range(count)
    ]
    for first, last, low, high in plane.openings:
        points = _at_jambs(loaded, plane, (first, last), places)
        length, where = built_length(high - low + 2 * past), Text("at each jamb of an opening")
        yield MemberBars("trim", size, count, points=points, where=where, length=length)
        length = built_length(last - first + 2 * past)
        if high < member.top - NEAR:
            yield MemberBars("trim", size, count, where=Text("over an opening"), length=length)
        if low > member.bottom + NEAR:
            yield MemberBars("trim", size, count, where=Text("under an opening"), length=length)


def _at_jambs(loaded: LoadedMember, plane: WallPlane, ends: XY, places: list[XY]) -> tuple[XY, ...]:
    """Places that are measured from a jamb into the wall, at both, in the member's axes."""
    jambs = [(at + side * x, y) for at, side in zip(ends, (-1, 1), strict=True) for x, y in places]
    local = (loaded.member.placement.to_local(*plane.at(x, y).tolist()) for x, y in jambs)
    return tuple((round(x, 4), round(y, 4)) for x, y in local)
