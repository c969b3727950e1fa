"""Time against term size on the family `fibonacci`, as an SVG with logarithmic axes."""

import math
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from . import families, inputs
from .programs import Job, Programs
from .table import duration

WIDTH, HEIGHT = 760, 440
LEFT, RIGHT, TOP, BOTTOM = 76, 730, 50, 380
SIZES = (4, 8, 12, 16, 20, 24, 28, 32, 45, 60, 80, 110, 140, 176)
# Beyond this the expanded terms take gigabytes.
LARGEST_EXPANDED = 32


class Curve(NamedTuple):
    name: str
    colour: str
    # The logarithms of symbols and of seconds.
    points: list[tuple[float, float]]


def measure(programs: Programs) -> list[Curve]:
    curves = [
        Curve("termzip", "#0072b2", []),
        Curve("the paper's algorithm", "#d55e00", []),
        Curve("SWI-Prolog, expanded", "#007a5a", []),
    ]
    for n in SIZES:
        print(f"fibonacci {n}", file=sys.stderr)
        path = inputs.family("fibonacci", n)
        jobs: list[Job | None] = [programs.first_query(path), programs.paper(path), None]
        if n <= LARGEST_EXPANDED:
            jobs[2] = programs.prolog("fibonacci", n, answers=["yes"])
        size = math.log10(families.fibonacci_symbols(n))
        for curve, figures in zip(curves, programs.race(*jobs), strict=True):
            curve.points.extend((size, math.log10(time)) for time in figures.seconds if time > 0)
    for curve in curves:
        if not curve.points:
            print(f"{curve.name}: not installed, so not drawn", file=sys.stderr)
    return [curve for curve in curves if curve.points]


def _axis(ticks: range, start: float, end: float) -> Callable[[float], float]:
    return lambda value: round(start + (value - ticks[0]) / (ticks[-1] - ticks[0]) * (end - start))


def _text(x: float, y: float, content: str, anchor: str = "middle", colour: str = "#222") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{content}</text>'


def _elements(curves: Sequence[Curve]) -> Iterator[str]:
    sizes, times = zip(*(point for curve in curves for point in curve.points), strict=True)
    size_ticks = range(0, math.ceil(max(sizes)) + 5, 5)
    time_ticks = range(math.floor(min(times)), math.ceil(max(times)) + 1)
    x, y = _axis(size_ticks, LEFT, RIGHT), _axis(time_ticks, BOTTOM, TOP)

    yield f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>'
    yield _text(WIDTH / 2, 26, "Time to unify two differently cut Fibonacci terms")
    yield _text(WIDTH / 2, HEIGHT - 12, "Symbols in each term")
    for tick in size_ticks:
        yield f'<path d="M{x(tick)} {TOP}V{BOTTOM}" stroke="#ddd"/>'
        yield _text(x(tick), BOTTOM + 22, "10", "end")
        yield f'<text x="{x(tick)}" y="{BOTTOM + 16}" font-size="10" fill="#222">{tick}</text>'
    for tick in time_ticks:
        yield f'<path d="M{LEFT} {y(tick)}H{RIGHT}" stroke="#ddd"/>'
        number, unit = duration(10.0**tick).split()
        yield _text(LEFT - 8, y(tick) + 5, f"{float(number):g} {unit}", "end")
    for name, colour, points in curves:
        line = " ".join(f"{x(size)},{y(time)}" for size, time in points)
        yield f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2"/>'
        for size, time in points:
            yield f'<circle cx="{x(size)}" cy="{y(time)}" r="3" fill="{colour}"/>'
        end_x, end_y = x(points[-1][0]), y(points[-1][1])
        yield _text(end_x, end_y - 9, name, "middle" if end_x < WIDTH / 2 else "end", colour)


def draw(curves: Sequence[Curve]) -> str:
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
        f'viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="14">'
    )
    return "\n".join([opening, *_elements(curves), "</svg>\n"])
