"""A file is replaced whole or not at all, and never if it is an input of the work in hand."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import BinaryIO

from numeric.errors import InputError

_INPUTS: ContextVar[tuple[Path, ...]] = ContextVar("inputs", default=())


@contextmanager
def protecting(inputs: Iterable[Path]) -> Iterator[None]:
    """Refuse to write any of these files, under whatever name, link or letter case."""
    token = _INPUTS.set((*_INPUTS.get(), *inputs))
    try:
        yield
    finally:
        _INPUTS.reset(token)


def check_writable(path: Path) -> None:
    for source in _INPUTS.get():
        if path.exists() and source.exists() and path.samefile(source):
            raise InputError(f"cannot write {path}: that would overwrite the input {source}")
    if path.exists() and not path.is_file():
        raise InputError(f"cannot write {path}: it is not an ordinary file")
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {path.parent}")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(f"cannot write {path}: permission denied")


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    check_writable(path)
    target = path.resolve()
    draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
    try:
        with draft.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        if error.errno is None or error.filename not in (None, str(draft)):
            raise
        # The user has never heard of the draft. Windows denies access to a file that another program has open.
        hint = "; if another program has it open, close it" if isinstance(error, PermissionError) else ""
        raise OSError(error.errno, f"{error.strerror}{hint}", str(path)) from None
    finally:
        draft.unlink(missing_ok=True)
