"""The saturation of a homogeneous ideal, and its exponent."""

from collections.abc import Iterable
from typing import NamedTuple

from sage.rings.integer_ring import ZZ

from .._common import costs
from .._common.forms.linear import degree_of
from .._common.types import Ideal, Polynomial
from .bases import (
    intersect,
    minimal,
    numerator_of_ideal,
    reduced_basis,
    remainders,
    series_numerator,
)
from .session import call, isolated


class Saturated(NamedTuple):
    """
    The reduced basis of the saturation of ``I``, and the Hilbert series of the saturation modulo
    ``I``.
    """

    basis: list[Polynomial]
    gap: Polynomial


def by_variable(ideal: Ideal, i: int) -> Ideal:
    """
    Return the saturation by variable ``i``. As the last variable in degrevlex, it is divided out of
    a basis [BS].
    """
    ring = ideal.ring()
    images = list(ring.gens())
    last = images[-1]
    images[-1], images[i] = images[i], images[-1]

    def swapped(forms: Iterable[Polynomial]) -> Ideal:
        """Return the ideal of these forms, with variable ``i`` and the last one exchanged."""
        return ring.ideal(list(forms) if images[-1] == last else [f(*images) for f in forms])

    basis = call("std", swapped(ideal.gens()))
    divided = [f // last ** f.lm().degree(last) for f in basis]
    return swapped(minimal(ring, divided) if len(divided) > costs.ideals.FEW_FORMS else divided)


def by_all_variables(ideal: Ideal) -> Saturated:
    """
    Return the saturation by the irrelevant ideal.

    The saturations by single variables are intersected, until they exceed the ideal in only
    finitely many degrees.
    """
    ring = ideal.ring()
    denominator = (1 - ZZ["t"].gen()) ** ring.ngens()
    basis = call("std", ideal)
    numerator = series_numerator(ring, basis)
    meet = by_variable(ring.ideal(basis), ring.ngens() - 1)
    of_meet = numerator_of_ideal(meet)
    for i in reversed(range(ring.ngens() - 1)):
        if not (numerator - of_meet) % denominator:
            break
        part = by_variable(ideal, i)
        # The series of an intersection follows from that of the sum, which is far quicker.
        of_meet += numerator_of_ideal(part) - numerator_of_ideal(meet + part)
        if of_meet == numerator:
            break
        meet = intersect([meet, part])
    gap = (numerator - of_meet) // denominator
    return Saturated(reduced_basis(ring, meet.gens() if gap else basis), gap)


def by_colons(ideal: Ideal, other: Ideal) -> tuple[list[Polynomial], int]:
    """Return a basis of the saturation by another ideal, and the number of colons that it took."""
    ring = ideal.ring()
    exponent = 0
    basis = ring.ideal(reduced_basis(ring, ideal.gens()))
    while remainders(larger := ring.ideal(call("quotient", basis, other)), basis):
        basis = ring.ideal(reduced_basis(ring, larger.gens()))
        exponent += 1
    return list(basis.gens()), exponent


def _exponent(ideal: Ideal, saturated: Saturated) -> int:
    """Return the least power of the irrelevant ideal that takes the saturation into the ideal."""
    ring = ideal.ring()
    gap = saturated.gap
    if not gap:
        return 0
    if gap.degree() < min(map(degree_of, ideal.gens())):  # no multiple gets into the ideal sooner
        return int(gap.degree() - gap.valuation() + 1)
    basis = ring.ideal(call("std", ideal))
    outside = saturated.basis
    exponent = 0
    while outside := remainders(ring.ideal(outside), basis):
        outside = [x * f for f in minimal(ring, outside) for x in ring.gens()]
        exponent += 1
    return exponent


@isolated
def saturation(ideal: Ideal, other: Ideal) -> tuple[list[Polynomial], int]:
    """
    Return minimal generators, or none if the ideal is saturated, and the exponent.

    Singular's ``sat`` is not called: its name and its exponent vary by version.
    """
    ring = ideal.ring()
    if reduced_basis(ring, other.gens()) == list(ring.gens()):
        saturated = by_all_variables(ideal)
        basis = saturated.basis
        exponent = _exponent(ideal, saturated)
    else:
        basis, exponent = by_colons(ideal, other)
    return minimal(ring, basis) if exponent else [], exponent


@isolated
def saturation_index(ideal: Ideal) -> int:
    """Return the degree after the last in which the saturation is larger."""
    return int(by_all_variables(ideal).gap.degree() + 1)
