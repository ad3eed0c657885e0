"""The modes of 30 storeys, by ifcslab or by OpenSees. Each writes its first periods to a file."""

import json
import pickle
import sys
from pathlib import Path

MODES = 12
PEER_MESH = 1.0  # the coarsest that brings its periods within about 2 % of the converged ones


def ours(building, modulus):
    """All modes, and every drift and force in each of the first."""
    from slabengine.lateral import lateral_model

    model = lateral_model(pickle.loads(Path(building).read_bytes()), lambda _: float(modulus))
    model.modal([1.0] * MODES).cqc(model.modes.periods)
    return model.modes.periods[:MODES].tolist()


def opensees():
    """The first modes alone."""
    from tests.plugin.lateral.buildings import TOWER
    from tests.plugin.lateral.peer import Peer

    return Peer(TOWER, PEER_MESH).periods(MODES)


if __name__ == "__main__":
    _, result, program, *arguments = sys.argv
    Path(result).write_text(json.dumps({"ours": ours, "opensees": opensees}[program](*arguments)))
