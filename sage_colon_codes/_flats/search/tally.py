"""
The number of light words of each weight, counted without holding them.

The stages of a plan meet each light word at least once, and perhaps on several information sets.
A word shows by itself in how many stages it lies, so each meeting counts as that fraction of it.
"""

from collections import Counter
from fractions import Fraction

import numpy as np

from ..._common import costs
from ..._common.arrays.bits import pack, sizes, within
from ..._common.runtime.meter import Meter
from ..._common.types import Array
from .found import Found, Goal


class Tally(Found):
    """
    A count of how often the words within ``radius`` have been met, which stands in for a list of
    them.

    Of the packed information ``sets``, each is gone through on the levels below its depth.
    """

    def __init__(self, radius: int, sets: Array, depths: list[int]) -> None:
        super().__init__(Goal.COUNT, radius, 0)
        self._sets = sets
        self._depths = depths
        self._meetings: Counter[tuple[int, int]] = Counter()  # by weight and number of stages

    def blank(self) -> "Tally":
        """Return an empty tally for a task that runs elsewhere."""
        return Tally(self.radius, self._sets, self._depths)

    def add(self, words: Array, meter: Meter | None = None) -> None:
        """Note one meeting with each of these words."""
        if meter:
            meter.spend(costs.levels.TALLYING(words=len(words), entries=words.size))
        supports = pack(words[:, :-1].astype(bool))
        supports = supports[:, within(sizes(supports), self.radius)]
        stages = np.zeros(supports.shape[1], np.int64)
        for place, depth in enumerate(self._depths):
            stages += sizes(supports & self._sets[:, place, None]) < depth
        kinds = len(self._depths) + 1
        counts = np.bincount(sizes(supports).astype(np.int64) * kinds + stages)
        for kind in counts.nonzero()[0].tolist():
            self._meetings[divmod(kind, kinds)] += int(counts[kind])

    def merge(self, other: Found) -> None:
        """Add the meetings of a task that ran elsewhere."""
        assert isinstance(other, Tally)
        self._meetings += other._meetings

    def counts(self) -> list[int]:
        """Return how many words have each weight up to the radius, once all stages are done."""
        totals = [Fraction(0)] * (self.radius + 1)
        for (weight, stages), meetings in self._meetings.items():
            totals[weight] += Fraction(meetings, stages)
        assert all(total.denominator == 1 for total in totals), "a stage has missed a word"
        return list(map(int, totals))
