PYTHON ?= python3
NETWORK ?= karate
BIN = .venv/bin
SOURCES = $(shell find api framework problems algorithms cli -name __pycache__ -prune -o -type f -print | sort)
# The strict mode links each file, which lets mypy find the packages. So a new file needs a new install.
INSTALL = $(BIN)/pip install --quiet --disable-pip-version-check --config-settings editable_mode=strict --editable
LISTING = $(firstword $(shell echo $(SOURCES) | cksum))
# Lints and formats the scripts and the style sheet of the report. It needs Node.js, and npx installs it on first use.
BIOME = npx --yes @biomejs/biome@2.6.11
# The tests start hundreds of processes. Without cached bytecode, each would compile all that it imports.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test check reference bench-setup clean

run: .venv/run-$(LISTING)
	@$(BIN)/evocom run "$(NETWORK)" $(OPTIONS)

test: .venv/dev-$(LISTING)
	$(BIN)/pytest --numprocesses auto --dist worksteal

check: .venv/dev-$(LISTING)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --package evocom
	$(BIN)/lint-imports
	$(BIOME) ci --error-on-warnings

reference: .venv/dev-$(LISTING)
	$(BIN)/python docs/make_reference.py
	$(BIN)/python tests/test_public.py

bench-setup: .venv/dev-$(LISTING)
	$(INSTALL) ".[bench]"

clean:
	rm -rf .venv build dist *.egg-info

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/run-$(LISTING): pyproject.toml | $(BIN)/pip
	$(INSTALL) ".[plot]"
	@rm -f .venv/run-* && touch $@

# The tests use a small part of these packages, so compiling all their bytecode in advance would waste time.
.venv/dev-$(LISTING): pyproject.toml | $(BIN)/pip
	$(INSTALL) ".[dev,mpi,parquet,plot,scoop]" --no-compile
	@rm -f .venv/dev-* .venv/run-* && touch .venv/run-$(LISTING) $@
