"""The ``"singular"`` route to light words: the paper's method, asked with Sage's vectors."""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from itertools import product
from math import prod
from operator import mul

from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector

from .._common.elimination import eliminated
from .._common.forms.forms import Forms
from .._common.forms.linear import kernel_in_echelon_form, linear_forms, scaled_point
from .._common.inputs.keys import without_repeats
from .._common.inputs.matrices import frozen
from .._common.runtime.meter import Meter
from .._common.runtime.refusals import add_bounds, require
from .._common.types import Ideal, Matrix, Vector
from ..errors import TooLargeError
from . import bases, zeros
from .fields import renamed, require_field
from .ideals import SingularIdeal
from .pieces import Piece
from .session import in_session
from .zeros import Zeros

#: One of the questions in ``zeros``, for a code and a range of weights.
_Question = Callable[..., Zeros]


def _answer(
    question: _Question, words: Matrix, tags: Matrix, weights: range, meter: Meter
) -> Zeros:
    """Put a question to the code of these words and tags, in the child process."""
    return question(Piece.whole(words, tags), weights, meter=meter)


def _greatest_dimension(rows: Matrix, t: int, meter: Meter) -> int:
    """Return the greatest dimension of a subcode on at most ``t`` columns, in the child process."""
    return zeros.greatest_dimension(Piece.whole(rows, rows[:, :0]), t, meter)


class SingularWords:
    """
    The Singular route to the words of a code, or to its words outside the subcode ``excluded``.

    Singular uses no executor, so that argument is ignored.
    """

    def __init__(self, forms: Forms, excluded: Matrix = None) -> None:
        self._forms = forms
        self._field = forms.basis.base_ring()
        require_field(self._field)
        self._echelon = eliminated(forms.basis)
        self._pivots = list(self._echelon.pivots())
        self._k, self._n = forms.k, forms.n
        #: For each row of the echelon form, its coordinates modulo the subcode, if there is one.
        self._tags = matrix(self._field, self._k, 0)
        if excluded is not None:
            messages = excluded.matrix_from_columns(self._pivots)
            self._tags = kernel_in_echelon_form(messages).transpose()
        self._weights: dict[int, int] = {}
        self._heights: dict[int, int] = {}

    def relative_to(self, rows: Matrix, checks: Matrix) -> "SingularWords":
        """Return the Singular route to the words outside the subcode with this basis."""
        return SingularWords(self._forms, rows)

    def _ask(self, question: _Question, words: Matrix, tags: Matrix, weights: range) -> Zeros:
        """Put a question to Singular's process, over its copy of the field."""
        copy = renamed(self._field)

        arguments = question, copy.of_matrix(words), copy.of_matrix(tags), weights
        weight, subcodes = in_session([(_answer, arguments)], "", prod(words.dimensions()))
        if back := copy.back:
            subcodes = [[list(map(back, row)) for row in rows] for rows in subcodes]
        return Zeros(weight, subcodes)

    # Codewords

    def _ask_of_codewords(self, question: _Question, r: int) -> Zeros:
        """
        Put a question to the code for the sizes that ``d_r`` can have, and remember ``d_r``.

        A refusal of the minimum distance tells the bounds so far.
        """
        rows = self._echelon.rows()
        tags = self._tags.rows()
        wanted = (row for row, tag in zip(rows, tags, strict=True) if any(tag) or not len(tag))
        lightest = min(wanted, key=lambda row: row.hamming_weight())
        upper = lightest.hamming_weight() if r == 1 else self._n - self._k + r
        least = self._weights.get(r) or self._weights.get(r - 1, r - 1) + 1
        most = self._weights.get(r) or upper
        try:
            found = self._ask(question, self._echelon, self._tags, range(least, most + 1))
        except TooLargeError as error:
            if r == 1:
                add_bounds(error, "d", error.lower_bound or least, most, lightest)
            else:
                error.lower_bound = None
            raise
        self._weights[r] = found.weight
        return found

    def generalized_weight(self, r: int, executor: Executor | None = None) -> int:
        """Return ``d_r``: the first ``s`` at which the height of ``I_(s+1)`` falls to ``k - r``."""
        if r not in self._weights:
            self._ask_of_codewords(partial(zeros.least_size, r=r), r)
        return self._weights[r]

    def minimum_distance(self, executor: Executor | None = None) -> int:
        """Return the first ``s`` for which ``I_(s+1)`` has a zero outside the subcode."""
        return self.generalized_weight(1)

    def weight_hierarchy(self, executor: Executor | None = None) -> list[int]:
        """Return all generalized weights, one after another."""
        return [self.generalized_weight(r + 1) for r in range(self._tags.ncols() or self._k)]

    def points(self, executor: Executor | None = None) -> list[Vector]:
        """Return the messages of the lightest codewords, with last non-zero entry 1."""
        return self._messages(self._ask_of_codewords(zeros.all_subcodes, 1).subcodes)

    def points_up_to(self, t: int) -> list[Vector]:
        """Return the messages of the words of weight at most ``t``, if ``t`` is below ``d_2``."""
        found = self._ask(zeros.all_subcodes, self._echelon, self._tags, range(t, t + 1))
        return self._messages(found.subcodes) if found.subcodes else []

    def _messages(self, subcodes: list[zeros.Rows]) -> list[Vector]:
        """Return the message of each subcode of dimension 1, with last non-zero entry 1."""
        tags = self._tags.ncols()
        inverse = self._forms.basis[:, self._pivots].inverse()
        inside = matrix(self._field, [[row[tags + j] for j in self._pivots] for (row,) in subcodes])
        return list(map(scaled_point, (inside * inverse).rows()))

    def height(self, s: int) -> int:
        """Return the height of ``I_s``, for ``s > 0``."""
        if s not in self._heights:
            rows = renamed(self._field).of_matrix(self._echelon)
            task = _greatest_dimension, (rows, s - 1)
            try:
                self._heights[s] = self._k - in_session([task], "", self._k * self._n)
            except TooLargeError as error:
                error.lower_bound = None
                raise
        return self._heights[s]

    # Cosets

    def _ask_of_coset(
        self, question: _Question, word: Vector, least: int, most: int | None
    ) -> Zeros:
        """
        Put a question to the augmented code, for the weights from ``least`` to ``most`` or to the
        word's own.
        """
        reduced = word - vector(self._field, [word[j] for j in self._pivots]) * self._echelon
        upper = reduced.hamming_weight()
        last = upper if most is None else most
        if not least:  # the lightest are wanted, and the reduced word is one of the coset
            last = min(last, upper)
        augmented = self._echelon.stack(reduced)
        coordinate = matrix(self._field, self._k + 1, 1, {(self._k, 0): 1}, sparse=False)
        try:
            return self._ask(question, augmented, coordinate, range(least, last + 1))
        except TooLargeError as error:
            lower = 0 if least else error.lower_bound or 0
            add_bounds(error, "d_w", lower, upper, word - reduced)
            raise

    def error_weight(self, word: Vector, executor: Executor | None = None) -> int:
        """Return the least weight in the coset of ``word``."""
        return self._ask_of_coset(partial(zeros.least_size, r=1), word, 0, None).weight

    def errors(
        self, word: Vector, radius: int | None, lightest: bool, executor: Executor | None = None
    ) -> list[Vector]:
        """
        Return all words of the coset of ``word`` within ``radius``, or only the ``lightest`` among
        those.
        """
        radius = None if radius is None else min(radius, self._n)
        least = 0 if lightest or radius is None else radius
        errors: list[Vector] = []
        for rows in self._ask_of_coset(zeros.all_subcodes, word, least, radius).subcodes:
            # The echelon form has one row with T = 1, and the others at infinity.
            first, *directions = (vector(self._field, row[1:]) for row in rows)
            errors += self._affine_space(first, directions, len(errors), radius)
            if directions:
                errors = without_repeats(errors, self._field)
        return without_repeats(errors, self._field)

    def _affine_space(
        self, first: Vector, directions: list[Vector], listed: int, radius: int | None
    ) -> list[Vector]:
        """
        Return ``first`` plus each combination of the directions, unless the list would grow too
        long.
        """
        if not directions:
            return [frozen(first)]
        if not self._field.is_finite():
            raise ValueError(f"infinitely many codewords lie within distance {radius}")
        size = listed + int(self._field.order()) ** len(directions)
        require("listing the codewords", "max_entries", size * self._n)
        choices = product(self._field, repeat=len(directions))
        return [frozen(sum(map(mul, scalars, directions), first)) for scalars in choices]

    def colon_ideal(
        self, word: Vector, augmented: Forms, executor: Executor | None = None
    ) -> SingularIdeal:
        """
        Return ``I_(t+1) : T^t``. It is radical, so it is the intersection of the primes of the
        errors.
        """
        ring = augmented.ring
        forms = linear_forms(ring, augmented.coefficients.matrix_from_columns(self._pivots))
        last = ring.gens()[-1]

        def prime_of(error: Vector) -> Ideal:
            """Return the ideal of the point of one error."""
            pairs = zip(forms, self._pivots, strict=True)
            return ring.ideal([form - error[j] * last for form, j in pairs])

        primes = list(map(prime_of, self.errors(word, None, True)))
        generators = primes[0].gens() if len(primes) == 1 else bases.intersection(ring, primes)
        return SingularIdeal.of(ring, generators, has_linear_primes=True)
