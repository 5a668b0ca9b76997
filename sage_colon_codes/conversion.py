"""Any homogeneous ideal of Sage's, as one of the package's ideals."""

from collections.abc import Iterable

from sage.categories.fields import Fields
from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.structure.element import Element, coercion_model

from ._common.forms.linear import is_homogeneous
from ._common.runtime.threads import require_arithmetic
from ._common.types import Given, Ideal, Polynomial, Ring
from ._flats.ideals.operations import FlatsIdeal
from ._graded import GradedIdeal
from ._singular.fields import require_field
from ._singular.ideals import SingularIdeal


def _ring_and_generators(ideal: Given) -> tuple[Ring, list[Polynomial]]:
    """Return the ring and the generators of a Sage ideal, a list of polynomials or a polynomial."""
    if isinstance(ideal, Ideal_generic):
        return ideal.ring(), list(ideal.gens())
    is_list = isinstance(ideal, Iterable) and not isinstance(ideal, (str, bytes))
    is_polynomial = isinstance(ideal, Element) and isinstance(ideal.parent(), MPolynomialRing_base)
    generators = list(ideal) if is_list and not is_polynomial else [ideal]
    if not generators:
        raise ValueError("an empty list names no ring; give the zero ideal of the ring")
    for f in generators:
        if not isinstance(f, (Element, int)):
            raise TypeError(f"expected a Sage ideal or a list of polynomials, but got {f!r}")
    return coercion_model.common_parent(*generators), generators


def graded_ideal(ideal: Given) -> Ideal:
    r"""
    Return a homogeneous ideal as a Sage ideal that has the methods of the package's ideals.

    The result has the methods of a :class:`PrimePowerIntersection`, such as ``betti_table()``,
    ``degree()``, ``points()`` and a ``primary_decomposition()`` that Ctrl-C can stop. Singular
    answers them, and each variable has degree 1.

    INPUT:

    - ``ideal`` -- a homogeneous ideal of a multivariate polynomial ring, or a list of forms that
      generate it. Singular must take the field.

    EXAMPLES:

    The Jacobian ideal of four lines, whose zeros are the six points in which they meet::

        sage: from sage_colon_codes import graded_ideal
        sage: R.<x, y, z> = QQ[]
        sage: J = graded_ideal((x * y * z * (x + y + z)).jacobian_ideal())
        sage: J.degree(), J.betti_numbers(), len(J.points())
        (6, [3, 3, 1], 6)
    """
    if isinstance(ideal, GradedIdeal):
        return ideal
    ring, generators = _ring_and_generators(ideal)
    is_free = isinstance(ring, MPolynomialRing_base) and not hasattr(ring, "cover_ring")
    if not is_free or not ring.ngens():
        raise TypeError(
            f"the ideal must lie in a multivariate polynomial ring, and not in {ring}; "
            'PolynomialRing(K, 1, "x") makes such a ring in one variable'
        )
    field = ring.base_ring()
    if field not in Fields() or not field.is_exact():
        raise ValueError(f"the coefficients must lie in an exact field, and not in {field}")
    require_arithmetic(field)
    generators = list(dict.fromkeys(map(ring, generators)))
    if FlatsIdeal.recognized(ring, generators) is None:
        require_field(field)
    found = SingularIdeal.of(ring, generators)
    if not is_homogeneous(generators) and ring.term_order().is_global():
        found = found.by_reduced_basis()
    if not is_homogeneous(found.generators()):
        raise ValueError("the ideal is not homogeneous; its method homogenize() makes one that is")
    return GradedIdeal._of(found)
