"""The slab's effective width and cracked stiffness, for the engineer's lateral model."""

from dataclasses import replace

from slabengine.analysis.actions import Actions
from slabengine.analysis.sections import slab_inertia
from slabengine.codes.code import Code
from slabengine.codes.rules.methods import LateralBeam, SimpleFrame, SlabBay
from slabengine.layout.parts import Layout, Span
from slabengine.model import Column, Direction, Floor, SlabRegion
from slabengine.model.geometry import to_plan
from slabengine.text import Text


def with_lateral_beams(actions: Actions, floor: Floor, layout: Layout, code: Code) -> Actions:
    """Adds ``lateral_beams`` to the details of each frame, where the code gives them.

    It has an entry for each bay: ``None`` for one that has a beam, does not join two columns, or
    lies in a building outside the limits of the code's width.
    """
    finder = _LateralBeams(actions, floor, layout, code)
    beams = {
        frame.id: [finder.entry(bay, frame.direction) for bay in frame.bays]
        for frame in layout.frames
    }
    if finder.notes:
        actions = replace(actions, assumptions=(*actions.assumptions, *finder.notes))
    if not any(any(bays) for bays in beams.values()):
        return actions
    frames = (
        replace(frame, details={**frame.details, "lateral_beams": beams[frame.frame]})
        for frame in actions.frames
    )
    return replace(actions, frames=tuple(frames))


class _LateralBeams:
    """The equivalent beams of one floor. ``notes`` say why some are not given."""

    def __init__(self, actions: Actions, floor: Floor, layout: Layout, code: Code) -> None:
        self.actions, self.floor, self.layout, self.code = actions, floor, layout, code
        self.notes: dict[Text, None] = {}
        self._broken: dict[SimpleFrame, list[Text]] = {}

    def entry(self, span: Span, direction: Direction) -> dict[str, object] | None:
        region = self.floor.region_at(to_plan(direction, sum(span.stations) / 2, span.offset))
        beam = _lateral_beam(self.floor, self.code, span, region)
        if beam is None:
            return None
        if beam.conditions and (reasons := self._broken_limits(beam.conditions)):
            self.notes[_outside_limits(beam, reasons[0])] = None
            return None
        return _details(beam, slab_inertia(region, direction))

    def _broken_limits(self, conditions: SimpleFrame) -> list[Text]:
        if conditions not in self._broken:
            from slabengine.analysis.frame.simple import frame_limits
            from slabengine.analysis.hand.study import Study

            study = Study(self.floor, self.layout, self.code, self.actions)
            limits = frame_limits(study, conditions, capitals=True)
            self._broken[conditions] = [limit.statement for limit in limits if not limit.met]
        return self._broken[conditions]


def _outside_limits(beam: LateralBeam, reason: Text) -> Text:
    return Text(
        "The equivalent beams of {clause} are not given, since a limit is not met: {reason}",
        clause=beam.clause,
        reason=reason,
    )


def _lateral_beam(floor: Floor, code: Code, span: Span, region: SlabRegion) -> LateralBeam | None:
    """By the smaller of the two columns."""
    supports = [end for end in (span.start, span.end) if end]
    columns = [end.member for end in supports if isinstance(end.member, Column)]
    if span.beam or len(columns) < 2:
        return None
    c1 = min(end.faces[1] - end.faces[0] for end in supports)
    c2 = min(column.bearing.area for column in columns) / c1
    bay = SlabBay(
        c1, c2, span.length, span.width, region.thickness,
        at_edge=None in span.neighbours,
        capitals=all(column.capital for column in columns),
        prestressed=floor.prestress is not None,
    )  # fmt: skip
    return code.methods.lateral_beam(bay)


def _details(beam: LateralBeam, inertia: float) -> dict[str, object]:
    """``inertia`` is the slab's, per width."""
    gross = float(beam.width * inertia)
    return {
        "effective_width_m": float(beam.width),
        "Ig_m4": gross,
        "beta_cr": beam.cracking,
        "Ieq_m4": gross * beam.cracking if beam.cracking else None,
        "clause": beam.clause,
    }
