"""Builds the zip of the Bonsai extension: its own modules, ifcslab, and what it must know of it."""

import io
import json
import re
import tomllib
import zipfile
from collections.abc import Iterator
from importlib import metadata, resources
from pathlib import Path
from typing import Any

from ifcslab.language import LANGUAGES, catalog
from ifcslab.version import __version__
from ifcslab.viewer.palette import STATUS
from ifcslab.writing.atomic import File
from ifcslab.writing.outputs import BARS, choose_outputs
from slabengine.codes import CODE_IDS, DEFAULT_CODE, get_code
from slabengine.units import UNIT_SYSTEMS

EXTENSION = Path(__file__).with_name("blender")
PACKAGES = ("slabengine", "ifcslab")
VIEWER_LIBRARIES = ("pyvista",)  # Blender is the viewer there, so VTK is left out


def pack_extension() -> bytes:
    manifest = (EXTENSION / "blender_manifest.toml").read_text("utf-8")
    release = ".".join(__version__.split(".")[:3])
    files = [
        ("blender_manifest.toml", manifest.replace('"0.0.0"', f'"{release}"').encode()),
        ("about.json", json.dumps(about()).encode()),
        *((path.name, path.read_bytes()) for path in sorted(EXTENSION.glob("*.py"))),
        *_program(),
    ]
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as zipped:
        for name, content in files:
            zipped.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return archive.getvalue()


def about() -> dict[str, Any]:
    """What the extension cannot import."""
    return {
        "version": __version__,
        "requirements": requirements(),
        "codes": {code: get_code(code).title for code in CODE_IDS},
        "default_code": DEFAULT_CODE,
        "outputs": choose_outputs(["all", BARS]),
        "default_outputs": choose_outputs("all"),
        "colours": STATUS,
        "units": UNIT_SYSTEMS,
        "catalogs": {language: catalog(language) for language in LANGUAGES},
    }


def requirements() -> list[str]:
    """What pip must bring for a check and its outputs."""
    return sorted(
        line
        for line in _declared()
        if "extra ==" not in line and re.split(r"[^\w.-]", line)[0].lower() not in VIEWER_LIBRARIES
    )


def _declared() -> list[str]:
    """A checkout's own list comes first: the metadata of an editable install goes stale."""
    project_file = _folder("ifcslab").parents[1] / "pyproject.toml"
    if project_file.is_file():
        project = tomllib.loads(project_file.read_text("utf-8")).get("project", {})
        if project.get("name") == "ifcslab":
            return list(project["dependencies"])
    return metadata.requires("ifcslab") or []


def _program() -> Iterator[File]:
    for package in PACKAGES:
        folder = _folder(package)
        for path in sorted(folder.rglob("*")):
            inner = path.relative_to(folder)
            if path.is_file() and not any(p.startswith((".", "__pycache__")) for p in inner.parts):
                yield f"engine/{package}/{inner.as_posix()}", path.read_bytes()


def _folder(package: str) -> Path:
    return Path(str(resources.files(package)))
