"""Times the package and a plain unifier in one process: `calls.py SHAPE`, or `calls.py build`.

It prints the JSON of the harness's `Figures`.
"""

import gc
import json
import sys
import time
import timeit
from collections.abc import Sequence
from typing import Any

import robinson

import termzip

ROUNDS = 7
SECONDS_PER_BATCH = 0.01


def row(count: int) -> tuple[robinson.Term, robinson.Term]:
    """Each variable faces a small term."""
    variables = [f"X{number}" for number in range(count)]
    values = [("g", (f"c{number}",)) for number in range(count)]
    return ("w", *variables), ("w", *values)


def chain(count: int) -> tuple[robinson.Term, robinson.Term]:
    """Each variable's value holds the next variable."""
    variables = [f"X{number}" for number in range(count + 1)]
    return ("w", *variables[:-1]), ("w", *[("g", variable) for variable in variables[1:]])


A, B = ("a",), ("b",)
SHAPES = {
    "six": (("f", "X", A), ("f", B, "Y")),
    "three": (("f", "X", "Y", "Z"), ("f", A, B, A)),
    "aliases": (("f", "X", "Y"), ("f", "Z", "W")),
    "clash": (("f", "X", A), ("f", "Y", B)),
    "nested": (("f", "X", ("g", "Y"), ("g", "Z")), ("f", ("g", A), ("g", "X"), "Y")),
    "row": row(30),
    "chain": chain(100),
}


def convert(grammar: termzip.Grammar, term: robinson.Term) -> termzip.Term:
    if isinstance(term, str):
        return grammar.variable(term)
    return grammar.symbol(term[0], len(term) - 1)(*(convert(grammar, each) for each in term[1:]))


def best_seconds(statements: Sequence[str], names: dict[str, Any]) -> list[float]:
    """The statements take turns, so that all meet the same load."""
    timers = [timeit.Timer(each, gc.enable, time.process_time, names) for each in statements]
    counts = [max(int(SECONDS_PER_BATCH * 20 / timer.timeit(20)), 1) for timer in timers]
    rounds = [[t.timeit(n) / n for t, n in zip(timers, counts, strict=True)] for _ in range(ROUNDS)]
    return list(map(min, *rounds))


def solving(shape: str) -> list[float]:
    """Pairs of our time and the plain unifier's."""
    grammar, (plain_left, plain_right) = termzip.Grammar(), SHAPES[shape]
    left, right = convert(grammar, plain_left), convert(grammar, plain_right)
    unifier, bindings = grammar.unify(left, right), robinson.unify(plain_left, plain_right)
    statements = ["grammar.unify(left, right)", "unify(plain_left, plain_right)"]
    if unifier is None or bindings is None:
        assert unifier is None and bindings is None
    else:
        theirs = convert(grammar, robinson.apply(plain_left, bindings))
        assert unifier.apply(left).is_variant(theirs) and len(unifier) == len(bindings)
        statements += [
            "grammar.unify(left, right).apply(left)",
            "apply(plain_left, unify(plain_left, plain_right))",
            "dict(grammar.unify(left, right))",
            "found = unify(plain_left, plain_right); {x: apply(x, found) for x in found}",
            "dict(unifier)",
        ]
    return best_seconds(statements, {**locals(), "unify": robinson.unify, "apply": robinson.apply})


def building() -> list[float]:
    """A known term, and new ones with their collections."""
    grammar, length = termzip.Grammar(), 1000
    f, a, b = grammar.symbol("f", 2), grammar.constant("a"), grammar.constant("b")

    def grow() -> None:
        term = grammar.constant(f"c{time.monotonic_ns()}")
        for _ in range(length):
            term = f(term, b)

    known, grown = best_seconds(["f(a, b)", "grow()"], {"f": f, "a": a, "b": b, "grow": grow})
    return [known, grown / length]


if __name__ == "__main__":
    seconds = building() if sys.argv[1] == "build" else solving(sys.argv[1])
    print(json.dumps({"seconds": seconds}))
