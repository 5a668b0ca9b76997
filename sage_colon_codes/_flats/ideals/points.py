"""
The Hilbert function and the Betti numbers of fat points, by ranks alone.

A form lies in the power ``e`` of a point's prime when its Hasse derivatives of order below ``e``
vanish there, in all variables but one that is not 0 at the point. These are the *conditions*, and
a degree of ``R/I`` is the span of their values on its monomials. ``R/I`` is Cohen-Macaulay of
dimension 1, so its Hilbert function rises until it is the number of conditions.
"""

from bisect import bisect_left
from collections.abc import Iterator
from functools import cached_property
from itertools import combinations_with_replacement, count
from math import comb
from operator import sub
from random import Random

import numpy as np
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from ..._common import costs
from ..._common.arrays.arithmetic import arithmetic, decode_matrix, encode_matrix
from ..._common.counting import COUNTLESS, count_monomials
from ..._common.forms import koszul
from ..._common.forms.relations import has_reductions, rank_of, reductions, relations
from ..._common.inputs.fields import is_number_field, seeded_elements
from ..._common.inputs.matrices import require_dense
from ..._common.runtime import switch
from ..._common.runtime.refusals import require
from ..._common.types import Array, Matrix, Polynomial, Scalar
from .components import Components

#: A monomial, by its exponents.
Exponents = tuple[int, ...]


def _monomials(variables: int, degree: int) -> list[Exponents]:
    """Return all of one degree."""
    if variables == 1:
        return [(degree,)]
    entries = min(count_monomials(variables, degree) * variables, COUNTLESS)
    require("listing the monomials of one degree", "max_entries", entries)
    cuts = np.array(list(combinations_with_replacement(range(degree + 1), variables - 1)))
    return list(map(tuple, np.diff(cuts, prepend=0, append=degree).tolist()))


def _times(monomial: Exponents, v: int) -> Exponents:
    """Return the product of a monomial with the variable number ``v``."""
    return (*monomial[:v], monomial[v] + 1, *monomial[v + 1 :])


class Points:
    """The rows of ``coordinates`` as points with these ``multiplicities``."""

    def __init__(self, coordinates: Matrix, multiplicities: list[int]) -> None:
        self._coordinates = coordinates
        self._multiplicities = multiplicities
        self._arith = arithmetic(coordinates.base_ring())
        self._k = coordinates.ncols()
        #: The number of conditions, which is the degree of the ideal.
        self.length = sum(count_monomials(self._k, e - 1) for e in multiplicities)
        self._values: dict[int, int] = {}  # of the Hilbert function
        self._bases: dict[int, list[Exponents]] = {}
        #: By their multiplicities. The parts that keep all the points share this dictionary.
        self._parts: dict[tuple[int, ...], Points] = {}

    @staticmethod
    def of(components: Components) -> "Points":
        """Return the zeros of components that are all points: the last vectors of their frames."""
        arith = components.arith
        rows = []
        multiplicities = []
        for places, truncation, frames in components.kinds():
            rows += arith.decode(frames[-1].T, arith.ones(len(places)))
            multiplicities += [truncation.exponent] * len(places)
        return Points(matrix(arith.field, rows), multiplicities)

    @cached_property
    def _reduction(self) -> "Points | None":
        """
        These points modulo a prime, where ranks can only be lower; ``None`` unless the
        characteristic is 0.
        """
        if not has_reductions(self._arith.field):
            return None
        reduced = next(rows for rows in reductions(self._coordinates) if all(rows.rows()))
        return Points(reduced, self._multiplicities)

    # The conditions

    @cached_property
    def _conditions(self) -> tuple[Array, Array]:
        """For each condition the coordinates of its point, and its order in each variable."""
        require(
            "the conditions of the points", "max_entries", min(self.length * self._k, COUNTLESS)
        )
        points = encode_matrix(self._arith, self._coordinates)
        owners = []
        orders = []
        for number, e in enumerate(self._multiplicities):
            # The orders of the others are the exponents of a monomial of degree e - 1.
            own = np.array(_monomials(self._k, e - 1))
            own[:, points[number].astype(bool).argmax()] = 0
            owners += [number] * len(own)
            orders.append(own)
        return points[owners], np.vstack(orders)

    def _derivatives(self, v: int, top: int) -> Array:
        """Return for each power of a variable up to ``top`` its factor in each condition."""
        arith = self._arith
        points, orders = self._conditions
        powers = [arith.ones(len(points))]
        for _ in range(top):
            powers.append(arith.multiply(powers[-1], points[:, v]))
        exponents = np.arange(top + 1)[:, None]
        most = max(self._multiplicities)
        binomials = [arith.field(comb(a, b)) for a in range(top + 1) for b in range(most)]
        factors = arith.encode(binomials).reshape(top + 1, most)[exponents, orders[:, v]]
        lowered = np.take_along_axis(np.array(powers), np.maximum(exponents - orders[:, v], 0), 0)
        return arith.multiply(factors, lowered)

    def _evaluated(self, monomials: list[Exponents]) -> Array:
        """Return a row for each condition, with its value on each monomial."""
        require_dense(
            "the conditions of the points", self._arith.field, self.length, len(monomials)
        )
        values = None
        for v, exponents in enumerate(np.array(monomials).T):
            factors = self._derivatives(v, int(exponents.max()))[exponents]
            values = factors if values is None else self._arith.multiply(values, factors)
        assert values is not None
        return values.T

    # The Hilbert function

    def _has_few_monomials(self, degree: int) -> bool:
        """Return whether all monomials of this degree are few enough to be evaluated."""
        most = costs.ideals.MONOMIALS_PER_CONDITION * self.length
        return degree < 2 or count_monomials(self._k, degree) <= most

    def _spanning(self, degree: int) -> list[Exponents]:
        """Return monomials that span this degree of ``R/I``: all, or multiples of a lower basis."""
        if self._has_few_monomials(degree):
            return _monomials(self._k, degree)
        lower = self._basis(degree - 1)
        return list(dict.fromkeys(_times(m, v) for m in lower for v in range(self._k)))

    def _basis(self, degree: int) -> list[Exponents]:
        """Return monomials that are a basis of this degree of ``R/I``."""
        if degree not in self._bases:
            monomials = self._spanning(degree)
            rows = self._arith.decode(self._evaluated(monomials), self._arith.ones(self.length))
            pivots = relations(self._arith.field, rows, len(monomials)).pivots
            self._bases[degree] = [monomials[j] for j in pivots]
        return self._bases[degree]

    def _value(self, degree: int) -> int:
        """
        Compute one value of the Hilbert function. A rank that is full modulo a prime needs no exact
        rank.
        """
        most = min(count_monomials(self._k, degree), self.length)
        if degree < max(self._multiplicities):  # no form vanishes to more than its degree
            return count_monomials(self._k, degree)
        if degree >= sum(self._multiplicities) - 1:  # products of linear forms then separate all
            return self.length
        if self._reduction and self._reduction.hilbert_function(degree) == most:
            return most
        # Over a number field, making one of Sage's matrices takes longer than finding a basis.
        if self._has_few_monomials(degree) and not is_number_field(self._arith.field):
            switch.ran["rank of conditions"] += 1
            return rank_of(decode_matrix(self._arith, self._evaluated(self._spanning(degree))))
        first = next(j for j in count() if not self._has_few_monomials(j + 1))
        for j in range(first, degree + 1):
            if len(self._basis(j)) == self.length:
                return self.length
        return len(self._basis(degree))

    def hilbert_function(self, degree: int) -> int:
        """Return the dimension of ``R/I`` in one degree."""
        if degree not in self._values:
            self._values[degree] = self._value(degree)
        return self._values[degree]

    def _has_form(self, degree: int) -> bool:
        """Return whether the ideal has a form of this degree other than 0."""
        return self.hilbert_function(degree) < count_monomials(self._k, degree)

    def _part(self, multiplicities: tuple[int, ...]) -> "Points":
        """
        Return these points with other multiplicities, leaving out each point whose multiplicity is
        0.
        """
        if multiplicities not in self._parts:
            kept = [i for i, e in enumerate(multiplicities) if e]
            part = Points(self._coordinates[kept, :], [multiplicities[i] for i in kept])
            if len(kept) == len(multiplicities):
                part._parts = self._parts
            self._parts[multiplicities] = part
        return self._parts[multiplicities]

    def _has_product(self, degree: int) -> bool:
        """
        Return whether a product of two forms shows that the ideal has a form of this degree.

        Orders of vanishing add up, so the multiplicities are split in two. An exact rank is
        expensive, and the two parts have far smaller matrices. Reductions modulo a prime tell which
        split is worth trying.
        """
        top = max(self._multiplicities)
        for share in range(1, top // 2 + 1):
            lower = tuple(e * share // top for e in self._multiplicities)
            parts = self._part(lower), self._part(tuple(map(sub, self._multiplicities, lower)))
            may_do = sum((part._reduction or part).initial_degree() for part in parts) <= degree
            if may_do and sum(part.initial_degree() for part in parts) <= degree:
                return True
        return False

    def initial_degree(self, most: int | None = None) -> int:
        """
        Return the least degree of a form in the ideal, or ``most`` if that is less.

        There is one as soon as the monomials outnumber the conditions, and often no sooner.
        """
        least = max(self._multiplicities)
        most = sum(self._multiplicities) if most is None else min(most, sum(self._multiplicities))
        least = min(least, most)
        surely = least + bisect_left(
            range(least, most), True, key=lambda j: count_monomials(self._k, j) > self.length
        )
        if self._reduction:  # it has no fewer forms, and most likely no more
            lowest = self._reduction.initial_degree(surely)
            if lowest < surely and self._has_product(lowest):
                switch.ran["product of forms"] += 1
                return lowest
            return next((j for j in range(lowest, surely) if self._has_form(j)), surely)
        if least == surely or not self._has_form(surely - 1):
            return surely
        return least + bisect_left(range(least, surely - 1), True, key=self._has_form)

    @cached_property
    def h_vector(self) -> Polynomial:
        """
        The h-vector, as a polynomial: its coefficients are the differences of the Hilbert function.
        """
        values = [count_monomials(self._k, j) for j in range(self.initial_degree())]
        while values[-1] < self.length:
            values.append(self.hilbert_function(len(values)))
        return ZZ["t"](np.diff(np.array(values, object), prepend=0).tolist())

    # Betti numbers

    def _linear_forms(self) -> Iterator[Matrix]:
        """Yield forms as columns: the variables, any that is 1 at all points, and seeded ones."""
        field = self._arith.field
        points = self._coordinates
        random = Random(0)
        yield from (column.column() for column in matrix.identity(field, self._k).columns()[::-1])
        if field.is_finite() and field.order() == 2:  # where there is no other choice
            ones = matrix(field, points.nrows(), 1, [1] * points.nrows())
            if points.augment(ones).rank() == points.rank():
                yield points.solve_right(ones)
            return
        for attempt in range(costs.ideals.FORMS_TO_TRY):
            spread = 2 + attempt * points.nrows()
            yield matrix(field, self._k, 1, seeded_elements(field, self._k, spread, random))

    def _away_from_infinity(self) -> "Points | None":
        """Return these points in coordinates whose last is 0 at none, if such are found."""
        for form in self._linear_forms():
            values = self._coordinates * form
            if all(values.list()):
                replaced = max(form.column(0).support())
                others = self._coordinates.delete_columns([replaced])
                return Points(others.augment(values), self._multiplicities)
        return None

    def _next_degree(
        self, basis: list[Exponents], variables: list[int], zero: list[Exponents]
    ) -> tuple[list[Exponents], dict[Exponents, list[Scalar]]]:
        """
        Multiply a basis of one degree by these variables, modulo ``I`` and the monomials ``zero``.

        Return a basis of the next degree, and the coordinates in it of each product. The monomials
        ``zero`` are independent and come first, so the other pivots are a basis of the quotient.
        """
        arith = self._arith
        raised = list(dict.fromkeys(_times(m, v) for v in variables for m in basis))
        monomials = zero + raised
        rows = arith.decode(self._evaluated(monomials), arith.ones(self.length))
        pivots, others = relations(arith.field, rows, len(monomials))
        following = [monomials[i] for i in pivots[len(zero) :]]
        units = matrix.identity(arith.field, len(following)).rows()
        coordinates = dict(zip(following, map(list, units), strict=True))
        reduced = [m for m in raised if m not in coordinates]
        return following, coordinates | {
            m: c[len(zero) :] for m, c in zip(reduced, others, strict=True)
        }

    def _algebra(self, count: int, initial: int, last_degree: int) -> koszul.Algebra:
        """
        Return ``R/I`` in its first ``count`` variables, up to the ``last_degree``.

        The ideal begins in the degree ``initial``. If the last variable is left out, it must divide
        no zero, and the algebra is taken modulo that variable.
        """
        variables = list(range(count))
        dimensions = [count_monomials(count, j) for j in range(initial)]
        whole = _monomials(self._k, initial - 1)  # a basis of this degree of R/I
        basis = [m for m in whole if not any(m[count:])]
        products: dict[int, Matrix] = {}
        for j in range(initial - 1, last_degree):
            multiples = [_times(m, v) for v in range(count, self._k) for m in whole]
            following, coordinates = self._next_degree(basis, variables, multiples)
            if not j:  # the other variables differ from these by forms of the ideal
                variables = [m.index(1) for m in following]
            entries = [coordinates[_times(m, v)] for v in variables for m in basis]
            products[j] = matrix(self._arith.field, len(entries), len(following), entries)
            dimensions.append(len(following))
            whole = multiples + following
            basis = following
        dimensions += [0] * (self._k - count)  # modulo the last variable, the algebra ends there
        return koszul.Algebra(dimensions, products, idle=count - dimensions[1])

    def graded_betti(self, length: int | None = None) -> dict[tuple[int, int], int]:
        """
        Return the ranks in the resolution of the ideal by step and degree: all, or those of the
        first ``length`` steps.

        Modulo a linear form that vanishes at no point, ``R/I`` has finite length and the same Betti
        numbers. A small field may have no such form, and then ``R/I`` itself is taken.
        """
        initial = self.initial_degree()
        top = int(self.h_vector.degree())
        moved = self._away_from_infinity()
        if moved is not None:
            return koszul.graded_betti(moved._algebra(self._k - 1, initial, top), length)
        switch.ran["no regular form"] += 1
        return koszul.graded_betti(self._algebra(self._k, initial, top + 1), length)
