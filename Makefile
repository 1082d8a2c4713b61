PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready

.PHONY: run test check install docs constraints

run: $(READY)
	@$(BIN)/mcibot demo

test: $(READY)
	$(BIN)/pytest

check: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

install: $(READY)

docs: $(READY)
	$(BIN)/python -m adapters.reference > docs/commands.md

$(READY): pyproject.toml constraints.txt
	@echo "Setting up .venv"
	@$(PYTHON) -m venv .venv
	@$(BIN)/pip install --quiet --no-compile --constraint constraints.txt --editable '.[dev,postgres]'
	@touch $@

# Pins the newest versions that pyproject.toml allows.
constraints:
	$(PYTHON) -m venv --clear .venv
	$(BIN)/pip install --quiet --editable '.[dev,postgres]'
	$(BIN)/pip list --format=freeze --exclude mcibot --exclude pip --exclude setuptools > constraints.txt
