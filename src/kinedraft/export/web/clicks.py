"""Which click shows each shape. A click adds one line, with its arrowhead, points and letters."""

from __future__ import annotations

import cmath
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from kinedraft.page.bounds import around, bounds
from kinedraft.page.font import Font
from kinedraft.page.items import Arc, CircleShape, Group, Polyline, Shape, Tag, Text, shapes

SPACE = "space"

# Millimetres.
_POINT = 1.3  # the radius of the largest circle that marks a point
_SYMBOL = 12.0  # across a block, a bracket or a right angle
_ON = 0.05  # from a line, that a point lies on it
_TOUCHING = 3.0  # between two strokes of one symbol
_LETTER = 3.3  # the least size of a point's letter
_MOST_SIDES = 6  # a longer chain of straight pieces is a curve
_TRIMMINGS = ("hatch", "leader", "caption", "point")
# Links come first, and then what describes them.
_LATE = {"centre": 2, "dimension": 3, "drive": 4}


@dataclass(eq=False)
class _Click:
    tag: Tag
    rank: int = 0
    strokes: list[Shape] = field(default_factory=list)
    number: int = 1  # within its step


Marked = list[tuple[Shape, _Click | None]]


def in_clicks(diagrams: Sequence[Group], steps: Sequence[tuple[str, int]], font: Font) -> list[Group]:
    """The diagrams, with each tag's `line` counting the clicks of its step."""
    space = [number for method, number in steps if method == SPACE]
    diagrams = [_with_its_data(group, space[0]) if space else group for group in diagrams]
    marked: dict[int, Marked] = {}
    clicks: list[_Click] = []
    rings = {index: ring for index, group in enumerate(diagrams) if (ring := _ring_of(group))}
    for index, group in sorted(enumerate(diagrams), key=lambda each: "inset" in each[1].view):
        if index not in rings:
            marked[index] = _marked(list(_sides(group)), font)
            own = list(dict.fromkeys(click for shape, click in marked[index] if click and _is_stroke(shape)))
            if space and group.view == SPACE:
                _draw_the_data_too(own, space[0], space[-1])
            clicks += own
    counts: Counter[tuple[str, int]] = Counter()
    for click in sorted(clicks, key=lambda click: (not click.tag.line, click.tag.line, click.rank)):
        counts[click.tag[:2]] += 1
        click.number = counts[click.tag[:2]]
    for _, other in (each for whole in marked.values() for each in whole):
        if other and not other.strokes:
            other.number = max(counts[other.tag[:2]], 1)
    order, opened = {step: index for index, step in enumerate(steps)}, {}
    for index, group in enumerate(diagrams):
        if ring := rings.get(index):
            homes = (k for k in marked if k not in rings and any(s.tag == ring.tag for s, _ in marked[k]))
            home = next(homes, index)
            zoom = group.scale / diagrams[home].scale if diagrams[home].scale else 1.0
            marked[index] = _enlarged(list(_sides(group)), ring, marked.get(home, []), zoom, font)
            opened[ring.tag.ring] = _first(marked[index], order)
        if group.view.endswith(("-detail", "-inset")):
            first = _first(marked[index], order)
            marked[index] = [(shape, click or first) for shape, click in marked[index]]
    return [
        group._replace(items=tuple(_tagged(s, opened.get(s.tag.ring, click)) for s, click in marked[index]))
        for index, group in enumerate(diagrams)
    ]


def _first(marked: Marked, order: Mapping[tuple[str, int], int]) -> _Click | None:
    """A small figure's ring and caption appear with the first thing in it."""
    clicks = (click for _, click in marked if click)
    return min(clicks, key=lambda click: (order.get(click.tag[:2], -1), click.number), default=None)


def _tagged(shape: Shape, click: _Click | None) -> Shape:
    if click is None:
        return shape
    return shape._replace(
        tag=shape.tag._replace(method=click.tag.method, number=click.tag.number, line=click.number)
    )


def _ring_of(group: Group) -> CircleShape | None:
    """The circle round an enlarged detail."""
    rings = (s for s in shapes(group.items) if isinstance(s, CircleShape) and s.tag.ring)
    return next(rings, None) if group.view.endswith("-detail") else None


def _with_its_data(group: Group, first: int) -> Group:
    """The space diagram's first step marks the fixed points, which go with the frame that no step draws."""
    if group.view.split("-")[0] != SPACE:
        return group
    drawn = shapes(group.items)
    early = (s._replace(tag=s.tag._replace(number=0)) if s.tag[:2] == (SPACE, first) else s for s in drawn)
    return group._replace(items=tuple(early))


def _draw_the_data_too(clicks: Iterable[_Click], first: int, last: int) -> None:
    """The frame is drawn in the space diagram's first step, and the loads when the links are there."""
    for click in clicks:
        if not click.tag.number:
            framed = click.strokes[0].pen.layer in ("link", "centre", "dimension")
            click.tag, click.rank = Tag(SPACE, first if framed else last), click.rank if framed else 9


def _sides(group: Group) -> Iterator[Shape]:
    """Its shapes, with each plate and image taken apart into sides."""
    for shape in shapes(group.items):
        sided = isinstance(shape, Polyline) and not shape.fill and 2 < len(shape.points) <= _MOST_SIDES
        if (
            isinstance(shape, Polyline)
            and sided
            and _is_stroke(shape)
            and not _is_small(shape)
            and shape.pen.layer != "dimension"
        ):
            yield from (shape._replace(points=ends, closed=False) for ends in pairwise(_path(shape)))
        else:
            yield shape


def _marked(drawn: Sequence[Shape], font: Font) -> Marked:
    """Each shape with its click. Captions and rings have none."""
    clicks: list[_Click] = []
    found: dict[int, _Click] = {}
    for index, shape in enumerate(drawn):
        if _is_stroke(shape):
            click = next(
                (click for click in reversed(clicks) if _is_part_of(click, shape, drawn[index - 1])), None
            )
            if click is None:
                clicks.append(click := _Click(shape.tag, _rank(shape)))
            click.strokes.append(shape)
            found[index] = click
    dots = []
    for index, shape in enumerate(drawn):
        if isinstance(shape, CircleShape) and shape.radius <= _POINT:
            found[index] = _fixing(shape.centre, _among(clicks, shape.tag))
            dots.append((shape, found[index]))
    for index, shape in enumerate(drawn):
        if index in found or shape.tag.ring or shape.pen.layer == "caption":
            continue
        if isinstance(shape, Text):
            found[index] = _named(shape, drawn[index + 1 : index + 3], _among(clicks, shape.tag), dots, font)
        elif index - 1 in found and drawn[index - 1].tag == shape.tag and not is_shading(shape):
            found[index] = found[index - 1]  # a head, hatching or a leader follows what it belongs to
        else:
            among = _among(clicks, shape.tag)
            found[index] = among[-1] if is_shading(shape) else _nearest(_path(shape)[0], among)
    return [(shape, found.get(index)) for index, shape in enumerate(drawn)]


def _rank(stroke: Shape) -> int:
    """Pivots are drawn before links, and blocks after them."""
    if isinstance(stroke, Polyline) and stroke.closed and stroke.pen.layer == "link" and _is_small(stroke):
        return 1 if stroke.tag.link else -1
    return _LATE.get(stroke.pen.layer, 0)


def _is_part_of(click: _Click, shape: Shape, previous: Shape) -> bool:
    """Whether a stroke only completes a line or a symbol."""
    last = click.strokes[-1]
    if click.tag[:2] != shape.tag[:2] or click.tag.line != shape.tag.line:
        return False
    if shape.tag.line and (_is_small(shape) or _is_small(last) or shape.pen.layer == "dimension"):
        return True
    if click.tag != shape.tag or last.pen.layer != shape.pen.layer:
        return False
    gap = min(_distance(at, last) for at in _path(shape))
    if shape.pen.layer == "dimension":
        return previous is last or (gap < _TOUCHING and _is_small(shape))  # its arrowheads end a dimension
    if _is_small(shape) and _is_small(last) and shape.pen.width < 0.5:
        return gap < _TOUCHING
    lengthened = all(_distance(at, shape) < _ON for at in _path(last))
    return lengthened or all(_distance(at, last) < _ON for at in _path(shape))


def _among(clicks: Sequence[_Click], tag: Tag) -> list[_Click]:
    """The clicks that a shape may go with: of its own line or link if it has one, and always of its step."""
    step = [click for click in clicks if click.tag[:2] == tag[:2] or not (tag.number or click.tag.number)]
    own = [c for c in step if (c.tag.line == tag.line if tag.line else tag.link and c.tag.link == tag.link)]
    return own or step or [_Click(tag)]


def _fixing(at: complex, clicks: Sequence[_Click]) -> _Click:
    """A point comes with the second construction line through it, or else with the first line of any kind."""
    through = [click for click in clicks if any(_distance(at, stroke) < _ON for stroke in click.strokes)]
    ruled = [click for click in through if click.tag.line]
    return ruled[:2][-1] if ruled else min(through, key=lambda c: c.rank) if through else _nearest(at, clicks)


def _named(
    text: Text,
    after: Sequence[Shape],
    clicks: Sequence[_Click],
    dots: Sequence[tuple[CircleShape, _Click]],
    font: Font,
) -> _Click:
    """The click of the point or line that some lettering names."""
    at, ringed = bounds([text], font).centre, False
    for shape in after:
        if shape.pen.layer != "leader":
            break
        if isinstance(shape, Polyline):
            at = max(shape.points, key=lambda end: abs(end - at))
        ringed |= isinstance(shape, CircleShape)
    if ringed:
        return _nearest(at, [click for click in clicks if click.rank < _LATE["centre"]] or clicks)
    letter = text.runs[0].text.upper()[:1] if text.runs else ""
    own = [(dot, click) for dot, click in dots if dot.tag[:2] == text.tag[:2]]
    if not (text.runs and text.runs[0].size >= _LETTER):
        own = [
            (dot, click)
            for dot, click in own
            if dot.tag == text.tag and letter and dot.point.startswith(letter)
        ]
    if own and (pair := min(own, key=lambda each: abs(each[0].centre - at)))[0].tag.line == text.tag.line:
        return pair[1]
    unit = any(character.isalpha() for run in text.runs for character in run.text)
    layers = ("drive" if unit else "dimension",) if letter.isdigit() else ("result", "component", "dimension")
    return _nearest(at, [c for c in clicks if c.strokes and c.strokes[0].pen.layer in layers] or clicks)


def _enlarged(drawn: Sequence[Shape], ring: CircleShape, whole: Marked, zoom: float, font: Font) -> Marked:
    """Each shape of a detail comes with the same shape of its diagram."""
    centre = next((s.centre for s, _ in whole if isinstance(s, CircleShape) and s.tag == ring.tag), 0j)
    own = _marked(drawn, font)

    def twin(shape: Shape, click: _Click) -> _Click:
        model = click.strokes[0] if click.strokes and not isinstance(shape, CircleShape) else shape
        path = _path(model)
        places = [centre + (at - ring.centre) * zoom for at in (path[0], path[-1])]
        alike = [(s, c) for s, c in whole if c and s.tag == model.tag and not isinstance(s, Text)]
        alike = [(s, c) for s, c in alike if s.pen == model.pen] or alike
        return (
            min(alike, key=lambda each: sum(_distance(at, each[0]) for at in places))[1] if alike else click
        )

    return [(shape, click and twin(shape, click)) for shape, click in own]


def _nearest(at: complex, clicks: Sequence[_Click]) -> _Click:
    return min(clicks, key=lambda click: min((_distance(at, s) for s in click.strokes), default=math.inf))


def _is_stroke(shape: Shape) -> bool:
    if isinstance(shape, Text) or not shape.pen.width or shape.tag.ring or shape.pen.layer in _TRIMMINGS:
        return False
    return not isinstance(shape, CircleShape) or shape.radius > _POINT


def is_shading(shape: Shape) -> bool:
    return isinstance(shape, Polyline) and not shape.pen.width and not _is_small(shape)


def _is_small(shape: Shape) -> bool:
    box = around(_path(shape))
    return max(box.width, box.height) < _SYMBOL


def _path(shape: Shape) -> Sequence[complex]:
    if isinstance(shape, Polyline):
        return shape.points + shape.points[: shape.closed]
    if isinstance(shape, Text):
        return (shape.at,)
    start, sweep = (shape.start, shape.sweep) if isinstance(shape, Arc) else (0.0, math.tau)
    return [shape.centre + cmath.rect(shape.radius, start + sweep * k / 8) for k in range(9)]


def _distance(at: complex, shape: Shape) -> float:
    if isinstance(shape, CircleShape | Arc):
        reach = at - shape.centre
        if isinstance(shape, CircleShape) or (
            (cmath.phase(reach) - shape.start) * math.copysign(1, shape.sweep) % math.tau <= abs(shape.sweep)
        ):
            return abs(abs(reach) - shape.radius)
    path = _path(shape)
    feet = (a + (b - a) * min(max(((at - a) / (b - a)).real, 0.0), 1.0) for a, b in pairwise(path) if a != b)
    return min(abs(at - foot) for foot in (path[0], *feet))
