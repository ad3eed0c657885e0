"""The cover, with the block to sign, and what heads and foots every page."""

from typing import Any

from ifcslab.results import wording
from ifcslab.writing.document.dossier import Dossier
from slabengine.text import Text

SHORT_CHECKSUM = 12


def cover(dossier: Dossier) -> dict[str, Any]:
    results, project, say = dossier.results, dossier.run.settings.project, dossier.language.say
    facts = (
        (Text("Project number"), project.number),
        (Text("Client"), project.client),
        (Text("Engineer"), project.engineer),
        (Text("Revision"), project.revision),
        (Text("Date"), project.date),
        (Text("Code"), results.code_title),
    )
    cautions = (results.provisional, wording.caveat(results), wording.review(results))
    fields = (Text("Name"), Text("Licence number"), Text("Date"), Text("Signature"))
    program = f"ifcslab {results.version}"
    sums = (f"SHA-256 {checksum[:SHORT_CHECKSUM]}" for _, checksum in dossier.checksums[:1])
    revision = project.revision and f"{say(Text('Revision'))} {project.revision}"
    name = project.name or ", ".join(results.models)
    return {
        "title": say(Text("Structural calculation report")),
        "name": say(name),
        "author": say(project.engineer),
        "facts": [[say(label), say(value)] for label, value in facts if value],
        "status": results.status.value,
        "verdict": say(wording.headline(results)),
        "cautions": [say(caution) for caution in cautions if caution],
        "other_verdicts": [
            [status.value, say(words)] for status, words in wording.other_verdicts(results)
        ],
        "models": [[say(name), checksum] for name, checksum in dossier.checksums],
        "model_label": say(Text("Model")),
        "program": say(Text("Calculated with {program}.", program=program)),
        "signers": [
            [say(Text("Responsible engineer")), say(project.engineer)],
            [say(Text("Reviewed by")), ""],
        ],
        "fields": list(map(say, fields)),
        "head": say(" · ".join(filter(None, (name, project.number, revision)))),
        "foot": " · ".join((program, *sums)),
        "warning": say(Text("Provisional")) if results.provisional else "",
    }
