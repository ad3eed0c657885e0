"""NSR-10: methods of analysis."""

from collections.abc import Mapping

from slabengine.codes.aci318_11.methods import Aci11HandMethods
from slabengine.codes.rules.methods import Provision
from slabengine.codes.rules.provisions import numbered


class Nsr10HandMethods(Aci11HandMethods):
    """NSR-10 C.13.5.5.3, C.13.6.4, C.13.6.5, C.13.7.7.1 and C.13.9: the hand methods' factors."""


class Nsr10Methods(Nsr10HandMethods):
    """C.13."""

    any_method = plate_clause = "NSR-10 C.13.5.1"
    provisions: Mapping[str, Provision] = {
        "ddm": Provision("NSR-10 C.13.6", printed=True),
        "efm": Provision("NSR-10 C.13.7", printed=True),
        "coefficients": Provision("NSR-10 C.13.9", printed=True),
    }
    limit_clauses: Mapping[str, str] = numbered(
        "NSR-10",
        span_count="C.13.6.1.1",
        rectangular="C.13.6.1.2",
        aspect="C.13.6.1.2",
        successive_spans="C.13.6.1.3",
        column_offset="C.13.6.1.4",
        uniform_load="C.13.6.1.5",
        live_to_dead="C.13.6.1.5",
        beam_stiffness="C.13.6.1.6",
        ribs="C.13.1.12",
        panel_edges="C.13.9.1",
        panel_rigid_beams="C.13.9.1.1",
        panel_ribs="C.13.9.1.2",
        one_way="C.13.5.5.3",
    )
    least_ribs = 4  # C.13.1.12
    tables_need_rigid_beams = True  # C.13.9.1.1
    least_table_ribs = 5  # C.13.9.1.2
