"""
Information-set decoding (ISD): seeded random information sets, which meet light words.

ISD proves nothing by itself. For codewords it lowers the upper bound. In a coset it serves if any
word within the radius will do, or if the word is so light that the distance makes it the only one.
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


class _Target(NamedTuple):
    """
    The weight of the word that ISD looks for, and the ``budget`` that it may spend in all.

    The ``forecast`` is the cost of reaching the answer. If that is beyond the limit, ISD stops when
    the search's probe budget is spent.
    """

    weight: int
    budget: float = 0
    forecast: float = 0


class InformationSetDecoding(Method):
    """
    ISD as a method of the search. Each turn builds one random information set, and runs a plan on
    it.
    """

    def __init__(self, search: Search) -> None:
        super().__init__("ISD", search.meter)
        self._search = search
        self._shuffler = Random(0)

    def _target_among_codewords(self) -> _Target:
        """Look for a codeword that is lighter than the best so far."""
        search = self._search
        goal = search.proof.goal()
        lighter = search.proof.at_most(goal - 1) if search.found.goal is Goal.LIGHTEST else goal
        last_round = search.planner.estimate(search.expected_end())
        has_no_other_use = search.spend_all and not search.budget.fits(last_round)
        budget = inf if has_no_other_use else costs.rounds.ISD_SHARE * last_round
        return _Target(lighter, budget, last_round)

    def _target_without_proof(self) -> _Target:
        """Look for any word of the coset within the radius."""
        weight = self._search.proof.goal()
        expected = self._search.planner.isd_plan(weight, costs.work.TASK).expected
        return _Target(weight, inf, costs.rounds.WORTH_A_TRY * expected)

    def _target_within_half_the_distance(self) -> _Target:
        """Look for a word of the coset that the code's known distance proves to be the lightest."""
        search = self._search
        weight = min(search.proof.goal(), (search.context.structure.bound.lower - 1) // 2)
        if weight < search.proof.lower:
            return _Target(weight)
        by_rounds = search.planner.estimate(weight)
        if by_rounds < costs.rounds.WORTH_ISD * switch.bias(self.name):
            return _Target(weight)
        expected = search.planner.isd_plan(weight, costs.work.TASK).expected
        return _Target(weight, min(costs.rounds.ISD_CUTOFF * expected, by_rounds), expected)

    def _target(self) -> _Target:
        """Return what ISD looks for in this kind of search."""
        if not self._search.in_coset:
            return self._target_among_codewords()
        if self._search.found.goal is Goal.ANY:
            return self._target_without_proof()
        return self._target_within_half_the_distance()

    def offer(self) -> Offer | None:
        """Offer one more information set, while both budgets have steps left for it."""
        search, policy = self._search, costs.rounds
        if not search.found.lightest_only:
            return None
        target = self._target()
        budget = target.budget * min(1 / switch.bias(self.name), policy.MOST_FAVOR)
        if target.weight < search.proof.lower or budget < self.spent + policy.LEAST_FOR_SET:
            return None
        size = policy.size_of_random_set(budget, self.spent, search.planner.setup)
        plan = search.planner.isd_plan(target.weight, size).plan
        if self.spent + plan.steps > budget or not search.budget.allows(
            plan.steps, target.forecast
        ):
            return None
        has_no_proof = search.found.goal is Goal.ANY
        share = policy.ISD_TURNS_WITHOUT_PROOF if has_no_proof else policy.ISD_TURNS
        return Offer(plan.steps, partial(self._try_a_set, plan, target.weight), share)

    def _try_a_set(self, plan: Plan, weight: int) -> None:
        """Run the plan on a new random set, and drop that set if it costs far more than planned."""
        search, meter = self._search, self.meter
        meter.spend(plan.steps - sum(stage.steps for stage in plan.stages))
        info = search.context.cover.random(self._shuffler)
        residual = None if search.word is None else info.residual(search.word)
        with suppress(TooLargeError), meter.within(costs.rounds.SET_OVERRUN * plan.steps):
            for stage in plan.stages:
                switch.ran[stage.way.name] += 1
                for function, arguments in stage.way.tasks(info, stage.level, residual, weight):
                    function(*arguments, search.found, meter)
        info.tables.clear()
