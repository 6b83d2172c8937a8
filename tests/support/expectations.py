"""Problem files that say, in `# expect` comments, what must come of them.

# expect links.DC.omega = 6.37          a path in `solve --json`, to a relative 1e-5, or 1e-7 of zero
# expect links.DC.alpha = 0 within 1e-4
# expect says WORDS                     some notice has these words
# expect never WORDS                    no notice has them
# expect or a refusal                   exit 2, with a message, will do as well
"""

import json
import re

import pytest

from support.command import kinedraft

_VALUE = re.compile(r"(\S+) = (\S+)(?: within (\S+))?")
_REFUSAL = "or a refusal"


def assert_expectations(path, folder):
    """The file solves with exit 0, meets its comments, and draws into the folder with exit 0."""
    expected = re.findall(r"^# expect (.+?)\s*$", path.read_text(encoding="utf-8"), re.MULTILINE)
    assert expected, f"{path.name} expects nothing"
    solved = kinedraft("solve", path, "--json")
    if solved.status == 2 and _REFUSAL in expected:
        assert path.name in solved.err
        return
    assert solved.status == 0, solved.err or _disagreements(json.loads(solved.out))
    for line in expected:
        _assert_met(line, json.loads(solved.out))
    drawn = kinedraft("draw", path, "-o", folder / f"{path.stem}.pdf")
    assert drawn.status == 0, drawn.err


def _disagreements(data):
    return [check for check in data["checks"] if not check["ok"]]


def _assert_met(line, data):
    verb, _, words = line.partition(" ")
    if verb in ("says", "never"):
        said = any(words in notice for notice in data["notices"])
        assert said == (verb == "says"), f"{line}: {data['notices']}"
    elif line != _REFUSAL:
        match = _VALUE.fullmatch(line)
        assert match, f"{line} is not an expectation"
        found, value = data, float(match[2])
        for key in match[1].split("."):
            found = found[int(key) if isinstance(found, list) else key]
        allowed = float(match[3]) if match[3] else abs(value) * 1e-5 or 1e-7
        assert found == pytest.approx(value, rel=0, abs=allowed), f"{line}: found {found}"
