"""
All lower bounds on weights, each by one lemma from work that was really done.

Nothing else raises a bound, and there is no estimate here. So a mistake in the schedule can cost
time, and never an answer. ``DistanceBound`` speaks of a code, and ``Proof`` of one search.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from sage.coding.reed_muller_code import BinaryReedMullerCode, QAryReedMullerCode
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF

from .._support.types import Array, Code, Matrix
from .checks import Checks, cauchy_form
from .found import Found
from .information_sets import Cover, times_covered


def _weight_divisor(generator: Matrix) -> int:
    """
    Return a number that divides every weight.

    Weights are even if those of the rows are, over GF(2). They are multiples of 4, 3 or 2 if the
    rows' are and the code is self-orthogonal, over GF(2), GF(3) or, by the Hermitian form, GF(4)
    [HP, Section 1.4].
    """
    field = generator.base_ring()
    q = field.order() if field.is_finite() else 0
    if divisor := {2: 4, 3: 3, 4: 2}.get(q):
        weights = (generator.row(i).hamming_weight() for i in range(generator.nrows()))
        if not any(weight % divisor for weight in weights):
            conjugate = generator.apply_map(lambda x: x * x) if q == 4 else generator
            if (generator * conjugate.transpose()).is_zero():
                return divisor
    return 2 if q == 2 and _parities(generator).is_zero() else 1


def _parities(generator: Matrix) -> Matrix:
    return generator * matrix(GF(2), generator.ncols(), 1, [1] * generator.ncols())


def possible_weights(generator: Matrix) -> list[int]:
    """Return the non-zero weights that are not ruled out, and one beyond the length."""
    n, divisor = generator.ncols(), _weight_divisor(generator)
    weights = list(range(divisor, n + 1, divisor))
    # As in a quadratic residue code, a parity bit may make all weights divisible by 4.
    odd = divisor == 1 and generator.base_ring() is GF(2)
    if odd and _weight_divisor(generator.augment(_parities(generator))) == 4:
        weights = [weight for weight in weights if weight % 4 in (0, 3)]
    return [*weights, n + 1]


def most_weight(sets: list[Array], n: int, weight: int, orbits: Array | None) -> int:
    """
    Return the most that a word of this weight can weigh on all these sets together.

    Each column of its support counts as often as it is covered. If a group with these ``orbits``
    keeps the code, that is on average over the word's images, and so for at least one of them.
    """
    if len(sets) == 1 and orbits is None:
        return min(len(sets[0]), weight)
    times = times_covered(sets, n)
    if orbits is None:
        return int(np.sort(times)[::-1][:weight].sum())
    sizes = np.bincount(orbits)
    order = int(np.lcm.reduce(sizes))
    shares = np.bincount(orbits, times).astype(np.int64) * (order // sizes)
    return int(np.sort(shares[orbits])[::-1][:weight].sum()) // order


class DistanceBound:
    """No non-zero codeword, or none outside some subcode, weighs less than ``lower``."""

    def __init__(self, cover: Cover) -> None:
        self._cover, self._lower = cover, 1

    @property
    def lower(self) -> int:
        return self._lower

    @cached_property
    def weights(self) -> list[int]:
        return possible_weights(self._cover.generator)

    def _raise_to(self, weight: int) -> None:
        self._lower = max(self._lower, weight)

    def by_construction(self, code: Code) -> None:
        """The distance of a Reed-Muller code is a theorem [HP, Section 1.10], which Sage states."""
        if isinstance(code, BinaryReedMullerCode | QAryReedMullerCode):
            self._raise_to(int(code.minimum_distance()))

    def by_cauchy_form(self) -> bool:
        """
        A code ``[I | A]`` is MDS if no minor of ``A`` vanishes [HP, Section 2.4].

        That is so if ``A`` is one row or column without a zero, or a Cauchy matrix, whose minors
        are Cauchy determinants.
        """
        info = self._cover[0]
        plain = min(info.rows.shape) < 2 and info.rows.astype(bool).all()
        if is_mds := bool(plain or cauchy_form(info)):
            self._raise_to(len(info.outside) + 1)
        return is_mds

    def by_checks(self, checks: Checks) -> bool:
        """
        Any ``r`` columns of ``r`` checks with distinct points have a Vandermonde determinant.

        So a word that passes them has no entry on the checked columns, or more than ``r``
        [HP, Section 5.3]. The first is ruled out if those columns have full rank.
        """
        cover, checked = self._cover, checks.checked().tolist()
        holds = checks.has_distinct_points() and checks.are_passed_by(cover[0])
        if holds and len(checked) < cover.n:
            holds = cover.generator.matrix_from_columns(checked).rank() == cover.k
        if holds:
            self._raise_to(checks.count + 1)
        return holds

    def by_parent(self, parent: "DistanceBound", columns: Sequence[int | None] | None) -> None:
        """Each word is one of the parent's on these columns, and has lost at most the others."""
        lost = 0 if columns is None else parent._cover.n - len(set(columns) - {None})
        self._raise_to(parent.lower - lost)

    def by_search(self, proof: "Proof") -> None:
        self._raise_to(proof.least_weight())


class Proof:
    """
    Every wanted word that weighs less than ``lower`` has been met, or one of its images has.

    The words are codewords or, with ``in_coset``, those of a coset. ``bounds`` hold for the
    codewords, and the first of them for the whole code.
    """

    def __init__(self, found: Found, n: int, bounds: list[DistanceBound], in_coset: bool) -> None:
        self._found, self._n, self._bounds, self._in_coset = found, n, bounds, in_coset
        self._weights: Sequence[int] = range(n + 2) if in_coset else bounds[0].weights
        self._radius, self._lower = found.radius, 0
        self._reaches: dict[tuple[bytes, int], int] = {}

    @property
    def lower(self) -> int:
        lower, lightest = self._lower, self._found.weight
        if not self._in_coset:
            lower = max(lower, *(bound.lower for bound in self._bounds))
        elif lightest is not None:  # as in ``by_near_word``
            lower = max(lower, self._bounds[0].lower - lightest)
        return self._weights[min(bisect_left(self._weights, lower), len(self._weights) - 1)]

    def at_most(self, weight: int) -> int:
        """Return the greatest weight up to this one that a word can have, or -1."""
        place = bisect_right(self._weights, weight)
        return self._weights[place - 1] if place else -1

    def goal(self) -> int:
        """Return the greatest weight that a word can have and still be wanted."""
        return self.at_most(self._found.radius)

    def is_complete(self) -> bool:
        return self.lower > self.goal()

    def least_weight(self) -> int:
        """Return a weight below which there is no word at all."""
        lightest = self._found.weight
        return min(self.lower, self._radius + 1 if lightest is None else lightest)

    def _exhausted(self, weight: int) -> None:
        self._lower = max(self._lower, weight + 1)

    def reach(self, inside: Array, level: int) -> int:
        """Return up to which weight the words of this level of an information set were met."""
        return self._reaches.get((inside.tobytes(), level), -1)

    def note_level(self, inside: Array, level: int, reach: int) -> None:
        self._reaches[inside.tobytes(), level] = max(reach, self.reach(inside, level))

    def by_levels(self, sets: list[Array], weight: int, orbits: Array | None = None) -> None:
        """
        Brouwer and Zimmermann's bound [Grassl], for information sets that may overlap.

        A word that the levels below ``l`` of a set have missed weighs at least ``l`` on it, and a
        codeword at least 1. There is no such word once that adds up to more than it can weigh.
        """
        least = 0
        for inside in sets:
            level = int(not self._in_coset)
            while self.reach(inside, level) >= weight:
                level += 1
            least += level
        if least > most_weight(sets, self._n, weight, orbits):
            self._exhausted(weight)

    def by_all_words(self) -> None:
        """Every word has been weighed."""
        self._exhausted(self._n)

    def by_clusters(self, weight: int) -> None:
        """
        Every cluster of up to this many columns has been grown [DKP].

        No proper part of a minimal word meets all checks, so it has a further column on each
        check that the part does not meet. Thus it is grown from its first column.
        """
        self._exhausted(weight)

    def by_cycles(self) -> None:
        """
        No breadth-first tree of the code's graph closes a wanted cycle.

        A cycle is the sum of those that its edges close in the tree of any of its vertices. None
        of them is longer, and if it lies outside a subcode, so does one of them.
        """
        self._exhausted(self._found.radius)

    def by_near_word(self, word: Array, bound: DistanceBound) -> None:
        """
        Remark 2.4 of [AT]: two words of a coset differ by a codeword of the code with this bound.

        So beside one of weight ``t``, which has been met, each other weighs at least ``d - t``.
        The same holds in the code that the coset spans, up to factors.
        """
        self._exhausted(bound.lower - int(word[:-1].astype(bool).sum()) - 1)
