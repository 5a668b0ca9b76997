"""
An ideal of points, recognized from its generators: ``R/I`` is Cohen-Macaulay of dimension 1.

The points may be fat, and need not be rational. The regularity is then read off the Hilbert
series, and the Betti numbers are those of an algebra that ends with it.
"""

from collections.abc import Iterator
from itertools import pairwise
from random import Random

from sage.matrix.constructor import matrix

from .._common import costs
from .._common.counting import count_monomials
from .._common.forms.invariants import reduced_numerator
from .._common.forms.koszul import Algebra
from .._common.inputs.fields import seeded_elements
from .._common.runtime import switch
from .._common.types import Ideal, Polynomial, Ring
from .bases import series_numerator
from .saturation import by_all_variables
from .session import call, isolated


def _h_vector(basis: Ideal) -> Polynomial | None:
    """
    Return the differences of the Hilbert function, or ``None`` if no ideal of points has such
    differences.
    """
    ring = basis.ring()
    differences, height = reduced_numerator(series_numerator(ring, basis.gens()))
    return differences if height == ring.ngens() - 1 and min(differences) > 0 else None


def _linear_forms(ring: Ring) -> Iterator[Polynomial]:
    """
    Yield linear forms to try: the last variable, which suits degrevlex, and then seeded random
    forms.
    """
    yield ring.gens()[-1]
    random = Random(0)
    for attempt in range(costs.ideals.FORMS_TO_TRY):
        coefficients = seeded_elements(ring.base_ring(), ring.ngens(), attempt + 2, random)
        if any(coefficients):
            yield sum(c * x for c, x in zip(coefficients, ring.gens(), strict=True))


def _cut(basis: Ideal, length: int) -> Ideal | None:
    """Return a basis of the ideal plus a linear form that divides no zero, if one is found."""
    ring = basis.ring()
    for form in _linear_forms(ring):
        cut = ring.ideal(call("std", ring.ideal([form, *basis.gens()])))
        if call("vdim", cut) == length:  # it is greater, or -1, for any other form
            return cut
    return None


def _algebra(basis: Ideal, top: int, variables: int) -> Algebra:
    """Return the quotient by a Groebner basis up to degree ``top + 1``, over these variables."""
    ring = basis.ring()
    monomials = [[m for m in call("kbase", basis, j) if m] for j in range(top + 2)]
    products = {}
    for j, (source, target) in enumerate(pairwise(monomials)):
        if target and len(target) < count_monomials(len(monomials[1]), j + 1):
            raised = [x * m for x in monomials[1] for m in source]
            reduced = list(call("reduce", ring.ideal(raised), basis))
            rows = [[f.monomial_coefficient(m) for m in target] for f in reduced]
            products[j] = matrix(ring.base_ring(), len(raised), len(target), rows)
    return Algebra(list(map(len, monomials)), products, variables - len(monomials[1]))


def algebra_of_points(basis: Ideal) -> Algebra | None:
    """
    Return a finite part of an algebra that has the Betti numbers of ``R/I``, if ``I`` is an ideal
    of points.
    """
    h_vector = _h_vector(basis)
    k = basis.ring().ngens()
    if h_vector is None:
        return None
    if cut := _cut(basis, h_vector(1)):
        return _algebra(cut, h_vector.degree(), k - 1)
    if by_all_variables(basis).gap:
        return None
    switch.ran["no regular form"] += 1  # the field is small, or the forms were unlucky
    return _algebra(basis, h_vector.degree(), k)


@isolated
def regularity_of_points(ideal: Ideal) -> int | None:
    """Return the regularity of an ideal of points, or ``None`` for any other ideal."""
    basis = ideal.ring().ideal(call("std", ideal))
    h_vector = _h_vector(basis)
    if h_vector is None:
        return None
    is_saturated = _cut(basis, h_vector(1)) or not by_all_variables(basis).gap
    return int(h_vector.degree()) + 1 if is_saturated else None
