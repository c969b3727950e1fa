"""An XML document for the compressor."""

import random


def catalogue(records: int) -> str:
    """Records of about 15 elements, with optional and repeated parts so that few are alike."""
    rng = random.Random(0)

    def some(element: str, most: int) -> str:
        return element * rng.randint(0, most)

    def section(depth: int) -> str:
        below = "".join(section(depth - 1) for _ in range(rng.randint(0, depth)))
        return f"<section>{some('<title/>', 1)}{some('<p>text</p>', 3)}{below}</section>"

    def record(number: int) -> str:
        authors = some(f"<author><name/>{some('<mail/>', 1)}</author>", 3)
        extra = f"<field{rng.randrange(20)}/>"
        return f'<item id="{number}">{authors}{section(2)}{extra}{some("<link/>", 2)}</item>\n'

    return f"<catalogue>\n{''.join(map(record, range(records)))}</catalogue>\n"
