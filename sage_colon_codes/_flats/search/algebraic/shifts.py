"""Cyclic, constacyclic and quasi-cyclic shifts that keep a code: proposed, and then verified."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...._common import costs
from ...._common.arrays.arithmetic import Arithmetic
from ...._common.types import Array
from ..information_sets import InformationSet


@dataclass(eq=False)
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
            scales = shift(shift.scales[None])[0]
            shift = replace(shift, sources=shift.sources[shift.sources], scales=scales)

    @cached_property
    def orbits(self) -> Array:
        """The number of each column's orbit."""
        least = np.arange(len(self.sources) - 1)
        for shift in self.doublings():
            least = np.minimum(least, least[shift.sources[:-1]])
        return np.unique(least, return_inverse=True)[1]

    def keeps(self, info: InformationSet) -> bool:
        """Return whether the image of every row of the code is a codeword."""
        return not any(info.residuals(self(rows)).astype(bool).any() for rows in info.basis())


class _Candidate(NamedTuple):
    """A permutation with orbits of one length, beside at most one fixed column."""

    sources: Array
    wrapped: Array  # the flags of the first place of each orbit, which may get a factor
    order: int


def _candidates(n: int) -> Iterator[_Candidate]:
    """
    Yield the permutations whose orbits are runs of columns, or are interleaved. Long orbits come
    first.
    """
    for order in range(n, 1, -1):
        for start, stop in ((0, n), (0, n - 1), (1, n)):
            if (stop - start) % order:
                continue
            places = np.arange(start, stop)
            layouts = [places.reshape(-1, order)]
            if order < len(places):
                layouts.append(places.reshape(order, -1).T)
            for orbits in layouts:
                sources = np.arange(n + 1)
                wrapped = np.zeros(n + 1, bool)
                sources[orbits] = np.roll(orbits, 1, axis=1)
                wrapped[orbits[:, 0]] = True
                yield _Candidate(sources, wrapped, order)


def _proposal(candidate: _Candidate, probes: Array, sample: InformationSet) -> Shift | None:
    """Return a shift with this permutation under which the probes pass a sample of the checks."""
    arith = sample.arith
    sources, wrapped, order = candidate
    moved = probes[:, sources]
    zero = arith.zeros((1,))
    sides = np.vstack([np.where(wrapped, zero, moved), np.where(wrapped, moved, zero)])
    # The residual of an image is ``kept + constant * turned``, which fixes the constant.
    kept, turned = sample.residuals(sides).reshape(2, -1)
    live = np.flatnonzero(turned.astype(bool))[:1]
    constant = arith.ones(1)
    moves_every_column = (len(sources) - 1) % order == 0
    if len(live) and arith.bits and moves_every_column:
        constant = arith.multiply(arith.negate(kept[live]), arith.inverses(turned[live]))
    if not constant[0] or arith.add(kept, arith.multiply(turned, constant)).astype(bool).any():
        return None
    scales = arith.ones(len(sources))
    scales[wrapped] = constant
    return Shift(arith, sources, scales, order)


def find_shift(
    info: InformationSet, also: Callable[[Shift], bool]
) -> Generator[float, None, Shift | None]:
    """
    Return the shift of greatest order that keeps the code, and that ``also`` accepts.

    This yields the price of each step before it takes it.
    """
    arith, prices = info.arith, costs.structure
    per_word = arith.steps(info.rows) * (prices.BY_BLAS if arith.bits and arith.degree == 1 else 1)
    yield prices.STARTING_SHIFTS(entries=prices.PROBES_FOR_SHIFT * per_word)
    some = slice(None, None, len(info.outside) // prices.CHECKS_FOR_SHIFT + 1)
    sample = InformationSet(arith, info.inside, info.outside[some], info.rows[:, some], info.unit)
    probes = info.probes(prices.PROBES_FOR_SHIFT)
    for candidate in _candidates(info.n):
        yield prices.TRYING_SHIFT(columns=info.n, entries=arith.steps(sample.rows))
        if shift := _proposal(candidate, probes, sample):
            yield prices.VERIFYING_SHIFT(entries=info.k * per_word, moved=info.k * info.n)
            if shift.keeps(info) and also(shift):
                return shift
    return None
