# Installing, Debian packages, the ABI guard and the wrappers. See docs/installing.md.

PREFIX ?= /usr/local
# A relative folder lies under PREFIX.
BINDIR ?= bin
LIBDIR ?= lib
INCLUDEDIR ?= include
MANDIR ?= share/man
LDCONFIG ?= ldconfig
PYTHON ?= python3

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
BUILD_FACTS = VERSION="$(VERSION)" RELEASE_DIR="$(RELEASE_DIR)" SHARED=$(SHARED) SONAME=$(SONAME)
PLACES = DESTDIR="$(DESTDIR)" PREFIX="$(PREFIX)" BINDIR="$(BINDIR)" LIBDIR="$(LIBDIR)" \
    INCLUDEDIR="$(INCLUDEDIR)" MANDIR="$(MANDIR)" LDCONFIG="$(LDCONFIG)"

# Root often has no cargo, so `make install` builds only if a product is missing or a source is
# newer than the last build. The stamp records a build in which cargo found nothing to do.
STAMP := $(RELEASE_DIR)/make.stamp
OUTDATED := $(shell \
    ls $(addprefix "$(RELEASE_DIR)"/,$(SHARED) libtermzip.a termzip) >/dev/null 2>&1 && \
    find Cargo.toml Cargo.lock build.rs src -type f -newer "$(RELEASE_DIR)/termzip" \
        $(if $(wildcard $(STAMP)),-newer "$(STAMP)") || echo missing)

.PHONY: install uninstall deb python-declarations abi-check abi-baseline

all: $(STAMP)

$(STAMP): $(RELEASE_DIR)/$(SHARED) FORCE
	@touch "$@"

install: $(if $(OUTDATED),all)
	@$(BUILD_FACTS) $(PLACES) sh packaging/install.sh install

uninstall:
	@$(BUILD_FACTS) $(PLACES) sh packaging/install.sh uninstall

deb: all
	$(BUILD_FACTS) CARGO="$(CARGO)" bash packaging/debian/build.sh

abi-check: all
	$(PYTHON) packaging/abi/guard.py check "$(RELEASE_DIR)/$(SHARED)"

# Run at a release, to freeze what it adds.
abi-baseline:
	$(PYTHON) packaging/abi/guard.py refresh

# Refreshes the Python package's ctypes declarations from include/termzip.h.
python-declarations:
	$(PYTHON) bindings/python/declare.py

build/examples/%-cpp: examples/%.cpp $(wildcard include/*.h* include/termzip/*) build/lib/$(SONAME)
	@mkdir -p $(@D)
	$(CXX) -std=c++17 -Wall -Wextra -Werror -pedantic -Iinclude $(CPPFLAGS) $(CXXFLAGS) $< -o $@ \
	    $(LDFLAGS) $(LINK_LIBRARY)
