PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
EXAMPLES := $(wildcard examples/*.toml)
OLDEST := $(VENV)-oldest
QUICK_TESTS := tests/scans tests/solution/test_cases.py tests/cli/test_commands.py tests/answers tests/page tests/test_api.py \
	$(addprefix tests/export/test_,pdf.py svg.py png.py dxf.py callers_libraries.py) tests/editor/test_server.py

.PHONY: demo test test-oldest lint bench gallery

# Draw each example into output/ as PDF and SVG, then make the handout and the exam.
demo: $(VENV)/installed
	@for example in $(EXAMPLES); do $(BIN)/kinedraft draw "$$example" || exit; done
	$(BIN)/kinedraft handout examples/tutorial/*.toml --title "Tutorial sheet" --questions-first --stages
	$(BIN)/kinedraft exam examples/exam/shaper.toml --variants 12 --seed 7 --force

test: $(VENV)/installed-dev
	$(BIN)/python -m pytest -n auto

# A quick part of the tests, with each dependency at the lowest version that pyproject.toml allows.
test-oldest: $(OLDEST)/installed
	$(OLDEST)/bin/python -m pytest -n auto $(QUICK_TESTS)

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict src
	$(BIN)/lint-imports

# Compiled first, as an installed wheel is.
bench: $(VENV)/installed-bench
	@$(BIN)/python -m compileall -q src
	$(BIN)/python tests/bench/speed.py
	$(BIN)/python tests/bench/forces.py

# The pictures in the README and the docs.
gallery: $(VENV)/installed-dev
	$(BIN)/python docs/gallery.py

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

# A stamp file records each installation, which is repeated only when pyproject.toml changes.
$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@$(BIN)/python -m compileall -q src
	@touch $@

$(VENV)/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@$(BIN)/python -m compileall -q src
	@touch $@ $(VENV)/installed

$(OLDEST)/installed: pyproject.toml .ci/oldest.py
	$(PYTHON) -m venv --clear $(OLDEST)
	$(OLDEST)/bin/python .ci/oldest.py > $(OLDEST)/constraints.txt
	$(OLDEST)/bin/python -m pip install --quiet --disable-pip-version-check \
		--constraint $(OLDEST)/constraints.txt --editable ".[test]"
	@touch $@
