"""Holds `termzip solve` to outside rewrite systems, and to the families that need leaps.

Usage: outside_rewriting.py TERMZIP FOLDER, where FOLDER has `data/rewriting` and `families.py`.
"""

import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from outside_problems import check_answers, generate, solve

MEGABYTES = 500
MOST_SECONDS = 1

# Other ways to write the functions of a family. Each takes the place of a function's rules.
VARIANTS = {
    "peano": {
        "accumulators": """plus(0,Y) -> Y; plus(s(X),Y) -> plus(X,s(Y));
            times(X,Y) -> mul(X,Y,0); mul(0,Y,A) -> A; mul(s(X),Y,A) -> mul(X,Y,plus(A,Y));
            exp(X,Y) -> pow(X,Y,s(0)); pow(X,0,A) -> A; pow(X,s(Y),A) -> pow(X,Y,times(A,X));
            fib(X) -> pair(X,0,s(0)); pair(0,A,B) -> A; pair(s(X),A,B) -> pair(X,B,plus(A,B))""",
        "other-argument": """plus(X,0) -> X; plus(X,s(Y)) -> s(plus(X,Y));
            times(X,0) -> 0; times(X,s(Y)) -> plus(X,times(X,Y))""",
    },
    "lists": {
        "accumulators": """append(X,Y) -> reverse(reverse(X,nil),Y);
            length(X) -> count(X,0); count(nil,N) -> N; count(cons(H,T),N) -> count(T,s(N));
            half(X) -> halve(X,0); halve(s(s(X)),N) -> halve(X,s(N)); halve(X,N) -> N""",
    },
}


def rewritten(text: str, rules: str) -> str:
    """A problem with `rules` in the place of those for the same functions."""
    new = [rule.strip() for rule in rules.split(";")]
    names = "|".join({rule.partition("(")[0] for rule in new})
    kept = re.sub(rf"^rewrite ({names})\(.*\n", "", text, flags=re.MULTILINE)
    return "".join(f"rewrite {rule}.\n" for rule in new) + kept


def grown_to_the_left(text: str) -> str:
    """A problem with each `cons(H,T)` as `snoc(T,H)`, where H is a single name."""
    while (start := text.rfind("cons(")) >= 0:
        comma = end = text.index(",", start)
        while text.count("(", start, end) != text.count(")", start, end):
            end = text.index(")", end) + 1
        head, tail = text[start + len("cons(") : comma], text[comma + 1 : end - 1]
        text = f"{text[:start]}snoc({tail},{head}){text[end:]}"
    return text


def families(outside: Path, folder: Path) -> Iterator[Path]:
    for family, variants in VARIANTS.items():
        original = generate(outside / "families.py", family, 100, folder)
        yield original
        text = original.read_text()
        texts = {name: rewritten(text, rules) for name, rules in variants.items()}
        if "cons(" in text:
            texts["left"] = grown_to_the_left(text)
        for name, variant in texts.items():
            problem = folder / f"{family}-{name}.tz"
            problem.write_text(variant)
            yield problem


def checks(termzip: str, outside: Path, folder: Path) -> Iterator[tuple[bool, str]]:
    problems = sorted(outside.glob("data/rewriting/*.tz"))
    yield bool(problems), f"{len(problems)} rewrite systems"
    for problem in problems:
        yield check_answers(termzip, problem, MEGABYTES)
    for problem in families(outside, folder):
        yield check_answers(termzip, problem, MEGABYTES)
        run = solve(termzip, problem, "--timeout", str(MOST_SECONDS))
        yield run.status == 0, f"{problem.name} with --timeout {MOST_SECONDS}: {run}"


def main(termzip: str, outside: str) -> int:
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        for passed, report in checks(termzip, Path(outside), Path(folder)):
            print("ok    " if passed else "FAILED", report, flush=True)
            failures += not passed
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
