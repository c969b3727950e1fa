"""Checks that the licence expression in a wheel's METADATA is enough for each crate it links."""

import email
import subprocess
import sys
from pathlib import Path

TREE = "cargo tree --locked --package termzip-python --edges normal,no-proc-macro --prefix none"


def is_covered(expression: str, licences: list[str]) -> bool:
    """Crates write their expressions as `(A OR B) AND C`."""
    choices = (part.strip("()").split(" OR ") for part in expression.split(" AND "))
    return all(any(licence in licences for licence in choice) for choice in choices)


def main() -> None:
    metadata = email.message_from_bytes(Path(sys.argv[1]).read_bytes())
    licences = str(metadata["License-Expression"]).split(" AND ")
    crates = subprocess.check_output(
        [*TREE.split(), "--no-dedupe", "--format", "{l}|{p}"], text=True
    )
    for expression, crate in (line.split("|") for line in crates.splitlines()):
        if not is_covered(expression, licences):
            sys.exit(f"the licence in pyproject.toml does not cover {crate}: {expression}")


if __name__ == "__main__":
    main()
