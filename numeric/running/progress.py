"""Long work says how far it has come, and work that is too long is refused before it starts.

A loop that may be long runs through `tracked`. That is silent, and nearly free, unless a caller
further up has entered `progress()`.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Sized
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from time import monotonic
from typing import TypeVar

from numeric.errors import InputError

Item = TypeVar("Item")

QUIET_SECONDS = 2.0


@dataclass(eq=False)
class _Loop:
    label: str
    total: int | None
    done: int = 0

    def __str__(self) -> str:
        return f"{self.label}: {self.done}" + ("" if self.total is None else f" of {self.total}")


class _Display:
    """The running loops, outermost first: one changing line on a terminal, and a line now and then in a log."""

    def __init__(self) -> None:
        self.loops: list[_Loop] = []
        self._due = monotonic() + QUIET_SECONDS
        self._width = 0

    def refresh(self) -> None:
        if monotonic() < self._due:
            return
        line = "; ".join(map(str, self.loops))
        if sys.stderr.isatty():
            self._overwrite(line[:79])
            self._due = monotonic() + 0.2
        else:
            print(line, file=sys.stderr, flush=True)
            self._due = monotonic() + 5

    def clear(self) -> None:
        if self._width:
            self._overwrite("")

    def _overwrite(self, line: str) -> None:
        print(line.ljust(self._width), end="\r", file=sys.stderr, flush=True)
        self._width = len(line)


_DISPLAY: ContextVar[_Display | None] = ContextVar("display", default=None)


@contextmanager
def progress() -> Iterator[None]:
    """Within this block, work that lasts over two seconds shows its progress on standard error."""
    display = _Display()
    token = _DISPLAY.set(display)
    try:
        yield
    finally:
        _DISPLAY.reset(token)
        display.clear()


def tracked(label: str, items: Iterable[Item], total: int | None = None) -> Iterable[Item]:
    """The same items, counted under a label such as "days"."""
    display = _DISPLAY.get()
    if display is None:
        return items
    return _counted(items, _Loop(label, len(items) if total is None and isinstance(items, Sized) else total), display)


def _counted(items: Iterable[Item], loop: _Loop, display: _Display) -> Iterator[Item]:
    display.loops.append(loop)
    try:
        for item in items:
            display.refresh()
            yield item
            loop.done += 1
    finally:
        display.loops.remove(loop)
        if not display.loops:
            display.clear()  # The answer may be printed next.


def afford(work: float, limit: float, advice: str) -> None:
    """Refuse an estimate that is past its limit. The advice names the inputs to change."""
    if work > limit:
        times = work / limit
        excess = "a little more than" if times < 1.1 else f"about {times:.{1 if times < 10 else 0}f} times"
        raise InputError(f"this needs {excess if times < 1e6 else 'over a million times'} the limit on work; {advice}")
