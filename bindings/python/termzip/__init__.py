"""Unification, matching and context matching on grammar-compressed terms.

>>> grammar = Grammar()
>>> s, zero, x = grammar.symbol("s", 1), grammar.constant("zero"), grammar.variable("X")
>>> unifier = grammar.unify(s(x), (s ** 10**30)(zero))
>>> unifier[x].size
1000000000000000000000000000000
"""

from . import _c
from ._errors import (
    ArgumentError,
    Error,
    InterruptError,
    KindError,
    LimitError,
    MemoryLimitError,
    NotFirstOrderError,
    ParseError,
    RangeError,
    StepLimitError,
    TimeLimitError,
    TooLargeError,
)
from ._grammar import Dag, Grammar, Statistics
from ._matching import Contexts, SolvedForm
from ._substitution import Binding, Renumbering, Substitution
from ._terms import (
    Banked,
    Context,
    ContextVariable,
    Expr,
    Form,
    Head,
    Position,
    Rule,
    Spelling,
    Symbol,
    Term,
    Variable,
)
from ._text import Document, Query, QueryKind

__version__: str = _c.version().decode()

__all__ = [
    "ArgumentError",
    "Banked",
    "Binding",
    "Context",
    "ContextVariable",
    "Contexts",
    "Dag",
    "Document",
    "Error",
    "Expr",
    "Form",
    "Grammar",
    "Head",
    "InterruptError",
    "KindError",
    "LimitError",
    "MemoryLimitError",
    "NotFirstOrderError",
    "ParseError",
    "Position",
    "Query",
    "QueryKind",
    "RangeError",
    "Renumbering",
    "Rule",
    "SolvedForm",
    "Spelling",
    "Statistics",
    "StepLimitError",
    "Substitution",
    "Symbol",
    "Term",
    "TimeLimitError",
    "TooLargeError",
    "Variable",
]

# Tracebacks show the names that users write.
for _name in __all__:
    if _name.endswith("Error"):
        globals()[_name].__module__ = __name__
