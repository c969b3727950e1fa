"""The rows of the report, and their Markdown table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

Unit = Callable[[float], str]


def digits(value: float) -> str:
    """Three significant digits, without an exponent."""
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def _scaled(value: float, units: Sequence[str]) -> str:
    while value >= 999.5 and len(units) > 1:
        value, units = value / 1000, units[1:]
    return f"{digits(value)} {units[0]}"


def duration(seconds: float) -> str:
    return _scaled(seconds * 1e9, ["ns", "µs", "ms", "s"])


def memory(count: float) -> str:
    return _scaled(count, ["B", "kB", "MB", "GB"])


@dataclass(frozen=True)
class Row:
    work: str
    ours: str = ""
    baseline: str = ""
    ratio: str = ""
    target: str = ""
    verdict: str = ""


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def bounded(work: str, ours: float, unit: Unit, most: float) -> Row:
    """A figure with a bound of its own."""
    return Row(work, unit(ours), target=f"≤ {unit(most)}", verdict=verdict(ours <= most))


def compared(
    work: str, ours: float, unit: Unit, name: str, theirs: float | None, most: float
) -> Row:
    """A figure that may be `most` times a baseline, which is `None` if it is not installed."""
    # A large lead is easier to read as a fraction.
    target = f"≤ 1/{1 / most:g}" if most < 0.1 else f"≤ {most:g}"
    if theirs is None:
        return Row(work, unit(ours), f"{name} is not installed", "", target, "skipped")
    if theirs <= 0:
        return Row(work, unit(ours), f"{name}: too fast to time", "", target, "skipped")
    ratio = ours / theirs
    shown = f"1/{digits(1 / ratio)}" if 0 < ratio < 0.1 else digits(ratio)
    return Row(work, unit(ours), f"{name}: {unit(theirs)}", shown, target, verdict(ratio <= most))


def render(rows: Sequence[Row]) -> str:
    lines = [["Work", "Ours", "Peer or baseline", "Ratio", "Target", "Result"]]
    lines += [[cell.replace("|", "\\|") for cell in vars(row).values()] for row in rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)
