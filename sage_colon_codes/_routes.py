"""The two interfaces that each route implements, and the choice between the routes."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import cached_property
from typing import Protocol, cast

import numpy as np

from ._common import costs
from ._common.forms.forms import Forms
from ._common.forms.invariants import Component, Generated
from ._common.forms.linear import Prime
from ._common.forms.relations import entries_to_minimize, minimal_among
from ._common.inputs.arguments import route
from ._common.types import Extended, Matrix, Polynomial, Ring, Vector
from ._flats.ideals.components import Components
from ._flats.ideals.generators import star_products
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
    """The light words of one code, or those outside a subcode."""

    def minimum_distance(self, executor: Executor | None = None) -> int:
        """Return the least weight of such a word."""

    def points(self, executor: Executor | None = None) -> list[Vector]:
        """Return the messages of the lightest codewords, with last non-zero entry 1."""

    def generalized_weight(self, r: int, executor: Executor | None = None) -> int:
        """Return the least support of a subcode of dimension ``r`` that has only such words."""

    def weight_hierarchy(self, executor: Executor | None = None) -> list[int]:
        """Return those for every ``r``."""


class Words(Weights, Protocol):
    """The light words of one code, and of its cosets."""

    def relative_to(self, rows: Matrix, checks: Matrix) -> Weights:
        """Return the words outside the subcode with this basis and, if known, these checks."""

    def error_weight(self, word: Vector, executor: Executor | None = None) -> int:
        """Return the least weight in the coset of ``word``."""

    def errors(
        self, word: Vector, radius: int | None, lightest: bool, executor: Executor | None = None
    ) -> list[Vector]:
        """Return the words of the coset of ``word`` within ``radius``, or the lightest of them."""

    def colon_ideal(
        self, word: Vector, augmented: Forms, executor: Executor | None = None
    ) -> "Ideals":
        """Return ``I_(t+1) : T^t`` of the ``augmented`` forms, for the error weight ``t``."""


class Ideals(Generated, Protocol):
    """The structure of one homogeneous ideal. The public methods of the same names say more."""

    ring: Ring

    def graded_betti(self, executor: Executor | None = None) -> dict[tuple[int, int], int]:
        """Return the ranks in the resolution of the ideal itself, by step and degree."""

    def regularity(self) -> Extended: ...

    def projective_dimension(self) -> Extended: ...

    def hilbert_numerator(self) -> Polynomial: ...

    def hilbert_function(self, degree: int) -> int: ...

    def height(self) -> Extended: ...

    def degree(self) -> int: ...

    def initial_degree(self) -> Extended: ...

    def saturation_index(self) -> int: ...

    def decomposition(self, method: str) -> list[Component]:
        """Return the primary components by rising height, as the named algorithm finds them."""

    def primes(self, method: str, embedded: bool) -> list[Prime]:
        """Return in the same order the primes that contain another, or those that do not."""

    def quotient(self, other: Generated) -> "Ideals": ...

    def saturation(self, other: Generated) -> tuple["Ideals", int]: ...

    def radical(self) -> "Ideals": ...

    def symbolic_power(self, m: int) -> "Ideals": ...

    def intersection(self, others: Sequence[Generated]) -> "Ideals": ...


class FlatsWords(LightWords):
    """The search, with the matroid beside it."""

    def __init__(self, forms: Forms, origin: Origin) -> None:
        super().__init__(SearchContext(Structure(forms.basis, origin)))
        self._forms = forms
        self.matroid = Matroid(forms, self)

    def generalized_weight(self, r: int, executor: Executor | None = None) -> int:
        return self.matroid.generalized_weight(r, executor)

    def weight_hierarchy(self, executor: Executor | None = None) -> list[int]:
        return self.matroid.weight_hierarchy(executor)

    def relative_to(self, rows: Matrix, checks: Matrix) -> Weights:
        return _RelativeWords(self._forms, self.structure, rows, checks)

    def colon_ideal(
        self, word: Vector, augmented: Forms, executor: Executor | None = None
    ) -> FlatsIdeal:
        """The colon is radical, so its components are the points of the lightest errors."""
        errors = self.errors(word, None, True, executor)
        # The forms that vanish at a point are those where its word is 0.
        flats = np.array([[not entry for entry in error] for error in errors])
        ones = np.ones(len(errors), object)
        points = Components(augmented.coefficients, flats, np.full(len(errors), self._k), ones)
        # The products over the errors' supports separate the points in degree d_w.
        return FlatsIdeal(augmented.ring, lambda: points, errors[0].hamming_weight() + 1)


class _RelativeWords(LightWords):
    """The words outside the subcode that has the basis ``rows``."""

    def __init__(self, forms: Forms, structure: Structure, rows: Matrix, checks: Matrix) -> None:
        super().__init__(SearchContext(structure, rows, checks))
        self._weights = RelativeWeights(forms, self, rows)
        self._count = forms.k - rows.nrows()

    def generalized_weight(self, r: int, executor: Executor | None = None) -> int:
        return self._weights.first(r, executor)[-1] if r > 1 else self.minimum_distance(executor)

    def weight_hierarchy(self, executor: Executor | None = None) -> list[int]:
        return self._weights.first(self._count, executor)


class Routes:
    """Both routes for one list of forms. ``owner`` is what a saved ideal rebuilds them from."""

    def __init__(self, forms: Forms, owner: object, origin: Origin) -> None:
        self.forms = forms
        self.owner = owner
        self.origin = origin
        self._relative: dict[str, tuple[Matrix, Weights]] = {}  # the last subcode of each route

    @cached_property
    def flats(self) -> FlatsWords:
        return FlatsWords(self.forms, self.origin)

    @cached_property
    def singular(self) -> SingularWords:
        return SingularWords(self.forms)

    def child(self, columns: Sequence[int | None] | None = None, word: Vector = None) -> Origin:
        """Return the origin of a code that is made from this one."""
        return Origin(None, lambda: self.flats.structure, columns, word)

    def words(self, algorithm: str | None) -> Words:
        """Return those of the route that the user has named."""
        return self.flats if route(algorithm) == "flats" else self.singular

    def weights(self, algorithm: str | None, subcode: Matrix, checks: Matrix) -> Weights:
        """Return a route's words, or those outside the subcode with this basis."""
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
    One homogeneous ideal, as each route sees it.

    The route that made it is its ``home``, and answers by default. The other starts from what that
    one has found: Singular from the generators, and the flats from Singular's components. Singular
    and Sage have had faults on the ideals 0 and 1, so those are always at home with the flats.
    """

    def __init__(self, found: Ideals, by_singular: Callable[[], SingularIdeal]) -> None:
        """``by_singular`` makes that representation of an ideal of the flats, when it is first needed."""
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
        """The representation by components, which are Singular's if the ideal is at home there."""
        if isinstance(self._found, FlatsIdeal):
            return self._found
        if not self.has_components:
            raise ValueError('algorithm="flats" does not know the components of a sum or product')
        components = self.singular.decomposition("singular")
        powers = [(prime, cast(int, exponent)) for exponent, prime in components]
        return FlatsIdeal.of_powers(self._found.ring, powers)

    @cached_property
    def singular(self) -> SingularIdeal:
        """The representation by generators."""
        return self._found if isinstance(self._found, SingularIdeal) else self._by_singular()

    def is_zero(self) -> bool:
        return self.back_end == "flats" and self.flats.is_zero()

    def is_one(self) -> bool:
        return self.back_end == "flats" and self.flats.is_one()

    def is_proper(self) -> bool:
        """Return whether the ideal is neither 0 nor 1."""
        return not (self.is_zero() or self.is_one())

    def chosen(self, algorithm: str | None, *others: str) -> Ideals:
        """Return the representation of the named route. The ``others`` are further names for Singular's."""
        if route(self.back_end if algorithm is None else algorithm, *others) == "flats":
            return self.flats
        if not self.is_proper():
            return self.flats
        require_field(self._found.ring.base_ring())
        return self.singular

    def resolves_by_flats(self) -> bool:
        """Return whether the Betti numbers can be had at home, without generators."""
        return self.back_end == "flats" and self.flats.resolves()

    def for_resolution(self, algorithm: str | None) -> Ideals:
        """Return the representation of the named route, or by default of one that has the Betti numbers."""
        if algorithm is None and not self.resolves_by_flats():
            return self.singular
        return self.chosen(algorithm)

    def minimal_generators(self) -> list[Polynomial]:
        """Return those of one power as products, and any others as in the reduced basis."""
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
        if products := star_products(found):
            return products.expand(ring)
        if has_singular:
            return SingularIdeal.generators_of_flats(
                ring, found.columns, found.flats, found.exponents
            )
    basis = ideal.generators()
    if has_singular and entries_to_minimize(basis) > costs.ideals.ENTRIES_BY_MATRICES:
        return SingularIdeal.of(ring, basis).minimal_generators()
    return minimal_among(basis)
