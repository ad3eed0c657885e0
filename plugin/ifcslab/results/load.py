"""Reading results.json back."""

import json
import os
from pathlib import Path

from pydantic import ValidationError

from ifcslab.encoding import MEGABYTE, read_text
from ifcslab.errors import InputError, cause_of, recognised
from ifcslab.results.review import reviewed
from ifcslab.results.schema import FORMAT, Results
from ifcslab.results.sentences import Unpacked
from slabengine.text import Text


def load_results(path: str | os.PathLike[str]) -> Results:
    """The results in a file, or in an output folder. Raises ``InputError`` with the cause."""
    file = Path(path) / "results.json" if Path(path).is_dir() else Path(path)
    try:
        data = json.loads(read_text(file, Text("The results file"), 1024 * MEGABYTE))
    except (ValueError, RecursionError) as error:
        raise InputError(
            Text(
                "The results file {file} is not valid JSON: {cause}.",
                file=str(file),
                cause=cause_of(error),
            )
        ) from None
    if not isinstance(data, dict) or "format" not in data:
        raise InputError(
            Text("{file} is not a results.json of ifcslab: it states no format.", file=str(file))
        )
    if data["format"] != FORMAT:
        raise InputError(
            Text(
                "The results file {file} has format {found}, and this version of ifcslab reads "
                "format {format}. Update ifcslab, or check the model again.",
                file=str(file),
                found=data["format"],
                format=FORMAT,
            )
        )
    try:
        sentences = Unpacked(data.get("sentences", {}))
    except (AttributeError, LookupError, TypeError, ValueError):
        raise InputError(
            Text("The results file {file} is damaged at sentences.", file=str(file))
        ) from None
    try:
        results = Results.model_validate(data, context=sentences)
    except ValidationError as error:
        problem = error.errors()[0]
        where = ".".join(map(str, problem["loc"]))
        raise InputError(
            Text(
                "The results file {file} is damaged at {where}: {cause}.",
                file=str(file),
                where=where,
                cause=recognised(problem["msg"]),
            )
        ) from None
    return results if "findings" in data else reviewed(results, {})
