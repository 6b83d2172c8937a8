"""Finds the sheet in a picture: the four sides of its frame, which way up it lies, and its code.

The sides are fitted along their whole length, so a corner may be torn off. The corner marks tell one of our
pages whose code is unreadable from a page that never had one.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple

import cv2
import numpy as np
import zxingcpp
from numpy.typing import NDArray

from kinedraft.page.code import (
    MARGIN,
    MODULE,
    MODULES,
    PAPERS,
    PageCode,
    code_corner,
    corner_marks,
    read_code,
)
from kinedraft.scans.files import Grey
from kinedraft.scans.model import UnreadablePage

Array = NDArray[Any]

_COARSE = 1300  # pixels along the picture in which the frame is looked for
_PER_MODULE, _AROUND = 5, 5  # pixels to a square of the code, and squares of slack on each side
_LIKE_A_CODE = 0.45
_QR: Any = zxingcpp.BarcodeFormat.QRCode
_RESCAN = "Scan it again at 200 dpi or more, or take a sharper photograph from straight above."


class Sighting(NamedTuple):
    code: PageCode
    to_picture: Array  # the homography from paper millimetres to pixels


def darkness(grey: Grey, reach: int) -> Array:
    """From 0 for paper to 1 for black, however it is lit. What is wider than `reach` pixels is shade."""
    step = max(reach // 8, 1)
    small = cv2.resize(
        grey, (max(grey.shape[1] // step, 1), max(grey.shape[0] // step, 1)), interpolation=cv2.INTER_AREA
    )
    paper: Array = cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((9, 9), np.uint8)).astype(np.float32)
    paper = cv2.resize(cv2.blur(paper, (3, 3)), grey.shape[::-1], interpolation=cv2.INTER_LINEAR)
    found: Array = 1 - grey / np.maximum(paper, 24, out=paper)
    return found


def locate_sheet(grey: Grey) -> Sighting | None:
    """None for a blank side."""
    small = _reduced(grey)
    dark = darkness(small, 32)
    if _is_blank(dark) and np.median(small[::8, ::8]) > 100:
        return None
    stretch = np.array(grey.shape[::-1]) / small.shape[::-1]
    framed = marked = False
    for outline in _frames(small):
        corners, tried = (outline + 0.5) * stretch - 0.5, []
        # Each size of paper has its code at another share of the frame's width.
        for paper, turn in product(PAPERS, range(4)):
            homography = _homography(paper, np.roll(corners, turn, 0))
            likeness, crop = _code_crop(grey, paper, homography)
            if likeness > _LIKE_A_CODE and (data := _decoded(crop)) is not None:
                code = _ours(data)
                return Sighting(code, _homography(code.paper, np.roll(corners, turn, 0)))
            marked |= likeness > 0.6
            tried.append((paper, homography))
        marked = marked or any(_has_corner_marks(grey, *way) for way in tried[::4])
        framed |= any(_has_footer(dark, paper, np.diag([*1 / stretch, 1]) @ each) for paper, each in tried)
    raise _why_not(grey, dark, framed, marked)


def _reduced(grey: Grey) -> Grey:
    while max(grey.shape) > 2 * _COARSE and min(grey.shape) > 1:
        grey = cv2.resize(grey, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    shrink = min(_COARSE / max(grey.shape), 1.0)
    size = max(round(grey.shape[1] * shrink), 1), max(round(grey.shape[0] * shrink), 1)
    return cv2.resize(grey, size)


def _ours(data: bytes) -> PageCode:
    if (code := read_code(data)) is None:
        cause = "its code is not one that this version of kinedraft prints."
        raise UnreadablePage(cause, "Leave it out, or upgrade kinedraft.")
    return code


def _why_not(grey: Grey, dark: Array, framed: bool, marked: bool) -> UnreadablePage:
    mostly_paper = (dark > 0.3).mean() < 0.2
    if marked and mostly_paper:
        return UnreadablePage(
            "it is too blurred or too small for its code to be read, or the code is covered.", _RESCAN
        )
    if any(read_code(bytes(each.bytes)) for each in zxingcpp.read_barcodes(grey, _QR)):
        return UnreadablePage(
            "part of the sheet's frame is out of the picture.",
            "Scan or photograph it again, with all four sides showing.",
        )
    # Sharp print, at any weight, is much darker than the paper just beside it.
    if np.percentile(dark - cv2.blur(dark, (7, 7)), 99.9) < 0.12:
        return UnreadablePage("it is too blurred or too dark to read.", _RESCAN)
    if framed and mostly_paper:
        cause = "it has no code: it is a question from an earlier version of kinedraft, or is not a question."
        return UnreadablePage(
            cause,
            "Mark it by hand with `draw --overlay`, or type its answers. Questions printed now have a code.",
        )
    return UnreadablePage(
        "this is not a kinedraft question sheet, or not the whole of one.",
        "Leave it out, or scan the whole sheet.",
    )


def _is_blank(dark: Array) -> bool:
    """Print that shows through is faint, and staples and punched holes are at the edges."""
    down, across = (side // 12 for side in dark.shape)
    middle = cv2.blur(dark, (3, 3))[down : len(dark) - down, across : dark.shape[1] - across]
    return bool((middle > 0.2).mean() < 4e-4)


def _frames(grey: Grey) -> Iterator[Array]:
    """Each large four-sided outline's corners, anticlockwise as the picture is seen."""
    tried: list[Array] = []
    # Only what is light on both sides is a line, so the edge of the paper on a desk is none.
    paper = cv2.morphologyEx(grey, cv2.MORPH_CLOSE, np.ones((11, 11), np.uint8)).astype(np.float32)
    dark = (paper - grey) / np.maximum(paper, 0.6 * np.percentile(grey[::8, ::8], 98) + 1)
    for least in (0.3, 0.14):
        count, labels, stats, _ = cv2.connectedComponentsWithStats((dark > least).astype(np.uint8))
        spans = stats[:, cv2.CC_STAT_WIDTH] + stats[:, cv2.CC_STAT_HEIGHT]
        large = [k for k in np.argsort(-spans)[:5] if k and spans[k] > 0.35 * max(dark.shape)]
        # Glare or a second tear may have cut the frame in two.
        for parts in [*([k] for k in large), large[:2], large[1:3], large] if count > 1 else ():
            pixels = cv2.findNonZero(np.isin(np.arange(count), parts).astype(np.uint8)[labels])
            corners = None if pixels is None else _corners(pixels.reshape(-1, 2))
            if corners is not None and not any(abs(corners - old).max() < 2 for old in tried):
                tried.append(corners)
                yield corners


def _corners(pixels: Array) -> Array | None:
    hull = cv2.convexHull(pixels)
    reach = 0.012 * cv2.arcLength(hull, True)
    outline = cv2.approxPolyDP(hull, reach, True).reshape(-1, 2) @ (1, 1j)
    if len(outline) < 4:
        return None
    edges, points = np.roll(outline, -1) - outline, pixels[:: len(pixels) // 20000 + 1] @ (1, 1j)
    sides = [_side(points, outline[k], edges[k], reach) for k in sorted(np.argsort(-abs(edges))[:4])]
    corners = []
    for (first, way), (second, other) in zip(sides, sides[1:] + sides[:1], strict=True):
        if abs(sine := (way.conjugate() * other).imag) < 0.4:
            return None
        corners.append(first + way * ((second - first).conjugate() * other).imag / sine)
    found = np.array([(at.real, at.imag) for at in corners], np.float32)
    if not cv2.isContourConvex(found):
        return None
    return found[::-1] if cv2.contourArea(found, True) > 0 else found


def _side(points: Array, start: complex, edge: complex, reach: float) -> tuple[complex, complex]:
    """The line near an edge of the hull that has ink along most of its length: a point and a direction."""
    way = edge / abs(edge)
    near = (points - start) / way
    near = near[(abs(near.imag) < reach) & (near.real >= 0) & (near.real <= abs(edge))]
    if len(near) < 8:
        return start, way
    first, second = near[np.random.default_rng(0).integers(len(near), size=(2, 80))]
    slopes = (second - first).imag / np.where(abs((second - first).real) > 1, (second - first).real, 1)
    close = abs(near.imag - first.imag[:, None] - slopes[:, None] * (near.real - first.real[:, None])) < 3
    stations = (near.real / 6).astype(int)
    best = near[max(close, key=lambda kept: (np.count_nonzero(np.bincount(stations[kept])), kept.sum()))]
    dx, dy, x, y = cv2.fitLine(
        np.c_[best.real, best.imag].astype(np.float32), cv2.DIST_HUBER, 0, 0.01, 0.01
    ).ravel()
    return start + way * complex(x, y), way * complex(dx, dy)


def _homography(paper: str, corners: Array) -> Array:
    right, top = (side - MARGIN for side in PAPERS[paper])
    frame = np.array([(MARGIN, MARGIN), (right, MARGIN), (right, top), (MARGIN, top)], np.float32)
    return cv2.getPerspectiveTransform(frame, corners.astype(np.float32))


def _patch(picture: Array, homography: Array, top_left: complex, step: float, size: tuple[int, int]) -> Array:
    """Part of the paper, upright, at `step` millimetres to a pixel."""
    to_paper = np.array(
        [[step, 0, top_left.real + step / 2], [0, -step, top_left.imag - step / 2], [0, 0, 1]]
    )
    flags = cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP
    return cv2.warpPerspective(
        picture, homography @ to_paper, size, flags=flags, borderMode=cv2.BORDER_REPLICATE
    )


def _code_crop(grey: Grey, paper: str, homography: Array) -> tuple[float, Grey]:
    """Where the code would be, and how like a QR code's three finder patterns that is."""
    side = (MODULES + 2 * _AROUND) * _PER_MODULE
    top_left = code_corner(paper) + MODULE * complex(-_AROUND, MODULES + _AROUND)
    crop = _patch(grey, homography, top_left, MODULE / _PER_MODULE, (side, side))
    rings = np.maximum(*abs(np.mgrid[-4:5, -4:5]))
    finder = np.kron(255 * np.isin(rings, (2, 4)), np.ones((_PER_MODULE,) * 2)).astype(np.uint8)
    fit = cv2.matchTemplate(crop, cv2.blur(finder, (5, 5)), cv2.TM_CCOEFF_NORMED)
    apart = (MODULES - 7) * _PER_MODULE
    together = (fit[:-apart, :-apart] + fit[apart:, :-apart] + fit[:-apart, apart:]) / 3
    _, likeness, _, (x, y) = cv2.minMaxLoc(together)
    return likeness, crop[y:, x:][: (MODULES + 2) * _PER_MODULE, : (MODULES + 2) * _PER_MODULE]


def _decoded(crop: Grey) -> bytes | None:
    """As it is, and then sharpened more and more and sampled at the middle of each square."""
    plain, white = crop.astype(np.float32), float(np.percentile(crop, 95))
    middles = slice(_PER_MODULE + _PER_MODULE // 2, (MODULES + 1) * _PER_MODULE, _PER_MODULE)
    pictures = [np.pad(crop, 20, constant_values=int(white))]
    for amount in (0, 1, 2, 4, 8):
        squares = cv2.blur(
            plain + amount * (plain - cv2.GaussianBlur(plain, (0, 0), 0.7 * _PER_MODULE)), (3, 3)
        )[middles, middles]
        # A copier thickens the ink, so a white square may be quite grey.
        black, light_grey = np.percentile(squares, (10, 90))
        levels = [black + share * (light_grey - black) for share in (0.5, 0.3, 0.15, 0.65)]
        for level in [*levels, *np.percentile(squares, (50, 44, 56))]:
            light = np.pad(squares > level, 4, constant_values=True)
            pictures.append(np.kron(light, np.full((3, 3), 255)).astype(np.uint8))
    for picture in pictures:
        for found in zxingcpp.read_barcodes(picture, _QR):
            return bytes(found.bytes)
    return None


def _has_corner_marks(grey: Grey, paper: str, homography: Array) -> bool:
    """Whether the frame is much heavier at three of its corners than a little way along."""
    found = 0
    for corner, along, *_ in corner_marks(paper):
        step = (along - corner) * 0.6
        heavy, light = (
            _patch(grey, homography, corner + k * step - 2 + 3j, 0.25, (16, 24)).astype(float) for k in (1, 3)
        )
        paper_white = np.percentile(light, 90)
        found += (paper_white - heavy).mean() > 1.7 * max((paper_white - light).mean(), 2)
    return found >= 3


def _has_footer(dark: Array, paper: str, homography: Array) -> bool:
    """The ruled block in the bottom right corner, which every version has printed."""
    rule = _patch(dark, homography, complex(PAPERS[paper][0] - MARGIN - 66, MARGIN + 18), 0.25, (256, 8))
    return bool((rule.max(axis=0) > 0.15).mean() > 0.97)
