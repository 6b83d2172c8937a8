"""The sheets beside the canvas, and the files to download: the same that the commands write."""

from __future__ import annotations

import base64
import io
import tempfile
import zipfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from kinedraft.editor.sketch import Manuscript
from kinedraft.errors import InputError
from kinedraft.export.png import DEFAULT_DPI
from kinedraft.export.save import contents, ending_of, to_bytes
from kinedraft.problem.reader import load
from kinedraft.sheets.document import solution_document
from kinedraft.sheets.printouts import printouts
from kinedraft.solution.solved import solve


def sheets(manuscript: Manuscript) -> dict[str, Any]:
    solved = solve(manuscript.problem())
    document = solution_document(solved)
    return {
        "pages": [to_bytes(document, ".svg", page).decode() for page in range(len(document.pages))],
        "notices": list(dict.fromkeys([*solved.notices, *document.notices])),
    }


def download(manuscript: Manuscript, what: str, ending: str) -> dict[str, Any]:
    """`what` is "solution", "question" or "figures"."""
    path = Path(f"{manuscript.path.stem}{'-question' if what == 'question' else ''}{ending}")
    if ending_of(path) == ".html" and what == "figures":
        raise InputError("a web page holds all the diagrams together.", "Choose another format for figures.")
    documents = printouts(solve(manuscript.problem()), question=what == "question", figure=what == "figures")
    files = {
        str(file): b"".join(data)
        for part, document in documents.items()
        for file, data in contents(document, path.with_stem(path.stem + part), DEFAULT_DPI).items()
    }
    notices = [notice for document in documents.values() for notice in document.notices]
    return _packed(files, f"{manuscript.path.stem}-{what}-{ending[1:]}", notices)


def exam(manuscript: Manuscript, variants: int, seed: int) -> dict[str, Any]:
    from kinedraft.course.exam import ExamOptions, write_exam

    name = f"{manuscript.path.stem}-exam"
    with tempfile.TemporaryDirectory() as scratch:
        made = write_exam([manuscript.problem()], Path(scratch, name), ExamOptions(variants, seed, jobs=1))
        paths = [path for path in sorted(Path(scratch).rglob("*")) if path.is_file()]
        files = {path.relative_to(scratch).as_posix(): path.read_bytes() for path in paths}
    return _packed(files, name, [*_failures(made.failed), *made.notices])


def handout(
    manuscript: Manuscript, title: str, others: list[str], questions_first: bool, stages: bool
) -> dict[str, Any]:
    """This problem, then `others` from its folder."""
    from kinedraft.course.handout import make_handout

    problems = [manuscript.problem(), *(load(manuscript.path.with_name(Path(name).name)) for name in others)]
    made = make_handout(problems, " ".join(title.split()), "", questions_first, stages)
    files = {f"{manuscript.path.stem}-handout.pdf": to_bytes(made.document, ".pdf")}
    return _packed(files, "", [*_failures(made.failed), *made.document.notices])


def _failures(failed: list[str]) -> list[str]:
    return [f"DO NOT USE. A check failed for {', '.join(failed)}."] if failed else []


def _packed(files: Mapping[str, bytes], archive: str, notices: Iterable[str]) -> dict[str, Any]:
    """One file as it is, or several in a ZIP archive."""
    name, data = next(iter(files.items()))
    if len(files) > 1:
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as zipped:
            for each, content in files.items():
                zipped.writestr(each, content)
        name, data = f"{archive}.zip", stream.getvalue()
    return {"name": name, "data": base64.b64encode(data).decode(), "notices": list(dict.fromkeys(notices))}
