"""
The points of an evaluation code, and orders of them that keep the fibers of coordinates together.

A *fiber* is the set of the points at which one coordinate has one value. A product of factors
``x - c`` vanishes on whole fibers, so in such an order an echelon form has light words.
"""

from collections import Counter
from collections.abc import Hashable
from random import Random

import numpy as np

from ...._common.arrays.arithmetic import Arithmetic, digits, encode_matrix
from ...._common.forms.schur import keys_of
from ...._common.types import Array, Matrix


def _labels(arith: Arithmetic, rows: Array) -> list[int]:
    """Number the distinct rows in the order in which they first occur."""
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(key, len(numbers)) for key in keys_of(arith, rows)]


def _copy_numbers(labels: list[int]) -> Array:
    """Return for each label how often it has occurred before."""
    seen = Counter[int]()
    numbers = []
    for label in labels:
        numbers.append(seen[label])
        seen[label] += 1
    return np.array(numbers)


class Fibers:
    """
    The ``coordinates`` of distinct points, in a row for each variable, and their fibers.

    A constant coordinate of the given points is left out. Copies of one point are told apart by
    further coordinates: the binary digits of the number of the copy.
    """

    def __init__(self, arith: Arithmetic, points: Matrix) -> None:
        n = points.ncols()
        given = encode_matrix(arith, points)
        copies = _copy_numbers(_labels(arith, given.T))
        bits = digits(copies, 2, int(copies.max()).bit_length()).T
        rows = np.vstack([given, arith.encode([arith.field.zero(), arith.field.one()])[bits]])
        labels = np.array([_labels(arith, row[:, None]) for row in rows], int).reshape(-1, n)
        varies = labels.any(axis=1)
        self.coordinates = rows[varies]
        self._labels = labels[varies]

    def in_order(self) -> Array:
        """Return the places of the points, sorted by their coordinates."""
        return np.lexsort([np.arange(self._labels.shape[1]), *self._labels[::-1]])

    def zeros_first(self, exponents: Array, random: Random) -> Array:
        """
        Return an order of the points that begins with many zeros of one product of factors
        ``x - c``, whose leading monomial has these exponents. Each factor takes a largest fiber.
        """
        m, n = self._labels.shape
        shuffled = np.array([random.sample(range(n), n) for _ in range(m)], int).reshape(m, n)
        labels = np.take_along_axis(shuffled, self._labels, axis=1)  # which breaks ties at random
        variables = random.sample(range(m), m)
        turn = np.full(n, n)  # the number of the first factor that vanishes at each point
        factors = (v for v in variables for _ in range(exponents[v]))
        for number, v in enumerate(factors):
            is_left = turn == n
            largest = np.bincount(labels[v, is_left], minlength=1).argmax()
            turn[is_left & (labels[v] == largest)] = number
        return np.lexsort([*labels[variables], turn])
