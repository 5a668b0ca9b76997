"""The least union of ``r`` sets of a list, which is the order bound on the weight ``d_r``."""

import numpy as np

from ...._common import costs
from ...._common.arrays.arithmetic import any_along
from ...._common.arrays.bits import first_of_each, pack, sizes, unpack
from ...._common.runtime.meter import Meter
from ...._common.runtime.refusals import require
from ...._common.types import Array


def greedy_unions(sets: Array, count: int, meter: Meter) -> Array:
    """
    Return small unions of 0, 1, ..., ``count`` of these sets, as rows of flags.

    Each union adds to the one before it the set that brings the fewest new members.
    """
    left = pack(sets)
    unions = [np.zeros_like(left[:, :1])]
    for _ in range(count):
        meter.spend(costs.evaluation.UNITING(words=left.size))
        larger = left | unions[-1]
        chosen = int(sizes(larger).argmin())
        unions.append(larger[:, chosen, None])
        left = np.delete(left, chosen, axis=1)
    return unpack(np.hstack(unions), sets.shape[1])


def _least_of_each_kind(unions: Array, counts: Array, ahead: Array) -> Array:
    """Return the place of one least union among those with the same count and part ``ahead``."""
    kinds = np.vstack([unions & ahead, counts.astype(unions.dtype)])
    return first_of_each(kinds, least_by=sizes(unions))


def least_unions(sets: Array, wanted: range, greedy: Array, meter: Meter) -> Array:
    """
    Return the ``greedy`` unions with a least one in place of that of each ``wanted`` number of
    sets.

    One pass takes each set or leaves it out. Two choices have the same future if they have taken
    equally many sets, and cover the same part of the later sets. Only the smaller one is kept, and
    only while it can still beat a greedy union. A set that adds nothing is always taken.
    """
    policy = costs.evaluation
    k, n = sets.shape
    masks = pack(sets)
    from_here = np.bitwise_or.accumulate(masks[:, ::-1], axis=1)[:, ::-1]
    to_beat = greedy.sum(axis=1)
    unions = np.zeros_like(masks[:, :1])
    counts = np.zeros(1, int)
    for i in range(k):
        require(
            "the unions of the order bound", "max_entries", policy.COPIES_OF_UNIONS * unions.size
        )
        meter.spend(policy.UNITING(words=2 * unions.size))
        kept = _least_of_each_kind(unions, counts, from_here[:, i, None])
        unions, counts = unions[:, kept], counts[kept]
        would_grow = any_along(masks[:, i, None] & ~unions, 0)
        unions = np.hstack([unions[:, would_grow], unions | masks[:, i, None]])
        counts = np.append(counts[would_grow], np.minimum(counts + 1, wanted[-1]))
        most_sets = np.minimum(counts + (k - 1 - i), wanted[-1])
        may_win = (most_sets >= wanted[0]) & (sizes(unions) < to_beat[most_sets])
        unions, counts = unions[:, may_win], counts[may_win]
    least = greedy.copy()
    for r in wanted:
        candidates = unions[:, counts >= r]
        if candidates.size and sizes(candidates).min() < to_beat[r]:
            least[r] = unpack(candidates[:, sizes(candidates).argmin(), None], n)[0]
    return least
