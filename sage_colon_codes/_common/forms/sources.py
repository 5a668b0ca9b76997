"""The matrices of linear forms, hyperplane arrangements, matroids and graphs."""

from collections.abc import Mapping
from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial import polynomial_element
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.sequence import Sequence

from ..inputs.arguments import natural
from ..inputs.fields import exact_field
from ..inputs.matrices import require_dense
from ..types import Field, Given, Matrix, Polynomial, Ring
from .linear import coefficients_of


def _with_multiplicities(forms: Given) -> list[tuple[Polynomial, int]]:
    """Return each form with its multiplicity: from a dictionary, a factorization or a list."""
    items = forms.items() if isinstance(forms, Mapping) else forms
    pairs = (item if isinstance(item, tuple) and len(item) == 2 else (item, 1) for item in items)
    return [(form, natural(m, "the multiplicity of a form")) for form, m in pairs]


def of_linear_forms(forms: Given) -> tuple[Matrix, Ring]:
    """Return the coefficients of the forms, one column for each copy of each, and their ring."""
    pairs = _with_multiplicities(forms)
    given = Sequence([form for form, _ in pairs])
    ring = given.universe()
    if given and isinstance(given[0], polynomial_element.Polynomial):
        ring = PolynomialRing(ring.base_ring(), 1, ring.variable_names())
    if not isinstance(ring, MPolynomialRing_base):
        raise TypeError("the forms must be elements of one polynomial ring, and there must be some")
    distinct = list(map(ring, given))
    for form in distinct:
        if any(sum(exponents) != 1 for exponents in form.exponents()):
            raise ValueError(f"{form} is not a linear form")
    length = sum(m for _, m in pairs)
    require_dense("the generator matrix", ring.base_ring(), ring.ngens(), length)
    columns = [j for j, (_, m) in enumerate(pairs) for _ in range(m)]
    return coefficients_of(ring, distinct).matrix_from_columns(columns), ring


def of_arrangement(arrangement: Any) -> tuple[Matrix, Ring]:
    """Return the normals of a central arrangement as columns, and the ring of its variables."""
    if not hasattr(arrangement, "is_central"):
        raise TypeError(f"expected a hyperplane arrangement, not {arrangement!r}")
    if not arrangement.is_central():
        raise ValueError("the arrangement is not central; its cone() is")
    field = arrangement.base_ring()
    names = arrangement.parent().variable_names()
    normals = [list(hyperplane.A()) for hyperplane in arrangement]
    coefficients = matrix(field, len(normals), len(names), normals).transpose()
    return coefficients, PolynomialRing(field, len(names), names)


def of_matroid(matroid: Any, field: Field) -> tuple[Matrix, Field]:
    """Return a representation and its field. A regular matroid has one over every field."""
    if hasattr(matroid, "regular_matroid"):
        matroid = matroid.regular_matroid()
    if not hasattr(matroid, "representation"):
        raise TypeError(f"expected a linear or graphic matroid, not {matroid!r}")
    representation = matroid.representation(labels=False)
    if representation.base_ring() is not ZZ:
        return representation, field
    field = QQ if field is None else exact_field(field)
    if field.characteristic() and type(matroid).__name__ != "RegularMatroid":
        raise ValueError(f"the matroid is given over the integers, and may change over {field}")
    return representation, field


def of_graph(graph: Any) -> Matrix:
    """Return the incidence matrix of any orientation; a loop gives a zero column."""
    if not hasattr(graph, "edge_iterator"):
        raise TypeError(f"expected a graph, not {graph!r}")
    edges = list(graph.edges(labels=False, sort=False))
    return -graph.incidence_matrix(oriented=True, sparse=False, vertices=list(graph), edges=edges)
