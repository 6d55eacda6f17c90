"""The records of a JSON file, read a piece at a time, so that a long list is never all in memory."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, TextIO

from numeric.errors import InputError, quoted
from numeric.files.numerals import Stored

SINGLE_UNITS, WITH_BATCHES = 1, 2
"""The format versions of our own reference files. A reader of the first must not take batches for single units."""

_LISTS = ("values", "data", "records", "rows", "results")
_DECODER = json.JSONDecoder(parse_float=Stored, parse_int=Stored, parse_constant=Stored)
_BLANKS = re.compile(r"\s*")
_PIECE = 2**16


def json_records(path: Path, encoding: str) -> Iterator[Mapping[str, Any]]:
    """From a list of objects, one object on each line, an object that holds such a list, or an object of columns."""
    with path.open(encoding=encoding, errors="replace") as file:
        stream = _Stream(file)
        try:
            while start := stream.peek():
                for record in stream.items() if start == "[" else _in_object(stream):
                    if not isinstance(record, Mapping):
                        raise InputError(f"expected an object for each row, but found {quoted(record)}")
                    yield {key: _scalar(value) for key, value in record.items()}
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        except (json.JSONDecodeError, RecursionError) as error:
            raise InputError(f"{path} is not valid JSON, at line {stream.line(error)}: {_cause(error)}") from None


def records_of_columns(columns: Mapping[Any, Any]) -> Iterator[Mapping[Any, Any]]:
    """Columns are lists, or mappings from the rows' labels as pandas writes them. Anything else is one record."""
    values = columns.values()
    if all(isinstance(column, Mapping) for column in values):
        for label in dict.fromkeys(label for column in values for label in column):
            yield {name: column.get(label) for name, column in columns.items()}
    elif all(isinstance(column, Iterable) and not isinstance(column, str) for column in values):
        lists = [list(column) for column in values]
        if len(set(map(len, lists))) > 1:
            raise InputError("the columns have different lengths")
        yield from (dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True))
    else:
        yield columns


def _in_object(stream: _Stream) -> Iterator[Any]:
    members: dict[str, Any] = {}
    listed = False
    for _ in stream.between("{", "}"):
        key = stream.value()
        stream.take(":")
        if key in _LISTS and stream.peek() == "[":
            listed = True
            names = members.get("columns")  # The "split" form of pandas names them first, and has a list for each row.
            for row in stream.items():
                split = isinstance(names, list) and isinstance(row, list) and len(names) == len(row)
                yield dict(zip(map(str, members["columns"]), row, strict=True)) if split else row
            continue
        members[str(key)] = value = stream.value()
        if key == "format_version" and str(value).removesuffix(".0") not in map(str, (SINGLE_UNITS, WITH_BATCHES)):
            raise InputError(f"it has format version {value}, and this release reads up to version {WITH_BATCHES}")
    if not listed:
        yield from records_of_columns(members)


def _scalar(value: Any) -> Any:
    """JSON has no complex numbers, so programs write their parts. R puts even one number into a list."""
    if isinstance(value, dict):
        parts = next(
            ([value[a], value[b]] for a, b in (("real", "imag"), ("re", "im")) if {a, b} <= value.keys()), None
        )
        return _scalar(parts) if parts else value
    if isinstance(value, list) and 0 < len(value) < 3 and all(isinstance(part, str) for part in value):
        return value[0] if len(value) == 1 else f"({value[0]}, {value[1]})"
    return value


def _cause(error: Exception) -> str:
    return error.msg if isinstance(error, json.JSONDecodeError) else "it is nested too deeply"


class _Stream:
    """The outer brackets are read here, and whatever is inside them by the `json` module."""

    def __init__(self, file: TextIO) -> None:
        self._file, self._text, self._place, self._lines = file, "", 0, 1

    def line(self, error: Exception) -> int:
        return self._lines + self._text.count("\n", 0, getattr(error, "pos", self._place))

    def peek(self) -> str:
        """The next character that is not blank; nothing at the end of the file."""
        while True:
            blanks = _BLANKS.match(self._text, self._place)
            self._place = blanks.end() if blanks else self._place
            if self._place < len(self._text) or not self._read_on():
                return self._text[self._place : self._place + 1]

    def take(self, expected: str) -> None:
        if self.peek() != expected:
            raise json.JSONDecodeError(f"Expecting {expected!r}", self._text, self._place)
        self._place += 1

    def value(self) -> Any:
        self.peek()
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._place)
            except json.JSONDecodeError:
                if self._read_on():
                    continue
                raise
            # A number that ends near the end of the piece may go on: 1.5e-7 cut after the e would read as 1.5.
            if end + 2 < len(self._text) or not self._read_on():
                self._place = end
                return value

    def between(self, opening: str, closing: str) -> Iterator[None]:
        """Stop at the start of each member."""
        self.take(opening)
        while self.peek() != closing:
            yield
            if self.peek() != closing:
                self.take(",")
        self.take(closing)

    def items(self) -> Iterator[Any]:
        return (self.value() for _ in self.between("[", "]"))

    def _read_on(self) -> bool:
        """Drop what has been read, and at least double the rest."""
        if more := self._file.read(max(_PIECE, len(self._text) - self._place)):
            self._lines += self._text.count("\n", 0, self._place)
            self._text, self._place = self._text[self._place :] + more, 0
        return bool(more)
