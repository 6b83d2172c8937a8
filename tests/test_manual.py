"""The README and the docs, run as a reader would: each page from the top, beside a copy of the examples."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from kinedraft.editor.folder import Folder
from kinedraft.solution.catalogue import METHODS
from support.command import kinedraft

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# What the reader is to take a block for, where later commands use it.
SAVED_AS = {("checking-answers.md", "csv"): "class.csv", ("checking-answers.md", "toml"): "answers.toml"}


def read(page):
    return page.read_text(encoding="utf-8")


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", read(page), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_and_snippets_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    printed = ""
    for language, text in blocks(page):
        if name := SAVED_AS.get((page.name, language)):
            Path(name).write_text(text, encoding="utf-8")
        elif language == "python":
            exec(compile(text, page.name, "exec"), {})
        elif language == "text":
            assert text.split() == printed.split()
        for line in text.splitlines() if language == "sh" else ():
            program, *arguments = shlex.split(line, comments=True)
            if program == "kinedraft" and arguments[0] == "edit":
                Folder(*arguments[1:] or [None])  # it would run until Ctrl-C, so only its problem is opened
            elif program == "kinedraft":
                run = kinedraft(*arguments)
                wrong = arguments[0] == "check" and re.search(r"wrong:|Commonest mistakes", run.out)
                assert run.status == bool(wrong), (line, run.err)
                printed = run.out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_pictures_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", read(page)):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", read(target), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]


def test_the_readme_shows_the_file_that_made_its_sheet():
    shown = next(text for language, text in blocks(PAGES[0]) if language == "toml")
    assert shown == read(ROOT / "examples" / "shaper.toml")


def test_every_method_has_its_entry():
    assert re.findall(r"^## `(\w+)`", read(ROOT / "docs" / "methods.md"), re.MULTILINE) == list(METHODS)
