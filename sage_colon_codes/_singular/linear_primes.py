"""The components of an ideal that is known to be an intersection of powers of linear primes."""

from collections.abc import Iterator
from itertools import combinations_with_replacement
from typing import NamedTuple

from .._common.forms.linear import degree_of, is_linear
from .._common.inputs.fields import is_number_field
from .._common.inputs.keys import key_over
from .._common.types import Ideal, Polynomial
from .bases import intersect, minimal, reduced_basis, remainders
from .fields import factors_quickly
from .resolutions import graded_ranks
from .saturation import by_all_variables, by_colons
from .session import call, isolated
from .splitting import Basis, dimension_of, factors_of_eliminant, primes_of_points


class Power(NamedTuple):
    """A component: a power of a linear prime."""

    exponent: int
    prime: Basis


def _power(prime: Basis, exponent: int) -> Ideal:
    """
    Return a power of a linear prime. The products of its forms are a Groebner basis of that power.
    """
    ring = prime[0].parent()
    return ring.ideal(list(map(ring.prod, combinations_with_replacement(prime, exponent))))


def _spaces_through(ideal: Ideal) -> Iterator[Basis]:
    """
    Yield linear spaces whose union holds the zeros of an ideal, if those are a union of linear
    spaces. Each is smaller than the space of the ideal's own linear forms.

    A component projects onto a hyperplane, so an eliminant has a linear factor. The components on
    those hyperplanes are taken off by a saturation, until only points are left.
    """
    ring = ideal.ring()
    basis = reduced_basis(ring, ideal.gens())
    yield list(ring.gens())
    while dimension_of(basis) > 1 and not is_linear(basis):
        forms = [f for f in basis if f.degree() == 1]
        factors = [f for f in factors_of_eliminant(basis) if f.degree() == 1]
        if not factors:
            raise ArithmeticError('Singular left a component unsplit; use algorithm="flats"')
        for factor in factors:
            yield reduced_basis(ring, [*forms, factor])
            basis = by_colons(ring.ideal(basis), ring.ideal(factor))[0]
    yield from [basis] if dimension_of(basis) > 1 else primes_of_points(basis, only_rational=True)


def _cut_down(space: Ideal, rest: Ideal) -> list[Basis]:
    """Return smaller linear spaces that hold all zeros in ``space`` of the non-zero ``rest``."""
    ring = space.ring()
    forms = list(space.gens())
    if is_linear(rest.gens()):
        return [reduced_basis(ring, [*forms, *rest.gens()])]
    factors = call("factorize", rest.gen(0), 1)
    if is_linear(factors):
        return [reduced_basis(ring, [*forms, factor]) for factor in factors]
    if factors_quickly(ring.base_ring()):
        parts = call("facstd", space + rest)  # it splits the ideal at each form that factors
        if all(map(is_linear, parts)):
            return [reduced_basis(ring, part) for part in parts]
    return list(_spaces_through(space + rest))


def minimal_primes(ideal: Ideal) -> list[Basis]:
    """
    Return the minimal primes of an ideal whose zero set is a union of linear spaces.

    A prime that holds a product holds a factor. So spaces are cut down by the factors of a
    generator, one height after another, until all generators vanish on them.
    """
    ring = ideal.ring()
    primes = list[Ideal]()
    key = key_over(ring.base_ring())
    # The spaces of each height, each with generators of the ideal modulo a larger space.
    by_height: list[dict[tuple[Polynomial, ...], Ideal]] = [{} for _ in range(ring.ngens() + 1)]
    by_height[0][()] = ideal
    for spaces in by_height:
        lower = primes[:]
        for forms, generators in spaces.items():
            space = ring.ideal(list(forms) or [0])
            if any(not remainders(prime, space) for prime in lower):
                continue
            if left := list(dict.fromkeys(remainders(generators, space))):
                rest = ring.ideal(left)
                for basis in _cut_down(space, rest):
                    by_height[len(basis)].setdefault(key(basis), rest)
            else:
                primes.append(space)
        spaces.clear()
    return [list(prime.gens()) for prime in primes]


def _order(ideal: Ideal, prime: Basis) -> int:
    """Return the greatest power of a linear prime that holds the ideal. It is the component."""
    if len(prime) == ideal.ring().ngens():
        return min(map(degree_of, ideal.gens()))
    exponent = 1
    while _lies_in(ideal, _power(prime, exponent + 1)):
        exponent += 1
    return exponent


def _lies_in(ideal: Ideal, basis: Ideal) -> bool:
    """
    Return whether an ideal lies in the ideal of a Groebner basis. The first generator most often
    decides.
    """
    return not any(call("reduce", f, basis) for f in ideal.gens())


def _embedded(ideal: Ideal, basis: Ideal, known: list[Power]) -> list[Power]:
    """
    Return the components beyond the ``known`` ones, of an ideal with this Groebner basis.

    If the components so far meet in ``J``, the minimal primes of ``I : J`` are further associated
    primes. That is repeated until ``J`` is the ideal.
    """
    ring = ideal.ring()
    meet = list[Ideal]()
    new = known
    found: list[Power] = []
    while True:
        meet = [intersect([*meet, *(_power(prime, e) for e, prime in new)])]
        outside = remainders(meet[0], basis)
        if not outside:
            return found
        colon = ring.ideal(call("quotient", basis, ring.ideal(minimal(ring, outside))))
        new = [Power(_order(ideal, prime), prime) for prime in minimal_primes(colon)]
        if not new or any(pair in known + found for pair in new):
            raise ArithmeticError('Singular left a component unsplit; use algorithm="flats"')
        found += new


@isolated
def decomposition(ideal: Ideal) -> list[Power]:
    """Return the components of an ideal that is not 0 or 1."""
    ring = ideal.ring()
    basis = ring.ideal(call("std", ideal))
    irrelevant = list(ring.gens())
    k = ring.ngens()
    height = k - int(call("dim", basis))
    if height == k:
        return [Power(_order(ideal, irrelevant), irrelevant)]
    if height == k - 1:  # the saturation has the same points, and far fewer generators
        saturated = by_all_variables(ideal)
        if is_number_field(ring.base_ring()):  # its eliminants are slow, and generators may split
            primes = minimal_primes(ideal)
        else:
            primes = list(primes_of_points(saturated.basis, only_rational=True))
        projective_dimension = k if saturated.gap else height
    else:
        primes = minimal_primes(ideal)
        projective_dimension = max(step for step, _ in graded_ranks(ideal)) + 1
    # By Auslander and Buchsbaum, the irrelevant prime is associated just when that dimension is k,
    # and no associated prime has a greater height than it.
    if projective_dimension == k:
        primes.append(irrelevant)
    components = [Power(_order(ideal, prime), prime) for prime in primes]
    if height < min(projective_dimension, k - 1):
        components += _embedded(ideal, basis, components)
    return components


@isolated
def symbolic_power(ideal: Ideal, m: int) -> list[Polynomial]:
    """Return minimal generators of a symbolic power of an ideal whose primes are linear."""
    powers = [_power(prime, _order(ideal, prime) * m) for prime in minimal_primes(ideal)]
    return minimal(ideal.ring(), intersect(powers).gens())


@isolated
def radical(ideal: Ideal) -> list[Polynomial]:
    """Return minimal generators of the radical of an ideal whose primes are linear."""
    ring = ideal.ring()
    return minimal(ring, intersect(list(map(ring.ideal, minimal_primes(ideal)))).gens())
