"""Each diagram alone on a page cropped to its ink, for a document or a slide of the user's own."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from kinedraft.errors import InputError
from kinedraft.page.bounds import bounds
from kinedraft.page.document import Document, Page
from kinedraft.sheets.details import Details
from kinedraft.sheets.document import chosen_scales, document_of, drawn_methods, sections
from kinedraft.sheets.layout.panels import longer_side, render
from kinedraft.sheets.question_sheet import given_diagram
from kinedraft.sheets.section import Diagram, SheetContext, with_sequels
from kinedraft.solution.solved import Solved

_BORDER = 1.0  # millimetres round the ink
_LARGEST = 1200.0  # about the long side of A0
_COLUMN = 120.0  # the width of a lesser figure that has no scale on the sheet


def figure_documents(solved: Solved, question: bool = False, to_scale: bool = True) -> dict[str, Document]:
    """By name: "space", "velocity", "velocity-detail"... They have the user's scales, else the sheet's."""
    context, options = SheetContext(solved, drawn_methods(solved)), solved.problem.sheet
    # A figure has no paper, so a scale that the user gives need not fit any.
    free = replace(options, space_scale=None, velocity_scale=None, acceleration_scale=None)
    usual = chosen_scales(solved, context.methods, free)
    found = [given_diagram(context, to_scale)] if question else list(_diagrams(context))
    scaled, enlarged = [], set[str]()
    for diagram in found:
        scale = diagram.scale or (usual.get(diagram.view) if diagram.to_scale else None)
        context.scales |= {diagram.view: scale} if scale else {}
        details = list(diagram.details(scale)) if diagram.details and scale else []
        if isinstance(diagram.details, Details) and scale:
            details += diagram.details.spares(scale)
            enlarged |= {detail.view for detail in details}
        scaled += [(diagram, scale), *((detail, detail.scale) for detail in details)]
    views, seen, documents = Counter(diagram.view for diagram, _ in scaled), Counter[str](), {}
    for diagram, scale in scaled:
        seen[diagram.view] += 1
        alone = views[diagram.view] == 1
        # The user writes the caption, unless it is what tells one figure from the next.
        bare = replace(diagram, title="") if alone and diagram.view in context.methods else diagram
        name = diagram.view if alone else f"{diagram.view}-{seen[diagram.view]}"
        documents[name] = document_of(context, [_cropped(context, bare, scale)])
        if diagram.view in enlarged:
            # How many there are depends on the scale, so a script can rely on the name without a number.
            documents.setdefault(diagram.view, documents[name])
    return documents


def _diagrams(context: SheetContext) -> Iterator[Diagram]:
    for section in with_sequels(sections(context)):
        yield from section.figures or section.diagrams
        yield from (block for block in (*section.side, *section.text) if isinstance(block, Diagram))


def _cropped(context: SheetContext, diagram: Diagram, scale: float | None) -> Page:
    if scale and (side := longer_side(diagram) / scale) > _LARGEST:
        raise InputError(
            f"at this scale the {diagram.view} diagram would be {side / 1000:.3g} m across.",
            f"Choose a scale that keeps it within {_LARGEST / 1000:g} m, or leave the scale out.",
            key=diagram.key,
            file=context.solved.problem.source,
        )
    group = render(context, diagram, scale, None if scale else _COLUMN)
    box = bounds([group], context.style.font).grown(_BORDER)
    return Page(box.width, box.height, (group.moved(-complex(box.left, box.bottom)),))
