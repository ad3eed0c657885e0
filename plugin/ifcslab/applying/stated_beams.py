"""A stated section of beam, as a part of the building."""

from dataclasses import replace
from typing import Any

from ifcslab.settings.schema.callouts import BarCallout, each_diameter
from ifcslab.settings.schema.stated_beams import (
    BarEndSettings,
    BeamSectionSettings,
    BeamTendonSettings,
    ToppingSettings,
)
from slabengine.model import Concrete
from slabengine.model.member_design import GivenSet
from slabengine.model.stated_beams import BarEnds, BeamTendons, BeamTopping, StatedBeam

_AS_STATED = (
    "width", "depth", "wall", "bent_angle", "stirrup_lap", "mesh_wires", "axial", "moment", "shear",
    "torque", "torque_before", "equilibrium",
)  # fmt: skip


def stated_beam(
    entry: BeamSectionSettings, concrete: Concrete, cover: float, **place: Any
) -> StatedBeam:
    """A composite beam has the weaker of its two concretes."""
    cast, ends = entry.topping, entry.anchorage or BarEndSettings()
    if cast and cast.fc and cast.fc < concrete.fc:
        concrete = replace(concrete, fc=cast.fc)
    return StatedBeam(
        kind="section",
        concrete=concrete,
        cover=entry.cover or cover,
        stirrups=GivenSet(entry.stirrups.diameter, None, entry.stirrups.spacing, entry.legs),
        bars=each_diameter(entry.bars),
        opposite=each_diameter(entry.opposite),
        side=each_diameter(entry.side),
        bent=_set(entry.bent_bars),
        tendons=_tendons(entry.tendons) if entry.tendons else None,
        topping=_topping(cast, entry.joint_width) if cast else None,
        ends=BarEnds(ends.tension, ends.hooked, ends.compression, _set(ends.ties)),
        **{key: getattr(entry, key) for key in _AS_STATED},
        **place,
    )


def _tendons(own: BeamTendonSettings) -> BeamTendons:
    return BeamTendons(
        own.area, own.force, own.fsp, own.depth, own.bonded, own.full, own.in_transfer, own.fcp
    )


def _topping(cast: ToppingSettings, width: float) -> BeamTopping:
    connectors = _set(cast.connectors, cast.legs)
    return BeamTopping(cast.thickness, cast.contact_width or width, cast.rough, connectors)


def _set(bars: BarCallout | None, legs: int | None = None) -> GivenSet | None:
    return GivenSet(bars.diameter, bars.number, bars.spacing, legs) if bars else None
