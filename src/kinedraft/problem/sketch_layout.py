"""Places for the joints of a chain with no sizes: links of about one length, that seldom cross."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

_EFFORT = 16_000  # starts × points², which bounds the time for a long chain
_ROUNDS = 60
_PLATE = 0.85  # the side of a link with more than two joints
_FRAME = 1.5  # between two fixed points
_ALONG = 0.62  # of a link, where a block slides on it

Places = NDArray[np.complex128]  # one row for each start


def laid_out(
    fixed: Sequence[str],
    links: Sequence[Sequence[str]],
    on_links: Mapping[str, Sequence[str]],
    on_guides: Sequence[str],
) -> dict[str, complex]:
    """Of many seeded starts, each relaxed by stress majorisation, the clearest is taken."""
    names = list(dict.fromkeys([*fixed, *(point for link in links for point in link), *on_links, *on_guides]))
    if not names:
        return {}
    index = {name: number for number, name in enumerate(names)}
    bars = [(index[a], index[b]) for link in links for a, b in combinations(link, 2) if a != b]
    riders = [(index[pin], index[a], index[b]) for pin, (a, b) in on_links.items() if {a, b} <= index.keys()]
    low = np.array([name in fixed or name in on_guides for name in names], bool)
    apart = _distances(len(names), links, index, riders, np.flatnonzero(low))
    weights = np.where(apart > 0, 1 / np.maximum(apart, 0.1) ** 3, 0.0)
    dice = np.random.default_rng(1)
    starts = max(min(_EFFORT // len(names) ** 2, 100), 2)
    places = dice.uniform(0, 3, (starts, len(names))) + 1j * dice.uniform(0, 3, (starts, len(names)))
    # Every second start keeps all that is fixed on one level, as books like to.
    level = low & (np.arange(starts)[:, None] % 2 == 0)
    for _ in range(_ROUNDS):
        spans = places[:, :, None] - places[:, None, :]
        wanted = places[:, None, :] + apart * spans / np.maximum(abs(spans), 1e-9)
        places = (places + (weights * wanted).sum(axis=2) / np.maximum(weights.sum(axis=1), 1e-9)) / 2
        places = np.where(level, places.real, places)
    places += 0.07 * (dice.uniform(-1, 1, places.shape) + 1j * dice.uniform(-1, 1, places.shape) * ~level)
    for pin, start, end in riders:
        places[:, pin] = places[:, start] + _ALONG * (places[:, end] - places[:, start])
    best = places[np.argmin(_clutter(places, bars, riders) + 0.5 * ~level.any(axis=1))]
    return dict(zip(names, map(complex, _upright(best, low)), strict=True))


def _distances(
    count: int,
    links: Sequence[Sequence[str]],
    index: Mapping[str, int],
    riders: Sequence[tuple[int, int, int]],
    low: NDArray[np.intp],
) -> NDArray[np.float64]:
    """The shortest way between each two points, along the links and the frame."""
    apart = np.full((count, count), float(count))
    apart[np.ix_(low, low)] = _FRAME
    for link in links:
        ends = [index[point] for point in link]
        apart[np.ix_(ends, ends)] = _PLATE if link[2:] else 1.0
    for pin, start, end in riders:
        for a, b, share in ((start, end, 1.0), (pin, start, _ALONG), (pin, end, 1 - _ALONG)):
            apart[a, b] = apart[b, a] = 1.8 * share
    np.fill_diagonal(apart, 0.0)
    for via in range(count):
        apart = np.minimum(apart, apart[:, via, None] + apart[via])
    return apart


def _clutter(
    places: Places, bars: Sequence[tuple[int, int]], riders: Sequence[tuple[int, int, int]]
) -> NDArray[np.float64]:
    """For each start: the links that cross, and the points that come close to a link not their own."""
    first, last = np.array(bars, int).reshape(-1, 2).T
    own = np.zeros((len(bars), places.shape[1]), bool)
    own[np.arange(len(bars)), first] = own[np.arange(len(bars)), last] = True
    for pin, start, end in riders:
        own[own[:, start] & own[:, end], pin] = True
    spans = (places[:, last] - places[:, first])[:, :, None]
    local = (places[:, None, :] - places[:, first, None]) / spans
    gaps = abs(local - local.real.clip(0, 1)) * abs(spans)
    crowding = np.where(own, 0.0, (0.55 - gaps).clip(0) / 0.55) ** 2
    sides = np.where(own, 0.0, local.imag)
    straddles = sides[:, :, first] * sides[:, :, last] < 0
    crossings = (straddles & straddles.transpose(0, 2, 1)).sum(axis=(1, 2))
    return np.asarray(crossings + 6 * crowding.sum(axis=(1, 2)))


def _upright(places: NDArray[np.complex128], low: NDArray[np.bool_]) -> NDArray[np.complex128]:
    """With the frame at the bottom, and the first point on the left."""
    if low.any() and not low.all():
        rise = places[~low].mean() - places[low].mean()
        if places[low].imag.any() and abs(rise) > 1e-9:
            places = places * 1j * abs(rise) / rise
        elif rise.imag < 0:
            places = places.conjugate()
    places = places - places[0]
    return np.asarray(places if places.real.mean() >= 0 else -places.conjugate())
