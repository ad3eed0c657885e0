"""A section of an arch or wall of plain concrete, under forces that are stated."""

import numpy as np
import shapely

from slabengine.checks.check import Status
from slabengine.codes.code import Code
from slabengine.members import MemberFindings, plain
from slabengine.members.sizing import for_member
from slabengine.model.construction import StatedSection
from slabengine.model.member_design import MemberDesign
from slabengine.text import Text

STATED = "Pu, Mu, Vu"  # stands for a combination
SCOPE = Text(
    "A plain section is checked for its stated forces alone, away from any joint. Without a "
    "length, they must include the effects of buckling."
)


def plain_findings(part: StatedSection, code: Code) -> MemberFindings:
    area, rule = part.width * part.thickness, code.walls.plain_rule(part.concrete)
    least = part.axial * max(rule.eccentricity * part.thickness, rule.least_eccentricity)
    axial = np.array([part.axial / area])
    bending = np.array([6 * max(abs(part.moment), least) / (area * part.thickness)])
    demand = plain.PlainDemand((STATED,), axial.clip(0.0), bending, bending - axial, area)
    shear = np.array([abs(part.shear) / area])
    checks = [
        *plain.compression_checks(code, part.concrete, part.length / part.thickness, demand),
        plain.tension_check(code, part.concrete, demand, "flexure"),
        plain.shear_check(code, part.concrete, demand, shear, "one_way_shear"),
    ]
    if part.axial <= 0:
        remedy, clause = Text("It is not compressed, so it needs bars."), code.walls.cite("plain")
        checks.append(plain.misuse("detailing:plain", Status.FAIL, clause, remedy))
    x, y = part.width / 2, part.thickness / 2
    outline, sizes = shapely.box(-x, -y, x, y), (part.width, part.thickness)
    design = MemberDesign(outline, source="stated", size=sizes, notes=(plain.JOINTS,))
    return MemberFindings(for_member(part.id, checks), (SCOPE,), design)
