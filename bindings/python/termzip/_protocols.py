"""What the extension's classes cannot declare in Rust: a second base, and Python's protocols."""

import dataclasses
from collections.abc import KeysView, Mapping
from types import FunctionType, ModuleType
from typing import Any


def complete(native: ModuleType) -> None:
    """The extension calls this once in a process."""
    for variable in (native.Variable, native.ContextVariable):
        variable.__bases__ += (native.Head,)
    adopt(native.Substitution, Mapping)
    adopt(native.Document, Mapping)
    adopt(native.Keys, KeysView)
    native.Banked.__annotations__ = {"expr": "Expr", "bank": "int"}
    dataclasses.dataclass(native.Banked, frozen=True, init=False, eq=False)


def adopt(concrete: Any, abstract: Any) -> None:
    """Gives a class the methods of an abstract base class that it lacks, as deriving would."""
    abstract.register(concrete)
    for base in abstract.__mro__:
        for name, method in vars(base).items():
            is_method = isinstance(method, FunctionType | classmethod)
            if is_method and name not in (*vars(concrete), "__init__", "__subclasshook__"):
                setattr(concrete, name, method)
    concrete.__hash__ = concrete.__reversed__ = None
