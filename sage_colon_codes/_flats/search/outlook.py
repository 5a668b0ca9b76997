"""Where a search is likely to end, and what it may spend while that end is beyond its limit."""

from bisect import bisect_right
from functools import cached_property
from math import inf

from ..._common import costs
from .found import Goal
from .search import Search


class Outlook:
    """The prospects of a search, from the moment at which it begins. All of it is estimated."""

    def __init__(self, search: Search) -> None:
        self._search = search
        self._hope = costs.rounds.HOPE * search.meter.left
        self._spent_before = {0: search.meter.spent}  # by the number of likely weights passed

    def hope_left(self) -> float:
        """
        Return the steps that may still go to the hope of a lighter word.

        A designed code may have no word where one was likely. The rounds that showed this were no
        bet, and the next words are all the more likely, so the hope then begins again.
        """
        spent = self._search.meter.spent
        passed = len(self._likely_weights) - len(self._still_open())
        return self._hope - (spent - self._spent_before.setdefault(passed, spent))

    def is_worth_a_bet(self, steps: float) -> bool:
        """Say whether to run a long round. It may end early, if one word completes the proof."""
        may_end_early = self._search.found.goal in (Goal.WEIGHT, Goal.ANY) and steps < inf
        is_hopeful = costs.rounds.is_worth_a_bet(steps, self.hope_left(), may_end_early)
        return is_hopeful and not self._search.spend_all

    @cached_property
    def _likely_weights(self) -> list[int]:
        """The possible weights by which a word is likely to turn up, or must."""
        search, cover = self._search, self._search.code.cover
        monic = not search.in_coset
        counted = costs.rounds.likely_weights(cover.arith.order, cover.k, cover.n, monic)
        return list(map(search.proof.at_least, counted))

    def _still_open(self) -> list[int]:
        """Return those of the likely weights that the search has not passed."""
        return [weight for weight in self._likely_weights if weight >= self._search.proof.lower]

    def end(self) -> int:
        """Return the weight of the last round, if words turn up where counting says they will."""
        proof = self._search.proof
        if not self._search.found.lightest_only:
            return proof.goal()
        return max(proof.lower, min([proof.goal(), *self._still_open()]))

    def heaviest_that_helps(self) -> int:
        """Return the greatest weight of a word with which the search would end within its hope."""
        search, proof = self._search, self._search.proof
        weights = range(proof.lower, proof.goal() + 1)
        too_dear = costs.rounds.ERROR_OF_ESTIMATES * self._hope
        affordable = bisect_right(weights, too_dear, key=search.planner.estimate)
        needs_its_own_round = search.found.goal is Goal.LIGHTEST
        return min(proof.lower + affordable - needs_its_own_round, proof.goal())
