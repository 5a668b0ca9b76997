"""
Seeded random information sets, which meet light words and prove nothing.

For codewords they lower the upper bound. In a coset they serve if any word within the radius will
do, or if the word is so light that the code's distance makes it the only one.
"""

from contextlib import suppress
from functools import partial
from math import inf
from random import Random
from typing import NamedTuple

from ..._common import costs
from ..._common.runtime import switch
from ..._common.runtime.turns import Method, Offer
from ...errors import TooLargeError
from .enumeration.plan import Plan
from .found import Goal
from .search import Search


class _Aim(NamedTuple):
    """The weight to look for, and the steps that are worth spending on that in all."""

    weight: int
    steps: float


class RandomSets(Method):
    """A turn builds one set, and goes through some of its words."""

    def __init__(self, search: Search) -> None:
        super().__init__("random sets", search.meter)
        self._search = search
        self._shuffler = Random(0)
        self._count = 0
        self._errand: _Aim | None = None

    def was_sent_for(self, weight: int) -> bool:
        """Say whether an errand has covered this weight."""
        return self._errand is not None and self._errand.weight >= weight

    def send_for(self, weight: int, steps: float) -> None:
        """Spend these further steps on a word of at most this weight, until one is found."""
        switch.ran["errand"] += 1
        self._errand = _Aim(weight, self.spent + steps)

    def _aim(self) -> _Aim:
        """Return the errand while it can help and has steps left, and else the search's aim."""
        search, errand = self._search, self._errand
        if errand and search.proof.goal() > errand.weight and self.spent < errand.steps:
            return errand
        return self._aim_in_coset() if search.in_coset else self._aim_at_codewords()

    def _aim_at_codewords(self) -> _Aim:
        """Look for a word that is lighter than the best so far."""
        search = self._search
        goal = self._search.proof.goal()
        lighter = search.proof.at_most(goal - 1) if search.found.goal is Goal.LIGHTEST else goal
        if search.is_bounded:
            return _Aim(lighter, 0)
        last = search.planner.estimate(goal)
        steps = costs.rounds.luck_for_codewords(last, self.meter.left, search.spend_all)
        return _Aim(lighter, steps)

    def _aim_in_coset(self) -> _Aim:
        """Look for any word within the radius, or for one within half the code's distance."""
        search = self._search
        policy = costs.rounds
        left = self.meter.left
        weight = search.proof.goal()
        if search.found.goal is Goal.ANY:
            expected = search.planner.gamble(weight, costs.work.PIECE).expected
            return _Aim(weight, policy.luck_without_proof(expected, left))
        weight = min(weight, (search.code.structure.bound.lower - 1) // 2)
        if weight < search.proof.lower:
            return _Aim(weight, 0)
        last = search.planner.estimate(weight)
        if last < policy.WORTH_LUCK * switch.bias(self.name):
            return _Aim(weight, 0)
        expected = search.planner.gamble(weight, costs.work.PIECE).expected
        return _Aim(weight, policy.luck_with_proof(expected, last, left))

    def _weights(self, heaviest: int) -> list[int]:
        """Return the weights that the next set might look for, by preference."""
        cycle, place = divmod(self._count + 1, costs.rounds.LIGHTER_EVERY)
        if place or not self._search.in_coset:
            return [heaviest]
        lower = self._search.proof.lower
        return [lower + (cycle - 1) % (heaviest - lower + 1), heaviest]

    def offer(self) -> Offer | None:
        """Offer one more set, while the aim has steps left for it."""
        search, policy = self._search, costs.rounds
        aim = self._aim()
        most = aim.steps * min(1 / switch.bias(self.name), policy.MOST_FAVOR)
        if aim.weight < search.proof.lower or most < self.spent + policy.LEAST_FOR_SET:
            return None
        size = policy.size_of_random_set(most, self.spent, search.planner.setup)
        for weight in self._weights(aim.weight):
            plan = search.planner.gamble(weight, size).plan
            if plan.steps < inf:
                break
        if self.spent + plan.steps > most:
            return None
        has_no_proof = search.found.goal is Goal.ANY
        share = policy.SHARE_WITHOUT_PROOF if has_no_proof else policy.SHARE_OF_RANDOM_SETS
        return Offer(plan.steps, partial(self._try_a_set, plan, weight), share)

    def _try_a_set(self, plan: Plan, weight: int) -> None:
        """Run the plan on a new set. If that proves far dearer than planned, another will do."""
        search, meter = self._search, self.meter
        self._count += 1
        meter.spend(plan.steps - sum(stage.steps for stage in plan.stages))
        info = search.code.cover.random(self._shuffler)
        residual = None if search.word is None else info.residual(search.word)
        with suppress(TooLargeError), meter.within(costs.rounds.SET_OVERRUN * plan.steps):
            for stage in plan.stages:
                switch.ran[stage.way.name] += 1
                for function, arguments in stage.way.pieces(info, stage.level, residual, weight):
                    function(*arguments, search.found, meter)
        info.tables.clear()
