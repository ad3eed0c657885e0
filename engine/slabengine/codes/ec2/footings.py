"""EN 1992-1-1 6.4.4(2), 9.8 and 12: footings and plain concrete."""

from collections.abc import Sequence

from slabengine.codes.ec2.materials import fcd, fck_of, fctd
from slabengine.codes.ec2.parameters import WithParameters
from slabengine.codes.rules.connections import ConnectionProvisions
from slabengine.codes.rules.footings import FootingProvisions, PlainStresses
from slabengine.codes.rules.loading import Combination
from slabengine.codes.rules.members.base import Worked, stress
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Concrete
from slabengine.text import Text
from slabengine.units import MM, MPA

PLAIN = 0.8  # 12.3.1: αcc,pl and αct,pl
REACHES = (0.5, 0.75, 1.0, 1.25, 1.5, 2.0)  # of control perimeters, in depths


class Ec2Footings(WithParameters, FootingProvisions):
    """The soil is judged by an allowable pressure, not by the limit states of EN 1997."""

    clauses = numbered("EN 1997-1", soil="6.5.2.4") | numbered(
        "EN 1992-1-1",
        flexure="9.8.2",
        shear="6.2.2, 6.4.4",
        anchorage="9.8.2.2",
        bearing="6.7",
        plain="12.6, 12.9.3",
        plain_on_piles="9.8.1",
    )
    assumptions = (
        Text(
            "The Eurocode's rules for footings are recalled. The soil is judged by an allowable "
            "pressure at characteristic loads, not by the limit states of EN 1997."
        ),
    )
    with_earthquake = (Combination(1.0, 0.3, 1.0), Combination(1.0, 0.0, 1.0))
    cover = 75 * MM  # 4.4.1.3(4)
    least_dowels = (0.002, 0.002, 0.002)  # 9.5.2(2), 9.6.2(1)
    phi_dowels = 1.0
    widest_bearing = 3.0  # 6.7(2)

    def plain_stresses(self, concrete: Concrete, beta: float, slenderness: float) -> PlainStresses:
        """EN 1992-1-1 12.6.3, 12.6.5.2 and 12.9.3, with a peak shear of 1.5 times the mean."""
        fck, clause = fck_of(concrete), self.cite("plain")
        tension, compression = fctd(fck, self.national) * MPA, fcd(fck, self.national) * MPA
        values = {"fctd": stress(tension)}
        shear = Worked(PLAIN * tension / 1.5, clause, "0.8·fctd/1.5", values)
        factor = max(1.14 * (1 - 2 / 30) - 0.02 * slenderness, 0.0) * PLAIN
        factor = round(min(factor, PLAIN * (1 - 2 / 30)), 3)  # with an eccentricity of h/30
        return PlainStresses(
            Worked(0.85**2 * PLAIN * tension, clause, "0.85^2·0.8·fctd", values),
            shear,
            shear,
            Worked(factor * compression, clause, f"{factor:g}·fcd", {"fcd": stress(compression)}),
        )

    def perimeters(self, slabs: ConnectionProvisions, d: float) -> Sequence[tuple[float, float]]:
        """EN 1992-1-1 6.4.4(2): each within 2·d, with the strength raised by 2·d/a."""
        return [(reach * d, 2 / reach) for reach in REACHES]
