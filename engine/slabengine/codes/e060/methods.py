"""E.060: methods of analysis."""

from collections.abc import Mapping

from slabengine.codes.aci318_11.methods import Aci11HandMethods
from slabengine.codes.rules.methods import Provision
from slabengine.codes.rules.provisions import numbered


class E060Methods(Aci11HandMethods):
    """13.6 is Direct Design and 13.7 the nine cases. The Equivalent Frame is only named."""

    any_method = plate_clause = "E.060 13.5.1"
    provisions: Mapping[str, Provision] = {
        "ddm": Provision("E.060 13.6", printed=True),
        "efm": Provision("E.060 13.5.1.1", follows="ACI 318-11 13.7"),
        "coefficients": Provision("E.060 8.3.4, 13.7", printed=True),
    }
    limit_clauses: Mapping[str, str] = numbered(
        "E.060",
        span_count="13.6.1.1",
        rectangular="13.6.1.2",
        aspect="13.6.1.2",
        successive_spans="13.6.1.3",
        column_offset="13.6.1.4",
        uniform_load="13.6.1.5",
        live_to_dead="13.6.1.5",
        beam_stiffness="13.6.1.6",
        panel_edges="13.7.1.1",
        panel_beam_depth="13.7.1.1",
        panel_shape="13.7.1.2",
        panel_aspect="13.7.1.2",
        panel_spans="13.7.1.3",
        panel_uniform_load="13.7.1.4",
        panel_live_to_dead="13.7.1.4",
        one_way="8.3.4",
    )
    panel_aspect = 2.0  # 13.7.1.2
    panel_span_step = 1 / 3  # 13.7.1.3
    panel_live_to_dead = (2.0, 2.0)  # 13.7.1.4
    equal_one_way_loads = True  # 8.3.4(c)
    joists_carry_alone = True  # 8.11.6

    def least_panel_beam(self, clear: float, thickness: float) -> float:
        """E.060 13.7.1.1."""
        return max(clear / 15, 1.5 * thickness)

    def panel_shear(self, short: float, long: float, load: float, mixed: bool) -> float | None:
        """E.060 13.7.4, (13-10), at the face: it falls to nothing at A/2."""
        return load * short / 2 * (1 - 0.5 * short / long) * (1.15 if mixed else 1.0)
