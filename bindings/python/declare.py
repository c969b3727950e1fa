"""Writes termzip/_c.py: the ctypes form of all that the package uses of termzip.h."""

import re
from collections.abc import Iterator
from pathlib import Path

PACKAGE = Path(__file__).resolve().with_name("termzip")
HEADER = PACKAGE.parents[2] / "include" / "termzip.h"
OUTPUT = PACKAGE / "_c.py"

SCALARS = {
    "bool": "c_bool",
    "double": "c_double",
    "int": "c_int",
    "size_t": "c_size_t",
    "uint32_t": "c_uint32",
    "uint64_t": "c_uint64",
    "void": "None",
}

PREAMBLE = '''"""The C ABI. Generated from termzip.h by bindings/python/declare.py."""

# ruff: noqa: E501
# fmt: off
from ctypes import (
    CFUNCTYPE,
    POINTER,
    c_bool,
    c_char_p,
    c_double,
    c_int,
    c_size_t,
    c_uint32,
    c_uint64,
    c_void_p,
)

from ._library import declare
'''


class Header:
    def __init__(self, text: str) -> None:
        self.code = re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)
        self.types = dict(SCALARS)
        self.types |= dict.fromkeys(re.findall(r"typedef enum[^}]*} (\w+);", self.code), "c_int")
        for base, name in re.findall(r"typedef (\w+) (\w+);", self.code):
            self.types[name] = self.types[base]
        for name in re.findall(r"\(\*termzip_(\w+)\)", self.code):
            self.types[f"termzip_{name}"] = name

    def ctype(self, c_type: str) -> str:
        base = re.sub(r"\b(const|enum|struct)\b|[* ]", "", c_type)
        stars = c_type.count("*")
        if base == "char" and "const" in c_type:
            ctype, stars = "c_char_p", stars - 1
        elif stars and (base == "void" or base not in self.types):
            # An object, or a string to free.
            ctype, stars = "c_void_p", stars - 1
        else:
            ctype = self.types[base]
        return "POINTER(" * stars + ctype + ")" * stars

    def signature(self, result: str, parameters: str) -> str:
        named = [] if parameters == "void" else parameters.split(",")
        c_types = [result, *(re.sub(r"\w+$", "", parameter.strip()) for parameter in named)]
        return ", ".join(self.ctype(c_type.strip()) for c_type in c_types)

    def definitions(self) -> Iterator[tuple[str, str]]:
        """Each name without its prefix, and its value in Python."""
        yield from re.findall(r"TERMZIP_(\w+) = (\d+)", self.code)
        for name, value in re.findall(r"#define TERMZIP_(\w+) (\d+|UINT64_MAX)\n", self.code):
            yield name, value.replace("UINT64_MAX", "2**64 - 1")
        callback = r"typedef ([\w *]+?)\(\*termzip_(\w+)\)\(([^()]*)\);"
        for result, name, parameters in re.findall(callback, self.code):
            yield name, f"CFUNCTYPE({self.signature(result, parameters)})"
        function = r"^([\w *]+?)\btermzip_(\w+)\(([^()]*)\);"
        for result, name, parameters in re.findall(function, self.code, flags=re.MULTILINE):
            yield name, f'declare("termzip_{name}", {self.signature(result, parameters)})'


def declarations() -> str:
    sources = (path.read_text() for path in PACKAGE.glob("*.py") if path != OUTPUT)
    used = {name for source in sources for name in re.findall(r"\b_c\.(\w+)", source)}
    definitions = Header(HEADER.read_text()).definitions()
    lines = [f"{name} = {value}\n" for name, value in definitions if name in used]
    return f"{PREAMBLE}\n{''.join(lines)}"


if __name__ == "__main__":
    OUTPUT.write_text(declarations())
