"""The digits of what is true. Everything that needs SymPy is loaded on first use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from numeric.arithmetic.plain import PlainNumber
from numeric.arithmetic.result import Result
from numeric.bank.blood_bank import BloodBank, evaluate
from numeric.bank.quantities import QUANTITIES
from numeric.errors import InputError, InversionError, PrecisionError
from numeric.running.progress import progress

if TYPE_CHECKING:
    from numeric.files.text import InputWarning
    from numeric.inversion.inverse import invert
    from numeric.reference.grading import Suspect, compare
    from numeric.reference.sweep import write_reference
    from numeric.simulation.estimates import simulate
    from numeric.studies.tradeoff import frontier

__all__ = [
    "QUANTITIES",
    "BloodBank",
    "InputError",
    "InputWarning",
    "InversionError",
    "PlainNumber",
    "PrecisionError",
    "Result",
    "Suspect",
    "compare",
    "evaluate",
    "frontier",
    "invert",
    "progress",
    "simulate",
    "write_reference",
]

_LAZY = {
    "InputWarning": "files.text",
    "Suspect": "reference.grading",
    "compare": "reference.grading",
    "write_reference": "reference.sweep",
    "frontier": "studies.tradeoff",
    "invert": "inversion.inverse",
    "simulate": "simulation.estimates",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'numeric' has no attribute {name!r}")
    return getattr(import_module(f"numeric.{_LAZY[name]}"), name)
