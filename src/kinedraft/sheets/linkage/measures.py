"""A dimension for every datum of the mechanism and of its pose."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping
from typing import Literal

from kinedraft.board.facts import Name, Span, phrase
from kinedraft.mechanism.model import (
    GROUND,
    Body,
    BodyLine,
    Disc,
    Mechanism,
    Placement,
    PositionIs,
    Ring,
    Slider,
)
from kinedraft.mechanism.roles import racks
from kinedraft.page.items import Tag
from kinedraft.sheets.drawing import dimensions as draw
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage import tracks
from kinedraft.sheets.linkage.data import bare, coordinates, degrees, dimension_text, slant_of
from kinedraft.sheets.linkage.offsets import draw_offsets, listed_points
from kinedraft.sheets.linkage.pose import Pose, bent_arms
from kinedraft.sheets.style import SMALL
from kinedraft.sheets.text.angles import spells_out
from kinedraft.sheets.text.numbers import NBSP

_PAST_HATCHING = 7.5  # millimetres from a pin
# Those of the instant and the frame; the same where they fit within the figure; or also the moving parts'.
# On a figure that will be drawn on, the last are "listed" under it.
Dimensions = Literal["frame", "within", "all", "listed"]
WITH_LINKS = "all", "listed"


def data_note(mechanism: Mechanism) -> str:
    """The points that are given by coordinates in place of dimensions."""
    points = listed_points(mechanism)
    places = ", ".join(f"{name}{NBSP}{coordinates(mechanism, at)}" for name, at in points.items())
    return places + ("." if places else "")


def draw_dimensions(
    figure: Figure,
    pose: Pose,
    stands: Mapping[str, complex],
    steps: Mapping[str, Tag],
    which: Dimensions,
) -> None:
    mechanism, links = pose.mechanism, which in WITH_LINKS
    curves = [*(s.track for s in mechanism.sliders.values()), *(c.against for c in mechanism.contacts)]
    yokes = {slider.block for slider in mechanism.sliders.values() if tracks.has_cross_slot(pose, slider)}
    curves = [c for c in curves if c.body in (GROUND, *yokes) or (links and c.body not in mechanism.belts)]
    for line in dict.fromkeys(curve for curve in curves if isinstance(curve, BodyLine)):
        _line(figure, pose, line, links)
    for disc in mechanism.discs.values():
        if links and disc.radius and not (disc.teeth or disc.by_diameter):
            words = _named(mechanism, disc, f"R{NBSP}{bare(mechanism, disc.radius)}")
            draw.radius_dimension(figure, pose.centre(disc), disc.radius, words)
    for ring in (curve for curve in curves if isinstance(curve, Ring)):
        _radius(figure, pose, ring, links)
    for condition in mechanism.stated_pose:
        if isinstance(condition, PositionIs) and (
            links or mechanism.sliders[condition.slider].guide == GROUND
        ):
            _position(figure, pose, condition, links)
    if figure.window is None:
        draw_offsets(figure, pose, stands, links, which == "within")
    if links:
        _links(figure, pose, steps, which == "all")


def _links(figure: Figure, pose: Pose, steps: Mapping[str, Tag], lines: bool) -> None:
    """In one style: dimension `lines` if every length has a clear place for one, or else a list."""
    mechanism, before = pose.mechanism, figure.tag
    spans: dict[frozenset[str], tuple[Body, str, str]] = {}
    for body in mechanism.bodies.values():
        figure.tag, ends = steps.get(body.name, before), list(body.bars)
        for placement in body.placements:
            ends += _placement(figure, pose, body, placement)
        spans |= {frozenset(pair): (body, *pair) for pair in ends}
    trial, listed = figure.copy(), []
    fits = lines and all(_dimensioned(trial, pose, *span) for span in spans.values())
    for body, start, end in spans.values():
        figure.tag = steps.get(body.name, before)
        if not ((fits or figure.window) and _dimensioned(figure, pose, body, start, end)):
            number = bare(mechanism, abs(pose.points[end] - pose.points[start]))
            listed.append(phrase(f"{{}}{NBSP}={NBSP}{{}}", Span(Name(start), Name(end)), number))
    if listed and not figure.window:
        figure.notes.append(phrase(", ".join(["{}"] * len(listed)) + ".", *listed))
    figure.tag = before


def _dimensioned(figure: Figure, pose: Pose, body: Body, start: str, end: str) -> bool:
    """Draws a link's dimension line, if there is a clear place for it."""
    first, last = pose.points[start], pose.points[end]
    # A crank has its angle and its arrow round it already.
    driven = any(drive.body == body.name for drive in pose.mechanism.drives)
    if abs(last - first) < figure.mm(34 if driven and pose.mechanism.has_instant else 12):
        return False
    if offset := draw.clear_offset(figure, first, last, pose.middle):
        number = bare(pose.mechanism, abs(last - first))
        draw.linear_dimension(figure, first, last, number, offset, (_gap(pose, first), _gap(pose, last)))
    return bool(offset)


def _gap(pose: Pose, at: complex) -> float:
    """An extension line starts outside a block."""
    return 3.6 if any(pose.points[slider.pin] == at for slider in pose.mechanism.sliders.values()) else 1.8


def _length(
    figure: Figure,
    pose: Pose,
    start: complex,
    end: complex,
    needed: bool = True,
    away_from: complex | None = None,
) -> None:
    if abs(end - start) > 1e-9 * pose.mechanism.size:
        offset = draw.clear_offset(figure, start, end, pose.middle if away_from is None else away_from)
        outward = -7.0 if ((pose.middle - start) / (end - start)).imag > 0 else 7.0
        if offset or needed:
            number = dimension_text(pose.mechanism, abs(end - start), needed)
            gaps = _gap(pose, start), _gap(pose, end)
            draw.linear_dimension(figure, start, end, number, offset or outward, gaps)


def _placement(figure: Figure, pose: Pose, body: Body, placement: Placement) -> list[tuple[str, str]]:
    """Draws its angle or its offset, and gives the plain lengths that it needs as well."""
    start, at = pose.points[placement.start], pose.points[placement.point]
    way = pose.direction(body.name, placement.start, placement.end)
    local, slack = (at - start) / way, 1e-9 * pose.mechanism.size
    if abs(local) <= slack:
        return []
    if placement.form == "along" and min(abs(local.imag), abs(local.real)) > slack:
        foot = start + way * local.real
        if not draw.clear_offset(figure, start, foot, at):
            along, aside = (bare(pose.mechanism, abs(part)) for part in (local.real, local.imag))
            line = Span(Name(placement.start), Name(placement.end)) if placement.end else "its link"
            words = f"{{}} is {along} along {{}} from {{}}, and {aside} off that line."
            figure.notes.append(phrase(words, Name(placement.point), line, Name(placement.start)))
            return []
        figure.line((start, foot), figure.style.dimension)
        draw.dimension_line(figure, foot, at, bare(pose.mechanism, abs(local.imag)))
        figure.right_angle(foot, start, at)
        _length(figure, pose, start, foot, away_from=at)
        return []
    hub = pose.mechanism.discs[body.name] if body.kind == "wheel" and not placement.end else None
    ends = [(placement.start, placement.point)] * (hub is None or abs(abs(local) - hub.radius) > slack)
    if hub and abs(local.imag) > slack:
        draw.extension_line(figure, start, start + 0.6 * way * abs(local))
    if placement.form == "distances" and placement.end:
        ends.append((placement.end, placement.point))
    elif placement in bent_arms(pose.mechanism, body) and abs(local.real) <= slack:
        # The web would hide a right angle's square.
        draw.angular_dimension(figure, start, cmath.phase(way), cmath.phase(local), degrees(math.pi / 2), 7.0)
    elif abs(local.imag) > slack:
        _angle(
            figure,
            start,
            way,
            cmath.phase(local),
            min(abs(local) / figure.scale * 0.5, _arc_radius(cmath.phase(local))),
        )
    return ends


def _arc_radius(sweep: float) -> float:
    """A narrow angle needs its arc farther out, to have room for its figures."""
    return min(max(9.0, 7.0 / abs(sweep)), 22.0)


def _angle(figure: Figure, corner: complex, way: complex, sweep: float, radius: float) -> None:
    if math.isclose(abs(sweep), math.pi / 2):
        reach = way * figure.mm(6)
        figure.right_angle(corner, corner + reach, corner + reach * cmath.rect(1, sweep))
    else:
        draw.angular_dimension(figure, corner, cmath.phase(way), sweep, degrees(abs(sweep)), max(radius, 4.0))


def _line(figure: Figure, pose: Pose, line: BodyLine, needed: bool) -> None:
    """A track's slant and offset. A fixed one that is level or upright is placed with the fixed points."""
    origin, way = pose.line(line)
    slant = slant_of(line)
    square = abs(math.remainder(cmath.phase(way), math.pi / 2)) < 1e-9
    if line.body == GROUND and square:
        return
    through = pose.place(line.body, line.through)
    pins = [pose.points[s.pin] for s in pose.mechanism.sliders.values() if s.track == line]
    drawn = (
        line.offset and line.body == GROUND and pins and _slanting_offset(figure, pose, line, pins[0], needed)
    )
    if line.offset and needed and not drawn:
        draw.dimension_line(figure, through, origin, bare(pose.mechanism, abs(line.offset)))
    if abs(math.sin(slant)) < 1e-9 or (
        pose.mechanism.bodies[line.body].kind == "block" and math.isclose(abs(slant), math.pi / 2)
    ):
        return
    base, corner = way * cmath.rect(1, -slant), origin
    if line.body == GROUND:
        _slope(figure, pose, origin, pins[0] if pins else origin, way, needed)
        return
    own = (slider for slider in pose.mechanism.sliders.values() if slider.block == line.body)
    if yoke := next((slider for slider in own if tracks.has_cross_slot(pose, slider)), None):
        if abs(pose.frames[line.body].turn.imag) > 1e-9 and not needed:
            return  # the statement gives its slope, which is another angle
        # On the side away from its stem, by the acute angle.
        base = origin - tracks.block_place(figure, pose, yoke)
        base /= abs(base)
        sweep = math.remainder(cmath.phase(way / base), math.pi)
        figure.line((origin, origin + base * cmath.rect(figure.mm(15), sweep)), figure.style.centre)
        figure.line((origin, origin + base * figure.mm(15)), figure.style.centre)
        _angle(figure, origin, base, sweep, 13.0)
        return
    if (
        line.start
        and ((pose.points[line.start] - corner) / base).real < 0
        and math.isclose(abs(slant), math.pi / 2)
    ):
        ahead = not pins or ((pins[0] - corner) / (1j * base)).real > 0
        _angle(figure, corner, -base, -math.pi / 2 if ahead else math.pi / 2, 8.0)
        return
    figure.line((corner, corner + base * figure.mm(10)), figure.style.dimension)
    _angle(figure, corner, base, slant, 8.5)


def _slanting_offset(figure: Figure, pose: Pose, line: BodyLine, block: complex, noted: bool) -> bool:
    """Between a fixed guide produced and a parallel through its pivot, if there is a clear place."""
    pivot, (foot, way) = pose.place(line.body, line.through), pose.line(line)
    way *= figure.mm(math.copysign(1, ((block - foot) / way).real))
    for along in (16, -16, 26, 36):
        start, end, past = pivot + along * way, foot + along * way, math.copysign(1, along) * way
        lines = [(start, end, 4.0), (pivot + _PAST_HATCHING * past, start, 1.0)]
        if not any(figure.crossings_of(lines, thin=0.0)):
            draw.extension_line(figure, pivot, start)
            draw.dimension_line(figure, start, end, dimension_text(pose.mechanism, line.offset, noted))
            if ((block - end) / way).real > tracks.GUIDE + 2:
                figure.line((end - 3 * way, block - (tracks.GUIDE + 2) * way), figure.style.centre)
            return True
    return False


def _slope(figure: Figure, pose: Pose, through: complex, block: complex, way: complex, needed: bool) -> None:
    """A fixed guide's acute angle to the horizontal: where guides meet, or else beyond its block."""
    meeting = any(abs(through - at) < figure.mm(0.01) for at in tracks.origin(pose.mechanism))
    reach = abs(block - through) / figure.scale
    way *= 1 if ((block - (through if meeting or reach > 30 else pose.middle)) / way).real > 0 else -1
    base = math.copysign(1, way.real)
    text, acute = figure.spell.solved.problem.text or "", abs(cmath.phase(way / base))
    if spells_out(text, math.pi - acute) and not spells_out(text, acute):
        base = -base  # the user's own words give the obtuse angle
    sweep = cmath.phase(way / base)
    radius = _arc_radius(sweep)
    corner = (
        through if meeting and reach > radius + tracks.GUIDE else block + way * figure.mm(tracks.GUIDE + 2)
    )
    first, last = (corner + figure.mm(radius + 2) * arm for arm in (way, base))
    sides = [(corner, first, 1.0), (corner, last, 1.0), (first, last, 1.0)]
    if needed or not any(figure.crossings_of(sides, thin=0.0)):
        figure.line((first, corner, last), figure.style.dimension)
        _angle(figure, corner, base, sweep, radius)


def wheel_notes(mechanism: Mechanism, sized: bool) -> dict[Disc, str]:
    """Each one's teeth or, if `sized`, its diameter; with its name where there are several to tell apart."""
    notes = {}
    for disc in (disc for disc in mechanism.discs.values() if disc.radius):
        if disc.teeth:
            notes[disc] = _named(mechanism, disc, f"{disc.teeth}{NBSP}teeth")
        elif sized and disc.by_diameter:
            notes[disc] = _named(mechanism, disc, f"Ø{NBSP}{bare(mechanism, 2 * disc.radius)}")
        elif not sized and (name := _named(mechanism, disc, "")):
            notes[disc] = name
    return notes


def _named(mechanism: Mechanism, disc: Disc, size: str) -> str:
    several = len(mechanism.discs) > 1 and any(body.kind == "wheel" for body in mechanism.bodies.values())
    return ": ".join(filter(None, [disc.name * several, size]))


def _radius(figure: Figure, pose: Pose, ring: Ring, needed: bool) -> None:
    radius, centre = ring.radius, pose.centre(ring)
    words = f"R{NBSP}{dimension_text(pose.mechanism, radius, needed)}"
    pins = [pose.points[s.pin] for s in pose.mechanism.sliders.values() if s.track == ring]
    if not pins:
        draw.radius_dimension(figure, centre, radius, words)
        return
    # A track is drawn only near its block.
    aside = min(figure.mm(10) / radius, 0.8)
    rims = [centre + (pins[0] - centre) * cmath.rect(1, turn) for turn in (aside, -aside)]
    rim = min(rims, key=lambda rim: figure.crossings((centre + rim) / 2, rim, 1.5))
    if not needed and figure.crossings(centre + 0.1 * (rim - centre), rim, thin=0.0):
        return
    figure.line((centre, rim), figure.style.dimension)
    figure.head(rim, rim - centre, figure.style.dimension, 2.2)
    figure.label_line(centre, rim, words, size=SMALL)


def _behind_guide(figure: Figure, pose: Pose, slider: Slider, start: complex, noted: bool) -> bool:
    """Dimensions a block's position beyond the hatching of its guide, if no link is in the way there."""
    at, side = pose.points[slider.pin], tracks.guide_side(pose, slider) * figure.mm(1)
    if abs(at - start) < figure.mm(12):
        return False
    # It is measured from a pivot that lies square to the guide from there, if there is one.
    across = ((pose.points[point] - start) / side for point in pose.mechanism.ground.points)
    depths = [each.real + _PAST_HATCHING for each in across if abs(each.imag) < 0.01 and each.real < 0.01]
    if slider in racks(pose.mechanism).values():
        depths = [_PAST_HATCHING]  # the pinion is in the way
    feet = [end + (_PAST_HATCHING + 6) * side for end in (start, at)]
    lines = [(start + max(depths, default=0.0) * side, feet[0]), (at + 5 * side, feet[1])]
    tests = [(feet[0], feet[1], 2.5), *((end + 2 * side, foot, 1.0) for end, foot in lines)]
    if any(figure.crossings_of(tests, thin=0.0)):
        return False
    for end, foot in lines:
        figure.line((end, foot + 1.2 * side), figure.style.dimension)
    draw.dimension_line(
        figure, feet[0], feet[1], dimension_text(pose.mechanism, abs(at - start), noted), -side
    )
    return True


def _position(figure: Figure, pose: Pose, condition: PositionIs, needed: bool) -> None:
    slider = pose.mechanism.sliders[condition.slider]
    at = pose.points[slider.pin]
    if isinstance(slider.track, BodyLine):
        origin, way = pose.line(slider.track)
        start = origin + way * condition.measured_from
        if condition.typed:
            figure.dot(start, condition.typed.split()[-1], towards=1j * way)
        if slider.guide != GROUND or not _behind_guide(figure, pose, slider, start, needed):
            _length(figure, pose, start, at, needed)
        return
    centre, base = pose.centre(slider.track), complex(pose.frames[slider.guide].turn)
    sweep = math.fmod(condition.position / slider.track.radius, math.tau)
    figure.line((centre + base * figure.mm(11), centre, at), figure.style.dimension)
    if sweep:
        _angle(figure, centre, base, sweep, 9.0)
