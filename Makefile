# With no SAGE=..., everything runs in .venv on passagemath, which these targets install.
PYTHON ?= python3
TOOL := PATH="$(CURDIR)/.venv/bin:$$PATH"

ifdef SAGE
# Not every sage command has -python, -pip or -t, but each can name its Python.
SAGES_PYTHON := $(shell $(SAGE) -c 'import sys; print(sys.executable)' | tail -n 1)
ifeq ($(SAGES_PYTHON),)
$(error SAGE=$(SAGE) did not start)
endif
READY := beside-sage
# What that Sage lacks goes into a folder of the clone, so that it is left as it was.
BESIDE := $(CURDIR)/.venv-beside/$(subst /,-,$(SAGES_PYTHON))
else
SAGES_PYTHON := $(CURDIR)/.venv/bin/python
READY := .venv/ready
endif
RUN := PATH="$(dir $(SAGES_PYTHON)):$$PATH" PYTHONPATH="$(CURDIR)$(if $(BESIDE),:$(BESIDE))" \
  "$(SAGES_PYTHON)"

.PHONY: demo quick test pytest doctest lint doc notebook notebooks bench beside-sage

demo: $(READY)
	$(RUN) doc/demo.py

quick: .venv/dev-ready $(READY)
	$(TOOL) ruff check .
	$(TOOL) ruff format --check .
	$(RUN) -m pytest -m quick --hypothesis-profile=quick $(ARGS)

test: doctest pytest

pytest: $(READY)
	$(RUN) -m pytest $(ARGS)

doctest: $(READY)
	$(RUN) tests/run_doctests.py

bench: $(READY)
	$(RUN) -m benchmarks.run $(ARGS)

lint: .venv/dev-ready
	$(TOOL) ruff check .
	$(TOOL) ruff format --check .
	$(TOOL) mypy

doc: .venv/dev-ready
	$(TOOL) sphinx-build -E -W --keep-going doc doc/_build/html

notebook: .venv/dev-ready
	$(TOOL) jupyter lab notebooks

# Run the notebooks again and store their outputs.
notebooks: .venv/dev-ready
	$(TOOL) jupyter execute --inplace --NotebookClient.record_timing=False notebooks/*.ipynb

.venv/ready: setup.py
	test -x .venv/bin/python || $(PYTHON) -m venv .venv
	.venv/bin/python -m pip install -q -e ".[passagemath,test,dask]"
	touch $@

.venv/dev-ready: .venv/ready
	.venv/bin/python -m pip install -q -e ".[dev]"
	touch $@

beside-sage:
	for package in hypothesis pytest tqdm; do \
	  $(RUN) -c "import $$package" 2> /dev/null || \
	    $(RUN) -m pip install -q --upgrade --target "$(BESIDE)" $$package || exit; \
	done
