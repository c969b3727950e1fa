import re
from pathlib import Path

import termzip

DOCS = Path(__file__).parents[3] / "docs"
PAGE = (DOCS / "python.md").read_text()


def test_the_examples_of_the_pages_run():
    for page in (PAGE, (DOCS / "searching.md").read_text()):
        [example] = re.findall(r"```python\n(.*?)```", page, flags=re.DOTALL)
        exec(example, {})


def test_the_page_names_what_exists():
    for owner, name in re.findall(r"`([A-Z]\w+)\.([a-z_]{2,})`", PAGE):
        assert hasattr(getattr(termzip, owner), name)
