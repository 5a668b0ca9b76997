"""What the ideals of both routes share: generators, and what follows from Betti numbers."""

from collections import Counter
from concurrent.futures import Executor
from typing import Protocol

from sage.rings.infinity import infinity
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from .._support.types import Extended, Polynomial


class Generated(Protocol):
    """The second ideal of an operation. A route looks at no more unless it is one of its own."""

    def generators(self) -> list[Polynomial]: ...


def totals_of(ranks: dict[tuple[int, int], int]) -> list[int]:
    """Return the rank of each step of a resolution, from those by step and degree."""
    totals = Counter[int]()
    for (step, _), rank in ranks.items():
        totals[step] += rank
    return [totals[step] for step in range(len(totals))]


def numerator_of(ranks: dict[tuple[int, int], int]) -> Polynomial:
    """Return the Hilbert numerator of ``R/I`` from the ranks in the resolution of ``I``."""
    t = ZZ["t"].gen()
    return sum((-((-1) ** i) * b * t**j for (i, j), b in ranks.items()), t**0)


def reduced_numerator(numerator: Polynomial) -> tuple[Polynomial, int]:
    """Return a Hilbert numerator without its factors ``1 - t``, and how many it had."""
    height = 0
    while numerator and not numerator(1):
        numerator, height = numerator // (1 - numerator.parent().gen()), height + 1
    return numerator, height


class Invariants:
    """A route overrides those that it can find with less than a resolution."""

    def graded_betti(self, executor: Executor | None = None) -> dict[tuple[int, int], int]:
        raise NotImplementedError

    def regularity(self) -> Extended:
        return max((Integer(j - i) for i, j in self.graded_betti()), default=-infinity)

    def projective_dimension(self) -> Extended:
        graded = self.graded_betti()
        return (
            -infinity if (0, 0) in graded else Integer(max((i + 1 for i, _ in graded), default=0))
        )

    def hilbert_numerator(self) -> Polynomial:
        return numerator_of(self.graded_betti())

    def height(self) -> Extended:
        numerator, height = reduced_numerator(self.hilbert_numerator())
        return Integer(height) if numerator else infinity

    def degree(self) -> int:
        return int(reduced_numerator(self.hilbert_numerator())[0](1))
