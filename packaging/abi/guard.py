"""Holds the C ABI to the baseline: additions pass, anything removed or changed fails.

abidiff compares debug information. That of the Rust library would describe the inside of every
opaque object and vary with the compiler, so the header is compiled into a model instead: a C
library with an empty body for each function. The tests hold the header to the Rust source, and
`check` also holds the real library's symbols to the baseline. `refresh` adds what is new to the
baseline and to Debian's symbols file.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

BASELINE = Path(__file__).resolve().with_name("libtermzip.abi")
ROOT = BASELINE.parents[2]
HEADER = ROOT / "include" / "termzip.h"
SYMBOLS = ROOT / "packaging" / "debian" / "libtermzip0.symbols"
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


def breaks(header: str, baseline: Path = BASELINE) -> str:
    """What a header breaks of a baseline; empty if nothing."""
    with tempfile.TemporaryDirectory() as folder:
        current = Path(folder, "current.abi")
        current.write_text(describe(header, Path(folder)))
        command = ["abidiff", "--no-default-suppression", "--no-added-syms"]
        result = subprocess.run([*command, baseline, current], capture_output=True, text=True)
    if result.returncode == 0:
        return ""
    return f"{result.stdout}{result.stderr}abidiff ended with status {result.returncode}\n"


def functions_of(baseline: Path) -> list[str]:
    symbols = ElementTree.parse(baseline).iterfind("elf-function-symbols/elf-symbol")
    return sorted(symbol.attrib["name"] for symbol in symbols)


def missing_from(library: Path) -> list[str]:
    """The baseline's functions, and its soname, if a real library lacks them."""
    promised = {SONAME, *functions_of(BASELINE)}
    present = run("nm", "-D", "--defined-only", library).split()
    present += re.findall(r"SONAME\s+(\S+)", run("objdump", "-p", library))
    return sorted(promised.difference(present))


def symbols_file(functions: list[str], earlier: str, version: str) -> str:
    """Each function with the version that first had it: as in `earlier`, or else `version`."""
    since = dict(re.findall(r"^ (\w+)@Base (\S+)$", earlier, flags=re.MULTILINE))
    lines = [f"{SONAME} libtermzip0 #MINVER#", "* Build-Depends-Package: libtermzip-dev"]
    lines += [f" {name}@Base {since.get(name, version)}" for name in functions]
    return "\n".join(lines) + "\n"


def baseline_at(revision: str) -> str:
    """The baseline as git has it. Outside a checkout there is only the file."""
    if not (ROOT / ".git").exists():
        return BASELINE.read_text()
    return run("git", "show", f"{revision}:./{BASELINE.name}", cwd=BASELINE.parent)


def refresh(header: str, released: str) -> str:
    """Writes the header's baseline and symbols, unless it breaks `released`: then says how."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "released.abi").write_text(released)
        if report := breaks(header, Path(folder, "released.abi")):
            return report
        BASELINE.write_text(describe(header, Path(folder)))
    (version,) = re.findall(r'#define TERMZIP_VERSION "(.*)"', header)
    SYMBOLS.write_text(symbols_file(functions_of(BASELINE), SYMBOLS.read_text(), version))
    return ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    actions = parser.add_subparsers(dest="action", required=True)
    actions.add_parser("check").add_argument("library", type=Path)
    actions.add_parser("refresh").add_argument("released", help="the git revision to keep to")
    arguments = parser.parse_args()
    if arguments.action == "refresh":
        report = refresh(HEADER.read_text(), baseline_at(arguments.released))
        if report:
            print(f"{report}The header breaks the ABI of {arguments.released}: nothing is written.")
        return 1 if report else 0
    report = breaks(HEADER.read_text())
    report += "".join(f"the library lacks {name}\n" for name in missing_from(arguments.library))
    print(report or "The ABI keeps all of its baseline.")
    return 1 if report else 0


if __name__ == "__main__":
    sys.exit(main())
