"""Reads termzip.h, and tells by its conventions what each parameter of a function is for."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

SCALARS = {
    "bool": "BOOL",
    "double": "DOUBLE",
    "int": "INT",
    "int64_t": "I64",
    "size_t": "SIZE",
    "uint32_t": "U32",
    "uint64_t": "U64",
}
COMMENT = r"/\*\*((?:(?!\*/).)*)\*/\s*"


@dataclass
class Parameter:
    """`role`, `type` and `link` are as in extension/calls.h."""

    name: str
    base: str
    stars: int
    is_const: bool
    doc: str
    role: str = ""
    type: str = ""
    link: int = 0

    @property
    def is_optional(self) -> bool:
        return self.doc.startswith("Optional")


class Header:
    def __init__(self, text: str) -> None:
        self.text = text
        self.code = re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)
        self.types = dict(SCALARS)
        for pattern, kind in (
            (r"typedef enum[^}]*} (\w+);", "INT"),
            (r"typedef uint64_t (\w+);", "HANDLE"),
            (r"typedef struct \w+ (\w+);", "OBJECT"),
        ):
            self.types |= dict.fromkeys(re.findall(pattern, self.code), kind)

    def constants(self) -> list[str]:
        """The names of the numbers, without their prefix."""
        found = re.findall(r"TERMZIP_(\w+) = \d|#define TERMZIP_(\w+) (?:\d|UINT64)", self.code)
        return [enumerator or macro for enumerator, macro in found]

    def functions(self) -> Iterator[tuple[str, list[Parameter]]]:
        """Each call on a grammar, without its prefix and that grammar."""
        call = r"termzip_status termzip_(\w+)\(termzip_grammar \*grammar,([^()]*)\);"
        for comment, name, parameters in re.findall(COMMENT + call, self.text, flags=re.DOTALL):
            yield name, [_parameter(each, comment) for each in parameters.split(",")]

    def assign_roles(self, parameters: list[Parameter]) -> None:
        for index, parameter in enumerate(parameters):
            if parameter.role:
                continue
            parameter.type = self._type(parameter)
            if parameter.type in ("TEXT", "WEIGHT_FUNCTION", "PROGRESS_FUNCTION") or _is_banked(
                parameter, parameters[index + 1 :]
            ):
                parameter.type = parameter.type.replace("HANDLE", "BANKED")
                parameters[index + 1].role = "IMPLIED"
            _assign_role(parameters, index)

    def _type(self, parameter: Parameter) -> str:
        if parameter.base == "char":
            return "TEXT"
        if parameter.base.endswith("_function"):
            return parameter.base.removeprefix("termzip_").upper()
        return self.types[parameter.base]


def _parameter(declaration: str, comment: str) -> Parameter:
    *words, name = re.findall(r"\w+", declaration)
    [base] = set(words) - {"const", "enum", "struct"}
    doc = re.search(rf"@param {name} ([^@]*)", comment)
    return Parameter(name, base, declaration.count("*"), "const" in words, doc[1] if doc else "")


def _is_banked(parameter: Parameter, later: list[Parameter]) -> bool:
    is_input = parameter.is_const or not parameter.stars
    return (
        is_input
        and parameter.type == "HANDLE"
        and any(
            next.name.endswith(("bank", "banks")) and next.stars == parameter.stars
            for next in later[:1]
        )
    )


def _assign_role(parameters: list[Parameter], index: int) -> None:
    parameter = parameters[index]
    # A string or an object is one value, although it has a star.
    stars = parameter.stars - (parameter.type in ("TEXT", "OBJECT"))
    if not stars:
        is_changed = parameter.type == "OBJECT" and not parameter.is_const
        parameter.role = "CHANGED" if is_changed else "INPUT"
    elif parameter.is_const:
        parameter.role = "INPUTS"
        parameter.link = next(
            at
            for at, later in enumerate(parameters)
            if at > index and not later.stars and later.name.endswith(("count", "length"))
        )
        parameters[parameter.link].role = "IMPLIED"
    elif (length := _documented_length(parameters, index)) is not None:
        parameter.role, parameter.link = "OUTPUTS", length
    elif (capacity := _capacity(parameters, index)) is not None:
        parameter.role, parameter.link = "GROWING", capacity
        parameters[capacity].role = parameters[capacity + 1].role = "IMPLIED"
    else:
        parameter.role = "OUTPUT"


def _documented_length(parameters: list[Parameter], index: int) -> int | None:
    """The length that a result's comment names, as in "Gets `count` terms"."""
    named = re.findall(r"`(\w+)`", "".join(re.findall(r"Gets [^.]*", parameters[index].doc)))
    lengths = (earlier.link for earlier in parameters[:index] if earlier.role == "INPUTS")
    return next((at for at in lengths if parameters[at].name in named), None)


def _capacity(parameters: list[Parameter], index: int) -> int | None:
    """A capacity is for the result before it, and for those with plural names before that."""
    for at in range(index + 1, len(parameters)):
        if parameters[at].name.endswith("capacity"):
            return at
        if not parameters[at - 1].name.endswith("s"):
            break
    return None
