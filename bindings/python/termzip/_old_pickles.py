"""Lets the pickles of version 0.2 load, which name each class by the module that held it then."""

import sys
import types
from collections.abc import Mapping
from typing import Any

MODULES = (
    "_grammar",
    "_index",
    "_matching",
    "_orders",
    "_rewriting",
    "_session",
    "_substitution",
    "_template",
    "_terms",
    "_text",
)


def install(public: Mapping[str, Any]) -> None:
    """One module with all the names stands in for each of those."""
    names = types.ModuleType(__name__, __doc__)
    grammar = public["Grammar"]
    loaders = {"load_expr": grammar._load_expr, "load_substitution": grammar._load_substitution}
    vars(names).update(public, **loaders)
    sys.modules.update({f"termzip.{module}": names for module in MODULES})
