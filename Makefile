# Each target makes the virtual environment that it needs. PYTHON must be 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-site lint bench

run: .venv/.product
	$(BIN)/python -m fisher_core app $(ARGS)

test: .venv/.tools
	$(BIN)/python -m pytest -n 2 --dist loadfile $(ARGS)

test-site: .venv/.tools
	$(BIN)/python -m pytest -n 2 -m site $(ARGS)

lint: .venv/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	npm install --no-audit --no-fund
	npm run lint

bench: .venv/.bench
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: try make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/.product: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -r requirements.txt -e .
	touch $@

.venv/.tools: requirements-dev.txt .venv/.product
	$(BIN)/python -m pip install --quiet -r requirements-dev.txt
	touch $@

.venv/.bench: benchmarks/requirements.txt .venv/.tools
	$(BIN)/python -m pip install --quiet -r benchmarks/requirements.txt
	touch $@
