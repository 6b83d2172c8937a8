"""The sheet of the extreme positions, with a table that says what each one is."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from kinedraft.board.facts import Amount, Fact, Symbol, phrase
from kinedraft.mechanism.model import GROUND
from kinedraft.mechanism.travel import drive_radius
from kinedraft.methods.assembly.branches import heading
from kinedraft.methods.extremes.measures import Extremes, body_words
from kinedraft.methods.origins import track_zero
from kinedraft.sheets.methods.extremes_figure import METHOD, diagrams_apart, whole_diagram
from kinedraft.sheets.section import Block, Heading, Paragraph, Section, SheetContext, Steps, Table
from kinedraft.sheets.style import SMALL
from kinedraft.sheets.text.numbers import arrow_of, turning
from kinedraft.solution.results import Outcome, Result
from kinedraft.solution.strokes import wants_angles


def section(context: SheetContext, outcome: Outcome[Extremes]) -> Section:
    record = outcome.record
    angles = wants_angles(context.solved)
    rows = [row for row in outcome.results if angles or not row.name.startswith("mu_")]
    whole = [whole_diagram(context, record)]
    side = [
        Heading("Positions"),
        _table(record),
        Paragraph(context.spell.sentences(_key(record, rows)), size=SMALL),
        *(Paragraph(notice, size=SMALL) for notice in outcome.notices),
    ]
    diagrams, text = diagrams_apart(context, record) or whole, list[Block]([Steps(METHOD, "Steps")])
    return Section("Extreme positions", diagrams, rows, outcome.checks, side, text, figures=whole)


def _key(record: Extremes, results: Sequence[Result]) -> Iterator[Fact]:
    """Where the table's and the results' angles and places are measured from."""
    mechanism = record.low.space.mechanism
    driven, slider = mechanism.sliders.get(mechanism.drives[0].slider or ""), record.output.slider
    if driven and not drive_radius(mechanism):
        yield phrase("The drive is measured along its guide from {}.", track_zero(mechanism, driven))
    if drive_radius(mechanism) or not slider:
        yield "Angles of links are anticlockwise from the horizontal to the right."
    if slider:
        way = heading(complex(record.low.frames[slider.block].turn)) if slider.guide == GROUND else "forwards"
        words = "The distance {} is along the guide from {}, and is positive {}."
        yield phrase(words, Symbol("s"), track_zero(mechanism, slider), way)
    angle = ", and μ is the transmission angle there" * any(r.name.startswith("mu") for r in results)
    yield f"The last subscript, 1 or 2, names the position{angle}."


def _table(record: Extremes) -> Block:
    """What each numbered position is."""
    mechanism = record.low.space.mechanism
    way = record.high.frames[record.output.body].turn
    sliding = record.output.slider is not None
    if record.output.slider and record.output.slider.guide != GROUND:
        senses = ["back", "forward"]
    else:
        senses = [arrow_of(sign * way) if sliding else turning(sign) for sign in (-1, 1)]
    dimension = "angle" if drive_radius(mechanism) else "length"
    rows: list[list[Fact]] = []
    for at in record.positions:
        roles: list[Fact] = [
            phrase("{} farthest {}", body_words(mechanism, record.output.body), s)
            for end, s in zip((record.low, record.high), senses, strict=True)
            if end is at
        ]
        roles += ["drive's limit"] if any(at is limit for limit in record.limits or ()) else []
        what = phrase("; ".join(["{}"] * len(roles)), *roles)
        rows.append([str(at.number), Amount(record.stands[at.number], dimension, signed=True), what])
    driven = phrase("{} at", body_words(mechanism, mechanism.drives[0].body))
    return Table(["", driven, "where"], rows, "lrl", SMALL)
