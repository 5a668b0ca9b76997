"""
The ``"flats"`` route to an intersection of powers of linear primes: arithmetic on exponents.

The order of an ideal at a prime is the greatest power of the prime that holds it. The manual's
page on the mathematics derives each operation from it.
"""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from functools import cached_property
from math import comb
from typing import cast

import numpy as np
from sage.rings.infinity import infinity
from sage.rings.integer import Integer

from ..._common import costs
from ..._common.counting import count_monomials
from ..._common.forms.forms import power_of_prime
from ..._common.forms.invariants import Component, Generated, Invariants
from ..._common.forms.linear import (
    Prime,
    is_linear,
    linear_forms,
    linear_primes,
    numbered_ring,
    row_basis,
    rows_of,
    substituted,
)
from ..._common.forms.relations import has_reductions
from ..._common.inputs.fields import is_algebraic_closure
from ..._common.runtime.progress import with_bar
from ..._common.types import Array, Extended, Matrix, Polynomial, Ring
from .components import Components
from .generators import Form, generating_forms, initial_degree
from .orders import Polynomials
from .points import Points
from .separators import least_separator
from .stars import Star


class FlatsIdeal(Invariants):
    """
    The intersection of the components that ``find`` returns, when they are first needed.

    ``bound`` is a degree by which the ideal is known to be generated.
    """

    def __init__(
        self, ring: Ring, find: Callable[[], Components], bound: int | None = None
    ) -> None:
        self.ring = ring
        self.bound = bound
        self._find = find

    @staticmethod
    def of_powers(
        ring: Ring, powers: Sequence[tuple[Prime, int]], bound: int | None = None
    ) -> "FlatsIdeal":
        """Return the intersection of powers of primes, each given by linear forms that span it."""

        def find() -> Components:
            """Return the components of these powers."""
            return Components.of_primes(ring, [(rows_of(ring, forms), e) for forms, e in powers])

        return FlatsIdeal(ring, find, bound)

    @staticmethod
    def of_decomposition(
        ring: Ring, components: Sequence[Component], bound: int | None = None
    ) -> "FlatsIdeal":
        """Return the intersection of primary components that are all powers of their primes."""
        powers = [(prime, cast(int, exponent)) for exponent, prime in components]
        return FlatsIdeal.of_powers(ring, powers, bound)

    @staticmethod
    def recognized(ring: Ring, generators: Sequence[Polynomial]) -> "FlatsIdeal | None":
        """Return the ideal of these generators, if it is plainly 1 or a linear prime."""
        if any(f and f.is_constant() for f in generators):
            return FlatsIdeal.of_powers(ring, [])
        if is_linear(generators):
            return FlatsIdeal.of_powers(ring, [(tuple(generators), 1)])
        return None

    def _made(self, components: Components, bound: int | None = None) -> "FlatsIdeal":
        """Return the ideal, in the ring of this ideal, that has these components."""
        return FlatsIdeal(self.ring, lambda: components, bound)

    # Components

    @cached_property
    def components(self) -> Components:
        """The components of the ideal, leaving out each that contains another."""
        found = self._find()
        if not found.heights.all():  # every power of 0 is 0
            return found.with_exponents((found.heights == 0).astype(np.int64))
        return found[found.greatest_below < found.exponents]

    @cached_property
    def _needed(self) -> Components:
        """
        The components of an irredundant decomposition: none contains the intersection of the
        others.
        """
        found = self.components
        needed = np.ones(len(self.components), bool)
        for i in with_bar("embedded components", found.greatest_below.nonzero()[0]):
            inside = found.inside(found.flats[i])
            exponent = int(found.exponents[i])
            lower = inside[inside.heights < found.heights[i]]
            has_low_product = lower.exponents.sum() < exponent  # of one form from each power
            needed[i] = has_low_product or _least_degree(lower, exponent) < exponent
        return found[needed]

    @cached_property
    def _listed(self) -> tuple[list[Component], list[int]]:
        """
        The irredundant components in the order in which they are shown, and the place of each in
        ``_needed``.
        """
        primes, order = linear_primes(self.ring, self._needed.spans())
        exponents = self._needed.exponents.tolist()
        return [Component(exponents[i], primes[i]) for i in order], order

    def decomposition(self, method: str) -> list[Component]:
        """Return an irredundant primary decomposition, by rising height."""
        return self._listed[0]

    def primes(self, method: str, embedded: bool) -> list[Prime]:
        """Return the ``embedded`` associated primes or else the minimal ones, by rising height."""
        components, order = self._listed
        flags = (self._needed.greatest_below[order] > 0).tolist()
        return [c.prime for c, flag in zip(components, flags, strict=True) if flag == embedded]

    def primes_of_points(self) -> list[Prime]:
        """Return the minimal primes, which are those of the zeros of an ideal of dimension 1."""
        return linear_primes(self.ring, self.components.minimal().spans())[0]

    def powers(self) -> list[tuple[Prime, int]]:
        """Return each component as the linear forms of its prime, with its exponent."""
        primes = linear_primes(self.ring, self.components.spans())[0]
        return list(zip(primes, self.components.exponents.tolist(), strict=True))

    def is_zero(self) -> bool:
        """Return whether this is the zero ideal, whose one prime has height 0."""
        return not self.components.heights.all()

    def is_one(self) -> bool:
        """Return whether this is the unit ideal, which has no components."""
        return not len(self.components)

    # Invariants

    @cached_property
    def points(self) -> Points | None:
        """
        The components as fat points, if there are several, all are points, and they are no star
        configuration; otherwise ``None``.
        """
        found = self.components
        are_several = len(found) > 1 and found.are_points()
        return Points.of(found) if are_several and not self.star else None

    @cached_property
    def star(self) -> Star | None:
        """This ideal as a symbolic power of a star configuration, or ``None`` if it is none."""
        return Star.of(self.components)

    def resolves(self) -> bool:
        """Return whether the Betti numbers can be had without generators."""
        return len(self.components) <= 1 or self.components.are_points() or bool(self.star)

    @cached_property
    def _betti(self) -> dict[tuple[int, int], int]:
        """
        The graded Betti numbers of points, of a star configuration, of the unit ideal, or of one
        power of a prime.
        """
        if not self.resolves():
            raise ValueError(
                'only algorithm="singular" resolves an intersection, unless it is of points or '
                "a star configuration"
            )
        if self.star:
            return self.star.graded_betti()
        if self.points:
            return self.points.graded_betti()
        if self.is_one():
            return {(0, 0): 1}
        # The Eagon-Northcott numbers of a power of a prime.
        h = int(self.components.heights[0])
        e = int(self.components.exponents[0])
        return {(i, e + i): comb(h + e - 1, e + i) * comb(e + i - 1, i) for i in range(h)}

    def graded_betti(self, executor: Executor | None = None) -> dict[tuple[int, int], int]:
        """Return the ranks in the resolution of this ideal, by step and degree."""
        return self._betti

    def first_betti(self, length: int, executor: Executor | None) -> dict[tuple[int, int], int]:
        """Return the ranks in the first steps. Points need only that part of the Koszul complex."""
        if self.points and "_betti" not in vars(self):
            return self.points.graded_betti(length)
        return super().first_betti(length, executor)

    def regularity(self) -> Extended:
        """Return the regularity. That of fat points is the length of their h-vector."""
        if self.star:
            return Integer(self.star.regularity())
        return Integer(self.points.h_vector.degree() + 1) if self.points else super().regularity()

    def projective_dimension(self) -> Extended:
        """
        Return the projective dimension of ``R/I``. That of fat points or of a star configuration is
        their height.
        """
        return self.height() if self.points or self.star else super().projective_dimension()

    def hilbert_numerator(self) -> Polynomial:
        """
        Return the Hilbert numerator. That of points is their h-vector times ``(1 - t)^height``.
        """
        if self.points is None:
            return super().hilbert_numerator()
        h_vector = self.points.h_vector
        return h_vector * (1 - h_vector.parent().gen()) ** self.height()

    def hilbert_function(self, degree: int) -> int:
        """Return the dimension of ``R/I`` in one degree."""
        if self.points is None:
            return super().hilbert_function(degree)
        return self.points.hilbert_function(degree)

    def height(self) -> Extended:
        """Return the least height of a component, or infinity for the unit ideal."""
        return min(map(Integer, self.components.heights.tolist()), default=infinity)

    def degree(self) -> int:
        """
        Return the degree of ``R/I``, which is the sum of the lengths of the components of least
        height.
        """
        heights, exponents = self.components.heights, self.components.exponents
        h = int(heights.min(initial=self.ring.ngens()))
        return sum(comb(h + e - 1, h) for e in exponents[heights == h].tolist())

    def initial_degree(self) -> Extended:
        """Return the least degree of a non-zero form that lies in every component."""
        if self.is_zero() or self.is_one():
            return infinity if self.is_zero() else Integer(0)
        if self.points:
            return Integer(self.points.initial_degree())
        # A product of linear forms has the degree of all exponents together.
        most = self.bound or self.components.exponents.sum()
        return Integer(_least_degree(self.components, most))

    def saturation_index(self) -> int:
        """Return the exponent of the irrelevant component, or 0 if the decomposition needs none."""
        return int(self._needed.exponents[self._needed.heights == self.ring.ngens()].sum())

    # Operations

    def orders_at(self, primes: Components) -> Array:
        """Return the order of this ideal at each prime, but no more than that one's exponent."""
        if self.is_zero():
            return primes.exponents
        flats = primes.flags(self.components.columns)
        orders = np.minimum(self.components.greatest_inside(flats), primes.exponents)
        # Several components inside one prime may force a greater order than any of them has.
        for i in with_bar("orders", ((orders > 0) & (orders < primes.exponents)).nonzero()[0]):
            orders[i] = _least_degree(self.components.inside(flats[i]), int(primes.exponents[i]))
        return np.asarray(orders)

    def _orders(self, other: Generated) -> Array:
        """Return the order of another ideal at each component, up to its exponent."""
        if isinstance(other, FlatsIdeal):
            return other.orders_at(self.components)
        return _orders_of(other.generators(), self.components)

    def includes(self, other: Generated) -> bool:
        """Return whether the other ideal lies in every component."""
        return bool((self._orders(other) == self.components.exponents).all())

    def quotient(self, other: Generated) -> "FlatsIdeal":
        """
        Return the colon by another ideal: each exponent falls by the order of that ideal at its
        prime.
        """
        found = self.components
        return self._made(found.with_exponents(found.exponents - self._orders(other)))

    def saturation(self, other: Generated) -> tuple["FlatsIdeal", int]:
        """
        Return the saturation by another ideal, and its exponent. It keeps the primes that do not
        contain that ideal.
        """
        found = self.components
        orders = self._orders(other)
        if not orders.any():
            return self, 0
        lost = found[orders > 0]
        # Without its irrelevant component an ideal is no less regular.
        bound = self.bound if lost.heights.min() == self.ring.ngens() else None
        saturated = self._made(found[orders == 0], bound)
        # A component is gone as soon as it contains the saturation.
        gaps = lost.exponents - saturated.orders_at(lost)
        colons_needed = -(-gaps // orders[orders > 0])
        return saturated, int(colons_needed.max())

    def symbolic_power(self, m: int) -> "FlatsIdeal":
        """Return the components at the minimal primes, with their exponents multiplied by ``m``."""
        minimal = self.components.minimal()
        return self._made(minimal.with_exponents(minimal.exponents * m))

    def radical(self) -> "FlatsIdeal":
        """Return the intersection of the minimal primes."""
        minimal = self.components.minimal()
        return self._made(minimal.with_exponents(np.ones(len(minimal), np.int64)))

    def intersection(self, others: Sequence[Generated]) -> "FlatsIdeal":
        """Return the intersection with other ideals, whose components must be known."""
        lists = [other.components for other in others if isinstance(other, FlatsIdeal)]
        if len(lists) < len(others):
            raise ValueError('algorithm="flats" intersects only ideals whose components it knows')
        return self._made(self.components.joined(lists))

    # Separators

    def _places_of(self, prime: Prime | None) -> list[int]:
        """Return the place of a prime among the irredundant components, if any; or all places."""
        found = self._needed
        if prime is None:
            return list(range(len(found)))
        if not is_linear(prime):
            return []
        given = Components.of_primes(self.ring, [(rows_of(self.ring, prime), 1)])
        has_flat = (found.flats == given.flags(found.columns)).all(axis=1)
        return list(np.flatnonzero(has_flat & (found.heights == given.heights)).tolist())

    def separator(self, prime: Prime | None) -> Polynomial | None:
        """
        Return a form of least degree whose colon is this prime, or any associated prime; or
        ``None`` if there is no such form.
        """
        found, places = self._needed, self._places_of(prime)
        if not places or self.is_zero():
            return self.ring.one() if places else None
        if len(found) == 1:
            form = row_basis(next(found.spans()))[:1]
            return power_of_prime(form, int(found.exponents[0]) - 1).expand(self.ring)[0]
        essential, variables = found.essential()
        return self._in_ring([least_separator(essential, places)], variables)[0]

    def v_number(self, prime: Prime | None) -> int | None:
        """Return the degree of the ``separator``. That of a power of one prime needs no form."""
        if len(self._needed) == 1 and self._places_of(prime):
            return int(self._needed.exponents[0]) - 1
        return super().v_number(prime)

    # Generators

    def suits_interpolation(self) -> bool:
        """Return whether linear algebra finds the generators sooner than Groebner bases do."""
        found, policy = self.components, costs.ideals
        if len(found) <= 1:
            return True
        k = found.essential()[0].columns.nrows()
        are_many = len(found) > policy.COMPONENTS_PER_EXPONENT * found.exponents.max()
        if found.heights.min() < k - 1:  # only a known bound then ends the interpolation soon
            return bool(are_many and self.bound and found.arith.order)
        conditions = sum(count_monomials(k, e - 1) for e in found.exponents.tolist())
        # The k heaviest points become coordinate points, and only the others bring coefficients.
        others = sorted(found.exponents.tolist())[:-k]
        are_heavy = policy.HEAVY_POINTS * sum(others) >= found.exponents.max()
        would_swell = are_heavy and k > 2 and has_reductions(found.arith.field) and not self.star
        few = policy.FEW_RATIONAL_CONDITIONS if would_swell else policy.FEW_CONDITIONS
        is_quick = are_many or conditions <= few
        return bool(is_quick) and not is_algebraic_closure(found.arith.field)

    def generators(self) -> list[Polynomial]:
        """Return a reduced Groebner basis by rising degree, or as much of it as generates."""
        found, ring = self.components, self.ring
        if not len(found):
            return [ring.one()]
        if len(found) == 1:
            rows = row_basis(next(found.spans()))
            exponent = int(found.exponents[0])
            return power_of_prime(rows, exponent).expand(ring)
        essential, variables = found.essential()
        # By Derksen and Sidman, the sum of the exponents bounds the regularity.
        forms = generating_forms(essential, self.bound or int(found.exponents.sum()))
        return self._in_ring(forms, variables)

    def _in_ring(self, forms: list[Form], variables: Matrix) -> list[Polynomial]:
        """Return forms in the essential ``variables``, which are linear forms, as polynomials."""
        ring = self.ring
        if variables.is_square():
            return list(map(ring, forms))
        smaller_ring = numbered_ring(ring.base_ring(), variables.ncols())
        images = linear_forms(ring, variables)
        return [substituted(smaller_ring(form), images) for form in forms]


def _orders_of(polynomials: Iterable[Polynomial], primes: Components) -> Array:
    """Return the least order of these polynomials at each prime, up to that one's exponent."""
    trees = Polynomials(primes.arith, polynomials)
    orders = np.zeros(len(primes), object)
    for places, truncation, frames in primes.kinds():
        orders[places] = trees.orders(truncation, frames)
    return orders


def _least_degree(components: Components, most: int) -> int:
    """Return the least degree of a form in an intersection, or ``most`` if that is less."""
    if len(components) == 1:
        return min(int(components.exponents[0]), most)
    if star := Star.of(components):
        return min(star.initial_degree(), most)
    essential = components.essential()[0]
    if essential.are_points():
        return Points.of(essential).initial_degree(most)
    return initial_degree(essential, most)
