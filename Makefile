PYTHON ?= python3
BIN := .venv/bin

.PHONY: site serve desk test test-platforms lint benchmark

site: .venv/installed
	$(BIN)/ptsite build --strict

serve: .venv/installed
	$(BIN)/ptsite serve

desk: .venv/installed
	$(BIN)/python -m tests.demo.desk

test: .venv/installed-dev
	$(BIN)/python -m tests.get_browser
	$(BIN)/pytest -q -n auto --dist loadfile --no-loadscope-reorder

test-platforms: .venv/installed-dev
	$(BIN)/python -m tests.platforms.install
	$(BIN)/pip install -q -e '.[platforms]'
	WEBKIT_DISABLE_COMPOSITING_MODE=1 xvfb-run -a dbus-run-session $(BIN)/pytest -q tests/platforms
	.platforms/newest/bin/python -m pytest -q -n auto --dist loadfile

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/installed-dev
	$(BIN)/pip install -q pt13528
	$(BIN)/python -m tests.benchmark

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q -e .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q -e '.[dev]'
	touch $@ .venv/installed
