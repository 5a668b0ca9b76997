"""The ``"flats"`` route to ``I_s`` and its powers, whose invariants follow from the matroid."""

from concurrent.futures import Executor
from functools import cached_property

import numpy as np
from sage.rings.infinity import infinity
from sage.rings.integer import Integer

from ..._common.arrays.arithmetic import any_along
from ..._common.forms.forms import Forms, Products
from ..._common.forms.invariants import Generated, Invariants
from ..._common.forms.linear import Prime, is_linear, rows_of
from ..._common.runtime.refusals import require
from ..._common.types import Array, Extended, Polynomial
from ..matroid.matroid import Matroid
from .components import Components
from .operations import FlatsIdeal


class FlatsProduct(FlatsIdeal):
    """
    ``I_s^m``, which is ``I_(s m)`` of the forms taken ``m`` times each.

    It has a linear resolution, and the exponent ``m (s - n + |F|)`` at the prime of a flat ``F``.
    Only the operations list its components.
    """

    # Even for points or a star configuration, the formulas of a product ideal are quicker.
    points = None
    star = None

    def __init__(self, forms: Forms, matroid: Matroid, s: int, m: int) -> None:
        super().__init__(forms.ring, lambda: self.components, s * m)
        self._forms = forms
        self._matroid = matroid
        self._s, self._m = s, m
        self._totals: list[int] | None = None

    def _exponents(self, flats: Array) -> Array:
        """Return the exponent at each of these flats, which may be negative."""
        return np.asarray(self._m * (self._s - self._forms.n + flats.sum(axis=1).astype(object)))

    @cached_property
    def components(self) -> Components:
        """
        The components of an irredundant decomposition, one for each large flat of the columns.
        """
        columns = self._forms.coefficients
        if self.is_zero():
            zero_columns = ~any_along(self._forms.encoded, 0)
            return Components(columns, zero_columns[None], np.zeros(1, int), np.ones(1, object))
        flats, ranks = self._matroid.needed_flats(self._s, self._m)
        return Components(columns, flats, ranks, self._exponents(flats))

    @cached_property
    def _needed(self) -> Components:
        """The irredundant components, which are all that the matroid lists."""
        return self.components

    def is_zero(self) -> bool:
        """Return whether there are fewer than ``s`` non-zero forms, so that the ideal is 0."""
        return self._s > self._forms.effective_length

    def is_one(self) -> bool:
        """Return whether ``s`` is 0, so that this is the unit ideal."""
        return not self._s

    def resolves(self) -> bool:
        """Return true, since the Betti numbers of a product ideal follow from a formula."""
        return True

    def graded_betti(self, executor: Executor | None = None) -> dict[tuple[int, int], int]:
        """Return the ranks in the linear resolution of this ideal, by step and degree."""
        if self._totals is None:
            self._totals = self._matroid.betti_numbers(self._s, self._m, executor)
        return {(i, self._s * self._m + i): b for i, b in enumerate(self._totals)}

    def regularity(self) -> Extended:
        """Return the regularity, which is the degree of the generators."""
        return -infinity if self.is_zero() else Integer(self._s * self._m)

    def projective_dimension(self) -> Extended:
        """
        Return the projective dimension of ``R/I``: ``m (n - s) + 1`` for ``n`` non-zero forms, but
        at most ``k``.
        """
        if self.is_one():
            return -infinity
        longest = self._m * (self._forms.effective_length - self._s) + 1
        return Integer(max(0, min(self._forms.k, longest)))

    def height(self) -> Extended:
        """Return the height, which is the number of generalized weights from ``s`` on."""
        if self.is_one():
            return infinity
        return Integer(0 if self.is_zero() else self._matroid.height(self._s))

    def degree(self) -> int:
        """
        Return the degree of ``R/I`` from the Betti numbers, which need no list of the components.
        """
        return Invariants.degree(self)

    def initial_degree(self) -> Extended:
        """Return the degree of the generators, or infinity for the zero ideal."""
        return infinity if self.is_zero() else Integer(self._s * self._m)

    def saturation_index(self) -> int:
        """
        Return the saturation index. By Auslander and Buchsbaum it is 0 unless the resolution has
        full length.
        """
        return self._s * self._m if self.projective_dimension() == self.ring.ngens() else 0

    def orders_at(self, primes: Components) -> Array:
        """
        Return the order of this ideal at each prime, up to that prime's exponent, by the formula
        for exponents.
        """
        if self.is_zero():
            return primes.exponents
        return self._exponents(primes.flags(self._forms.coefficients)).clip(0, primes.exponents)

    def _factors_of_separator(self, prime: Prime) -> Array | None:
        """
        Return how often each form divides a separator of a prime, or ``None`` if there is none.

        A colon by one form deletes that form and lowers ``s``. After ``s m - 1`` such colons, the
        forms that are left generate the ideal. So they must be forms of the prime that span it.
        """
        if not is_linear(prime) or self.is_one():
            return None
        columns = self._forms.coefficients
        rows = rows_of(self.ring, prime)
        is_inside = Components.of_primes(self.ring, [(rows, 1)]).flags(columns)[0]
        inside = np.flatnonzero(is_inside)
        basis = inside[list(columns.matrix_from_columns(inside.tolist()).pivots())]
        times = np.where(is_inside, 0, 1).astype(object) * self._m
        spare = (is_inside & any_along(self._forms.encoded, 0)).astype(int).astype(object) * self._m
        spare[basis] -= 1
        missing = self._s * self._m - 1 - times.sum()
        if len(basis) < rows.nrows() or not 0 <= missing <= spare.sum():
            return None
        taken_before = spare.cumsum() - spare
        return np.asarray(times + np.minimum(spare, np.maximum(missing - taken_before, 0)))

    def separator(self, prime: Prime | None) -> Polynomial | None:
        """
        Return a product of ``s m - 1`` of the forms whose colon is this prime, if there is one.
        """
        if self.is_zero() or prime is None:
            return super().separator(prime)
        times = self._factors_of_separator(prime)
        if times is None:
            return None
        require("the separator", "max_terms", times.sum())
        factors = np.arange(self._forms.n).repeat(times.astype(int)).tolist()
        product = Products(self._forms.coefficients, [factors]).affordable("the separator")
        return product.expand(self.ring)[0]

    def v_number(self, prime: Prime | None) -> int | None:
        """Return ``s m - 1`` for any associated prime: no lower form can have a prime as colon."""
        if self.is_zero() or self.is_one():
            return super().v_number(prime)
        is_associated = prime is None or self._factors_of_separator(prime) is not None
        return self._s * self._m - 1 if is_associated else None

    def includes(self, other: Generated) -> bool:
        """
        Return whether ``other`` lies in this ideal. Two product ideals may be told by their degrees
        alone.
        """
        if isinstance(other, FlatsProduct) and not other.is_zero():
            if other.initial_degree() < self._s * self._m:
                return False
            has_same_forms = other._forms.coefficients == self._forms.coefficients
            if has_same_forms and other._s >= self._s and other._m >= self._m:
                return True
        return super().includes(other)

    def saturation(self, other: Generated) -> tuple[FlatsIdeal, int]:
        """
        Return the saturation and its exponent. A saturated ideal is returned without listing its
        components.
        """
        is_irrelevant = type(other) is FlatsIdeal and other.height() == self.ring.ngens()
        if is_irrelevant and not self.saturation_index():
            return self, 0  # and no component had to be listed
        return super().saturation(other)
