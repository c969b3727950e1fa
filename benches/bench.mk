# The benchmarks: see docs/benchmarks.md.

PYTHON ?= python3
BENCH_DRIVER := build/bench/driver
BENCH := PYTHONPATH=benches $(PYTHON) -B -m harness --release "$(RELEASE_DIR)" \
	$(addprefix --repeats ,$(BENCH_REPEATS))

.PHONY: bench bench-plot bench-programs

bench: bench-programs
	@$(BENCH) $(addprefix --only ,$(BENCH_ONLY)) $(BENCH_FILES)

bench-plot: bench-programs
	@$(BENCH) --plot docs/benchmarks.svg

# After the driver, so that two runs of cargo do not wait for each other.
bench-programs: $(BENCH_DRIVER) $(patsubst benches/programs/%,build/bench/%,$(wildcard benches/programs/*))
	$(CARGO) build --release --target-dir "$(TARGET_DIR)" --example paper

$(BENCH_DRIVER): $(wildcard benches/driver/*) include/termzip.h build/lib/$(SONAME)
	@mkdir -p $(@D)
	$(CC) $(STRICT_CFLAGS) -g -Iinclude $(CPPFLAGS) $(CFLAGS) $(filter %.c,$^) -o $@ $(LDFLAGS) $(LINK_LIBRARY)

build/bench/%: $(wildcard benches/programs/*/*) include/termzip.h build/lib/$(SONAME)
	@mkdir -p $(@D)
	$(CC) $(STRICT_CFLAGS) -g -Iinclude $(CPPFLAGS) $(CFLAGS) benches/programs/$*/*.c -o $@ $(LDFLAGS) $(LINK_LIBRARY)
