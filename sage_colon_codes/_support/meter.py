"""
The meter, which counts work as it is done, and runs its pieces here or on an executor.

A step is about a nanosecond. Each loop spends the steps for what it has really handled, so a limit
holds however wrong an estimate was. Estimates serve only to choose, and to refuse early.
"""

import ctypes
import os
import pickle
import re
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, wait
from contextlib import contextmanager, suppress
from functools import cache
from multiprocessing import parent_process
from pathlib import Path
from typing import Any

from ..errors import TooLargeError
from .inputs import check_executor
from .limits import COUNTLESS, limit, too_large
from .progress import Progress
from .signals import deferred

#: Steps in one piece: enough to hide the cost of sending it, few enough to cancel quickly.
PIECE = 2 * 10**8
#: Work that was begun within an allowance may overrun it by this factor, and is not lost.
_GRACE = 1.25
_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3  # as in the GNU C library's malloc.h
_pieces_under_way: list[None] = []  # an entry for each, in any thread of a worker

#: A function and its arguments, after which it takes a meter.
Piece = tuple[Callable[..., Any], tuple[Any, ...]]


class Meter(Progress):
    """The steps of one computation, under a bar. By default it may take ``max_steps``."""

    def __init__(
        self, title: str, executor: Executor | None = None, allowance: float | None = None
    ) -> None:
        super().__init__(title)
        self.executor, self.spent = check_executor(executor), 0.0
        self.allowance = self._end = limit("max_steps") if allowance is None else allowance
        self._stop = _GRACE * self._end

    @property
    def left(self) -> float:
        return self._end - self.spent

    def spend(self, steps: float) -> None:
        self.spent += steps
        self.advance(steps)
        if self.spent > self._stop:
            raise too_large(self.title, "max_steps", min(self.spent, COUNTLESS))

    @contextmanager
    def within(self, steps: float) -> Iterator[None]:
        """Allow no more than these steps for a while."""
        before = self._end, self._stop
        self._end = min(self._end, self.spent + steps)
        self._stop = min(self._stop, self.spent + _GRACE * steps)
        try:
            yield
        finally:
            self._end, self._stop = before

    @property
    def window(self) -> int:
        """How many pieces may wait at once. Only the standard pools tell their size."""
        return 4 * getattr(self.executor, "_max_workers", max(16, os.cpu_count() or 1))

    def results(self, pieces: Iterable[Piece], here: bool = False) -> Generator[Any, None, None]:
        """Yield the result of each piece in order. A lost piece is an error, never a gap."""
        if here or self.executor is None:
            yield from (function(*arguments, self) for function, arguments in pieces)
            return
        pending: deque[Future[bytes]] = deque()
        try:
            for piece in pieces:
                sealed = pickle.dumps((*piece, self._stop - self.spent))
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
        sealed = None
        while sealed is None:
            with deferred():
                if wait([pending[0]], timeout=0.05).done or pending[0].cancelled():
                    sealed = pending.popleft().result()
            self.advance(0)
        result, steps = pickle.loads(sealed)
        self.spend(steps)
        return result


def _run_sealed(piece: bytes) -> bytes:
    """Executors pickle in helper threads, where Sage's objects can crash; bytes cannot."""
    function, arguments, allowance = pickle.loads(piece)
    meter, result = Meter("a piece", allowance=allowance), None
    meter.silence()
    # A piece that runs out has spent more than the sender's meter allows, so that one refuses.
    with _reusing_freed_memory():
        try:
            result = function(*arguments, meter)
        except TooLargeError:
            if meter.spent <= allowance:
                raise
    return pickle.dumps((result, meter.spent))


@cache
def _worker_threshold(pid: int) -> int | None:
    """
    Return the threshold for trimming the heap, if this is a worker that was started with one.

    Dask's client writes the same variable into the user's ``os.environ``, where it has no effect.
    So only the environment at the start counts.
    """
    if parent_process() is not None:
        with suppress(OSError):
            at_start = b"\0" + Path(f"/proc/{pid}/environ").read_bytes()
            found = re.search(rb"\0MALLOC_TRIM_THRESHOLD_=(\d{1,9})\0", at_start)
            if found and b"\0MALLOC_MMAP_THRESHOLD_=" not in at_start:
                return int(found[1]) if hasattr(ctypes.CDLL(None), "malloc_trim") else None
    return None


@contextmanager
def _reusing_freed_memory() -> Iterator[None]:
    """
    Let a Dask worker keep the buffers of temporary arrays while a piece runs, and free them after.

    Dask tells its workers to hand freed memory back at once. Each temporary array is then mapped
    afresh, which makes NumPy several times slower.
    """
    if (threshold := _worker_threshold(os.getpid())) is None:
        yield
        return
    library = ctypes.CDLL(None)
    _pieces_under_way.append(None)
    library.mallopt(_TRIM_THRESHOLD, 2**26)
    library.mallopt(_MMAP_THRESHOLD, 2**25)
    try:
        yield
    finally:
        _pieces_under_way.pop()
        if not _pieces_under_way:
            library.mallopt(_TRIM_THRESHOLD, threshold)
            library.mallopt(_MMAP_THRESHOLD, 2**17)  # the C library's default
            library.malloc_trim(0)
