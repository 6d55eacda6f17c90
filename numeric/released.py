"""The import paths that were released and have moved since, with their present places."""

_MEASURES = ("bessel", "policy", "roots", "stage2", "threshold")
_BATCHES = ("orders", "poisson", "policy", "stage1", "stage2")
_TRANSFORMS = ("contour", "evaluators", "forms", "generated", "generating", "series", "transform")

MOVED: dict[str, str | tuple[str, ...]] = {
    "numeric.certified": (),
    **{f"numeric.certified.{name}": f"numeric.measures.{name}" for name in _MEASURES},
    "numeric.batches": (),
    **{f"numeric.batches.{name}": f"numeric.measures.batches.{name}" for name in _BATCHES},
    "numeric.laplace": (),
    **{f"numeric.laplace.{name}": f"numeric.transforms.{name}" for name in _TRANSFORMS},
    "numeric.laplace.inversion": "numeric.inversion.inverse",
    "numeric.simulation.changed": "numeric.simulation.shelf",
    "numeric.studies.convergence": "numeric.transforms.convergence",
}
