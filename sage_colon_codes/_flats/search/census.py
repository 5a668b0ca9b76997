"""The count of the light words of a code or of one coset, by weight, and the cost of that count."""

from collections import deque

import numpy as np

from ..._common import costs
from ..._common.arrays.bits import pack
from ..._common.runtime.meter import Meter
from ..._common.types import Array
from .enumeration.plan import Planner
from .found import Goal
from .search import Search, SearchContext
from .tally import Tally


class Census:
    """
    A count by weight of the words in the coset of ``word``, or of the codewords up to a factor.
    """

    def __init__(self, context: SearchContext, word: Array | None = None) -> None:
        self._context = context
        self._word = word
        self._planner = Planner(context.cover, monic=word is None, counts=True)
        self.least_weight = int(word is None)

    def steps(self, radius: int) -> float:
        """Estimate the steps to count within this radius, in a code that is like a random one."""
        cover = self._context.cover
        q = cover.arith.order or 0
        words = costs.rounds.expected_words(q, cover.k, cover.n, radius, self._word is None)
        return self._planner.estimate(radius) + words * costs.levels.steps_to_tally(cover.n, radius)

    def count(self, radius: int, meter: Meter) -> list[int]:
        """Return how many have each weight up to the radius, for which ``steps`` is finite."""
        planner, cover = self._planner, self._planner.cover
        planner.make_plan(radius)
        plan = planner.plans[radius]
        meter.spend(plan.sets * planner.setup)
        sets = cover.columns(plan.sets)
        depths = [0] * plan.sets
        for stage in plan.stages:
            depths[stage.place] = max(depths[stage.place], stage.level + 1)
        masks = pack(np.array([np.isin(np.arange(cover.n), inside) for inside in sets]))
        tally = Tally(radius, masks, depths)
        search = Search(self._context, self._word, Goal.COUNT, radius, meter, found=tally)
        deque(search.go_through(cover, plan.stages, meter), 0)
        search.proof.by_levels(sets, radius)
        search.proof.answer()
        return tally.counts()
