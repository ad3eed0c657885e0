"""What the symbols in the report mean."""

import re

from ifcslab.writing.document.blocks import Blocks, DataTable, SectionTitle, Symbol
from ifcslab.writing.document.dossier import Dossier
from slabengine.text import Text

# Symbols that share a line are parted by spaces.
MEANINGS = {
    "a": Text("Depth of the stress block"),
    "A1": Text("Bearing area"),
    "Ac": Text("Area of the critical section"),
    "Aoh ph": Text("Area and perimeter within the closed stirrups"),
    "As": Text("Area of the tension steel"),
    "As,req As,min As,max": Text("Steel required, and the least and the most allowed"),
    "Av/s At/s": Text("Area of stirrups per length, for shear and for torsion"),
    "b bw bslab": Text("Width of the section, of the web, and of the band over a support"),
    "b0": Text("Length of the critical perimeter"),
    "cc dc": Text("Cover to the surface of the bars, and to their centre"),
    "cx cy": Text("From the centroid of the critical section to its most stressed point"),
    "d": Text("Effective depth"),
    "db": Text("Bar diameter"),
    "f'c fc*": Text("Specified and nominal strength of the concrete"),
    "fs": Text("Stress in the bars in service"),
    "fy φfyt": Text("Yield strength of the bars, and design strength of the stirrups"),
    "h hf hmin": Text("Thickness, that of the flange, and the least allowed"),
    "Ig Icr Ie": Text("Gross, cracked and effective moments of inertia"),
    "Jx Jy Jxy": Text("Polar properties of the critical section"),
    "kd": Text("Depth of the neutral axis of the cracked section"),
    "l ln": Text("Span, and clear span"),
    "la ld lmin": Text("Anchorage available, development length, and least anchorage"),
    "Ma Mcr": Text("Moment in service, and cracking moment"),
    "Msc Mux Muy": Text("Factored moments that the slab transfers to a support"),
    "Mu Vu Tu": Text("Factored moment, shear and torque"),
    "n": Text("Number of bars"),
    "RD W": Text("Dead load that holds a support down: from the floor, and its own and from above"),
    "s": Text("Spacing of the bars"),
    "TD TL": Text("Uplift from dead and from live load"),
    "vc vn": Text("Shear strength of the concrete, and nominal shear strength, as stresses"),
    "vu vuv": Text("Factored shear stress, with and without the transferred moment"),
    "αfm": Text("Mean stiffness of a panel's beams, over that of its slab"),
    "αs": Text("Factor for the position of a column"),
    "β": Text("Long side over short side, of a column or a panel"),
    "γf γvx γvy": Text("Shares of the moment that are transferred by flexure and by shear"),
    "ΔD ΔL ΔD+L Δsus": Text("Deflections of the cracked floor: dead, live, both, and sustained"),
    "Δhand": Text("Deflection by the hand formula, as a cross-check"),
    "δD δL": Text("Elastic deflections under dead and live load"),
    "λ": Text("Factor for lightweight concrete; in deflection, the long-term multiplier"),
    "λ0 λt": Text("Long-term multiplier before and after partitions are built"),
    "λs": Text("Factor for the effect of size"),
    "ρw": Text("Ratio of tension steel"),
    "φ FR": Text("Strength reduction factor"),
    "φMn φVc φVn φTth": Text("Design strengths in flexure and shear, and threshold torque"),
    "ψ": Text("Sustained share of the live load"),
}


def notation(dossier: Dossier) -> Blocks:
    checks = [check for floor in dossier.floors for check in floor.record.checks]
    formulas = " ".join({check.formula for check in checks})
    used = {name for check in checks for name in check.values}
    used |= set(re.findall(r"\w+", formulas))
    rows = [
        (Symbol(symbols), meaning)
        for symbols, meaning in MEANINGS.items()
        if used & set(symbols.split())
    ]
    if rows:
        yield SectionTitle(Text("Notation"), 1)
        note = Text("Other symbols are those of the clause that each check cites.")
        yield DataTable(Text("Notation"), (Text("Symbol"), Text("Meaning")), rows, note=note)
