"""A pier's bars as they are modelled: its curtains, the bars at its ends, and their hoops."""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from slabengine.analysis.arrays import Floats
from slabengine.checks.check import Check
from slabengine.codes.rules.members.base import size
from slabengine.codes.rules.walls import WebLimits
from slabengine.errors import CannotAnalyse
from slabengine.members import LoadedMember
from slabengine.members.sizing import BarCurtains, judged
from slabengine.model.bars import BarSize, bar_size
from slabengine.model.member_design import GivenCage
from slabengine.text import Text
from slabengine.units import MM, Dim
from slabengine.walls.bars import HORIZONTAL, PITCH, EndBars, GivenWallBars, given_bars
from slabengine.walls.piers import LoadedPier
from slabengine.walls.planes import walls_of

ONE_LEVEL = 30 * MM  # bars this near in level are lapped, and count once
OFF_MIDDLE = 1 / 8  # of the thickness: a bar farther from the middle lies at a face
SECOND_CURTAIN = 0.25  # of the bars, at each face of a wall with two curtains
DENSER = 1.15  # than the web, are the bars at an end
WEB = 0.2  # of a pier, each way from its middle: its bars there are surely the web's
CUTS = (0.25, 0.5, 0.75)  # of a pier, where its horizontal bars are counted
FROM_END = 0.5  # of a pier: from there on, every cut must meet horizontal bars
CUT_STEP = 0.5
PLACING = 10 * MM  # the tolerance on the place of a curtain
STATION, OFFSET, DIAMETER = range(3)  # the columns of a table of vertical bars
UNBARRED = Text(
    "Bars are modelled in the wall, but one of its piers has no vertical ones over a part of its "
    "height."
)


def bars_of_pier(loaded: LoadedMember, pier: LoadedPier) -> GivenWallBars:
    """Those that are modelled in it, or else those that are stated for its wall."""
    if not (loaded.given and loaded.given.source == "modelled"):
        return given_bars(loaded, pier.plane.thickness)
    upright = _uprights(pier)
    if not len(upright):
        raise CannotAnalyse(UNBARRED)
    curtains = _curtains(upright, pier.plane.thickness)
    web = min((_web(each, pier.length) for each in curtains), key=lambda mat: mat.area)
    web = web._replace(curtains=len(curtains))
    arm = min(float(np.median(np.abs(each[:, OFFSET]))) for each in curtains)
    cover = pier.plane.thickness / 2 - arm - HORIZONTAL - web.size.diameter / 2
    horizontal, gap = _horizontal(pier, len(curtains))
    half, aside = _weaker_half(upright), float(np.median(curtains[0][:, OFFSET]))
    return GivenWallBars(
        web,
        horizontal,
        round(max(cover, 0.0), 4),
        _ends(half, web, pier.length),
        _mirrored(half),
        (max(_widest(each[:, STATION], pier.length / 2) for each in curtains), gap),
        _to_mm(aside) if len(curtains) == 1 and abs(aside) > PLACING else 0.0,
    )


def gap_checks(given: GivenWallBars, limits: WebLimits) -> Iterator[Check]:
    """The web's steel goes by the mean spacing of modelled bars; this takes their widest."""
    spacings = limits.vertical_spacing, limits.horizontal_spacing
    for gap, widest in zip(given.gaps, spacings, strict=False):
        yield judged(
            "wall_steel:spacing",
            Text("Spacing of the web's bars"),
            gap,
            widest,
            Dim.SIZE,
            Text("Space the bars of the web closer."),
            clause=limits.clause,
            formula="s ≤ smax",
            values={"s": size(gap), "smax": size(widest)},
        )


def cover_checks(pier: LoadedPier) -> Iterator[Check]:
    """Of the modelled bars that lie nearest to a face, if it is too little."""
    upright, flat = _uprights(pier), _level_bars(pier)
    flat = flat[np.abs(flat[:, 2] - flat[:, 0]) > pier.length / 4]
    layers = [
        np.median(own[:, 0] * side + own[:, 1] / 2)
        for bars in (upright[:, [OFFSET, DIAMETER]], flat[:, [1, 5]])
        for side in (-1, 1)
        if len(own := bars[side * bars[:, 0] >= 0])
    ]
    cover = _to_mm(pier.plane.thickness / 2 - max(layers))
    least = pier.code.least_cover(pier.concrete, _usual(upright[:, DIAMETER]).diameter, False)
    if cover < least - PLACING:
        yield judged(
            "cover",
            Text("Cover of the wall's modelled bars"),
            least - PLACING,
            cover,
            Dim.SIZE,
            Text("Move the bars away from the face."),
            clause=pier.code.members.cite("cover"),
            formula="cc − Δ ≤ c",
            values={"cc": size(least), "Δ": size(PLACING), "c": size(cover)},
        )


def modelled_hoops(pier: LoadedPier, zone: float) -> BarCurtains | None:
    """Of the worse end, by the legs across the wall in the inner half of its confined zone.

    None if the wall has no modelled horizontal bars, so that its hoops are designed with them.
    """
    flat = _level_bars(pier)
    if not len(flat):
        return None
    legs = flat[np.abs(flat[:, 3] - flat[:, 1]) > pier.plane.thickness / 3]
    legs = legs[np.abs(legs[:, 2] - legs[:, 0]) < np.abs(legs[:, 3] - legs[:, 1])]
    found = []
    for side in (-1, 1):
        inward = pier.length / 2 - side * legs[:, 0]
        own = legs[(inward > zone / 2) & (inward < pier.length / 2 + MM)]
        enclosed = len(own) and (pier.length / 2 - side * own[:, 0]).max() > zone - PITCH / 2
        levels = _levels(own[:, 4]) if enclosed else np.empty(0)
        diameter = own[:, 5].min() if len(own) else flat[:, 5].min()
        widest = _widest_level(pier, levels, side * (pier.length / 2 - MM))
        found.append(BarCurtains(bar_size(float(diameter)), widest))
    return min(found, key=lambda hoops: hoops.area)


def cages_of(pier: LoadedPier) -> Iterator[tuple[LoadedMember, GivenCage]]:
    for each in pier.plane.members:
        if each.given and each.given.source == "modelled":
            yield each, each.given


def in_pier(pier: LoadedPier, loaded: LoadedMember, points: Floats) -> Floats:
    """Points in a member's axes, as stations from the pier's middle and offsets."""
    plane = pier.plane
    world = np.column_stack(loaded.member.placement.to_world(*points.T))
    return np.asarray(
        (world - plane.at(pier.middle)) @ np.column_stack([plane.along, plane.across])
    )


def _uprights(pier: LoadedPier) -> Floats:
    """Its vertical bars, by station."""
    tables = [(each, np.reshape(cage.positions, (-1, 3))) for each, cage in cages_of(pier)]
    rows = [np.column_stack([in_pier(pier, each, own[:, :2]), own[:, 2]]) for each, own in tables]
    bars = np.unique(np.vstack(rows).round(4), axis=0)
    inside = np.abs(bars[:, :2]) < (pier.length / 2, pier.plane.thickness / 2)
    return np.asarray(bars[inside.all(axis=1)])


def _curtains(bars: Floats, thickness: float) -> list[Floats]:
    faces = [bars[side * bars[:, OFFSET] > OFF_MIDDLE * thickness] for side in (-1, 1)]
    if min(map(len, faces)) >= SECOND_CURTAIN * len(bars):
        return faces
    return [bars[np.diff(bars[:, STATION], prepend=-np.inf) > ONE_LEVEL]]


def _areas(diameters: Floats) -> Floats:
    return np.array([bar_size(each).area for each in diameters.tolist()])


def _usual(diameters: Floats) -> BarSize:
    return bar_size(Counter(sorted(diameters.tolist())).most_common(1)[0][0])


def _web(curtain: Floats, length: float) -> BarCurtains:
    """Its usual bar, at the spacing that gives the mean steel of the middle of a curtain."""
    stations = curtain[:, STATION]
    first = max(int(np.searchsorted(stations, -WEB * length, "right")) - 1, 0)
    middle = curtain[first : int(np.searchsorted(stations, WEB * length)) + 1]
    pitch = np.ptp(middle[:, STATION]) / (len(middle) - 1) if len(middle) > 1 else length
    bar = _usual(middle[:, DIAMETER])
    pitch = max(pitch, ONE_LEVEL) if np.ptp(stations) > ONE_LEVEL else length
    return BarCurtains(bar, _to_mm(pitch * bar.area / _areas(middle[:, DIAMETER]).mean()))


def _to_mm(spacing: float) -> float:
    return round(float(spacing), 3)


def _weaker_half(bars: Floats) -> Floats:
    """With stations that grow towards its end. A bar at the middle is in both halves."""
    halves = [bars[side * bars[:, STATION] > -MM] * (side, 1, 1) for side in (-1, 1)]
    return np.asarray(min(halves, key=lambda x: (x[:, STATION] @ _areas(x[:, DIAMETER])).round(9)))


def _rows(half: Floats) -> list[tuple[float, float]]:
    """The station and area of each row across the wall, from the end inwards."""
    stations, rows = np.unique(half[:, STATION].round(3), return_inverse=True)
    areas = np.bincount(rows, _areas(half[:, DIAMETER]))
    return list(zip(stations.tolist(), areas.tolist(), strict=True))[::-1]


def _mirrored(half: Floats) -> tuple[tuple[float, float], ...]:
    """The strength of a pier is that of a symmetric one, with its weaker half at both ends."""
    rows = _rows(half) or [(0.0, MM**2)]
    return tuple((side * x, area / (1 + (x < MM))) for x, area in rows for side in (-1, 1))


def _ends(half: Floats, web: BarCurtains, length: float) -> EndBars | None:
    """The bars at its end that are thicker, or lie closer, than the web's."""
    order = half[np.argsort(-half[:, STATION], kind="stable")]
    stations, count = order[:, STATION], 0
    while count + web.curtains < len(order):
        gap = max(stations[count] - stations[count + web.curtains], MM)
        if web.curtains * bar_size(order[count, DIAMETER]).area / gap < DENSER * web.area:
            break
        count += 1
    rows = min(count // web.curtains, math.floor(length / 2 / PITCH))
    return EndBars(_usual(order[:count, DIAMETER]), rows, web.curtains) if rows > 1 else None


def _widest(stations: Floats, half: float) -> float:
    return _to_mm(np.diff(stations, prepend=-half, append=half).max())


def _level_bars(pier: LoadedPier) -> Floats:
    """By row: the station and offset of both ends, the level and the diameter."""
    tables = [np.empty((0, 6))]
    for loaded, cage in cages_of(pier):
        rows = np.reshape([(*b.start, *b.end, b.level, b.diameter) for b in cage.flat], (-1, 6))
        ends = (in_pier(pier, loaded, rows[:, each]) for each in (slice(0, 2), slice(2, 4)))
        tables.append(np.column_stack([*ends, rows[:, 4:]]))
    flat = np.vstack(tables)
    return np.asarray(flat[np.abs(flat[:, [1, 3]]).max(axis=1) < pier.plane.thickness / 2])


def _levels(heights: Floats) -> Floats:
    levels = np.sort(heights)
    return np.asarray(levels[np.diff(levels, prepend=-np.inf) > ONE_LEVEL])


def _widest_level(pier: LoadedPier, levels: Floats, station: float = 0.0) -> float:
    """The widest gap between its foot and the soffit over it, or a gable's top at a station."""
    cages = list(cages_of(pier))
    foot = max(each.member.bottom for each, _ in cages)
    soffit = min(each.member.top - cage.floor_depth for each, cage in cages)
    panels, at = walls_of(pier.plane.loaded.structure).panels, pier.plane.at(pier.middle + station)
    tops = (float(x.top_at([at])[0]) for each, _ in cages for x in panels[each.member.id])
    soffit = min([soffit, *(top for top in tops if top > foot)])
    within = levels[(levels > foot) & (levels < soffit)]
    return _to_mm(np.diff(within, prepend=foot, append=soffit).max())


def _horizontal(pier: LoadedPier, curtains: int) -> tuple[BarCurtains | None, float]:
    """Those of the weakest face at the weakest cut, with the widest gap anywhere along it."""
    flat = _level_bars(pier)
    if not len(flat):
        return None, 0.0
    low, high = np.sort(flat[:, [0, 2]], axis=1).T
    faces = [side * flat[:, 1] > 0 for side in (-1, 1)] if curtains == 2 else [low <= high]

    def crossing(stations: Floats) -> list[tuple[Floats, float]]:
        return [(flat[face & (low < at) & (high >= at)], at) for at in stations for face in faces]

    counted = crossing((np.array(CUTS) - 0.5) * pier.length)
    mats = (_level_mat(pier, own, flat)._replace(curtains=curtains) for own, _ in counted)
    reach = max(pier.length / 2 - FROM_END, 0.0)
    every = counted + crossing(np.linspace(-reach, reach, math.ceil(2 * reach / CUT_STEP) + 1))
    gaps = (_widest_level(pier, _levels(own[:, 4]), at) for own, at in every)
    return min(mats, key=lambda mat: mat.area), max(gaps)


def _level_mat(pier: LoadedPier, own: Floats, flat: Floats) -> BarCurtains:
    """The usual bar of those at one cut and face, at the spacing that gives their steel."""
    levels, bar = _levels(own[:, 4]), _usual((own if len(own) else flat)[:, 5])
    pitch = np.ptp(levels) / (len(levels) - 1) if len(levels) > 1 else _widest_level(pier, levels)
    share = bar.area / _areas(own[:, 5]).mean() if len(own) else 1.0
    return BarCurtains(bar, _to_mm(pitch * share))
