"""
Formulas on the numbers of sets of columns with each size and rank.

The manual's page on the mathematics derives them.
"""

from collections import Counter
from collections.abc import Sequence
from math import comb, prod
from operator import mul

import numpy as np
from sage.combinat.q_analogues import q_binomial
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..._common import costs
from ..._common.counting import machine_words
from ..._common.runtime.refusals import require
from ..._common.types import Polynomial

#: How many sets of columns there are of each ``(size, rank)``.
RankCounts = Counter[tuple[int, int]]
#: The graded Betti numbers of a ring, by ``(step, degree)``.
BettiNumbers = dict[tuple[int, int], int]

_POLYNOMIALS = PolynomialRing(ZZ, "t")
_t = _POLYNOMIALS.gen()


def gaussian_binomial(n: int, r: int, q: int) -> int:
    """Count the subspaces of dimension ``r`` in ``GF(q)^n``."""
    return int(q_binomial(n, r, ZZ(q)))


def _substitute(coefficients: Sequence[int], a: Polynomial, b: Polynomial) -> Polynomial:
    """
    Return the sum of ``coefficients[w] a^w b^(n - w)``, where ``n`` is the last index.

    A long sum is cut in halves, so that a run of zero coefficients costs nothing.
    """
    count = len(coefficients)
    if not any(coefficients):
        return _POLYNOMIALS.zero()
    if count > costs.counts.TERMS_BY_HORNER:
        half = count // 2
        lower = _substitute(coefficients[:half], a, b)
        upper = _substitute(coefficients[half:], a, b)
        return (lower and lower * b ** (count - half)) + (upper and upper * a**half)
    total = _POLYNOMIALS.zero()
    power = _POLYNOMIALS.one()
    for coefficient in coefficients:
        total = total * b + coefficient * power
        power = power * a
    return total


def _by_rank(counts: RankCounts, n: int) -> dict[int, list[int]]:
    """Return, for each rank, the counts by size."""
    rows: dict[int, list[int]] = {}
    for (size, rank), count in counts.items():
        rows.setdefault(rank, [0] * (n + 1))[size] = count
    return rows


def uniform_counts(k: int, n: int) -> RankCounts:
    """Return the counts of an MDS code, in which any ``k`` columns are independent."""
    return Counter({(size, min(size, k)): comb(n, size) for size in range(n + 1)})


def with_spanning_sets(counts: RankCounts, k: int, n: int) -> RankCounts:
    """Return the counts of all ranks, given the counts of the ranks below ``k``."""
    spanning = Counter({(size, k): comb(n, size) for size in range(n + 1)})
    for (size, _), count in counts.items():
        spanning[size, k] -= count
    return counts + spanning


def dual_counts(counts: RankCounts, k: int, n: int) -> RankCounts:
    """
    Return the counts of the dual of a code of dimension ``k``. Each set corresponds to its
    complement.
    """
    return Counter({(n - size, n - size - k + rank): c for (size, rank), c in counts.items()})


def repeated_counts(counts: RankCounts, n: int, m: int) -> RankCounts:
    """Return the counts of the code that has each column ``m`` times."""
    choices = (1 + _t) ** m - 1
    repeated: RankCounts = Counter()
    for rank, by_size in _by_rank(counts, n).items():
        for size, count in _POLYNOMIALS(by_size)(choices).dict().items():
            repeated[size, rank] = int(count)
    return repeated


def size_of_counts(k: int, n: int) -> int:
    """Return a bound on the machine words in all counts of an ``[n, k]`` code."""
    return (k + 1) * (n - k + 1) * machine_words(n)


def counts_of_sum(summands: list[tuple[RankCounts, int]], k: int, n: int) -> RankCounts:
    """
    Return the counts of an ``[n, k]`` direct sum, from those of each summand and its copies.

    Ranks and nullities add, so the counts multiply as polynomials. The columns that no summand has
    are zero, and each adds only to the nullity.
    """
    nullities = n - k + 1  # the term of a rank and a nullity has the degree rank * this + nullity
    factors = []
    zeros = n
    for counts, copies in summands:
        terms = {rank * nullities + size - rank: c for (size, rank), c in counts.items()}
        factors.append(_POLYNOMIALS(terms) ** copies)
        zeros -= copies * max(size for size, _ in counts)
    product = _POLYNOMIALS.prod([*factors, (1 + _t) ** zeros])
    places = ((divmod(degree, nullities), c) for degree, c in product.dict().items())
    return Counter({(rank + nullity, rank): int(c) for (rank, nullity), c in places})


def points_of_sum(summands: list[tuple[list[int], int]], q: int, n: int) -> list[int]:
    """
    Return how many words of a direct sum have each weight, up to a factor.

    Each summand is given by those numbers and its copies. Weight enumerators multiply.
    """
    factors = [(1 + (q - 1) * _POLYNOMIALS(points)) ** copies for points, copies in summands]
    return list(((_POLYNOMIALS.prod(factors) - 1) // (q - 1)).padded_list(n + 1))


def weights_of_sum(first: dict[int, int], second: dict[int, int]) -> dict[int, int]:
    """Return the least ``first[i] + second[j]`` for each ``i + j``: the ``d_r`` of a direct sum."""
    dimensions = np.add.outer(list(first), list(second)).ravel()
    sizes = np.add.outer(list(first.values()), list(second.values())).ravel()
    falling = sizes.argsort()[::-1]  # so the least size of each dimension is the one that stays
    return dict(zip(dimensions[falling].tolist(), sizes[falling].tolist(), strict=True))


def uniform_betti(k: int, n: int) -> BettiNumbers:
    """
    Return the Betti numbers of the Stanley-Reisner ring of an MDS code, which are linear [JV].
    """
    degrees = {i: n - k + i for i in range(1, k + 1)}
    return {(0, 0): 1} | {(i, j): comb(n, j) * comb(j - 1, i - 1) for i, j in degrees.items()}


def betti_of_sum(summands: list[tuple[BettiNumbers, int]]) -> BettiNumbers:
    """
    Return the Betti numbers of the Stanley-Reisner ring of a direct sum.

    Each summand is given by its numbers and its copies. The resolution is the tensor product of
    theirs, so the generating polynomials multiply. Each term is laid out by step and then row.
    """
    rows = 1 + sum(copies * max(j - i for i, j in numbers) for numbers, copies in summands)
    steps = 1 + sum(copies * max(numbers)[0] for numbers, copies in summands)
    require("the Betti table", "max_entries", steps * rows * machine_words(steps + rows))
    factors = (
        _POLYNOMIALS({i * rows + j - i: b for (i, j), b in numbers.items()}) ** copies
        for numbers, copies in summands
    )
    terms = ((divmod(place, rows), b) for place, b in _POLYNOMIALS.prod(factors).dict().items())
    return {(int(i), int(i + row)): int(b) for (i, row), b in terms}


def counts_from_subcodes(distributions: list[list[int]], q: int) -> RankCounts:
    """
    Return the counts from the sizes of the supports of the subcodes of each dimension.

    On a set of corank ``j`` there vanish ``[j choose r]_q`` subcodes of dimension ``r``. That is
    solved for the sets of each corank in turn, as a polynomial in the columns that they miss.
    """
    k = len(distributions) - 1
    n = len(distributions[0]) - 1
    missing: dict[int, Polynomial] = {}
    for r in range(k, -1, -1):
        of_greater_corank = sum(gaussian_binomial(j, r, q) * f for j, f in missing.items())
        missing[r] = _substitute(distributions[r], _t, 1 + _t) - of_greater_corank
    return Counter(
        {(n - m, k - j): int(c) for j, f in missing.items() for m, c in f.dict().items()}
    )


def subcodes_from_counts(counts: RankCounts, k: int, n: int, q: int, r: int) -> list[int]:
    """Return how many subcodes of dimension ``r`` have each size of support, as Greene does."""
    inside = [0] * (n + 1)  # by size, the pairs of a set and a subcode whose support it holds
    for (size, rank), count in counts.items():
        inside[n - size] += count * gaussian_binomial(k - rank, r, q)
    return list(_substitute(inside, _t, 1 - _t).padded_list(n + 1))


def dual_subcodes(distributions: list[list[int]], k: int, q: int) -> list[int]:
    """
    Return the dual's support distribution in dimension ``r``, given the code's in each dimension up
    to ``r``.

    The code's distributions give its weights over the extension of each degree ``m``, to which
    MacWilliams' identity applies.
    """
    theirs: list[Polynomial] = []
    for m in range(len(distributions)):
        # So many words over the extension have coordinates that span a given subcode.
        spanning = [prod(q**m - q**j for j in range(r)) for r in range(m + 1)]
        weights = [sum(map(mul, spanning, counts)) for counts in zip(*distributions, strict=True)]
        of_dual = _substitute(weights, 1 - _t, 1 + (q**m - 1) * _t) // q ** (m * k)
        theirs.append((of_dual - sum(map(mul, spanning, theirs))) // spanning[m])
    return list(theirs[-1].padded_list(len(distributions[0])))


def weight_hierarchy(counts: RankCounts, k: int, n: int) -> list[int]:
    """Return each ``d_r``: what a largest set of rank ``k - r`` misses."""
    largest = [0] * (k + 1)
    for size, rank in counts:
        largest[rank] = max(largest[rank], size)
    return [n - largest[k - r] for r in range(1, k + 1)]


def _shifted(table: Sequence[Sequence[int]], by: int) -> dict[tuple[int, int], int]:
    """Return the terms of ``f(x + by, y + by)``, from a row of ``f`` for each power of ``x``."""
    width = max(map(len, table))
    rows = [_POLYNOMIALS(list(row))(_t + by).padded_list(width) for row in table]
    columns = [_POLYNOMIALS(list(column))(_t + by) for column in zip(*rows, strict=True)]
    return {(i, j): c for j, column in enumerate(columns) for i, c in column.dict().items()}


def tutte_polynomial(counts: RankCounts, k: int, n: int) -> Polynomial:
    """Return the sum over all sets of ``(x - 1)^corank (y - 1)^nullity``."""
    by_rank = _by_rank(counts, n)
    table = [by_rank[rank][rank : rank + n - k + 1] for rank in range(k, -1, -1)]
    return PolynomialRing(ZZ, "x,y")(_shifted(table, -1))


def counts_from_tutte(coefficients: list[list[int]]) -> RankCounts:
    """
    Return the counts by size and rank from the Tutte polynomial, given as a row for each power of
    ``x``.
    """
    k = len(coefficients) - 1
    terms = _shifted(coefficients, 1).items()
    return Counter({(k - corank + nullity, k - corank): int(c) for (corank, nullity), c in terms})


# The Betti numbers of I_s are the coefficients in z of the term u^s of N(u) / (u + z), where
#
#     N(u) = z + the sum over all sets J of u^(n - |J| + 1) (1 - u)^(|J| - rank) (1 + z)^rank.
#
# That term is (-1)^s z^(-s - 1) times the part of N up to u^s, taken at u = -z. Below, t is z.


def _from_lower_part(part: Polynomial, s: int) -> list[int]:
    """Return the Betti numbers of ``I_s`` from the part of ``N`` up to ``u^s``, at ``u = -z``."""
    return list(((-1) ** s * part.shift(-s - 1)).list())


def betti_from_large_sets(counts: RankCounts, n: int, s: int) -> list[int]:
    """Return the Betti numbers of ``I_s``. Only sets of more than ``n - s`` columns count."""
    lower_part = _t
    for rank, by_size in _by_rank(counts, n).items() if s else ():
        smallest = max(rank, n - s + 1)
        of_large_sets = -_t * _substitute(by_size[smallest:][::-1], -_t, 1 + _t)
        common_factor = (1 + _t).power_trunc(smallest - rank, s + 1)
        lower_part += (1 + _t) ** rank * (of_large_sets * common_factor).truncate(s + 1)
    return _from_lower_part(lower_part, s)


def betti_from_low_ranks(counts: RankCounts, n: int, s: int) -> list[int]:
    """
    Return the Betti numbers of ``I_s`` from the counts of the sets of rank at most ``n - s``.

    ``N`` vanishes at ``u = -z``, so its part up to ``u^s`` is minus the rest, and only those sets
    reach beyond ``u^s``.
    """
    lower_part = _POLYNOMIALS.zero()
    for rank, by_size in _by_rank(counts, n).items():
        if rank <= n - s:
            of_all_sets = -_t * _substitute(by_size[rank:][::-1], -_t, 1 + _t)
            lower_part -= (1 + _t) ** rank * (of_all_sets - of_all_sets.truncate(s + 1))
    return _from_lower_part(lower_part, s)
