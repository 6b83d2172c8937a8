"""The offset slider-crank and the crank-rocker, from the circle on which the two limits subtend θ.

At each limit the crank and the rod are in line, so the crank's pivot is their sum from the far limit and
their difference from the near one. One more size fixes it on the circle.
"""

from __future__ import annotations

import math

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Drawn, Fact, Name, Ref, Span, phrase, sized
from kinedraft.board.geometry import cross, dot
from kinedraft.board.marks import Dot, Outline, RightAngle, Ruled, Swung
from kinedraft.methods.assembly.branches import beside_line
from kinedraft.methods.chain import spare_letters
from kinedraft.methods.synthesis.layout import LEAD, METHOD, OFFSET, Extent, Layout, MarkedAngle

_COMPLEMENT = use.reckoning("complement", lambda angle: math.pi / 2 - angle)
_HALF_SUM = use.reckoning("half the sum", lambda first, second: (first + second) / 2)
_HALF_DIFFERENCE = use.reckoning("half the difference", lambda first, second: (first - second) / 2)


class CircleConstruction:
    """`side` is +1 for the circle on the same side of the chord as a rocker's pivot, and -1 for the other."""

    def __init__(self, layout: Layout, side: int) -> None:
        self.layout, self.board, self.linkage = layout, layout.board, layout.design.linkage
        self.side = side
        self.left = side * layout.siting.hand  # of the chord, from its near end: where the crank's pivot lies
        self.letters = spare_letters("GMEHJ", layout.taken)
        self._on_the_bisector: list[Ref] = []
        self.near, self.far = (layout.name(self.linkage.end, index) for index in (0, 1))
        self.chord_name = Span(Name(self.linkage.end, on=1), Name(self.linkage.end, on=2))

    def draw(self) -> bool:
        """False where the curves miss, or the two limits are not of one assembly."""
        layout, board = self.layout, self.board
        layout.begin()
        lead = layout.lead()
        layout.begin()
        layout.ends = self._rocker() if self.linkage.pivot else self._stroke()
        layout.letter(self.linkage.end, layout.ends)
        chord = board.do(use.JOIN, *layout.ends)
        layout.begin()
        if board[lead]:
            circle, bisector = self._circle(chord, lead)
            layout.begin()
            centre = self._on_circle(circle, bisector, chord)
            layout.arcs.append((circle, [*layout.ends, centre, *self._on_the_bisector]))
        else:
            board.say("So the crank's pivot is in line with both limits. Produce {}.", self.chord_name)
            centre = self._by_frame(chord, use.CUT_LINE, -1, "this line")
            board.mark(Ruled(chord, (centre,)))
        layout.centre = centre
        if not self._is_sound(board[centre], board[lead]):
            return False
        layout.begin()
        self._measure(centre, chord)
        if board[lead]:
            layout.corners.append(
                MarkedAngle(
                    centre, layout.ends[0], layout.ends[1], phrase("{} = {}", LEAD, layout.angle(lead))
                )
            )
        return True

    def _stroke(self) -> list[Ref]:
        board, (near, line) = self.board, self.layout.base()
        stroke = board.given(self.layout.design.stroke)
        board.say(
            "Draw the line of stroke, and on it lay off the stroke {}.",
            sized(self.chord_name, stroke, METHOD),
        )
        ends = [near, board.do(use.LAY_OFF, line, stroke)]
        self.layout.gaps.append(Extent(ends[0], ends[1], phrase("stroke {}", Amount(stroke, "length"))))
        return ends

    def _rocker(self) -> list[Ref]:
        layout, board, design, hand = self.layout, self.board, self.layout.design, self.layout.siting.hand
        pivot, line = layout.pivot, _ = layout.base()
        (arm, words), middle = layout.known("arm"), board.do(use.SIGHT, pivot, line, board.given(-1j * hand))
        board.say("Mark {}, and draw the rocker {}.", Name(self.linkage.pivot), words)
        if design.swing:
            swing = board.given(design.swing)
            limbs = (
                board.do(use.AT_ANGLE, pivot, middle, layout.times(swing, side * hand / 2))
                for side in (-1, 1)
            )
            ends = [board.do(use.LAY_OFF, limb, arm) for limb in limbs]
            board.say(
                "Draw it again turned through its swing, {}. Its ends are {}.",
                Amount(swing, "angle"),
                layout.both(self.linkage.end),
            )
            layout.corners.append(
                MarkedAngle(pivot, ends[0], ends[1], phrase("swing {}", Amount(swing, "angle")))
            )
        else:
            stroke, path = board.given(design.stroke), board.do(use.CIRCLE, pivot, arm)
            first = board.do(use.LAY_OFF, middle, arm)
            ends = [
                first,
                board.do(use.CUT_CIRCLE, path, board.do(use.CIRCLE, first, stroke), board.given(hand)),
            ]
            board.say("On the path of its end step off the chord {}.", sized(self.chord_name, stroke, METHOD))
            board.mark(Swung(path, ends[1]))
            layout.gaps.append(Extent(ends[0], ends[1], phrase("stroke {}", Amount(stroke, "length"))))
        board.mark(Outline(tuple(ends), "construction"))
        return ends

    def _circle(self, chord: Ref, lead: Ref) -> tuple[Ref, Ref]:
        layout, board, (near, far) = self.layout, self.board, self.layout.ends
        middle, angle, name = (
            board.do(use.MIDPOINT, near, far),
            board.do(_COMPLEMENT, lead),
            Name(next(self.letters)),
        )
        bisector = board.do(use.PERPENDICULAR, middle, chord)
        ray = board.do(use.AT_ANGLE, near, chord, layout.times(angle, self.left))
        centre = board.do(use.MEET, ray, bisector)
        circle = board.do(use.CIRCLE_THROUGH, centre, near)
        how = "90° − {}" if board[angle] >= 0 else "{} − 90°"
        board.say(
            f"Draw the perpendicular bisector of {{}}. At {{}} set off {how} = {{}} from {{}}, "
            f"{self._side_words(board[ray].direction, chord)}, to cut the bisector at {{}}.",
            *(self.chord_name, self.near, LEAD, layout.angle(angle), self.chord_name, name),
        )
        board.say(
            "About {} draw a circle through {}. The two limits subtend {} on it, "
            "so the crank's pivot {} lies on this circle.",
            *(name, layout.both(self.linkage.end), LEAD, Name(self.linkage.centre)),
        )
        board.mark(
            Ruled(bisector, (centre,)),
            Ruled(ray, (centre,)),
            Dot(centre, name),
            RightAngle(middle, far, centre),
        )
        layout.corners.append(MarkedAngle(near, far, centre, phrase(how, LEAD)))
        return circle, bisector

    def _side_words(self, way: complex, chord: Ref) -> str:
        """Which side of the chord a line from it goes, as that lies on the paper."""
        along = self.board[chord].direction
        out = 1j * along * cross(along, way)
        if abs(out.imag) >= abs(out.real):
            return "above it" if out.imag > 0 else "below it"
        return "on its right" if out.real > 0 else "on its left"

    def _on_circle(self, circle: Ref, bisector: Ref, chord: Ref) -> Ref:
        layout, board, sought = self.layout, self.board, self.layout.design.sought
        if "crank" not in sought or "rod" not in sought:
            return self._by_link(circle, bisector, "rod" if "crank" in sought else "crank")
        if layout.pivot is not None:
            # Of the two crossings, the one on the near limit's side. The other is its mirror image.
            return self._by_frame(
                circle, use.CUT_CIRCLE, 1 if self._is_beyond_the_pivot(circle, chord) else -1, "the circle"
            )
        offset, words = layout.known("offset")
        beside = board.do(
            use.SET_OFF, layout.ends[0], chord, board.do(use.PRODUCT, offset, board.given(1j * self.left))
        )
        parallel = board.do(use.PARALLEL, beside, chord)
        centre = board.do(use.CUT_LINE, circle, parallel, board.given(-1))
        board.say(
            "Draw a parallel to the line of stroke at the offset {}. It cuts the circle at {}.",
            words,
            Name(self.linkage.centre),
        )
        board.mark(Ruled(parallel, (centre,)))
        return centre

    def _is_beyond_the_pivot(self, circle: Ref, chord: Ref) -> bool:
        assert self.layout.pivot is not None
        return bool(
            cross(self.board[chord].direction, self.board[self.layout.pivot] - self.board[circle].centre) < 0
        )

    def _by_frame(self, locus: Ref, cut: use.Instrument, side: int, what: str) -> Ref:
        board, pivot, (frame, words) = self.board, self.layout.pivot, self.layout.known("frame")
        assert pivot is not None
        arc = board.do(use.CIRCLE, pivot, frame)
        centre = board.do(cut, arc, locus, board.given(side))
        board.say(
            f"About {{}} swing an arc of radius {{}} to cut {what} at {{}}, the crossing nearer to {{}}.",
            Name(self.linkage.pivot),
            words,
            Name(self.linkage.centre),
            self.near,
        )
        board.mark(Swung(arc, centre))
        return centre

    def _by_link(self, circle: Ref, bisector: Ref, size: str) -> Ref:
        """Twice the crank, or twice the rod, is a chord of a second circle through the two limits."""
        layout, board, (near, far) = self.layout, self.board, self.layout.ends
        sense = 1 if size == "rod" else -1
        top = board.do(use.CUT_LINE, circle, bisector, board.given(sense * self.left))
        self._on_the_bisector.append(top)
        second, twice = board.do(use.CIRCLE_THROUGH, top, near), layout.times(layout.known(size)[0], 2)
        arc = board.do(use.CIRCLE, far, twice)
        end = board.do(use.CUT_CIRCLE, arc, second, board.given(sense * self.left))
        line = board.do(use.JOIN, far, end)
        centre = board.do(use.CUT_LINE, circle, line, board.given(1))
        first, other, pivot = Name(next(self.letters)), Name(next(self.letters)), Name(self.linkage.centre)
        where = (
            "the same side of {} as {} will be"
            if size == "rod"
            else "the other side of {} from where {} will be"
        )
        board.say(
            f"The bisector cuts the circle at {{}}, on {where}. "
            f"About {{}} draw a second circle through {{}}.",
            *(first, self.chord_name, pivot, first, layout.both(self.linkage.end)),
        )
        board.say(
            "About {} swing an arc of radius {} to cut the second circle at {}, {}. "
            "The line {} cuts the first at {}.",
            *(
                self.far,
                sized(phrase("2 × {}", layout.symbol(size)), twice, METHOD),
                other,
                beside_line(board[end], Span(self.far, first), board[far], board[top]),
                Span(self.far, other),
                pivot,
            ),
        )
        board.say(
            f"Then {{}} = {{}}, so {{}} {'+' if size == 'rod' else '−'} {{}} is 2 × {{}}.",
            Span(pivot, other),
            Span(pivot, self.near),
            Span(pivot, self.far),
            Span(pivot, self.near),
            layout.symbol(size),
        )
        board.mark(
            Ruled(bisector, (top,)),
            Dot(top, first),
            Swung(arc, end),
            Dot(end, other),
            Ruled(line, (end, centre)),
        )
        layout.arcs.append((second, [near, far, end]))
        return centre

    def _is_sound(self, centre: complex, lead: float) -> bool:
        board, pivot = self.board, self.layout.pivot
        near, far = (board[end] - centre for end in self.layout.ends)
        # On the circle's other arc the limits subtend 180° − θ.
        if not abs(near) * (1 + 1e-9) < abs(far) or (lead and cross(far - near, -near) * self.left <= 0):
            return False
        if pivot is None:
            return bool(dot(far - near, near) > 0)
        return bool(cross(board[pivot] - centre, near) * cross(board[pivot] - centre, far) > 0)

    def _measure(self, centre: Ref, chord: Ref) -> None:
        layout, board, sought = self.layout, self.board, self.layout.design.sought
        near, far = (board.do(use.DISTANCE, centre, end) for end in layout.ends)
        crank, rod, pivot = layout.symbol("crank"), layout.symbol("rod"), Name(self.linkage.centre)
        to_near, to_far = Span(pivot, self.near), Span(pivot, self.far)
        board.say(
            "At the limits the crank and the rod are in line. "
            "Measure {} = {} + {} = {}{} and {} = {} − {} = {}{}.",
            *(to_far, rod, crank, Amount(far, "length"), Drawn(far, METHOD, aside=True)),
            *(to_near, rod, crank, Amount(near, "length"), Drawn(near, METHOD, aside=True)),
        )
        radius = board.do(_HALF_DIFFERENCE, far, near)
        for size, ref, how in (
            ("crank", radius, "difference"),
            ("rod", board.do(_HALF_SUM, far, near), "sum"),
        ):
            if size in sought:
                layout.sizes[size] = ref
                board.say(f"Half their {how} is {{}} = {{}}.", layout.symbol(size), Amount(ref, "length"))
        lines = [board.do(use.JOIN, centre, end) for end in layout.ends]
        layout.pins = [
            board.do(use.LAY_OFF, line, layout.times(radius, sense))
            for line, sense in zip(lines, (-1, 1), strict=True)
        ]
        layout.letter(self.linkage.pin, layout.pins)
        if layout.pivot is None:
            self._offset(centre, chord)
        elif "frame" in sought:
            board.say("Measure {}.", layout.found("frame", board.do(use.DISTANCE, centre, layout.pivot)))

    def _offset(self, centre: Ref, chord: Ref) -> None:
        layout, board = self.layout, self.board
        foot = board.do(use.FOOT, centre, chord)
        offset = board.do(use.DISTANCE, centre, foot)
        if "offset" in layout.design.sought:
            words: Fact = layout.found("offset", offset)
            board.say(
                "Drop a perpendicular from {} to the line of stroke, and measure the offset {}.",
                Name(self.linkage.centre),
                words,
            )
        board.mark(Ruled(chord, (foot, layout.ends[1])))
        layout.gaps.append(Extent(centre, foot, phrase("{} = {}", OFFSET, Amount(offset, "length"))))
