"""A list of powers of linear primes, each prime given as a flat of one list of forms."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from sage.matrix.constructor import matrix

from ..._common.arrays.arithmetic import Arithmetic, any_along, arithmetic, encode_matrix
from ..._common.arrays.bits import blocks, pack, tiles
from ..._common.forms.linear import row_basis
from ..._common.forms.relations import has_reductions, reductions
from ..._common.inputs.keys import key_over
from ..._common.runtime.progress import with_bar
from ..._common.types import Array, Matrix, Ring, Scalar
from .orders import Truncation, frames


class Kind(NamedTuple):
    """The components that have one height and one exponent."""

    places: Array
    truncation: Truncation
    frames: Array


@dataclass(frozen=True, eq=False)
class Components:
    """
    Powers of linear primes. A row of ``flats`` flags all ``columns`` that lie in one prime, and
    they span it.

    So one prime contains another exactly when its flat does. The ``exponents`` are Python's
    integers, which never wrap.
    """

    columns: Matrix
    flats: Array
    heights: Array
    exponents: Array

    @staticmethod
    def of_primes(ring: Ring, powers: Sequence[tuple[Matrix, int]]) -> "Components":
        """
        Return the components of these primes, each given by independent rows and with its exponent.
        """
        index: dict[tuple[Scalar, ...], int] = {}
        key = key_over(ring.base_ring())
        members = [[index.setdefault(key(row), len(index)) for row in p] for p, _ in powers]
        spans = np.zeros((len(powers), len(index)), bool)
        for span, chosen in zip(spans, members, strict=True):
            span[chosen] = True
        columns = matrix(ring.base_ring(), len(index), ring.ngens(), list(map(list, index)))
        columns = columns.transpose()
        heights = np.array([prime.nrows() for prime, _ in powers], int)
        exponents = np.array([exponent for _, exponent in powers], object)
        spanned = Components(columns, spans, heights, exponents)  # its flats are not yet closed
        return spanned.over(columns).merged() if len(powers) > 1 else spanned

    def __len__(self) -> int:
        return len(self.flats)

    def __getitem__(self, chosen: Array) -> "Components":
        return Components(
            self.columns, self.flats[chosen], self.heights[chosen], self.exponents[chosen]
        )

    @property
    def arith(self) -> Arithmetic:
        """The arithmetic on arrays over the field of the forms."""
        return arithmetic(self.columns.base_ring())

    def with_exponents(self, exponents: Array) -> "Components":
        """
        Return these primes with new exponents, leaving out each prime whose exponent is not
        positive.
        """
        return replace(self, exponents=exponents.astype(object))[exponents > 0]

    def spans(self) -> Iterator[Matrix]:
        """Yield the forms of each flat as the rows of a matrix."""
        rows = self.columns.transpose()
        for flat in with_bar("components", self.flats):
            yield rows.matrix_from_rows(flat.nonzero()[0].tolist())

    def kinds(self) -> Iterator[Kind]:
        """Yield the components by height and exponent, each kind with the frames of its primes."""
        forms = encode_matrix(self.arith, self.columns)
        pairs = set(zip(self.heights.tolist(), self.exponents.tolist(), strict=True))
        for height, exponent in sorted(pairs):
            places = ((self.heights == height) & (self.exponents == exponent)).nonzero()[0]
            batch = frames(self.arith, forms, self.flats[places], height)
            yield Kind(places, Truncation(self.arith, height, exponent), batch)

    def over(self, columns: Matrix) -> "Components":
        """
        Return these components with flats in other ``columns``: each flags the columns that lie in
        its prime.
        """
        forms = encode_matrix(self.arith, columns)
        flats = np.zeros((len(self), columns.ncols()), bool)
        for places, truncation, batch in self.kinds():
            for block in blocks(len(places), forms.size):
                zeros = batch[truncation.height :, :, block].transpose(0, 2, 1)
                values = self.arith.product(zeros.reshape(-1, len(forms)), forms)
                values = values.reshape(*zeros.shape[:2], columns.ncols())
                flats[places[block]] = ~any_along(values, 0)
        return replace(self, columns=columns, flats=flats)

    def flags(self, columns: Matrix) -> Array:
        """
        Return a row for each prime, which flags the ``columns`` whose forms lie in that prime.
        """
        return (self if columns is self.columns else self.over(columns)).flats

    def merged(self) -> "Components":
        """Return the components with each prime once, at its greatest exponent."""
        falling = self[np.argsort(-self.exponents, kind="stable")]
        firsts = np.unique(np.packbits(falling.flats, axis=1), axis=0, return_index=True)[1]
        return falling[np.sort(firsts)]

    def joined(self, others: Sequence["Components"]) -> "Components":
        """Return the components of all these lists together."""
        lists = [self, *others]
        if any(other.columns is not self.columns for other in others):
            key = key_over(self.arith.field)
            distinct = dict.fromkeys(key(c) for part in lists for c in part.columns.columns())
            shape = len(distinct), self.columns.nrows()
            columns = matrix(self.arith.field, *shape, list(map(list, distinct))).transpose()
            lists = [part.over(columns) for part in lists]
        parts = zip(*((part.flats, part.heights, part.exponents) for part in lists), strict=True)
        return Components(lists[0].columns, *map(np.concatenate, parts)).merged()

    def inside(self, flat: Array) -> "Components":
        """Return the components whose primes lie in the prime with these flags."""
        return self[(self.flats & ~flat).sum(axis=1) == 0]

    def greatest_inside(self, flats: Array) -> Array:
        """Return the greatest exponent, or 0, that ``inside`` gives for each row of flags."""
        greatest = np.zeros(len(flats), object)
        for exponent in np.unique(self.exponents)[::-1]:
            places = (greatest == 0).nonzero()[0]
            outside = pack(~flats[places])
            mine = pack(self.flats[self.exponents == exponent])
            for rows, columns in tiles(len(places), mine.shape[1]):
                sticks_out = any_along(outside[:, rows, None] & mine[:, None, columns], 0)
                greatest[places[rows][~sticks_out.all(axis=1)]] = exponent
        return greatest

    @cached_property
    def greatest_below(self) -> Array:
        """
        For each prime, the greatest exponent of a smaller prime inside it; 0 for a minimal prime.
        """
        greatest = np.zeros(len(self), object)
        for height in np.unique(self.heights)[1:]:
            lower = self[self.heights < height]
            alike = self.heights == height
            greatest[alike] = lower.greatest_inside(self.flats[alike])
        return greatest

    def minimal(self) -> "Components":
        """Return the components at the minimal primes."""
        return self[self.greatest_below == 0]

    def are_points(self) -> bool:
        """Return whether there are components, and the zeros of each are one projective point."""
        k = self.columns.nrows()
        return k > 1 and set(self.heights.tolist()) == {k - 1}

    def reduction(self) -> "Components | None":
        """Return these components modulo a prime that keeps their heights, in characteristic 0."""
        if not has_reductions(self.arith.field):
            return None
        reduced = (replace(self, columns=columns) for columns in reductions(self.columns))
        return next(s for s in reduced if [span.rank() for span in s.spans()] == list(self.heights))

    def essential(self) -> tuple["Components", Matrix]:
        """Return the components in as few variables as they need, and the form of each variable."""
        used = np.flatnonzero(self.flats.any(axis=0))
        columns = self.columns.matrix_from_columns(used.tolist())
        variables = row_basis(columns.transpose())
        columns = columns.matrix_from_rows(variables.pivots())
        return replace(self, columns=columns, flats=self.flats[:, used]), variables.transpose()
