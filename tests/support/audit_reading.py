"""Faults that a student meets on reading a solution, found in its finished words and lines.

Every printed sum is done again as on a calculator, with nothing of the code that wrote it.
"""

import math
import re

import shapely

from kinedraft.page.bounds import bounds
from kinedraft.page.font import load_font
from kinedraft.page.items import Arc, Polyline, Text, groups, shapes
from support.audit import Finding

WRONG_SUM = "sum does not hold"
STRAY_LENGTH = "length from nowhere"
NO_SIDE = "crossing not chosen"
NO_LINKAGE = "linkage not drawn"
BAD_WORDS = "wording"
OTHER_ANGLE = "angle differs from the statement"
STRAY_ARROW = "drive's arrow"
HALF_EMPTY = "half-empty page"
NO_POLYGON = "polygon not on the sheets"
SIGNED_ANGLE = "direction outside 0° to 360°"

_UNITS = {"mm": 1e-3, "cm": 1e-2, "m": 1, "in": 0.0254, "ft": 0.3048, "rad": 1, "°": math.pi / 180}
_NUMBER = r"\d+(?:\.\d+)?"
_AMOUNT = rf"({_NUMBER}) ?(mm|cm|m|in|ft|rad|°)(?:/s²?)?(?![\w·])"
_SUM = re.compile(
    rf"= (?P<working>(?:{_AMOUNT}|{_NUMBER}|sin |cos |[()²π/]| [×÷+−] )+) = "
    rf"(?P<result>−?{_NUMBER})(?: ?(?P<unit>mm|cm|m|in|ft|rad|°)(?:/s²?)?(?![\w·]))?(?=[.,:]( |$)| [↺↻←-↙]|$)"
)
_SIDE = re.compile("above|below|to the (left|right) of|touch|crossing nearer to|of the two points")
_BAD_WORDS = {
    "two numbers run together": r"\d (mm|cm|m|in)\d",
    "a name is used as a noun": r"\bThe [a-z]\d+ ",
    "a link's length is a question mark": r"\? (mm|cm|m|in|ft) long",
    "a sentence begins with a small letter": r"[\w)°]\. (the|an?|it|gear) [a-zA-Z]+ ?[A-Z(]",
    "a word of our own for measuring": r"\bscales (to )?\d",
    "a line too short for a pencil": r"draw \S+ = 0\.[0-4]\d* mm",
    "an angle from an axis that is not drawn": r"° \w+ from the \+x axis",
    "a slanting arrow has no angle": r"/s²? [↗↖↙↘](?! ?\d)",
}


def audit_reading(document, american=False):
    """Every finding in a solution."""
    statement, steps = _text(document.statement), [_text(step.runs) for step in document.steps]
    rows = [[_text(cell) for cell in row] for passage in document.passages for row in passage.rows]
    # The table of components gives each result to the left of its working.
    tabled = [f"{row[3]} = {row[1]}" for row in rows if len(row) == 5]
    rules = {
        WRONG_SUM: (found for text in (*steps, *tabled) for found in wrong_sums(text)),
        STRAY_LENGTH: stray_lengths(statement + " ".join(_lettering(document)), steps),
        NO_SIDE: (step for step in steps if re.search("[Ss]wing an arc", step) and not _SIDE.search(step)),
        NO_LINKAGE: _no_linkage(document, statement, steps),
        BAD_WORDS: bad_words(" ".join([statement, *steps]), american),
        OTHER_ANGLE: _other_angles(document, statement),
        NO_POLYGON: _missing_polygons(document, steps),
        SIGNED_ANGLE: _signed_directions(document, steps),
        STRAY_ARROW: (
            fault for page in document.pages for group in groups(page.items) for fault in stray_arrows(group)
        ),
    }
    found = [Finding(kind, 1, 0j, what) for kind, faults in rules.items() for what in faults]
    return found + half_empty_pages(document.pages[:-1])


def _text(runs):
    return "".join(run.text for run in runs)


def _lettering(document):
    """That of the space diagram, which may give sizes that the user's own statement leaves out."""
    spaces = (group for page in document.pages for group in groups(page.items) if group.view == "space")
    return [_text(shape.runs) for shape in shapes(spaces) if isinstance(shape, Text)]


def wrong_sums(text):
    for found in _SUM.finditer(text):
        if not re.search("[×÷+−/]", re.sub(_AMOUNT, "", found["working"])):
            continue
        keyed = re.sub(_AMOUNT, lambda amount: f"({amount[1]}*{_UNITS[amount[2]]!r})", found["working"])
        keyed = re.sub(r"(?<=\d)(?=[π(])", "*", keyed).translate(
            str.maketrans({"×": "*", "÷": "/", "−": "-", "²": "**2", "π": "pi"})
        )
        # Only digits, signs, brackets and these three names can have matched.
        value = eval(keyed, {"__builtins__": {}, "sin": math.sin, "cos": math.cos, "pi": math.pi})
        printed = found["result"].lstrip("−")
        whole, _, decimals = printed.partition(".")
        last = 10.0 ** (-len(decimals) if decimals else max(len(whole) - 3, 0))
        if abs(abs(value) / _UNITS.get(found["unit"], 1) - float(printed)) > 0.5001 * last:
            yield found[0]


def stray_lengths(given, steps):
    """Each length that a sum uses has been given or measured, or is worked out by that sum."""
    seen = given
    for step in steps:
        for found in _SUM.finditer(step):
            before = seen + step[: found.start()]
            known = [float(n) * _UNITS[unit] for n, unit in re.findall(_AMOUNT, before)]
            for number, unit in re.findall(rf"({_NUMBER}) (mm|cm|m|in|ft)(?![\w/])", found["working"]):
                length, measuring = float(number) * _UNITS[unit], "Measure the sides" in step
                # A radius may have been given as a diameter.
                if not measuring and not any(
                    math.isclose(k * length, size, rel_tol=6e-3) for size in known for k in (1, 2)
                ):
                    yield f"{number} {unit} in {found[0]}"
        seen += " " + step


def _no_linkage(document, statement, steps):
    if (
        steps
        and document.steps[0].method not in ("space", "synthesis")
        and not re.search("(draw|[Ss]ketch) the (linkage|chain)|mark the fixed pivots", steps[0])
    ):
        yield f"the steps begin: {steps[0][:40]}"
    if "instant shown" in statement and not any(shape.tag.link for shape in shapes(document.pages[0].items)):
        yield "the instant shown is not on the first page"


def _missing_polygons(document, steps):
    views = {group.view for page in document.pages for group in groups(page.items)}
    for step in steps if "velocity" not in views else ():
        if found := re.search(r"[Tt]he velocity (diagram(: it)? gives|and acceleration diagrams)", step):
            yield found[0]


def _signed_directions(document, steps):
    rows = [f"{_text(row[0])} = {_text(cell)}" for row in document.results for cell in row[1:]]
    return [found[0] for text in (*rows, *steps) if (found := re.search(r"(?<!\w )θ\S* = −[\d.]+°", text))]


def bad_words(text, american=False):
    rules = _BAD_WORDS | ({"not American": "anticlockwise"} if american else {})
    return [f"{what}: {found[0]}" for what, rule in rules.items() if (found := re.search(rule, text))]


def _other_angles(document, statement):
    if "At the instant shown" in statement:
        angles = (text for text in _lettering(document) if re.fullmatch(rf"{_NUMBER}°", text))
        yield from (angle for angle in angles if not re.search(rf"(?<![\d.]){re.escape(angle)}", statement))


def _line(shape):
    if isinstance(shape, Arc):
        turns = (shape.start + shape.sweep * k / 16 for k in range(17))
        points = [shape.centre + shape.radius * complex(math.cos(turn), math.sin(turn)) for turn in turns]
    else:
        points = shape.points + shape.points[: shape.closed]
    return shapely.linestrings([(point.real, point.imag) for point in points])


def stray_arrows(group):
    """A curved arrow crosses its own link, or that link's disc or extension, and touches no other."""
    drawn = list(shapes(group.items))
    links = [
        s for s in drawn if isinstance(s, Polyline) and s.pen.layer == "link" and s.pen.width and s.tag.link
    ]
    for arrow in (shape for shape in drawn if isinstance(shape, Arc) and shape.pen.layer == "drive"):
        # A link that lies along the driven one cannot be missed.
        driven = shapely.union_all([_line(link) for link in links if link.tag.link == arrow.tag.link]).buffer(
            0.5
        )
        apart = [link for link in links if (_line(link) & driven).length < 5]
        crossed = {link.tag.link for link in apart if _line(link).distance(_line(arrow)) < 0.3}
        if others := crossed - {arrow.tag.link}:
            yield f"in {group.view} it touches {', '.join(sorted(others))}"
        own = [shape for shape in drawn if shape.tag.link == arrow.tag.link and shape.pen.layer != "drive"]
        on_a_disc = any(
            abs(arrow.centre - s.centre) + s.radius > arrow.radius for s in own if hasattr(s, "point")
        )
        lines = (_line(shape) for shape in own if isinstance(shape, Polyline))
        if not on_a_disc and not any(line.distance(_line(arrow)) < 0.3 for line in lines):
            yield f"in {group.view} it floats"


def half_empty_pages(pages):
    """Among pages of text that the same solution follows on from, those whose columns are half blank."""
    found = []
    for number, page in enumerate(pages, 1):
        if any(group.scale for group in groups(page.items)):
            continue
        boxes = [bounds([shape], load_font()) for shape in shapes(page.items) if shape.pen.layer != "frame"]
        # The title block is at the foot of the right-hand column.
        ends = [
            min(
                (b.bottom for b in boxes if (b.left > page.width / 2) == right and (b.top > 32 or not right)),
                default=page.height,
            )
            for right in (False, True)
        ]
        if (used := (2 * page.height - sum(ends) - 20) / (2 * page.height - 65)) < 0.55:
            found.append(Finding(HALF_EMPTY, number, 0j, f"{used:.0%} of its columns is used"))
    return found
