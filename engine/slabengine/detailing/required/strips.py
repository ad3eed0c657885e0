"""The sections of a floor's strips, and any others that are cut beside them."""

from slabengine.bars.concrete.sections import SectionMaker, SectionParts
from slabengine.checks.analysed_floor import AnalysedFloor
from slabengine.layout.parts import DesignSection


def strip_cuts(subject: AnalysedFloor) -> list[DesignSection]:
    """Every design section, in the order of the rows of `CutTable`."""
    return [each.cut for strip in subject.actions.strips for each in strip.cuts]


def strip_parts(subject: AnalysedFloor) -> SectionParts:
    return subject.once(_strip_parts)


def section_maker(subject: AnalysedFloor) -> SectionMaker:
    return subject.once(_section_maker)


def _strip_parts(subject: AnalysedFloor) -> SectionParts:
    return SectionParts(strip_cuts(subject), subject.floor)


def _section_maker(subject: AnalysedFloor) -> SectionMaker:
    return SectionMaker(subject.floor)
