"""All the guesses that the kernel asks for."""

from proofs_check.kernel.basis.scope import Search
from proofs_check.search import gosper, integration, matching, splits

SEARCH = Search(
    splits=splits.splits,
    critical_factors=splits.critical_factors,
    meetings=splits.meetings,
    comparisons=splits.comparisons,
    solvable_fact=splits.solvable_fact,
    certificate=gosper.certificate,
    series_parameters=matching.series_parameters,
    matches=matching.matches,
    shifts=matching.shifts,
    antiderivative=integration.antiderivative,
    power_law=integration.power_law,
)
