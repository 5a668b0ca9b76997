"""
Rounds for rising weights: the driver that every exhaustive method shares, and the plain method.

A round meets all wanted words up to one weight, and then tells the proof. ``Rounds`` decides when a
round may run, by the search's budget. ``LevelRounds`` and ``ClusterRounds`` say what a round is.
"""

from collections.abc import Generator
from contextlib import closing
from functools import partial
from math import inf

from ..._common import costs
from ..._common.costs.rounds import Round
from ..._common.runtime import switch
from ..._common.runtime.turns import Method, Offer
from .enumeration.plan import ALL_LEVELS, Planner, Stage
from .found import Goal
from .search import Search

#: A round that is under way. It pauses after each task, and is closed if it is not to be finished.
Run = Generator[None, None, None]


class Rounds(Method):
    """The driver of rounds. A turn begins a round, or does one more task of the open round."""

    def __init__(self, name: str, search: Search) -> None:
        super().__init__(name, search.meter)
        self._search = search
        self._proof = search.proof
        self._run: Run | None = None
        self._open = Round(0, 0)  # the round that was begun last
        self._spent_before = 0.0  # by this method, when that round began
        self._is_probing = False  # whether the last round was beyond the limit then

    def forecast(self, weight: int) -> Round:
        """Return the round for this weight, with the steps that it is estimated to need."""
        raise NotImplementedError

    def _next_round(self) -> Round | None:
        """Return the round to begin next, or ``None`` if this method has no further use."""
        raise NotImplementedError

    def _start(self, chosen: Round) -> Run | None:
        """Return the run of a round; or ``None`` after a preparation that changes its price."""
        raise NotImplementedError

    def _share(self, weight: int) -> float:
        """Return the share of the turns that the round for this weight claims."""
        return 1

    def _open_steps(self) -> float:
        """Return the steps that the open round has taken so far."""
        return self.spent - self._spent_before

    def last_round(self) -> Round:
        """Return the round with which the search is expected to end."""
        return self.forecast(self._search.expected_end())

    def _is_allowed(self, steps: float) -> bool:
        """Return whether the search's budget allows a round, or its rest, of these steps."""
        search = self._search
        last = self.last_round().steps
        if not search.found.lightest_only:  # no word can bring the end nearer
            return search.budget.fits(last)
        one_word_ends_it = search.found.goal in (Goal.WEIGHT, Goal.ANY) and steps < inf
        return search.budget.allows(steps, last, one_word_ends_it and not search.spend_all)

    def offer(self) -> Offer | None:
        """Offer the rest of the open round or else the next round, if the budget allows it."""
        if self._run and self._proof.lower <= self._open.weight:
            steps = max(self._open.steps - self._open_steps(), 0)
            has_overrun = self._open_steps() > costs.rounds.ERROR_OF_ESTIMATES * self._open.steps
            if (self._is_probing or has_overrun) and not self._is_allowed(steps):
                return None
            return Offer(min(steps, self.meter.left), self._go_on, self._share(self._open.weight))
        chosen = self._next_round()
        if chosen is None or not self._is_allowed(chosen.steps):
            return None
        price = chosen.steps if self._search.spend_all else min(chosen.steps, self.meter.left)
        return Offer(price, partial(self._begin, chosen), self._share(chosen.weight))

    def _begin(self, chosen: Round) -> None:
        """Drop any open round, and do the first task of this round."""
        self.close()
        self._run = self._start(chosen)
        if self._run is None:
            return
        self._open = chosen
        self._spent_before = self.spent
        self._is_probing = not self._search.budget.fits(self.last_round().steps)
        self.meter.expect(chosen.steps, self.meter.status)
        self._go_on()

    def _go_on(self) -> None:
        """Do the next task of the open round, and close the round after its last task."""
        assert self._run is not None
        try:
            next(self._run)
        except StopIteration:
            self._run = None

    def close(self) -> None:
        """Drop the open round, and cancel those of its tasks that wait in an executor."""
        if self._run:
            self._run.close()
        self._run = None


class LevelRounds(Rounds):
    """Brouwer and Zimmermann's rounds on the levels of information sets, beside this ``isd``."""

    optional = False

    def __init__(self, search: Search, isd: Method) -> None:
        super().__init__("levels", search)
        self._isd = isd

    def _stages(self, planner: Planner, weight: int) -> list[Stage]:
        """Return the stages of the plan for this weight that have not been run yet."""
        plan = planner.plans[weight]
        sets = planner.cover.columns(plan.sets)
        return [s for s in plan.stages if self._proof.reach(sets[s.place], s.level) < weight]

    def forecast(self, weight: int) -> Round:
        """Return the round for this weight, priced by its plan or else by an estimate."""
        planner = self._search.planner
        if weight not in planner.plans:
            return Round(weight, planner.estimate(weight))
        return Round(weight, sum(stage.steps for stage in self._stages(planner, weight)))

    def _next_round(self) -> Round:
        """Choose the round that ends the search, the first open round, or one a stride further."""
        policy = costs.rounds
        proof = self._proof
        fits = self._search.budget.fits
        last = self.forecast(proof.goal())
        if not self._search.found.lightest_only:
            return last
        first = self.forecast(proof.lower)
        if fits(last.steps) and policy.is_time_for_last(first, last, self.spent, self._isd.spent):
            return last
        further = self.forecast(proof.at_most(min(last.weight, policy.stride_from(first.weight))))
        return (
            further if fits(further.steps) and policy.is_worth_striding(first, further) else first
        )

    def _start(self, chosen: Round) -> Run | None:
        """Make the plan of a round on the code's own sets or, once that is made, run it."""
        planner = self._search.planner
        if chosen.weight in planner.plans:
            return self._go_through(planner, chosen.weight)
        before = len(planner.cover)
        planner.make_plan(chosen.weight)
        self.meter.spend(planner.setup * (len(planner.cover) - before))
        return None

    def _go_through(self, planner: Planner, weight: int) -> Run:
        """Run the stages of the plan for this weight, and then draw the conclusion."""
        proof = self._proof
        plan = planner.plans[weight]
        switch.ran["several sets"] += plan.sets > 1
        stages = self._stages(planner, weight)
        with closing(self._search.go_through(planner.cover, stages, self.meter)) as tasks:
            for stage, ends_stage in tasks:
                if proof.is_complete() or (ends_stage and proof.goal() < weight):
                    return  # a lighter word has turned up, so a lower round is enough
                if stage.steps > costs.rounds.WORTH_PAUSING * costs.work.TASK:
                    yield
        if not any(stage.level == ALL_LEVELS for stage in stages):
            proof.by_levels(planner.cover.columns(plan.sets), weight, planner.shift)
        assert proof.lower > weight, "the plan does not prove its weight"
