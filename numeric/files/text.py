"""Whether a file can be read, and which encodings it may be in."""

from __future__ import annotations

import codecs
from pathlib import Path

from numeric import limits
from numeric.errors import InputError
from numeric.errors import InputWarning as InputWarning  # Released under this path.

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Numbers are ASCII in all of these. They differ in how they spell the Greek letters of a header.
_CODE_PAGES = ["cp1252", "cp1253", "cp932", "gbk", "cp949", "cp950"]


def check_readable(path: Path) -> None:
    if not path.is_file():
        raise InputError(f"{path}: {'not an ordinary file' if path.exists() else 'no such file'}")
    if path.stat().st_size > limits.FILE_BYTES:
        raise InputError(f"{path} is larger than the limit of {limits.FILE_BYTES // 2**20} MB")


def encodings(path: Path) -> list[str]:
    """One encoding if the bytes settle it, and otherwise the Windows code pages."""
    check_readable(path)
    with path.open("rb") as file:
        start = file.read(4096)
        for mark, name in _MARKS:
            if start.startswith(mark):
                return [name]
        if start.count(0) > len(start) // 4:
            return ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
        file.seek(0)
        try:
            for _ in codecs.iterdecode(iter(lambda: file.read(2**16), b""), "utf-8"):
                pass
        except UnicodeDecodeError:
            return _CODE_PAGES
    return ["utf-8"]


def read_text(path: Path) -> str:
    encoding = encodings(path)[0]
    return path.read_bytes().decode(encoding, "replace")
