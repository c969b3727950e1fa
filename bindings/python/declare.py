"""Writes the table and the types of all that the package uses of termzip.h.

To wrap a C function `termzip_name`, call `_c.name` in the package and run this.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from header import Header, Parameter

HERE = Path(__file__).resolve().parent
HEADER = HERE.parents[1] / "include" / "termzip.h"
PACKAGE = HERE / "termzip"

GENERATED = "Generated from termzip.h by bindings/python/declare.py."
MOST_PARAMETERS = 24

STUB_PREAMBLE = f'''"""{GENERATED}"""

# ruff: noqa: E501, I001
# fmt: off
from collections.abc import Callable, Iterable
from typing import Any

from ._c_bases import *  # noqa: F403
from . import _c_bases, _terms'''

MEMBERS = {"bool": "bool", "int": "int", "int64_t": "i64", "size_t": "size", "uint32_t": "u32"}
PYTHON_TYPES = {
    "BOOL": "bool",
    "DOUBLE": "float",
    "HANDLE": "_c_bases.Handle",
    "BANKED": "_c_bases.Handle | _terms.Banked[Any]",
    "TEXT": "str | bytes",
    "WEIGHT_FUNCTION": "Callable[[int], int]",
    "PROGRESS_FUNCTION": "Callable[[float], object]",
}


class Declarations:
    def __init__(self) -> None:
        header = Header(HEADER.read_text())
        sources = {path.stem: path.read_text() for path in sorted(PACKAGE.glob("*.py"))}
        used = set(re.findall(r"\b_c\.(\w+)", "".join(sources.values())))
        self.constants = [name for name in header.constants() if name in used]
        self.functions = {name: each for name, each in header.functions() if name in used}
        for name, parameters in self.functions.items():
            assert len(parameters) < MOST_PARAMETERS, name
            header.assign_roles(parameters)
        self.classes = {
            f"termzip_{name}": f"{module}.{class_name}"
            for module, source in sources.items()
            for name, class_name in re.findall(r'@stands_for\("(\w+)"\)\nclass (\w+)', source)
        }
        self.objects = [name for name in self.classes if header.types.get(name) == "OBJECT"]

    def table(self) -> Iterator[str]:
        yield f'/* {GENERATED} */\n\n#include "calls.h"\n'
        names = [name.removeprefix("termzip_") for name in self.objects]
        for name in names:
            yield f"static void free_{name}(void *pointer) {{ termzip_{name}_free(pointer); }}"
            yield f'ObjectType {name}_type = {{"{name}", free_{name}, NULL}};'
        listed = "".join(f"    &{name}_type,\n" for name in names)
        yield f"\nObjectType *const object_types[] = {{\n{listed}    NULL,\n}};\n"
        for name, parameters in self.functions.items():
            passed = "".join(f", s[{at}].passed.as_{_member(p)}" for at, p in enumerate(parameters))
            yield f"static termzip_status invoke_{name}(termzip_grammar *grammar, Slot *s) {{"
            yield f"    return termzip_{name}(grammar{passed});\n}}"
            entries = "".join(f"    {_entry(parameter)},\n" for parameter in parameters)
            yield f"static const Parameter of_{name}[] = {{\n{entries}    {{0}},\n}};\n"
        yield "Function functions[] = {"
        for name in self.functions:
            yield f'    {{"{name}", invoke_{name}, of_{name}, {{0}}}},'
        yield "    {0},\n};\n\nconst Constant constants[] = {"
        yield from (f'    {{"{name}", TERMZIP_{name}}},' for name in self.constants)
        yield "    {0},\n};"

    def stub(self) -> Iterator[str]:
        modules = {self.classes[name].partition(".")[0] for name in self.objects}
        yield ", ".join([STUB_PREAMBLE, *sorted(modules)]) + "\n"
        yield from (f"{name}: int" for name in self.constants)
        for name, parameters in self.functions.items():
            inputs = [p for p in parameters if p.role in ("INPUT", "CHANGED", "INPUTS")]
            listed = "".join(f"{p.name}: {self._input_type(p)}, " for p in inputs)
            outputs = [p for p in parameters if p.role in ("OUTPUT", "OUTPUTS", "GROWING")]
            types = ", ".join(map(self._output_type, outputs)) or "None"
            result = f"tuple[{types}]" if len(outputs) > 1 else types
            yield f"def {name}(grammar: _c_bases.Session, {listed}/) -> {result}: ..."

    def _input_type(self, parameter: Parameter) -> str:
        item = PYTHON_TYPES.get(parameter.type, "int")
        item = self.classes[parameter.base] if parameter.type == "OBJECT" else item
        whole = f"Iterable[{item}]" if parameter.role == "INPUTS" else item
        return f"{whole} | None" if parameter.is_optional else whole

    def _output_type(self, parameter: Parameter) -> str:
        item = "str" if parameter.type == "TEXT" else PYTHON_TYPES.get(parameter.type, "int")
        if parameter.type == "HANDLE":
            item = f"_terms.{parameter.base.removeprefix('termzip_').title()}"
            # The header's types do not tell variables from other terms.
            item = "Any" if re.search("variable|parameter", parameter.name) else item
            item += " | None" if "TERMZIP_NONE" in parameter.doc else ""
        if parameter.type == "OBJECT":
            item = self.classes[parameter.base] + " | None" * ("Gets NULL" in parameter.doc)
        return item if parameter.role == "OUTPUT" else f"tuple[{item}, ...]"


def _member(parameter: Parameter) -> str:
    if parameter.stars:
        return "pointer"
    if parameter.base.endswith("_function"):
        return parameter.type.lower()
    return MEMBERS.get(parameter.base, "u64")


def _entry(parameter: Parameter) -> str:
    fields = f'.name = "{parameter.name}", .role = {parameter.role}'
    if parameter.role != "IMPLIED":
        fields += f", .type = {parameter.type}"
        fields += ", .is_optional = true" * parameter.is_optional
        fields += f", .link = {parameter.link}" * bool(parameter.link)
    if parameter.type == "OBJECT":
        fields += f", .object = &{parameter.base.removeprefix('termzip_')}_type"
    return f"{{{fields}}}"


def generated() -> dict[Path, str]:
    declarations = Declarations()
    return {
        HERE / "extension" / "functions.c": "\n".join([*declarations.table(), ""]),
        PACKAGE / "_c.pyi": "\n".join([*declarations.stub(), ""]),
    }


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text)
