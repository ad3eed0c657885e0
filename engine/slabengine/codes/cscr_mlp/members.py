"""CSCR-2010 MLP: members. It has its own one-way shear, and defers the rest to ACI 318-19."""

from collections.abc import Mapping

from slabengine.codes.aci318_19.flexure import Aci19Flexure, Aci19SteelLimits
from slabengine.codes.aci318_19.members import Aci19Members
from slabengine.codes.aci318_19.shear import Aci19DeepBeams, Aci19Shear, Aci19Torsion, lambda_s
from slabengine.codes.aci318_19.sizes import (
    Aci19DropsAndOpenings,
    Aci19Joists,
    Aci19Materials,
    Aci19Thickness,
)
from slabengine.codes.cscr_mlp.connections import vn_max, vs_min
from slabengine.codes.rules.members import Section, ShearState
from slabengine.codes.rules.members.base import Reals, root
from slabengine.codes.rules.members.shear import SlabStirrups
from slabengine.codes.rules.provisions import numbered
from slabengine.text import Text
from slabengine.units import CM, KGF_CM2

_DEFERRING = numbered(
    "CSCR-2010",
    flexure="8.11.6.1",
    minimum_steel="8.11.9.1",
    one_way_thickness="8.11.5",
    flat_thickness="8.11.5",
    beam_slab_thickness="8.11.5",
)
_OWN = numbered("CSCR-2010", shear_at_beam="8.11.7.1", shear_at_wall="8.11.8.2")


def vn_one_way(fc: float, lambda_s: Reals, lambda_: float, share: float) -> Reals:
    """CSCR-2010 8.11.7.1 and 8.11.8.2: a share of [8-28]. In kPa; the root is of kgf/cm²."""
    return share * 0.53 * lambda_s * (lambda_ * root(min(fc, 700 * KGF_CM2), KGF_CM2))


class CscrMembers(
    Aci19Flexure,
    Aci19SteelLimits,
    Aci19Shear,
    Aci19DeepBeams,
    Aci19Torsion,
    Aci19Thickness,
    Aci19DropsAndOpenings,
    Aci19Joists,
    Aci19Materials,
):
    """Shear at beams and walls is its own, in kgf/cm². The rest is borrowed from ACI 318-19."""

    clauses: Mapping[str, str] = {
        **Aci19Members.clauses,
        **{topic: f"{own} ({Aci19Members.clauses[topic]})" for topic, own in _DEFERRING.items()},
        **_OWN,
    }
    assumptions = (
        Text(
            "The CSCR-2010 MLP supplement defers flexure, minimum steel and thickness to ACI "
            "318-19, which is also used for beams, ribs, openings and cover. Its strength factors, "
            "0.90 in flexure and 0.75 in shear, and the least f'c of 210 kgf/cm² were not checked "
            "against the text of CSCR-2010. Confirm them."
        ),
    )
    least_fc = 210 * KGF_CM2

    def shear_stress(self, section: Section, state: ShearState) -> Reals:
        """All of vc at a beam, and by [8-24] three quarters of it at a wall."""
        if state.stirrups or state.support == "column":
            return super().shear_stress(section, state)
        fc, light = section.concrete.fc, section.concrete.lightweight_factor
        share = 0.75 if state.support == "wall" else 1.0
        return vn_one_way(fc, lambda_s(section.depth), light, share)

    def slab_stirrups(
        self, section: Section, state: ShearState, shear: float
    ) -> SlabStirrups | None:
        """CSCR-2010 8.11.7.1 and 8.11.8.2, by [8-30], within [8-33], [8-38] and d ≥ 15 cm."""
        depth, fc = float(section.depth), min(section.concrete.fc / KGF_CM2, 700)
        vn = shear / (self.phi_shear * float(section.width) * depth)
        if state.support == "column" or depth < 15 * CM or vn > vn_max(fc, studs=False) * KGF_CM2:
            return None
        vs = max(vn - float(self.shear_stress(section, state)), vs_min(fc) * KGF_CM2)
        spacing = depth / 2 // CM * CM
        area = vs * spacing / min(section.steel.fy, 4200 * KGF_CM2)
        clause = self.cite(f"shear_at_{state.support}")
        return SlabStirrups(area, spacing, 4 * float(section.height), clause)

    def shear_formula(self, section: Section, state: ShearState) -> tuple[str, str]:
        if state.stirrups or state.support == "column":
            return super().shear_formula(section, state)
        share = "0.75·" if state.support == "wall" else ""
        return f"shear_at_{state.support}", f"φVc = φ·{share}0.53·λ·λs·√f'c·bw·d [kgf/cm²]"
