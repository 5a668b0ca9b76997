"""Words and supports packed into machine words, one column of an array for each."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from .._support.meter import Meter
from .._support.types import Array
from .._support.versions import count_bits

SCATTER = np.uint64(0x9E3779B97F4A7C15)  # a multiplier for hashing: 2^64 over the golden ratio
TILE = 2**16  # pairs to compare at once: about the size of a processor's second cache


def pack(flags: Array) -> Array:
    """Pack rows of flags, of shape ``(..., N, n)``, into the shape ``(..., words, N)``."""
    n = flags.shape[-1]
    size = 32 if n <= 32 else 64
    padded = np.zeros((*flags.shape[:-1], max(1, -(-n // size)) * size), bool)
    padded[..., :n] = flags
    words = np.packbits(padded).view(f"u{size // 8}")
    words = words.reshape(*flags.shape[:-1], padded.shape[-1] // size)
    return np.ascontiguousarray(words.swapaxes(-1, -2))


def unpack(masks: Array, n: int) -> Array:
    """Undo ``pack``."""
    return np.unpackbits(np.ascontiguousarray(masks.T).view(np.uint8), axis=1)[:, :n].astype(bool)


def pack_planes(words: Array, bits: int) -> Array:
    """Pack rows of small integers into the shape ``(bits, words, N)``."""
    if bits == 1:
        return pack(words[None])
    return pack(words & (1 << np.arange(bits, dtype=words.dtype))[:, None, None])


def sizes(masks: Array) -> Array:
    """Return the number of bits that are set along the first axis."""
    if len(masks) == 1:
        return count_bits(masks[0])
    return count_bits(masks).sum(axis=0, dtype=np.min_scalar_type(64 * len(masks)))


def first_of_each(masks: Array) -> Array:
    """Return the index of one copy of each distinct mask."""
    order = masks[0].argsort() if len(masks) == 1 else np.lexsort(masks)
    ordered = masks[:, order]
    fresh = np.ones(len(order), bool)
    fresh[1:] = (ordered[:, 1:] != ordered[:, :-1]).any(axis=0)
    return order[fresh]


def alike(rows: Array) -> tuple[Array, Array]:
    """Return an order that brings equal rows together, and where each run of them begins."""
    if rows.dtype == object:
        index: dict[tuple[Any, ...], int] = {}
        rows = np.array([[index.setdefault(tuple(row), len(index))] for row in rows.tolist()])
    raw = np.zeros((len(rows), rows[0].nbytes // 4 * 4 + 4), np.uint8)
    raw[:, : rows[0].nbytes] = np.ascontiguousarray(rows).view(np.uint8)
    parts, keys = raw.view(np.uint32), np.zeros(len(rows), np.uint64)
    for block, _ in tiles(len(rows), 1, 2**17 // parts.shape[1] + 1):
        keys[block] = parts[block] @ _multipliers(parts.shape[1])
    order = keys.argsort()
    parts = parts[order]  # two rows with one key only split a run
    return order, np.flatnonzero(np.append(True, (parts[1:] != parts[:-1]).any(axis=1)))


@lru_cache(64)
def _multipliers(count: int) -> Array:
    return np.random.default_rng(0).integers(2**64, size=count, dtype=np.uint64)


def tiles(rows: int, columns: int, area: int = TILE) -> Iterator[tuple[slice, slice]]:
    """Cover a rectangle by tiles that are as wide as they can be."""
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
        counts = count_bits(different)
        if total is None:
            total = counts.astype(np.min_scalar_type(64 * words), copy=False)
        else:
            total += counts
        telling = 32 * (word + 1) > radius or word + 1 == words
        if far := telling and int(total.min()) > radius:
            break
    meter.spend((word + 1) * (total.size * (0.4 + 0.5 * planes) + 3000 * planes))
    return None if far else total


def near_pairs(
    a: Array,
    b: Array,
    radius: Callable[[], int],
    select: Callable[[Array, int], Array],
    meter: Meter,
) -> Iterator[tuple[Array, Array]]:
    """Compare all pairs, and yield the indices of those that ``select`` takes by their distance."""
    if a.shape[2] > b.shape[2]:  # NumPy is quick along the longer side
        yield from ((i, j) for j, i in near_pairs(b, a, radius, select, meter))
        return
    for rows, columns in tiles(a.shape[2], b.shape[2], TILE):
        counts = distances(a[:, :, rows], b[:, :, columns], radius(), meter)
        if counts is not None:
            i, j = np.divmod(select(counts.ravel(), radius()), counts.shape[1])
            yield i + rows.start, j + columns.start


def within(counts: Array, radius: int) -> Array:
    """Return the places of the counts that are at most ``radius``."""
    return (counts <= (radius if 0 <= radius < 128 else np.int64(radius))).nonzero()[0]


def members_of(flags: Array, width: int) -> Array:
    """Return the places that each row flags, padded to ``width`` with its first."""
    members = np.argsort(~flags, axis=1, kind="stable")[:, :width]
    return np.where(np.take_along_axis(flags, members, 1), members, members[:, :1])
