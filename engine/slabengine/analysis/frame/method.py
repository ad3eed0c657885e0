"""The Equivalent Frame Method. Clauses are those of ACI 318-11 13.7."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from slabengine.analysis.choice.comparison import Limit
from slabengine.analysis.frame.members import SupportStiffness, slab_beam, support_stiffness
from slabengine.analysis.frame.simple import simple_frame
from slabengine.analysis.frame.solver import Cases, load_cases, solve
from slabengine.analysis.frame.stiffness import FrameMember
from slabengine.analysis.hand import limits as tests
from slabengine.analysis.hand.assembly import frame_actions
from slabengine.analysis.hand.forces import (
    FrameForces,
    FrameJoint,
    JointCase,
    JointForces,
    SpanForces,
    joints_of,
    slab_pressure,
)
from slabengine.analysis.hand.method import Analysis
from slabengine.analysis.hand.spans import LoadedSpan, loaded_spans
from slabengine.analysis.hand.statics import Diagram
from slabengine.analysis.hand.study import Study
from slabengine.codes.rules.methods import SimpleFrame
from slabengine.layout.parts import Frame
from slabengine.text import Text

TITLE = Text("Equivalent Frame Method")
OFF_GRID = 0.2  # beyond this a row of columns is no plane frame


def limits(study: Study) -> Iterator[Limit]:
    """13.7.2.1, and 13.7.7.5 for the shares of the strips."""
    yield tests.framed(study)
    yield tests.column_offset(study, "frame_offset", OFF_GRID)
    yield from tests.beam_stiffness(study)
    yield from simple_frame(study)[1]


def analyse(study: Study) -> Analysis:
    simple, _ = simple_frame(study)
    if simple:
        note = Text("Columns join the frames directly, as {clause} allows.", clause=simple.clause)
    else:
        note = Text(
            "Each frame stands on the equivalent columns of ACI 318, fixed at the floors above "
            "and below. Steel and masonry supports are pins."
        )
    return frame_actions(study, [_frame(study, each, simple) for each in study.frames], [note])


def _frame(study: Study, frame: Frame, simple: SimpleFrame | None) -> FrameForces:
    spans, joints = loaded_spans(study, frame), joints_of(frame)
    rigid = simple is not None and _has_capitals(study)
    members = [None if span.span.cantilever else slab_beam(span, rigid) for span in spans]
    supports = [_support(spans, joint, simple, rigid) for joint in joints]
    springs = [support.equivalent for support in supports]
    free = [span.between_centres for span in spans]
    cases = load_cases(study.code.loading.gravity, joints, len(spans), _pattern_share(spans))
    # Two more cases, dead alone and live alone, give the reactions.
    alone = np.repeat(np.eye(2)[:, None], len(spans), axis=1)
    diagrams = solve(members, free, joints, springs, np.concatenate([cases.factors, alone]))
    factored = [Diagram(moment[:-2], shear[:-2]) for moment, shear in diagrams]
    joint_forces = tuple(_joint(spans, joint, diagrams, cases) for joint in joints)
    span_forces = tuple(
        SpanForces.of_cases(span, diagram, cases.names, span.critical)
        for span, diagram in zip(spans, factored, strict=True)
    )
    span_details = tuple(map(_span_details, members, free, factored))
    details: dict[str, object] = {"supports": list(map(_support_details, joint_forces, supports))}
    return FrameForces(frame, span_forces, joint_forces, span_details, details)


def _has_capitals(study: Study) -> bool:
    return any(column.capital for column in study.floor.columns)


def _support(
    spans: Sequence[LoadedSpan], joint: FrameJoint, simple: SimpleFrame | None, rigid: bool
) -> SupportStiffness:
    """Between unlike spans, the mean of the equivalent columns that each would have."""
    bays = [spans[index] for index, _ in joint.ends if not spans[index].span.cantilever]
    unlike = {(b.span.beam is None, round(b.span.width, 2), b.slab.thickness): b for b in bays}
    each = [support_stiffness(bay, joint.support, rigid) for bay in unlike.values()]
    mean = SupportStiffness(*np.mean(each, axis=0).tolist())
    if simple is None:
        return mean
    return SupportStiffness(simple.column_factor * mean.below, simple.column_factor * mean.above)


def _pattern_share(spans: Sequence[LoadedSpan]) -> float | None:
    """13.7.6.2, by the span with the most live load for the weight of its slab."""
    loading = spans[0].study.code.loading
    loads = ((span.load.total - span.load.stem - span.load.on_beam)[:, -1] for span in spans)
    return max(loading.frame_pattern_share(dead, live) or 0.0 for dead, live in loads) or None


def _joint(
    spans: Sequence[LoadedSpan], joint: FrameJoint, diagrams: Sequence[Diagram], cases: Cases
) -> JointForces:
    """A stub of slab beyond a last support is part of the torsional member, and loads it alone."""
    shear, moment = np.zeros((2, len(cases.names) + 2))
    for index, end in joint.ends:
        sign, diagram = -1 if end else 1, diagrams[index]
        factors = np.concatenate([cases.factors[:, index], np.eye(2)])
        stub_force, stub_moment = spans[index].stubs[end] @ factors.T
        shear += sign * diagram.shear[:, -end] + stub_force
        moment -= sign * (diagram.moment[:, -end] + stub_moment)
    beside = [index for index, _ in joint.ends]
    pressure = cases.factors[:, beside].min(axis=1) @ slab_pressure(spans, joint)
    rows = np.column_stack([shear[:-2], moment[:-2], pressure])
    # Distant patterns differ little, and one with less shear and less moment cannot govern.
    same_way = rows[:, None, 1] * rows[None, :, 1] >= 0
    outdone = (rows[:, None, 0] < rows[None, :, 0]) & same_way
    outdone &= np.abs(rows[:, None, 1]) <= np.abs(rows[None, :, 1])
    kept = np.flatnonzero(~outdone.any(axis=1))
    return JointForces(
        joint.support,
        tuple(JointCase(cases.names[i], *rows[i].tolist()) for i in kept),
        shear[-2:],
        exterior=sum(not spans[index].span.cantilever for index in beside) == 1,
        disturbed=any(spans[index].disturbed for index in beside),
    )


def _span_details(member: FrameMember | None, free: Diagram, cases: Diagram) -> dict[str, object]:
    if member is None:
        return {}
    return {
        "Ksb_kNm": np.diag(member.stiffness).tolist(),
        "carry_over": [member.carry_over(end) for end in (0, 1)],
        "fixed_end_dead_kNm": member.fixed_end_moments(free.moment[0]).tolist(),
        "fixed_end_live_kNm": member.fixed_end_moments(free.moment[1]).tolist(),
        "centre_line_kNm": np.maximum(-cases.moment[:, [0, -1]].min(axis=0), 0.0).tolist(),
    }


def _support_details(joint: JointForces, stiffness: SupportStiffness) -> dict[str, object]:
    twists = math.isfinite(stiffness.torsional)
    return {
        "global_id": joint.support.id,
        "Kc_kNm": [stiffness.below, stiffness.above],
        "C_m4": stiffness.constant if twists else None,
        "Kt_kNm": stiffness.torsional if twists else None,
        "Kec_kNm": stiffness.equivalent,
        "Mu_kNm": max(abs(case.moment) for case in joint.cases),
    }
