"""Builds the shared library with cargo, and puts it into the wheel."""

import json
import os
import shutil
import subprocess
import sysconfig
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

LIBRARY_SUFFIXES = (".so", ".dylib", ".dll")


def build_library(root: str) -> str:
    """The path of the library, wherever cargo is set up to put it."""
    cargo = shutil.which(os.environ.get("CARGO", "cargo"))
    if cargo is None:
        raise RuntimeError("building termzip needs Rust, but there is no `cargo` on the PATH")
    command = [cargo, "rustc", "--release", "--locked", "--lib", "--no-default-features"]
    command += ["--crate-type=cdylib", "--message-format=json-render-diagnostics"]
    output = subprocess.run(command, cwd=root, check=True, stdout=subprocess.PIPE).stdout
    files: list[str] = [
        file
        for message in map(json.loads, output.splitlines())
        if message.get("target", {}).get("name") == "termzip"
        for file in message.get("filenames", [])
    ]
    return next(file for file in files if file.endswith(LIBRARY_SUFFIXES))


class LibraryHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            raise RuntimeError("termzip has no editable install: leave out -e")
        library = build_library(self.root)
        suffix = os.path.splitext(library)[1]
        build_data["force_include"][library] = f"termzip/libtermzip{suffix}"
        # ctypes ties the wheel to a platform, but to no version of Python.
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["tag"] = f"py3-none-{platform}"
        build_data["pure_python"] = False
