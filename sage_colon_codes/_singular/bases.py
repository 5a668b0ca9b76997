"""
Groebner bases, minimal generators, intersections and colons of homogeneous ideals.

Here and in the other procedures, only commands of Singular's kernel are called where that is
possible. They are quicker than its libraries, and they still work after an interrupt has broken
its interpreter.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import groupby

from sage.libs.singular.option import opt_ctx
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.hilbert import first_hilbert_series

from .._common.forms.linear import degree_of, is_homogeneous, substituted
from .._common.types import Ideal, Polynomial, Ring
from .session import call, isolated


def reduced_basis(ring: Ring, generators: Iterable[Polynomial]) -> list[Polynomial]:
    """Return the reduced Groebner basis, monic and falling."""
    basis = call("std", ring.ideal(list(generators)))
    return sorted((f / f.lc() for f in basis if f), reverse=True)


def remainders(forms: Ideal, basis: Ideal) -> list[Polynomial]:
    """Return the non-zero normal forms of some polynomials modulo a Groebner basis."""
    return [f for f in call("reduce", forms, basis) if f]


def series_numerator(ring: Ring, basis: Sequence[Polynomial]) -> Polynomial:
    """
    Return the Hilbert numerator from a Groebner basis. Sage computes it, since Singular's ``hilb``
    can overflow.
    """
    if not any(basis):
        return ZZ["t"].one()
    if any(f.is_constant() for f in basis):
        return ZZ["t"].zero()
    return ZZ["t"](first_hilbert_series(ring.ideal([f.lm() for f in basis])))


def numerator_of_ideal(ideal: Ideal) -> Polynomial:
    """Return the numerator of the Hilbert series of the quotient by an ideal."""
    return series_numerator(ideal.ring(), call("std", ideal))


@isolated
def hilbert_numerator(ideal: Ideal) -> Polynomial:
    """Return the Hilbert numerator of the quotient by an ideal, to the parent process."""
    return numerator_of_ideal(ideal)


def minimal(ring: Ring, forms: Iterable[Polynomial]) -> list[Polynomial]:
    """
    Return minimal generators: the forms of the reduced Groebner basis that the lower ones do not
    generate.
    """
    kept: list[Polynomial] = []
    for degree, alike in groupby(sorted(filter(None, forms), key=degree_of), degree_of):
        with opt_ctx(deg_bound=degree):
            new = ring.ideal(list(alike))
            if kept:
                new = ring.ideal(call("reduce", new, ring.ideal(call("std", ring.ideal(kept)))))
            kept += reduced_basis(ring, new.gens())
    return kept


@isolated
def minimal_generators(ideal: Ideal) -> list[Polynomial]:
    """Return minimal generators of an ideal, from its reduced Groebner basis."""
    return minimal(ideal.ring(), ideal.gens())


def intersect(ideals: Sequence[Ideal]) -> Ideal:
    """
    Return the intersection of ideals. Taking one at a time is many times faster than all at once.
    """
    return reduce(lambda a, b: a.ring().ideal(call("intersect", a, b)), ideals)


def by_forms(ring: Ring, generators: Iterable[Polynomial]) -> list[Polynomial]:
    """Return generators of the same ideal that are homogeneous, if the ideal is homogeneous."""
    generators = list(generators)
    return generators if is_homogeneous(generators) else reduced_basis(ring, generators)


@isolated
def groebner_basis(ideal: Ideal) -> list[Polynomial]:
    """Return the reduced Groebner basis of any ideal. It is homogeneous if the ideal is."""
    return reduced_basis(ideal.ring(), ideal.gens())


@isolated
def intersection(ideals: list[Ideal]) -> list[Polynomial]:
    """
    Return generators of the intersection of ideals. They are homogeneous if the intersection is.
    """
    return by_forms(ideals[0].ring(), intersect(ideals).gens())


@isolated
def generators_of_intersection(ideals: list[Ideal], images: Ideal) -> list[Polynomial]:
    """Return minimal generators of the intersection, with these images put for the variables."""
    ring = images.ring()
    sparse = minimal(ring, intersect(ideals).gens())
    return minimal(ring, (substituted(f, images.gens()) for f in sparse))


@isolated
def quotient(ideal: Ideal, other: Ideal) -> list[Polynomial]:
    """
    Return generators of the colon of one ideal by another. They are homogeneous if the colon is.
    """
    return by_forms(ideal.ring(), call("quotient", ideal, other))


@isolated
def least_separator(ideal: Ideal, primes: list[Ideal]) -> Polynomial | None:
    """
    Return a form of least degree whose colon is one of these primes, or ``None`` if there is none.

    The forms of ``I : p`` with a greater colon are those that lie in ``I`` locally at ``p``. They
    make an ideal, so one of the generators of ``I : p`` is a separator of least degree [GRV].
    """
    ring = ideal.ring()
    basis = ring.ideal(call("std", ideal))
    colons = (ring.ideal(call("quotient", basis, prime)) for prime in primes)
    pairs = zip(colons, primes, strict=True)
    candidates = [(f, prime) for colon, prime in pairs for f in remainders(colon, basis)]
    for f, prime in sorted(candidates, key=lambda pair: degree_of(pair[0])):
        colon = ring.ideal(call("quotient", basis, ring.ideal(f)))
        if not remainders(colon, ring.ideal(call("std", prime))):
            return f
    return None
