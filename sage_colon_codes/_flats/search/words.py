"""The questions that the search answers, asked and answered with Sage's vectors."""

from concurrent.futures import Executor
from contextlib import suppress
from functools import cached_property
from math import comb
from typing import cast

import numpy as np
from sage.modules.free_module import VectorSpace

from ..._common import costs
from ..._common.arrays.arithmetic import encode_matrix, encode_word
from ..._common.arrays.bits import blocks, pack, sizes, within
from ..._common.forms.linear import row_basis, without_collection
from ..._common.inputs.keys import without_repeats
from ..._common.inputs.matrices import frozen
from ..._common.runtime.meter import Meter
from ..._common.runtime.refusals import add_bounds, limit, too_large
from ..._common.types import Array, Matrix, Module, Vector
from ...errors import TooLargeError
from . import schedule
from .census import Census
from .enumeration.plan import Forecast
from .found import Found, Goal
from .search import Search, SearchContext
from .structure import Origin, Structure


class LightWords:
    """The light words of a code and of its cosets, or the codewords outside a subcode."""

    def __init__(self, context: SearchContext) -> None:
        self.structure = structure = context.structure
        self._context = context
        self._generator = structure.cover.generator
        self._arith = structure.cover.arith
        self._k, self._n = self._generator.dimensions()
        self._space = VectorSpace(self._generator.base_ring(), self._n)
        self._bound = self._context.bounds[-1]
        self._supports = pack(np.zeros((0, self._n), bool))
        self._supports_radius = 0  # within which those are all

    def meter(self, title: str, executor: Executor | None, allowance: float | None = None) -> Meter:
        """Return a meter that has the executor if this field can use it."""
        return Meter(title, self._arith.safe(executor), allowance)

    @cached_property
    def dual(self) -> "LightWords":
        """The light words of the dual code, which must not be 0."""
        return self._of(self.structure.cover.check_matrix())

    @staticmethod
    def _of(generator: Matrix) -> "LightWords":
        """Return the light words of a code of which only this matrix is known."""
        return LightWords(SearchContext(Structure(generator, Origin())))

    def summands(self) -> list[tuple["LightWords", int]]:
        """Return the light words of each distinct direct summand, with its number of copies."""
        return [(LightWords(own), len(summand.columns)) for summand, own in self._context.summands]

    def residual(self, support: Array) -> "LightWords":
        """Return the light words of the residual code: the code without the flagged columns."""
        others = np.flatnonzero(~support).tolist()
        return self._of(row_basis(self._generator.matrix_from_columns(others)))

    def lightest_support(self) -> Array | None:
        """Return the flags of the support of the lightest codeword found so far, if any."""
        lightest = self._context.lightest
        return None if lightest is None else lightest[:-1].astype(bool)

    def census(self) -> Census:
        """Return a counter of the light codewords by weight, up to a factor."""
        return Census(self._context)

    def census_of_complements(self) -> Census | None:
        """
        Return a counter of the heavy words of a binary code, or ``None`` if they mirror the light
        words.
        """
        ones = self._arith.ones(self._n + 1)
        if self._arith.order != 2 or not self._context.cover[0].residual(ones)[:-1].any():
            return None
        return Census(self._context, ones)

    def _known_distance(self) -> int | None:
        """Return the minimum distance, if a codeword meets the bound."""
        lower = self._bound.lower
        is_met = (
            self._context.lightest is not None
            and self._context.lightest.astype(bool).sum() == lower
        )
        return lower if is_met else None

    def minimum_distance(self, executor: Executor | None = None) -> int:
        """Return the least weight of a wanted codeword."""
        with self.meter("minimum weight", executor) as meter:
            return cast(int, self.distance_within(self._n, meter))

    def distance_within(self, radius: int, meter: Meter) -> int | None:
        """Return the minimum distance, if it is at most ``radius``."""
        if self.structure.is_mds:  # its lightest words span it, so no subcode has them all
            distance = self.structure.bound.lower
            return distance if distance <= radius else None
        if self._known_distance() is None and self._bound.lower <= radius:
            is_a_bound = radius <= self._n - self._k  # beyond that, Singleton's is better
            self._search(None, Goal.WEIGHT, radius if is_a_bound else None, meter)
        return self._known_distance() if self._bound.lower <= radius else None

    def support_within(self, radius: int, meter: Meter) -> Array | None:
        """Return the flags of the support of the first codeword met within ``radius``, if any."""
        if radius < self._bound.lower:
            return None
        word = self._search(None, Goal.ANY, radius, meter).best
        return None if word is None else word[:-1].astype(bool)

    def steps_for(self, radius: int) -> float:
        """Estimate the steps to list the words within this radius."""
        return self._context.for_codewords.estimate(radius)

    def steps_for_dual(self, radius: int) -> float:
        """Estimate the steps to list the dual's words within this radius, without building it."""
        return Forecast(self._arith, self._n - self._k, self._n, monic=True).estimate(radius)

    def distance_bounds(
        self, steps: float, executor: Executor | None = None
    ) -> tuple[int, int, Vector]:
        """Search for about these steps. Return the bounds so far, and a word of the upper one."""
        with suppress(TooLargeError), self.meter("minimum weight", executor, steps) as meter:
            self._search(None, Goal.WEIGHT, None, meter, spend_all=True)
        assert self._context.lightest is not None
        word = self._codeword(self._context.lightest, None)
        return self._bound.lower, word.hamming_weight(), word

    def points(self, executor: Executor | None = None) -> list[Vector]:
        """Return the messages of the lightest codewords, with last non-zero entry 1."""
        if self.structure.is_mds and not self._context.excluded:
            self._require_room_for_mds_points()
        with self.meter("minimum weight", executor) as meter:
            words = self._search(None, Goal.LIGHTEST, self._known_distance(), meter).rows()
        assert words is not None
        arith = self._arith
        inside = self._context.cover[0].inside
        inverse = self._generator.matrix_from_columns(inside.tolist()).inverse()
        messages = arith.product(words[:, inside], encode_matrix(arith, inverse))
        last = self._k - 1 - messages[:, ::-1].astype(bool).argmax(axis=1)
        scales = messages[np.arange(len(messages)), last]
        if arith.bits:  # Sage sorts vectors slowly unless they are nearly in order
            order = arith.multiply(messages[:, 0], arith.inverses(scales)).argsort()
            messages = messages[order]
            scales = scales[order]
        return self._vectors(VectorSpace(arith.field, self._k), messages, scales)

    def _require_room_for_mds_points(self) -> None:
        """Refuse at once to list too many points: each ``k - 1`` columns vanish at one."""
        d = self.minimum_distance()
        count = comb(self._n, self._k - 1)
        if count * self._n > limit("max_entries"):
            advice = f"The degree of product_ideal({d + 1}) counts the points without a list."
            error = too_large(f"listing {count} points", "max_entries", count * self._n, advice)
            add_bounds(error, "d", d, d, self._generator.echelon_form()[0])
            raise error

    def error_weight(self, word: Vector, executor: Executor | None = None) -> int:
        """Return the least weight in the coset of ``word``."""
        with self.meter("decoding", executor) as meter:
            return cast(int, self._search(word, Goal.WEIGHT, None, meter).weight)

    def errors(
        self, word: Vector, radius: int | None, lightest: bool, executor: Executor | None = None
    ) -> list[Vector]:
        """
        Return all words of the coset of ``word`` within ``radius``, or only the ``lightest`` among
        those.
        """
        goal = Goal.LIGHTEST if lightest else Goal.WORDS
        with self.meter("decoding", executor) as meter:
            words = self._search(word, goal, radius, meter).rows()
        if words is None:
            return []
        errors = self._vectors(self._space, words[:, :-1], words[:, -1])
        return errors if lightest else without_repeats(errors, self._arith.field)

    def some_error(self, word: Vector, radius: int, executor: Executor | None) -> list[Vector]:
        """Return the first word of the coset within ``radius`` that is met, if there is one."""
        with self.meter("decoding", executor) as meter:
            best = self._search(word, Goal.ANY, radius, meter).best
        return [] if best is None else self._vectors(self._space, best[None, :-1], best[-1:])

    def supports(self, radius: int, meter: Meter) -> Array:
        """
        Return packed supports of codewords within ``radius``, which include all minimal supports.
        """
        known = self._supports
        if radius > max(self._supports_radius, self._bound.lower - 1):
            masks = self._search(None, Goal.SUPPORTS, radius, meter).rows()
            known = known if masks is None else masks.T.copy()
            if known.size <= costs.levels.KEPT_SUPPORTS:
                self._supports, self._supports_radius = known, radius
        return known[:, within(sizes(known), radius)]

    def _search(
        self, word: Vector, goal: Goal, radius: int | None, meter: Meter, spend_all: bool = False
    ) -> Found:
        """Return the proved answer of a search. A refusal tells the bounds and the best word."""
        encoded = None if word is None else encode_word(self._arith, word, 1)
        search = Search(self._context, encoded, goal, radius, meter, spend_all)
        try:
            schedule.finish(search)
            return search.found if spend_all else search.proof.answer()
        except TooLargeError as error:
            best = search.found.best
            best = None if best is None else self._codeword(best, word)
            add_bounds(error, search.symbol, *search.bounds(), best)
            raise

    def _codeword(self, found: Array, word: Vector) -> Vector:
        """Return a codeword that was found, or the one at this error from ``word``."""
        scale = found[-1:] if word is not None else found[found.astype(bool)][:1]
        result = self._vectors(self._space, found[None, :-1], scale)[0]
        return result if word is None else frozen(word - result)

    def _vectors(self, space: Module, rows: Array, denominators: Array) -> list[Vector]:
        """Return the rows, divided by their denominators, as immutable vectors."""
        vectors = []
        if self._arith.order == 2:  # Sage's constructor is slow there, but assignment is not
            one = self._arith.field.one()
            for row in rows:
                vectors.append(space.zero_vector())
                for j in row.nonzero()[0].tolist():
                    vectors[-1][j] = one
        else:
            with without_collection():
                for block in blocks(len(rows), 1, costs.work.VECTOR_BLOCK):
                    decoded = self._arith.decode(rows[block], denominators[block])
                    vectors += [space.element_class(space, row, False, False) for row in decoded]
        return list(map(frozen, vectors))
