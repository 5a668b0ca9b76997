"""
The two plain ways to count all sets of columns by size and rank, whose cost is known beforehand.

The *tree* deletes or contracts each column in turn. Over a small field it can be quicker to list
every *subcode* and count the sizes of their supports, from which the same numbers follow [Greene].
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import combinations
from math import comb, inf

import numpy as np

from .._arrays.arithmetic import Arithmetic
from .._arrays.bits import distances, pack, pack_planes, sizes, tiles
from .._arrays.contraction import Branches, regroup, trunk
from .._arrays.transform import digits, message_ranges, steps_to_transform, transformed_weights
from .._support import switch
from .._support.limits import COUNTLESS
from .._support.meter import PIECE, Meter, Piece
from .._support.types import Array
from .formulas import RankCounts, gaussian_binomial

# The tree


def steps_for_tree(arith: Arithmetic, k: int, n: int, rank: int) -> float:
    """Estimate the steps to count the sets of at most this rank, which is below ``k``."""
    return 70_000 * (rank + 1) * n + _steps_per_branch(arith, k, n, rank)


def _steps_per_branch(arith: Arithmetic, k: int, n: int, rank: int) -> float:
    # Summed over its last column, the columns after an r-subset come to comb(n, r + 1).
    entries = sum(comb(n + 1, r + 1 + (r < rank)) * (k - r) for r in range(rank + 1))
    return min(entries, COUNTLESS) * (2 + arith.cost) / 2


def _advance(
    arith: Arithmetic, frontier: list[Branches], floor: int, tally: RankCounts, meter: Meter
) -> list[Branches]:
    """Pass one column. A label counts the zero columns; ``tally`` takes it at the leaves."""
    children = []
    for group in frontier:
        rows, columns, _ = group.batch.shape
        meter.spend(40_000 + (arith.steps(group.batch) + 2 * group.batch.size) / 2)
        if rows == floor or not columns:
            zeros = columns - group.batch.astype(bool).any(axis=0).sum(axis=0, dtype=np.int32)
            for loops, count in enumerate(np.bincount(group.labels + zeros).tolist()):
                tally[rows, loops] += count
        else:
            live = group.live()
            children += [group.contracted(arith, live), group.dropped(group.labels + ~live)]
    return regroup(children)


def _finish(arith: Arithmetic, frontier: list[Branches], floor: int, meter: Meter) -> RankCounts:
    tally: RankCounts = Counter()
    while frontier:
        frontier = _advance(arith, frontier, floor, tally, meter)
    return tally


def _pieces(
    arith: Arithmetic, root: Branches, floor: int, tally: RankCounts, meter: Meter
) -> Iterator[Piece]:
    stack = [[root]]
    while stack:
        frontier = stack.pop()
        shapes = [group.batch.shape for group in frontier]
        size = sum(b * _steps_per_branch(arith, r, c, r - floor) for r, c, b in shapes)
        if size <= PIECE / 2:
            yield _finish, (arith, frontier, floor)
        elif sum(r * c * b for r, c, b in shapes) <= arith.block or sum(s[2] for s in shapes) == 1:
            stack.append(_advance(arith, frontier, floor, tally, meter))
        elif all(b == 1 for _, _, b in shapes):
            stack += [frontier[:1], frontier[1:]]
        else:
            stack += [regroup([g.select(slice(i, None, 2)) for g in frontier]) for i in (0, 1)]


def count_by_tree(arith: Arithmetic, matrix: Array, rank: int, meter: Meter) -> RankCounts:
    """Count by size and rank the sets of columns of at most this rank, which is below ``k``."""
    k, n = matrix.shape
    meter.expect(_steps_per_branch(arith, k, n, rank))
    tally: RankCounts = Counter()
    root = trunk(arith, matrix, np.zeros(1, np.int32))
    for part in meter.results(_pieces(arith, root, k - rank, tally, meter)):
        tally.update(part)
    # A leaf stands for its contracted columns together with any of its zero ones.
    counts: RankCounts = Counter()
    for (rows, loops), count in (+tally).items():
        for extra in range(loops + 1):
            counts[k - rows + extra, k - rows] += count * comb(loops, extra)
    return counts


# Words and subcodes


def _codewords(arith: Arithmetic, matrix: Array, start: int, stop: int) -> Array:
    """Return the codewords whose messages, read as numbers in base ``q``, are in this range."""
    q = arith.order or 0
    return arith.product(digits(np.arange(start, stop), q, len(matrix)).astype(arith.dtype), matrix)


def _histogram(blocks: Iterable[Array | None], n: int) -> Array:
    total = np.zeros(n + 1, np.int64)
    for block in blocks:
        assert block is not None
        total += np.bincount(block.ravel(), minlength=n + 1)
    return total


def _total(meter: Meter, pieces: Iterator[Piece], n: int) -> Array:
    return sum((part.astype(object) for part in meter.results(pieces)), np.zeros(n + 1, object))


def _weigh(
    arith: Arithmetic, matrix: Array, tail: int, start: int, stop: int, meter: Meter
) -> Array:
    """Weigh a range of combinations of the later rows plus every one of the first ``tail``."""
    n = matrix.shape[1]
    a = pack_planes(_codewords(arith, matrix[tail:], start, stop), arith.bits)
    b = pack_planes(_codewords(arith, matrix[:tail], 0, (arith.order or 0) ** tail), arith.bits)
    meter.spend(1.5 * a.shape[2] * b.shape[2] + 10 * n * (a.shape[2] + b.shape[2]))
    pairs = tiles(a.shape[2], b.shape[2])
    return _histogram((distances(a[:, :, i], b[:, :, j], n, meter) for i, j in pairs), n)


def _transformed(arith: Arithmetic, matrix: Array, start: int, stop: int, meter: Meter) -> Array:
    blocks = (block for _, block in transformed_weights(arith, matrix, None, start, stop, meter))
    return _histogram(blocks, matrix.shape[1]) * ((arith.order or 0) - 1 if start else 1)


def _steps_for_words(arith: Arithmetic, k: int, n: int) -> float:
    return min(_steps_for_pairs(arith, k, n), steps_to_transform(arith, k, n, True))


def _steps_for_pairs(arith: Arithmetic, k: int, n: int) -> float:
    if not (arith.bits and arith.order) or arith.order**k > 2**62:
        return inf
    words = arith.order**k / (arith.order - 1)
    return words * (2 + arith.bits * (n // 64 + 1) + (n * k * 10 if arith.order * n > 2**20 else 0))


def _weight_distribution(arith: Arithmetic, matrix: Array, meter: Meter) -> list[int]:
    (k, n), q = matrix.shape, arith.order or 0
    steps = _steps_for_words(arith, k, n)
    meter.expect(steps)
    transform = steps_to_transform(arith, k, n, True) * switch.bias("transform")
    if transform < _steps_for_pairs(arith, k, n):
        switch.ran["transform"] += 1
        parts = message_ranges(arith, k, n, True)
        return list(_total(meter, ((_transformed, (arith, matrix, *part)) for part in parts), n))
    tail = max(t for t in range((k + 1) // 2 + 1) if q**t * n <= 2**20 or not t)
    each = steps * q**tail * (q - 1) / q**k
    step = max(1, min(int(PIECE / each), 2**20 // n))
    pieces = (
        (_weigh, (arith, matrix, tail, start, min(start + step, 2 * q**lead)))
        for lead in range(k - tail)  # the messages whose last non-zero entry is 1
        for start in range(q**lead, 2 * q**lead, step)
    )
    return list(
        _total(meter, pieces, n) * (q - 1) + _weigh(arith, matrix, tail, 0, 1, meter).tolist()
    )


def _join(a: Array, b: Array, n: int, meter: Meter) -> Array:
    meter.spend(3 * a.size * b.shape[1])
    pairs = tiles(a.shape[1], b.shape[1])
    return _histogram((sizes(a[:, i, None] | b[:, None, j]) for i, j in pairs), n)


def _echelon_forms(supports: Array, q: int, k: int, r: int, n: int) -> Iterator[Piece]:
    """List subcodes by their echelon forms, in which each row is chosen independently."""
    for pivots in combinations(range(k), r):
        sides = [supports[:, :1], supports[:, :1]]
        for pivot in reversed(pivots):
            messages = np.array([q**pivot])
            for place in set(range(pivot)) - set(pivots):
                messages = np.add.outer(q**place * np.arange(q), messages).ravel()
            joined = sides[0][:, :, None] | supports[:, None, messages]
            sides = sorted([joined.reshape(len(supports), -1), sides[1]], key=np.size)
        short, long = sides
        step = max(1, int(PIECE / (3 * long.size)))
        for start in range(0, short.shape[1], step):
            yield _join, (short[:, start : start + step], long, n)


def steps_for_subcodes(arith: Arithmetic, k: int, n: int, top: int) -> float:
    """Estimate the steps to list the subcodes of every dimension up to ``top``."""
    if top <= 1:
        return _steps_for_words(arith, k, n) if top and k else 0
    if not (arith.bits and arith.order) or arith.order**k * (n // 64 + 1) > 2**22:
        return inf
    subcodes = sum(gaussian_binomial(k, r, arith.order) for r in range(top + 1))
    shapes = sum(comb(k, r) for r in range(top + 1))
    return 3.0 * min(subcodes, COUNTLESS) * (n // 64 + 1) + 10**5 * shapes + 10 * arith.order**k * n


def support_distributions(
    arith: Arithmetic, matrix: Array, top: int, meter: Meter
) -> list[list[int]]:
    """Count, for each dimension from 0 to ``top``, the subcodes with each size of support."""
    (k, n), q = matrix.shape, arith.order or 0
    if top <= 1 or not k:
        weights = _weight_distribution(arith, matrix, meter)[1:] if top and k else [0] * n
        return [[1] + [0] * n, *[[0] + [count // (q - 1) for count in weights]] * top]
    step = max(1, 2**20 // n)
    blocks = (_codewords(arith, matrix, i, min(i + step, q**k)) for i in range(0, q**k, step))
    supports = np.concatenate([pack(block) for block in blocks], axis=1)
    meter.expect(steps_for_subcodes(arith, k, n, top))
    return [list(_total(meter, _echelon_forms(supports, q, k, r, n), n)) for r in range(top + 1)]
