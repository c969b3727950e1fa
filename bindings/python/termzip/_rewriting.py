"""Rewrite systems, whose rules carry Python's values in the place of the library's words."""

from __future__ import annotations

import itertools
import threading
from collections.abc import Callable, Hashable, Iterable
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

from . import _c
from ._errors import Error
from ._terms import Term
from ._values import Object, from_digits, stands_for

if TYPE_CHECKING:
    from ._grammar import Grammar


class Step(NamedTuple):
    """The whole term after one step, the label of the rule, and the preorder index of the redex."""

    result: Term
    label: Any
    position: int


@stands_for("system")
class SystemState(Object):
    __slots__ = ()


class RewriteSystem:
    """Rules and ordered equations, which may come and go. It remembers normal forms in between.

    Each has a label by which it is removed and reported: anything hashable, which several may
    share, and by default the pair `(left, right)`.

    Rewriting takes arguments first, and then the oldest rule that matches at the root. Many loops
    over compressed terms are made in one leap. Set a limit unless the rules surely terminate.
    """

    __slots__ = ("__weakref__", "_labels", "_lock", "_numbers", "_state", "_words")

    def __init__(self, state: SystemState, labels: Iterable[Hashable] = ()) -> None:
        """It comes from `Grammar.rewrite_system` or `Document.rewrite_system`."""
        self._state = state
        self._lock = threading.RLock()
        self._numbers = itertools.count()
        self._labels: dict[int, Hashable] = {}
        self._words: dict[Hashable, list[int]] = {}
        for label in labels:
            self._new_word(label)

    @property
    def grammar(self) -> Grammar:
        return self._state.grammar

    def add_rule(self, left: Term, right: Term, label: Hashable = None) -> None:
        """Adds `left -> right`. The left side is no variable, and has all those of the right."""
        self._add(_c.system_add_rule, left, right, label)

    def add_equation(self, left: Term, right: Term, label: Hashable = None) -> None:
        """Adds both directions, each for the instances that it makes smaller in the order."""
        self._add(_c.system_add_equation, left, right, label)

    def remove(self, label: Hashable) -> bool:
        """Removes the rules and equations with this label, and says whether there were any."""
        with self._lock:
            was_known = label in self._words
            while label in self._words:
                _c.system_remove(self.grammar, self._state, self._words[label][-1])
                self._drop_last_word(label)
            return was_known

    def normalize(self, term: Term) -> Term:
        """The normal form. LoopError if rewriting comes back to a term."""
        return _c.normalize(self._state.grammar, self._state, term)

    def normalize_traced(self, term: Term) -> tuple[Term, list[Any]]:
        """The normal form, and the labels of the rules that were used: each once, oldest first."""
        with self._lock:
            normal_form, words = _c.normalize_traced(self.grammar, self._state, term)
            return normal_form, list(dict.fromkeys(self._labels[word] for word in words))

    def is_normal(self, term: Term) -> bool:
        """Whether no rule applies anywhere."""
        return _c.is_normal(self._state.grammar, self._state, term)

    def step(self, term: Term) -> Step | None:
        """Rewrites the leftmost innermost redex once; None if the term is normal."""
        with self._lock:
            result, word, index = _c.rewrite_step(self.grammar, self._state, term)
            return None if result is None else Step(result, self._labels[word], from_digits(index))

    def __reduce__(self) -> NoReturn:
        raise TypeError("cannot pickle or copy RewriteSystem objects")

    def _add(self, add: Callable[..., None], left: Term, right: Term, label: Hashable) -> None:
        label = (left, right) if label is None else label
        with self._lock:
            # The label comes first, so that Ctrl-C cannot leave a rule without one.
            word = self._new_word(label)
            try:
                add(self.grammar, self._state, left, right, word)
            except (Error, TypeError):
                self._drop_last_word(label)
                raise

    def _new_word(self, label: Hashable) -> int:
        word = next(self._numbers)
        self._words.setdefault(label, []).append(word)
        self._labels[word] = label
        return word

    def _drop_last_word(self, label: Hashable) -> None:
        words = self._words[label]
        del self._labels[words.pop()]
        if not words:
            del self._words[label]
