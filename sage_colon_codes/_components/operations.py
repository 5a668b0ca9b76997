"""
The ``"flats"`` route to an intersection of powers of linear primes: arithmetic on exponents.

The order of an ideal at a prime is the greatest power of the prime that holds it. The manual's
page on the mathematics derives each operation from it.
"""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from functools import cached_property
from math import comb

import numpy as np
from sage.rings.infinity import infinity
from sage.rings.integer import Integer

from .._forms.forms import Forms, power_of_prime
from .._forms.invariants import Generated, Invariants
from .._forms.linear import (
    is_linear,
    linear_forms,
    linear_primes,
    numbered_ring,
    row_basis,
    rows_of,
    substituted,
)
from .._matroid.matroid import Matroid
from .._support.fields import is_algebraic_closure
from .._support.progress import with_bar
from .._support.types import Array, Extended, Ideal, Polynomial, Ring
from .components import Components
from .generators import generating_forms, initial_degree
from .orders import Polynomials


class FlatsIdeal(Invariants):
    """``bound`` is a degree by which the ideal is known to be generated."""

    def __init__(
        self, ring: Ring, find: Callable[[], Components], bound: int | None = None
    ) -> None:
        self.ring, self._find, self.bound = ring, find, bound

    @staticmethod
    def of_powers(
        ring: Ring, powers: Sequence[tuple[Ideal, int]], bound: int | None = None
    ) -> "FlatsIdeal":
        return FlatsIdeal(
            ring, lambda: Components.of_primes(ring, [(rows_of(p), e) for p, e in powers]), bound
        )

    @staticmethod
    def recognized(ring: Ring, generators: Sequence[Polynomial]) -> "FlatsIdeal | None":
        """Return the ideal of these generators, if it is plainly 1 or a linear prime."""
        if any(f and f.is_constant() for f in generators):
            return FlatsIdeal.of_powers(ring, [])
        if is_linear(generators):
            return FlatsIdeal.of_powers(ring, [(ring.ideal(list(generators)), 1)])
        return None

    def _made(self, components: Components, bound: int | None = None) -> "FlatsIdeal":
        return FlatsIdeal(self.ring, lambda: components, bound)

    # Components

    @cached_property
    def components(self) -> Components:
        """The components, without those that contain another."""
        found = self._find()
        if not found.heights.all():  # every power of 0 is 0
            return found.with_exponents((found.heights == 0).astype(np.int64))
        return found[found.greatest_below < found.exponents]

    @cached_property
    def _needed(self) -> Components:
        """The components, without those that contain the intersection of the others."""
        found, needed = self.components, np.ones(len(self.components), bool)
        for i in with_bar("embedded components", found.greatest_below.nonzero()[0]):
            inside, exponent = found.inside(found.flats[i]), int(found.exponents[i])
            lower = inside[inside.heights < found.heights[i]]
            needed[i] = lower.exponents.sum() < exponent or _order(lower, exponent) < exponent
        return found[needed]

    @cached_property
    def _listed(self) -> tuple[list[tuple[Ideal | int, Ideal]], list[int]]:
        primes, order = linear_primes(self.ring, self._needed.spans())
        exponents = self._needed.exponents.tolist()
        return [(exponents[i], primes[i]) for i in order], order

    def decomposition(self, method: str) -> list[tuple[Ideal | int, Ideal]]:
        return self._listed[0]

    def powers(self) -> list[tuple[Ideal, int]]:
        """Undo ``of_powers``."""
        primes = linear_primes(self.ring, self.components.spans())[0]
        return list(zip(primes, self.components.exponents.tolist(), strict=True))

    def minimal(self, method: str) -> list[bool]:
        return list((self._needed.greatest_below[self._listed[1]] == 0).tolist())

    def is_zero(self) -> bool:
        return not self.components.heights.all()

    def is_one(self) -> bool:
        return not len(self.components)

    # Invariants

    def has_formula(self) -> bool:
        """Say whether the Betti numbers are known without generators."""
        return len(self.components) <= 1

    def graded_betti(self, executor: Executor | None = None) -> dict[tuple[int, int], int]:
        if not self.has_formula():
            raise ValueError('only algorithm="singular" resolves an intersection')
        if self.is_one():
            return {(0, 0): 1}
        # The Eagon-Northcott numbers of a power of a prime.
        h, e = int(self.components.heights[0]), int(self.components.exponents[0])
        return {(i, e + i): comb(h + e - 1, e + i) * comb(e + i - 1, i) for i in range(h)}

    def height(self) -> Extended:
        return min(map(Integer, self.components.heights.tolist()), default=infinity)

    def degree(self) -> int:
        heights, exponents = self.components.heights, self.components.exponents
        h = int(heights.min(initial=self.ring.ngens()))
        return sum(comb(h + e - 1, h) for e in exponents[heights == h].tolist())

    def initial_degree(self) -> Extended:
        if self.is_zero() or self.is_one():
            return infinity if self.is_zero() else Integer(0)
        # A product of linear forms has the degree of all exponents together.
        return Integer(_order(self.components, self.bound or self.components.exponents.sum()))

    def saturation_index(self) -> int:
        return int(self._needed.exponents[self._needed.heights == self.ring.ngens()].sum())

    # Operations

    def orders_at(self, primes: Components) -> Array:
        """Return the order of this ideal at each prime, but no more than that one's exponent."""
        if self.is_zero():
            return primes.exponents
        flats = primes.flags(self.components.columns)
        orders = np.minimum(self.components.greatest_inside(flats), primes.exponents)
        for i in with_bar("orders", ((orders > 0) & (orders < primes.exponents)).nonzero()[0]):
            orders[i] = _order(self.components.inside(flats[i]), int(primes.exponents[i]))
        return np.asarray(orders)

    def _orders(self, other: Generated) -> Array:
        if isinstance(other, FlatsIdeal):
            return other.orders_at(self.components)
        return _orders_of(other.generators(), self.components)

    def includes(self, other: Generated) -> bool:
        return bool((self._orders(other) == self.components.exponents).all())

    def quotient(self, other: Generated) -> "FlatsIdeal":
        found = self.components
        return self._made(found.with_exponents(found.exponents - self._orders(other)))

    def saturation(self, other: Generated) -> tuple["FlatsIdeal", int]:
        found, orders = self.components, self._orders(other)
        if not orders.any():
            return self, 0
        lost = found[orders > 0]
        # Without its irrelevant component an ideal is no less regular.
        bound = self.bound if lost.heights.min() == self.ring.ngens() else None
        saturated = self._made(found[orders == 0], bound)
        # A component is gone as soon as it contains the saturation.
        gaps = lost.exponents - saturated.orders_at(lost)
        return saturated, int((-(-gaps // orders[orders > 0])).max())

    def symbolic_power(self, m: int) -> "FlatsIdeal":
        minimal = self.components[self.components.greatest_below == 0]
        return self._made(minimal.with_exponents(minimal.exponents * m))

    def radical(self) -> "FlatsIdeal":
        minimal = self.components[self.components.greatest_below == 0]
        return self._made(minimal.with_exponents(np.ones(len(minimal), np.int64)))

    def intersection(self, others: Sequence[Generated]) -> "FlatsIdeal":
        lists = [other.components for other in others if isinstance(other, FlatsIdeal)]
        if len(lists) < len(others):
            raise ValueError('algorithm="flats" intersects only ideals whose components it knows')
        return self._made(self.components.joined(lists))

    # Generators

    def suits_interpolation(self) -> bool:
        """Say whether linear algebra finds the generators sooner than Groebner bases do."""
        found = self.components
        if len(found) <= 1:
            return True
        k, arith, most = found.essential()[0].columns.nrows(), found.arith, found.exponents.max()
        if found.heights.min() < k - 1:
            return bool(self.bound and arith.order and len(found) > 8 * most)
        few = sum(comb(k + e - 2, k - 1) for e in found.exponents.tolist()) <= 30
        return bool(few or len(found) > 8 * most) and not is_algebraic_closure(arith.field)

    def generators(self) -> list[Polynomial]:
        """Return a reduced Groebner basis by rising degree, or as much of it as generates."""
        found, ring = self.components, self.ring
        if len(found) == 1:
            rows, exponent = row_basis(next(found.spans())), int(found.exponents[0])
            return power_of_prime(rows, exponent).expand(ring)
        if not len(found):
            return [ring.one()]
        essential, variables = found.essential()
        # By Derksen and Sidman, the sum of the exponents bounds the regularity.
        forms = generating_forms(essential, self.bound or int(found.exponents.sum()))
        if variables.is_square():
            return list(map(ring, forms))
        small, images = (
            numbered_ring(ring.base_ring(), variables.ncols()),
            linear_forms(ring, variables),
        )
        return [substituted(small(form), images) for form in forms]


def _orders_of(polynomials: Iterable[Polynomial], primes: Components) -> Array:
    """Return the least order of these polynomials at each prime, up to that one's exponent."""
    trees, orders = Polynomials(primes.arith, polynomials), np.zeros(len(primes), object)
    for places, truncation, batch in primes.truncations():
        orders[places] = trees.orders(truncation, batch)
    return orders


def _order(components: Components, most: int) -> int:
    """Return the least degree of a form in an intersection, or ``most`` if that is less."""
    if len(components) == 1:
        return min(int(components.exponents[0]), most)
    return initial_degree(components.essential()[0], most)


class FlatsProduct(FlatsIdeal):
    """``I_s^m``, which is ``I_(s m)`` of the forms taken ``m`` times each."""

    def __init__(self, forms: Forms, matroid: Matroid, s: int, m: int) -> None:
        super().__init__(forms.ring, lambda: self.components, s * m)
        self._forms, self._matroid, self._s, self._m = forms, matroid, s, m
        self._betti: list[int] | None = None

    def _exponents(self, flats: Array) -> Array:
        return np.asarray(self._m * (self._s - self._forms.n + flats.sum(axis=1).astype(object)))

    @cached_property
    def components(self) -> Components:
        columns = self._forms.coefficients
        if self.is_zero():
            zeros = np.array([~self._forms.encoded.astype(bool).any(axis=0)])
            return Components(columns, zeros, np.zeros(1, int), np.ones(1, object))
        flats, ranks = self._matroid.needed_flats(self._s, self._m)
        return Components(columns, flats, ranks, self._exponents(flats))

    @cached_property
    def _needed(self) -> Components:
        return self.components

    def is_zero(self) -> bool:
        return self._s > self._forms.effective_length

    def is_one(self) -> bool:
        return not self._s

    def has_formula(self) -> bool:
        return True

    def graded_betti(self, executor: Executor | None = None) -> dict[tuple[int, int], int]:
        if self._betti is None:
            self._betti = self._matroid.betti_numbers(self._s, self._m, executor)
        return {(i, self._s * self._m + i): b for i, b in enumerate(self._betti)}

    def regularity(self) -> Extended:
        return -infinity if self.is_zero() else Integer(self._s * self._m)

    def projective_dimension(self) -> Extended:
        longest = self._m * (self._forms.effective_length - self._s) + 1
        return Integer(max(0, min(self._forms.k, longest))) if self._s else -infinity

    def height(self) -> Extended:
        return (
            infinity
            if self.is_one()
            else Integer(0 if self.is_zero() else self._matroid.height(self._s))
        )

    def degree(self) -> int:
        return Invariants.degree(self)

    def initial_degree(self) -> Extended:
        return infinity if self.is_zero() else Integer(self._s * self._m)

    def saturation_index(self) -> int:
        return self._s * self._m if self.projective_dimension() == self.ring.ngens() else 0

    def orders_at(self, primes: Components) -> Array:
        if self.is_zero():
            return primes.exponents
        return self._exponents(primes.flags(self._forms.coefficients)).clip(0, primes.exponents)

    def includes(self, other: Generated) -> bool:
        if isinstance(other, FlatsProduct) and not other.is_zero():
            if other._s * other._m < self._s * self._m:
                return False
            same = other._forms.coefficients == self._forms.coefficients
            if same and other._s >= self._s and other._m >= self._m:
                return True
        return super().includes(other)

    def saturation(self, other: Generated) -> tuple[FlatsIdeal, int]:
        everything = type(other) is FlatsIdeal and other.height() == self.ring.ngens()
        if everything and not self.saturation_index():
            return self, 0  # and no component had to be listed
        return super().saturation(other)
