"""A list of powers of linear primes, each prime given as a flat of one list of forms."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

from .._arrays.arithmetic import Arithmetic, arithmetic, encode_matrix
from .._arrays.bits import pack, tiles
from .._forms.linear import reductions, row_basis
from .._support.fields import is_number_field
from .._support.progress import with_bar
from .._support.types import Array, Matrix, Ring, Scalar
from .orders import Truncation, frames


@dataclass(frozen=True, eq=False)
class Components:
    """
    A row of ``flats`` flags all of the ``columns`` that lie in one prime, and they span it.

    So one prime contains another exactly when its flat does. The ``exponents`` are Python's
    integers, which never wrap.
    """

    columns: Matrix
    flats: Array
    heights: Array
    exponents: Array

    @staticmethod
    def of_primes(ring: Ring, powers: Sequence[tuple[Matrix, int]]) -> "Components":
        """Take each prime as independent rows, with its exponent. Merge those that are equal."""
        index: dict[tuple[Scalar, ...], int] = {}
        members = [[index.setdefault(tuple(row), len(index)) for row in p] for p, _ in powers]
        spans = np.zeros((len(powers), len(index)), bool)
        for span, chosen in zip(spans, members, strict=True):
            span[chosen] = True
        columns = matrix(ring.base_ring(), len(index), ring.ngens(), list(index)).transpose()
        heights = np.array([prime.nrows() for prime, _ in powers], int)
        spanned = Components(columns, spans, heights, np.array([e for _, e in powers], object))
        return spanned.over(columns).merged() if len(powers) > 1 else spanned

    def __len__(self) -> int:
        return len(self.flats)

    def __getitem__(self, chosen: Array) -> "Components":
        return Components(
            self.columns, self.flats[chosen], self.heights[chosen], self.exponents[chosen]
        )

    @property
    def arith(self) -> Arithmetic:
        return arithmetic(self.columns.base_ring())

    def with_exponents(self, exponents: Array) -> "Components":
        return replace(self, exponents=exponents.astype(object))[exponents > 0]

    def spans(self) -> Iterator[Matrix]:
        """Yield the forms of each flat as the rows of a matrix."""
        rows = self.columns.transpose()
        for flat in with_bar("components", self.flats):
            yield rows.matrix_from_rows(flat.nonzero()[0].tolist())

    def truncations(self) -> Iterator[tuple[Array, Truncation, Array]]:
        """Yield the places, the truncation and the frames of each kind of component."""
        forms = encode_matrix(self.arith, self.columns)
        for height, exponent in sorted(
            {*zip(self.heights.tolist(), self.exponents.tolist(), strict=True)}
        ):
            places = ((self.heights == height) & (self.exponents == exponent)).nonzero()[0]
            batch = frames(self.arith, forms, self.flats[places], height)
            yield places, Truncation(self.arith, height, exponent), batch

    def over(self, columns: Matrix) -> "Components":
        """Return the same primes with flags for these columns."""
        flats, forms = (
            np.zeros((len(self), columns.ncols()), bool),
            encode_matrix(self.arith, columns),
        )
        for places, truncation, batch in self.truncations():
            for block, _ in tiles(len(places), 1, 2**20 // (forms.size + 1) + 1):
                zeros = batch[truncation.height :, :, block].transpose(0, 2, 1)
                values = self.arith.product(zeros.reshape(-1, len(forms)), forms).astype(bool)
                flats[places[block]] = ~values.reshape(*zeros.shape[:2], columns.ncols()).any(
                    axis=0
                )
        return replace(self, columns=columns, flats=flats)

    def flags(self, columns: Matrix) -> Array:
        """Flag, for each prime, those of these forms that lie in it."""
        return (self if columns is self.columns else self.over(columns)).flats

    def merged(self) -> "Components":
        """Keep the greatest exponent of each prime."""
        falling = self[np.argsort(-self.exponents, kind="stable")]
        return falling[
            np.sort(np.unique(np.packbits(falling.flats, axis=1), axis=0, return_index=True)[1])
        ]

    def joined(self, others: Sequence["Components"]) -> "Components":
        """Return the components of all these lists together."""
        lists = [self, *others]
        if any(other.columns is not self.columns for other in others):
            distinct = {tuple(column): 0 for part in lists for column in part.columns.columns()}
            rows = matrix(self.arith.field, len(distinct), self.columns.nrows(), list(distinct))
            columns = rows.transpose()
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
            outside, mine = pack(~flats[places]), pack(self.flats[self.exponents == exponent])
            for rows, columns in tiles(len(places), mine.shape[1]):
                apart: Any = (outside[:, rows, None] & mine[:, None, columns]).any(axis=0)
                greatest[places[rows][~apart.all(axis=1)]] = exponent
        return greatest

    @cached_property
    def greatest_below(self) -> Array:
        """The greatest exponent among the smaller primes inside each one; 0 for a minimal prime."""
        greatest = np.zeros(len(self), object)
        for height in np.unique(self.heights)[1:]:
            lower, alike = self[self.heights < height], self.heights == height
            greatest[alike] = lower.greatest_inside(self.flats[alike])
        return greatest

    def shadow(self) -> "Components | None":
        """Return these components modulo a prime that keeps their heights, in characteristic 0."""
        if self.arith.field is not QQ and not is_number_field(self.arith.field):
            return None
        shadows = (replace(self, columns=columns) for columns in reductions(self.columns))
        return next(s for s in shadows if [span.rank() for span in s.spans()] == list(self.heights))

    def essential(self) -> tuple["Components", Matrix]:
        """Return the components in as few variables as they need, and the form of each variable."""
        used = np.flatnonzero(self.flats.any(axis=0))
        columns = self.columns.matrix_from_columns(used.tolist())
        variables = row_basis(columns.transpose())
        columns = columns.matrix_from_rows(variables.pivots())
        return replace(self, columns=columns, flats=self.flats[:, used]), variables.transpose()
