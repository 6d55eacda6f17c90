"""The manual's examples are run. Its Python sessions are doctests, and are collected from the pages themselves."""

import doctest
import inspect
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from numeric import QUANTITIES, limits
from proofs_check import cli as command_line

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def text(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


@pytest.fixture
def run(command, tmp_path):
    shutil.copytree(ROOT / "docs/examples", tmp_path, dirs_exist_ok=True)

    def in_examples(line):
        program, *arguments = shlex.split(line)
        start = {"rbc-audit": command, "python": [sys.executable]}[program]
        return subprocess.run([*start, *arguments], capture_output=True, text=True, cwd=tmp_path)

    return in_examples


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```console" in page.read_text(encoding="utf-8")], ids=lambda page: page.name
)
def test_console_examples_print_what_the_page_shows(page, run):
    for block in re.findall(r"```console\n(.*?)```", page.read_text(encoding="utf-8"), re.S):
        for example in block.split("$ ")[1:]:
            line, _, shown = example.partition("\n")
            done = run(line)
            assert done.returncode == int("FAILED" in shown or "REFUTED" in shown), done.stderr
            flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
            assert doctest.OutputChecker().check_output(shown or "...", done.stdout, flags), done.stdout


@pytest.mark.parametrize("function", command_line._COMMANDS, ids=lambda function: function.__name__)
def test_every_command_has_an_example_that_works(function, run, tmp_path):
    name = function.__name__.rstrip("_")
    example, *_ = re.findall(rf"^ +(rbc-audit {name}\b.*)", run(f"rbc-audit {name} --help").stdout, re.M)
    assert f"`{name}" in text("reference.md")
    assert example in inspect.getdoc(function)
    (tmp_path / "results.csv").write_text("quantity,supply,theta,value\nidle-lt,1,1,0.5\n")
    if name not in ("report", "formal"):  # The whole audit, which .ci/wheel runs; and Coq, which `make formal` runs.
        assert run(example).returncode == 0


def test_every_quantity_and_limit_is_documented():
    assert all(f"`{name}`" in text("reference.md") for name in QUANTITIES)
    assert all(f"`{name}`" in text("accuracy.md") for name in vars(limits) if name.isupper())


def test_links_between_pages_resolve():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#\s]+\.\w+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
