"""What is generated from termzip.h, and what is declared of Python.h."""

import subprocess
import sysconfig
from pathlib import Path

import pytest

import declare
import termzip
from header import Header


def test_the_declarations_are_those_of_the_header():
    for path, text in declare.generated().items():
        assert path.read_text() == text, "run `make python-declarations`"
    stub = Path(termzip.__file__).with_name("_c.pyi")
    assert stub.read_text() == (declare.PACKAGE / stub.name).read_text()


@pytest.mark.parametrize(
    ("parameters", "roles"),
    [
        ("termzip_term left, uint32_t left_bank, bool *holds", "INPUT BANKED, -, OUTPUT BOOL"),
        ("termzip_order *order, termzip_order **made", "CHANGED OBJECT, OUTPUT OBJECT"),
        ("const char *a, size_t a_length, char **b, size_t *n", "INPUT TEXT, -, OUTPUT TEXT, -"),
        ("const char *const *names, const size_t *n, size_t count", "INPUTS TEXT 2, -, -"),
        (
            "const termzip_term *terms, const uint32_t *banks, size_t count, termzip_term *each",
            "INPUTS BANKED 2, -, -, OUTPUTS HANDLE 2",
        ),
        (
            "int *head, size_t *lefts, double *rights, size_t capacity, size_t *count",
            "OUTPUT INT, GROWING SIZE 3, GROWING DOUBLE 3, -, -",
        ),
    ],
)
def test_parameters_get_their_roles(parameters, roles):
    header = Header(
        f"""typedef uint64_t termzip_term;
        typedef struct termzip_order termzip_order;
        /** @param each Gets `count` terms. */
        termzip_status termzip_f(termzip_grammar *grammar, {parameters});"""
    )
    [(name, found)] = header.functions()
    header.assign_roles(found)
    shown = ("-" if p.role == "IMPLIED" else f"{p.role} {p.type} {p.link or ''}" for p in found)
    assert (name, ", ".join(map(str.strip, shown))) == ("f", roles)


def test_the_version_is_that_of_the_header():
    assert f'#define TERMZIP_VERSION "{termzip.__version__}"' in declare.HEADER.read_text()


@pytest.mark.parametrize("flags", [[], ["-DWITH_PYTHON_H", f"-I{sysconfig.get_path('include')}"]])
def test_the_extension_compiles_cleanly_with_and_without_python_h(flags):
    strict = ["-std=c11", "-Wall", "-Wextra", "-Werror", "-pedantic", "-fsyntax-only"]
    sources = (declare.HERE / "extension").glob("*.c")
    subprocess.run(["cc", *strict, *flags, f"-I{declare.HEADER.parent}", *sources], check=True)
