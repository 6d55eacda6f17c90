"""The stated limits. Input past one of them is refused before any work starts."""

from derivations.limits import EXPRESSION_K as EXPRESSION_K
from derivations.limits import NUMBER_EXPONENT as NUMBER_EXPONENT
from derivations.limits import K as K

DIGITS = 10_000
"""Significant digits of one result."""

NUMBER_LENGTH = 1_200
"""Characters in a typed number: room for the exact decimal expansion of any double."""

RESULT_EXPONENT = 10**15
"""Size of a result's decimal exponent."""

RATE_TIME = 10**7
"""The larger rate times the longest time."""

DAYS = 10_000
"""Shelf-life for the measures that sum over days."""

DELAYS = 1_000
"""Delays that fit into the time at which a transform is inverted."""

INVERSION_WORK = 10**8
"""Nodes times delays times k, weighted by precision, in one inversion: some minutes."""

MEASURE_WORK = 3 * 10**8
"""Steps of the Bessel recurrence, weighted by precision, in a sum over days, a quantile or a frontier: some minutes."""

CONVERGE_K = 1_000
"""Rows of a convergence table."""

SIMULATED_EVENTS = 10**10
"""Arrivals and demands in one simulation: about two hours."""

SIMULATED_SHELF = 10**6
"""The supply times the shelf-life in a simulation, which keeps each unit on the shelf in memory."""

SIMULATED_AGES = 1_000
"""Ages at which one simulation estimates a cdf."""

FILE_BYTES = 64 * 2**20
"""Size of a file that is read."""

GRID_POINTS = 10**7
"""Points in one sweep."""

INVERSION_REACH = 10_000
"""How far `invert` may move its line to the right, times the time: enough for some 3,000 periods of an oscillation."""

INVERSION_TERMS = 1_000
"""Terms of the finite sums and products in a transform given to `invert`."""

INVERSION_DEGREE = 200
"""Degree of a polynomial whose roots `invert` must find."""

INVERSION_POWER = 10**5
"""Size of an exponent in a transform given to `invert`."""

INVERSION_EXPANSION = 10_000
"""Terms of a power of a sum of delays, multiplied out."""

INVERSION_TAYLOR = 50
"""Delays that fit into the time, where they stand inside another function."""

INVERSION_PATIENCE = 10
"""Seconds of processor time that `invert` may spend on one more sum, when the earlier ones were quick."""

INVERSION_SPARE_DIGITS = 1_000
"""Digits that `invert` may lose to cancellation."""

RECURSION_WORK = 5 * 10**7
"""Rows times queue lengths in Lemma 2's recursion, weighted by precision: about a minute."""

FRONTIER_STEPS = 2_000
"""Steps in a scan over thresholds."""

GRID_AXIS = 10**6
"""Values in one range of a grid."""

ORDER_SIZE = 1_000
"""Units in one order, and the mean of a geometric order."""

BATCH_WORK = 10**7
"""Steps of a series times the largest order, weighted by precision, in one value under batches: under a minute."""

RULE_WORK = 3 * 10**11
"""Events times the units that a full shelf holds, in a simulation with an issuing rule: about an hour."""
