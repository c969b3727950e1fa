# The Python package. See docs/python.md.

PYTHON ?= python3
PYTHON_TOOLS := build/wheel-tools
PYTHON_EXTENSION := build/python/termzip/_c.abi3.so

.PHONY: wheel python

# The library is linked anew, by Zig, so the one that `make` builds serves.
wheel: $(RELEASE_DIR)/$(SHARED) $(PYTHON_TOOLS)/requirements.txt
	rm -rf build/wheel
	CARGO="$(CARGO)" TERMZIP_MANYLINUX=1 TERMZIP_ARCHIVE="$(abspath $(RELEASE_DIR))/libtermzip.a" \
	    $(PYTHON_TOOLS)/bin/python -B -m hatchling build --target wheel --directory build/wheel

$(PYTHON_TOOLS)/requirements.txt: packaging/wheel-requirements.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet --disable-pip-version-check --requirement $<
	cp $< $@

# The package for PYTHONPATH=build/python, without pip.
python bench-programs: $(PYTHON_EXTENSION)

$(PYTHON_EXTENSION): $(RELEASE_DIR)/$(SHARED) include/termzip.h packaging/wheel_extension.py \
    $(wildcard bindings/python/extension/* bindings/python/termzip/*.py*)
	$(PYTHON) -B packaging/wheel_extension.py "$(RELEASE_DIR)/libtermzip.a" build/python
