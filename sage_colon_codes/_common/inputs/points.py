"""Turning the points and polynomials of an evaluation code into exact data, or saying why not."""

from collections.abc import Iterable, Mapping
from itertools import islice
from math import inf
from numbers import Rational
from operator import sub
from typing import Any, NamedTuple

from sage.categories.finite_sets import FiniteSets
from sage.matrix.constructor import matrix
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.function_field.element import FunctionFieldElement
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure import element
from sage.structure.element import Element
from sage.structure.parent import Parent

from ..counting import COUNTLESS
from ..runtime.refusals import limit, require
from ..types import Field, Given, Matrix, Ring, Scalar
from .fields import as_element, exact_field
from .matrices import as_list, frozen

#: A polynomial, as its coefficients by their exponents.
Terms = dict[tuple[int, ...], Scalar]
_ENTRIES_PER_ITEM = 16  # that a point or a polynomial counts for in ``max_entries``


class GivenPoints(NamedTuple):
    """
    Points as the columns of their ``coordinates``, and whether they are Sage's projective ones.
    """

    coordinates: Matrix
    are_projective: bool


class Function(NamedTuple):
    """A polynomial or rational function as it was ``given``, and as a quotient of polynomials."""

    given: Given
    numerator: Terms
    denominator: Terms


def _listed(items: Given, name: str) -> list[Any]:
    """Return the members of a collection that is neither empty nor endless."""
    if isinstance(items, str | bytes | Mapping) or not isinstance(items, Iterable):
        raise TypeError(f"the {name} must be given in a list, not as {items!r:.60}")
    scalars = items.base_ring() if isinstance(items, Parent) else None
    if scalars is not None and not scalars.is_finite() and items not in FiniteSets():
        raise ValueError(f"the {name} must be given in a list, since {items} may be infinite")
    most = limit("max_entries")
    listed = list(islice(items, None if most == inf else int(most) // _ENTRIES_PER_ITEM + 1))
    require(f"listing the {name}", "max_entries", len(listed) * _ENTRIES_PER_ITEM)
    if not listed:
        raise ValueError(f"there are no {name}, so there is no code")
    return listed


def _is_projective(point: Given) -> bool:
    """Return whether this is a point of one of Sage's projective schemes."""
    return hasattr(point, "codomain") and point.codomain().ambient_space().is_projective()


def _coordinates_of(point: Given, field: Field) -> list[Any]:
    """Return the coordinates of a point. An element of a field is a point of the line."""
    if hasattr(point, "codomain") or hasattr(point, "cartesian_factors"):
        return list(point)
    is_element = isinstance(point, Element) and hasattr(point.parent(), "is_field")
    is_scalar = is_element or isinstance(point, Rational)
    return [point] if is_scalar else as_list(point, "a point", field)


def _greatest(rings: Iterable[Ring], name: str) -> Ring:
    """Return the one of these rings that holds all others, or ``None`` if there are none."""
    greatest = None
    for ring in dict.fromkeys(rings):
        if greatest is None or ring.has_coerce_map_from(greatest):
            greatest = ring
        elif not greatest.has_coerce_map_from(ring):
            raise ValueError(f"{name}: {greatest}, and {ring}")
    return greatest


def _ring_of(function: Given) -> Ring:
    """Return the ring in whose variables a function is written, or ``None`` for a number."""
    is_of_fractions = isinstance(function, FractionFieldElement | FunctionFieldElement)
    is_fraction = is_of_fractions and hasattr(function, "numerator")
    polynomial = function.numerator() if is_fraction else function
    return polynomial.parent() if hasattr(polynomial, "exponents") else None


def _lifted(function: Given) -> Given:
    """
    Return an element of a quotient of a polynomial ring as a polynomial, and any other as it is.
    """
    ring = function.parent() if isinstance(function, Element) else None
    if ring is None or not hasattr(ring, "cover_ring") or ring.cover_ring() is ZZ:
        return function
    is_boolean = type(function).__name__ == "BooleanPolynomial"  # whose ``lift`` needs an ideal
    return ring.cover_ring()(function) if is_boolean else function.lift()


def as_functions(polynomials: Given) -> list[Given]:
    """Return a list of polynomials. Elements of a coordinate ring are lifted."""
    is_single = isinstance(polynomials, Element) and _ring_of(polynomials) is not None
    listed = [polynomials] if is_single else _listed(polynomials, "polynomials")
    return list(map(_lifted, listed))


def as_points(points: Given, field: Field, functions: list[Given]) -> GivenPoints:
    """
    Return points over ``field``, or else over the field that they and the ``functions`` name.

    A scheme over a finite field stands for its rational points.
    """
    if isinstance(points, element.Matrix):
        raise TypeError("the points are a matrix; give its rows() or its columns()")
    if hasattr(points, "rational_points") and points.base_ring().is_finite():
        likely = int(points.base_ring().order()) ** max(int(points.dimension()), 0)
        require("listing the points", "max_entries", min(likely * _ENTRIES_PER_ITEM, COUNTLESS))
        points = points.rational_points()
    listed = _listed(points, "points")
    field = None if field is None else exact_field(field)
    columns = [_coordinates_of(point, field) for point in listed]
    for j, column in enumerate(columns):
        if len(column) != len(columns[0]):
            raise ValueError(
                f"the points have mixed lengths: point {j} has length {len(column)}, and point 0 "
                f"has length {len(columns[0])}"
            )
    kinds = set(map(_is_projective, listed))
    if len(kinds) > 1:
        raise ValueError("some of the points are projective, and others are not")
    entries = [x for column in columns for x in column]
    if field is None:
        field = _named_field(entries, functions)
    by_points = matrix(
        field, len(columns), len(columns[0]), [as_element(x, field) for x in entries]
    )
    return GivenPoints(frozen(by_points.transpose()), kinds.pop())


def _named_field(entries: list[Given], functions: list[Given]) -> Field:
    """Return the field that holds all coordinates, and the coefficients of all functions."""
    parents = (x.parent() for x in entries if isinstance(x, Element))
    of_points = _greatest((K for K in parents if K is not ZZ), "the points have mixed fields")
    rings = (ring for ring in map(_ring_of, functions) if ring is not None)
    of_functions = (ring.base_ring() for ring in rings if not _holds(of_points, ring))
    named = [K for K in (of_points, *of_functions) if K is not None and K is not ZZ]
    if of_points is not None and of_points is not QQ:  # rational coefficients have a meaning there
        named = [K for K in named if K is not QQ]
    if not named:
        raise ValueError("the points name no field; give one, as in field=GF(2) or field=QQ")
    return exact_field(_greatest(named, "the points and the polynomials have mixed fields"))


def _holds(field: Field, ring: Ring) -> bool:
    """Return whether the elements of a ring are scalars, as in a field of rational functions."""
    return field is not None and bool(field.has_coerce_map_from(ring))


def _terms(polynomial: Given, ring: Ring, field: Field) -> Terms:
    """Return the terms of a polynomial of this ring, with their coefficients in the field."""
    return {
        tuple(map(int, e)) if isinstance(e, Iterable) else (int(e),): as_element(c, field)
        for e, c in ring(polynomial).dict().items()
    }


def as_quotients(functions: list[Given], points: GivenPoints) -> list[Function]:
    """Return polynomials, Laurent polynomials and rational functions in the points' coordinates."""
    field, variables = points.coordinates.base_ring(), points.coordinates.nrows()
    rings = [None if (R := _ring_of(f)) is None or _holds(field, R) else R for f in functions]
    ring = _greatest((R for R in rings if R is not None), "the polynomials lie in different rings")
    if ring is not None and ring.ngens() != variables:
        amount = "many" if ring.ngens() > variables else "few"
        raise ValueError(
            f"the polynomials have too {amount} variables: their ring has {ring.ngens()}, and the "
            f"points have length {variables}"
        )
    constant = (0,) * variables
    quotients = []
    for f, own_ring in zip(functions, rings, strict=True):
        numerator, denominator = {constant: field.one()}, {constant: field.one()}
        if own_ring is None and (isinstance(f, str) or hasattr(f, "free_variables")):
            raise TypeError(f"{f!r:.60} is no polynomial; write it in a polynomial ring")
        if own_ring is None:
            numerator = {constant: as_element(f, field)}
        elif hasattr(f, "exponents"):
            numerator = _terms(f, ring, field)
        else:
            numerator = _terms(f.numerator(), ring, field)
            denominator = _terms(f.denominator(), ring, field)
        quotients.append(Function(f, *_without_negative_exponents(numerator, denominator)))
    return quotients


def _without_negative_exponents(*polynomials: Terms) -> list[Terms]:
    """Multiply Laurent polynomials by the least monomial that makes all of them polynomials."""
    least = [min(0, *column) for column in zip(*(e for f in polynomials for e in f), strict=True)]
    return [{tuple(map(sub, e, least)): c for e, c in f.items()} for f in polynomials]
