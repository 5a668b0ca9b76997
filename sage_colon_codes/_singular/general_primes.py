"""The components of any homogeneous ideal that is neither 0 nor 1, by Singular's library."""

from .._support.types import Ideal, Polynomial
from .bases import by_forms, intersect, minimal, reduced_basis, remainders
from .session import call, call_library, isolated

#: An ideal, by its reduced basis.
_Basis = list[Polynomial]


def _components(ideal: Ideal, method: str) -> list[tuple[_Basis, _Basis]]:
    """Return each primary ideal with its prime. ``"gtz"`` may not end over a small field."""
    ring, pairs = (
        ideal.ring(),
        call_library("primdecGTZ" if method == "gtz" else "primdecSY", ideal),
    )
    return [(reduced_basis(ring, primary), reduced_basis(ring, prime)) for primary, prime in pairs]


def _height(prime: _Basis) -> int:
    ring = prime[0].parent()
    return int(ring.ngens() - call("dim", ring.ideal(prime)))


def _is_embedded(prime: _Basis, primes: list[_Basis]) -> bool:
    """Say whether a prime holds another of these."""
    ring = prime[0].parent()
    others = (ring.ideal(other) for other in primes if other is not prime)
    return any(not remainders(other, ring.ideal(prime)) for other in others)


@isolated
def decomposition(ideal: Ideal, method: str) -> list[tuple[_Basis, _Basis, int, bool]]:
    """Return each primary ideal, its prime, the height, and whether it is embedded."""
    components = _components(ideal, method)
    primes = [prime for _, prime in components]
    return [(q, prime, _height(prime), _is_embedded(prime, primes)) for q, prime in components]


@isolated
def minimal_primes(ideal: Ideal) -> list[tuple[_Basis, int]]:
    """Return each with its height. That is far quicker than the whole decomposition."""
    primes = [reduced_basis(ideal.ring(), prime) for prime in call_library("minAssGTZ", ideal)]
    return [(prime, _height(prime)) for prime in primes]


@isolated
def radical(ideal: Ideal) -> list[Polynomial]:
    return minimal(ideal.ring(), by_forms(ideal.ring(), call_library("radical", ideal)))


@isolated
def symbolic_power(ideal: Ideal, m: int) -> list[Polynomial]:
    """Intersect the components of the ordinary power at the minimal primes, which are unique."""
    ring, power = ideal.ring(), ideal
    for _ in range(m - 1):
        power = ring.ideal(minimal(ring, (power * ideal).gens()))
    components = _components(power, "sy")
    primes = [prime for _, prime in components]
    isolated_ones = [ring.ideal(q) for q, prime in components if not _is_embedded(prime, primes)]
    return minimal(ring, by_forms(ring, intersect(isolated_ones).gens()))
