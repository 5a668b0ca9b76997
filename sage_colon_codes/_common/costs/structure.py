"""The cost of looking for a code's structure: algebraic checks, and shifts that keep it."""

from math import log2

from .rates import Rates

#: The search for a code's structure may take these steps, even under a lower limit.
LEAST_ALLOWANCE = 10**9
#: The share of the turns where checks are known or to be expected, since they nearly always decode.
SHARE_OF_ALGEBRAIC = 16
#: A product of matrices over a prime field goes through BLAS, at this share of the field's price.
BY_BLAS = 1 / 16

#: In all of these, ``entries`` are counted at the field's price.
TESTING_CAUCHY_FORM = Rates(start=10**6, entries=4)
WEIGHING_ROWS = Rates(rows=50_000)
READING_GOPPA_CODE = Rates(points=20_000)
#: The code that another was made from is built, from the matrix that Sage gives.
BUILDING_PARENT = Rates(start=2 * 10**6, entries_from_sage=1000)
#: One row of the checks is made, or passed over.
ROW_OF_CHECKS = Rates(start=10**5, entries=1)
#: In an infinite field the entries of the checks grow, and cost more beyond this many rows.
PLAIN_CHECKS = 20
#: The value of one error is solved for.
SOLVING_FOR_ERROR = Rates(start=10**5, entries=1)

# Cyclic codes

#: Codewords whose common factor is taken. All share one more with a chance of 2^-24.
PROBES_FOR_FACTOR = 24
#: They are made by one product, which goes through BLAS over a prime field.
MAKING_PROBES = Rates(start=10**6, entries=12, prime_entries=1.5)
#: Sage's polynomials, whose ``operations`` cost 1 over GF(2) and otherwise this much.
OPERATION = Rates(prime=30, digits=300)
COMMON_FACTOR = Rates(coefficients=2000, operations=10)
SPLITTING = Rates(start=50_000, coefficients=100, operations=2, bit_operations=1)
#: Beyond this degree, a greatest common divisor over an extension field is taken on arrays.
LONG_POLYNOMIAL = 256
#: Zeros are looked for among all elements of a splitting field that has at most this many bits.
LISTED_BITS = 16
#: In a larger splitting field of up to this many bits, only the roots of unity are tried.
MOST_BITS = 128
EVALUATING = Rates(start=10**6, coefficients=20_000, listed_values=10, other_values=1500)
#: A worker thread cannot make a splitting field, and says so after a search of about these steps.
BEFORE_THREAD_ERROR = 5 * 10**8
#: A product of two of Sage's elements, in a field that has tables and in a larger one.
SMALL_PRODUCT, LARGE_PRODUCT = 400, 4000
PRODUCTS_PER_RATIO = 4

# Shifts

#: A candidate is tried on this many words and about this many checks, before it is verified.
PROBES_FOR_SHIFT = 4
CHECKS_FOR_SHIFT = 64
STARTING_SHIFTS = Rates(start=2 * 10**6, entries=1)
TRYING_SHIFT = Rates(start=10**5, columns=30, entries=2)
VERIFYING_SHIFT = Rates(entries=0.5, moved=10)


def steps_on_checks(count: int, entries: float, passes: float, is_finite: bool) -> float:
    """Estimate the steps of so many passes over ``count`` checks with these ``entries`` each."""
    growth = 1 if is_finite else max(1, count / PLAIN_CHECKS)
    return count * ROW_OF_CHECKS(entries=passes * entries * growth)


def polynomial_operation(p: int, degree: int) -> float:
    """Estimate the steps for one coefficient in Sage's polynomials over ``GF(p^degree)``."""
    if degree > 1:
        return OPERATION(digits=degree)
    return 1 if p == 2 else OPERATION(prime=1)


def steps_for_common_factor(length: int, operation: float) -> float:
    """Estimate the steps to make a polynomial and take a gcd, which is less than quadratic."""
    return COMMON_FACTOR(coefficients=length, operations=operation * length**1.5)


def steps_for_one_degree(size: int, q: int, operation: float) -> float:
    """Estimate the steps to split the factors of one degree off a polynomial of this size."""
    operations = operation * size**1.5
    return SPLITTING(coefficients=size, operations=operations, bit_operations=operations * log2(q))


def steps_for_roots(size: int, q: int, operation: float) -> float:
    """Estimate the steps to find all roots of a polynomial of this size that splits."""
    return size.bit_length() * steps_for_one_degree(size, q, operation)


def product_in_sage(q: int) -> int:
    """Estimate the steps to multiply two of Sage's elements of ``GF(q)``."""
    return SMALL_PRODUCT if q.bit_length() <= LISTED_BITS else LARGE_PRODUCT
