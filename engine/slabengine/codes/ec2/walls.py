"""EN 1992-1-1: walls, as recalled. Corbels and diaphragms need struts and ties, and ductile walls
are in EN 1998: both are left out."""

from slabengine.codes.aci318_19.walls import recalled
from slabengine.codes.ec2.columns import Ec2Columns
from slabengine.codes.ec2.parameters import WithParameters
from slabengine.codes.rules.columns import ColumnWeb, ShearStrength
from slabengine.codes.rules.members import MemberProvisions, Section
from slabengine.codes.rules.provisions import numbered
from slabengine.codes.rules.walls import (
    BoundaryRule,
    DiagonalRule,
    WallProvisions,
    WallWeb,
    WebLimits,
)
from slabengine.errors import MissingRule
from slabengine.model import Concrete
from slabengine.units import MM, Dim


class Ec2Walls(WithParameters, WallProvisions):
    """EN 1992-1-1 6.1, 6.2 and 9.6."""

    clauses = {  # noqa: RUF012
        **numbered("EN 1992-1-1", strength="6.1", shear="6.2", web="9.6", openings="9.6"),
        "flanges": "EN 1998-1 5.4.3.4.1",
    }
    assumptions = (recalled("EN 1992-1-1"),)
    held_length = 0.85  # 12.6.5.1
    horizontal_share = 0.25  # 9.6.3
    opening_bars = (2, 12 * MM)

    def flange_width(self, height: float, above: float) -> float:
        """EN 1998-1 5.4.3.4.1."""
        return 0.25 * above

    def shear_strength(
        self, members: MemberProvisions, web: WallWeb, ratio: float
    ) -> ShearStrength:
        """EN 1992-1-1 6.2, with d = 0.8·lw."""
        sizes = web.thickness, 0.8 * web.length, web.length
        section = Section(*sizes, web.concrete, web.steel, kind="beam")
        column = ColumnWeb(section, web.axial, 2 * web.tension_steel, web.tension_steel)
        links = ratio * web.thickness
        found = Ec2Columns(self.national).shear_strength(members, column, links)
        return found._replace(values={**found.values, "Av/s": (links, Dim.STEEL_PER_WIDTH)})

    def web_limits(
        self, members: MemberProvisions, web: WallWeb, needed: float, bar: float
    ) -> WebLimits:
        """EN 1992-1-1 9.6.2 and 9.6.3."""
        spacing = min(3 * web.thickness, 400 * MM)
        curtains = 1 + (web.thickness > 149.5 * MM)
        return WebLimits(0.002, 0.001, spacing, 400 * MM, curtains, self.cite("web"))

    def boundary_rule(self, ductility: str) -> BoundaryRule | None:
        if ductility != "ordinary":
            raise MissingRule("walls.boundary_rule")
        return None

    def diagonal_rule(
        self, members: MemberProvisions, concrete: Concrete, ductility: str
    ) -> DiagonalRule | None:
        if ductility != "ordinary":
            raise MissingRule("walls.diagonal_rule")
        return None
