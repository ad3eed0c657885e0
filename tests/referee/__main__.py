"""``python -m tests.referee``: try 500 awkward floors, and print each breach."""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from slabengine.codes import CODE_IDS, DEFAULT_CODE
from tests.referee.laws import SMOOTH
from tests.referee.trial import breaches, tendon_breaches

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--floors", type=int, default=500)
    parser.add_argument("--first", type=int, default=0, help="the first floor's seed")
    parser.add_argument("--code", choices=CODE_IDS, default=DEFAULT_CODE)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--tendons", action="store_true", help="post-tensioned floors, to ACI")
    options = parser.parse_args()
    seeds, failed, steep = range(options.first, options.first + options.floors), 0, 0
    trial = tendon_breaches if options.tendons else partial(breaches, code_id=options.code)
    with ProcessPoolExecutor(options.jobs) as pool:
        for found in pool.map(trial, seeds):
            failed += any(SMOOTH not in line for line in found)
            steep += any(SMOOTH in line for line in found)
            for line in found:
                print(line, flush=True)
    print(f"{options.floors} floors, {failed} with a breach, {steep} with a steep change")
    sys.exit(bool(failed))
