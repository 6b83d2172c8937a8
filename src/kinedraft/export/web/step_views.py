"""Which diagrams to show at each step, and which links to pick out in them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from kinedraft.export.web.clicks import SPACE, in_clicks
from kinedraft.page.document import Document
from kinedraft.page.font import load_font
from kinedraft.page.items import Group, shapes

_SIDE_BY_SIDE = 2  # a method with more diagrams than this shows only those that each step works on


class WebFigure(NamedTuple):
    group: Group
    steps: frozenset[tuple[str, int]]  # those that add to it
    links: frozenset[str]  # those that it depicts

    @property
    def lesser(self) -> bool:
        return "inset" in self.group.view or "detail" in self.group.view


class Stage(NamedTuple):
    """Figures are given by their index."""

    working: tuple[int, ...]
    beside: tuple[int, ...] = ()  # shown only for reference


def figures_of(document: Document) -> list[WebFigure]:
    figures = []
    diagrams = [item for page in document.pages for item in page.items if isinstance(item, Group)]
    order = [(step.method, step.number) for step in document.steps]
    for group in in_clicks(diagrams, order, load_font(document.font)):
        tags = {shape.tag for shape in shapes(group.items)}
        steps = frozenset((tag.method, tag.number) for tag in tags if tag.number)
        if group.items:
            figures.append(WebFigure(group, steps, frozenset(tag.link for tag in tags if tag.link)))
    return figures


def stages_of(document: Document, figures: Sequence[WebFigure]) -> list[Stage]:
    """The problem, each step in turn, and the finished diagrams."""
    main = [index for index, figure in enumerate(figures) if not figure.lesser]
    space = tuple(index for index in main if figures[index].group.view == SPACE)[:1]
    stages = [Stage(space or tuple(main[:1]))]
    for step in document.steps:
        key = (step.method, step.number)
        own = _diagrams_of(step.method, figures, main)
        touched = [index for index, figure in enumerate(figures) if key in figure.steps]
        if len(own) > _SIDE_BY_SIDE:
            earlier = [index for index in stages[-1].working if index in own]
            own = [index for index in own if index in touched] or earlier or own[:1]
        working = tuple(own) or tuple(touched) or stages[0].working
        # A diagram with no links of its own is read against the space diagram.
        depicts = any(
            figures[index].links and _is_mechanism(figures[index], figures, space) for index in working
        )
        beside = _without([*(() if depicts else space), *touched], working)
        stages.append(Stage(working, beside))
    return [*stages, Stage(tuple(range(len(figures))))]


def _diagrams_of(method: str, figures: Sequence[WebFigure], main: Sequence[int]) -> list[int]:
    named = [index for index in main if figures[index].group.view.split("-")[0] == method]
    return named or [index for index in main if any(step[0] == method for step in figures[index].steps)]


def _is_mechanism(figure: WebFigure, figures: Sequence[WebFigure], space: Sequence[int]) -> bool:
    """A polygon shows the images of a few links; a drawing of the mechanism shows them all."""
    return all(figures[index].links <= figure.links for index in space)


def _without(indices: Iterable[int], unwanted: Sequence[int]) -> tuple[int, ...]:
    return tuple(index for index in dict.fromkeys(indices) if index not in unwanted)
