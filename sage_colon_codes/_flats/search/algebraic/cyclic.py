"""
The BCH bound's checks, proposed from the common zeros of a code's words as polynomials.

The words of cyclic and constacyclic codes, and of their shortenings, are the multiples of one
polynomial. The checks are the longest geometric progression among its zeros. Each task is a
generator, which yields the price of a step before it takes it.
"""

from collections.abc import Generator
from math import gcd, lcm, log2
from random import Random
from typing import NamedTuple

import numpy as np
from sage.categories.homset import Hom
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF

from ...._common import costs
from ...._common.arrays.arithmetic import arithmetic
from ...._common.runtime import switch
from ...._common.runtime.threads import has_pari, thread_error
from ...._common.types import Field, Polynomial, Scalar
from ..information_sets import InformationSet
from .checks import Checks, Embedding


class _Zeros(NamedTuple):
    """Non-zero zeros of a polynomial, in a field into which ``embed`` takes the code's."""

    field: Field
    embed: Embedding | None
    elements: list[Scalar]


class _Progression(NamedTuple):
    """The elements ``first * ratio^i``, for ``i`` below ``terms``."""

    first: Scalar
    ratio: Scalar
    terms: int


def cyclic_checks(info: InformationSet, length: int) -> Generator[float, None, list[Checks]]:
    """Propose checks, if the first ``length`` columns hold multiples of a polynomial."""
    field = info.arith.field
    if not isinstance(field, FiniteField) or length - info.k < 2:
        return []
    factor = yield from _common_factor(info, length)
    zeros = (yield from _zeros_of(factor, length)) if factor.degree() >= 2 else None
    if zeros is None:
        return []
    first, ratio, terms = yield from _longest_progression(zeros, field.order(), length)
    if not terms:
        return []
    arith = arithmetic(zeros.field)
    points = arith.encode(ratio.powers(length))
    multipliers = arith.encode(first.powers(length))
    checks = Checks(arith, zeros.embed, points, arith.ones(length), multipliers, terms)
    proposed = [checks.on_columns([*range(length), *[None] * (info.n - length)])]
    if length < info.n:  # a parity check may continue the progression, with its column at 0
        ones = arith.ones(info.n)
        for step in (ratio, ~ratio):
            points = arith.encode([*step.powers(length), zeros.field.zero()])
            proposed.append(Checks(arith, zeros.embed, points, ones, ones, terms + 1))
    return proposed


def _operation(field: Field) -> float:
    """Estimate the steps for one coefficient of a polynomial over this field."""
    return costs.structure.polynomial_operation(int(field.characteristic()), int(field.degree()))


def _gcd(f: Polynomial, g: Polynomial) -> Polynomial:
    """
    Return a greatest common divisor of two polynomials.

    Over an extension field Sage's own takes seconds on long ones, and does not hear Ctrl-C.
    """
    ring = f.parent()
    is_long = min(f.degree(), g.degree()) > costs.structure.LONG_POLYNOMIAL
    if ring.base_ring().degree() == 1 or not is_long:
        return f.gcd(g)
    switch.ran["Euclid on arrays"] += 1
    arith = arithmetic(ring.base_ring())
    a, b = (arith.encode(h.list()[::-1]) for h in (f, g))  # the leading coefficient comes first
    while len(b):
        b = arith.monic(b[None])[0]
        while len(a) >= len(b):
            a[: len(b)] = arith.add(a[: len(b)], arith.multiply(b, arith.negate(a[:1])))
            is_live = np.append(a.astype(bool), True)
            a = a[is_live.argmax() :]
        a, b = b, a
    return ring(arith.decode(a[None, ::-1], arith.ones(1))[0])


def _power(f: Polynomial, exponent: int, modulus: Polynomial) -> Polynomial:
    """Return a power modulo a polynomial, by squarings between which Ctrl-C is heard."""
    power = f
    for place in reversed(range(exponent.bit_length() - 1)):
        power = power * power % modulus
        if exponent >> place & 1:
            power = power * f % modulus
    return power


def _common_factor(info: InformationSet, length: int) -> Generator[float, None, Polynomial]:
    """Return the greatest common factor of some random codewords, or one of degree below 2."""
    arith, prices = info.arith, costs.structure
    ring = arith.field["x"]
    kind = "prime_entries" if arith.field.degree() == 1 else "entries"
    yield prices.MAKING_PROBES(**{kind: info.rows.size * arith.cost})
    common = ring.zero()
    for word in info.probes(prices.PROBES_FOR_FACTOR)[:, :length]:
        yield prices.steps_for_common_factor(length, _operation(arith.field))
        common = _gcd(common, ring(arith.decode(word[None], info.unit)[0]))
        is_too_small = 0 <= common.degree() < 2
        if is_too_small or common.degree() == length - info.k:  # that of a cyclic code's generator
            break
    return common


def _splitting_degree(polynomial: Polynomial) -> Generator[float, None, int | None]:
    """
    Return the degree of a polynomial's splitting field over its base field, or ``None`` if that is
    too large.

    The factors of degree ``i`` are those in common with ``x^(q^i) - x``. They need not be told
    apart, which is what can make Sage's ``factor`` run for minutes.
    """
    field = polynomial.base_ring()
    q = int(field.order())
    x = polynomial.parent().gen()
    rest = polynomial
    frobenius = x
    degree = 1
    for i in range(1, max(1, int(costs.structure.MOST_BITS / log2(q))) + 1):
        yield costs.structure.steps_for_one_degree(int(rest.degree()), q, _operation(field))
        frobenius = _power(frobenius % rest, q, rest)
        common = _gcd(rest, frobenius - x)
        degree = lcm(degree, i) if common.degree() else degree
        while common.degree():
            rest //= common
            common = _gcd(rest, common * common)  # a repeated factor goes in ever higher powers
        if degree > 1 and degree * log2(q) > costs.structure.MOST_BITS:
            return None
        if not rest.degree():
            return degree
    return None


def _zeros_of(polynomial: Polynomial, length: int) -> Generator[float, None, _Zeros | None]:
    """Return all zeros in a small splitting field, and in a larger one the roots of unity."""
    field = polynomial.base_ring()
    prices = costs.structure
    polynomial = polynomial.shift(-polynomial.valuation())
    size = int(polynomial.degree())
    degree = (yield from _splitting_degree(polynomial)) if size else None
    if degree is None:
        return None
    order = int(field.order()) ** degree
    is_listed = log2(order) <= prices.LISTED_BITS and (degree > 1 or field.degree() > 1)
    if is_listed:
        yield prices.EVALUATING(coefficients=size, listed_values=size * order)
    elif degree > 1:
        yield prices.EVALUATING(coefficients=size, other_values=size * length)
    else:
        yield prices.steps_for_roots(size, order, _operation(field))
        return _Zeros(field, None, polynomial.roots(multiplicities=False))
    if degree > 1 and not has_pari():  # the search goes first, since a short one needs no checks
        yield prices.BEFORE_THREAD_ERROR
        raise thread_error("making the splitting field of a cyclic code")
    larger, embed = _extension(field, degree)
    arith = arithmetic(larger)
    if is_listed:
        points = arith.elements()[1:]
    else:
        points = arith.encode(_roots_of_unity(larger, gcd(length, order - 1)))
    values = arith.zeros(points.shape)
    for coefficient in arith.encode(list(map(embed or larger, polynomial.list()[::-1])))[:, None]:
        values = arith.add(arith.multiply(values, points), coefficient)
    return _Zeros(larger, embed, arith.decode(points[None, ~values.astype(bool)], arith.ones(1))[0])


def _extension(field: Field, degree: int) -> tuple[Field, Embedding | None]:
    """
    Return the extension of a field of this degree, and the embedding into it; ``None`` for degree
    1.
    """
    if degree == 1:
        return field, None
    larger = GF(field.order() ** degree, "z")
    return larger, larger if field.degree() == 1 else Hom(field, larger).an_element()


def _roots_of_unity(field: Field, count: int) -> list[Scalar]:
    """
    Return all ``count``-th roots of unity, as the powers of a primitive root that is found by
    trial.
    """
    random = Random(0)
    roots: list[Scalar] = []
    while len(set(roots)) < count:
        digits = [random.randrange(field.characteristic()) for _ in range(field.degree())]
        unit = field(digits) or field.one()
        roots = (unit ** ((field.order() - 1) // count)).powers(count)
    return roots


def _longest_progression(
    found: _Zeros, q: int, length: int
) -> Generator[float, None, _Progression]:
    """
    Return the longest geometric progression among the zeros whose ratio has ``length`` distinct
    powers.
    """
    listed = found.elements
    zeros = set(found.elements)
    each = costs.structure.product_in_sage(int(found.field.order()))
    best = _Progression(None, None, 0)
    begun: set[Scalar] = set()  # conjugates begin progressions of the same lengths
    unfit: set[Scalar] = set()  # ratios of too low an order
    for first in listed:
        if first in begun:
            continue
        yield costs.structure.PRODUCTS_PER_RATIO * each * len(listed)
        conjugate = first
        while conjugate not in begun:
            begun.add(conjugate)
            conjugate **= q
        for ratio in (second / first for second in listed):
            begins_earlier = first / ratio in zeros
            if ratio in unfit or begins_earlier or first * ratio**best.terms not in zeros:
                continue
            terms, term = 0, first
            while term in zeros:
                terms += 1
                term *= ratio
            yield each * (terms + length if terms > best.terms else terms)
            if terms <= best.terms:
                continue
            if len(set(ratio.powers(length))) == length:
                best = _Progression(first, ratio, terms)
            else:
                unfit.add(ratio)
    return best
