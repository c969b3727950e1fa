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
BUILD_FACTS = VERSION="$(VERSION)" RELEASE_DIR="$(RELEASE_DIR)" SHARED=$(SHARED) SONAME=$(SONAME) \
    LICENCES=$(LICENCES)
PLACES = DESTDIR="$(DESTDIR)" PREFIX="$(PREFIX)" BINDIR="$(BINDIR)" LIBDIR="$(LIBDIR)" \
    INCLUDEDIR="$(INCLUDEDIR)" MANDIR="$(MANDIR)" DOCDIR="$(DOCDIR)" LDCONFIG="$(LDCONFIG)"

# Root often has no cargo, so `make install` builds only if `make` has not, if a product is missing,
# if a product or a source has changed since, or if it is asked for another build than `make` was.
STAMP := build/make.stamp
LICENCES := build/LICENSES.txt
PRODUCTS := $(addprefix $(RELEASE_DIR)/,$(SHARED) libtermzip.a termzip)
CARGO_PLACES := CARGO_BUILD_TARGET CARGO_TARGET_DIR CARGO_BUILD_TARGET_DIR
ASKED := $(foreach name,$(CARGO_PLACES),$(if $($(name)),"$(name)=$($(name))"))
OUTDATED := $(shell \
    find $(PRODUCTS) Cargo.toml Cargo.lock build.rs src -type f -newer $(STAMP) 2>&1; \
    ls $(LICENCES) 2>&1 >/dev/null; \
    for place in $(ASKED); do grep -sqxF "$$place" $(STAMP) || echo "$$place"; done)

.PHONY: install uninstall deb bindings abi-check abi-baseline

all: $(STAMP)

$(STAMP): $(RELEASE_DIR)/$(SHARED) $(LICENCES) FORCE
	@printf '%s\n' $(ASKED) >"$@"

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

# Refreshes all that is generated from src/ffi. The baseline reads the header, so that comes first.
bindings: header
	@$(MAKE) --no-print-directory abi-baseline

# Writes the baseline and Debian's symbols file, unless the header breaks the baseline of the git
# revision RELEASED.
RELEASED ?= HEAD
abi-baseline:
	$(PYTHON) packaging/abi/guard.py refresh "$(RELEASED)"

build/examples/%-cpp: examples/%.cpp $(wildcard include/*.h* include/termzip/*) build/lib/$(SONAME)
	@mkdir -p $(@D)
	$(CXX) -std=c++17 -Wall -Wextra -Werror -pedantic -Iinclude $(CPPFLAGS) $(CXXFLAGS) $< -o $@ \
	    $(LDFLAGS) $(LINK_LIBRARY)
