"""The reference cases: problems with exact answers from outside the project's two roads."""

import json
from pathlib import Path

FOLDER = Path(__file__).parent.parent / "cases"
CASES = sorted(path.stem for path in FOLDER.glob("*.toml"))


def case_path(name):
    return FOLDER / f"{name}.toml"


def case_text(name):
    return case_path(name).read_text(encoding="utf-8")


def exact(name):
    return json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))
