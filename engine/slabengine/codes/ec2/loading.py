"""EN 1990 and EN 1992-1-1 5.1.3: combinations, patterns and stiffness."""

from slabengine.codes.ec2.materials import ecm, fck_of
from slabengine.codes.ec2.parameters import RECOMMENDED, Parameters, WithParameters
from slabengine.codes.rules.loading import Combination, LoadingProvisions
from slabengine.model import Concrete, Floor
from slabengine.text import Text
from slabengine.units import MPA

SOURCES = (
    Text(
        "No rule was checked against the Eurocodes' own text. Shear, punching, span/depth, least "
        "steel, materials, creep, shrinkage, crack width and the fire table of slabs on walls and "
        "beams are taken second-hand, from transcriptions, programs and worked examples: "
        "confirm them."
    ),
    Text(
        "These Eurocode rules are recalled, with no source seen: partial factors and combinations, "
        "flexure, torsion, joints, k of Table 6.1, the factors on span/depth, limits of "
        "deflection, anchorage, laps and detailing, cover, and the other fire tables."
    ),
)


def fundamental(national: Parameters) -> tuple[Combination, ...]:
    """EN 1990 (6.10), (6.10a) and (6.10b): with one leading variable action."""
    g, q = national.gamma_g, national.gamma_q
    if national.combination == "6.10":
        return (Combination(g, q),)
    return Combination(g, round(national.psi_0 * q, 6)), Combination(round(national.xi * g, 6), q)


class Ec2Loading(WithParameters, LoadingProvisions):
    """EN 1990 6.4.3 and Annex A1."""

    gravity_clause = "EN 1990 6.4.3.2"
    pattern_clause = "EN 1992-1-1 5.1.3"

    def __init__(self, national: Parameters = RECOMMENDED) -> None:
        super().__init__(national)
        self.gravity = fundamental(national)
        self.seismic = (Combination(1.0, national.psi_2, 1.0),)

    @property
    def stabilising_factor(self) -> float:
        """EN 1990 Table A1.2(A): static equilibrium counts on 0.9 of the permanent load."""
        return min(0.9, super().stabilising_factor)

    def pattern_share(self, dead: float, live: float, two_way: bool = True) -> float | None:
        """EN 1992-1-1 5.1.3: the whole imposed load, on alternate and on adjacent spans."""
        return 1.0 if live > 0 else None

    def code_modulus(self, concrete: Concrete) -> float:
        return ecm(fck_of(concrete)) * MPA

    def assumptions(self, floor: Floor) -> tuple[Text, ...]:
        note = Text(
            "Nationally determined values are the recommended ones. State those of your national "
            "annex under [ec2]."
        )
        if changed := self.national.changed():
            note = Text(
                "Nationally determined values are the recommended ones, but for these settings: "
                "{names}.",
                names=changed,
            )
        return *super().assumptions(floor), *SOURCES, note
