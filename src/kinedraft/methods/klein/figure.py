"""The lines and circles of Klein's construction, which need no speed.

For crank OC and rod CP, the triangle OCM is the velocity diagram turned through a right angle, and the
quadrilateral OCQN is the acceleration diagram turned through two. Whatever the problem calls these points,
they are kept here under Klein's letters.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Fact, Name, Ref, Span, listed, phrase
from kinedraft.board.geometry import cross
from kinedraft.board.marks import Dot, Outline, RightAngle, Ruled, Swung
from kinedraft.errors import NotApplicable
from kinedraft.mechanism.recognise import SliderCrank
from kinedraft.methods.chain import spare_letters
from kinedraft.methods.records import Space

LENGTHS = ("OM", "CM", "CQ", "QN", "NO")

_SAME = 1e-11  # of the rod's length


class Lettered(NamedTuple):
    at: Ref
    name: Name


@dataclass
class KleinFigure:
    engine: SliderCrank
    stroke: Ref  # the Line through O along the stroke
    rod: Ref  # the Line from C towards P
    points: dict[str, Lettered]  # under Klein's letters: O, C, P, M, Q, N, and K, L where they exist
    lengths: dict[str, Ref] = field(default_factory=dict)  # LENGTHS, each as a vector from first to second
    carried: dict[str, tuple[Lettered, Lettered]] = field(default_factory=dict)  # rod points, on CM and CN
    sides: dict[str, str] = field(default_factory=dict)  # for each, which of the two are drawn: M, N or both
    middle: Name | None = None  # of the rod, if it is bisected
    triangle_step: int = 0
    quadrilateral_step: int = 0

    def span(self, letters: str) -> Span:
        return Span(self.points[letters[0]].name, self.points[letters[1]].name)

    def named(self, letters: str) -> Fact:
        return phrase("{}" * len(letters), *(self.points[letter].name for letter in letters))


class KleinConstruction:
    def __init__(self, space: Space, engine: SliderCrank) -> None:
        self.space, self.board = space, space.board
        own = {"O": engine.crank.start, "C": engine.crank.end, "P": engine.rod.end}
        points = {letter: Lettered(space.points[name], Name(name)) for letter, name in own.items()}
        taken = set(space.chain.letters)
        spare = spare_letters("RSTUVWXYZHJ", taken)
        self._names = {letter: Name(next(spare) if letter in taken else letter) for letter in "MNQKL"}
        self._middle = Name(
            next(spare_letters("DEFH", {*taken, *(name.point for name in self._names.values())}))
        )
        shape = space.mechanism.bodies[engine.rod.body].points
        middle = (shape[engine.rod.start] + shape[engine.rod.end]) / 2
        for point, at in shape.items():
            if abs(at - middle) <= _SAME * engine.rod.length:
                self._middle = Name(point)
        self._taken = taken
        track = space.axes[engine.slider.block]
        rod = self.board[points["P"].at] - self.board[points["C"].at]
        if abs(cross(1j * self.board[track].direction, rod)) <= 1e-6 * engine.rod.length:
            raise NotApplicable(
                "the rod is square to the stroke, so the velocity triangle has no third corner.",
                "Choose another instant.",
            )
        self.board.begin("klein")
        stroke = self.board.do(use.PARALLEL, points["O"].at, track)
        self.figure = KleinFigure(
            engine, stroke, self.board.do(use.JOIN, points["C"].at, points["P"].at), points
        )

    def draw(self) -> KleinFigure:
        self._triangle()
        chord = self._chord()
        self._quadrilateral(chord)
        return self.figure

    def _at(self, letter: str) -> Ref:
        return self.figure.points[letter].at

    def _name(self, letter: str) -> Name:
        return self.figure.points[letter].name

    def _letter(self, letter: str, at: Ref) -> Ref:
        self.figure.points[letter] = Lettered(at, self._names[letter])
        self.board.mark(Dot(at, self._names[letter]))
        return at

    def _apart(self, letters: str) -> float:
        """In lengths of the rod; 0 where it is only rounding."""
        start, end = (self.board[self._at(letter)] for letter in letters)
        distance = float(abs(end - start)) / self.figure.engine.rod.length
        return distance if distance > _SAME else 0.0

    def _measure(self, *spans: str) -> None:
        sizes: list[Fact] = []
        for letters in spans:
            length = self.figure.lengths[letters] = self.board.do(use.VECTOR, *map(self._at, letters))
            size = Amount(length, "length") if self._apart(letters) else "0"
            sizes.append(phrase("{} = {}", self.figure.span(letters), size))
        self.board.say("At full size, {}.", listed(sizes))

    def _triangle(self) -> None:
        board, figure = self.board, self.figure
        square = board.do(use.PERPENDICULAR, self._at("O"), figure.stroke)
        m = self._letter("M", board.do(use.MEET, square, figure.rod))
        beyond = self._apart("PM") > 1 + _SAME
        board.say(
            "Through {} draw a line perpendicular to the stroke. {} meets it at {}.",
            self._name("O"),
            phrase("{} produced", figure.span("PC")) if beyond else figure.span("PC"),
            self._name("M"),
        )
        board.mark(
            Ruled(square, (m,), figure.engine.slider.block), Ruled(figure.rod, (m,), figure.engine.rod.body)
        )
        if not self._apart("OM"):
            board.say("The crank is at a dead centre, so {} falls on {}.", self._name("M"), self._name("O"))
        elif not self._apart("CM"):
            board.say(
                "The crank is square to the stroke, so {} falls on {}.", self._name("M"), self._name("C")
            )
        flat = "" if self._apart("OM") and self._apart("CM") else ", which closes up to a line here,"
        board.say(f"The triangle {{}}{flat} is the velocity diagram turned through 90°.", figure.named("OCM"))
        figure.triangle_step = board.instructions[-1].number
        self._measure("OM", "CM")

    def _chord(self) -> Ref:
        """The common chord of the two circles, or the line that takes its place. It crosses the rod at Q."""
        board, figure, c, p = self.board, self.figure, self._at("C"), self._at("P")
        board.begin("klein")
        middle = board.do(use.MIDPOINT, c, p)
        on_rod = board.do(use.CIRCLE_THROUGH, middle, c)
        figure.middle = self._middle
        board.mark(Dot(middle, self._middle))
        reach = self._apart("CM")
        cuts = 0 < reach < 1 - _SAME
        board.say(
            f"Bisect {{}} at {{}}, and draw {'an arc of ' if cuts else ''}the circle on {{}} as diameter.",
            *(figure.span("CP"), self._middle, figure.span("CP")),
        )
        if not reach:
            board.mark(Swung(on_rod, c))
            board.say("The circle about {} through {} is only a point.", self._name("C"), self._name("M"))
            return self._tangent_chord("C")
        about_pin = board.do(use.CIRCLE_THROUGH, c, self._at("M"))
        board.say("With centre {} and radius {} draw a second circle.", self._name("C"), figure.span("CM"))
        if not cuts:
            board.mark(Swung(on_rod), Swung(about_pin))
            if reach > 1 + _SAME:
                return self._polar(about_pin)
            board.say("The circles touch at {}.", self._name("P"))
            return self._tangent_chord("P")
        k, ell = (
            self._letter(letter, board.do(use.CUT_CIRCLE, about_pin, on_rod, board.given(side)))
            for letter, side in (("K", 1.0), ("L", -1.0))
        )
        board.mark(Swung(on_rod, c, (k, ell)), Swung(about_pin, self._at("M"), (k, ell)))
        board.say("The circles cut at {} and {}.", self._name("K"), self._name("L"))
        board.begin("klein")
        # Two points close together would not hold a rule true.
        short = self._apart("KL") < 0.05
        chord = board.do(use.PERPENDICULAR, k, figure.rod) if short else board.do(use.JOIN, k, ell)
        q = self._letter("Q", board.do(use.MEET, chord, figure.rod))
        board.mark(Ruled(chord, (k, ell), figure.engine.rod.body), RightAngle(q, p, k))
        words = "Draw the common chord {}. It crosses {} at right angles, at {}."
        board.say(words, figure.span("KL"), figure.span("CP"), self._name("Q"))
        return chord

    def _tangent_chord(self, letter: str) -> Ref:
        board = self.board
        board.begin("klein")
        q = self._letter("Q", self._at(letter))
        words = "The common chord is now a tangent, so {} falls on {}. Draw that line perpendicular to {}."
        board.say(words, self._name("Q"), self._name(letter), self.figure.span("CP"))
        return board.do(use.PERPENDICULAR, q, self.figure.rod)

    def _polar(self, about_pin: Ref) -> Ref:
        """The rod turns faster than the crank and the circles miss; Q still has CQ × CP = CM²."""
        board, figure = self.board, self.figure
        board.say("It encloses the first, so there is no common chord.")
        board.begin("klein")
        upright = board.do(use.PERPENDICULAR, self._at("P"), figure.rod)
        k = self._letter("K", board.do(use.CUT_LINE, about_pin, upright, board.given(1.0)))
        tangent = board.do(use.PERPENDICULAR, k, board.do(use.JOIN, self._at("C"), k))
        q = self._letter("Q", board.do(use.MEET, tangent, figure.rod))
        board.mark(
            Ruled(upright, (k,), figure.engine.rod.body), Ruled(tangent, (q,)), Ruled(figure.rod, (q,))
        )
        board.mark(Outline((self._at("C"), k), "construction"), RightAngle(k, self._at("C"), q))
        board.say(
            "Through {} draw a perpendicular to the rod, cutting the second circle at {}. The tangent there "
            "meets {} produced at {}. The perpendicular to the rod at {} takes the place of the chord.",
            *(self._name("P"), self._name("K"), figure.span("CP"), self._name("Q"), self._name("Q")),
        )
        return board.do(use.PERPENDICULAR, q, figure.rod)

    def _quadrilateral(self, chord: Ref) -> None:
        board, figure = self.board, self.figure
        n = self._letter("N", board.do(use.MEET, chord, figure.stroke))
        board.mark(Ruled(chord, (n,), figure.engine.rod.body))
        board.mark(Ruled(figure.stroke, (n,), figure.engine.slider.block))
        line = "the line of stroke"
        if figure.engine.offset:
            line = f"the line through {self._name('O').point} parallel to the stroke"
        board.say("It meets {} at {}.", line, self._name("N"))
        board.begin("klein")
        board.say(
            "The quadrilateral {} is the acceleration diagram turned through 180°.", figure.named("OCQN")
        )
        figure.quadrilateral_step = board.instructions[-1].number
        self._measure("CQ", "QN", "NO")

    def carry(self, point: str, sides: str = "MN") -> tuple[Lettered, Lettered]:
        """Begin a step that finds a rod point's images on CM and CN. Only those on `sides` are drawn."""
        board, figure = self.board, self.figure
        board.begin("klein")
        c, p, at = self._at("C"), self._at("P"), self.space.points[point]
        ratio = (board[at] - board[c]) / (board[p] - board[c])
        images = []
        for number, letter in enumerate("MN", 1):
            image = board.do(use.SIMILAR, c, p, at, c, self._at(letter))
            name = self._image_name(point, number)
            images.append(Lettered(image, name))
            if letter not in sides:
                continue
            board.mark(Dot(image, name), Outline((self._at("O"), image), "construction"))
            side, part = figure.span("C" + letter), Span(self._name("C"), name)
            if abs(ratio.imag) <= 1e-9:
                whole = Span(self._name("C"), Name(point)), figure.span("CP")
                board.say("Mark {} on the line {} so that {}/{} = {}/{}.", name, side, part, side, *whole)
                board.mark(Outline((c, self._at(letter), image), "construction"))
            else:
                words = "On {} draw the triangle {}{} similar to {}{}."
                board.say(words, side, side, name, figure.span("CP"), Name(point))
                board.mark(Outline((c, self._at(letter), image, c), "construction"))
        if abs(ratio.imag) <= 1e-9 and "N" in sides:
            board.mark(Outline((at, images[1].at), "construction"))
        figure.carried[point], figure.sides[point] = (images[0], images[1]), sides
        return figure.carried[point]

    def _image_name(self, point: str, number: int) -> Name:
        """G₁ and G₂, unless the problem has such a point or G has a number of its own."""
        if point.isalpha() and f"{point}{number}" not in self._taken:
            return Name(point, on=number)
        return Name(point + "′″"[number - 1])
