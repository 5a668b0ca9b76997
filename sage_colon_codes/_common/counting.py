"""Elementary counts, which both the methods and the estimates of their cost need."""

from collections.abc import Iterable
from math import comb, exp, inf, lgamma

#: Estimates stop here, well before they are too large for a float.
COUNTLESS = 10**40
#: The bits of a machine word, and of a byte.
WORD_BITS, BYTE_BITS = 64, 8


def capped_sum(terms: Iterable[int]) -> int:
    """Return the sum of non-negative terms, or ``COUNTLESS`` as soon as that is reached."""
    total = 0
    for term in terms:
        total += term
        if total >= COUNTLESS:
            return COUNTLESS
    return total


def divide_up(a: int, b: int) -> int:
    """Return ``a / b``, rounded up."""
    return -(-a // b)


def machine_words(bits: int) -> int:
    """Return how many machine words hold this many bits; at least one."""
    return max(1, divide_up(bits, WORD_BITS))


def count_patterns(n: int, size: int, values: int, monic: bool) -> int:
    """Count the vectors of length ``n`` with ``size`` non-zero entries; ``monic`` ones end in 1."""
    return comb(n, size) * values ** (size - monic) if size >= monic else 0


def count_monomials(variables: int, degree: int) -> int:
    """Return the number of monomials of one degree, in at least one variable."""
    return comb(variables + degree - 1, degree)


def most_generators(k: int, n: int, s: int) -> int:
    """Return a bound on the minimal generators of ``I_s``, for ``n`` forms in ``k`` variables."""
    return min(count_monomials(k, s), comb(n, s))


def log_binomial(n: int, size: int) -> float:
    """Return the natural logarithm of a binomial coefficient, or minus infinity if that is 0."""
    return lgamma(n + 1) - lgamma(size + 1) - lgamma(n - size + 1) if 0 <= size <= n else -inf


def chance_of_split(n: int, part: int, size: int, inside: int) -> float:
    """Return the chance that a random set of this size has so many members in a part of ``n``."""
    ways = log_binomial(part, inside) + log_binomial(n - part, size - inside)
    return exp(ways - log_binomial(n, size)) if ways > -inf else 0
