"""NSR-10 C.18: post-tensioned slabs and beams."""

from slabengine.codes.aci318_11.prestress import CHAPTER_18
from slabengine.codes.aci318_19.prestress import Aci19Tendons
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.members.base import Worked, root, size, stress
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Strand
from slabengine.text import Text
from slabengine.units import MPA


class Nsr10Prestress(Aci19Tendons):
    """NSR-10 C.18.3 to C.18.14."""

    assumptions = (
        Text(
            "The limits on the tendons' stress are those of NSR-10 C.18.5.1 as first printed. Its "
            "amendment of 2011 was not seen."
        ),
    )
    clauses = numbered(
        "NSR-10",
        **{topic: "C." + own.replace(", ", ", C.") for topic, own in CHAPTER_18.items()},
    )

    def transfer_limit(self, strand: Strand) -> float:
        """NSR-10 C.18.5.1(b)."""
        return min(0.82 * strand.fpy, 0.74 * strand.fpu)

    def integrity_bars(self, section: Section) -> Worked | None:
        """NSR-10 C.18.12.7: one and a half times (C.10-3)."""
        fc, fy = section.concrete.fc, section.steel.fy
        area = float(max(1.5 * 0.25 * root(fc), 2.1 * MPA) * section.width * section.depth / fy)
        values = {"f'c": stress(fc), "bw": size(section.width), "d": size(section.depth)}
        formula = "As = max(0.375·√f'c, 2.1)·bw·d/fy (MPa)"
        return Worked(area, self.cite("integrity"), formula, values | {"fy": stress(fy)})
