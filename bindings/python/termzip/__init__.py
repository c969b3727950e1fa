"""Unify, match, order, index and rewrite grammar-compressed terms.

>>> grammar = Grammar()
>>> s, zero, x = grammar.symbol("s", 1), grammar.constant("zero"), grammar.variable("X")
>>> unifier = grammar.unify(s(x), (s ** 10**30)(zero))
>>> unifier[x].size
1000000000000000000000000000000
"""

import sys

# Before the extension is loaded, which such a Python may not survive.
if "free-threading" in sys.version:
    raise ImportError("termzip needs CPython with its GIL, not a free-threaded build")

from . import _native, _old_pickles
from ._native import (
    Banked,
    Context,
    ContextVariable,
    Document,
    Expr,
    Grammar,
    Head,
    Index,
    Order,
    Renumbering,
    RewriteSystem,
    Search,
    Substitution,
    Symbol,
    Template,
    Term,
    Variable,
)
from ._values import (
    ArgumentError,
    Binding,
    Comparison,
    Contexts,
    Dag,
    Error,
    Form,
    Generalization,
    InterruptError,
    KindError,
    LimitError,
    LoopError,
    MemoryLimitError,
    Negated,
    NotFirstOrderError,
    ParseError,
    PathEnd,
    Position,
    Query,
    QueryKind,
    RangeError,
    Rewrite,
    Rule,
    SolvedForm,
    Spelling,
    Statistics,
    Step,
    StepLimitError,
    TimeLimitError,
    TooLargeError,
)

__version__: str = _native.version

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
    "Search",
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

# Tracebacks, `help` and pickles show the names that users write.
for _name in __all__:
    if _name != "Position":
        globals()[_name].__module__ = __name__

_old_pickles.install({_name: globals()[_name] for _name in __all__})
