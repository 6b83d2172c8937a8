"""The points of a diagram by the letters that a student writes: dc, b′x, ob4, QN, I13B."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from kinedraft.board.facts import POLE, Name, Ref
from kinedraft.board.marks import Dot
from kinedraft.errors import InputError, nearest
from kinedraft.solution.catalogue import ACCELERATION, CENTRES, KLEIN, METHODS, VELOCITY
from kinedraft.solution.solved import Solved

_DECORATION = re.compile(r"[\s_'′’`´\"″,.\-–—()]")


def plain(letters: str) -> str:
    """Without primes, spaces or dashes, in lower case, and with subscripts on the line."""
    return _DECORATION.sub("", unicodedata.normalize("NFKC", _DECORATION.sub("", letters))).lower()


def ends_of(solved: Solved, view: str, letters: str) -> tuple[Ref, Ref]:
    """The two points that name a length. Raises InputError if the diagram has no such length."""
    points: dict[str, Ref | None] = {}
    # Where two points could go by one name, the sheet's own lettering comes first.
    for name, ref in _LETTERS.get(view, _dotted)(solved, view):
        points.setdefault(plain(name), ref)
    word = plain(letters)
    if view == KLEIN.name:
        # The five lengths keep Klein's own letters, whatever the problem uses those for.
        figure = solved.outcome(KLEIN).record.figure
        if figure.lengths.keys() & {word.upper(), word[::-1].upper()}:
            return figure.points[word[0].upper()].at, figure.points[word[1].upper()].at
    cuts = [cut for cut in range(1, len(word)) if word[:cut] in points and word[cut:] in points]
    if not cuts:
        pairs = [first + second for first in points for second in points if first != second]
        remedy = f"Its points are {', '.join(points)}." if len(points) < 40 else nearest(word, pairs)
        raise InputError(f"the {view} diagram has no length {letters}.", remedy)
    start, end = points[word[: cuts[0]]], points[word[cuts[0] :]]
    if start is None or end is None:
        far = word[: cuts[0]] if start is None else word[cuts[0] :]
        raise InputError(
            f"{far.upper()} is at infinity or undefined, so {letters} has no length.", "Leave it out."
        )
    return start, end


def _dots(solved: Solved, view: str) -> Iterator[tuple[Name, Ref]]:
    for instruction in solved.board.instructions:
        for where, mark in instruction.marks:
            if where == view and isinstance(mark, Dot) and mark.name and not mark.name.trial:
                yield mark.name, mark.at


def _polygon(solved: Solved, view: str) -> Iterator[tuple[str, Ref | None]]:
    polygon = solved.outcome(VELOCITY if view == VELOCITY.name else ACCELERATION).record
    yield from (
        (f"{name.point}{name.on or ''}", ref) for name, ref in _dots(solved, view) if name.point != POLE
    )
    for point, bodies in solved.mechanism.carriers.items():
        yield from ((f"{point}{solved.space.chain.numbers[body]}", polygon.images[point]) for body in bodies)
    # Those that the sheet leaves out.
    yield from ((f"{n.point}{n.on}", polygon.images[node]) for node, n in polygon.names.items() if n.on)
    # A moving point may be called O; the pole then takes the next letter that is free.
    spare = next((letter for letter in "pqsw" if letter.upper() not in solved.space.chain.letters), "π")
    yield from ((pole, polygon.pole) for pole in ("o", spare, f"o{view[0]}", f"p{view[0]}"))


def _space_points(solved: Solved) -> Iterator[tuple[str, Ref | None]]:
    return ((point, solved.space.points[point]) for point in solved.mechanism.carriers)


def _centres(solved: Solved, view: str) -> Iterator[tuple[str, Ref | None]]:
    yield from _space_points(solved)
    centres = solved.outcome(CENTRES).record.centres
    for spelling in ("I{0}{1}", "I{1}{0}", "{0}{1}"):
        for pair, centre in centres.items():
            yield spelling.format(*pair), None if centre.infinite else centre.ref


def _klein(solved: Solved, view: str) -> Iterator[tuple[str, Ref | None]]:
    points = solved.outcome(KLEIN).record.figure.points
    yield from ((point.name.point, point.at) for point in points.values())
    yield from _space_points(solved)
    yield from ((letter, point.at) for letter, point in points.items())
    yield from _dotted(solved, view)


def _dotted(solved: Solved, view: str) -> Iterator[tuple[str, Ref | None]]:
    solved.outcome(METHODS[view])
    yield from ((name.point, ref) for name, ref in _dots(solved, view))


# For the diagrams whose points have more names than those printed beside their dots.
_LETTERS = {VELOCITY.name: _polygon, ACCELERATION.name: _polygon, CENTRES.name: _centres, KLEIN.name: _klein}
