"""The HTML file. Each stage is an element that names its figures; each shape names the stage that adds it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from string import Template

from kinedraft.export.ink import require_finite
from kinedraft.export.svg import families, inline_svg
from kinedraft.export.web.clicks import SPACE, is_shading
from kinedraft.export.web.fonts import font_faces
from kinedraft.export.web.playing import asset, player_runs, player_script
from kinedraft.export.web.step_views import Stage, WebFigure, figures_of, stages_of
from kinedraft.export.web.words import markup, plain
from kinedraft.page.bounds import bounds
from kinedraft.page.document import Cells, Document, Passage
from kinedraft.page.font import Font, load_font
from kinedraft.page.items import Run, Shape, Text, shapes

_MARGIN = 2.5  # mm round a diagram, for the glow of a line at its edge
_OUTLINE = 0.3  # mm; no link is drawn with a thinner pen


def html_bytes(document: Document) -> bytes:
    font = load_font(document.font)
    figures = figures_of(document)
    require_finite(figure.group for figure in figures)
    writer = _HtmlWriter(document, figures, font)
    first, *steps, last = stages_of(document, figures)
    runs, player = list(_runs(document, figures)), ""
    if document.animation and (animation := document.animation())["drive"]:
        runs, player = [*runs, *player_runs(animation)], player_script(animation)
    page = Template(asset("page.html")).substitute(
        title=plain(document.title),
        fonts=font_faces(runs, font),
        families=families(font.family),
        style=asset("page.css") + asset("motion/motion.css"),
        figures="\n".join(map(writer.figure, figures)),
        problem=writer.attributes(first, "The problem"),
        statement=markup(document.statement, font),
        steps="\n".join(writer.steps(steps)),
        finish=writer.attributes(last, "Results"),
        results=writer.results(),
        script=asset("page.js"),
        player=player,
    )
    return page.encode()


def _runs(document: Document, figures: Sequence[WebFigure]) -> Iterator[Run]:
    yield Run(document.title, 0, 0, 1, bold=True)
    yield Run("".join(map(chr, range(32, 127))), 0, 0, 1)
    yield Run("".join(map(chr, range(32, 127))), 0, 0, 1, bold=True)
    yield from document.statement
    yield from (run for step in document.steps for run in step.runs)
    yield from (run for row in document.results for cell in row for run in cell)
    for passage in document.passages:
        yield Run(passage.heading, 0, 0, 1, bold=True)
        yield from (run for row in (passage.heads, *passage.rows) for cell in row for run in cell)
    for shape in shapes(figure.group for figure in figures):
        yield from shape.runs if isinstance(shape, Text) else ()


def _is_annotation(shape: Shape) -> bool:
    """A link's number, with its ring and leader, and the drive's arrow are not picked out with the link."""
    return (
        isinstance(shape, Text)
        or shape.pen.layer == "drive"
        or (shape.pen.width < _OUTLINE and not shape.pen.dash)
    )


class _HtmlWriter:
    def __init__(self, document: Document, figures: Sequence[WebFigure], font: Font) -> None:
        self._document = document
        self._font = font
        self._stage = {(step.method, step.number): index for index, step in enumerate(document.steps, 1)}
        links = sorted({link for figure in figures for link in figure.links})
        self._link = {link: str(index) for index, link in enumerate(links)}

    def figure(self, figure: WebFigure) -> str:
        crop = bounds(figure.group.items, self._font).grown(_MARGIN)
        view = figure.group.view
        kind = "space" if view == SPACE else "lesser" if figure.lesser else "main"
        return (
            f'<figure class="{kind}" aria-label="{plain(view.replace("-", " "))} diagram" '
            f'style="--width:{crop.width:.1f};--height:{crop.height:.1f}">'
            f"{inline_svg(figure.group, crop, self._font, self._marks)}</figure>"
        )

    def _marks(self, shape: Shape) -> dict[str, str]:
        tag, marks = shape.tag, {}
        if (tag.method, tag.number) in self._stage:
            marks["data-stage"] = str(self._stage[tag.method, tag.number])
            marks["data-line"] = str(max(tag.line, 1))
            if is_shading(shape) or tag.ring or shape.pen.layer == "caption":
                marks["data-plain"] = ""
            if tag.guide in self._link:
                marks["data-guide"] = self._link[tag.guide]
        if tag.link and not _is_annotation(shape):
            marks["data-link"] = self._link[tag.link]
        return marks

    def attributes(self, stage: Stage, name: str) -> str:
        return (
            f'data-name="{plain(name)}" data-working="{" ".join(map(str, stage.working))}" '
            f'data-beside="{" ".join(map(str, stage.beside))}"'
        )

    def steps(self, stages: Sequence[Stage]) -> Iterator[str]:
        staged = zip(self._document.steps, stages, strict=True)
        for (method, named), steps in groupby(staged, lambda pair: (pair[0].method, pair[0].heading)):
            heading = named or method.capitalize()
            yield f"<section><h2>{plain(heading)}</h2><ol>"
            for step, stage in steps:
                attributes = self.attributes(stage, f"{heading}, step {step.number}")
                sentence = markup(step.runs, self._font)
                yield f'<li class="stage" value="{step.number}" {attributes}>{sentence}</li>'
            yield "</ol></section>"

    def results(self) -> str:
        document = self._document
        parts = ["<p>The drawing is finished.</p>"]
        if document.results:
            parts = [self._passage(Passage("", document.results[1:], document.results[0]))]
        for heading, passages in groupby(document.passages, lambda passage: passage.heading):
            parts += [f"<h3>{plain(heading)}</h3>" if heading else "", *map(self._passage, passages)]
        return "".join([*parts, *(f'<p class="notice">{plain(notice)}</p>' for notice in document.notices)])

    def _passage(self, passage: Passage) -> str:
        columns = max(map(len, (passage.heads, *passage.rows)))
        if columns == 1:
            return "".join(f"<p>{markup(cell, self._font)}</p>" for (cell,) in passage.rows)

        def row(cells: Cells, start: str, end: str) -> str:
            return f"<tr>{''.join(f'{start}{markup(cell, self._font)}{end}' for cell in cells)}</tr>"

        rows = [row(passage.heads, '<th scope="col">', "</th>")] if passage.heads else []
        for cells in passage.rows:
            rows.append(row(cells, "<td>" if cells[1:] else f'<td colspan="{columns}">', "</td>"))
        return f'<div class="table"><table>{"".join(rows)}</table></div>'
