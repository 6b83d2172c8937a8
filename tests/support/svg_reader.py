"""What an SVG file really holds."""

from typing import NamedTuple
from xml.etree import ElementTree

SVG = "{http://www.w3.org/2000/svg}"


class View(NamedTuple):
    scale: float
    points: dict  # by name, in millimetres with y up


def read_views(svg):
    """Each diagram of an SVG, given as bytes, by its name."""
    root = ElementTree.fromstring(svg)
    height = float(root.get("viewBox").split()[3])
    views = {}
    for group in root.iterfind(f".//{SVG}g[@data-view]"):
        points = {
            name: complex(float(circle.get("cx")), height - float(circle.get("cy")))
            for circle in group.iterfind(f"{SVG}circle[@data-point]")
            for name in circle.get("data-point").split()
        }
        views[group.get("data-view")] = View(float(group.get("data-scale", 0)), points)
    return views


def read_texts(svg):
    return ["".join(text.itertext()) for text in ElementTree.fromstring(svg).iter(f"{SVG}text")]
