"""
The zeros of ``I_(t+1)`` for rising ``t``, as subcodes. All this runs in Singular's process.

Every piece is done for one weight before the next. So the first weight with any zeros has all the
lightest words, and the distance of the code need not be known.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from sage.matrix.constructor import matrix

from .._common.costs.rounds import Round
from .._common.counting import COUNTLESS, count_monomials
from .._common.forms.forms import ADVICE
from .._common.forms.linear import is_linear, row_basis, zeros_of
from .._common.inputs.keys import key_over
from .._common.runtime import switch
from .._common.runtime.budget import ProbeBudget
from .._common.runtime.meter import Meter
from .._common.runtime.refusals import too_large
from .._common.types import Polynomial, Scalar
from ..errors import TooLargeError
from .bases import intersect, reduced_basis
from .colon import colon
from .fields import factors_quickly
from .linear_primes import minimal_primes
from .pieces import Lowest, Piece, lowest_parts
from .saturation import by_all_variables, by_variable
from .session import call
from .splitting import dimension_of, primes_of_points

#: A subcode, by the rows of its echelon form: the tags of a word, and then its entries.
Rows = list[list[Scalar]]


class Zeros(NamedTuple):
    """
    The first ``weight`` that has wanted subcodes, and those subcodes; or the weight after the last,
    and none.
    """

    weight: int
    subcodes: list[Rows]


def has_zeros(lowest: Lowest, t: int) -> bool:
    """
    Return whether a piece has any zero: if not, ``I_(t+1)`` holds every form of its degree [T].
    """
    return len(lowest.basis) < count_monomials(lowest.ring.ngens(), t + 1)


def dimension_of_zeros(lowest: Lowest, t: int) -> int:
    """Return the greatest dimension of a subcode of a piece on at most ``t`` columns."""
    if not has_zeros(lowest, t):
        return 0
    ring = lowest.ring
    return int(call("dim", ring.ideal(call("std", ring.ideal(lowest.basis or [0])))))


def _saturated(lowest: Lowest, t: int) -> list[Polynomial] | None:
    """Saturate by the tagged variables, or by all if there are no tags. ``None`` stands for 1."""
    piece, ring, basis, _ = lowest
    if piece.tags and piece.tagged == 1:
        return colon(ring, basis, t)
    ideal = ring.ideal(basis)
    k = ring.ngens()
    if piece.tags:
        saturated = intersect([by_variable(ideal, i) for i in range(k - piece.tagged, k)]).gens()
    else:
        saturated = by_all_variables(ideal).basis
    return None if any(f.is_constant() for f in saturated) else list(saturated)


def _primes(lowest: Lowest, t: int) -> list[list[Polynomial]]:
    """
    Return primes of a piece's ideal, among which are all minimal ones that have a wanted word.

    They are the primes of the saturation, if that is linear or has only points. Otherwise the
    products are split, since they always factor. They are also split at once where a saturation by
    several variables, or its points, would be slow to find.
    """
    piece, ring, basis, products = lowest
    if not has_zeros(lowest, t):
        return []
    if not basis:
        return [[]]
    field = ring.base_ring()
    finds_points = factors_quickly(field) or field.is_finite()
    if factors_quickly(field) or piece.tagged == 1 or (finds_points and not piece.tags):
        saturated = _saturated(lowest, t)
        if saturated is None:
            return []
        if is_linear(saturated):
            return [saturated]
        saturated = reduced_basis(ring, saturated)
        if finds_points and dimension_of(saturated) == 1:
            return list(primes_of_points(saturated, only_rational=True))
    switch.ran["primes of products"] += 1
    return minimal_primes(ring.ideal(products))


def _subcodes(lowest: Lowest, t: int, n: int) -> Iterator[Rows]:
    """Yield the largest subcodes of a piece on at most ``t`` columns whose tags are not all 0."""
    piece = lowest.piece
    places = [*range(piece.tags), *(piece.tags + j for j in piece.columns)]
    for prime in _primes(lowest, t):
        words = zeros_of(lowest.ring, prime) * piece.variables()
        entries = {(i, places[j]): x for (i, j), x in words.dict().items()}
        if any(j < piece.tags or not piece.tags for _, j in entries):
            whole = matrix(words.base_ring(), words.nrows(), piece.tags + n, entries, sparse=False)
            yield [row.list() for row in row_basis(whole).rows()]


def _rounds(whole: Piece, weights: range, meter: Meter) -> Iterator[int]:
    """Yield each of the rising weights, as long as the budget of the search allows its round."""
    if not weights:
        return
    last = Round(weights[-1], whole.grouping(weights[-1]).steps)
    budget = ProbeBudget(meter)
    for t in weights:
        steps = whole.grouping(t).steps
        if not (budget.fits(steps) and budget.allows(steps, last.steps)):
            estimate = min(meter.spent + max(steps, last.steps), COUNTLESS)
            advice = ADVICE
            if t < last.weight:
                advice = f"That is if no word of weight below {last.weight} turns up. {ADVICE}"
            refusal = too_large("Singular", "max_steps", estimate, advice)
            refusal.lower_bound = t
            raise refusal
        meter.expect(steps, f"I_{t + 1}")
        yield t


def first_zeros(
    whole: Piece, weights: range, find: Callable[[int], list[Rows] | None], meter: Meter
) -> Zeros:
    """
    Return the first weight for which ``find`` succeeds. A refusal tells the weight that was
    reached.
    """
    for t in _rounds(whole, weights, meter):
        try:
            found = find(t)
        except TooLargeError as refusal:
            refusal.lower_bound = t
            raise
        if found is not None:
            return Zeros(t, found)
    return Zeros(weights.stop, [])


def all_subcodes(whole: Piece, weights: range, meter: Meter) -> Zeros:
    """
    Return the first weight that has wanted words, and subcodes whose union holds all of those
    words.
    """
    key = key_over(whole.rows.base_ring())
    n = len(whole.columns)

    def find(t: int) -> list[Rows] | None:
        """Return the distinct subcodes of all pieces for the weight ``t``, or ``None``."""
        distinct = {}  # several pieces may hold one subcode
        for lowest in lowest_parts(whole, t, meter):
            for rows in _subcodes(lowest, t, n):
                distinct[key(x for row in rows for x in row)] = rows
        return list(distinct.values()) or None

    return first_zeros(whole, weights, find, meter)


def least_size(whole: Piece, weights: range, r: int, meter: Meter) -> Zeros:
    """Return the first weight that holds a subcode of dimension ``r`` with independent tags."""

    def holds_one(lowest: Lowest, t: int) -> bool:
        """Return whether a piece has a wanted subcode on at most ``t`` columns."""
        if not whole.tags:
            return has_zeros(lowest, t) if r == 1 else dimension_of_zeros(lowest, t) >= r
        subcodes = _subcodes(lowest, t, len(whole.columns))
        return any(sum(any(row[: whole.tags]) for row in rows) >= r for rows in subcodes)

    def find(t: int) -> list[Rows] | None:
        """Return an empty list if some piece has a wanted subcode, and otherwise ``None``."""
        return [] if any(holds_one(lowest, t) for lowest in lowest_parts(whole, t, meter)) else None

    return first_zeros(whole, weights, find, meter)


def greatest_dimension(whole: Piece, t: int, meter: Meter) -> int:
    """Return the greatest dimension of a subcode whose support has at most ``t`` columns."""
    next(_rounds(whole, range(t, t + 1), meter))
    dimensions = (dimension_of_zeros(lowest, t) for lowest in lowest_parts(whole, t, meter))
    return max(dimensions, default=0)
