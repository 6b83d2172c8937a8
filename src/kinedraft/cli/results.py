"""Results on the terminal, each beside its analytic value."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress

from kinedraft.cli import console
from kinedraft.cli.findings import findings, unchecked_findings
from kinedraft.sheets.text.notation import Speller
from kinedraft.solution.results import Check, Outcome, Result
from kinedraft.solution.solved import Solved
from kinedraft.solution.verdict import agreements


def print_results(solved: Solved, outcomes: Sequence[Outcome[object]]) -> list[Check]:
    """Print what the problem asks for, then each method's results. Returns every check behind them."""
    asked = [solved.result(quantity) for quantity in solved.problem.find]
    checks = [
        *solved.checks_behind(solved.problem.find),
        *(check for outcome in outcomes for check in outcome.checks),
    ]
    spell, shown = Speller(solved), set()
    rows: list[Sequence[str]] = [("", "measured", "analytic")]
    groups = [(outcome.method, outcome.results, findings(spell, outcome)) for outcome in outcomes]
    for heading, results, found in [("find", asked, []), *groups]:
        fresh = [result for result in results if (result.name, result.check.method) not in shown]
        shown |= {(result.name, result.check.method) for result in fresh}
        if fresh or found:
            rows += [(heading.capitalize(),), *(_row(spell, result) for result in fresh)]
            rows += [(f"  {label}: {words}",) for label, words in found]
    console.say(solved.problem.title or solved.problem.source)
    if rows[1:]:
        console.say(console.table(rows, indent="  "))
    if all(check.ok for check in checks):
        sentences = agreements(checks)
        for words, methods in sentences.items():
            console.say(f"{words} ({', '.join(methods)})" if len(sentences) > 1 else words)
    if unchecked := [found for outcome in outcomes for found in unchecked_findings(spell, outcome)]:
        console.say("From the equations alone")
        console.say("\n".join(f"  {label}: {words}" for label, words in unchecked))
    return checks


def _row(spell: Speller, result: Result) -> list[str]:
    check = result.check
    size = 0.0 if result.zero and check.ok else spell.size(result, check.analytic)
    row = [result.name, spell.value(result), spell.units.number(size, result.dimension)]
    if result.dimension in ("ratio", "count") and check.ok and _is_whole(check.measured.real):
        row[1:] = [str(round(check.measured.real))] * 2
    if not check.ok:
        return [*row, "DISAGREES"]
    if result.remark is not None:
        # A remark that quotes a length on paper belongs to the sheet alone.
        with suppress(LookupError):
            row.append(spell.plain(result.remark))
    return row


def _is_whole(number: float) -> bool:
    return math.isfinite(number) and math.isclose(number, round(number), abs_tol=1e-9)


def exit_if_failed(failed: Iterable[str]) -> None:
    """End with status 1 if the drawing and the equations disagree about any of these quantities."""
    if names := ", ".join(dict.fromkeys(failed)):
        console.complain(f"check failed: the drawing disagrees with the analytic solution for {names}.")
        raise SystemExit(1)
