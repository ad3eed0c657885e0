"""A sloping slab's plan with its bars, as the outputs show it."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from slabengine.codes.code import Code
from slabengine.codes.rules.bars import Bond
from slabengine.model import XY
from slabengine.model.member_design import MemberBars, MemberDesign
from slabengine.model.sloping import SlopingSlab
from slabengine.sloping.demands import SlabDemands
from slabengine.sloping.mats import BarMat, SlabLayer
from slabengine.text import Text
from slabengine.units import MM, Dim, Quantity

LAP_STEP = 50 * MM
SHOWN_AT = {"bottom": 0.35, "top": 0.65}  # where one bar of a mat is drawn, across the slab
NOTES = (
    Text("The last size is the thickness square to the soffit: of a flight, its waist."),
    Text(
        "One bar of each mat is drawn. Mats cover the whole slab, run on through flights and "
        "landings, and are anchored in the supports."
    ),
    Text(
        "At a fold, do not bend bars round the inside corner: cross them, and anchor each at the "
        "far face."
    ),
    Text("Where the slab is cast with a support, repeat its bottom bars at the top there."),
)


def slab_design(
    slab: SlopingSlab, demands: SlabDemands, mats: Mapping[SlabLayer, BarMat], code: Code
) -> MemberDesign:
    to_local: Any = slab.placement.to_local  # it works on arrays too
    outline = shapely.transform(slab.outline, to_local, interleaved=False)
    left, bottom, right, top = outline.bounds
    bars = tuple(
        MemberBars(
            face,
            mat.size,
            spacing=mat.spacing,
            paths=_one_bar(outline, axis, SHOWN_AT[face]),
            where=_direction(slab, axis),
            lap=_lap(mat, code),
        )
        for (face, axis), mat in mats.items()
    )
    thickest = max(mat.size.diameter for mat in mats.values())
    return MemberDesign(
        outline,
        bars,
        source="stated" if any(mat.stated for mat in mats.values()) else "designed",
        size=(right - left, top - bottom, slab.thickness),
        cover=max(slab.cover, code.least_cover(slab.concrete, thickest, False)),
        facts=tuple(_facts(slab, demands)),
        notes=NOTES,
    )


def _facts(slab: SlopingSlab, demands: SlabDemands) -> Iterator[tuple[Text, Quantity | str]]:
    yield Text("Slope"), f"{math.degrees(math.atan(math.hypot(*slab.slope))):.1f}°"
    if demands.sags:
        yield Text("Span"), Quantity(max(sag.span for sag in demands.sags), Dim.LENGTH)
    yield Text("Finishes"), Quantity(slab.finishes, Dim.PRESSURE)
    yield Text("Live load"), Quantity(slab.live, Dim.PRESSURE)


def _direction(slab: SlopingSlab, axis: int) -> Text:
    """By the slope, if the slab rises along only one of its axes."""
    cos, sin = math.cos(slab.placement.angle), math.sin(slab.placement.angle)
    rises = np.array([facet.slope for facet in slab.facets]) @ [[cos, -sin], [sin, cos]]
    along = np.abs(rises).max(axis=0) > 0.05
    if along.sum() != 1:
        return Text("along y") if axis else Text("along x")
    return Text("along the slope") if along[axis] else Text("across the slope")


def _one_bar(outline: BaseGeometry, axis: int, share: float) -> tuple[tuple[XY, ...], ...]:
    ends = np.reshape(outline.bounds, (2, 2))
    ends[:, 1 - axis] = np.interp(share, (0, 1), ends[:, 1 - axis])
    lines = shapely.get_parts(shapely.LineString(ends) & outline)
    return tuple(tuple((x, y) for x, y in line.coords) for line in lines if line.length)


def _lap(mat: BarMat, code: Code) -> float:
    section, concrete = mat.section, mat.section.concrete
    bond = Bond(
        mat.size.diameter,
        section.steel.fy,
        concrete.fc,
        section.height - section.depth,
        mat.spacing,
        below=section.depth if section.face == "top" else 0.0,
        lightweight=concrete.lightweight_factor,
    )
    return math.ceil(float(code.bars.lap_length(bond)) / LAP_STEP - 1e-6) * LAP_STEP
