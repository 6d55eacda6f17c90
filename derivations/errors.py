"""The refusal of bad input. It lives in the lowest package, without SymPy, so that all three raise one class."""


class InputError(ValueError):
    """The input is malformed, inadmissible or past a stated limit."""
