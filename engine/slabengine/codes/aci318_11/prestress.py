"""ACI 318-11: post-tensioned slabs and beams."""

from slabengine.codes.aci318_19.prestress import Aci19Tendons
from slabengine.codes.rules.provisions import numbered
from slabengine.text import Text

CHAPTER_18 = {
    "tendon_stress": "18.5.1",
    "losses": "18.6",
    "transfer": "18.4.1",
    "sustained": "18.4.2",
    "service": "18.3.3, 18.4.2",
    "precompression": "18.12.4",
    "flexure": "18.7",
    "secondary": "18.10.3",
    "cracking_moment": "18.8.2",
    "one_way_steel": "18.9.2",
    "flat_steel": "18.9.3",
    "spacing": "18.12.4",
    "integrity": "18.12.6, 18.12.7",
    "deflection": "9.5.4",
    "anchor": "18.13, 18.14",
}


class Aci11Prestress(Aci19Tendons):
    """ACI 318-11 18.3 to 18.14, which the 2019 edition kept."""

    assumptions = (
        Text(
            "The rules for tendons are those of ACI 318-19, cited by their numbers in ACI 318-11, "
            "whose text was not seen."
        ),
    )
    clauses = numbered("ACI 318-11", **CHAPTER_18)
