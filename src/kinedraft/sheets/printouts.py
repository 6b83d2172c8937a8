"""The documents that one problem can be printed as. Each kind's code is loaded only when it is asked for."""

from __future__ import annotations

from kinedraft.page.document import Document
from kinedraft.solution.solved import Solved


def printouts(
    solved: Solved,
    *,
    question: bool = False,
    to_scale: bool = True,
    figure: bool = False,
    overlay: bool = False,
) -> dict[str, Document]:
    """Each by what it adds to the name of its file."""
    if figure:
        from kinedraft.sheets.figures import figure_documents

        return {f"-{name}": each for name, each in figure_documents(solved, question, to_scale).items()}
    if question:
        from kinedraft.sheets.question_sheet import question_document

        return {"": question_document(solved, to_scale)}
    if overlay:
        from kinedraft.sheets.overlay import overlay_document

        return {"": overlay_document(solved)}
    from kinedraft.sheets.document import solution_document

    return {"": solution_document(solved)}
