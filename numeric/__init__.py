"""The digits of what is true. Everything that needs SymPy is loaded on first use."""

from typing import TYPE_CHECKING

from derivations.imports import lazy, moved
from numeric.arithmetic.plain import PlainNumber
from numeric.arithmetic.result import Result
from numeric.bank.blood_bank import BloodBank, evaluate
from numeric.bank.quantities import QUANTITIES
from numeric.errors import InputError, InputWarning, InversionError, PrecisionError
from numeric.released import MOVED
from numeric.running.progress import progress

if TYPE_CHECKING:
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

__getattr__, __dir__ = lazy(
    __name__,
    {
        "numeric.inversion.inverse": ("invert",),
        "numeric.reference.grading": ("Suspect", "compare"),
        "numeric.reference.sweep": ("write_reference",),
        "numeric.simulation.estimates": ("simulate",),
        "numeric.studies.tradeoff": ("frontier",),
    },
)
moved(MOVED)
