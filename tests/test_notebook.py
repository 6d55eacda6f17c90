"""The manual's notebook runs in a real kernel, and shows what it says."""

import os
from pathlib import Path

import nbformat
from nbclient import NotebookClient

ROOT = Path(__file__).parents[1]


def shown(notebook):
    """The outputs, but for tables, whose layout is pandas's own."""
    cells = [cell for cell in notebook.cells if cell.cell_type == "code" and "pandas." not in cell.source]
    return [output.get("data") or output.text for cell in cells for output in cell.outputs]


def test_the_tour_runs_and_its_stored_outputs_are_current(tmp_path):
    notebook = nbformat.read(ROOT / "docs/examples/tour.ipynb", as_version=4)
    stored = shown(notebook)
    environment = os.environ | {"IPYTHONDIR": str(tmp_path), "PYTHONPATH": str(ROOT)}
    NotebookClient(notebook, timeout=120).execute(cwd=tmp_path, env=environment)
    assert shown(notebook) == stored
    assert "certified" in stored[0]["text/latex"]
    assert sum("text/html" in out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])) >= 4
