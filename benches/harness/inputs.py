"""Input files, generated once and kept under build/."""

import re
from collections.abc import Callable
from pathlib import Path

from . import families

DIRECTORY = Path("build/bench/inputs")

_KINDS = "unify|match|count|equal|kbo|lpo|variant|generalize|normalize|join"
_QUERY = re.compile(rf"^[ \t]*({_KINDS})\b.*?(?:% expect: (\w+)\s*)?$", re.MULTILINE)
_COMMENT_OR_QUOTE = re.compile(r"""%[^\n]*|/\*.*?\*/|'(?:\\.|[^'])*'|"(?:\\.|[^"])*\"""", re.DOTALL)
_BEYOND_PROLOG = re.compile(r"[@^\[$]|\b[A-Z_]\w*\s*\(|^(?!unify\b|match\b)\w+ ", re.MULTILINE)


def generated(name: str, make: Callable[[], str]) -> Path:
    """The file `name`, which is written anew whenever a generator has changed."""
    path, here = DIRECTORY / name, Path(__file__)
    sources = here.parent.glob("*.py")
    if not path.exists() or path.stat().st_mtime < max(s.stat().st_mtime for s in sources):
        DIRECTORY.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(".part")
        unfinished.write_text(make(), encoding="utf-8")
        unfinished.replace(path)
    return path


def family(name: str, n: int) -> Path:
    return generated(f"{name}-{n}.tz", lambda: families.problem(name, n))


def expected(path: Path, kind: str | None = None) -> list[str]:
    """The stated answer, or "", of each query that starts a line. `kind` selects some."""
    queries = _QUERY.findall(path.read_text(encoding="utf-8-sig"))
    return [answer for found, answer in queries if kind in (None, found)]


def rule_count(path: Path) -> int:
    return path.read_bytes().count(b":=")


def is_plain_prolog(path: Path) -> bool:
    """Whether a file only unifies and matches first-order terms that are written out."""
    code = _COMMENT_OR_QUOTE.sub(" ", path.read_text(encoding="utf-8"))
    return not _BEYOND_PROLOG.search(code)
