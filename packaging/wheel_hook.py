"""Puts the extension, and the licences of all that it links, into the wheel.

`make wheel` sets two variables: TERMZIP_ARCHIVE names a static library that is built already, and
TERMZIP_MANYLINUX asks for a wheel that runs on other Linux systems too.
"""

import os
import platform
import runpy
import subprocess
import sys
import sysconfig
import tempfile
import types
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

HERE = Path(__file__).resolve().parent
# Hatch loads this file by its path, so its neighbours cannot be imported.
extension = types.SimpleNamespace(**runpy.run_path(str(HERE / "wheel_extension.py")))


def check_python() -> None:
    is_cpython = sys.implementation.name == "cpython"
    if not is_cpython or sysconfig.get_config_var("Py_GIL_DISABLED") or os.name != "posix":
        raise RuntimeError("termzip needs CPython with its GIL, on Linux or another Unix")


def compiler_and_platform() -> tuple[list[str], str]:
    if os.environ.get("TERMZIP_MANYLINUX"):
        machine = platform.machine()
        tag = f"manylinux_2_17_{machine}.manylinux2014_{machine}"
        return extension.manylinux_compiler(machine), tag
    return extension.host_compiler(), sysconfig.get_platform().replace("-", "_").replace(".", "_")


def write_licences(path: Path) -> None:
    command = ["sh", str(HERE / "licences.sh"), "--no-default-features"]
    path.write_bytes(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


class ExtensionHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            raise RuntimeError("termzip has no editable install: leave out -e")
        check_python()
        compiler, platform_tag = compiler_and_platform()
        archive = Path(os.environ.get("TERMZIP_ARCHIVE") or extension.build_archive())
        self.scratch = tempfile.TemporaryDirectory()
        folder = Path(self.scratch.name)
        built = extension.build_extension(compiler, archive, folder)
        write_licences(folder / "licences")
        build_data["force_include"][str(built)] = f"termzip/{built.name}"
        licences = f"termzip-{self.metadata.version}.dist-info/licenses/LICENSE-THIRD-PARTY"
        build_data["force_include"][str(folder / "licences")] = licences
        build_data["tag"] = f"cp310-abi3-{platform_tag}"
        build_data["pure_python"] = False

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
