"""The velocity diagram, its results and its steps."""

from __future__ import annotations

from kinedraft.sheets.polygons import polygon_diagram
from kinedraft.sheets.section import Desk, Section, Steps


def section(desk: Desk) -> Section:
    outcome, heading = desk.solved.outcome("velocity"), "Velocity diagram"
    diagrams = [polygon_diagram(desk, "velocity")]
    return Section(
        heading, diagrams, outcome.results, outcome.checks, text=[Steps("velocity", heading)], joins=True
    )
