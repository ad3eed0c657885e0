"""CSCR: its amendment on flat slabs has no rules for walls or corbels."""

from slabengine.codes.aci318_11.walls import Aci11WallRules
from slabengine.codes.aci318_19.walls import borrowed, recalled
from slabengine.codes.rules.members import MemberProvisions
from slabengine.codes.rules.walls import DiaphragmStrength
from slabengine.model import Concrete, Steel

PHI_DIAPHRAGM = 0.60


class CscrWalls(Aci11WallRules):
    """All borrowed, but for the strength factor of diaphragms and their joints with walls."""

    clauses = {  # noqa: RUF012
        **Aci11WallRules.clauses,
        "diaphragm": "ACI 318-11 21.11.9; CSCR 8.11.1, 8.11.8.2",
    }
    assumptions = (borrowed("ACI 318-11"), recalled("ACI 318-11"))
    phi_diaphragm = PHI_DIAPHRAGM  # 8.11.1(e)
    joint_takes_gravity = True  # 8.11.8.2

    def diaphragm_strength(
        self, members: MemberProvisions, concrete: Concrete, steel: Steel, topping: bool
    ) -> DiaphragmStrength:
        """CSCR 8.11.1(e)."""
        usual = super().diaphragm_strength(members, concrete, steel, topping)
        scale = PHI_DIAPHRAGM / members.phi_shear
        return DiaphragmStrength(
            scale * usual.concrete,
            scale * usual.bars,
            scale * usual.most,
            f"{usual.formula}; φ = 0.60",
        )
