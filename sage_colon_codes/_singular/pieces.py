"""
The zeros of ``I_(t+1)`` in pieces, each of which is ``I_(t+1)`` of a contraction.

Cut the forms into groups. A word of weight at most ``t`` vanishes on all but ``t`` groups, so it is
a word of the code that is left when the other groups are contracted. That code has far fewer
variables. A small ideal is its own only piece. All this runs in Singular's process.
"""

from collections.abc import Iterator
from itertools import combinations, islice
from typing import NamedTuple

from .._common import costs
from .._common.arrays.arithmetic import arithmetic, encode_matrix
from .._common.arrays.contraction import minimal_products
from .._common.costs.ideals import Grouping
from .._common.forms.forms import ADVICE, Products, require_generators
from .._common.forms.linear import echelon_form
from .._common.runtime import switch
from .._common.runtime.meter import Meter
from .._common.runtime.refusals import limit
from .._common.types import Matrix, Polynomial, Ring
from . import colon
from .fields import ring_over


class Piece(NamedTuple):
    """
    A contraction of a code: its words that vanish off some ``columns``.

    ``rows`` is a basis in echelon form: first the ``tags`` of each word, which are no forms, and
    then its entries on the columns. The tag of a word of an augmented code is its coordinate T;
    modulo a subcode, the tags are its coordinates in the quotient.
    """

    rows: Matrix
    pivots: tuple[int, ...]
    tags: int
    columns: list[int]

    @staticmethod
    def whole(words: Matrix, tags: Matrix) -> "Piece":
        """Return a code with these tags, with which its rows are independent."""
        rows = echelon_form(tags.augment(words))
        return Piece(rows, rows.pivots(), tags.ncols(), list(range(words.ncols())))

    @property
    def tagged(self) -> int:
        """How many of the rows, which come first, have a tag that is not 0."""
        return sum(pivot < self.tags for pivot in self.pivots)

    def variables(self) -> Matrix:
        """Return the row of each variable. The tagged ones come last, as T does."""
        return self.rows.matrix_from_rows(
            [*range(self.tagged, len(self.pivots)), *range(self.tagged)]
        )

    def contracted(self, kept: list[int]) -> "Piece":
        """Return the words that vanish off these places among the columns."""
        wanted = [*range(self.tags), *(self.tags + place for place in kept)]
        is_wanted = set(wanted)
        lost = sorted(set(range(self.rows.ncols())) - is_wanted - set(self.pivots))
        usable = [i for i, pivot in enumerate(self.pivots) if pivot in is_wanted]
        echelon = echelon_form(self.rows.matrix_from_rows_and_columns(usable, lost + wanted))
        pivots = tuple(j - len(lost) for j in echelon.pivots() if j >= len(lost))
        last_rows = range(len(usable) - len(pivots), len(usable))
        rows = echelon.matrix_from_rows_and_columns(last_rows, range(len(lost), echelon.ncols()))
        return Piece(rows, pivots, self.tags, [self.columns[place] for place in kept])

    def grouping(self, t: int) -> Grouping:
        """Return the way in which to cut this piece further, if any, for the weight ``t``."""
        k = len(self.pivots)
        n = len(self.columns)
        return costs.ideals.grouping(k, n, t, limit("max_generators"), switch.bias("pieces"))


class Lowest(NamedTuple):
    """
    A piece, with Singular's ring of its variables and a basis of its ``I_(t+1)`` in degree ``t +
    1``.
    """

    piece: Piece
    ring: Ring
    basis: list[Polynomial]
    #: The generators of the ideal, each of which is a product of linear forms.
    products: list[Polynomial]


def _pieces(piece: Piece, t: int, groups: int) -> Iterator[Piece]:
    """
    Yield small pieces that hold every wanted word of weight at most ``t``.

    Column ``j`` goes into group ``j mod groups``. A piece that is still large is cut again.
    """
    if not groups:
        yield piece
        return
    n = len(piece.columns)
    for chosen in combinations(range(groups), t):
        part = piece.contracted([j for group in chosen for j in range(group, n, groups)])
        switch.ran["pieces"] += 1
        has_wanted_words = part.tagged if part.tags else part.pivots
        if has_wanted_words:
            shape = len(part.pivots), len(part.columns)
            is_large = costs.ideals.is_large(*shape, t, limit("max_generators"))
            yield from _pieces(part, t, part.grouping(t).groups if is_large else 0)


def _forms(piece: Piece) -> Matrix:
    """Return the coefficients of a piece's forms, with the variables among them first."""
    pivots = [j for j in piece.pivots if j >= piece.tags]
    others = sorted(set(range(piece.tags, piece.rows.ncols())) - set(pivots))
    return piece.variables().matrix_from_columns(pivots + others)


def lowest_parts(whole: Piece, t: int, meter: Meter) -> Iterator[Lowest]:
    """Yield the ideal of each piece for the weight ``t``, as Singular has reduced it."""
    field = whole.rows.base_ring()
    arith = arithmetic(field)
    pieces = _pieces(whole, t, whole.grouping(t).groups)
    while batch := list(islice(pieces, costs.ideals.PIECES_AT_ONCE)):
        forms = list(map(_forms, batch))
        for matrix in forms:
            require_generators(matrix.nrows(), matrix.ncols(), t + 1, for_singular=True)
        all_factors = minimal_products(arith, [encode_matrix(arith, rows) for rows in forms], t + 1)
        for piece, matrix, factors in zip(batch, forms, all_factors, strict=True):
            used = max((product[-1] for product in factors), default=-1) + 1
            products = Products(matrix.matrix_from_columns(range(used)), factors)
            if len(factors) > costs.ideals.WHOLE_GENERATORS:
                products.affordable(f"expanding the generators of I_{t + 1}", ADVICE)
            ring = ring_over(field, matrix.nrows())
            generators = products.expand(ring)
            yield Lowest(piece, ring, colon.lowest_part(ring, generators), generators)
        shapes = (matrix.dimensions() for matrix in forms)
        meter.spend(sum(costs.ideals.steps_for_ideal(k, n, t + 1) for k, n in shapes))
