"""A list of linear forms, the products of them that generate ``I_s``, and their expansion."""

from functools import cached_property
from itertools import combinations_with_replacement, takewhile
from math import comb, prod
from operator import eq
from typing import NamedTuple

from .. import costs
from ..arrays.arithmetic import arithmetic, encode_matrix
from ..arrays.contraction import minimal_products
from ..counting import COUNTLESS, most_generators
from ..inputs.matrices import frozen
from ..runtime.progress import with_bar
from ..runtime.refusals import require
from ..runtime.signals import guard
from ..types import Array, Matrix, Polynomial, Ring
from .linear import linear_forms, numbered_names, numbered_ring

ADVICE = 'With algorithm="flats", the words, invariants and components of I_s need no generators.'


class Products(NamedTuple):
    """Generators of an ideal, each given by the columns of ``coefficients`` that it multiplies."""

    coefficients: Matrix
    factors: list[list[int]]

    def terms(self) -> list[int]:
        """Return a bound on the number of terms of each product."""
        weights = [column.hamming_weight() for column in self.coefficients.columns()]
        degree = max(map(len, self.factors), default=0)
        monomials = comb(self.coefficients.nrows() + degree - 1, degree)
        return [min(monomials, prod(weights[j] for j in factors)) for factors in self.factors]

    def expand(self, ring: Ring) -> list[Polynomial]:
        """
        Return the products as polynomials. Products with the same last factors share that work.
        """
        forms = linear_forms(ring, self.coefficients)
        expanded = [ring.zero()] * len(self.factors)
        partial = [ring.one()]  # the products of the first factors of the one before
        before: list[int] = []
        ordered = sorted((factors[::-1], i) for i, factors in enumerate(self.factors))
        for factors, i in with_bar("expanding generators", ordered):
            shared = len(list(takewhile(bool, map(eq, before, factors))))
            del partial[shared + 1 :]
            for j in factors[shared:]:
                partial.append(partial[-1] * forms[j])
            expanded[i] = partial[-1]
            before = factors
        return expanded

    def affordable(self, task: str, advice: str = "") -> "Products":
        """Return these products, unless they would take too much memory."""
        bulk = costs.ideals.bulk_of_term(self.coefficients.nrows())
        require(task, "max_terms", sum(self.terms()) * bulk, advice)
        return self


def power_of_prime(rows: Matrix, exponent: int) -> Products:
    """Return the generators of a power of the prime that has these independent rows."""
    task = "expanding a power of a prime"
    require(task, "max_terms", comb(rows.nrows() + exponent - 1, exponent) * exponent)
    factors = combinations_with_replacement(range(rows.nrows()), exponent)
    return Products(rows.transpose(), list(map(list, factors))).affordable(task)


def require_generators(k: int, n: int, s: int, for_singular: bool) -> None:
    """Refuse ``I_s`` of ``n`` forms in ``k`` variables, if it may have too many generators."""
    count = most_generators(k, n, s)
    if for_singular:
        require(f"giving I_{s} to Singular", "max_generators", count, ADVICE)
    terms = min(count * (s + k), COUNTLESS) * costs.ideals.TERMS_PER_FACTOR
    require(f"expanding the generators of I_{s}", "max_terms", terms, ADVICE)


class Forms:
    """
    The linear forms of a code: the columns of ``coefficients``, which has a row for each variable.

    ``basis`` holds the first rows that span. With no ring, the variables are x1, x2, ...
    """

    def __init__(self, coefficients: Matrix, ring: Ring = None) -> None:
        self.basis = coefficients
        if coefficients.rank() < coefficients.nrows():
            self.basis = frozen(coefficients.matrix_from_rows(coefficients.transpose().pivots()))
        self.coefficients = self.basis if ring is None else coefficients
        self.given_ring = ring
        self.k, self.n = self.basis.dimensions()
        self.arith = arithmetic(coefficients.base_ring())

    def variable_names(self) -> list[str]:
        """
        Return the names of the variables without making the ring, which is slow if they are many.
        """
        if self.given_ring is not None:
            return list(self.given_ring.variable_names())
        return numbered_names(self.arith.field, self.k)

    @cached_property
    def ring(self) -> Ring:
        """The polynomial ring of the forms, which is made on first use."""
        if self.given_ring is not None:
            return self.given_ring
        with guard(True):
            return numbered_ring(self.arith.field, self.k)

    @cached_property
    def encoded(self) -> Array:
        """The ``basis`` as an array."""
        return encode_matrix(self.arith, self.basis)

    @cached_property
    def effective_length(self) -> int:
        """The number of non-zero forms."""
        return int(self.encoded.astype(bool).any(axis=0).sum())

    def repeated(self, times: int) -> "Forms":
        """
        Return these forms, each taken so many times. Their ``I_(s times)`` is that power of
        ``I_s``.
        """
        if times == 1:
            return self
        require("repeating the forms", "max_entries", self.k * self.n * times)
        return Forms(self.coefficients.matrix_from_columns(list(range(self.n)) * times), self.ring)

    def most_generators(self, s: int) -> int:
        """Return an upper bound for the number of minimal generators of ``I_s``."""
        return most_generators(self.k, self.effective_length, s)

    def minimal_generators(self, s: int, for_singular: bool = True) -> Products:
        """
        Return minimal generators of ``I_s``, unless they are too many to expand or to give to
        Singular.
        """
        require_generators(self.k, self.effective_length, s, for_singular)
        factors = minimal_products(self.arith, [self.encoded], s)[0]
        products = Products(self.coefficients, factors)
        return products.affordable(f"expanding the generators of I_{s}", ADVICE)
