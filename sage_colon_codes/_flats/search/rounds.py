"""The plain method of a search: levels of information sets, in rounds for rising weights."""

from collections.abc import Generator
from contextlib import closing
from functools import partial

from ..._common import costs
from ..._common.costs.rounds import Round
from ..._common.runtime import switch
from ..._common.runtime.turns import Method, Offer
from .enumeration.plan import ALL_LEVELS, Planner, Stage
from .isd import RandomSets
from .outlook import Outlook
from .search import Search


class Rounds(Method):
    """A turn makes a plan, or does one piece of a round. ``luck`` are the random sets beside it."""

    optional = False

    def __init__(self, search: Search, luck: RandomSets, outlook: Outlook) -> None:
        super().__init__("levels", search.meter)
        self._search = search
        self._proof = search.proof
        self._luck = luck
        self._outlook = outlook
        self._under_way: Generator[bool, None, None] | None = None
        self._weight = 0  # of the round under way
        self._due = 0.0  # what will have been spent at its end
        self._is_a_bet = False  # whether it was begun while the end was out of reach

    def close(self) -> None:
        """Drop the round under way, and cancel its pieces."""
        if self._under_way:
            self._under_way.close()
        self._under_way = None

    def _stages(self, planner: Planner, weight: int) -> list[Stage]:
        """Return the stages of a plan that are still to do."""
        plan = planner.plans[weight]
        sets = planner.cover.columns(plan.sets)
        return [s for s in plan.stages if self._proof.reach(sets[s.place], s.level) < weight]

    def round_for(self, weight: int) -> Round:
        """Return the round for this weight, by its plan if there is one and else by an estimate."""
        planner = self._search.planner
        if weight not in planner.plans:
            return Round(weight, planner.estimate(weight))
        return Round(weight, sum(stage.steps for stage in self._stages(planner, weight)))

    def _next_round(self) -> Round:
        """Choose the last round, the first that is open, or one a little further."""
        policy = costs.rounds
        proof = self._proof
        left = self.meter.left
        last = self.round_for(proof.goal())
        if not self._search.found.lightest_only:  # no word will bring the end nearer
            return last
        first = self.round_for(proof.lower)
        if policy.is_time_for_last(first, last, self.spent, self._luck.spent, left):
            return last
        ahead = proof.at_most(min(last.weight, policy.leap(first.weight)))
        if ahead == first.weight:
            return first
        further = self.round_for(ahead)
        return further if policy.is_worth_leaping(first, further, left) else first

    def _is_doubtful(self, steps: float) -> bool:
        """Say whether these steps are more than a small bet, while the end is beyond the limit."""
        left = self.meter.left
        if steps <= costs.rounds.small_bet(left, self._search.spend_all):
            return False
        return self.round_for(self._outlook.end()).steps > left

    def offer(self) -> Offer | None:
        """Go on with the round under way, unless it was a bet that is lost; or begin another."""
        if self._under_way and self._proof.lower <= self._weight:
            steps = max(self._due - self.spent, 0)
            is_at_risk = self._is_a_bet and self._is_doubtful(steps)
            is_lost = is_at_risk and not self._outlook.is_worth_a_bet(steps)
            return None if is_lost else Offer(min(steps, self.meter.left), self._go_on)
        chosen = self._next_round()
        if self._search.found.lightest_only and self._is_doubtful(chosen.steps):
            return self._offer_in_doubt(chosen)
        return Offer(chosen.steps, partial(self._begin, chosen, is_a_bet=False))

    def _offer_in_doubt(self, chosen: Round) -> Offer | None:
        """
        Only a lighter word can bring the end within reach: look for one while there is hope.

        Random sets do that if they can all but rule one out within the hope, and else the round.
        """
        search = self._search
        if not self._outlook.is_worth_a_bet(chosen.steps) or self._luck.offer():
            return None
        weight = self._outlook.heaviest_that_helps()
        if self._luck.was_sent_for(weight):
            return None
        expected = search.planner.gamble(weight, costs.work.PIECE).expected
        errand = costs.rounds.PATIENCE * expected
        if errand * switch.bias("errand") <= self._outlook.hope_left():
            return Offer(0, partial(self._luck.send_for, weight, errand))
        steps = min(chosen.steps, self.meter.left)
        return Offer(steps, partial(self._begin, chosen, is_a_bet=True))

    def _begin(self, chosen: Round, is_a_bet: bool) -> None:
        """Plan a round, which may change its price, or start it if it has been planned."""
        self.close()
        planner = self._search.planner
        if chosen.weight not in planner.plans:
            before = len(planner.cover)
            planner.make_plan(chosen.weight)
            self.meter.spend(planner.setup * (len(planner.cover) - before))
            return
        switch.ran["bet"] += is_a_bet
        self._is_a_bet = is_a_bet
        self._weight = chosen.weight
        self._due = self.spent + chosen.steps
        self.meter.expect(chosen.steps, self.meter.status)
        self._under_way = self._go_through(planner, chosen.weight)
        self._go_on()

    def _go_on(self) -> None:
        """Do the next piece of the round under way, and close it after the last."""
        if self._under_way and not next(self._under_way, False):
            self.close()

    def _go_through(self, planner: Planner, weight: int) -> Generator[bool, None, None]:
        """Run the stages of a plan, pausing between pieces, and then draw the conclusion."""
        proof = self._proof
        cover = planner.cover
        sets = planner.plans[weight].sets
        switch.ran["several sets"] += sets > 1
        for stage in self._stages(planner, weight):
            is_long = stage.steps > costs.rounds.WORTH_PAUSING * costs.work.PIECE
            with closing(self._search.go_through(cover[stage.place], stage, self.meter)) as pieces:
                for _ in pieces:
                    if is_long:
                        yield True
            if stage.level == ALL_LEVELS or proof.is_complete() or proof.goal() < weight:
                return  # in the last case a lighter word has turned up, so less may do
        proof.by_levels(cover.columns(sets), weight, planner.shift)
        assert proof.lower > weight, "the plan does not prove its weight"
