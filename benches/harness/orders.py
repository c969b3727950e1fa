"""Term orders: call by call beside E, and on terms that cannot be written out."""

import subprocess
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from . import beside_e, inputs, solver
from .benchmark import Benchmark, Rows
from .families import Script
from .programs import Programs, RunError
from .table import bounded, duration

BITS = 200


def calls(name: str, path: Callable[[], Path], _: Programs) -> Rows:
    """For each order the pairs as they are, and without a target the shape that suits us least."""
    rows = list(beside_e.rows(beside_e.run("orders", path()), name, 0.8))
    if rows[0].verdict == "skipped":
        yield from rows
        return
    for order in ("KBO", "LPO"):
        own = [row for row in rows if order in row.work.partition(":")[0]]
        yield max((row for row in own if "as given" in row.work), key=lambda row: ratio(row.ratio))
        yield replace(max(own, key=lambda row: ratio(row.ratio)), target="", verdict="")


def ratio(shown: str) -> float:
    """The number that a row shows as `0.5` or as `1/20`."""
    numerator, _, denominator = shown.replace(",", "").partition("/")
    return float(numerator) / float(denominator or 1)


def shown_power(script: Script, layers: Sequence[str], length: int, radix: int) -> str:
    return f"{script.nest(*map(script.define, layers))}^{length // len(layers)}"


def composed_power(script: Script, layers: Sequence[str], length: int, radix: int) -> str:
    return script.repeat(script.nest(*map(script.define, layers)), length // len(layers), radix)


def hidden_power(script: Script, layers: Sequence[str], length: int, radix: int) -> str:
    """Blocks of radix^k layers in every phase, so that no rule repeats one context."""
    blocks, size, period = [script.define(layer) for layer in layers], 1, len(layers)
    pieces: list[str] = []
    start = 0
    while length:
        length, digit = divmod(length, radix)
        pieces += [blocks[(start + copy * size) % period] for copy in range(digit)]
        start += digit * size
        blocks = [
            script.nest(*(blocks[(phase + copy * size) % period] for copy in range(radix)))
            for phase in range(period)
        ]
        size *= radix
    return script.comb(pieces)


Power = Callable[[Script, Sequence[str], int, int], str]
POWERS: dict[str, Power] = {
    "shown": shown_power,
    "composed": composed_power,
    "hidden": hidden_power,
}


def tied(power: Power) -> str:
    """Periodic terms whose weights tie all the way down, with the two sides cut differently."""
    script, length = Script(), 30 * 2**BITS

    def binary(layers: Sequence[str]) -> str:
        return power(script, layers, length, 2)

    def ternary(layers: Sequence[str]) -> str:
        return power(script, layers, length, 3)

    a, x = "f([.],a)", "f([.],X)"
    script.expect("greater", f"kbo {binary([a, a, x] * 2)}(b), {ternary([x, a, a, a, x, a])}(a)")
    script.expect("incomparable", f"kbo {binary([a, x, a])}(b), {ternary([a, a, x])}(a)")
    script.expect("yes", f"variant {binary([a, x, a])}(Y) = {ternary([a, x, a])}(Z)")
    g, s = "g([.])", "s([.])"
    script.expect("greater", f"lpo {binary([s, g, g])}(X), {ternary([s, g, g, g, g])}(X)")
    script.expect("less", f"lpo {binary([g, s, g])}(X), {ternary([s, g, g])}(g(g(X)))")
    first, second = "f(X,[.])", "f(Y,[.])"
    left, right = binary([first, second]), ternary([first, first, second])
    script.expect("incomparable", f"lpo {left}(Z), {right}(Z)")
    low, high = "f(a,[.])", "f(b,[.])"
    left, right = binary([low, low, high]), ternary([low, high, low, high, low])
    script.expect("less", f"lpo {left}(a), {right}(a)")
    script.expect(2 * length + 1, f"generalize {left}(a), {right}(b)")
    return script.text()


def huge(name: str, programs: Programs) -> Rows:
    path = inputs.generated(f"orders-{name}.tz", partial(tied, POWERS[name]))
    command = [str(programs.release / "termzip"), "solve", "--brief", str(path)]
    (figures,) = programs.race(programs.driver("command", *command))
    answers = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    if answers != inputs.expected(path):
        raise RunError(f"{path}: wrong answers: {answers}")
    work = f"Orders, variants and generalisation on 2^{BITS} layers, periods {name}"
    yield bounded(work, figures.total_seconds(), duration, 1)


def benchmarks(files: Sequence[Path]) -> Iterator[Benchmark]:
    for name, path in solver.pair_files(files):
        yield Benchmark(f"eprover orders {name}", partial(calls, name, path))
    for name in POWERS:
        yield Benchmark(f"orders {name}", partial(huge, name))
