#!/usr/bin/env python3
"""Check `termzip compress` on real XML: `outside_xml.py TERMZIP DATA_FOLDER`.

The rules for the elements must be no larger than TreeRePair's with rank 1. With no option, `count`
must find each tag and attribute as often as expat does in the document.
"""

import re
import subprocess
import sys
from collections import Counter
from pathlib import Path
from xml.parsers import expat

TREEREPAIR_EDGES = {"1998statistics.xml": 487, "freedesktop.org.xml": 3054}
TOKEN = re.compile(r"'(?:[^'\\]|\\.)*'|\[\.\]|:=|[(),.]|[^\s(),.']+")


def edges(rules: str) -> int:
    """The arguments in the rules, holes included and `nil` not.

    A context that stands bare, `@c` for `@c([.])`, pays for the hole that it leaves out.
    """
    tokens = TOKEN.findall(re.sub(r"(?m)^%.*", "", rules))
    contexts: set[str] = set()
    count, rule = 0, ""
    for before, token, after in zip([".", *tokens], tokens, tokens[1:], strict=False):
        if after == ":=":
            rule = token
            continue
        is_bare_context = after != "(" and (token in contexts or "^" in token)
        if is_bare_context or token == "[.]":
            contexts.add(rule)
        is_argument = before in "(," and (token != "nil" or after == "(")
        count += is_argument + is_bare_context
    return count


def name_counts(document: Path) -> Counter[str]:
    counts: Counter[str] = Counter()
    parser = expat.ParserCreate()

    def count(tag: str, attributes: dict[str, str]) -> None:
        counts.update([tag, *(f"@{name}" for name in attributes if not name.startswith("xmlns"))])

    parser.StartElementHandler = count
    parser.Parse(document.read_bytes(), True)
    return counts


def run(*command: str, text: str = "") -> str:
    return subprocess.run(
        command, input=text, stdout=subprocess.PIPE, encoding="utf-8", check=True
    ).stdout


def faults(termzip: str, document: Path) -> list[str]:
    rules = run(termzip, "compress", "--no-text", str(document))
    size, target = edges(rules), TREEREPAIR_EDGES[document.name]
    rules, expected = run(termzip, "compress", str(document)), name_counts(document)
    queries = "".join(f"count F('{tag}'(_,_)) = @doc.\n" for tag in expected)
    answers = run(termzip, "solve", "--brief", "-", text=rules + queries).split()
    print(f"{document.name}: {size} edges (at most {target}), {len(expected)} names counted")
    found = [
        f"{document.name}: counted {answer} of {count} `{tag}`"
        for (tag, count), answer in zip(expected.items(), answers, strict=True)
        if answer != str(count)
    ]
    if size > target:
        found.append(f"{document.name}: {size} edges are more than {target}")
    return found


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit("usage: outside_xml.py TERMZIP DATA_FOLDER")
    termzip, folder = sys.argv[1], Path(sys.argv[2]) / "xml"
    found = [fault for name in TREEREPAIR_EDGES for fault in faults(termzip, folder / name)]
    if found:
        sys.exit("\n".join(found))


if __name__ == "__main__":
    main()
