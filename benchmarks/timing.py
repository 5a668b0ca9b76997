"""Wall-clock timing, in this process or in a child that can be stopped."""

import resource
from collections.abc import Callable
from multiprocessing import get_context
from statistics import median
from time import perf_counter
from typing import Any, NamedTuple


class Timing(NamedTuple):
    seconds: float
    answer: Any = None  # None if the job was stopped at ``seconds``
    megabytes: float = 0  # peak memory above that at the start


def once(job: Callable[[], Any]) -> Timing:
    start = perf_counter()
    answer = job()
    return Timing(perf_counter() - start, answer)


def repeated(job: Callable[[], Any], times: int = 9) -> Timing:
    """Return the median of several runs after one that loads libraries, or of three long ones."""
    first = once(job)
    runs = [once(job).seconds for _ in range(times if first.seconds < 0.5 else min(times, 3))]
    return Timing(median(runs), first.answer)


def peak_megabytes() -> float:
    """Return the peak of this process, or of a child of it that has ended."""
    both = resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN
    return max(resource.getrusage(who).ru_maxrss for who in both) / 1024


def capped(job: Callable[[], Any], cap: float = 600) -> Timing:
    """Run the job once in a child, for at most ``cap`` seconds."""
    context = get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def run() -> None:
        before = peak_megabytes()
        sender.send(once(job)._replace(megabytes=peak_megabytes() - before))

    child = context.Process(target=run)
    child.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(cap) else Timing(cap)
    finally:
        child.kill()
        child.join()
