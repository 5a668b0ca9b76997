"""
The zero set of a homogeneous ideal, split by the factors of an eliminant.

An eliminant is a polynomial of the ideal in as few variables as it can have. For points it has one
variable, so their primes need no general decomposition.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from .._common.forms.linear import degree_of, is_linear
from .._common.forms.relations import relations
from .._common.runtime import switch
from .._common.types import Ideal, Polynomial, Scalar
from .bases import reduced_basis
from .session import call, call_library

#: An ideal, by its reduced Groebner basis.
Basis = list[Polynomial]


def dimension_of(basis: Basis) -> int:
    """Return the Krull dimension modulo a Groebner basis that is not empty. It is -1 for 1."""
    return int(call("dim", basis[0].parent().ideal(basis)))


def _factors(f: Polynomial) -> list[Polynomial]:
    """Return the distinct irreducible factors of a polynomial that is not constant."""
    return [f] if f.degree() == 1 else list(call("factorize", f, 1))


def _primes_by_gtz(basis: Basis) -> list[Basis]:
    """Return the minimal primes of an ideal, from Singular's ``minAssGTZ``."""
    ring = basis[0].parent()
    return [reduced_basis(ring, prime) for prime in call_library("minAssGTZ", ring.ideal(basis))]


def factors_of_eliminant(basis: Basis) -> list[Polynomial]:
    """
    Return the distinct factors of a form of least degree in an elimination ideal of an ideal that
    is not linear. The zeros of the ideal lie on the hypersurfaces of those factors.

    The variables that are left are a largest independent set and one more. So some component
    projects onto a hypersurface, whose equation is among the factors.
    """
    switch.ran["eliminant"] += 1
    ring = basis[0].parent()
    ideal = ring.ideal(basis)
    flags = call("indepSet", ideal)
    dependent = [x for x, flag in zip(ring.gens(), flags, strict=True) if not flag]
    determined = {f.lm() for f in basis if f.degree() == 1}
    dependent.remove([x for x in dependent if x not in determined][-1])
    eliminants = call("eliminate", ideal, ring.prod(dependent)) if dependent else basis
    return _factors(min(filter(None, eliminants), key=degree_of))


def _minimal_polynomial(x: Polynomial, basis: Ideal, length: int) -> Polynomial:
    """
    Return the least polynomial in one variable that lies in an ideal of this finite ``length``.

    It is the first linear relation among the normal forms of the powers of the variable.
    """
    ring = basis.ring()
    field = ring.base_ring()
    powers = [ring.one()]
    for _ in range(length):
        powers.append(call("reduce", x * powers[-1], basis))
    rows: defaultdict[Any, list[Scalar]] = defaultdict(lambda: [field.zero()] * len(powers))
    for j, power in enumerate(powers):
        for monomial, coefficient in power.dict().items():
            rows[monomial][j] = coefficient
    pivots, others = relations(field, list(rows.values()), len(powers))
    return x ** len(pivots) - sum(c * x**i for i, c in enumerate(others[0]))


def _eliminants(basis: Ideal, length: int) -> Iterable[Polynomial]:
    """
    Return the minimal polynomial of each variable that no linear form of the basis determines.

    Singular's ``finduni`` finds them all at once, which is slow where coefficients can swell.
    """
    ring = basis.ring()
    determined = {f.lm() for f in basis.gens() if f.degree() == 1}
    if ring.base_ring().is_finite():
        found = [f for f in call("finduni", basis) if f.variable() not in determined]
        return sorted(found, key=degree_of, reverse=True)
    free = (x for x in reversed(ring.gens()) if x not in determined)
    return (_minimal_polynomial(x, basis, length) for x in free)


def _maximal_ideals(basis: Basis, only_rational: bool) -> Iterator[Basis]:
    """Yield the maximal ideals that contain an affine ideal with finitely many zeros."""
    ring = basis[0].parent()
    if basis[0].is_constant():
        return
    ideal = ring.ideal(basis)
    length = int(call("vdim", ideal))
    if length == 1:
        yield basis
        return
    for eliminant in _eliminants(ideal, length):
        factors = _factors(eliminant)
        if factors[0].degree() < eliminant.degree() or only_rational:
            for factor in factors:
                if factor.degree() == 1 or not only_rational:
                    yield from _maximal_ideals(reduced_basis(ring, [factor, *basis]), only_rational)
            return
        if eliminant.degree() == length:  # the quotient is the field that this variable generates
            yield basis
            return
    yield from _primes_by_gtz(basis)


def primes_of_points(basis: Basis, only_rational: bool = False) -> Iterator[Basis]:
    """
    Yield the primes of the projective zeros of an ideal of dimension at most 1, or of only its
    rational zeros.

    Each chart holds the points whose last non-zero coordinate is one of the variables.
    """
    switch.ran["charts"] += 1
    ring = basis[0].parent()
    at_infinity: list[Polynomial] = []
    for last in reversed(ring.gens()):
        if dimension_of(basis) < 1:
            return
        affine = [f.subs({last: ring.one()}) for f in basis]
        chart = reduced_basis(ring, [last - 1, *at_infinity, *affine])
        for maximal in _maximal_ideals(chart, only_rational):
            yield reduced_basis(ring, (f.homogenize(last) for f in maximal if f != last - 1))
        at_infinity.append(last)
        basis = reduced_basis(ring, [last, *basis])


def primes_over(ideal: Ideal) -> Iterator[Basis]:
    """
    Yield primes that contain an ideal, among which are all its minimal primes but the irrelevant.

    ``facstd`` splits the ideal at each form that factors, and eliminants split its parts further.
    Only what is left goes to ``minAssGTZ``, which may not end over a small field.
    """
    ring = ideal.ring()
    for part in call("facstd", ideal):
        basis = reduced_basis(ring, part)
        if dimension_of(basis) <= 1:
            yield from primes_of_points(basis)
        elif is_linear(basis):
            yield basis
        elif len(factors := factors_of_eliminant(basis)) > 1:
            for factor in factors:
                yield from primes_over(ring.ideal([factor, *basis]))
        else:
            yield from _primes_by_gtz(basis)
