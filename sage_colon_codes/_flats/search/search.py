"""One search for light words: its question, what it has found, and what it has proved."""

from collections import deque
from collections.abc import Generator, Iterator
from contextlib import closing
from functools import cached_property
from math import inf

import numpy as np

from ..._common import costs
from ..._common.arrays.arithmetic import encode_matrix
from ..._common.runtime import switch
from ..._common.runtime.meter import Meter
from ..._common.runtime.refusals import limit
from ..._common.types import Array, Matrix
from .algebraic.shifts import Shift, find_shift
from .enumeration.levels import scan_levels
from .enumeration.plan import ALL_LEVELS, Planner, Stage
from .found import Found, Goal, Subcode
from .information_sets import InformationSet
from .proof import DistanceBound, Met, Proof
from .sparse.tanner import TannerGraph
from .structure import Structure


class Searched:
    """
    What the searches for the words of a code share, or for those outside a subcode.

    The subcode has the basis ``rows``, and perhaps known ``checks``.
    """

    def __init__(self, structure: Structure, rows: Matrix = None, checks: Matrix = None) -> None:
        self.structure = structure
        self.cover = structure.cover
        self.bounds = [structure.bound]
        self.excluded: Subcode | None = None
        self._rows = rows
        self._has_looked_for_shift = False
        if rows is not None:
            self.excluded = Subcode.of(self.cover.generator, rows, checks)
            self.bounds.append(DistanceBound(self.cover))

    @cached_property
    def graph(self) -> TannerGraph | None:
        """The graph of the code's checks, if they are known, binary and sparse."""
        return TannerGraph.of(self.structure.origin.checks, self.excluded)

    @cached_property
    def for_cosets(self) -> Planner:
        """The plans that all words of all cosets share."""
        return Planner(self.cover, monic=False)

    @cached_property
    def for_codewords(self) -> Planner:
        """The plans for the codewords, until ``look_for_shift`` replaces them."""
        return Planner(self.cover, monic=True)

    def look_for_shift(self) -> Iterator[float]:
        """Plan with a shift from now on, if one keeps the code and subcode. Yield the prices."""
        if not self._has_looked_for_shift:
            shift = yield from find_shift(self.cover[0], self._keeps_subcode)
            self._has_looked_for_shift = True
            if shift:
                self.for_codewords = Planner(self.cover, monic=True, shift=shift)

    def _keeps_subcode(self, shift: Shift) -> bool:
        """Say whether a shift that keeps the code takes each row of the subcode into it."""
        if not self.excluded:
            return True
        words = encode_matrix(shift.arith, self._rows)
        words = np.hstack([words, shift.arith.zeros((len(words), 1))])
        return not self.excluded.lacks(shift(words)).any()


class Search:
    """
    A search in the coset of ``word``, or among the non-zero codewords if that is ``None``.

    With ``spend_all`` it does not give up while its meter has steps left. The words go to
    ``found``, by default a new list.
    """

    def __init__(
        self,
        code: Searched,
        word: Array | None,
        goal: Goal,
        radius: int | None,
        meter: Meter,
        spend_all: bool = False,
        found: Found | None = None,
    ) -> None:
        n = code.cover.n
        self.code = code
        self.word = word
        self.meter = meter
        self.spend_all = spend_all
        self.in_coset = word is not None
        self.is_bounded = radius is not None
        self.symbol = "d_w" if self.in_coset else "d"
        radius = n if radius is None else min(radius, n)
        self.found = found or Found(goal, radius, limit("max_entries"), code.excluded)
        self.proof = Proof(self.found, n, code.bounds, self.in_coset)
        self._residuals: dict[InformationSet, Array] = {}

    @property
    def planner(self) -> Planner:
        """The planner, which changes when a shift is found."""
        return self.code.for_cosets if self.in_coset else self.code.for_codewords

    def bounds(self) -> tuple[int, int]:
        """Return what is proved about the least weight."""
        upper = self.found.weight
        if upper is None:  # Singleton's bound, and its like for a coset
            upper = self.code.cover.n - self.code.cover.k + (not self.in_coset)
        return min(self.proof.least_weight(), upper), upper

    def open(self) -> None:
        """Find a first upper bound, under any limit. For a small code that is the whole search."""
        info = self.code.cover[0]
        planner = self.planner
        unlimited = Meter(self.meter.title, None, inf)
        if planner.opening:
            switch.ran["opening"] += 1
            scan_levels(info, planner.opening, self._residual(info), self.found, unlimited)
            for level in planner.opening:
                self.proof.note_level(info.inside, level, info.n, Met.ALL_WORDS)
            last = planner.opening[-1]
        else:
            deque(self.go_through(info, planner.first, unlimited), 0)
            last = planner.first.level
        self.proof.by_levels([info.inside], last if last < info.k else info.n)

    def _residual(self, info: InformationSet) -> Array | None:
        """Return that of the word on one of the cover's sets, or ``None`` for codewords."""
        if self.word is not None and info not in self._residuals:
            self._residuals[info] = info.residual(self.word)
        return self._residuals.get(info)

    def go_through(
        self, info: InformationSet, stage: Stage, meter: Meter
    ) -> Generator[None, None, None]:
        """Run a stage, with a pause after each piece. Only at its end is the proof told of it."""
        switch.ran[stage.way.name] += 1
        found = self.found
        reach = min(stage.reach, self.proof.goal())  # no heavier word will ever be wanted
        here = meter.executor is None or stage.steps < costs.rounds.WORTH_SENDING * costs.work.PIECE
        calls = stage.way.pieces(info, stage.level, self._residual(info), reach)
        pieces = (
            (function, (*arguments, found if here else found.blank()))
            for function, arguments in calls
        )
        with closing(meter.results(pieces, here)) as results:
            for result in results:
                if result is not found:
                    found.merge(result)
                yield
        if stage.level == ALL_LEVELS:
            self.proof.by_all_words()
        elif met := stage.way.meets(found.goal):
            self.proof.note_level(info.inside, stage.level, stage.reach, met)
