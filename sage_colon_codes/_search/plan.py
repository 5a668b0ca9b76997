"""
The cheapest stages that are sure to meet every word up to a given weight, by estimates.

A plan spreads levels over information sets until ``Proof.by_levels`` will be satisfied. It proves
nothing by itself.
"""

from math import inf
from typing import NamedTuple

from .._support import switch
from .combinations import Shape, chance_of_split
from .information_sets import Cover
from .levels import SOLVING, TRANSFORM, TRYING, Way
from .matching import HALVES, MATCHING, stern
from .proof import most_weight

ALL = -1  # in place of a level
_MOST_SETS = 24
_MOST_LEVEL = 12  # on a random set
_WORTH_MATCHING = 10**6  # words in a level
_OWN_PART = 0.15  # of the cost of an information set, which serves many words
_TO_START = 400_000  # steps for the tables of a new set


class Stage(NamedTuple):
    """All words of weight ``level`` on one information set and at most ``reach`` in all."""

    place: int  # of the information set in the cover
    level: int
    reach: int
    steps: float
    way: Way


class Plan(NamedTuple):
    steps: float
    sets: int  # how many take part, with a stage or without
    stages: list[Stage]


class Planner:
    """Plans for the words of a coset or, if ``monic``, for codewords up to a factor."""

    def __init__(self, cover: Cover, monic: bool) -> None:
        self.cover, self._monic = cover, monic
        k, n, arith = cover.k, cover.n, cover.arith
        self._shape = Shape(k, n - k, arith)
        #: The steps to build an information set.
        self.setup = 150_000 + k * n * (arith.in_sage[0] + k * arith.in_sage[1])
        whole = Stage(0, ALL, n, TRANSFORM.steps(self._shape, ALL, monic, 0), TRANSFORM)
        self._whole = Plan(whole.steps, 1, [whole])
        self._estimates: dict[int, Plan] = {}
        self._for_random_sets: dict[tuple[int, int], tuple[float, Plan]] = {}
        #: The plans that have been made on the real sets, by weight.
        self.plans: dict[int, Plan] = {}
        #: A search starts with these levels of the first set or, if there are none, ``first``.
        self.opening = self._shape.opening(monic)
        self.first = self._stage(int(monic), n)

    def estimate(self, weight: int) -> float:
        """Return the steps for this weight if the sets cover evenly, without building any."""
        if weight not in self._estimates:
            self._estimates[weight] = self._or_whole(self._on_sets(weight, for_real=False))
        return self._estimates[weight].steps

    def make_plan(self, weight: int) -> None:
        self.estimate(weight)
        plan = self._estimates[weight]
        if plan is not self._whole:
            plan = self._or_whole(self._on_sets(weight, for_real=True))
        self.plans[weight] = plan

    def _or_whole(self, plan: Plan) -> Plan:
        return self._whole if self._whole.steps * switch.bias("transform") < plan.steps else plan

    def _stage(self, level: int, weight: int) -> Stage:
        """Return the cheapest way through one level of the first information set."""

        def by(way: Way, reach: int) -> Stage:
            steps = way.steps(self._shape, level, self._monic, reach - level)
            return Stage(0, level, reach, steps, way)

        def cost(stage: Stage) -> float:
            return stage.steps * switch.bias(stage.way.name)

        best, n = by(SOLVING, weight), self.cover.n
        # The others are hopeless, and slow even to estimate, once values outnumber steps.
        if self._shape.values ** (level // 2) <= 3 * cost(best):
            if self._shape.count(level) >= _WORTH_MATCHING * switch.bias("matching"):
                best = min(best, by(MATCHING, weight), key=cost)
            # Trying costs about the same for every weight, so it need never be repeated.
            if cost(trying := by(TRYING, weight)) <= 1.15 * cost(best):
                return trying._replace(reach=n)
        return fully if cost(fully := by(SOLVING, n)) <= 2 * cost(best) else best

    def for_random_set(self, weight: int, most_steps: float) -> tuple[float, Plan]:
        """
        Return the steps in which random information sets will meet a given word of this weight.

        Second comes the plan for each set: its first levels, as Lee and Brickell take them [LB], or
        Stern's part of a higher one. Its steps include those to build the set, and keep to a bound.
        """
        if (key := (weight, int(most_steps).bit_length())) in self._for_random_sets:
            return self._for_random_sets[key]
        k, n, start = self.cover.k, self.cover.n, self.setup + _TO_START
        steps, chance, stages, offers = start, 0.0, [], [(inf, inf, Plan(inf, 1, []))]
        for level in range(max(self._monic, weight - n + k), min(k, weight, _MOST_LEVEL) + 1):
            share = chance_of_split(n, k, weight, level)
            if steps <= most_steps:
                stages.append(self._stage(level, weight))
                steps, chance = steps + stages[-1].steps, chance + share
                if steps <= most_steps and chance:
                    offers.append((steps / chance, steps / chance, Plan(steps, 1, stages[:])))
            if level and level % 2 == 0:
                own, luck, _, _ = stern(self._shape, level, self._monic, weight - level)
                if start + own <= most_steps and share * luck:
                    expected = (start + own) / (share * luck)
                    plan = Plan(start + own, 1, [Stage(0, level, weight, own, HALVES)])
                    offers.append((expected * switch.bias("halves"), expected, plan))
        self._for_random_sets[key] = min(offers, key=lambda offer: offer[0])[1:]
        return self._for_random_sets[key]

    def _on_sets(self, weight: int, for_real: bool) -> Plan:
        k, n, orbits = self.cover.k, self.cover.n, self.cover.orbits
        levels: list[Stage] = []
        totals = [0.0] * (1 + self._monic)  # totals[l] is the cost of the levels below l
        for level in range(self._monic, min(k, weight) + 1):
            if totals[-1] < inf:
                levels.append(self._stage(level, weight))
            totals.append(totals[-1] + levels[-1].steps)

        def spread(sets: int, covered: int) -> tuple[float, float, list[int]]:
            """Return the biased and the true cost, and how many levels each set needs."""
            depths = [(covered + sets - j) // sets for j in range(sets)]
            steps = (sets - 1) * _OWN_PART * self.setup
            steps += sum(totals[depth] for depth in depths) if depths[0] < len(totals) else inf
            return steps * switch.bias("several sets") if sets > 1 else steps, steps, depths

        best, hopes = spread(1, min(k, weight)), []
        most = min(_MOST_SETS, 2 + 10**8 // (k * (n - k) + 1))  # they must fit in memory
        for sets in range(2 if orbits is None else 1, most + 1):
            if (sets - 1) * _OWN_PART * self.setup * switch.bias("several sets") >= best[0]:
                break
            times, extra = divmod(sets * k, n)
            even = times * weight + min(weight, extra) if orbits is None else sets * k * weight // n
            hopes.append(spread(sets, even))
        for hope in sorted(hopes):
            if hope[0] < best[0] and for_real:
                sets = len(hope[2])
                hope = spread(sets, most_weight(self.cover.columns(sets), n, weight, orbits))
            best = min(best, hope)
        depths = list(enumerate(best[2])) if for_real else []
        stages = [s._replace(place=j) for s in levels for j, depth in depths if s.level < depth]
        return Plan(best[1], len(depths), stages)
