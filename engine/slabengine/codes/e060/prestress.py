"""E.060 chapter 18: post-tensioned slabs and beams."""

from slabengine.codes.aci318_11.prestress import CHAPTER_18
from slabengine.codes.aci318_19.prestress import Aci19Tendons
from slabengine.codes.rules.members import Section
from slabengine.codes.rules.members.base import Worked
from slabengine.codes.rules.prestress import TendonSteel
from slabengine.codes.rules.provisions import numbered
from slabengine.model import Strand


class E060Prestress(Aci19Tendons):
    """E.060 18.3 to 18.14."""

    cracked_class = False  # 18.3.3
    clauses = numbered(
        "E.060",
        **CHAPTER_18 | {"cracking_moment": "18.8.3", "integrity": "18.12.4", "deflection": "9.6.4"},
    )

    def transfer_limit(self, strand: Strand) -> float:
        """E.060 18.5.1(b)."""
        return min(0.82 * strand.fpy, 0.74 * strand.fpu)

    def deepest_axis(self, tendons: TendonSteel) -> float:
        """E.060 18.8.1: an index of 0.36·β1, which is a stress block of 0.36·β1·dp/0.85."""
        return 0.36 / 0.85 * tendons.depth

    def cracking_factor(self, bonded: bool, two_way: bool, index: float) -> float:
        """E.060 18.8.3: all but two-way slabs with unbonded tendons."""
        return 0.0 if two_way and not bonded else 1.2

    def integrity_reach(self, depth: float, cover: float) -> float:
        """E.060 18.12.4: through the critical section for shear."""
        return depth / 2

    def integrity_bars(self, section: Section) -> Worked | None:
        """E.060 18.12.4: no bars take the tendons' place."""
        return None
