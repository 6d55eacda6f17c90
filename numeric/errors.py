"""The ways in which a request is turned down. Each message names the cause."""

from collections.abc import Iterable
from importlib import import_module
from types import ModuleType

from derivations.errors import InputError as InputError

InputError.__module__ = __name__  # The name under which tracebacks and pickles know it.


class InputWarning(UserWarning):
    """Part of the input was passed over, or the work is waiting for something."""


class PrecisionError(ArithmeticError):
    """The digits asked for could not be established."""


class InversionError(PrecisionError):
    """A Laplace transform could not be inverted to the digits asked for."""


class DisturbedError(PrecisionError):
    """flint has one precision for all threads, and it was changed in the middle of a computation."""

    def __init__(self, message: str = "another thread keeps changing flint's ctx.prec or ctx.cap") -> None:
        super().__init__(message)


def quoted(value: object) -> str:
    """A user's value, short enough for a one-line message."""
    try:
        text = str(value)
    except ValueError:  # Python declines to print an integer of thousands of digits.
        return "a very long number"
    return repr(text if len(text) <= 40 else text[:37] + "...")


def unknown(kind: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a mistyped name, with the nearest known one."""
    from difflib import get_close_matches

    nearest = get_close_matches(name[:80].lower(), list(known), n=1, cutoff=0.6)
    hint = f"; did you mean {nearest[0]!r}?" if nearest else ""
    return InputError(f"unknown {kind} {quoted(name)}{hint}")


def optional(module: str, extra: str) -> ModuleType:
    """Import a module that an extra provides, or say how to install it."""
    try:
        return import_module(module)
    except ImportError:
        raise InputError(
            f'this needs the "{extra}" extra; in a clone of rbc-audit, run: pip install ".[{extra}]"'
        ) from None
