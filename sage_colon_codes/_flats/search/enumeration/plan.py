"""
The cheapest stages that are sure to meet every word up to a given weight, by estimates.

A plan spreads levels over information sets until ``Proof.by_levels`` will be satisfied. It proves
nothing by itself.
"""

from math import inf
from typing import NamedTuple

from ...._common import costs
from ...._common.arrays.arithmetic import Arithmetic
from ...._common.arrays.transform import shape_of
from ...._common.counting import chance_of_split
from ...._common.runtime import switch
from ...._common.types import Array
from ..algebraic.shifts import Shift
from ..found import Goal
from ..information_sets import Cover
from ..proof import Coverage, most_weight
from .levels import ENUMERATION, LINEAR_SOLVING, TRANSFORM, Way
from .matching import MATCHING, MEET_IN_THE_MIDDLE

ALL_LEVELS = -1  # in place of a level


class Stage(NamedTuple):
    """All words of weight ``level`` on one information set and at most ``reach`` in all."""

    place: int  # of the information set in the cover
    level: int
    reach: int
    steps: float
    way: Way

    def cost(self) -> float:
        """Return the steps of this stage, times any bias that a test has given its way."""
        return self.steps * switch.bias(self.way.name)


class Plan(NamedTuple):
    """The stages of one round, on the first few sets of a cover."""

    steps: float
    sets: int  # how many take part, with a stage or without
    stages: list[Stage]


class IsdPlan(NamedTuple):
    """
    The ``plan`` that ISD runs on each random information set, and the steps ``expected`` to meet a
    given word.
    """

    expected: float
    plan: Plan


class _Spread(NamedTuple):
    """
    A choice of how many levels to run on each of some information sets. The cheapest choice sorts
    first.
    """

    cost: float  # by which it is chosen
    steps: float
    depths: list[int]  # each set takes the levels below its depth


class Forecast:
    """
    The estimated cost of meeting the light words of any ``[n, k]`` code. It needs no matrix.

    The words are those of a coset or, if ``monic``, codewords up to a factor. If a group with
    these ``orbits`` keeps the code, one image of each word is enough. A forecast that ``counts``
    takes only ways that meet each word once.
    """

    def __init__(
        self,
        arith: Arithmetic,
        k: int,
        n: int,
        monic: bool,
        orbits: Array | None = None,
        counts: bool = False,
    ) -> None:
        self._k, self._n = k, n
        self._monic = monic
        self._orbits = orbits
        self._counts = counts
        self._shape = shape_of(arith, k, n)
        #: The steps to build an information set.
        self.setup = costs.rounds.steps_per_set(arith.prices, k, n)
        steps = self._steps_of(TRANSFORM, ALL_LEVELS, 0)
        self._whole = Plan(steps, 1, [Stage(0, ALL_LEVELS, n, steps, TRANSFORM)])
        self._estimates: dict[int, Plan] = {}
        self._isd_plans: dict[tuple[int, int], IsdPlan] = {}

    def _steps_of(self, way: Way, level: int, spare: int) -> float:
        """
        Estimate the steps of a way through a level. They are infinite if the way cannot serve.
        """
        if self._counts and way.coverage(Goal.COUNT) is not Coverage.EACH_WORD_ONCE:
            return inf
        return way.steps(self._shape, level, self._monic, spare)

    def estimate(self, weight: int) -> float:
        """Return the steps for this weight if the sets cover evenly, without building any."""
        if weight not in self._estimates:
            self._estimates[weight] = self._or_whole(self._on_sets(weight, None))
        return self._estimates[weight].steps

    def _or_whole(self, plan: Plan) -> Plan:
        """Return the plan, unless it is quicker to weigh all words."""
        return self._whole if self._whole.stages[0].cost() < plan.steps else plan

    def _stage(self, level: int, weight: int) -> Stage:
        """Return the cheapest way through one level of the first information set."""

        def by(way: Way, reach: int) -> Stage:
            """
            Return the stage that takes this way through the level, for words up to this weight.
            """
            return Stage(0, level, reach, self._steps_of(way, level, reach - level), way)

        policy, n = costs.rounds, self._n
        best = by(LINEAR_SOLVING, weight)
        if self._shape.values ** (level // 2) <= policy.VALUES_PER_STEP * best.cost():
            if self._shape.count(level) >= policy.WORTH_MATCHING * switch.bias("matching"):
                best = min(best, by(MATCHING, weight), key=Stage.cost)
            enumeration = by(ENUMERATION, weight)
            if enumeration.steps < inf and enumeration.cost() <= best.cost():
                return enumeration._replace(reach=n)  # it meets the heavier words at no cost
        for_all_weights = by(LINEAR_SOLVING, n)
        if for_all_weights.cost() <= policy.PREMIUM_FOR_ALL_WEIGHTS * best.cost():
            return for_all_weights
        return best

    def _on_sets(self, weight: int, cover: Cover | None) -> Plan:
        """Return the cheapest plan by levels. Without a ``cover``, only its steps count."""
        levels: list[Stage] = []
        totals = [0.0] * (1 + self._monic)  # totals[l] is the cost of the levels below l
        for level in range(self._monic, min(self._k, weight) + 1):
            if totals[-1] < inf:
                levels.append(self._stage(level, weight))
            totals.append(totals[-1] + levels[-1].steps)
        best = self._best_spread(totals, weight, cover)
        if cover is None:
            return Plan(best.steps, 0, [])
        stages = [
            stage._replace(place=place)
            for stage in levels
            for place, depth in enumerate(best.depths)
            if stage.level < depth
        ]
        return Plan(best.steps, len(best.depths), stages)

    def _spread(self, totals: list[float], sets: int, covered: int) -> _Spread:
        """
        Return nearly equal depths for these sets, whose sum exceeds the weight that is ``covered``
        on them.
        """
        depths = [(covered + sets - j) // sets for j in range(sets)]
        steps = self._steps_for_further(sets)
        steps += sum(totals[depth] for depth in depths) if depths[0] < len(totals) else inf
        return _Spread(steps * switch.bias("several sets") if sets > 1 else steps, steps, depths)

    def _steps_for_further(self, sets: int) -> float:
        """Return what a plan is charged for its sets after the first."""
        return (sets - 1) * costs.rounds.SHARE_OF_SET * self.setup

    def _best_spread(self, totals: list[float], weight: int, cover: Cover | None) -> _Spread:
        """Choose the number of sets as if they covered evenly; on a ``cover``, as they do."""
        k = self._k
        n = self._n
        orbits = self._orbits
        best = self._spread(totals, 1, min(k, weight))
        candidates = []
        for sets in range(2 if orbits is None else 1, costs.rounds.most_sets(k, n) + 1):
            if self._steps_for_further(sets) * switch.bias("several sets") >= best.cost:
                break
            times, once_more = divmod(sets * k, n)
            if orbits is None:
                covered = times * weight + min(weight, once_more)
            else:
                covered = sets * k * weight // n
            candidates.append(self._spread(totals, sets, covered))
        for candidate in sorted(candidates):
            if cover is not None and candidate.cost < best.cost:
                columns = cover.columns(len(candidate.depths))
                candidate = self._spread(
                    totals, len(columns), most_weight(columns, n, weight, orbits)
                )
            best = min(best, candidate)
        return best

    def isd_plan(self, weight: int, most_steps: float) -> IsdPlan:
        """Return the best use of random sets of at most about these steps, to meet this weight."""
        key = weight, int(most_steps).bit_length()
        if key not in self._isd_plans:
            self._isd_plans[key] = self._best_isd_plan(weight, most_steps)
        return self._isd_plans[key]

    def _best_isd_plan(self, weight: int, most_steps: float) -> IsdPlan:
        """
        Choose between the first levels of each set, as Lee and Brickell take them [LB], and Stern's
        method.
        """
        k, n = self._k, self._n
        start = self.setup + costs.rounds.STARTING_SET
        offers = [(inf, IsdPlan(inf, Plan(inf, 1, [])))]
        stages: list[Stage] = []
        steps, chance = start, 0.0
        highest = min(k, weight, costs.rounds.MOST_RANDOM_LEVEL)
        for level in range(max(self._monic, weight - n + k), highest + 1):
            chance_of_level = chance_of_split(n, k, weight, level)
            if steps <= most_steps:
                stages.append(self._stage(level, weight))
                steps += stages[-1].steps
                chance += chance_of_level
                if steps <= most_steps and chance:
                    expected = steps / chance
                    offers.append((expected, IsdPlan(expected, Plan(steps, 1, stages[:]))))
            if level and level % 2 == 0:
                stern = costs.levels.stern(self._shape, level, self._monic, weight - level)
                plan = Plan(
                    start + stern.steps,
                    1,
                    [Stage(0, level, weight, stern.steps, MEET_IN_THE_MIDDLE)],
                )
                if plan.steps <= most_steps and chance_of_level * stern.chance:
                    expected = plan.steps / (chance_of_level * stern.chance)
                    offers.append(
                        (expected * switch.bias("meet in the middle"), IsdPlan(expected, plan))
                    )
        return min(offers, key=lambda offer: offer[0])[1]


class Planner(Forecast):
    """
    Plans on the information sets of one code.

    With a ``shift`` that keeps the codewords, the plans meet only one image of each.
    """

    def __init__(
        self, cover: Cover, monic: bool, shift: Shift | None = None, counts: bool = False
    ) -> None:
        self.cover = cover if shift is None else Cover(cover.generator, shift.orbits)
        super().__init__(cover.arith, cover.k, cover.n, monic, self.cover.orbits, counts)
        self.shift = shift
        #: The plans that have been made on the real sets, by weight.
        self.plans: dict[int, Plan] = {}
        #: A search starts with these levels of the first set or, if there are none, ``first``.
        self.opening = costs.levels.opening_levels(self._shape, monic, switch.bias("opening"))
        self.first = self._stage(int(monic), cover.n)

    def make_plan(self, weight: int) -> None:
        """
        Make the plan for this weight, keep it in ``plans``, and build the information sets that it
        needs.
        """
        self.estimate(weight)
        if self._estimates[weight] is self._whole:
            self.plans[weight] = self._whole
        else:
            self.plans[weight] = self._or_whole(self._on_sets(weight, self.cover))
