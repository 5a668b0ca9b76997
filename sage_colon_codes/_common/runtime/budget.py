"""
The one rule by which a search, on either route, goes on or is refused.

A search runs to its end if the forecast of its last round fits in the steps that are left. If it
does not, a lighter word may still bring the end within reach. The search then *probes*: it goes on
until it has spent a fixed share of its limit, and is refused after that.
"""

from .. import costs
from .meter import Meter


class ProbeBudget:
    """The steps that a search may spend while its last round is beyond the limit of its meter."""

    def __init__(self, meter: Meter, share: float | None = None) -> None:
        """
        Make a budget of this ``share`` of the meter's remaining steps, or of the default share.
        """
        self._meter = meter
        self._size = (costs.rounds.PROBE_SHARE if share is None else share) * meter.left
        self._start = meter.spent

    @property
    def left(self) -> float:
        """The steps of the budget that have not been spent."""
        return self._size - (self._meter.spent - self._start)

    def reset(self) -> None:
        """Begin the budget again, as is done when no word has the predicted weight."""
        self._start = self._meter.spent

    def fits(self, steps: float) -> bool:
        """Return whether work of these steps is within the limit, and so needs no budget."""
        return steps <= self._meter.left

    def allows(self, steps: float, last_round: float, may_end_early: bool = False) -> bool:
        """
        Return whether to do work of these ``steps``, given the forecast of the ``last_round``.

        Work that ``may_end_early``, because one word completes the proof, may be begun even if the
        budget cannot finish it.
        """
        if self.fits(last_round):
            return True
        may_finish = steps <= costs.rounds.ERROR_OF_ESTIMATES * self.left
        return self.left > 0 and (may_finish or may_end_early)
