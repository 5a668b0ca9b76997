"""The two interfaces that each route implements, and the choice between the routes."""

from collections.abc import Sequence
from concurrent.futures import Executor
from functools import cached_property
from typing import Protocol

import numpy as np

from ._components.components import Components
from ._components.generators import star_products
from ._components.operations import FlatsIdeal
from ._forms.forms import Forms
from ._forms.invariants import Generated
from ._forms.linear import entries_to_minimize, minimal_among
from ._matroid.matroid import Matroid
from ._matroid.weights import RelativeWeights
from ._search.structure import Origin, Structure
from ._search.words import LightWords
from ._singular.ideals import SingularIdeal
from ._singular.session import runs_over
from ._singular.words import SingularWords
from ._support.inputs import route
from ._support.types import Extended, Ideal, Matrix, Polynomial, Ring, Vector


class Weights(Protocol):
    """The light words of one code, or those outside a subcode."""

    def minimum_distance(self, executor: Executor | None = None) -> int: ...

    def points(self, executor: Executor | None = None) -> list[Vector]:
        """Return the messages of the lightest codewords, with last non-zero entry 1."""

    def generalized_weight(self, r: int, executor: Executor | None = None) -> int: ...

    def weight_hierarchy(self, executor: Executor | None = None) -> list[int]: ...


class Words(Weights, Protocol):
    """The light words of one code, and of its cosets."""

    def relative_to(self, rows: Matrix, checks: Matrix) -> Weights:
        """Return the words outside the subcode with this basis and, if known, these checks."""

    def error_weight(self, word: Vector, executor: Executor | None = None) -> int: ...

    def errors(
        self, word: Vector, radius: int | None, lightest: bool, executor: Executor | None = None
    ) -> list[Vector]:
        """Return the words of the coset of ``word`` within ``radius``, or the lightest of them."""

    def colon_ideal(
        self, word: Vector, augmented: Forms, executor: Executor | None = None
    ) -> "Ideals":
        """Return ``I_(t+1) : T^t`` of the ``augmented`` forms, for the error weight ``t``."""


class Ideals(Generated, Protocol):
    """The structure of one intersection of powers of linear primes."""

    ring: Ring

    def graded_betti(self, executor: Executor | None = None) -> dict[tuple[int, int], int]:
        """Return the ranks in the resolution of the ideal itself, by step and degree."""

    def regularity(self) -> Extended: ...

    def projective_dimension(self) -> Extended: ...

    def hilbert_numerator(self) -> Polynomial: ...

    def height(self) -> Extended: ...

    def degree(self) -> int: ...

    def initial_degree(self) -> Extended: ...

    def saturation_index(self) -> int: ...

    def decomposition(self, method: str) -> list[tuple[Ideal | int, Ideal]]:
        """Return each primary component, or its exponent, with its prime, by rising height."""

    def minimal(self, method: str) -> list[bool]:
        """Flag the components whose primes contain no other."""

    def quotient(self, other: Generated) -> "Ideals": ...

    def saturation(self, other: Generated) -> tuple["Ideals", int]: ...

    def radical(self) -> "Ideals": ...

    def symbolic_power(self, m: int) -> "Ideals": ...

    def intersection(self, others: Sequence[Generated]) -> "Ideals": ...


class FlatsWords(LightWords):
    """The search, with the matroid beside it."""

    def __init__(self, forms: Forms, origin: Origin) -> None:
        super().__init__(Structure(forms.basis, origin))
        self._forms, self.matroid = forms, Matroid(forms, self)

    def generalized_weight(self, r: int, executor: Executor | None = None) -> int:
        return self.matroid.generalized_weight(r, executor)

    def weight_hierarchy(self, executor: Executor | None = None) -> list[int]:
        return self.matroid.weight_hierarchy(executor)

    def relative_to(self, rows: Matrix, checks: Matrix) -> Weights:
        return _RelativeWords(self._forms, self.structure, rows, checks)

    def colon_ideal(
        self, word: Vector, augmented: Forms, executor: Executor | None = None
    ) -> FlatsIdeal:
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
        super().__init__(structure, rows, checks)
        self._weights, self._count = RelativeWeights(forms, self, rows), forms.k - rows.nrows()

    def generalized_weight(self, r: int, executor: Executor | None = None) -> int:
        return self._weights.first(r, executor)[-1] if r > 1 else self.minimum_distance(executor)

    def weight_hierarchy(self, executor: Executor | None = None) -> list[int]:
        return self._weights.first(self._count, executor)


class Routes:
    """Both routes for one list of forms. ``owner`` is what a saved ideal rebuilds them from."""

    def __init__(self, forms: Forms, owner: object, origin: Origin) -> None:
        self.forms, self.owner, self.origin = forms, owner, origin
        self._relative: dict[str, tuple[Matrix, Weights]] = {}

    @cached_property
    def flats(self) -> FlatsWords:
        return FlatsWords(self.forms, self.origin)

    @cached_property
    def _singular(self) -> SingularWords:
        return SingularWords(self.forms)

    def child(self, columns: Sequence[int | None] | None = None, word: Vector = None) -> Origin:
        """Return the origin of a code that is made from this one."""
        return Origin(None, lambda: self.flats.structure, columns, word)

    def words(self, algorithm: str | None) -> Words:
        return self.flats if route(algorithm) == "flats" else self._singular

    def weights(self, algorithm: str | None, subcode: Matrix, checks: Matrix) -> Weights:
        """Return a route's words, or those outside the subcode with this basis."""
        chosen, words = route(algorithm), self.words(algorithm)
        if subcode is None or not subcode.nrows():
            return words
        last = self._relative.get(chosen)
        if last is None or last[0] != subcode:
            last = self._relative[chosen] = subcode, words.relative_to(subcode, checks)
        return last[1]


def generators_of(ideal: FlatsIdeal) -> list[Polynomial]:
    """Find minimal generators from the components: by formula, linear algebra or Singular."""
    ring, found = ideal.ring, ideal.components
    at_hand = runs_over(ring.base_ring())
    if not ideal.suits_interpolation():
        if products := star_products(found):
            return products.expand(ring)
        if at_hand:
            return SingularIdeal.generators_of_flats(
                ring, found.columns, found.flats, found.exponents
            )
    basis = ideal.generators()
    if at_hand and entries_to_minimize(basis) > 20_000:
        return SingularIdeal.of(ring, basis).minimal_generators()
    return minimal_among(basis)
