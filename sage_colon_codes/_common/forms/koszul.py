"""
Betti numbers as the homology of the Koszul complex, for a graded algebra ``A = R/I``.

The Betti number of ``A`` in step ``i`` and degree ``i + j`` is the homology at the term
``(i, j)``: the ``i``-th exterior power of the variables, times ``A_j``. Its differential goes to
``(i - 1, j + 1)``, and is made of the products of ``A_j`` with the variables.
"""

from collections import Counter
from itertools import combinations, product
from math import comb
from typing import NamedTuple

from sage.matrix.constructor import matrix

from ..inputs.matrices import require_dense, require_memory
from ..runtime import switch
from ..runtime.progress import with_bar
from ..types import Matrix
from .invariants import first_steps
from .relations import has_reductions, rank_of, reductions

_Term = tuple[int, int]


class Algebra(NamedTuple):
    """
    The graded algebra ``A = R/I``, in the degrees up to one beyond its regularity.

    ``R`` has as many variables as ``A_1`` has dimensions, and ``idle`` more that lie in ``I``.
    ``products[j]`` has a row for each of those variables and then each basis element of ``A_j``,
    with the coordinates of their product. It is left out while ``I`` has no form of degree
    ``j + 1``, and at the degree where ``A`` ends.
    """

    dimensions: list[int]
    products: dict[int, Matrix]
    idle: int

    @property
    def variables(self) -> int:
        """The number of variables that are not idle."""
        return self.dimensions[1]

    def size(self, i: int, j: int) -> int:
        """Return the dimension of a term of the complex."""
        exists = i >= 0 and 0 <= j < len(self.dimensions)
        return comb(self.variables, i) * self.dimensions[j] if exists else 0


def _differential(algebra: Algebra, products: Matrix, i: int, j: int) -> Matrix:
    """Return the map from the term ``(i, j)``, on rows. Each variable leaves with its sign."""
    variables = range(algebra.variables)
    source, target = algebra.dimensions[j : j + 2]
    blocks = [products.matrix_from_rows(range(v * source, (v + 1) * source)) for v in variables]
    signed = blocks, [-block for block in blocks]
    faces = {face: place for place, face in enumerate(combinations(variables, i - 1))}
    result = matrix(products.base_ring(), algebra.size(i, j), algebra.size(i - 1, j + 1))
    for row, subset in enumerate(combinations(variables, i)):
        for place, v in enumerate(subset):
            column = faces[subset[:place] + subset[place + 1 :]]
            result.set_block(row * source, column * target, signed[place % 2][v])
    return result


def _ranks(algebra: Algebra, last_step: int) -> Counter[_Term]:
    """
    Return the rank of the differential from each term that touches a step up to the last.

    In characteristic 0 the ranks modulo a prime come first. They can only be too low, and two
    differentials in a row have product 0. So one that fills the room beside a neighbor is right.
    """
    top = len(algebra.dimensions) - 2  # the last row of the Betti table
    terms = [
        (i, j)
        for i, j in product(range(1, algebra.variables + 1), algebra.products)
        if i <= last_step or (i == last_step + 1 and j < top)
    ]
    # A part of the complex may fill the memory, since Singular would be far slower on it.
    require = require_dense if last_step == algebra.variables else require_memory
    for i, j in terms:
        field = algebra.products[j].base_ring()
        require("the Koszul complex", field, algebra.size(i, j), algebra.size(i - 1, j + 1))
    ranks: Counter[_Term] = Counter()
    for j in range(len(algebra.dimensions) - 1):
        if j not in algebra.products and algebra.dimensions[j + 1]:  # as in R, where it is exact
            for i in range(1, algebra.variables + 1):
                ranks[i, j] = algebra.size(i, j) - ranks[i + 1, j - 1]
    reduced = {
        j: next(reductions(products)) if has_reductions(products.base_ring()) else products
        for j, products in algebra.products.items()
    }
    for i, j in with_bar("the Koszul complex", terms):
        ranks[i, j] = rank_of(_differential(algebra, reduced[j], i, j))
    for i, j in terms:
        room = min(
            algebra.size(i, j) - ranks[i + 1, j - 1],
            algebra.size(i - 1, j + 1) - ranks[i - 1, j + 1],
        )
        if reduced[j] is not algebra.products[j] and ranks[i, j] < room:
            switch.ran["exact rank"] += 1
            ranks[i, j] = rank_of(_differential(algebra, algebra.products[j], i, j))
    return ranks


def graded_betti(algebra: Algebra, length: int | None = None) -> dict[tuple[int, int], int]:
    """
    Return the ranks in the resolution of ``I`` itself by step and degree: all, or those of the
    first ``length`` steps.
    """
    switch.ran["koszul"] += 1
    last_step = algebra.variables if length is None else min(length, algebra.variables)
    ranks = _ranks(algebra, last_step)
    of_quotient = Counter[_Term]()
    for i, j in product(range(last_step + 1), range(len(algebra.dimensions) - 1)):
        homology = algebra.size(i, j) - ranks[i, j] - ranks[i + 1, j - 1]
        for more in range(algebra.idle + 1):  # each idle variable adds a factor R(-1) -> R
            of_quotient[i + more, i + more + j] += homology * comb(algebra.idle, more)
    of_ideal = {(step - 1, degree): b for (step, degree), b in of_quotient.items() if step and b}
    return first_steps(of_ideal, length)
