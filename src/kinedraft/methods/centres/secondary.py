"""The centres that have to be constructed: where two lines meet, or from a polygon where none do.

On the board a centre at infinity is a Line that points at it, so the line to it is ruled with the set
square, as a draughtsman would.
"""

from __future__ import annotations

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Fact, Name, Ref, Symbol, phrase
from kinedraft.board.geometry import Line, cross, unit
from kinedraft.methods.centres.primary import common_normals
from kinedraft.methods.centres.records import (
    Aim,
    Centre,
    Centres,
    KennedyLine,
    Pair,
    between,
    centre_symbol,
    pair_of,
)
from kinedraft.methods.centres.survey import NORMAL, Finding, Survey
from kinedraft.methods.coincident import image_at
from kinedraft.methods.records import Polygon, Space

_SQUARE_TO = use.Instrument("square to", "set-square", lambda p, vector: Line(p, 1j * unit(vector)))


class Finder:
    def __init__(
        self, space: Space, record: Centres, survey: Survey, polygons: tuple[Polygon, Polygon]
    ) -> None:
        self.space, self.board, self.record = space, space.board, record
        self.survey, self.polygons = survey, polygons
        self._normals = common_normals(space)
        self._found = 0

    def find(self, finding: Finding, written: bool) -> None:
        board, pair = self.board, finding.pair
        if written:
            board.begin("centres")
        step = board.instructions[-1].number
        if finding.kind == "undefined":
            self.record.centres[pair] = Centre(pair, "undefined", None, step=step)
            words = "Links {} and {} move as one, so {} is undefined: every point is common to them."
            if written:
                board.say(words, *map(str, pair), centre_symbol(pair))
            return
        infinite = self.survey.place(pair) is None
        if finding.kind == "kennedy":
            loci = tuple(self._locus(pair, third) for third in finding.via)
            lines = [locus.line for locus in loci if locus.line is not None]
            ref = lines[0] if infinite else board.do(use.MEET, *lines)
        else:
            ref, loci = self._from_polygon(finding, infinite, written)
        self._found += 1
        centre = Centre(pair, finding.kind, ref, infinite, "", loci, self._found, step)
        if written and finding.kind == "kennedy":
            self._say_kennedy(centre, finding.via)
        if written:
            board.say("Draw its chord dashed, and number it {}.", str(centre.order))
        self.record.centres[pair] = centre

    def _locus(self, pair: Pair, third: int) -> KennedyLine:
        if third == NORMAL:
            return self._normals[pair]
        ends = tuple(sorted(pair_of(link, third) for link in pair))
        near, far = sorted((self.record.centres[end] for end in ends), key=self._remoteness)
        assert near.ref is not None and far.ref is not None
        if near.infinite:
            return KennedyLine(None, ends)
        return KennedyLine(self.board.do(use.PARALLEL if far.infinite else use.JOIN, near.ref, far.ref), ends)

    def _remoteness(self, centre: Centre) -> float:
        """A line is held by its nearer end, where rounding is least."""
        return float("inf") if centre.infinite else abs(self.survey.place(centre.pair) or 0)

    def _say_kennedy(self, centre: Centre, via: tuple[int, ...]) -> None:
        board, symbol, (first, second) = self.board, centre.symbol, centre.pair
        triangles = ["–".join(map(str, sorted((first, second, third)))) for third in via if third != NORMAL]
        lines = [between(*locus.centres) for locus in centre.loci if locus.centres]
        if NORMAL in via:
            board.say(
                "Links {} and {} slip at their contact, so {} lies on the common normal. Its chord closes "
                "the triangle {}, so by Kennedy's theorem it also lies on the line {}.",
                str(first),
                str(second),
                symbol,
                *triangles,
                *lines,
            )
        else:
            board.say(
                "The chord {} closes the triangles {} and {}, so by Kennedy's theorem {} lies on the line {} "
                "and on the line {}.",
                f"{first}–{second}",
                *triangles,
                symbol,
                *lines,
            )
        for locus in centre.loci:
            self._say_ruling(locus)
        if not (centre.infinite or self.survey.is_far(centre.pair)):
            for locus in centre.loci:
                self._say_far_ruling(locus)
        if any(locus.line is None for locus in centre.loci):
            board.say("So {} is at infinity too, along the other line.", symbol)
        elif centre.infinite:
            board.say("The two lines are parallel, so {} is at infinity along them.", symbol)
        elif twin := self._twin(centre):
            board.say("The two lines meet at {}, which coincides with {}.", symbol, twin.symbol)
        else:
            board.say("The two lines meet at {}.", symbol)

    def _say_ruling(self, locus: KennedyLine) -> None:
        ends = sorted((self.record.centres[end] for end in locus.centres), key=lambda end: end.infinite)
        if locus.line is None:
            self.board.say("{} and {} are both at infinity.", *(end.symbol for end in ends))
        elif ends and ends[1].infinite:
            near, far = ends
            way: Fact = phrase("parallel to the lines that gave {}", far.symbol)
            if far.primary:
                way = phrase("perpendicular to the slide at {}", Name(far.joint))
            self.board.say("{} is at infinity, so the line through {} is {}.", far.symbol, near.symbol, way)

    def _say_far_ruling(self, locus: KennedyLine) -> None:
        """Similar triangles with parallel sides are in perspective from the far centre."""
        ends = sorted((self.record.centres[end] for end in locus.centres), key=self._remoteness)
        far = [end for end in ends if self.survey.is_far(end.pair)]
        if not far:
            return
        board, near, symbol = self.board, ends[0].symbol, far[0].symbol
        lines = [between(*each.centres) for each in far[0].loci if each.centres]
        assert locus.line is not None
        ruled = [board[each.line].direction for each in far[0].loci if each.line is not None]
        if any(abs(cross(way, board[locus.line].direction)) < 1e-9 for way in ruled):
            board.say("The line {} is one of those that gave {}.", between(*locus.centres), symbol)
        elif far[0] is ends[0] or len(lines) < 2:
            words = "If {} is off your paper, find the line {} on a copy at a smaller scale, and transfer it."
            board.say(words, symbol, between(*locus.centres))
        elif self.record.aim:
            words = (
                "If {} is off your paper, aim at it from {} with two triangles on {} and {}, as in step {}."
            )
            board.say(words, symbol, near, *lines, str(self.record.aim.step))
        else:
            self.record.aim = Aim(ends[0].pair, far[0].pair, tuple(lines), board.instructions[-1].number)
            board.say(
                "If {} is off your paper, aim at it as follows. Draw any triangle with one corner at {}, one "
                "on the line {} and one on the line {}. Draw a second triangle with its sides parallel to "
                "those of the first, and with its matching corners on the same two lines. The line from {} "
                "through its third corner passes through {}.",
                *(symbol, near, lines[0], lines[1], near, symbol),
            )

    def _twin(self, centre: Centre) -> Centre | None:
        assert centre.ref is not None
        at, tolerance = self.board[centre.ref], 1e-9 * self.space.mechanism.size
        drawn = (other for other in self.record.centres.values() if other.step and not other.infinite)
        return next(
            (c for c in drawn if c.ref is not None and abs(self.board[c.ref] - at) <= tolerance), None
        )

    def _from_polygon(
        self, finding: Finding, infinite: bool, written: bool
    ) -> tuple[Ref, tuple[KennedyLine, ...]]:
        """The centre is square to the links' relative motion at any point, at that over their relative ω."""
        space, board = self.space, self.board
        polygons = self.polygons[: 1 + (finding.kind == "acceleration")]
        polygon = polygons[-1]
        bodies = [self.record.bodies[link - 1] for link in finding.pair]
        start, key = space.imaged_point(bodies[1])
        point = key.partition("@")[0]
        images = [image_at(space, body, start, *polygons) for body in bodies]
        parting = board.do(use.VECTOR, *images, view=polygon.view)
        turning = board.do(use.DIFFERENCE, *(polygon.turning[body] for body in bodies[::-1]))
        ref, reach = start, None
        loci: tuple[KennedyLine, ...] = ()
        if infinite or abs(board[parting]) > 1e-13 * abs(board[turning]) * space.mechanism.size:
            ref = board.do(_SQUARE_TO, start, parting)
            loci = (KennedyLine(ref, (), start, point),)
        if loci and not infinite:
            reach = board.do(use.QUOTIENT, board.do(use.MAGNITUDE, parting), turning)
            ref = board.do(use.LAY_OFF, ref, reach)
        if written:
            self._say_borrowed(finding, point, infinite, reach)
        return ref, loci

    def _say_borrowed(self, finding: Finding, point: str, infinite: bool, reach: Ref | None) -> None:
        board, (first, second), symbol = self.board, finding.pair, centre_symbol(finding.pair)
        board.say("Kennedy's theorem stalls here: no chord closes two triangles whose lines cross.")
        letter, rate = ("v", "ω") if finding.kind == "velocity" else ("a", "α")
        if finding.kind == "velocity":
            board.say("Take {} from the velocity polygon, which may be drawn for any speed.", symbol)
        else:
            words = "Links {} and {} are at rest on each other, so take the limiting position of {} from the "
            board.say(words + "acceleration polygon.", str(first), str(second), symbol)
        motion = Symbol(letter, Name(point), None if first == 1 else Name(point, on=first))
        turning: Fact = Symbol(rate, str(second))
        if first != 1:
            turning = phrase("({} − {})", turning, Symbol(rate, str(first)))
        if infinite:
            board.say("There {} is zero, so {} is at infinity, perpendicular to {}.", turning, symbol, motion)
        elif reach is None:
            board.say("There {} is zero, so {} is at {}.", motion, symbol, Name(point))
        else:
            words = "It lies on the line through {} perpendicular to {}, at {}/{} = {} from {}."
            board.say(words, Name(point), motion, motion, turning, Amount(reach, "length"), Name(point))
