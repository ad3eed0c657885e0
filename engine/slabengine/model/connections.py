"""The connections of a precast beam, column or wall, as far as they are stated."""

from dataclasses import dataclass

from slabengine.model.building import MemberKind, MemberPart


@dataclass(frozen=True, kw_only=True)
class PrecastConnection(MemberPart):
    """At both ends of a beam, or at the foot of one storey of a column or wall.

    Strengths are design ones; ``None`` is not stated.
    """

    kind: MemberKind = "connection"
    lateral: bool | None = None  # it resists lateral loads; None: if there is a lateral analysis
    emulative: bool = False  # it makes the structure act as one that is cast in place
    distance: float = 0.0  # from the face of a beam's support, or over a column's foot
    shear: float | None = None
    moment: float | None = None  # hogging, in a beam
    sagging: float | None = None
    compression: float | None = None
    tension: float | None = None
    fc: float | None = None  # of its concrete or grout
    fy: float | None = None  # of its bars
