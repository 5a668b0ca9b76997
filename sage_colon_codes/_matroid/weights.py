"""
Generalized weights, by climbing through the light subcodes.

By Wei's duality [Wei], each size from 1 to ``n`` is either a weight ``d_r`` of the code or
``n + 1 - d_r`` of the dual. So the light subcodes of the dual settle the last weights.
"""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import cache, cached_property

from .._arrays.arithmetic import encode_matrix
from .._arrays.bits import sizes, unpack
from .._forms.forms import Forms
from .._search.structure import Origin, Structure
from .._search.words import LightWords
from .._support.limits import COUNTLESS, blame, limit, require, too_large
from .._support.meter import Meter
from .._support.turns import Method, crash_among, take_turns
from .._support.types import Array, Matrix
from .lattice import excess_ranks, unions

#: Given supports and ``r``, keeps those that hold a subcode of dimension ``r`` of the kind wanted.
Sieve = Callable[[Array, int, Meter], Array]
_CHEAP = 5 * 10**6  # steps for a size, below which twice as many sizes are taken next


class Ascent:
    """The first weights of one code: all that are at most ``size``."""

    def __init__(
        self,
        words: Callable[[], LightWords],
        k: int,
        n: int,
        q: int | None,
        sieve: Sieve | None = None,
    ) -> None:
        self.words, self._k, self._n, self._q, self._sieve = cache(words), k, n, q, sieve
        self.weights: list[int] = []
        self.size, self._stride = 0, 1

    def step(self, wanted: int, meter: Meter) -> None:
        """Settle the next sizes or, on the way to the first weight, as many as are ``wanted``."""
        singleton, before = self._n - self._k + len(self.weights) + 1, meter.spent
        size = min(self.size + self._stride, singleton - 1)
        if self.size == size:
            weight: int | None = singleton
        elif self.weights:
            weight = self._next_weight(size, meter)
        else:
            meter.spend(10**6 + 100 * self._k * self._n)
            size = max(size, wanted)
            weight = self.words().distance_within(size, meter)
        cheap = not weight and meter.spent - before < _CHEAP and size > 32 * self._stride
        self._stride = 2 * self._stride if cheap else max(1, self._stride // 2)
        self.weights, self.size = [*self.weights, *filter(None, [weight])], weight or size

    def _next_weight(self, size: int, meter: Meter) -> int | None:
        """Return it if it is at most ``size``, by the lightest chain of subcodes below it."""
        q, weights = self._q, self.weights
        # Over GF(q) a subcode has a hyperplane of at most the average support, and a
        # word outside that hyperplane of at most the average weight.
        bounds = [size]
        for i in range(len(weights) + 1, 1, -1):
            bounds.insert(0, bounds[0] * (q**i - q) // (q**i - 1) if q else bounds[0] - 1)
        if any(bound < weight for bound, weight in zip(bounds, weights, strict=False)):
            return None
        savings = [max(i, -(-weight // q) if q else 0) for i, weight in enumerate(weights, 1)]
        radii = [bound - saved for bound, saved in zip(bounds, [0, *savings], strict=True)]
        meter.spend(200_000 * len(bounds))
        words = self.words().supports(max(radii), meter)
        lengths = sizes(words).astype(int)
        level = words[:, lengths <= bounds[0]]
        for r, (bound, radius) in enumerate(zip(bounds[1:], radii[1:], strict=True), 2):
            level = unions(level, words[:, lengths <= radius], bound, meter)
            level = self._sieve(level, r, meter) if self._sieve else level
        return int(sizes(level).min()) if level.shape[1] else None


class _Climbing(Method):
    def __init__(self, ascent: Ascent, wanted: int, meter: Meter) -> None:
        super().__init__("ascent", meter)
        self._ascent, self._wanted = ascent, wanted

    def price(self) -> float:
        return 0

    def run(self) -> None:
        self._ascent.step(self._wanted, self.meter)


class Hierarchy:
    """What both ascents have settled. ``zeros`` is the number of zero columns."""

    def __init__(self, words: LightWords, k: int, n: int, zeros: int) -> None:
        cover = words.structure.cover

        def dual() -> LightWords:
            return LightWords(Structure(cover.generator.right_kernel_matrix(), Origin()))

        self._k, self._n, q = k, n, cover.arith.order
        self._own, self._dual = Ascent(lambda: words, k, n, q), Ascent(dual, n - k, n, q)
        self._dual.weights, self._dual.size = list(range(1, zeros + 1)), zeros + 1

    def _known(self) -> tuple[list[int], range, list[int]]:
        """Return the first weights, the sizes that are not settled, and the last weights."""
        n, first, theirs = self._n, self._own.weights, set(self._dual.weights)
        gap = range(self._own.size + 1, max(self._own.size, n - self._dual.size) + 1)
        last = [size for size in range(gap.stop, n + 1) if n + 1 - size not in theirs]
        missing = self._k - len(first) - len(last)
        if missing in (0, len(gap)):
            return [*first, *gap[:missing], *last], range(n + 1, n + 1), []
        return first, gap, last

    def _advance(self, done: Callable[[], bool], own: int, dual: int, meter: Meter) -> None:
        """Let the ascents take turns. Each goes at once to a first weight up to the size given."""
        methods = [_Climbing(self._own, own, meter), _Climbing(self._dual, dual, meter)]
        if not take_turns(methods, done):  # the bounds in a failure may be those of the dual
            option = getattr(methods[0].failure, "option", "max_steps")
            steps = max(meter.spent, *(getattr(m.failure, "estimate", 0) for m in methods))
            refusal = too_large("finding the light subcodes", option, steps)
            blame(refusal, crash_among(methods))
            raise refusal

    def _require_hope(self, own: int, dual: int) -> None:
        """Refuse at once if neither ascent can get to its size: that takes words of half of it."""
        if (steps := self._own.words().steps_for(own // 2)) > limit("max_steps"):
            steps = min(steps, self._dual.words().steps_for(dual // 2))
            require("finding the light subcodes", "max_steps", min(steps, COUNTLESS))

    def whole(self, meter: Meter) -> list[int]:
        self._require_hope(self._n - self._k, self._k)
        self._advance(lambda: not self._known()[1], self._n, self._n, meter)
        return self._known()[0]

    def weight(self, r: int, meter: Meter) -> int:
        def done() -> bool:
            first, _, last = self._known()
            return r <= len(first) or self._k - r < len(last)

        self._advance(done, self._n, self._k - r + 1, meter)
        first, _, last = self._known()
        return first[r - 1] if r <= len(first) else last[r - 1 - self._k]

    def count(self, size: int, meter: Meter) -> int:
        """Return how many weights are at most ``size``."""

        def done() -> bool:
            gap = self._known()[1]
            return size < gap.start or size >= gap.stop - 1

        if not done() and self._own.weights:
            self._require_hope(min(size, self._n - self._k), min(self._n - size, self._k))
        self._advance(done, size, self._n - size, meter)
        first, gap, last = self._known()
        if size < gap.start:
            return sum(weight <= size for weight in first)
        return self._k - sum(weight > size for weight in last)


class RelativeWeights:
    """The weights relative to the subcode whose basis is ``rows``. ``words`` are those outside."""

    def __init__(self, forms: Forms, words: LightWords, rows: Matrix) -> None:
        self._forms, self._rows = forms, rows
        self._ascent = Ascent(lambda: words, forms.k, forms.n, forms.arith.order, self._sieve)

    def _nested(self, first: Matrix, second: Matrix) -> Array:
        """Return a basis of the second span that begins with that of the first."""
        both = first.stack(second)
        return encode_matrix(self._forms.arith, both.matrix_from_rows(both.pivot_rows()))

    @cached_property
    def _generators(self) -> Array:
        return self._nested(self._rows, self._forms.basis)

    @cached_property
    def _checks(self) -> Array:
        return self._nested(
            *(rows.right_kernel_matrix() for rows in (self._forms.basis, self._rows))
        )

    def _sieve(self, supports: Array, r: int, meter: Meter) -> Array:
        """The words inside a support are a kernel of its checks, and of the other columns."""
        arith, k, n, rank = self._forms.arith, self._forms.k, self._forms.n, self._rows.nrows()
        flags = unpack(supports, n)
        if k <= flags.sum(axis=1).max(initial=0):
            dimensions = k - rank - excess_ranks(arith, self._generators, rank, ~flags, meter)
        else:
            dimensions = excess_ranks(arith, self._checks, n - k, flags, meter)
        return supports[:, dimensions >= r]

    def first(self, count: int, executor: Executor | None) -> list[int]:
        k, n, ascent = self._forms.k, self._forms.n, self._ascent
        if ascent.words().structure.is_mds:
            return [n - k + r for r in range(1, count + 1)]
        with ascent.words().meter("finding the light subcodes", executor) as meter:
            while len(ascent.weights) < count:
                ascent.step(n, meter)
        return ascent.weights[:count]
