"""
Methods that lead to the same answer take turns, so that none costs much more than the best.

Each names the price of its next piece of work. The turn goes to the one that will then have spent
the least, in proportion to its share. So a plain method of known cost starts only when each
optional one has had its share of that cost, and goes on alone if they run out or fail.
"""

from collections.abc import Callable, Iterator, Sequence
from math import inf

from ..errors import TooLargeError
from . import switch
from .limits import COUNTLESS
from .meter import Meter

_FAILURES = (
    TooLargeError,
    ArithmeticError,
    ImportError,
    MemoryError,
    NotImplementedError,
    ValueError,
)
_FIRST_ALLOWANCE = 3 * 10**7
_GROWTH = 4


class Method:
    """One way to an answer. Any may run out, and an ``optional`` one may also fail."""

    optional = True

    def __init__(self, name: str, meter: Meter, share: float = 1) -> None:
        self.name, self.meter, self.share, self.spent = name, meter, share, 0.0
        self.failure: Exception | None = None

    def price(self) -> float:
        """Estimate the steps of the next ``run``. They are infinite if there is none to do."""
        raise NotImplementedError

    def run(self) -> None:
        raise NotImplementedError


class Stepwise(Method):
    """A generator that yields the price of each step before it takes it."""

    def __init__(self, name: str, meter: Meter, steps: Iterator[float], share: float = 1) -> None:
        super().__init__(name, meter, share)
        self._steps, self._price = steps, 0.0

    def price(self) -> float:
        return self._price

    def run(self) -> None:
        self.meter.spend(self._price)
        self._price = next(self._steps, inf)


class Retrying(Method):
    """A task of unknown cost, which is tried under growing allowances up to ``most``."""

    def __init__(
        self, name: str, meter: Meter, share: float, task: Callable[[], object], most: float
    ) -> None:
        super().__init__(name, meter, share)
        self._task, self._most = task, min(most / switch.bias(name), meter.left)
        self._allowance = min(_FIRST_ALLOWANCE, self._most)

    def price(self) -> float:
        left = self.meter.left
        return inf if self._allowance > self._most or left <= 0 else min(self._allowance, left)

    def run(self) -> None:
        steps, self._allowance = self._allowance, inf
        try:
            with self.meter.within(steps):
                self._task()
        except TooLargeError as error:
            if error.option != "max_steps" or steps >= min(self._most, COUNTLESS):
                raise
            self._allowance = min(_GROWTH * steps, self._most)


def crash_among(methods: Sequence[Method]) -> Exception | None:
    """Return the error of a method that has failed for another cause than a limit."""
    failures = (method.failure for method in methods)
    return next((e for e in failures if e is not None and not isinstance(e, TooLargeError)), None)


def take_turns(methods: Sequence[Method], done: Callable[[], bool]) -> bool:
    """Run the methods until the work is done. Return false if none can go on within its meter."""
    while not done():
        offers = [
            ((method.spent + price) / method.share * switch.bias(method.name), i)
            for i, method in enumerate(methods)
            if not method.failure and (price := method.price()) < inf and price <= method.meter.left
        ]
        if not offers:
            return False
        method = methods[min(offers)[1]]
        before = method.meter.spent
        switch.ran[method.name] += 1
        try:
            method.run()
        except _FAILURES as error:
            if not (method.optional or isinstance(error, TooLargeError)):
                raise
            method.failure = error.with_traceback(None)
            switch.ran["failure"] += not isinstance(error, TooLargeError)
        method.spent += method.meter.spent - before
    return True
