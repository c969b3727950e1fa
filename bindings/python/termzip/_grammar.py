"""The grammar: where terms come from, and the operations that take several."""

from __future__ import annotations

import itertools
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, cast

from . import _c, _session
from ._errors import ArgumentError, KindError, NotFirstOrderError
from ._index import Index
from ._matching import Solutions, SolvedForm, SolvedForms
from ._orders import Generalization, Order
from ._rewriting import RewriteSystem
from ._substitution import Clause, Renumbering, Side, Substitution
from ._template import Template
from ._terms import Context, ContextVariable, E, Expr, Head, Spelling, Symbol, Term, Variable
from ._text import Document, write_values
from ._values import from_digits, limit_or_none, sides


class Dag(NamedTuple):
    """Nodes of a head and the numbers of earlier nodes, and the node of each exported term."""

    nodes: tuple[tuple[Head, tuple[int, ...]], ...]
    roots: tuple[int, ...]


class Grammar(_session.Session):
    """A bank of symbols, terms and contexts, which must not be mixed with those of another.

    It reclaims what Python no longer refers to. Threads may share it and take turns, while calls
    on different grammars run in parallel. Ctrl-C stops a long call and leaves all usable.
    """

    __slots__ = ()

    # Building

    def symbol(self, name: str, arity: int, spelling: Spelling = Spelling.NATURAL) -> Symbol:
        """`name` is any text, without quotes. `f/1` and `f/2` differ."""
        return _c.make_spelled_symbol(self, name, arity, spelling.value)

    def constant(self, name: str) -> Term:
        return _c.make_constant(self, name)

    def variable(self, name: str | int) -> Variable:
        """A name starts with an upper-case letter or `_`. The number n stands for `_n`."""
        if isinstance(name, str):
            return cast(Variable, _c.make_named_variable(self, name))
        return cast(Variable, _c.make_variable(self, name))

    def context_variable(self, name: str | int) -> ContextVariable:
        """Named as for `variable`."""
        if isinstance(name, str):
            return cast(ContextVariable, _c.make_named_context_variable(self, name))
        return cast(ContextVariable, _c.make_context_variable(self, name))

    @property
    def hole(self) -> Context:
        """The empty context `[.]`."""
        return _c.make_hole(self)

    def template(self, parameters: Iterable[Variable], body: Term) -> Template:
        """The rule whose calls give `body` with their arguments for the parameters."""
        return _c.template_new(self, body, parameters)

    def import_dag(self, nodes: Iterable[tuple[Head, Sequence[int]]]) -> tuple[Term, ...]:
        """The term of each node. A node is a head and the numbers of earlier nodes."""
        listed = list(nodes)
        for head, count in {(head, len(children)) for head, children in listed}:
            if head.arity != count:
                raise KindError(f"{head.name} takes {head.arity} arguments, but got {count}")
        heads, arguments = sides(listed)
        return _c.import_dag(self, heads, itertools.chain.from_iterable(arguments))

    def export_dag(self, terms: Iterable[Term], limit: int | None) -> Dag:
        """The joint minimal dag. It may be huge, so `limit` bounds its nodes."""
        roots, heads, arguments = _c.export_dag(self, terms, limit_or_none(limit))
        children = iter(arguments)
        nodes = ((head, tuple(itertools.islice(children, head.arity))) for head in heads)
        return Dag(tuple(nodes), roots)

    # Text

    def term(self, source: str | bytes) -> Term:
        """Reads a term such as `f(X, s^8(a))`. Rules for it may come before it."""
        return _c.parse_term(self, source)

    def context(self, source: str | bytes) -> Context:
        """Reads a context such as `f(a, [.])`. Rules for it may come before it."""
        return _c.parse_context(self, source)

    def parse(self, source: str | bytes) -> Document:
        """Reads a whole text of rules and queries."""
        return _c.parse(self, source)

    def reuse_anonymous(self, symbols: int) -> None:
        """Lets later texts use again the variables made for `_` since `statistics().symbols`.

        Variables are never reclaimed. A server stays flat if it reads that statistic once its own
        terms are loaded, and calls this after each request.
        """
        _c.reuse_anonymous(self, symbols)

    def write_rules(self, named: Mapping[str, Expr]) -> str:
        """Rules from which `parse` gives back equal terms and contexts under these names."""
        return _c.write_rules(self, named.keys(), named.values())

    def write_values(
        self, exprs: Iterable[Expr], named: Mapping[str, Expr] | None = None
    ) -> tuple[str, tuple[str, ...]]:
        """One set of rules, `named` among them, and an expression over them for each of `exprs`."""
        return write_values(self, exprs, named or {})

    def write_dot(self, captioned: Mapping[str, Expr]) -> str:
        """Draws the rules of terms and contexts for Graphviz."""
        return _c.write_dot(self, captioned.keys(), captioned.values())

    # Solving

    def substitution(self) -> Substitution:
        """An empty substitution, to extend and reuse."""
        return _c.substitution_new(self)

    def renumbering(self) -> Renumbering:
        """A renumbering that starts at 0."""
        return _c.renumbering_new(self)

    def unify(self, left: Side, right: Side) -> Substitution | None:
        """A most general unifier, with the occurs check; None if there is none."""
        return _c.new_unifier(self, left, right)

    def unify_all(self, equations: Iterable[tuple[Side, Side]]) -> Substitution | None:
        unifier = self.substitution()
        return unifier if unifier.unify_all(equations) else None

    def match(self, pattern: Term, target: Term) -> Substitution | None:
        """A substitution that, applied once, turns the pattern into the target; or None.

        The pattern may hold context variables. Then the problem is NP-complete in general, so set
        a limit where input is not trusted.
        """
        try:
            return _c.new_match(self, pattern, target)
        except NotFirstOrderError:
            pass
        return self._match_contexts([(pattern, target)])

    def match_all(self, equations: Iterable[tuple[Term, Term]]) -> Substitution | None:
        pairs, match = list(equations), self.substitution()
        try:
            return match if match.match_all(pairs) else None
        except NotFirstOrderError:
            pass
        return self._match_contexts(pairs)

    def _match_contexts(self, equations: Iterable[tuple[Term, Term]]) -> Substitution | None:
        match = self.substitution()
        return match if _c.match_contexts(self, match, *sides(equations)) else None

    def count_matches(self, equations: Iterable[tuple[Term, Term]]) -> int:
        """The number of `solutions`, found without listing them."""
        return from_digits(_c.count_matches(self, *sides(equations)))

    def solutions(self, equations: Iterable[tuple[Term, Term]]) -> Iterator[Substitution]:
        """Every match of the patterns with their targets, lazily. It can go on after a limit."""
        return Solutions(_c.solutions_new(self, *sides(equations)))

    def solved_forms(self, equations: Iterable[tuple[Term, Term]]) -> Iterator[SolvedForm]:
        """The `solutions` as disjoint sets, lazily. It can go on after a limit."""
        return SolvedForms(_c.solved_forms_new(self, *sides(equations)))

    def subsumes(
        self, general: Clause, special: Clause, equality: Symbol | None = None
    ) -> Substitution | None:
        """A match that turns the literals of `general` into as many distinct ones of `special`.

        An atom whose root is `equality` matches either way round. The problem is NP-complete.
        """
        match = self.substitution()
        return match if match.subsumes(general, special, equality) else None

    def index(self) -> Index[Any]:
        """An empty index of terms."""
        return Index(self)

    def generalize(self, left: Term, right: Term) -> Generalization:
        """The least general generalisation. Its new variables are the lowest unused numbers."""
        to_left, to_right = self.substitution(), self.substitution()
        term = _c.generalize(self, left, right, to_left, to_right)
        return Generalization(term, to_left, to_right)

    # Ordering and rewriting

    def kbo(
        self, precedence: Iterable[Symbol] = (), weights: Mapping[Symbol, int] | None = None
    ) -> Order:
        """A Knuth-Bendix order. `precedence` has the greatest first, and others lie below it."""
        order = self._order(_c.ORDER_KBO, precedence)
        for symbol, weight in (weights or {}).items():
            order.set_weight(symbol, weight)
        return order

    def lpo(self, precedence: Iterable[Symbol] = ()) -> Order:
        """A lexicographic path order. `precedence` is as for `kbo`."""
        return self._order(_c.ORDER_LPO, precedence)

    def rewrite_system(self, order: Order | None = None) -> RewriteSystem:
        """A system without rules. Equations need the order, whose later changes it follows."""
        return RewriteSystem(_c.system_new(self, order))

    def _order(self, kind: int, precedence: Iterable[Symbol]) -> Order:
        order, symbols = _c.order_new(self, kind), list(precedence)
        if len(set(symbols)) < len(symbols):
            raise ArgumentError("a symbol comes twice in the precedence")
        for rank, symbol in enumerate(reversed(symbols), 1):
            order.set_precedence(symbol, rank)
        return order

    # Compressing

    def compress_all(
        self, exprs: Iterable[E], progress: Callable[[float], object] | None = None
    ) -> tuple[E, ...]:
        """Equal terms and contexts that share their repeated contexts.

        During long work, `progress` is told how much is done, from 0 to 1. It must not use the
        grammar. If it raises an exception, that stops the work.
        """
        told = time.monotonic()

        def report(done: float) -> None:
            nonlocal told
            if progress is not None and time.monotonic() - told >= _session.WAIT_SECONDS:
                progress(done)
                told = time.monotonic()

        compressed = _c.compress_all(self, exprs, None if progress is None else report)
        return cast("tuple[E, ...]", compressed)

    def edges(self, exprs: Iterable[Expr]) -> int:
        """The size of their rules together, which is what compressing makes small."""
        return _c.edges(self, exprs)
