PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
OLDEST_DUCKDB := .venv/oldest-duckdb

.PHONY: demo test quick lint lock reference

demo: $(READY)
	@$(BIN)/evi demo

# Three workers keep two cores busy while a test waits for a server or a schedule.
test: $(READY) $(OLDEST_DUCKDB)
	$(BIN)/pytest --numprocesses 3 --dist worksteal

quick: $(READY) $(OLDEST_DUCKDB)
	$(BIN)/pytest --numprocesses 2 --dist worksteal -m "not slow"

reference: $(READY)
	$(BIN)/python -m flows.cli.printing.reference docs

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The lock holds versions and hashes but no index, so it installs from any mirror.
lock: $(BIN)/uv
	$(BIN)/uv pip compile --quiet pyproject.toml --all-extras --group dev --universal \
		--python-version 3.11 --generate-hashes --no-header --no-annotate -o requirements.lock

$(BIN)/uv:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "evicore needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv

# The oldest client that must be able to read results.duckdb.
$(OLDEST_DUCKDB): | $(BIN)/uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --target $@ duckdb==1.1.0

$(READY): pyproject.toml requirements.lock evicore/__init__.py | $(BIN)/uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode -r requirements.lock
	$(BIN)/uv pip install --quiet --python $(BIN)/python --no-deps --no-build-isolation -e .
	@$(BIN)/python -m compileall -q evicore tasks flows
	@touch $@
