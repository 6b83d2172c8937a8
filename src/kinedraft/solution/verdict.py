"""What a set of checks allows a page or the terminal to say."""

from __future__ import annotations

from collections.abc import Sequence

from kinedraft.solution.results import Check


def failed(checks: Sequence[Check]) -> list[str]:
    """The quantities that disagree."""
    return list(dict.fromkeys(check.quantity for check in checks if not check.ok))


def agreements(checks: Sequence[Check]) -> dict[str, list[str]]:
    """For checks that have all passed: a sentence for each basis, with the methods that it covers."""
    sentences: dict[str, list[str]] = {}
    fewest = min((check.positions for check in checks if check.positions), default=0)
    for check in checks:
        if check.agreement:
            words = check.agreement
        elif check.basis == "constructed":
            words = "Constructed and checked: each measured value agrees with the analytic solution."
        elif check.basis == "searched":
            words = "Found by search, and confirmed by construction."
        elif check.positions:
            words = f"The curves are computed, and checked at {fewest} constructed positions."
        else:
            words = "Computed, and checked against the construction."
        methods = sentences.setdefault(words, [])
        if check.method not in methods:
            methods.append(check.method)
    return sentences
