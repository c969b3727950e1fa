# Needs only Rust, a C compiler and make. Whatever cargo does not build goes into build/.

CARGO ?= cargo
CFLAGS ?= -O2
STRICT_CFLAGS := -std=c99 -Wall -Wextra -Werror -pedantic
# A link to the folder in which cargo last built.
RELEASE_DIR := build/release

ifeq ($(shell uname -s),Darwin)
SHARED := libtermzip.dylib
SONAME := libtermzip.0.dylib
else
SHARED := libtermzip.so
SONAME := libtermzip.so.0
endif

# Links a program to the library in this tree, so that it runs from any directory.
LINK_LIBRARY := build/lib/$(SONAME) -Wl,-rpath,"$(CURDIR)/build/lib"
# An example is one C file, or a folder of them.
FOLDER_EXAMPLES := $(patsubst %/,build/%,$(sort $(dir $(wildcard examples/*/*.c))))
EXAMPLES := $(patsubst %.c,build/%,$(wildcard examples/*.c)) $(FOLDER_EXAMPLES)

.PHONY: all demo examples test header clean FORCE

all: $(RELEASE_DIR)/$(SHARED)

demo: build/examples/demo
	@build/examples/demo

examples: $(EXAMPLES)

test:
	$(CARGO) test

# Refreshes include/termzip.h from src/ffi.
header:
	TERMZIP_REFRESH_HEADER=1 $(CARGO) test --test c_abi committed_header

clean:
	rm -rf build
	$(CARGO) clean

# Only cargo knows whether the library is up to date, and where it is: variables and configuration
# files can move it.
$(RELEASE_DIR)/$(SHARED): FORCE
	@mkdir -p build
	$(CARGO) build --release --message-format=json-render-diagnostics >build/cargo.json
	@folder=$$(sed -n 's|.*"executable":"\([^"]*\)/termzip".*|\1|p' build/cargo.json) && \
	    ls "$$folder/$(SHARED)" >/dev/null && ln -sfn "$$folder" $(RELEASE_DIR)

# The dynamic linker looks for the soname, and cargo makes no file of that name.
build/lib/$(SONAME): $(RELEASE_DIR)/$(SHARED)
	@mkdir -p $(@D)
	ln -sf "$(abspath $<)" $@

define LINK_EXAMPLE
@mkdir -p $(@D)
$(CC) $(STRICT_CFLAGS) -Iinclude $(CPPFLAGS) $(CFLAGS) $(filter %.c,$^) -o $@ $(LDFLAGS) $(LINK_LIBRARY)
endef
EXAMPLE_NEEDS := $(wildcard examples/*.h) include/termzip.h build/lib/$(SONAME)

build/examples/%: examples/%.c $(EXAMPLE_NEEDS)
	$(LINK_EXAMPLE)

.SECONDEXPANSION:
$(FOLDER_EXAMPLES): build/%: $$(wildcard $$*/*) $(EXAMPLE_NEEDS)
	$(LINK_EXAMPLE)

-include packaging/*.mk benches/*.mk
