"""Exact fields, and what a value means in one."""

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from numbers import Integral
from random import Random

import numpy as np
from sage.rings.abc import AlgebraicField_common
from sage.rings.finite_rings.conway_polynomials import conway_polynomial, exists_conway_polynomial
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.parent import Parent

from ..runtime.threads import require_arithmetic
from ..types import Field, Given, Scalar

_DIGITS, _BYTES = 10, 256  # how many there are of each


def exact_field(field: Field) -> Field:
    """Return an exact field as the package takes it, which is ``GF(p)`` for ``Zmod(p)``."""
    if not isinstance(field, Parent) or not hasattr(field, "is_field"):
        raise TypeError(f"field must be a Sage field such as GF(2) or QQ, not {field!r}")
    require_arithmetic(field)
    if not field.is_field():
        raise ValueError(f"{field} is not a field; give one, as in field=GF(2) or field=QQ")
    if not field.is_exact():
        raise ValueError(f"{field} is not exact; use a finite field, QQ or a number field")
    if not isinstance(field, FiniteField) and field.is_finite() and ZZ(field.order()).is_prime():
        return GF(field.order())
    return field


def is_binary(field: Field) -> bool:
    """Return whether this is a finite field with two elements."""
    return isinstance(field, FiniteField) and field.order() == 2


def is_number_field(field: Field) -> bool:
    """Return whether this is an absolute number field other than QQ."""
    return isinstance(field, NumberField) and field is not QQ and field.is_absolute()


def is_algebraic_closure(field: Field) -> bool:
    """Return whether this is QQbar or AA, in which Sage is slow to recognize 0."""
    return isinstance(field, AlgebraicField_common)


def has_digits(field: Field) -> bool:
    """Return whether each element of the prime field is one decimal digit."""
    return bool(0 < field.characteristic() < _DIGITS)


def is_of_bytes(field: Field) -> bool:
    """Return whether a byte can stand for an element: its bits are the coefficients."""
    return bool(field.is_finite() and field.order() == _BYTES)


@lru_cache(32)
def conway_root(field: Field) -> Scalar:
    """Return the root of the Conway polynomial that stands for GAP's and Magma's generator."""
    p = field.characteristic()
    degree = field.degree()
    if not exists_conway_polynomial(p, degree):
        raise ValueError(f"the Conway polynomial of {field} is not known")
    polynomial = conway_polynomial(p, degree).change_ring(field)
    if polynomial(field.gen()).is_zero():
        return field.gen()
    return min(polynomial.roots(multiplicities=False), key=lambda x: x.polynomial().list())


def subfield_root(field: Field, order: int) -> Scalar:
    """Return the element that stands for Conway's generator of the subfield of this order."""
    return conway_root(field) ** ((field.order() - 1) // (order - 1))


def _is_conway_subfield(small: Field, field: Field) -> bool:
    """Return whether Conway polynomials fix an embedding that Sage does not make by itself."""
    return (
        all(isinstance(K, FiniteField) for K in (small, field))
        and small.characteristic() == field.characteristic()
        and small.degree() < field.degree()
        and field.degree() % small.degree() == 0
        and all(exists_conway_polynomial(K.characteristic(), K.degree()) for K in (small, field))
        and all(conway_root(K) == K.gen() for K in (small, field))
    )


def whole(x: Given) -> Given:
    """
    Return a boolean, or a float that is surely a whole number, as an integer; and any other value
    unchanged.
    """
    if isinstance(x, float | np.floating):
        may_be_rounded = abs(float(x)) > 2 ** int(np.finfo(type(x)).nmant)
        return int(x) if float(x).is_integer() and not may_be_rounded else x
    return int(x) if isinstance(x, np.bool_) else x


def from_gap(x: Given, field: Field) -> Scalar:
    """
    Return a number of GAP as an element of one of Sage's fields. GAP generates a finite field by
    Conway's root.
    """
    if not x.IsFFE():
        return x.sage() if x.IsCyclotomic() else None
    p = int(x.Characteristic())
    degree = int(x.DegreeFFE())
    if degree == 1:
        return GF(p)(int(x.IntFFE()))
    holds_it = isinstance(field, FiniteField) and field.characteristic() == p
    K = field if holds_it and field.degree() % degree == 0 else GF(ZZ(p) ** degree)
    return subfield_root(K, p**degree) ** int(x.LogFFE(x.parent().Z(p, degree)))


def is_gap(x: Given) -> bool:
    """Return whether this is one of GAP's objects, without importing GAP."""
    return bool(type(x).__module__ == "sage.libs.gap.element")


def _as_rational(x: Given, field: Field) -> Scalar:
    """Return a number of Python or NumPy as one of Sage's rationals."""
    x = whole(x)
    if not hasattr(x, "denominator") and not isinstance(x, Integral):
        raise TypeError(f"{x!r} is not an exact number or an element of {field}")
    return QQ((int(x.numerator), int(x.denominator)))


def _from_rational(x: Scalar, field: Field) -> Scalar:
    """Return a rational in ``field``, unless it has no value there or may be meant as a label."""
    p = field.characteristic()
    if isinstance(field, FiniteField) and field.degree() > 1 and x in ZZ and abs(x) >= p:
        a = field.gen()
        as_bytes = ", or give them as bytes" if is_of_bytes(field) else ""
        raise ValueError(
            f"the integer {x} is ambiguous in {field}: it may be a label, or mean {x % p}. "
            f"Write elements in the generator {a} = K.gen(), as in {a} + 1, or convert labels "
            f"with [K(ZZ(x).digits({p})) for x in labels]{as_bytes}"
        )
    if p and x.denominator() % p == 0:
        raise ValueError(f"{x} has no value in {field}")
    return field(x.numerator()) / field(x.denominator())


def as_element(x: Given, field: Field) -> Scalar:
    """
    Return ``x`` as an element of ``field``, or raise an error unless it has exactly one meaning
    there.
    """
    if not isinstance(x, Element):
        return _from_rational(_as_rational(x, field), field)
    source = x.parent()
    if source is field:
        return x
    if source in (ZZ, QQ):
        return _from_rational(x, field)
    p = field.characteristic()
    if hasattr(source, "characteristic") and source.characteristic() == p and source.is_exact():
        if field.has_coerce_map_from(source):
            return field(x)
        if _is_conway_subfield(source, field):
            return field(x.polynomial()(subfield_root(field, source.order())))
    raise TypeError(f"{x!r} lies in {source}, which has no natural map to {field}")


def seeded_elements(field: Field, count: int, spread: int, random: Random) -> list[Scalar]:
    """Draw any elements of a finite field; of another, small ones of about ``spread`` kinds."""
    p = field.characteristic()
    if not p:
        return [field(random.randrange(spread)) for _ in range(count)]
    powers = field.gen().powers(field.degree() if field.is_finite() else spread.bit_length())
    return [sum(random.randrange(p) * power for power in powers) for _ in range(count)]


def unused_names(wanted: Iterable[str], field: Field, others: Iterable[str] = ()) -> list[str]:
    """Return these variable names, with a suffix on those that the field or ``others`` have."""
    taken = set(others)
    with suppress(ValueError, TypeError):  # some fields have no named generator
        taken.update(field.gens_dict_recursive())
    names = []
    for name in wanted:
        while name in taken:
            name += "0"
        names.append(name)
    return names
