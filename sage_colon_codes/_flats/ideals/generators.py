"""
Generators of an intersection, without Groebner bases of its components.

They are the forms that vanish to given orders along linear subspaces, and Buchberger and
Moeller's linear algebra [MB] finds them degree by degree.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._common import costs
from ..._common.forms.linear import numbered_ring
from ..._common.forms.relations import Relations, entries_to_minimize, minimal_among, relations
from ..._common.runtime.progress import with_bar
from ..._common.runtime.refusals import require
from ..._common.types import Array, Scalar
from .components import Components, Kind
from .orders import Monomial

#: A form by its exponents, the leading term first.
Form = dict[tuple[int, ...], Scalar]


def _leading(form: Form) -> tuple[int, ...]:
    """Return the exponents of the leading term of a form."""
    return next(iter(form))


def _degree(form: Form) -> int:
    """Return the degree of a form."""
    return sum(_leading(form))


def initial_degree(components: Components, most: int) -> int:
    """Return the least degree of a form in the intersection, or ``most`` if that is less."""
    # Modulo a prime there can only be more forms, and they are far cheaper to find.
    least = initial_degree(reduction, most) if (reduction := components.reduction()) else 1
    forms = _groebner_basis(components, least, most - 1) if least < most else ()
    return next(map(_degree, forms), most)


def generating_forms(components: Components, bound: int) -> list[Form]:
    """Return enough of the reduced Groebner basis to generate; the degree ``bound`` is enough."""
    if reduction := components.reduction():
        theirs = generating_forms(reduction, bound)
        basis = list(map(numbered_ring(reduction.arith.field, reduction.columns.nrows()), theirs))
        if entries_to_minimize(basis) < costs.ideals.ENTRIES_FOR_REDUCTION:
            basis = minimal_among(basis)
        top = basis[-1].degree()
        # Forms that reduce to generators of the reduction leave no room for more in any degree.
        forms = list(_groebner_basis(components, _degree(theirs[0]), top))
        if list(map(_leading, forms)) == [_leading(f) for f in theirs if _degree(f) <= top]:
            return forms
    return list(_groebner_basis(components, 1, bound))


def _next_monomials(standard: dict[Monomial, int], variables: int) -> list[Monomial]:
    """
    Return the monomials of the next degree whose divisors are all standard, rising in degrevlex.
    """
    raised = [(*m, v) for m in standard for v in range(m[-1] if m else 0, variables)]
    kept = [m for m in raised if all(m[:i] + m[i + 1 :] in standard for i in range(len(m)))]
    return sorted(kept, key=lambda m: m[::-1], reverse=True)


class Degree(NamedTuple):
    """
    One degree of ``R/I``: the ``monomials`` that no lower form reduces, and their conditions.

    Row ``i`` of ``equations`` is the coefficient of one term along the component ``owners[i]``, and
    that term has the order ``orders[i]`` in the component's prime.
    """

    monomials: list[Monomial]
    equations: list[list[Scalar]]
    owners: Array
    orders: Array
    relations: Relations


def exponents_of(monomial: Monomial, variables: int) -> tuple[int, ...]:
    """Return the exponent of each variable in a monomial."""
    return tuple(map(monomial.count, range(variables)))


def degrees(components: Components, least: int, most: int) -> Iterator[Degree]:
    """
    Yield the degrees of ``R/I`` from ``least`` to ``most``. The ideal has no form below ``least``.

    This is Buchberger and Moeller's method: only the monomials that no earlier form reduces are
    looked at.
    """
    arith = components.arith
    k = components.columns.nrows()
    kinds = list(components.kinds())
    # The last monomials modulo each component, and the places of the standard ones among them.
    images = [arith.ones(len(kind.places)).reshape(1, 1, -1) for kind in kinds]
    standard: dict[Monomial, int] = {(): 0}
    for degree in with_bar("intersecting", range(1, most + 1)):
        monomials = _next_monomials(standard, k)
        if not monomials:
            return
        parents, variables = np.array([(standard[m[:-1]], m[-1]) for m in monomials]).T
        images = [
            kind.truncation.times(batch[parents], degree - 1, kind.frames, variables)
            for kind, batch in zip(kinds, images, strict=True)
        ]
        if degree < least:
            standard = {m: j for j, m in enumerate(monomials)}
            continue
        equations = np.hstack([batch.reshape(len(monomials), -1) for batch in images]).T
        require("intersecting the components", "max_entries", equations.size)
        rows = arith.decode(equations, arith.ones(len(equations)))
        found = relations(arith.field, rows, len(monomials))
        standard = {monomials[j]: j for j in found.pivots}
        yield Degree(monomials, rows, *_conditions(kinds, degree), found)


def _conditions(kinds: list[Kind], degree: int) -> tuple[Array, Array]:
    """Return for each equation of a degree its component, and the order of its term."""
    owners = []
    orders = []
    for places, truncation, _ in kinds:
        terms = truncation.terms[degree]
        owners.append(np.tile(places, len(terms)))
        orders.append(np.array(list(map(truncation.order_of, terms)), int).repeat(len(places)))
    return np.concatenate(owners), np.concatenate(orders)


def _groebner_basis(components: Components, least: int, most: int) -> Iterator[Form]:
    """
    Yield the reduced basis by rising degree up to ``most``. It has no form below ``least``.

    For points it stops as soon as the forms generate.
    """
    k = components.columns.nrows()
    one = components.arith.field.one()
    is_last = False
    for monomials, equations, _, _, (pivots, others) in degrees(components, least, most):
        standard = dict.fromkeys(monomials[j] for j in pivots)
        for leading, lower in zip((m for m in monomials if m not in standard), others, strict=True):
            tail = {m: -c for m, c in zip(standard, lower, strict=True) if c}
            yield {exponents_of(m, k): c for m, c in {leading: one, **tail}.items()}
        if is_last:
            return
        # The ideal of fat points is generated one degree after they impose independent conditions.
        has_all_conditions = components.exponents.max() <= len(monomials[0]) + 1
        are_independent = has_all_conditions and len(pivots) == len(equations)
        is_last = components.heights.min() >= k - 1 and are_independent
