"""The term index, whose entries carry Python's values in the place of the library's words."""

from __future__ import annotations

import itertools
import threading
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from . import _c
from ._errors import Error
from ._search import Search
from ._substitution import Side, Substitution
from ._terms import Term
from ._values import Object, stands_for

if TYPE_CHECKING:
    from ._grammar import Grammar

V = TypeVar("V", bound=Hashable)


@stands_for("index")
class IndexState(Object):
    __slots__ = ()


@stands_for("retrieval")
class RetrievalState(Object):
    __slots__ = ()


@dataclass(slots=True)
class Word:
    """What stands for a value in the library, and how many entries have it."""

    number: int
    uses: int = 0


class Index(Generic[V]):
    """A set of entries `(term, value)`: a first-order term, and anything hashable of yours.

    A retrieval is exact and lazy, and can go on after a limit. It gives the entries in no promised
    order, and leaves out those that were added or discarded since it began.

    The entries' variables are in `bank`, so give them one of their own to rename them apart from
    the query. With a `substitution`, the answers are those for which it can be extended. It holds
    each answer's bindings until the next is asked for, when all that was bound since is undone.
    """

    __slots__ = ("__weakref__", "_lock", "_numbers", "_state", "_values", "_words")

    def __init__(self, grammar: Grammar) -> None:
        self._state = _c.index_new(grammar)
        self._lock = threading.RLock()
        self._numbers = itertools.count()
        self._words: dict[V, Word] = {}
        self._values: dict[int, V] = {}

    @property
    def grammar(self) -> Grammar:
        return self._state.grammar

    def add(self, term: Term, value: V) -> bool:
        """Whether the entry is new."""
        with self._lock:
            word = self._words.get(value)
            if word is None:
                word = Word(next(self._numbers))
                self._values[word.number], self._words[value] = value, word
            # Counted first, and back only if the entry is surely not new: after Ctrl-C, a value
            # may stay too long but never goes too soon.
            word.uses += 1
            try:
                is_new = _c.index_insert(self.grammar, self._state, term, word.number)
            except (Error, TypeError):
                self._release(value, word)
                raise
            if not is_new:
                self._release(value, word)
            return is_new

    def discard(self, term: Term, value: V) -> bool:
        """Whether there was an entry with an equal term and value."""
        with self._lock:
            word = self._words.get(value)
            if word is None or not _c.index_remove(self.grammar, self._state, term, word.number):
                return False
            self._release(value, word)
            return True

    def unifiable(
        self, query: Side, substitution: Substitution | None = None, bank: int = 0
    ) -> Iterator[tuple[Term, V]]:
        """The entries that unify with the query."""
        return Retrieval(self, _c.RELATION_UNIFIABLE, query, substitution, bank)

    def generalizations(
        self, query: Side, substitution: Substitution | None = None, bank: int = 0
    ) -> Iterator[tuple[Term, V]]:
        """The entries that, as patterns, match the query."""
        return Retrieval(self, _c.RELATION_GENERALIZATION, query, substitution, bank)

    def instances(
        self, query: Side, substitution: Substitution | None = None, bank: int = 0
    ) -> Iterator[tuple[Term, V]]:
        """The entries that the query, as a pattern, matches."""
        return Retrieval(self, _c.RELATION_INSTANCE, query, substitution, bank)

    def variants(
        self, query: Side, substitution: Substitution | None = None, bank: int = 0
    ) -> Iterator[tuple[Term, V]]:
        """The entries that a renaming turns into the query."""
        return Retrieval(self, _c.RELATION_VARIANT, query, substitution, bank)

    def __iter__(self) -> Iterator[tuple[Term, V]]:
        return self.instances(self.grammar.variable(0), bank=1)

    def __len__(self) -> int:
        return _c.index_count(self.grammar, self._state)

    def __reduce__(self) -> tuple[Any, ...]:
        # The entries come last, as their values may refer to the index.
        return Index, (self.grammar,), list(self)

    def __setstate__(self, entries: list[tuple[Term, V]]) -> None:
        for term, value in entries:
            self.add(term, value)

    def _release(self, value: V, word: Word) -> None:
        word.uses -= 1
        if not word.uses:
            del self._words[value], self._values[word.number]


class Retrieval(Search[tuple[Term, V]]):
    def __init__(
        self,
        index: Index[V],
        relation: int,
        query: Side,
        substitution: Substitution | None,
        bank: int,
    ) -> None:
        super().__init__(index._lock)
        self._state = state = _c.retrieval_new(index.grammar, index._state)
        _c.retrieval_start(state.grammar, state, relation, query, bank)
        self._values, self._substitution = index._values, substitution
        # The bindings before those of the last answer, while these stand.
        self._mark = 0
        self._is_extended = False

    def _step(self) -> tuple[Any, ...]:
        if (substitution := self._substitution) is not None:
            if self._is_extended:
                substitution.undo(min(self._mark, len(substitution)))
                self._is_extended = False
            self._mark = len(substitution)
        return _c.retrieval_next, self._state.grammar, self._state, substitution

    def _is_stale(self, result: tuple[Term, int, bool]) -> bool:
        _, word, self._is_extended = result
        return self._is_extended and word not in self._values

    def _read(self, result: tuple[Term, int, bool]) -> tuple[Term, V] | None:
        term, word, self._is_extended = result
        return (term, self._values[word]) if self._is_extended else None
