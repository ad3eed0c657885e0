"""Changes to a floor's tendons, which are paired by where they lie."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.results import FloorRecord, quantity
from ifcslab.results.places import PlaceNames
from ifcslab.results.schema.tendons import TendonRecord
from ifcslab.revisions.alignment import Alignment
from ifcslab.revisions.pairing import paired, picked
from ifcslab.revisions.schema import ModelChange
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

SAME_GROUP, MOVED = 1.0, 0.05  # metres between two axes
SAME_HEIGHT = 3 * MM
SAME_FORCE = 0.02  # a strand's losses change a little with every other tendon


class _PlacedTendon(NamedTuple):
    record: TendonRecord
    axis: BaseGeometry  # in the axes of the new model


def tendon_changes(
    old: FloorRecord, new: FloorRecord, alignment: Alignment, places: PlaceNames
) -> Iterator[ModelChange]:
    if old.method is None or new.method is None:  # one that was not analysed lists none
        return
    olds = [_PlacedTendon(each, alignment.shape(_axis(each))) for each in old.tendons]
    news = [_PlacedTendon(each, _axis(each)) for each in new.tendons]
    for i, j in paired(_costs(olds, news), len(olds), len(news)):
        before, after = picked(olds, i), picked(news, j)
        if changes := tuple(_what_changed(before, after)):
            tendon = after or before
            assert tendon is not None
            yield _change(tendon, changes, places)


def _what_changed(before: _PlacedTendon | None, after: _PlacedTendon | None) -> Iterator[Text]:
    if before and after:
        yield from _differences(before.record, after.record, before.axis, after.axis)
    elif after:
        yield Text("added, with strands: {count}", count=after.record.strands)
    elif before:
        yield Text("removed, with strands: {count}", count=before.record.strands)


def _change(tendon: _PlacedTendon, changes: tuple[Text, ...], places: PlaceNames) -> ModelChange:
    record, axis = tendon
    place = places.name(axis.centroid.coords[0])
    band = axis.buffer(record.width_m / 2 + MOVED, cap_style="flat")
    return ModelChange(
        kind="tendon",
        text=Text(
            "Tendon {name}, {place}: {changes}.", name=record.id, place=place, changes=changes
        ),
        elements=record.elements,
        points_m=shapely.get_coordinates(band).round(3).tolist(),
    )


def _costs(
    olds: Sequence[_PlacedTendon], news: Sequence[_PlacedTendon]
) -> list[tuple[float, int, int]]:
    """Of pairing an old tendon with a new one whose axis lies near its own."""
    if not news:
        return []
    axes = [each.axis for each in news]
    return [
        (gap + abs(old.record.width_m - news[j].record.width_m), i, j)
        for i, old in enumerate(olds)
        for j, gap in enumerate(shapely.hausdorff_distance(old.axis, axes).tolist())
        if gap < SAME_GROUP
    ]


def _axis(tendon: TendonRecord) -> shapely.LineString:
    return shapely.LineString([tendon.start_m, tendon.end_m])


def _differences(
    old: TendonRecord, new: TendonRecord, was: BaseGeometry, now: BaseGeometry
) -> Iterator[Text]:
    if old.strands != new.strands:
        yield Text("strands from {old} to {new}", old=old.strands, new=new.strands)
    if (gap := was.hausdorff_distance(now)) > MOVED:
        yield Text("moved by {distance}", distance=Quantity(round(gap, 2), Dim.LENGTH))
    if abs(old.width_m - new.width_m) > MOVED:
        yield Text(
            "width from {old} to {new}",
            old=quantity(old.width_m, "m"),
            new=quantity(new.width_m, "m"),
        )
    turned = np.diff(was.coords, axis=0)[0] @ np.diff(now.coords, axis=0)[0] < 0
    heights = _heights(old)[::-1] if turned else _heights(old)
    if (rise := float(np.abs(heights - _heights(new)).max())) > SAME_HEIGHT:
        yield Text("heights changed by up to {rise}", rise=Quantity(round(rise, 3), Dim.SIZE))
    forces = [round(each.force_kN / each.strands, 1) for each in (old, new)]
    if abs(forces[1] - forces[0]) > SAME_FORCE * forces[0]:
        yield Text(
            "force of a strand from {old} to {new}",
            old=quantity(forces[0], "kN"),
            new=quantity(forces[1], "kN"),
        )
    if old.bonded != new.bonded:
        yield Text("bonded") if new.bonded else Text("unbonded")


def _heights(tendon: TendonRecord) -> np.ndarray:
    """Over the soffit at its start, at even shares of its length."""
    path = np.array(tendon.path_m)
    stations = np.linalg.norm(path[:, :2] - path[0, :2], axis=1)
    levels = path[:, 2] - path[0, 2] + tendon.heights_m[0][1]
    return np.asarray(np.interp(np.linspace(0, stations[-1], 201), stations, levels))
