"""Zhukovsky's lever: the velocity diagram turned through a right angle, with the loads on it."""

from __future__ import annotations

from kinedraft.board.facts import POLE, Name, Span, phrase
from kinedraft.mechanism.model import GROUND
from kinedraft.methods.forces.lever import Lever
from kinedraft.methods.forces.working import links_named
from kinedraft.page.items import UNTAGGED, Pen, Tag
from kinedraft.sheets.drawing.figure import DOT, Figure
from kinedraft.sheets.forces.arrows import ForceInker, pen_of
from kinedraft.sheets.linkage.pose import Pose, convex_hull
from kinedraft.sheets.section import Diagram, SheetContext


def lever_diagram(context: SheetContext, lever: Lever, method: str) -> Diagram:
    solved = context.solved
    board, mechanism = solved.board, solved.mechanism
    images = {node: complex(board[at]) for node, (at, _) in lever.images.items()}
    longest = max(map(abs, images.values()))
    forces = [f for f in lever.forces if not context.spell.is_zero(board[f.size], f.dimension)]
    middle, pose = sum(images.values()) / len(images), Pose(mechanism, solved.space.frames)
    note = "The velocity diagram, turned 90° clockwise.\nArrows are not to scale."

    def draw(figure: Figure) -> None:
        style, figure.tag = figure.style, Tag(method, lever.step)
        for name, body in solved.space.chain.bodies.items():
            own = [at for node, at in images.items() if node in body or node.endswith(f"@{name}")]
            corners = convex_hull(own, 1e-9 * longest) if own and name != GROUND else []
            if corners[1:]:
                figure.line(corners, Pen("link", 0.5), len(corners) > 2, style.tint if corners[2:] else "")
        for slider in mechanism.sliders.values():
            ends = images[slider.pin], images.get(f"{slider.pin}@{slider.guide}", 0j)
            if abs(ends[0] - ends[1]) > figure.mm(0.05):
                figure.line(ends, style.component)
        figure.sink_shading()
        figure.dot(0j, Name(POLE, "velocity"), pin=True)
        for node, (_, letter) in lever.images.items():
            figure.dot(images[node], letter)
        inker = ForceInker(figure, board, method)
        inker.arms((arm, 0j) for arm in lever.arms)
        for force in sorted(forces, key=lambda force: force.line is None):
            pins = _ends(pose, force.body) if force.line is None else None
            if pins is None:
                inker.force(force, force.symbol, middle=middle)
                continue
            # A torque is carried over as two opposite forces on its link. One at the pole does nothing.
            figure.tag, words = Tag(method, force.step), phrase("{}/{}", force.symbol, Span(*map(Name, pins)))
            way = 1j * (pose.points[pins[1]] - pose.points[pins[0]]) * float(board[force.size])
            for end, sense in zip(pins, (-1, 1), strict=True):
                if end not in mechanism.ground.points:
                    inker.arrow(
                        images[end], sense * way / abs(way), words, pen_of(style, force.role), middle, DOT
                    )
        figure.tag = UNTAGGED

    title = (
        phrase("Lever for {}", links_named(solved.space, [lever.drive.body]))
        if mechanism.drives[1:]
        else "Zhukovsky's lever"
    )
    extent = [0j, *images.values(), *(complex(board[arm.foot]) for arm in lever.arms)]
    least = min(55.0 + 6.0 * len(forces), 100.0)
    return Diagram(
        lever.view,
        title,
        draw,
        extent if longest else [0j, 1 + 0j],
        "velocity",
        least=least,
        most=least + 40 + 5.0 * len(lever.arms),
        ample=least + 15 + 5.0 * len(lever.arms),
        crowding=0.4 + 0.1 * len(forces),
        shares="velocity" if method == "lever" and not mechanism.drives[1:] else "",
        note=note,
    )


def _ends(pose: Pose, body: str) -> tuple[str, str] | None:
    """Two points of a link, from its fixed pivot if it has one."""
    points = sorted(pose.mechanism.bodies[body].points, key=lambda point: point != pose.pivot(body))
    others = (point for point in points if pose.points[point] != pose.points[points[0]])
    return (points[0], far) if (far := next(others, None)) else None
