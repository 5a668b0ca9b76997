"""
Separators of an intersection of powers of linear primes: forms ``f`` with ``I : f = p``.

A colon by ``f`` lowers each exponent by the order of ``f``. So it gives ``p`` exactly when ``f``
lies in each component whose prime does not contain ``p``, falls short of the others by at most 1,
and does fall short of that at ``p``. In each degree those are linear conditions. For distinct
points they ask for a word of weight 1 in the Schur power.
"""

from collections.abc import Sequence

import numpy as np
from sage.matrix.constructor import matrix

from ..._common.arrays.arithmetic import any_along, encode_matrix
from ..._common.elimination import eliminated
from ..._common.runtime import switch
from ..._common.types import Array, Matrix, Vector
from .components import Components
from .generators import Form, degrees, exponents_of


def _word_inside(echelon: Matrix, flags: Array, allowed: Array, needed: Array) -> Vector:
    """
    Return a word of a row space that is 0 outside the ``allowed`` places, and not 0 on all the
    ``needed`` ones; or ``None``. The ``flags`` mark the non-zero entries of the ``echelon`` form.
    """
    rows = np.flatnonzero(allowed[list(echelon.pivots())])
    if not len(rows) or (len(rows) == 1 and flags[rows[0], ~allowed].any()):
        return None
    words = echelon.matrix_from_rows(rows.tolist())
    forbidden = np.flatnonzero(any_along(flags[rows], 0) & ~allowed)
    inside = words.matrix_from_columns(forbidden.tolist()).left_kernel().basis_matrix() * words
    return next((word for word in inside.rows() if needed[word.support()].any()), None)


def least_separator(components: Components, wanted: Sequence[int]) -> Form:
    """
    Return a form of least degree whose colon is the prime of one of the ``wanted`` components.

    The components are irredundant and more than one, so such a form exists and is not constant.
    """
    switch.ran["separators"] += 1
    field, k = components.arith.field, components.columns.nrows()
    exponents = components.exponents
    # By Derksen and Sidman, the sum of the exponents bounds the degrees of generators of I : p.
    for degree in degrees(components, int(exponents.max()) - 1, int(exponents.sum())):
        standard = degree.relations.pivots
        shape = len(degree.equations), len(degree.monomials)
        values = matrix(field, *shape, degree.equations).matrix_from_columns(standard).transpose()
        echelon = eliminated(values)
        flags = encode_matrix(components.arith, echelon).astype(bool)
        is_highest = degree.orders == exponents[degree.owners] - 1
        for place in wanted:
            contains_prime = ~any_along(components.flats[place] & ~components.flats, 1)
            allowed = is_highest & contains_prime[degree.owners]
            word = _word_inside(echelon, flags, allowed, degree.owners == place)
            if word is not None:
                terms = values.solve_left(word).dict().items()
                return {exponents_of(degree.monomials[standard[i]], k): c for i, c in terms}
    raise AssertionError("an associated prime has no separator")
