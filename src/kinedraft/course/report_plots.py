"""The plots of the lecturer's report, in millimetres of paper."""

from __future__ import annotations

import math
import statistics
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from kinedraft.course.report_answers import PlottedAnswer, QuantityAnswers
from kinedraft.page.bounds import Box
from kinedraft.page.items import BLACK, WHITE, CircleShape, Item, Pen, Polyline, Text
from kinedraft.sheets.layout.strips import Typesetter, fill
from kinedraft.sheets.section import SheetContext
from kinedraft.sheets.style import BODY, HEADING, SMALL, Style
from kinedraft.sheets.text.rich import Piece, Rich, measure, set_line

LEAST_ROW = 10.0
MARGINS = 24.0  # above and below the rows, for the axis and the legend
_DEEPEST_ROW = 45.0
_LETTERS = 4.2  # the depth of the mistakes' letters, at the top of a row
_LABELS, _SENSE = 33.0, 11.0  # the widths of the columns at the left and at the right
_FARTHEST = 20.0  # times the true value, either way. Answers beyond it are put at the end of the axis
_EVEN = 0.2  # the axis is even in the logarithm for about this far, and closes up beyond it
_TICKS = (0.1, 0.2, 0.5, 0.8, 0.9, 1, 1.1, 1.25, 2, 5, 10)
_DOTS = 0.55, 1.0  # their least and greatest radius
_BAND = "#dcdcdc"


def _text(
    style: Style, at: complex, words: str | Rich, align: float = 0.0, size: float = SMALL, colour: str = BLACK
) -> Text:
    """`align` is the share of its width that lies to the left of `at`."""
    runs, width = set_line((Piece(words),) if isinstance(words, str) else words, size, style.font)
    return Text(at - align * width, runs, Pen("text", 0, colour))


def histogram(context: SheetContext, percentages: Sequence[float], width: float) -> list[Item]:
    style, step, height = context.style, (width - 6) / 10, 22.0
    counts = Counter(min(int(percentage // 10), 9) for percentage in percentages)
    items: list[Item] = [Polyline((0j, complex(10 * step)), style.rule)]
    for tenth, count in counts.items():
        bar = Box(tenth * step, 0, (tenth + 1) * step, height * count / max(counts.values()))
        items.append(Polyline(bar.corners, style.dimension, closed=True, fill=_BAND))
        items.append(
            _text(
                style,
                complex(bar.centre.real, bar.top + 1),
                str(count) if count < 1000 else f"{count // 1000}k",
                0.5,
            )
        )
    items += [_text(style, complex(tenth * step, -3.6), str(10 * tenth), 0.5) for tenth in range(0, 11, 2)]
    return [*items, _text(style, complex(5 * step, -7.2), "score, %", 0.5, colour=style.grey)]


def strip_plots(
    context: SheetContext, quantities: Sequence[QuantityAnswers], letters: Mapping[str, str], area: Box
) -> Iterator[Item]:
    """A row for each quantity, with a dot for each answer, on one axis."""
    style = context.style
    axis = Box(area.left + _LABELS, 0, area.right - _SENSE, 0)
    depth = min((area.height - MARGINS) / max(len(quantities), 1), _DEEPEST_ROW)
    top = area.top - 8
    bottom = top - depth * len(quantities)
    yield _text(style, complex(axis.centre.real, top + 5), "answer ÷ true value", 0.5, BODY)
    for words, rise in (("wrong", 4.2), ("sense", 1.2)):
        yield _text(style, complex(area.right - _SENSE / 2 + 1, top + rise), words, 0.5)
    for tick in _TICKS:
        yield _text(style, complex(_along(axis, tick), top + 1.2), f"{tick:g}", 0.5)
    # A small class has room for larger dots.
    most = max((len(quantity.dots) for quantity in quantities), default=1)
    dot = min(max(0.8 * (depth - _LETTERS) / most, _DOTS[0]), _DOTS[1])
    for index, quantity in enumerate(quantities):
        row = Box(area.left, top - depth * (index + 1), area.right, top - depth * index)
        yield from _row(style, quantity, letters, row, axis, dot)
    yield Polyline((complex(area.left, bottom), complex(area.right, bottom)), style.rule)
    yield from _legend(context, complex(area.left, bottom - 5), area.width)


def _along(axis: Box, ratio: float) -> float:
    logarithm = math.log(min(max(ratio, 1 / _FARTHEST), _FARTHEST))
    return axis.centre.real + axis.width / 2 * math.asinh(logarithm / _EVEN) / math.asinh(
        math.log(_FARTHEST) / _EVEN
    )


def _row(
    style: Style, quantity: QuantityAnswers, letters: Mapping[str, str], row: Box, axis: Box, dot: float
) -> Iterator[Item]:
    plot = Box(axis.left, row.bottom, axis.right, row.top - _LETTERS)
    band, faint = statistics.median(quantity.bands), style.construction._replace(colour=_BAND)
    yield Polyline(
        plot._replace(left=_along(axis, 1 - band), right=_along(axis, 1 + band)).corners,
        Pen("hatch"),
        True,
        _BAND,
    )
    for x in (*(_along(axis, tick) for tick in _TICKS if tick != 1), axis.right + 2):
        yield Polyline((complex(x, plot.bottom), complex(x, plot.top)), faint)
    yield Polyline((complex(row.left, row.top), complex(row.right, row.top)), style.rule)
    yield from _labels(style, quantity, band, row)
    yield from _mistakes(style, quantity, letters, plot)
    yield from _dots(style, quantity.dots, plot, row.right - _SENSE / 2 + 1, dot)


def _mistakes(
    style: Style, quantity: QuantityAnswers, letters: Mapping[str, str], plot: Box
) -> Iterator[Item]:
    """The commonest come first, and another in the same place adds its letter if there is room."""
    labels: dict[float, str] = {}

    def is_clear(x: float, label: str) -> bool:
        others = ((abs(x - at), other) for at, other in labels.items() if at != x)
        return all(gap > style.font.width(label + other, SMALL) / 2 + 0.8 for gap, other in others)

    places = [
        (letter, sorted(_along(plot, ratio) for ratio in ratios))
        for name, letter in letters.items()
        for ratios in quantity.mistakes.get(name, {}).values()
    ]
    for letter, xs in places:
        if (x := xs[len(xs) // 2]) not in labels and is_clear(x, letter):
            level = plot.top - 0.7 * (len(labels) % 3)
            labels[x] = letter
            yield Polyline((complex(x, plot.bottom), complex(x, plot.top)), style.trial)
            if xs[-1] - xs[0] > 1:
                yield Polyline((complex(xs[0], level), complex(xs[-1], level)), style.construction)
    for letter, xs in places:
        x = min(labels, key=lambda at: abs(at - xs[len(xs) // 2]))
        if letter not in labels[x] and is_clear(x, labels[x] + letter) and len(labels[x]) < 3:
            labels[x] += letter
    yield from (_text(style, complex(x, plot.top + 1), label, 0.5) for x, label in labels.items())


def _labels(style: Style, quantity: QuantityAnswers, band: float, row: Box) -> Iterator[Item]:
    size = next((s for s in (HEADING, BODY) if measure(quantity.symbol, s, style.font) < _LABELS - 4), SMALL)
    yield _text(style, complex(row.left, row.top - 4), quantity.symbol, size=size)
    lines = [f"{quantity.right} of {len(quantity.dots)} right", f"tolerance ±{100 * band:.2g} %"]
    lines[1:1] = quantity.true_values if len(quantity.true_values) == 1 else ()
    for index, line in enumerate(lines[: int((row.height - 6) / 3.6)]):
        yield _text(
            style, complex(row.left, row.top - 8.6 - 3.6 * index), line, colour=style.grey if index else BLACK
        )


def _dots(
    style: Style, dots: Sequence[PlottedAnswer], plot: Box, turned_at: float, radius: float
) -> Iterator[Item]:
    """Answers that fall together are piled up. In a large class the piles are pressed to fit the row."""
    pitch = 2.35 * radius
    piles: dict[float, list[PlottedAnswer]] = {}
    for index, dot in enumerate(sorted(dots, key=lambda dot: ("right", "wrong", "sure").index(dot.verdict))):
        if dot.ratio is None:
            x = turned_at + pitch * (index % 3 - 1)
        else:
            x = plot.centre.real + pitch * round((_along(plot, dot.ratio) - plot.centre.real) / pitch)
        piles.setdefault(x, []).append(dot)
    step = min(pitch, (plot.height - 4 * radius) / max(max(map(len, piles.values())) - 1, 1))
    for x, pile in piles.items():
        # Dots that would hide one another wholly are drawn once.
        levels = {round(level * step / 0.2): dot.verdict for level, dot in enumerate(pile)}
        yield from (
            _dot(style, complex(x, plot.bottom + 2 * radius + 0.2 * level), verdict, radius)
            for level, verdict in levels.items()
        )


def _dot(style: Style, at: complex, verdict: str, radius: float) -> Item:
    """Each has its own shape, so that a photocopy tells them apart."""
    if verdict == "sure":
        return Polyline(
            tuple(at + radius * way for way in (-1.1 - 1j, 1.1 - 1j, 1.1j)), Pen("result"), True, style.red
        )
    if verdict == "right":
        return CircleShape(at, radius, Pen("result"), style.blue)
    return CircleShape(at, radius - 0.09, style.dimension, WHITE)


def _legend(context: SheetContext, at: complex, width: float) -> Iterator[Item]:
    style, x = context.style, 1.0
    for verdict, words in (
        ("right", "right"),
        ("sure", "a mistake that is sure"),
        ("wrong", "any other wrong answer"),
    ):
        yield _dot(style, at + x + 0.9j, verdict, 0.8)
        yield _text(style, at + x + 2, words)
        x += style.font.width(words, SMALL) + 9
    words = (
        "The shaded band is the tolerance, and a lettered line is where a known mistake puts the answer. "
        "Where variants differ, the median is drawn, and a bar across the line spans them. "
        f"Answers over {_FARTHEST:g} times too large or too small are at the ends."
    )
    yield from fill(
        Typesetter(context, width).lines((Piece(words),), SMALL, Pen("text", 0, style.grey)), at - 1.6j, 12
    )[0]
