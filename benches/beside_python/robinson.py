"""A plain unifier: a variable is a string, and any other term a tuple `(symbol, *arguments)`."""

from typing import Any

Term = Any
Bindings = dict[str, Term]


def walk(term: Term, bindings: Bindings) -> Term:
    while type(term) is str and term in bindings:
        term = bindings[term]
    return term


def occurs(variable: str, term: Term, bindings: Bindings) -> bool:
    term = walk(term, bindings)
    if type(term) is str:
        return term == variable
    for argument in term[1:]:  # noqa: SIM110 (a generator is slower)
        if occurs(variable, argument, bindings):
            return True
    return False


def unify(left: Term, right: Term) -> Bindings | None:
    bindings: Bindings = {}
    pending = [(left, right)]
    while pending:
        left, right = pending.pop()
        left, right = walk(left, bindings), walk(right, bindings)
        if type(right) is str:
            left, right = right, left
        if type(left) is str:
            if left != right:
                if occurs(left, right, bindings):
                    return None
                bindings[left] = right
        elif left[0] != right[0] or len(left) != len(right):
            return None
        else:
            pending += zip(left[1:], right[1:])  # noqa: B905 (a keyword is slower)
    return bindings


def apply(term: Term, bindings: Bindings) -> Term:
    term = walk(term, bindings)
    if type(term) is str or len(term) == 1:
        return term
    return (term[0], *[apply(argument, bindings) for argument in term[1:]])
