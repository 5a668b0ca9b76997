"""
The private switch by which a test chooses a method, and sees that it ran.

Wherever there is a choice, the estimate of each method is multiplied by its ``bias``. That is 1
outside the tests. No bias can change an answer.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

_biases: dict[str, float] = {}
#: How often each method has run.
ran: Counter[str] = Counter()


def bias(name: str) -> float:
    """Return the factor on a method's estimate: below 1 if a test asks for the method."""
    return _biases.get(name, 1.0)


def biases() -> dict[str, float]:
    """Return all present biases, to be sent to another process."""
    return dict(_biases)


def set_biases(factors: dict[str, float]) -> None:
    """Replace all biases by these."""
    _biases.clear()
    _biases.update(factors)


@contextmanager
def biased(biases: dict[str, float]) -> Iterator[Counter[str]]:
    """
    Apply these biases inside a ``with`` block. The counter that it gives then holds the runs of
    each method.
    """
    before = dict(_biases)
    counted = ran.copy()
    runs = Counter[str]()
    _biases.update(biases)
    try:
        yield runs
    finally:
        set_biases(before)
        runs.update(ran - counted)
