"""NSR-98: post-tensioned slabs and beams. Of its rules, only C.11.12.2.2 was seen."""

from slabengine.codes.aci318_11.prestress import CHAPTER_18
from slabengine.codes.aci318_19.prestress import Aci19Tendons
from slabengine.codes.rules.provisions import numbered
from slabengine.text import Text


class Nsr98Prestress(Aci19Tendons):
    """Chapter C.18 is taken from ACI 318-11, and cited so."""

    counts_vp = True  # C.11.12.2.2
    clauses = numbered("ACI 318-11", **CHAPTER_18)
    assumptions = (
        Text(
            "Chapter C.18 of NSR-98 was not seen. But for punching, the rules for tendons are "
            "borrowed from ACI 318. Confirm them."
        ),
    )
