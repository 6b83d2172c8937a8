"""What else is read from the extreme positions: any point's stroke, times, mean speeds and angles."""

from __future__ import annotations

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Drawn, Fact, Name, Ref, Span, Symbol
from kinedraft.errors import NotApplicable
from kinedraft.mechanism.model import GROUND
from kinedraft.mechanism.quantity import Quantity
from kinedraft.mechanism.travel import drive_radius
from kinedraft.methods.extremes.measures import QUICK, SLOW, Extremes, slow_stroke
from kinedraft.methods.extremes.position import Position

_SUBSCRIPTS = str.maketrans("1234", "₁₂₃₄")
MEASURED = (
    *("stroke", "swing", "time_ratio", "cutting_angle", "return_angle"),
    *("cutting_time", "return_time", "cutting_speed", "return_speed"),
)
TIMES = {"cutting": Symbol("t", "c"), "return": Symbol("t", "r")}


def place_in(at: Position, point: str) -> Ref | None:
    """A point, set out on its link if the position has left it out. None if that link is left out too."""
    if at.is_fixed(point) or point in at.points:
        return at.at(point)
    board, mechanism = at.board, at.space.mechanism
    for body in (mechanism.bodies[name] for name in mechanism.carriers[point] if name in at.axes):
        start = next(p for p in body.points if p in at.points or at.is_fixed(p))
        reach = board.given(body.points[point] - body.points[start])
        at.points[point] = board.do(use.SET_OFF, at.at(start), at.axes[body.name], reach)
        board.say("Mark {} on its link, {} from {}.", at.name(point), Amount(reach, "length"), at.name(start))
        return at.points[point]
    return None


def stroke_of(ends: list[Position], point: str) -> Ref:
    """Both positions must hold the point."""
    board, (first, second) = ends[0].board, sorted(ends, key=lambda at: at.number)
    stroke = board.do(use.DISTANCE, first.at(point), second.at(point))
    board.say(
        "{} measures {}, so the stroke of {} is {}.",
        Span(first.name(point), second.name(point)),
        Drawn(stroke, first.method),
        Name(point),
        Amount(stroke, "length"),
    )
    return stroke


def untimed(record: Extremes) -> NotApplicable:
    return NotApplicable(
        "the drive cannot turn fully." if record.limits else "the output has more than two strokes."
    )


def crank_arc(record: Extremes, stroke: str) -> tuple[Symbol, Ref]:
    """The drive's turn on the "cutting" or the "return" stroke."""
    if record.timing is None:
        raise untimed(record)
    return (SLOW, record.timing.slow) if stroke == "cutting" else (QUICK, record.timing.quick)


def stroke_time(record: Extremes, stroke: str) -> Ref:
    board, mechanism = record.low.board, record.low.space.mechanism
    (symbol, arc), speed = crank_arc(record, stroke), mechanism.drives[0].speed
    if not speed:
        raise NotApplicable("the drive has no speed.", 'Give [drive] a speed, such as speed = "30 rpm".')
    omega = board.given(abs(speed) / (drive_radius(mechanism) or 1.0))
    time = board.do(use.QUOTIENT, arc, omega)
    if stroke == "cutting" and slow_stroke(mechanism) != "cutting stroke":
        board.say("The slow stroke is the cutting stroke.")
    board.say(
        f"At a steady speed the {stroke} stroke takes {{}} = {{}}/{{}} = {{}}\u00a0rad ÷ {{}} = {{}}.",
        *(TIMES[stroke], symbol, Symbol("ω"), Amount(arc, "ratio")),
        *(Amount(omega, "angular velocity"), Amount(time, "time")),
    )
    return time


def mean_speed(record: Extremes, length: Ref, time: Ref, what: Fact) -> Ref:
    board = record.low.board
    speed = board.do(use.QUOTIENT, length, time)
    words = "The {} is the stroke over its time: {} ÷ {} = {}."
    board.say(words, what, Amount(length, "length"), Amount(time, "time"), Amount(speed, "velocity"))
    return speed


def measured(record: Extremes, quantity: Quantity) -> Ref:
    """One of MEASURED, or the same of a named point, where the positions hold every link."""
    kind, point, ends = quantity.kind.removesuffix("_of"), quantity.of, [record.low, record.high]
    stroke, _, what = kind.partition("_")
    if what == "ratio":
        if record.timing is None:
            raise untimed(record)
        return record.timing.ratio
    if what in ("angle", "time"):
        return crank_arc(record, stroke)[1] if what == "angle" else stroke_time(record, stroke)
    if point and all(place_in(at, point) is not None for at in ends):
        length = stroke_of(ends, point)
    elif point or (kind == "swing") != (record.output.slider is None):
        remedy = (
            "Give its stroke."
            if record.output.slider
            else "Give its swing, or the stroke of a point: stroke_C."
        )
        raise NotApplicable(f"the output {record.output.body} has no {quantity.name}.", remedy)
    else:
        length = record.travel
    return mean_speed(record, length, stroke_time(record, stroke), "") if what else length


def read_in_position(at: Position, quantity: Quantity) -> tuple[Symbol, Ref]:
    """A link's angle from +x, or a block's place along its track."""
    board, mechanism = at.board, at.space.mechanism
    if quantity.kind == "s_at":
        slider = mechanism.sliders[quantity.of or ""]
        symbol = Symbol("s", at.name(slider.pin))
        if slider.name in at.travels:
            return symbol, at.travels[slider.name]
        origin = next(slide.origin for slide in at.space.chain.slides if slide.name == slider.name)
        start, pin = (place_in(at, point) for point in (origin, slider.pin))
        assert start is not None
        assert pin is not None
        return symbol, board.do(use.ALONG, start, pin, at.axes[slider.block])
    body = mechanism.bodies[quantity.body or ""]
    way = board.given(body.direction(quantity.of, quantity.other))
    line = board.do(use.SIGHT, board.given(0j), at.axes[body.name], way)
    symbol = Symbol("θ", f"{at.space.chain.numbers[body.name]},{at.number}")
    if quantity.of and quantity.other:
        symbol = Symbol("θ", quantity.of + quantity.other + str(at.number).translate(_SUBSCRIPTS))
    return symbol, board.do(use.ANGLE, at.space.axes[GROUND], line)
