"""Runs the driver and the peers, checks their answers, and keeps the median of several runs."""

import json
import resource
import shutil
import subprocess
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from . import inputs

DRIVER = "build/bench/driver"
TIMEOUT_SECONDS = 180
# No further turn starts once the runs have taken this long together.
REPEAT_SECONDS = 12


class RunError(Exception):
    """A program failed, took too long or gave a wrong answer."""


@dataclass(frozen=True)
class Figures:
    """What one run printed. Each program fills in a part."""

    answers: list[str] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)
    bytes: list[float] = field(default_factory=list)
    load_seconds: float = 0
    peak_bytes: float = 0

    def total_seconds(self) -> float:
        return sum(self.seconds)


Turn = list[Figures]


def median(turns: Sequence[Turn], times: Callable[[Turn], tuple[float, float]]) -> Turn:
    """The turn with the median ratio of two times. Where the second is 0, the first counts."""

    def ratio(turn: Turn) -> float:
        ours, baseline = times(turn)
        return ours / (baseline or 1)

    return sorted(turns, key=ratio)[len(turns) // 2]


def _child_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@dataclass(frozen=True)
class Job:
    """A command, and the answers that it must give. An empty one is not known."""

    command: Sequence[object]
    answers: Sequence[str] = ()

    def run(self) -> Figures:
        words, start = [str(word) for word in self.command], _child_seconds()
        shown = " ".join(words)
        try:
            done = subprocess.run(
                words, capture_output=True, text=True, timeout=TIMEOUT_SECONDS, check=False
            )
        except subprocess.TimeoutExpired:
            raise RunError(f"{shown}: no answer in {TIMEOUT_SECONDS} s") from None
        if done.returncode != 0:
            raise RunError(f"{shown}: status {done.returncode}: {done.stderr.strip()}")
        figures = Figures(**json.loads(done.stdout))
        self._check(figures.answers, shown)
        # Rust has no portable processor clock, so the paper's algorithm reports elapsed time.
        figures.seconds[:] = [min(each, _child_seconds() - start) for each in figures.seconds]
        return figures

    def _check(self, answers: Sequence[str], shown: str) -> None:
        if any(self.answers) and len(answers) != len(self.answers):
            raise RunError(f"{shown}: {len(answers)} answers to {len(self.answers)} query lines")
        for number, (found, wanted) in enumerate(zip(answers, self.answers, strict=False), 1):
            if wanted and found != wanted:
                raise RunError(f"{shown}: answer {number} is {found}, not {wanted}")


@dataclass(frozen=True)
class Programs:
    """Makes the jobs. One for a peer that is not installed is `None`."""

    release: Path
    repeats: int

    def turns(self, *jobs: Job | None) -> list[Turn]:
        """Runs the jobs in turns.

        A shared machine changes its speed from second to second. Runs of one turn mostly meet the
        same speed, which the best run of each job need not.
        """
        turns: list[Turn] = []
        start = _child_seconds()
        while len(turns) < self.repeats and _child_seconds() - start < REPEAT_SECONDS:
            turns.append([job.run() if job else Figures() for job in jobs])
        return turns

    def race(self, *jobs: Job | None) -> Turn:
        """The turn with the median ratio of the first two jobs' times, or a lone job's median."""

        def times(turn: Turn) -> tuple[float, float]:
            return turn[0].total_seconds(), turn[1].total_seconds() if len(turn) > 1 else 0

        return median(self.turns(*jobs), times)

    @staticmethod
    def driver(*arguments: object, answers: Sequence[str] = ()) -> Job:
        return Job([DRIVER, *arguments], answers)

    def queries(self, path: Path) -> Job:
        return self.driver("queries", path, answers=inputs.expected(path))

    def first_query(self, path: Path) -> Job:
        return self.driver("queries", path, 0, answers=inputs.expected(path)[:1])

    def compress(self, path: Path) -> Job:
        return self.driver("command", self.release / "termzip", "compress", path)

    def gzip(self, path: Path) -> Job | None:
        return self.driver("command", "gzip", "-6", "-c", path) if shutil.which("gzip") else None

    def paper(self, path: Path) -> Job:
        return Job([self.release / "examples/paper", path], inputs.expected(path)[:1])

    @staticmethod
    def prolog(*arguments: object, answers: Sequence[str]) -> Job | None:
        command = ["swipl", "-O", "benches/peers/swi.pl", "--", *arguments]
        return Job(command, answers) if shutil.which("swipl") else None
