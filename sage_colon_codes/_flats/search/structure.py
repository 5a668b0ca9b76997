"""
What a code's origin and matrix show without a search: bounds, and near codewords.

Each task is a generator that yields the price of a step before it takes it. So the schedule stops
one that would cost more than the search that it is meant to save.
"""

from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from sage.categories.homset import Hom
from sage.coding.bch_code import BCHCode
from sage.coding.goppa_code import GoppaCode
from sage.coding.grs_code import GeneralizedReedSolomonCode

from ..._common import costs
from ..._common.types import Array, Code, Matrix, Vector
from .algebraic.cauchy import cauchy_form
from .algebraic.checks import Checks, Embedding, goppa_checks
from .algebraic.cyclic import cyclic_checks
from .information_sets import Cover
from .order_bound import OrderBound
from .proof import DistanceBound
from .summands import Summand, direct_summands


class Origin(NamedTuple):
    """
    Where a code came from, which may show structure that its matrix hides.

    It may be Sage's ``code``. It may be made from ``parent`` by taking ``columns``, by adding
    ``word`` as a row, or by keeping the words over a subfield. It may be given by its
    parity ``checks``. Its family may have a ``designed`` distance. It may be the code of the values
    of functions at ``points``, which are the columns of a matrix that is built on first use.
    """

    code: Code = None
    parent: Callable[[], "Structure"] | None = None
    columns: Sequence[int | None] | None = None
    word: Vector = None
    checks: Matrix = None
    designed: int = 1
    points: Callable[[], Matrix] | None = None

    def points_on(self, columns: Sequence[int | None] | None) -> Callable[[], Matrix] | None:
        """Return the points of a code that takes these columns, unless one of them has no point."""
        points = self.points
        if points is None or columns is None or None in columns:
            return None
        return lambda: points().matrix_from_columns(columns)


def _composed(outer: Embedding | None, inner: Embedding) -> Embedding:
    """Return the composition of two embeddings of fields. ``None`` stands for the identity."""
    return inner if outer is None else lambda x: outer(inner(x))


class Structure:
    """
    The known structure of one code. ``checks`` is the longest list of Reed-Solomon checks that it
    passes.
    """

    def __init__(self, generator: Matrix, origin: Origin) -> None:
        self.cover = Cover(generator)
        self.origin = origin
        self.bound = DistanceBound(self.cover)
        self.bound.by_construction(origin.designed)
        self.checks: Checks | None = None
        self.order = OrderBound(self.cover, self.bound, origin.points) if origin.points else None
        self._examined = 0  # how many of the sources of checks

    @cached_property
    def is_mds(self) -> bool:
        """Whether the code is plainly MDS. That takes one pass over its systematic form."""
        return self.bound.by_cauchy_form()

    @cached_property
    def summands(self) -> list[Summand]:
        """The distinct direct summands of the code; none if it is connected."""
        return direct_summands(self.cover)

    def of_summand(self, summand: Summand) -> "Structure":
        """
        Return the structure of a summand, which inherits the code's checks, designed distance and
        points.
        """
        checks = self.origin.checks
        if checks is not None:  # those of its first copy
            checks = checks.matrix_from_columns(summand.columns[0].tolist())
            used = [i for i in range(checks.nrows()) if checks.row(i)]
            checks = checks.matrix_from_rows(used) if used else None
        points = self.origin.points_on(summand.columns[0].tolist())
        origin = Origin(checks=checks, designed=self.origin.designed, points=points)
        return Structure(summand.generator, origin)

    def is_algebraic(self) -> bool:
        """Return whether checks are known, or are to be expected from the kind of Sage's code."""
        kinds = BCHCode, GeneralizedReedSolomonCode, GoppaCode
        return bool(self.checks) or isinstance(self.origin.code, kinds)

    def examine(self) -> Iterator[float]:
        """
        Look for algebraic checks, and raise the bound by them. A later call goes on where this one
        stopped.
        """
        info = self.cover[0]
        n = self.cover.n
        if not self._examined:
            yield costs.structure.TESTING_CAUCHY_FORM(entries=info.arith.steps(info.rows))
        # The last column may be a parity check on a cyclic code.
        sources = (self._inherited(), cyclic_checks(info, n), cyclic_checks(info, n - 1))
        if self.is_mds:
            self._examined = len(sources)
        for source in sources[self._examined :]:
            proposed = yield from source
            for checks in sorted(proposed, key=lambda checks: -checks.count):
                yield from self._adopt(checks)
            self._examined += 1

    def _adopt(self, checks: Checks) -> Iterator[float]:
        """Keep proposed checks if they outnumber the known checks, and the proof verifies them."""
        if checks.count > (self.checks.count if self.checks else 0):
            info = self.cover[0]
            share = costs.structure.BY_BLAS if info.arith.degree == 1 else 1
            yield checks.steps(share * info.rows.size / info.n)
            if self.bound.by_checks(checks):
                self.checks = checks

    def _inherited(self) -> Generator[float, None, list[Checks]]:
        """
        Propose the checks of Sage's Goppa code, or the checks of the code that this code was made
        from.
        """
        origin, cover = self.origin, self.cover
        if isinstance(origin.code, GoppaCode):
            yield costs.structure.READING_GOPPA_CODE(points=cover.n)
            return goppa_checks(origin.code)
        if origin.parent is None or origin.word is not None:
            return []
        from_sage = 0 if origin.code is None else cover.k * cover.n
        yield costs.structure.BUILDING_PARENT(entries_from_sage=from_sage)
        parent = origin.parent()
        yield from parent.examine()
        self.bound.by_parent(parent.bound, origin.columns)
        checks = yield from parent.decoding_checks()
        if checks is None:
            return []
        if origin.columns is not None:
            yield checks.steps(0)
            return [checks.on_columns(origin.columns)]
        # Sage does not say by which embedding it has taken a subfield subcode.
        embeddings = Hom(cover.arith.field, parent.cover.arith.field)
        return [replace(checks, embed=_composed(checks.embed, inner)) for inner in embeddings]

    def decoding_checks(self) -> Generator[float, None, Checks | None]:
        """
        Return the best known checks. A Reed-Solomon code builds its checks only here, since its
        distance needs none.
        """
        yield from self.examine()
        if not self.checks and (form := cauchy_form(self.cover[0])):
            self.checks = yield from form.checks(self.cover[0])
        return self.checks

    def near_word(self, word: Array) -> Generator[float, None, Array | None]:
        """Return the lightest word of a coset, if it weighs at most half the number of checks."""
        checks = yield from self.decoding_checks()
        if checks is None:
            return None
        info = self.cover[0]
        yield checks.steps(1)
        for places in checks.error_places(info.arith, word):
            entries = len(places) * info.arith.steps(info.rows[0])
            yield len(places) * costs.structure.SOLVING_FOR_ERROR(entries=entries)
            # It is solved for within the coset, so wrong checks could not lead out of it.
            error = info.word_on(places, info.residual(word))
            if error is not None:
                return error
        return None
