"""
Polynomials modulo powers of many linear primes at once.

A frame of a prime of height ``h`` is a basis of the space whose vectors after the first ``h``
span the prime's zeros. In the coordinates of that basis, a form lies in the power ``e`` of the
prime when it has no term of degree below ``e`` in the first ``h`` variables. A batch of frames
has the shape ``(vectors, variables, primes)``.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from math import comb, prod

import numpy as np

from .._arrays.arithmetic import Arithmetic
from .._arrays.bits import members_of
from .._arrays.contraction import contract
from .._support.limits import require
from .._support.progress import with_bar
from .._support.types import Array, Polynomial

Monomial = tuple[int, ...]  # its variables in rising order, with repeats
_TASK = "expanding along the components"


def frames(arith: Arithmetic, forms: Array, flats: Array, height: int) -> Array:
    """Return the frames of the primes that the flagged columns span, by contracting those."""
    k, width = len(forms), int(flats.sum(axis=1).max())
    members = members_of(flats, width)
    identity = arith.zeros((k, k, 1))
    identity[np.arange(k), np.arange(k)] = arith.ones(1)[0]
    if height == k:  # any basis will do
        return identity.repeat(len(flats), axis=2)
    blocks, step = [], max(1, 4 * arith.block // (k * (k + width)))
    for start in range(0, len(flats), step):
        chosen = forms[:, members[start : start + step].T]
        batch = np.concatenate([identity.repeat(chosen.shape[2], axis=2), chosen], axis=1)
        vectors, pivots = [], None
        for _ in range(height):
            live = k + batch[:, k:].astype(bool).any(axis=0).argmax(axis=0)
            rest, pivots = contract(arith, batch, batch[:, live, np.arange(len(live))], pivots)
            vectors.append(batch[:1, :k])  # ``contract`` has moved the pivot's row there
            batch = rest
        blocks.append(np.concatenate([*vectors, batch[:, :k]]).astype(arith.dtype))
    return np.concatenate(blocks, axis=2)


class Truncation:
    """
    The forms modulo one power of the primes of one height, in the coordinates of their frames.

    A batch of forms of one degree has the shape ``(forms, terms, primes)``.
    """

    def __init__(self, arith: Arithmetic, height: int, exponent: int) -> None:
        self.arith, self.height, self.exponent = arith, height, exponent
        self.terms: list[list[Monomial]] = [[()]]  # by degree
        self._moves: list[dict[int, Array]] = []

    def times(self, batch: Array, degree: int, frames: Array, variables: Array) -> Array:
        """Multiply each form of this degree by its one of the ring's own variables."""
        if degree == len(self._moves):
            self._extend(len(frames))
        shape = (len(batch), len(self.terms[degree + 1]), batch.shape[2])
        require(_TASK, "max_entries", prod(shape))
        result = self.arith.zeros(shape)
        for v, (sources, targets) in self._moves[degree].items():
            moved = self.arith.multiply(batch[:, sources], frames[v, variables][:, None])
            result[:, targets] = self.arith.add(result[:, targets], moved)
        return result

    def _extend(self, count: int) -> None:
        """Note where each variable takes each term of the last degree."""
        index: dict[Monomial, int] = {}
        moves = defaultdict(list)
        require(_TASK, "max_entries", len(self.terms[-1]) * count * len(self.terms))
        for source, term in enumerate(self.terms[-1]):
            full = bisect_left(term, self.height) == self.exponent - 1
            for v in range(self.height if full else 0, count):
                moves[v].append((source, index.setdefault(tuple(sorted((*term, v))), len(index))))
        self.terms.append(list(index))
        self._moves.append({v: np.array(pairs).T for v, pairs in moves.items()})


class Polynomials:
    """
    Polynomials that are laid out for Horner's rule.

    Each homogeneous part is a monomial, its content, times a tree of terms.
    """

    def __init__(self, arith: Arithmetic, polynomials: Iterable[Polynomial]) -> None:
        terms = [
            (i, exponents, c)
            for i, f in enumerate(dict.fromkeys(polynomials))  # Sage's powers repeat generators
            for exponents, c in f.dict().items()
        ]
        self._trees = []
        if terms:
            owners, exponents, values = zip(*terms, strict=True)
            powers = np.array(list(map(list, exponents)), np.int64)
            degrees = powers.sum(axis=1)
            keys = np.array(owners) * (degrees.max() + 1) + degrees
            parts = np.unique(keys, return_inverse=True)[1]
            contents = np.full((parts.max() + 1, powers.shape[1]), degrees.max())
            np.minimum.at(contents, parts, powers)
            powers, encoded = powers - contents[parts], arith.encode(values)
            for degree in np.unique(degrees := powers.sum(axis=1)).tolist():
                used, numbers = np.unique(parts[chosen := degrees == degree], return_inverse=True)
                tree = self._tree(degree, numbers, powers[chosen], encoded[chosen])
                self._trees.append((contents[used], *tree))

    @staticmethod
    def _tree(degree: int, parts: Array, powers: Array, values: Array) -> tuple[Array, Array]:
        """Return a sorted row ``(part, *variables)`` for each term, and its value."""
        require(_TASK, "max_entries", len(parts) * degree)
        variables = np.tile(np.arange(powers.shape[1]), len(parts)).repeat(powers.ravel())
        paths = np.column_stack([parts, variables.reshape(len(parts), degree)])
        order = np.lexsort(paths.T[::-1])
        return paths[order], values[order]

    def orders(self, truncation: Truncation, frames: Array) -> Array:
        """Return for each prime the greatest power, up to the truncation's, that holds them all."""
        height, arith, count = truncation.height, truncation.arith, frames.shape[2]
        least = np.full(count, truncation.exponent, object)
        vanishing = ~frames[height:].astype(bool).any(axis=0)
        for contents, paths, values in self._trees:
            orders, degree = contents @ vanishing, paths.shape[1] - 1
            if height == len(frames):
                orders += degree
            elif degree:
                jets = comb(height + min(truncation.exponent - 1, degree), height)
                spread = comb(len(frames) - height - 1 + (degree + 1) // 2, (degree + 1) // 2)
                step = max(1, 8 * arith.block // (len(paths) * jets * spread))
                for start in with_bar("orders of vanishing", range(0, count, step)):
                    block = slice(start, start + step)
                    orders[:, block] += _horner(truncation, frames[..., block], paths, values)
            least = np.minimum(least, orders.min(axis=0))
        return least


def _horner(truncation: Truncation, frames: Array, paths: Array, values: Array) -> Array:
    """Return the order of each part of a tree at each prime, going from the leaves to the roots."""
    arith, depth = truncation.arith, paths.shape[1] - 1
    batch = values[:, None, None].repeat(frames.shape[2], axis=2)
    for degree in range(depth):
        children = truncation.times(batch, degree, frames, paths[:, -1])
        first = np.append(True, (paths[1:, :-1] != paths[:-1, :-1]).any(axis=1))
        parents = first.cumsum() - 1
        batch, ages = children[first], np.arange(len(paths)) - first.nonzero()[0][parents]
        for age in range(1, int(ages.max()) + 1):
            chosen = ages == age
            batch[parents[chosen]] = arith.add(batch[parents[chosen]], children[chosen])
        paths = paths[first, :-1]
    orders = np.array(
        [bisect_left(term, truncation.height) for term in truncation.terms[depth]], int
    )
    most = min(truncation.exponent, depth)  # no form vanishes to more than its degree
    return np.asarray(np.where(batch.astype(bool), orders[:, None], most).min(axis=1, initial=most))
