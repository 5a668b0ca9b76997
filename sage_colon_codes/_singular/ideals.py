"""The ``"singular"`` route to an ideal that is neither 0 nor 1: from its generators alone."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from functools import cached_property
from typing import Any, NamedTuple

from sage.matrix.constructor import matrix
from sage.rings.integer import Integer

from .._common import costs
from .._common.counting import divide_up
from .._common.forms.forms import Products, power_of_prime
from .._common.forms.invariants import Component, Generated, Invariants
from .._common.forms.linear import (
    Prime,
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
from .._common.inputs.fields import is_algebraic_closure
from .._common.runtime.refusals import require
from .._common.types import Array, Extended, Ideal, Matrix, Polynomial, Ring
from . import bases, colon, general_primes, resolutions, saturation
from . import linear_primes as of_linear_primes
from .fields import require_field
from .general_primes import Primary
from .points import regularity_of_points
from .session import first_result


class _Sparse(NamedTuple):
    """
    An ideal in coordinates that make it sparse. ``variables`` gives those as forms, unless they are
    the ring's.
    """

    source: Ideal | Products
    variables: Matrix


class _Divided(NamedTuple):
    """The saturation by a linear form, its exponent, and the power of that form that was given."""

    saturated: "SingularIdeal"
    exponent: int
    power: int


class SingularIdeal(Invariants):
    """
    The ideal that ``source`` returns, as a Sage ideal or as products that are not yet expanded.

    ``has_linear_primes`` says that the ideal is known to be an intersection of powers of linear
    primes.
    """

    def __init__(
        self, ring: Ring, source: Callable[[], Ideal | Products], has_linear_primes: bool
    ) -> None:
        self.ring = ring
        self.has_linear_primes = has_linear_primes
        self._source = source
        self._decompositions: dict[str, list[Component]] = {}
        self._embedded: dict[str, list[bool]] = {}  # where Singular's library has told

    @staticmethod
    def of(
        ring: Ring, generators: Iterable[Polynomial], has_linear_primes: bool = False
    ) -> "SingularIdeal":
        """Return the ideal of these generators."""
        ideal = ring.ideal(list(filter(None, generators)) or [0])
        return SingularIdeal(ring, lambda: ideal, has_linear_primes)

    def by_reduced_basis(self) -> "SingularIdeal":
        """Return this ideal on its reduced Groebner basis, which consists of forms if any does."""
        return self._made(bases.groebner_basis(self.ring, self._given()))

    def _made(self, generators: Iterable[Polynomial]) -> "SingularIdeal":
        """
        Return the ideal of these generators, as the result of an operation that keeps linear primes
        linear.
        """
        return self.of(self.ring, generators, self.has_linear_primes)

    def _given(self) -> Ideal | Products:
        """
        Return the generators or products of this ideal, unless they are too many for Singular.
        """
        source = self._source()
        if not isinstance(source, Products):
            require("giving the ideal to Singular", "max_generators", len(source.gens()))
        return source

    @cached_property
    def _sparse(self) -> _Sparse:
        """This ideal in systematic coordinates, in which Singular is several times quicker."""
        source = self._given()
        if not isinstance(source, Products):
            return _Sparse(source, None)
        sparse, variables = systematic(source.coefficients)
        return _Sparse(Products(sparse, source.factors), None if variables.is_one() else variables)

    def _run(self, procedure: Callable[..., Any], *arguments: Any) -> Any:
        """Call a procedure on the ideal in the sparse coordinates."""
        return procedure(self.ring, self._sparse.source, *arguments)

    def _back(self, forms: Iterable[Polynomial]) -> list[Polynomial]:
        """Return forms that are given in the sparse coordinates, in the coordinates of the ring."""
        if self._sparse.variables is None:
            return list(forms)
        images = linear_forms(self.ring, self._sparse.variables)
        return [substituted(f, images) for f in forms]

    def _operand(self, other: Generated) -> Ideal | Products:
        """Return the second ideal of an operation, in the coordinates of the ring."""
        if isinstance(other, SingularIdeal):
            return other._given()
        return self.ring.ideal(other.generators() or [0])

    # Generators

    def generators(self) -> list[Polynomial]:
        """Return the generators that this ideal was given, as polynomials."""
        source = self._source()
        return source.expand(self.ring) if isinstance(source, Products) else list(source.gens())

    def minimal_generators(self) -> list[Polynomial]:
        """Return minimal generators, taken from the reduced Groebner basis."""
        return list(bases.minimal_generators(self.ring, self._source()))

    @staticmethod
    def generators_of_flats(
        ring: Ring, columns: Matrix, flats: Array, exponents: Array
    ) -> list[Polynomial]:
        """Return minimal generators of the intersection of these powers of the primes of flats."""
        sparse, variables = systematic(columns)
        members = (flat.nonzero()[0].tolist() for flat in flats)
        powers = [
            power_of_prime(row_basis(sparse.matrix_from_columns(flat).transpose()), exponent)
            for flat, exponent in sorted(zip(members, exponents.tolist(), strict=True))
        ]
        count = sum(len(power.factors) for power in powers)
        require("intersecting the components", "max_generators", count)
        images = ring.ideal(linear_forms(ring, variables))
        return bases.generators_of_intersection(ring, powers, images)

    # Invariants

    def _require_resolution(self, maps: bool, length: int | None = None) -> None:
        """Refuse a field over which Singular's resolutions fail."""
        if not is_algebraic_closure(self.ring.base_ring()):
            require_field(self.ring.base_ring())

    @cached_property
    def _betti(self) -> dict[tuple[int, int], int]:
        """The ranks in the resolution of this ideal, by step and degree."""
        self._require_resolution(maps=False)
        return dict(self._run(resolutions.graded_betti_numbers, None))

    def graded_betti(self, executor: Executor | None = None) -> dict[tuple[int, int], int]:
        """Return the ranks in the resolution of this ideal, by step and degree."""
        return self._betti

    def _longest(self) -> int:
        """Return a bound on the number of maps in the resolution of ``R/I``."""
        return int(self.ring.ngens())

    def first_betti(self, length: int, executor: Executor | None) -> dict[tuple[int, int], int]:
        """Return the ranks in the first steps of the resolution, without computing later ones."""
        if length >= self._longest() or "_betti" in vars(self):
            return super().first_betti(length, executor)
        if length == 1:
            return dict(Counter((0, degree_of(f)) for f in self.minimal_generators()))
        self._require_resolution(maps=False, length=length)
        return dict(self._run(resolutions.graded_betti_numbers, length))

    @cached_property
    def _regularity_of_points(self) -> int | None:
        """
        The regularity, if this is an ideal of points that has not been resolved; otherwise
        ``None``.
        """
        if "_betti" in vars(self) or isinstance(self._sparse.source, Products):
            return None
        regularity: int | None = self._run(regularity_of_points)
        return regularity

    def regularity(self) -> Extended:
        """
        Return the regularity: of points from their Hilbert series, and otherwise from the
        resolution.
        """
        of_points = self._regularity_of_points
        return super().regularity() if of_points is None else Integer(of_points)

    def projective_dimension(self) -> Extended:
        """Return the projective dimension of ``R/I``. That of an ideal of points is its height."""
        if self._regularity_of_points is None:
            return super().projective_dimension()
        return Integer(self.ring.ngens() - 1)

    def resolution(self, length: int | None) -> list[Matrix]:
        """
        Return the maps of a minimal free resolution of ``R/I`` as sparse matrices: all, or the
        first ``length``.
        """
        if length is not None and length >= self._longest():
            length = None
        if length == 1:
            return [matrix(self.ring, [self.minimal_generators()], sparse=True)]
        self._require_resolution(maps=True, length=length)
        entries, (change, *later) = self._run(resolutions.resolution, length)
        entries = self._back(entries)
        generators = self.generators()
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
        """The numerator of the Hilbert series of ``R/I``."""
        return self._run(bases.hilbert_numerator)

    def hilbert_numerator(self) -> Polynomial:
        """Return the numerator of the Hilbert series of ``R/I``, from a Groebner basis."""
        return self._numerator

    def initial_degree(self) -> Extended:
        """Return the least degree of a generator."""
        source = self._source()
        if isinstance(source, Products):
            return Integer(min(map(len, source.factors)))
        return Integer(min(map(degree_of, source.gens())))

    def saturation_index(self) -> int:
        """Return the least degree from which this ideal agrees with its saturation."""
        return int(self._run(saturation.saturation_index))

    # Components

    def _in_order(
        self, primes: list[list[Polynomial]], heights: list[int]
    ) -> list[tuple[int, Prime]]:
        """Return each prime's place and its forms in the ring, by height; linear ones first."""
        linear = [i for i, prime in enumerate(primes) if is_linear(prime)]
        spans = (coefficients_of(self.ring, self._back(primes[i])).transpose() for i in linear)
        echelon, order = linear_primes(self.ring, spans)
        others = [(i, tuple(self._back(p))) for i, p in enumerate(primes) if not is_linear(p)]
        listed = [(linear[i], echelon[i]) for i in order] + sorted(others, key=lambda o: str(o[1]))
        return sorted(listed, key=lambda pair: heights[pair[0]])

    def _has_finite_zeros(self) -> bool:
        """Return whether this ideal has finitely many projective zeros."""
        return bool(self.height() >= self.ring.ngens() - 1)

    def _first_of(self, by_splitting: list[Any], by_sy: Any) -> Any:
        """
        Return the result of the quickest of some procedures. Those of ``minAssGTZ`` often stall in
        a small characteristic, so Shimoyama and Yokoyama's comes first there.
        """
        is_small = 0 < self.ring.characteristic() < costs.ideals.SMALL_CHARACTERISTIC
        ways = [by_sy, *by_splitting] if is_small else [*by_splitting, by_sy]
        return first_result(ways, self.ring, self._sparse.source)

    def _listed(self, found: list[Primary]) -> list[tuple[Primary, Prime]]:
        """Return components in the order in which they are shown, each with its prime's forms."""
        listed = self._in_order([q.prime for q in found], [q.height for q in found])
        return [(found[i], prime) for i, prime in listed]

    def _into_primaries(self, method: str) -> list[Component]:
        """Decompose any ideal by the named algorithm, and note which primes are embedded."""
        by_sy = general_primes.decomposition_by_sy
        if method != "singular":
            found = self._run(by_sy if method == "sy" else general_primes.decomposition_by_gtz)
        elif self._has_finite_zeros():
            found = self._run(general_primes.decomposition_of_points)
        else:
            found = self._first_of([general_primes.decomposition], by_sy)
        listed = self._listed(found)
        self._embedded[method] = [q.is_embedded for q, _ in listed]
        return [Component(self._back(q.basis or []), prime) for q, prime in listed]

    @cached_property
    def _minimal_primes(self) -> list[Prime]:
        """The minimal primes of any ideal, which may need no whole decomposition."""
        if self._has_finite_zeros():
            found = self._run(general_primes.minimal_primes)
        else:
            ways = [general_primes.minimal_primes]
            found = self._first_of(ways, general_primes.decomposition_by_sy)
        return [prime for q, prime in self._listed(found) if not q.is_embedded]

    def primes_of_points(self) -> list[Prime]:
        """Return the primes of the rational zeros of an ideal whose zeros are finitely many."""
        if self.has_linear_primes:
            return self.primes("singular", embedded=False)
        return [tuple(self._back(prime)) for prime in self._run(general_primes.rational_points)]

    def _into_powers(self) -> list[Component]:
        """Decompose an ideal that is known to have linear primes."""
        found = self._run(of_linear_primes.decomposition)
        primes = [power.prime for power in found]
        listed = self._in_order(primes, heights=list(map(len, primes)))
        return [Component(found[i].exponent, prime) for i, prime in listed]

    def decomposition(self, method: str) -> list[Component]:
        """Return the primary components by rising height, as the named algorithm finds them."""
        if method not in self._decompositions:
            has_powers = method == "singular" and self.has_linear_primes
            found = self._into_powers() if has_powers else self._into_primaries(method)
            self._decompositions[method] = found
        return self._decompositions[method]

    def primes(self, method: str, embedded: bool) -> list[Prime]:
        """
        Return the embedded primes or else the minimal ones, which may need no whole decomposition.
        """
        if not (embedded or self.has_linear_primes or method in self._decompositions):
            return self._minimal_primes
        associated = [component.prime for component in self.decomposition(method)]
        if method not in self._embedded:  # the primes are linear, so ranks compare them
            spans = [rows_of(self.ring, prime) for prime in associated]
            self._embedded[method] = [
                any(q.nrows() < p.nrows() == p.stack(q).rank() for q in spans) for p in spans
            ]
        flags = self._embedded[method]
        return [prime for prime, flag in zip(associated, flags, strict=True) if flag == embedded]

    def separator(self, prime: Prime | None) -> Polynomial | None:
        """Return a form of least degree whose colon is this prime, or any prime; or ``None``."""
        primes = [q.prime for q in self.decomposition("singular")] if prime is None else [prime]
        ideals = [self.ring.ideal(list(forms) or [0]) for forms in primes]
        return bases.least_separator(self.ring, self._given(), ideals)

    # Operations

    def _by_linear_form(self, other: Generated) -> _Divided | None:
        """Try the paper's division, if ``other`` is a linear form or a power of a variable."""
        by = self._operand(other)
        if isinstance(by, Products) or len(by.gens()) != 1:
            return None
        form = by.gen(0)
        if form.number_of_terms() == form.nvariables() == 1:
            form = form.variable()
        if not (form and is_linear([form]) and isinstance(source := self._given(), Products)):
            return None
        # The form becomes the last variable, and as many others as can be become variables too.
        columns = coefficients_of(self.ring, [form]).augment(source.coefficients)
        sparse, variables = systematic(columns)
        order = [*range(1, self.ring.ngens()), 0]
        products = Products(sparse[order, 1:], source.factors)
        images = self.ring.ideal(linear_forms(self.ring, variables.matrix_from_columns(order)))
        found = colon.saturation_at_once(self.ring, products, images)
        if found is None:
            return None
        generators, exponent = found
        return _Divided(self._made(generators), exponent, degree_of(by.gen(0)))

    def quotient(self, other: Generated) -> "SingularIdeal":
        """
        Return the colon by another ideal. By a high power of a linear form, that is a saturation.
        """
        divided = self._by_linear_form(other)
        if divided and divided.exponent <= divided.power:
            return divided.saturated
        return self._made(bases.quotient(self.ring, self._given(), self._operand(other)))

    def saturation(self, other: Generated) -> tuple["SingularIdeal", int]:
        """
        Return the saturation by another ideal, and its exponent. A saturated ideal is returned
        itself.
        """
        if divided := self._by_linear_form(other):
            return divided.saturated, divide_up(divided.exponent, divided.power)
        by = self._operand(other)
        if isinstance(by, Products) or by.gens() != self.ring.ideal(self.ring.gens()).gens():
            generators, exponent = saturation.saturation(self.ring, self._given(), by)
        else:  # that ideal is the same in all coordinates
            generators, exponent = self._run(saturation.saturation, by)
            generators = self._back(generators)
        return self._made(generators) if exponent else self, exponent

    def symbolic_power(self, m: int) -> "SingularIdeal":
        """Return the symbolic power of this exponent."""
        module = of_linear_primes if self.has_linear_primes else general_primes
        return self._made(self._back(self._run(module.symbolic_power, m)))

    def radical(self) -> "SingularIdeal":
        """Return the radical of this ideal."""
        if self.has_linear_primes:
            generators = self._run(of_linear_primes.radical)
        elif self._has_finite_zeros():
            ways = [general_primes.radical, general_primes.radical_by_library]
            generators = first_result(ways, self.ring, self._sparse.source)
        else:
            ways = [general_primes.radical_by_library, general_primes.radical]
            generators = self._first_of(ways, general_primes.radical_by_sy)
        return self._made(self._back(generators))

    def intersection(self, others: Sequence[Generated]) -> "SingularIdeal":
        """Return the intersection of this ideal with other ideals."""
        generators = bases.intersection(self.ring, [self._given(), *map(self._operand, others)])
        are_linear = all(not isinstance(J, SingularIdeal) or J.has_linear_primes for J in others)
        return self.of(self.ring, generators, self.has_linear_primes and are_linear)
