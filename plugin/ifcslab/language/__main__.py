"""``python -m ifcslab.language``: list what each catalog lacks, and what it no longer needs.

With ``--update``, new sentences first get empty entries, and unused ones are dropped.
"""

import json
import sys

from ifcslab.language import LANGUAGES, catalog
from ifcslab.language.audit import faults, templates, write_catalog
from ifcslab.printing import prepare_streams

if __name__ == "__main__":
    prepare_streams()
    if "--update" in sys.argv:
        for code in LANGUAGES[1:]:
            write_catalog(code, catalog(code))
        catalog.cache_clear()
    used = templates()
    found = [(code, *fault) for code in LANGUAGES[1:] for fault in faults(code, used)]
    for code, fault, template in found:
        print(f"{code} {fault}: {json.dumps(template, ensure_ascii=False)}")
    print(f"{len(used)} sentences, {len(found)} faults.")
    sys.exit(1 if found else 0)
