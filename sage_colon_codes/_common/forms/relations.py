"""Linear relations among the columns of a large matrix, and among forms."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, groupby
from math import comb
from typing import NamedTuple

import numpy as np
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from ..arrays.arithmetic import arithmetic
from ..elimination import eliminated
from ..inputs.fields import is_number_field
from ..runtime.refusals import require
from ..runtime.signals import guard, is_small
from ..runtime.threads import has_pari
from ..types import Field, Matrix, Polynomial, Scalar
from ..versions import from_residues
from .linear import degree_of

#: Sage eliminates quickly modulo the primes just above this.
_FIRST_MODULUS = 2**22


class Relations(NamedTuple):
    """
    The linear relations among columns: the first columns that span, and the others' coordinates in
    them.
    """

    pivots: list[int]
    others: list[list[Scalar]]


def relations(field: Field, rows: list[list[Scalar]], width: int) -> Relations:
    """Return the linear relations among the columns of the matrix that has these rows."""
    if is_number_field(field) and rows:
        return _relations_over_the_rationals(field, rows, width)
    echelon = eliminated(matrix(field, len(rows), width, rows))
    pivots = list(echelon.pivots())
    return Relations(pivots, [echelon.column(j).list()[: len(pivots)] for j in echelon.nonpivots()])


def first_spanning_columns(system: Matrix) -> list[int]:
    """Return the places of the first columns of a matrix that span all its columns."""
    if is_number_field(system.base_ring()):
        rows = [row.list() for row in system.rows()]
        return relations(system.base_ring(), rows, system.ncols()).pivots
    return list(eliminated(system).pivots())


def rank_of(system: Matrix) -> int:
    """Return the rank of a matrix. Ctrl-C is heard if that takes long."""
    if is_number_field(system.base_ring()):
        return len(first_spanning_columns(system))
    with guard(is_small(system)):
        return int(system.rank())


def _relations_over_the_rationals(field: Field, rows: list[list[Scalar]], width: int) -> Relations:
    """
    Restrict scalars: Sage's elimination is many times faster over QQ than over number fields.

    Each entry becomes the square matrix of the product with it. The pivots then come in whole runs.
    """
    m = int(field.degree())
    rationals = arithmetic(QQ)
    coefficients = np.array([rationals.encode([c for x in row for c in x.list()]) for row in rows])
    basis = field.gen().powers(m)
    table = rationals.encode([c for a in basis for b in basis for c in (a * b).list()])
    squares = rationals.product(coefficients.reshape(-1, m), table.reshape(m, -1))
    entries = squares.reshape(len(rows), width, m, m).transpose(0, 3, 1, 2)
    echelon = eliminated(matrix(QQ, m * len(rows), m * width, entries.ravel().tolist()))
    pivots = [j // m for j in echelon.pivots()[::m]]
    columns = (echelon.column(j).list() for j in echelon.nonpivots()[::m])
    others = [[field(c[i * m : i * m + m]) for i in range(len(pivots))] for c in columns]
    return Relations(pivots, others)


def has_reductions(field: Field) -> bool:
    """
    Return whether this is QQ or an absolute number field, in a thread that can make ``GF(p)``.
    """
    return (field is QQ or is_number_field(field)) and has_pari()


def reductions(rows: Matrix) -> Iterator[Matrix]:
    """Yield a multiple of a matrix over QQ or a number field, modulo rising primes of degree 1."""
    field = rows.base_ring()
    p = Integer(_FIRST_MODULUS)
    polynomial = field.defining_polynomial().numerator()
    coefficients = arithmetic(QQ).encode([c for x in rows.list() for c in x.list()])
    while True:
        p = p.next_prime()
        if polynomial.leading_coefficient() % p and (roots := polynomial.roots(GF(p))):
            powers = [int(roots[0][0] ** i) for i in range(field.degree())]
            entries = coefficients.reshape(-1, len(powers)) @ np.array(powers, object)
            residues = entries % int(p)  # Sage 9.5 takes none of Python's long integers
            yield from_residues(GF(p), residues.reshape(rows.dimensions()))


def entries_to_minimize(forms: Sequence[Polynomial]) -> int:
    """Return the size of the largest matrix that ``minimal_among`` would make."""
    degrees = list(map(degree_of, forms))
    if len(set(degrees)) < 2:
        return 0
    k = forms[0].parent().ngens() - 1
    top = max(degrees)
    return int(comb(k + top, k) * sum(comb(k + top - degree, k) for degree in degrees))


def _multiples(forms: list[Polynomial], degree: int) -> list[Polynomial]:
    """Return the products of the forms with all monomials that raise them to this degree."""
    ring = forms[0].parent()
    return [
        f * ring.prod(variables)
        for f in forms
        for variables in combinations_with_replacement(ring.gens(), degree - degree_of(f))
    ]


def minimal_among(forms: Sequence[Polynomial]) -> list[Polynomial]:
    """
    Return the forms without each that the earlier ones generate. Forms of one degree must be
    independent.
    """
    require("choosing minimal generators", "max_entries", entries_to_minimize(forms))
    kept: list[Polynomial] = []
    for degree, alike in groupby(forms, degree_of):
        new = list(alike)
        if kept:
            field = new[0].base_ring()
            lower = _multiples(kept, degree)
            columns = [f.dict() for f in lower + new]
            zero = field.zero()
            rows = [[f.get(monomial, zero) for f in columns] for monomial in set().union(*columns)]
            pivots = relations(field, rows, len(columns)).pivots
            new = [new[j - len(lower)] for j in pivots if j >= len(lower)]
        kept += new
    return kept
