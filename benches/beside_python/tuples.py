"""Times building and reading terms beside copying nested tuples: `tuples.py SYMBOLS`.

It prints the JSON of the harness's `Figures`: seconds per symbol for copying the tuples, for
building, for `import_dag`, and for reading.
"""

import json
import random
import sys
from typing import Any

from calls import best_seconds

import termzip

Tree = tuple[Any, ...]
Node = tuple[termzip.Head, list[int]]

SYMBOLS_PER_ROUND = 30_000
NAMES_BY_ARITY = ("abcd", "gh", "fk")

grammar = termzip.Grammar()
symbols = {
    name: grammar.symbol(name, arity)
    for arity, names in enumerate(NAMES_BY_ARITY)
    for name in names
}


def random_tree(rng: random.Random, size: int) -> Tree:
    if size == 1:
        sizes = []
    elif size == 2 or rng.random() < 0.2:
        sizes = [size - 1]
    else:
        left = rng.randint(1, size - 2)
        sizes = [left, size - 1 - left]
    return rng.choice(NAMES_BY_ARITY[len(sizes)]), *[random_tree(rng, each) for each in sizes]


def copy(tree: Tree) -> Tree:
    return tree[0], *[copy(each) for each in tree[1:]]


def build(tree: Tree) -> termzip.Term:
    return symbols[tree[0]](*[build(each) for each in tree[1:]])


def read(term: termzip.Term) -> Tree:
    return term.head, *[read(each) for each in term.arguments]


def flatten(tree: Tree, nodes: list[Node]) -> list[Node]:
    children = [len(flatten(each, nodes)) - 1 for each in tree[1:]]
    nodes.append((symbols[tree[0]], children))
    return nodes


def main() -> None:
    size, rng = int(sys.argv[1]), random.Random(1)
    trees = [random_tree(rng, size) for _ in range(SYMBOLS_PER_ROUND // size)]
    terms, dags = [build(tree) for tree in trees], [flatten(tree, []) for tree in trees]
    assert [grammar.import_dag(dag)[-1] for dag in dags] == terms
    statements = [
        "[copy(tree) for tree in trees]",
        "[build(tree) for tree in trees]",
        "[grammar.import_dag(dag) for dag in dags]",
        "[read(term) for term in terms]",
    ]
    seconds = best_seconds(statements, {**globals(), **locals()})
    print(json.dumps({"seconds": [each / (size * len(trees)) for each in seconds]}))


if __name__ == "__main__":
    main()
