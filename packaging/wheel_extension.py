"""Builds the Python package's extension: the C of bindings/python/extension, and the library."""

import argparse
import json
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BINDINGS = ROOT / "bindings" / "python"
NAME = "_c.abi3.so"


def find_program(variable: str, default: str, need: str) -> list[str]:
    command = shlex.split(os.environ.get(variable) or default)
    if shutil.which(command[0]) is None:
        raise RuntimeError(f"building termzip needs {need}, but `{command[0]}` is not on the PATH")
    return command


def build_archive() -> Path:
    """The static library, wherever cargo is set up to put it."""
    command = [*find_program("CARGO", "cargo", "Rust"), "rustc", "--release", "--locked", "--lib"]
    command += ["--no-default-features", "--features=capi", "--crate-type=staticlib"]
    command += ["--message-format=json-render-diagnostics"]
    output = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout
    return next(
        Path(file)
        for message in map(json.loads, output.splitlines())
        if message.get("target", {}).get("name") == "termzip"
        for file in message.get("filenames", [])
        if file.endswith(".a")
    )


def host_compiler() -> list[str]:
    return find_program("CC", "cc", "a C compiler")


def manylinux_compiler(machine: str) -> list[str]:
    """Zig links against the symbols of an old glibc, and brings its own unwinder."""
    target = f"{machine}-linux-gnu.2.17"
    return [sys.executable, "-m", "ziglang", "cc", "-target", target, "-mcpu=baseline", "-lunwind"]


def build_extension(compiler: Sequence[str], archive: Path, folder: Path) -> Path:
    """It shows one symbol, so it cannot clash with another copy of the library or of Rust's."""
    sources = BINDINGS / "extension"
    if sys.platform == "darwin":
        linking = ["-bundle", "-undefined", "dynamic_lookup"]
        linking += ["-Wl,-dead_strip", "-Wl,-exported_symbol,_PyInit__c"]
    else:
        linking = ["-shared", "-s", "-pthread", "-ldl", "-lm"]
        linking += ["-Wl,--gc-sections", f"-Wl,--version-script={sources / 'exports.map'}"]
    flags = ["-std=c11", "-O2", "-fPIC", "-fno-plt", "-fvisibility=hidden", f"-I{ROOT / 'include'}"]
    flags += shlex.split(os.environ.get("CFLAGS", ""))
    linking += shlex.split(os.environ.get("LDFLAGS", ""))
    files = [*map(str, sorted(sources.glob("*.c"))), str(archive)]
    subprocess.run([*compiler, *flags, *files, "-o", str(folder / NAME), *linking], check=True)
    return folder / NAME


def main() -> None:
    parser = argparse.ArgumentParser(description="Puts the package where PYTHONPATH can find it.")
    parser.add_argument("archive", type=Path, help="libtermzip.a")
    parser.add_argument("folder", type=Path, help="gets the folder termzip")
    options = parser.parse_args()
    package = options.folder / "termzip"
    shutil.rmtree(package, ignore_errors=True)
    shutil.copytree(BINDINGS / "termzip", package)
    build_extension(host_compiler(), options.archive, package)


if __name__ == "__main__":
    main()
