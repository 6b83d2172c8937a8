"""How every method's steps begin: by drawing the linkage."""

from __future__ import annotations

from dataclasses import replace

from kinedraft.board.facts import Fact, Name, listed, phrase
from kinedraft.mechanism.model import GROUND
from kinedraft.sheets.questions import needs_the_instant
from kinedraft.sheets.section import Block, Section, SheetContext, Steps
from kinedraft.sheets.text.notation import Words

_MOST_CROSSINGS = 4


def with_opening(context: SheetContext, method: str, section: Section) -> Section:
    def opened(block: Block) -> Block:
        if isinstance(block, Steps) and block.method == method:
            return replace(block, opening=block.opening or _opening(context, method))
        return block

    return replace(section, side=list(map(opened, section.side)), text=list(map(opened, section.text)))


def _opening(context: SheetContext, method: str) -> Words:
    """The space diagram's steps in brief, unless they are given in full."""
    if "space" in context.methods:
        return context.spell.rich("First draw the linkage as for the space diagram, to this figure's scale.")
    space = context.solved.space
    if not space.mechanism.has_sizes:
        return context.spell.rich("First sketch the chain. The count does not depend on its sizes.")
    if method == "extremes":
        guided = any(slider.guide == GROUND for slider in space.mechanism.sliders.values())
        return context.spell.rich(
            f"First mark the fixed pivots{' and guides' * guided} to scale, from the data."
        )
    where = (
        "" if space.mechanism.has_instant and needs_the_instant(context) else ", in any convenient position"
    )
    sentences: list[Fact] = [f"First draw the linkage to scale from the data{where}."]
    crossings: list[Fact] = [
        phrase("{} where {}, {}", Name(branch.point), branch.curves, branch.where)
        for branch in space.branches
        if branch.curves
    ]
    if space.traced:
        sentences.append("Fit the links that no arcs fix by trial, on tracing paper.")
    elif len(crossings) > _MOST_CROSSINGS:
        points: list[Fact] = [Name(branch.point) for branch in space.branches if branch.curves]
        sentences.append(phrase("Find {} in turn by arcs, on the sides shown.", listed(points)))
    elif crossings:
        sentences.append(phrase(f"Mark {'; then '.join(['{}'] * len(crossings))}.", *crossings))
    return context.spell.sentences(sentences)
