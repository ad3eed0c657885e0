"""The text of an IFC file (ISO 10303-21), made into the plain ASCII that the parser needs."""

import bz2
import copy
import re
import zipfile
import zlib
from pathlib import Path, PurePosixPath

from ifcslab.encoding import MEGABYTE, ZIP_ERRORS, decode, read_bytes
from ifcslab.errors import InputError, cause_of
from slabengine.text import Text

MAX_FILE_SIZE = 1024 * MEGABYTE
MAX_UNZIPPED_SIZE = 1024 * MEGABYTE
MAX_ZIP_RATIO = 200  # IFC text shrinks 5 to 20 times
_HEAD = 65536
_CHUNK = 4096  # zipfile expands at least this much of an archive at a time, with no bound

_COMMENT = r"/\*.*?\*/"
_START = re.compile(rf"(?>\s+|{_COMMENT})*+(?=ISO-10303-21\s*;)", re.S | re.I)
_END = re.compile(r"END-ISO-10303-21\s*;?", re.I)
_BACKSLASH = re.compile(
    r"\\(?:\\|X[24]\\[0-9A-Fa-f\r\n]*\\X0\\|X\\[0-9A-Fa-f]{2}|S\\.|P[A-I]\\|(?P<stray>))"
)
_WIDE_ESCAPE = re.compile(r"\\X4\\((?:0000[0-9A-F]{4})+)\\X0\\")
_NOT_ASCII = re.compile("[\x80-\uffff]+|[\U00010000-\U0010ffff]+")


def read_step(path: Path) -> tuple[str, str, bool]:
    """The file's text, its encoding, and whether the file on disk is that very text."""
    data = raw = read_bytes(path, Text("The model"), MAX_FILE_SIZE)
    if data.startswith(b"PK"):
        data = _unzip(path)
    _refuse_other_formats(data[:_HEAD], path)
    original, encoding = decode(data)
    start = _START.match(original)
    text = original[start.end() if start else 0 :]
    tail = max(len(text) - _HEAD, 0)
    if not (ends := list(_END.finditer(text, tail))):
        raise InputError(
            Text(
                "The model {path} is truncated: it does not end with END-ISO-10303-21. Export or "
                "copy it again.",
                path=str(path),
            )
        )
    if text[ends[-1].end() :].strip() or not ends[-1][0].endswith(";"):
        text = text[: ends[-1].start()] + "END-ISO-10303-21;\n"
    text = escape(_mend_backslashes(text))
    return text, encoding, data is raw and len(text) == len(raw) and text == original


def _mend_backslashes(text: str) -> str:
    """Double those that start no escape, as in a path. Comments in the header stay as they are."""

    def mended(found: re.Match[str]) -> str:
        return found[0] if found["stray"] is None else r"\\"

    data = max(text.find("ENDSEC;", 0, _HEAD), 0)
    header = re.sub(rf"/\*.*?(?:\*/|\Z)|{_BACKSLASH.pattern}", mended, text[:data], flags=re.S)
    return header + _BACKSLASH.sub(mended, text[data:])


def escape(text: str) -> str:
    """Write what is not ASCII as STEP's escapes; the parser drops it otherwise."""
    return text if text.isascii() else _NOT_ASCII.sub(_escaped, text)


def _escaped(run: re.Match[str]) -> str:
    width, codec = (4, "utf-32-be") if run[0][0] > "\uffff" else (2, "utf-16-be")
    return f"\\X{width}\\{run[0].encode(codec, 'replace').hex().upper()}\\X0\\"


def narrow_escapes(text: str) -> str:
    """Turn the 32-bit escapes that IfcOpenShell writes into those that every program reads."""
    return _WIDE_ESCAPE.sub(_narrowed, text)


def _narrowed(wide: re.Match[str]) -> str:
    digits = re.sub("0000(....)", r"\1", wide[1])
    return f"\\X2\\{digits}\\X0\\"


def _refuse_other_formats(head: bytes, path: Path) -> None:
    text, _ = decode(head)
    if _START.match(text):
        return
    if not text.strip():
        raise InputError(Text("The model {path} is empty.", path=str(path)))
    if text.lstrip().startswith("<") and "ifc" in text.lower() and "<html" not in text.lower():
        raise InputError(
            Text(
                "The model {path} is ifcXML, which is not read. Export it as .ifc.", path=str(path)
            )
        )
    if text.startswith("version https://git-lfs"):
        raise InputError(
            Text(
                "The model {path} is not an IFC file but a Git LFS pointer to one.", path=str(path)
            )
        )
    raise InputError(
        Text(
            "The model {path} is not an IFC file: it does not begin with ISO-10303-21.",
            path=str(path),
        )
    )


def _unzip(path: Path) -> bytes:
    try:
        with zipfile.ZipFile(path) as archive:
            return unzipped(archive, _only_model(archive, path))
    except ZIP_ERRORS as error:
        raise InputError(
            Text(
                "The model {path} is a truncated, damaged or encrypted zip archive: {cause}.",
                path=str(path),
                cause=cause_of(error),
            )
        ) from None


def unzipped(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """A member's content. It never expands much past the size that it declares."""
    if member.compress_type != zipfile.ZIP_BZIP2:
        with archive.open(member) as stream:
            return b"".join(iter(lambda: stream.read(_CHUNK), b""))
    # A chunk of bzip2 can hold gigabytes, so it is taken as stored and expanded here.
    stored = copy.copy(member)
    stored.compress_type, stored.file_size = zipfile.ZIP_STORED, member.compress_size
    del stored.CRC
    with archive.open(stored) as stream:
        data = bz2.BZ2Decompressor().decompress(stream.read(), member.file_size + 1)
    if len(data) != member.file_size or zlib.crc32(data) != member.CRC:
        raise zipfile.BadZipFile(f"{member.filename} has not the size or checksum that it declares")
    return data


def _only_model(archive: zipfile.ZipFile, path: Path) -> zipfile.ZipInfo:
    models = [
        member
        for member in archive.infolist()
        if (name := PurePosixPath(member.filename)).suffix.lower() in (".ifc", ".ifcxml")
        and not name.name.startswith("._")  # macOS adds these beside each file
    ]
    if not models:
        raise InputError(
            Text("The model {path} is a zip archive with no IFC file in it.", path=str(path))
        )
    if len(models) > 1:
        names = ", ".join(member.filename for member in models[:5])
        raise InputError(
            Text(
                "{path} holds several IFC files ({names}). Unzip it and name them.",
                path=str(path),
                names=names,
            )
        )
    if models[0].file_size > MAX_UNZIPPED_SIZE:
        raise InputError(
            Text(
                "The model {path} is too large: {size:.0f} MB unzipped, and the limit is "
                "{limit:.0f} MB.",
                path=str(path),
                size=models[0].file_size / MEGABYTE,
                limit=MAX_UNZIPPED_SIZE / MEGABYTE,
            )
        )
    if models[0].file_size > max(MAX_ZIP_RATIO * path.stat().st_size, MEGABYTE):
        raise InputError(
            Text(
                "The model {path} expands too far: to {size:.0f} MB, and the limit is {limit} "
                "times the archive. If it is a real model, unzip it.",
                path=str(path),
                size=models[0].file_size / MEGABYTE,
                limit=MAX_ZIP_RATIO,
            )
        )
    return models[0]
