"""
All lower bounds on weights, each by one lemma from work that was really done.

Nothing else raises a bound, and there is no estimate here. Each method tells ``Proof`` which words
it has met, and that counts only where it serves the goal. So a mistake in the schedule can cost
time, and never an answer. ``DistanceBound`` speaks of a code, and ``Proof`` of one search.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from enum import IntEnum, auto
from functools import cached_property

import numpy as np
from sage.coding.hamming_code import HammingCode
from sage.coding.reed_muller_code import BinaryReedMullerCode, QAryReedMullerCode
from sage.matrix.constructor import matrix

from ..._common.arrays.arithmetic import recoded
from ..._common.inputs.fields import is_binary
from ..._common.types import Array, Code, Matrix
from .algebraic.cauchy import cauchy_form
from .algebraic.checks import Checks
from .algebraic.corners import CornerTable, last_places
from .algebraic.shifts import Shift
from .found import Found, Goal
from .information_sets import Cover, times_covered


class Coverage(IntEnum):
    """
    Which of the words up to some weight a method has met. Each value says more than the values
    before it.

    A word is *minimal* if no other word of the search has a smaller support.
    """

    A_LIGHTEST_CODEWORD = auto()
    ONE_IMAGE_OF_EACH_MINIMAL_CODEWORD = auto()  # under symmetries of the code and the subcode
    MINIMAL_WORDS = auto()
    ALL_WORDS = auto()
    EACH_WORD_ONCE = auto()  # in each level


#: The least that serves each goal. A lightest word is minimal.
_SERVES = {
    Goal.WEIGHT: Coverage.A_LIGHTEST_CODEWORD,
    Goal.ANY: Coverage.A_LIGHTEST_CODEWORD,
    Goal.LIGHTEST: Coverage.MINIMAL_WORDS,
    Goal.SUPPORTS: Coverage.MINIMAL_WORDS,
    Goal.WORDS: Coverage.ALL_WORDS,
    Goal.COUNT: Coverage.EACH_WORD_ONCE,
}


def weight_divisor(generator: Matrix) -> int:
    """
    Return a number that divides every weight.

    Weights are even if those of the rows are, over GF(2). They are multiples of 4, 3 or 2 if the
    rows' are and the code is self-orthogonal, over GF(2), GF(3) or, by the Hermitian form, GF(4)
    [HP].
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
    """Return the column of the sums of the binary rows."""
    return generator * matrix(generator.base_ring(), generator.ncols(), 1, [1] * generator.ncols())


def possible_weights(generator: Matrix) -> list[int]:
    """Return the non-zero weights that are not ruled out, and one beyond the length."""
    n = generator.ncols()
    divisor = weight_divisor(generator)
    weights = list(range(divisor, n + 1, divisor))
    # As in a quadratic residue code, a parity bit may make all weights divisible by 4.
    is_odd = divisor == 1 and is_binary(generator.base_ring())
    if is_odd and weight_divisor(generator.augment(_parities(generator))) == 4:
        weights = [weight for weight in weights if weight % 4 in (0, 3)]
    return [*weights, n + 1]


def is_dual_to_a_conjugate(generator: Matrix) -> bool:
    """
    Return whether a finite code is self-dual, by the plain form or the Hermitian one.

    Its dual then has the same weights, since conjugation keeps them.
    """
    field = generator.base_ring()
    if 2 * generator.nrows() != generator.ncols():
        return False
    conjugates = [generator]
    if field.order().is_square():
        root = field.order().isqrt()
        conjugates.append(generator.apply_map(lambda x: x**root))
    return any((generator * conjugate.transpose()).is_zero() for conjugate in conjugates)


def designed_distance(code: Code) -> int:
    """
    Return a lower bound on the distance of one of Sage's codes, by the theorem of its family.

    That of a Hamming or Reed-Muller code is its distance [HP]. In an algebraic geometry code, a
    function or differential has no more zeros than its divisor allows [HP]. Sage checks that the
    places are rational and avoid the divisor, but not that they are distinct. The words of a
    Cartier code are known to be residues only if it lies over the prime field.
    """
    if isinstance(code, HammingCode | BinaryReedMullerCode | QAryReedMullerCode):
        return int(code.minimum_distance())
    if type(code).__module__ != "sage.coding.ag_code":  # which a small Sage cannot import
        return 1
    are_distinct = len(set(code._pls)) == code.length()
    are_residues = getattr(code, "_r", 1) == 1  # the degree of the field of a Cartier code
    is_zero = code.generator_matrix().is_zero()
    return int(code.designed_distance()) if are_distinct and are_residues and not is_zero else 1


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
    denominator = int(np.lcm.reduce(sizes))
    averages = np.bincount(orbits, times).astype(np.int64) * (denominator // sizes)
    return int(np.sort(averages[orbits])[::-1][:weight].sum()) // denominator


class DistanceBound:
    """
    A proved bound: no non-zero codeword, or none outside some subcode, weighs less than ``lower``.
    """

    def __init__(self, cover: Cover) -> None:
        self._cover = cover
        self._lower = 1
        self._tables: list[CornerTable] = []  # those whose premises hold
        self._order_bounds: dict[int, int] = {}

    @property
    def lower(self) -> int:
        """The proved lower bound on the weight of a wanted codeword."""
        return self._lower

    @cached_property
    def weights(self) -> list[int]:
        """
        The non-zero weights that divisibility does not rule out, and then one more than the length.
        """
        return possible_weights(self._cover.generator)

    def _raise_to(self, weight: int) -> None:
        """Raise the lower bound to this weight, unless it is higher already."""
        self._lower = max(self._lower, weight)

    def by_construction(self, designed: int) -> None:
        """
        Raise the bound to the ``designed_distance`` of the Sage code that this code was made from.
        """
        self._raise_to(designed)

    def by_cauchy_form(self) -> bool:
        """
        Return whether the systematic form ``[I | A]`` shows the code to be MDS, and if so raise the
        bound.

        A code is MDS if no minor of ``A`` vanishes [HP]. That is so if ``A`` is one row or column
        without a zero, or a Cauchy matrix, whose minors are Cauchy determinants.
        """
        info = self._cover[0]
        is_full_line = min(info.rows.shape) < 2 and info.rows.astype(bool).all()
        is_mds = bool(is_full_line or cauchy_form(info))
        if is_mds:
            self._raise_to(len(info.outside) + 1)
        return is_mds

    def by_checks(self, checks: Checks) -> bool:
        """
        Return whether the code passes these Reed-Solomon checks, and if so raise the bound by their
        number.

        Any ``r`` columns of ``r`` checks with distinct points have a Vandermonde determinant. So a
        word that passes the checks has no entry on the checked columns, or more than ``r`` entries
        [HP]. The first case is ruled out if the checked columns of the code have full rank.
        """
        cover = self._cover
        checked = checks.checked().tolist()
        holds = checks.has_distinct_points() and checks.are_passed_by(cover[0])
        if holds and len(checked) < cover.n:
            holds = cover.generator.matrix_from_columns(checked).rank() == cover.k
        if holds:
            self._raise_to(checks.count + 1)
        return holds

    def order_bound(self, r: int) -> int:
        """Return the order bound on the weight ``d_r`` that has been proved so far, or 0."""
        return self._order_bounds.get(r, 0)

    def on_subcodes(self, r: int) -> int:
        """Return a lower bound on ``d_r``. Each weight is greater than the weight before it."""
        known = {**self._order_bounds, 1: self._lower}
        return max(weight + r - s for s, weight in known.items() if s <= r)

    def by_corners(self, table: CornerTable) -> bool:
        """
        Return whether a table rests on a basis of all words and on a basis of the code, and if so
        raise the bound to the order bound [AG].

        A codeword ``c`` has the order of one of the table's rows. Its products with the words of
        the basis have a different order at each corner of that row, so those are independent. All
        of them vanish where ``c`` does, so ``c`` weighs at least as much as the row has corners.
        The table's multiplier may be any word, since a product with it has no greater weight.
        """
        cover = self._cover
        arith = table.arith
        _, basis, inverse = table.footprint
        coefficients = arith.product(basis, inverse)
        has_inverse = bool((coefficients.diagonal() == arith.ones(cover.n)).all())
        has_inverse = has_inverse and coefficients.astype(bool).sum() == cover.n
        rows = recoded(table.rows, arith, cover.arith)
        residuals = cover[0].residuals(np.hstack([rows, cover.arith.zeros((len(rows), 1))]))
        orders = last_places(arith.product(arith.multiply(table.rows, table.multiplier), inverse))
        are_rising = len(orders) == cover.k and (np.diff(orders, prepend=-1) > 0).all()
        spans_code = are_rising and not residuals.astype(bool).any()
        holds = bool(has_inverse and spans_code and (orders == table.orders).all())
        if holds:
            self._tables.append(table)
            self.by_unions(table, {1: table.fewest_corners})
        return holds

    def by_unions(self, table: CornerTable, least_unions: dict[int, int]) -> None:
        """
        Raise the order bound on each ``d_r`` to the least union of ``r`` sets of corners [AG].

        A subcode of dimension ``r`` has words of ``r`` different orders. The words on its support
        have every order that belongs to a corner of one of those.
        """
        if table in self._tables:
            for r, size in least_unions.items():
                self._order_bounds[r] = max(self.order_bound(r), size)
            self._raise_to(self.order_bound(1))

    def by_parent(self, parent: "DistanceBound", columns: Sequence[int | None] | None) -> None:
        """
        Raise the bound from that of a parent code: a word on these columns has lost at most the
        other columns.
        """
        lost = 0 if columns is None else parent._cover.n - len(set(columns) - {None})
        self._raise_to(parent.lower - lost)

    def by_search(self, proof: "Proof") -> None:
        """
        Raise the bound to the least weight that a search among these codewords has left possible.
        """
        self._raise_to(proof.least_weight())


class Proof:
    """
    The state of one search's proof: enough of the wanted words below the weight ``lower`` have been
    met.

    The words are codewords or, with ``in_coset``, those of a coset. ``bounds`` hold for the
    codewords, and the first of them for the whole code. If the proof rests on a ``shift``, a list
    is complete only once the images under that have been added.
    """

    def __init__(self, found: Found, n: int, bounds: list[DistanceBound], in_coset: bool) -> None:
        self.shift: Shift | None = None
        self._found = found
        self._n = n
        self._bounds = bounds
        self._in_coset = in_coset
        self._weights: Sequence[int] = range(n + 2) if in_coset else bounds[0].weights
        self._serves = _SERVES[found.goal]
        if in_coset:  # no symmetry need keep a coset, and a codeword says nothing of it
            self._serves = max(self._serves, Coverage.MINIMAL_WORDS)
        self._first_radius = found.radius
        self._lower = 0
        self._reaches: dict[tuple[bytes, int], int] = {}

    @property
    def lower(self) -> int:
        """The least weight that a word can have, and for which the search is still open."""
        lower, lightest = self._lower, self._found.weight
        if not self._in_coset:
            lower = max(lower, *(bound.lower for bound in self._bounds))
        elif lightest is not None:  # as in ``by_near_word``
            lower = max(lower, self._bounds[0].lower - lightest)
        return self.at_least(lower)

    def at_least(self, weight: int) -> int:
        """Return the least weight from this one on that a word can have, or ``n + 1``."""
        return self._weights[min(bisect_left(self._weights, weight), len(self._weights) - 1)]

    def at_most(self, weight: int) -> int:
        """Return the greatest weight up to this one that a word can have, or -1."""
        place = bisect_right(self._weights, weight)
        return self._weights[place - 1] if place else -1

    def goal(self) -> int:
        """Return the greatest weight that a word can have and still be wanted."""
        return self.at_most(self._found.radius)

    def is_complete(self) -> bool:
        """Return whether no wanted word is left to meet."""
        return self.lower > self.goal()

    def least_weight(self) -> int:
        """Return a weight below which there is no word at all."""
        lightest = self._found.weight
        return min(self.lower, self._first_radius + 1 if lightest is None else lightest)

    def answer(self) -> Found:
        """Return what has been found. It is a fault to ask before that is proved to be all."""
        if not self.is_complete() or self._found.closed_under is not self.shift:
            raise AssertionError("the search has ended without a proof")
        return self._found

    def accepts(self, coverage: Coverage) -> bool:
        """Return whether a method with this coverage serves the goal of the search."""
        return coverage >= self._serves

    def _exhausted(self, weight: int, coverage: Coverage) -> None:
        """
        Record that the words up to this weight have been met with this coverage, if that serves the
        goal.
        """
        if self.accepts(coverage):
            self._lower = max(self._lower, weight + 1)

    def reach(self, inside: Array, level: int) -> int:
        """Return up to which weight the words of this level of an information set were met."""
        return self._reaches.get((inside.tobytes(), level), -1)

    def note_level(self, inside: Array, level: int, reach: int, coverage: Coverage) -> None:
        """
        Record that the words of weight ``level`` on this set, and at most ``reach`` in all, have
        been met.
        """
        if self.accepts(coverage):
            self._reaches[inside.tobytes(), level] = max(reach, self.reach(inside, level))

    def by_levels(self, sets: list[Array], weight: int, shift: Shift | None = None) -> None:
        """
        Brouwer and Zimmermann's bound [Grassl], for information sets that may overlap.

        A word that the levels below ``l`` of a set have missed weighs at least ``l`` on it, and a
        codeword at least 1. There is no such word once that adds up to more than it can weigh.
        With a ``shift`` that keeps the codewords, one image of each word has been met.
        """
        if shift is not None and (self._in_coset or self.shift not in (None, shift)):
            return
        least = 0
        for inside in sets:
            level = int(not self._in_coset)
            while self.reach(inside, level) >= weight:
                level += 1
            least += level
        if least > most_weight(sets, self._n, weight, None if shift is None else shift.orbits):
            self.shift = shift or self.shift
            self._exhausted(weight, self._serves)  # ``note_level`` has taken only what serves

    def by_all_words(self) -> None:
        """Record that every word has been weighed."""
        self._exhausted(self._n, Coverage.ALL_WORDS)

    def by_clusters(self, weight: int, up_to_symmetry: bool) -> None:
        """
        Record that every cluster of up to this many columns has been grown [DKP].

        No proper part of a minimal word meets all checks, so it has a further column on each
        check that the part does not meet. Thus it is grown from its first column. If only one
        first column of each orbit was taken, one of its images is.
        """
        coverage = (
            Coverage.ONE_IMAGE_OF_EACH_MINIMAL_CODEWORD
            if up_to_symmetry
            else Coverage.MINIMAL_WORDS
        )
        self._exhausted(weight, coverage)

    def by_summands(self, weight: int) -> None:
        """
        Record that the searches in the summands of a direct sum have left no word up to this
        weight.

        A lightest codeword lies in one summand. A lightest word of a coset is made of a lightest
        word of the coset's part in each summand, so its weight is the sum of their weights.
        """
        self._exhausted(weight, Coverage.MINIMAL_WORDS)

    def by_cycles(self) -> None:
        """
        Record that no breadth-first tree of the code's graph closes a wanted cycle.

        A cycle is the sum of those that its edges close in the tree of any of its vertices. None
        of them is longer, and if it lies outside a subcode, so does one of them.
        """
        self._exhausted(self._found.radius, Coverage.A_LIGHTEST_CODEWORD)

    def by_near_word(self, word: Array, bound: DistanceBound) -> None:
        """
        Raise the bound by Remark 2.4 of [AT], after a light word of a coset has been met.

        Two words of a coset differ by a codeword of the code with this bound ``d``. So beside a
        word of weight ``t``, each other word weighs at least ``d - t``. The same holds in the code
        that the coset spans, up to factors.
        """
        weight = int(word[:-1].astype(bool).sum())
        self._exhausted(bound.lower - weight - 1, Coverage.ALL_WORDS)
