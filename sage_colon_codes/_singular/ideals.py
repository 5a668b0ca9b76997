"""The ``"singular"`` route to an ideal that is neither 0 nor 1: from its generators alone."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from functools import cached_property
from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.integer import Integer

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
    substituted,
    systematic,
)
from .._support.fields import is_algebraic_closure
from .._support.limits import require
from .._support.types import Array, Extended, Ideal, Matrix, Polynomial, Ring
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

    @cached_property
    def _sparse(self) -> tuple[Ideal | Products, Matrix]:
        """
        The source in coordinates that make products sparse, and the form of each coordinate.

        Singular is several times quicker there. ``None`` stands for the ring's own coordinates.
        """
        source = self._given()
        if not isinstance(source, Products):
            return source, None
        sparse, variables = systematic(source.coefficients)
        return source._replace(coefficients=sparse), None if variables.is_one() else variables

    def _run(self, procedure: Callable[..., Any], *arguments: Any) -> Any:
        return procedure(self.ring, self._sparse[0], *arguments)

    def _back(self, forms: Iterable[Polynomial]) -> list[Polynomial]:
        """Return forms from the sparse coordinates."""
        if (variables := self._sparse[1]) is None:
            return list(forms)
        images = linear_forms(self.ring, variables)
        return [substituted(f, images) for f in forms]

    def _operand(self, other: Generated) -> Ideal | Products:
        if isinstance(other, SingularIdeal):
            return other._given()
        return self.ring.ideal(other.generators() or [0])

    # Generators

    def generators(self) -> list[Polynomial]:
        source = self._source()
        return source.expand(self.ring) if isinstance(source, Products) else list(source.gens())

    def minimal_generators(self) -> list[Polynomial]:
        return list(procedures.minimal_generators(self.ring, self._source()))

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
        source = self._sparse[0]
        advice = 'With algorithm="flats", betti_numbers() needs no resolution.'
        if isinstance(source, Products):
            ranks, k = len(source.factors) * 2**self._length, source.coefficients.rank()
            require("resolving the ideal", "max_terms", ranks * k * k, advice)
            require("storing the maps", "max_entries", maps * ranks**2 // 16, advice)
        return self._run(procedure)

    @cached_property
    def _betti(self) -> dict[tuple[int, int], int]:
        return dict(self._resolve(procedures.graded_betti_numbers, maps=False))

    def graded_betti(self, executor: Executor | None = None) -> dict[tuple[int, int], int]:
        return self._betti

    def resolution(self) -> list[Matrix]:
        entries, (change, *later) = self._resolve(procedures.resolution, maps=True)
        entries, generators = self._back(entries), self.generators()
        first = [self.ring.zero()] * (change[1].max() + 1)
        for i, j, number in change.T.tolist():
            first[j] += entries[number] * generators[i]
        maps = [matrix(self.ring, [first], sparse=True)]
        for rows, columns, numbers in (map_.tolist() for map_ in later):
            places = zip(rows, columns, strict=True)
            values = dict(zip(places, map(entries.__getitem__, numbers), strict=True))
            maps.append(matrix(self.ring, maps[-1].ncols(), columns[-1] + 1, values, sparse=True))
        return maps

    @cached_property
    def _numerator(self) -> Polynomial:
        return self._run(procedures.hilbert_numerator)

    def hilbert_numerator(self) -> Polynomial:
        return self._numerator

    def initial_degree(self) -> Extended:
        source = self._source()
        if isinstance(source, Products):
            return Integer(min(map(len, source.factors)))
        return Integer(min(map(degree_of, source.gens())))

    def saturation_index(self) -> int:
        return int(self._run(procedures.saturation_index))

    # Components

    def decomposition(self, method: str) -> list[tuple[Ideal | int, Ideal]]:
        if method not in self._decompositions:
            pairs, ring = self._run(procedures.decomposition, method), self.ring
            spans = (coefficients_of(ring, self._back(prime)).T for _, prime in pairs)
            primes, order = linear_primes(ring, spans)
            primaries = [q if isinstance(q, int) else ring.ideal(self._back(q)) for q, _ in pairs]
            self._decompositions[method] = [(primaries[i], primes[i]) for i in order]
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
        by = self._operand(other)
        if isinstance(by, Products) or len(by.gens()) != 1:
            return None
        form = by.gen(0)
        if form.number_of_terms() == form.nvariables() == 1:
            form = form.variable()
        if not (form and is_linear([form]) and isinstance(source := self._given(), Products)):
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
        return self.of(
            self.ring, procedures.quotient(self.ring, self._given(), self._operand(other))
        )

    def saturation(self, other: Generated) -> tuple["SingularIdeal", int]:
        if found := self._by_linear_form(other):
            return found[0], -(-found[1] // found[2])
        by = self._operand(other)
        if isinstance(by, Products) or by.gens() != self.ring.ideal(self.ring.gens()).gens():
            generators, exponent = procedures.saturation(self.ring, self._given(), by)
        else:  # that ideal is the same in all coordinates
            generators, exponent = self._run(procedures.saturation, by)
            generators = self._back(generators)
        return self.of(self.ring, generators) if exponent else self, exponent

    def symbolic_power(self, m: int) -> "SingularIdeal":
        return self.of(self.ring, self._back(self._run(procedures.symbolic_power, m)))

    def radical(self) -> "SingularIdeal":
        return self.of(self.ring, self._back(self._run(procedures.symbolic_power, None)))

    def intersection(self, others: Sequence[Generated]) -> "SingularIdeal":
        ideals = [self._given(), *map(self._operand, others)]
        return self.of(self.ring, procedures.intersection(self.ring, ideals))
