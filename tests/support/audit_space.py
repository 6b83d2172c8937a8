"""Faults of a space diagram, found in its finished lines and words."""

import math
import re

import shapely

from kinedraft.page.bounds import bounds
from kinedraft.page.font import load_font
from kinedraft.page.items import Arc, CircleShape, Polyline, Text, groups, shapes
from support.audit import Finding

ARC_ON_LINK = "angle's arc crosses a link"
THROUGH = "dimension runs through the mechanism"
ON_A_PLATE = "dimension line on a plate"
ADRIFT = "link number is not by its link"
ONE_CURVE = "the drive's arrow and an angle read as one curve"
SPEED_ASTRAY = "speed is not by its arrow"
BEHIND_GUIDE = "block's number is behind its guide"
HEMMED = "link number is hemmed in"


def audit_space(document):
    return [
        Finding(kind, number, at, what)
        for number, page in enumerate(document.pages, 1)
        for group in groups(page.items)
        if group.view == "space"
        for kind, at, what in space_faults(list(shapes(group.items)))
    ]


def space_faults(drawn):
    links = [(s.tag.link, _line(s)) for s in drawn if s.pen.layer == "link" and s.pen.width and s.tag.link]
    bars = [
        _line(s) for s in drawn if isinstance(s, Polyline) and s.pen.layer == "link" and s.pen.width > 0.6
    ]
    yield from _arcs_on_links(drawn, bars)
    # With the links' sizes shown there is no statement to leave an awkward dimension to.
    if not any("Sizes in" in _text(s) for s in drawn if isinstance(s, Text)):
        yield from _dimensions_through(drawn, bars)
    yield from _dimensions_on_plates(drawn)
    yield from _numbers_adrift(drawn, links)
    yield from _corner_faults(drawn)
    yield from _numbers_crowded(drawn)


def _text(shape):
    return "".join(run.text for run in shape.runs)


def _point(at):
    return shapely.Point(at.real, at.imag)


def _line(shape, trim=0.0):
    if isinstance(shape, CircleShape):
        return _point(shape.centre).buffer(shape.radius).boundary
    if isinstance(shape, Arc):
        turns = (shape.start + shape.sweep * (trim + (1 - 2 * trim) * k / 24) for k in range(25))
        points = [shape.centre + shape.radius * complex(math.cos(turn), math.sin(turn)) for turn in turns]
    else:
        points = shape.points + shape.points[: shape.closed]
    return shapely.LineString([(at.real, at.imag) for at in points])


def _arcs_on_links(drawn, bars):
    for arc in (s for s in drawn if isinstance(s, Arc) and s.pen.layer == "dimension" and s.tag.link):
        inner = _line(arc, min(2.0 / abs(arc.sweep * arc.radius), 0.4))
        if any(inner.intersects(bar) for bar in bars):
            yield ARC_ON_LINK, arc.centre, f"{abs(math.degrees(arc.sweep)):.0f}°"


def _dimensions_through(drawn, bars):
    for line in (s for s in drawn if isinstance(s, Polyline) and s.pen.layer == "dimension" and s.pen.width):
        crossed = sum(len(shapely.get_parts(m)) for bar in bars if not (m := _line(line) & bar).is_empty)
        if crossed > 1 and not line.tag.link:
            yield THROUGH, line.points[0], f"it crosses links {crossed} times"


def _dimensions_on_plates(drawn):
    """A dimension line has a head at one end at least. An extension line may have to cross a plate."""
    lines = [s for s in drawn if isinstance(s, Polyline)]
    plates = [
        shapely.Polygon(_line(s).coords)
        for s in lines
        if s.fill and s.tag.link and len(s.points) == 3 and s.pen.layer == "link"
    ]
    heads = [_line(s) for s in lines if s.fill and s.pen.layer == "dimension"]
    for line in (_line(s) for s in lines if s.pen.layer == "dimension" and not s.fill):
        along = any(
            head.distance(line) < 0.01 and line.intersection(head.convex_hull).length > 1 for head in heads
        )
        if along and any(line.intersection(plate).length > 3 for plate in plates):
            yield ON_A_PLATE, complex(*line.coords[0]), ""


def _corner_faults(drawn):
    arcs = [s for s in drawn if isinstance(s, Arc)]
    thin = [s for s in drawn if isinstance(s, Polyline) and s.pen.layer == "dimension"]
    for arrow in (arc for arc in arcs if arc.pen.layer == "drive"):
        for angle in (arc for arc in arcs if arc.pen.layer == "dimension" and arc.tag.link == arrow.tag.link):
            headed = any(s.fill and _line(s).distance(_line(angle)) < 0.01 for s in thin)
            if (gap := _line(angle).distance(_line(arrow))) < (9.0 if headed else 3.2):
                yield ONE_CURVE, arrow.centre, f"they are {gap:.1f} mm apart"
        for words in (s for s in drawn if isinstance(s, Text) and s.tag.link == arrow.tag.link):
            gap = shapely.box(*bounds([words], load_font())).distance(_line(arrow))
            if re.search("rpm|/s", _text(words)) and not 0.7 < gap < 4.0:
                yield SPEED_ASTRAY, words.at, f"{_text(words)} is {gap:.1f} mm from it"


def _rings_without_leaders(drawn):
    marks = [s for s in drawn if s.pen.layer == "leader" and s.tag.link]
    led = {s.tag.link for s in marks if isinstance(s, Polyline)}
    return [s for s in marks if isinstance(s, CircleShape) and s.tag.link not in led]


def _thing(shape):
    """A bracket or guide is one thing with its hatching."""
    fixed = shape.pen.layer == "hatch" or (shape.pen.layer == "link" and shape.tag.link in ("", "ground"))
    return ("frame", "") if fixed else (shape.pen.layer, shape.tag.link)


def _numbers_crowded(drawn):
    """A ring may have its own link on one side and something else on another, but no more.

    Among more than eight links that cannot always be helped.
    """
    few = len({s.tag.link for s in drawn if s.pen.layer == "link"} - {"", "ground"}) < 8
    lines = [
        (s, _line(s)) for s in drawn if not isinstance(s, Text) and s.pen.width and s.pen.layer != "leader"
    ]
    hatching = shapely.union_all([line for s, line in lines if s.pen.layer == "hatch"]).buffer(0.6)
    for ring in _rings_without_leaders(drawn):
        at, name = _point(ring.centre), ring.tag.link
        close = {
            _thing(s)
            for s, line in lines
            if line.distance(at) < ring.radius + 1.5 and _thing(s) != ("link", name)
        }
        if few and len(close) > 1 and name != "ground":
            yield HEMMED, ring.centre, f"{name}, by {' and '.join(sorted(layer for layer, _ in close))}"
        blocks = [line for s, line in lines if s.tag.link == name and name.startswith("slider")]
        if blocks and shapely.shortest_line(at, blocks[0]).intersects(hatching):
            yield BEHIND_GUIDE, ring.centre, name


def _numbers_adrift(drawn, links):
    """A ring must be on a leader, or close to its own link and no nearer to another."""
    wheels = [s for s in drawn if s.pen.layer == "link" and s.tag.link and getattr(s, "fill", "")]
    faces = [(s.tag.link, shapely.Polygon(_line(s).coords)) for s in wheels]
    for ring in _rings_without_leaders(drawn):
        at, name = _point(ring.centre), ring.tag.link
        under = {link for link, face in faces if face.contains(at)}
        if name == "ground":
            hatching = min((_line(s).distance(at) for s in drawn if s.pen.layer == "hatch"), default=0.0)
            if hatching > 6 or any(isinstance(s, CircleShape) and s.tag.link in under for s in wheels):
                yield ADRIFT, ring.centre, "the frame's"
        elif name not in under:
            own = min((line.distance(at) for link, line in links if link == name), default=0.0)
            rival = min(
                (line.distance(at) for link, line in links if link not in (name, "ground")), default=99
            )
            # A block's number cannot help standing by the lever that the block slides on.
            if own > 7.5 or (rival < own - 0.5 and not name.startswith("slider")):
                yield ADRIFT, ring.centre, name
