"""The Tanner graph of sparse binary checks, and permutations of the columns that keep the code."""

from collections.abc import Generator, Iterator

import numpy as np
from sage.rings.finite_rings.finite_field_constructor import GF

from ...._common import costs
from ...._common.arrays.arithmetic import arithmetic, encode_matrix
from ...._common.arrays.bits import SCATTER, mixed
from ...._common.inputs.fields import is_binary
from ...._common.inputs.matrices import as_matrix
from ...._common.runtime import switch
from ...._common.types import Array, Matrix
from ..found import Subcode

#: A label loses this many bits of its hash, so that doubles hold the sum of many exactly.
_DROPPED_BITS = np.uint64(28)


def places_of(flags: Array) -> tuple[Array, Array]:
    """Return the rows and the columns of the flags, many times sooner than ``nonzero``."""
    return np.divmod(np.flatnonzero(flags), flags.shape[1])


def _hashed(sums: Array) -> Array:
    """Return a new label for each sum of labels."""
    hashes = mixed(sums.astype(np.uint64) * SCATTER) * SCATTER
    return np.asarray((hashes >> _DROPPED_BITS).astype(float))


def keeps_span(move: Array, rows: Matrix) -> bool:
    """Return whether a permutation of the columns takes the span of the rows to itself."""
    return bool(rows.stack(rows.matrix_from_columns(move.tolist())).rank() == rows.rank())


class TannerGraph:
    """The ``checks`` of a code as flags, and the ``further`` ones of a subcode, if there is one."""

    def __init__(self, checks: Array, excluded: Subcode | None) -> None:
        self.checks = checks
        self.n = checks.shape[1]
        self.further = np.zeros((excluded.checks.shape[1] if excluded else 0, self.n), bool)
        #: Every wanted codeword has one of these columns.
        self.starts = np.ones(self.n, bool)
        if excluded:
            self.further[:, excluded.places] = excluded.checks.T
            self.starts = np.asarray(self.further.any(axis=0))
        self.edges = places_of(checks)
        #: The most checks on one column. With at most two, the columns are the edges of a graph.
        self.degree = int(np.bincount(self.edges[1]).max())
        self.is_graphic = self.degree <= 2
        self.setup = costs.sparse.SETTING_UP(entries=checks.size)
        #: The least column in the orbit of each, once symmetries have been found.
        self.orbits: Array | None = None
        self._examined = False

    @staticmethod
    def of(checks: Matrix, excluded: Subcode | None) -> "TannerGraph | None":
        """Return the graph of some checks if they are known, binary and sparse."""
        if checks is None or not is_binary(checks.base_ring()) or checks.is_zero():
            return None
        flags = encode_matrix(arithmetic(GF(2)), checks).view(bool)
        density = np.count_nonzero(flags) / flags.size
        is_sparse = density * switch.bias("clusters") <= costs.sparse.DENSITY
        return TannerGraph(flags, excluded) if is_sparse else None

    def look_for_symmetries(self) -> Iterator[float]:
        """
        Find orbits of the columns under permutations that keep the code and the subcode.

        Two columns with equal ``_labels`` propose one, which is then verified. Some may be missed.
        Sage's search misses none, but cannot be paused, and is slow on random regular graphs.
        This yields the price of each step before it takes it.
        """
        if self._examined:
            return
        verifying = costs.sparse.SETUPS_TO_VERIFY * self.setup
        yield verifying
        of_code = as_matrix(self.checks, GF(2))
        of_subcode = as_matrix(np.vstack([self.checks, self.further]), GF(2))
        least = np.arange(self.n)
        first_with_labels: dict[int, int] = {}
        moves: list[Array] = []
        for j in range(self.n):
            if least[j] < j:
                continue
            labels = yield from self._labels(j)
            earlier = first_with_labels.setdefault(hash(np.sort(labels).tobytes()), j)
            if earlier == j:
                continue
            theirs = yield from self._labels(earlier)
            move = np.empty(self.n, int)
            move[theirs.argsort()] = labels.argsort()
            yield verifying
            if keeps_span(move, of_code) and keeps_span(move, of_subcode):
                moves.append(move)
                least = _least_in_orbits(least, moves)
        self.orbits = least if moves else None
        self._examined = True

    def _labels(self, first: int) -> Generator[float, None, Array]:
        """Single out columns, and hash each vertex with its neighbors, until all columns differ."""
        rows, columns = self.edges
        labels = np.zeros(self.n)
        count = 1
        while count < self.n:
            labels[first] += count
            before = 0
            while before < count < self.n:
                yield costs.sparse.REFINING(edges=len(rows), columns=self.n)
                of_checks = _hashed(np.bincount(rows, labels[columns]))
                labels = _hashed(3 * labels + np.bincount(columns, of_checks[rows], self.n))
                _, firsts, sizes = np.unique(labels, return_index=True, return_counts=True)
                before = count
                count = len(firsts)
            first = firsts[sizes.argmax()]
        return labels

    def first_columns(self, orbits: Array | None) -> tuple[Array, Array]:
        """Flag columns of which each wanted codeword has one, and one for each of their orbits."""
        if orbits is None:
            return self.starts, self.starts
        starts = np.isin(orbits, orbits[self.starts])
        return starts, starts & (orbits == np.arange(self.n))


def _least_in_orbits(least: Array, moves: list[Array]) -> Array:
    """Return for each column the least column of its orbit under these permutations."""
    while True:
        lower = np.min([least, *least[moves]], axis=0)
        if (lower == least).all():
            return least
        least = lower
