PYTHON ?= python3
BIN := .venv/bin
EXTRAS := dev,postgres,voice
INSTALL := $(BIN)/pip install --quiet --no-compile --constraint constraints.txt --editable

.PHONY: run test check bench install models docs constraints

run: .venv/.run
	@$(BIN)/mcibot demo

test: install
	$(BIN)/pytest

check: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: install
	$(BIN)/python -m benchmarks

install: .venv/.dev

# About 1 GB. Without them, the tests of real speech are skipped.
models: install
	$(BIN)/python -m tests.speech

docs: install
	$(BIN)/python -m adapters.reference > docs/commands.md

# The demo does not wait for the test tools.
.venv/.run: pyproject.toml constraints.txt
	@echo "Setting up .venv"
	@$(PYTHON) -m venv .venv
	@$(INSTALL) .
	@touch $@

.venv/.dev: .venv/.run
	@echo "Installing the test tools"
	@$(INSTALL) '.[$(EXTRAS)]'
	@touch $@

# Pins the newest versions that pyproject.toml allows.
constraints:
	$(PYTHON) -m venv --clear .venv
	$(BIN)/pip install --quiet --editable '.[$(EXTRAS)]'
	$(BIN)/pip list --format=freeze --exclude mcibot --exclude pip --exclude setuptools > constraints.txt
