"""A mechanism in motion, as plain data for a web page to play. `export/web/motion` draws it."""

from __future__ import annotations

from typing import NotRequired, TypedDict

Lettering = list[tuple[str, str]]  # each run of text with its subscript
Extent = tuple[float, float, float, float]  # left, bottom, right, top


class ScenePart(TypedDict):
    """A bar, block, vector or other symbol. `parts.js` lists the kinds."""

    kind: str
    at: list[int]  # the tracks that carry it
    name: NotRequired[str]  # of its body or point
    label: NotRequired[Lettering]
    size: NotRequired[float]  # a radius, or the sign of a drive's speed


class Scene(TypedDict):
    """One diagram, in its own unit, with y upwards."""

    unit: str  # none for a chain without sizes
    parts: list[ScenePart]  # in the order of drawing
    tracks: list[tuple[list[float], list[float]]]  # x and y in each frame; once for a point that stays still
    extent: Extent  # for all the frames


class Trace(TypedDict):
    """A quantity in each frame."""

    label: Lettering
    unit: str
    values: list[float]
    span: tuple[float, float]


class Animation(TypedDict):
    """The frames are in the order of playing, and the first follows the last."""

    space: Scene
    polygons: list[Scene]
    drive: Trace | None  # None where there is only one frame
    graphs: list[Trace]  # against the drive
    onward: int  # the number of frames before a rocking drive turns back
    stated: int  # the frame of the problem's own instant
    note: str
