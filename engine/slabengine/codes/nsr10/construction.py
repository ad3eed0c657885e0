"""NSR-10 C.5 and C.6: acceptance of concrete, embedded pipes, and work on site."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal

from slabengine.codes.rules.construction import (
    CORES,
    ConstructionProvisions,
    PipeInSlab,
    least_mean,
    noted,
    strength_limit,
)
from slabengine.codes.rules.members import MemberLimit
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Concrete, Floor
from slabengine.text import Text
from slabengine.units import MM, MPA, Dim, Quantity

APPROVE = Text("Use thinner pipes, further apart, or have the engineer approve their layout.")
BETWEEN = Text("Move the pipes between the top and bottom bars, unless they heat the floor.")
CROSS_BARS = Text("Add bars across the pipes, to 0.002 of the concrete's section in all.")
OUTSIDE = Text("Run the pipes outside the member.")
FORMS = Text(
    "Leave forms and props in place until the concrete can carry itself and the loads of "
    "construction."
)
CURING = Text("Keep the concrete moist for 7 days, or for 3 with cement of high early strength.")
JOINTS = Text("Make construction joints only where they are drawn; clean and wet them first.")
ALUMINIUM = Text(
    "Cast in no bare aluminium, and no pipe that the engineer has not approved. Never cut or move "
    "bars for a pipe."
)
COUPLERS = Text("A weld or coupler must develop 1.25 times the yield force of its bars.")


class Nsr10Pipes(ConstructionProvisions):
    """NSR-10 C.6.3."""

    beyond_limits: Literal["fail", "conditional"] = "fail"

    def is_exposed(self, concrete: Concrete) -> bool:
        """To the weather or the ground. A class that ends in 0 is one of no exposure."""
        return any(name != "interior" and not name.endswith("0") for name in concrete.exposure)

    def pipe_limits(self, pipe: PipeInSlab) -> Iterator[MemberLimit]:
        """NSR-10 C.6.3.5 and C.6.3.9 to C.6.3.11."""
        cite, beyond = self.cite, self.beyond_limits
        yield MemberLimit(
            "size", Text("Size of a pipe"), cite("pipe_size"), "Ø ≤ h/3",
            pipe.diameter, pipe.thickness / 3, at_least=False, otherwise=beyond, remedy=APPROVE,
        )  # fmt: skip
        if math.isfinite(pipe.spacing):
            yield MemberLimit(
                "spacing", Text("Spacing of pipes"), cite("pipe_spacing"), "s ≥ 3·Ø",
                3 * pipe.diameter, pipe.spacing, otherwise=beyond, remedy=APPROVE,
            )  # fmt: skip
        yield self.pipe_cover(pipe.cover, pipe.concrete)
        if pipe.mats is not None:
            yield MemberLimit(
                "mats", Text("Pipes between the mats"), cite("pipe_mats"), "cc ≥ cc,s + 2·db",
                pipe.mats, pipe.cover, otherwise="conditional", remedy=BETWEEN,
            )  # fmt: skip
        yield MemberLimit(
            "steel", Text("Steel across pipes"), cite("pipe_steel"), "As/Ag ≥ 0.002",
            0.002, pipe.steel or 0.0, Dim.NONE, otherwise="conditional", remedy=CROSS_BARS,
        )  # fmt: skip

    def pipe_cover(self, cover: float, concrete: Concrete) -> MemberLimit:
        """NSR-10 C.6.3.10."""
        least, title = (40 if self.is_exposed(concrete) else 20) * MM, Text("Cover of a pipe")
        return MemberLimit("cover", title, self.cite("pipe_cover"), "cc ≥ cc,min", least, cover)

    def column_pipe_limits(
        self, share: float, cover: float, concrete: Concrete
    ) -> Iterator[MemberLimit]:
        """NSR-10 C.6.3.4 and C.6.3.10."""
        yield MemberLimit(
            "share", Text("Share of a column that pipes take"), self.cite("pipe_share"),
            "Ap/Ag ≤ 0.04", share, 0.04, Dim.NONE, False, self.beyond_limits, OUTSIDE,
        )  # fmt: skip
        yield self.pipe_cover(cover, concrete)


class Nsr10Acceptance(ConstructionProvisions):
    """NSR-10 C.5.6."""

    def cylinder_limits(
        self, concrete: Concrete, samples: Sequence[float]
    ) -> Iterator[MemberLimit]:
        """NSR-10 C.5.6.3.3."""
        fc, clause = concrete.fc, self.cite("cylinders")
        least, formula = fc - max(3.5 * MPA, 0.1 * fc), "fi ≥ f'c − max[3.5 MPa, 0.1·f'c]"
        yield strength_limit("sample", clause, formula, least, min(samples))
        if len(samples) >= 3:
            yield strength_limit("mean", clause, "Σfi/3 ≥ f'c", fc, least_mean(samples, 3))

    def core_limits(self, concrete: Concrete, cores: Sequence[float]) -> Iterator[MemberLimit]:
        """NSR-10 C.5.6.5.4."""
        fc, clause = concrete.fc, self.cite("cores")
        yield strength_limit("core", clause, "fi ≥ 0.75·f'c", 0.75 * fc, min(cores))
        yield strength_limit("cores", clause, "Σfi/3 ≥ 0.85·f'c", 0.85 * fc, sum(cores) / CORES)


class Nsr10Construction(Nsr10Pipes, Nsr10Acceptance):
    clauses = numbered(
        "NSR-10",
        pipe_share="C.6.3.4",
        pipe_size="C.6.3.5.1",
        pipe_spacing="C.6.3.5.2",
        pipe_mats="C.6.3.9",
        pipe_cover="C.6.3.10",
        pipe_steel="C.6.3.11",
        cylinders="C.5.6.3.3",
        cores="C.5.6.5.4",
    )

    def site_notes(self, floor: Floor) -> Iterator[Text]:
        """NSR-10 C.5.6.2, C.5.11 and C.6.2 to C.6.4."""
        yield noted("NSR-10 C.6.2", FORMS)
        yield noted("NSR-10 C.5.11", CURING)
        yield noted("NSR-10 C.6.4", JOINTS)
        yield noted("NSR-10 C.6.3", ALUMINIUM)
        yield noted(
            "NSR-10 C.5.6.2.1",
            Text(
                "Sample each concrete for strength on every day of casting, every 40 m³, every 50 "
                "batches, and every {area} of slab.",
                area=Quantity(200.0, Dim.AREA),
            ),
        )


class BorrowedConstruction(Nsr10Pipes, Nsr10Acceptance):
    """For a code of ACI's family that has no clauses of its own here."""

    clauses = Nsr10Construction.clauses
    beyond_limits = "conditional"
    assumptions = (
        Text("The rules for embedded pipes and for accepting concrete are borrowed from NSR-10."),
    )
