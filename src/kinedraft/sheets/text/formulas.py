r"""Formulas with fractions, roots and matrices, from a source that is a small part of TeX.

A letter is italic, and `_` and `^` take one character or a group in braces. The commands are `\frac{a}{b}`,
`\sqrt{a}`, `\matrix{a & b ; c & d}` and `\text{words}`. `\and` parts two formulas on one line, and
`@3;` stands for the fourth of some ready symbols.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from kinedraft.page.font import Font
from kinedraft.page.items import Pen, Polyline, Shape, Text
from kinedraft.sheets.text.rich import Piece, Rich, set_line

_TOKEN = re.compile(
    r"\\text\{[^}]*\}| \\and |\\[a-z]+\{|@\d+;|arctan|atan2|sin|cos|tan|[_^]\{?| [-−+=] |[\d.]+|."
)
_SIGNS = (" + ", " − ", " = ")
_AND = Piece(",    ")
_RULE = Pen("text", 0.2)
_AXIS, _ABOVE, _BELOW = 0.32, 1.0, 0.42  # of the font's size: a fraction's bar, and a line's own room


class Quotient(NamedTuple):
    above: Formula
    below: Formula


class SquareRoot(NamedTuple):
    of: Formula


class Matrix(NamedTuple):
    rows: tuple[tuple[Formula, ...], ...]


Formula: TypeAlias = tuple[Piece | Quotient | SquareRoot | Matrix, ...]


def formula(source: str, symbols: Sequence[Rich] = ()) -> Formula:
    r"""
    >>> "".join(piece.text for piece in in_line(formula(r"x = \frac{1}{\sqrt{2}}")))
    'x = (1)/(√(2))'
    """
    return _group(iter(_TOKEN.findall(source)), symbols)[0]


def _group(tokens: Iterator[str], symbols: Sequence[Rich], ends: str = "}") -> tuple[Formula, str]:
    """Up to any of `ends`, and which of them it was."""
    parts: list[Piece | Quotient | SquareRoot | Matrix] = []
    for token in tokens:
        if token in ends:
            return tuple(parts), token
        if token[0] in "_^":
            script = in_line(_group(tokens if token[1:] else iter([next(tokens)]), symbols)[0])
            parts.append(_scripted(parts.pop(), token[0], script, parts))
        elif token == r"\frac{":
            above = _group(tokens, symbols)[0]
            next(tokens)
            parts.append(Quotient(above, _group(tokens, symbols)[0]))
        elif token == r"\sqrt{":
            parts.append(SquareRoot(_group(tokens, symbols)[0]))
        elif token == r"\matrix{":
            parts.append(_matrix(tokens, symbols))
        elif token.startswith(r"\text{"):
            parts.append(Piece(token[6:-1]))
        elif token == r" \and ":
            parts.append(_AND)
        elif token[0] == "@":
            parts += symbols[int(token[1:-1])]
        else:
            parts.append(Piece(token, len(token) == 1 and token.isalpha()))
    return tuple(parts), "}"


def _scripted(
    base: object, mark: str, script: Rich, before: list[Piece | Quotient | SquareRoot | Matrix]
) -> Piece:
    assert isinstance(base, Piece)
    if mark == "_":
        return base._replace(sub=tuple(piece._replace(italic=False) for piece in script))
    if base.sup:
        before += [Piece("("), base]
        return Piece(")", sup=script)
    return base._replace(sup=script)


def _matrix(tokens: Iterator[str], symbols: Sequence[Rich]) -> Matrix:
    rows: list[list[Formula]] = [[]]
    while True:
        cell, end = _group(tokens, symbols, "&;}")
        rows[-1].append(tuple(part for part in cell if part != Piece(" ")))
        if end == "}":
            return Matrix(tuple(map(tuple, rows)))
        if end == ";":
            rows.append([])


def in_line(parts: Formula) -> Rich:
    """The same on one line, with brackets, for where nothing can be stacked."""
    pieces: list[Piece] = []
    for part in parts:
        if isinstance(part, Piece):
            pieces.append(part)
        elif isinstance(part, Quotient):
            pieces += [Piece("("), *in_line(part.above), Piece(")/("), *in_line(part.below), Piece(")")]
        elif isinstance(part, SquareRoot):
            pieces += [Piece("√("), *in_line(part.of), Piece(")")]
        else:
            for index, row in enumerate(part.rows):
                for column, cell in enumerate(row):
                    pieces += [Piece(", " if column else "; " if index else "["), *in_line(cell)]
            pieces.append(Piece("]"))
    return tuple(pieces)


class SetFormula(NamedTuple):
    """Shapes on a baseline that starts at 0."""

    shapes: tuple[Shape, ...]
    width: float
    above: float
    below: float

    def at(self, place: complex) -> list[Shape]:
        return [shape.moved(place) for shape in self.shapes]


def set_formula(parts: Formula, size: float, font: Font) -> SetFormula:
    boxes, letters = [], list[Piece]()
    for part in (*parts, None):
        if isinstance(part, Piece):
            letters.append(part)
            continue
        if letters:
            boxes.append(_letters(tuple(letters), size, font))
            letters = []
        if isinstance(part, Quotient):
            boxes.append(
                _quotient(set_formula(part.above, size, font), set_formula(part.below, size, font), size)
            )
        elif isinstance(part, SquareRoot):
            boxes.append(_square_root(set_formula(part.of, size, font), size))
        elif part is not None:
            boxes.append(
                _bracketed([[set_formula(cell, size, font) for cell in row] for row in part.rows], size)
            )
    shapes, x = [], 0.0
    for box in boxes:
        shapes += box.at(x)
        x += box.width
    return SetFormula(tuple(shapes), x, max(box.above for box in boxes), max(box.below for box in boxes))


def broken(parts: Formula, size: float, font: Font, width: float, indent: float) -> list[SetFormula]:
    """As lines that end between two formulas, or else before a sign or a matrix.

    Those after the first have `indent` less room.
    """
    terms: list[Formula] = []
    for part in _unstacked(parts, size, font, width - indent - 2 * size):
        if _AND in parts:
            begins = bool(terms) and terms[-1][-1] == _AND
        else:
            begins = isinstance(part, Matrix) or (isinstance(part, Piece) and part.text in _SIGNS)
        if not terms or (begins and terms[-1] != (Piece(" = "),)):
            terms.append(())
        terms[-1] += (part,)
    lines = [terms[0]]
    for term in terms[1:]:
        if set_formula(lines[-1] + term, size, font).width <= width - (indent if lines[1:] else 0.0):
            lines[-1] += term
        else:
            lines.append(term)
    return [set_formula(line, size, font) for line in lines]


def _unstacked(parts: Formula, size: float, font: Font, widest: float) -> Formula:
    """A fraction that no line can hold is written with a stroke, so that it can be broken."""
    kept: Formula = ()
    for part in parts:
        if isinstance(part, Quotient) and set_formula((part,), size, font).width > widest:
            kept += (Piece("("), *part.above, Piece(")/("), *part.below, Piece(")"))
        else:
            kept += (part,)
    return kept


def _letters(rich: Rich, size: float, font: Font) -> SetFormula:
    runs, width = set_line(rich, size, font)
    shapes = (Text(0j, runs),) if any(run.text.strip() for run in runs) else ()
    raised = any(piece.sup for piece in rich)
    return SetFormula(shapes, width, size * (_ABOVE + 0.15 * raised), size * _BELOW)


def _quotient(above: SetFormula, below: SetFormula, size: float) -> SetFormula:
    width, bar, gap = max(above.width, below.width) + 0.6 * size, _AXIS * size, 0.15 * size
    up, down = bar + gap + above.below, bar - gap - below.above
    shapes = above.at(complex((width - above.width) / 2, up)) + below.at(
        complex((width - below.width) / 2, down)
    )
    shapes.append(Polyline((complex(0.2 * size, bar), complex(width - 0.2 * size, bar)), _RULE))
    return SetFormula(tuple(shapes), width, up + above.above, below.below - down)


def _square_root(of: SetFormula, size: float) -> SetFormula:
    top, bottom, left = of.above + 0.15 * size, -of.below, 0.95 * size
    sign = (0.15 + 0.2j) * size, (0.3 + 0.3j) * size, complex(0.48 * size, bottom), complex(0.75 * size, top)
    bar = Polyline((*sign, complex(left + of.width + 0.1 * size, top)), _RULE)
    return SetFormula((bar, *of.at(left)), left + of.width + 0.3 * size, top + 0.15 * size, of.below)


def _bracketed(rows: list[list[SetFormula]], size: float) -> SetFormula:
    widths = [max(cell.width for cell in column) for column in zip(*rows, strict=True)]
    pitch, gap, side = 1.7 * size, 0.9 * size, 0.8 * size
    top, width = _AXIS * size + pitch * len(rows) / 2, sum(widths) + gap * (len(widths) - 1) + 2 * side
    bottom, shapes = top - pitch * len(rows), list[Shape]()
    for index, row in enumerate(rows):
        right = side - gap
        for cell, room in zip(row, widths, strict=True):
            right += gap + room
            shapes += cell.at(complex(right - cell.width, top - pitch * (index + 0.5) - _AXIS * size))
    for edge, tip in ((0.3 * size, 0.6 * size), (width - 0.3 * size, width - 0.6 * size)):
        corners = complex(tip, top), complex(edge, top), complex(edge, bottom), complex(tip, bottom)
        shapes.append(Polyline(corners, _RULE))
    return SetFormula(tuple(shapes), width, top + 0.1 * size, 0.1 * size - bottom)
