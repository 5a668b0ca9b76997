"""The two interfaces that each route implements, and the choice between the routes."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import cached_property
from typing import Protocol

import numpy as np

from ._common import costs
from ._common.forms.forms import Forms
from ._common.forms.invariants import Component, Generated
from ._common.forms.linear import Prime
from ._common.forms.relations import entries_to_minimize, minimal_among
from ._common.inputs.arguments import route
from ._common.types import Extended, Matrix, Polynomial, Ring, Vector
from ._flats.ideals.components import Components
from ._flats.ideals.operations import FlatsIdeal
from ._flats.matroid.matroid import Matroid
from ._flats.matroid.weights import RelativeWeights
from ._flats.search.search import SearchContext
from ._flats.search.structure import Origin, Structure
from ._flats.search.words import LightWords
from ._singular.fields import require_field, runs_over
from ._singular.ideals import SingularIdeal
from ._singular.words import SingularWords


class Weights(Protocol):
    """The questions about the light words of a code, or about its words outside a subcode."""

    def minimum_distance(self, executor: Executor | None = None) -> int:
        """Return the least weight of a non-zero word, outside the subcode if there is one."""

    def points(self, executor: Executor | None = None) -> list[Vector]:
        """Return the messages of the lightest codewords, with last non-zero entry 1."""

    def generalized_weight(self, r: int, executor: Executor | None = None) -> int:
        """
        Return the least support of a subcode of dimension ``r`` that meets any given subcode in 0.
        """

    def weight_hierarchy(self, executor: Executor | None = None) -> list[int]:
        """Return the generalized weights for every dimension ``r``."""


class Words(Weights, Protocol):
    """The questions about the light words of a code and of its cosets."""

    def relative_to(self, rows: Matrix, checks: Matrix) -> Weights:
        """Return the words outside the subcode with this basis and, if known, these checks."""

    def error_weight(self, word: Vector, executor: Executor | None = None) -> int:
        """Return the least weight in the coset of ``word``."""

    def errors(
        self, word: Vector, radius: int | None, lightest: bool, executor: Executor | None = None
    ) -> list[Vector]:
        """
        Return all words of the coset of ``word`` within ``radius``, or only the ``lightest`` among
        those.
        """

    def colon_ideal(
        self, word: Vector, augmented: Forms, executor: Executor | None = None
    ) -> "Ideals":
        """Return ``I_(t+1) : T^t`` of the ``augmented`` forms, for the error weight ``t``."""


class Ideals(Generated, Protocol):
    """The questions about one homogeneous ideal. The public methods of the same names say more."""

    ring: Ring

    def graded_betti(self, executor: Executor | None = None) -> dict[tuple[int, int], int]:
        """Return the ranks in the resolution of the ideal itself, by step and degree."""

    def first_betti(self, length: int, executor: Executor | None) -> dict[tuple[int, int], int]:
        """Return the ranks in the first ``length`` steps of the resolution of the ideal itself."""

    def regularity(self) -> Extended:
        """Return the Castelnuovo-Mumford regularity of the ideal."""

    def projective_dimension(self) -> Extended:
        """Return the projective dimension of ``R/I``."""

    def hilbert_numerator(self) -> Polynomial:
        """Return the numerator of the Hilbert series of ``R/I``."""

    def hilbert_function(self, degree: int) -> int:
        """Return the dimension of ``R/I`` in one degree."""

    def height(self) -> Extended:
        """Return the height of the ideal."""

    def degree(self) -> int:
        """Return the degree of ``R/I``."""

    def initial_degree(self) -> Extended:
        """Return the least degree of a non-zero form in the ideal."""

    def saturation_index(self) -> int:
        """Return the least degree from which the ideal agrees with its saturation."""

    def decomposition(self, method: str) -> list[Component]:
        """Return the primary components by rising height, as the named algorithm finds them."""

    def primes(self, method: str, embedded: bool) -> list[Prime]:
        """
        Return the ``embedded`` associated primes or else the minimal ones, in the order of the
        decomposition.
        """

    def primes_of_points(self) -> list[Prime]:
        """Return the primes of the rational zeros of an ideal that has dimension 1."""

    def separator(self, prime: Prime | None) -> Polynomial | None:
        """
        Return a form of least degree whose colon is this prime, or any associated prime; or
        ``None`` if there is no such form.
        """

    def v_number(self, prime: Prime | None) -> int | None:
        """Return the degree of the ``separator``, or ``None`` if there is none."""

    def quotient(self, other: Generated) -> "Ideals":
        """Return the colon of the ideal by another ideal."""

    def saturation(self, other: Generated) -> tuple["Ideals", int]:
        """
        Return the saturation by another ideal, and the least power of that ideal that gives it.
        """

    def radical(self) -> "Ideals":
        """Return the radical of the ideal."""

    def symbolic_power(self, m: int) -> "Ideals":
        """Return the intersection of the components of ``I^m`` at the minimal primes."""

    def intersection(self, others: Sequence[Generated]) -> "Ideals":
        """Return the intersection of the ideal with other ideals."""


class FlatsWords(LightWords):
    """
    The flats route to the words of a code: the search for light words, and the column matroid.
    """

    def __init__(self, forms: Forms, origin: Origin) -> None:
        super().__init__(SearchContext(Structure(forms.basis, origin)))
        self._forms = forms
        self.matroid = Matroid(forms, self)

    def generalized_weight(self, r: int, executor: Executor | None = None) -> int:
        """Return ``d_r``, as the column matroid finds it."""
        return self.matroid.generalized_weight(r, executor)

    def weight_hierarchy(self, executor: Executor | None = None) -> list[int]:
        """Return all generalized weights, as the column matroid finds them."""
        return self.matroid.weight_hierarchy(executor)

    def relative_to(self, rows: Matrix, checks: Matrix) -> Weights:
        """
        Return the words outside the subcode with this basis and, if they are known, these checks.
        """
        return _RelativeWords(self._forms, self.structure, rows, checks)

    def colon_ideal(
        self, word: Vector, augmented: Forms, executor: Executor | None = None
    ) -> FlatsIdeal:
        """
        Return ``I_(t+1) : T^t``. It is radical, so its components are the points of the lightest
        errors.
        """
        errors = self.errors(word, None, True, executor)
        # The forms that vanish at a point are those where its word is 0.
        flats = np.array([[not entry for entry in error] for error in errors])
        ones = np.ones(len(errors), object)
        points = Components(augmented.coefficients, flats, np.full(len(errors), self._k), ones)
        # The products over the errors' supports separate the points in degree d_w.
        return FlatsIdeal(augmented.ring, lambda: points, errors[0].hamming_weight() + 1)


class _RelativeWords(LightWords):
    """The flats route to the codewords outside the subcode that has the basis ``rows``."""

    def __init__(self, forms: Forms, structure: Structure, rows: Matrix, checks: Matrix) -> None:
        super().__init__(SearchContext(structure, rows, checks))
        self._weights = RelativeWeights(forms, self, rows)
        self._count = forms.k - rows.nrows()

    def generalized_weight(self, r: int, executor: Executor | None = None) -> int:
        """Return the generalized weight ``d_r`` relative to the subcode."""
        return self._weights.first(r, executor)[-1] if r > 1 else self.minimum_distance(executor)

    def weight_hierarchy(self, executor: Executor | None = None) -> list[int]:
        """Return all generalized weights relative to the subcode."""
        return self._weights.first(self._count, executor)


class Routes:
    """
    Both routes for one list of forms. A saved ideal rebuilds them from their ``owner``, the code.
    """

    def __init__(self, forms: Forms, owner: object, origin: Origin) -> None:
        self.forms = forms
        self.owner = owner
        self.origin = origin
        self._relative: dict[str, tuple[Matrix, Weights]] = {}  # the last subcode of each route

    @cached_property
    def flats(self) -> FlatsWords:
        """The flats route to the words of the code, which is made on first use."""
        return FlatsWords(self.forms, self.origin)

    @cached_property
    def singular(self) -> SingularWords:
        """The Singular route to the words of the code, which is made on first use."""
        return SingularWords(self.forms)

    def child(self, columns: Sequence[int | None] | None = None, word: Vector = None) -> Origin:
        """Return the origin of a code that is made from this one."""
        points = self.origin.points_on(columns)
        return Origin(None, lambda: self.flats.structure, columns, word, points=points)

    def words(self, algorithm: str | None) -> Words:
        """Return the route to the code's words that the user's ``algorithm`` names."""
        return self.flats if route(algorithm) == "flats" else self.singular

    def weights(self, algorithm: str | None, subcode: Matrix, checks: Matrix) -> Weights:
        """
        Return the named route to the code's words, or to its words outside the subcode with this
        basis.
        """
        chosen = route(algorithm)
        words = self.words(algorithm)
        if subcode is None or not subcode.nrows():
            return words
        last = self._relative.get(chosen)
        if last is None or last[0] != subcode:
            last = self._relative[chosen] = subcode, words.relative_to(subcode, checks)
        return last[1]


class Representations:
    """
    One homogeneous ideal in two representations: by components, and by generators.

    The route that made the ideal is its ``back_end``, and answers by default. The other route
    starts from that result: Singular from the generators, and the flats route from Singular's
    components. Singular and Sage have had faults on the ideals 0 and 1, so their back end is always
    the flats route.
    """

    def __init__(self, found: Ideals, by_singular: Callable[[], SingularIdeal]) -> None:
        """
        Start from the ideal that was ``found``. ``by_singular`` gives it to Singular, if that is
        needed.
        """
        if isinstance(found, SingularIdeal):
            found = FlatsIdeal.recognized(found.ring, found.generators()) or found
        self.back_end = "flats" if isinstance(found, FlatsIdeal) else "singular"
        self._found = found
        self._by_singular = by_singular

    @property
    def has_components(self) -> bool:
        """Whether the ideal is known to be an intersection of powers of linear primes."""
        return self.back_end == "flats" or self.singular.has_linear_primes

    @cached_property
    def flats(self) -> FlatsIdeal:
        """
        The ideal by its components. If Singular made the ideal, Singular finds the components.
        """
        if isinstance(self._found, FlatsIdeal):
            return self._found
        if not self.has_components:
            raise ValueError(
                'algorithm="flats" does not know the components of an ideal by generators'
            )
        components = self.singular.decomposition("singular")
        return FlatsIdeal.of_decomposition(self._found.ring, components)

    @cached_property
    def singular(self) -> SingularIdeal:
        """The ideal by its generators, as Singular takes it."""
        return self._found if isinstance(self._found, SingularIdeal) else self._by_singular()

    def is_zero(self) -> bool:
        """Return whether this is the zero ideal."""
        return self.back_end == "flats" and self.flats.is_zero()

    def is_one(self) -> bool:
        """Return whether this is the unit ideal."""
        return self.back_end == "flats" and self.flats.is_one()

    def is_proper(self) -> bool:
        """Return whether the ideal is neither 0 nor 1."""
        return not (self.is_zero() or self.is_one())

    def is_star(self) -> bool:
        """Return whether the ideal is known to be a symbolic power of a star configuration."""
        return self.back_end == "flats" and self.flats.star is not None

    def chosen(self, algorithm: str | None, *others: str) -> Ideals:
        """
        Return the representation for the named route. The ``others`` are further names of
        Singular's route.
        """
        if route(self.back_end if algorithm is None else algorithm, *others) == "flats":
            return self.flats
        if not self.is_proper():
            return self.flats
        require_field(self._found.ring.base_ring())
        return self.singular

    def resolves_by_flats(self) -> bool:
        """
        Return whether the flats route made this ideal and can give its Betti numbers without
        generators.
        """
        return self.back_end == "flats" and self.flats.resolves()

    def for_resolution(self, algorithm: str | None) -> Ideals:
        """
        Return the representation for the named route or, by default, one that can give the Betti
        numbers.
        """
        if algorithm is None and not self.resolves_by_flats():
            return self.singular
        return self.chosen(algorithm)

    def minimal_generators(self) -> list[Polynomial]:
        """
        Return minimal generators: products for one power of a prime, and otherwise part of the
        reduced basis.
        """
        if self.back_end == "singular":
            forms = self.singular.minimal_generators()
        elif len(self.flats.components) == 1:
            return self.flats.generators()
        else:
            forms = _generators_of(self.flats)
        return sorted(forms, key=lambda f: f.lm(), reverse=True)


def _generators_of(ideal: FlatsIdeal) -> list[Polynomial]:
    """Find minimal generators from the components: by formula, linear algebra or Singular."""
    ring, found = ideal.ring, ideal.components
    has_singular = runs_over(ring.base_ring())
    if not ideal.suits_interpolation():
        if ideal.star:
            return ideal.star.products().expand(ring)
        if has_singular:
            return SingularIdeal.generators_of_flats(
                ring, found.columns, found.flats, found.exponents
            )
    basis = ideal.generators()
    if has_singular and entries_to_minimize(basis) > costs.ideals.ENTRIES_BY_MATRICES:
        return SingularIdeal.of(ring, basis).minimal_generators()
    return minimal_among(basis)
