import re
from pathlib import Path

import termzip

PAGE = (Path(__file__).parents[3] / "docs" / "python.md").read_text()


def test_the_example_of_the_page_runs():
    [example] = re.findall(r"```python\n(.*?)```", PAGE, flags=re.DOTALL)
    exec(example, {})


def test_the_page_names_what_exists():
    for owner, name in re.findall(r"`([A-Z]\w+)\.([a-z_]{2,})`", PAGE):
        assert hasattr(getattr(termzip, owner), name)
