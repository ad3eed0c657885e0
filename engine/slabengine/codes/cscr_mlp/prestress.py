"""CSCR-2010 MLP: post-tensioned slabs. It leaves their stresses and flexure to ACI 318."""

from slabengine.codes.aci318_19.prestress import Aci19Prestress, Aci19Tendons
from slabengine.codes.rules.provisions import numbered


class CscrPrestress(Aci19Tendons):
    """CSCR-2010 8.11.4 to 8.11.8."""

    construction_factor = 1.15  # 8.11.4.3, [8-20]
    counts_vp = False  # 8.11.6.4, [8-26]
    anchors_past_walls = True  # 8.11.8.2
    assumptions = Aci19Prestress.assumptions
    clauses = dict(Aci19Prestress.clauses) | numbered(
        "CSCR-2010",
        transfer="8.11.4.3, [8-19]; ACI 318-19 24.5.3",
        construction="8.11.4.3, [8-20]; ACI 318-19 24.5.3",
        sustained="8.11.4.2, [8-18]; ACI 318-19 24.5.4.1",
        service="8.11.4.2, [8-17]; ACI 318-19 24.5.2.1, 24.5.4.1",
        secondary="8.11.4.1",
        walls="8.11.8.2",
    )
