"""
Generators of an intersection, without Groebner bases of its components.

They are the forms that vanish to given orders along linear subspaces, and Buchberger and
Moeller's linear algebra [MB] finds them degree by degree. For the symbolic powers of a star
configuration, [GHMN] gives them as products of the forms.
"""

from collections.abc import Iterator
from itertools import combinations, product
from math import comb

import numpy as np
from sage.combinat.integer_vector import IntegerVectors

from .._forms.forms import ADVICE, Products
from .._forms.linear import entries_to_minimize, minimal_among, numbered_ring, relations
from .._support.limits import require
from .._support.progress import with_bar
from .._support.types import Scalar
from .components import Components
from .orders import Monomial

#: A form by its exponents, the leading term first.
Form = dict[tuple[int, ...], Scalar]


def _degree(form: Form) -> int:
    return sum(next(iter(form)))


def initial_degree(components: Components, most: int) -> int:
    """Return the least degree of a form in the intersection, or ``most`` if that is less."""
    # Modulo a prime there can only be more forms, and they are far cheaper to find.
    least = initial_degree(shadow, most) if (shadow := components.shadow()) else 1
    forms = _groebner_basis(components, least, most - 1) if least < most else ()
    return next(map(_degree, forms), most)


def generating_forms(components: Components, bound: int) -> list[Form]:
    """Return enough of the reduced Groebner basis to generate; the degree ``bound`` is enough."""
    if shadow := components.shadow():
        theirs = generating_forms(shadow, bound)
        ring = numbered_ring(shadow.arith.field, shadow.columns.nrows())
        basis = list(map(ring, theirs))
        top = (minimal_among(basis) if entries_to_minimize(basis) < 10**6 else basis)[-1].degree()
        # Forms that reduce to generators of the shadow leave no room for more in any degree.
        forms = list(_groebner_basis(components, _degree(theirs[0]), top))
        if [next(iter(f)) for f in forms] == [next(iter(f)) for f in theirs if _degree(f) <= top]:
            return forms
    return list(_groebner_basis(components, 1, bound))


def _groebner_basis(components: Components, least: int, degree: int) -> Iterator[Form]:
    """
    Yield the reduced basis by rising degree up to this one. It has no form below ``least``.

    This is Buchberger and Moeller's method: only the monomials that no earlier form reduces are
    looked at. For points it stops as soon as the forms generate.
    """
    arith, count = components.arith, components.columns.nrows()
    base, one = arith.field, arith.field.one()
    groups = [(truncation, frames) for _, truncation, frames in components.truncations()]
    images = [arith.ones(frames.shape[2]).reshape(1, 1, -1) for _, frames in groups]
    only_points = components.heights.min() >= count - 1
    standard: dict[Monomial, int] = {(): 0}
    settled = False
    for before in with_bar("intersecting", range(degree)):
        monomials = [(*m, v) for m in standard for v in range(m[-1] if m else 0, count)]
        monomials = [
            m for m in monomials if all(m[:i] + m[i + 1 :] in standard for i in range(len(m)))
        ]
        if not monomials:
            return
        monomials.sort(key=lambda m: m[::-1], reverse=True)  # rising in degrevlex
        parents, variables = np.array([(standard[m[:-1]], m[-1]) for m in monomials]).T
        images = [
            truncation.times(batch[parents], before, frames, variables)
            for (truncation, frames), batch in zip(groups, images, strict=True)
        ]
        if before + 1 < least:
            standard = {m: j for j, m in enumerate(monomials)}
            continue
        equations = np.hstack([batch.reshape(len(monomials), -1) for batch in images]).T
        require("intersecting the components", "max_entries", equations.size)
        rows = arith.decode(equations, arith.ones(len(equations)))
        pivots, others = relations(base, rows, len(monomials))
        standard = {monomials[j]: j for j in pivots}
        for leading, lower in zip((m for m in monomials if m not in standard), others, strict=True):
            terms = {leading: one, **{m: -c for m, c in zip(standard, lower, strict=True) if c}}
            yield {tuple(map(m.count, range(count))): c for m, c in terms.items()}
        # The ideal of fat points is generated one degree after they impose independent conditions.
        if settled:
            return
        settled = only_points and len(standard) == len(rows)
        settled &= components.exponents.max() <= before + 2


def star_products(found: Components) -> Products | None:
    """
    Return minimal generators if every ``c`` of the forms make a component, each of exponent ``m``.

    By Geramita, Harbourne, Migliore and Nagel they are the same as for variables: the products
    whose ``c`` lowest exponents add up to ``m``, and whose other exponents equal the last of those.
    """
    used = np.flatnonzero(found.flats.any(axis=0)).tolist()
    c, m, n = int(found.heights.max()), int(found.exponents.max()), len(used)
    sizes = {*found.flats.sum(axis=1), *found.heights}
    if len(found) != comb(n, c) or sizes != {c} or found.exponents.min() < m:
        return None
    task, factors = "expanding the generators", []
    require(task, "max_terms", comb(n, c - 1) * comb(m + c - 1, c - 1) * n * m // c, ADVICE)
    for top, size in product(range(1, m + 1), range(c)):  # ``size`` forms have less than ``top``
        rest = m - (c - size) * top
        for lower in IntegerVectors(rest, size, max_part=top - 1) if rest >= 0 else ():
            for places in combinations(used, size):
                exponents = dict.fromkeys(used, top) | dict(zip(places, lower, strict=True))
                factors.append([j for j, e in exponents.items() for _ in range(e)])
    return Products(found.columns, factors).affordable(task)
