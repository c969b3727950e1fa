"""Runs the driver and the peers, checks their answers, and keeps the best of several runs."""

import json
import resource
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from . import inputs

DRIVER = "build/bench/driver"
TIMEOUT_SECONDS = 180
# A job is not repeated once its runs have taken this long together.
REPEAT_SECONDS = 6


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

    def best(self, other: "Figures") -> "Figures":
        return Figures(
            self.answers,
            list(map(min, self.seconds, other.seconds)),
            list(map(max, self.bytes, other.bytes)),
            min(self.load_seconds, other.load_seconds),
            max(self.peak_bytes, other.peak_bytes),
        )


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

    def race(self, *jobs: Job | None) -> list[Figures]:
        """Runs the jobs in turn, so that a slow spell of the machine hits all of them."""
        results: dict[int, Figures] = {}
        spent = [0.0] * len(jobs)
        for _ in range(self.repeats):
            for index, job in enumerate(jobs):
                if job and spent[index] < REPEAT_SECONDS:
                    start, figures = _child_seconds(), job.run()
                    spent[index] += _child_seconds() - start
                    results[index] = figures.best(results.get(index, figures))
        return [results.get(index, Figures()) for index in range(len(jobs))]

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
