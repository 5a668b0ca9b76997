"""
Words and supports packed into machine words.

Flag ``j`` is bit ``j`` of its row, counted from the lowest. Most arrays have one column for each
packed row, since NumPy is quick along the last axis.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from .. import costs
from ..counting import BYTE_BITS, WORD_BITS, divide_up
from ..runtime.meter import Meter
from ..types import Array
from ..versions import count_bits

#: A multiplier for hashing, 2^64 over the golden ratio, and a shift that mixes its bits.
SCATTER = np.uint64(0x9E3779B97F4A7C15)
_MIXING_SHIFT = np.uint64(29)
_HALF_WORD = WORD_BITS // 2
_INT8_BOUND = 128


def pack_rows(flags: Array, word_bits: int = WORD_BITS) -> Array:
    """Pack flags of shape ``(..., n)`` into the shape ``(..., words)``, with at least one word."""
    *outer, n = flags.shape
    words = max(1, divide_up(n, word_bits))
    padded = np.zeros((*outer, words * word_bits), bool)
    padded[..., :n] = flags
    packed = np.packbits(padded, bitorder="little").view(f"<u{word_bits // BYTE_BITS}")
    return packed.reshape(*outer, words)


def pack(flags: Array) -> Array:
    """Pack rows of flags, of shape ``(..., N, n)``, into the shape ``(..., words, N)``."""
    rows = pack_rows(flags, _HALF_WORD if flags.shape[-1] <= _HALF_WORD else WORD_BITS)
    return np.ascontiguousarray(rows.swapaxes(-1, -2))


def unpack(masks: Array, n: int) -> Array:
    """Return the rows of ``n`` flags that these packed masks stand for."""
    octets = np.ascontiguousarray(masks.T).view(np.uint8)
    return np.unpackbits(octets, axis=1, bitorder="little")[:, :n].astype(bool)


def pack_planes(words: Array, bits: int) -> Array:
    """Pack rows of small integers bit by bit, into *planes* of the shape ``(bits, words, N)``."""
    if bits == 1:
        return pack(words[None])
    return pack(words & (1 << np.arange(bits, dtype=words.dtype))[:, None, None])


def sizes(masks: Array) -> Array:
    """Return the number of bits that are set along the first axis, in a narrow unsigned type."""
    if len(masks) == 1:
        return count_bits(masks[0])
    return count_bits(masks).sum(axis=0, dtype=np.min_scalar_type(WORD_BITS * len(masks)))


def within(counts: Array, radius: int) -> Array:
    """
    Return the places of the counts that are at most ``radius``, a number that their type may not
    hold.
    """
    return (counts <= (radius if 0 <= radius < _INT8_BOUND else np.int64(radius))).nonzero()[0]


def mixed(keys: Array) -> Array:
    """
    Return hashes in which the high bits have acted on the low ones, ready for another
    multiplication.
    """
    return np.asarray(keys ^ keys >> _MIXING_SHIFT)


def first_of_each(masks: Array, least_by: Array | None = None) -> Array:
    """Return the index of one copy of each distinct mask: any, or one with the least number."""
    keys = masks if least_by is None else [least_by, *masks]
    order = keys[0].argsort() if len(keys) == 1 else np.lexsort(keys)
    ordered = masks[:, order]
    fresh = np.ones(len(order), bool)
    fresh[1:] = (ordered[:, 1:] != ordered[:, :-1]).any(axis=0)
    return order[fresh]


def alike(rows: Array) -> tuple[Array, Array]:
    """
    Return an order that brings equal rows together, and where each run of them begins.

    The rows of a run are equal. Equal rows may fall into several runs: if another row has their
    hash, or if Sage hashes their entries differently. That must cost a caller only time.
    """
    if rows.dtype == object:
        numbers: dict[tuple[Any, ...], int] = {}
        rows = np.array([[numbers.setdefault(tuple(row), len(numbers))] for row in rows.tolist()])
    length = rows[0].nbytes
    half_word = _HALF_WORD // BYTE_BITS
    padded = np.zeros((len(rows), (length // half_word + 1) * half_word), np.uint8)
    padded[:, :length] = np.ascontiguousarray(rows).view(np.uint8)
    parts = padded.view(np.uint32)
    hashes = np.zeros(len(rows), np.uint64)
    for block in blocks(len(rows), parts.shape[1], costs.work.HASH_BLOCK):
        hashes[block] = parts[block] @ _multipliers(parts.shape[1])
    order = hashes.argsort()
    parts = parts[order]
    return order, np.flatnonzero(np.append(True, (parts[1:] != parts[:-1]).any(axis=1)))


@lru_cache(64)
def _multipliers(count: int) -> Array:
    """Return fixed random multipliers, by which rows of this many half words are hashed."""
    return np.random.default_rng(0).integers(2**WORD_BITS, size=count, dtype=np.uint64)


def blocks(rows: int, entries_per_row: int, entries: int | None = None) -> Iterator[slice]:
    """Cut rows into runs that hold about these ``entries`` each, by default one block."""
    step = costs.work.rows_per_block(entries_per_row, entries)
    return (slice(start, min(start + step, rows)) for start in range(0, rows, step))


def tiles(rows: int, columns: int) -> Iterator[tuple[slice, slice]]:
    """Cover a rectangle by tiles that fit in a cache, and are as wide as they can be."""
    area = costs.work.TILE
    width = max(1, min(columns, area))
    height = max(1, area // width)
    for j in range(0, columns, width):
        for i in range(0, rows, height):
            yield slice(i, i + height), slice(j, j + width)


def distances(a: Array, b: Array, radius: int, meter: Meter) -> Array | None:
    """
    Return the Hamming distances from each word of ``a`` to each of ``b``, given as planes.

    Return ``None`` as soon as all are known to exceed ``radius``.
    """
    planes, words = a.shape[:2]
    total: Any = None
    for word in range(words):
        different = a[0, word, :, None] ^ b[0, word]
        for plane in range(1, planes):
            different |= a[plane, word, :, None] ^ b[plane, word]
        if total is None:
            total = count_bits(different).astype(np.min_scalar_type(WORD_BITS * words), copy=False)
        else:
            total += count_bits(different)
        done = word + 1
        is_worth_a_look = _HALF_WORD * done > radius or done == words  # about half the bits differ
        all_are_far = is_worth_a_look and int(total.min()) > radius
        if all_are_far:
            break
    pairs = total.size
    meter.spend(
        done * costs.levels.COMPARING(pairs=pairs, plane_pairs=planes * pairs, planes=planes)
    )
    return None if all_are_far else total


def near_pairs(
    a: Array,
    b: Array,
    radius: Callable[[], int],
    select: Callable[[Array, int], Array],
    meter: Meter,
) -> Iterator[tuple[Array, Array]]:
    """
    Compare each word of ``a`` with each of ``b``, and yield the indices of the pairs that
    ``select`` takes.
    """
    if a.shape[2] > b.shape[2]:  # NumPy is quick along the longer side
        yield from ((i, j) for j, i in near_pairs(b, a, radius, select, meter))
        return
    for rows, columns in tiles(a.shape[2], b.shape[2]):
        counts = distances(a[:, :, rows], b[:, :, columns], radius(), meter)
        if counts is not None:
            i, j = np.divmod(select(counts.ravel(), radius()), counts.shape[1])
            yield i + rows.start, j + columns.start


def members_of(flags: Array, width: int) -> Array:
    """Return the places that each row flags, padded to ``width`` with its first."""
    members = np.argsort(~flags, axis=1, kind="stable")[:, :width]
    return np.where(np.take_along_axis(flags, members, 1), members, members[:, :1])


def runs(starts: Array, lengths: Array) -> tuple[Array, Array]:
    """Lay ranges of these starts and lengths end to end. Return each member's range, and itself."""
    owners = np.arange(len(lengths)).repeat(lengths)
    members = (starts + lengths - lengths.cumsum()).take(owners)
    members += np.arange(len(members))
    return owners, members
