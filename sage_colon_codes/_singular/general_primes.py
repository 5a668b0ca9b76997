"""
The components of any homogeneous ideal that is neither 0 nor 1.

Points are found chart by chart. In higher dimension each of Singular's algorithms stalls on some
small ideals, so there are two ways to each result, which the caller runs side by side.
"""

from collections.abc import Iterable
from typing import NamedTuple

from .._common.forms.invariants import reduced_numerator
from .._common.runtime import switch
from .._common.types import Ideal, Polynomial, Ring
from .bases import by_forms, intersect, minimal, reduced_basis, remainders, series_numerator
from .saturation import by_all_variables
from .session import call, call_library, isolated
from .splitting import Basis, dimension_of, primes_of_points, primes_over

#: Singular 4.4.1 before its fifth patch, whose ``primdecGTZ`` can return an ideal that is not prime
#: as an associated prime in characteristic 0 (Singular's issue 1378). ``primdecSY`` stands in.
_WRONG_GTZ = range(44100, 44105)


class Primary(NamedTuple):
    """A primary component with its prime. Its ``basis`` is ``None`` where it was not asked for."""

    basis: Basis | None
    prime: Basis
    height: int
    is_embedded: bool


def _height(basis: Basis) -> int:
    """Return the height of the ideal of a Groebner basis."""
    return int(basis[0].parent().ngens()) - dimension_of(basis)


def _primary(basis: Basis | None, prime: Basis, is_embedded: bool = False) -> Primary:
    """Return a component, with the height of its prime."""
    return Primary(basis, prime, _height(prime), is_embedded)


def _holds_another(prime: Basis, primes: list[Basis]) -> bool:
    """Return whether a prime holds another of these."""
    ring = prime[0].parent()
    others = (ring.ideal(other) for other in primes if other is not prime)
    return any(not remainders(other, ring.ideal(prime)) for other in others)


def _degree(basis: Basis) -> int:
    """Return the degree of the quotient by a Groebner basis."""
    return int(reduced_numerator(series_numerator(basis[0].parent(), basis))[0](1))


def _meet(ring: Ring, bases: Iterable[Iterable[Polynomial]]) -> list[Polynomial]:
    """Return minimal generators of the intersection of the ideals that have these generators."""
    return minimal(ring, by_forms(ring, intersect([ring.ideal(list(b)) for b in bases]).gens()))


# Singular's library


def _is_gtz_sound(ring: Ring) -> bool:
    """Return whether this Singular's ``primdecGTZ`` can be trusted over the field of this ring."""
    return bool(ring.characteristic() or call("system", "version", ring=ring) not in _WRONG_GTZ)


def _by_library(ideal: Ideal, name: str) -> list[Primary]:
    """Return an irredundant decomposition by the named procedure."""
    ring = ideal.ring()
    pairs = call_library(name, ideal)
    primes = [reduced_basis(ring, prime) for _, prime in pairs]
    return [
        _primary(reduced_basis(ring, primary), prime, _holds_another(prime, primes))
        for (primary, _), prime in zip(pairs, primes, strict=True)
    ]


@isolated
def decomposition_by_sy(ideal: Ideal) -> list[Primary]:
    """Return the primary components of an ideal by Shimoyama and Yokoyama's algorithm."""
    return _by_library(ideal, "primdecSY")


@isolated
def decomposition_by_gtz(ideal: Ideal) -> list[Primary]:
    """Return the primary components by Gianni, Trager and Zacharias' algorithm, if it is sound."""
    return _by_library(ideal, "primdecGTZ" if _is_gtz_sound(ideal.ring()) else "primdecSY")


@isolated
def radical_by_library(ideal: Ideal) -> list[Polynomial]:
    """Return minimal generators of the radical of an ideal, from Singular's ``radical``."""
    return _meet(ideal.ring(), [call_library("radical", ideal)])


@isolated
def radical_by_sy(ideal: Ideal) -> list[Polynomial]:
    """Return minimal generators of the radical, from the primes of a whole decomposition."""
    components = _by_library(ideal, "primdecSY")
    return _meet(ideal.ring(), (q.prime for q in components if not q.is_embedded))


# Splitting the zeros


def _minimal_primes(ideal: Ideal) -> list[Basis]:
    """Return the minimal primes of an ideal, by splitting its zeros."""
    ring = ideal.ring()
    basis = reduced_basis(ring, ideal.gens())
    if dimension_of(basis) <= 1:
        return list(primes_of_points(basis)) or [list(ring.gens())]
    kept: list[Basis] = []
    for prime in sorted(primes_over(ideal), key=dimension_of, reverse=True):
        if not _holds_another(prime, kept):
            kept.append(prime)
    return kept


@isolated
def minimal_primes(ideal: Ideal) -> list[Primary]:
    """Return the minimal primes of an ideal, without their components."""
    return [_primary(None, prime) for prime in _minimal_primes(ideal)]


@isolated
def radical(ideal: Ideal) -> list[Polynomial]:
    """Return minimal generators of the radical, as the intersection of the minimal primes."""
    return _meet(ideal.ring(), _minimal_primes(ideal))


def _is_intersection(basis: Basis, primes: list[Basis]) -> bool:
    """Return whether an ideal, given by its Groebner basis, is the intersection of its primes."""
    ring = basis[0].parent()
    height = _height(basis)
    largest = [prime for prime in primes if _height(prime) == height]
    if sum(map(_degree, largest)) != _degree(basis):
        return False
    if len(largest) == len(primes) and len(minimal(ring, basis)) == height:
        return True  # a complete intersection has no embedded primes
    return not remainders(intersect(list(map(ring.ideal, primes))), ring.ideal(basis))


@isolated
def decomposition(ideal: Ideal) -> list[Primary]:
    """Return the components of an ideal: its minimal primes if it is radical, or else as ``sy``."""
    primes = _minimal_primes(ideal)
    if not _is_intersection(reduced_basis(ideal.ring(), ideal.gens()), primes):
        return _by_library(ideal, "primdecSY")
    switch.ran["radical ideal"] += 1
    return [_primary(prime, prime) for prime in primes]


# Points


@isolated
def decomposition_of_points(ideal: Ideal) -> list[Primary]:
    """Return the primary components of an ideal of dimension at most 1."""
    ring = ideal.ring()
    irrelevant = list(ring.gens())
    saturated = by_all_variables(ideal)
    if saturated.basis[0].is_constant():
        return [_primary(reduced_basis(ring, ideal.gens()), irrelevant)]
    primes = list(primes_of_points(saturated.basis))
    is_reduced = sum(map(_degree, primes)) == _degree(saturated.basis)

    def component_at(prime: Basis) -> Basis:
        """
        Return the component of one point. It is the saturated sum with a power of the prime, which
        by Nakayama's lemma is reached as soon as the next power adds no length.
        """
        local = prime
        while True:
            products = (f * g for f in local for g in prime)
            smaller = reduced_basis(ring, [*saturated.basis, *products])
            if _degree(smaller) == _degree(local):
                return local
            local = by_all_variables(ring.ideal(smaller)).basis

    components = [_primary(p if is_reduced else component_at(p), p) for p in primes]
    if saturated.gap:  # from this degree on, the ideal agrees with its saturation
        powers = [x ** (saturated.gap.degree() + 1) for x in irrelevant]
        basis = reduced_basis(ring, [*ideal.gens(), *powers])
        components.append(_primary(basis, irrelevant, is_embedded=True))
    return components


@isolated
def rational_points(ideal: Ideal) -> list[Basis]:
    """Return the primes of the rational projective zeros of an ideal of dimension at most 1."""
    return list(primes_of_points(reduced_basis(ideal.ring(), ideal.gens()), only_rational=True))


@isolated
def symbolic_power(ideal: Ideal, m: int) -> list[Polynomial]:
    """
    Return minimal generators of a symbolic power: the components of ``I^m`` at its minimal primes.
    """
    ring = ideal.ring()
    power = ideal
    for _ in range(m - 1):
        power = ring.ideal(minimal(ring, (power * ideal).gens()))
    dimension = dimension_of(reduced_basis(ring, ideal.gens()))
    if dimension <= 1:  # only the irrelevant prime can be embedded
        return minimal(ring, by_all_variables(power).basis if dimension else power.gens())
    components = _by_library(power, "primdecSY")
    return _meet(ring, (q.basis for q in components if q.basis and not q.is_embedded))
