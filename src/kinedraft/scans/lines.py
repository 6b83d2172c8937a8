"""Straight pencil lines among lettering, arrowheads and smudges.

The crest of each stroke is found to a fraction of a pixel, with its direction. A Hough transform proposes
short pieces, and each is grown along the crests that run its way. A line carries on under print and across
other lines, and over the gaps that a light hand or a copier leaves.
"""

from __future__ import annotations

import math
import zlib
from typing import NamedTuple

import cv2
import numpy as np

from kinedraft.scans.aligning import PER_MM, Straightened
from kinedraft.scans.locating import Array
from kinedraft.scans.model import InkMap, PencilLine, Pencilwork
from kinedraft.scans.points import find_points

SHORTEST = 2.0  # millimetres, as are the next two
_BESIDE = 0.2  # how far a crest may lie from its line
_GAP = 2.2  # of bare paper within one line
_ASKEW = math.cos(2 * math.radians(28))
_FAINT = 0.42  # of the darkness of the page's firm lines
_MOST_TRIED = 4000
_MOST_SPECKS = 1500


class Crests(NamedTuple):
    """Points along the middle of every stroke."""

    at: Array  # complex, in paper millimetres
    way: Array  # the square of a unit vector along the stroke, which is the same for either sense
    strength: Array
    pixels: Array  # rows and columns


def find_crests(page: Straightened) -> Crests:
    smooth = cv2.GaussianBlur(page.dark, (0, 0), max(1.2, 0.7 * page.blur * PER_MM))
    xx, yy, xy = (cv2.Sobel(smooth, cv2.CV_32F, *order, scale=0.25) for order in ((2, 0), (0, 2), (1, 1)))
    # A line's direction holds along it and that of noise does not, so averaging leaves the lines.
    cosine, sine = (cv2.GaussianBlur(each, (0, 0), 1.3) for each in (yy - xx, -2 * xy))
    strength = cv2.magnitude(cosine, sine)
    noise = float(np.median(strength[::7, ::7][~page.printed[::7, ::7]]))
    y, x = np.nonzero((strength > max(3.6 * noise, 0.0022)) & (xx + yy < 0) & ~page.printed)
    doubled = (cosine[y, x] + 1j * sine[y, x]) / strength[y, x]
    across = np.sqrt(doubled)  # in pixels, with y down
    slope = across.real * (smooth[y, x + 1] - smooth[y, x - 1]) + across.imag * (
        smooth[y + 1, x] - smooth[y - 1, x]
    )
    bend = across.real**2 * xx[y, x] + 2 * across.real * across.imag * xy[y, x] + across.imag**2 * yy[y, x]
    offset = across * (-slope / 2 / np.minimum(bend, -1e-9))
    kept = (abs(offset.real) < 0.55) & (abs(offset.imag) < 0.55)
    y, x, offset = y[kept], x[kept], offset[kept]
    at = (x + 0.5 + offset.real + 1j * (len(smooth) - y - 0.5 - offset.imag)) / PER_MM
    return Crests(at, -doubled[kept].conjugate(), strength[y, x], np.array([y, x]))


def find_pencilwork(page: Straightened, crests: Crests) -> Pencilwork:
    grower = _Grower(page, crests)
    found = [line for piece in _pieces(page, crests)[:_MOST_TRIED] if (line := grower.grown(*piece))]
    straight = _without_repeats(_bridged([each for each in found if not each.curved]))
    long = sorted((each for each in straight if each.line.length > 8), key=lambda each: each.strength)
    lengths = np.cumsum([each.line.length for each in long])
    firm = long[int(np.searchsorted(lengths, 0.75 * lengths[-1]))].strength if long else 0.0
    lines = tuple(each.line._replace(faint=each.strength < _FAINT * firm) for each in straight)
    curves = tuple(each.line for each in found if each.curved)
    dots, tips = find_points(page, lines)
    return Pencilwork(lines, dots, curves, _inked(page), _specks(page), tips)


def _pieces(page: Straightened, crests: Crests) -> list[tuple[complex, complex]]:
    """Longest first."""
    picture = np.zeros(page.dark.shape, np.uint8)
    picture[tuple(crests.pixels)] = 255
    found = cv2.HoughLinesP(
        picture, 1.5, math.pi / 120, 10, minLineLength=1.5 * PER_MM, maxLineGap=0.6 * PER_MM
    )
    if found is None:
        return []
    ends = ((found.reshape(-1, 2, 2) + 0.5) @ (1, -1j) + 1j * len(picture)) / PER_MM
    return sorted(map(tuple, ends.tolist()), key=lambda piece: -abs(piece[1] - piece[0]))


class _Grown(NamedTuple):
    line: PencilLine
    strength: float
    curved: bool


class _Grower:
    def __init__(self, page: Straightened, crests: Crests) -> None:
        self.page, self.crests = page, crests
        self.taken = np.zeros(len(crests.at), bool)
        self.places = crests.at.astype(np.complex64)

    def grown(self, start: complex, end: complex) -> _Grown | None:
        middle, way, half = (start + end) / 2, (end - start) / abs(end - start), abs(end - start) / 2
        # The crests in a narrow fan about the piece are all that its line can come to hold.
        local = (self.places - np.complex64(middle)) * np.complex64(way.conjugate())
        fan = np.flatnonzero(abs(local.imag) < 1 + min(0.25, 0.8 / half) * abs(local.real))
        fan = fan[(self.crests.way[fan] * (way * way).conjugate()).real > _ASKEW]
        own = fan[(abs(local[fan].real) < half + 0.1) & (abs(local[fan].imag) < 1.5 * _BESIDE)]
        if len(own) < 6 or self.taken[own].mean() > 0.7:
            return None
        count, strength = 0, _middle(self.crests.strength[own])
        for _ in range(10):
            middle, way = _fitted(self.crests.at[own])
            local = (self.crests.at[fan] - middle) * way.conjugate()
            span = ((self.crests.at[own] - middle) * way.conjugate()).real
            reach = 4 + float(np.ptp(span))
            close = (
                (abs(local.imag) < _BESIDE)
                & (local.real > span.min() - reach)
                & (local.real < span.max() + reach)
            )
            # Grain, or the ghost of a rubbed-out line, does not make a firm line longer.
            close &= self.crests.strength[fan] > 0.25 * strength
            if close.sum() < 6:
                return None
            order = np.argsort(local.real[close])
            own = fan[close][order][self._run(local.real[close][order], middle, way, _middle(span))]
            if len(own) < 6 or len(own) == count:
                break
            count = len(own)
        if len(own) < 6 or self.taken[own].mean() > 0.85:
            return None
        self.taken[own] = True
        return self._measured(own)

    def _run(self, along: Array, middle: complex, way: complex, seed: float) -> slice:
        """The stretch of crests about the seed. Beyond a gap there must be more line than there was gap."""
        cuts = [0, *(np.flatnonzero(np.diff(along) > 0.5) + 1).tolist(), len(along)]
        first = last = min(
            int(np.searchsorted(cuts, np.searchsorted(along, seed), "right")) - 1, len(cuts) - 2
        )
        for step in (1, -1):
            index, credit = first, 0.0
            while 0 <= (index := index + step) < len(cuts) - 1:
                cut = cuts[index if step > 0 else index + 1]
                bare = self._bare(middle + way * along[cut - 1], middle + way * along[cut])
                if bare > _GAP or credit < -2 * _GAP:
                    break
                credit += along[cuts[index + 1] - 1] - along[cuts[index]] - 0.6 * bare - 0.25
                if credit > 0:
                    first, last, credit = min(first, index), max(last, index), 0.0
        return slice(cuts[first], cuts[last + 1])

    def _bare(self, start: complex, end: complex) -> float:
        """How much of a gap is neither print nor other ink."""
        length = abs(end - start)
        if length > 25:
            return length
        places = (start + (end - start) * np.arange(0.5, 12) / 12) * PER_MM
        pixels = (len(self.page.dark) - places.imag).astype(int), places.real.astype(int)
        hidden = np.count_nonzero(self.page.printed[pixels] | (self.page.dark[pixels] > 0.2))
        return length * (1 - 0.9 * hidden / 12)

    def _measured(self, own: Array) -> _Grown | None:
        places = self.crests.at[own]
        middle, way = _fitted(places)
        local = (places - middle) * way.conjugate()
        first, last = float(local.real.min()), float(local.real.max())
        if last - first < SHORTEST or len(own) < 0.3 * PER_MM * (last - first):
            return None
        # The crests of an arc turn steadily, by more than a rule or a curled sheet would allow.
        turns = np.angle(self.crests.way[own] * (way * way).conjugate()) / 2
        spread = local.real - local.real.mean()
        bow = 2 * np.polyfit(spread, local.imag, 2)[0] if last - first > 5 else 0.0
        turning = float(spread @ turns / (spread @ spread))
        curved = abs(bow) > 1 / 260 and abs(bow) * (last - first) ** 2 / 8 > 0.16 and turning / bow > 0.4
        line = PencilLine(middle + way * first, middle + way * last)
        return _Grown(line, _middle(self.crests.strength[own]), bool(curved))


def _middle(values: Array) -> float:
    """The median, at a tenth of the cost of numpy's own on short arrays."""
    return float(np.sort(values)[len(values) // 2])


def _fitted(places: Array) -> tuple[complex, complex]:
    """The line of least squares: a point and a direction."""
    middle = complex(places.mean())
    moment = complex(np.square(places - middle).sum())
    return middle, (moment / abs(moment)) ** 0.5 if moment else 1 + 0j


def _bridged(found: list[_Grown]) -> list[_Grown]:
    """Pieces in one line are joined: it was dashed, or a copier has lost its lighter parts."""
    found = sorted(found, key=lambda each: -each.line.length)
    ends = np.array([each.line[:2] for each in found], complex).reshape(-1, 2)
    lengths, free, joined = abs(ends[:, 1] - ends[:, 0]), np.ones(len(found), bool), []
    strengths = np.array([each.strength for each in found])
    for index, each in enumerate(found):
        if not free[index]:
            continue
        free[index], line, own = False, each.line, [index]
        while lengths[own].sum() > 5:
            local = (ends - line.start) * line.length / (line.end - line.start)
            gaps = np.maximum(local.real.min(axis=1) - line.length, -local.real.max(axis=1))
            aside = 0.2 + 0.15 * np.maximum(gaps + lengths, 0) / line.length
            fits = free & (lengths > 3) & (abs(local.imag).max(axis=1) < np.minimum(aside, 0.45))
            fits &= (
                (gaps > -2) & (gaps < np.minimum(1.5 * lengths + 2, 18)) & (strengths > 0.3 * each.strength)
            )
            if not fits.any():
                break
            own.append(int(np.where(fits, gaps, np.inf).argmin()))
            free[own[-1]] = False
            places = np.concatenate([np.linspace(ends[k, 0], ends[k, 1], int(lengths[k])) for k in own])
            middle, way = _fitted(places)
            along = ((places - middle) * way.conjugate()).real
            line = PencilLine(middle + way * float(along.min()), middle + way * float(along.max()))
        joined.append(each._replace(line=line))
    return joined


def _without_repeats(found: list[_Grown]) -> list[_Grown]:
    """A line that was gone over twice counts once."""
    found = sorted(found, key=lambda each: -each.line.length)
    ends = np.array([each.line[:2] for each in found], complex).reshape(-1, 2)
    strengths, kept = np.array([each.strength for each in found]), np.ones(len(found), bool)
    for index, (line, strength, _) in enumerate(found):
        if kept[index]:
            local = (ends - line.start) * line.length / (line.end - line.start)
            within = ((abs(local.imag) < 0.3) & (local.real > -1) & (local.real < line.length + 1)).all(
                axis=1
            )
            kept[index + 1 :] &= ~(within & (strengths < 2 * strength))[index + 1 :]
    return [each for each, keep in zip(found, kept, strict=True) if keep]


def _inked(page: Straightened) -> InkMap:
    ink = ((page.dark > 0.16) | page.printed).astype(np.uint8)
    step = 2
    cells = cv2.dilate(ink, np.ones((step + 2, step + 2), np.uint8))[::-1][
        step // 2 :: step, step // 2 :: step
    ]
    return InkMap(zlib.compress(cells.tobytes(), 1), cells.shape[1], step / PER_MM)


def _specks(page: Straightened) -> tuple[complex, ...]:
    """Whatever stands out from the paper's grain, away from the print."""
    dark = cv2.pyrDown(page.dark)
    bare = cv2.dilate(page.printed[::2, ::2].astype(np.uint8), np.ones((5, 5), np.uint8)) == 0
    low, middle = np.percentile(dark[::5, ::5][bare[::5, ::5]], (16, 50))
    marked = bare & (dark > middle + max(6 * (middle - low), 0.025))
    centres = cv2.connectedComponentsWithStats(marked.astype(np.uint8))[3][1:]
    centres = centres[:: len(centres) // _MOST_SPECKS + 1]
    return tuple((((2 * centres + 0.5) @ (1, -1j) + 1j * len(page.dark)) / PER_MM).tolist())
