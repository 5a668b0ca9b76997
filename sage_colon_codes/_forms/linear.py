"""Linear algebra on forms: linear primes and their matrices, and relations among forms."""

import gc
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import combinations_with_replacement, groupby
from math import comb
from typing import Any

import numpy as np
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from .._arrays.arithmetic import arithmetic
from .._support.fields import in_order, is_number_field, unused_names
from .._support.limits import require
from .._support.signals import guard, is_small
from .._support.types import Field, Ideal, Matrix, Polynomial, Ring, Scalar, Vector


@contextmanager
def without_collection() -> Iterator[None]:
    """Pause the search for garbage, which takes a third of the time to make a long list."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def linear_forms(ring: Ring, coefficients: Matrix) -> list[Polynomial]:
    """Return the linear form of each column."""
    variables = ring.gens()
    return [
        sum((c * variables[i] for i, c in column.dict().items()), ring.zero())
        for column in coefficients.columns()
    ]


def coefficients_of(ring: Ring, forms: Sequence[Polynomial]) -> Matrix:
    """Undo ``linear_forms``."""
    columns = [[form.monomial_coefficient(x) for x in ring.gens()] for form in forms]
    return matrix(ring.base_ring(), len(columns), ring.ngens(), columns).transpose()


def echelon_form(rows: Matrix) -> Matrix:
    """For small matrices. On a cyclotomic one, Sage's own choice takes many times as long."""
    if is_number_field(rows.base_ring()):
        return rows.echelon_form(algorithm="classical")
    return rows.echelon_form()


def row_basis(rows: Matrix) -> Matrix:
    """Return the non-zero rows of the echelon form."""
    echelon = echelon_form(rows)
    return echelon.matrix_from_rows(range(len(echelon.pivots())))


def rows_of(prime: Ideal) -> Matrix:
    """Undo ``linear_ideal``, in echelon form."""
    return row_basis(coefficients_of(prime.ring(), prime.gens()).transpose())


def error_point(rows: Matrix, error: Vector) -> Vector:
    """Return the point ``(-message, 1)`` of an error; the received word is the last row."""
    return vector(rows.base_ring(), [*rows[:-1].solve_left(error - rows[-1]), 1])


@without_collection()
def linear_primes(ring: Ring, spans: Iterable[Matrix]) -> tuple[list[Ideal], list[int]]:
    """Return the prime that the rows of each matrix span, and the order in which to list them."""
    variables, k = ring.gens(), ring.ngens()

    @cache  # over a small field, many primes have few forms between them
    def form(row: tuple[Scalar, ...]) -> tuple[Polynomial, list[tuple[int, Scalar]]]:
        terms = [(-i, c) for i, c in reversed(list(enumerate(row))) if c]
        return sum((c * variables[-i] for i, c in terms), ring.zero()), terms

    primes: list[Ideal] = []
    keys: list[tuple[Any, ...]] = []
    for span in spans:
        echelon = echelon_form(span)
        entries = echelon.list()
        forms = [form(tuple(entries[i * k : i * k + k])) for i in range(len(echelon.pivots()))]
        primes.append(MPolynomialIdeal(ring, [f for f, _ in forms] or [ring(0)], coerce=False))
        # By height, then by coefficients: Sage does not order polynomials totally.
        keys.append((len(forms), [terms for _, terms in forms], len(keys)))
    return primes, [key[-1] for key in in_order(keys, ring.base_ring())]


def degree_of(f: Polynomial) -> int:
    """Return the degree in which each variable counts 1, whatever weights the term order has."""
    weighted = f.parent().term_order().name() != "degrevlex"  # the general way is far slower
    return int(f.degree(std_grading=weighted))


def is_linear(polynomials: Iterable[Polynomial]) -> bool:
    return all(degree_of(f) == 1 and not f.constant_coefficient() for f in polynomials if f)


def substituted(f: Polynomial, images: Sequence[Polynomial]) -> Polynomial:
    """Put these forms for the variables by Horner's rule, which never multiplies two long ones."""

    def horner(terms: list[tuple[tuple[int, ...], Scalar]], i: int) -> Polynomial:
        while i < len(images) and not any(exponents[i] for exponents, _ in terms):
            i += 1
        if i == len(images):
            return sum(c for _, c in terms) * images[0].parent().one()
        by_power = defaultdict(list)
        for term in terms:
            by_power[term[0][i]].append(term)
        total = 0
        for power in range(max(by_power), -1, -1):
            total = total * images[i] + (horner(by_power[power], i + 1) if power in by_power else 0)
        return total

    if f and is_linear([f]):
        return sum(c * images[e.nonzero_positions()[0]] for e, c in f.dict().items())
    return horner([(tuple(exponents), c) for exponents, c in f.dict().items()], 0)


def systematic(columns: Matrix) -> tuple[Matrix, Matrix]:
    """Return the forms in coordinates in which the first that span are variables, and those."""
    completed = columns.augment(columns.parent().matrix_space(ncols=columns.nrows()).one())
    echelon = echelon_form(completed)
    return echelon[:, : columns.ncols()], completed.matrix_from_columns(echelon.pivots())


def numbered_ring(field: Field, count: int) -> Ring:
    return PolynomialRing(field, count, numbered_names(field, count))


def numbered_names(field: Field, count: int) -> list[str]:
    return unused_names((f"x{i + 1}" for i in range(count)), field)


def relations(field: Field, rows: list[list[Scalar]], width: int) -> tuple[list[int], list[Any]]:
    """Return the first columns that span, and the coordinates of each other column in them."""
    if is_number_field(field) and rows:
        return _relations_over_the_rationals(field, rows, width)
    echelon = _echelon(matrix(field, len(rows), width, rows))
    pivots = list(echelon.pivots())
    return pivots, [echelon.column(j).list()[: len(pivots)] for j in echelon.nonpivots()]


def _echelon(system: Matrix) -> Matrix:
    with guard(is_small(system)):
        return system.echelon_form()


def _relations_over_the_rationals(
    field: Field, rows: list[list[Scalar]], width: int
) -> tuple[list[int], list[Any]]:
    """Restrict scalars: Sage's elimination is many times faster over QQ than over number fields."""
    m, rationals = int(field.degree()), arithmetic(QQ)
    digits = np.array([rationals.encode([c for x in row for c in x.list()]) for row in rows])
    digits = digits.reshape(-1, m)
    basis = [field.gen() ** i for i in range(m)]
    table = rationals.encode([c for a in basis for b in basis for c in (a * b).list()])
    blocks = rationals.product(digits, table.reshape(m, -1)).reshape(len(rows), width, m, m)
    echelon = _echelon(
        matrix(QQ, m * len(rows), m * width, blocks.transpose(0, 3, 1, 2).ravel().tolist())
    )
    pivots = [j // m for j in echelon.pivots()[::m]]
    columns = (echelon.column(j).list() for j in echelon.nonpivots()[::m])
    return pivots, [[field(c[i * m : i * m + m]) for i in range(len(pivots))] for c in columns]


def reductions(rows: Matrix) -> Iterator[Matrix]:
    """Yield a matrix over QQ or a number field modulo one prime of degree 1 after another."""
    field, p = rows.base_ring(), Integer(2**22)  # Sage eliminates quickly modulo such primes
    polynomial = field.defining_polynomial().numerator()
    digits = arithmetic(QQ).encode([c for x in rows.list() for c in x.list()])
    while True:
        p = p.next_prime()
        if polynomial.leading_coefficient() % p and (roots := polynomial.roots(GF(p))):
            powers = [int(roots[0][0] ** i) for i in range(field.degree())]
            entries = digits.reshape(-1, len(powers)) @ np.array(powers, object)
            yield matrix(GF(p), *rows.dimensions(), entries.tolist())


def entries_to_minimize(forms: Sequence[Polynomial]) -> int:
    """Return the size of the largest matrix that ``minimal_among`` would make."""
    degrees = list(map(degree_of, forms))
    if len(set(degrees)) < 2:
        return 0
    k, top = forms[0].parent().ngens() - 1, max(degrees)
    return int(comb(k + top, k) * sum(comb(k + top - degree, k) for degree in degrees))


def minimal_among(forms: Sequence[Polynomial]) -> list[Polynomial]:
    """Drop each form that the earlier ones generate. Those of one degree must be independent."""
    require("choosing minimal generators", "max_entries", entries_to_minimize(forms))
    kept: list[Polynomial] = []
    for degree, alike in groupby(forms, degree_of):
        new = list(alike)
        if kept:
            ring = new[0].parent()
            lower = [
                f * ring.prod(factors)
                for f in kept
                for factors in combinations_with_replacement(ring.gens(), degree - degree_of(f))
            ]
            columns, zero = [f.dict() for f in lower + new], ring.base_ring().zero()
            rows = [[f.get(m, zero) for f in columns] for m in set().union(*columns)]
            pivots = relations(ring.base_ring(), rows, len(columns))[0]
            new = [new[j - len(lower)] for j in pivots if j >= len(lower)]
        kept += new
    return kept
