"""
The near pairs of two lists of packed words, by matching them on windows of their places.

Pagh's covering [Pagh] gives windows such that two near words agree on a whole one. The places are
split into parts whose dimensions add up to more than the distance, so in some part the words
differ in fewer places than its dimension ``d``. Label its places with non-zero vectors of
``GF(2)^d``. A non-zero functional vanishes on the labels of the differences, and the places on
which it does not vanish are a window.
"""

from collections.abc import Generator, Iterator
from functools import lru_cache, reduce
from itertools import pairwise
from math import inf

import numpy as np

from ...._common import costs
from ...._common.arrays.bits import SCATTER, blocks, mixed, near_pairs, pack, runs, sizes, within
from ...._common.costs.levels import Covering, Shape
from ...._common.counting import WORD_BITS, divide_up
from ...._common.runtime import switch
from ...._common.runtime.meter import Meter
from ...._common.types import Array

#: Primitive polynomials over GF(2) by their degree, which is the dimension of a part.
_PRIMITIVE = {1: 0b11, 2: 0b111, 3: 0b1011, 4: 0b10011, 5: 0b100101, 6: 0b1000011}
_INDEX_BITS = WORD_BITS // 2  # an index is sorted together with its key, below it

Pairs = tuple[Array, Array]


def _dimensions(spare: int, parts: int) -> list[int]:
    """Return nearly equal dimensions for the parts, which add up to ``spare + 1``."""
    return [(spare + 1 + i) // parts for i in range(parts)]


@lru_cache(4096)
def coverings(shape: Shape, spare: int) -> list[Covering]:
    """Describe the coverings for this distance: one for each greatest dimension of a part."""
    counts = {divide_up(spare + 1, dimension) for dimension in _PRIMITIVE}
    return [costs.levels.covering(shape, _dimensions(spare, parts)) for parts in counts]


def _labels(dimension: int, count: int) -> list[int]:
    """
    Return non-zero binary vectors in the order of a shift register, so that any run of them is
    balanced.
    """
    labels = []
    label = 1
    for _ in range(count):
        labels.append(label)
        label = min(2 * label, 2 * label ^ _PRIMITIVE[dimension])
    return labels


@lru_cache(64)
def covering_windows(width: int, spare: int, parts: int) -> Array:
    """Return packed windows, of which one misses any given ``spare`` of ``width`` places."""
    dimensions = _dimensions(spare, parts)
    ends = np.cumsum([0, *costs.levels.part_sizes(dimensions)])
    ends = (ends * width / ends[-1]).round().astype(int)
    windows = []
    for dimension, (start, stop) in zip(dimensions, pairwise(ends), strict=True):
        labels = _labels(dimension, stop - start)
        for functional in range(1, 2**dimension):
            window = np.zeros(width, bool)
            window[start:stop] = [(functional & label).bit_count() % 2 for label in labels]
            windows.append(window)
    return pack(np.array(windows))


def _keys(planes: Array, window: list[tuple[int, Array]], bits: int) -> Array:
    """Hash the entries in a window, given by its machine words, to keys of this many bits."""
    keys = None
    for word, mask in window:
        for plane in planes:
            part = plane[word] & mask
            if keys is not None:
                part += mixed(keys)
            keys = np.multiply(part, SCATTER, out=part)
    assert keys is not None
    keys >>= np.uint64(WORD_BITS - bits)
    return keys.view(np.int64)


class _Index:
    """A table from keys of this many bits to the words that have them, for one list at a time."""

    def __init__(self, bits: int) -> None:
        self._present = np.zeros(2**bits, bool)
        self._buckets = np.empty(2**bits, np.int32)
        self._keys = np.zeros(0, np.int64)

    def fill(self, keys: Array) -> None:
        """Forget the last list, and sort the words with these keys into buckets."""
        self._present[self._keys] = False
        ordered = keys << _INDEX_BITS
        ordered |= np.arange(len(keys))
        ordered.sort()
        keys = ordered >> _INDEX_BITS
        self._words = ordered & (2**_INDEX_BITS - 1)
        self._edges = np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1], [True]]))
        self._sizes = np.diff(self._edges)
        self._keys = keys.take(self._edges[:-1])
        self._present[self._keys] = True
        self._buckets[self._keys] = np.arange(len(self._keys), dtype=np.int32)

    def matches(self, keys: Array) -> Iterator[Pairs]:
        """Yield in blocks each word of the table with the place of each key that is its own."""
        hits = np.flatnonzero(self._present.take(keys, mode="clip"))
        buckets = self._buckets.take(keys.take(hits)).astype(np.intp)
        starts = self._edges.take(buckets)
        lengths = self._sizes.take(buckets)
        step = max(1, len(hits) * costs.levels.MATCH_BLOCK // max(1, int(lengths.sum())))
        for block in blocks(len(hits), 1, step):
            owners, places = runs(starts[block], lengths[block])
            yield self._words.take(places), hits[block].take(owners)


def _matches(a: Array, b: Array, windows: Array) -> Iterator[tuple[int, Array, Array]]:
    """
    Yield the number of each window, with the indices of the pairs of words whose keys on that
    window are equal.
    """
    bits = costs.levels.key_bits(a.shape[2])
    index = _Index(bits)
    a = a.astype(np.uint64, copy=False)
    b = b.astype(np.uint64, copy=False)
    for number, masks in enumerate(windows.T.astype(np.uint64)):
        window = [(word, mask) for word, mask in enumerate(masks) if mask or not word]
        index.fill(_keys(a, window, bits))
        for block in blocks(b.shape[2], 1, costs.levels.LOOKUP_BLOCK):
            for i, j in index.matches(_keys(b[:, :, block], window, bits)):
                j += block.start
                yield number, i, j


def near_on_windows(
    a: Array, b: Array, windows: Array, spare: int, meter: Meter, most_steps: float
) -> Generator[Pairs, None, bool]:
    """
    Yield, once each, the indices of the pairs within ``spare`` that agree on a window.

    Return whether that was done before the matches had taken these steps.
    """
    swapped = a.shape[2] > b.shape[2]
    if swapped:  # the shorter list is indexed
        a, b = b, a
    size = a.shape[0] * a.shape[1]
    meter.spend(windows.shape[1] * costs.levels.steps_per_window(size, a.shape[2], b.shape[2]))
    per_match = costs.levels.steps_per_match(size)
    for number, i, j in _matches(a, b, windows):
        meter.spend(len(i) * per_match)
        most_steps -= len(i) * per_match
        if most_steps < 0:
            return False
        planes = a.take(i, axis=2)
        planes ^= b.take(j, axis=2)
        different = reduce(np.bitwise_or, planes)
        near = within(sizes(different), spare)
        if len(near):  # a pair counts in the first window on which it agrees
            meter.spend(costs.levels.CONFIRMING(words=len(near) * windows.size))
            agrees = np.asarray(~(different[:, None, near] & windows[:, :, None]).any(axis=0))
            near = near[agrees.argmax(axis=0) == number]
        if len(near):
            yield (j[near], i[near]) if swapped else (i[near], j[near])
    return True


def all_near_pairs(
    shape: Shape, a: Array, b: Array, spare: int, once: bool, meter: Meter
) -> Iterator[Pairs]:
    """
    Yield the indices of all pairs from two lists of planes within distance ``spare``.

    In a sparse code far more pairs match than expected. All pairs are then compared after all,
    and some are yielded twice; unless each must be yielded ``once``.
    """
    counts = (a.shape[2], b.shape[2])
    bias = switch.bias("windows")
    parts = costs.levels.cheapest_covering(shape, coverings(shape, spare), spare, *counts, bias)[1]
    if parts:
        switch.ran["windows"] += 1
        for_all_pairs = counts[0] * counts[1] * costs.levels.steps_per_pair(shape, spare)
        windows = covering_windows(shape.width, spare, parts)
        most_steps = inf if once else for_all_pairs / bias
        if (yield from near_on_windows(a, b, windows, spare, meter, most_steps)):
            return
    yield from near_pairs(a, b, lambda: spare, within, meter)
