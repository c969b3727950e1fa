# Installing, Debian packages, the ABI guard and the wrappers. See docs/installing.md.

PREFIX ?= /usr/local
# A relative folder lies under PREFIX.
BINDIR ?= bin
LIBDIR ?= lib
INCLUDEDIR ?= include
MANDIR ?= share/man
DOCDIR ?= share/doc/termzip
LDCONFIG ?= ldconfig
PYTHON ?= python3

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
BUILD_FACTS = VERSION="$(VERSION)" RELEASE_DIR="$(RELEASE_DIR)" SHARED=$(SHARED) SONAME=$(SONAME)
PLACES = DESTDIR="$(DESTDIR)" PREFIX="$(PREFIX)" BINDIR="$(BINDIR)" LIBDIR="$(LIBDIR)" \
    INCLUDEDIR="$(INCLUDEDIR)" MANDIR="$(MANDIR)" DOCDIR="$(DOCDIR)" LDCONFIG="$(LDCONFIG)"

# Root often has no cargo, so `make install` builds only if a product is missing or a source is
# newer than the last build. The stamp records a build in which cargo found nothing to do.
STAMP := $(RELEASE_DIR)/make.stamp
LICENCES := $(RELEASE_DIR)/LICENSES.txt
OUTDATED := $(shell \
    ls $(addprefix "$(RELEASE_DIR)"/,$(SHARED) libtermzip.a termzip) >/dev/null 2>&1 && \
    find Cargo.lock -newer "$(LICENCES)" 2>/dev/null && \
    find Cargo.toml Cargo.lock build.rs src -type f -newer "$(RELEASE_DIR)/termzip" \
        $(if $(wildcard $(STAMP)),-newer "$(STAMP)") || echo missing)

.PHONY: install uninstall deb bindings python-declarations abi-check abi-baseline

all: $(STAMP)

$(STAMP): $(RELEASE_DIR)/$(SHARED) $(LICENCES) FORCE
	@touch "$@"

$(LICENCES): Cargo.toml Cargo.lock packaging/licences.sh | $(RELEASE_DIR)/$(SHARED)
	CARGO="$(CARGO)" sh packaging/licences.sh >"$@.new"
	@mv "$@.new" "$@"

install: $(if $(OUTDATED),all)
	@$(BUILD_FACTS) $(PLACES) sh packaging/install.sh install

uninstall:
	@$(BUILD_FACTS) $(PLACES) sh packaging/install.sh uninstall

deb: all
	$(BUILD_FACTS) CARGO="$(CARGO)" bash packaging/debian/build.sh

abi-check: all
	$(PYTHON) packaging/abi/guard.py check "$(RELEASE_DIR)/$(SHARED)"

# Refreshes all that is generated from src/ffi. Each part reads the header, so that comes first.
bindings: header
	@$(MAKE) --no-print-directory abi-baseline python-declarations

# Writes the baseline and Debian's symbols file, unless the header breaks the baseline of the git
# revision RELEASED.
RELEASED ?= HEAD
abi-baseline:
	$(PYTHON) packaging/abi/guard.py refresh "$(RELEASED)"

# Refreshes what the Python package generates from the header.
python-declarations:
	$(PYTHON) bindings/python/declare.py

build/examples/%-cpp: examples/%.cpp $(wildcard include/*.h* include/termzip/*) build/lib/$(SONAME)
	@mkdir -p $(@D)
	$(CXX) -std=c++17 -Wall -Wextra -Werror -pedantic -Iinclude $(CPPFLAGS) $(CXXFLAGS) $< -o $@ \
	    $(LDFLAGS) $(LINK_LIBRARY)
