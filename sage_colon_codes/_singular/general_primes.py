"""The components of any homogeneous ideal that is neither 0 nor 1, by Singular's library."""

from typing import NamedTuple

from .._common.types import Ideal, Polynomial, Ring
from .bases import by_forms, intersect, minimal, reduced_basis, remainders
from .session import call, call_library, isolated

#: An ideal, by its reduced basis.
_Basis = list[Polynomial]
#: Singular 4.4.1 before its fifth patch, whose ``primdecGTZ`` can return an ideal that is not prime
#: as an associated prime in characteristic 0 (Singular's issue 1378). ``primdecSY`` stands in.
_WRONG_GTZ = range(44100, 44105)


class Primary(NamedTuple):
    """A primary component, with its prime."""

    basis: _Basis
    prime: _Basis
    is_embedded: bool


def _holds_another(prime: _Basis, primes: list[_Basis]) -> bool:
    """Return whether a prime holds another of these."""
    ring = prime[0].parent()
    others = (ring.ideal(other) for other in primes if other is not prime)
    return any(not remainders(other, ring.ideal(prime)) for other in others)


def _is_gtz_sound(ring: Ring) -> bool:
    """Return whether this Singular's ``primdecGTZ`` can be trusted over the field of this ring."""
    return bool(ring.characteristic() or call("system", "version", ring=ring) not in _WRONG_GTZ)


def _components(ideal: Ideal, method: str) -> list[Primary]:
    """Return an irredundant decomposition. ``"gtz"`` may not end over a small field."""
    ring = ideal.ring()
    takes_gtz = method == "gtz" and _is_gtz_sound(ring)
    pairs = call_library("primdecGTZ" if takes_gtz else "primdecSY", ideal)
    primes = [reduced_basis(ring, prime) for _, prime in pairs]
    return [
        Primary(reduced_basis(ring, primary), prime, _holds_another(prime, primes))
        for (primary, _), prime in zip(pairs, primes, strict=True)
    ]


def _heights(primes: list[_Basis]) -> list[int]:
    """Return the height of each prime, which is given by its Groebner basis."""
    ring = primes[0][0].parent()
    return [int(ring.ngens() - call("dim", ring.ideal(prime))) for prime in primes]


@isolated
def decomposition(ideal: Ideal, method: str) -> tuple[list[Primary], list[int]]:
    """Return the primary components of an ideal by the named method, and their heights."""
    components = _components(ideal, method)
    return components, _heights([component.prime for component in components])


@isolated
def minimal_primes(ideal: Ideal) -> tuple[list[_Basis], list[int]]:
    """Return the minimal primes of an ideal and their heights, without the whole decomposition."""
    primes = [reduced_basis(ideal.ring(), prime) for prime in call_library("minAssGTZ", ideal)]
    return primes, _heights(primes)


@isolated
def radical(ideal: Ideal) -> list[Polynomial]:
    """Return minimal generators of the radical of an ideal."""
    return minimal(ideal.ring(), by_forms(ideal.ring(), call_library("radical", ideal)))


@isolated
def symbolic_power(ideal: Ideal, m: int) -> list[Polynomial]:
    """
    Return minimal generators of a symbolic power: the components of ``I^m`` at its minimal primes.
    """
    ring = ideal.ring()
    power = ideal
    for _ in range(m - 1):
        power = ring.ideal(minimal(ring, (power * ideal).gens()))
    isolated_ones = [ring.ideal(q.basis) for q in _components(power, "sy") if not q.is_embedded]
    return minimal(ring, by_forms(ring, intersect(isolated_ones).gens()))
