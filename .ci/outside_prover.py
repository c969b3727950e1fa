#!/usr/bin/env python3
"""Check `examples/prove` on TPTP problems: `outside_prover.py TERMZIP OUTSIDE_FOLDER`.

It must find the status in each problem's header. A hard one may time out, but not be wrong.
"""

import re
import subprocess
import sys
from pathlib import Path

PROVE = "build/examples/prove"
HARD = {"SWC078-1"}
# The others take seconds at most: the rest is for a busy machine.
SECONDS, SECONDS_IF_HARD = 60, 2
PEANO_ORDER = ["--lpo", "power,times,plus,s,zero"]


def fault(problem: Path) -> str | None:
    header = re.search(r"^% Status\s*: (\w+)", problem.read_text(encoding="utf-8"), re.MULTILINE)
    if not header:
        return f"{problem.name}: its header has no status"
    is_hard = problem.stem in HARD
    command = [PROVE, "--timeout", str(SECONDS_IF_HARD if is_hard else SECONDS), str(problem)]
    if problem.name.startswith("peano-"):
        command += PEANO_ORDER
    run = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=False)
    status = run.stdout.removeprefix("% SZS status ").strip()
    print(f"{problem.name}: {status}")
    if status == header[1] or (is_hard and status == "Timeout"):
        return None
    return f"{problem.name}: expected {header[1]}, but got {status or 'no status'}"


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit("usage: outside_prover.py TERMZIP OUTSIDE_FOLDER")
    folder = Path(sys.argv[2]) / "data" / "tptp"
    problems = sorted([*folder.glob("*.p"), *folder.glob("*.tptp")])
    if not problems:
        sys.exit(f"there are no problems in {folder}")
    faults = [found for found in map(fault, problems) if found]
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
