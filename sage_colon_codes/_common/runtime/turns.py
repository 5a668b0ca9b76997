"""
Methods that lead to the same answer take turns, so that none costs much more than the best.

Each offers its next task of work at a price. The turn goes to the one that will then have spent
the least, in proportion to its share. So a plain method of known cost starts only when each
optional one has had its share of that cost, and goes on alone if they run out or fail.
"""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from math import inf
from typing import Any, NamedTuple

from ...errors import TooLargeError
from .. import costs
from ..counting import COUNTLESS
from . import switch
from .meter import Meter
from .signals import guard

#: What an optional method may fail with. Any other error is a fault, and is raised.
_FAILURES = (
    TooLargeError,
    ArithmeticError,
    ImportError,
    MemoryError,
    NotImplementedError,
    ValueError,
)


class Offer(NamedTuple):
    """
    The next ``work`` that a method offers, its estimated steps, and the share of the turns that it
    claims.
    """

    steps: float
    work: Callable[[], None]
    share: float = 1


class Method:
    """
    One way to an answer. Any method may run out of steps, and an ``optional`` method may also fail.
    """

    optional = True

    def __init__(self, name: str, meter: Meter) -> None:
        self.name = name
        self.meter = meter
        self.spent = 0.0
        self.failure: Exception | None = None

    def offer(self) -> Offer | None:
        """
        Return the next work that this method would do, or ``None``. Making an offer changes
        nothing.
        """
        raise NotImplementedError


class Stepwise(Method):
    """
    A method that is written as a generator, which yields the price of each step before it takes the
    step.
    """

    def __init__(self, name: str, meter: Meter, steps: Iterator[float], share: float = 1) -> None:
        super().__init__(name, meter)
        self._steps = steps
        self._share = share
        self._price = 0.0

    def offer(self) -> Offer:
        """Offer the next step of the generator, at the price that it has yielded."""
        return Offer(self._price, self._take_step, self._share)

    def _take_step(self) -> None:
        """Pay for the step that was offered, take it, and learn the price of the next."""
        self.meter.spend(self._price)
        is_long = self._price > costs.work.TASK
        with guard(False) if is_long else nullcontext():
            self._price = next(self._steps, inf)


class Retrying(Method):
    """
    A task of unknown cost, tried under growing allowances from ``first`` to ``most``.

    All attempts together get no more than the ``total``. Once an attempt has finished, ``result``
    is what the task returned.
    """

    def __init__(
        self,
        name: str,
        meter: Meter,
        task: Callable[[], object],
        most: float,
        share: float = 1,
        first: float = 0,
        total: float = inf,
    ) -> None:
        super().__init__(name, meter)
        self.result: Any = None
        self._task = task
        self._share = share
        self._most = min(most / switch.bias(name), meter.left)
        self._total = total
        first = max(first, costs.work.FIRST_ALLOWANCE)
        self._allowance: float | None = min(first, self._most, total)

    def offer(self) -> Offer | None:
        """
        Offer the next attempt at its allowance, unless the task has finished or no allowance is
        left.
        """
        if self._allowance is None or self.meter.left <= 0:
            return None
        return Offer(min(self._allowance, self.meter.left), self._attempt, self._share)

    def _attempt(self) -> None:
        """
        Run the task once. If it runs out of steps, and a greater allowance is possible, prepare
        another attempt.
        """
        steps = self._allowance or 0
        self._allowance = None
        end = self.meter.spent + self._total - self.spent
        try:
            with self.meter.within(steps):
                self.result = self._task()
        except TooLargeError as error:
            following = min(costs.work.ALLOWANCE_GROWTH * steps, self._most, end - self.meter.spent)
            if error.option != "max_steps" or following <= steps or steps >= COUNTLESS:
                raise
            self._allowance = following


def crash_among(methods: Sequence[Method]) -> Exception | None:
    """Return the error of a method that has failed for another cause than a limit."""
    failures = (method.failure for method in methods if method.failure is not None)
    return next((error for error in failures if not isinstance(error, TooLargeError)), None)


def _next_turn(methods: Sequence[Method]) -> tuple[Method, Offer] | None:
    """Choose among the offers that their meters can afford. The first method wins a tie."""
    chosen, least = None, inf
    for method in methods:
        offer = None if method.failure else method.offer()
        if offer is None or offer.steps == inf or offer.steps > method.meter.left:
            continue
        used = (method.spent + offer.steps) / offer.share * switch.bias(method.name)
        if chosen is None or used < least:
            chosen = (method, offer)
            least = used
    return chosen


def _warn_of_failure(name: str, error: Exception) -> None:
    """Tell the user that an optional method has failed, since the job may now take far longer."""
    switch.ran["failure"] += 1
    warnings.warn(
        f"the optional method {name!r} failed with {error!r}; the answer is not affected, but the "
        "computation goes on without that method and may be slow",
        RuntimeWarning,
        stacklevel=2,
    )


def take_turns(methods: Sequence[Method], done: Callable[[], bool]) -> bool:
    """Run the methods until the work is done. Return false if none can go on within its meter."""
    while not done():
        turn = _next_turn(methods)
        if turn is None:
            return False
        method, offer = turn
        before = method.meter.spent
        switch.ran[method.name] += 1
        try:
            offer.work()
        except _FAILURES as error:
            is_crash = not isinstance(error, TooLargeError)
            if is_crash and not method.optional:
                raise
            method.failure = error.with_traceback(None)  # its frames may hold much memory
            if is_crash:
                _warn_of_failure(method.name, error)
        method.spent += method.meter.spent - before
    return True
