"""One search for light words: its question, what it has found, and what it has proved."""

from collections import deque
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from functools import cached_property
from itertools import groupby
from math import inf
from typing import NamedTuple

import numpy as np

from ..._common import costs
from ..._common.arrays.arithmetic import encode_matrix
from ..._common.runtime import switch
from ..._common.runtime.budget import ProbeBudget
from ..._common.runtime.meter import Meter, Task
from ..._common.runtime.refusals import limit
from ..._common.types import Array, Matrix
from .algebraic.shifts import Shift, find_shift
from .enumeration.levels import scan_levels
from .enumeration.plan import ALL_LEVELS, Planner, Stage
from .found import Found, Goal, Subcode
from .information_sets import Cover, InformationSet
from .proof import Coverage, DistanceBound, Proof
from .sparse.tanner import TannerGraph
from .structure import Structure
from .summands import Summand


class Done(NamedTuple):
    """A finished task, by its ``stage`` and by whether it was the last task of that stage."""

    stage: Stage
    ends_stage: bool


class SearchContext:
    """
    The data that all searches on one code share, or all searches for its words outside one subcode.

    The subcode has the basis ``rows``, and perhaps known ``checks``.
    """

    def __init__(self, structure: Structure, rows: Matrix = None, checks: Matrix = None) -> None:
        self.structure = structure
        self.cover = structure.cover
        self.bounds = [structure.bound]
        self.excluded: Subcode | None = None
        #: The lightest wanted codeword that any search has found so far.
        self.lightest: Array | None = None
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
    def summands(self) -> list[tuple[Summand, "SearchContext"]]:
        """
        The distinct direct summands, each with a context of its own; none if the code is connected.

        A subcode need not split with the code, so a relative search has none either.
        """
        found = [] if self.excluded else self.structure.summands
        return [(s, SearchContext(self.structure.of_summand(s))) for s in found]

    @cached_property
    def for_cosets(self) -> Planner:
        """The planner that all decodings in this code share."""
        return Planner(self.cover, monic=False)

    @cached_property
    def for_codewords(self) -> Planner:
        """The planner for searches among the codewords. ``look_for_shift`` may replace it."""
        return Planner(self.cover, monic=True)

    def look_for_shift(self) -> Iterator[float]:
        """Plan with a shift from now on, if one keeps the code and subcode. Yield the prices."""
        if not self._has_looked_for_shift:
            shift = yield from find_shift(self.cover[0], self._keeps_subcode)
            self._has_looked_for_shift = True
            if shift:
                self.for_codewords = Planner(self.cover, monic=True, shift=shift)

    def _keeps_subcode(self, shift: Shift) -> bool:
        """Return whether a shift that keeps the code also keeps the subcode."""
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
        context: SearchContext,
        word: Array | None,
        goal: Goal,
        radius: int | None,
        meter: Meter,
        spend_all: bool = False,
        found: Found | None = None,
    ) -> None:
        n = context.cover.n
        self.context = context
        self.word = word
        self.meter = meter
        self.spend_all = spend_all
        self.in_coset = word is not None
        self.is_bounded = radius is not None
        self.symbol = "d_w" if self.in_coset else "d"
        radius = n if radius is None else min(radius, n)
        self.found = found or Found(goal, radius, limit("max_entries"), context.excluded)
        if word is None and found is None and context.lightest is not None:
            self.found.add(context.lightest[None])
        self.proof = Proof(self.found, n, context.bounds, self.in_coset)
        self.budget = ProbeBudget(meter, 1 if spend_all else None)
        self._predictions_passed = 0
        self._residuals: dict[InformationSet, Array] = {}

    @property
    def planner(self) -> Planner:
        """The planner, which changes when a shift is found."""
        return self.context.for_cosets if self.in_coset else self.context.for_codewords

    def bounds(self) -> tuple[int, int]:
        """Return the proved lower and upper bounds on the least weight."""
        upper = self.found.weight
        if upper is None:  # Singleton's bound, and its like for a coset
            upper = self.context.cover.n - self.context.cover.k + (not self.in_coset)
        return min(self.proof.least_weight(), upper), upper

    @cached_property
    def _predicted_weights(self) -> list[int]:
        """
        The weights at which a count predicts the lightest word, each raised to a weight that a word
        can have.
        """
        cover = self.context.cover
        counted = costs.rounds.likely_weights(
            cover.arith.order, cover.k, cover.n, not self.in_coset
        )
        return list(map(self.proof.at_least, counted))

    def expected_end(self) -> int:
        """Return the weight of the last round, if the lightest word has a predicted weight."""
        goal, lower = self.proof.goal(), self.proof.lower
        if not self.found.lightest_only:
            return goal
        still_open = [weight for weight in self._predicted_weights if weight >= lower]
        return max(lower, min([goal, *still_open]))

    def renew_budget(self) -> None:
        """
        Reset the probe budget if no word has the predicted weight.

        That happens in a designed code, such as a good CRC, where heavier words are then plentiful.
        """
        lower = self.proof.lower
        passed = sum(weight < lower for weight in self._predicted_weights)
        if passed > self._predictions_passed:
            self._predictions_passed = passed
            self.budget.reset()

    def open(self) -> None:
        """Find a first upper bound, under any limit. For a small code that is the whole search."""
        info = self.context.cover[0]
        planner = self.planner
        unlimited = Meter(self.meter.title, None, inf)
        if planner.opening:
            switch.ran["opening"] += 1
            scan_levels(info, planner.opening, self._residual(info), self.found, unlimited)
            for level in planner.opening:
                self.proof.note_level(info.inside, level, info.n, Coverage.ALL_WORDS)
            last = planner.opening[-1]
        else:
            deque(self.go_through(self.context.cover, [planner.first], unlimited), 0)
            last = planner.first.level
        self.proof.by_levels([info.inside], last if last < info.k else info.n)

    def _residual(self, info: InformationSet) -> Array | None:
        """
        Return the received word's syndrome for this information set, or ``None`` in a search for
        codewords.
        """
        if self.word is not None and info not in self._residuals:
            self._residuals[info] = info.residual(self.word)
        return self._residuals.get(info)

    def _tasks(self, info: InformationSet, stage: Stage, here: bool) -> Iterator[Task]:
        """Yield the tasks of a stage. One that runs elsewhere gets an empty list for its words."""
        switch.ran[stage.way.name] += 1
        reach = min(stage.reach, self.proof.goal())  # no heavier word will ever be wanted
        for function, arguments in stage.way.tasks(info, stage.level, self._residual(info), reach):
            yield function, (*arguments, self.found if here else self.found.blank())

    def _note_stage(self, info: InformationSet, stage: Stage) -> None:
        """Tell the proof of a stage whose tasks have all been done."""
        if stage.level == ALL_LEVELS:
            self.proof.by_all_words()
        elif coverage := stage.way.coverage(self.found.goal):
            self.proof.note_level(info.inside, stage.level, stage.reach, coverage)

    def go_through(
        self, cover: Cover, stages: list[Stage], meter: Meter
    ) -> Generator[Done, None, None]:
        """
        Run stages on the sets of a cover, and yield after each of their tasks.

        Long stages in a row go to an executor as one stream, so that no worker waits between them.
        """

        def runs_here(stage: Stage) -> bool:
            """Return whether a stage is run in this process, and not sent to the executor."""
            is_short = stage.steps < costs.rounds.WORTH_SENDING * costs.work.TASK
            return meter.executor is None or is_short

        for here, alike in groupby(stages, runs_here):
            yield from self._stream(cover, alike, here, meter)

    def _stream(
        self, cover: Cover, stages: Iterable[Stage], here: bool, meter: Meter
    ) -> Generator[Done, None, None]:
        """Run stages as one stream of tasks, and tell the proof of each stage after its last."""
        waiting: deque[Done] = deque()

        def tasks() -> Iterator[Task]:
            """
            Yield the tasks of all stages in order, and note for each whether it ends its stage.
            """
            for stage in stages:
                own = self._tasks(cover[stage.place], stage, here)
                task = next(own, None)
                if task is None:
                    self._note_stage(cover[stage.place], stage)
                while task is not None:
                    following = next(own, None)
                    waiting.append(Done(stage, following is None))
                    yield task
                    task = following

        with closing(meter.results(tasks(), here)) as results:
            for result in results:
                done = waiting.popleft()
                if result is not self.found:
                    self.found.merge(result)
                if done.ends_stage:
                    self._note_stage(cover[done.stage.place], done.stage)
                yield done
