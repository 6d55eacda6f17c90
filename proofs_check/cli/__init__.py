"""The `rbc-audit` command. Each command imports what it needs, so that `value` starts without SymPy."""

import os
import sys
import warnings
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from numeric.errors import InputError, InputWarning, PrecisionError
from numeric.files.atomic import protecting
from proofs_check.cli import auditing, files, formal, numbers, pictures, research, simulation

__all__ = ["main"]

_COMMANDS = (
    auditing.check,
    auditing.show,
    auditing.list_,
    auditing.tables,
    formal.formal,
    numbers.value,
    numbers.converge,
    simulation.simulate,
    research.frontier,
    research.expression,
    files.reference,
    files.compare,
    pictures.report,
    pictures.plot,
)

_OUTPUTS = ("output", "report")
"""The options that name what a command writes. Every other path is an input, and so is a risk curve."""


def _name(command: Callable[..., None]) -> str:
    return command.__name__.rstrip("_")


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    """The command, unable to write over any file that it was given to read."""

    @wraps(command)
    def run(**options: Any) -> None:
        paths = {name: given for name, given in options.items() if isinstance(given, Path) or name == "risk"}
        with protecting(Path(given) for name, given in paths.items() if given and name not in _OUTPUTS):
            command(**options)

    return run


def _print_notes() -> None:
    """What a reader passes over is one line on standard error, whatever Python's filters say."""
    usual = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any, **more: Any) -> None:
        if category is InputWarning:
            print(f"rbc-audit: note: {message}", file=sys.stderr)
        else:
            usual(message, category, *place, **more)

    warnings.showwarning = show
    warnings.simplefilter("default", InputWarning)


def _version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(version("rbc-audit"))
        raise typer.Exit


def _root(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Print the version.")] = False,
) -> None:
    """Audit the paper "Allocation Policies in Blood Transfusion", and compute its quantities to any precision.

    Exit status: 0 success, 1 a check or comparison failed, 2 bad input.

    \b
    Example:
      rbc-audit check
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # The console may not be UTF-8, and users' text may be anything.
            stream.reconfigure(errors="backslashreplace")
    app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False, no_args_is_help=True)
    app.callback()(_root)
    # Building a command takes time, so when one is named, only that one is built.
    for command in [command for command in _COMMANDS if [_name(command)] == sys.argv[1:2]] or _COMMANDS:
        app.command(_name(command))(_guarded(command))
    _print_notes()
    try:
        try:
            app(prog_name="rbc-audit", windows_expand_args=False)  # The * of a formula is no wildcard.
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
    except KeyboardInterrupt:
        sys.exit(130)
    except (InputError, PrecisionError, OSError) as error:
        cause = f"{error.filename}: {error.strerror}" if isinstance(error, OSError) and error.filename else error
        print(f"rbc-audit: {cause}", file=sys.stderr)
        sys.exit(2)
