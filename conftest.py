"""Gives the examples in the kernel's docstrings the names that they use."""

from importlib import import_module

import pytest


@pytest.fixture(autouse=True)
def _examples_of_the_kernel(request):
    if isinstance(request.node, pytest.DoctestItem) and request.node.name.startswith("proofs_check.kernel."):
        names = vars(import_module("proofs_check.search.examples"))
        request.node.dtest.globs |= {k: v for k, v in names.items() if k not in request.node.dtest.globs}
