"""The stated limits that a formula has too. `numeric.limits` holds these and the rest."""

NUMBER_EXPONENT = 1_000
"""A nonzero input lies between 1e-1000 and 1e1000."""

K = 10_000
"""Index of a modified system, or a count of outdates or lost demands."""

EXPRESSION_K = 6
"""The k-th system as one formula, which doubles in size with each step."""
