PYTHON ?= python3
BIN := .venv/bin

.PHONY: audit test test-long formal lint bench generated

audit: .venv/has-report
	$(BIN)/rbc-audit check --report report.html

test: .venv/has-everything
	$(BIN)/pytest -n 2 --dist loadfile

# Every claim is damaged in each of its cases, every hint is dropped, and every mutant is judged.
test-long: .venv/has-everything
	RBC_AUDIT_LONG=1 $(BIN)/pytest -n 2 tests/proofs_check/kernel/test_damage.py tests/proofs_check/auditing/test_mutation.py

# It needs Coq and Coquelicot, and fails with the command that installs them if they are missing.
formal: .venv/has-everything
	$(BIN)/rbc-audit formal
	$(BIN)/pytest tests/formal -m coq

lint: .venv/has-everything
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: .venv/has-everything
	$(BIN)/python tests/benchmarks/run.py
	$(BIN)/python tests/benchmarks/batches.py
	$(BIN)/python tests/benchmarks/inversion.py
	$(BIN)/python tests/benchmarks/simulation.py
	$(BIN)/python tests/benchmarks/reserve.py
	$(BIN)/python tests/benchmarks/audit.py

# The files that tests keep current.
generated: .venv/has-report
	$(BIN)/python -m numeric.transforms.generating
	$(BIN)/python -m proofs_check.auditing.index
	$(BIN)/python -m proofs_check.report.errata docs/errata.md
	$(BIN)/rbc-audit reference -o reference/values.csv
	$(BIN)/rbc-audit reference -o reference/values.json

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/has-report: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[report]"
	touch $@

.venv/has-everything: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[report,cluster,xlsx,dev]"
	touch $@ .venv/has-report
