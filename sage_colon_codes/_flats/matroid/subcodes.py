"""
The sizes of the supports of all words, or of all subcodes, of a code over a small field.

That can be the quickest way to the sets of columns by size and rank, which follow [Greene].
"""

from collections.abc import Iterable, Iterator
from itertools import combinations
from math import inf

import numpy as np

from ..._common import costs
from ..._common.arrays.arithmetic import Arithmetic, digits
from ..._common.arrays.bits import blocks, distances, pack, pack_planes, sizes, tiles
from ..._common.arrays.transform import (
    MOST_MESSAGES,
    message_ranges,
    shape_of,
    steps_to_transform,
    transformed_weights,
)
from ..._common.runtime import switch
from ..._common.runtime.meter import Meter, Task
from ..._common.types import Array
from .formulas import gaussian_binomial


def _codewords(arith: Arithmetic, matrix: Array, numbers: range) -> Array:
    """Return the codewords whose messages, read as numbers in base ``q``, are in this range."""
    messages = digits(np.arange(numbers.start, numbers.stop), arith.order or 0, len(matrix))
    return arith.product(messages.astype(arith.dtype), matrix)


def _histogram(parts: Iterable[Array | None], n: int) -> Array:
    """Count how often each weight up to ``n`` occurs."""
    total = np.zeros(n + 1, np.int64)
    for weights in parts:
        assert weights is not None
        total += np.bincount(weights.ravel(), minlength=n + 1)
    return total


def _total(meter: Meter, tasks: Iterator[Task], n: int) -> Array:
    """Add up the histograms of all tasks, in integers that cannot wrap."""
    return sum((part.astype(object) for part in meter.results(tasks)), np.zeros(n + 1, object))


# Words


def _weigh_pairs(arith: Arithmetic, matrix: Array, tail: int, heads: range, meter: Meter) -> Array:
    """Weigh some combinations of the later rows minus every one of the first ``tail`` rows."""
    n = matrix.shape[1]
    tails = range((arith.order or 0) ** tail)
    a = pack_planes(_codewords(arith, matrix[tail:], heads), arith.bits)
    b = pack_planes(_codewords(arith, matrix[:tail], tails), arith.bits)
    entries = n * (len(heads) + len(tails))
    meter.spend(costs.counts.WEIGHING_PAIRS(pairs=len(heads) * len(tails), entries=entries))
    pairs = tiles(len(heads), len(tails))
    return _histogram((distances(a[:, :, i], b[:, :, j], n, meter) for i, j in pairs), n)


def _by_pairs(arith: Arithmetic, matrix: Array, meter: Meter) -> Array:
    """Weigh the words with the head 0, and the others up to a factor."""
    k, n = matrix.shape
    q = arith.order or 0
    tail = costs.counts.tail_rows(q, k, n)
    per_head = _steps_for_pairs(arith, k, n) * (q - 1) / q ** (k - tail)
    step = min(costs.work.items_per_task(per_head), costs.work.rows_per_block(n))
    ending_in_one = (range(q**last, 2 * q**last) for last in range(k - tail))
    tasks = (
        (_weigh_pairs, (arith, matrix, tail, heads[start : start + step]))
        for heads in ending_in_one
        for start in range(0, len(heads), step)
    )
    without_head = _weigh_pairs(arith, matrix, tail, range(1), meter).astype(object)
    return np.asarray(_total(meter, tasks, n) * (q - 1) + without_head)


def _weigh_transformed(arith: Arithmetic, matrix: Array, outer: range, meter: Meter) -> Array:
    """Weigh the words of some outer messages, each of which but 0 stands for its multiples."""
    weights = (block for _, block in transformed_weights(arith, matrix, None, outer, meter))
    return _histogram(weights, matrix.shape[1]) * ((arith.order or 0) - 1 if outer.start else 1)


def _steps_for_pairs(arith: Arithmetic, k: int, n: int) -> float:
    """
    Estimate the steps to weigh all words as pairs of a head and a tail; infinite if words cannot be
    packed.
    """
    if not (arith.bits and arith.order) or arith.order**k > MOST_MESSAGES:
        return inf
    return costs.counts.steps_for_pairs(arith.order, arith.bits, k, n)


def _steps_for_words(arith: Arithmetic, k: int, n: int) -> float:
    """Estimate the steps to weigh all words in the cheaper way."""
    return min(_steps_for_pairs(arith, k, n), steps_to_transform(shape_of(arith, k, n), True))


def _weight_distribution(arith: Arithmetic, matrix: Array, meter: Meter) -> list[int]:
    """Count the words of each weight, by the transform or as pairs."""
    k, n = matrix.shape
    shape = shape_of(arith, k, n)
    meter.expect(_steps_for_words(arith, k, n))
    if steps_to_transform(shape, True) * switch.bias("transform") >= _steps_for_pairs(arith, k, n):
        return list(_by_pairs(arith, matrix, meter))
    switch.ran["transform"] += 1
    tasks = ((_weigh_transformed, (arith, matrix, outer)) for outer in message_ranges(shape, True))
    return list(_total(meter, tasks, n))


# Subcodes


def _join(a: Array, b: Array, n: int, meter: Meter) -> Array:
    """Count the sizes of the unions of each support in ``a`` with each in ``b``."""
    meter.spend(costs.counts.JOINING(machine_words=a.size * b.shape[1]))
    pairs = tiles(a.shape[1], b.shape[1])
    return _histogram((sizes(a[:, i, None] | b[:, None, j]) for i, j in pairs), n)


def _rows_with_pivot(pivot: int, pivots: tuple[int, ...], q: int) -> Array:
    """Return the numbers of the messages that end in 1 at ``pivot``, and are 0 at the others."""
    numbers = np.array([q**pivot])
    for place in set(range(pivot)) - set(pivots):
        numbers = np.add.outer(q**place * np.arange(q), numbers).ravel()
    return numbers


def _echelon_forms(supports: Array, q: int, k: int, r: int, n: int) -> Iterator[Task]:
    """
    List the subcodes of dimension ``r`` by their echelon forms, from the supports of all words.

    Given the pivots, each row is chosen independently. The rows are dealt to two sides, each with
    the unions of all its choices, so that a subcode is one of each side.
    """
    for pivots in combinations(range(k), r):
        short = long = supports[:, :1]  # that of the zero word
        for pivot in reversed(pivots):
            joined = short[:, :, None] | supports[:, None, _rows_with_pivot(pivot, pivots, q)]
            short, long = sorted([joined.reshape(len(supports), -1), long], key=np.size)
        step = costs.work.items_per_task(costs.counts.JOINING(machine_words=long.size))
        for start in range(0, short.shape[1], step):
            yield _join, (short[:, start : start + step], long, n)


def steps_for_subcodes(arith: Arithmetic, k: int, n: int, top: int) -> float:
    """Estimate the steps to list the subcodes of every dimension up to ``top``."""
    if not top or not k:
        return 0
    if top == 1:
        return _steps_for_words(arith, k, n)
    q = arith.order
    if not (arith.bits and q and costs.counts.holds_all_supports(q, k, n)):
        return inf
    count = sum(gaussian_binomial(k, r, q) for r in range(top + 1))
    return costs.counts.steps_for_subcodes(q, k, n, top, count)


def support_distributions(
    arith: Arithmetic, matrix: Array, top: int, meter: Meter
) -> list[list[int]]:
    """Count, for each dimension from 0 to ``top``, the subcodes with each size of support."""
    k, n = matrix.shape
    q = arith.order or 0
    of_zero = [1] + [0] * n
    if not top or not k:
        return [of_zero] + [[0] * (n + 1)] * top
    if top == 1:
        weights = _weight_distribution(arith, matrix, meter)
        return [of_zero, [0] + [count // (q - 1) for count in weights[1:]]]
    numbers = range(q**k)
    parts = (pack(_codewords(arith, matrix, numbers[block])) for block in blocks(len(numbers), n))
    supports = np.concatenate(list(parts), axis=1)
    meter.expect(steps_for_subcodes(arith, k, n, top))
    return [list(_total(meter, _echelon_forms(supports, q, k, r, n), n)) for r in range(top + 1)]
