"""
Formulas on the numbers of sets of columns with each size and rank.

The manual's page on the mathematics derives them.
"""

from collections import Counter
from collections.abc import Sequence
from math import comb, prod
from operator import mul

from sage.combinat.q_analogues import q_binomial
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from .._support.types import Polynomial

#: How many sets of columns there are of each ``(size, rank)``.
RankCounts = Counter[tuple[int, int]]

_POLYNOMIALS = PolynomialRing(ZZ, "t")
_t = _POLYNOMIALS.gen()


def gaussian_binomial(n: int, r: int, q: int) -> int:
    return int(q_binomial(n, r, ZZ(q)))


def _substitute(coefficients: Sequence[int], a: Polynomial, b: Polynomial) -> Polynomial:
    """Return the sum of ``coefficients[w] a^w b^(n - w)``."""
    total, power = _POLYNOMIALS.zero(), _POLYNOMIALS.one()
    for coefficient in coefficients:
        total, power = total * b + coefficient * power, power * a
    return total


def _by_rank(counts: RankCounts, n: int) -> dict[int, list[int]]:
    """Return, for each rank, the counts by size."""
    rows: dict[int, list[int]] = {}
    for (size, rank), count in counts.items():
        rows.setdefault(rank, [0] * (n + 1))[size] = count
    return rows


def uniform_counts(k: int, n: int) -> RankCounts:
    return Counter({(size, min(size, k)): comb(n, size) for size in range(n + 1)})


def with_spanning_sets(counts: RankCounts, k: int, n: int) -> RankCounts:
    """Complete the counts of the ranks below ``k``."""
    spanning = Counter({(size, k): comb(n, size) for size in range(n + 1)})
    for (size, _), count in counts.items():
        spanning[size, k] -= count
    return counts + spanning


def dual_counts(counts: RankCounts, k: int, n: int) -> RankCounts:
    """Pass from a code of dimension ``k`` to its dual, and from each set to its complement."""
    return Counter({(n - size, n - size - k + rank): c for (size, rank), c in counts.items()})


def repeated_counts(counts: RankCounts, n: int, m: int) -> RankCounts:
    """Take each column ``m`` times: a set then has a non-empty choice of copies for each."""
    rows = {rank: _POLYNOMIALS(row)((1 + _t) ** m - 1) for rank, row in _by_rank(counts, n).items()}
    return Counter({(size, r): int(c) for r, f in rows.items() for size, c in f.dict().items()})


def counts_from_subcodes(distributions: list[list[int]], q: int) -> RankCounts:
    """Invert this: ``[j choose r]_q`` subcodes of dimension r vanish on a set of corank j."""
    k, n = len(distributions) - 1, len(distributions[0]) - 1
    missing: dict[int, Polynomial] = {}
    for r in range(k, -1, -1):
        deeper = sum(gaussian_binomial(j, r, q) * f for j, f in missing.items())
        missing[r] = _substitute(distributions[r], _t, 1 + _t) - deeper
    return Counter(
        {(n - m, k - j): int(c) for j, f in missing.items() for m, c in f.dict().items()}
    )


def subcodes_from_counts(counts: RankCounts, k: int, n: int, q: int, r: int) -> list[int]:
    """Return how many subcodes of dimension ``r`` have each size of support, as Greene does."""
    inside = [0] * (n + 1)
    for (size, rank), count in counts.items():
        inside[n - size] += count * gaussian_binomial(k - rank, r, q)
    return list(_substitute(inside, _t, 1 - _t).padded_list(n + 1))


def dual_subcodes(distributions: list[list[int]], k: int, q: int) -> list[int]:
    """
    Pass from the subcodes of each dimension up to ``r`` to those of dimension ``r`` in the dual.

    They give the weights over the extension of each degree ``m``, for MacWilliams' identity.
    """
    theirs: list[Polynomial] = []
    for m in range(len(distributions)):
        spans = [prod(q**m - q**j for j in range(i)) for i in range(m + 1)]
        weights = [sum(map(mul, spans, counts)) for counts in zip(*distributions, strict=True)]
        transform = _substitute(weights, 1 - _t, 1 + (q**m - 1) * _t) // q ** (m * k)
        theirs.append((transform - sum(map(mul, spans, theirs))) // spans[m])
    return list(theirs[-1].padded_list(len(distributions[0])))


def weight_hierarchy(counts: RankCounts, k: int, n: int) -> list[int]:
    largest = [0] * (k + 1)
    for size, rank in counts:
        largest[rank] = max(largest[rank], size)
    return [n - largest[k - r] for r in range(1, k + 1)]


def tutte_polynomial(counts: RankCounts, k: int, n: int) -> Polynomial:
    rows = _by_rank(counts, n)
    in_y = [_POLYNOMIALS(rows[k - j][k - j :])(_t - 1).padded_list(n - k + 1) for j in range(k + 1)]
    in_x = [_POLYNOMIALS(list(column))(_t - 1).dict() for column in zip(*in_y, strict=True)]
    terms = {(i, j): c for j, column in enumerate(in_x) for i, c in column.items()}
    return PolynomialRing(ZZ, "x,y")(terms)


def counts_from_tutte(coefficients: list[list[int]]) -> RankCounts:
    """Undo ``tutte_polynomial``, given a row of coefficients for each power of ``x``."""
    k, span = len(coefficients) - 1, len(coefficients[0])
    in_y = [_POLYNOMIALS(row)(_t + 1).padded_list(span) for row in coefficients]
    in_x = [_POLYNOMIALS(list(column))(_t + 1).dict() for column in zip(*in_y, strict=True)]
    return Counter({(k - i + j, k - i): int(c) for j, f in enumerate(in_x) for i, c in f.items()})


def betti_numbers(counts: RankCounts, n: int, s: int, low_ranks: bool) -> list[int]:
    """
    Return the Betti numbers of ``I_s``.

    They need the counts of the sets of more than ``n - s`` columns or, if ``low_ranks``,
    those of rank at most ``n - s``.
    """
    total = _POLYNOMIALS.zero() if low_ranks else _t
    for rank, row in _by_rank(counts, n).items():
        if low_ranks and rank <= n - s:
            series = -_t * _substitute(row[rank:][::-1], -_t, 1 + _t)
            total -= (1 + _t) ** rank * (series - series.truncate(s + 1))
        elif not low_ranks and s:
            heavy = row[max(rank, n - s + 1) :][::-1]
            rest = (1 + _t).power_trunc(n - rank + 1 - len(heavy), s + 1)
            total += (1 + _t) ** rank * (-_t * _substitute(heavy, -_t, 1 + _t) * rest).truncate(
                s + 1
            )
    return list(((-1) ** s * total.shift(-s - 1)).list())
