"""The numbered chain, its links and pairs in tables, and Kutzbach's count worked out."""

from __future__ import annotations

from collections.abc import Mapping

from kinedraft.board.facts import Amount, Fact, Name, phrase
from kinedraft.mechanism.census import Census, Pairing, order_name
from kinedraft.mechanism.model import GROUND, Mechanism
from kinedraft.methods.mobility import HIGHER, LINKS, LOWER, METHOD, Mobility, signed
from kinedraft.page.bounds import around
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage.mechanism import draw_mechanism, mechanism_places
from kinedraft.sheets.methods.space import as_sketch
from kinedraft.sheets.section import Block, Diagram, Heading, Paragraph, Section, SheetContext, Steps, Table
from kinedraft.sheets.style import SMALL
from kinedraft.solution.results import Outcome

_TALLEST = 85.0
_AMPLE = 130.0  # millimetres, for a chain of few links
_KINDS = {"pin": "turning", "slide": "sliding", "roll": "rolling", "mesh": "gear", "slip": "higher"}


def section(context: SheetContext, outcome: Outcome[Mobility]) -> Section:
    solved, heading = context.solved, "Mobility"
    mechanism, frames = solved.mechanism, solved.space.frames
    record = outcome.record

    def draw(figure: Figure) -> None:
        draw_mechanism(figure, mechanism, frames, drive=False)
        for words, bodies in (("redundant", solved.freedom.redundant), ("idle freedom", solved.freedom.idle)):
            for body in bodies:
                places = [frames[body].place(point) for point in mechanism.bodies[body].points.values()]
                figure.label_line(places[0], places[-1], words, size=SMALL, colour=context.style.red)

    extent, scale = mechanism_places(mechanism, frames), context.style.options.space_scale
    most = max(50.0 + 15.0 * len(mechanism.bodies), _AMPLE)
    if record.loops and (box := around(extent)).height:
        # Grashof's law and the steps then need the lower part of the page.
        most = min(most, _TALLEST * max(box.width / box.height, 1.0))
    diagram = Diagram(METHOD, "Links and pairs", draw, extent, scale=scale, most=most, ample=0.7 * most)
    if not mechanism.has_sizes:
        diagram = as_sketch(diagram)
    side = [
        *_count(record),
        *_tables(mechanism, record.census, solved.space.chain.numbers),
        *_grashof(record),
    ]
    return Section(heading, [diagram], (), outcome.checks, side, [Steps(METHOD, "Steps")])


def _count(record: Mobility) -> list[Block]:
    census = record.census
    rows: list[list[Fact]] = [
        [phrase("links, {}", LINKS), str(len(census.orders))],
        [phrase("pairs of one freedom, {}", LOWER), str(census.lower)],
        [phrase("pairs of two freedoms, {}", HIGHER), str(census.higher)],
        ["independent loops", str(census.loops)],
        ["Kutzbach's count", signed(census.kutzbach)],
        ["true mobility", str(record.actual)],
    ]
    return [
        Heading("Mobility"),
        Table(["", "number"], rows, "lr"),
        Paragraph(record.working),
        Paragraph(record.verdict),
    ]


def _grashof(record: Mobility) -> list[Block]:
    rows: list[list[Fact]] = []
    kinds: list[Block] = []
    for loop, _, extremes, others, found in record.loops:
        rows.append([loop.name, Amount(extremes, "length"), Amount(others, "length"), str(found.grade)])
        kind = found.motion if found.grade < 3 else f"{found.type}, {found.motion}"
        held = "" if loop.bodies[0] == GROUND else phrase(", with {} held", loop.bodies[0])
        kinds.append(Paragraph(phrase("{}: {}{}.", loop.name, kind, held), size=SMALL))
    table = Table(["loop", "s + l", "p + q", "class"], rows, "lrrr", SMALL)
    return [Heading("Grashof's law"), table, *kinds] if rows else []


def _tables(mechanism: Mechanism, census: Census, numbers: Mapping[str, int]) -> list[Block]:
    links: list[list[Fact]] = [
        [str(numbers[body]), _link(mechanism, body), order_name(order)]
        for body, order in census.orders.items()
    ]
    pairs: list[list[Fact]] = [
        [
            _joint(pairing),
            ", ".join(str(numbers[body]) for body in pairing.bodies),
            _KINDS[pairing.kind],
            str(pairing.pairs),
        ]
        for pairing in sorted(census.pairings, key=lambda pairing: [numbers[body] for body in pairing.bodies])
    ]
    return [
        Heading("Links"),
        Table(["", "link", "kind"], links, "rll", SMALL),
        Heading("Joints"),
        Table(["at", "links", "pair", "counts"], pairs, "lllr", SMALL),
    ]


def _link(mechanism: Mechanism, name: str) -> Fact:
    for slider in mechanism.sliders.values():
        if slider.block == name:
            in_barrel = mechanism.bodies[slider.guide].kind == "cylinder"
            return "piston rod" if in_barrel else phrase("block at {}", Name(slider.pin))
    return "frame" if name == GROUND else name


def _joint(pairing: Pairing) -> Fact:
    return Name(pairing.name) if pairing.kind == "pin" else pairing.name
