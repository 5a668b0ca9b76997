"""
A level over a small field: match heads and tails on windows, instead of comparing all pairs.

Pagh's covering [Pagh] gives windows of places such that two near words agree on a whole one. The
places are split into parts whose dimensions add up to more than the distance, so in some part the
words differ in fewer places than its dimension ``d``. Label its places with non-zero vectors of
``GF(2)^d``. A non-zero functional vanishes on the labels of the differences, and the places on
which it does not vanish are a window.
"""

from bisect import bisect_left
from collections.abc import Generator, Iterator
from functools import lru_cache, reduce
from itertools import product
from math import comb, inf, log, prod

import numpy as np

from .._arrays.bits import SCATTER, near_pairs, pack, sizes, within
from .._support import switch
from .._support.meter import PIECE, Meter, Piece
from .._support.types import Array
from .combinations import (
    Block,
    Shape,
    chance_of_split,
    count_patterns,
    gather_pairs,
    packed_sides,
    shape_of,
)
from .found import Found
from .information_sets import InformationSet
from .levels import Way

_MOST_DIMENSION = 6
_PRIMITIVE = (0, 0b11, 0b111, 0b1011, 0b10011, 0b100101, 0b1000011)  # polynomials, by degree
_STREAM = 2**15  # words to look up at once
_MATCHES = 2**15  # to compare at once
_SPARSE = 4  # bits of a key beyond those that tell the indexed words apart
_WASTE = 3  # how many times the pairs that it needs a block may hold
#: Steps for a window to index one word, to look one up and to start at all; and for one match.
_INDEX, _LOOKUP, _START, _MATCH = 25, 3.5, 100_000, 16


def _dimensions(spare: int, parts: int) -> list[int]:
    return [(spare + 1 + i) // parts for i in range(parts)]


@lru_cache(4096)
def _coverings(shape: Shape, spare: int) -> list[tuple[int, int, float]]:
    """Return numbers of parts, each with its windows and the share of pairs that will match."""
    coverings = []
    for parts in {-(-(spare + 1) // d) for d in range(1, _MOST_DIMENSION + 1)}:
        dimensions = _dimensions(spare, parts)
        count = sum(2**d - 1 for d in dimensions)
        size = shape.width / sum(2 - 2 ** (1 - d) for d in dimensions)
        share = (shape.values + 1.0) ** -min(size, 64 / shape.arith.bits)
        coverings.append((parts, count, count * share * (1 + max(dimensions) / 4)))
    return coverings


def _steps_per_window(size: int, a: int, b: int) -> float:
    """The words of the two lists have ``size`` machine words each."""
    return _START + _INDEX * min(a, b) + (_LOOKUP + 1.5 * (size - 1)) * (a + b)


def _steps_per_match(size: int) -> int:
    return _MATCH + 4 * (size - 1)


def _cheapest(shape: Shape, spare: int, a: int, b: int) -> tuple[float, int]:
    """Return the steps to find the near pairs of two lists, and in how many parts; 0 for none."""
    size = shape.arith.bits * shape.words
    window, match = _steps_per_window(size, a, b), _steps_per_match(size)
    steps, parts = min(
        (count * window + a * b * share * match, parts)
        for parts, count, share in _coverings(shape, spare)
    )
    plain = a * b * shape.steps_per_pair(spare)
    return (steps, parts) if steps * switch.bias("windows") < plain else (plain, 0)


@lru_cache(64)
def _windows(width: int, spare: int, parts: int) -> Array:
    """Return the packed windows. The labels follow a shift register, which balances them."""
    dimensions = _dimensions(spare, parts)
    ends = np.cumsum([0] + [2 - 2 ** (1 - d) for d in dimensions])
    ends = (ends * width / ends[-1]).round().astype(int)
    windows = []
    for d, start, stop in zip(dimensions, ends, ends[1:], strict=False):
        labels = [1]
        while len(labels) < stop - start:
            labels.append(min(2 * labels[-1], 2 * labels[-1] ^ _PRIMITIVE[d]))
        for functional in range(1, 2**d):
            windows.append(np.zeros(width, bool))
            windows[-1][start:stop] = [
                (functional & x).bit_count() % 2 for x in labels[: stop - start]
            ]
    return pack(np.array(windows))


def _keys(planes: Array, window: list[tuple[int, Array]], bits: int) -> Array:
    """Hash the entries in a window, given by its words. Every match is checked afterwards."""
    keys = None
    for word, mask in window:
        for plane in planes:
            part = plane[word] & mask
            if keys is not None:
                part += keys ^ keys >> np.uint64(29)
            keys = np.multiply(part, SCATTER, out=part)
    assert keys is not None
    keys >>= np.uint64(64 - bits)
    return keys.view(np.int64)


def _near_on_windows(
    a: Array, b: Array, windows: Array, spare: int, meter: Meter, most_steps: float
) -> Generator[tuple[Array, Array], None, bool]:
    """
    Yield, once each, the indices of the pairs within ``spare`` that agree on a window.

    Return whether that was done before the matches had taken these steps.
    """
    if swapped := a.shape[2] > b.shape[2]:  # the shorter list is indexed
        a, b = b, a
    size = a.shape[0] * a.shape[1]
    meter.spend(windows.shape[1] * _steps_per_window(size, a.shape[2], b.shape[2]))
    for w, i, j in _matches(a, b, windows):
        meter.spend(steps := len(i) * _steps_per_match(size))
        if (most_steps := most_steps - steps) < 0:
            return False
        planes = a.take(i, axis=2)
        planes ^= b.take(j, axis=2)
        different = reduce(np.bitwise_or, planes)
        near = within(sizes(different), spare)
        if len(near):  # a pair counts in the first window on which it agrees
            meter.spend(2 * len(near) * windows.size)
            agrees = np.asarray(~(different[:, None, near] & windows[:, :, None]).any(axis=0))
            near = near[agrees.argmax(axis=0) == w]
            if len(near):
                yield (j[near], i[near]) if swapped else (i[near], j[near])
    return True


def near_by_covering(
    shape: Shape, a: Array, b: Array, spare: int, meter: Meter
) -> Iterator[tuple[Array, Array]]:
    """Yield the indices of all pairs from two lists of planes within distance ``spare``."""
    if parts := _cheapest(shape, spare, a.shape[2], b.shape[2])[1]:
        # Far more pairs match than expected if the code is sparse. Then all are compared after all.
        plain = a.shape[2] * b.shape[2] * shape.steps_per_pair(spare) / switch.bias("windows")
        switch.ran["windows"] += 1
        windows = _windows(shape.width, spare, parts)
        if (yield from _near_on_windows(a, b, windows, spare, meter, plain)):
            return
    yield from near_pairs(a, b, lambda: spare, within, meter)


def _matches(a: Array, b: Array, windows: Array) -> Iterator[tuple[int, Array, Array]]:
    """Yield each window's number with the indices of the pairs that have equal keys on it."""
    bits = min(a.shape[2].bit_length() + _SPARSE, 22)
    present = np.zeros(2**bits if windows.size else 0, bool)
    buckets = np.empty(len(present), np.int32)
    a, b = a.astype(np.uint64, copy=False), b.astype(np.uint64, copy=False)
    for w, masks in enumerate(windows.T.astype(np.uint64)):
        window = [(word, mask) for word, mask in enumerate(masks) if mask or not word]
        ordered = _keys(a, window, bits) << 32
        ordered |= np.arange(a.shape[2])
        ordered.sort()
        keys, order = ordered >> 32, ordered & (2**32 - 1)
        edges = np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1], [True]]))
        keys, counts = keys.take(edges[:-1]), np.diff(edges)
        present[keys], buckets[keys] = True, np.arange(len(keys), dtype=np.int32)
        for start in range(0, b.shape[2], _STREAM):
            wanted = _keys(b[:, :, start : start + _STREAM], window, bits)
            hits = np.flatnonzero(present.take(wanted, mode="clip"))
            bucket = buckets.take(wanted.take(hits)).astype(np.intp)
            hits += start
            many, first = counts.take(bucket), edges.take(bucket)
            step = max(1, len(hits) * _MATCHES // max(1, int(many.sum())))
            for part in (slice(i, i + step) for i in range(0, len(hits), step)):
                ends = many[part].cumsum()
                owners = np.arange(len(ends)).repeat(many[part])
                places = (first[part] + many[part] - ends).take(owners)
                places += np.arange(len(places))
                yield w, order.take(places), hits[part].take(owners)
        present[keys] = False


def _match(
    info: InformationSet,
    block: Block,
    residual: Array | None,
    reach: int,
    found: Found,
    meter: Meter,
) -> Found:
    if (spare := min(reach, found.radius) - block.level) >= 0:
        heads, tails = packed_sides(info, block, residual, meter)
        for i, j in near_by_covering(shape_of(info), heads, tails, spare, meter):
            gather_pairs(info, block, i, j, residual, found, meter)
    return found


def _bands(rows: range, size: int) -> Iterator[tuple[int, int]]:
    """Cut rows into runs in which the number of sets of this size before a row grows little."""
    while rows:
        least = -(-comb(rows[-1], size) // _WASTE)
        cut = bisect_left(rows, least, key=lambda row: comb(row, size))
        yield rows[cut], rows[-1]
        rows = rows[:cut]


@lru_cache(256)
def _blocks(shape: Shape, level: int, monic: bool) -> list[Block]:
    """
    Sort the words by their middle row, which joins the side that has fewer rows to choose from.

    A block has a run of middle rows, and so some pairs whose tail ends after the head begins.
    """
    k, before, after = shape.k, level // 2, (level - 1) // 2
    cut = max(before, k // 2 if level % 2 else k // 4 * (level > 2))

    def ranks(first: int, last: int, size: int, leading: bool) -> range:
        return range(*(count_patterns(rows, size, shape.values, leading) for rows in (first, last)))

    late = [
        Block(
            level,
            before,
            ranks(k - 1 - top, k - low, after + 1, monic),
            ranks(0, top, before, False),
        )
        for low, top in _bands(range(cut, k - after), before)
    ]
    early = [  # with the rows counted from the end
        Block(
            level,
            before + 1,
            ranks(0, top, after, monic),
            ranks(k - 1 - top, k - low, before + 1, False),
        )
        for low, top in _bands(range(max(after, k - cut), k - before), after)
    ]
    return late + early


def _split(shape: Shape, block: Block, spare: int) -> tuple[float, int, int]:
    """Return the steps of a piece of this block, and into how many parts each side is cut."""
    a, b = len(block.heads), len(block.tails)
    cuts = [-(-a // shape.most_packed), -(-b // shape.most_packed)]
    while True:
        x, y = -(-a // cuts[0]), -(-b // cuts[1])
        each = _cheapest(shape, spare, x, y)[0] + (x + y) * shape.steps_to_sum + 100_000
        if each <= 2 * PIECE or x * y == 1:
            return each, cuts[0], cuts[1]
        cuts[x < y] *= 2


@lru_cache(4096)
def _steps(shape: Shape, level: int, monic: bool, spare: int) -> float:
    if not shape.allows_trial() or level < 2 or shape.count(level, monic) >= 10**18:
        return inf
    if not 0 <= 2 * spare * (shape.values + 1) <= shape.width * shape.values:
        return inf
    blocks = _blocks(shape, level, monic)
    return shape.multiples / 4 + sum(prod(_split(shape, block, spare)) for block in blocks)


def _pieces(
    info: InformationSet, level: int, residual: Array | None, reach: int
) -> Iterator[Piece]:
    shape, spare = shape_of(info), reach - level
    for block in _blocks(shape, level, residual is None) if spare >= 0 else ():
        cuts = _split(shape, block, spare)[1:]
        for a, b in product(*map(_cut, block[2:], cuts)):
            yield _match, (info, block._replace(heads=a, tails=b), residual, reach)


def _cut(ranks: range, count: int) -> Iterator[range]:
    step = -(-len(ranks) // count)
    return (ranks[start : start + step] for start in range(0, len(ranks), step))


MATCHING = Way("matching", _steps, _pieces)


@lru_cache(256)
def stern(shape: Shape, level: int, monic: bool, spare: int) -> tuple[float, float, Block, Array]:
    """
    Lay out Stern's method [Stern]: half of a word's rows from each half of the set, on few windows.

    It proves nothing. Return its steps, the chance that it meets a word of this level which weighs
    ``spare`` outside the set, and its block and windows.
    """
    (k, width, arith), half = shape, level // 2
    a = count_patterns(k - k // 2, half, shape.values, monic)
    b = count_patterns(k // 2, half, shape.values, False)
    block, size = Block(level, half, range(a), range(b)), arith.bits * shape.words
    best = (0.0, inf, 0.0, 0, 0)
    if shape.allows_trial() and 0 < min(a, b) <= max(a, b) <= shape.most_packed:
        fixed, least = 10**6 + (a + b) * shape.steps_to_sum, int(log(b, shape.values + 1))
        for length in range(max(1, least - 1), min(least + 4, width - spare + 1)):
            each = _steps_per_window(size, a, b)
            each += a * b * (shape.values + 1.0) ** -length * _steps_per_match(size)
            misses = 1 - chance_of_split(width, length, spare, 0)
            for count in (1, 2, 4, 8, 16):
                steps, chance = fixed + count * each, 1 - misses**count
                best = max(best, (chance / steps, steps - 10**6, chance, length, count))
    _, steps, chance, length, count = best
    windows = np.random.default_rng(0).random((count, width)).argsort(axis=1) < length
    split = chance_of_split(k, k // 2, level, half)
    return steps, chance * split, block, pack(windows)


def _match_halves(
    info: InformationSet, level: int, residual: Array | None, reach: int, found: Found, meter: Meter
) -> Found:
    block, windows = stern(shape_of(info), level, residual is None, reach - level)[2:]
    heads, tails = packed_sides(info, block, residual, meter)
    for i, j in _near_on_windows(heads, tails, windows, reach - level, meter, inf):
        gather_pairs(info, block, i, j, residual, found, meter)
    return found


HALVES = Way("halves", lambda *job: stern(*job)[0], lambda *job: iter([(_match_halves, job)]))
