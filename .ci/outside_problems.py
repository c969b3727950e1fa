"""Holds `termzip solve` to outside problems, whose answers follow them as `% expect: ANSWER`.

Usage: outside_problems.py TERMZIP FOLDER, where FOLDER has `data/*.tz`,
`data/parameters/*.tz`, `families.py` and `searches.py`.
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

MEGABYTE = 10**6
# Far above what any case should take, so that a busy machine does not fail one.
TIMEOUT_SECONDS = 60
# A case that goes wrong must not take the machine with it.
MOST_KILOBYTES = 4_000_000
EXIT_UNKNOWN = 3

# Family, size, and the most megabytes and seconds of processor time that it may take.
FAMILIES = [
    ("tower", 2000, 2000, TIMEOUT_SECONDS),
    ("fibonacci", 300, 2000, TIMEOUT_SECONDS),
    ("shifted", 100_000, 2000, TIMEOUT_SECONDS),
    ("cascade", 10_000, 2000, TIMEOUT_SECONDS),
    ("sparse", 100_000, 2000, TIMEOUT_SECONDS),
    ("dag", 1_000_000, 2000, TIMEOUT_SECONDS),
    ("deep", 1_000_000, 2000, TIMEOUT_SECONDS),
    ("mirror", 500, 1000, TIMEOUT_SECONDS),
    ("joint", 300, 1000, TIMEOUT_SECONDS),
    ("search", 200, 1000, TIMEOUT_SECONDS),
    ("period", 10_000, 1000, 10),
    ("wide", 10_000, 1000, 10),
    ("runs", 10**12, 1000, 10),
    ("submatch", 200, 1000, 10),
    ("parameters", 1000, 1000, 10),
    ("orders", 200, 1000, 1),
    ("peano", 100, 1000, 1),
    ("lists", 100, 1000, 1),
]
SEARCHES = [
    ("gap", 100_000, 1000, 3),
    ("records", 100_000, 1000, 3),
    ("below", 10_000, 1000, 3),
    ("fields", 20_000, 1000, 3),
    ("differing", 20_000, 1000, 3),
    ("axes", 100, 1000, 1),
]


@dataclass
class Run:
    status: int
    answers: list[str]
    message: str
    seconds: float
    processor_seconds: float
    megabytes: int

    def __str__(self) -> str:
        times = f"{self.seconds:.1f} s, {self.processor_seconds:.2f} s of processor time"
        return f"status {self.status}, {times}, {self.megabytes} MB {self.message}"


def solve(termzip: str, problem: Path, *options: str, ulimit: int | str = "unlimited") -> Run:
    """Runs the command with `ulimit` kilobytes of address space."""
    guard = f'ulimit -v {ulimit} && exec timeout {TIMEOUT_SECONDS} "$@"'
    command = ["sh", "-c", guard, "sh", termzip, "solve", "--brief", *options, str(problem)]
    started = time.monotonic()
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        process = subprocess.Popen(command, stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        return Run(
            process.returncode,
            output.read().split(),
            errors.read().strip(),
            time.monotonic() - started,
            usage.ru_utime + usage.ru_stime,
            usage.ru_maxrss * 1024 // MEGABYTE,
        )


def expected_answers(problem: Path) -> list[str]:
    with problem.open(encoding="utf-8") as lines:
        return [found for line in lines for found in re.findall(r"% expect: (\S+)", line)]


def check_answers(
    termzip: str, problem: Path, megabytes: int, seconds: int = TIMEOUT_SECONDS
) -> tuple[bool, str]:
    run, expected = solve(termzip, problem, ulimit=MOST_KILOBYTES), expected_answers(problem)
    report = f"{problem.name}: {len(run.answers)} of {len(expected)} answers, {run}"
    for number, (found, right) in enumerate(zip(run.answers, expected, strict=False), 1):
        if found != right:
            report += f"\n  query {number}: {found}, expected {right}"
    is_right = run.status == 0 and run.answers == expected and len(expected) > 0
    return is_right and run.megabytes <= megabytes and run.processor_seconds <= seconds, report


def check_limits(termzip: str, problem: Path) -> Iterator[tuple[bool, str]]:
    """A limit ends a query with `unknown` or a message, never with a wrong answer or a signal."""
    expected = expected_answers(problem)

    def stopped_well(run: Run) -> bool:
        pairs = zip(run.answers, expected, strict=False)
        is_sound = all(found in (right, "unknown") for found, right in pairs)
        return is_sound and run.status == EXIT_UNKNOWN

    run = solve(termzip, problem, "--timeout", "1")
    is_prompt = run.seconds < 5 * len(expected)
    yield stopped_well(run) and is_prompt, f"{problem.name} with --timeout 1: {run}"
    for kilobytes in (20_000, 50_000, 200_000):
        run = solve(termzip, problem, ulimit=kilobytes)
        has_message = "memory" in run.message
        yield stopped_well(run) and has_message, f"{problem.name} in {kilobytes} kB: {run}"


def generate(script: Path, family: str, size: int, folder: Path) -> Path:
    problem = folder / f"{family}-{size}.tz"
    with problem.open("w") as output:
        command = [sys.executable, str(script), family, str(size)]
        subprocess.run(command, stdout=output, check=True)
    return problem


def stacked(problem: Path, times: int, folder: Path) -> Path:
    """Copies of a library of proofs, each with rules and quoted symbols of its own."""
    text, stack = problem.read_text(encoding="utf-8"), folder / f"{problem.stem}-{times}-times.tz"
    copies = (
        re.sub(r"'([^'\n]*)'", rf"'\1 {copy}'", text.replace("@", f"@c{copy}_"))
        for copy in range(times)
    )
    stack.write_text("".join(copies), encoding="utf-8")
    return stack


def checks(termzip: str, outside: Path, folder: Path) -> Iterator[tuple[bool, str]]:
    problems = sorted(outside.glob("data/*.tz"))
    yield bool(problems), f"{len(problems)} problem files"
    for problem in problems:
        yield check_answers(termzip, problem, 1000)
    proofs = sorted(outside.glob("data/parameters/*.tz"))
    yield bool(proofs), f"{len(proofs)} files of proofs"
    for problem in proofs:
        yield check_answers(termzip, problem, 1000, 1)
        yield check_answers(termzip, stacked(problem, 5, folder), 1000, 5)
    families, searches = outside / "families.py", outside / "searches.py"
    for script, cases in ((families, FAMILIES), (searches, SEARCHES)):
        for family, size, megabytes, seconds in cases:
            yield check_answers(termzip, generate(script, family, size, folder), megabytes, seconds)
    yield from check_limits(termzip, generate(families, "fibonacci", 60_000, folder))


def main(termzip: str, outside: str) -> int:
    verdicts = []
    with tempfile.TemporaryDirectory() as folder:
        for passed, report in checks(termzip, Path(outside), Path(folder)):
            print("ok    " if passed else "FAILED", report, flush=True)
            verdicts.append(passed)
    print(f"{verdicts.count(True)} passed, {verdicts.count(False)} failed")
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
