"""Polynomials as Singular prints them, in one of its own rings. Nothing is evaluated."""

import re
from collections.abc import Callable
from functools import cache, reduce
from math import prod
from operator import truediv

from sage.rings.integer_ring import ZZ

from .._common.types import Polynomial, Ring, Scalar

#: A coefficient, which may hold brackets, and a monomial.
_TERM = re.compile(r"([+-]?(?:\([^()]*\)|[\d/])*)\*?((?:scc.\d+(?:\^\d+)?\*?)*)")
_QUOTED = 40  # characters that a message repeats


def _terms(text: str) -> list[tuple[str, str]]:
    """Split a polynomial into coefficients and monomials, which must account for all of it."""
    parts = _TERM.split(text)
    if any(parts[::3]):
        raise ArithmeticError(f"Singular printed {text[:_QUOTED]!r}, which is not understood")
    return list(filter(any, zip(parts[1::3], parts[2::3], strict=True)))


def reader(ring: Ring) -> Callable[[str], Polynomial]:
    """
    Return a function that reads Singular's text of a polynomial of this ring, and caches repeated
    parts.
    """
    field = ring.base_ring()

    @cache
    def exponents(text: str, count: int) -> tuple[int, ...]:
        """Return the exponents of a printed monomial in this many variables."""
        powers = {int(i): int(e or 1) for i, e in re.findall(r"scc.(\d+)\^?(\d*)", text)}
        return tuple(powers.get(i, 0) for i in range(count))

    @cache
    def monomial(text: str) -> Scalar:
        """Return the value of a printed monomial in the generators of the field."""
        return prod(map(pow, field.gens(), exponents(text, field.ngens())))

    @cache
    def scalar(text: str) -> Scalar:
        """Read a quotient of integers, or of polynomials in the field's generators."""
        parts = [
            sum(scalar(c) * monomial(m) for c, m in _terms(inner)) if inner else field(ZZ(digits))
            for inner, digits in re.findall(r"\(([^()]*)\)|(\d+)", text)
        ]
        value = reduce(truediv, parts) if parts else field.one()
        return -value if text.startswith("-") else value

    def read(text: str) -> Polynomial:
        """Return the polynomial that Singular has printed as this text."""
        return ring({exponents(m, ring.ngens()): scalar(c) for c, m in _terms(text)})

    return read
