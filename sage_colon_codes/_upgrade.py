"""
Fields and rings that another version of Sage has saved, rebuilt as those of the running Sage.

Sage identifies a finite field, number field or function field by its defining data and by the
version that made it. A loaded field is therefore unequal to the same field made anew, although both
print alike. Each constructor that a saved file calls passes its arguments through ``upgraded``.
"""

from collections.abc import Iterable
from functools import lru_cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from sage.matrix.constructor import matrix
from sage.misc.persist import register_unpickle_override
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.fraction_field import FractionField_generic
from sage.rings.function_field import constructor
from sage.rings.function_field.function_field import FunctionField
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial import multi_polynomial_libsingular as libsingular
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure import element
from sage.structure.parent import Parent

_RUNNING_VERSION = GF(2)._factory_data[1]


def _finite_field(saved: Any) -> Any:
    """Return the running Sage's finite field with the name, modulus and printing of a saved one."""
    if saved.degree() == 1:
        return GF(saved.order())
    order, name, modulus, implementation, *_, printing, _ = saved._factory_data[2][:10]
    options = {} if printing in (None, "poly") else {"repr": printing}
    if hasattr(saved, "_prefix"):  # it was made without a name, and embeds in its extensions
        return GF(order, prefix=saved._prefix, **options)
    coefficients = list(map(int, modulus.list()))
    field = GF(order, name, coefficients, **options)
    is_default = type(field).__name__ == type(saved).__name__
    return field if is_default else GF(order, name, coefficients, None, implementation, **options)


def _function_field(saved: Any) -> Any:
    """Return the function field with the equations of a saved one, over the running constants."""
    constants = _parent(saved.constant_base_field())
    if constants is saved.constant_base_field():
        return saved
    if saved.base_field() is saved:
        return constructor.FunctionField(constants, saved.variable_names())
    base = _parent(saved.base_field())
    polynomial, names, *_ = saved._factory_data[2]  # in the variable in which it was given
    return base.extension(_element(polynomial), names)


@lru_cache(32)
def _parent(saved: Any) -> Any:
    """Return the running Sage's field or ring that has the defining data of a saved one."""
    if isinstance(saved, FunctionField):
        return _function_field(saved)
    if made_by := getattr(saved, "_factory_data", None):
        factory, version, key, keywords = made_by
        if version == _RUNNING_VERSION:
            return saved
        if factory is GF:  # its keys differ between versions
            return _finite_field(saved)
        return factory.get_object(_RUNNING_VERSION, upgraded(key), keywords)
    if isinstance(saved, FractionField_generic):
        ring = _parent(saved.ring())
        return saved if ring is saved.ring() else ring.fraction_field()
    is_univariate_ring = hasattr(saved, "cyclotomic_polynomial")  # its class has been renamed
    if isinstance(saved, MPolynomialRing_base) or is_univariate_ring:
        base = _parent(saved.base_ring())
        return saved if base is saved.base_ring() else saved.change_ring(base)
    return saved


def _element(saved: Any) -> Any:
    """Return an element of a saved field or polynomial ring in the running Sage's one."""
    parent = _parent(saved.parent())
    if parent is saved.parent():
        return saved
    if isinstance(parent, FiniteField):
        if parent.degree() == 1:
            return parent(int(saved))
        return parent(parent.polynomial_ring()(list(map(int, saved.polynomial().list()))))
    if isinstance(parent, FractionField_generic):
        return parent(_element(saved.numerator()), _element(saved.denominator()))
    if isinstance(parent, FunctionField):
        return parent(_element(saved.element()))
    if isinstance(parent, NumberField) or isinstance(saved, Polynomial):
        return parent(upgraded(saved.list()))
    return parent(upgraded(dict(saved.dict())))


def upgraded(value: Any) -> Any:
    """
    Return a value over the running Sage's fields. A value that needs no change is returned itself.

    The value may be a field, a polynomial ring, an element, a vector, a matrix or an ideal, or a
    list, tuple or dictionary of such.
    """
    if isinstance(value, list | tuple):
        return (list if isinstance(value, list) else tuple)(map(upgraded, value))
    if isinstance(value, dict):
        return {key: upgraded(item) for key, item in value.items()}
    if isinstance(value, Parent):
        return _parent(value)
    if isinstance(value, MPolynomialIdeal):
        ring = _parent(value.ring())
        return value if ring is value.ring() else ring.ideal(upgraded(list(value.gens())))
    if isinstance(value, element.Vector | element.Matrix):
        return _entrywise(value)
    return _element(value) if isinstance(value, element.Element) else value


def _entrywise(saved: Any) -> Any:
    """Return a saved vector or matrix over the running Sage's field or ring, as immutable."""
    base = _parent(saved.base_ring())
    if base is saved.base_ring():
        return saved
    entries = upgraded(saved.dict())
    if isinstance(saved, element.Vector):
        result = vector(base, len(saved), entries, sparse=saved.is_sparse())
    else:
        result = matrix(base, *saved.dimensions(), entries, sparse=saved.is_sparse())
    result.set_immutable()
    return result


def to_save(polynomials: Iterable[Any]) -> list[dict[tuple[int, ...], Any]]:
    """Return polynomials by their terms, which any later Sage can unpickle."""
    return [{tuple(exponents): c for exponents, c in f.dict().items()} for f in polynomials]


def from_saved(ring: Any, polynomials: Iterable[Any]) -> list[Any]:
    """Return saved polynomials, or their terms, as elements of the running Sage's ``ring``."""
    return [ring(upgraded(f)) for f in polynomials]


def _saved_polynomial(ring: Any, terms: dict[Any, Any]) -> Any:
    """Load a polynomial as Sage does, and also where Singular has rejected the saved field."""
    if isinstance(ring, libsingular.MPolynomialRing_libsingular):
        return libsingular.unpickle_MPolynomial_libsingular(ring, terms)
    return ring(terms)


def _mend_sages_load() -> None:
    """
    Let Sage's ``load`` get as far as the constructors of this package.

    It fails sooner on a polynomial over a saved ``GF(p^m)``, and on an element of a function field
    whose class has since moved. Whatever it could load before is loaded as before.
    """
    register_unpickle_override(
        libsingular.__name__, "unpickle_MPolynomial_libsingular", _saved_polynomial
    )
    former_module = "sage.rings.function_field.element"
    for kind in ("rational", "polymod"):
        if find_spec(f"{former_module}_{kind}"):
            name = f"FunctionFieldElement_{kind}"
            moved = getattr(import_module(f"{former_module}_{kind}"), name)
            register_unpickle_override(former_module, name, moved)


_mend_sages_load()
