"""Rules for the source as a whole."""

import ast
import subprocess
import sys
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import grimp

import kinedraft
from kinedraft.sheets.catalogue import SHEETS
from kinedraft.solution.catalogue import METHODS


def test_no_modules_import_each_other_even_for_types_or_inside_a_function():
    graph = grimp.build_graph("kinedraft", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    # The package's front page names the API, and is itself imported only for the version.
    imports["kinedraft"] = set()
    assert len(list(TopologicalSorter(imports).static_order())) == len(imports)


def test_no_two_classes_share_a_name():
    trees = (ast.parse(path.read_bytes()) for path in Path(kinedraft.__file__).parent.rglob("*.py"))
    names = Counter(node.name for tree in trees for node in tree.body if isinstance(node, ast.ClassDef))
    # The public Problem is a read-only face of the internal one.
    assert [name for name, count in names.items() if count > 1] == ["Problem"]


def test_every_method_has_its_sheet():
    assert [sheet.method for sheet in SHEETS.values()] == list(METHODS.values())


def test_reading_a_problem_loads_no_method_and_no_numpy():
    code = "import sys; from kinedraft.problem.reader import load; load('whitworth'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert [name for name in loaded.split() if name == "numpy" or name.startswith("kinedraft.methods")] == []
