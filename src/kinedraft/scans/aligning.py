"""Straightens a picture onto the paper, and takes away what was printed there.

The frame gives the perspective. What a lens or a curled sheet adds is a smooth shift, which is fitted so that
the printed ink falls on its own picture.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import cv2
import numpy as np

from kinedraft.page.code import MARGIN, PAPERS
from kinedraft.scans.files import Grey
from kinedraft.scans.locating import Array, Sighting, darkness
from kinedraft.scans.model import UnreadablePage

PER_MM = 7.0  # pixels
_POWERS = [(x, y) for x in range(5) for y in range(5 - x)]
_AGREEING = 0.93  # the share of the printed ink that must be found in its place
_BLURRED = 0.42  # millimetres: the standard deviation of the blur beyond which thin lines are lost


class Straightened(NamedTuple):
    dark: Array  # from 0 to 1, with its top left corner at the paper's
    printed: Array  # true wherever print may be the cause of it
    known: bool  # False where only the frame and the poles were known to be printed
    blur: float  # in millimetres


def straighten(grey: Grey, sighting: Sighting, prints: Iterable[Grey], bare: Grey) -> Straightened:
    """`prints` are pictures of what may have been printed, and `bare` is the part of it that is certain."""
    width, height = PAPERS[sighting.code.paper]
    to_paper = np.array([[1 / PER_MM, 0, 0.5 / PER_MM], [0, -1 / PER_MM, height - 0.5 / PER_MM], [0, 0, 1]])
    flat = _warped(grey, sighting.to_picture @ to_paper, (round(width * PER_MM), round(height * PER_MM)))
    seen = darkness(flat, round(6 * PER_MM))
    for picture in prints:
        if picture.shape[0] - seen.shape[0] in (0, 1) and picture.shape[1] - seen.shape[1] in (0, 1):
            ink = darkness(
                cv2.resize(picture, seen.shape[::-1], interpolation=cv2.INTER_LINEAR), round(6 * PER_MM)
            )
            dark = _onto(seen, ink)
            if _agreement(dark, ink) > _AGREEING:
                return _finished(dark, ink, True)
    ink = darkness(cv2.resize(bare, seen.shape[::-1]), round(6 * PER_MM))
    dark = _onto(seen, ink)
    if _agreement(dark, ink) < 0.75:
        raise UnreadablePage(
            "the sheet is too creased or curled to measure.", "Flatten it, and scan it again."
        )
    return _finished(dark, ink, False)


def _warped(grey: Grey, homography: Array, size: tuple[int, int]) -> Grey:
    """A finer picture is averaged down first, or thin lines would fall between the samples."""
    middle = np.array([[[0, 0], [1, 0], [0, 1]]], float) + np.array(size) / 2
    origin, *arms = cv2.perspectiveTransform(middle, homography)[0]
    finer = float(np.linalg.norm(arms - origin, axis=1).mean())
    if finer > 1.3:
        grey = cv2.resize(grey, None, fx=1 / finer, fy=1 / finer, interpolation=cv2.INTER_AREA)
        shift = 0.5 / finer - 0.5
        homography = np.array([[1 / finer, 0, shift], [0, 1 / finer, shift], [0, 0, 1]]) @ homography
    flags = cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP
    return cv2.warpPerspective(grey, homography, size, flags=flags, borderMode=cv2.BORDER_REPLICATE)


def _terms(across: Array, down: Array) -> Array:
    """Of places given from 0 to 1 across and down the page."""
    xs, ys = (np.polynomial.legendre.legvander(2 * each - 1, 4) for each in (across, down))
    return np.stack([xs[..., x] * ys[..., y] for x, y in _POWERS], -1)


def _onto(seen: Array, ink: Array) -> Array:
    """Gauss-Newton on blurred copies, from coarse to fine. The shift is a polynomial, kept flat."""
    rows, columns = seen.shape
    shift = np.zeros((2, len(_POWERS)))  # in pixels
    stiffness = np.diag(np.tile([1e-5 * (x + y) ** 3 + 1e-7 for x, y in _POWERS], 2))
    halves = [cv2.pyrDown(each) for each in (seen, ink)]
    quarters = [cv2.pyrDown(each) for each in halves]
    for step, pair, blur in ((4, quarters, 2.2), (4, quarters, 1.0), (2, halves, 1.0)):
        picture, wanted = (cv2.GaussianBlur(each, (0, 0), blur) for each in pair)
        slopes = [cv2.Sobel(wanted, cv2.CV_32F, *order, scale=1 / 8) for order in ((1, 0), (0, 1))]
        steep = cv2.magnitude(*slopes)
        y, x = np.nonzero(steep > 0.12 * steep.max())
        chosen = np.random.default_rng(0).integers(len(x), size=6000)
        y, x = y[chosen], x[chosen]
        terms = _terms(x * step / columns, y * step / rows)
        change = np.hstack([terms * slope[y, x, None] for slope in slopes]) / step
        for _ in range(4):
            places = ((np.array([x, y]) + shift @ terms.T / step).astype(np.float32))[:, None]
            found = cv2.remap(picture, places[0], places[1], cv2.INTER_LINEAR)[0]
            miss = wanted[y, x] - found * (wanted[y, x].sum() / max(found.sum(), 1e-6))
            # Pencil, and print that is torn off, must not pull on the fit.
            weighted = change / (1 + (miss / (2 * np.median(abs(miss)) + 0.01)) ** 2)[:, None]
            normal = weighted.T @ change
            spring = stiffness * np.trace(normal) / 10
            shift += np.linalg.solve(normal + spring, weighted.T @ miss - spring @ shift.ravel()).reshape(
                2, -1
            )
    down, across = (np.mgrid[:96, :128] + 0.5) / np.array([96, 128])[:, None, None]
    dx, dy = (cv2.resize((_terms(across, down) @ each).astype(np.float32), (columns, rows)) for each in shift)
    xs, ys = (np.arange(count, dtype=np.float32) for count in (columns, rows))
    return cv2.remap(seen, dx + xs, dy + ys[:, None], cv2.INTER_CUBIC)


def _agreement(dark: Array, ink: Array) -> float:
    """Of the solid print. Thin grey lines may be lost by a copier."""
    return float((cv2.dilate(dark, np.ones((3, 3), np.uint8))[ink > 0.75] > 0.2).mean())


def _finished(dark: Array, ink: Array, known: bool) -> Straightened:
    blur = _blur(dark)
    if blur > _BLURRED:
        raise UnreadablePage(
            "it is too blurred for thin pencil lines to be found.",
            "Scan it again, or take a sharper photograph.",
        )
    side = 2 * round((0.25 + 0.6 * blur) * PER_MM) + 1
    printed = cv2.dilate(
        (ink > 0.15).astype(np.uint8), cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (side, side))
    )
    edge = round((MARGIN + 0.6) * PER_MM)
    printed[:edge] = printed[-edge:] = printed[:, :edge] = printed[:, -edge:] = 1
    return Straightened(dark, printed.astype(bool), known, blur)


def _blur(dark: Array) -> float:
    """From the frame's line, which is 0.5 mm wide: a blur spreads the same ink under a lower peak."""
    near = slice(round((MARGIN - 1.8) * PER_MM), round((MARGIN + 1.8) * PER_MM))
    cuts = np.hstack([side[near, ::20] for side in (dark, dark[::-1], dark.T, dark.T[::-1])])
    cuts = cuts - np.percentile(cuts, 15, axis=0)
    width = float(np.median(cuts.sum(axis=0) / np.maximum(cuts.max(axis=0), 0.01))) / PER_MM
    return float(np.sqrt(max(width**2 - 0.5**2, 0) / (2 * np.pi)))
