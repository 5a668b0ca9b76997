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
from typing import NamedTuple

import numpy as np

from ..._common import costs
from ..._common.arrays.arithmetic import Arithmetic, any_along
from ..._common.arrays.bits import blocks, members_of
from ..._common.arrays.contraction import contract
from ..._common.runtime.progress import with_bar
from ..._common.runtime.refusals import require
from ..._common.types import Array, Polynomial

Monomial = tuple[int, ...]  # its variables in rising order, with repeats
_TASK = "expanding along the components"


def frames(arith: Arithmetic, forms: Array, flats: Array, height: int) -> Array:
    """
    Return a frame for the prime of each flat, which is found by contracting the flat's columns.
    """
    k = len(forms)
    width = int(flats.sum(axis=1).max())
    members = members_of(flats, width)
    identity = arith.zeros((k, k, 1))
    identity[np.arange(k), np.arange(k)] = arith.ones(1)[0]
    if height == k:  # any basis will do
        return identity.repeat(len(flats), axis=2)
    parts = []
    entries = costs.ideals.BLOCKS_OF_FRAMES * arith.prices.block
    for block in blocks(len(flats), k * (k + width), entries):
        # Each row is a vector, followed by the values of the flat's forms on it.
        values = forms[:, members[block].T]
        batch = np.concatenate([identity.repeat(values.shape[2], axis=2), values], axis=1)
        vectors = []
        pivots = None
        for _ in range(height):
            live = k + any_along(batch[:, k:], 0).argmax(axis=0)
            rest, pivots = contract(arith, batch, batch[:, live, np.arange(len(live))], pivots)
            vectors.append(batch[:1, :k])  # ``contract`` has moved the pivot's row there
            batch = rest
        parts.append(np.concatenate([*vectors, batch[:, :k]]).astype(arith.dtype))
    return np.concatenate(parts, axis=2)


class Truncation:
    """
    The forms modulo one power of the primes of one height, in the coordinates of their frames.

    A batch of forms of one degree has the shape ``(forms, terms, primes)``.
    """

    def __init__(self, arith: Arithmetic, height: int, exponent: int) -> None:
        self.arith = arith
        self.height = height
        self.exponent = exponent
        self.terms: list[list[Monomial]] = [[()]]  # by degree
        self._moves: list[dict[int, Array]] = []

    def order_of(self, term: Monomial) -> int:
        """Return the degree of a term in the forms of the prime, which are the first variables."""
        return bisect_left(term, self.height)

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
            is_full = self.order_of(term) == self.exponent - 1  # the prime's forms then kill it
            for v in range(self.height if is_full else 0, count):
                target = index.setdefault(tuple(sorted((*term, v))), len(index))
                moves[v].append((source, target))
        self.terms.append(list(index))
        self._moves.append({v: np.array(pairs).T for v, pairs in moves.items()})


class _Tree(NamedTuple):
    """
    Forms that are laid out for Horner's rule. Each is a monomial, its content, times some terms.

    Those terms have one degree. A term is a path: the number of its form, and then its variables.
    """

    contents: Array  # the exponents of each form's monomial
    paths: Array  # sorted
    values: Array

    @staticmethod
    def of(contents: Array, owners: Array, exponents: Array, values: Array) -> "_Tree":
        """Lay out the terms with these exponents and values, each in the form that owns it."""
        count = len(owners)
        degree = int(exponents[0].sum())
        require(_TASK, "max_entries", count * degree)
        variables = np.tile(np.arange(exponents.shape[1]), count).repeat(exponents.ravel())
        paths = np.column_stack([owners, variables.reshape(count, degree)])
        order = np.lexsort(paths.T[::-1])
        return _Tree(contents, paths[order], values[order])

    def orders(self, truncation: Truncation, frames: Array) -> Array:
        """Return the order of each form at each prime, which is exact below the truncation's."""
        k, _, count = frames.shape
        height = truncation.height
        degree = self.paths.shape[1] - 1
        variables_in_prime = ~any_along(frames[height:], 0)
        orders = np.asarray(self.contents @ variables_in_prime)
        if height == k or not degree:
            return orders + degree
        # Half way up, the tree has most entries: the jets of the prime times the other monomials.
        half = (degree + 1) // 2
        jets = comb(height + min(truncation.exponent - 1, degree), height)
        entries = len(self.paths) * jets * comb(k - height - 1 + half, half)
        most = costs.ideals.BLOCKS_OF_JETS * truncation.arith.prices.block
        for block in with_bar("orders of vanishing", list(blocks(count, entries, most))):
            orders[:, block] += self._horner(truncation, frames[..., block])
        return orders

    def _horner(self, truncation: Truncation, frames: Array) -> Array:
        """
        Return the order at each prime of each form without its monomial factor, by Horner's rule.
        """
        arith = truncation.arith
        paths = self.paths
        depth = self.paths.shape[1] - 1
        batch = self.values[:, None, None].repeat(frames.shape[2], axis=2)
        for degree in range(depth):
            children = truncation.times(batch, degree, frames, paths[:, -1])
            is_eldest = np.append(True, (paths[1:, :-1] != paths[:-1, :-1]).any(axis=1))
            parents = is_eldest.cumsum() - 1
            elder_siblings = np.arange(len(paths)) - is_eldest.nonzero()[0][parents]
            batch = children[is_eldest]
            for place in range(1, int(elder_siblings.max()) + 1):
                chosen = elder_siblings == place
                batch[parents[chosen]] = arith.add(batch[parents[chosen]], children[chosen])
            paths = paths[is_eldest, :-1]
        of_terms = np.array(list(map(truncation.order_of, truncation.terms[depth])), int)
        most = min(truncation.exponent, depth)  # no form vanishes to more than its degree
        orders = np.where(batch.astype(bool), of_terms[:, None], most)
        return np.asarray(orders.min(axis=1, initial=most))


class Polynomials:
    """Polynomials whose order at many primes is wanted: the least of their homogeneous parts."""

    def __init__(self, arith: Arithmetic, polynomials: Iterable[Polynomial]) -> None:
        distinct = dict.fromkeys(polynomials)  # Sage's powers repeat generators
        terms = [(i, list(e), c) for i, f in enumerate(distinct) for e, c in f.dict().items()]
        self._trees: list[_Tree] = []
        if not terms:
            return
        owners, listed, values = zip(*terms, strict=True)
        exponents = np.array(listed, np.int64)
        encoded = arith.encode(values)
        degrees = exponents.sum(axis=1)
        parts = np.unique(np.array(owners) * (degrees.max() + 1) + degrees, return_inverse=True)[1]
        contents = np.full((parts.max() + 1, exponents.shape[1]), degrees.max())
        np.minimum.at(contents, parts, exponents)
        exponents -= contents[parts]
        depths = exponents.sum(axis=1)
        for depth in np.unique(depths).tolist():
            chosen = depths == depth
            used, numbers = np.unique(parts[chosen], return_inverse=True)
            self._trees.append(
                _Tree.of(contents[used], numbers, exponents[chosen], encoded[chosen])
            )

    def orders(self, truncation: Truncation, frames: Array) -> Array:
        """
        Return for each prime its greatest power, up to the truncation's exponent, that holds all
        the polynomials.
        """
        least = np.full(frames.shape[2], truncation.exponent, object)
        for tree in self._trees:
            least = np.minimum(least, tree.orders(truncation, frames).min(axis=0))
        return least
