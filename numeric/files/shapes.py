"""The records in nested objects, from JSON or from memory. Which keys name columns tells the shapes apart."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import lru_cache, partial
from typing import Any

from numeric.errors import InputError, quoted
from numeric.files.headers import Columns, column_of

Record = Mapping[Any, Any]


class Shapes:
    """`settings` are the columns that may be stated once, beside a list of records, for all of them."""

    def __init__(self, columns: Columns, settings: Collection[str] = ()) -> None:
        self._match = lru_cache(maxsize=1024)(partial(column_of, columns=columns))
        self._settings = settings

    def records(self, members: Record) -> Iterable[Record]:
        """An object holds columns, or rows under their labels, or is one record."""
        values = members.values()
        if all(isinstance(value, Mapping) for value in values):
            inner = dict.fromkeys(key for value in values for key in value)
            if len(members) > 1 and len(inner) == sum(map(len, values)):  # Rows or columns would share their keys.
                return [members]
            if len(self._named(inner)) > len(self._named(members)):
                return _labelled(members)
            return _labelled({label: {name: members[name].get(label) for name in members} for label in inner})
        if all(isinstance(value, Iterable) and not isinstance(value, str) for value in values):
            lists = [list(column) for column in values]
            if len(set(map(len, lists))) > 1:
                raise InputError("the columns have different lengths")
            return (dict(zip(members, row, strict=True)) for row in zip(*lists, strict=True))
        return [members]

    def flat(self, record: Record) -> Record:
        """With the members of a group, such as `parameters`, beside the record's own. Its own columns win."""
        groups = {key: value for key, value in record.items() if self._is_group(key, value)}
        if not groups:
            return record
        flat = {key: value for key, value in record.items() if key not in groups}
        own = self._named(flat)
        for outer, group in groups.items():
            for key, value in self.flat(group).items():
                column = self._column(key)
                if column in own or (key in flat and not column):
                    flat[f"{outer}.{key}"] = value
                elif flat.setdefault(key, value) is not value and flat[key] != value:
                    raise InputError(f"a record has two different values of {quoted(key)}")
        return flat

    def settings(self, beside: Record) -> Record:
        """The settings among the members that stand beside a list of records."""
        flat = self.flat(beside).items()
        return {key: value for key, value in flat if self._column(key) in self._settings and type(value) is not list}

    def lacking(self, record: Record, settings: Record) -> Record:
        """Those of the settings that a record does not state for itself."""
        own = self._named(record) if settings else ()
        return {key: value for key, value in settings.items() if self._column(key) not in own}

    def _is_group(self, key: Any, value: Any) -> bool:
        """An object with a column inside. Under a column's own name an object is a cell, such as a law."""
        if not isinstance(value, Mapping) or ((match := self._match(str(key))) and match[1]):
            return False
        return any(self._column(inner) or self._is_group(inner, item) for inner, item in value.items())

    def _column(self, key: Any) -> str | None:
        return match[0] if (match := self._match(str(key))) else None

    def _named(self, keys: Iterable[Any]) -> set[str]:
        return {column for key in keys if not str(key).isdigit() and (column := self._column(key))}


NO_COLUMNS = Shapes({})
"""For a reader that expects no column in particular."""


def _labelled(rows: Mapping[Any, Record]) -> Iterator[Record]:
    """Labels that do more than count the rows may be an input whose name was lost, so they stay as a column."""
    counting = all(str(label) == str(place) for place, label in enumerate(rows))
    return (row if counting else {"index": label, **row} for label, row in rows.items())
