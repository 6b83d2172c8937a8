"""The points that a student picks out: dots, and the tips of arrowheads.

Both widen a ruled line equally on its two sides, which lettering and other lines seldom do. A dot is a short
swelling, and an arrowhead is a steady taper down to the width of the line.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from kinedraft.scans.aligning import PER_MM, Straightened
from kinedraft.scans.locating import Array
from kinedraft.scans.model import PencilLine

_RULED = 6.0  # millimetres, as are the next three
_STEP = 0.1  # between samples
_BESIDE = 1.5  # how far a line is looked at on each side
_PAST = 4.0  # and beyond each end, which its arrowhead may hide
_TAPER = 11  # samples over which an arrowhead must narrow steadily
_MOST, _MOST_BLOBS = 150, 600  # lines and blobs


class PickedOut(NamedTuple):
    dots: tuple[complex, ...]
    tips: tuple[complex, ...]


class _Outline(NamedTuple):
    """How far the ink reaches from the middle of a line, at each sample along it."""

    at: Array  # on the paper
    both: Array  # the ink that is alike on the two sides
    solid: Array  # whether that ink has no gap in it
    clear: Array  # whether no other ink is near
    drawn: Array  # whether the line itself is there
    plain: float  # the line itself


def find_points(page: Straightened, lines: Sequence[PencilLine]) -> PickedOut:
    ruled = sorted((line for line in lines if line.length > _RULED), key=lambda line: -line.length)[:_MOST]
    pencil = np.where(page.printed, np.float32(0), page.dark)
    outlines = [_outline(pencil, line) for line in ruled if not line.faint]
    dots, tips = _lone_dots(page, pencil, ruled), []
    for outline in outlines:
        own = list(_tips(outline))
        # The broad end of a small, solid arrowhead swells like a dot.
        dots += [dot for dot in _swellings(outline) if not any(1 < abs(dot - tip) < _PAST for tip in own)]
        tips += own
    return PickedOut(_distinct(dots), _distinct(tips))


def _sampled(picture: Array, places: Array) -> Array:
    x, y = places.real * PER_MM - 0.5, len(picture) - places.imag * PER_MM - 0.5
    return cv2.remap(picture, x.astype(np.float32), y.astype(np.float32), cv2.INTER_LINEAR)


def _outline(pencil: Array, line: PencilLine) -> _Outline:
    way, side, past = (line.end - line.start) / line.length, round(_BESIDE / _STEP), round(_PAST / _STEP)
    at = line.start + way * np.arange(-_PAST, line.length + _PAST, _STEP)
    strip = cv2.blur(_sampled(pencil, at[:, None] + 1j * way * _STEP * np.arange(-side, side + 1)), (1, 3))
    left, right = strip[:, side:], strip[:, side::-1]
    level = max(0.45 * float(np.median(strip[past:-past, side])), 0.08)
    alike = np.minimum(left, right)
    both = _reach(alike, level)
    solid = (alike > level).sum(axis=1) * _STEP > both
    near = cv2.dilate(np.maximum(left, right)[:, 9:12], np.ones((7, 1), np.uint8)).max(axis=1)
    return _Outline(at, both, solid, near < level, alike[:, 0] > level, float(np.median(both[past:-past])))


def _reach(ink: Array, level: float) -> Array:
    """In each row, the outer edge of the last ink that is darker than a level."""
    dark, rows = ink[:, :-1] > level, np.arange(len(ink))
    last = dark.shape[1] - 1 - dark[:, ::-1].argmax(axis=1)
    inner, outer = ink[rows, last], ink[rows, last + 1]
    share = np.clip((inner - level) / np.maximum(inner - outer, 1e-6), 0, 1)
    return np.where(dark.any(axis=1), (last + share) * _STEP, 0.0)


def _swellings(outline: _Outline) -> Iterator[complex]:
    both, apart = outline.both, 7
    beside = np.maximum(np.maximum(np.roll(both, apart), np.roll(both, -apart)), outline.plain)
    swollen = (both > beside + 0.12) & (both > 0.36) & outline.solid & outline.clear
    for run in _runs(swollen, 3):
        yield complex(outline.at[run].mean())


def _tips(outline: _Outline) -> Iterator[complex]:
    windows = sliding_window_view(outline.both - outline.plain, _TAPER)
    along = _STEP * (np.arange(_TAPER) - _TAPER // 2)
    widths, slopes = windows.mean(axis=1), windows @ along / (along @ along)
    uneven = abs(windows - widths[:, None] - slopes[:, None] * along).max(axis=1)
    tapers = (uneven < 0.07) & (abs(slopes) > 0.15) & (abs(slopes) < 0.7) & (windows.min(axis=1) > 0.08)
    tapers &= sliding_window_view(outline.drawn, _TAPER).all(axis=1)
    for run in _runs(tapers & (widths < 2.5 * abs(slopes)), 2):
        tip = round(float(np.median(run + _TAPER // 2 - widths[run] / slopes[run] / _STEP)))
        if 0 <= tip < len(outline.at):
            yield complex(outline.at[tip])


def _runs(chosen: Array, least: int) -> list[Array]:
    """The indexes of each unbroken run of so many."""
    indexes = np.flatnonzero(chosen)
    return [run for run in np.split(indexes, np.flatnonzero(np.diff(indexes) > 1) + 1) if len(run) >= least]


def _lone_dots(page: Straightened, pencil: Array, ruled: Sequence[PencilLine]) -> list[complex]:
    """Round blobs, thicker than a line, that are neither part of a letter nor a bead on one heavy line."""
    side = 2 * round((0.25 + 0.5 * page.blur) * PER_MM) + 1
    disc = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (side, side))
    blobs = cv2.morphologyEx((pencil > 0.25).astype(np.uint8), cv2.MORPH_OPEN, disc)
    boxes = np.array([cv2.boundingRect(each) for each in cv2.findContours(blobs, 0, 2)[0]]).reshape(-1, 4)
    longer, shorter = boxes[:, 2:].max(axis=1), boxes[:, 2:].min(axis=1)
    boxes = boxes[(longer < 2.2 * PER_MM) & (longer < 1.6 * shorter)][:_MOST_BLOBS]
    if not len(boxes):
        return []
    centres = ((boxes[:, :2] + boxes[:, 2:] / 2) @ (1, -1j) + 1j * len(pencil)) / PER_MM
    rings = centres[:, None] + 1.1 * np.exp(2j * np.pi * np.arange(24) / 24)
    other = _sampled(pencil, rings) > 0.25
    starts, ends = (np.array([line[end] for line in ruled], complex) for end in (0, 1))
    ways = (ends - starts) / abs(ends - starts)
    local = (rings[:, :, None] - starts) / ways
    on = (abs(local.imag) < 0.55) & (local.real > -2) & (local.real < abs(ends - starts) + 2)
    through = on.any(axis=1) & (abs(local.imag.mean(axis=1)) < 0.3)
    # The squares of the directions add up to less than their number only where the lines differ.
    corner = abs(through @ ways**2) < through.sum(axis=1) - 0.1
    alone = ~on.any(axis=(1, 2)) & ~other.any(axis=1)
    return list(centres[alone | (corner & ~(other & ~on.any(axis=2)).any(axis=1))].tolist())


def _distinct(points: Sequence[complex]) -> tuple[complex, ...]:
    """A point is found once on each line through it."""
    places = np.array(points, complex)
    repeated = np.tril(abs(places[:, None] - places) < 0.6, -1).any(axis=1)
    return tuple(places[~repeated].tolist())
