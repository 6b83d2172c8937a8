"""The slotted lever, which touches the crank's circle at each end of its swing, and Whitworth's."""

from __future__ import annotations

import math

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Name, Ref, Span, phrase, sized
from kinedraft.board.marks import Dot, Outline, RightAngle, Ruled, Swung
from kinedraft.methods.synthesis.layout import LEAD, METHOD, Extent, Layout, MarkedAngle

_SIDES = (1, -1)
_STRAIGHT = 1e-9
_HALF_RETURN = use.reckoning("half the return angle", lambda lead: (math.pi - lead) / 2)


def slotted_lever(layout: Layout) -> None:
    board, design, linkage = layout.board, layout.design, layout.design.linkage
    layout.begin()
    pivot, axis = layout.pivot, _ = layout.base()
    if design.timing or design.swing:
        limbs, swing = _limbs_from_the_swing(layout, pivot, axis)
    else:
        limbs, swing = _limbs_from_the_stroke(layout, pivot, axis)
    layout.begin()
    if "frame" in design.sought:
        crank, words = layout.known("crank")
        beside = board.do(use.SET_OFF, pivot, limbs[0], board.do(use.PRODUCT, crank, board.given(-1j)))
        parallel = board.do(use.PARALLEL, beside, limbs[0])
        centre = board.do(use.MEET, parallel, axis)
        board.say(
            "Draw a parallel to one of them at the distance {}. It cuts the line of centres at {}.",
            *(words, Name(linkage.centre)),
        )
        board.mark(Ruled(parallel, (centre,)))
    else:
        frame, words = layout.known("frame")
        centre = board.do(use.LAY_OFF, axis, frame)
        board.say("Along the line of centres lay off {}.", words)
    layout.centre, layout.pins = centre, [board.do(use.FOOT, centre, limb) for limb in limbs]
    words = "From {} drop a perpendicular to each position of the lever. Their feet {} are the crank pin."
    board.say(words, Name(linkage.centre), layout.both(linkage.pin))
    board.mark(Ruled(axis, (centre,)), *(RightAngle(pin, centre, pivot) for pin in layout.pins))
    _measure_the_rest(layout, centre, pivot)
    layout.corners.append(
        MarkedAngle(pivot, layout.pins[0], layout.pins[1], phrase("{} = {}", LEAD, layout.angle(swing)))
    )
    if "arm" in design.sought:
        layout.begin()
        layout.ends = [
            board.do(use.MEET, *lines)
            for lines in zip(_half_strokes(layout, pivot, axis), limbs, strict=True)
        ]
        board.say("They cut the two positions of the lever at {}.", layout.both(linkage.end))
        board.say("Measure {}.", layout.found("arm", board.do(use.DISTANCE, pivot, layout.ends[0])))
        _mark_the_stroke(layout, axis)


def _limbs_from_the_swing(layout: Layout, pivot: Ref, axis: Ref) -> tuple[list[Ref], Ref]:
    board, design = layout.board, layout.design
    if design.timing:
        swing = layout.lead()
        board.say("The lever stops where it is square to the crank, so it swings through this same angle.")
        layout.begin()
    else:
        swing = board.given(design.swing)
        board.say(
            "The lever swings through {} = {}, and stops where it is square to the crank.",
            LEAD,
            Amount(swing, "angle"),
        )
    halves = [layout.times(swing, side / 2) for side in _SIDES]
    board.say(
        "Mark {}, and draw the line of centres through it. On each side of that line set off {}/2 = {}: "
        "these are the extreme positions of the lever.",
        *(Name(design.linkage.pivot), LEAD, layout.angle(halves[0])),
    )
    return [board.do(use.AT_ANGLE, pivot, axis, half) for half in halves], swing


def _limbs_from_the_stroke(layout: Layout, pivot: Ref, axis: Ref) -> tuple[list[Ref], Ref]:
    board, linkage = layout.board, layout.design.linkage
    arm, words = layout.known("arm")
    arc = board.do(use.CIRCLE, pivot, arm)
    board.say(
        "Mark {}, draw the line of centres through it, and swing an arc of radius {}.",
        Name(linkage.pivot),
        words,
    )
    layout.begin()
    layout.ends = [
        board.do(use.CUT_LINE, arc, line, board.given(1)) for line in _half_strokes(layout, pivot, axis)
    ]
    words = "They cut the arc at {}. Join these to {}: they are the extreme positions of the lever."
    board.say(words, layout.both(linkage.end), Name(linkage.pivot))
    board.mark(*(Swung(arc, end) for end in layout.ends))
    _mark_the_stroke(layout, axis)
    limbs = [board.do(use.JOIN, pivot, end) for end in layout.ends]
    return limbs, board.do(use.ANGLE, *reversed(limbs))


def _half_strokes(layout: Layout, pivot: Ref, axis: Ref) -> list[Ref]:
    board = layout.board
    half = layout.times(board.given(layout.design.stroke), 0.5)
    words = (
        "The stroke is the chord between the two places of {}. "
        "On each side of the line of centres draw a parallel, at {}."
    )
    board.say(words, Name(layout.design.linkage.end), sized("half the stroke", half, METHOD))
    if abs(layout.design.linkage.bend) > _STRAIGHT:
        words = "Only its distance from {} matters here, so it is drawn on the line of the slot."
        board.say(words, Name(layout.design.linkage.pivot))
    starts = (
        board.do(use.SET_OFF, pivot, axis, board.do(use.PRODUCT, half, board.given(1j * side)))
        for side in _SIDES
    )
    return [board.do(use.PARALLEL, start, axis) for start in starts]


def _mark_the_stroke(layout: Layout, axis: Ref) -> None:
    board, (first, second) = layout.board, layout.ends
    layout.letter(layout.design.linkage.end, layout.ends)
    for end in layout.ends:
        # Only the part of each parallel that is near the lever's end.
        below = board.do(
            use.LAY_OFF,
            board.do(use.SAME_LINE, end, axis),
            board.given(-abs(board[first] - board[second]) / 4),
        )
        board.mark(Ruled(board.do(use.SAME_LINE, below, axis), (end,)))
    layout.gaps.append(
        Extent(first, second, phrase("stroke {}", Amount(board.given(layout.design.stroke), "length")))
    )


def _measure_the_rest(layout: Layout, centre: Ref, pivot: Ref) -> None:
    board = layout.board
    size, far = ("frame", pivot) if "frame" in layout.design.sought else ("crank", layout.pins[0])
    board.say("Measure {}.", layout.found(size, board.do(use.DISTANCE, centre, far)))
    layout.letter(layout.design.linkage.pin, layout.pins)


def whitworth(layout: Layout) -> None:
    """The ram stops when the lever lies along its line of stroke, which runs through the lever's pivot."""
    board, design, linkage = layout.board, layout.design, layout.design.linkage
    layout.begin()
    half = board.do(_HALF_RETURN, layout.lead())
    board.say("The ram stops whenever the lever lies along the line of stroke.")
    layout.begin()
    centre, axis = layout.centre, _ = layout.base()
    rays = [board.do(use.AT_ANGLE, centre, axis, layout.times(half, side)) for side in _SIDES]
    board.say(
        "Mark {}, and draw the line of centres through it. "
        "On each side of that line set off 90° − {}/2 = {}: "
        "these are the extreme positions of the crank.",
        *(Name(linkage.centre), LEAD, layout.angle(half)),
    )
    layout.begin()
    if "frame" in design.sought:
        crank, words = layout.known("crank")
        layout.pins = [board.do(use.LAY_OFF, ray, crank) for ray in rays]
        stroke = board.do(use.JOIN, *reversed(layout.pins))
        pivot = board.do(use.MEET, stroke, axis)
        board.say(
            "Along each lay off {}, to give {}. Join them: this is the line of stroke, "
            "and it cuts the line of centres at {}.",
            *(words, layout.both(linkage.pin), Name(linkage.pivot)),
        )
    else:
        frame, words = layout.known("frame")
        pivot = board.do(use.LAY_OFF, axis, frame)
        stroke = board.do(use.PERPENDICULAR, pivot, axis)
        layout.pins = [board.do(use.MEET, ray, stroke) for ray in rays]
        board.say(
            "Along the line of centres lay off {}. Through {} draw the line of stroke square to it, "
            "to cut them at {}.",
            *(words, Name(linkage.pivot), layout.both(linkage.pin)),
        )
    layout.pivot = pivot
    board.mark(
        Ruled(axis, (pivot,)),
        RightAngle(pivot, centre, layout.pins[0]),
        Outline(tuple(layout.pins), "construction"),
    )
    _measure_the_rest(layout, centre, pivot)
    layout.corners.append(MarkedAngle(centre, layout.pins[0], pivot, layout.angle(half)))
    if "arm" in design.sought:
        layout.begin()
        ahead = 1 if abs(linkage.bend) < math.pi / 2 else -1  # the arm may be the lever's tail
        given, line = board.given(design.stroke), board.do(use.SAME_LINE, pivot, stroke)
        layout.ends = [board.do(use.LAY_OFF, line, layout.times(given, side * ahead / 2)) for side in _SIDES]
        board.say(
            "{} moves as far as the ram does. Along the line of stroke lay off {}, half on each side of {}.",
            Name(linkage.end),
            sized(Span(Name(linkage.end, on=1), Name(linkage.end, on=2)), given, METHOD),
            Name(linkage.pivot),
        )
        board.say("So {}.", layout.found("arm", board.do(use.DISTANCE, pivot, layout.ends[0])))
        board.mark(*(Dot(end, layout.name(linkage.end, index)) for index, end in enumerate(layout.ends)))
        layout.gaps.append(
            Extent(layout.ends[0], layout.ends[1], phrase("stroke {}", Amount(given, "length")))
        )
