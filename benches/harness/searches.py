"""Searching trees: beside a naive matcher and XPath, and joins at two sizes."""

import os
import random
import re
import subprocess
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from . import documents, inputs, races
from .benchmark import Benchmark, Rows
from .contexts import Family, queries
from .families import Script
from .programs import Job, Programs
from .table import Row, bounded, compared, duration, memory

NAIVE = Path("build/bench-races/contexts")
XPATH = Path("build/bench-libxml2/xpath")
OUTSIDE = Path(os.environ.get("TERMZIP_OUTSIDE", "../shared"), "data/xml")
# A call through the C ABI cannot be much shorter, so a quicker baseline counts as this.
SHORTEST_SECONDS = 60e-9


def beside_naive(_: Programs) -> Rows:
    measured = races.each(Job([NAIVE]).run())
    floored = [race._replace(theirs=max(race.theirs, SHORTEST_SECONDS)) for race in measured]
    for race in floored:
        yield compared(race.name, race.ours, duration, "naive", race.theirs, 3)
    yield races.mean("Context matching beside the naive matcher", floored, 0.8)


class Question(NamedTuple):
    name: str
    xpath: str
    query: str


def _count(name: str, xpath: str, *patterns: str) -> Question:
    return Question(name, xpath, f"count {', '.join(f'{own} = @doc' for own in patterns)}.")


def _axes(parent: str, child: str, attribute: str, value: str) -> list[Question]:
    """The places of a child, a descendant and an attribute, and of parents that have them."""
    outer, inner, named = f"/descendant::{parent}", f"'{child}'(_,_)", f"'@{attribute}'"
    valued = f"""{named}("{value}",_)"""

    def find(name: str, xpath: str, pattern: str, is_child: bool = True) -> Question:
        return Question(
            f"{name} of {parent}", xpath, f"find F({pattern}) = @doc{', G along #1' * is_child}."
        )

    questions = [
        find("child", f"{outer}/{child}", f"'{parent}'(G({{{inner}}}),_)"),
        find("descendant", f"{outer}/descendant::{child}", f"'{parent}'(G({{{inner}}}),_)", False),
        find("predicate", f"{outer}[{child}]", f"{{'{parent}'(G({inner}),_)}}"),
    ]
    if attribute:
        return [
            *questions,
            find("attribute", f"{outer}/@{attribute}", f"'{parent}'(G({{{named}(_,_)}}),_)"),
            find("valued", f"{outer}[@{attribute}='{value}']", f"{{'{parent}'(G({valued}),_)}}"),
        ]
    text = f"""'{child}'('#text'("{value}",nil),_)"""
    return [
        *questions,
        find("valued", f"{outer}[{child}='{value}']", f"{{'{parent}'(G({text}),_)}}"),
    ]


QUESTIONS = {
    "catalogue.xml": [
        _count("tag", "/descendant::author", "F(author(_,_))"),
        _count("nested", "/descendant::author/descendant::mail", "F(author(G(mail(_,_)),_))"),
        _count("value", "/catalogue/item[@id='4321']", """F(item('@id'("4321",_),_))"""),
        *_axes("item", "section", "id", "4321"),
    ],
    "1998statistics.xml": [
        _count("tag", "/descendant::PLAYER", "F('PLAYER'(_,_))"),
        _count("nested", "/descendant::TEAM/descendant::ERA", "F('TEAM'(G('ERA'(_,_)),_))"),
        _count(
            "value",
            "/descendant::POSITION[.='Catcher']",
            """F('POSITION'('#text'("Catcher",nil),_))""",
        ),
        *_axes("PLAYER", "POSITION", "", "Catcher"),
    ],
    "freedesktop.org.xml": [
        _count("tag", "/descendant::comment", "F(comment(_,_))"),
        _count("rare tag", "/descendant::glob", "F(glob(_,_))"),
        _count("nested", "/descendant::magic/descendant::match", "F(magic(G(match(_,_)),_))"),
        _count(
            "value",
            "/mime-info/mime-type[@type='text/plain']",
            """F('mime-type'('@type'("text/plain",_),_))""",
        ),
        _count(
            "join",
            "/descendant::sub-class-of[@type=/mime-info/mime-type/@type]",
            "F('sub-class-of'('@type'(X,_),_))",
            "G('mime-type'('@type'(X,_),_))",
        ),
        *_axes("magic", "match", "priority", "80"),
        *_axes("mime-type", "comment", "type", "text/plain"),
        Question(
            "joined",
            "/descendant::sub-class-of[@type=/mime-info/mime-type/@type]",
            "find F({'sub-class-of'('@type'(X,_),_)}) = @doc, "
            "G('mime-type'('@type'(X,_),_)) = @doc.",
        ),
    ],
}
# The most that each kind of row may take of XPath's time.
TARGETS = {"Count": 0.5, "First": 0.5, "List": 3.0, "Forms": 3.0, "Places": 1.0}


def _document(name: str) -> str:
    if name == "catalogue.xml":
        return documents.catalogue(5000)
    # The default namespace goes, so that XPath needs no prefix.
    text = (OUTSIDE / name).read_text(encoding="utf-8")
    return re.sub(r' xmlns="[^"]*"|<!ATTLIST \S+ xmlns [^>]*>', "", text)


def beside_xpath(name: str, programs: Programs) -> Rows:
    if not XPATH.exists():
        yield Row(f"Searching {name}", baseline="libxml2 is not installed", verdict="skipped")
        return
    document = inputs.generated(f"searched-{name}", partial(_document, name))
    command = [str(programs.release / "termzip"), "compress", str(document)]
    rules = document.with_suffix(".tz")
    rules.write_bytes(subprocess.run(command, capture_output=True, check=True).stdout)
    words = [word for question in QUESTIONS[name] for word in question]
    for race in races.each(Job([XPATH, document, rules, *words]).run()):
        most = TARGETS[race.name.split()[0]]
        yield compared(f"{race.name}, {name}", race.ours, duration, "XPath", race.theirs, most)


def _list(script: Script, items: Sequence[str], symbol: str = "seq") -> str:
    return script.define("".join(f"{symbol}({item}," for item in items) + "end" + ")" * len(items))


def _statements(n: int, kinds: Sequence[str]) -> list[tuple[str, int]]:
    rng = random.Random(n)
    return [(rng.choice(kinds), rng.randrange(1 + n // 3)) for _ in range(n)]


def _in_order(statements: Sequence[tuple[str, int]], kinds: Sequence[str]) -> int:
    """The ways to pick a statement of each kind, in order and about one name."""
    ways = Counter[tuple[int, int]]()
    for kind, name in statements:
        if kind in kinds:
            level = kinds.index(kind)
            ways[level, name] += ways[level - 1, name] if level else 1
    return sum(count for (level, _), count in ways.items() if level == len(kinds) - 1)


def gap(script: Script, n: int) -> None:
    """A statement, a gap, and a later statement about the same name, among n."""
    statements = _statements(n, ["open", "use", "close"])
    body = _list(script, [f"{kind}(v{name})" for kind, name in statements])
    pairs = _in_order(statements, ["open", "use"])
    script.expect(pairs, f"count F(seq(open(X),G(seq(use(X),R)))) = {body}")
    script.expect(
        "no", f"match F(seq(X,G(seq(X,R)))) = {_list(script, [f'v{i}' for i in range(n)])}"
    )


def gaps(script: Script, n: int) -> None:
    """Two gaps, in a list that runs to the left."""
    kinds = ["open", "use", "close"]
    statements = _statements(n, kinds)
    items = "".join(f",{kind}(v{name}))" for kind, name in reversed(statements))
    body = script.define("seq(" * n + "end" + items)
    pattern = "F(seq(G(seq(H(seq(R,close(X))),use(X))),open(X)))"
    script.expect(_in_order(statements, kinds), f"count {pattern} = {body}")


def relay(script: Script, n: int) -> None:
    """Between the two statements lies one about any name."""
    statements = _statements(n, ["open", "lock", "use"])
    opened, locks_before, locks, triples = Counter[int](), Counter[int](), 0, 0
    for kind, name in statements:
        locks += kind == "lock"
        opened[name] += kind == "open"
        locks_before[name] += locks * (kind == "open")
        triples += (opened[name] * locks - locks_before[name]) * (kind == "use")
    body = _list(script, [f"{kind}(v{name})" for kind, name in statements])
    script.expect(triples, f"count F(seq(open(X),G(seq(lock(_),H(seq(use(X),R)))))) = {body}")


def branches(script: Script, n: int) -> None:
    """A name that is opened in the first argument of a list cell, and used in the second."""
    statements = _statements(n, ["open", "use", "close"])
    body = _list(script, [f"{kind}(v{name})" for kind, name in statements])
    pairs = _in_order(statements, ["open", "use"])
    script.expect(pairs, f"count F(seq(G(open(X)),H(use(X)))) = {body}")


def records(script: Script, n: int) -> None:
    """Pairs among n records that share a value, which lies somewhere inside each."""
    rng = random.Random(n)
    keys = [rng.randrange(1 + n // 10) for _ in range(n)]
    words = [f"word(id(i{i},lemma(l{key},tag(t{i % 9},end))))" for i, key in enumerate(keys)]
    doc, pairs = _list(script, words), sum(count**2 for count in Counter(keys).values())
    script.expect(pairs, f"count F(word(A(lemma(L,_)))) = {doc}, G(word(B(lemma(L,_)))) = {doc}")


def below(script: Script, n: int) -> None:
    """A value below two searches, in a dag of n nodes of which nearly all are shared."""
    rng = random.Random(1)
    nodes: list[tuple[str, list[int]]] = [(leaf, []) for leaf in "abcd"]
    for at in range(len(nodes), n):
        children = rng.sample([at - 1, rng.randrange(max(0, at - 16), at)], 2)
        nodes.append(
            (rng.choice("fk"), children) if rng.random() < 0.8 else (rng.choice("gh"), [at - 1])
        )
    names: list[str] = []
    for head, children in nodes:
        arguments = ",".join(names[child] for child in children)
        names.append(script.define(f"{head}({arguments})" if children else head))
    paths, under_g, under_h = [0] * (n - 1) + [1], [0] * n, [0] * n
    for at, (head, children) in reversed(list(enumerate(nodes))):
        for child in children:
            paths[child] += paths[at]
            under_g[child] += under_g[at] + (head == "g") * paths[at]
            under_h[child] += under_h[at] + (head == "h") * paths[at]
    pairs = sum(g * h for g, h in zip(under_g, under_h, strict=True))
    script.expect(pairs, f"count F(g(G(X))) = {names[-1]}, H(h(I(X))) = {names[-1]}")


def _table(script: Script, n: int) -> tuple[str, list[tuple[int, ...]]]:
    """n rows of 12 fields, of which every seventh copies another but for one field."""
    rng = random.Random(n)
    rows = [[rng.randrange(50) for _ in range(12)] for _ in range(n)]
    for row in rows[::7]:
        row[:], row[rng.randrange(12)] = rng.choice(rows), rng.randrange(50)
    cells = ["".join(f"c{j}(text(v{v})," for j, v in enumerate(row)) for row in rows]
    return _list(script, [row + "end" + ")" * 12 for row in cells], "row"), list(map(tuple, rows))


def _agreeing(rows: Sequence[tuple[int, ...]]) -> int:
    rests = Counter((j, row[:j], row[j + 1 :]) for row in rows for j in range(12))
    return sum(count**2 for count in rests.values())


def fields(script: Script, n: int) -> None:
    """Rows that are equal up to one field: a repeated context variable as the key."""
    doc, rows = _table(script, n)
    script.expect(
        _agreeing(rows), f"count F(row(C(text(X)),R)) = {doc}, G(row(C(text(Y)),S)) = {doc}"
    )


def differing(script: Script, n: int) -> None:
    """The same where that field differs."""
    doc, rows = _table(script, n)
    equal = 12 * sum(count**2 for count in Counter(rows).values())
    script.expect(
        _agreeing(rows) - equal,
        f"count F(row(C(text(X)),R)) = {doc}, G(row(C(text(Y)),S)) = {doc}, X != Y",
    )


def uses(script: Script, n: int) -> None:
    """The places of the statements that use a name which was opened before."""
    statements, opened, places = _statements(n, ["open", "use", "close"]), set[int](), 0
    for kind, name in statements:
        places += kind == "use" and name in opened
        if kind == "open":
            opened.add(name)
    body = _list(script, [f"{kind}(v{name})" for kind, name in statements])
    script.expect(places, f"find F(seq(open(X),G(seq({{use(X)}},R)))) = {body}")


def locks(script: Script, n: int) -> None:
    """The places of the locks that lie between the opening and a use of some name."""
    statements = _statements(n, ["open", "lock", "use"])
    first_opened, ends = dict[int, int](), [0] * n
    for at, (kind, name) in enumerate(statements):
        if kind == "open":
            first_opened.setdefault(name, at)
        elif kind == "use" and name in first_opened:
            ends[first_opened[name]] = at
    reaches = zip(statements, accumulate(ends, max), strict=True)
    places = sum(kind == "lock" and at < end for at, ((kind, _), end) in enumerate(reaches))
    body = _list(script, [f"{kind}(v{name})" for kind, name in statements])
    pattern = "F(seq(open(X),G(seq({lock(_)},H(seq(use(X),R))))))"
    script.expect(places, f"find {pattern} = {body}")


def joining(family: Family, n: int, is_linear: bool, programs: Programs) -> Rows:
    large, small = programs.race(queries(programs, family, n), queries(programs, family, n // 10))
    work = f"Load and answer {family.__name__} {n}"
    seconds, tenth = (run.load_seconds + run.total_seconds() for run in (large, small))
    yield bounded(work, seconds, duration, 3)
    yield bounded(f"{work}: memory", large.peak_bytes, memory, 1e9)
    if is_linear:
        yield compared(work, seconds, duration, str(n // 10), tenth, 15)


def benchmarks(_: Sequence[Path]) -> Iterator[Benchmark]:
    yield Benchmark("searches naive", beside_naive)
    for name in QUESTIONS:
        if name == "catalogue.xml" or (OUTSIDE / name).exists():
            yield Benchmark(f"searches xpath {name}", partial(beside_xpath, name))
    sizes = dict.fromkeys([gap, gaps, relay, branches, records, uses, locks], 100_000)
    for family, n in (sizes | {fields: 20_000, differing: 20_000, below: 10_000}).items():
        rows = partial(joining, family, n, family is not below)
        yield Benchmark(f"searches joins {family.__name__}", rows)
