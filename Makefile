PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: run test lint bench app smoke

run: $(READY)
	@$(BIN)/evenhand-gui --example inheritance

test: $(READY)
	@QT_QPA_PLATFORM=offscreen $(BIN)/python -m evenhand_gui.preflight
	$(BIN)/python -m pytest

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Built in an environment of its own, so that no development tool gets into the download.
app:
	$(PYTHON) -m venv .venv-app
	.venv-app/bin/python -m pip install --quiet --disable-pip-version-check '.[app]'
	.venv-app/bin/python resources/download/build.py

smoke:
	$(PYTHON) resources/download/smoke.py

# fairpyx needs NumPy 1, so it gets an environment of its own.
bench: $(READY) .venv-fairpyx/.installed
	$(BIN)/python benchmarks/run.py --fairpyx .venv-fairpyx/bin/python $(if $(DATA),--data $(DATA))

$(READY): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Evenhand needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	@echo "Installing Evenhand's dependencies. The first time takes a minute or two."
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@$(BIN)/python -m compileall -q core plugins gui
	@touch $@

.venv-fairpyx/.installed:
	$(PYTHON) -m venv .venv-fairpyx
	.venv-fairpyx/bin/python -m pip install --quiet fairpyx 'numpy<2'
	@touch $@
