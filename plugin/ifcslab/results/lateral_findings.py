"""The findings of the lateral analysis: one for each kind of check, and its verdict."""

from collections import Counter, defaultdict

from ifcslab.results.causes import Spot, reason_of
from ifcslab.results.findings import Finding, rank, reviewed_findings
from ifcslab.results.ids import FindingId
from ifcslab.results.places import PlaceNames
from ifcslab.results.schema import CheckRecord, Results
from slabengine.checks.check import Status
from slabengine.text import Text

LATERAL = "lateral"  # the subject of these findings


def lateral_findings_of(results: Results, after: int | None = None) -> list[Finding]:
    """The most dangerous first, numbered ``after`` all others. Each spot is a storey, which goes
    by the floor over it."""
    if after is None:
        after = sum(finding.subject != LATERAL for finding in results.grouped_findings)
    floors = {floor.name: floor for floor in results.floors}
    places, found = PlaceNames(results.grids), []
    for (cause, status), by_floor in _causes(results).items():
        spots = [
            Spot(floors[name], LATERAL, "", tuple(sorted(checks, key=rank, reverse=True)))
            for name, checks in by_floor.items()
            if name in floors
        ]
        if spots:
            spots.sort(key=lambda spot: rank(spot.lead), reverse=True)
            at, present_id = spots[0].lead.location_m, FindingId.of(cause, status, spots)
            place = at and places.name(at)
            found.append(Finding(f"{cause}:{status}", tuple(spots), place, present_id))
    return reviewed_findings(found, results.accepted, after)


def _causes(results: Results) -> dict[tuple[str, Status], dict[str, list[CheckRecord]]]:
    alike: dict[tuple[str, Status], dict[str, list[CheckRecord]]] = defaultdict(dict)
    for check in results.lateral.checks if results.lateral else ():
        if check.status != Status.PASS:
            cause = reason_of(check) if check.status == Status.NOT_CHECKED else check.kind
            floor = check.details.get("floor", "")
            alike[f"{LATERAL}:{cause}", check.status].setdefault(floor, []).append(check)
    return alike


def lateral_verdict(results: Results) -> Text | None:
    if (lateral := results.lateral) is None:
        return None
    if not lateral.modes:
        return Text("Earthquake: not checked. {reason}", reason=lateral.checks[0].note)
    count = Counter(check.status for check in lateral.checks)
    return Text(
        "Earthquake, {code}: period {period:.2f} s, largest drift {drift:.4f}. Checks: {passed} "
        "pass, {conditional} conditional, {unchecked} not checked, {failed} fail.",
        code=lateral.code_title,
        period=lateral.modes[0].period_s,
        drift=max(max(storey.drift_x, storey.drift_y) for storey in lateral.storeys),
        passed=count[Status.PASS],
        conditional=count[Status.CONDITIONAL],
        unchecked=count[Status.NOT_CHECKED],
        failed=count[Status.FAIL],
    )
