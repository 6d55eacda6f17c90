"""The records of a JSON file, read a piece at a time, so that a long list is never all in memory."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, TextIO

from numeric.errors import InputError, quoted
from numeric.files.numerals import Stored
from numeric.files.shapes import NO_COLUMNS, Record, Shapes

FORMAT_VERSIONS = SINGLE_UNITS, WITH_BATCHES, WITH_RESERVES = 1, 2, 3
"""Those of our own reference files. An older reader must refuse a batch or a reserve, and not pass over it."""

_LISTS = ("values", "data", "records", "rows", "results")
_DECODER = json.JSONDecoder(parse_float=Stored, parse_int=Stored, parse_constant=Stored)
_BLANKS = re.compile(r"\s*")
_PIECE = 2**16


def json_records(path: Path, encoding: str, shapes: Shapes = NO_COLUMNS) -> Iterator[Record]:
    """From a list of objects, one object on each line, an object that holds such a list, or any of the `shapes`."""
    with path.open(encoding=encoding, errors="replace") as file:
        stream = _Stream(file)
        try:
            while start := stream.peek():
                for record in _in_list(stream, shapes, {}) if start == "[" else _in_object(stream, shapes):
                    yield {key: _scalar(value) for key, value in record.items()}
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        except (json.JSONDecodeError, RecursionError) as error:
            raise InputError(f"{path} is not valid JSON, at line {stream.line(error)}: {_cause(error)}") from None


def records_of_columns(columns: Record) -> Iterator[Record]:
    """Columns are lists, or mappings from the rows' labels as pandas writes them. Anything else is one record."""
    return iter(NO_COLUMNS.records(columns))


def _in_list(stream: _Stream, shapes: Shapes, beside: Record) -> Iterator[Record]:
    names = beside.get("columns")  # The "split" form of pandas names them first, and has a list for each row.
    settings = shapes.settings(beside)
    for row in stream.items():
        if isinstance(names, list) and isinstance(row, list) and len(names) == len(row):
            row = dict(zip(map(str, names), row, strict=True))
        if not isinstance(row, Mapping):
            raise InputError(f"expected an object for each row, but found {quoted(row)}")
        record = shapes.flat(row)
        yield {**shapes.lacking(record, settings), **record}


def _in_object(stream: _Stream, shapes: Shapes) -> Iterator[Record]:
    members: dict[str, Any] = {}
    listed, last = False, None
    for _ in stream.between("{", "}"):
        key = stream.value()
        stream.take(":")
        if key in _LISTS and stream.peek() == "[":
            listed = True
            for last in _in_list(stream, shapes, members):
                yield last
            continue
        members[str(key)] = value = stream.value()
        if key == "format_version" and str(value).removesuffix(".0") not in map(str, FORMAT_VERSIONS):
            raise InputError(
                f"it has format version {value}, and this release reads up to version {FORMAT_VERSIONS[-1]}"
            )
    if not listed:
        yield from map(shapes.flat, shapes.records(members))
    elif last and (late := shapes.lacking(last, shapes.settings(members))):
        raise InputError(f"{quoted(next(iter(late)))} comes after the list of rows; put it before, or in each row")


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
