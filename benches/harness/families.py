"""Scalable problems whose answers are known by construction.

Powers are spelled out as rules, and the two sides of an equation are cut differently, so that
sharing alone decides nothing.
"""

import random
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import NamedTuple

HOLE = "[.]"


class Script:
    """A problem file in the making. Equal bodies get rules of their own: sharing is not given."""

    def __init__(self) -> None:
        self._rules: list[str] = []
        self._queries: list[str] = []

    def define(self, body: str) -> str:
        name = f"@r{len(self._rules)}"
        self._rules.append(f"{name} := {body}.\n")
        return name

    def nest(self, *contexts: str) -> str:
        """One rule that puts each context into the hole of the one before."""
        return self.define("(".join(contexts) + ")" * (len(contexts) - 1))

    def comb(self, contexts: Sequence[str]) -> str:
        """The same context as `nest`, in a grammar as deep as the list is long."""
        return reduce(lambda inner, outer: self.nest(outer, inner), reversed(contexts))

    def repeat(self, context: str, times: int, radix: int) -> str:
        """A power of a context, from the digits of `times`."""
        pieces = [context] * (times % radix)
        while times := times // radix:
            context = self.nest(*[context] * radix)
            pieces += [context] * (times % radix)
        return self.comb(pieces)

    def expect(self, answer: str | int, query: str) -> None:
        self._queries.append(f"{query}. % expect: {answer}\n")

    def text(self) -> str:
        return "".join(self._rules + self._queries)


def _fibonacci_words(script: Script, n: int, a: str, b: str) -> list[str]:
    """The words w(-1) = b, w(0) = a and w(k) = w(k-1) w(k-2), up to w(n)."""
    words = [script.define(b), script.define(a)]
    for _ in range(n):
        words.append(script.nest(words[-1], words[-2]))
    return words


def _descending(script: Script, n: int, a: str, b: str) -> str:
    """The context w(n) w(n-1) .. w(0)."""
    words = _fibonacci_words(script, n, a, b)
    return script.comb([*reversed(words[1:]), script.define(HOLE)])


def _conjugate(script: Script, n: int, a: str, b: str) -> str:
    """The same context, cut as w(n-1) .. w(0) and then w(n) backwards."""
    words = _fibonacci_words(script, n, a, b)
    shorter, backwards = words[:2]
    for _ in range(n):
        shorter, backwards = backwards, script.nest(shorter, backwards)
    return script.nest(script.comb([*reversed(words[1:-1]), script.define(HOLE)]), backwards)


def _fibonacci_number(n: int) -> int:
    return reduce(lambda pair, _: (pair[1], pair[0] + pair[1]), range(n), (0, 1))[0]


def fibonacci_symbols(n: int) -> int:
    """The size of the first term of `fibonacci`."""
    return 2 * (_fibonacci_number(n + 4) - 2) + 1


def tower(script: Script, n: int) -> None:
    """A run of 2^n in binary against one of 2^n + 5 in ternary."""
    successor = script.define("s([.])")
    binary = script.repeat(successor, 2**n, radix=2)
    ternary = script.repeat(successor, 2**n + 5, radix=3)
    script.expect("yes", f"unify {binary}(X) = {ternary}(zero)")
    script.expect("no", f"unify {binary}(X) = {ternary}(X)")
    script.expect("yes", f"equal {binary}(s^5(zero)) = {ternary}(zero)")
    script.expect("no", f"match {ternary}(X) = {binary}(zero)")


def fibonacci(script: Script, n: int) -> None:
    """Terms of about 1.6^n symbols without a period, each full of a variable."""
    left = _descending(script, n, "f(X,[.])", "g([.],d)")
    right = _conjugate(script, n, "f(c,[.])", "g([.],Y)")
    script.expect("yes", f"unify {left}(Z) = {right}(h(X))")
    script.expect("no", f"unify {left}(X) = {right}(Y)")


class _Twin(NamedTuple):
    """A word, and its ground instance without the first letter and with each letter after it."""

    rule: str
    initial: int
    followed_by: list[str]


def shifted(script: Script, n: int) -> None:
    """A random word of n rules in 40 layers, against itself with each cut one letter later."""
    layers, rng = 40, random.Random(n)
    general = [script.define(body) for body in ("a([.])", "f(X,[.])", "g([.],Y)")]
    ground = [script.define(body) for body in ("a([.])", "f(c,[.])", "g([.],h(d))")]

    def concatenate(head: _Twin, tail: _Twin) -> _Twin:
        rule, bridge = script.nest(head.rule, tail.rule), head.followed_by[tail.initial]
        return _Twin(rule, head.initial, [script.nest(bridge, rest) for rest in tail.followed_by])

    layer = [_Twin(general[i % 3], i % 3, ground) for i in range(max(n // layers, 3))]
    for _ in range(layers):
        heads = rng.sample(layer, len(layer))
        layer = [concatenate(head, rng.choice(layer)) for head in heads]
    whole = reduce(concatenate, layer)
    target = script.nest(ground[whole.initial], whole.followed_by[0])
    script.expect("yes", f"unify {whole.rule}(a(Z)) = {target}(end)")
    script.expect("yes", f"match {whole.rule}(a(Z)) = {target}(end)")
    script.expect("no", f"unify {whole.rule}(a(other)) = {target}(end)")


def cascade(script: Script, n: int) -> None:
    """n variables, one after the other, each repeated 2^20 times."""

    def stretches(prefix: str, radix: int) -> str:
        layers = (script.define(f"f({prefix}{i},[.])") for i in range(n))
        return script.comb([script.repeat(layer, 2**20, radix) for layer in layers])

    pattern, target = stretches("X", radix=2), stretches("c", radix=3)
    script.expect("yes", f"unify {pattern}(end) = {target}(Z)")
    script.expect("yes", f"match {pattern}(Z) = {target}(end)")
    script.expect("no", f"unify {pattern}(X0) = {target}(end)")


def sparse(script: Script, n: int) -> None:
    """n variables with one occurrence each, about 10^13 ground symbols apart."""

    def spread(gap: str, leaves: Iterable[str]) -> str:
        return script.comb([script.define(f"{gap}(f({leaf},[.]))") for leaf in leaves])

    pattern = spread(_descending(script, 60, "a([.])", "b([.])"), (f"X{i}" for i in range(n)))
    target = spread(_conjugate(script, 60, "a([.])", "b([.])"), (f"g(c{i})" for i in range(n)))
    script.expect("yes", f"unify {pattern}(end) = {target}(Z)")
    script.expect("yes", f"match {pattern}(Z) = {target}(end)")


def dag(script: Script, n: int) -> None:
    """Two flat terms whose unifier doubles n times."""
    later = {v: ",".join(f"{v}{i + 1}" for i in range(n)) for v in "XY"}
    doubled = {v: ",".join(f"f({v}{i},{v}{i})" for i in range(n)) for v in "XY"}
    left = script.define(f"h({later['X']},{doubled['Y']},Y{n})")
    right = script.define(f"h({doubled['X']},{later['Y']},X{n})")
    script.expect("yes", f"unify {left} = {right}")
    script.expect("no", f"unify {left} = {right}, X0 = Y{n}")


def deep(script: Script, n: int) -> None:
    """Terms without contexts, nested n deep."""
    left = script.define(f"{'f(a,' * n}X{')' * n}")
    right = script.define(f"{'f(Y,' * n}g(Y){')' * n}")
    script.expect("yes", f"unify {left} = {right}")
    script.expect("no", f"match {left} = {right}")


def ground_fibonacci(script: Script, n: int) -> None:
    """The instance of `fibonacci` under its unifier, which has only to be compared."""
    left = _descending(script, n, "f(c,[.])", "g([.],d)")
    right = _conjugate(script, n, "f(c,[.])", "g([.],d)")
    script.expect("yes", f"equal {left}(h(c)) = {right}(h(c))")


def period(script: Script, n: int, letters: str = "ab") -> None:
    """Two runs of one short period, cut by unrelated chains of n additions."""

    def run(seed: int) -> str:
        rng, size = random.Random(seed), len(letters)
        # Each entry is a length, and a rule of that length from each place in the period.
        chain = [(1, [script.define(f"{letter}([.])") for letter in letters])] * 3
        for _ in range(n):
            addends = [chain[-1], chain[rng.choice([-2, -3])]]
            rng.shuffle(addends)
            (length, heads), (more, tails) = addends
            rules = [script.nest(heads[i], tails[(i + length) % size]) for i in range(size)]
            chain.append((length + more, rules))
        return chain[-1][1][0]

    script.expect("yes", f"unify {run(1)}(X) = {run(2)}(Y)")


def longer_period(script: Script, n: int) -> None:
    period(script, n, "aabab")


def wide(script: Script, n: int, hole: int = 0) -> None:
    """A layer of n arguments, plugged into itself n times."""

    def tower_of(first: str, end: str) -> str:
        arguments = [first, *["a"] * n]
        arguments.insert(hole, HOLE)
        layer = script.define(f"w({','.join(arguments)})")
        return f"{layer}(" * n + end + ")" * n

    script.expect("yes", f"unify {tower_of('X', 'Y')} = {tower_of('a', 'b')}")


def wide_middle(script: Script, n: int) -> None:
    wide(script, n, n // 2)


def runs(script: Script, n: int) -> None:
    """n runs of a length at which fingerprints modulo a prime of 62 bits vanish."""
    for prime in (2**62 - 57, 2**62 - 87):
        run = script.define(f"t^{prime - 1}")
        script.expect("no", f"unify s^{(prime - 1) * (n - 1) + 1}(a) = {run}^{n}(a)")
        script.expect("no", f"match {run}^{n}(X) = s^{(prime - 1) * (n + 1) + 1}(a)")


def mirror(script: Script, n: int) -> None:
    """The dag of the paper's section 3.1, with 2^(n-1) leaves of each kind."""
    pair = ["a", "b"]
    for _ in range(n):
        pair = [script.define(f"f({x},{y})") for x, y in (pair, pair[::-1])]
    tree, leaves = pair[0], 2 ** (n - 1)
    script.expect(leaves, f"count F(a) = {tree}")
    script.expect(leaves * leaves, f"count F(a) = {tree}, G(b) = {tree}")
    script.expect(0, f"count F(f(X,X)) = {tree}")


def joint(script: Script, n: int) -> None:
    """Context variables that share out a common path of length n."""

    def spine(leaf: str, layers: Iterable[str]) -> str:
        return reduce(lambda below, layer: script.define(layer.format(below)), layers, leaf)

    to_a, to_b = (spine(leaf, (f"g(c{i},{{}})" for i in range(n))) for leaf in "ab")
    run = spine("a", ["s(s({}))"] * n)
    script.expect(n + 1, f"count F(X) = {to_a}, F(Y) = {to_b}")
    script.expect((n + 2) * (n + 1) // 2, f"count F(G(H(a))) = {to_a}, F(G(H(b))) = {to_b}")
    script.expect(1, f"count F(F(a)) = {run}")
    script.expect(2 * n + 1, f"count F(G(a)) = {run}, G(F(a)) = {run}")


def search(script: Script, n: int) -> None:
    """Context variables against targets of exponential height."""
    word = _descending(script, n, "a([.])", "b([.])")
    same = _conjugate(script, n, "a([.])", "b([.])")
    run = script.repeat(script.define("s([.])"), 2**n, radix=2)
    # w(k) has as many b as the k-th Fibonacci number says.
    script.expect(_fibonacci_number(n + 2) - 1, f"count F(b(X)) = {word}(end)")
    script.expect("no", f"match F(b(b(X))) = {word}(end)")
    script.expect("yes", f"match f(F(c),F(d)) = f({word}(c),{same}(d))")
    script.expect("yes", f"match F(F(zero)) = {run}(zero)")
    script.expect("no", f"match F(F(zero)) = s({run}(zero))")
    script.expect(2**n + 1, f"count F(X) = {run}(zero)")


FAMILIES: dict[str, Callable[[Script, int], None]] = {
    family.__name__: family
    for family in (
        *(tower, fibonacci, ground_fibonacci, shifted, cascade, sparse, dag, deep),
        *(period, longer_period, wide, wide_middle, runs, mirror, joint, search),
    )
}


def problem(family: str, n: int) -> str:
    script = Script()
    FAMILIES[family](script, n)
    return script.text()
