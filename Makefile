PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo dashboard test lint docs benchmark

demo: .venv/.installed
	$(BIN)/piracema compare araguari --out demo --force

dashboard: .venv/.developing
	$(BIN)/piracema dashboard

test: .venv/.developing
	$(BIN)/pytest -q -n 2 --dist loadgroup -rfEs

lint: .venv/.developing
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/.installed
	$(BIN)/python -m abm.report.reference > docs/reference.md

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
