"""Runs ``ifcslab check`` on a copy of the open model, without waiting."""

import hashlib
import json
import re
import shutil
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from .about import Json
from .programs import Program, log_lines, stop
from .words import PanelError, t

PROGRESS = re.compile(r".* (\d+)/([1-9]\d*)")  # such as "Checking the floors 1/3"
PANEL_OUTPUTS = ("json", "ifc", "html")


def fingerprint(model_text: str) -> str:
    """Tells whether a model has changed. Saving rewrites the header and undo the order of lines."""
    lines = sorted(model_text.partition("DATA;")[2].splitlines())
    return hashlib.sha256("".join(lines).encode(errors="replace")).hexdigest()


class BackgroundCheck:
    """One check of a copy of the model, in a temporary folder that ``close`` removes."""

    def __init__(
        self,
        program: Program,
        model_text: str,
        saved_as: Path | None = None,
        options: Sequence[str] = (),
        outputs: Sequence[str] = PANEL_OUTPUTS,
        destination: Path | None = None,
    ) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="ifcslab-"))
        self.destination = destination or self.folder / "out"
        self.fingerprints = {fingerprint(model_text)}  # of the models that the results hold for
        self._log = self.folder / "errors.txt"
        model = self.folder / f"{saved_as.stem if saved_as else 'model'}.ifc"
        arguments = ["check", str(model), "-o", str(self.destination), *options]
        try:
            self._copy(model_text, saved_as, model)
            self._process = program.start([*arguments, "--outputs", ",".join(outputs)], self._log)
        except PanelError:
            shutil.rmtree(self.folder, ignore_errors=True)
            raise

    def _copy(self, model_text: str, saved_as: Path | None, copy: Path) -> None:
        """The saved file itself where it is up to date, so that its checksum is the one printed."""
        content = model_text.encode()
        with suppress(OSError):
            saved = saved_as.read_bytes() if saved_as else b""
            if fingerprint(saved.decode(errors="replace")) in self.fingerprints:
                content = saved
        try:
            copy.write_bytes(content)
        except OSError as error:
            raise cannot_write(copy, error.strerror) from error

    @property
    def running(self) -> bool:
        return self._process.poll() is None

    @property
    def share(self) -> float:
        """Of the work that is done. Writing counts as one more floor."""
        counts = [found for line in log_lines(self._log) if (found := PROGRESS.fullmatch(line))]
        return int(counts[-1][1]) / (int(counts[-1][2]) + 1) if counts else 0.0

    @property
    def report(self) -> Path:
        return self.destination / "report.html"

    @property
    def checked_model(self) -> Path:
        return next(self.destination.glob("*.checked.ifc"))

    def require_success(self) -> None:
        """Once the job has ended."""
        if status := self._process.returncode:
            said = [line for line in log_lines(self._log) if not PROGRESS.fullmatch(line)]
            raise PanelError(
                "\n".join(said[-10:]) or t("It ended with status {code}.", code=status)
            )

    def results(self) -> Json:
        """The content of results.json, once the job has ended."""
        self.require_success()
        try:
            results: Json = json.loads((self.destination / "results.json").read_bytes())
        except (OSError, ValueError) as error:
            raise PanelError(t("The program gave no results. Is it ifcslab?")) from error
        if results.get("format") != 1 or "findings" not in results:
            raise PanelError(
                t(
                    "The ifcslab command and this extension are of different versions. Update the "
                    "command, or install the engine in the extension's preferences."
                )
            )
        return results

    def close(self) -> None:
        if self.running:
            stop(self._process)
        shutil.rmtree(self.folder, ignore_errors=True)


def cannot_write(path: Path, cause: str | None) -> PanelError:
    return PanelError(t("{file} cannot be written: {cause}.", file=path, cause=cause))
