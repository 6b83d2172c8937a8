"""The corrections that errors carry, put into words and into a file's text."""

from __future__ import annotations

from kinedraft.errors import Fix
from kinedraft.problem.overrides import assign, remove, rewritten, toml_value
from kinedraft.problem.syntax import parse_toml


def apply_fix(text: str, fix: Fix) -> str:
    """The problem file's text with the correction made, and its comments kept."""
    if fix.line:
        lines = text.split("\n")
        ending = "\r" if lines[fix.line - 1].endswith("\r") else ""
        lines[fix.line - 1 : fix.line] = [f"{fix.value}{ending}"] if fix.value else []
        return "\n".join(lines)
    data, text = parse_toml(text)
    changes: list[tuple[str, object]] = [(fix.drop, None)] if fix.drop else []
    changes += [] if fix.value is None else [(fix.key, fix.value)]
    for key, value in changes:
        remove(data, key) if value is None else assign(data, key, value)
    return rewritten(text, data, changes)


def fix_label(fix: Fix) -> str:
    """A few words for a button that makes the correction."""
    if fix.line:
        return str(fix.value or f"Delete line {fix.line}")
    return f"Remove {fix.drop}" if fix.value is None else f"{fix.key} = {toml_value(fix.value)}"
