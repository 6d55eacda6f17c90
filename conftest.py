"""Gives the examples in the kernel's docstrings the names that they use."""

import runpy

import pytest


@pytest.fixture(autouse=True)
def _examples_of_the_kernel(request):
    if isinstance(request.node, pytest.DoctestItem) and request.node.name.startswith("proofs_check.kernel."):
        names = runpy.run_module("proofs_check.search.examples")
        request.node.dtest.globs |= {k: v for k, v in names.items() if k not in request.node.dtest.globs}
