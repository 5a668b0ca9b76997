"""What the ideals of both routes share: generators, and what follows from Betti numbers."""

from collections import Counter
from concurrent.futures import Executor
from math import comb, inf
from typing import NamedTuple, Protocol

from sage.rings.infinity import infinity
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from .. import costs
from ..counting import COUNTLESS
from ..runtime.refusals import require
from ..types import Extended, Polynomial, Ring
from .linear import Prime, degree_of


class Generated(Protocol):
    """
    An ideal that can list its generators, which is all that the second operand of an operation
    needs.
    """

    def generators(self) -> list[Polynomial]:
        """Return polynomials that generate the ideal."""


class Component(NamedTuple):
    """A primary ideal, by its generators or as a power of its prime, and the prime's generators."""

    primary: list[Polynomial] | int
    prime: Prime


def totals_of(ranks: dict[tuple[int, int], int]) -> list[int]:
    """Return the total rank of each step of a resolution, given the ranks by step and degree."""
    totals = Counter[int]()
    for (step, _), rank in ranks.items():
        totals[step] += rank
    return [totals[step] for step in range(len(totals))]


def first_steps(
    ranks: dict[tuple[int, int], int], length: int | None
) -> dict[tuple[int, int], int]:
    """Return the ranks of a resolution in the steps below ``length``, or all for ``None``."""
    return {place: rank for place, rank in ranks.items() if length is None or place[0] < length}


def require_resolution(numerator: Polynomial, regularity: float = inf) -> None:
    """
    Refuse to let Singular resolve an ideal whose Hilbert numerator shows that to be hopeless.

    The coefficient of ``t^j`` bounds the ranks in degree ``j`` from below. Those lie in the steps
    from ``j - regularity + 1`` on, and a column of map number ``i`` has at least ``i`` terms.
    """
    terms = sum(int(abs(c) * int(max(1, j - regularity + 1))) for j, c in numerator.dict().items())
    steps = min(int(terms) * costs.ideals.STEPS_PER_TERM_OF_MAPS, COUNTLESS)
    advice = "The argument length= asks for the first steps alone."
    require("the whole resolution", "max_steps", steps, advice)


def numerator_of(ranks: dict[tuple[int, int], int]) -> Polynomial:
    """Return the Hilbert numerator of ``R/I`` from the ranks in the resolution of ``I``."""
    t = ZZ["t"].gen()
    return t**0 - sum((-1) ** step * rank * t**degree for (step, degree), rank in ranks.items())


def reduced_numerator(numerator: Polynomial) -> tuple[Polynomial, int]:
    """Return a Hilbert numerator without its factors ``1 - t``, and how many it had."""
    height = 0
    while numerator and not numerator(1):
        numerator //= 1 - numerator.parent().gen()
        height += 1
    return numerator, height


def coefficient_of_series(numerator: Polynomial, variables: int, degree: int) -> int:
    """Return one coefficient of ``numerator / (1 - t)^variables``."""
    terms = [(i, c) for i, c in numerator.dict().items() if i <= degree]
    return int(sum(c * comb(degree - i + variables - 1, variables - 1) for i, c in terms))


class Invariants:
    """
    The invariants of a homogeneous ideal, read off its Betti numbers. A route overrides the cheaper
    ones.
    """

    ring: Ring

    def graded_betti(self, executor: Executor | None = None) -> dict[tuple[int, int], int]:
        """Return the ranks in the resolution of the ideal itself, by step and degree."""
        raise NotImplementedError

    def first_betti(self, length: int, executor: Executor | None) -> dict[tuple[int, int], int]:
        """Return the ranks in the first ``length`` steps of the resolution of the ideal itself."""
        return first_steps(self.graded_betti(executor), length)

    def separator(self, prime: Prime | None) -> Polynomial | None:
        """Return a form of least degree whose colon is this prime, or any prime; or ``None``."""
        raise NotImplementedError

    def v_number(self, prime: Prime | None) -> int | None:
        """Return the degree of the ``separator``, or ``None`` if there is none."""
        form = self.separator(prime)
        return None if form is None else degree_of(form)

    def regularity(self) -> Extended:
        """Return the Castelnuovo-Mumford regularity of the ideal."""
        return max((Integer(j - i) for i, j in self.graded_betti()), default=-infinity)

    def projective_dimension(self) -> Extended:
        """
        Return the projective dimension of ``R/I``, whose resolution has one more step than that of
        ``I``.
        """
        graded = self.graded_betti()
        if (0, 0) in graded:  # the unit ideal
            return -infinity
        return Integer(max((step + 1 for step, _ in graded), default=0))

    def hilbert_numerator(self) -> Polynomial:
        """Return the numerator of the Hilbert series of ``R/I``."""
        return numerator_of(self.graded_betti())

    def hilbert_function(self, degree: int) -> int:
        """Return the dimension of ``R/I`` in one degree."""
        return coefficient_of_series(self.hilbert_numerator(), self.ring.ngens(), degree)

    def height(self) -> Extended:
        """Return the height of the ideal, which is the order of the Hilbert numerator at 1."""
        numerator, height = reduced_numerator(self.hilbert_numerator())
        return Integer(height) if numerator else infinity

    def degree(self) -> int:
        """
        Return the degree of ``R/I``: the value at 1 of the Hilbert numerator without its factors
        ``1 - t``.
        """
        return int(reduced_numerator(self.hilbert_numerator())[0](1))
