# The Python package. See docs/python.md.

PYTHON ?= python3
PYTHON_TOOLS := build/wheel-tools

# Zig links against the symbols of an old glibc, so that the wheel runs on other Linux systems too.
# Its own unwinder would crash beside glibc's when Python ends a daemon thread, so GCC's is named.
ifeq ($(shell uname -s),Linux)
WHEEL_FLAGS ?= --zig --compatibility manylinux_2_17 \
    -- -C link-arg=$(shell $(CC) -print-file-name=libgcc_s.so.1)
endif

.PHONY: wheel python python-licences

wheel: $(PYTHON_TOOLS)/requirements.txt
	rm -rf build/wheel
	PATH="$(abspath $(PYTHON_TOOLS))/bin:$$PATH" maturin build --out build/wheel $(WHEEL_FLAGS)

$(PYTHON_TOOLS)/requirements.txt: packaging/wheel-requirements.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet --disable-pip-version-check --requirement $<
	cp $< $@

# The package for PYTHONPATH=build/python.
python: wheel
	rm -rf build/python
	$(PYTHON) -m zipfile --extract build/wheel/*.whl build/python

bench-programs: python

# Refreshes the wheel's licence texts, which must be in the source before it is built.
python-licences:
	CARGO="$(CARGO)" sh packaging/licences.sh --package termzip-python \
	    >bindings/python/LICENSE-THIRD-PARTY
