"""
What a code's origin and matrix show without a search: bounds, near codewords and symmetries.

Each task is a generator that yields the price of a step before it takes it. So the schedule stops
one that would cost more than the search that it is meant to save.
"""

from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from sage.categories.homset import Hom
from sage.coding.bch_code import BCHCode
from sage.coding.goppa_code import GoppaCode
from sage.coding.grs_code import GeneralizedReedSolomonCode

from .._arrays.arithmetic import Arithmetic
from .._support.types import Array, Code, Matrix, Vector
from .checks import Checks, cauchy_form, cyclic_checks, goppa_checks
from .information_sets import Cover, InformationSet
from .proof import DistanceBound


class Origin(NamedTuple):
    """
    Where a code came from, which may show structure that its matrix hides.

    It may be Sage's ``code``. It may be made from ``parent`` by taking ``columns``, by adding
    ``word`` as a row, or by keeping the words over a subfield. It may be given by its
    parity ``checks``.
    """

    code: Code = None
    parent: Callable[[], "Structure"] | None = None
    columns: Sequence[int | None] | None = None
    word: Vector = None
    checks: Matrix = None


class Structure:
    """What all searches on one code share. ``checks`` are the most that it is known to pass."""

    def __init__(self, generator: Matrix, origin: Origin) -> None:
        self.cover, self.origin = Cover(generator), origin
        self.bound = DistanceBound(self.cover)
        self.bound.by_construction(origin.code)
        self.checks: Checks | None = None
        self._examined = 0  # how many of the sources of checks

    @cached_property
    def is_mds(self) -> bool:
        """Whether the code is plainly MDS. That takes one pass over its systematic form."""
        return self.bound.by_cauchy_form()

    def is_algebraic(self) -> bool:
        """Whether checks are known, or are to be expected from the kind of Sage's code."""
        kinds = BCHCode, GeneralizedReedSolomonCode, GoppaCode
        return bool(self.checks) or isinstance(self.origin.code, kinds)

    def examine(self) -> Iterator[float]:
        """Look for checks, and raise the bound by them."""
        info, n = self.cover[0], self.cover.n
        if not self._examined:
            yield 10**6 + 4 * info.arith.steps(info.rows)
        sources = (self._inherited(), cyclic_checks(info, n), cyclic_checks(info, n - 1))
        if self.is_mds:
            self._examined = len(sources)
        for source in sources[self._examined :]:
            proposed = yield from source
            for checks in sorted(proposed, key=lambda checks: -checks.count):
                if checks.count > (self.checks.count if self.checks else 0):
                    passes = info.rows.size / n / (16 if info.arith.degree == 1 else 1)
                    yield checks.steps(passes)
                    if self.bound.by_checks(checks):
                        self.checks = checks
            self._examined += 1

    def _inherited(self) -> Generator[float, None, list[Checks]]:
        origin = self.origin
        if isinstance(origin.code, GoppaCode):
            yield 20_000 * self.cover.n
            return goppa_checks(origin.code)
        if origin.parent is None or origin.word is not None:
            return []
        yield 2 * 10**6 + 1000 * self.cover.k * self.cover.n * (origin.code is not None)
        parent = origin.parent()
        yield from parent.examine()
        self.bound.by_parent(parent.bound, origin.columns)
        if not (checks := (yield from parent.decoding_checks())):
            return []
        if origin.columns is not None:
            yield checks.steps(0)
            return [checks.on_columns(origin.columns)]
        outer = checks.embed or (lambda x: x)
        inner = Hom(self.cover.arith.field, parent.cover.arith.field)
        return [replace(checks, embed=partial(lambda f, x: outer(f(x)), f)) for f in inner]

    def decoding_checks(self) -> Generator[float, None, Checks | None]:
        """Those of a Reed-Solomon code can cost far more than its distance, so they wait."""
        yield from self.examine()
        if not self.checks and (form := cauchy_form(self.cover[0])):
            self.checks = yield from form.checks(self.cover[0])
        return self.checks

    def near_word(self, word: Array) -> Generator[float, None, Array | None]:
        """Return the lightest word of a coset, if it weighs at most half the number of checks."""
        if not (checks := (yield from self.decoding_checks())):
            return None
        info = self.cover[0]
        yield checks.steps(1)
        for places in checks.error_places(info.arith, word):
            yield len(places) * (10**5 + len(places) * info.arith.steps(info.rows[0]))
            # It is solved for within the coset, so wrong checks could not lead out of it.
            if (error := info.word_on(places, info.residual(word))) is not None:
                return error
        return None


@dataclass
class Shift:
    """The map that takes entry ``j`` of a word from place ``sources[j]``, times ``scales[j]``."""

    arith: Arithmetic
    sources: Array
    scales: Array
    order: int  # up to a factor

    def __call__(self, words: Array) -> Array:
        return self.arith.multiply(words[:, self.sources], self.scales)

    def doublings(self) -> Iterator["Shift"]:
        """Yield the powers 1, 2, 4, ... of this map; their products are all its powers."""
        shift = self
        for _ in range((self.order - 1).bit_length()):
            yield shift
            shift = replace(
                shift, sources=shift.sources[shift.sources], scales=shift(shift.scales[None])[0]
            )

    def orbits(self) -> Array:
        """Label each column with its orbit."""
        least = np.arange(len(self.sources) - 1)
        for shift in self.doublings():
            least = np.minimum(least, least[shift.sources[:-1]])
        return np.unique(least, return_inverse=True)[1]


def _candidates(n: int) -> Iterator[tuple[Array, Array, int]]:
    """Yield sources, the flags of the places that wrap around, and the order; long orbits first."""
    for order in range(n, 1, -1):
        for start, stop in ((0, n), (0, n - 1), (1, n)):
            if (stop - start) % order == 0:
                places = np.arange(start, stop)
                layouts = [places.reshape(-1, order), places.reshape(order, -1).T]  # or interleaved
                for orbits in layouts[: 1 + (order < len(places))]:
                    sources, wrapped = np.arange(n + 1), np.zeros(n + 1, bool)
                    sources[orbits], wrapped[orbits[:, 0]] = np.roll(orbits, 1, axis=1), True
                    yield sources, wrapped, order


def find_shift(
    info: InformationSet, also: Callable[[Shift], bool]
) -> Generator[float, None, Shift | None]:
    """Return the shift of greatest order that keeps the code, and that ``also`` accepts."""
    arith, zero = info.arith, info.arith.zeros((1,))
    each = arith.steps(info.rows) / (16 if arith.bits and arith.degree == 1 else 1)  # for a word
    yield 2 * 10**6 + 4 * each
    # A candidate is tried on a few words and a few checks, before it is verified on all.
    some = slice(None, None, len(info.outside) // 64 + 1)
    sample = InformationSet(arith, info.inside, info.outside[some], info.rows[:, some], info.unit)
    probes = info.probes(4)
    for sources, wrapped, order in _candidates(info.n):
        yield 10**5 + 30 * info.n + 2 * arith.steps(sample.rows)
        moved, scales = probes[:, sources], arith.ones(info.n + 1)
        sides = np.vstack([np.where(wrapped, zero, moved), np.where(wrapped, moved, zero)])
        kept, turned = sample.residuals(sides).reshape(2, -1)
        live = np.flatnonzero(turned.astype(bool))[:1]
        constant = arith.ones(1)
        if len(live) and arith.bits and info.n % order == 0:  # only this one can keep the probes
            constant = arith.multiply(arith.negate(kept[live]), arith.inverses(turned[live]))
        if not constant[0] or arith.add(kept, arith.multiply(turned, constant)).astype(bool).any():
            continue
        scales[wrapped] = constant
        shift = Shift(arith, sources, scales, order)
        yield len(info.rows) * (each / 2 + 10 * info.n)
        keeps = not any(info.residuals(shift(block)).astype(bool).any() for block in info.basis())
        if keeps and also(shift):
            return shift
    return None
