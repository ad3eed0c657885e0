"""A finding's id. It holds how bad the finding is, so that an acceptance can lapse."""

import base64
import hashlib
import math
import re
import struct
from collections.abc import Sequence
from typing import NamedTuple, Protocol, Self

from ifcslab.results.schema import CheckRecord
from slabengine.checks.check import Status

STEP = 1.05  # ratios are kept in steps of 5 %; a new mesh alone moves one by less
_SEVERITY = struct.Struct(">HHHI")
_MOST_CHECKS, _ELEMENT_BITS = 0xFFFF, 32
_FORM = re.compile(rf"(\w+-[a-z2-7]+)-({'|'.join(Status)})-([a-z2-7]{{16}})")


class UnmetChecks(Protocol):
    """The checks that do not pass at one place of a floor, or in one member."""

    @property
    def checks(self) -> tuple[CheckRecord, ...]: ...

    @property
    def lead(self) -> CheckRecord: ...

    @property
    def kind(self) -> str: ...

    @property
    def elements(self) -> list[str]: ...


class FindingId(NamedTuple):
    """Written as in ``punching-k3fa2q-fail-aadqacyaaiaaeaaq``."""

    cause: str
    status: Status
    worst: int  # the step of the highest ratio
    total: int  # the step of the sum of the ratios, which grows when any of them does
    checks: int
    elements: int  # a bit for each, by its hash

    @classmethod
    def of(cls, cause: str, status: Status, spots: Sequence[UnmetChecks]) -> Self:
        ratios = [max(check.overload, 1.0) for spot in spots for check in spot.checks]
        bits = {
            1 << _digest(spot.elements[0])[0] % _ELEMENT_BITS for spot in spots if spot.elements
        }
        name = f"{spots[0].kind}-{_letters(_digest(cause))[:6]}"
        count = min(len(ratios), _MOST_CHECKS)
        return cls(name, status, _step(max(ratios)), _step(sum(ratios)), count, sum(bits))

    @classmethod
    def parse(cls, text: str) -> Self | None:
        if not (match := _FORM.fullmatch(text.strip().lower())):
            return None
        severity = _SEVERITY.unpack(base64.b32decode(match[3].upper()))
        return cls(match[1], Status(match[2]), *severity)

    def __str__(self) -> str:
        severity = _SEVERITY.pack(self.worst, self.total, self.checks, self.elements)
        return f"{self.cause}-{self.status}-{_letters(severity)}"

    def covers(self, other: "FindingId") -> bool:
        """Whether the other is the same finding, and in no way worse."""
        return (
            other.cause == self.cause
            and other.status.severity <= self.status.severity
            and other.worst <= self.worst
            and other.total <= self.total
            and other.checks <= self.checks
            and not other.elements & ~self.elements
        )


def _step(ratio: float) -> int:
    return math.ceil(math.log(ratio, STEP))


def _digest(text: str) -> bytes:
    return hashlib.sha256(text.encode(errors="replace")).digest()


def _letters(data: bytes) -> str:
    return base64.b32encode(data).decode().lower()
