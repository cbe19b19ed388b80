PYTHON ?= python3
VENV ?= .venv
MINUTES ?= 30
MOCHI ?= .mochi
MOCHI_ORIGIN ?= https://github.com
SOURCE := __init__.py translator templates backends verifier cli
export PATH := $(abspath $(VENV))/bin:$(PATH)
BIN := "$(VENV)/bin"

.PHONY: demo test lint fuzz mutants bench addresses proofs scale crate-scale reach generated mochi clean

# Each line fails unless the verifier gives the right answer.
demo: $(VENV)/.product
	$(BIN)/cor2ml examples/inc_max.cor
	$(BIN)/cor2py examples/inc_max.cor | $(BIN)/crosshair check --report_all | grep 'Confirmed over all paths'
	$(BIN)/cor2py examples/inc_max_broken.cor | $(BIN)/crosshair check; test $$? = 1
	$(BIN)/cor2chc examples/inc_max.cor | $(BIN)/z3 -in | grep -x sat
	$(BIN)/cor2chc examples/inc_max_broken.cor | $(BIN)/z3 -in | grep -x unsat
	$(BIN)/cor compare examples/inc_max.cor examples/inc_max_broken.cor examples/mc91_broken.cor \
		examples/inc_tree.cor --engine z3 --engine crosshair --timeout 5

test: $(VENV)/.development
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --dist worksteal

lint: $(VENV)/.development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/pyright --pythonpath $(BIN)/python

fuzz: $(VENV)/.development
	$(BIN)/python tests/fuzz.py $(MINUTES)

mutants: $(VENV)/.mutants
	$(BIN)/python tests/mutants.py $(OPTIONS)

bench: $(VENV)/.product
	$(BIN)/python benchmarks/rusthorn.py "$(BENCHMARKS)" $(OPTIONS)

proofs: $(VENV)/.product
	$(BIN)/python benchmarks/proofs.py "$(BENCHMARKS)" $(OPTIONS)

addresses: $(VENV)/.product
	$(BIN)/python benchmarks/addresses.py "$(BENCHMARKS)" $(OPTIONS)

scale: $(VENV)/.product
	$(BIN)/python benchmarks/scale.py

crate-scale: $(VENV)/.product
	$(BIN)/python benchmarks/crate_scale.py $(OPTIONS)

reach: $(VENV)/.product
	$(BIN)/python benchmarks/reach.py --crates "$(CRATES)" $(OPTIONS)

generated: $(VENV)/.development
	COR2X_UPDATE=1 $(BIN)/python -m pytest -q -k the_committed

# The links put the three programs on PATH wherever cor2x's own commands are.
mochi: $(VENV)/.product
	$(BIN)/python scripts/build_mochi.py "$(MOCHI)" --origin "$(MOCHI_ORIGIN)"
	ln -sf "$$(cd "$(MOCHI)" && pwd)"/bin/* $(BIN)
	@echo "They are also linked into $(VENV)/bin: put that folder on PATH, or activate the environment."

clean:
	rm -rf "$(VENV)" build *.egg-info

$(VENV)/.product: pyproject.toml
	$(PYTHON) -m venv "$(VENV)"
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	$(BIN)/python -m compileall -q $(SOURCE)
	touch "$@"

$(VENV)/.development: $(VENV)/.product
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev,cluster]'
	touch "$@"

$(VENV)/.mutants: $(VENV)/.development
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[mutants]'
	touch "$@"
