"""Loads the shared library that the wheel carries."""

import ctypes
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

Function = Callable[..., Any]

_SUFFIX = {"darwin": ".dylib", "win32": ".dll"}.get(sys.platform, ".so")
_PATH = Path(__file__).with_name(f"libtermzip{_SUFFIX}")

try:
    _LIBRARY = ctypes.CDLL(str(_PATH))
except OSError as error:
    raise ImportError(f"termzip must be installed with pip, to get its library: {error}") from error


def declare(name: str, result: Any, *parameters: Any) -> Function:
    function = _LIBRARY[name]
    function.restype = result
    function.argtypes = parameters
    return function
