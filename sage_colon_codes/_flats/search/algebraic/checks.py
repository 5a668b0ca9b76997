"""
The checks of a generalized Reed-Solomon code, and how they locate errors.

BCH and other cyclic codes, alternant codes and Goppa codes pass such checks, so one key equation
[Massey] decodes them all. Checks are only a proposal, until ``proof`` has verified them.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from ...._common import costs
from ...._common.arrays.arithmetic import Arithmetic, arithmetic, digits
from ...._common.inputs.keys import key_over
from ...._common.inputs.matrices import as_matrix
from ...._common.runtime.refusals import require
from ...._common.types import Array, Code, Matrix, Scalar
from ..information_sets import InformationSet

Embedding = Callable[[Scalar], Scalar]


def lifted(
    source: Arithmetic, rows: Array, unit: Array, target: Arithmetic, embed: Embedding | None
) -> Array:
    """Return encoded rows, divided by ``unit``, in another arithmetic."""
    keeps_labels = embed is not None and source.order == 2 and target.bits
    if source is target or keeps_labels:
        return rows.astype(target.dtype, copy=False)
    entries, places = np.unique(rows, return_inverse=True) if source.bits else (rows.ravel(), None)
    elements = source.decode(entries[None], unit)[0]
    images = target.encode(list(map(embed, elements)) if embed else elements)
    return (images if places is None else images[places]).reshape(rows.shape)


def are_distinct(arith: Arithmetic, a: Array, b: Array) -> bool:
    """Return whether the ``(a : b)`` are distinct points of the projective line."""
    finite = b.astype(bool)
    slopes = arith.multiply(a[finite], arith.inverses(b[finite])).tolist()
    at_infinity = a[~finite].astype(bool).tolist()  # (0 : 0) is no point
    key = key_over(arith.field)
    return len({key([slope]) for slope in slopes}) == len(slopes) and at_infinity in ([], [True])


class _Register(NamedTuple):
    """
    A linear recurrence, in Berlekamp and Massey's algorithm.

    ``both`` has the coefficients of its connection polynomial, and under them those of the product
    with the series of the syndromes. Every step treats the two alike, so they share one array.
    """

    both: Array
    length: int

    def discrepancy(self, i: int) -> Array:
        """Return by how much the recurrence misses syndrome ``i``, as an array of one entry."""
        return self.both[1, i : i + 1]

    def locator(self) -> Array:
        """Return the polynomial whose zeros are the points of the errors, constant term first."""
        return self.both[0, self.length :: -1]


def _shortest_recurrences(arith: Arithmetic, syndromes: Array) -> list[_Register]:
    """Return the shortest recurrence for all syndromes, and that for all but the last [Massey]."""
    count = len(syndromes)
    both = arith.zeros((2, count + 1))
    both[0, :1] = arith.ones(1)
    both[1, :count] = syndromes
    current = previous = _Register(both, 0)
    # The register from before the last change of length, shifted and scaled so that its
    # discrepancy at this step is 1. At first it stands for a syndrome 1 before all others.
    correction = np.hstack([arith.zeros((2, 1)), both[:, :-1]])
    correction[1, :1] = arith.ones(1)
    for i in range(count):
        previous = current
        discrepancy = current.discrepancy(i)
        if discrepancy[0]:
            mended = arith.add(current.both, arith.multiply(arith.negate(discrepancy), correction))
            if 2 * current.length <= i:
                correction = arith.multiply(arith.inverses(discrepancy), current.both)
                current = _Register(mended, i + 1 - current.length)
            else:
                current = _Register(mended, current.length)
        correction = np.hstack([arith.zeros((2, 1)), correction[:, :-1]])
    return [current, previous]


@dataclass(frozen=True, eq=False)
class Checks:
    """
    The ``count`` checks ``rows[i, j] = v_j a_j^i b_j^(count - 1 - i)``, on points ``(a_j : b_j)``.

    ``embed`` takes the code's field to theirs. A column with ``v_j = 0`` is not checked.
    """

    arith: Arithmetic
    embed: Embedding | None
    a: Array
    b: Array
    v: Array
    count: int

    @cached_property
    def rows(self) -> Array:
        """The checks as a matrix, which is built on first use."""
        arith = self.arith
        more = self.count - 1
        require("listing the checks", "max_entries", self.count * len(self.v))
        rising = accumulate([self.a] * more, arith.multiply, initial=self.v)
        falling = list(accumulate([self.b] * more, arith.multiply, initial=arith.ones(len(self.b))))
        return np.array(list(map(arith.multiply, rising, falling[::-1])))

    def steps(self, passes: float) -> float:
        """
        Estimate the steps of this many passes over the check matrix, and of building it if that is
        still to do.
        """
        passes += "rows" not in vars(self)
        entries = len(self.v) * self.arith.cost
        return costs.structure.steps_on_checks(self.count, entries, passes, bool(self.arith.order))

    def checked(self) -> Array:
        """Return the columns that are checked."""
        return np.flatnonzero(self.v.astype(bool))

    def has_distinct_points(self) -> bool:
        """Return whether the checked columns have distinct points."""
        return are_distinct(self.arith, self.a[self.checked()], self.b[self.checked()])

    def are_passed_by(self, info: InformationSet) -> bool:
        """Return whether every codeword passes."""
        rows = lifted(info.arith, info.rows, info.unit, self.arith, self.embed)
        outside = self.arith.product(rows, self.rows[:, info.outside].T)
        return not self.arith.add(outside, self.rows[:, info.inside].T).astype(bool).any()

    def on_columns(self, columns: Sequence[int | None]) -> "Checks":
        """Return the checks of the code that has only these columns; ``None`` is a new one."""
        arith = self.arith
        a = self.a
        b = self.b
        v = self.v
        lost = set(self.checked().tolist()) - set(columns)
        for j in lost:  # multiply by the linear form that vanishes there, which costs one check
            v = arith.multiply(v, arith.cross(b[j, None], a, a[j, None], b))
        places = [-1 if j is None else j for j in columns]
        a, b, v = (np.append(entries, arith.zeros((1,)))[places] for entries in (a, b, v))
        return replace(self, a=a, b=b, v=v, count=self.count - len(lost))

    def error_places(self, source: Arithmetic, word: Array) -> Iterator[Array]:
        """
        Yield sets of places. If the word has at most ``count / 2`` errors, one of the sets holds
        them all.

        An error at the point at infinity spoils only the last syndrome, so the locator from before
        that one is tried too. Columns that are not checked are among the places.
        """
        arith = self.arith
        received = lifted(source, word[None, :-1], source.ones(1), arith, self.embed)
        syndromes = arith.product(received, self.rows.T)[0]
        for register in _shortest_recurrences(arith, syndromes):
            if 2 * register.length <= self.count:
                locator = register.locator()
                values = arith.product(locator[None], self.rows[: len(locator)])[0]
                yield np.flatnonzero(~values.astype(bool))


def goppa_checks(code: Code) -> list[Checks]:
    """
    Propose checks for a Goppa code: the checks of ``g``, and of ``g^2`` for a square-free binary
    code.
    """
    g, points = code._generating_pol, code._defining_set
    arith = arithmetic(g.base_ring())
    degree = int(g.degree())
    a = arith.encode(list(map(arith.field, points)))
    v = arith.encode([~g(x) for x in points])
    checks = Checks(arith, arith.field, a, arith.ones(len(a)), v, degree)
    return [replace(checks, v=arith.multiply(v, v), count=2 * degree), checks]


def goppa_parity_checks(code: Code) -> Matrix:
    """Return the checks of a Goppa code over its prime field, one for each digit of each check."""
    checks = goppa_checks(code)[-1]
    arith = checks.arith
    row = checks.v
    rows = []
    if not arith.bits:
        return code.parity_check_matrix()
    for _ in range(checks.count):
        rows.append(digits(row.astype(np.int64), arith.characteristic, arith.degree).T)
        row = arith.multiply(row, checks.a)
    return as_matrix(np.vstack(rows), code.base_ring())
