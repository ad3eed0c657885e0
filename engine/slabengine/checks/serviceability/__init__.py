"""Deflection and cracking under service loads, always from the plate model."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import shapely

from slabengine.analysis.actions import Floats
from slabengine.analysis.plate import analyse
from slabengine.analysis.plate.linework import nearest_shapes
from slabengine.checks.analysed_floor import AnalysedFloor, Findings
from slabengine.checks.check import Check, Status
from slabengine.checks.checklist import Checklist, CheckTopic
from slabengine.checks.members.thickness import panel_thickness_checks
from slabengine.checks.serviceability.beam_cracks import beam_crack_checks
from slabengine.checks.serviceability.beams import beam_checks, sagging_beams
from slabengine.checks.serviceability.cracked import SlabCuts
from slabengine.checks.serviceability.cracking import crack_checks, stress_checks
from slabengine.checks.serviceability.excuses import ThicknessTableScope
from slabengine.checks.serviceability.panels import TITLE, PanelDeflections
from slabengine.checks.serviceability.stages import Deflected, deflect
from slabengine.checks.serviceability.uncracked import uncracked
from slabengine.checks.wings import in_every_grid, in_wings
from slabengine.errors import MissingRule
from slabengine.layout.turning import turned
from slabengine.model import Serviceability
from slabengine.text import Text
from slabengine.units import Dim, Quantity

__all__ = ["check_serviceability", "hopeless_deflections"]

# Ratios that no bars can undo: of the least thickness, and of the deflection without cracks.
FAR_TOO_THIN, HOPELESS_SAG = 1.25, 2.0


def check_serviceability(subject: AnalysedFloor) -> Findings:
    """Deflection of every panel and concrete beam, crack control, and stresses where asked for."""
    if subject.floor.prestress:
        return Findings((_prestressed(subject),))
    if subject.plate.model is None:  # the actions of a finished result, which keep no model
        subject = replace(subject, plate=analyse(subject.floor, subject.layout, subject.code))
    checks, slabs, long_term = Checklist(), subject.floor.slab_ids, None
    with checks.attempt(CheckTopic("deflection", TITLE, slabs)):
        deflected = deflect(subject)
        checks += _deflection_checks(subject, deflected)
        long_term = _long_term(subject, deflected, checks)
    with checks.attempt(CheckTopic("crack_control", Text("Control of cracks"), slabs)):
        checks += in_every_grid(subject, lambda grid: crack_checks(grid, SlabCuts(grid)))
        checks += beam_crack_checks(subject)
    use = subject.floor.service
    notes = [_use(use)]
    with suppress(MissingRule):  # the deflection checks name it
        notes.append(subject.code.service.ageing_note(use))
    notes += subject.code.service.assumptions
    if clause := subject.code.service.stress_clause:
        with checks.attempt(
            CheckTopic("service_stress", Text("Stress in the bars in service"), slabs)
        ):
            checks += in_every_grid(subject, lambda g: stress_checks(g, SlabCuts(g), clause))
        notes.append(
            Text(
                "During construction the slab carries its weight and {load}, at its full "
                "strength. Shores from floors above, and striking early, are not checked.",
                load=Quantity(subject.floor.service.construction_load, Dim.PRESSURE),
            )
        )
    return Findings(tuple(checks), tuple(notes), long_term)


def hopeless_deflections(subject: AnalysedFloor) -> tuple[Check, ...]:
    """Those of panels that fail whatever their bars, found before any are designed."""
    with suppress(Exception):  # the whole check meets the same error, and reports it
        minima = () if subject.floor.prestress else panel_thickness_checks(subject)
        if thin := _failing_panels(minima, FAR_TOO_THIN):
            sagging = _failing_panels(_deflection_checks(subject, uncracked(subject)), HOPELESS_SAG)
            return tuple(check for panel, check in sagging.items() if panel in thin)
    return ()


def _failing_panels(checks: Iterable[Check], ratio: float) -> dict[str, Check]:
    failing = (c for c in checks if c.status == Status.FAIL and "panel" in c.details)
    return {check.details["panel"]: check for check in failing if (check.ratio or 0.0) >= ratio}


def _deflection_checks(subject: AnalysedFloor, deflected: Deflected) -> list[Check]:
    surface = deflected.surface
    beams = sagging_beams(subject, surface)
    of_beams = list(beam_checks(subject, beams, ThicknessTableScope(subject)))
    judged = list(zip(beams, of_beams, strict=True))

    def of_wing(wing: AnalysedFloor) -> Iterator[Check]:
        angle = wing.floor.placement.angle - subject.floor.placement.angle
        seen = [(b._replace(actions=turned(b.actions, angle)), check) for b, check in judged]
        return PanelDeflections(wing, surface.turned(angle), seen).checks()

    panels = PanelDeflections(subject, surface, judged)
    checks = [*panels.checks(), *in_wings(subject, of_wing), *of_beams]
    if deflected.settled:
        return checks
    note = Text("The cracked plate did not come to rest, so this deflection may be larger.")
    return [
        check
        if check.status == Status.FAIL
        else replace(check, status=Status.NOT_CHECKED, note=note)
        for check in checks
    ]


def _long_term(
    subject: AnalysedFloor, deflected: Deflected, checks: Sequence[Check]
) -> Floats | None:
    """The total deflection at each node, with the λ of the nearest panel."""
    panels = [check for check in checks if "panel" in check.details and check.values]
    if not panels or subject.plate.plate is None:
        return None
    index = shapely.STRtree(np.array([check.shape for check in panels], dtype=object))
    nearest = nearest_shapes(index, subject.plate.plate.nodes)
    factors = np.array([check.values["λ"].value for check in panels])
    immediate = (
        deflected.sustained if subject.code.service.under_sustained_load else deflected.total
    )
    return np.asarray(immediate + factors[nearest] * deflected.sustained)


def _use(use: Serviceability) -> Text:
    share = round(100 * use.sustained_live_share)
    if use.fragile_partitions:
        return Text(
            "For deflection, {share} % of the live load stays on the floor, which carries "
            "partitions or finishes that can be damaged.",
            share=share,
        )
    return Text(
        "For deflection, {share} % of the live load stays on the floor, which carries nothing "
        "that deflection can damage.",
        share=share,
    )


def _prestressed(subject: AnalysedFloor) -> Check:
    inside = subject.floor.outline.representative_point()
    return Check(
        kind="deflection",
        key="deflection:post-tensioned",
        title=TITLE,
        status=Status.NOT_CHECKED,
        elements=subject.floor.slab_ids,
        clause=subject.code.service.deflection_clause,
        at=(inside.x, inside.y),
        shape=subject.floor.outline,
        note=Text(
            "In a post-tensioned slab this depends on the tendons' layout, which is not known. "
            "Check it in the post-tensioning design."
        ),
    )
