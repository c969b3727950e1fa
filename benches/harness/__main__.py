"""Runs the benchmarks from the root of the repository. `make bench` builds what they need."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from . import plot, suite, table
from .benchmark import Benchmark
from .programs import Programs, RunError


def _report(benchmarks: Sequence[Benchmark], programs: Programs) -> int:
    """A missed target is a result. Only a failed run or a wrong answer sets the exit status."""
    rows: list[table.Row] = []
    status = 0
    for number, benchmark in enumerate(benchmarks, 1):
        print(f"[{number}/{len(benchmarks)}] {benchmark.name}", file=sys.stderr)
        try:
            rows.extend(benchmark.rows(programs))
        except (RunError, UnicodeError) as error:
            print(f"error: {error}", file=sys.stderr)
            rows.append(table.Row(benchmark.name, verdict="FAILED"))
            status = 1
    print(table.render(rows))
    return status


def main() -> int:
    parser = argparse.ArgumentParser(prog="make bench", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="further problem files")
    parser.add_argument("--release", type=Path, required=True, help="cargo's output directory")
    parser.add_argument("--repeats", type=int, default=11, help="the most runs of one measurement")
    parser.add_argument("--only", action="append", default=[], help="words, joined by +")
    parser.add_argument("--plot", type=Path, help="draw the plot into this file instead")
    options = parser.parse_args()
    if options.repeats < 1:
        parser.error("BENCH_REPEATS must be at least 1")
    for path in options.files:
        if not path.is_file():
            parser.error(f"no such file: {path}")
    if sys.platform == "linux":
        # The cores of a shared host differ in speed, so all programs get the same one.
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    programs = Programs(options.release, options.repeats)
    if options.plot:
        options.plot.write_text(plot.draw(plot.measure(programs)), encoding="utf-8")
        return 0

    benchmarks = list(suite.benchmarks(options.files))
    selections = [set(words.split("+")) for words in options.only] or [set()]
    for words in selections:
        if not any(words <= set(benchmark.name.split()) for benchmark in benchmarks):
            names = ", ".join(dict.fromkeys(benchmark.name for benchmark in benchmarks))
            parser.error(f"no benchmark is named {'+'.join(sorted(words))}; there are: {names}")
    chosen = [b for b in benchmarks if any(words <= set(b.name.split()) for words in selections)]
    return _report(chosen, programs)


if __name__ == "__main__":
    sys.exit(main())
