"""Text files as editors, spreadsheets and exporters save them."""

import codecs
import lzma
import re
import zipfile
import zlib
from pathlib import Path

from ifcslab.errors import InputError, cause_of
from slabengine.text import Text

MEGABYTE = 2**20
# What a damaged archive or workbook raises.
ZIP_ERRORS = (
    zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError,
)  # fmt: skip

_MARKS = (  # longest first: the mark of UTF-32 starts with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


def decode(data: bytes) -> tuple[str, str]:
    """The text, and the name of its encoding. What is not Unicode is taken as Windows-1252."""
    if wide := _wide_encoding(data):
        return data.decode(wide, errors="replace").lstrip("\ufeff"), wide
    try:
        return data.decode("utf-8").lstrip("\ufeff"), "utf-8"
    except UnicodeDecodeError:
        # Byte by byte, since a file that two programs edited may hold both encodings.
        text = data.decode("utf-8", errors="surrogateescape").lstrip("\ufeff")
        return _STRAY_BYTE.sub(_windows_character, text), "windows-1252"


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    if len(head) >= 4 and head[1::2].count(0) > len(head) / 3:
        return "utf-16-le"
    if len(head) >= 4 and head[::2].count(0) > len(head) / 3:
        return "utf-16-be"
    return None


def _windows_character(stray: re.Match[str]) -> str:
    byte = bytes([ord(stray[0]) - 0xDC00])
    return byte.decode("cp1252", errors="ignore") or byte.decode("latin-1")


def read_bytes(path: Path, what: str, limit: int) -> bytes:
    """The content of an input file, or an error that calls it ``what``, such as "The model"."""
    try:
        if path.is_dir():
            raise InputError(
                Text("{what} {path} is a folder, not a file.", what=what, path=str(path))
            )
        if (size := path.stat().st_size) > limit:
            raise InputError(
                Text(
                    "{what} {path} is too large: {size:.0f} MB, and the limit is {limit:.0f} MB.",
                    what=what,
                    path=str(path),
                    size=size / MEGABYTE,
                    limit=limit / MEGABYTE,
                )
            )
        with path.open("rb") as stream:
            return stream.read(size or limit)  # a pipe or device has no size
    except FileNotFoundError:
        raise InputError(Text("{what} {path} does not exist.", what=what, path=str(path))) from None
    except OSError as error:
        raise InputError(
            Text(
                "{what} {path} cannot be read: {cause}.",
                what=what,
                path=str(path),
                cause=cause_of(error),
            )
        ) from None


def read_text(path: Path, what: str, limit: int = 20 * MEGABYTE) -> str:
    """The text of an input file, whatever its encoding and line ends."""
    text, _ = decode(read_bytes(path, what, limit))
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\0")
