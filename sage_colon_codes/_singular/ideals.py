"""The ``"singular"`` route to an ideal that is neither 0 nor 1: from its generators alone."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from functools import cached_property
from typing import Any

from sage.matrix.constructor import matrix

from .._forms.forms import ADVICE, Products, power_of_prime
from .._forms.invariants import Generated, Invariants
from .._forms.linear import (
    coefficients_of,
    degree_of,
    is_linear,
    linear_forms,
    linear_primes,
    row_basis,
    rows_of,
    systematic,
)
from .._support.fields import is_algebraic_closure
from .._support.limits import require
from .._support.types import Array, Ideal, Matrix, Polynomial, Ring
from . import colon, procedures
from .session import require_field


class SingularIdeal(Invariants):
    """
    The ideal of what ``source`` returns: a Sage ideal, or products that are not yet expanded.

    ``length`` bounds the length of its resolution, to refuse one that is too large.
    """

    def __init__(self, ring: Ring, source: Callable[[], Ideal | Products], length: int = 0) -> None:
        self.ring, self._source, self._length = ring, source, length
        self._decompositions: dict[str, list[tuple[Ideal | int, Ideal]]] = {}

    @staticmethod
    def of(ring: Ring, generators: Iterable[Polynomial]) -> "SingularIdeal":
        ideal = ring.ideal(list(filter(None, generators)) or [0])
        return SingularIdeal(ring, lambda: ideal)

    def _given(self) -> Ideal | Products:
        source = self._source()
        if not isinstance(source, Products):
            require("giving the ideal to Singular", "max_generators", len(source.gens()), ADVICE)
        return source

    def _run(self, procedure: Callable[..., Any], *arguments: Any) -> Any:
        return procedure(self.ring, self._given(), *arguments)

    def _operand(self, other: Generated) -> Ideal | Products:
        if isinstance(other, SingularIdeal):
            return other._given()
        return self.ring.ideal(other.generators() or [0])

    # Generators

    def generators(self) -> list[Polynomial]:
        source = self._source()
        return source.expand(self.ring) if isinstance(source, Products) else list(source.gens())

    def minimal_generators(self) -> list[Polynomial]:
        return list(self._run(procedures.minimal_generators))

    @staticmethod
    def generators_of_flats(
        ring: Ring, columns: Matrix, flats: Array, exponents: Array
    ) -> list[Polynomial]:
        """Intersect powers of the primes of flats, in coordinates that make them sparse."""
        sparse, variables = systematic(columns)
        members = (flat.nonzero()[0].tolist() for flat in flats)
        powers = [
            power_of_prime(row_basis(sparse.matrix_from_columns(flat).transpose()), exponent)
            for flat, exponent in sorted(zip(members, exponents.tolist(), strict=True))
        ]
        require(
            "intersecting the components", "max_generators", sum(len(p.factors) for p in powers)
        )
        images = ring.ideal(linear_forms(ring, variables))
        return procedures.generators_of_intersection(ring, powers, images)

    # Invariants

    def _resolve(self, procedure: Callable[..., Any], maps: bool) -> Any:
        if not is_algebraic_closure(self.ring.base_ring()):
            require_field(self.ring.base_ring())
        source, advice = (
            self._given(),
            'With algorithm="flats", betti_numbers() needs no resolution.',
        )
        if isinstance(source, Products):
            ranks, k = len(source.factors) * 2**self._length, source.coefficients.rank()
            require("resolving the ideal", "max_terms", ranks * k * k, advice)
            require("storing the maps", "max_entries", maps * ranks**2 // 16, advice)
        return procedure(self.ring, source)

    @cached_property
    def _betti(self) -> dict[tuple[int, int], int]:
        return dict(self._resolve(procedures.graded_betti_numbers, maps=False))

    def graded_betti(self, executor: Executor | None = None) -> dict[tuple[int, int], int]:
        return self._betti

    def resolution(self) -> list[Matrix]:
        maps, rows = [], 1
        for columns in self._resolve(procedures.resolution, maps=True):
            entries = {(i, j): f for j, column in enumerate(columns) for i, f in column.items()}
            maps.append(matrix(self.ring, rows, len(columns), entries, sparse=True))
            rows = len(columns)
        return maps

    @cached_property
    def _numerator(self) -> Polynomial:
        return self._run(procedures.hilbert_numerator)

    def hilbert_numerator(self) -> Polynomial:
        return self._numerator

    def saturation_index(self) -> int:
        return int(self._run(procedures.saturation_index))

    # Components

    def decomposition(self, method: str) -> list[tuple[Ideal | int, Ideal]]:
        if method not in self._decompositions:
            pairs = self._run(procedures.decomposition, method)
            primes, order = linear_primes(
                self.ring, (coefficients_of(self.ring, p).T for _, p in pairs)
            )
            self._decompositions[method] = [
                (self.ring.ideal(pairs[i][0]), primes[i]) for i in order
            ]
        return self._decompositions[method]

    def minimal(self, method: str) -> list[bool]:
        spans = [rows_of(prime) for _, prime in self.decomposition(method)]
        return [not any(q.nrows() < p.nrows() == p.stack(q).rank() for q in spans) for p in spans]

    # Operations

    def _by_linear_form(self, other: Generated) -> tuple["SingularIdeal", int, int] | None:
        """
        Try the paper's division, if ``other`` is a linear form or a power of a variable.

        Return the saturation, its exponent for that form, and the power of it that ``other`` is.
        """
        source, by = self._given(), self._operand(other)
        if not isinstance(source, Products) or isinstance(by, Products) or len(by.gens()) != 1:
            return None
        form = by.gen(0)
        if form.number_of_terms() == form.nvariables() == 1:
            form = form.variable()
        if not form or not is_linear([form]):
            return None
        # The form becomes the last variable, and as many others as can be become variables too.
        sparse, variables = systematic(
            coefficients_of(self.ring, [form]).augment(source.coefficients)
        )
        order = [*range(1, self.ring.ngens()), 0]
        products = source._replace(coefficients=sparse[order, 1:])
        images = self.ring.ideal(linear_forms(self.ring, variables.matrix_from_columns(order)))
        found = colon.saturation_at_once(self.ring, products, images)
        return found and (self.of(self.ring, found[0]), found[1], degree_of(by.gen(0)))

    def quotient(self, other: Generated) -> "SingularIdeal":
        if (found := self._by_linear_form(other)) and found[1] <= found[2]:
            return found[0]
        return self.of(self.ring, self._run(procedures.quotient, self._operand(other)))

    def saturation(self, other: Generated) -> tuple["SingularIdeal", int]:
        if found := self._by_linear_form(other):
            return found[0], -(-found[1] // found[2])
        generators, exponent = self._run(procedures.saturation, self._operand(other))
        return self.of(self.ring, generators), exponent

    def symbolic_power(self, m: int) -> "SingularIdeal":
        return self.of(self.ring, self._run(procedures.symbolic_power, m))

    def radical(self) -> "SingularIdeal":
        return self.of(self.ring, self._run(procedures.radical))

    def intersection(self, others: Sequence[Generated]) -> "SingularIdeal":
        ideals = [self._given(), *map(self._operand, others)]
        return self.of(self.ring, procedures.intersection(self.ring, ideals))
