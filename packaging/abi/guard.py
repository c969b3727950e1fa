"""Holds the C ABI to the baseline: additions pass, anything removed or changed fails.

abidiff compares debug information. That of the Rust library would describe the inside of every
opaque object and vary with the compiler, so the header is compiled into a model instead: a C
library with an empty body for each function. The tests hold the header to the Rust source, and
`check` also holds the real library's symbols to the baseline.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

BASELINE = Path(__file__).resolve().with_name("libtermzip.abi")
HEADER = BASELINE.parents[2] / "include" / "termzip.h"
SONAME = "libtermzip.so.0"
# Macros whose values are compiled into callers. The TERMZIP_MAX_ limits may rise.
FROZEN_MACROS = ("TERMZIP_NONE", "TERMZIP_AUTO_LENGTH", "TERMZIP_NO_LIMIT")


def run(*command: str | Path, cwd: Path | None = None) -> str:
    return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout


def model_source(header: str) -> str:
    source = re.sub(r"/\*.*?\*/", "", header, flags=re.DOTALL)
    source = re.sub(r"(\btermzip_\w+\([^()]*\));", r"\1 { __builtin_trap(); }", source)
    # An enumeration that comes in as an `int` is in no function's type.
    for name in re.findall(r"typedef enum[^}]*} (\w+);", source):
        source += f"{name} values_of_{name};\n"
    for name in FROZEN_MACROS:
        source += f"enum macro_{name} {{ VALUE_OF_{name} = {name} }} value_of_{name};\n"
    return source


def describe(header: str, folder: Path) -> str:
    """The ABI that a header declares, free of paths and line numbers."""
    (folder / "model.c").write_text(model_source(header))
    run(
        "cc", "-g", "-shared", "-fPIC", f"-Wl,-soname,{SONAME}", "model.c", "-o", SONAME, cwd=folder
    )
    omissions = ("corpus-path", "comp-dir-path", "show-locs", "architecture", "elf-needed")
    flags = [f"--no-{omission}" for omission in omissions]
    return run("abidw", *flags, "--type-id-style", "hash", SONAME, cwd=folder)


def breaks(header: str) -> str:
    """What a header breaks of the baseline; empty if nothing."""
    with tempfile.TemporaryDirectory() as folder:
        current = Path(folder, "current.abi")
        current.write_text(describe(header, Path(folder)))
        command = ["abidiff", "--no-default-suppression", "--no-added-syms"]
        result = subprocess.run([*command, BASELINE, current], capture_output=True, text=True)
    if result.returncode == 0:
        return ""
    return f"{result.stdout}{result.stderr}abidiff ended with status {result.returncode}\n"


def missing_from(library: Path) -> list[str]:
    """The baseline's functions, and its soname, if a real library lacks them."""
    symbols = ElementTree.parse(BASELINE).iterfind("elf-function-symbols/elf-symbol")
    promised = {SONAME, *(symbol.attrib["name"] for symbol in symbols)}
    present = run("nm", "-D", "--defined-only", library).split()
    present += re.findall(r"SONAME\s+(\S+)", run("objdump", "-p", library))
    return sorted(promised.difference(present))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    actions = parser.add_subparsers(dest="action", required=True)
    actions.add_parser("check").add_argument("library", type=Path)
    actions.add_parser("refresh")
    arguments = parser.parse_args()
    if arguments.action == "refresh":
        with tempfile.TemporaryDirectory() as folder:
            BASELINE.write_text(describe(HEADER.read_text(), Path(folder)))
        return 0
    report = breaks(HEADER.read_text())
    report += "".join(f"the library lacks {name}\n" for name in missing_from(arguments.library))
    print(report or "The ABI keeps all of its baseline.")
    return 1 if report else 0


if __name__ == "__main__":
    sys.exit(main())
