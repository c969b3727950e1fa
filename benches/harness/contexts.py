"""Context matching: targets of exponential height, and how polynomial work grows."""

import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from . import inputs
from .benchmark import Benchmark, Rows
from .families import Script
from .programs import Job, Programs
from .table import bounded, compared, duration, memory

LOOPS = "build/bench/loops"
# Ten times the work may take this many times as long.
GROWTH = 25

Family = Callable[[Script, int], None]


def submatch(script: Script, n: int) -> None:
    """Huge patterns, squares and joins in runs, Fibonacci words and Thue-Morse words."""
    k = 2**n
    run = script.define(f"s^{3 * k}(z)")
    script.expect(2 * k + 1, f"count F(s^{k}(X)) = {run}")
    script.expect(3 * k // 2 + 1, f"count F(F(X)) = {run}")
    script.expect(2 * k + 1, f"count F(X) = {run}, G(X) = h(s^{2 * k}(z))")
    script.expect(k // 2 + 1, f"count F(F(X)) = {run}, G(s^{k}(X)) = h(s^{2 * k}(z))")

    rare, common = script.define("g([.],z)"), script.define("f(c,[.])")
    fibonacci, numbers = [rare, common], [1, 1]
    while len(fibonacci) < n + 2:
        fibonacci.append(script.nest(fibonacci[-1], fibonacci[-2]))
        numbers.append(numbers[-1] + numbers[-2])
    middle, above = fibonacci[(n + 1) // 2], (n + 2) // 2
    word = script.define(f"{fibonacci[-1]}(z)")
    script.expect(numbers[above + 1] - above % 2, f"count F({middle}(X)) = {word}")
    script.expect("yes", f"match F({middle}(X)) = {word}")
    script.expect(0, f"count F({middle}({rare}^2(X))) = {word}")
    script.expect(0, f"count F(G({middle}({rare}^2(X)))) = {word}")
    script.expect(n - 2, f"count F(F(X)) = {word}")

    morse = [(script.define("a([.])"), script.define("b([.])"))]
    while len(morse) <= n:
        morse.append((script.nest(*morse[-1]), script.nest(*reversed(morse[-1]))))
    (start, end), word = morse[-2], script.define(f"{morse[-1][0]}(z)")
    script.expect(0, f"count F({start}^3(X)) = {word}")
    script.expect(0, f"count F({morse[n // 2][0]}^3(X)) = {word}")
    script.expect(1, f"count F(F(X)) = {word}")
    script.expect(k // 2 + 1, f"count F(X) = {word}, G(X) = h({end}(z))")

    light_hole = script.define(f"h^{k}(f([.],s^{k}(z)))")
    script.expect(2, f"count F({light_hole}(X)) = k({light_hole}(c),{light_hole}(c))")
    script.expect(k // 2 + 2, f"count F(F(X)) = {light_hole}^2(c)")
    item = script.define(f"s^{k}(f([.],c))")
    script.expect(k - 1, f"count F(s^{k // 2}(f(s^{k}(f(X,Y)),Y))) = {item}^{k}(z)")


def square(script: Script, n: int) -> None:
    """A target whose dag could be written out, at a price."""
    script.expect("yes", f"match F(F(X)) = s^{n}(a)")


def _ask_both(script: Script, count: int, equations: str) -> None:
    script.expect(count, f"count {equations}")
    script.expect("yes", f"match {equations}")


def _link(i: int, decoy: str) -> str:
    return f"F{i}(p(X{i},X{i + 1})) = g(p(c{i},c{i + 1}),{decoy})"


def chain(script: Script, n: int) -> None:
    """Searches that each share a variable with the next."""
    _ask_both(script, 1, ", ".join(_link(i, "p(d,e)") for i in range(n)))


def scattered(script: Script, n: int) -> None:
    """The same out of order, and with a second solution."""
    _ask_both(script, 2, ", ".join(_link(i * 7919 % n, "p(d,d)") for i in range(n)))


def nest(script: Script, n: int) -> None:
    """Each search inside the one before."""
    pattern = "".join(f"F{i}(f(c{i}," for i in range(n)) + "X" + "))" * n
    target = "".join(f"g(f(c{i}," for i in range(n)) + "a" + "))" * n
    _ask_both(script, 1, f"{pattern} = {target}")


def digits(script: Script, n: int) -> None:
    """Nested searches in a power whose exponent has n digits."""
    sys.set_int_max_str_digits(0)
    exponent = 10**n * 7 // 9
    script.expect(exponent * (exponent + 1) // 2, f"count F(G(s(X))) = s^{exponent}(z)")


def queries(programs: Programs, family: Family, n: int) -> Job:
    def text() -> str:
        script = Script()
        family(script, n)
        return script.text()

    return programs.queries(inputs.generated(f"contexts-{family.__name__}-{n}.tz", text))


def limits(family: Family, n: int, seconds: float, most: float, programs: Programs) -> Rows:
    [ours], work = programs.race(queries(programs, family, n)), f"{family.__name__} {n}"
    yield bounded(f"Context matching, {work}", ours.total_seconds(), duration, seconds)
    yield bounded(f"Context matching, {work}: memory", ours.peak_bytes, memory, most)


def growth(name: str, n: int, job: Callable[[Programs, int], Job], programs: Programs) -> Rows:
    large, small = programs.race(job(programs, 10 * n), job(programs, n))
    work = f"Context matching, {name} {10 * n}"
    yield compared(work, large.total_seconds(), duration, str(n), small.total_seconds(), GROWTH)


def _of_family(family: Family, programs: Programs, n: int) -> Job:
    return queries(programs, family, n)


def _of_loop(name: str, _: Programs, n: int) -> Job:
    return Job([LOOPS, name, n])


def benchmarks(files: Sequence[Path]) -> Iterator[Benchmark]:
    yield Benchmark("contexts submatch", partial(limits, submatch, 200, 5, 1e9))
    yield Benchmark("contexts square", partial(limits, square, 4_000_000, 0.01, 2e7))
    for family, n in ((chain, 300), (scattered, 300), (nest, 100), (digits, 1000)):
        name = family.__name__
        yield Benchmark(f"contexts {name}", partial(growth, name, n, partial(_of_family, family)))
    for name in ("solutions", "solved_forms"):
        yield Benchmark(f"contexts {name}", partial(growth, name, 3000, partial(_of_loop, name)))
