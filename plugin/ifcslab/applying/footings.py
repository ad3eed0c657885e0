"""What the settings state of the ground under each footing."""

from dataclasses import replace

from ifcslab.applying.scope import Scope, identity
from slabengine.model import Building
from slabengine.model.building import MemberPart
from slabengine.model.footings import Footing, Foundations


def with_foundations(building: Building, scope: Scope) -> Building:
    return replace(building, parts=tuple(_stated(part, scope) for part in building.parts))


def _stated(part: MemberPart, scope: Scope) -> MemberPart:
    if not isinstance(part, Footing):
        return part
    values = scope.settings.foundations.given()
    for name in (*part.joined, part.id):
        own = scope.settings.for_element(*identity(scope.reading.elements[name])).foundation
        values |= own.given() if own else {}
    return replace(part, foundations=Foundations(**values))
