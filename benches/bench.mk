# The benchmarks: see docs/benchmarks.md.

PYTHON ?= python3
BENCH_DRIVER := build/bench/driver
BENCH := PYTHONPATH=benches $(PYTHON) -B -m harness --release "$(RELEASE_DIR)" \
	$(addprefix --repeats ,$(BENCH_REPEATS))

# The libraries of the prover E, which are built here if they are missing.
BENCH_E ?= build/e

.PHONY: bench bench-plot bench-programs bench-e bench-libxml2

bench: bench-programs bench-e bench-libxml2
	@$(BENCH) $(addprefix --only ,$(BENCH_ONLY)) $(BENCH_FILES)

bench-plot: bench-programs
	@$(BENCH) --plot docs/benchmarks.svg

# After the driver, so that two runs of cargo do not wait for each other.
bench-programs: $(BENCH_DRIVER) build/examples/prove \
		$(patsubst benches/races/%.c,build/bench-races/%,$(wildcard benches/races/*.c)) \
		$(patsubst benches/programs/%,build/bench/%,$(wildcard benches/programs/*))
	$(CARGO) build --release --example paper

$(BENCH_DRIVER): $(wildcard benches/driver/*) include/termzip.h build/lib/$(SONAME)
	@mkdir -p $(@D)
	$(CC) $(STRICT_CFLAGS) -g -Iinclude $(CPPFLAGS) $(CFLAGS) $(filter %.c,$^) -o $@ $(LDFLAGS) $(LINK_LIBRARY)

build/bench/%: $(wildcard benches/programs/*/*) include/termzip.h build/lib/$(SONAME)
	@mkdir -p $(@D)
	$(CC) $(STRICT_CFLAGS) -g -Iinclude $(CPPFLAGS) $(CFLAGS) benches/programs/$*/*.c -o $@ $(LDFLAGS) $(LINK_LIBRARY)

RACE_NEEDS := $(wildcard benches/races/shared/*) include/termzip.h build/lib/$(SONAME)
RACE_CFLAGS := $(STRICT_CFLAGS) -g -Iinclude -Ibenches/races/shared

build/bench-races/%: benches/races/%.c $(RACE_NEEDS)
	@mkdir -p $(@D)
	$(CC) $(RACE_CFLAGS) $(CPPFLAGS) $(CFLAGS) $(filter %.c,$^) -o $@ $(LDFLAGS) $(LINK_LIBRARY)

# Without libxml2, its rows are skipped.
bench-libxml2: $(if $(shell pkg-config --exists libxml-2.0 2>/dev/null && echo yes),build/bench-libxml2/xpath)

build/bench-libxml2/%: benches/beside_libxml2/%.c $(RACE_NEEDS)
	@mkdir -p $(@D)
	$(CC) $(RACE_CFLAGS) $$(pkg-config --cflags libxml-2.0) $(CPPFLAGS) $(CFLAGS) $(filter %.c,$^) \
		-o $@ $(LDFLAGS) $$(pkg-config --libs libxml-2.0) $(LINK_LIBRARY)

# One try: without E, its rows are skipped. Remove the folder to try again.
bench-e: build/lib/$(SONAME)
	@[ -f "$(BENCH_E)/libe.a" ] || [ -f "$(BENCH_E)/log" ] || { \
		echo "Fetching and building E in $(BENCH_E)"; mkdir -p "$(BENCH_E)"; \
		MAKEFLAGS= benches/beside_e/build-e.sh "$(BENCH_E)" >"$(BENCH_E)/log" 2>&1 || true; }
	@if [ -f "$(BENCH_E)/libe.a" ]; then \
		$(MAKE) --no-print-directory -o $< \
			$(patsubst benches/beside_e/%.c,build/bench-e/%,$(wildcard benches/beside_e/*.c)); \
	else echo "E could not be built: see $(BENCH_E)/log" >&2; fi

# E's headers need GNU C, and the settings that its libraries were built with.
E_CFLAGS = -std=gnu99 -isystem "$(BENCH_E)/include" -DNDEBUG -DTAGGED_POINTERS -DCLAUSE_PERM_IDENT

build/bench-e/%: benches/beside_e/%.c $(wildcard benches/beside_e/shared/*) $(RACE_NEEDS)
	@mkdir -p $(@D)
	$(CC) $(RACE_CFLAGS) $(E_CFLAGS) -Ibenches/beside_e/shared $(CPPFLAGS) $(CFLAGS) \
		$(filter %.c,$^) -o $@ $(LDFLAGS) "$(BENCH_E)/libe.a" -lm $(LINK_LIBRARY)
