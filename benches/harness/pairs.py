"""Pairs of small terms, as most of a prover's calls are. A naive unifier supplies the answers."""

import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Literal, NamedTuple

Outcome = Literal["success", "clash", "occurs"]
Signature = Sequence[tuple[str, int]]

CONSTANTS: Signature = [("a", 0), ("b", 0), ("c", 0)]
FUNCTIONS: Signature = [("s", 1), ("t", 1), ("f", 2), ("g", 2), ("h", 3)]


class Term(NamedTuple):
    name: str
    arguments: tuple["Term", ...] = ()

    def __str__(self) -> str:
        return self.name + (f"({','.join(map(str, self.arguments))})" if self.arguments else "")

    def is_variable(self) -> bool:
        return self.name[0].isupper()

    def size(self) -> int:
        return 1 + sum(argument.size() for argument in self.arguments)

    def rebuilt(self, change: Callable[["Term"], "Term"]) -> "Term":
        return Term(self.name, tuple(map(change, self.arguments)))


def _applied(term: Term, bindings: Mapping[str, Term]) -> Term:
    if term.name in bindings:
        return _applied(bindings[term.name], bindings)
    return term.rebuilt(lambda argument: _applied(argument, bindings))


def _contains(term: Term, part: Term) -> bool:
    return term == part or any(_contains(argument, part) for argument in term.arguments)


def _unify(left: Term, right: Term) -> Outcome:
    """Success, or the first cause of failure from the left."""
    bindings: dict[str, Term] = {}
    pending = [(left, right)]
    while pending:
        s, t = (_applied(side, bindings) for side in pending.pop())
        if t.is_variable():
            s, t = t, s
        if not s.is_variable():
            if s.name != t.name:
                return "clash"
            pending += reversed(list(zip(s.arguments, t.arguments, strict=True)))
        elif s != t:
            if _contains(t, s):
                return "occurs"
            bindings[s.name] = t
    return "success"


def _frozen(term: Term) -> Term:
    return Term(f"'{term.name}'") if term.is_variable() else term.rebuilt(_frozen)


def _query(kind: str, left: Term, right: Term) -> str:
    outcome = _unify(left, _frozen(right) if kind == "match" else right)
    return f"{kind} {left} = {right}. % expect: {'yes' if outcome == 'success' else 'no'}\n"


def _random_term(rng: random.Random, size: int, leaves: Signature, inner: Signature) -> Term:
    fitting = [(name, arity) for name, arity in inner if arity < size]
    if not fitting:
        return Term(rng.choice(leaves)[0])
    name, arity = rng.choice(fitting)
    cuts = [0, *sorted(rng.sample(range(1, size - 1), arity - 1)), size - 1]
    sizes = (cuts[i + 1] - cuts[i] for i in range(arity))
    return Term(name, tuple(_random_term(rng, part, leaves, inner) for part in sizes))


def _generalised(rng: random.Random, term: Term, variable: Callable[[Term], str]) -> Term:
    def visit(part: Term) -> Term:
        return Term(variable(part)) if rng.random() < 0.2 else part.rebuilt(visit)

    return term.rebuilt(visit)


def _naming(prefix: str) -> Callable[[Term], str]:
    """Names subterms, so that a variable stands for the same one wherever it occurs."""
    names: dict[Term, str] = {}
    return lambda part: names.setdefault(part, f"{prefix}{len(names)}")


def _relabelled(rng: random.Random, term: Term, share: float, leaves: Signature) -> Term:
    if term.arguments:
        return term.rebuilt(lambda part: _relabelled(rng, part, share, leaves))
    return Term(rng.choice(leaves)[0]) if rng.random() < share else term


def _candidate(rng: random.Random, outcome: Outcome) -> tuple[Term, Term]:
    """Two generalisations of one term: exact, with other constants, or with few variables."""
    common = _random_term(rng, rng.randint(5, 40), CONSTANTS, FUNCTIONS)

    def side(prefix: str) -> Term:
        if outcome == "occurs":
            few = [(f"{prefix}0", 0), (f"{prefix}1", 0)]
            tangled = _relabelled(rng, common, 0.7, few)
            return _generalised(rng, tangled, lambda _: rng.choice(few)[0])
        changed = _relabelled(rng, common, 0.15 if outcome == "clash" else 0, CONSTANTS)
        return _generalised(rng, changed, _naming(prefix))

    return side("X"), side("Y")


def small(outcome: Outcome) -> str:
    """1,000 pairs of 5 to 30 symbols each, all with this outcome."""
    rng = random.Random(outcome)

    def queries() -> Iterator[str]:
        while True:
            pair = _candidate(rng, outcome)
            if all(5 <= side.size() <= 30 for side in pair) and _unify(*pair) == outcome:
                yield _query("unify", *pair)

    return "".join(islice(queries(), 1000))


def literals() -> str:
    """Literals with one predicate, as in clause sets: mostly flat and rich in variables."""
    rng = random.Random("literals")

    def literal(arity: int, functions: Signature, prefix: str) -> Term:
        leaves = [*CONSTANTS[:2], *((f"{prefix}{i}", 0) for i in range(5))]
        sizes = rng.choices([1, 2, 3, 5, 9, 20], weights=[55, 15, 12, 9, 6, 3], k=arity)
        return Term(f"p{arity}", tuple(_random_term(rng, n, leaves, functions) for n in sizes))

    queries = []
    for kind in ["unify", "unify", "match"] * 1000:
        arity, functions = rng.choice([1, 2, 2, 2, 3]), rng.sample(FUNCTIONS, 3)
        queries.append(_query(kind, literal(arity, functions, "X"), literal(arity, functions, "Y")))
    return "".join(queries)
