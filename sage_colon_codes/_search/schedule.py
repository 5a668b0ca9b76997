"""
The one search for light words, in a code or in a coset: which work to do next.

The plain method goes through levels of information sets, in rounds for rising weights. It takes
turns with the optional ones: the code's structure, its shifts, random information sets, and
clusters or cycles on sparse checks. All report to ``Found`` and ``Proof``, so a poor choice here
costs only time.
"""

from collections import deque
from collections.abc import Generator, Iterator
from contextlib import closing, suppress
from functools import cached_property
from math import inf
from random import Random

import numpy as np

from .._arrays.arithmetic import encode_matrix, encode_word
from .._support import switch
from .._support.limits import COUNTLESS, blame, limit, too_large
from .._support.meter import PIECE, Meter
from .._support.turns import Method, Stepwise, crash_among, take_turns
from .._support.types import Array, Matrix
from ..errors import TooLargeError
from .found import Found, Goal, Subcode
from .information_sets import Cover, InformationSet
from .levels import scan_levels
from .plan import ALL, Plan, Planner, Stage
from .proof import DistanceBound, Proof
from .sparse import Clusters, TannerGraph, shortest_cycles
from .structure import Shift, Structure, find_shift

#: While the end of a search is beyond the limit, a lighter word may still bring it within reach.
#: This share of the limit is what a round may spend on that hope, and a third of it random sets.
_HOPE = 0.01
#: Random information sets get this share of the last round's steps. The lightest word has then
#: most likely been met, so the rounds before the last are skipped.
_LUCK = 0.04
#: For the structure of a code, as for its set-up, a lower limit counts as this one.
_FOR_STRUCTURE = 10**9
_WORTH_ADVICE = 10**12  # the steps of random sets up to which a refusal points to them


class Searched:
    """
    What the searches for the words outside a subcode share. It has the basis ``rows``, and
    perhaps known ``checks``.
    """

    def __init__(self, structure: Structure, rows: Matrix = None, checks: Matrix = None) -> None:
        self.structure, self.cover, self._rows = structure, structure.cover, rows
        self.bounds, self.excluded = [structure.bound], None
        #: A shift that keeps the code and the subcode, once it has been looked for.
        self.shifts: list[Shift] | None = None
        if rows is not None:
            self.excluded = Subcode.of(self.cover.generator, rows, checks)
            self.bounds.append(DistanceBound(self.cover))

    @cached_property
    def graph(self) -> TannerGraph | None:
        return TannerGraph.of(self.structure.origin.checks, self.excluded)

    @cached_property
    def for_cosets(self) -> Planner:
        return Planner(self.cover, monic=False)

    @cached_property
    def for_codewords(self) -> Planner:
        return Planner(self.cover, monic=True)

    def look_for_shift(self) -> Iterator[float]:
        if self.shifts is None:
            shift = yield from find_shift(self.cover[0], self._keeps_subcode)
            self.shifts = [shift] if shift else []
            if shift:
                self.for_codewords = Planner(Cover(self.cover.generator, shift.orbits()), True)

    def _keeps_subcode(self, shift: Shift) -> bool:
        if not self.excluded:
            return True
        words = encode_matrix(shift.arith, self._rows)
        words = np.hstack([words, shift.arith.zeros((len(words), 1))])
        return not self.excluded.lacks(shift(words)).any()


class Search:
    """
    A search in the coset of ``word``, or among the non-zero codewords if that is ``None``.

    With ``spend_all`` it does not give up while its meter has steps left.
    """

    def __init__(
        self, code: Searched, word: Array | None, goal: Goal, radius: int | None, meter: Meter,
        spend_all: bool = False,
    ) -> None:  # fmt: skip
        n = code.cover.n
        self.code, self.word, self.meter, self.spend_all = code, word, meter, spend_all
        self.is_bounded, self.symbol = radius is not None, "d" if word is None else "d_w"
        radius = n if radius is None else min(radius, n)
        self.found = Found(goal, radius, limit("max_entries"), code.excluded)
        self.proof = Proof(self.found, n, code.bounds, word is not None)
        self._residuals: dict[InformationSet, Array] = {}

    @property
    def planner(self) -> Planner:
        return self.code.for_codewords if self.word is None else self.code.for_cosets

    def hope(self) -> float:
        """Return the steps that a round may take while the end is out of reach."""
        return self.meter.left * (0.5 if self.spend_all else _HOPE)

    def bounds(self) -> tuple[int, int]:
        """Return what is proved about the least weight."""
        upper = self.found.weight
        if upper is None:  # Singleton's bound, and its like for a coset
            upper = self.code.cover.n - self.code.cover.k + (self.word is None)
        return min(self.proof.least_weight(), upper), upper

    def run(self) -> Found:
        """Search to the end, or raise ``TooLargeError`` when no method can afford to go on."""
        self._open()
        if not self._is_done():
            luck = _RandomSets(self)
            extra = max(0, _FOR_STRUCTURE - self.meter.allowance)
            own = Meter("examining the code", None, self.meter.left + extra)
            share = 16 if self.code.structure.is_algebraic() else 1  # checks nearly always decode
            with own, closing(_Levels(self, luck)) as levels:
                methods = [levels, luck, Stepwise("structure", own, self._use_structure(), share)]
                if self.word is None:
                    methods.append(Stepwise("shifts", own, self.code.look_for_shift()))
                methods += self._on_sparse_checks(own)
                if not take_turns(methods, self._is_done):
                    refusal = self._too_long(levels.steps_for(self.proof.goal()))
                    blame(refusal, crash_among(methods))
                    raise refusal
        for shift in (self.word is None and self.code.shifts) or ():
            for power in shift.doublings():
                self.found.add_images(power.sources, power, self.meter)
        self.found.rows()
        self._is_done()
        return self.found

    def _on_sparse_checks(self, own: Meter) -> Iterator[Method]:
        graph, only_weight = self.code.graph, self.word is None and self.found.goal is Goal.WEIGHT
        if graph and only_weight and graph.is_graphic:
            yield Stepwise("cycles", self.meter, self._by_cycles(graph), share=8)
        elif graph and self.found.goal is not Goal.WORDS:  # clusters meet only minimal words
            yield _Clusters(self, graph)
            if only_weight:
                yield Stepwise("symmetries", own, graph.look_for_symmetries(), share=2)

    def _by_cycles(self, graph: TannerGraph) -> Iterator[float]:
        yield from shortest_cycles(graph, self.found)
        self.proof.by_cycles()

    def _open(self) -> None:
        """Find a first upper bound, under any limit. For a small code that is the whole search."""
        info, planner = self.code.cover[0], self.planner
        levels, free = planner.opening, Meter(self.meter.title, None, inf)
        if levels:
            switch.ran["opening"] += 1
            scan_levels(info, levels, self._residual(info), self.found, free)
        else:
            levels = range(planner.first.level, planner.first.level + 1)
            deque(self.pieces(info, planner.first, free), 0)
        for level in levels:
            self.proof.note_level(info.inside, level, info.n)
        self.proof.by_levels([info.inside], levels[-1] if levels[-1] < len(info.rows) else info.n)

    def _use_structure(self) -> Iterator[float]:
        structure, word = self.code.structure, self.word
        origin, arith = structure.origin, structure.cover.arith
        if origin.parent and origin.word is not None and word is None:
            # By Corollary 2.3 of [AT], the error is the lightest word of an augmented code.
            structure, word = origin.parent(), encode_word(arith, origin.word, 1)
        near = None if word is None else (yield from structure.near_word(word))
        if near is not None and (self.word is not None or near[:-1].astype(bool).any()):
            if self.word is None:
                near[-1:] = arith.zeros((1,))
            self.found.add(near[None])
            self.proof.by_near_word(near, structure.bound)
        if self.word is None:
            yield from self.code.structure.examine()
            # The given rows are often light, as the shifts of a generator polynomial are.
            generator = structure.cover.generator
            yield 50_000 * generator.nrows()
            row = min(
                map(generator.row, range(generator.nrows())), key=lambda r: r.hamming_weight()
            )
            self.found.add(encode_word(arith, row, 0)[None])

    def _is_done(self) -> bool:
        """A list that is too long is refused, unless a lighter word could still replace it."""
        found = self.found
        if found.overflow and (not found.lightest_only or found.radius <= self.proof.lower):
            advice = "That counts only those found so far."
            raise too_large("listing the words", "max_entries", found.overflow, advice)
        if self.proof.is_complete():
            return True
        self.meter.status = "{1} <= {0} <= {2}".format(self.symbol, *self.bounds())
        return False

    def _too_long(self, steps: float) -> TooLargeError:
        advice = "Both routes grow exponentially, and this is the cheaper one."
        if self.word is None:
            advice += " distance_bounds() never refuses."
        elif not self.is_bounded:
            advice += " A small max_errors or radius bounds the search."
        if self.found.goal is Goal.ANY:
            advice = "Random information sets met no codeword that near. There may still be one."
        elif self.word is not None and self.found.goal is Goal.LIGHTEST:
            weight = self.proof.goal() if self.is_bounded else self.proof.lower
            expected = self.planner.for_random_set(weight, PIECE)[0]
            if expected < min(steps / 2, max(10 * self.meter.left, _WORTH_ADVICE)):
                bounded = "" if self.is_bounded else "max_errors and "
                advice += f" With {bounded}proof=False, colon_decode takes any codeword that near."
        steps = min(self.meter.spent + steps, COUNTLESS)
        return too_large("finishing the search", "max_steps", steps, advice)

    def _residual(self, info: InformationSet) -> Array | None:
        if self.word is not None and info not in self._residuals:
            self._residuals[info] = info.residual(self.word)
        return self._residuals.get(info)

    def pieces(
        self, info: InformationSet, stage: Stage, meter: Meter
    ) -> Generator[None, None, None]:
        """Run a stage, and pause after each of its pieces."""
        switch.ran[stage.way.name] += 1
        found, reach = self.found, min(stage.reach, self.proof.goal())
        here = meter.executor is None or stage.steps < PIECE / 10
        pieces = (
            (function, (*arguments, found if here else found.blank()))
            for function, arguments in stage.way.pieces(
                info, stage.level, self._residual(info), reach
            )
        )
        with closing(meter.results(pieces, here)) as results:
            for result in results:
                if result is not found:
                    found.merge(result)
                yield


class _Levels(Method):
    """The plain method. A run makes a plan or does one piece of a round."""

    optional = False

    def __init__(self, search: Search, luck: Method) -> None:
        super().__init__("levels", search.meter)
        self._search, self._proof, self._luck = search, search.proof, luck
        self._round: Generator[bool, None, None] | None = None
        self._weight, self._due = 0, 0.0  # those of the round, and ``spent`` at its end

    def close(self) -> None:
        if self._round:
            self._round.close()
        self._round = None

    def _stages(self, planner: Planner, weight: int) -> list[Stage]:
        """Return the stages of a plan that are still to do."""
        plan = planner.plans[weight]
        sets = planner.cover.columns(plan.sets)
        return [s for s in plan.stages if self._proof.reach(sets[s.place], s.level) < weight]

    def steps_for(self, weight: int) -> float:
        planner = self._search.planner
        if weight not in planner.plans:
            return planner.estimate(weight)
        return sum(stage.steps for stage in self._stages(planner, weight))

    def price(self) -> float:
        search, left = self._search, self.meter.left
        lower, goal = self._proof.lower, self._proof.goal()
        if self._round and lower <= self._weight:
            return min(max(self._due - self.spent, 0), left)
        self.close()
        self._weight, last = goal, self.steps_for(goal)
        if not search.found.lightest_only:
            return last
        # Go to the last round at once if that costs little more than the next one.
        first = self.steps_for(lower)
        slack = 1e5 + 3 * self.spent + 1.5 * self._luck.spent / _LUCK
        if last <= min(left, 3 * first + slack):
            return last
        if last > left and first > max(search.hope(), 1e5):
            return inf
        # In a long code many weights in a row cost about the same, and each would repeat the last.
        ahead = self._proof.at_most(min(goal, lower + lower // 4))
        leaps = lower > 16 and self.steps_for(ahead) <= min(2 * first, left)
        self._weight = ahead if leaps else lower
        return self.steps_for(self._weight)

    def run(self) -> None:
        planner, weight = self._search.planner, self._weight
        if not self._round and weight not in planner.plans:
            before = len(planner.cover)
            planner.make_plan(weight)
            self.meter.spend(planner.setup * (len(planner.cover) - before))
            return
        if not self._round:
            self._due = self.spent + self.steps_for(weight)
            self.meter.expect(self._due - self.spent, self.meter.status)
            self._round = self._go_through(planner, weight)
        if not next(self._round, False):
            self.close()

    def _go_through(self, planner: Planner, weight: int) -> Generator[bool, None, None]:
        proof, cover, sets = self._proof, planner.cover, planner.plans[weight].sets
        switch.ran["several sets"] += sets > 1
        for stage in self._stages(planner, weight):
            info = cover[stage.place]
            with closing(self._search.pieces(info, stage, self.meter)) as pieces:
                for _ in pieces:
                    if stage.steps > PIECE / 100:  # else a turn would cost more than the piece
                        yield True
            if stage.level == ALL:
                proof.by_all_words()
                return
            proof.note_level(info.inside, stage.level, stage.reach)
            if proof.is_complete() or proof.goal() < weight:
                return  # a lighter word has turned up, so less may do
        proof.by_levels(cover.columns(sets), weight, cover.orbits)
        assert proof.lower > weight, "the plan does not prove its weight"


class _RandomSets(Method):
    """
    Seeded random information sets, which meet light words and prove nothing.

    For codewords they lower the upper bound. In a coset they serve if any word within the radius
    will do, or if the word is so light that the code's distance makes it the only one.
    """

    def __init__(self, search: Search) -> None:
        super().__init__("random sets", search.meter, 8 if search.found.goal is Goal.ANY else 2)
        self._search, self._shuffler, self._runs = search, Random(0), 0
        self._plan, self._weight = Plan(inf, 1, []), 0

    def _aim(self) -> tuple[int, float]:
        """Return the weight to look for, and the steps that are worth spending in all."""
        search, proof, left = self._search, self._search.proof, self.meter.left
        weight, estimate = proof.goal(), search.planner.estimate
        if search.word is None:
            most = 0 if search.is_bounded else _LUCK * estimate(weight)
            if estimate(weight) > left and most:
                most = inf if search.spend_all else min(most, search.hope() / 3)
            return proof.at_most(weight - (search.found.goal is Goal.LIGHTEST)), most
        if search.found.goal is not Goal.ANY:
            weight = min(weight, (search.code.structure.bound.lower - 1) // 2)
            if weight < proof.lower or estimate(weight) < 10**7 * switch.bias(self.name):
                return weight, 0
        expected = search.planner.for_random_set(weight, PIECE)[0]
        if search.found.goal is Goal.ANY:
            return weight, inf if expected <= 100 * left else search.hope()
        return weight, min(
            10 * expected, estimate(weight), inf if expected < left else search.hope()
        )

    def price(self) -> float:
        (weight, most), planner = self._aim(), self._search.planner
        most, lower = most / max(switch.bias(self.name), 0.001), self._search.proof.lower
        if weight < lower or most < self.spent + 10**6:
            return inf
        # The word of a coset may be far lighter than it need be, and a cheap set often does.
        lighter = self._search.word is not None and self._runs % 4 == 3
        self._weight = lower + self._runs // 4 % (weight - lower + 1) if lighter else weight
        size = min(most, PIECE, 4 * 10**6 + self.spent / 2) + 2 * planner.setup
        self._plan = planner.for_random_set(self._weight, size)[1]
        if lighter and self._plan.steps == inf:
            self._weight, self._plan = weight, planner.for_random_set(weight, size)[1]
        return self._plan.steps if self.spent + self._plan.steps <= most else inf

    def run(self) -> None:
        search, meter, stages = self._search, self.meter, self._plan.stages
        self._runs += 1
        meter.spend(self._plan.steps - sum(stage.steps for stage in stages))
        info = search.code.cover.random(self._shuffler)
        residual = None if search.word is None else info.residual(search.word)
        # The rows of a sparse code can make a set far dearer than planned. Another will do.
        with suppress(TooLargeError), meter.within(4 * self._plan.steps):
            for _, level, _, _, way in stages:
                switch.ran[way.name] += 1
                for function, arguments in way.pieces(info, level, residual, self._weight):
                    function(*arguments, search.found, meter)
        info.tables.clear()


class _Clusters(Method):
    """Clusters on the sparse checks, in rounds for rising weights. Each tells the next's cost."""

    def __init__(self, search: Search, graph: TannerGraph) -> None:
        super().__init__("clusters", search.meter)
        self._search, self._graph = search, graph
        self._growth: Clusters | None = None
        self._round: Iterator[bool] | None = None
        self._weight, self._start, self._due, self._first_columns = 0, 0.0, 0.0, 1
        self._past: list[
            tuple[int, float]
        ] = []  # the rounds' weights, and steps for a first column

    def _orbits(self) -> Array | None:
        """With symmetries only one image of a word is met, which is enough for its weight."""
        search = self._search
        return (
            self._graph.orbits if search.word is None and search.found.goal is Goal.WEIGHT else None
        )

    def _firsts(self) -> int:
        return int(self._graph.first_columns(self._orbits())[1].sum())

    def steps_for(self, weight: int) -> float:
        if not self._past:
            return self._graph.setup
        (a, before), (b, steps) = (self._past * 2)[-2:]
        rate = min(max((steps / before) ** (1 / max(b - a, 1)), 1.5), 100)
        return float(self._firsts() * steps * rate ** min(weight - b, 100))

    def price(self) -> float:
        search, proof, left = self._search, self._search.proof, self.meter.left
        if self._round and proof.lower <= self._weight:
            return min(max(self._due - self.spent, 0), left)
        self._round, self._weight = None, proof.lower
        steps, last = self.steps_for(self._weight), self.steps_for(proof.goal())
        # All the other methods only help the levels, so the better of the two gets most steps.
        ahead = proof.at_most(min(proof.goal(), self._weight + 4))
        self.share = 64 if self.steps_for(ahead) < search.planner.estimate(ahead) else 1 / 4
        return steps if last <= left or steps <= 5 * search.hope() else inf

    def run(self) -> None:
        search, graph = self._search, self._graph
        if self._growth is None:
            self.meter.spend(graph.setup)
        if not self._round:
            if self._growth is None or self._growth.orbits is not self._orbits():
                self._growth = Clusters(graph, search.word, self._orbits())
            self._first_columns = self._firsts()
            self._start, self._due = self.spent, self.spent + self.steps_for(self._weight)
            self.meter.expect(self._due - self.spent, self.meter.status)
            self._round = self._growth.grow(self._weight, search.found, self.meter)
        before = self.meter.spent
        if not next(self._round, False):
            search.proof.by_clusters(self._weight)
            steps = self.spent + self.meter.spent - before - self._start
            self._past.append((self._weight, max(steps, 10**5) / self._first_columns))
            self._round = None
