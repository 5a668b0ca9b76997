"""
The meter, which counts work as it is done, and runs its tasks here or on an executor.

A step is about a nanosecond. Each loop spends the steps for what it has really handled, so a limit
holds however wrong an estimate was. Estimates serve only to choose, and to refuse early.
"""

import os
import pickle
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, wait
from contextlib import contextmanager
from typing import Any

from ...errors import TooLargeError
from .. import costs
from ..counting import COUNTLESS
from .progress import Progress
from .refusals import limit, too_large
from .signals import deferred

#: A function and its arguments, after which it takes a meter.
Task = tuple[Callable[..., Any], tuple[Any, ...]]
_LONGEST_WAIT = 0.05  # seconds for which a signal is held back while a task is awaited


def check_executor(executor: Executor | None) -> Executor | None:
    """Return the argument if it is an executor or ``None``."""
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(f"executor must be a concurrent.futures.Executor, not {executor!r}")
    return executor


class Meter(Progress):
    """
    The count of one computation's steps, with a progress bar. The default allowance is
    ``max_steps``.
    """

    def __init__(
        self, title: str, executor: Executor | None = None, allowance: float | None = None
    ) -> None:
        super().__init__(title)
        self.executor = check_executor(executor)
        self.allowance = limit("max_steps") if allowance is None else allowance
        self.spent = 0.0
        self._end = self.allowance  # after which no work is begun
        self._stop = (1 + costs.work.OVERRUN) * self.allowance  # and after which none goes on

    @property
    def left(self) -> float:
        """The steps of the allowance that remain, for which new work may still be begun."""
        return self._end - self.spent

    def require_left(self, task: str, steps: float) -> None:
        """Raise ``TooLargeError`` for a ``task`` that needs more steps than are left."""
        if steps > self.left:
            raise too_large(task, "max_steps", self.spent + steps)

    def spend(self, steps: float) -> None:
        """Count these steps, and raise ``TooLargeError`` if they are well past the allowance."""
        self.spent += steps
        self.advance(steps)
        if self.spent > self._stop:
            raise too_large(self.title, "max_steps", min(self.spent, COUNTLESS))

    @contextmanager
    def within(self, steps: float) -> Iterator[None]:
        """Lower the allowance to these further steps, inside a ``with`` block."""
        before = self._end, self._stop
        self._end = min(self._end, self.spent + steps)
        self._stop = min(self._stop, self.spent + (1 + costs.work.OVERRUN) * steps)
        try:
            yield
        finally:
            self._end, self._stop = before

    @property
    def window(self) -> int:
        """
        How many tasks may wait in the executor at once. Only the standard pools tell their size.
        """
        assumed = max(costs.work.ASSUMED_WORKERS, os.cpu_count() or 1)
        return costs.work.TASKS_PER_WORKER * getattr(self.executor, "_max_workers", assumed)

    def results(self, tasks: Iterable[Task], here: bool = False) -> Generator[Any, None, None]:
        """
        Yield the result of each task in order. A lost task is an error, never a gap.

        Signals wait while the executor is called: one that left a lock of a pool held would hang
        the user's next call.
        """
        if here or self.executor is None:
            yield from (function(*arguments, self) for function, arguments in tasks)
            return
        pending: deque[Future[bytes]] = deque()
        try:
            for function, arguments in tasks:
                sealed = pickle.dumps((function, arguments, self._stop - self.spent))
                with deferred():
                    pending.append(self.executor.submit(_run_sealed, sealed))
                if len(pending) >= self.window:
                    yield self._collect(pending)
            while pending:
                yield self._collect(pending)
        finally:
            with deferred():
                for future in pending:
                    future.cancel()

    def _collect(self, pending: "deque[Future[bytes]]") -> Any:
        """Wait for the oldest task, spend its steps, and return its result."""
        sealed = None
        while sealed is None:
            with deferred():
                if wait([pending[0]], timeout=_LONGEST_WAIT).done or pending[0].cancelled():
                    sealed = pending.popleft().result()
            self.advance(0)
        result, steps = pickle.loads(sealed)
        self.spend(steps)
        return result


def _run_sealed(task: bytes) -> bytes:
    """
    Run a pickled task in a worker, and return its result and its steps, pickled.

    Executors pickle in helper threads, where Sage's objects can crash; bytes cannot.
    """
    function, arguments, allowance = pickle.loads(task)
    meter = Meter("a task", allowance=allowance)
    meter.silence()
    result = None
    try:
        result = function(*arguments, meter)
    except TooLargeError:
        # A task that ran out has spent more than the sender's meter allows, and that one refuses.
        if meter.spent <= allowance:
            raise
    return pickle.dumps((result, meter.spent))
