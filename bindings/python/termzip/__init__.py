"""Unify, match, order, index and rewrite grammar-compressed terms.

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
    LoopError,
    MemoryLimitError,
    NotFirstOrderError,
    ParseError,
    RangeError,
    StepLimitError,
    TimeLimitError,
    TooLargeError,
)
from ._grammar import Dag, Grammar
from ._index import Index
from ._matching import Contexts, SolvedForm
from ._orders import Generalization, Order
from ._rewriting import RewriteSystem, Step
from ._session import Statistics
from ._substitution import Binding, Negated, Renumbering, Substitution
from ._template import Template
from ._terms import (
    Banked,
    Comparison,
    Context,
    ContextVariable,
    Expr,
    Form,
    Head,
    PathEnd,
    Position,
    Rule,
    Spelling,
    Symbol,
    Term,
    Variable,
)
from ._text import Document, Query, QueryKind, Rewrite

__version__: str = _c.version

__all__ = [
    "ArgumentError",
    "Banked",
    "Binding",
    "Comparison",
    "Context",
    "ContextVariable",
    "Contexts",
    "Dag",
    "Document",
    "Error",
    "Expr",
    "Form",
    "Generalization",
    "Grammar",
    "Head",
    "Index",
    "InterruptError",
    "KindError",
    "LimitError",
    "LoopError",
    "MemoryLimitError",
    "Negated",
    "NotFirstOrderError",
    "Order",
    "ParseError",
    "PathEnd",
    "Position",
    "Query",
    "QueryKind",
    "RangeError",
    "Renumbering",
    "Rewrite",
    "RewriteSystem",
    "Rule",
    "SolvedForm",
    "Spelling",
    "Statistics",
    "Step",
    "StepLimitError",
    "Substitution",
    "Symbol",
    "Template",
    "Term",
    "TimeLimitError",
    "TooLargeError",
    "Variable",
]

# Tracebacks show the names that users write.
for _name in __all__:
    if _name.endswith("Error"):
        globals()[_name].__module__ = __name__
