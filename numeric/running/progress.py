"""Long work says how far it has come, and work that is too long is refused before it starts.

A loop that may be long runs through `tracked`. That is silent, and nearly free, unless a caller
further up has entered `progress()`. Work that is done elsewhere, as in worker processes, reports to `counting`.
"""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from time import monotonic
from typing import TypeVar

from numeric.errors import InputError

Item = TypeVar("Item")

QUIET_SECONDS = 2.0
_TERMINAL_SECONDS, _LOG_SECONDS = 0.2, 5.0
"""The time from one line to the next."""
_TERMINAL_WIDTH = 79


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
        self._start = monotonic()
        self._due = self._start + QUIET_SECONDS
        self._width = 0
        self._printing = threading.RLock()

    def refresh(self) -> None:
        if monotonic() < self._due:
            return
        with self._printing:
            if monotonic() < self._due or not self.loops:
                return
            line = f"{'; '.join(map(str, list(self.loops)))} ({monotonic() - self._start:.0f} s)"
            if sys.stderr.isatty():
                self._overwrite(line[:_TERMINAL_WIDTH])
                self._due = monotonic() + _TERMINAL_SECONDS
            else:
                print(line, file=sys.stderr, flush=True)
                self._due = monotonic() + _LOG_SECONDS

    @contextmanager
    def showing(self, loop: _Loop) -> Iterator[None]:
        self.loops.append(loop)
        try:
            yield
        finally:
            self.loops.remove(loop)
            if not self.loops:
                self.clear()  # The answer may be printed next.

    def clear(self) -> None:
        with self._printing:
            if self._width:
                self._overwrite("")

    def _overwrite(self, line: str) -> None:
        print(line.ljust(self._width), end="\r", file=sys.stderr, flush=True)
        self._width = len(line)


_DISPLAY: ContextVar[_Display | None] = ContextVar("display", default=None)


@contextmanager
def progress() -> Iterator[None]:
    """Within this block, work that lasts over two seconds shows its progress on standard error."""
    with _displayed():
        yield


@contextmanager
def _displayed() -> Iterator[_Display]:
    """There is one display, however the blocks are nested."""
    display = _DISPLAY.get() or _Display()
    token = _DISPLAY.set(display)
    try:
        yield display
    finally:
        _DISPLAY.reset(token)
        display.clear()


@contextmanager
def counting(label: str) -> Iterator[Callable[[int, int], None]]:
    """As `progress`, with a function to be told how many steps are done, and of how many.

    The line is renewed during a slow step too, so that waiting for a worker does not look like a hang.
    """
    loop, finished = _Loop(label, None), threading.Event()

    def advance(done: int, total: int) -> None:
        loop.done, loop.total = done, total

    def renew() -> None:
        with suppress(OSError):  # Standard error may have been closed.
            while not finished.wait(_TERMINAL_SECONDS):
                display.refresh()

    with _displayed() as display, display.showing(loop):
        clock = threading.Thread(target=renew, daemon=True)
        clock.start()
        try:
            yield advance
        finally:
            finished.set()
            clock.join()


def tracked(label: str, items: Iterable[Item], total: int | None = None) -> Iterable[Item]:
    """The same items, counted under a label such as "days"."""
    display = _DISPLAY.get()
    if display is None:
        return items
    return _counted(items, _Loop(label, len(items) if total is None and isinstance(items, Sized) else total), display)


def _counted(items: Iterable[Item], loop: _Loop, display: _Display) -> Iterator[Item]:
    with display.showing(loop):
        for item in items:
            display.refresh()
            yield item
            loop.done += 1


def afford(work: float, limit: float, advice: str) -> None:
    """Refuse an estimate that is past its limit. The advice names the inputs to change."""
    if work > limit:
        times = work / limit
        excess = "a little more than" if times < 1.1 else f"about {times:.{1 if times < 10 else 0}f} times"
        raise InputError(f"this needs {excess if times < 1e6 else 'over a million times'} the limit on work; {advice}")
