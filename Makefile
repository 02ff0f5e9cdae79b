PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# hm works with later ones too, but they load Pydantic on every call, which doubles start-up.
QUICK_TYPER ?= 'typer<0.29'

.PHONY: demo test lint bench fuzz mutants tables playground

demo: $(VENV)/installed
	$(BIN)/hm infer examples/map.eopl examples/tree.ml
	@echo; echo "The value restriction rejects a polymorphic reference:"
	! $(BIN)/hm infer examples/polymorphic-newref.eopl
	@echo
	$(BIN)/hm compare examples/polymorphic-newref.eopl

test: $(VENV)/installed-dev
	$(BIN)/python -m pytest

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict

bench: $(VENV)/installed
	$(BIN)/python -m benchmarks.speed $(FILES)

fuzz: $(VENV)/installed-dev
	$(BIN)/python -m tests.fuzzing $(or $(SECONDS),600)

mutants: $(VENV)/installed-dev
	$(BIN)/python -m benchmarks.mutants $(COUNT)

playground: $(VENV)/installed
	$(BIN)/python -m playground.build --serve $(PORT)

tables: $(VENV)/installed
	$(BIN)/python -m parser.tables

$(VENV)/installed: pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable . $(QUICK_TYPER)
	$(BIN)/python -m compileall -q hm parser cli.py
	touch $@

$(VENV)/installed-dev: $(VENV)/installed
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@
