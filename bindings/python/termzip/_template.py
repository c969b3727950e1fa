"""Rules with parameters."""

from typing import overload

from . import _c
from ._terms import Context, Expr, Term
from ._values import Object, stands_for


@stands_for("template")
class Template(Object):
    """A rule such as `@swap(A,B) := pair(B,A)`. Call it with a term for each parameter.

    One argument may be a context if its parameter occurs exactly once, and then the result is one.
    Unless parameters are repeated, a call adds only a few rules for each, whatever the body's size.
    """

    __slots__ = ()

    @property
    def arity(self) -> int:
        return _c.template_arity(self.grammar, self)

    @overload
    def __call__(self, *arguments: Term) -> Term: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self, *arguments: Term | Context) -> Context: ...
    def __call__(self, *arguments: Expr) -> Expr:
        return _c.template_call(self.grammar, self, arguments)
