"""Checks of how bars are detailed. Strength, minimum steel and spacing are the members' checks."""

from slabengine.checks.analysed_floor import AnalysedFloor, Findings
from slabengine.checks.check import Check, Status
from slabengine.checks.checklist import Checklist, CheckTopic
from slabengine.checks.wings import in_every_grid
from slabengine.detailing.checks.anchorage import check_anchorage
from slabengine.detailing.checks.bond_and_shear import check_bottom_size, check_shear_at_stops
from slabengine.detailing.checks.cut_offs import check_cut_offs
from slabengine.detailing.checks.ends import check_bends, check_plain_ends
from slabengine.detailing.checks.folds import check_folds
from slabengine.detailing.checks.laps import check_laps
from slabengine.detailing.checks.layout import (
    check_clear_spacing,
    check_corners,
    check_cover,
    check_extensions,
    check_shrinkage,
    check_shrinkage_spacing,
)
from slabengine.detailing.checks.view import BarsAtSections
from slabengine.text import Text

_LAYOUT = (
    check_extensions,
    check_cut_offs,
    check_shear_at_stops,
    check_bottom_size,
    check_corners,
    check_shrinkage,
    check_shrinkage_spacing,
    check_clear_spacing,
    check_cover,
    check_laps,
    check_plain_ends,
    check_bends,
)


def check_detailing(subject: AnalysedFloor) -> Findings:
    """Steps, anchorage, lengths of bars, corner and shrinkage steel, spacing, cover and laps."""
    return Findings((*check_folds(subject.floor), *in_every_grid(subject, _check_bars)))


def _check_bars(subject: AnalysedFloor) -> list[Check]:
    if subject.bars is None or not subject.bars.cuts:
        return []
    detailed = BarsAtSections(subject, subject.bars)
    checks, layout, slabs = Checklist(), Checklist(), subject.floor.slab_ids
    for family in _LAYOUT:
        with layout.attempt(CheckTopic("detailing", Text("Layout of the bars"), slabs)):
            layout += family(detailed)
    if subject.bars.designed:  # a design follows these rules, so only shortfalls are reported
        layout = Checklist(check for check in layout if check.status != Status.PASS)
    with checks.attempt(CheckTopic("anchorage", Text("Anchorage of the bars"), slabs)):
        checks += check_anchorage(detailed)
    return [*checks, *layout]
