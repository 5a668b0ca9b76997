"""
The ``"singular"`` route to light words: the paper's method, in systematic coordinates.

There the first ``k`` forms are the variables, which makes most products sparse.
"""

from concurrent.futures import Executor
from functools import cached_property
from itertools import count, product
from math import comb

from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector

from .._forms.forms import Forms, Products
from .._forms.linear import coefficients_of, linear_forms, numbered_ring, substituted
from .._support.fields import without_repeats
from .._support.inputs import frozen
from .._support.limits import add_bounds, require
from .._support.types import Matrix, Polynomial, Ring, Vector
from ..errors import TooLargeError
from . import colon, procedures
from .ideals import SingularIdeal
from .session import require_field


def _zeros(ring: Ring, prime: list[Polynomial]) -> Matrix:
    """Return a basis of the linear space on which these forms vanish."""
    return coefficients_of(ring, prime).transpose().right_kernel_matrix()


class SingularWords:
    """Singular uses no executor."""

    def __init__(self, forms: Forms) -> None:
        self._forms, generator = forms, forms.basis
        require_field(generator.base_ring())
        self._echelon = generator.echelon_form()
        self._pivots = list(self._echelon.pivots())
        self._k, self._n = generator.dimensions()
        self._excluded = matrix(generator.base_ring(), 0, self._k)  # the messages of a subcode
        self._known_spaces: dict[int, list[Matrix]] = {}
        self._heights: dict[int, int] = {}

    def _ring(self, more: int) -> Ring:
        return numbered_ring(self._echelon.base_ring(), self._k + more)

    def _products(self, rows: Matrix, s: int) -> Products:
        rows = rows.matrix_from_columns([*self._pivots, *self._echelon.nonpivots()])
        return Forms(rows).minimal_generators(s)._replace(coefficients=rows)

    @cached_property
    def _distance(self) -> int:
        """Return the greatest ``s`` for which ``I_s`` holds every form of degree ``s``."""
        for s in count(2):
            try:
                products = self._products(self._echelon, s)
            except TooLargeError as error:
                row = min(self._echelon.rows(), key=lambda row: row.hamming_weight())
                add_bounds(error, "d", s - 1, row.hamming_weight(), row)
                raise
            if colon.dimension_in_degree(self._ring(0), products) < comb(self._k + s - 1, s):
                break
        return s - 1

    def minimum_distance(self, executor: Executor | None = None) -> int:
        return self._distance

    def _spaces(self, size: int) -> list[Matrix]:
        """
        Return the messages of the largest subcodes with supports up to this size.

        They are the zeros of the primes of ``I_(size+1)``, saturated by the ideal of the messages
        that are excluded. At the least size they are points.
        """
        ring, excluded = self._ring(0), self._excluded
        if size >= self._forms.effective_length:
            return [excluded.parent().matrix_space(self._k, self._k).one()]
        if size not in self._known_spaces:
            other = ring.ideal(linear_forms(ring, excluded.right_kernel_matrix().transpose()))
            products = self._products(self._echelon, size + 1)
            primes = procedures.primes_of_saturation(ring, products, other)
            self._known_spaces[size] = [_zeros(ring, prime) for prime in primes]
        return self._known_spaces[size]

    def relative_to(self, rows: Matrix, checks: Matrix) -> "SingularWords":
        words = _RelativeWords(self._forms)
        words._excluded = rows.matrix_from_columns(self._pivots)
        return words

    def points(self, executor: Executor | None = None) -> list[Vector]:
        spaces = self._spaces(self.minimum_distance())
        change = self._forms.basis.matrix_from_columns(self._pivots).inverse()
        points = [space.row(0) * change for space in spaces]
        return [frozen(point / point[point.support()[-1]]) for point in points]

    def _colon(self, word: Vector, weights: range) -> tuple[int, list[Polynomial], list[Matrix]]:
        """
        Return the first of these weights within which there are errors, and its colon ideal.

        Third come bases of the spaces of those errors, each word with its coordinate T in front.
        """
        reduced = word - vector(word.base_ring(), [word[j] for j in self._pivots]) * self._echelon
        augmented = self._echelon.stack(reduced)
        for t in weights:
            try:
                products = self._products(augmented, t + 1)
            except TooLargeError as error:
                lower = 0 if t == weights.start else t
                upper = reduced.hamming_weight()
                add_bounds(error, "d_w", lower, upper, word - reduced)
                raise
            generators, primes = colon.colon(self._ring(1), products, t)
            if primes:
                bases = (_zeros(self._ring(1), prime) for prime in primes)
                return t, generators, [b[:, -1].augment(b * augmented) for b in bases]
        return weights.stop, [], []

    def error_weight(self, word: Vector, executor: Executor | None = None) -> int:
        return self._colon(word, range(self._n + 1))[0]

    def errors(
        self, word: Vector, radius: int | None, lightest: bool, executor: Executor | None = None
    ) -> list[Vector]:
        field, errors = word.base_ring(), list[Vector]()
        radius = self._n if radius is None else min(radius, self._n)
        for space in self._colon(word, range(0 if lightest else radius, radius + 1))[2]:
            # The echelon form has one row with T = 1, and the others at infinity.
            first, *directions = space.echelon_form()[:, 1:].rows()
            if directions and not field.is_finite():
                raise ValueError(f"infinitely many codewords lie within distance {radius}")
            if not directions:
                errors.append(frozen(first))
                continue
            size = len(errors) + field.order() ** len(directions)
            require("listing the codewords", "max_entries", int(size) * self._n)
            for scalars in product(field, repeat=len(directions)):
                errors.append(frozen(sum(map(lambda c, v: c * v, scalars, directions), first)))
            errors = without_repeats(errors, field)
        return without_repeats(errors, field)

    def colon_ideal(
        self, word: Vector, augmented: Forms, executor: Executor | None = None
    ) -> SingularIdeal:
        ring, pivots = augmented.ring, augmented.coefficients.matrix_from_columns(self._pivots)
        images = [*linear_forms(ring, pivots), ring.gens()[-1]]
        generators = self._colon(word, range(self._n + 1))[1]
        return SingularIdeal.of(ring, (substituted(f, images) for f in generators))

    def generalized_weight(self, r: int, executor: Executor | None = None) -> int:
        """The height of ``I_(s+1)`` falls to ``k - r`` at ``s = d_r``."""
        return next(s for s in range(r, self._n + 1) if self._height(s + 1) <= self._k - r)

    def weight_hierarchy(self, executor: Executor | None = None) -> list[int]:
        return [self.generalized_weight(r + 1) for r in range(self._k - self._excluded.nrows())]

    def _height(self, s: int) -> int:
        if s not in self._heights:
            zero = s > self._forms.effective_length
            self._heights[s] = (
                0
                if zero
                else SingularIdeal(self._ring(0), lambda: self._products(self._echelon, s)).height()
            )
        return self._heights[s]


class _RelativeWords(SingularWords):
    def minimum_distance(self, executor: Executor | None = None) -> int:
        return self.generalized_weight(1)

    def generalized_weight(self, r: int, executor: Executor | None = None) -> int:
        rank = self._excluded.nrows() + r
        sizes = range(r, self._n + 1)
        return next(
            s for s in sizes if any(self._excluded.stack(b).rank() >= rank for b in self._spaces(s))
        )
