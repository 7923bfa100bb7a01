PYTHON ?= python3
BIN := .venv/bin
PYTEST ?= -q -n 2 --dist loadgroup -rfEs
LOWEST := .venv/lowest

.PHONY: demo dashboard test lowest lint docs messages benchmark

demo: .venv/.installed
	$(BIN)/piracema calibrate params/data/trips_synthetic.csv --under closed-season --currency 'R$$' \
		--interviews params/data/lake_interviews_synthetic.csv -o demo/lake.toml --out demo/fit --force
	$(BIN)/piracema advise demo/lake.toml --out demo --force

dashboard: .venv/.developing
	$(BIN)/piracema dashboard

# Each worker has a core, so threads within a library would only wait on each other.
test: .venv/.developing
	$(BIN)/python -m compileall -q abm
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest $(PYTEST)

# The tests, with each dependency at the bound that pyproject.toml gives it. PYTHON must be 3.11.
lowest:
	$(PYTHON) -m venv --clear $(LOWEST)
	grep -oE '"[A-Za-z0-9_-]+>=[0-9.]+' pyproject.toml | sed 's/"//; s/>=/==/' > $(LOWEST)/bounds.txt
	$(LOWEST)/bin/pip install -q -c $(LOWEST)/bounds.txt setuptools
	$(LOWEST)/bin/pip install -q -c $(LOWEST)/bounds.txt --no-build-isolation -e ".[dev,dashboard]"
	OPENBLAS_NUM_THREADS=1 NUMBA_CACHE_DIR=$(CURDIR)/$(LOWEST)/numba $(LOWEST)/bin/pytest $(PYTEST)

lint: .venv/.developing
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/.installed
	$(BIN)/python -m abm.report.reference > docs/reference.md

messages: .venv/.installed
	$(BIN)/python -m abm.cli.translations

benchmark: .venv/.installed
	$(BIN)/python analysis/benchmark.py

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e .
	touch $@

.venv/.developing: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e ".[dev,dashboard]"
	touch .venv/.installed $@
