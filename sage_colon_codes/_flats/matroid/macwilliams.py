"""
The weight distribution from light words, by MacWilliams' identities [HP].

The numbers ``A_w`` of the code and ``B_w`` of its dual are linear in the ``n + 1`` unknowns
``A_w``. Divisibility and self-duality give equations for nothing. Each radius within which the
light words of either side are counted gives one more. In a binary code the heavy words can be
counted too: they are the complements of the light words in the coset of the all-one word. The
cheapest equations that leave one solution are taken.
"""

from bisect import bisect_left
from collections.abc import Iterator
from heapq import merge
from itertools import islice, takewhile
from math import inf
from typing import NamedTuple

from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ..._common import costs
from ..._common.runtime import switch
from ..._common.runtime.meter import Meter
from ..._common.runtime.refusals import limit, require
from ..._common.types import Matrix, Vector
from ..search.census import Census
from ..search.enumeration.plan import Forecast
from ..search.proof import is_dual_to_a_conjugate
from ..search.words import LightWords

#: Equations that are independent modulo a prime are independent. Sage is quick modulo this one.
_PRIME = 8388593


class _Source(NamedTuple):
    """
    A set of words that can be counted by weight. The number of weight ``w`` is ``forms[w] * A /
    scale``.
    """

    census: Census
    forms: Matrix
    scale: int


class _Count(NamedTuple):
    """The number of words of one weight in a source, with the steps to count up to that weight."""

    steps: float
    weight: int
    source: int  # its place among the sources


class _Equation(NamedTuple):
    """The linear equation ``form * A = value`` for the weight distribution ``A``."""

    form: Vector
    value: int


def _macwilliams(n: int, q: int) -> Matrix:
    """Return the matrix of Krawtchouk's numbers, which takes ``A`` to ``q^k B``."""
    t = PolynomialRing(ZZ, "t").gen()
    columns = [(1 - t) ** w * (1 + (q - 1) * t) ** (n - w) for w in range(n + 1)]
    return matrix(ZZ, [column.padded_list(n + 1) for column in columns]).transpose()


def _independent(forms: list[Vector]) -> list[int]:
    """Return the places of the forms that do not depend on earlier forms, modulo the prime."""
    return list(matrix(ZZ, forms).change_ring(GF(_PRIME)).transpose().pivots())


def _may_have_enough_equations(words: LightWords, most: float) -> bool:
    """
    Return whether counts of at most these steps each could settle the weight distribution.

    This looks only at the size of the dual, and so comes before the dual and the equations.
    """
    cover = words.structure.cover
    k, n = cover.k, cover.n
    if 2 * k + 1 >= n:  # the dual may then be self-orthogonal, and is no larger than the code
        return True
    bound = words.structure.bound
    is_binary = cover.arith.order == 2
    equations = n + 2 - sum(bound.lower <= weight <= n for weight in bound.weights)
    equations += n // 2 if is_binary else 0  # the dual may be even
    for dimension in (k, n - k):
        forecast = Forecast(cover.arith, dimension, n, monic=True, counts=True)
        radii = bisect_left(range(n + 1), most, key=forecast.estimate)
        equations += 2 * radii if is_binary else radii  # heavy binary words are counted too
    return equations > n


class Identities:
    """
    The linear equations for the weight distribution of a code, which is not 0 and has a dual that
    is not 0.
    """

    def __init__(self, words: LightWords) -> None:
        cover = words.structure.cover
        q = cover.arith.order or 0
        self._n, self._q = cover.n, q
        self._equations: list[_Equation] = []
        self._sources: list[_Source] = []
        one = matrix.identity(ZZ, cover.n + 1)
        transform = _macwilliams(cover.n, q)
        self._add_side(words, one, 1)
        if is_dual_to_a_conjugate(cover.generator):
            self._equations += [_Equation(form, 0) for form in transform - q**cover.k * one]
        else:
            self._add_side(words.dual, transform, q**cover.k)
        self._radii: dict[int, _Count] = {}
        #: The estimated steps of the counts, once they are planned.
        self.steps = inf

    @staticmethod
    def if_cheaper(words: LightWords, plain: float) -> "Identities | None":
        """Return the identities with a plan, if that should beat a way of these ``plain`` steps."""
        policy = costs.counts
        cover = words.structure.cover
        most = limit("max_steps")
        plain /= switch.bias("identities")
        smaller = min(cover.k, cover.n - cover.k)
        if not (cover.arith.bits and policy.is_worth_identities(smaller, cover.n, plain, most)):
            return None
        surely_in_time = policy.SHARE_OF_LIGHT_WORDS * plain / costs.rounds.ERROR_OF_ESTIMATES
        wanted = min(surely_in_time, policy.LIMITS_WORTH_PRICING * most)
        if not _may_have_enough_equations(words, wanted):
            return None
        identities = Identities(words)
        identities._plan(wanted)
        return identities if identities.steps < wanted else None

    def _add_side(self, words: LightWords, forms: Matrix, scale: int) -> None:
        """
        Add the known equations and the countable words of the code or its dual, whose weights are
        ``forms * A / scale``.
        """
        bound = words.structure.bound
        possible = {weight for weight in bound.weights if weight >= bound.lower}
        self._equations.append(_Equation(forms[0], scale))
        self._equations += [
            _Equation(forms[weight], 0)
            for weight in range(1, self._n + 1)
            if weight not in possible
        ]
        self._sources.append(_Source(words.census(), forms, scale * (self._q - 1)))
        if heavy := words.census_of_complements():
            self._sources.append(_Source(heavy, forms[::-1], scale))

    def _counts_of(self, place: int) -> Iterator[_Count]:
        """Yield what one source can tell, by rising weight. No codeword of weight 0 is counted."""
        census = self._sources[place].census
        steps = 0.0
        for weight in range(census.least_weight, self._n + 1):
            steps = max(steps, census.steps(weight))
            yield _Count(steps, weight, place)

    def _plan(self, most: float) -> None:
        """
        Choose a radius for each source, and set ``steps``; unless that needs a count of more than
        ``most`` steps.
        """
        by_price = merge(*map(self._counts_of, range(len(self._sources))))
        affordable = takewhile(lambda count: count.steps < most, by_price)
        forms = [equation.form for equation in self._equations]
        free = len(forms)
        counts = list[_Count]()
        while missing := self._n + 1 - len(chosen := _independent(forms)):
            further = list(islice(affordable, max(missing, len(counts) // 2)))
            if len(further) < missing:
                return
            counts += further
            forms += [self._sources[count.source].forms[count.weight] for count in further]
        needed = (counts[place - free] for place in chosen if place >= free)
        self._radii = {count.source: count for count in needed}  # the last of each
        self.steps = sum(count.steps for count in self._radii.values())

    def solve(self, meter: Meter) -> list[int]:
        """
        Count the light words as planned, and return the weight distribution. The spare equations
        check it.
        """
        require("counting the light words", "max_steps", self.steps)
        meter.expect(self.steps)
        equations = list(self._equations)
        for place, last in self._radii.items():
            census, forms, scale = self._sources[place]
            counts = census.count(last.weight, meter)
            equations += [
                _Equation(forms[weight], scale * counts[weight])
                for weight in range(census.least_weight, last.weight + 1)
            ]
        basis = [equations[place] for place in _independent([form for form, _ in equations])]
        square = matrix(ZZ, [form for form, _ in basis])
        assert square.is_square(), "the equations leave several solutions"
        solution = square.solve_right(vector(ZZ, [value for _, value in basis]))
        assert all(form * solution == value for form, value in equations), "a count is wrong"
        return [int(ZZ(count)) for count in solution]
