"""Sets and sorted lists of field elements, where Sage's hash or order cannot be trusted."""

from collections.abc import Callable, Hashable, Iterable
from functools import lru_cache
from operator import sub
from typing import Any

from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.fraction_field import FractionField_generic
from sage.rings.function_field.function_field import FunctionField
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.rational_field import QQ

from ..types import Field, Matrix, Scalar, Vector
from .fields import is_algebraic_closure


def _hashes_by_value(field: Field) -> bool:
    """Return whether each element has one form in Sage, so that equal elements hash alike."""
    if isinstance(field, FiniteField | NumberField) or is_algebraic_closure(field):
        return True
    if isinstance(field, FunctionField):  # its elements are kept reduced, with monic denominators
        return _hashes_by_value(field.constant_base_field())
    if isinstance(field, FractionField_generic) and not _is_of_several_variables(field):
        return field.base_ring() is ZZ or isinstance(field.base_ring(), FiniteField | NumberField)
    return False


def _is_of_several_variables(field: Field) -> bool:
    """Return whether this is the field of fractions of one of Sage's multivariate rings."""
    if not isinstance(field, FractionField_generic):
        return False
    return isinstance(field.ring(), MPolynomialRing_base)


def _fingerprint(x: Scalar) -> Hashable:
    """Return something that equal elements share: of a fraction, its leading term."""
    field = x.parent()
    if not x or not _is_of_several_variables(field):
        return bool(x)
    top = x.numerator()
    bottom = x.denominator()
    exponents = map(sub, top.lm().exponents()[0], bottom.lm().exponents()[0])
    constants = field.base_ring().fraction_field()
    return key_over(constants)([top.lc() / bottom.lc()]), *exponents


class _ComparedByValue(tuple[Scalar, ...]):
    """Elements of a field whose own hashes cannot be trusted."""

    def __hash__(self) -> int:
        return hash(tuple(map(_fingerprint, self)))


@lru_cache(32)
def key_over(field: Field) -> Callable[[Iterable[Scalar]], tuple[Scalar, ...]]:
    """
    Return what turns elements of this field into a tuple that can go into a set or dictionary.

    Sage does not always hash equal elements alike: in version 9.5, ``2x / 2y`` and ``x / y``
    would be two members of a set. Every set whose size matters must have these keys.
    """
    return tuple if _hashes_by_value(field) else _ComparedByValue


def without_repeats(vectors: Iterable[Vector], field: Field) -> list[Vector]:
    """Return the distinct vectors among these vectors over ``field``."""
    key = key_over(field)
    if key is tuple:  # the vectors themselves are then sound keys, and quicker ones
        return list(dict.fromkeys(vectors))
    return list({key(v): v for v in vectors}.values())


def with_monic_denominators(rows: Matrix) -> Matrix:
    """Return an equal matrix that Sage hashes by its value, if its fractions are reduced."""
    field = rows.base_ring()
    if not _is_of_several_variables(field) or not field.base_ring().is_field():
        return rows

    def scaled(x: Scalar) -> Scalar:
        """Return a fraction with its denominator made monic."""
        unit = x.denominator().lc()
        return field(x.numerator() / unit, x.denominator() / unit)

    return rows.apply_map(scaled, field)


def in_order(
    items: Iterable[Any], field: Field, key: Callable[[Any], Any] | None = None
) -> list[Any]:
    """
    Sort things that are made of elements of ``field``, so that their first order leaves no trace.

    Sage's ``<`` is no total order on a field such as a cyclotomic one; there the text decides.
    """
    total = field is QQ or field.is_finite()
    return sorted(items if total else sorted(items, key=str), key=key)
