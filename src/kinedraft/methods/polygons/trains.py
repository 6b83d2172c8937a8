"""An epicyclic train's angular accelerations, from the speed ratios that its velocity diagram gives.

The ratios never change, so the acceleration diagram needs no images of the points of contact.
"""

from __future__ import annotations

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount
from kinedraft.mechanism.model import GROUND, Disc
from kinedraft.mechanism.topology import held_apart
from kinedraft.methods.polygons.draughtsman import Draughtsman
from kinedraft.methods.polygons.net import Net


def is_epicyclic(net: Net) -> bool:
    """Whether it is only wheels and arms, with a planet, and one drive that is turning."""
    mechanism = net.space.mechanism
    arms = {
        held_apart(mechanism, c.disc, c.against) if c.rolls and isinstance(c.against, Disc) else None
        for c in mechanism.contacts
    }
    pins = sum(len(bodies) - 1 for bodies in mechanism.carriers.values())
    return (
        None not in arms
        and bool(arms - {GROUND})
        and not mechanism.sliders
        and pins == len(mechanism.bodies) - 1  # the pins close no loop
        and len(mechanism.drives) == 1
        and bool(mechanism.drives[0].speed)
    )


def keep_ratios(work: Draughtsman) -> None:
    board, pencil, relative, alphas = work.board, work.pencil, work.relative, work.polygon.turning
    assert relative.velocity is not None
    omegas, driven = relative.velocity.turning, work.net.space.mechanism.drives[0].body
    steady = not board[alphas[driven]]
    if steady:
        pencil.say("The speed ratios of the train never change, so every link turns steadily.")
    else:
        pencil.begin()
        pencil.say("The speed ratios of the train never change, so each α is in the same ratio as its ω.")
    for body in [body for body in work.net.members if body not in alphas]:
        if steady:
            alphas[body] = alphas[driven]
            continue
        ratio = board.do(use.QUOTIENT, omegas[body], omegas[driven])
        alphas[body] = board.do(use.PRODUCT, alphas[driven], ratio)
        pencil.say(
            "{} = {} × {}/{} = {} × {} ÷ {} = {}.",
            *(relative.rate_symbol(link) for link in (body, driven)),
            *(relative.rate_symbol(link, "ω") for link in (body, driven)),
            Amount(alphas[driven], "angular acceleration"),
            *(Amount(omegas[link], "angular velocity") for link in (body, driven)),
            Amount(alphas[body], "angular acceleration", sense=True),
        )
