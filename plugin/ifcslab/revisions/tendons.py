"""Changes to a floor's tendons, which are paired by where they lie."""

from collections.abc import Iterator, Sequence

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


def tendon_changes(
    old: FloorRecord, new: FloorRecord, alignment: Alignment, places: PlaceNames
) -> Iterator[ModelChange]:
    if old.method is None or new.method is None:  # one that was not analysed lists none
        return
    olds, news = [alignment.shape(_axis(t)) for t in old.tendons], list(map(_axis, new.tendons))
    for i, j in paired(_costs(old, new, olds, news), len(olds), len(news)):
        before, after = picked(old.tendons, i), picked(new.tendons, j)
        was, now = picked(olds, i), picked(news, j)
        tendon, axis = after or before, now or was
        assert tendon is not None and axis is not None
        if before and after and was and now:
            changes = list(_differences(before, after, was, now))
        elif after:
            changes = [Text("added, with strands: {count}", count=after.strands)]
        else:
            changes = [Text("removed, with strands: {count}", count=tendon.strands)]
        if changes:
            place, band = (
                places.name(axis.centroid.coords[0]),
                axis.buffer(tendon.width_m / 2 + MOVED, cap_style="flat"),
            )
            yield ModelChange(
                kind="tendon",
                text=Text(
                    "Tendon {name}, {place}: {changes}.",
                    name=tendon.id,
                    place=place,
                    changes=tuple(changes),
                ),
                elements=tendon.elements,
                points_m=shapely.get_coordinates(band).round(3).tolist(),
            )


def _costs(
    old: FloorRecord, new: FloorRecord, olds: Sequence[BaseGeometry], news: Sequence[BaseGeometry]
) -> list[tuple[float, int, int]]:
    """Of pairing an old tendon with a new one whose axis lies near its own."""
    return [
        (gap + abs(old.tendons[i].width_m - new.tendons[j].width_m), i, j)
        for i, axis in enumerate(olds)
        for j, gap in enumerate(shapely.hausdorff_distance(axis, news).tolist() if news else ())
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
    if (
        rise := float(np.abs(_heights(old)[:: -1 if turned else 1] - _heights(new)).max())
    ) > SAME_HEIGHT:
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
