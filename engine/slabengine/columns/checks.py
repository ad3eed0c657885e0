"""All the checks of one storey of a column."""

from collections.abc import Iterator
from dataclasses import replace

from slabengine.checks.check import Check
from slabengine.codes.rules.frames import DuctileFrame
from slabengine.columns import slenderness, strength
from slabengine.columns.bearing import bearing_check, end_bearings
from slabengine.columns.design import DesignedColumn, design_of
from slabengine.columns.ductility import ductility_of, wants_moved_hinges
from slabengine.columns.framing import head_of
from slabengine.columns.isolated import added_shear
from slabengine.columns.limits import lap_length, limit_checks
from slabengine.columns.offsets import offset_checks
from slabengine.columns.shedding import hinge_checks
from slabengine.columns.showing import column_design
from slabengine.columns.verdicts import governing
from slabengine.errors import MissingRule
from slabengine.members import LoadedMember, MemberFindings, not_checked
from slabengine.members.verdicts import unverified_bars
from slabengine.model.member_design import GivenCage
from slabengine.text import Text


def check_column(loaded: LoadedMember) -> MemberFindings:
    designed = design_of(loaded)
    lap, seats = lap_length(designed), end_bearings(designed)
    checks = (
        strength.axial_flexure_check(designed),
        *hinge_checks(designed),
        *slenderness.slenderness_checks(designed),
        *slenderness.curvature_checks(designed),
        *slenderness.bracing_checks(designed),
        *slenderness.sway_checks(designed),
        strength.shear_check(designed),
        *(bearing_check(designed, each) for each in seats),
        *limit_checks(designed, lap),
        *offset_checks(designed),
        *_left_out(designed),
        *_unread(designed),
    )
    assumptions = (*loaded.code.columns.assumptions, *_assumptions(designed))
    design = column_design(designed, lap, [each.dowels for each in seats if each.dowels])
    return MemberFindings(tuple(governing(checks)), assumptions, design)


def _left_out(designed: DesignedColumn) -> Iterator[Check]:
    loaded = designed.column.loaded
    if ductility_of(loaded) != "ordinary" and designed.column.frame is None:
        yield not_checked(
            loaded.member, MissingRule("columns.ductile_frame").reason, name="ductile"
        )


def _unread(designed: DesignedColumn) -> Iterator[Check]:
    """What is designed although the model has bars in the column."""
    member, given = designed.column.loaded.member, designed.column.loaded.given
    if given and given.source == "designed":
        note = Text(
            "Its modelled bars are fewer than three, or stop short. They are not verified: its "
            "bars are designed."
        )
        yield replace(unverified_bars(member), note=note)
    elif given and given.positions and not (given.ties or designed.column.stub):
        note = Text("Its bars are modelled without their ties, which are designed.")
        yield replace(unverified_bars(member), note=note)


def _assumptions(designed: DesignedColumn) -> Iterator[Text]:
    column, given = designed.column, designed.column.loaded.given
    yield Text(
        "Effective lengths come from cracked beams and slabs, with ψ = 1 at a foundation. Only "
        "walls and columns that hold a floor brace its storey."
    )
    if designed.layout.area < column.steel_limits[0] and column.effective_share < 1:
        yield Text(
            "A column with less than the least steel is checked with only the concrete that its "
            "bars are enough for, and no less than half of it."
        )
    if given:
        yield from _of_given_bars(designed, given)
    if column.frame:
        yield from _of_frame(column.loaded, column.frame)


def _of_frame(loaded: LoadedMember, frame: DuctileFrame) -> Iterator[Text]:
    if frame.isolated_share and added_shear(loaded).any():
        yield Text(
            "By {clause}, a frame takes at least a quarter of the shear that goes with the weight "
            "on its columns. What it lacks is added to its columns and beams by the portal method.",
            clause=frame.clauses["isolated"],
        )
    if wants_moved_hinges(loaded) and head_of(loaded).beams and not frame.beams.moved_hinges:
        yield Text(
            "Beams are taken to hinge at the columns: moved hinges need a lateral analysis, and a "
            "code that has rules for them."
        )
    if not loaded.sway:
        yield Text(
            "With no lateral analysis, the rules of ductile frames are applied with the axial "
            "loads and the beam bars of gravity."
        )


def _of_given_bars(designed: DesignedColumn, given: GivenCage) -> Iterator[Text]:
    if len(designed.layout.points) < len(given.positions):
        yield Text("Modelled bars that lie in one place count once, and stray ones not at all.")
    if given.ties and not (given.ties.legs or given.tie_paths) and designed.ties.set.cross_ties:
        yield Text("Ties whose legs are not given are taken to have the cross-ties that they need.")
    if given.ties and designed.ties.spiral:
        yield Text("Close round ties are taken to be a continuous spiral.")
