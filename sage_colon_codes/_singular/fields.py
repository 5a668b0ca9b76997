"""
The fields that Singular takes, and the copies of them that it is given.

Its library procedures paste names into commands, and give wrong answers if one of their own
variables has such a name. So the variables and the field's generators are all renamed.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.fraction_field import FractionField_generic
from sage.rings.function_field.function_field import FunctionField
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from .._common import costs
from .._common.inputs.fields import is_algebraic_closure
from .._common.runtime.threads import require_pari
from .._common.types import Field, Matrix, Ring, Scalar

Map = Callable[[Scalar], Scalar]
#: Singular finds Groebner bases modulo the primes below this.
_COMPUTES = 2**31
#: Singular factors, decomposes and resolves modulo the primes below this.
_FACTORS = 2**29


def _names(kind: str, count: int) -> list[str]:
    """Return names that none of Singular's procedures uses, and that ``reading`` knows."""
    return [f"scc{kind}{i}" for i in range(count)]


@lru_cache(32)
def ring_over(field: Field, variables: int) -> Ring:
    """Return Singular's ring in this many variables, in degrevlex, over one of its own fields."""
    return PolynomialRing(field, variables, _names("x", variables))


class Copy(NamedTuple):
    """
    Singular's copy of a field, with the maps ``there`` and ``back``.

    A prime field needs none.
    """

    field: Field
    there: Map | None = None
    back: Map | None = None

    def of_matrix(self, rows: Matrix) -> Matrix:
        """Return a matrix over the copy."""
        if self.there is None:
            return rows
        return matrix(self.field, *rows.dimensions(), list(map(self.there, rows.list())))


def _residue_in(field: Field, x: Scalar) -> Scalar:
    """Return an element of a finite field in a copy that has the same modulus."""
    return field(x.polynomial())


def _quotient_in(field: Field, x: Scalar) -> Scalar:
    """Return a rational function in a copy of its field that has other names."""
    return field(x.numerator()(*field.gens())) / x.denominator()(*field.gens())


def _constants_of(field: Field) -> Field:
    """Return the coefficients of a field of rational functions, or ``None`` for any other field."""
    if isinstance(field, FunctionField):
        return field.constant_base_field() if field.base_field() is field else None
    return field.base_ring() if isinstance(field, FractionField_generic) else None


@lru_cache(32)
def renamed(field: Field) -> Copy:
    """Return a copy of the field whose generators have safe names."""
    if isinstance(field, FiniteField) and field.degree() > 1:
        if "ntl" not in type(field).__name__:  # NTL makes its fields without PARI
            require_pari(f"copying {field} for Singular")
        copy = GF(field.order(), _names("a", 1)[0], modulus=field.modulus())
        kept = lru_cache(costs.fields.KEPT_ELEMENTS)
        return Copy(copy, kept(partial(_residue_in, copy)), kept(partial(_residue_in, field)))
    if isinstance(field, NumberField) and field is not QQ:
        copy = field.absolute_field(_names("a", 1)[0])
        back, there = copy.structure()
        return Copy(copy, there, back)
    if (constants := _constants_of(field)) is not None:
        copy = PolynomialRing(constants, _names("a", field.ngens())).fraction_field()
        return Copy(copy, partial(_quotient_in, copy), partial(_quotient_in, field))
    return Copy(field)


def copy_for(field: Field, scalars: Callable[[], list[Scalar]]) -> Copy:
    """
    Return a field for Singular that holds the scalars. For QQbar that is the number field that they
    generate.
    """
    if not is_algebraic_closure(field):
        return renamed(field)
    from sage.rings.qqbar import number_field_elements_from_algebraics

    given = list(set(scalars()))
    named, images, embed = number_field_elements_from_algebraics(given, same_field=True)
    copy = renamed(named)
    rename = copy.there or named
    undo = copy.back or named
    there = dict(zip(given, map(rename, images), strict=True))
    return Copy(copy.field, there.__getitem__, lambda x: embed(undo(x)))


def runs_over(field: Field) -> bool:
    """Return whether Singular can find Groebner bases over this field."""
    if is_algebraic_closure(field):
        return True
    copy = renamed(field).field
    if field.characteristic() >= (_COMPUTES if copy is field else _FACTORS):
        return False
    return isinstance(ring_over(copy, 2), MPolynomialRing_libsingular)


def takes(field: Field) -> bool:
    """
    Return whether Singular can factor over this field too, and so can answer every question there.
    """
    return (
        field.characteristic() < _FACTORS and not is_algebraic_closure(field) and runs_over(field)
    )


def sage_reduces_over(field: Field) -> bool:
    """Return whether Sage's own ideals over this field get their Groebner bases from Singular."""
    return takes(field) and not isinstance(field, FunctionField)


def factors_quickly(field: Field) -> bool:
    """Return whether Singular soon factors a dense form over this field: a prime field."""
    return bool(field is QQ or (field.is_finite() and field.degree() == 1))


def require_field(field: Field, suits: Callable[[Field], bool] = takes) -> None:
    """Refuse a field that Singular does not suit, and point to the other route."""
    if not suits(field):
        raise ValueError(
            f"Singular cannot compute over {field}: it takes QQ, number fields, finite fields and "
            "rational functions over a prime field, of characteristic below 2^29. For a code or a "
            'product ideal, algorithm="flats" takes every exact field'
        )
