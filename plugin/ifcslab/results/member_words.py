"""What every output calls the members, their sizes and their bars."""

from collections import Counter

from ifcslab.results.schema import CheckedMember, Results
from slabengine.checks.check import Status
from slabengine.model.member_design import MemberBars
from slabengine.text import Text
from slabengine.units import Dim, Quantity

GRAVITY_ALONE = Text("for gravity alone")
# The letters of its marks, and its name for one and for many.
KINDS = {
    "column": ("C", Text("Column"), Text("Columns")),
    "wall": ("W", Text("Wall"), Text("Walls")),
    "footing": ("F", Text("Footing"), Text("Footings")),
    "corbel": ("K", Text("Corbel"), Text("Corbels")),
    "joint": ("J", Text("Joint"), Text("Joints")),
    "diaphragm": ("D", Text("Diaphragm"), Text("Diaphragms")),
    "stair": ("E", Text("Stair"), Text("Stairs")),
    "roof": ("R", Text("Roof"), Text("Roofs")),
    "beam": ("G", Text("Beam"), Text("Beams")),
    "pipe": ("P", Text("Pipes"), Text("Embedded pipes")),
    "section": ("X", Text("Section"), Text("Stated sections")),
    "concrete": ("T", Text("Concrete"), Text("Tests of concrete")),
    "connection": ("L", Text("Connection"), Text("Precast connections")),
}
# The kinds whose status is their element's own. The others only borrow a slab's or a beam's id.
OF_ELEMENTS = frozenset({"column", "wall", "footing", "corbel", "joint", "stair", "roof"})
BAR_ROLES = {
    "longitudinal": Text("longitudinal"),
    "tie": Text("ties"),
    "spiral": Text("spiral"),
    "vertical": Text("vertical"),
    "horizontal": Text("horizontal"),
    "boundary": Text("boundary"),
    "diagonal": Text("diagonal"),
    "bottom": Text("bottom"),
    "top": Text("top"),
    "main": Text("main"),
    "distribution": Text("distribution"),
    "trim": Text("trimming"),
    "dowel": Text("dowels"),
    "chord": Text("chords"),
    "collector": Text("collectors"),
}
SOURCES = {"designed": Text("designed"), "stated": Text("stated"), "modelled": Text("modelled")}


def kind_name(kind: str) -> str:
    return KINDS[kind][1] if kind in KINDS else kind


def kind_heading(kind: str) -> str:
    return KINDS[kind][2] if kind in KINDS else kind


def member_name(member: CheckedMember) -> Text:
    """Such as "Column C-2"."""
    return Text("{first} {second}", first=kind_name(member.kind), second=member.mark)


def qualifier(member: CheckedMember) -> Text | None:
    """What must stand beside its status."""
    meets = member.status in (Status.PASS, Status.CONDITIONAL)
    return GRAVITY_ALONE if meets and member.gravity_only else None


def size_text(sizes: tuple[float, ...], is_round: bool) -> str:
    """Such as "400 mm × 600 mm" or "Ø 500 mm"."""
    if not sizes:
        return ""
    first, *others = (Quantity(each, Dim.SIZE) for each in sizes)
    text = Text("Ø {size}", size=first) if is_round else Text("{size}", size=first)
    for other in others:
        text = Text("{first} × {second}", first=text, second=other)
    return text


def bars_text(bars: MemberBars) -> Text:
    """Such as "ties: Ø10 @ 100 mm, within 600 mm of each end"."""
    callout: str = f"{bars.count} {bars.size.name}" if bars.count else bars.size.name
    if bars.spacing:
        spacing = Quantity(bars.spacing, Dim.SIZE)
        callout = Text("{bars} @ {spacing}", bars=callout, spacing=spacing)
    text = Text("{role}: {bars}", role=BAR_ROLES.get(bars.role, bars.role), bars=callout)
    zone = bars.zone and Text("within {zone} of each end", zone=Quantity(bars.zone, Dim.SIZE))
    lap = bars.lap and Text("laps of {lap}", lap=Quantity(bars.lap, Dim.SIZE))
    for more in filter(None, (bars.where, zone, lap)):
        text = Text("{floor}, {place}", floor=text, place=more)
    return text


def members_verdict(results: Results) -> Text | None:
    """The count of each status, where any member is judged."""
    judged = results.judged_members
    if not judged:
        return None
    count = Counter(member.status for member in judged)
    verdict = Text(
        "Other members: {passed} pass, {conditional} conditional, {unchecked} not checked, "
        "{failed} fail.",
        passed=count[Status.PASS],
        conditional=count[Status.CONDITIONAL],
        unchecked=count[Status.NOT_CHECKED],
        failed=count[Status.FAIL],
    )
    alone = sum(qualifier(member) is not None for member in judged)
    if not alone:
        return verdict
    scope = Text("Every pass is for gravity alone.")
    if alone < count[Status.PASS] + count[Status.CONDITIONAL]:
        scope = Text.plural(
            "{count} passes for gravity alone.", "{count} pass for gravity alone.", count=alone
        )
    return Text("{first} {second}", first=verdict, second=scope)
