"""Colons, decomposition, Hilbert series and resolution of a homogeneous ideal."""

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import combinations_with_replacement, groupby
from typing import Any

from sage.libs.singular.option import opt_ctx
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.hilbert import first_hilbert_series

from .._forms.linear import substituted
from .._support.types import Ideal, Polynomial, Ring
from .session import call, isolated


def _reduced(ring: Ring, generators: Iterable[Polynomial]) -> list[Polynomial]:
    """Return the reduced Groebner basis."""
    basis = call("std", ring.ideal(list(generators)))
    return sorted((f / f.lc() for f in basis if f), reverse=True)


def _saturate(ideal: Ideal, other: Ideal) -> tuple[list[Polynomial], int]:
    """Count the colons here: the name and the exponent of Singular's ``sat`` vary by version."""
    ring, exponent = ideal.ring(), 0
    basis = ring.ideal(_reduced(ring, ideal.gens()))
    while any(call("reduce", larger := ring.ideal(call("quotient", basis, other)), basis)):
        basis, exponent = ring.ideal(_reduced(ring, larger.gens())), exponent + 1
    return list(basis.gens()), exponent


def _minimal(ring: Ring, forms: Iterable[Polynomial]) -> list[Polynomial]:
    """Return those forms of the reduced Groebner basis that the lower ones do not generate."""
    kept: list[Polynomial] = []
    for degree, alike in groupby(sorted(filter(None, forms), key=_degree), _degree):
        with opt_ctx(deg_bound=degree):
            new = ring.ideal(list(alike))
            if kept:
                new = ring.ideal(call("reduce", new, ring.ideal(call("std", ring.ideal(kept)))))
            kept += _reduced(ring, new.gens())
    return kept


def _degree(form: Polynomial) -> int:
    return int(form.degree())


def _intersect(ideals: Sequence[Ideal]) -> Ideal:
    """One at a time is many times faster than all at once, or than in pairs."""
    return reduce(lambda a, b: a.ring().ideal(call("intersect", a, b)), ideals)


def _power(prime: list[Polynomial], exponent: int) -> Ideal:
    ring = prime[0].parent()
    return ring.ideal(list(map(ring.prod, combinations_with_replacement(prime, exponent))))


def _irrelevant(ideal: Ideal) -> Ideal:
    return ideal.ring().ideal(ideal.ring().gens())


def minimal_primes(ideal: Ideal) -> list[list[Polynomial]]:
    """Return the minimal primes of an ideal whose zero set is a union of linear spaces."""
    linear = all(f.degree() <= 1 for f in ideal.gens())
    found = [ideal.gens()] if linear else call("minAssGTZ", ideal)
    primes = [_reduced(ideal.ring(), prime) for prime in found]
    if any(f.degree() != 1 for prime in primes for f in prime):
        raise ArithmeticError('Singular left a component unsplit; use algorithm="flats"')
    return primes


@isolated
def primes_of_saturation(ideal: Ideal, other: Ideal) -> list[list[Polynomial]]:
    saturated = _saturate(ideal, other)[0]
    return [] if saturated[0].is_constant() else minimal_primes(ideal.ring().ideal(saturated))


@isolated
def saturation(ideal: Ideal, other: Ideal) -> tuple[list[Polynomial], int]:
    return _saturate(ideal, other)


@isolated
def quotient(ideal: Ideal, other: Ideal) -> list[Polynomial]:
    return list(call("quotient", ideal, other))


@isolated
def minimal_generators(ideal: Ideal) -> list[Polynomial]:
    return _minimal(ideal.ring(), ideal.gens())


def _components_by_ext(ideal: Ideal) -> list[tuple[Ideal, Ideal]]:
    """
    Decompose as Eisenbud, Huneke and Vasconcelos do.

    On these ideals ``primdecSY`` is slow, and over small fields ``primdecGTZ`` can loop for
    ever. The primes of height ``c`` are those of that height over the annihilator of
    ``Ext^c(R/I, R)``, and the top part of ``I + p^s`` is a component for ``p``.
    """
    ring, pairs = ideal.ring(), []
    degree = max(f.degree() for f in ideal.gens())
    saturated, exponent = _saturate(ideal, _irrelevant(ideal))
    if exponent and call("dim", ring.ideal(saturated)) == 1:
        points = minimal_primes(ring.ideal(saturated))
        if call("mult", ring.ideal(saturated)) == len(points):  # reduced, as for I_(d+1)
            origin = [*ideal.gens(), *call("maxideal", degree, ring=ring)]
            return [*((prime, prime) for prime in points), (origin, ring.gens())]
    for c in range(1, ring.ngens() + 1):
        annihilator = _reduced(ring, call("Ann", call("Ext_R", c, ideal), ring=ring))
        if call("dim", ring.ideal(annihilator)) == ring.ngens() - c:
            for prime in minimal_primes(ring.ideal(annihilator)):
                if len(prime) == c:
                    pairs.append((call("equidimMax", ideal + _power(prime, degree)), prime))
    return pairs


@isolated
def decomposition(ideal: Ideal, algorithm: str) -> list[tuple[list[Polynomial], list[Polynomial]]]:
    """Return the primary components with their primes, for an ideal that is neither 0 nor 1."""
    ring = ideal.ring()
    if algorithm == "singular":
        pairs = _components_by_ext(ideal)
    else:
        pairs = call({"sy": "primdecSY", "gtz": "primdecGTZ"}[algorithm], ideal)
    return [(_reduced(ring, q), _reduced(ring, p)) for q, p in pairs]


@isolated
def radical(ideal: Ideal) -> list[Polynomial]:
    return list(call("radical", ideal))


@isolated
def intersection(ideals: list[Ideal]) -> list[Polynomial]:
    return list(_intersect(ideals).gens())


@isolated
def generators_of_intersection(ideals: list[Ideal], images: Ideal) -> list[Polynomial]:
    """Return minimal generators of the intersection, with these images put for the variables."""
    ring = images.ring()
    sparse = _minimal(ring, _intersect(ideals).gens())
    return _minimal(ring, (substituted(f, images.gens()) for f in sparse))


@isolated
def symbolic_power(ideal: Ideal, m: int) -> list[Polynomial]:
    """The component at a minimal prime is the greatest power of that prime that holds the ideal."""
    powers = []
    for prime in minimal_primes(ideal):
        exponent = 1
        while not any(call("reduce", ideal, _power(prime, exponent + 1))):
            exponent += 1
        powers.append(_power(prime, exponent * m))
    return list(_intersect(powers).gens())


def _numerator(ring: Ring, basis: list[Polynomial]) -> Polynomial:
    """Use Sage on the leading terms: older Singular's ``hilb`` overflows without a word."""
    if not basis or basis[0].is_constant():
        return ZZ["t"](0 if basis else 1)
    return ZZ["t"](first_hilbert_series(ring.ideal([f.lm() for f in basis])))


@isolated
def hilbert_numerator(ideal: Ideal) -> Polynomial:
    return _numerator(ideal.ring(), _reduced(ideal.ring(), ideal.gens()))


@isolated
def saturation_index(ideal: Ideal) -> int:
    ring = ideal.ring()
    saturated = _saturate(ideal, _irrelevant(ideal))[0]
    gap = _numerator(ring, _reduced(ring, ideal.gens())) - _numerator(ring, saturated)
    return int(gap.degree() - ring.ngens() + 1) if gap else 0


def _resolve(ideal: Ideal) -> Any:
    return call("minres", call("res", ideal, 0), ring=ideal.ring())


@isolated
def graded_betti_numbers(ideal: Ideal) -> dict[tuple[int, int], int]:
    """Return the rank in each step and degree of the resolution of ``I``, neither 0 nor 1."""
    table = call("betti", _resolve(ideal), ring=ideal.ring())
    return {(i - 1, i + row): int(rank) for (row, i), rank in table.dict().items() if i}


@isolated
def resolution(ideal: Ideal) -> list[list[dict[int, Polynomial]]]:
    """Return the maps of a minimal resolution of ``R/I``, each by its sparse columns."""
    first, *modules = call("list", _resolve(ideal), ring=ideal.ring())
    maps = [[{0: f} for f in first if f]]
    for module in modules:
        columns = [{i: f for i, f in enumerate(v) if f} for v in module if v]
        if not columns:
            break
        maps.append(columns)
    return maps
