"""The grammar: where terms come from, and the operations that take several."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from ctypes import c_size_t, c_uint64, string_at
from typing import NamedTuple

from . import _c
from ._errors import KindError, NotFirstOrderError
from ._matching import Solutions, SolvedForm, SolvedForms
from ._session import Resident, Session
from ._substitution import Renumbering, Side, Substitution, new_substitution, plain_equations
from ._terms import (
    Context,
    ContextVariable,
    E,
    Expr,
    Head,
    Spelling,
    Symbol,
    Term,
    Variable,
    handles,
    make,
    wrap_all,
)
from ._text import Document, named_arrays
from ._values import Owned, limit_or_none, sizes, text, unsigned

NANOSECONDS = 10**9


class Statistics(NamedTuple):
    """How much a grammar holds, garbage included."""

    rules: int
    symbols: int
    bytes: int


class Dag(NamedTuple):
    """Nodes of a head and the numbers of earlier nodes, and the node of each exported term."""

    nodes: tuple[tuple[Head, tuple[int, ...]], ...]
    roots: tuple[int, ...]


class Grammar(Resident):
    """A bank of symbols, terms and contexts, which must not be mixed with those of another.

    It reclaims what Python no longer refers to. Threads may share it and take turns, while calls
    on different grammars run in parallel. Ctrl-C stops a long call and leaves all usable.
    """

    __slots__ = ()

    def __init__(
        self,
        *,
        step_limit: int | None = None,
        time_limit: float | None = None,
        memory_limit: int | None = None,
    ) -> None:
        self._session = Session()
        self.step_limit, self.time_limit, self.memory_limit = step_limit, time_limit, memory_limit

    # Building

    def symbol(self, name: str, arity: int, spelling: Spelling = Spelling.NATURAL) -> Symbol:
        """`name` is any text, without quotes. `f/1` and `f/2` differ."""
        arguments = (*text(name), unsigned(arity, "an arity"), spelling.value)
        return make(self._session, Symbol, _c.make_spelled_symbol, *arguments)

    def constant(self, name: str) -> Term:
        return make(self._session, Term, _c.make_constant, *text(name))

    def variable(self, name: str | int) -> Variable:
        """A name starts with an upper-case letter or `_`. The number n stands for `_n`."""
        if isinstance(name, str):
            return make(self._session, Variable, _c.make_named_variable, *text(name))
        return make(self._session, Variable, _c.make_variable, unsigned(name, "a number", 32))

    def context_variable(self, name: str | int) -> ContextVariable:
        """Named as for `variable`."""
        if isinstance(name, str):
            return make(self._session, ContextVariable, _c.make_named_context_variable, *text(name))
        number = unsigned(name, "a number", 32)
        return make(self._session, ContextVariable, _c.make_context_variable, number)

    @property
    def hole(self) -> Context:
        """The empty context `[.]`."""
        return make(self._session, Context, _c.make_hole)

    def import_dag(self, nodes: Iterable[tuple[Head, Sequence[int]]]) -> tuple[Term, ...]:
        """The term of each node. A node is a head and the numbers of earlier nodes."""
        session, listed = self._session, list(nodes)
        for head, count in {(head, len(children)) for head, children in listed}:
            if head.arity != count:
                raise KindError(f"{head.name} takes {head.arity} arguments, but got {count}")
        heads = handles(head for head, _ in listed)
        arguments = sizes((child for _, children in listed for child in children), "a node")
        terms = (c_uint64 * len(listed))()
        return session.ask(
            lambda: wrap_all(session, Term, terms), _c.import_dag, *heads, *arguments, terms
        )

    def export_dag(self, terms: Iterable[Term], limit: int | None) -> Dag:
        """The joint minimal dag. It may be huge, so `limit` bounds its nodes."""
        session, (array, count) = self._session, handles(terms)
        roots, head_count, argument_count = (c_size_t * count)(), c_size_t(), c_size_t()
        # The first round learns the counts.
        for _ in range(2):
            heads, arguments = (c_uint64 * head_count.value)(), (c_size_t * argument_count.value)()
            results = (heads, len(heads), head_count, arguments, len(arguments), argument_count)
            session.call(_c.export_dag, array, count, limit_or_none(limit), roots, *results)
        distinct = {head._as_parameter_: head for head in wrap_all(session, Head, set(heads))}
        arities = {handle: head.arity for handle, head in distinct.items()}
        children = iter(arguments)
        nodes = ((distinct[h], tuple(itertools.islice(children, arities[h]))) for h in heads)
        return Dag(tuple(nodes), tuple(roots))

    # Text

    def term(self, source: str | bytes) -> Term:
        """Reads a term such as `f(X, s^8(a))`. Rules for it may come before it."""
        return make(self._session, Term, _c.parse_term, *text(source))

    def context(self, source: str | bytes) -> Context:
        """Reads a context such as `f(a, [.])`. Rules for it may come before it."""
        return make(self._session, Context, _c.parse_context, *text(source))

    def parse(self, source: str | bytes) -> Document:
        """Reads a whole text of rules and queries."""
        pointer = self._session.new(_c.document_free, _c.parse, *text(source))
        return Document._of(self._session, _as_parameter_=pointer)

    def write_rules(self, named: Mapping[str, Expr]) -> str:
        """Rules from which `parse` gives back equal terms and contexts under these names."""
        return self._session.string(_c.write_rules, *named_arrays(named))

    def write_values(
        self, exprs: Iterable[Expr], named: Mapping[str, Expr] | None = None
    ) -> tuple[str, tuple[str, ...]]:
        """One set of rules, `named` among them, and an expression over them for each of `exprs`."""
        array, count = handles(exprs)
        starts, result, length = (c_size_t * count)(), Owned(_c.string_free), c_size_t()
        rule_names = named_arrays(named or {})
        self._session.call(_c.write_listing, *rule_names, array, count, starts, result, length)
        whole = string_at(result, length.value)
        bounds = itertools.pairwise([0, *starts, len(whole) + 1])
        rules, *values = (whole[start : end - 1].decode() for start, end in bounds)
        return rules, tuple(values)

    def write_dot(self, captioned: Mapping[str, Expr]) -> str:
        """Draws the rules of terms and contexts for Graphviz."""
        return self._session.string(_c.write_dot, *named_arrays(captioned))

    # Solving

    def substitution(self) -> Substitution:
        """An empty substitution, to extend and reuse."""
        return new_substitution(self._session)

    def renumbering(self) -> Renumbering:
        """A renumbering that starts at 0."""
        pointer = self._session.new(_c.renumbering_free, _c.renumbering_new)
        return Renumbering._of(self._session, _as_parameter_=pointer)

    def unify(self, left: Side, right: Side) -> Substitution | None:
        """A most general unifier, with the occurs check; None if there is none."""
        unifier = self.substitution()
        return unifier if unifier.unify(left, right) else None

    def unify_all(self, equations: Iterable[tuple[Side, Side]]) -> Substitution | None:
        unifier = self.substitution()
        return unifier if unifier.unify_all(equations) else None

    def match(self, pattern: Term, target: Term) -> Substitution | None:
        """A substitution that, applied once, turns the pattern into the target; or None.

        The pattern may hold context variables. Then the problem is NP-complete in general, so set
        a limit where input is not trusted.
        """
        return self.match_all([(pattern, target)])

    def match_all(self, equations: Iterable[tuple[Term, Term]]) -> Substitution | None:
        pairs, match = list(equations), self.substitution()
        try:
            return match if match.match_all(pairs) else None
        except NotFirstOrderError:
            pass
        found = self._session.flag(_c.match_contexts, match, *plain_equations(pairs))
        return match if found else None

    def count_matches(self, equations: Iterable[tuple[Term, Term]]) -> int:
        """The number of `solutions`, found without listing them."""
        return self._session.natural(_c.count_matches, *plain_equations(equations))

    def solutions(self, equations: Iterable[tuple[Term, Term]]) -> Iterator[Substitution]:
        """Every match of the patterns with their targets, lazily. It can go on after a limit."""
        return Solutions(self._session, equations)

    def solved_forms(self, equations: Iterable[tuple[Term, Term]]) -> Iterator[SolvedForm]:
        """The `solutions` as disjoint sets, lazily. It can go on after a limit."""
        return SolvedForms(self._session, equations)

    # Compressing

    def compress_all(
        self, exprs: Iterable[E], progress: Callable[[float], object] | None = None
    ) -> tuple[E, ...]:
        """Equal terms and contexts that share their repeated contexts.

        During long work, `progress` is told how much is done, from 0 to 1. It must not use the
        grammar. If it raises an exception, that stops the work.
        """
        session, (array, count) = self._session, handles(exprs)
        compressed, done = (c_uint64 * count)(), 0.0

        def note(_data: object, fraction: float) -> None:
            nonlocal done
            done = fraction

        def report() -> None:
            if progress is not None:
                progress(done)

        return session.ask(
            lambda: wrap_all(session, Expr, compressed),  # type: ignore[arg-type]
            _c.compress_all,
            *(array, count, _c.progress_function(note), None, compressed),
            while_waiting=report,
        )

    def edges(self, exprs: Iterable[Expr]) -> int:
        """The size of their rules together, which is what compressing makes small."""
        return self._session.integer(c_uint64, _c.edges, *handles(exprs))

    # Limits and memory

    @property
    def step_limit(self) -> int | None:
        """The most steps of each call. A step is about one visit to a rule."""
        return None if self._session.step_limit == _c.NO_LIMIT else self._session.step_limit

    @step_limit.setter
    def step_limit(self, steps: int | None) -> None:
        self._session.step_limit = limit_or_none(steps)
        self._session.apply_limits()

    @property
    def time_limit(self) -> float | None:
        """The most seconds of each call."""
        limit = self._session.time_limit
        return None if limit == _c.NO_LIMIT else limit / NANOSECONDS

    @time_limit.setter
    def time_limit(self, seconds: float | None) -> None:
        limit = None if seconds is None or seconds == math.inf else round(seconds * NANOSECONDS)
        self._session.time_limit = limit_or_none(limit)
        self._session.apply_limits()

    @property
    def memory_limit(self) -> int | None:
        """The most bytes that the grammar, its objects and a running call hold together."""
        return None if self._session.memory_limit == _c.NO_LIMIT else self._session.memory_limit

    @memory_limit.setter
    def memory_limit(self, size: int | None) -> None:
        self._session.memory_limit = limit_or_none(size)
        self._session.apply_limits()

    def interrupt(self) -> None:
        """From any thread, ends the running call with InterruptError. Later calls run."""
        self._session.interrupt()

    def collect(self) -> int:
        """Reclaims garbage now, rather than when there is much. Returns the number of rules."""
        return self._session.collect()

    def statistics(self) -> Statistics:
        keys = (_c.STATISTIC_RULES, _c.STATISTIC_SYMBOLS, _c.STATISTIC_BYTES)
        return Statistics(*(self._session.integer(c_uint64, _c.statistic, key) for key in keys))
